//! A UE that can explain its latest report.

use super::dci::{cbg_of, entries, group_has_feedback, repetitions};
use super::{Outcome, Ue};
use crate::explain::{Bits, Detected, Entry, Explanation, Journal, Part, Pdsch, Reason, Type1Layout};
use crate::feedback::Due;
use crate::notes::Note;
use crate::timing::FeedbackSlot;
use crate::type1::{Occasion, Type1};
use harqack_types::{Dci, Decode, Event, Fault, INAPPLICABLE_K1, Invalid, Purpose, Report, Row, ValidConfig};

/// A [`Ue`] that also keeps what an [`Explanation`] needs.
#[derive(Clone, Debug)]
pub struct Explainer {
    ue: Ue,
    journal: Journal,
    /// The latest event, if it is a report that gave a codebook.
    report: Option<Report>,
    notes: Vec<(usize, Note)>,
    /// Each open slot and the length of its list, before the DCI in progress.
    before: Vec<(FeedbackSlot, usize)>,
}

impl Explainer {
    /// One that has seen nothing yet.
    pub fn new(config: ValidConfig) -> Self {
        Self { ue: Ue::new(config), journal: Journal::default(), report: None, notes: Vec::new(), before: Vec::new() }
    }

    /// Its configuration.
    pub fn config(&self) -> &ValidConfig {
        self.ue.config()
    }

    /// As [`Ue::apply`]. An explanation names the event by `number`.
    pub fn apply(&mut self, event: &Event, number: u64) -> Result<Outcome<'_>, Invalid> {
        self.ue.config.check(event)?;
        self.before.clear();
        if matches!(event, Event::Dci(_)) {
            self.before.extend(self.ue.open.iter().map(|open| (open.slot, open.dcis.len())));
        }
        self.notes.clear();
        self.report = None;
        let Outcome { faults, dropped, .. } = self.ue.apply_valid(event, &mut self.notes)?;
        match (event, dropped) {
            (Event::Dci(dci), _) => self.follow(dci, number, dropped),
            (Event::Decode(Decode { cell, harq: Some(process), results, .. }), None) => {
                self.journal.decode(*cell, *process, results);
            }
            (Event::Report(report), None) => self.report = Some(report.clone()),
            _ => {}
        }
        Ok(Outcome { codebook: self.report.as_ref().map(|_| &self.ue.codebook), faults, dropped })
    }

    /// Explains the latest event, if it is a report that gave a codebook.
    pub fn explain(&self) -> Option<Explanation> {
        let (ue, report) = (&self.ue, self.report.as_ref()?);
        let slot = ue.slot_of_report(report);
        let open = &ue.open[ue.open.find(slot)?];
        let due = Due { config: &ue.config, report, dcis: &open.dcis, sps: &ue.due_sps };
        let silent_sps = ue.receptions.iter().filter(|reception| reception.feedback == slot && !reception.enabled);
        let mut explanation = Bits::explain(&due, slot, &self.journal, &ue.codebook, &self.notes, silent_sps);
        let type3 = matches!(self.notes.first(), Some((_, Note::Part(Part::Type3, _))));
        if let Some(type1) = ue.codebooks[usize::from(slot.priority)].type1.as_ref().filter(|_| !type3) {
            let searches = type1.searches(&ue.config, &ue.uplink_symbols, slot.n);
            explanation.type1.insert(Type1Layout::new(searches, due.spatial_bundling())).link(&mut explanation.bits);
            ue.name_disabled(type1, &open.occasions, &mut explanation);
        }
        Some(explanation)
    }

    /// Notes a DCI, and the feedback that the open slots have gained since `before`: its own, and any that was held.
    fn follow(&mut self, dci: &Dci, event: u64, dropped: Option<Fault>) {
        let Self { ue, journal, before, .. } = self;
        // A verdict that does not fit is dropped alone.
        let taken = matches!(dropped, None | Some(Fault::VerdictShape));
        let mut pdschs = if taken && dci.purpose == Purpose::Pdsch { ue.pdschs_of(dci, event) } else { Vec::new() };
        pdschs.iter_mut().filter(|_| dropped.is_none()).for_each(|pdsch| pdsch.results.clone_from(&dci.results));
        let named = ue.slot_named(dci, pdschs.last()).filter(|_| taken);
        let enabled = |at: &usize| pdschs[*at].process.is_some() && !pdschs[*at].disabled;
        let mut enabled = (0..pdschs.len()).filter(enabled).collect::<Vec<_>>().into_iter();
        let entry = Entry { detected: Detected { event, dci: dci.clone(), due: false }, occasion: ue.occasion, pdschs };
        let number = journal.add(entry, taken && dci.k1 == INAPPLICABLE_K1);
        named.into_iter().for_each(|slot| journal.named.entry(slot).or_default().push(number));

        for (at, open) in ue.open.iter().enumerate() {
            let known = before.get(at).filter(|(slot, _)| *slot == open.slot).map_or(0, |(_, known)| *known);
            for feedback in &open.dcis[known..] {
                if feedback.occasion < ue.occasion {
                    journal.place_held(open.slot, feedback);
                } else {
                    // Type-1 can give each PDSCH of a row its own feedback.
                    let first = enabled.next().filter(|_| feedback.pdschs == 1);
                    journal.place(open.slot, feedback, (number, first.unwrap_or(0)));
                }
            }
        }
        let oldest_held = ue.held.first().map_or(u64::MAX, |held| held.feedback.occasion);
        journal.sweep(|slot| ue.open.has_passed(slot), oldest_held);
    }
}

