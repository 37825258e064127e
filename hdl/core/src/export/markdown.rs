//! The register page of the manual.

use harqack_regs::{Access, Build, CODES, CodebookHeader, EVENT_LAYOUTS, Layout, Packed, Register, Table};

const INTRODUCTION: &str = "\
# Registers, stream words and tables

Generated from `hdl/regs` by `harqack export`. [Programming](programming.md) says how they are used.

Fields are packed from bit 0 of the first word. A time counts 960 kHz slots (1/64 ms) from SFN 0, and wraps at 655,360.
";

fn fields(layout: &Layout) -> String {
    let rows = layout.offsets().map(|(low, field)| {
        let bits = if field.width == 1 { low.to_string() } else { format!("{}:{low}", low + field.width - 1) };
        let code = field.code.map_or_else(String::new, |code| format!(" See [{code}](#{}).", code.to_lowercase()));
        format!("| {bits} | `{}` | {}{code} |\n", field.name, field.doc.trim())
    });
    format!("\n| Bits | Field | Meaning |\n|---|---|---|\n{}", rows.collect::<String>())
}

fn section(layout: &Layout, note: &str) -> String {
    format!("\n### {}\n\n{}{note}\n{}", layout.name, layout.doc.trim(), fields(layout))
}

/// The registers, stream words, codes and tables of a build, as Markdown.
pub fn markdown(build: &Build) -> String {
    let mut page =
        format!("{INTRODUCTION}\n## Registers\n\n| Offset | Register | Access | Meaning |\n|---|---|---|---|\n");
    for register in Register::ALL {
        let access = match register.access() {
            Access::Read => "read",
            Access::Write => "write",
            Access::ReadClear => "read; write 1 to clear",
            _ => "read, write",
        };
        page += &format!("| {:#04x} | `{register:?}` | {access} | {} |\n", register.offset(), register.doc());
    }
    page.extend(Register::ALL.iter().filter_map(|register| register.layout()).map(|layout| section(&layout, "")));
    page += "\n## Stream words\n";
    page.extend(EVENT_LAYOUTS.iter().chain([&CodebookHeader::LAYOUT]).map(|layout| section(layout, "")));
    page += "\n## Codes\n";
    for code in CODES {
        page += &format!("\n### {}\n\n{}\n\n| Value | Name | Meaning |\n|---|---|---|\n", code.name, code.doc.trim());
        page.extend(
            code.values
                .iter()
                .enumerate()
                .map(|(value, (name, doc))| format!("| {value} | `{name}` | {} |\n", doc.trim())),
        );
    }
    page += "\n## Tables\n\nCells are numbered from 0 in order of `servCellIndex`. A shift is log2 of a slot's length. The phase of a \
             time T in a period is\n`x = (T >> shift) & mask`, plus `(mask + 1) * (T mod 5)` where the period has a factor of five.\n";
    for table in Table::ALL {
        page += &section(&table.layout(), &format!(" Table {}, of depth {}.", *table as usize, table.depth(build)));
    }
    page
}
