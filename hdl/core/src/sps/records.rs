//! The records that the SPS blocks share.

use crate::base::*;

states! {
    /// What makes a slot be settled, beside its end.
    Settling {
        Ended,
        /// A reception of its cell has feedback by the report's slot.
        Report,
        /// One is its activation's own, or has its verdict.
        Flush,
        /// It starts within the present uplink slot.
        Forecast,
    }

    WalkPass {
        None,
        Store,
        /// Drops what has passed, and finds the next slot with feedback.
        Refresh,
        List,
        Flush,
    }
}

packed! {
    /// A configuration's state, or its copy for a forecast.
    StateIndex {
        queue: 7,
        forecast: bool,
    }

    Activation {
        cell: 4,
        index: 3,
        priority: bool,
        multicast: bool,
        feedback: bool,
        type1: bool,
        fdm: bool,
        shift: 3,
        period: 16,
        /// The repetitions after the first.
        repeats: 4,
        first_symbol: 4,
        last_symbol: 4,
        sliv: 7,
        k1: 7,
        processes: 6,
        first_process: 5,
    }

    /// A configuration's next reception.
    Progress {
        /// Its last slot, and the repetitions that follow its next one.
        last: 20,
        remaining: 4,
        /// It is the activation's own; and one before it has been stored.
        first: bool,
        follows: bool,
        /// An earlier repetition of it was received.
        survived: bool,
        /// The latest repetition that has been settled, if any has.
        settled: 17,
        /// The monitoring occasion of the activation, and that it is over 512 ms ago.
        instant: 21,
        old: bool,
        /// Its HARQ process, from the configuration's first.
        numbered: bool,
        number: 5,
    }

    /// The verdicts on the next reception and on the 15 after it, in a ring.
    Parked {
        has_verdict: 16,
        crc: 16,
        head: 4,
    }

    Reception {
        /// The slot that it ends in.
        end: 17,
        slot: Slot,
        harq: 5,
        feedback: bool,
        type1: bool,
        fdm: bool,
        /// Its Type-1 occasion.
        pucch: 11,
        pusch: 11,
        repeat: 4,
        /// The monitoring occasion of its activation.
        instant: 21,
        old: bool,
    }

    /// What becomes of a reception.
    Fate {
        has_verdict: bool,
        crc: bool,
        /// Once it is listed: its place in the list, and that it has its Type-1 occasion.
        position: 11,
        claimed: bool,
    }

    /// Places in a queue. They count on past its size, so that a full queue differs from an empty one.
    Pointers {
        oldest: 9,
        /// The end of those that are settled, and of those of a forecast after them.
        settled: 9,
        end: 9,
        /// The end of those of earlier activations. After it, feedback slots only rise.
        earlier: 9,
    }
Queue {
        pointers: Pointers,
        places: SpsQueue,
    }

    /// A read of a queue, or of one of its receptions, and a write of its fate.
    QueueAccess {
        open: bool,
        queue: 7,
        read: bool,
        address: 11,
        write: bool,
        fate: Fate,
        /// The queue's next verdict is likely to be for the reception after this one.
        hint: bool,
    }

    /// A feedback slot against the next one of its priority that has SPS bits.
    Standing {
        same: bool,
        later: bool,
        /// That one has been listed.
        listed: bool,
    }

    /// A reception's bit, for the list.
    Listing {
        reception: Reception,
        position: 11,
        claimed: bool,
        ack: bool,
        /// It is being listed.
        fresh: bool,
    }
}

/// The bits of a place in [`Pointers`].
pub fn pointer_bits(build: &Build) -> usize {
    below(2 * longest_queue(build)) & 0x1ff
}
