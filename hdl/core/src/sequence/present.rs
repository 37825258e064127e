//! The first feedback slot that has not passed. It moves on the clock of `reach`, `open` or `close`.

use crate::base::*;

hardware! {
    pub struct Present(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub setup: Signal<In, Setup>,
        /// Time has reached `horizon`, unless it is further already. That must have been steady for a clock.
        pub reach: Signal<In, Bit>,
        pub horizon: Signal<In, Bits<17>>,
        pub by_tick: Signal<In, Bit>,
        /// SPS is activated at `horizon`. If that has passed, the tick no longer stands for what is settled.
        pub activation: Signal<In, Bit>,
        /// The sub-slots before the report's have passed, and with `close` its own too.
        pub open: Signal<In, Bit>,
        pub close: Signal<In, Bit>,
        pub report: Signal<In, Slot>,
        pub now: Signal<Out, Now>,
        /// The present slot has had its tick.
        pub ticked: Signal<Out, Bit>,
        /// It has just begun.
        pub moved: Signal<Out, Bit>,
        has_moved: DFF<Bit>,
        first: DFF<Now>,
        started: DFF<Bit>,
        has_tick: DFF<Bit>,
        slot: Signal<Local, Bits<17>>,
        later: DFF<Bit>,
        same: DFF<Bit>,
        subslot: Signal<Local, Bits<3>>,
    }
}

impl Logic for Present {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, started, has_tick, has_moved, later, same);
        self.moved.next = self.has_moved.q.val();
        self.has_moved.d.next = self.reach.val() && (!self.started.q.val() || self.later.q.val());
        self.now.next = self.first.q.val();
        self.ticked.next = self.has_tick.q.val();
        self.slot.next = self.horizon.val() & self.setup.val().slot_mask.get_bits::<17>(0);
        self.later.d.next = (self.first.q.val().time - self.slot.val()).get_bit(16);
        self.same.d.next = self.first.q.val().time == self.slot.val();
        if self.reach.val() {
            self.started.d.next = true;
            if self.has_moved.d.val() {
                self.first.d.next = 0.into();
                self.first.d.next.time = self.slot.val();
                self.has_tick.d.next = self.by_tick.val();
            } else if self.same.q.val() && self.by_tick.val() {
                self.has_tick.d.next = true;
            }
        }
        if self.activation.val() && !self.same.q.val() {
            self.has_tick.d.next = false;
        }
        self.subslot.next = self.report.val().subslot + self.close.val();
        if self.open.val() || self.close.val() {
            if self.report.val().priority {
                self.first.d.next.high_subslot = self.subslot.val();
            } else {
                self.first.d.next.low_subslot = self.subslot.val();
            }
        }
        if self.reset.val() {
            self.started.d.next = false;
            self.has_tick.d.next = false;
        }
    }
}
