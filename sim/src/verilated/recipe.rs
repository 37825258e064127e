//! How a core's Verilog becomes C++. The build script follows it for the named builds, and `compile` for the others.

use std::path::Path;
use std::{fs, io};

/// The C interface. It is compiled once for each core.
pub const SHIM: &str = include_str!("shim.cpp");

/// Verilator's arguments, for `harqack.v` in the current folder. `name` is that of the C++ class.
pub fn arguments(name: &str, trace: bool) -> Vec<&str> {
    let mut arguments = vec!["--cc", "-O3", "--top-module", "harqack", "--prefix", name, "-Mdir", ".", "harqack.v"];
    // Registers and memories start at random, and a read that meets a write is corrupted.
    arguments.extend(["--x-initial", "unique", "-DHARQACK_COLLISIONS"]);
    // Lint is a step of its own, and another version of Verilator has other warnings.
    arguments.push("-Wno-fatal");
    arguments.extend(trace.then_some("--trace"));
    arguments
}

/// Gathers what Verilator wrote to `folder` into `hot.cc`, which runs on every clock, and `cold.cc`. That is the
/// start-up and tracing code, which is not worth optimizing. The core's functions are then in `harqack_api_<name>`.
pub fn gather(folder: &Path, name: &str, trace: bool) -> io::Result<()> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        files.extend(entry?.file_name().into_string().ok().filter(|file| file.ends_with(".cpp")));
    }
    files.sort();
    let mut hot = format!("#define VM_TRACE {}\n", u8::from(trace));
    let mut cold = hot.clone();
    for file in files {
        let unit = if file.contains("Slow") || file.contains("Trace") { &mut cold } else { &mut hot };
        *unit += &format!("#include \"{file}\"\n");
    }
    hot += &format!("#define CORE {name}\n#define API harqack_api_{name}\n#include \"{name}.h\"\n{SHIM}");
    fs::write(folder.join("hot.cc"), hot)?;
    fs::write(folder.join("cold.cc"), cold)
}
