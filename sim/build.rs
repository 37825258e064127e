//! Exports each build of the core, and compiles it with Verilator.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Clippy links nothing, and the C++ takes minutes.
    #[cfg(feature = "verilator")]
    if std::env::var_os("CLIPPY_ARGS").is_none() {
        verilator::compile();
    }
}

#[cfg(feature = "verilator")]
mod verilator {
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
        println!("cargo::rerun-if-changed=src/verilated/shim.cpp");
        let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
        let include = Path::new(&verilator(&["--getenv", "VERILATOR_ROOT"], &out)).join("include");
        let mut cc = cc::Build::new();
        cc.cpp(true).std("gnu++17").opt_level(2).debug(false).warnings(false).define("VM_TRACE", "1");
        cc.include(&include).include(include.join("vltstd")).include(&out);
        let mut slow = cc.clone();
        slow.opt_level(0);

        for (name, build) in [("Full", Build::DEFAULT), ("OneCell", Build::ONE_CELL)] {
            let directory = out.join(name);
            let _ = fs::remove_dir_all(&directory);
            fs::create_dir(&directory).expect("OUT_DIR is writable");
            fs::write(directory.join("harqack.v"), harqack_hdl::verilog(&build, "harqack"))
                .expect("OUT_DIR is writable");
            // Registers and memories start at random, and a read that meets a write is corrupted.
            let checks = ["--x-initial", "unique", "-DHARQACK_COLLISIONS"];
            let flags =
                ["--cc", "-O3", "--trace", "--top-module", "harqack", "--prefix", name, "-Mdir", ".", "harqack.v"];
            verilator(&[&flags[..], &checks].concat(), &directory);

            // Start-up and tracing code is most of the text, and not worth optimizing.
            let (mut hot, mut cold) = (String::new(), String::new());
            let mut files: Vec<_> =
                fs::read_dir(&directory).expect("it was just made").flatten().map(|entry| entry.file_name()).collect();
            files.sort();
            for file in files.iter().filter_map(|file| file.to_str()).filter(|file| file.ends_with(".cpp")) {
                let unit = if file.contains("Slow") || file.contains("Trace") { &mut cold } else { &mut hot };
                *unit += &format!("#include \"{name}/{file}\"\n");
            }
            for (unit, text, compiler) in [("hot", hot, &mut cc), ("cold", cold, &mut slow)] {
                let path = out.join(format!("{name}_{unit}.cpp"));
                fs::write(&path, text).expect("OUT_DIR is writable");
                compiler.file(path);
            }
        }
        // The `verilated` crate builds Verilator's runtime, all but its threads.
        slow.file(include.join("verilated_threads.cpp"));
        cc.file("src/verilated/shim.cpp").objects(slow.compile_intermediates());
        cc.link_lib_modifier("+whole-archive").compile("harqack_verilated");
    }
}
