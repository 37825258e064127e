//! One priority's next slot with SPS feedback. It may be earlier than the true one, but is never later.
//!
//! `passed` and `unlisted` follow the slot, and `now`, by one clock.

use crate::base::*;

packed! {
    Soonest {
        slot: Slot,
        valid: bool,
        listed: bool,
    }
}

hardware! {
    pub struct SpsNextSlot(build) {
        pub clock: Signal<In, Clock>,
        pub clear: Signal<In, Bit>,
        pub now: Signal<In, Now>,
        /// It becomes `slot`, if that has its priority.
        pub sooner: Signal<In, Bit>,
        pub slot: Signal<In, Slot>,
        /// Its bits are listed, if `listing` is its priority.
        pub list: Signal<In, Bit>,
        pub listing: Signal<In, Bit>,
        /// Its list is out of date; or is, if it is the `occupied` slot.
        pub unlist: Signal<In, Bit>,
        pub occupies: Signal<In, Bit>,
        pub occupied: Signal<In, Slot>,
        pub soonest: Signal<Out, Soonest>,
        pub passed: Signal<Out, Bit>,
        /// It is in the present uplink slot, and is not listed.
        pub unlisted: Signal<Out, Bit>,
        priority: Constant<Bit> = flag(false),
        held: DFF<Soonest>,
        expiry: Passed,
        has_passed: DFF<Bit>,
        current: DFF<Bit>,
    }
}

impl SpsNextSlot {
    pub fn new(build: &Build, high: bool) -> Self {
        Self { priority: flag(high), ..Self::from_build(build) }
    }
}

impl Logic for SpsNextSlot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, has_passed, current);
        self.soonest.next = self.held.q.val();
        self.passed.next = self.has_passed.q.val();
        self.unlisted.next = self.current.q.val() && !self.held.q.val().listed;
        self.expiry.slot.next = self.held.q.val().slot;
        self.expiry.now.next = self.now.val();
        self.has_passed.d.next = self.held.q.val().valid && self.expiry.passed.val();
        self.current.d.next = self.held.q.val().valid && self.held.q.val().slot.time == self.now.val().time;

        if self.sooner.val() && self.slot.val().priority == self.priority.val() {
            self.held.d.next.slot = self.slot.val();
            self.held.d.next.valid = true;
            self.held.d.next.listed = false;
        }
        self.held.d.next.slot.priority = self.priority.val();
        if self.list.val() && self.listing.val() == self.priority.val() {
            self.held.d.next.listed = true;
        }
        if self.unlist.val() || (self.occupies.val() && self.occupied.val() == self.held.q.val().slot) {
            self.held.d.next.listed = false;
        }
        if self.clear.val() {
            self.held.d.next.valid = false;
            self.held.d.next.listed = false;
        }
    }
}
