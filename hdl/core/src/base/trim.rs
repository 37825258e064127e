//! What a build keeps of each configuration table.

use super::sizes::*;
use harqack_regs::{Build, Table};

/// The bits of an entry that are stored, and the value of the others.
pub struct Trim {
    table: Table,
    pub kept: u64,
    pub fixed: u64,
}

impl Trim {
    /// Keeps `bits` of each field, and gives it `value` elsewhere.
    fn set(mut self, fields: &str, bits: usize, value: usize) -> Self {
        for name in fields.split(' ') {
            let (offset, field) =
                self.table.layout().offsets().find(|(_, field)| field.name == name).expect("the table has the field");
            self.kept &= !((!(bits as u64) & ((1 << field.width) - 1)) << offset);
            self.fixed |= (value as u64) << offset;
        }
        self
    }

    fn bits(self, fields: &str, bits: usize) -> Self {
        self.set(fields, bits, 0)
    }

    fn up_to(self, fields: &str, most: usize) -> Self {
        self.bits(fields, below(most + 1))
    }

    /// Unless `varies`, each field has `value`.
    fn unless(self, varies: bool, fields: &str, value: usize) -> Self {
        if varies { self } else { self.set(fields, 0, value) }
    }

    fn needs(self, option: bool, fields: &str) -> Self {
        self.unless(option, fields, 0)
    }

    fn shifts(self, fields: &str, build: &Build) -> Self {
        self.unless(build.shifts().count() > 1, fields, *build.shifts().start() as usize)
    }

    fn index(self, fields: &str, table: Table, build: &Build) -> Self {
        self.bits(fields, below(table.depth(build)))
    }

    pub fn of(table: Table, build: &Build) -> Self {
        let all = Self { table, kept: u64::MAX >> (64 - table.layout().width()), fixed: 0 };
        let (several, cbg) = (build.pdschs > 1, if build.cbg { 0b1110 } else { 0 });
        let bit = below(build.codebook_bits);
        match table {
            Table::Settings => all
                .shifts("uplink_shift primary_shift", build)
                .needs(build.two_codewords, "bundle_pucch bundle_pusch")
                .unless(build.cells > 1, "cells", 1)
                .needs(build.multicast, "groups")
                .up_to("sps_queues", build.cells * build.sps)
                .needs(build.two_priorities, "two_priorities")
                .needs(build.type3, "type3 mark_reported")
                .needs(build.type3 || build.cbg || build.inapplicable_k1 || build.feedback_disabled, "sps_processes"),
            Table::Priority => all
                .unless(build.subslots, "symbols", 14)
                .needs(build.subslots, "subslot_bits last_subslot")
                .bits("last_part", below(parts(build)))
                .needs(build.type1, "type1 type1_unicast")
                .needs(build.type1 && build.multicast, "type1_multicast mode1")
                .needs(build.tdd, "five")
                .index("lengths", Table::Length, build),
            Table::CellIndex => all.bits("cell", below(build.cells)),
            Table::Cell => {
                let formats = if build.multicast { 0xfff } else { 0xff };
                all.shifts("shift", build)
                    .up_to("processes", build.processes)
                    .unless(build.cells > 1, "primary", 1)
                    .needs(build.sps > 0, "sps")
                    .bits("classes", formats | if build.two_priorities { formats << 16 } else { 0 })
            }
            Table::DciClass => all
                .index("tdra", Table::Tdra, build)
                .up_to("rows", Table::Tdra.depth(build))
                .needs(several, "stride groups shared")
                // `dci_class` stores these two in short.
                .bits("aggregation groups", 0b11)
                .needs(build.repetitions, "aggregation sps_aggregation")
                .bits("cbg", cbg)
                .needs(build.two_codewords, "two_tbs")
                .needs(build.type1, "type1")
                .needs(build.type1 && build.multicast, "fdm")
                .bits("part multi_part", below(parts(build)) & 0b11),
            Table::Group => all.unless(build.repetitions, "aggregation", 1),
            Table::Tdra => all
                .bits("k0", time_bits(build))
                // `tdra` stores these two in short.
                .bits("repetitions", 0b1111)
                .bits("pdschs", 0b111)
                .needs(build.repetitions, "repetitions")
                .unless(several, "pdschs", 1),
            Table::Sps => all
                .bits("period", time_bits(build))
                .needs(build.two_priorities, "priority")
                .needs(build.multicast, "multicast")
                .bits("queue", below(queues(build))),
            Table::SpsQueue => all
                .bits("base", below(build.sps_receptions()))
                .bits("mask", below(longest_queue(build)))
                .needs(queues(build) > 1, "base")
                .unless(queues(build) > 1, "mask", longest_queue(build) - 1),
            Table::TddPeriod => all.index("base", Table::TddSlot, build).shifts("shift", build),
            Table::TddSlot => all.bits("free_symbols", if build.repetitions { 0xf00f } else { 0xf }),
            Table::Disabled => all
                .bits("processes", !0 >> (usize::BITS as usize - build.processes))
                .needs(build.feedback_disabled, "processes"),
            Table::Type1Cell => all
                .index("distances", Table::Type1Distance, build)
                .index("offsets", Table::Type1Offset, build)
                .shifts("long_shift short_shift", build)
                .needs(build.shifts().count() > 1, "faster_uplink")
                .needs(build.tdd, "five")
                .up_to("width", widest(build))
                .bits("cbg", cbg),
            Table::Type1Distance => all.index("slots", Table::Type1Slot, build),
            Table::Type1Slot => {
                all.index("slivs", Table::Type1Sliv, build).bits("first", bit).needs(build.multicast, "run")
            }
            Table::Type1Offset => all.bits("pucch pusch", bit),
            Table::Length => all
                .up_to("pucch pusch fdm_pucch fdm_pusch", build.codebook_bits - usize::from(folds_lengths(build)))
                .needs(build.cbg, "alone")
                .needs(build.multicast, "fdm_pucch fdm_pusch"),
            Table::Part => all
                .bits("kind", usize::from(build.type1) | usize::from(build.sps > 0) << 1)
                .bits("pucch_row pusch_row", below(build.rows()))
                .up_to("capacity", build.codebook_bits)
                .up_to("pucch_width pusch_width", widest(build))
                .unless(widest(build) > 1, "pucch_width pusch_width", 1)
                .bits("uplink_dai", usize::from(build.cbg || several) | usize::from(build.multicast) << 1)
                .unless(build.cells > 1, "one_cell", 1)
                .needs(build.multicast, "fdm multicast")
                .unless(build.multicast, "unicast", 1),
            Table::Type3Processes => all
                .bits("enabled first_sps", !0 >> (usize::BITS as usize - build.processes))
                .needs(build.feedback_disabled, "first_sps"),
            Table::Type3Shape => all.bits("cbg", cbg).needs(build.two_codewords, "two_tbs"),
            _ => all,
        }
    }
}

/// The bits of an index that can be set.
pub fn index_bits(table: Table, build: &Build) -> usize {
    let (cell, priority) = (below(build.cells), usize::from(build.two_priorities));
    match table {
        Table::DciClass => cell << 5 | priority << 4 | usize::from(build.multicast) << 3 | 0b111,
        Table::Sps => cell << 3 | 0b111,
        Table::Type1Cell => cell << 2 | priority << 1 | usize::from(build.multicast),
        Table::Part => priority << 5 | below(parts(build)),
        Table::Type3Processes | Table::Type3Shape => 0xf0 | cell,
        _ => below(table.depth(build)),
    }
}
