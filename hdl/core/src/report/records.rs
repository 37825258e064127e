//! The records that the report's blocks share.

use crate::base::*;

packed! {
    Beat {
        data: 32,
        last: bool,
    }

    /// Up to 16 bits of a codebook. Those past `width` are zero.
    Field {
        bits: 16,
        width: 5,
        last: bool,
        valid: bool,
    }

    /// A run of bits, from the start of a part or a list.
    Segment {
        length: 12,
        /// Its first row in the context's memory, and the rows that have been written, modulo 128, if any has.
        row: 8,
        rows: 7,
        written: bool,
        /// It is a list of SPS bits, or has their Type-1 occasions laid over it; and which of the two such it is.
        list: bool,
        occasions: bool,
        second: bool,
        /// It is the one bit at `offset` in its row.
        lone: bool,
        offset: 4,
    }

    /// What `part_size` has found.
    Size {
        length: 12,
        /// Without what the DCIs' PDSCHs add.
        n_harq: 5,
        too_long: bool,
        one_shot: OneShot,
        /// The slot has a DCI's bits, and a Type-1 DCI.
        used: bool,
        type1_dci: bool,
        /// Type-1 carries unicast, and multicast, feedback.
        unicast_sent: bool,
        multicast_sent: bool,
    }
}

states! {
    Walk {
        None,
        /// Adds up the length of a Type-3 codebook.
        Count,
        Send,
        /// Marks the verdicts that a Type-1 or Type-2 codebook has carried.
        Mark,
    }
}
