//! The workloads that speed is stated for.
#![allow(dead_code, reason = "each test and benchmark that includes this uses a part")]

use harqack_types::{
    Cell, CodeBlock, CodebookType, Config, Dci, Decode, EnabledTbs, Event, Purpose, Report, Row, Scs, Sps, TbResult,
    Tdd, Tick,
};

/// The slots that one round takes. Its report is in the last but one.
pub const ROUND_SLOTS: u64 = 10;
const REPORT_SLOT: u64 = 8;
const CODE_BLOCKS: usize = 38;

/// Every cell is scheduled in each of `slots` slots at 30 kHz, and one report follows.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    pub name: &'static str,
    pub codebook: CodebookType,
    pub cells: u8,
    pub codewords: u8,
    pub cbg: Option<u8>,
    pub slots: u8,
    pub pdsch_per_slot: u8,
}

const TYPE2_8: Workload = Workload {
    name: "type2-8-bits",
    codebook: CodebookType::Dynamic,
    cells: 1,
    codewords: 1,
    cbg: None,
    slots: 8,
    pdsch_per_slot: 1,
};

pub const WORKLOADS: [Workload; 4] = [
    TYPE2_8,
    Workload { name: "type2-100-bits", cells: 5, codewords: 2, slots: 5, pdsch_per_slot: 2, ..TYPE2_8 },
    Workload { name: "type1-64-bits", codebook: CodebookType::SemiStatic, cells: 4, codewords: 2, ..TYPE2_8 },
    Workload { name: "type2-cbg-1024-bits", cells: 16, codewords: 2, cbg: Some(4), ..TYPE2_8 },
];

impl Workload {
    pub fn config(&self) -> Config {
        let cell = |index| {
            let mut cell = Cell::default();
            (cell.index, cell.scs_khz, cell.harq_processes) = (index, Scs::ALL[1], 16);
            (cell.codewords, cell.cbg) = (self.codewords, self.cbg);
            cell.tdra = vec![Row::new(0, 1, 6), Row::new(0, 8, 6)];
            cell
        };
        let mut config = Config::default();
        (config.codebook, config.pucch_scs_khz, config.pdsch_per_slot) =
            (self.codebook, Scs::ALL[1], self.pdsch_per_slot);
        (config.k1, config.cells) = ((1..=8).collect(), (0..self.cells).map(cell).collect());
        config
    }

    /// The DCIs of one codebook, each with its verdict, then the report.
    pub fn round(&self, round: u64) -> Vec<Event> {
        let first_slot = 100 + round * ROUND_SLOTS;
        let mut events = Vec::new();
        for occasion in 0..self.slots * self.pdsch_per_slot {
            let (slot, row) = (u64::from(occasion / self.pdsch_per_slot), occasion % self.pdsch_per_slot);
            for cell in 0..self.cells {
                let mut dci = Dci::default();
                (dci.slot, dci.symbol, dci.cell) = (first_slot + slot, 7 * row, cell);
                (dci.row, dci.harq, dci.k1) = (Some(row), Some(occasion), (REPORT_SLOT - slot) as i16);
                if self.codebook == CodebookType::Dynamic {
                    dci.counter_dai = Some((occasion * self.cells + cell) % 4);
                    dci.total_dai = (self.cells > 1).then_some((occasion * self.cells + (self.cells - 1)) % 4);
                }
                dci.results = (0..self.codewords.into()).map(|tb| self.result(2 * events.len() + tb)).collect();
                events.push(Event::Dci(dci));
            }
        }
        events.push(report(first_slot + REPORT_SLOT));
        events
    }

    /// One transport block in seven fails; with CBGs, one code block in 23.
    fn result(&self, number: usize) -> TbResult {
        if self.cbg.is_none() {
            return (number % 7 != 2).into();
        }
        let block = |i| if (number * CODE_BLOCKS + i) % 23 == 2 { CodeBlock::Failed } else { CodeBlock::Passed };
        let blocks: Vec<_> = (0..CODE_BLOCKS).map(block).collect();
        TbResult::with_code_blocks(!blocks.contains(&CodeBlock::Failed), blocks)
    }
}

/// A workload as a modem gives it: each verdict is an event of its own, and with SPS each uplink slot has its tick.
pub struct Scenario {
    pub name: &'static str,
    pub config: Config,
    pub events: Vec<Event>,
}

/// The eight workloads that latency is stated for.
pub fn scenarios() -> [Scenario; 8] {
    let [type2_8, type2_100, type1_64, cbg] = WORKLOADS.map(|workload| Scenario {
        name: workload.name,
        config: workload.config(),
        events: (0..3).flat_map(|round| workload.round(round)).flat_map(with_verdict_apart).collect(),
    });
    [type2_8, type2_tbg(), sps_1(), type2_100, type1_64, type1_sps(), sps_32(), cbg]
}

/// The event, and then the verdict that it had in it.
pub fn with_verdict_apart(event: Event) -> Vec<Event> {
    let Event::Dci(mut dci) = event else { return vec![event] };
    dci.enabled_tbs = Some(dci.tbs());
    let verdict = verdict(dci.cell, dci.harq.unwrap_or(0), std::mem::take(&mut dci.results));
    vec![Event::Dci(dci), verdict]
}

fn verdict(cell: u8, harq: u8, results: Vec<TbResult>) -> Event {
    let mut decode = Decode::default();
    (decode.cell, decode.harq, decode.results) = (cell, Some(harq), results);
    Event::Decode(decode)
}

/// One in five fails.
pub fn sps_verdict(cell: u8, sps: u8, slot: u64) -> Event {
    let mut decode = Decode::default();
    (decode.cell, decode.sps, decode.slot) = (cell, Some(sps), Some(slot));
    decode.results = vec![((slot + u64::from(cell + 2 * sps)) % 5 != 3).into()];
    Event::Decode(decode)
}

