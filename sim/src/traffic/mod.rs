//! A seeded base station: legal traffic over a random configuration, with lost DCIs.
//!
//! ```
//! use harqack_model::Ue;
//! use harqack_host::Build;
//! use harqack_sim::traffic::generate;
//!
//! let traffic = generate(7, &Build::default());
//! let mut ue = Ue::new(traffic.config);
//! for event in &traffic.events {
//!     assert!(ue.apply(event)?.faults.is_empty());
//! }
//! # Ok::<(), harqack_types::Invalid>(())
//! ```

mod cell;
mod compose;
mod config;
mod dai;
mod dice;
mod focus;
mod report;
mod send;
mod size;
mod sps;
mod station;
mod style;
mod timing;
mod trim;
mod verdict;

#[doc(hidden)]
pub use dai::{Expected, Placement, SubCodebook};

use dice::Dice;
use harqack_host::Build;
use harqack_model::coverage;
use harqack_types::{Event, ValidConfig};
use station::Station;

/// One scenario, usually of 100 to 400 reports. Half of them have ticks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Traffic {
    /// The UE's configuration.
    pub config: ValidConfig,
    /// What the UE sees.
    pub events: Vec<Event>,
    /// The base station's view of each report for which it counted Type-2 DCIs and requested no Type-3.
    #[doc(hidden)]
    pub expected: Vec<Expected>,
}

/// Traffic that a core of this build holds, and on which the golden model raises no error and no fault.
/// Within a version, a seed gives the same on every platform.
pub fn generate(seed: u64, bounds: &Build) -> Traffic {
    run(seed, bounds, false)
}

/// Traffic with a few impossible events, of every [`Fault`](harqack_types::Fault) kind over enough seeds. The DCIs
/// of a monitoring occasion are listed by cell and PDSCH start.
pub fn generate_with_faults(seed: u64, bounds: &Build) -> Traffic {
    run(seed, bounds, true)
}

fn run(seed: u64, bounds: &Build, faults: bool) -> Traffic {
    let (mut dice, bounds) = (Dice::new(seed), *bounds);
    let config = config::draw(&mut dice, &bounds, focus::of(seed, &bounds));
    // Ticks have dice of their own, so that they change nothing else.
    let ticks = Dice::new(!seed).percent(50);
    // Only what a caller runs through the model has been exercised.
    let (events, expected) = coverage::uncounted(|| Station::new(&config, bounds, dice, faults, ticks).run());
    Traffic { config, events, expected }
}
