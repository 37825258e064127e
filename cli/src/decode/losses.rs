//! Lost DCIs that change a codebook's length.

use super::causes::{Case, Cause};
use super::history::{self, controls_sps};
use super::verdicts;
use crate::words;
use harqack_model::explain::{Explainer, Explanation, Part};
use harqack_types::{Dci, Purpose};
use std::collections::{BTreeMap, BTreeSet};

/// Only this many of a report's last DCIs are tried in runs.
const LAST_DCIS: usize = 64;
/// A run of this many wraps a two-bit counter DAI unnoticed.
const LONGEST_RUN: usize = 4;
/// The activation behind a reception is among this many of the latest DCIs to control its configuration.
const LATEST_CONTROLS: usize = 4;

/// The fewest losses first.
pub fn causes(case: &Case<'_>) -> Vec<Cause> {
    let Case { history, scheduled, .. } = case;
    let Some(ue) = history::follow(Explainer::new(case.config.clone()), &history.early, &[]) else { return Vec::new() };
    let dcis: BTreeMap<u64, &Dci> = history.dcis().map(|(dci, number)| (number, dci)).collect();
    let (mut causes, mut found) = (Vec::new(), Vec::<Vec<u64>>::new());
    for (lost, last) in candidates(case) {
        let is_more_of_one_found = found.iter().any(|found| found.iter().all(|number| lost.contains(number)));
        if is_more_of_one_found || !lost.iter().all(|number| dcis.contains_key(number)) {
            continue;
        }
        let sent = if history.early.iter().any(|(_, number)| lost.contains(number)) {
            case.try_with(case.config.clone(), &lost, &scheduled.report)
        } else {
            let ue = history::follow(ue.clone(), &history.recent, &lost);
            ue.and_then(|ue| history::report_of_length(ue, &scheduled.report, case.length))
        };
        if let Some(sent) = sent {
            let numbered: Vec<_> = lost.iter().map(|number| (*number, dcis[number])).collect();
            let (kind, text, clause) = describe(case, &sent, &lost.iter().map(|n| dcis[n]).collect::<Vec<_>>(), last);
            let reading = Some(verdicts::read(scheduled, &sent, &numbered, case.bits));
            causes.push(Cause { kind, text, clause, events: lost.clone(), reading });
            found.push(lost);
        }
    }
    causes
}

/// Sets of DCIs by their event numbers, each with whether they are the last of the codebook or of a sub-codebook.
fn candidates(case: &Case<'_>) -> Vec<(Vec<u64>, bool)> {
    let scheduled = case.scheduled;
    let due = || scheduled.dcis.iter().filter(|detected| detected.due);
    let all: Vec<u64> = due().map(|detected| detected.event).collect::<BTreeSet<_>>().into_iter().collect();
    let parts = scheduled.bits.chunk_by(|a, b| a.part == b.part).map(|bits| {
        let dcis: BTreeSet<usize> = bits.iter().filter_map(|bit| bit.dci).collect();
        dcis.into_iter().map(|dci| &scheduled.dcis[dci]).filter(|dci| dci.due).map(|dci| dci.event).collect()
    });
    let mut sets = BTreeSet::new();
    for dcis in parts.chain([all.clone()]) {
        let tail = &dcis[dcis.len().saturating_sub(LAST_DCIS)..];
        sets.extend((0..tail.len()).map(|start| (tail[start..].to_vec(), true)).chain([(dcis.clone(), true)]));
        sets.extend((1..=LONGEST_RUN).flat_map(|run| tail.windows(run)).map(|run| (run.to_vec(), false)));
    }
    // All but one, which may be sent alone.
    let may_fall_back =
        |dci: &Dci| scheduled.type1.is_some() && (dci.format.is_fallback() || dci.purpose != Purpose::Pdsch);
    for survivor in due().filter(|detected| may_fall_back(&detected.dci)).take(LAST_DCIS) {
        sets.insert((all.iter().copied().filter(|&number| number != survivor.event).collect(), false));
    }
    let mut controlled = BTreeMap::new();
    let mut is_recent =
        |cell: u8, index: u8| *controlled.entry((cell, index)).and_modify(|n| *n += 1).or_insert(1) <= LATEST_CONTROLS;
    for (dci, number) in case.history.dcis().rev() {
        if dci.sps.iter().filter(|&&index| is_recent(dci.cell, index)).count() > 0 {
            sets.insert((vec![number], false));
        }
    }

    let mut sets: Vec<_> = sets.into_iter().filter(|(lost, _)| !lost.is_empty()).collect();
    sets.sort_by_key(|(lost, last)| (lost.len(), !last));
    sets
}

/// The kind, text and clause of a loss.
fn describe(case: &Case<'_>, sent: &Explanation, lost: &[&Dci], last: bool) -> (&'static str, String, &'static str) {
    let (scheduled, place) = (case.scheduled, |dci: &Dci| words::place(case.config, dci.cell, dci.slot as i64));
    let (which, last_word) = (place(lost[0]), if last { "last " } else { "" });
    let loss = match lost {
        [_] => format!("The {last_word}DCI ({which}) was lost"),
        _ if last => format!("The last {} DCIs (from {which}) were lost", lost.len()),
        _ => format!("{} DCIs (from {which}) were lost", lost.len()),
    };
    let part = |explanation: &Explanation| explanation.bits.first().map(|bit| bit.part);
    let sps_bits = |explanation: &Explanation| explanation.pdschs.iter().filter(|pdsch| pdsch.sps.is_some()).count();
    let survivor = sent.bits.iter().find(|bit| bit.part == Part::Fallback).and_then(|bit| bit.dci);
    match (lost, part(sent), survivor) {
        ([dci], ..) if controls_sps(dci) && sps_bits(sent) != sps_bits(scheduled) => {
            let (what, result) = match dci.purpose {
                Purpose::SpsRelease => ("release", "still reports its receptions"),
                _ => ("activation", "does not report its receptions"),
            };
            ("sps-control-lost", format!("The SPS {what} ({which}) was lost, so the UE {result}."), "10.2")
        }
        _ if part(scheduled) == Some(Part::Type3) && lost.iter().any(|dci| dci.requests_type3()) => {
            ("type3-request-lost", format!("{loss}, and with that the Type-3 request."), "9.1.4")
        }
        (.., Some(survivor)) => {
            let survivor = place(&sent.dcis[survivor].dci);
            (
                "fallback",
                format!("Fallback: the UE detected only one DCI ({survivor}), and sent its bit alone."),
                "9.1.2",
            )
        }
        (_, Some(Part::SpsOnly), _) => ("fallback", format!("{loss}, so the UE sent its SPS bits alone."), "9.1.2"),
        (_, None, _) => ("all-dcis-lost", format!("{loss}, so the UE had nothing to send."), "9.1"),
        _ if last => ("last-dci-lost", format!("{loss}, and no later DAI shows it."), "9.1.3.1"),
        _ => ("dcis-lost", format!("{loss}, and the DAIs that remain hide it."), "9.1.3.1"),
    }
}
