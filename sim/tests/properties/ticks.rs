//! Ticks change no codebook.

use crate::{check, codebooks};
use harqack_host::Build;
use harqack_sim::traffic::generate;
use harqack_types::{Event, Purpose, Tick};
use proptest::collection::vec;
use proptest::prelude::*;

#[test]
fn ticks_change_no_codebook() {
    check(300, (any::<u64>(), vec(0..8u64, 61)), |(seed, choices), tally| {
        let traffic = generate(seed, &Build::default());
        let (config, scs) = (&traffic.config, traffic.config.pucch_scs_khz);
        let plain = Vec::from_iter(traffic.events.iter().filter(|event| !matches!(event, Event::Tick(_))).cloned());
        let (mut ticked, mut slot) = (Vec::new(), 0);
        for (event, &choice) in plain.iter().zip(choices.iter().cycle()) {
            slot = match event {
                Event::Dci(dci) => {
                    let occasion = config.cell(dci.cell).unwrap().scs_khz.symbol_start(dci.slot, dci.symbol);
                    scs.slot_at(occasion) / 14
                }
                Event::Report(report) => report.slot,
                _ => slot,
            };
            // Mostly the slot in progress; else one that has passed, or none.
            ticked.extend(
                slot.checked_sub(choice.saturating_sub(4)).filter(|_| choice > 0).map(Tick::new).map(Event::Tick),
            );
            ticked.push(event.clone());
        }
        let expected = codebooks(config, &plain);
        prop_assert!(codebooks(config, &ticked) == expected);
        prop_assert!(codebooks(config, &traffic.events) == expected);
        let sps = plain.iter().any(|event| matches!(event, Event::Dci(dci) if dci.purpose == Purpose::SpsActivation));
        tally.note("SPS", sps);
        tally.note("SPS and CBGs", sps && config.cells.iter().any(|cell| cell.cbg.is_some()));
        tally.note("SPS and Type-3", sps && config.has_type3());
        Ok(())
    });
}
