//! The Type-1 occasions of a slot, with the rows that each takes and those that were dropped (9.1.2.1).

use super::{Bit, Dropped, Part};
use crate::type1::{Candidate, Search};
use harqack_types::Row;
use std::ops::Range;

/// What the configuration makes of one uplink slot.
#[derive(Clone, Debug, Default)]
pub struct Type1Layout {
    /// In the order of their bits.
    pub slots: Vec<CandidateSlot>,
    /// The length of the whole codebook.
    pub length: usize,
    /// The codebook has bits of its occasions.
    pub sent: bool,
}

/// A downlink slot that a K1 value leads to.
#[derive(Clone, Debug)]
pub struct CandidateSlot {
    /// `servCellIndex`.
    pub cell: u8,
    /// The value, of K1 or of K1,T.
    pub k1: i64,
    /// `None` where that uplink slot is not the last to overlap a downlink slot.
    pub slot: Option<i64>,
    /// Its occasions.
    pub occasions: Vec<Occasion>,
    /// The rows that none of them takes.
    pub dropped: Vec<(TableRow, Dropped)>,
}

/// An occasion for a candidate PDSCH reception.
#[derive(Clone, Debug)]
pub struct Occasion {
    /// Its number over all cells, from 0.
    pub number: u32,
    /// Its bits: those sent, which may be none; or, where no occasion is sent, those of the whole codebook.
    pub bits: Range<usize>,
    /// The rows that it takes.
    pub rows: Vec<TableRow>,
}

/// A PDSCH of a time domain allocation table.
#[derive(Clone, Copy, Debug)]
pub struct TableRow {
    /// The table's key in a scenario.
    pub table: &'static str,
    /// The row's number, from 0.
    pub index: u8,
    /// The PDSCH.
    pub row: Row,
}

impl From<&Candidate> for TableRow {
    fn from(candidate: &Candidate) -> Self {
        Self { table: candidate.table, index: candidate.index, row: candidate.row }
    }
}

impl Type1Layout {
    pub(crate) fn new<'a>(searches: impl Iterator<Item = Search<'a>>, spatial_bundling: bool) -> Self {
        let (mut layout, mut number) = (Self::default(), 0);
        for search in searches {
            search.each_slot(|k1, slot| {
                let (mut occasions, mut stay, mut dropped) = (Vec::new(), Vec::new(), Vec::new());
                if let Some(n_d) = slot {
                    for candidate in &search.set.rows {
                        match search.dropped(candidate, n_d) {
                            Some(why) => dropped.push((candidate.into(), why)),
                            None => stay.push(TableRow::from(candidate)),
                        }
                    }
                    search.occasions_in(n_d, |slivs| {
                        let bits = layout.length..layout.length + search.set.width(spatial_bundling);
                        let rows = stay.iter().filter(|row| slivs.contains(&row.row)).copied().collect();
                        layout.length = bits.end;
                        occasions.push(Occasion { number, bits, rows });
                        number += 1;
                    });
                }
                layout.slots.push(CandidateSlot { cell: search.cell.index, k1, slot, occasions, dropped });
            });
        }
        layout
    }

    /// Gives each bit of an occasion that occasion's cell and slot, and each occasion the bits that were sent for it.
    pub(crate) fn link(&mut self, bits: &mut [Bit]) {
        let Some(mut next) = bits.iter().position(|bit| bit.part == Part::Type1) else { return };
        self.sent = true;
        for candidate in &mut self.slots {
            for occasion in &mut candidate.occasions {
                let own = |bit: &&mut Bit| bit.part == Part::Type1 && bit.position == Some(occasion.number);
                let first = next;
                for bit in bits[first..].iter_mut().take_while(own) {
                    (bit.cell, bit.slot) = (Some(candidate.cell), bit.slot.or(candidate.slot));
                    next += 1;
                }
                occasion.bits = first..next;
            }
        }
    }
}
