//! Which SPS PDSCHs of a slot the UE receives (TS 38.214 5.1): none that overlaps uplink, then the lowest
//! configuration index among those that overlap each other, up to the UE's capability.
//!
//! After `start`, offer a slot's PDSCHs in order of index: `received` follows each by two clocks, and `take` records it.

use crate::base::*;

hardware! {
    pub struct SpsOverlap(build) {
        pub clock: Signal<In, Clock>,
        pub pdsch_per_slot: Signal<In, Bits<3>>,
        pub start: Signal<In, Bit>,
        pub free_symbols: Signal<In, Bits<4>>,
        pub first_symbol: Signal<In, Bits<4>>,
        pub last_symbol: Signal<In, Bits<4>>,
        pub received: Signal<Out, Bit>,
        pub take: Signal<In, Bit>,
        offered: DFF<Bits<14>>,
        used: DFF<Bits<14>>,
        count: DFF<Bits<3>>,
        survives: DFF<Bit>,
        all_symbols: Constant<Bits<14>> = ones(14),
        has_tdd: Constant<Bit> = flag(build.tdd),
        has_rivals: Constant<Bit> = flag(build.sps > 1),
    }
}

impl Logic for SpsOverlap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, offered, used, count, survives);
        self.offered.d.next = (self.all_symbols.val() << self.first_symbol.val())
            & !((self.all_symbols.val() << 1) << self.last_symbol.val());
        self.survives.d.next = (!self.has_tdd.val() || (self.last_symbol.val() < self.free_symbols.val()))
            && (!self.has_rivals.val()
                || (!(self.offered.q.val() & self.used.q.val()).any()
                    && (self.count.q.val() < self.pdsch_per_slot.val())));
        self.received.next = self.survives.q.val();
        if self.take.val() && self.survives.q.val() {
            self.used.d.next = self.used.q.val() | self.offered.q.val();
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.start.val() {
            self.used.d.next = 0.into();
            self.count.d.next = 0.into();
        }
    }
}
