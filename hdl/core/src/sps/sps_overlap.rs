//! Which SPS PDSCHs of a slot the UE receives (TS 38.214 5.1): none that overlaps uplink, then the lowest
//! configuration index among those that overlap each other, up to the UE's capability.
//!
//! `start` names a slot. From five clocks later, offer its PDSCHs in order of index: `received` follows
//! each by one clock, and `take` records it.

use crate::base::*;
use crate::timing::TddIndex;

hardware! {
    pub struct SpsOverlap(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub start: Signal<In, Bit>,
        pub serving_cell: Signal<In, Bits<4>>,
        pub slot: Signal<In, Bits<20>>,
        pub first_symbol: Signal<In, Bits<4>>,
        pub last_symbol: Signal<In, Bits<4>>,
        pub received: Signal<Out, Bit>,
        pub take: Signal<In, Bit>,
        phase: TddIndex,
        slots: Table<Bits<12>, TddSlot>,
        waiting: DFF<Bits<3>>,
        symbols: Signal<Local, Bits<14>>,
        offered: DFF<Bits<14>>,
        used: DFF<Bits<14>>,
        count: DFF<Bits<3>>,
        survives: DFF<Bit>,
        all_symbols: Constant<Bits<14>> = ones(14),
    }
}

impl Logic for SpsOverlap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waiting, offered, used, count, survives);
        clock!(self, clock, phase, slots);
        self.phase.tables.next = self.tables.val();
        self.phase.load.next = self.start.val();
        self.phase.serving_cell.next = self.serving_cell.val();
        self.phase.slot.next = self.slot.val();
        self.slots.write.next = self.tables.val();
        self.slots.read.next = self.waiting.q.val().get_bit(0);
        self.slots.index.next = self.phase.index.val();
        self.waiting.d.next = self.waiting.q.val() >> 1;

        self.symbols.next = (self.all_symbols.val() << self.first_symbol.val())
            & !((self.all_symbols.val() << 1) << self.last_symbol.val());
        self.offered.d.next = self.symbols.val();
        self.survives.d.next = (self.last_symbol.val() < bit_cast::<4, 32>(self.slots.entry.val().free_symbols))
            && !(self.symbols.val() & self.used.q.val()).any()
            && (self.count.q.val() < self.settings.val().pdsch_per_slot);
        self.received.next = self.survives.q.val();
        if self.take.val() && self.survives.q.val() {
            self.used.d.next = self.used.q.val() | self.offered.q.val();
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.start.val() {
            self.waiting.d.next = 4.into();
            self.used.d.next = 0.into();
            self.count.d.next = 0.into();
        }
    }
}
