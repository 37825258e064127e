//! The base station's DAI counters, which count lost DCIs too (9.1.3.1).
//!
//! A total DAI covers DCIs that are listed later, and a held DCI counts in a slot that is chosen later. So the fields
//! are written into the events once their slot is complete.

use super::report::FeedbackSlot;
use super::station::Station;
use super::timing::Time;
use harqack_types::Event;
use std::ops::Range;

/// A part of a Type-2 codebook with DAIs of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SubCodebook {
    /// The first unicast sub-codebook.
    First,
    /// The one for CBGs or several PDSCHs.
    Second,
    /// That of a G-RNTI or G-CS-RNTI.
    Group(u16),
}

/// Where the base station expects the bits of one DCI.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// Its index in the events; `None` where it was lost.
    pub dci: Option<usize>,
    /// `servCellIndex`.
    pub cell: u8,
    /// The process of its first PDSCH, if it has one.
    pub harq: Option<u8>,
    /// It had the inapplicable K1, so the UE drops it if a later SPS reception has earlier feedback (9.1.3).
    pub held: bool,
    /// Its sub-codebook.
    pub sub_codebook: SubCodebook,
    /// Its position, in bits from the start of that sub-codebook.
    pub bits: Range<usize>,
}

/// The Type-2 DCIs that the base station sent for one report.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expected {
    /// The report's index in the events.
    pub report: usize,
    /// By sub-codebook, then by position.
    pub placements: Vec<Placement>,
}

/// A DCI that the DAI counts.
pub struct Counted {
    /// Its sub-codebook's place in [`Counts`](super::size::Counts).
    pub sub: usize,
    pub occasion: Time,
    pub cell: u8,
    pub start: Option<(u8, u8)>,
    pub harq: Option<u8>,
    pub pdschs: usize,
    pub held: bool,
    pub event: Option<usize>,
}

impl Station<'_> {
    /// Sorts the DCIs of one slot, and writes their DAIs.
    pub fn number(&mut self, dcis: &mut [Counted]) {
        dcis.sort_by_key(|dci| (dci.sub, dci.occasion, dci.cell, dci.start));
        for sub_codebook in dcis.chunk_by(|a, b| a.sub == b.sub) {
            let t_d = if sub_codebook[0].sub < 2 { 1 << self.config.counter_dai_bits } else { 4 };
            let mut before = 0;
            for occasion in sub_codebook.chunk_by(|a, b| a.occasion == b.occasion) {
                let total = before + occasion.len() - 1;
                for (counter, counted) in (before..).zip(occasion) {
                    let Some(Event::Dci(dci)) = counted.event.map(|event| &mut self.events[event]) else { continue };
                    let has_total = !dci.format.is_fallback() && self.config.cells.len() > 1;
                    dci.counter_dai = Some((counter % t_d) as u8);
                    dci.total_dai = has_total.then_some((total % 4) as u8);
                }
                before = total + 1;
            }
        }
    }

    /// Numbers the DCIs that the scenario ends without reporting.
    pub fn number_unreported(&mut self) {
        let mut lists: Vec<_> = self.slots.drain(..).map(|slot| slot.dcis).collect();
        lists.extend(self.priorities.iter_mut().map(|priority| std::mem::take(&mut priority.held)));
        lists.iter_mut().for_each(|dcis| self.number(dcis));
    }

    /// Records the positions of a slot that has been numbered.
    pub fn expect(&mut self, report: usize, slot: &FeedbackSlot, spatial_bundling: bool) {
        if slot.type3 || slot.dcis.is_empty() {
            return;
        }
        let mut placements = Vec::with_capacity(slot.dcis.len());
        for dcis in slot.dcis.chunk_by(|a, b| a.sub == b.sub) {
            let sub = dcis[0].sub;
            let width = self.priorities[usize::from(slot.priority)].sizes.widths[sub][usize::from(spatial_bundling)];
            let sub_codebook = match (sub, &self.config.multicast) {
                (2.., Some(multicast)) => SubCodebook::Group(multicast.groups[sub - 2].rnti),
                (1, _) => SubCodebook::Second,
                _ => SubCodebook::First,
            };
            placements.extend(dcis.iter().enumerate().map(|(position, dci)| Placement {
                dci: dci.event,
                cell: dci.cell,
                harq: dci.harq,
                held: dci.held,
                sub_codebook,
                bits: position * width..(position + 1) * width,
            }));
        }
        self.expected.push(Expected { report, placements });
    }
}
