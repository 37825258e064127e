//! The core as one Verilog-2005 file.

use crate::base::FromBuild;
use crate::top::Core;
use harqack_regs::Build;
use std::{panic, thread};

/// The Verilog of a build, with `top` as the name of its top module and the prefix of the others.
pub fn verilog(build: &Build, top: &str) -> String {
    let modules = with_core(build, |core| harqack_verilog::print(core, top, luts_per_block(build)));
    format!("{}// {build:?}\n\n{modules}", super::banner("//"))
}

/// Building the core takes more stack than a thread has by default.
fn with_core<T: Send>(build: &Build, work: impl FnOnce(&mut Core) -> T + Send) -> T {
    thread::scope(|scope| {
        let worker =
            thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, || work(&mut Core::from_build(build)));
        worker.expect("a thread can start").join().unwrap_or_else(|problem| panic::resume_unwind(problem))
    })
}

/// The LUTs that a memory may take for each block RAM that this saves. Large builds run out of block RAMs first.
fn luts_per_block(build: &Build) -> usize {
    if build.cells > 1 { 90 } else { 60 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rust_hdl::prelude::{Block, check_all};

    #[test]
    fn rust_hdl_finds_no_open_signal_and_no_loop() {
        for build in [Build::DEFAULT, Build::ONE_CELL] {
            with_core(&build, |core| {
                core.connect_all();
                check_all(core).unwrap();
            });
        }
    }
}
