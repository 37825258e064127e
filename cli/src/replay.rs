//! The reports of a file that `explain` and `decode` are asked about.

use crate::backend::Failure;
use crate::reports::{Origin, Waiting};
use crate::scenario::{self, Header, Item, Located, Problem, printable};
use crate::{Status, console};
use harqack_model::explain::{Explainer, Explanation};
use harqack_types::{Channel, Config, Event, Report};
use std::ops::ControlFlow;
use std::path::PathBuf;

/// A file, and the flags that choose among its reports.
#[derive(Debug, clap::Args)]
pub struct Choice {
    /// A scenario file in JSON, JSON Lines or TOML; `-` is standard input
    file: PathBuf,
    /// Only this uplink slot, as a count or as SFN.slot. If the file has no report in it, one on PUCCH is assumed
    #[arg(long, value_parser = slot)]
    slot: Option<Slot>,
    /// Only this sub-slot
    #[arg(long, value_name = "N")]
    subslot: Option<u8>,
    /// Only this priority index
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1))]
    priority: Option<u8>,
    /// Only the scenario of this name, in a file of several
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
}

#[derive(Clone, Copy, Debug)]
enum Slot {
    Count(u64),
    InFrame { sfn: u64, slot: u64 },
}

fn slot(text: &str) -> Result<Slot, &'static str> {
    let slot = match text.split_once('.') {
        None => text.parse().ok().map(Slot::Count),
        Some((sfn, slot)) => {
            let sfn = sfn.parse().ok().filter(|sfn| *sfn < 1024);
            sfn.zip(slot.parse().ok()).map(|(sfn, slot)| Slot::InFrame { sfn, slot })
        }
    };
    slot.ok_or("expected a slot count such as 254, or SFN.slot such as 12.14 with an SFN up to 1023")
}

impl Slot {
    /// `SFN.slot` is the first such slot from `start` on.
    fn count(self, config: &Config, start: u64) -> Result<u64, String> {
        let (per_frame, khz) = (10 << config.pucch_scs_khz.mu(), config.pucch_scs_khz.khz());
        match self {
            Self::Count(slot) => Ok(slot),
            Self::InFrame { slot, .. } if slot >= per_frame => {
                Err(format!("--slot: slot {slot} of a frame is out of range 0 to {} at {khz} kHz", per_frame - 1))
            }
            Self::InFrame { sfn, slot } => {
                let (within, cycle) = (sfn * per_frame + slot, 1024 * per_frame);
                Ok(within + start.saturating_sub(within).div_ceil(cycle) * cycle)
            }
        }
    }
}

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
    /// How messages name the file.
    pub fn label(&self) -> String {
        scenario::label(&self.file)
    }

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
        let start = config.pucch_scs_khz.slot_at(start.unwrap_or(0));
        let assumed = self.choice.slot.map(|slot| self.assumed(slot, start)).transpose().map_err(Failure::Fatal)?;
        for (origin, event) in events.drain((!has_report).then(|| config.clone()))? {
            self.origin = origin;
            let event = event?;
            if assumed.as_ref().is_some_and(|report| self.is_past(report, &event)) {
                break;
            }
            if self.step(&event, assumed.as_ref(), visit)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        self.origin = Origin::default();
        match &assumed {
            _ if self.shown => Ok(ControlFlow::Continue(())),
            Some(report) => self.step(&Event::Report(report.clone()), Some(report), visit),
            None => Err(Failure::Fatal("has no such feedback to show; name an uplink slot with --slot".into())),
        }
    }

    /// The report of `--slot`, for a file that has none there.
    fn assumed(&self, slot: Slot, start: u64) -> Result<Report, String> {
        let mut report = Report::default();
        report.slot = slot.count(&self.header.config, start)?;
        (report.subslot, report.priority) = (self.choice.subslot.unwrap_or(0), self.choice.priority.unwrap_or(0));
        self.header.config.check(&Event::Report(report.clone())).map_err(|invalid| format!("--{invalid}"))?;
        Ok(report)
    }

    /// Whether the event would leave that report behind.
    fn is_past(&self, report: &Report, event: &Event) -> bool {
        let config = &self.header.config;
        let later_subslot = matches!(event, Event::Report(other) if self.choice.subslot.is_some()
            && (other.slot, other.priority) == (report.slot, report.priority) && other.subslot > report.subslot
            && !self.shown);
        later_subslot || config.time_of(event).is_some_and(|time| config.pucch_scs_khz.slot_at(time) > report.slot)
    }

    fn step(&mut self, event: &Event, asked: Option<&Report>, visit: Visit<'_>) -> Result<ControlFlow<()>, Failure> {
        let number = self.origin.place.index.into();
        let outcome = self.explainer.apply(event, number)?;
        let (faults, is_empty) = (outcome.faults, outcome.codebook.is_none_or(|codebook| codebook.bits.is_empty()));
        for fault in faults {
            let message = self.located(Problem::new(fault));
            if fault.is_warning() { console::warning(message) } else { *self.status = console::error(message) }
        }
        let chosen = matches!(event, Event::Report(report)
            if asked.map_or(!(self.origin.generated && is_empty), |asked| asked.slot == report.slot)
                && self.choice.subslot.is_none_or(|subslot| subslot == report.subslot)
                && self.choice.priority.is_none_or(|priority| priority == report.priority));
        self.shown |= chosen;
        let explanation = if chosen { self.explainer.explain() } else { None };
        Ok(visit(Step { header: self.header, event, number, explanation }))
    }

    fn located(&self, problem: Problem) -> Located {
        let problem = self.origin.locate(problem);
        Located { file: self.choice.label(), scenario: Some(self.header.name.clone()), problem }
    }
}

/// Such as "slot 254 (12.14), PUCCH".
pub fn title(config: &Config, report: &Report) -> String {
    let sfn_slot = console::sfn_slot(config.pucch_scs_khz, report.slot as i64);
    let parts = [
        Some(format!("slot {} (SFN.slot {sfn_slot})", report.slot)),
        config.subslot_symbols_of(report.priority).map(|_| format!("sub-slot {}", report.subslot)),
        (config.priorities() > 1).then(|| format!("priority {}", report.priority)),
        Some(if report.channel == Channel::Pucch { "PUCCH" } else { "PUSCH" }.into()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
