//! The record that carries an event from its decoding to its place in a codebook.

use super::*;

states! {
    JobKind {
        /// One PDSCH of a DCI.
        Pdsch,
        /// A TCI update or SCell dormancy: one ACK.
        Ack,
        Release,
        Activation,
        /// A Type-3 request with no PDSCH.
        Request,
        /// An SPS reception that has been settled.
        Reception,
        /// An SPS reception that is due, for its Type-1 occasion.
        SpsOccasion,
        /// An SPS reception that is due, for the list of SPS bits.
        SpsBit,
        /// Turns a Type-1 occasion to NACK.
        Erase,
        Verdict,
        SpsVerdict,
        Report,
        Tick,
        Flush,
    }

    /// When a DCI that is alone in a Type-1 codebook is sent as one bit (9.1.2, 9.1.2.2).
    Lone {
        Never,
        Always,
        OnPuschV17,
    }
}

packed! {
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

    CellSps {
        index: 3,
        cell: 4,
    }

    PartIndex {
        part: 5,
        priority: bool,
    }

    /// A field is valid from the block that sets it onwards, for the kinds that need it. Synthesis drops the rest.
    Job {
        // event_decode
        kind: JobKind,
        /// A job with a fault passes every block untouched, and is counted at the end.
        fault: Cause,
        /// It is a DCI, or one of its PDSCHs.
        dci: bool,
        /// It is the first job of its event, probes apart.
        first: bool,
        cell: 4,
        priority: bool,
        time: 20,
        symbol: 4,
        pdcch_end: 4,
        format: DciFormat,
        common: bool,
        multicast: bool,
        has_row: bool,
        row: 6,
        group: 5,
        k1: 7,
        inapplicable: bool,
        counter_dai: 2,
        has_counter_dai: bool,
        total_dai: 2,
        has_total_dai: bool,
        tbs: 2,
        ndi: 2,
        toggle_ndi: bool,
        harq: 5,
        /// The SPS configurations that it names.
        sps: 8,
        sps_index: 3,
        one_shot: bool,
        type3: 4,
        /// It has feedback enabled.
        feedback: bool,
        crc: 2,
        attached: bool,
        /// A verdict with code blocks is one job for each word of them.
        coded: bool,
        last: bool,
        second_tb: bool,
        blocks: 8,
        word: 4,
        code_blocks: 32,
        /// A tick that only keeps old times from looking new.
        aging: bool,

        // dci_class
        shift: 3,
        processes: 6,
        tdra: 11,
        repetitions: 5,
        cbg: 4,
        groups: 3,
        shared: bool,
        type1: bool,
        fdm: bool,
        lone: Lone,
        part: 5,
        multi_part: 5,
        sps_part: 5,
        period: 16,
        queue: 7,

        // tdra
        /// It only looks for faults, so that a DCI of several PDSCHs is taken whole or not at all.
        probe: bool,
        entry: 3,
        pdschs: 4,
        /// First slot of this PDSCH, and last slot of its row. Neither is wrapped.
        start: 20,
        row_end: 20,
        first_symbol: 4,
        last_symbol: 4,
        end_symbol: 4,
        sliv: 7,

        // timeline and sps_schedule
        /// Its monitoring occasion, or that of its activation.
        instant: 21,
        /// The activation is before any grant that a report can name.
        old: bool,
        now: Now,
        first_sps: bool,
        has_verdict: bool,
        /// A unicast DCI releases multicast SPS, and so takes a multicast occasion.
        multicast_sps: bool,

        // uplink_overlap
        /// It is a PDSCH that does not overlap uplink.
        received: bool,
        /// The entries of its row that have feedback.
        members: 8,
        /// It takes a position, which the other PDSCHs of its row may share.
        leader: bool,

        // feedback_slot and k1_hold
        slot: Slot,
        slot_time: 20,
        /// Its feedback slot has passed.
        expired: bool,
        /// It was held, and now has its slot.
        rebind: bool,

        // type1_position or dai_tracker
        place: Place,
        /// A bit that is not CBG-based is repeated this often; 0 for once.
        repeat: 4,

        // slot_table and slot_summary
        context: 6,
        /// It opened its context.
        opened: bool,
        /// It is the first in its part.
        fresh: bool,
    }

    /// A position in a part, on each channel: spatial bundling can differ between them.
    Place {
        pucch: 11,
        pusch: 11,
        pucch_width: 5,
        pusch_width: 5,
    }
}
