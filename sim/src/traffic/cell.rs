//! Random serving cells.

use super::dice::Dice;
use super::{Build, trim};
use harqack_types::{Cell, CellMulticast, CodebookType, Config, DedicatedSlot, Row, Scs, Sps, Tdd, TddPattern};

/// What the cells of one configuration have in common. The chances are in percent, per cell.
struct Theme {
    other_spacing: u64,
    cbg: u64,
    multi_pdsch: u64,
    sps: u64,
    tdd: u64,
    repetitions: u64,
    disabled: u64,
    large_k0: bool,
    type1: bool,
}

/// The cells for a configuration that is complete but for them.
pub fn draw_all(dice: &mut Dice, config: &Config, bounds: &Build) -> Vec<Cell> {
    let bundling = config.spatial_bundling_pucch || config.spatial_bundling_pusch;
    // CBGs go with neither spatial bundling nor multi-PDSCH.
    let (cbg, multi_pdsch) = dice.pick(&[(0, 0), (70, 0), (0, 70)]);
    let mut codebooks = (0..2).flat_map(|p| [Some(config.codebook_of(p)), config.multicast_codebook_of(p)]);
    let theme = Theme {
        other_spacing: dice.pick(&[0, 0, 60]),
        cbg: if bundling { 0 } else { cbg },
        multi_pdsch,
        sps: if bounds.sps == 0 { 0 } else { dice.pick(&[0, 70]) },
        tdd: dice.pick(&[0, 60, 100]),
        repetitions: dice.pick(&[0, 0, 50]),
        disabled: dice.pick(&[0, 0, 0, 70]),
        large_k0: dice.percent(8),
        type1: codebooks.any(|codebook| codebook == Some(CodebookType::SemiStatic)),
    };
    let count = dice.pick(&[1, 4, 4]);
    let count = dice.few(count, bounds.cells);
    let limit = if dice.percent(50) { 32 } else { count as u8 };
    dice.distinct(count, limit).into_iter().map(|index| draw(dice, config, bounds, &theme, index)).collect()
}

fn draw(dice: &mut Dice, config: &Config, bounds: &Build, theme: &Theme, index: u8) -> Cell {
    let mut cell = Cell::default();
    cell.index = index;
    cell.scs_khz = config.pucch_scs_khz;
    if dice.percent(theme.other_spacing) {
        let reach = dice.pick(&[1, 2, 2, 6]);
        let near = Scs::ALL.into_iter().filter(|scs| scs.mu().abs_diff(cell.scs_khz.mu()) <= reach);
        cell.scs_khz = dice.among(near.filter(|&scs| trim::has_spacing(bounds, scs))).unwrap_or(cell.scs_khz);
    }
    cell.codewords = dice.pick(&[1, 1, 2]);
    let processes = [2, 4, 6, 8, 8, 10, 12, 16, 16, 16, 32, 32].into_iter();
    cell.harq_processes = dice.among(processes.filter(|&n| usize::from(n) <= bounds.processes)).unwrap_or(2);
    let cbgs: &[u8] = if cell.codewords == 2 { &[2, 4] } else { &[2, 4, 6, 8] };
    cell.cbg = dice.maybe(theme.cbg, |dice| dice.pick(cbgs));
    if config.high_priority.is_some() {
        let own = dice.maybe(theme.cbg, |dice| dice.pick(cbgs));
        cell.cbg_high_priority = if dice.percent(40) { cell.cbg } else { own };
    }
    cell.aggregation = dice.maybe(theme.repetitions, |dice| dice.pick(&[2, 2, 4, 8])).unwrap_or(1);
    cell.tdra = table(dice, theme);
    cell.tdra_common = dice.maybe(20, |dice| table(dice, theme)).unwrap_or_default();
    cell.tdra_1_2 = dice.maybe(25, |dice| table(dice, theme)).unwrap_or_default();
    if dice.percent(theme.multi_pdsch) {
        let most = dice.count(1, bounds.pdschs.min(cell.harq_processes.into()) + 2);
        let most = most.min(bounds.pdschs).min(cell.harq_processes.into());
        cell.bundling_groups = dice.maybe(65, |dice| dice.pick(&[1, 2, 4]));
        cell.time_bundling = dice.percent(45);
        let share_slots = config.pdsch_per_slot > 1 || cell.time_bundling || !theme.type1;
        cell.tdra_multi = (0..dice.few(5, 64)).map(|_| multi_row(dice, theme, most, share_slots)).collect();
    }
    cell.fallback_only = config.counter_dai_bits == 2 && dice.percent(6);
    if dice.percent(theme.disabled) {
        let count = dice.count(1, usize::from(cell.harq_processes) * 3 / 4);
        cell.feedback_disabled = dice.distinct(count, cell.harq_processes);
    }
    let short = theme.type1 && cell.scs_khz.max(config.pucch_scs_khz).mu() >= 5;
    cell.tdd = dice.maybe(theme.tdd, |dice| tdd(dice, cell.scs_khz, short));
    if config.multicast.is_some() && dice.percent(80) {
        let mut multicast = CellMulticast::default();
        (multicast.tdra, multicast.codewords) = (table(dice, theme), dice.pick(&[1, 1, 2]));
        cell.multicast = Some(multicast);
    }
    if dice.percent(theme.sps) {
        let count = dice.few(3, bounds.sps);
        let base = dice.pick(&[1, 2, 2, 4, 5, 8]);
        let indexes = dice.distinct(count, bounds.sps as u8);
        cell.sps = indexes.into_iter().map(|index| sps(dice, config, &cell, index, base)).collect();
    }
    cell
}

