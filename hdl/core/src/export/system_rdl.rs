//! The registers in SystemRDL 2.0.

use super::names::{snake_case, upper_case};
use harqack_regs::{Access, Build, Cause, IDENTITY, Packed, Register, VERSION};

struct Field {
    name: String,
    low: u32,
    width: u32,
    doc: &'static str,
    properties: &'static str,
}

/// An address map called `<top>_regs`.
pub fn system_rdl(build: &Build, top: &str) -> String {
    let registers: String = Register::ALL.iter().map(|&register| reg(register, build)).collect();
    format!(
        "{}\naddrmap {top}_regs {{\n    name = \"{top}\";\n    desc = \"5G NR HARQ-ACK codebook core\";\n    \
         default regwidth = 32;\n    default accesswidth = 32;\n{registers}}};\n",
        super::banner("//"),
    )
}

fn reg(register: Register, build: &Build) -> String {
    let mut text = format!("\n    reg {{\n        desc = {};\n", quoted(register.doc()));
    for Field { name, low, width, doc, properties } in fields(register) {
        let reset = reset_value(register, build)
            .map_or_else(String::new, |value| format!(" = {:#x}", value >> low & ((1 << width) - 1)));
        let high = low + width - 1;
        text += &format!("        field {{ {properties} desc = {}; }} {name}[{high}:{low}]{reset};\n", quoted(doc));
    }
    text + &format!("    }} {} @ {:#04x};\n", upper_case(&format!("{register:?}")), register.offset())
}

fn fields(register: Register) -> Vec<Field> {
    let properties = properties(register);
    let field = |name: &str, low, width, doc| Field { name: snake_case(name), low, width, doc, properties };
    let mut fields: Vec<_> = match register.layout() {
        Some(layout) => layout.offsets().map(|(low, it)| field(it.name, low, it.width, it.doc)).collect(),
        None if register == Register::Errors => {
            let causes = Cause::ALL.iter().filter(|&&cause| cause != Cause::None);
            causes.map(|&cause| field(&format!("{cause:?}"), cause as u32, 1, cause.doc())).collect()
        }
        None => vec![field("value", 0, 32, register.doc())],
    };
    fields.retain(|field| field.name != "reserved");
    if register == Register::OpenSlot {
        // What is written shares its bits with what is read.
        let width = Build::DEFAULT.open_slots.next_power_of_two().ilog2();
        fields.push(Field { properties: "sw = w; hw = r;", ..field("index", 0, width, "The entry to list.") });
    }
    fields
}

fn properties(register: Register) -> &'static str {
    match (register, register.access()) {
        (Register::Id | Register::Version | Register::Sizes | Register::Options, _) => "sw = r; hw = na;",
        (Register::Omissions | Register::Depths, _) => "sw = r; hw = na;",
        (Register::Codebook, _) => "sw = r; hw = w; swacc;",
        (Register::OpenSlot, _) | (_, Access::Read) => "sw = r; hw = w;",
        (_, Access::Write) => "sw = w; hw = r; swmod;",
        (_, Access::ReadClear) => "sw = rw; hw = r; hwset; onwrite = woclr;",
        _ => "sw = rw; hw = r;",
    }
}

/// What a register holds after reset, where that is fixed.
fn reset_value(register: Register, build: &Build) -> Option<u128> {
    let ((sizes, options), (omissions, depths)) = (build.registers(), build.extra_registers());
    match register {
        Register::Id => Some(IDENTITY.into()),
        Register::Version => Some(VERSION.pack()),
        Register::Sizes => Some(sizes.pack()),
        Register::Options => Some(options.pack()),
        Register::Omissions => Some(omissions.pack()),
        Register::Depths => Some(depths.pack()),
        Register::Status | Register::OpenSlot => None,
        _ => (register.access() != Access::Write).then_some(0),
    }
}

fn quoted(doc: &str) -> String {
    format!("\"{}\"", doc.trim().replace('\\', "\\\\").replace('"', "\\\""))
}
