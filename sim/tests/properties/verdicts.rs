//! The order of verdicts changes nothing.

use crate::type2::{REPORT_SLOT, schedule};
use crate::{check, codebooks, report};
use harqack_host::Build;
use harqack_sim::traffic::generate;
use harqack_types::{CodebookType, Decode, Event};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

fn is_verdict(event: &Event) -> bool {
    matches!(event, Event::Decode(_))
}

#[test]
fn a_verdict_may_come_anywhere_between_its_dci_and_its_report() {
    let codebook = select(vec![CodebookType::Dynamic, CodebookType::SemiStatic]);
    check(2000, (schedule(), codebook, vec(any::<Index>(), 32)), |(schedule, codebook, delays), tally| {
        let mut config = schedule.config();
        config.codebook = codebook;
        let (config, end) = (config.validate().unwrap(), [Event::Report(report(REPORT_SLOT))]);
        let prompt = Vec::from_iter(schedule.dcis().into_iter().map(Event::Dci).chain(end.clone()));

        let (mut delayed, mut overtaken) = (Vec::from(end), false);
        for (mut dci, delay) in schedule.dcis().into_iter().rev().zip(delays) {
            let mut verdict = Decode::default();
            dci.enabled_tbs = Some(dci.tbs());
            (verdict.cell, verdict.harq, verdict.results) = (dci.cell, dci.harq, std::mem::take(&mut dci.results));
            let at = delay.index(delayed.len());
            overtaken |= delayed[..at].iter().any(is_verdict);
            delayed.insert(at, Event::Decode(verdict));
            delayed.insert(0, Event::Dci(dci));
        }
        let expected = codebooks(&config, &prompt);
        prop_assert_eq!(&codebooks(&config, &delayed), &expected);
        let telling = overtaken && expected[0].bits.any() && !expected[0].bits.all();
        tally.note("Type-1 reordered", telling && codebook == CodebookType::SemiStatic);
        tally.note("Type-2 reordered", telling && codebook == CodebookType::Dynamic);
        Ok(())
    });
}

/// The regression's traffic adds SPS, TBGs, retransmissions, multicast and Type-3.
#[test]
fn neighbouring_verdicts_may_change_places_in_any_traffic() {
    check(200, (any::<u64>(), vec(any::<Index>(), 64)), |(seed, swaps), tally| {
        let traffic = generate(seed, &Build::default());
        let (mut shuffled, mut swaps) = (traffic.events.clone(), swaps.iter().cycle());
        for run in shuffled.chunk_by_mut(|a, b| is_verdict(a) && is_verdict(b)) {
            (1..run.len()).zip(&mut swaps).for_each(|(last, swap)| run.swap(last, swap.index(last + 1)));
        }
        prop_assert!(codebooks(&traffic.config, &shuffled) == codebooks(&traffic.config, &traffic.events));
        let moved = Vec::from_iter(shuffled.iter().zip(&traffic.events).filter(|(now, before)| now != before));
        let any = |test: fn(&Decode) -> bool| moved.iter().any(|pair| matches!(pair.0, Event::Decode(d) if test(d)));
        tally.note("over 20 moved", moved.len() > 20);
        tally.note("SPS", any(|verdict| verdict.sps.is_some()));
        tally.note("CBGs", any(|verdict| !verdict.results[0].code_blocks.is_empty()));
        tally.note("Type-3", !moved.is_empty() && traffic.config.has_type3());
        tally.note("TBGs", !moved.is_empty() && traffic.config.cells.iter().any(|cell| cell.bundling_groups.is_some()));
        Ok(())
    });
}
