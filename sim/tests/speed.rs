//! Latency and intake in clocks, at the ports of the Verilated core. `--nocapture` shows the figures.
#![cfg(feature = "verilator")]

#[path = "../../tests/bench/workloads.rs"]
mod workloads;

use harqack_host::Driver;
use harqack_sim::verilated::Core;
use harqack_sim::{LatencyBound, Scoreboard, Variant};
use harqack_types::{CodeBlock, CodebookType, Config, Dci, Decode, Event, Purpose, Sps, TbResult};
use workloads::{WORKLOADS, Workload};

const TARGETS: [u64; 4] = [16, 32, 56, 160];

const CLOCKS_PER_EVENT: f64 = 4.0;
/// An SPS verdict searches for its reception, and misses [`CLOCKS_PER_EVENT`]. This is what it takes.
const SPS_LIMIT: f64 = 24.0;

/// A core, checked by the model.
struct Bench {
    driver: Driver<Core>,
    scoreboard: Scoreboard,
}

impl Bench {
    fn new(config: &Config) -> Self {
        let mut driver = Driver::open(Core::new(Variant::Default, 1)).unwrap();
        let scoreboard = Scoreboard::new(&mut driver, &config.clone().validate().unwrap()).unwrap();
        Self { driver, scoreboard }
    }

    /// Clocks until the core has finished with `events`, none of which may be dropped.
    fn clocks(&mut self, events: &[Event]) -> u64 {
        let start = self.driver.bus().model().cycles();
        events.iter().for_each(|event| _ = self.scoreboard.apply(&mut self.driver, event).unwrap());
        self.scoreboard.finish(&mut self.driver).unwrap();
        assert_eq!(self.scoreboard.faults().next(), None);
        self.driver.bus().model().cycles() - start
    }
}

/// Clocks for each event of the second half of `stream`: the time of the whole less that of the first half, so that
/// filling and draining the pipeline cancel. `after` shows that the core took them all.
fn sustained(config: &Config, before: &[Event], stream: &[Event], after: &[Event]) -> f64 {
    let run = |stream: &[Event]| {
        let mut bench = Bench::new(config);
        bench.clocks(before);
        let clocks = bench.clocks(stream);
        bench.clocks(after);
        clocks
    };
    let half = stream.len() / 2;
    // The driver polls for the end, so each time is off by up to one poll.
    let clocks = (run(stream) - run(&stream[..half])) as f64 / (stream.len() - half) as f64;
    (clocks * 10.0).round() / 10.0
}

/// One round as its DCIs, their verdicts, and its report.
fn apart(workload: &Workload) -> [Vec<Event>; 3] {
    let [mut dcis, mut verdicts, mut report] = [const { Vec::new() }; 3];
    for event in workload.round(0) {
        let Event::Dci(mut dci) = event else {
            report.push(event);
            continue;
        };
        let mut decode = Decode::default();
        dci.enabled_tbs = Some(dci.tbs());
        (decode.cell, decode.harq, decode.results) = (dci.cell, dci.harq, std::mem::take(&mut dci.results));
        dcis.push(Event::Dci(dci));
        verdicts.push(Event::Decode(decode));
    }
    [dcis, verdicts, report]
}

fn with_code_blocks(verdicts: &mut [Event], count: usize) {
    for verdict in verdicts {
        let Event::Decode(decode) = verdict else { continue };
        decode.results.fill(TbResult::with_code_blocks(true, vec![CodeBlock::Passed; count]));
    }
}

/// 16 cells and 16 PDSCHs on each, of both codebook types.
fn streams(codewords: u8, cbg: Option<u8>) -> [Workload; 2] {
    [("Type-1", CodebookType::SemiStatic), ("Type-2", CodebookType::Dynamic)].map(|(name, codebook)| Workload {
        name,
        codebook,
        codewords,
        cbg,
        pdsch_per_slot: 2,
        ..WORKLOADS[3]
    })
}

/// Prints each figure, and fails if any is over its limit.
fn assert_within(figures: &[(String, f64, f64)]) {
    println!();
    figures.iter().for_each(|(what, clocks, limit)| println!("{clocks:6.1} clocks (at most {limit:3})  {what}"));
    let over: Vec<_> = figures.iter().filter(|(_, clocks, limit)| clocks > limit).collect();
    assert!(over.is_empty(), "{over:#?}");
}

