//! Which of a configuration's next 16 receptions a verdict is for.
//!
//! After `start`, and while `run` lasts, it tries one reception every second clock, until one of the three results.

use crate::base::*;

hardware! {
    pub struct SpsSeek(build) {
        pub clock: Signal<In, Clock>,
        pub start: Signal<In, Bit>,
        pub run: Signal<In, Bit>,
        /// The verdict's slot, and the last slot of the next reception.
        pub slot: Signal<In, Bits<17>>,
        pub last_slot: Signal<In, Bits<17>>,
        pub period: Signal<In, Bits<16>>,
        /// One bit: the reception being tried.
        pub ahead: Signal<Out, Bits<16>>,
        /// The verdict is for that reception.
        pub found: Signal<Out, Bit>,
        /// It is earlier than that reception.
        pub passed: Signal<Out, Bit>,
        /// It is later than all 16, until time moves on to `horizon`.
        pub too_far: Signal<Out, Bit>,
        pub horizon: Signal<Out, Bits<17>>,
        tried: DFF<Bits<16>>,
        /// From that reception to the verdict.
        remaining: DFF<Bits<17>>,
        arrived: DFF<Bit>,
        /// Every second clock, so that `arrived` is current.
        trying: DFF<Bit>,
    }
}

impl Logic for SpsSeek {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, tried, remaining, arrived, trying);
        self.arrived.d.next = self.remaining.q.val() == 0;
        self.trying.d.next = self.run.val() && !self.trying.q.val();
        self.ahead.next = self.tried.q.val();
        self.horizon.next = self.last_slot.val() + self.remaining.q.val();
        self.found.next = false;
        self.passed.next = false;
        self.too_far.next = false;
        if self.start.val() {
            self.remaining.d.next = self.slot.val() - self.last_slot.val();
            self.tried.d.next = 1.into();
        } else if self.trying.q.val() {
            self.remaining.d.next = self.remaining.q.val() - bit_cast::<17, 16>(self.period.val());
            if self.remaining.q.val().get_bit(16) {
                self.passed.next = true;
            } else if self.arrived.q.val() {
                self.found.next = true;
            } else if self.tried.q.val().get_bit(15) {
                self.too_far.next = true;
            } else {
                self.tried.d.next = self.tried.q.val() << 1;
            }
        }
    }
}
