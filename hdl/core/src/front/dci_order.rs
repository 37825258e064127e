//! Keeps DCIs in order of monitoring occasion, and notes one that goes back in cell or PDSCH start (9.1.3.1).
//!
//! `instant` and `earlier` follow the DCI by one and two clocks, and `backward` follows `rank` by one.

use crate::base::*;

packed! {
    /// What orders the DCIs of one occasion. One with no PDSCH comes first on its cell.
    Rank {
        first_symbol: 4,
        k0: 14,
        has_pdsch: bool,
        cell: 4,
    }
}

hardware! {
    pub struct DciOrder(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub active: Signal<In, Bit>,
        pub slot: Signal<In, Bits<20>>,
        pub symbol: Signal<In, Bits<4>>,
        pub shift: Signal<In, Bits<3>>,
        pub rank: Signal<In, Rank>,
        /// The DCI is accepted. The outputs keep their values.
        pub accept: Signal<In, Bit>,
        pub age: Signal<In, Bit>,
        pub instant: Signal<Out, Bits<21>>,
        /// Once it is accepted: its occasion, counted among those that have had a DCI.
        pub number: Signal<Out, Bits<18>>,
        /// Its occasion is before the latest.
        pub earlier: Signal<Out, Bit>,
        pub backward: Signal<Out, Bit>,
        occasion: Instant,
        own: DFF<Bits<21>>,
        latest: DFF<Bits<21>>,
        occasions: DFF<Bits<18>>,
        highest: DFF<Bits<23>>,
        /// Not zero while the latest is near enough to compare with.
        recent: DFF<Bits<3>>,
        is_earlier: DFF<Bit>,
        same: DFF<Bit>,
        lower: DFF<Bit>,
    }
}

impl Logic for DciOrder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, own, latest, highest, recent, is_earlier, same, lower, occasions);
        self.occasion.slot.next = self.slot.val();
        self.occasion.symbol.next = self.symbol.val();
        self.occasion.shift.next = self.shift.val();
        self.instant.next = self.own.q.val();
        self.number.next = self.occasions.q.val();
        self.earlier.next = self.recent.q.val().get_bit(0) && self.is_earlier.q.val();
        self.backward.next = self.same.q.val() && self.lower.q.val();
        if self.active.val() {
            self.own.d.next = self.occasion.instant.val();
            self.is_earlier.d.next = (self.own.q.val() - self.latest.q.val()).get_bit(20);
            self.same.d.next = self.recent.q.val().get_bit(0) && (self.own.q.val() == self.latest.q.val());
            self.lower.d.next = bit_cast::<23, 23>(self.rank.val().into()) < self.highest.q.val();
        }
        if self.age.val() {
            self.recent.d.next = self.recent.q.val() >> 1;
        }
        if self.accept.val() {
            self.latest.d.next = self.own.q.val();
            self.recent.d.next = 7.into();
            if !self.same.q.val() {
                self.occasions.d.next = self.occasions.q.val() + 1;
            }
            if !self.backward.val() {
                self.highest.d.next = self.rank.val().into();
            }
        }
        if self.reset.val() {
            self.recent.d.next = 0.into();
            self.occasions.d.next = 0.into();
        }
    }
}
