//! The base station's state, and its run through time.

use super::Build;
use super::compose::Occasion;
use super::dai::{Counted, Expected};
use super::dice::Dice;
use super::report::FeedbackSlot;
use super::size::Sizes;
use super::sps::CellSps;
use super::style::Style;
use super::timing::{Directions, MILLISECOND, Time, Uplink, start_of, symbol_at};
use super::verdict::Process;
use harqack_model::Ue;
use harqack_types::{Cell, Decode, Event, Fault, Tick, ValidConfig};

const SFN_CYCLE: Time = 10_240 * MILLISECOND;
/// The core keeps nothing waiting for more than 100 ms.
pub const OLDEST: Time = 90 * MILLISECOND;
/// Ends a scenario whose configuration lets next to nothing be scheduled.
const MOST_OCCASIONS: usize = 20_000;

/// Something that the base station or the UE's decoder does later. `place` is the cell's in the configuration.
pub enum Action {
    Report {
        priority: u8,
        n: u64,
    },
    /// The verdict on the PDSCH of a process that was scheduled at `scheduled`.
    Verdict {
        place: usize,
        scheduled: Time,
        decode: Decode,
    },
    /// An SPS reception, which starts in slot `start`, reaches its last slot.
    Reception {
        place: usize,
        index: u8,
        start: u64,
    },
    SpsVerdict {
        place: usize,
        index: u8,
        slot: u64,
    },
}

pub struct Carrier<'a> {
    pub cell: &'a Cell,
    pub directions: Directions,
    pub processes: Vec<Process>,
    pub sps: CellSps,
}

pub struct Priority {
    pub uplink: Uplink,
    pub sizes: Sizes,
    /// The first slot that has not had its report.
    pub first_open: u64,
    /// Type-2 DCIs with the inapplicable K1.
    pub held: Vec<Counted>,
}

pub struct Station<'a> {
    pub config: &'a ValidConfig,
    pub bounds: Build,
    pub dice: Dice,
    pub style: Style,
    pub faults: bool,
    ticks: bool,
    /// The uplink slot of the latest tick.
    ticked: Option<u64>,
    /// Tries each event first. An event that it refuses moves only its clock, and never past `now`.
    ue: Ue,
    pub now: Time,
    /// The end of the latest silence.
    pub quiet_until: Time,
    /// Latest first.
    pub agenda: Vec<(Time, Action)>,
    pub carriers: Vec<Carrier<'a>>,
    pub priorities: Vec<Priority>,
    pub slots: Vec<FeedbackSlot>,
    /// The monitoring occasion of each listed DCI.
    pub dci_times: Vec<Time>,
    pub lost_last: bool,
    pub reports: usize,
    pub events: Vec<Event>,
    pub expected: Vec<Expected>,
}

