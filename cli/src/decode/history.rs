//! The events that a report's length depends on, to be run again with something changed.

use harqack_model::explain::{Explainer, Explanation};
use harqack_types::{Dci, Event, Purpose, Report, ValidConfig};
use std::collections::VecDeque;

/// More events than any K1 spans.
const RECENT: usize = 1 << 16;
/// 100 ms in 960 kHz slots.
const REPORT_INTERVAL: u64 = 6400;

/// Each event has its number in the scenario.
#[derive(Default)]
pub struct History {
    /// Of the older events: those that control SPS, and enough reports or ticks that time does not leap.
    pub early: Vec<(Event, u64)>,
    pub recent: VecDeque<(Event, u64)>,
    /// The time of the latest of those.
    reported: u64,
}

pub fn controls_sps(dci: &Dci) -> bool {
    matches!(dci.purpose, Purpose::SpsActivation | Purpose::SpsRelease)
}

impl History {
    pub fn push(&mut self, config: &ValidConfig, event: &Event, number: u64) {
        self.recent.push_back((event.clone(), number));
        if self.recent.len() > RECENT {
            self.age(config);
        }
    }

    /// Keeps as recent only the events from the report's first DCI on.
    pub fn trim(&mut self, config: &ValidConfig, explanation: &Explanation) {
        let first = explanation.dcis.iter().map(|detected| detected.event).min();
        while self.recent.front().is_some_and(|(_, number)| first.is_none_or(|first| *number < first)) {
            self.age(config);
        }
    }

    fn age(&mut self, config: &ValidConfig) {
        let Some((event, number)) = self.recent.pop_front() else { return };
        let time = config.time_of(&event).unwrap_or(0);
        match &event {
            Event::Dci(dci) if controls_sps(dci) => {}
            Event::Report(_) | Event::Tick(_) if time >= self.reported + REPORT_INTERVAL => self.reported = time,
            _ => return,
        }
        self.early.push((event, number));
    }

    pub fn dcis(&self) -> impl DoubleEndedIterator<Item = (&Dci, u64)> {
        self.early.iter().chain(&self.recent).filter_map(|(event, number)| match event {
            Event::Dci(dci) => Some((dci, *number)),
            _ => None,
        })
    }
}

/// Gives the UE the events, less the `lost` DCIs and what is on cells that it does not have. `None` if one is invalid.
pub fn follow<'a>(
    mut ue: Explainer,
    events: impl IntoIterator<Item = &'a (Event, u64)>,
    lost: &[u64],
) -> Option<Explainer> {
    for (event, number) in events {
        let seen = match event {
            Event::Dci(dci) => !lost.contains(number) && ue.config().cell(dci.cell).is_some(),
            Event::Decode(decode) => ue.config().cell(decode.cell).is_some(),
            _ => true,
        };
        if seen {
            ue.apply(event, *number).ok()?;
        }
    }
    Some(ue)
}

/// The UE's report, if it has `length` bits.
pub fn report_of_length(mut ue: Explainer, report: &Report, length: usize) -> Option<Explanation> {
    let codebook = ue.apply(&Event::Report(report.clone()), 0).ok()?.codebook?;
    if codebook.bits.len() == length { ue.explain() } else { None }
}