impl Ue {
    /// The slot that a DCI's K1 names. That of an SPS activation belongs to its receptions.
    fn slot_named(&self, dci: &Dci, last: Option<&Pdsch>) -> Option<FeedbackSlot> {
        let end = last.and_then(|pdsch| Some((*pdsch.slots.end(), pdsch.row?.last_symbol())));
        let (n_d, last_symbol) = end.unwrap_or((dci.slot as i64, dci.last_symbol()));
        let slot = self.slot_of(dci, self.place(dci.cell), n_d, last_symbol).ok()?;
        slot.filter(|_| dci.purpose != Purpose::SpsActivation)
    }

    /// A PDSCH with feedback disabled leaves its occasion empty (9.1.2).
    fn name_disabled(&self, type1: &Type1, occasions: &[Occasion], explanation: &mut Explanation) {
        let Explanation { bits, pdschs, .. } = explanation;
        for (index, pdsch) in pdschs.iter().enumerate().filter(|(_, pdsch)| pdsch.disabled && pdsch.process.is_some()) {
            let place = self.place(pdsch.cell);
            let position = type1.position(occasions, place, pdsch.multicast, *pdsch.slots.end(), pdsch.row.as_ref());
            let own = bits.iter_mut().filter(|bit| bit.part == Part::Type1 && bit.position == position);
            for bit in own.filter(|bit| bit.reason == Reason::NoPdsch) {
                (bit.reason, bit.left_out, bit.sps) = (Reason::Disabled, vec![index], pdsch.sps);
                bit.processes.extend(pdsch.process);
            }
        }
    }

    /// The PDSCHs of a DCI that the UE took.
    fn pdschs_of(&self, dci: &Dci, event: u64) -> Vec<Pdsch> {
        let place = self.place(dci.cell);
        let cell = &self.config.cells[place];
        let rows = entries(cell, dci);
        let repetitions = rows.first().map_or(1, |row| repetitions(&self.config, cell, dci, row));
        let processes = self.processes_of(place, dci, rows, repetitions).unwrap_or_default();
        let pdsch = |(row, process): (&Row, Option<u8>)| {
            let first = dci.slot as i64 + i64::from(row.k0);
            Pdsch {
                cell: dci.cell,
                event: Some(event),
                multicast: dci.format.is_multicast(),
                disabled: !group_has_feedback(&self.config, dci)
                    || process.is_some_and(|h| cell.feedback_disabled.contains(&h)),
                slots: first..=first + repetitions - 1,
                row: Some(*row),
                process,
                sps: None,
                tbs: dci.tbs(),
                cbg: cbg_of(cell, dci),
                results: Vec::new(),
            }
        };
        rows.iter().zip(processes).map(pdsch).collect()
    }
}
