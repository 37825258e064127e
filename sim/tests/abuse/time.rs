//! Slots that are never reported, and the wraps of the SFN and of the core's own 2,048 ms.

use crate::rig::{Rig, VARIANTS, dci, report};
use crate::workloads::WORKLOADS;
use harqack_types::{CodebookType, Decode, Event, Purpose, Sps};

/// These are in slots at 30 kHz.
const SFN_CYCLE: u64 = 20_480;
const CORE_CYCLE: u64 = 4_096;
const ERA: u64 = 256;

#[test]
fn unreported_slots_neither_fill_the_core_nor_come_back() {
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        let mut ue = rig.configure(&WORKLOADS[0].config().validate().unwrap());
        let mut start = 100;
        for leap in [CORE_CYCLE, SFN_CYCLE, 3 * SFN_CYCLE] {
            let end = start + 3 * variant.build().open_slots as u64;
            rig.agree(&mut ue, &Vec::from_iter((start..end).map(|slot| Event::Dci(dci(slot, 8, true)))));
            // The last eight were still open, and these have the same time on the stream or in the core.
            let reports = Vec::from_iter((end..end + 8).map(|slot| report(slot + leap)));
            assert_eq!(rig.agree(&mut ue, &reports), [""; 8]);
            start = end + leap + 20;
            assert_eq!(rig.agree(&mut ue, &[Event::Dci(dci(start - 9, 8, true)), report(start - 1)]), ["1"]);
        }
        assert_eq!(rig.losses(), (vec![], 0));
    }
}

/// Each codebook has an SPS reception and a DCI before a multiple of 128 ms, and a DCI after it.
#[test]
fn codebooks_straddle_every_wrap_of_four_sfn_cycles() {
    for variant in VARIANTS {
        for codebook in [CodebookType::Dynamic, CodebookType::SemiStatic] {
            let (mut config, mut sps) = (WORKLOADS[0].config(), Sps::default());
            (sps.period_slots, sps.harq_offset) = (ERA as u32, 8);
            (config.codebook, config.k1, config.cells[0].sps) = (codebook, vec![1, 3, 4], vec![sps]);
            let mut rig = Rig::new(variant);
            let mut ue = rig.configure(&config.validate().unwrap());
            let mut activation = dci(ERA - 2, 4, true);
            (activation.purpose, activation.sps, activation.results) = (Purpose::SpsActivation, vec![0], vec![]);
            rig.agree(&mut ue, &[Event::Dci(activation)]);
            for era in 1..=4 * SFN_CYCLE / ERA + 1 {
                let (wrap, [sps, early, late]) = (era * ERA, [0, 1, 2].map(|bit| (era % 7 + 1) >> bit & 1));
                let (mut verdict, mut second) = (Decode::default(), dci(wrap + 1, 1, late == 1));
                (verdict.sps, verdict.slot, verdict.results) = (Some(0), Some(wrap - 2), vec![(sps == 1).into()]);
                second.counter_dai = Some(1);
                let first = dci(wrap - 1, 3, early == 1);
                let events = [Event::Dci(first), Event::Dci(second), Event::Decode(verdict), report(wrap + 2)];
                let bits = match codebook {
                    CodebookType::Dynamic => format!("{early}{late}{sps}"),
                    _ => format!("{sps}{early}{late}"),
                };
                assert_eq!(rig.agree(&mut ue, &events), [bits], "{variant:?}, era {era}");
            }
            assert_eq!(rig.losses(), (vec![], 0));
        }
    }
}
