//! A seeded base station: legal traffic over a random configuration, with lost DCIs.
//!
//! ```
//! use harqack_model::Ue;
//! use harqack_sim::traffic::{Bounds, generate};
//!
//! let traffic = generate(7, &Bounds::default());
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
mod verdict;

pub use dai::{Expected, Placement, SubCodebook};

use dice::Dice;
use harqack_model::coverage;
use harqack_types::{Event, ValidConfig};
use station::Station;

/// What a build of the core holds. A value below its stated least is taken as that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// Serving cells; at least 1.
    pub cells: usize,
    /// HARQ processes per cell; at least 2.
    pub processes: usize,
    /// SPS configurations per cell. Their indexes stay below it too.
    pub sps: usize,
    /// PDSCHs per DCI; at least 1.
    pub pdschs: usize,
    /// Bits per codebook; at least 16.
    pub codebook_bits: usize,
    /// Slots with feedback pending, over both priorities; at least 2.
    pub open_slots: usize,
    /// Multicast.
    pub multicast: bool,
    /// The second priority.
    pub second_priority: bool,
    /// Type-3 and enhanced Type-3.
    pub type3: bool,
}

impl Default for Bounds {
    fn default() -> Self {
        Self {
            cells: 16,
            processes: 32,
            sps: 8,
            pdschs: 8,
            codebook_bits: 2048,
            open_slots: 62,
            multicast: true,
            second_priority: true,
            type3: true,
        }
    }
}

impl Bounds {
    fn clamped(&self) -> Self {
        Self {
            cells: self.cells.clamp(1, 32),
            processes: self.processes.max(2),
            sps: self.sps.min(8),
            pdschs: self.pdschs.clamp(1, 8),
            codebook_bits: self.codebook_bits.max(16),
            open_slots: self.open_slots.max(2),
            ..*self
        }
    }
}

/// One scenario, usually of 100 to 400 reports.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Traffic {
    /// The UE's configuration.
    pub config: ValidConfig,
    /// What the UE sees.
    pub events: Vec<Event>,
    /// The base station's view of each report for which it counted Type-2 DCIs and requested no Type-3.
    pub expected: Vec<Expected>,
}

/// Traffic on which the golden model raises no error and no fault. A seed gives the same on every platform.
pub fn generate(seed: u64, bounds: &Bounds) -> Traffic {
    run(seed, bounds, false)
}

/// Traffic with a few impossible events, of every [`Fault`](harqack_types::Fault) kind over enough seeds. The DCIs
/// of a monitoring occasion are listed by cell and PDSCH start.
pub fn generate_with_faults(seed: u64, bounds: &Bounds) -> Traffic {
    run(seed, bounds, true)
}

fn run(seed: u64, bounds: &Bounds, faults: bool) -> Traffic {
    let (mut dice, bounds) = (Dice::new(seed), bounds.clamped());
    let config = config::draw(&mut dice, &bounds, focus::of(seed, &bounds));
    // Only what a caller runs through the model has been exercised.
    let (events, expected) = coverage::uncounted(|| Station::new(&config, bounds, dice, faults).run());
    Traffic { config, events, expected }
}
