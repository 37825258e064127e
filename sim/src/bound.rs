//! The most clocks that the core can take over a report. `docs/performance.md` states the same formula.

use harqack_host::Build;
use harqack_types::{Cell, CodebookType, Config, Dci, Event, INAPPLICABLE_K1, Purpose, Report, TbResult, ValidConfig};
use std::ops::Range;

/// From the last word to the last beat, with no part and no bit.
const READ_OUT: u64 = 20;
/// Type-1 also looks up its length, and tests its grant.
const TYPE1: u64 = 12;
/// Until the DCIs' pipeline has drained, and the present has moved on.
const PIPELINE: u64 = 110;
/// 128 ms. Like every time here, it is in 960 kHz slots.
const ERA: u64 = 128 * 64;
/// An event further ahead counts as late.
const MOST_TICKS: u64 = 39;
const MOST_HELD: u64 = 2 * 256;
/// A report can be prompt with up to this many cells.
const PROMPT_CELLS: usize = 4;
/// The most that a prompt report takes by either count, its bits apart.
const PROMPT: u64 = 160;
/// The PDSCHs after its grant that it has time to erase.
const PROMPT_ERASED: u64 = 16;

/// The most clocks that one report takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// From its last word, on an idle core.
    pub idle: u64,
    /// From the last word of the verdict that it is right behind.
    pub behind_verdict: u64,
    /// Its slot has had its tick, there are at most 4 cells, and no Type-3 codebook may have been requested for it.
    pub prompt: bool,
}

/// An SPS configuration that has been activated. A release may be dropped, so it counts from then on.
#[derive(Clone, Copy, Debug)]
struct Activated {
    cell: u8,
    index: u8,
    priority: u8,
    period: u64,
    repetitions: u64,
    /// The longest time from the start of a reception to the end of its feedback slot.
    lead: u64,
    /// No reception that starts before this is still to be settled.
    settled: u64,
}

/// Follows the events of one configuration, and gives the latency bound of each report.
#[derive(Clone, Debug)]
pub struct LatencyBound {
    config: ValidConfig,
    contexts: u64,
    /// Of 16 bits, in the longest codebook.
    rows: u64,
    latest: Option<u64>,
    activated: Vec<Activated>,
    /// PDSCHs that may be held for the inapplicable K1, or wait behind one; and the latest occasion that had one.
    held: u64,
    held_at: Option<u64>,
    /// The latest time at which a DCI with a K1 began to wait so.
    deferred: Option<u64>,
    /// The latest tick's slot has had an activation from an earlier slot, or an SPS verdict on a later one.
    unsettled: bool,
    /// The monitoring occasions of the last 512 ms, once for each PDSCH that a DCI may have.
    occasions: std::collections::VecDeque<u64>,
    /// The times of the reports that may have a Type-3 request.
    type3: Vec<Range<u64>>,
    /// The slot of the latest tick.
    tick: Option<u64>,
    /// The most clocks that one of the verdicts since the latest report takes. The driver may send any of them last.
    verdict: u64,
}

impl LatencyBound {
    /// For a core that has just been configured.
    pub fn new(config: &ValidConfig, build: &Build) -> Self {
        let (config, contexts, rows) = (config.clone(), build.open_slots as u64, build.codebook_bits as u64 / 16);
        let (activated, occasions, type3) = Default::default();
        Self {
            config,
            contexts,
            rows,
            latest: None,
            activated,
            held: 0,
            held_at: None,
            deferred: None,
            unsettled: false,
            occasions,
            type3,
            tick: None,
            verdict: 0,
        }
    }

    /// Takes the next valid event. For a report whose codebook has `bits` bits, returns [`Bounds::idle`].
    pub fn apply(&mut self, event: &Event, bits: usize) -> Option<u64> {
        self.bounds(event, bits).map(|bounds| bounds.idle)
    }

    /// In place of [`LatencyBound::apply`], for both bounds.
    pub fn bounds(&mut self, event: &Event, bits: usize) -> Option<Bounds> {
        let (time, mut bounds) = (self.config.time_of(event), None);
        match (event, time) {
            (Event::Dci(dci), Some(time)) => {
                self.unsettled |=
                    dci.purpose == Purpose::SpsActivation && self.tick > Some(self.config.pucch_scs_khz.slot_at(time));
                self.note_dci(dci, time);
                self.note_verdict(&dci.results, Some(time).filter(|_| dci.purpose == Purpose::SpsActivation));
            }
            (Event::Decode(decode), _) => {
                self.unsettled |= time.is_some_and(|time| self.tick < Some(self.config.pucch_scs_khz.slot_at(time)));
                self.note_verdict(&decode.results, time);
            }
            (Event::Tick(tick), Some(time)) => {
                self.unsettled &= self.tick > Some(tick.slot);
                self.tick = self.tick.max(Some(tick.slot));
                self.settle(time);
            }
            (Event::Report(report), Some(time)) => {
                bounds = Some(self.of_report(report, time, bits as u64));
                for sps in self.activated.iter_mut().filter(|sps| sps.priority == report.priority) {
                    sps.settled = sps.settled.max(time.saturating_sub(sps.lead));
                }
                self.type3.retain(|times| times.end > time);
                self.verdict = 0;
            }
            _ => {}
        }
        self.latest = self.latest.max(time);
        bounds
    }

