//! Ranges and forbidden combinations of a configuration (TS 38.331 6.3.2).

use crate::invalid::{Checked, distinct, each, one_of, part, require, within};
use crate::{
    Cell, CodebookType, Config, GroupFeedback, INAPPLICABLE_K1, Invalid, Multicast, OneShot, Row, SYMBOLS_PER_SLOT,
    Sps, Tdd, TddPattern,
};
use core::ops::Deref;

const AGGREGATION_FACTORS: [u8; 4] = [1, 2, 4, 8];
const CBG_COUNTS: [u8; 4] = [2, 4, 6, 8];
const PERIODS_MS: [f64; 10] = [0.5, 0.625, 1.0, 1.25, 2.0, 2.5, 3.0, 4.0, 5.0, 10.0];
/// Bounds the memory of a Type-1 codebook: 8 K1 values on 32 cells of 64 slots to each PUCCH slot.
const TYPE1_WINDOW: usize = 16_384;

/// A [`Config`] that has passed validation.
#[derive(Clone, Debug, PartialEq)]
pub struct ValidConfig(Config);

impl Deref for ValidConfig {
    type Target = Config;

    fn deref(&self) -> &Config {
        &self.0
    }
}

impl Config {
    /// Checks every range and combination.
    pub fn validate(self) -> Result<ValidConfig, Invalid> {
        check_timing(&self.k1, self.subslot_symbols)?;
        part("high_priority", self.high_priority.as_ref(), |high| check_timing(&high.k1, high.subslot_symbols))?;
        within("counter_dai_bits", self.counter_dai_bits, 1..=2)?;
        one_of("pdsch_per_slot", self.pdsch_per_slot, &[1, 2, 4, 7])?;
        each("cells", &self.cells, 1..=32, |cell| {
            self.check_cell(cell)?;
            self.check_cbg(cell)?;
            self.check_multi_pdsch(cell)
        })?;
        distinct("cells", &self.cells, "index", |cell| cell.index)?;
        part("one_shot", self.one_shot.as_ref(), |one_shot| {
            require(one_shot.cells.is_empty(), "cells", "belongs in enhanced_one_shot")?;
            self.check_one_shot(one_shot)
        })?;
        each("enhanced_one_shot", &self.enhanced_one_shot, 0..=8, |entry| self.check_one_shot(entry))?;
        part("multicast", self.multicast.as_ref(), |multicast| self.check_multicast(multicast))?;
        part("pucch_sscell", self.pucch_sscell.as_ref(), |sscell| {
            let binary = sscell.pattern.chars().all(|c| c == '0' || c == '1');
            require(binary && (1..=320).contains(&sscell.pattern.len()), "pattern", "takes 1 to 320 of 0 and 1")
        })?;
        (0..self.priorities()).try_for_each(|priority| self.check_type1_window(priority))?;
        Ok(ValidConfig(self))
    }

    fn check_type1_window(&self, priority: u8) -> Checked {
        let codebooks = [Some(self.codebook_of(priority)), self.multicast_codebook_of(priority)];
        let multicast_k1 = self.multicast.as_ref().map_or(0, |multicast| multicast.k1.len());
        let slots = |cell: &Cell| 1 << cell.scs_khz.mu().saturating_sub(self.pucch_scs_khz.mu());
        let window = self.k1_of(priority).len().max(multicast_k1) * self.cells.iter().map(slots).sum::<usize>();
        let fits = window <= TYPE1_WINDOW || !codebooks.contains(&Some(CodebookType::SemiStatic));
        require(fits, "cells", "the K1 values span over 16,384 downlink slots of these cells, too many for Type-1")
    }

    fn priorities_of_type(&self, codebook: CodebookType) -> impl Iterator<Item = u8> {
        (0..self.priorities()).filter(move |&priority| self.codebook_of(priority) == codebook)
    }

    fn check_cell(&self, cell: &Cell) -> Checked {
        within("index", cell.index, 0..=31)?;
        within("codewords", cell.codewords, 1..=2)?;
        one_of("harq_processes", cell.harq_processes, &[2, 4, 6, 8, 10, 12, 16, 32])?;
        one_of("aggregation", cell.aggregation, &AGGREGATION_FACTORS)?;
        each("tdra", &cell.tdra, 1..=16, check_row)?;
        each("tdra_common", &cell.tdra_common, 0..=16, check_row)?;
        each("tdra_1_2", &cell.tdra_1_2, 0..=16, check_row)?;
        each("feedback_disabled", &cell.feedback_disabled, 0..=32, |&process| {
            within("", process, 0..=cell.harq_processes - 1)
        })?;
        part("tdd", cell.tdd.as_ref(), |tdd| {
            require(tdd.ref_scs_khz <= cell.scs_khz, "ref_scs_khz", "is above the cell's spacing")?;
            check_tdd(tdd)
        })?;
        each("sps", &cell.sps, 0..=8, |sps| self.check_sps(cell, sps))?;
        distinct("sps", &cell.sps, "index", |sps| sps.index)?;
        part("multicast", cell.multicast.as_ref(), |multicast| {
            require(self.multicast.is_some(), "", "needs multicast in the configuration")?;
            within("codewords", multicast.codewords, 1..=2)?;
            each("tdra", &multicast.tdra, 1..=16, check_row)
        })
    }

