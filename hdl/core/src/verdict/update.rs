//! The records that carry a PDSCH or its verdict through its HARQ process.

use crate::base::*;

states! {
    UpdateKind {
        Schedule,
        /// A held PDSCH leaves `k1_hold`.
        Rebind,
        /// A DCI with no PDSCH.
        Ack,
        Decode,
        /// An SPS reception takes its process.
        Receive,
        DecodeSps,
    }
}

packed! {
    /// Where a PDSCH's bits go, and what shape they have.
    Target {
        /// It has its `location`; and its DCI gave it `slot`.
        placed: bool,
        timed: bool,
        slot: Slot,
        hold: HoldIndex,
        location: Location,
        repeat: 4,
        tbs: 2,
        cbg: 4,
        bundle: Bundle,
    }

    /// What Type-3 needs to know of the DCI that scheduled or activated a PDSCH.
    Origin {
        type1: bool,
        multicast: bool,
        instant: 21,
        /// It is before any grant that a report can name.
        old: bool,
        /// The last slot of an SPS reception.
        sps_slot: 17,
        first_sps: bool,
    }

    /// One bit per CBG of a transport block.
    Groups {
        /// It has code blocks.
        used: 8,
        /// One of them failed or was absent.
        bad: 8,
        /// One of them was in this transmission.
        present: 8,
    }

    Verdict {
        valid: bool,
        two_tbs: bool,
        crc: 2,
        /// It is for the DCI before it.
        attached: bool,
        malformed: bool,
        /// It has code blocks, in these groups.
        coded: bool,
        first: Groups,
        second: Groups,
    }

    Update {
        kind: UpdateKind,
        process: CellProcess,
        leader: bool,
        /// It has the first bits of its context.
        fresh: bool,
        /// It waits in `k1_hold`.
        held: bool,
        ndi: Ndi,
        target: Target,
        origin: Origin,
        verdict: Verdict,
    }

    /// What is known of a PDSCH. A lone transport block is in the first place.
    Acks {
        crc: 2,
        /// One bit per CBG.
        first: 8,
        second: 4,
        cbgs_received: 4,
    }

    /// Those, on their way to a position.
    Outcome {
        target: Target,
        acks: Acks,
        /// The number of its multi-PDSCH DCI.
        serial: 9,
        leader: bool,
        fresh: bool,
        type1: bool,
        /// It is the PDSCH's first, which counts for n_HARQ-ACK.
        counts: bool,
    }
}
