//! Subcarrier spacings, and the time base that compares slots of different spacings.

use alloc::{format, string::String};
use serde::{Deserialize, Serialize};

/// OFDM symbols in a slot with the normal cyclic prefix.
pub const SYMBOLS_PER_SLOT: u8 = 14;

/// A subcarrier spacing that carries PDSCH or PUCCH (TS 38.211 4.2). In a file it is a number of kHz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
pub struct Scs(u8);

impl Scs {
    /// Every spacing, slowest first.
    #[doc(hidden)]
    pub const ALL: [Self; 6] = [Self(0), Self(1), Self(2), Self(3), Self(5), Self(6)];

    /// The numerology μ.
    pub const fn mu(self) -> u8 {
        self.0
    }

    /// The spacing in kHz.
    pub const fn khz(self) -> u32 {
        15 << self.0
    }

    /// When `slot` starts, in 960 kHz slots (1/64 ms).
    pub const fn slot_start(self, slot: u64) -> u64 {
        slot << (6 - self.0)
    }

    /// The slot that holds `time`, which is in 960 kHz slots.
    pub const fn slot_at(self, time: u64) -> u64 {
        time >> (6 - self.0)
    }

    /// When `symbol` of `slot` starts, in 960 kHz symbols.
    #[doc(hidden)]
    pub const fn symbol_start(self, slot: u64, symbol: u8) -> u64 {
        (slot * SYMBOLS_PER_SLOT as u64 + symbol as u64) << (6 - self.0)
    }
}

impl TryFrom<u32> for Scs {
    type Error = String;

    fn try_from(khz: u32) -> Result<Self, String> {
        Self::ALL
            .into_iter()
            .find(|scs| scs.khz() == khz)
            .ok_or_else(|| format!("{khz} kHz is not one of 15, 30, 60, 120, 480, 960"))
    }
}

impl From<Scs> for u32 {
    fn from(scs: Scs) -> Self {
        scs.khz()
    }
}