fn row(dice: &mut Dice, theme: &Theme) -> Row {
    let k0 =
        if theme.large_k0 && dice.percent(50) { dice.byte(0, 140).min(128) } else { dice.pick(&[0, 0, 0, 1, 2, 4]) };
    let start = if dice.percent(40) { dice.byte(0, 3) } else { dice.byte(0, 12) };
    let longest = if dice.percent(50) { 4.min(14 - start) } else { 14 - start };
    Row::new(k0, start, dice.byte(2, longest))
}

fn table(dice: &mut Dice, theme: &Theme) -> Vec<Row> {
    let repeated = dice.percent(theme.repetitions / 2);
    let mut rows: Vec<Row> = (0..dice.few(5, 16)).map(|_| row(dice, theme)).collect();
    for row in rows.iter_mut().filter(|_| repeated) {
        row.repetitions = dice.maybe(50, |dice| dice.pick(&[2, 2, 3, 4, 5, 6, 7, 8, 16]));
    }
    rows
}

fn multi_row(dice: &mut Dice, theme: &Theme, most: usize, share_slots: bool) -> Vec<Row> {
    let mut last = row(dice, theme);
    let mut entries = vec![last];
    for _ in 1..dice.count(1, most + 1).min(most) {
        let mut next = row(dice, theme);
        let same_slot = share_slots && next.start > last.last_symbol();
        next.k0 = last.k0 + if same_slot { 0 } else { dice.pick(&[1, 1, 1, 1, 2, 3]) };
        if next.k0 <= 128 {
            entries.push(next);
            last = next;
        }
    }
    entries
}

/// `short` keeps the Type-1 occasion table of a fast cell or PUCCH small.
fn tdd(dice: &mut Dice, scs: Scs, short: bool) -> Tdd {
    /// In 960 kHz slots, shortest first; each sum divides 20 ms.
    const PERIODS: [&[u16]; 16] = [
        &[32],
        &[40],
        &[64],
        &[32, 32],
        &[80],
        &[40, 40],
        &[128],
        &[64, 64],
        &[160],
        &[128, 32],
        &[256],
        &[320],
        &[160, 160],
        &[192, 128],
        &[640],
        &[640, 640],
    ];
    let mut tdd = Tdd::default();
    let slower = dice.among(Scs::ALL.into_iter().filter(|&reference| reference <= scs));
    tdd.ref_scs_khz = slower.filter(|_| dice.percent(30)).unwrap_or(scs);
    let slot = tdd.ref_scs_khz.slot_start(1) as u16;
    let choice = PERIODS[..if short { 6 } else { PERIODS.len() }].iter().copied();
    let periods = dice.among(choice.filter(|periods| periods.iter().all(|period| period % slot == 0)));
    let mut first_slot = 0;
    for &period in periods.unwrap_or(&[64]) {
        let slots = period / slot;
        let pattern = pattern(dice, period, slots);
        // Only wholly flexible slots are given a direction.
        let flexible = pattern.dl_slots + u16::from(pattern.dl_symbols > 0)
            ..slots - pattern.ul_slots - u16::from(pattern.ul_symbols > 0);
        for slot in flexible.take(8) {
            if dice.percent(50) {
                let mut dedicated = DedicatedSlot::default();
                (dedicated.slot, dedicated.ul_symbols) = (first_slot + slot, dice.byte(0, 18).min(14));
                dedicated.dl_symbols = dice.byte(0, 14 - dedicated.ul_symbols);
                tdd.dedicated.push(dedicated);
            }
        }
        if first_slot == 0 {
            tdd.pattern1 = pattern;
        } else {
            tdd.pattern2 = Some(pattern);
        }
        first_slot += slots;
    }
    tdd
}

fn pattern(dice: &mut Dice, period: u16, slots: u16) -> TddPattern {
    let mut pattern = TddPattern::default();
    pattern.period_ms = f64::from(period) / 64.0;
    pattern.ul_slots = dice.between(0, (slots / 2).into()) as u16;
    let rest = slots - pattern.ul_slots - 1;
    pattern.dl_slots = if dice.percent(60) { rest } else { dice.between(0, rest.into()) as u16 };
    pattern.ul_symbols = dice.pick(&[0, 1, 2, 2, 4, 6, 9, 13]);
    pattern.dl_symbols = dice.byte(0, 13 - pattern.ul_symbols);
    pattern
}

/// Most periods of a cell are multiples of `base`, so that their receptions keep meeting.
fn sps(dice: &mut Dice, config: &Config, cell: &Cell, index: u8, base: u32) -> Sps {
    let mut sps = Sps::default();
    sps.index = index;
    let faster = cell.scs_khz.mu().saturating_sub(config.pucch_scs_khz.mu() + 1);
    sps.period_slots = match dice.between(0, 19) {
        0 => dice.between(1, 640 << cell.scs_khz.mu()) as u32,
        1..=4 => dice.between(1, 40) as u32,
        _ => (base * dice.pick(&[1, 1, 2, 4])) << faster,
    };
    let factor = dice.maybe(30, |dice| dice.pick(&[1, 2, 2, 4, 8]));
    sps.aggregation = factor.filter(|&factor| u32::from(factor) <= sps.period_slots);
    sps.priority = dice.byte(0, config.priorities() - 1);
    sps.harq_processes = dice.few(3, cell.harq_processes.into()) as u8;
    sps.harq_offset = dice.byte(0, cell.harq_processes - sps.harq_processes);
    let g_cs_rnti = config.multicast.iter().flat_map(|multicast| &multicast.groups).any(|group| group.cs);
    let received = cell.multicast.is_some() && config.multicast_codebook_of(sps.priority).is_some();
    sps.multicast = g_cs_rnti && received && dice.percent(50);
    sps
}