#[test]
fn each_workload_meets_its_latency_and_is_near_its_bound() {
    for (workload, target) in WORKLOADS.iter().zip(TARGETS) {
        let mut bench = Bench::new(&workload.config());
        let mut bound = LatencyBound::new(&workload.config().validate().unwrap(), bench.driver.build());
        for event in (0..3).flat_map(|round| workload.round(round)) {
            let codebook = bench.scoreboard.apply(&mut bench.driver, &event).unwrap();
            let Some(bound) = bound.apply(&event, codebook.map_or(0, |codebook| codebook.bits.len())) else { continue };
            let latency = bench.driver.bus().take_latency().unwrap();
            assert!(latency <= target, "{}: {latency} clocks", workload.name);
            assert!((latency..=latency + 6).contains(&bound), "{}: {latency} clocks, bound {bound}", workload.name);
        }
    }
}

#[test]
fn intake_of_dcis() {
    let workloads = [(1, None), (2, None), (2, Some(4))].into_iter().flat_map(|(tbs, cbg)| streams(tbs, cbg));
    let figures = workloads.map(|w| {
        let [dcis, _, report] = apart(&w);
        let what = format!("{} DCI, {} TBs, {} CBGs", w.name, w.codewords, w.cbg.unwrap_or(0));
        (what, sustained(&w.config(), &[], &dcis, &report), CLOCKS_PER_EVENT)
    });
    assert_within(&figures.collect::<Vec<_>>());
}

/// With code blocks, each transport block has the time of an event, or a clock for each where that is longer.
#[test]
fn intake_of_verdicts_and_code_blocks() {
    let mut figures = Vec::new();
    for (tbs, blocks) in [(1, 0), (2, 0), (1, 1), (1, 4), (2, 2), (1, 8), (2, 4), (1, 16), (2, 38), (2, 152)] {
        for w in streams(tbs, (blocks > 0).then_some(4)) {
            let [dcis, mut verdicts, report] = apart(&w);
            with_code_blocks(&mut verdicts, blocks);
            let what = format!("{} verdict, {tbs} TBs of {blocks} code blocks", w.name);
            let limit = CLOCKS_PER_EVENT.max(blocks as f64) * if blocks > 0 { f64::from(tbs) } else { 1.0 };
            figures.push((what, sustained(&w.config(), &dcis, &verdicts, &report), limit));
        }
    }
    assert_within(&figures);
}

/// A reception in each of eight slots on every cell. The verdicts come before the slots are settled, or after.
#[test]
fn intake_of_sps_verdicts() {
    let workload = Workload { cells: 16, ..WORKLOADS[0] };
    let mut config = workload.config();
    config.cells.iter_mut().for_each(|cell| cell.sps.push(Sps::default()));
    let activation = |cell| {
        let mut dci = Dci::default();
        (dci.slot, dci.cell, dci.purpose, dci.sps) = (100, cell, Purpose::SpsActivation, vec![0]);
        (dci.row, dci.k1) = (Some(1), 8);
        Event::Dci(dci)
    };
    let verdict = |number: u8| {
        let mut decode = Decode::default();
        (decode.cell, decode.sps, decode.slot) = (number % 16, Some(0), Some(100 + u64::from(number / 16)));
        decode.results = vec![true.into()];
        Event::Decode(decode)
    };
    let (activations, verdicts): (Vec<_>, Vec<_>) =
        ((0..16).map(activation).collect(), (0..128).map(verdict).collect());
    let [_, _, report] = apart(&workload);
    let mut later = Dci::default();
    (later.slot, later.row, later.k1, later.harq, later.counter_dai) = (108, Some(0), 1, Some(1), Some(0));
    let settled = [activations.clone(), vec![Event::Dci(later)]].concat();
    assert_within(&[
        ("SPS verdict, 4 to 7 periods ahead".into(), sustained(&config, &activations, &verdicts, &report), SPS_LIMIT),
        ("SPS verdict, 1 to 4 periods behind".into(), sustained(&config, &settled, &verdicts, &report), SPS_LIMIT),
    ]);
}