impl<'a> Station<'a> {
    pub fn new(config: &'a ValidConfig, bounds: Build, mut dice: Dice, faults: bool, ticks: bool) -> Self {
        let carrier = |cell: &'a Cell| Carrier {
            cell,
            directions: Directions::new(cell),
            processes: vec![Process::default(); cell.harq_processes.into()],
            sps: CellSps::default(),
        };
        let priority = |priority| {
            let sizes = Sizes::new(config, priority, &bounds)?;
            Some(Priority { uplink: Uplink::new(config, priority), sizes, first_open: 0, held: Vec::new() })
        };
        let style = Style::draw(&mut dice);
        let now = match dice.between(0, 9) {
            0 => 0,
            1..=4 => dice.between(1, 3) * SFN_CYCLE - start_of(config.pucch_scs_khz, dice.between(1, 150)),
            _ => dice.between(0, SFN_CYCLE),
        };
        Self {
            config,
            bounds,
            dice,
            faults,
            ticks,
            ticked: None,
            ue: Ue::new(config.clone()),
            now,
            quiet_until: 0,
            agenda: Vec::new(),
            carriers: config.cells.iter().map(carrier).collect(),
            priorities: (0..config.priorities()).filter_map(priority).collect(),
            slots: Vec::new(),
            dci_times: Vec::new(),
            lost_last: false,
            reports: 0,
            events: Vec::with_capacity(4 * style.reports),
            expected: Vec::new(),
            style,
        }
    }

    pub fn run(mut self) -> (Vec<Event>, Vec<Expected>) {
        let mut occasion = Occasion::default();
        for _ in 0..MOST_OCCASIONS {
            let lead = self.dice.count(0, self.carriers.len() - 1);
            let time = self.next_occasion(lead);
            if self.reports >= self.style.reports || self.held_since().is_some_and(|since| time > since + OLDEST) {
                break;
            }
            self.act_before(time);
            self.now = time;
            self.forget_skipped_slots();
            self.monitoring_occasion(lead, &mut occasion);
            self.plan_idle_report();
        }
        self.number_unreported();
        (self.events, self.expected)
    }

    pub fn held_since(&self) -> Option<Time> {
        self.priorities.iter().filter_map(|priority| Some(priority.held.first()?.occasion)).min()
    }

    /// A later symbol of the cell at `lead`.
    fn next_occasion(&mut self, lead: usize) -> Time {
        let scs = self.carriers[lead].cell.scs_khz;
        let (mut slot, symbol) = symbol_at(scs, self.now);
        let mid_slot = self.dice.percent(self.style.mid_slot);
        if mid_slot && symbol < 12 && self.dice.percent(50) {
            return scs.symbol_start(slot, self.dice.byte(symbol + 1, 13));
        }
        // A cell much faster than the PUCCH would otherwise swamp each report.
        let stretch = scs.mu().saturating_sub(self.config.pucch_scs_khz.mu() + 1);
        slot += self.dice.between(1, self.style.step << stretch);
        if self.style.silences && self.held_since().is_none() && self.dice.between(0, 99) == 0 {
            let longest = self.dice.pick(&[30, 300, 3_000, 25_000]) * MILLISECOND;
            slot += symbol_at(scs, self.dice.between(0, longest.min(self.longest_silence()))).0;
            self.quiet_until = start_of(scs, slot);
        }
        scs.symbol_start(slot, if mid_slot { self.dice.byte(0, 13) } else { 0 })
    }

    /// Actions of the same time happen in the order that they were planned, after that time's DCIs.
    pub fn plan(&mut self, time: Time, action: Action) {
        let time = time.max(self.now);
        let at = self.agenda.partition_point(|&(other, _)| other > time);
        self.agenda.insert(at, (time, action));
    }

    fn act_before(&mut self, end: Time) {
        while let Some((time, action)) = self.agenda.pop_if(|(time, _)| *time < end) {
            self.now = time;
            match action {
                Action::Report { priority, n } => self.report(priority, n),
                Action::Verdict { place, scheduled, decode } => self.verdict(place, scheduled, decode),
                Action::Reception { place, index, start } => self.reception(place, index, start),
                Action::SpsVerdict { place, index, slot } => self.sps_verdict(place, index, slot),
            }
        }
    }

    /// Whether to do something impossible, given its chance in percent.
    pub fn misbehave(&mut self, chance: u64) -> bool {
        self.faults && self.dice.percent(chance)
    }

    /// Lists the tick of the slot in progress, after that of the slot that follows the latest busy one.
    fn tick(&mut self) {
        let slot = symbol_at(self.config.pucch_scs_khz, self.now).0;
        if !self.ticks || self.ticked >= Some(slot) {
            return;
        }
        let following = self.ticked.replace(slot).map(|busy| busy + 1).filter(|&following| following < slot);
        for tick in following.into_iter().chain([slot]).map(|slot| Event::Tick(Tick::new(slot))) {
            if self.ue.apply(&tick).is_ok() {
                self.events.push(tick);
            }
        }
    }

    /// Lists an event and returns its index, if the UE accepts it. With faults on, some refused ones are listed too.
    pub fn offer(&mut self, event: Event) -> Option<usize> {
        self.tick();
        let mut faults = self.ue.apply(&event).ok()?.faults;
        if !matches!(event, Event::Decode(_)) {
            // It is then about an earlier verdict, on an SPS reception that has just been settled.
            faults.remove(Fault::StrayVerdict);
        }
        let listed = faults.iter().next().is_none_or(|fault| {
            self.misbehave(match fault {
                Fault::NoOccasion | Fault::OccasionTaken => 5,
                Fault::StrayVerdict | Fault::ReleaseOtherPucch | Fault::RepetitionsPastPeriod => 20,
                _ => 100,
            })
        });
        if listed {
            self.dci_times.extend(matches!(event, Event::Dci(_)).then_some(self.now));
            self.events.push(event);
        }
        faults.is_empty().then(|| self.events.len() - 1)
    }
}
