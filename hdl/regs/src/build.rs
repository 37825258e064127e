//! The sizes and options of a build of the core.

use crate::{Depths, Omissions, Options, Sizes};
use core::ops::RangeInclusive;

/// What a build of the core holds.
///
/// A depth is a power of two. `None` is its largest value, or a quarter of that with one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Build {
    /// Serving cells: 1 to 16, with any of the 32 indexes.
    pub cells: usize,
    /// HARQ processes per cell: a power of two from 2 to 32.
    pub processes: usize,
    /// SPS configurations per cell: 0 to 8.
    pub sps: usize,
    /// PDSCHs per DCI: 1 to 8.
    pub pdschs: usize,
    /// Feedback slots open at once: 1 to 62.
    pub open_slots: usize,
    /// The longest codebook: a power of two from 32 to 2048.
    pub codebook_bits: usize,
    /// Multicast.
    pub multicast: bool,
    /// The second priority.
    pub two_priorities: bool,
    /// Type-3.
    pub type3: bool,
    /// Type-1.
    pub type1: bool,
    /// Code block groups.
    pub cbg: bool,
    /// Sub-slots.
    pub subslots: bool,
    /// The inapplicable K1 value.
    pub inapplicable_k1: bool,
    /// TDD patterns.
    pub tdd: bool,
    /// The second codeword, and with it spatial bundling.
    pub two_codewords: bool,
    /// HARQ processes with feedback disabled.
    pub feedback_disabled: bool,
    /// Aggregation factors and repetition numbers.
    pub repetitions: bool,
    /// The event stream has `s_axis_tlast`.
    pub tlast: bool,
    /// The smallest subcarrier spacing of any cell or of the PUCCH: 15, 30, 60, 120, 480 or 960.
    pub min_scs_khz: usize,
    /// The largest.
    pub max_scs_khz: usize,
    /// The depth of the `Tdra` table: 1 to 2048.
    pub tdra_depth: Option<usize>,
    /// The depth of the `TddSlot` table: 1 to 2048. `None` is 2048 with one cell too.
    pub tdd_slot_depth: Option<usize>,
    /// The depth of the `Type1Distance` table: 1 to 2048.
    pub type1_distance_depth: Option<usize>,
    /// The depth of the `Type1Slot` table: 1 to 8192.
    pub type1_slot_depth: Option<usize>,
    /// The depth of the `Type1Sliv` table: 1 to 4096.
    pub type1_sliv_depth: Option<usize>,
    /// The depth of the `Type1Offset` table: 1 to 4096.
    pub type1_offset_depth: Option<usize>,
    /// The depth of the `Length` table: 1 to 2048.
    pub length_depth: Option<usize>,
    /// The depth of the memory for pending SPS receptions, which all configurations share: 4 to 2048.
    pub sps_receptions: Option<usize>,
}

impl Default for Build {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Build {
    /// The largest build, with every option but [`tlast`](Self::tlast).
    pub const DEFAULT: Self = Self {
        cells: 16,
        processes: 32,
        sps: 8,
        pdschs: 8,
        open_slots: 62,
        codebook_bits: 2048,
        multicast: true,
        two_priorities: true,
        type3: true,
        type1: true,
        cbg: true,
        subslots: true,
        inapplicable_k1: true,
        tdd: true,
        two_codewords: true,
        feedback_disabled: true,
        repetitions: true,
        tlast: false,
        min_scs_khz: 15,
        max_scs_khz: 960,
        tdra_depth: None,
        tdd_slot_depth: None,
        type1_distance_depth: None,
        type1_slot_depth: None,
        type1_sliv_depth: None,
        type1_offset_depth: None,
        length_depth: None,
        sps_receptions: None,
    };

    /// A small build for a one-cell device.
    pub const ONE_CELL: Self = Self {
        cells: 1,
        processes: 16,
        pdschs: 1,
        open_slots: 14,
        codebook_bits: 256,
        multicast: false,
        two_priorities: false,
        type3: false,
        ..Self::DEFAULT
    };

