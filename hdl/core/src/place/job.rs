//! The records that go into and out of this group.

use crate::base::*;

packed! {
    /// Feedback that has its slot.
    Job {
        kind: JobKind,
        /// The rest of its DCI shares a fault, which is counted once.
        fault: Cause,
        /// It is the first job of its DCI.
        first: bool,
        /// It only looks for faults.
        probe: bool,
        /// It comes out of `k1_hold`, or goes into it, at `hold`.
        rebind: bool,
        held: bool,
        hold: HoldIndex,
        /// It is a PDSCH that does not overlap uplink.
        received: bool,
        /// It has bits in `slot`; and it takes their position, which other PDSCHs of its row may share.
        feedback: bool,
        leader: bool,
        /// Its DCI gave it `slot`.
        timed: bool,
        slot: Slot,
        dai: Dai,
        pdsch: Pdsch,
        ndi: Ndi,
        destination: Destination,
        one_shot: OneShot,
        now: Now,
    }

    /// What finds a Type-1 occasion.
    Query {
        /// The feedback slot, and the slot that the PDSCH ends in. Neither is wrapped.
        time: 20,
        pdsch_slot: 20,
        sliv: 7,
        multicast: bool,
    }

    Timed {
        job: Job,
        query: Query,
    }

    /// A `Reception`, `Claim` or `Open`. A reception's slots are those that `timing` has worked out for it.
    SpsJob {
        kind: JobKind,
        slot: Slot,
        cell: 4,
        fdm: bool,
        sliv: 7,
        multicast: bool,
    }

    /// The answer to a `Reception` or a `Claim`.
    Placed {
        valid: bool,
        /// It has the occasion.
        granted: bool,
        occasion: Occasion,
    }
}
