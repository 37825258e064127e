//! The result of a report.

use bitvec::vec::BitVec;
use core::fmt::{self, Write};

/// A HARQ-ACK codebook. It displays as its bit string, bit 0 first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Codebook {
    /// The bits, `true` for ACK; empty where nothing is sent.
    pub bits: BitVec<u32>,
    /// n_HARQ-ACK, for a PUCCH that carries a codebook and at most 11 UCI bits.
    pub n_harq: Option<u16>,
}

impl fmt::Display for Codebook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut bits = self.bits.iter().by_vals();
        bits.try_for_each(|ack| f.write_char(if ack { '1' } else { '0' }))
    }
}
