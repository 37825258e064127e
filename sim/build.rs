//! Exports each named build of the core, and compiles it with Verilator.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Clippy links nothing, and the C++ takes minutes.
    #[cfg(feature = "verilator")]
    if std::env::var_os("CLIPPY_ARGS").is_none() {
        verilator::compile();
    }
}

#[cfg(feature = "verilator")]
#[path = "src/verilated/recipe.rs"]
mod recipe;

#[cfg(feature = "verilator")]
mod verilator {
    use super::recipe;
    use harqack_regs::Build;
    use std::path::{Path, PathBuf};
    use std::process::Command;
    use std::{env, fs};

    fn verilator(arguments: &[&str], directory: &Path) -> String {
        let output = Command::new("verilator").args(arguments).current_dir(directory).output();
        let output = output.expect("Verilator is not installed; `make tools` installs it");
        assert!(output.status.success(), "Verilator failed:\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    }

    pub fn compile() {
        let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
        let include = Path::new(&verilator(&["--getenv", "VERILATOR_ROOT"], &out)).join("include");
        let mut hot = cc::Build::new();
        hot.cpp(true).std("gnu++17").opt_level(2).debug(false).warnings(false);
        hot.include(&include).include(include.join("vltstd"));
        let mut cold = hot.clone();
        cold.opt_level(0);

        for (name, build) in [("Full", Build::DEFAULT), ("OneCell", Build::ONE_CELL)] {
            let folder = out.join(name);
            let _ = fs::remove_dir_all(&folder);
            fs::create_dir(&folder).expect("OUT_DIR is writable");
            fs::write(folder.join("harqack.v"), harqack_hdl::verilog(&build, "harqack")).expect("OUT_DIR is writable");
            verilator(&recipe::arguments(name, true), &folder);
            recipe::gather(&folder, name, true).expect("OUT_DIR is writable");
            hot.file(folder.join("hot.cc"));
            cold.file(folder.join("cold.cc"));
        }
        // The `verilated` crate builds Verilator's runtime, all but its threads.
        cold.file(include.join("verilated_threads.cpp"));
        hot.objects(cold.compile_intermediates()).link_lib_modifier("+whole-archive").compile("harqack_verilated");
    }
}
