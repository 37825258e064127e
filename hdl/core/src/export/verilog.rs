//! The core as one Verilog-2005 file.

use crate::base::FromBuild;
use crate::top::Core;
use harqack_regs::Build;

/// The Verilog of a build, with `top` as the name of its top module and the prefix of the others.
pub fn verilog(build: &Build, top: &str) -> String {
    let core = Box::new(Core::from_build(build));
    format!("{}// {build:?}\n\n{}", super::banner("//"), harqack_verilog::print(&*core, top, luts_per_block(build)))
}

/// The LUTs that a memory may take for each block RAM that this saves. Large builds run out of block RAMs first.
fn luts_per_block(build: &Build) -> usize {
    if build.cells > 1 { 200 } else { 50 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rust_hdl::prelude::{Block, check_all};

    #[test]
    fn rust_hdl_finds_no_open_signal_and_no_loop() {
        for build in [Build::DEFAULT, Build::ONE_CELL] {
            let mut core = Box::new(Core::from_build(&build));
            core.connect_all();
            check_all(&*core).unwrap();
        }
    }
}
