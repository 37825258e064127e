//! The sizes and options of a build of the core.

use crate::{Options, Sizes};

/// What a build of the core holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Build {
    /// Serving cells: 1 to 16, with any of the 32 indexes.
    pub cells: usize,
    /// HARQ processes per cell: 8, 16 or 32.
    pub processes: usize,
    /// SPS configurations per cell: 0 to 8.
    pub sps: usize,
    /// PDSCHs per DCI: 1 to 8.
    pub pdschs: usize,
    /// Feedback slots open at once: 1 to 62.
    pub open_slots: usize,
    /// The longest codebook: a power of two from 128 to 2048.
    pub codebook_bits: usize,
    /// Multicast.
    pub multicast: bool,
    /// The second priority.
    pub two_priorities: bool,
    /// Type-3.
    pub type3: bool,
}

impl Default for Build {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Build {
    /// The largest build, with every option.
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
    };

    /// A small build for a one-cell device.
    pub const ONE_CELL: Self = Self {
        cells: 1,
        processes: 16,
        sps: 8,
        pdschs: 1,
        open_slots: 14,
        codebook_bits: 256,
        multicast: false,
        two_priorities: false,
        type3: false,
    };

    /// Checks each size.
    ///
    /// # Errors
    ///
    /// What a size out of range may be.
    pub fn check(&self) -> Result<(), &'static str> {
        let bits = self.codebook_bits;
        let rules = [
            ((1..=16).contains(&self.cells), "cells must be 1 to 16"),
            ([8, 16, 32].contains(&self.processes), "processes must be 8, 16 or 32"),
            (self.sps <= 8, "SPS configurations must be 0 to 8"),
            ((1..=8).contains(&self.pdschs), "PDSCHs must be 1 to 8"),
            ((1..=62).contains(&self.open_slots), "open slots must be 1 to 62"),
            (
                bits.is_power_of_two() && (128..=2048).contains(&bits),
                "codebook bits must be a power of two from 128 to 2048",
            ),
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
        self.pool(2048)
    }

    /// The size of a memory that the cells share, given its size in the largest build.
    pub(crate) const fn pool(&self, entries: usize) -> usize {
        if self.cells == 1 { entries / 4 } else { entries }
    }

    /// The registers that describe it.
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
        (sizes, Options { multicast: self.multicast, two_priorities: self.two_priorities, type3: self.type3 })
    }

    /// The build that these registers describe.
    #[doc(hidden)]
    pub fn from_registers(sizes: Sizes, options: Options) -> Self {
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
        }
    }
}
