//! A codebook under construction.

use crate::notes::{Note, Notes};
use bitvec::vec::BitVec;
use harqack_types::{Channel, Codebook, Report};

/// The bits of one position, and what they add to n_HARQ-ACK.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub bits: u16,
    pub received: u16,
}

impl Field {
    /// One bit for one thing received.
    pub fn bit(ack: bool) -> Self {
        Self { bits: ack.into(), received: 1 }
    }
}

/// Collects fields in the storage of the previous codebook.
pub struct Writer<N> {
    words: Vec<u32>,
    /// The bits after those of `words`.
    tail: u64,
    len: usize,
    n_harq: usize,
    notes: N,
}

impl<N: Notes> Writer<N> {
    pub fn reusing(previous: &mut Codebook, notes: N) -> Self {
        let mut words = std::mem::take(&mut previous.bits).into_vec();
        words.clear();
        Self { words, tail: 0, len: 0, n_harq: 0, notes }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Says where the next bits come from.
    #[inline(always)]
    pub fn note(&mut self, note: Note) {
        self.notes.add(self.len, note);
    }

    /// Appends NACKs up to a length of `len`.
    pub fn pad_to(&mut self, len: usize) {
        self.len = len;
    }

    /// Appends a position of `width` bits.
    #[inline(always)]
    pub fn push(&mut self, field: Field, width: usize) {
        if self.words.len() < self.len / 32 {
            self.end_words(self.len / 32);
        }
        self.tail |= u64::from(field.bits) << (self.len % 32);
        self.len += width;
        self.n_harq += usize::from(field.received);
    }

    #[cold]
    fn end_words(&mut self, count: usize) {
        while self.words.len() < count {
            self.words.push(self.tail as u32);
            self.tail >>= 32;
        }
    }

    /// Adds the bits of DCIs that the DAI shows to be lost to n_HARQ-ACK.
    pub fn count_lost(&mut self, bits: usize) {
        self.n_harq += bits;
    }

    /// n_HARQ-ACK sets the power of a PUCCH with at most 11 UCI bits (7.2.1).
    #[inline(always)]
    pub fn finish(mut self, report: &Report, codebook: &mut Codebook) {
        let uci = self.len + usize::from(report.sr_bits) + usize::from(report.csi_bits);
        codebook.n_harq = (report.channel == Channel::Pucch && self.len > 0 && uci <= 11).then_some(self.n_harq as u16);
        hit!(Power if codebook.n_harq.is_some());
        if self.words.len() < self.len / 32 {
            self.end_words(self.len / 32);
        }
        self.words.push(self.tail as u32);
        codebook.bits = BitVec::from_vec(self.words);
        codebook.bits.truncate(self.len);
    }
}