    /// The field description of `codeBlockGroupTransmission`.
    fn check_cbg(&self, cell: &Cell) -> Checked {
        for (priority, field) in [(0, "cbg"), (1, "cbg_high_priority")] {
            let Some(cbg) = cell.cbg_of(priority) else { continue };
            one_of(field, cbg, &CBG_COUNTS)?;
            require(priority < self.priorities(), field, "needs high_priority")?;
            require(cbg <= 4 || cell.codewords == 1, field, "is at most 4 with two codewords")?;
            require(!self.spatial_bundling_pucch, field, "cannot go with spatial_bundling_pucch")?;
            require(!self.spatial_bundling_pusch, field, "cannot go with spatial_bundling_pusch")?;
            let multi_pdsch = match self.codebook_of(priority) {
                CodebookType::SemiStatic => cell.max_pdschs() > 1,
                CodebookType::Dynamic => self.cells.iter().any(|other| other.max_pdschs() > 1),
            };
            require(!multi_pdsch, field, "cannot go with a tdra_multi row of several PDSCHs")?;
        }
        Ok(())
    }

    fn check_multi_pdsch(&self, cell: &Cell) -> Checked {
        let multi = !cell.tdra_multi.is_empty();
        one_of("bundling_groups", cell.bundling_groups, &[1, 2, 4])?;
        require(multi || cell.bundling_groups.is_none(), "bundling_groups", "needs tdra_multi")?;
        require(multi || !cell.time_bundling, "time_bundling", "needs tdra_multi")?;
        let mut type1 = self.priorities_of_type(CodebookType::SemiStatic).peekable();
        let occasion_each = type1.peek().is_some() && !cell.time_bundling && cell.max_pdschs() > 1;
        let subslots = type1.any(|priority| self.subslot_symbols_of(priority).is_some());
        require(
            !(occasion_each && subslots),
            "tdra_multi",
            "Type-1 with subslot_symbols needs time_bundling: 9.1.2.1 widens K1 in slots only",
        )?;
        each("tdra_multi", &cell.tdra_multi, 0..=64, |entries| {
            each("", entries, 1..=8, |entry| {
                check_row(entry)?;
                let alone = cell.max_pdschs() == 1;
                require(alone || entry.repetitions.is_none(), "repetitions", "cannot go with rows of several PDSCHs")
            })?;
            entries.windows(2).try_for_each(|pair| {
                let ordered = (pair[0].k0, pair[0].last_symbol()) < (pair[1].k0, pair[1].start);
                require(ordered, "", "its PDSCHs must be in time order and must not overlap")?;
                let shared = occasion_each && self.pdsch_per_slot == 1 && pair[0].k0 == pair[1].k0;
                require(!shared, "", "two PDSCHs in a slot share a Type-1 occasion, as pdsch_per_slot is 1")
            })
        })
    }

    fn check_sps(&self, cell: &Cell, sps: &Sps) -> Checked {
        within("index", sps.index, 0..=7)?;
        within("period_slots", sps.period_slots, 1..=640 << cell.scs_khz.mu())?;
        one_of("aggregation", sps.aggregation, &AGGREGATION_FACTORS)?;
        let fits = u32::from(sps.aggregation.unwrap_or(1)) <= sps.period_slots;
        require(fits, "aggregation", "outlasts period_slots (TS 38.214 5.1.2.1)")?;
        within("priority", sps.priority, 0..=1)?;
        require(sps.priority < self.priorities(), "priority", "needs high_priority")?;
        within("harq_processes", sps.harq_processes, 1..=cell.harq_processes)?;
        within("harq_offset", sps.harq_offset, 0..=cell.harq_processes - sps.harq_processes)?;
        let received = cell.multicast.is_some() && self.multicast_codebook_of(sps.priority).is_some();
        require(!sps.multicast || received, "multicast", "needs multicast on this cell and priority")
    }

    fn check_one_shot(&self, one_shot: &OneShot) -> Checked {
        let same_cbg = |cell: &Cell| cell.cbg.zip(cell.cbg_high_priority).is_none_or(|(a, b)| a == b);
        let agreed = !one_shot.cbg || self.cells.iter().all(same_cbg);
        require(agreed, "cbg", "needs a cell's cbg and cbg_high_priority to be equal (9.1.4)")?;
        each("cells", &one_shot.cells, 0..=32, |entry| {
            let cell = self.cell(entry.cell).ok_or_else(|| Invalid::new("cell", "is not configured"))?;
            each("processes", entry.processes.as_deref().unwrap_or_default(), 0..=32, |&process| {
                within("", process, 0..=cell.harq_processes - 1)
            })
        })?;
        distinct("cells", &one_shot.cells, "cell", |entry| entry.cell)
    }

