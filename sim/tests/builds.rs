//! Builds other than the named ones: what the driver refuses, the smallest that holds a scenario, and traffic within one.

use harqack_host::{Build, Fit, Image, Unsupported};
use harqack_model::Ue;
use harqack_sim::traffic::{Traffic, generate};
use harqack_types::Event;
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use std::collections::BTreeSet;

type Field<T> = fn(&mut Build) -> &mut T;

const OPTIONS: [Field<bool>; 11] = [
    |build| &mut build.multicast,
    |build| &mut build.two_priorities,
    |build| &mut build.type3,
    |build| &mut build.type1,
    |build| &mut build.cbg,
    |build| &mut build.subslots,
    |build| &mut build.inapplicable_k1,
    |build| &mut build.tdd,
    |build| &mut build.two_codewords,
    |build| &mut build.feedback_disabled,
    |build| &mut build.repetitions,
];
/// The tables, and last the SPS receptions.
const DEPTHS: [Field<Option<usize>>; 8] = [
    |build| &mut build.tdra_depth,
    |build| &mut build.tdd_slot_depth,
    |build| &mut build.type1_distance_depth,
    |build| &mut build.type1_slot_depth,
    |build| &mut build.type1_sliv_depth,
    |build| &mut build.type1_offset_depth,
    |build| &mut build.length_depth,
    |build| &mut build.sps_receptions,
];

fn random(seed: u64) -> Build {
    let (mut dice, mut build) = (Pcg32::seed_from_u64(seed), Build::DEFAULT);
    let mut below = |limit: usize| dice.next_u32() as usize % limit;
    (build.cells, build.processes, build.sps, build.pdschs) = (1 + below(16), 2 << below(5), below(9), 1 + below(8));
    (build.open_slots, build.codebook_bits) = ([1, 2, 9, 62][below(4)], 32 << below(7));
    let [a, b] = [(); 2].map(|()| [15, 30, 60, 120, 480, 960][below(6)]);
    (build.min_scs_khz, build.max_scs_khz, build.tlast) = (a.min(b), a.max(b), below(2) == 0);
    OPTIONS.iter().for_each(|option| *option(&mut build) = below(2) == 0);
    DEPTHS.iter().for_each(|depth| *depth(&mut build) = (below(3) > 0).then(|| 1 << below(12)));
    build.sps_receptions = build.sps_receptions.map(|places| places.max(4));
    build.check().map(|()| build).unwrap()
}

fn longest(traffic: &Traffic) -> usize {
    let mut ue = Ue::new(traffic.config.clone());
    let bits = |event| {
        let outcome = ue.apply(event).unwrap();
        assert!(outcome.faults.is_empty());
        outcome.codebook.map_or(0, |codebook| codebook.bits.len())
    };
    traffic.events.iter().map(bits).max().unwrap_or(0)
}

#[test]
fn the_registers_give_the_build_back() {
    for build in (0..1000).map(random).chain([Build::DEFAULT, Build::ONE_CELL]) {
        assert_eq!(Build::from_registers(build.registers(), build.extra_registers()), build);
    }
    assert_eq!([Build::DEFAULT.extra_registers(), Build::ONE_CELL.extra_registers()], [Default::default(); 2]);
}

#[test]
fn traffic_fits_any_build_and_has_something_to_compare() {
    let (mut reports, mut empty) = (0, 0);
    for seed in 0..150 {
        let build = random(seed);
        let traffic = generate(seed, &build);
        Image::new(&traffic.config, &build).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let bits = longest(&traffic);
        assert!(bits <= build.codebook_bits, "seed {seed}");
        reports += traffic.events.iter().filter(|event| matches!(event, Event::Report(_))).count();
        empty += usize::from(bits == 0);
    }
    assert!(reports > 150 * 100 && empty < 8, "{reports} reports; {empty} scenarios with no bit");
}

#[test]
fn the_smallest_build_holds_a_scenario_and_can_lose_nothing() {
    let mut named = BTreeSet::new();
    for seed in 0..120 {
        let (traffic, mut fit) = (generate(seed, &Build::DEFAULT), Fit::default());
        fit.configuration(&traffic.config).unwrap();
        traffic.events.iter().for_each(|event| fit.event(event).unwrap());
        fit.codebook(longest(&traffic));
        let build = fit.build().unwrap();
        build.check().unwrap();
        assert!(longest(&traffic) <= build.codebook_bits);
        let refusal = |change: &dyn Fn(&mut Build)| {
            let mut changed = build;
            change(&mut changed);
            (changed != build).then(|| Image::new(&traffic.config, &changed).err().expect("it is the smallest"))
        };
        Image::new(&traffic.config, &build).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        for refused in OPTIONS.iter().filter_map(|option| refusal(&|build| *option(build) = false)) {
            let Unsupported::Option(name) = refused else { panic!("{refused}") };
            named.insert(name);
        }
        for depth in &DEPTHS[..7] {
            let refused = refusal(&|build| *depth(build) = depth(build).map(|depth| depth.div_ceil(2)));
            assert!(matches!(refused, None | Some(Unsupported::Limit(_))), "seed {seed}");
        }
        assert!(matches!(refusal(&|build| build.min_scs_khz *= 2), Some(Unsupported::Spacing { .. })));
        assert!(matches!(refusal(&|build| build.max_scs_khz /= 2), Some(Unsupported::Spacing { .. })));
    }
    assert_eq!(named.len(), OPTIONS.len(), "{named:?}");
    assert_eq!(Fit::default().build(), None);
}

#[test]
fn too_few_places_for_sps_receptions_are_refused() {
    let mut configs = (0..).map(|seed| generate(seed, &Build::ONE_CELL).config);
    let (config, mut build) = (configs.find(|config| config.cells[0].sps.len() == 2).unwrap(), Build::ONE_CELL);
    build.sps_receptions = Some(4);
    let Err(Unsupported::Limit(limit)) = Image::new(&config, &build) else { panic!("it was taken") };
    assert_eq!((limit.needed, limit.available), (8, 4));
}