fn dci(slot: u64, cell: u8, row: u8, k1: i16) -> Dci {
    let mut dci = Dci::default();
    (dci.slot, dci.cell, dci.row, dci.k1) = (slot, cell, Some(row), k1);
    dci
}

/// The configuration's index is also its row.
pub fn activation(slot: u64, cell: u8, sps: u8, k1: i16) -> Event {
    let mut dci = dci(slot, cell, sps, k1);
    (dci.purpose, dci.sps) = (Purpose::SpsActivation, vec![sps]);
    Event::Dci(dci)
}

fn report(slot: u64) -> Event {
    let mut report = Report::default();
    report.slot = slot;
    Event::Report(report)
}

pub fn tick(slot: u64) -> Event {
    Event::Tick(Tick::new(slot))
}

fn sps(index: u8, period_slots: u32, harq_processes: u8) -> Sps {
    let mut sps = Sps::default();
    (sps.index, sps.period_slots) = (index, period_slots);
    (sps.harq_processes, sps.harq_offset) = (harq_processes, index * harq_processes);
    sps
}

/// Type-2 at 30 kHz with K1 1, and equal cells whose one row fills a slot, but for what `change` does to each.
fn config(cells: u8, change: impl Fn(&mut Cell)) -> Config {
    let mut config = Workload { cells, ..TYPE2_8 }.config();
    config.k1 = vec![1];
    for cell in &mut config.cells {
        cell.tdra = vec![Row::new(0, 2, 12)];
        change(cell);
    }
    config
}

/// Two DCIs of eight PDSCHs in four groups, at 120 kHz. One slot in five is uplink.
fn type2_tbg() -> Scenario {
    let scs = Scs::ALL[3];
    let mut config = config(1, |cell| {
        let mut tdd = Tdd::default();
        (tdd.ref_scs_khz, tdd.pattern1.period_ms) = (scs, 0.625);
        (tdd.pattern1.dl_slots, tdd.pattern1.ul_slots) = (4, 1);
        (cell.scs_khz, cell.codewords, cell.bundling_groups, cell.tdd) = (scs, 2, Some(4), Some(tdd));
        cell.tdra_multi = vec![(0..8).map(|k0| Row::new(k0, 2, 12)).collect()];
    });
    (config.pucch_scs_khz, config.k1) = (scs, vec![1, 9]);
    let mut events = Vec::new();
    for (counter, (slot, k1, processes)) in (0..).zip([(103, 9, 0..6), (111, 1, 6..13)]) {
        let mut dci = dci(slot, 0, 0, k1);
        (dci.counter_dai, dci.harq, dci.enabled_tbs) = (Some(counter), Some(processes.start), Some(EnabledTbs::Both));
        events.push(Event::Dci(dci));
        events.extend(processes.map(|h| verdict(0, h, vec![(h % 5 != 1).into(), (h % 7 != 3).into()])));
    }
    events.push(report(119));
    Scenario { name: "type2-tbg-16-bits", config, events }
}

/// Voice: a reception every 20 ms.
fn sps_1() -> Scenario {
    let mut events = vec![activation(100, 0, 0, 1)];
    for slot in 101..=181 {
        events.push(tick(slot));
        if slot % 40 == 21 {
            events.extend([sps_verdict(0, 0, slot - 1), report(slot)]);
        }
    }
    Scenario { name: "sps-1-bit", config: config(1, |cell| cell.sps = vec![sps(0, 40, 1)]), events }
}

/// Each of four cells has three scheduled PDSCHs and then an SPS reception. A verdict comes in the next slot.
fn type1_sps() -> Scenario {
    let mut config = config(4, |cell| cell.sps = vec![sps(0, 4, 1)]);
    (config.codebook, config.k1) = (CodebookType::SemiStatic, vec![1, 2, 3, 4]);
    let mut events = Vec::new();
    for slot in 100..=112 {
        let phase = (slot % 4) as u8;
        events.push(tick(slot));
        if phase > 0 {
            events.extend((0..4).map(|cell| verdict(cell, phase, vec![((cell + phase) % 5 != 2).into()])));
        } else if slot > 100 {
            events.extend((0..4).map(|cell| sps_verdict(cell, 0, slot - 1)).chain([report(slot)]));
        }
        if slot == 103 {
            events.extend((0..4).map(|cell| activation(slot, cell, 0, 1)));
        } else if phase < 3 && slot < 112 {
            events.extend((0..4).map(|cell| {
                let mut dci = dci(slot, cell, 0, (4 - phase).into());
                dci.harq = Some(phase + 1);
                Event::Dci(dci)
            }));
        }
    }
    Scenario { name: "type1-sps-16-bits", config, events }
}

/// Two receptions in every slot of four cells at 120 kHz, under a PUCCH at 30 kHz.
fn sps_32() -> Scenario {
    let mut config = config(4, |cell| {
        (cell.scs_khz, cell.tdra) = (Scs::ALL[3], vec![Row::new(0, 2, 5), Row::new(0, 7, 7)]);
        cell.sps = vec![sps(0, 1, 8), sps(1, 1, 8)];
    });
    config.pdsch_per_slot = 2;
    let mut events = Vec::from_iter((0..8).map(|n| activation(400, n / 2, n % 2, 1)));
    for slot in 101..=104 {
        events.push(tick(slot));
        events.extend((0..32).map(|n| sps_verdict(n % 4, n / 4 % 2, 4 * (slot - 1) + u64::from(n / 8))));
        events.push(report(slot));
    }
    Scenario { name: "sps-32-bits", config, events }
}
