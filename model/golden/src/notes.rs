//! What the clauses say of their bits as they write them. Only an explanation listens; otherwise it compiles to nothing.

use crate::feedback::Feedback;
use crate::process::Latest;
use crate::sps::Reception;

/// A run of bits that one procedure writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// All the occasions of Type-1.
    Type1,
    /// One fallback DCI, in place of those.
    Fallback,
    /// SPS receptions, in place of those.
    SpsOnly,
    /// The first Type-2 sub-codebook.
    First,
    /// The second, of CBGs or of several PDSCHs.
    Second,
    /// The Type-2 sub-codebook of a G-RNTI or G-CS-RNTI.
    Multicast(u16),
    /// The SPS bits of Type-2.
    Sps,
    /// The HARQ processes of Type-3.
    Type3,
}

/// A downlink assignment index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dai {
    /// The counter DAI of a later DCI.
    Counter,
    /// The total DAI of the last monitoring occasion.
    Total,
    /// That of the uplink grant.
    Uplink,
}

/// The bits of one Type-3 process.
#[derive(Clone, Copy, Debug)]
pub struct ProcessNote {
    pub cell: u8,
    pub process: u8,
    pub latest: Latest,
    pub n_cbg: Option<u8>,
    pub ndi: bool,
    pub bundled: bool,
}

/// It is about the bits from here to the next note.
#[derive(Clone, Copy, Debug)]
pub enum Note {
    /// A part starts. Under Type-2, with the width of its positions.
    Part(Part, Option<usize>),
    Dci(Feedback),
    Sps(Reception),
    Lost(Dai),
    /// A Type-1 occasion, and its CBGs for a transport block. What it holds, if anything, has the next note.
    Occasion(u32, Option<u8>),
    Process(ProcessNote),
}

/// Takes each note, with the number of bits before it.
pub trait Notes {
    fn add(&mut self, bit: usize, note: Note);
}

impl Notes for () {
    #[inline(always)]
    fn add(&mut self, _: usize, _: Note) {}
}

impl Notes for &mut Vec<(usize, Note)> {
    fn add(&mut self, bit: usize, note: Note) {
        self.push((bit, note));
    }
}