    fn of_report(&self, report: &Report, time: u64, bits: u64) -> Bounds {
        let type3 = self.type3.iter().any(|times| times.contains(&time));
        let prompt = self.tick == Some(report.slot) && self.config.cells.len() <= PROMPT_CELLS && !type3;
        if prompt && !self.has_work_left(report, time) {
            return Bounds { idle: PROMPT + bits / 16, behind_verdict: PROMPT + bits / 16, prompt };
        }
        let idle = self.read_out(report, type3, bits) + self.pipeline(time, self.after_grant(report));
        Bounds { idle, behind_verdict: idle + self.verdict, prompt }
    }

    /// Whether a report may need work that its tick could not have done.
    fn has_work_left(&self, report: &Report, time: u64) -> bool {
        let sps = self.activated.iter().any(|sps| sps.priority == report.priority);
        let grant = report.grant.is_some() && has_type1(&self.config, report.priority);
        // It is forgotten once its slot has passed, and the core has aged it.
        let deferred = self.deferred.is_some_and(|since| time < since + 3 * ERA);
        sps && (report.subslot > 0 || grant) || self.after_grant(report) > PROMPT_ERASED || deferred || self.unsettled
    }

    fn read_out(&self, report: &Report, type3: bool, bits: u64) -> u64 {
        // One walk counts the bits, and one sends them.
        let walks = self.config.cells.iter().map(|cell| 2 * (8 + u64::from(cell.harq_processes) * codewords(cell)));
        let type3 = if type3 { 24 + walks.sum::<u64>() } else { 0 };
        let type1 = if has_type1(&self.config, report.priority) { TYPE1 } else { 0 };
        // A part is measured, is loaded, and may end in a partial row.
        READ_OUT + self.contexts + type1 + 3 * parts(&self.config, report.priority) + bits / 16 + type3
    }

    /// The PDSCHs of the DCIs after a Type-1 report's grant.
    fn after_grant(&self, report: &Report) -> u64 {
        let grant = report.grant.filter(|_| has_type1(&self.config, report.priority));
        let grant = grant.map(|grant| self.config.cells[0].scs_khz.symbol_start(grant.slot, grant.symbol));
        grant.map_or(0, |grant| self.occasions.iter().rev().take_while(|&&m| m > grant).count() as u64)
    }

    /// 0 for a report that does not go down the event pipeline.
    fn pipeline(&self, time: u64, late: u64) -> u64 {
        let ticks = self.latest.map_or(1, |latest| (time / ERA).saturating_sub(latest / ERA).min(MOST_TICKS));
        if self.latest.is_some() && ticks < 2 && late + self.held == 0 && self.activated.is_empty() {
            return 0;
        }
        let configured: u64 = self.config.cells.iter().map(|cell| cell.sps.len() as u64).sum();
        let end = time + self.config.pucch_scs_khz.slot_start(1);
        let pass = configured + 10 * self.activated.len() as u64;
        let (mut walk, mut settle) = (6 * configured + 2 * pass, 0);
        for sps in &self.activated {
            let (pending, new) = (sps.lead / sps.period + 1, end.saturating_sub(sps.settled).div_ceil(sps.period));
            walk += 30 * pending;
            settle += new * (2 * sps.repetitions * (10 + pass) + 80 + 5 * self.held);
        }
        // Listing under Type-1 first clears the rows of the occasions.
        let listed = self.activated.iter().any(|sps| has_type1(&self.config, sps.priority));
        let clearing = if listed { 5 * self.rows } else { 0 };
        PIPELINE
            + 4 * late
            + 25 * self.held
            + ticks * (self.contexts + 5 * self.held)
            + (2 + ticks) * walk
            + settle
            + clearing
    }

