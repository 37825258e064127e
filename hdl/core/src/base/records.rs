//! The records that several groups of blocks share.

use super::*;

states! {
    /// Work that the sequencer starts, for one clock, once everything before it has finished.
    Command {
        None,
        /// Settles the SPS slots that have ended.
        Settle,
        /// Also those that the report needs.
        SettleReport,
        /// Also those of every reception that is known to have feedback.
        SettleFlush,
        /// The activation or release stands.
        Commit,
        /// A new era: expires whatever could otherwise look new again.
        Age,
        /// Lists the SPS bits of the slot that has begun, ahead of its reports.
        Prepare,
        /// Places whatever the report lacks.
        Complete,
        /// Opens the slot of all pending feedback.
        Flush,
        /// Sends the Type-1 or Type-2 codebook.
        Send,
        /// Sends the Type-3 codebook, or marks what was sent.
        Finish,
    }

    /// When a DCI that is alone in a Type-1 codebook is sent as one bit (9.1.2, 9.1.2.2).
    Lone {
        Never,
        Always,
        OnPuschV17,
    }

    JobKind {
        /// One PDSCH of a DCI.
        Pdsch,
        /// A TCI update or SCell dormancy: one ACK.
        Ack,
        Release,
        Activation,
        /// It only opens its slot: a Type-3 request with no PDSCH, or a flush.
        Open,
        /// An SPS reception asks for its Type-1 occasion.
        Reception,
        /// It takes that occasion, unless another has it.
        Claim,
    }
}

packed! {
    /// What holds for the whole PUCCH group.
    Setup {
        settings: Settings,
        low: Priority,
        high: Priority,
        /// The bits of a time that count whole uplink slots.
        slot_mask: 20,
        /// Type-3 can be requested.
        one_shot: bool,
    }

    /// A feedback slot. Times of 17 bits compare by their difference; 2^17 divides the SFN cycle.
    Slot {
        subslot: 3,
        time: 17,
        priority: bool,
    }

    /// The first feedback slot that can still have a report, with the first sub-slot of each priority.
    Now {
        time: 17,
        low_subslot: 3,
        high_subslot: 3,
    }

    /// The monitoring occasion of an uplink grant, as an [`Instant`].
    Grant {
        instant: 21,
        valid: bool,
    }

    /// Clears the memories that must start empty, one index a clock.
    Sweep {
        index: 9,
        active: bool,
    }

    CellProcess {
        harq: 5,
        cell: 4,
    }

    /// The end of a PDSCH or PDCCH, and the K1 that counts from it.
    Ending {
        slot: 20,
        shift: 3,
        symbol: 4,
        k1: 7,
        priority: bool,
    }

    /// What orders a DCI in Type-2 (9.1.3.1).
    Dai {
        counter: 2,
        total: 2,
        has_total: bool,
        /// Its monitoring occasion: as an [`Instant`], and counted among those that have had a DCI.
        instant: 21,
        occasion: 18,
        /// By cell and PDSCH start, it belongs before an earlier DCI of that occasion.
        backward: bool,
    }

    /// A PDSCH's place in a row of several.
    Bundle {
        entry: 3,
        pdschs: 4,
        groups: 3,
        /// The entries that have feedback.
        members: 8,
        /// They share one position.
        shared: bool,
    }

    Pdsch {
        process: CellProcess,
        tbs: 2,
        cbg: 4,
        bundle: Bundle,
    }

    Ndi {
        bits: 2,
        toggle: bool,
    }

    /// The part of a report that feedback goes to.
    Destination {
        part: 5,
        multicast: bool,
        type1: bool,
        fdm: bool,
        lone: Lone,
    }

    /// A request for Type-3.
    OneShot {
        valid: bool,
        entry: 4,
    }

    /// An entry of the queues of `k1_hold`.
    HoldIndex {
        position: 8,
        priority: bool,
    }

    /// A Type-1 occasion, as its first bit in its part. Spatial bundling can differ between the channels.
    Occasion {
        pucch: 11,
        pusch: 11,
        /// Bits without spatial bundling.
        width: 5,
        /// A bit that is not CBG-based is repeated this often; 0 for once.
        repeat: 4,
    }

    /// A run of bits in a page of a [`RowStore`].
    Run {
        first: 12,
        width: 5,
    }

    /// A position in the codebook memory.
    Location {
        page: 6,
        pucch: Run,
        pusch: Run,
        /// The channels have rows of their own.
        both: bool,
    }

    /// A row of a [`RowStore`], for one clock.
    RowAccess {
        row: 8,
        page: 6,
        valid: bool,
    }
}
