//! The golden model's time for one whole codebook: events in, bits out.

mod workloads;

use divan::counter::ItemsCount;
use divan::{Bencher, black_box};
use harqack_model::Ue;
use harqack_types::Event;
use workloads::WORKLOADS;

/// Codebooks in one iteration, which starts with a reset.
const ROUNDS: u64 = 10;

fn main() {
    divan::main();
}

fn prepare(name: &str) -> (Ue, Vec<Event>) {
    let workload = WORKLOADS.iter().find(|workload| workload.name == name).unwrap();
    (Ue::new(workload.config().validate().unwrap()), (0..ROUNDS).flat_map(|round| workload.round(round)).collect())
}

#[divan::bench(args = WORKLOADS.map(|workload| workload.name), min_time = 0.5)]
fn ten_codebooks(bencher: Bencher, name: &str) {
    let (mut ue, events) = prepare(name);
    bencher.counter(ItemsCount::new(ROUNDS)).bench_local(|| {
        ue.reset();
        for event in &events {
            black_box(ue.apply(event).unwrap().codebook);
        }
    });
}

#[divan::bench(args = WORKLOADS.map(|workload| workload.name), min_time = 0.5)]
fn ten_codebooks_validated_before(bencher: Bencher, name: &str) {
    let (mut ue, events) = prepare(name);
    let events: Vec<_> = events.into_iter().map(|event| ue.check(event).unwrap()).collect();
    bencher.counter(ItemsCount::new(ROUNDS)).bench_local(|| {
        ue.reset();
        for event in &events {
            black_box(ue.apply_checked(event).unwrap().codebook);
        }
    });
}