    fn note_dci(&mut self, dci: &Dci, time: u64) {
        let config = &self.config;
        let Some(cell) = config.cell(dci.cell) else { return };
        let rows = dci.row.and_then(|row| cell.row(dci.format, dci.common, row.into())).unwrap_or_default();
        let (pdschs, to_feedback) = (rows.len().max(1), config.pucch_scs_khz.slot_start(dci.k1.max(0) as u64 + 1));
        let occasion = cell.scs_khz.symbol_start(dci.slot, dci.symbol);
        if dci.k1 == INAPPLICABLE_K1 || self.held_at == Some(occasion) {
            self.held_at = Some(occasion);
            self.deferred = self.deferred.max(Some(time).filter(|_| dci.k1 != INAPPLICABLE_K1));
            self.held = MOST_HELD.min(self.held + pdschs as u64);
        }
        if dci.requests_type3() {
            let sps = dci.sps.first().and_then(|&index| cell.sps_config(index));
            let activated = sps.filter(|_| dci.purpose == Purpose::SpsActivation);
            let factor = cell.aggregation.max(activated.and_then(|sps| sps.aggregation).unwrap_or(1));
            let slots = rows.last().map_or(1, |row| u64::from(row.k0) + u64::from(row.repetitions.unwrap_or(factor)));
            let symbols = config.subslot_symbols_of(activated.map_or(dci.priority, |sps| sps.priority)).unwrap_or(14);
            let (uplink, k1) = (config.pucch_scs_khz, dci.k1.max(0) as u64 * u64::from(symbols));
            let first = uplink.slot_at(time) + k1 / 14;
            let last = uplink.slot_at(time + cell.scs_khz.slot_start(slots) - 1) + k1.div_ceil(14);
            self.type3.retain(|times| times.end + ERA > time);
            self.type3.push(uplink.slot_start(first)..uplink.slot_start(last + 1));
        }
        // A DCI that is out of order is dropped.
        if self.occasions.back().is_none_or(|&last| occasion >= last) {
            self.occasions.extend(std::iter::repeat_n(occasion, pdschs));
            self.occasions.drain(..self.occasions.partition_point(|&m| m + 14 * 4 * ERA < occasion));
        }

        let named = dci.sps.first().filter(|_| dci.purpose == Purpose::SpsActivation);
        if let Some(sps) = named.and_then(|&index| cell.sps_config(index)) {
            let groups = config.multicast.iter().flat_map(|multicast| &multicast.groups).filter(|_| sps.multicast);
            let factor =
                groups.map(|group| group.aggregation).fold(sps.aggregation.unwrap_or(cell.aggregation), u8::max);
            let repetitions = rows.first().and_then(|row| row.repetitions).unwrap_or(factor).into();
            let (period, lead) =
                (cell.scs_khz.slot_start(sps.period_slots.into()), cell.scs_khz.slot_start(repetitions));
            let (cell, index, priority, lead) = (cell.index, sps.index, sps.priority, lead + to_feedback);
            match self.activated.iter_mut().find(|old| (old.cell, old.index) == (cell, index)) {
                Some(old) => (old.repetitions, old.lead) = (old.repetitions.max(repetitions), old.lead.max(lead)),
                None => self.activated.push(Activated { cell, index, priority, period, repetitions, lead, settled: 0 }),
            }
        }
        self.settle(time);
    }

    /// An SPS verdict has a `time`, and may move the core on to it.
    fn note_verdict(&mut self, results: &[TbResult], time: Option<u64>) {
        if !results.is_empty() {
            let blocks: usize = results.iter().map(|result| result.code_blocks.len()).sum();
            let sps = time.map_or(0, |time| self.pipeline(time, 0) + 2 * self.contexts);
            self.verdict = self.verdict.max(PIPELINE + blocks as u64 + sps);
        }
    }

    /// The receptions that end before `time` are settled.
    fn settle(&mut self, time: u64) {
        for sps in &mut self.activated {
            let span = self.config.cell(sps.cell).map_or(0, |cell| cell.scs_khz.slot_start(sps.repetitions));
            sps.settled = sps.settled.max(time.saturating_sub(span));
        }
    }
}

fn codewords(cell: &Cell) -> u64 {
    cell.codewords.max(cell.multicast.as_ref().map_or(1, |multicast| multicast.codewords)).into()
}

fn has_type1(config: &Config, priority: u8) -> bool {
    [Some(config.codebook_of(priority)), config.multicast_codebook_of(priority)]
        .contains(&Some(CodebookType::SemiStatic))
}

/// The most parts that a report of this priority has.
fn parts(config: &Config, priority: u8) -> u64 {
    let any = |test: &dyn Fn(&Cell) -> bool| u64::from(config.cells.iter().any(test));
    let second = any(&|cell| cell.cbg_of(priority).is_some() || cell.max_pdschs() > 1);
    let sps =
        |multicast| any(&|cell| cell.sps.iter().any(|sps| (sps.priority, sps.multicast) == (priority, multicast)));
    let multicast = match config.multicast_codebook_of(priority) {
        Some(CodebookType::Dynamic) => config.multicast.iter().map(|multicast| multicast.groups.len() as u64).sum(),
        other => u64::from(other.is_some()),
    };
    1 + second + multicast + sps(false) + sps(true)
}
