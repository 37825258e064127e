//! The reports of a file that `explain` and `decode` are asked about.

mod choice;

use crate::backend::Failure;
use crate::origin::Origin;
use crate::reports::{Events, Waiting};
use crate::scenario::{self, Header, Item, Located, Problem, printable};
use crate::{Status, console, words};
pub use choice::Choice;
use harqack_model::explain::{Explainer, Explanation};
use harqack_types::{Event, Fault, Report, SYMBOLS_PER_SLOT};
use std::ops::ControlFlow;

/// An event that the model has taken.
pub struct Step<'a> {
    pub header: &'a Header,
    pub event: &'a Event,
    /// Its number in the scenario.
    pub number: u64,
    /// It is a chosen report.
    pub explanation: Option<Explanation>,
}

type Visit<'a> = &'a mut dyn FnMut(Step<'_>) -> ControlFlow<()>;

/// A scenario that has been read.
struct Scenario {
    header: Header,
    events: Waiting,
    has_report: bool,
    /// The time of its first event, in 960 kHz slots.
    start: Option<u64>,
}

impl Choice {
    /// Shows `visit` each event of the chosen scenarios, up to the chosen slot. Prints what is wrong with the file.
    pub fn replay(&self, visit: Visit<'_>) -> Status {
        let (mut status, mut scenario, mut found) = (Status::Success, None, false);
        let chosen = |name: &String| self.scenario.as_ref().is_none_or(|wanted| wanted == name);
        scenario::read_file(&self.file, &mut |item| {
            match (item, &mut scenario) {
                (Item::Start(header), _) if chosen(&header.name) => {
                    scenario =
                        Some(Scenario { header: *header, events: Waiting::new(), has_report: false, start: None });
                }
                (Item::Event(event, place), Some(read)) => {
                    read.has_report |= matches!(event, Event::Report(_));
                    read.start = read.start.or(read.header.config.time_of(&event));
                    if let Err(failure) = read.events.push(&event, place) {
                        status = console::error(failure);
                        return ControlFlow::Break(());
                    }
                }
                (Item::End, _) => {
                    if let Some(read) = scenario.take() {
                        found = true;
                        return Replay::run(self, read, visit, &mut status);
                    }
                }
                (Item::Error(error), _)
                    if error.scenario.as_ref().is_none_or(chosen) || error.problem.column.is_some() =>
                {
                    (scenario, status) = (None, console::error(error));
                }
                _ => {}
            }
            ControlFlow::Continue(())
        });
        match &self.scenario {
            Some(name) if !found && status == Status::Success => {
                console::error(format_args!("{}: has no scenario {name:?}", printable(&self.label())))
            }
            _ => status,
        }
    }
}

/// One scenario on its way through the model.
struct Replay<'a> {
    choice: &'a Choice,
    header: &'a Header,
    explainer: Explainer,
    status: &'a mut Status,
    /// Of the event in progress.
    origin: Origin,
    shown: bool,
}

