//! Traffic up to each limit and past it. The core flags each loss, and carries on with no reset.

use crate::rig::{Rig, VARIANTS, dci, report};
use crate::workloads::{WORKLOADS, Workload};
use harqack_host::Cause;
use harqack_sim::Variant;
use harqack_types::{Channel, CodebookType, Config, Decode, Event, Grant, Purpose, Report, Row, Sps};

fn config(cells: u8, k1: &[i16]) -> Config {
    let mut config = Workload { cells, ..WORKLOADS[0] }.config();
    config.k1 = k1.to_vec();
    config
}

fn ack(harq: Option<u8>, sps_slot: Option<u64>) -> Event {
    let mut decode = Decode::default();
    (decode.harq, decode.sps, decode.slot, decode.results) = (harq, sps_slot.map(|_| 0), sps_slot, vec![true.into()]);
    Event::Decode(decode)
}

#[test]
fn open_slots() {
    for variant in VARIANTS {
        let (mut rig, held) = (Rig::new(variant), variant.build().open_slots as u64);
        let mut ue = rig.configure(&config(1, &[100]).validate().unwrap());
        for (start, extra) in [(100, 0), (400, 5), (700, 1), (1000, 0)] {
            let dcis: Vec<_> = (start..start + held + extra).map(|slot| Event::Dci(dci(slot, 100, true))).collect();
            let (kept, lost) = dcis.split_at(held as usize);
            rig.agree(&mut ue, kept);
            lost.iter().for_each(|event| _ = rig.apply(event));
            assert_eq!(rig.losses(), (Vec::from_iter((extra > 0).then_some(Cause::OpenSlots)), extra as u32));
            let reports: Vec<_> = (start..start + held + extra).map(|slot| report(slot + 100)).collect();
            assert_eq!(rig.agree(&mut ue, &reports), [vec!["1"; kept.len()], vec![""; lost.len()]].concat());
        }
    }
}

#[test]
fn sps_receptions() {
    // Eight configurations of one period on each of these cells get 64 places each.
    const PLACES: u64 = 64;
    for (variant, cells) in VARIANTS.into_iter().zip([1, 4]) {
        let mut config = config(cells, &[100]);
        for (cell, index) in (0..usize::from(cells)).flat_map(|cell| (0..8).map(move |index| (cell, index))) {
            let mut sps = Sps::default();
            sps.index = index;
            config.cells[cell].sps.push(sps);
        }
        let mut rig = Rig::new(variant);
        let mut ue = rig.configure(&config.validate().unwrap());
        for (start, extra) in [(100, 0), (400, 6), (700, 0)] {
            let control = |slot, purpose| {
                let mut dci = dci(slot, 100, true);
                (dci.purpose, dci.sps, dci.results) = (purpose, vec![0], vec![]);
                Event::Dci(dci)
            };
            let end = start + PLACES + extra;
            let mut events = vec![control(start, Purpose::SpsActivation)];
            events.extend((start..end).map(|slot| ack(None, Some(slot))));
            events.push(control(end, Purpose::SpsRelease));
            rig.agree(&mut ue, &events);
            let reports: Vec<_> = (start..end).map(|slot| report(slot + 100)).collect();
            let (kept, lost) = reports.split_at(PLACES as usize);
            assert_eq!(rig.agree(&mut ue, kept), ["1"; PLACES as usize]);
            assert!(lost.iter().all(|event| rig.apply(event).unwrap().is_empty()));
            assert_eq!(rig.agree(&mut ue, &[report(end + 100)]), ["1"]);
            assert_eq!(rig.losses(), (Vec::from_iter((extra > 0).then_some(Cause::SpsReceptions)), extra as u32));
        }
    }
}

#[test]
fn dcis_after_a_grant() {
    const MOST: u64 = 1023;
    let mut config = config(16, &[1, 100]);
    config.codebook = CodebookType::SemiStatic;
    let mut rig = Rig::new(Variant::Default);
    let mut ue = rig.configure(&config.validate().unwrap());
    for (start, count) in [(100, MOST), (300, MOST + 1), (500, MOST)] {
        let end = start + 100;
        // The report's own DCI is the first after the grant.
        let other = |number: u64| {
            let mut dci = dci(start + 1 + number / 16, 1, true);
            dci.cell = (number % 16) as u8;
            dci
        };
        let dcis = [dci(start, 100, true)].into_iter().chain((0..count - 1).map(other));
        rig.agree(&mut ue, &Vec::from_iter(dcis.map(Event::Dci)));
        let (mut late, mut grant) = (Report::default(), Grant::default());
        grant.slot = start - 1;
        (late.slot, late.channel, late.ul_dai, late.grant) = (end, Channel::Pusch, vec![1], Some(grant));
        if count <= MOST {
            assert_eq!(rig.agree(&mut ue, &[Event::Report(late)]), ["0".repeat(32)]);
        } else {
            assert_eq!(rig.apply(&Event::Report(late)), None);
            assert_eq!(rig.losses(), (vec![Cause::DcisAfterGrant], 1));
        }
        assert_eq!(
            rig.agree(&mut ue, &[Event::Dci(dci(end + 1, 1, true)), report(end + 2)]),
            [format!("01{}", "0".repeat(30))]
        );
        assert_eq!(rig.losses(), (vec![], 0));
    }
}

#[test]
fn verdict_backlog() {
    const MOST: u64 = 511;
    let mut config = config(16, &[1, 100]);
    for cell in &mut config.cells {
        (cell.tdra_multi, cell.bundling_groups) = (vec![vec![Row::new(0, 1, 6), Row::new(1, 1, 6)]], Some(1));
    }
    let mut rig = Rig::new(Variant::Default);
    let mut ue = rig.configure(&config.validate().unwrap());
    let two_pdschs = |slot, cell, k1, counter: u8| {
        let mut dci = dci(slot, k1, true);
        (dci.cell, dci.harq, dci.counter_dai, dci.results) = (cell, Some(0), Some(counter % 4), vec![]);
        Event::Dci(dci)
    };
    for (start, between) in [(100, MOST), (300, MOST + 1), (500, MOST)] {
        let others = (0..between).map(|n| two_pdschs(start + 2 + n / 15 * 2, 1 + (n % 15) as u8, 1, (n % 15) as u8));
        rig.agree(&mut ue, &Vec::from_iter([two_pdschs(start, 0, 100, 0)].into_iter().chain(others)));
        let rest = [ack(Some(0), None), ack(Some(1), None), report(start + 101)];
        if between <= MOST {
            assert_eq!(rig.agree(&mut ue, &rest), ["1"]);
            assert_eq!(rig.losses(), (vec![], 0));
        } else {
            assert_eq!(Vec::from_iter(rest.iter().filter_map(|event| rig.apply(event))), ["0"]);
            assert_eq!(rig.losses(), (vec![Cause::VerdictBacklog], 2));
        }
    }
}