    fn check_multicast(&self, multicast: &Multicast) -> Checked {
        each("k1", &multicast.k1, 0..=128, |&k1| within("", k1, 0..=127))?;
        let high = multicast.high_priority_codebook.is_some();
        require(!high || self.priorities() == 2, "high_priority_codebook", "needs high_priority")?;
        require(!(multicast.fdm && multicast.mode1), "mode1", "cannot go with fdm")?;
        let mut type1 = (0..2).filter(|&p| self.multicast_codebook_of(p) == Some(CodebookType::SemiStatic));
        let any_type1 = type1.clone().next().is_some();
        let widened = self.cells.iter().any(|cell| cell.max_pdschs() > 1 && !cell.time_bundling);
        let slot_in_two_sets = type1.any(|p| widened || self.subslot_symbols_of(p).is_some());
        require(
            !(multicast.mode1 && slot_in_two_sets),
            "mode1",
            "is not supported with subslot_symbols, or with tdra_multi without time_bundling",
        )?;
        each("groups", &multicast.groups, 1..=24, |group| {
            within("rnti", group.rnti, 1..=0xfff2)?;
            one_of("aggregation", group.aggregation, &AGGREGATION_FACTORS)?;
            let switched = group.feedback == GroupFeedback::Dci;
            require(!(switched && any_type1), "feedback", "\"dci\" needs a dynamic codebook (clause 18)")
        })?;
        let count = |cs| multicast.groups.iter().filter(|group| group.cs == cs).count();
        require(count(false) <= 16 && count(true) <= 8, "groups", "takes 16 G-RNTIs and 8 G-CS-RNTIs at most")?;
        distinct("groups", &multicast.groups, "rnti", |group| group.rnti)
    }
}

fn check_timing(k1: &[i16], subslot_symbols: Option<u8>) -> Checked {
    each("k1", k1, 1..=128, |&k1| within("", k1, INAPPLICABLE_K1..=127))?;
    require(k1.iter().any(|&k1| k1 >= 0), "k1", "has no applicable value")?;
    one_of("subslot_symbols", subslot_symbols, &[2, 7])
}

fn check_row(row: &Row) -> Checked {
    within("k0", row.k0, 0..=128)?;
    within("start", row.start, 0..=SYMBOLS_PER_SLOT - 2)?;
    within("length", row.length, 2..=SYMBOLS_PER_SLOT - row.start)?;
    one_of("repetitions", row.repetitions, &[2, 3, 4, 5, 6, 7, 8, 16])
}

/// TS 38.213 11.1.
fn check_tdd(tdd: &Tdd) -> Checked {
    const SYMBOLS: u64 = SYMBOLS_PER_SLOT as u64;
    let slot = tdd.ref_scs_khz.slot_start(1);
    let downlink = |p: &TddPattern| u64::from(p.dl_slots) * SYMBOLS + u64::from(p.dl_symbols);
    let uplink = |p: &TddPattern| u64::from(p.ul_slots) * SYMBOLS + u64::from(p.ul_symbols);
    let check_pattern = |pattern: &TddPattern| {
        one_of("period_ms", pattern.period_ms, &PERIODS_MS)?;
        let whole = pattern.period().is_multiple_of(slot);
        require(whole, "period_ms", "is not a whole number of slots at ref_scs_khz")?;
        within("dl_symbols", pattern.dl_symbols, 0..=13)?;
        within("ul_symbols", pattern.ul_symbols, 0..=13)?;
        let fits = downlink(pattern) + uplink(pattern) <= pattern.period() / slot * SYMBOLS;
        require(fits, "", "dl_slots, dl_symbols, ul_slots and ul_symbols do not fit in period_ms")
    };
    part("pattern1", Some(&tdd.pattern1), check_pattern)?;
    part("pattern2", tdd.pattern2.as_ref(), check_pattern)?;
    let period: u64 = tdd.patterns().map(TddPattern::period).sum();
    let field = if tdd.pattern2.is_some() { "pattern2.period_ms" } else { "pattern1.period_ms" };
    require((20 * 64u64).is_multiple_of(period), field, "the whole period must divide 20 ms")?;
    each("dedicated", &tdd.dedicated, 0..=1280, |dedicated| {
        let index = u64::from(dedicated.slot);
        within("slot", index, 0..=period / slot - 1)?;
        within("dl_symbols", dedicated.dl_symbols, 0..=SYMBOLS_PER_SLOT)?;
        within("ul_symbols", dedicated.ul_symbols, 0..=SYMBOLS_PER_SLOT - dedicated.dl_symbols)?;
        let first_slots = tdd.pattern1.period() / slot;
        let (pattern, first) = match &tdd.pattern2 {
            Some(second) if index >= first_slots => (second, (index - first_slots) * SYMBOLS),
            _ => (&tdd.pattern1, index * SYMBOLS),
        };
        let (dl, ul) = (u64::from(dedicated.dl_symbols), u64::from(dedicated.ul_symbols));
        let uplink_start = pattern.period() / slot * SYMBOLS - uplink(pattern);
        require(dl == 0 || first + dl <= uplink_start, "dl_symbols", "overrides common uplink symbols")?;
        require(ul == 0 || first + SYMBOLS - ul >= downlink(pattern), "ul_symbols", "overrides common downlink symbols")
    })?;
    distinct("dedicated", &tdd.dedicated, "slot", |dedicated| dedicated.slot)
}
