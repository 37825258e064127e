//! Prints a rust-hdl design as Verilog-2005. **Internal, with no promise of compatibility.**
//!
//! | Step | Job |
//! |---|---|
//! | `read` | Turns the blocks into one netlist, with a net for each field of each signal |
//! | `prune` | Removes what is constant, and what no output depends on |
//! | `ram` | Gives what is left of each memory a kind and a layout |
//! | `write` | Prints a module for each block that is left |
//!
//! The Verilog means what the Rust means, and what cannot be printed so is a panic that names the block and the signal.
//! The exceptions are what `#[hdl_gen]` drops before the printer can see it:
//!
//! - The `=` of `..=` in a loop, and the guard of a `match` arm.
//! - `.index()`. Do arithmetic before it, since `x.index() + 1` wraps like `x + 1`, unless it is an offset.
//! - `.into()`. Bits keep their value as an enumeration, even if no variant has it.
//!
//! A signal that is read after it is assigned has the value assigned so far, as a `Local` has. Registers and memories
//! start with any value: a bit that is only ever given one constant is that constant from the start.
#![doc(hidden)]

mod expr;
mod memory;
mod netlist;
mod prune;
mod ram;
mod read;
mod write;

pub use memory::{LutRam, Ram};
pub use write::is_keyword;

/// The Verilog of `block`, with `top` as the name of its module and the prefix of the others. A [`Ram`], or some of its
/// bits, is made of LUTs if that takes at most `luts_per_block` of them for each block RAM that it saves.
///
/// # Panics
///
/// If the design has a latch, a loop, an open signal or a construct with no exact Verilog.
pub fn print(block: &dyn rust_hdl::prelude::Block, top: &str, luts_per_block: usize) -> String {
    let mut netlist = read::netlist(block, top);
    // A loop must be found first: pruning takes it for a constant.
    netlist.levels();
    let facts = prune::prune(&mut netlist);
    let memories = ram::place(&mut netlist, &facts, luts_per_block);
    prune::prune(&mut netlist);
    write::file(netlist, &memories)
}
