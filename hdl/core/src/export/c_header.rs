//! The C header: registers, stream records, codes, tables and the build's sizes.

use super::names::upper_case;
use harqack_regs::{
    Access, Build, CODES, CYCLE, CodebookHeader, EVENT_LAYOUTS, IDENTITY, Layout, Packed, Register, Table, VERSION,
    WINDOW_BYTES,
};
use std::fmt::Display;

/// `HARQACK` and `harqack` stand for the top name.
const ACCESSORS: &str = "
#ifndef HARQACK_H
#define HARQACK_H

#include <stdint.h>

// A register, a stream record or a table entry is an array of _WORDS 32-bit words. A field starts at bit _SHIFT of
// word _WORD, and _MASK is its largest value, not shifted. A field of a table entry can run on into the next word.
//
//     uint32_t tick[HARQACK_TIME_RECORD_WORDS] = {0};
//     HARQACK_SET(tick, TIME_RECORD_KIND, HARQACK_RECORD_KIND_TICK);
//     uint32_t room = HARQACK_GET(&status, STATUS_ROOM);
#define HARQACK_GET(words, field) \\
    harqack_get((words) + HARQACK_##field##_WORD, HARQACK_##field##_SHIFT, HARQACK_##field##_MASK)
#define HARQACK_SET(words, field, value) \\
    harqack_set((words) + HARQACK_##field##_WORD, HARQACK_##field##_SHIFT, HARQACK_##field##_MASK, (value))

static inline uint32_t harqack_get(const uint32_t *word, unsigned shift, uint32_t mask) {
    uint64_t bits = word[0];
    if ((uint64_t)mask << shift >> 32) bits |= (uint64_t)word[1] << 32;
    return (uint32_t)(bits >> shift) & mask;
}

// The value is cut to the field's width.
static inline void harqack_set(uint32_t *word, unsigned shift, uint32_t mask, uint32_t value) {
    uint64_t place = (uint64_t)mask << shift, bits = (uint64_t)(value & mask) << shift;
    word[0] = (word[0] & ~(uint32_t)place) | (uint32_t)bits;
    if (place >> 32) word[1] = (word[1] & ~(uint32_t)(place >> 32)) | (uint32_t)(bits >> 32);
}
";

/// A C99 header whose names all start with `top`.
pub fn c_header(build: &Build, top: &str) -> String {
    let prefix = top.to_ascii_uppercase();
    let accessors: Vec<_> = ACCESSORS.split("HARQACK").map(|text| text.replace("harqack", top)).collect();
    let mut header = Header { text: super::banner("//") + &accessors.join(&prefix), prefix };
    header.build(build);
    header.registers();
    header.section("Stream words");
    for layout in EVENT_LAYOUTS.iter().chain([&CodebookHeader::LAYOUT]) {
        header.heading(layout.name, layout.doc);
        header.fields(layout);
    }
    header.codes();
    header.tables(build);
    header.text + "\n#endif\n"
}

struct Header {
    text: String,
    prefix: String,
}

impl Header {
    fn section(&mut self, title: &str) {
        self.text += &format!("\n// ---- {title} ----\n");
    }

    fn heading(&mut self, name: &str, doc: &str) {
        self.text += &format!("\n// {name}: {}\n", doc.trim());
    }

    fn define(&mut self, name: &str, value: impl Display, doc: &str) {
        let comment = if doc.is_empty() { String::new() } else { format!(" // {}", doc.trim()) };
        self.text += &format!("#define {}_{name} {value}u{comment}\n", self.prefix);
    }

    fn build(&mut self, build: &Build) {
        self.section("This build");
        self.define("IDENTITY", format_args!("{IDENTITY:#010x}"), "What Id holds.");
        self.define("MAP_MAJOR", VERSION.major, "What Version holds.");
        self.define("MAP_MINOR", VERSION.minor, "");
        self.define("WINDOW_BYTES", WINDOW_BYTES, "The address space of the registers.");
        self.define("CYCLE", CYCLE, "A time counts 960 kHz slots from SFN 0, and wraps here.");
        for (name, value) in [
            ("CELLS", build.cells),
            ("PROCESSES", build.processes),
            ("SPS", build.sps),
            ("PDSCHS", build.pdschs),
            ("OPEN_SLOTS", build.open_slots),
            ("CODEBOOK_BITS", build.codebook_bits),
            ("MULTICAST", build.multicast.into()),
            ("TWO_PRIORITIES", build.two_priorities.into()),
            ("TYPE3", build.type3.into()),
            ("TYPE1", build.type1.into()),
            ("CBG", build.cbg.into()),
            ("SUBSLOTS", build.subslots.into()),
            ("INAPPLICABLE_K1", build.inapplicable_k1.into()),
            ("TDD", build.tdd.into()),
            ("TWO_CODEWORDS", build.two_codewords.into()),
            ("FEEDBACK_DISABLED", build.feedback_disabled.into()),
            ("REPETITIONS", build.repetitions.into()),
            ("TLAST", build.tlast.into()),
            ("MIN_SCS_KHZ", build.min_scs_khz),
            ("MAX_SCS_KHZ", build.max_scs_khz),
            ("SPS_RECEPTIONS", build.sps_receptions()),
        ] {
            self.define(&format!("BUILD_{name}"), value, "");
        }
    }

    fn registers(&mut self) {
        self.section("Registers, at byte offsets");
        for register in Register::ALL {
            let name = format!("{register:?}");
            let access = match register.access() {
                Access::Read => "Read only.",
                Access::Write => "Write only.",
                Access::ReadClear => "Write 1 to clear.",
                _ => "Read and write.",
            };
            self.heading(&name, register.doc());
            self.define(&format!("REG_{}", upper_case(&name)), format_args!("{:#04x}", register.offset()), access);
            if let Some(layout) = register.layout() {
                self.fields(&layout);
            }
        }
    }

    fn codes(&mut self) {
        self.section("Codes");
        for code in CODES {
            self.heading(code.name, code.doc);
            for (value, (name, doc)) in code.values.iter().enumerate() {
                self.define(&format!("{}_{}", upper_case(code.name), upper_case(name)), value, doc);
            }
        }
    }

    fn tables(&mut self, build: &Build) {
        self.section("Tables: word 1 of an entry goes to TableUpper, then word 0 to TableData");
        for &table in Table::ALL {
            let layout = table.layout();
            let name = upper_case(layout.name);
            self.heading(layout.name, layout.doc);
            self.define(&format!("TABLE_{name}"), table as usize, "Its number in TableSelect.");
            self.define(&format!("TABLE_{name}_DEPTH"), table.depth(build), "");
            self.fields(&layout);
        }
    }

    fn fields(&mut self, layout: &Layout) {
        let owner = upper_case(layout.name);
        self.define(&format!("{owner}_WORDS"), layout.width().div_ceil(32), "");
        for (low, field) in layout.offsets().filter(|(_, field)| field.name != "reserved") {
            let name = format!("{owner}_{}", upper_case(field.name));
            let code = field.code.map_or_else(String::new, |code| format!(" See {code}."));
            self.define(&format!("{name}_WORD"), low / 32, &format!("{}{code}", field.doc));
            self.define(&format!("{name}_SHIFT"), low % 32, "");
            self.define(&format!("{name}_MASK"), format_args!("{:#x}", u32::MAX >> (32 - field.width)), "");
        }
    }
}
