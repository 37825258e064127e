//! Places a record's time among the eras of 128 ms, across the SFN wrap.
//!
//! Other blocks compare times modulo 2048 ms, and each new era makes them expire what is old. An event may be in the
//! era before the latest one; half a cycle ahead counts as late. `near` and `in_next` follow `time` by one clock, and
//! `ahead` by two.

use crate::base::*;

hardware! {
    pub struct Timeline(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub time: Signal<In, Bits<20>>,
        /// It is in the latest era or the one before; in the next; in any of the next 39, or is the first of all.
        pub near: Signal<Out, Bit>,
        pub in_next: Signal<Out, Bit>,
        pub ahead: Signal<Out, Bit>,
        /// Starts the next era.
        pub advance: Signal<In, Bit>,
        /// The start of the era before the latest.
        pub earliest: Signal<Out, Bits<17>>,
        pub epoch: Signal<Out, Bits<16>>,
        started: DFF<Bit>,
        previous: DFF<Bits<7>>,
        era: DFF<Bits<7>>,
        following: Signal<Local, Bits<7>>,
        own: Signal<Local, Bits<7>>,
        /// Eras from the latest to the record's, with a sign.
        distance: DFF<Bits<8>>,
        is_near: DFF<Bit>,
        is_next: DFF<Bit>,
        is_ahead: DFF<Bit>,
        epochs: DFF<Bits<16>>,
    }
}

impl Logic for Timeline {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, started, previous, era, distance, is_near, is_next, is_ahead, epochs);
        self.near.next = self.is_near.q.val();
        self.in_next.next = self.is_next.q.val();
        self.ahead.next = self.is_ahead.q.val();
        self.earliest.next = bit_cast::<17, 7>(self.previous.q.val()) << 13;
        self.epoch.next = self.epochs.q.val();
        self.own.next = self.time.val().get_bits::<7>(13);
        self.distance.d.next = bit_cast::<8, 7>(self.own.val()) - bit_cast::<8, 7>(self.era.q.val());
        self.is_near.d.next =
            self.started.q.val() && ((self.own.val() == self.era.q.val()) || (self.own.val() == self.previous.q.val()));
        self.following.next = self.era.q.val() + 1;
        if self.era.q.val() == 79 {
            self.following.next = 0.into();
        }
        self.is_next.d.next = self.started.q.val() && (self.own.val() == self.following.val());
        // 1 to 39 eras ahead, directly or across the wrap at 80.
        self.is_ahead.d.next = !self.started.q.val()
            || ((self.distance.q.val() != 0) && (self.distance.q.val().get_bits::<5>(3) < 5))
            || ((self.distance.q.val() != 176)
                && (self.distance.q.val().get_bits::<5>(3) >= 22)
                && (self.distance.q.val().get_bits::<5>(3) < 27));

        if self.advance.val() {
            self.started.d.next = true;
            self.previous.d.next = self.era.q.val();
            self.era.d.next = self.following.val();
            if self.era.q.val().get_bit(0) {
                self.epochs.d.next = self.epochs.q.val() + 1;
            }
        } else if !self.started.q.val() {
            self.era.d.next = self.own.val() - 1;
            if self.own.val() == 0 {
                self.era.d.next = 79.into();
            }
        }
        if self.reset.val() {
            self.started.d.next = false;
            self.epochs.d.next = 0.into();
        }
    }
}
