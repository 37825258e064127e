//! A trace that goes on needs no more memory. `cases.rs` tests the same of every feature, by replay.

#[path = "../../../tests/bench/workloads.rs"]
mod workloads;

use harqack_model::Ue;
use harqack_types::{Dci, Event, OneShot, Purpose, Sps};
use workloads::WORKLOADS;

const WARM_ROUNDS: u64 = 4;
const ROUNDS: u64 = 200;

/// Returns the length of the last codebook.
fn run(ue: &mut Ue, events: &[Event]) -> usize {
    let mut length = 0;
    for event in events {
        let outcome = ue.apply(event).unwrap();
        assert!(outcome.faults.is_empty(), "{:?} at {event:?}", outcome.faults);
        length = outcome.codebook.map_or(length, |codebook| codebook.bits.len());
    }
    length
}

/// Starts a reception in every slot of the first cell.
fn activation() -> Event {
    let mut dci = Dci::default();
    (dci.slot, dci.purpose, dci.sps, dci.row, dci.k1) = (90, Purpose::SpsActivation, vec![0], Some(1), 8);
    Event::Dci(dci)
}

#[test]
fn a_running_model_allocates_nothing() {
    for workload in WORKLOADS {
        let mut lengths = Vec::new();
        for (sps, type3) in [(false, false), (true, false), (true, true)] {
            let mut config = workload.config();
            config.cells[0].sps.extend(sps.then(Sps::default));
            config.one_shot = type3.then(OneShot::default);
            let round = |round| {
                let mut events = workload.round(round);
                if let Event::Dci(dci) = &mut events[0] {
                    dci.one_shot = type3 && round % 2 == 1;
                }
                events
            };
            let warm: Vec<_> = sps.then(activation).into_iter().chain((0..WARM_ROUNDS).flat_map(round)).collect();
            let rest: Vec<_> = (WARM_ROUNDS..ROUNDS).flat_map(round).collect();

            let mut ue = Ue::new(config.validate().unwrap());
            assert_ne!(allocation_counter::measure(|| _ = run(&mut ue, &warm)).count_total, 0);
            let mut length = 0;
            let allocations = allocation_counter::measure(|| length = run(&mut ue, &rest)).count_total;
            assert_eq!(allocations, 0, "{}, SPS {sps}, Type-3 {type3}", workload.name);
            lengths.push(length);
        }
        assert!(workload.name.contains(&format!("-{}-", lengths[0])), "{}: {lengths:?}", workload.name);
        assert_eq!(lengths[2], usize::from(workload.cells * workload.codewords) * 16);
    }
}
