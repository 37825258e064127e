//! Prints the netlist.

mod expression;
mod module;
mod names;
mod process;
mod select;
mod text;

use crate::netlist::{Netlist, TOP};
use crate::ram::{Kind, Placed};
pub use names::is_keyword;

/// Bits of a word that nothing reads, modules that share a file, and no delays that would need a timescale.
const WAIVED: [&str; 3] = ["UNUSEDSIGNAL", "DECLFILENAME", "TIMESCALEMOD"];

pub fn file(mut netlist: Netlist, memories: &[Placed]) -> String {
    select::name_operands(&mut netlist);
    let top = &netlist.scopes[TOP].name;
    let macros = top.to_ascii_uppercase();
    let mut file = memory_list(memories);
    file += &format!(
        "// Nothing here has a delay. Define {macros}_TIMESCALE if a tool wants a timescale in every file.\n\
         `ifdef {macros}_TIMESCALE\n`timescale 1ns / 1ps\n`endif\n\n/* verilator lint_save */\n"
    );
    file.extend(WAIVED.map(|warning| format!("/* verilator lint_off {warning} */\n")));
    let (modules, kinds) = module::all(&netlist);
    file += &modules;

    let definitions = |replaceable: bool| -> String {
        let used =
            Kind::ALL.into_iter().filter(|kind| kinds.contains(kind) && (*kind != Kind::Register) == replaceable);
        used.map(|kind| format!("\n{}", kind.text().replace("TOP", top))).collect()
    };
    file += &definitions(false);
    if !definitions(true).is_empty() {
        file += &format!(
            "\n// Every memory array is below. To supply these modules yourself, define {macros}_OWN_RAMS.\n\
             // They need no initial contents. An address may reach past DEPTH: such a write must harm no entry.\n\
             `ifndef {macros}_OWN_RAMS\n{}\n`endif\n",
            definitions(true)
        );
    }
    file + "/* verilator lint_restore */\n"
}

fn memory_list(memories: &[Placed]) -> String {
    if memories.is_empty() {
        return String::new();
    }
    let widest = memories.iter().map(|memory| memory.path.len()).max().unwrap_or(0);
    let row = |[path, depth, width, kind, blocks]: [&str; 5]| {
        format!("// {path:widest$}  {depth:>5}  {width:>5}  {kind:12}  {blocks:>6}\n")
    };
    let mut list = row(["Memory", "Depth", "Width", "Kind", "Blocks"]);
    for memory in memories {
        let [depth, width, blocks] = [memory.depth, memory.width, memory.blocks].map(|number| number.to_string());
        list += &row([&memory.path, &depth, &width, memory.kind.module(), &blocks]);
    }
    let blocks: usize = memories.iter().map(|memory| memory.blocks).sum();
    list + &format!("// That is {blocks} blocks of 18 kbit on an ECP5.\n\n")
}
