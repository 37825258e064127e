//! Latency and intake in clocks, at the ports of the Verilated core. `--nocapture` shows the figures.
#![cfg(feature = "verilator")]

#[path = "../../tests/bench/workloads.rs"]
mod workloads;

use harqack_host::{Driver, Image};
use harqack_sim::verilated::Core;
use harqack_sim::{LatencyBound, Pace, Scoreboard, Variant, traffic};
use harqack_types::{CodeBlock, CodebookType, Config, Event, Sps, TbResult};
use workloads::{WORKLOADS, Workload, activation, scenarios, sps_verdict, tick, with_verdict_apart};

/// Clocks from the last verdict, in the order of [`scenarios`].
const LIMITS: [u64; 8] = [24, 28, 28, 30, 30, 36, 44, 96];
/// On random traffic, less bits / 16.
const MEDIAN: u64 = 40;
const CLOCKS_PER_VERDICT: f64 = 4.0;
const CLOCKS_PER_DCI: f64 = 16.0;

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
        // The driver holds back DCIs, and polls for the end. After a verdict, the pin is more exact.
        let mut end = None;
        if matches!(events.last(), Some(Event::Decode(_))) {
            let core = self.driver.bus();
            (0..3).for_each(|_| _ = core.clock());
            assert!((0..1000).any(|_| core.clock().idle));
            end = Some(core.model().cycles());
        }
        self.scoreboard.finish(&mut self.driver).unwrap();
        assert_eq!(self.scoreboard.faults().next(), None);
        end.unwrap_or_else(|| self.driver.bus().model().cycles()) - start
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

    let clocks = (run(stream) - run(&stream[..half])) as f64 / (stream.len() - half) as f64;
    (clocks * 10.0).round() / 10.0
}

/// One round as its DCIs, their verdicts, and its report.
fn apart(workload: &Workload) -> [Vec<Event>; 3] {
    let [mut dcis, mut verdicts, mut report] = [const { Vec::new() }; 3];
    for event in workload.round(0).into_iter().flat_map(with_verdict_apart) {
        match event {
            Event::Dci(_) => dcis.push(event),
            Event::Decode(_) => verdicts.push(event),
            _ => report.push(event),
        }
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

/// One report that went right behind a verdict.
struct Timed {
    clocks: u64,
    bits: u64,
    prompt: bool,
}

/// Times each report that has a verdict before it. None may be over its bound.
fn behind_verdicts(config: &Config, events: &[Event]) -> Vec<Timed> {
    let mut bench = Bench::new(config);
    bench.driver.bus().set_pace(Pace::BehindVerdict);
    let mut bound = LatencyBound::new(&config.clone().validate().unwrap(), bench.driver.build());
    let time = |event| {
        let bits = bench.scoreboard.apply(&mut bench.driver, event).unwrap().map_or(0, |codebook| codebook.bits.len());
        let (bounds, clocks) = bound.bounds(event, bits).zip(bench.driver.bus().take_verdict_latency())?;
        assert!(clocks <= bounds.behind_verdict, "{event:?}: {clocks} clocks, over {bounds:?}");
        Some(Timed { clocks, bits: bits as u64, prompt: bounds.prompt })
    };
    events.iter().filter_map(time).collect()
}

#[test]
fn latency_of_each_workload() {
    let figures = scenarios().into_iter().zip(LIMITS).map(|(scenario, limit)| {
        let timed = behind_verdicts(&scenario.config, &scenario.events);
        let reports = scenario.events.iter().filter(|event| matches!(event, Event::Report(_))).count();
        assert_eq!(timed.len(), reports, "{}", scenario.name);
        assert!(timed.iter().all(|report| scenario.name.contains(&format!("-{}-bit", report.bits))));
        (scenario.name.into(), timed.iter().map(|report| report.clocks).max().unwrap() as f64, limit as f64)
    });
    assert_within(&figures.collect::<Vec<_>>());
}

#[test]
fn latency_of_random_traffic_with_ticks() {
    let build = Variant::Default.build();
    let all = (0..).map(|seed| traffic::generate(seed, &build));
    let chosen = all.filter(|traffic| {
        let ticks = traffic.events.iter().any(|event| matches!(event, Event::Tick(_)));
        ticks && traffic.config.cells.len() <= 4 && Image::new(&traffic.config, &build).is_ok()
    });
    let timed = chosen.take(40).flat_map(|traffic| behind_verdicts(&traffic.config, &traffic.events));
    let prompt = timed.filter(|report| report.prompt);
    let mut clocks = Vec::from_iter(prompt.map(|report| report.clocks.saturating_sub(report.bits / 16)));
    assert!(clocks.len() > 1000, "only {} reports", clocks.len());
    clocks.sort_unstable();
    assert_within(&[("median, less bits / 16".into(), clocks[clocks.len() / 2] as f64, MEDIAN as f64)]);
}

#[test]
fn intake_of_dcis() {
    let workloads = [(1, None), (2, None), (2, Some(4))].into_iter().flat_map(|(tbs, cbg)| streams(tbs, cbg));
    let figures = workloads.map(|w| {
        let [dcis, _, report] = apart(&w);
        let what = format!("{} DCI, {} TBs, {} CBGs", w.name, w.codewords, w.cbg.unwrap_or(0));
        (what, sustained(&w.config(), &[], &dcis, &report), CLOCKS_PER_DCI)
    });
    assert_within(&figures.collect::<Vec<_>>());
}

/// Each code block adds a clock to its verdict.
#[test]
fn intake_of_verdicts_and_code_blocks() {
    let mut figures = Vec::new();
    for (tbs, blocks) in [(1, 0), (2, 0), (1, 1), (1, 4), (2, 2), (1, 8), (2, 4), (1, 16), (2, 38), (2, 152)] {
        for w in streams(tbs, (blocks > 0).then_some(4)) {
            let [dcis, mut verdicts, report] = apart(&w);
            with_code_blocks(&mut verdicts, blocks);
            let what = format!("{} verdict, {tbs} TBs of {blocks} code blocks", w.name);
            let limit = CLOCKS_PER_VERDICT + blocks as f64 * f64::from(tbs);
            figures.push((what, sustained(&w.config(), &dcis, &verdicts, &report), limit));
        }
    }
    assert_within(&figures);
}

/// A reception in each of eight slots on every cell. The verdicts come before the ticks that settle them, or after.
#[test]
fn intake_of_sps_verdicts() {
    let workload = Workload { cells: 16, ..WORKLOADS[0] };
    let mut config = workload.config();
    config.cells.iter_mut().for_each(|cell| cell.sps.push(Sps::default()));
    let activations = Vec::from_iter([tick(100)].into_iter().chain((0..16).map(|cell| activation(100, cell, 0, 8))));
    let verdicts = Vec::from_iter((0..128).map(|number| sps_verdict(number % 16, 0, 100 + u64::from(number / 16))));
    let [_, _, report] = apart(&workload);
    let figures = [(100, "4 to 7 periods ahead"), (104, "0 to 3 periods ahead"), (108, "1 to 4 periods behind")];
    assert_within(&figures.map(|(now, when)| {
        let before = Vec::from_iter(activations.iter().cloned().chain((101..=now).map(tick)));
        (format!("SPS verdict, {when}"), sustained(&config, &before, &verdicts, &report), CLOCKS_PER_VERDICT)
    }));
}