    /// Checks each size.
    ///
    /// # Errors
    ///
    /// What a size out of range may be.
    pub fn check(&self) -> Result<(), &'static str> {
        let power = |size: usize, least, most| size.is_power_of_two() && (least..=most).contains(&size);
        let depth = |depth: Option<usize>, least, most| depth.is_none_or(|depth| power(depth, least, most));
        let spacing = |khz| [15, 30, 60, 120, 480, 960].contains(&khz);
        let rules = [
            ((1..=16).contains(&self.cells), "cells must be 1 to 16"),
            (power(self.processes, 2, 32), "processes must be 2, 4, 8, 16 or 32"),
            (self.sps <= 8, "SPS configurations must be 0 to 8"),
            ((1..=8).contains(&self.pdschs), "PDSCHs must be 1 to 8"),
            ((1..=62).contains(&self.open_slots), "open slots must be 1 to 62"),
            (power(self.codebook_bits, 32, 2048), "codebook bits must be a power of two from 32 to 2048"),
            (
                spacing(self.min_scs_khz) && spacing(self.max_scs_khz),
                "a subcarrier spacing must be 15, 30, 60, 120, 480 or 960 kHz",
            ),
            (self.min_scs_khz <= self.max_scs_khz, "the smallest subcarrier spacing must not be above the largest"),
            (depth(self.tdra_depth, 1, 2048), "the Tdra depth must be a power of two from 1 to 2048"),
            (depth(self.tdd_slot_depth, 1, 2048), "the TddSlot depth must be a power of two from 1 to 2048"),
            (
                depth(self.type1_distance_depth, 1, 2048),
                "the Type1Distance depth must be a power of two from 1 to 2048",
            ),
            (depth(self.type1_slot_depth, 1, 8192), "the Type1Slot depth must be a power of two from 1 to 8192"),
            (depth(self.type1_sliv_depth, 1, 4096), "the Type1Sliv depth must be a power of two from 1 to 4096"),
            (depth(self.type1_offset_depth, 1, 4096), "the Type1Offset depth must be a power of two from 1 to 4096"),
            (depth(self.length_depth, 1, 2048), "the Length depth must be a power of two from 1 to 2048"),
            (depth(self.sps_receptions, 4, 2048), "SPS receptions must be a power of two from 4 to 2048"),
        ];
        rules.into_iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, rule)| Err(rule))
    }

    /// The 16-bit rows of memory that each feedback slot has, for its parts on both channels.
    #[doc(hidden)]
    pub const fn rows(&self) -> usize {
        2 * self.codebook_bits / 16
    }

    /// Places for pending receptions, shared by all SPS configurations.
    #[doc(hidden)]
    pub const fn sps_receptions(&self) -> usize {
        self.pool(self.sps_receptions, 2048)
    }

    /// log2 of each slot length that it takes, in 960 kHz slots.
    #[doc(hidden)]
    pub fn shifts(&self) -> RangeInclusive<u32> {
        let shift = |khz: usize| 6u32.saturating_sub((khz / 15).max(1).ilog2());
        shift(self.max_scs_khz)..=shift(self.min_scs_khz)
    }

    /// The size of a memory that the cells share, given its size in the largest build.
    pub(crate) const fn pool(&self, depth: Option<usize>, largest: usize) -> usize {
        match depth {
            Some(depth) => depth,
            None if self.cells == 1 => largest / 4,
            None => largest,
        }
    }

    /// The registers that describe it in version 1.0.
    #[doc(hidden)]
    pub fn registers(&self) -> (Sizes, Options) {
        let sizes = Sizes {
            cells: self.cells as u32,
            processes: self.processes as u32,
            sps: self.sps as u32,
            pdschs: self.pdschs as u32,
            open_slots: self.open_slots as u32,
            log2_bits: self.codebook_bits.trailing_zeros(),
        };
        let Self { multicast, two_priorities, type3, tlast, .. } = *self;
        (sizes, Options { multicast, two_priorities, type3, tlast })
    }

    /// Those that version 1.1 added. Both are zero for a build that version 1.0 could have.
    #[doc(hidden)]
    pub fn extra_registers(&self) -> (Omissions, Depths) {
        let omissions = Omissions {
            type1: !self.type1,
            cbg: !self.cbg,
            subslots: !self.subslots,
            inapplicable_k1: !self.inapplicable_k1,
            tdd: !self.tdd,
            two_codewords: !self.two_codewords,
            feedback_disabled: !self.feedback_disabled,
            repetitions: !self.repetitions,
            low_spacings: 6 - self.shifts().end(),
            high_spacings: *self.shifts().start(),
        };
        let code = |depth: Option<usize>| depth.map_or(0, |depth| depth.trailing_zeros() + 1);
        let depths = Depths {
            tdra: code(self.tdra_depth),
            tdd_slot: code(self.tdd_slot_depth),
            type1_distance: code(self.type1_distance_depth),
            type1_slot: code(self.type1_slot_depth),
            type1_sliv: code(self.type1_sliv_depth),
            type1_offset: code(self.type1_offset_depth),
            length: code(self.length_depth),
            sps_receptions: code(self.sps_receptions),
        };
        (omissions, depths)
    }

    /// The build that these registers describe.
    #[doc(hidden)]
    pub fn from_registers((sizes, options): (Sizes, Options), (omissions, depths): (Omissions, Depths)) -> Self {
        let depth = |code: u32| code.checked_sub(1).map(|log2| 1 << log2);
        Self {
            cells: sizes.cells as usize,
            processes: sizes.processes as usize,
            sps: sizes.sps as usize,
            pdschs: sizes.pdschs as usize,
            open_slots: sizes.open_slots as usize,
            codebook_bits: 1 << sizes.log2_bits,
            multicast: options.multicast,
            two_priorities: options.two_priorities,
            type3: options.type3,
            type1: !omissions.type1,
            cbg: !omissions.cbg,
            subslots: !omissions.subslots,
            inapplicable_k1: !omissions.inapplicable_k1,
            tdd: !omissions.tdd,
            two_codewords: !omissions.two_codewords,
            feedback_disabled: !omissions.feedback_disabled,
            repetitions: !omissions.repetitions,
            tlast: options.tlast,
            min_scs_khz: 15 << omissions.low_spacings,
            max_scs_khz: 960 >> omissions.high_spacings,
            tdra_depth: depth(depths.tdra),
            tdd_slot_depth: depth(depths.tdd_slot),
            type1_distance_depth: depth(depths.type1_distance),
            type1_slot_depth: depth(depths.type1_slot),
            type1_sliv_depth: depth(depths.type1_sliv),
            type1_offset_depth: depth(depths.type1_offset),
            length_depth: depth(depths.length),
            sps_receptions: depth(depths.sps_receptions),
        }
    }
}
