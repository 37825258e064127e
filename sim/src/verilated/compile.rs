//! Makes a shared library of a core's Verilog, and keeps it in a cache.
//!
//! A file of the cache is named by a hash of all that it is made from, and appears whole, by a rename. So runs at the
//! same time need no lock: at worst, both compile.

use super::recipe;
use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io, thread};

/// The C++ class of a core in a library.
const NAME: &str = "Loaded";
/// Its entry point.
pub const SYMBOL: &[u8] = b"harqack_api_Loaded\0";

/// Hidden symbols keep each library to its own copy of Verilator's runtime.
const FLAGS: [&str; 5] = ["-std=gnu++17", "-w", "-fPIC", "-fvisibility=hidden", "-pthread"];
const HOT: &str = "-O1";
const COLD: &str = "-O0";
/// Of a tool that fails.
const LINES_SHOWN: usize = 20;

/// Why a build of the core could not be made ready for simulation.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CompileError {
    /// A size is out of range.
    #[error("{0}")]
    Build(&'static str),
    /// Verilator or the C++ compiler could not be started.
    #[error("simulating this build needs Verilator and a C++ compiler, and `{tool}` cannot be run: {error}")]
    #[non_exhaustive]
    Missing {
        /// The command.
        tool: String,
        /// Why not.
        error: io::Error,
    },
    /// One of them failed.
    #[error("`{tool}` failed on the core:\n{output}")]
    #[non_exhaustive]
    Failed {
        /// The command.
        tool: String,
        /// The start of its messages.
        output: String,
    },
    /// The cache has no folder, or one that cannot be used.
    #[error("cannot keep the compiled core: {0}; set HARQACK_CACHE to a folder that can be written")]
    Cache(String),
    /// A file could not be loaded.
    #[error("{0}")]
    Load(String),
}

type Result<T> = std::result::Result<T, CompileError>;

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

/// The Verilog file that stands in for every build, to try a change of the RTL without building the workspace.
pub fn substitute() -> Option<PathBuf> {
    variable("HARQACK_VERILOG").map(PathBuf::from)
}

fn cache_folder() -> Result<PathBuf> {
    let shared = variable("XDG_CACHE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let shared = shared.or_else(|| Some(Path::new(&variable("HOME")?).join(".cache")));
    let folder = variable("HARQACK_CACHE").map(PathBuf::from).or_else(|| Some(shared?.join("harqack")));
    let folder = folder.ok_or_else(|| CompileError::Cache("HOME is not set".into()))?;
    std::path::absolute(&folder).map_err(at(&folder))
}

fn at(path: &Path) -> impl Fn(io::Error) -> CompileError {
    move |error| CompileError::Cache(format!("{}: {error}", path.display()))
}

fn hash(what: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    what.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// What a tool prints.
fn run(command: &mut Command) -> Result<String> {
    let tool = command.get_program().to_string_lossy().into_owned();
    match command.stdin(Stdio::null()).output() {
        Err(error) => Err(CompileError::Missing { tool, error }),
        Ok(output) if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).trim().into()),
        Ok(output) => {
            let messages = String::from_utf8_lossy(&output.stderr);
            let lines: Vec<_> = messages.lines().take(LINES_SHOWN).collect();
            let output = if lines.is_empty() { output.status.to_string() } else { lines.join("\n") };
            Err(CompileError::Failed { tool, output })
        }
    }
}

/// The tools at hand, and the cache.
struct Workshop {
    compiler: OsString,
    /// Verilator's headers and runtime.
    include: PathBuf,
    /// A hash of the tools' versions and flags.
    key: String,
    cache: PathBuf,
}

/// The library of this Verilog. `progress` is called if it has to be compiled, with the cache's folder.
pub fn library(verilog: &str, trace: bool, progress: &dyn Fn(&Path)) -> Result<PathBuf> {
    let workshop = Workshop::find()?;
    let key = hash((&workshop.key, recipe::arguments(NAME, trace), recipe::SHIM, verilog));
    let library = workshop.cache.join(format!("core-{key}.so"));
    if !library.exists() {
        fs::create_dir_all(&workshop.cache).map_err(at(&workshop.cache))?;
        let folder = tempfile::tempdir_in(&workshop.cache).map_err(at(&workshop.cache))?;
        progress(&workshop.cache);
        let made = workshop.make(verilog, trace, folder.path())?;
        fs::rename(made, &library).map_err(at(&library))?;
    }
    Ok(library)
}

impl Workshop {
    fn find() -> Result<Self> {
        let compiler = variable("CXX").unwrap_or_else(|| "c++".into());
        let verilator = run(Command::new("verilator").arg("--version"))?;
        let root = run(Command::new("verilator").args(["--getenv", "VERILATOR_ROOT"]))?;
        let version = run(Command::new(&compiler).arg("--version"))?;
        let key = hash((verilator, &root, version, env::consts::ARCH, FLAGS, HOT, COLD));
        Ok(Self { compiler, include: Path::new(&root).join("include"), key, cache: cache_folder()? })
    }

    /// Works in `folder`, and returns the library there.
    fn make(&self, verilog: &str, trace: bool, folder: &Path) -> Result<PathBuf> {
        fs::write(folder.join("harqack.v"), verilog).map_err(at(folder))?;
        let runtime = ["verilated", "verilated_threads"].into_iter().chain(trace.then_some("verilated_vcd_c"));
        let own = |unit: &str, level| self.object(&folder.join(unit), level, folder);
        run(Command::new("verilator").args(recipe::arguments(NAME, trace)).current_dir(folder))?;
        recipe::gather(folder, NAME, trace).map_err(at(folder))?;
        // The hot code takes about as long as all the rest.
        let (hot, rest) = thread::scope(|scope| {
            let hot = scope.spawn(|| own("hot.cc", HOT));
            let rest = runtime.map(|unit| self.runtime(unit, folder)).chain([own("cold.cc", COLD)]);
            let rest: Result<Vec<_>> = rest.collect();
            (hot.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), rest)
        });
        let library = folder.join("core.so");
        let mut link = Command::new(&self.compiler);
        run(link.args(["-shared", "-pthread", "-s", "-o"]).arg(&library).arg(hot?).args(rest?))?;
        Ok(library)
    }

    /// A part of Verilator's runtime, which all cores share.
    fn runtime(&self, unit: &str, folder: &Path) -> Result<PathBuf> {
        let kept = self.cache.join(format!("{unit}-{}.o", self.key));
        if !kept.exists() {
            let made = self.object(&self.include.join(unit).with_extension("cpp"), HOT, folder)?;
            fs::rename(made, &kept).map_err(at(&kept))?;
        }
        Ok(kept)
    }

    fn object(&self, source: &Path, level: &str, folder: &Path) -> Result<PathBuf> {
        let object = folder.join(source.file_name().unwrap_or_default()).with_extension("o");
        let mut command = Command::new(&self.compiler);
        command.args(FLAGS).arg(level).arg("-I").arg(&self.include).arg("-I").arg(self.include.join("vltstd"));
        run(command.arg("-c").arg(source).arg("-o").arg(&object)).map(|_| object)
    }
}