impl Replay<'_> {
    fn run(choice: &Choice, scenario: Scenario, visit: Visit<'_>, status: &mut Status) -> ControlFlow<()> {
        let Scenario { header, events, has_report, start } = scenario;
        let explainer = Explainer::new(header.config.clone());
        let mut replay = Replay { choice, header: &header, explainer, status, origin: Origin::default(), shown: false };
        replay.all(events, has_report, start, visit).unwrap_or_else(|failure| {
            *replay.status = console::error(replay.located(failure.describe().1));
            ControlFlow::Continue(())
        })
    }

    fn all(
        &mut self,
        events: Waiting,
        has_report: bool,
        start: Option<u64>,
        visit: Visit<'_>,
    ) -> Result<ControlFlow<()>, Failure> {
        let config = &self.header.config;
        let slot = self.choice.slot.map(|slot| slot.count(config, start.unwrap_or(0)));
        let slot = slot.transpose().map_err(Failure::Fatal)?;
        let mut events = events.drain((!has_report).then(|| config.clone()))?;
        let mut past = None;
        for (origin, event) in events.by_ref() {
            self.origin = origin;
            let event = event?;
            if slot.is_some_and(|slot| self.is_past(slot, &event)) {
                past = Some(event);
                break;
            }
            if self.step(&event, slot, visit)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        if let Some((slot, past)) = slot.zip(past) {
            self.check_order(slot, &past, events);
        }
        self.origin = Origin::default();
        match slot {
            _ if self.shown => Ok(ControlFlow::Continue(())),
            None => Err(Failure::Fatal("has no such feedback to show; name an uplink slot with --slot".into())),
            Some(slot) => {
                let report = self.assumed(slot)?;
                if start.is_some() {
                    console::note(format_args!("assumed a report in {}", words::title(config, &report)));
                }
                self.step(&Event::Report(report), Some(slot), visit)
            }
        }
    }

    /// The report of `--slot`, for a file that has none there: the first that the flags allow and that has bits.
    fn assumed(&self, slot: u64) -> Result<Report, Failure> {
        let config = &self.header.config;
        let report = |priority: u8, subslot: u8| {
            let mut report = Report::default();
            (report.slot, report.priority, report.subslot) = (slot, priority, subslot);
            report
        };
        let check = |report: &Report| config.check(&Event::Report(report.clone()));
        let has_bits = |report: &&Report| {
            let mut ue = self.explainer.clone();
            ue.apply(&Event::Report((*report).clone()), 0).is_ok_and(|o| o.codebook.is_some_and(|c| !c.bits.is_empty()))
        };
        let all = (0..2).flat_map(|priority| (0..SYMBOLS_PER_SLOT / 2).map(move |subslot| report(priority, subslot)));
        let allowed: Vec<_> = all.filter(|report| self.choice.allows(report) && check(report).is_ok()).collect();
        let asked = report(self.choice.priority.unwrap_or(config.priorities() - 1), self.choice.subslot.unwrap_or(0));
        let report = allowed.iter().find(has_bits).or(allowed.first()).cloned().unwrap_or(asked);
        check(&report).map(|()| report).map_err(|invalid| Failure::Fatal(format!("--{invalid}")))
    }

    /// Whether the event would leave the chosen report of `slot` behind.
    fn is_past(&self, slot: u64, event: &Event) -> bool {
        let config = &self.header.config;
        let later_subslot = matches!(event, Event::Report(report) if report.slot == slot
            && self.choice.subslot.is_some_and(|subslot| report.subslot > subslot)
            && self.choice.priority.is_none_or(|priority| priority == report.priority));
        later_subslot && !self.shown
            || config.time_of(event).is_some_and(|time| config.pucch_scs_khz.slot_at(time) > slot)
    }

    /// The events after `past` are not run. A DCI among them that belongs before `slot` must not go unnoticed.
    fn check_order(&mut self, slot: u64, past: &Event, rest: Events) {
        let config = &self.header.config;
        let occasion_of = |event: &Event| match event {
            Event::Dci(dci) => config.cell(dci.cell).map(|cell| cell.scs_khz.symbol_start(dci.slot, dci.symbol)),
            _ => None,
        };
        let (mut latest, end) = (occasion_of(past), config.pucch_scs_khz.symbol_start(slot + 1, 0));
        for (origin, event) in rest.without_reports().map_while(|(origin, event)| Some((origin, event.ok()?))) {
            let Some(time) = occasion_of(&event) else { continue };
            if Some(time) < latest && time < end {
                self.origin = origin;
                *self.status = console::error(self.located(Problem::new(Fault::OutOfOrder)));
            }
            latest = latest.max(Some(time));
        }
    }

    fn step(&mut self, event: &Event, slot: Option<u64>, visit: Visit<'_>) -> Result<ControlFlow<()>, Failure> {
        let number = self.origin.place.index.into();
        let outcome = self.explainer.apply(event, number)?;
        let (faults, is_empty) = (outcome.faults, outcome.codebook.is_none_or(|codebook| codebook.bits.is_empty()));
        for fault in faults {
            let message = self.located(Problem::new(fault));
            if fault.is_warning() { console::warning(message) } else { *self.status = console::error(message) }
        }
        let chosen = matches!(event, Event::Report(report)
            if slot.map_or(!(self.origin.generated && is_empty), |slot| slot == report.slot) && self.choice.allows(report));
        self.shown |= chosen;
        let explanation = if chosen { self.explainer.explain() } else { None };
        Ok(visit(Step { header: self.header, event, number, explanation }))
    }

    fn located(&self, problem: Problem) -> Located {
        let problem = self.origin.locate(problem);
        Located { file: self.choice.label(), scenario: Some(self.header.name.clone()), problem }
    }
}
