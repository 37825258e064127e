//! The feedback slot (9.1.2, 9.2.3): K1 after the last uplink slot that overlaps the PDSCH's slot, or with sub-slots,
//! after the one that holds its end.
//!
//! `ending` must hold from the clock after `start`. `known` rises two clocks later, or with sub-slots five, and the
//! outputs then hold.

use crate::base::*;

packed! {
    Feedback {
        known: bool,
        slot: Slot,
        /// Its start, not wrapped.
        time: 20,
        /// The last 960 kHz symbol of what it counts from, as an [`Instant`].
        end: 21,
    }
}

hardware! {
    pub struct FeedbackSlot(build) {
        pub clock: Signal<In, Clock>,
        pub setup: Signal<In, Setup>,
        pub start: Signal<In, Bit>,
        pub ending: Signal<In, Ending>,
        pub feedback: Signal<Out, Feedback>,
        /// One bit: the step that is next.
        step: DFF<Bits<5>>,
        is_known: DFF<Bit>,
        codebook: Signal<Local, Priority>,
        last_symbol: Instant,
        /// The uplink slot to count from, or with sub-slots its millisecond, and the time from there.
        base: DFF<Bits<20>>,
        count: Signal<Local, Bits<7>>,
        offset: DFF<Bits<14>>,
        end: DFF<Bits<21>>,
        /// K1 sub-slots in uplink symbols; and the symbol that is so far after the end, from the base.
        k1_symbols: DFF<Bits<10>>,
        symbols: DFF<Bits<11>>,
        /// symbols / 14, scaled by 2^16.
        fourteenth: Constant<Bits<16>> = constant(4682),
        slots: DFF<Bits<32>>,
        symbol_in_slot: Signal<Local, Bits<4>>,
        subslot: DFF<Bits<3>>,
        sum: DFF<Bits<20>>,
        all: Constant<Bits<10>> = ones(10),
        time_bits: Constant<Bits<14>> = constant(time_bits(build) & 0x3fff),
    }
}

impl Logic for FeedbackSlot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, is_known, base, offset, k1_symbols, symbols, slots, subslot, sum, end);
        self.feedback.next.known = self.is_known.q.val();
        self.feedback.next.time = self.sum.q.val();
        self.feedback.next.end = self.end.q.val();
        self.feedback.next.slot.time = self.sum.q.val().get_bits::<17>(0);
        self.feedback.next.slot.subslot = self.subslot.q.val();
        self.feedback.next.slot.priority = self.ending.val().priority;
        self.codebook.next = self.setup.val().low;
        if self.ending.val().priority {
            self.codebook.next = self.setup.val().high;
        }
        self.last_symbol.slot.next = self.ending.val().slot;
        self.last_symbol.symbol.next = self.ending.val().symbol;
        self.last_symbol.shift.next = self.ending.val().shift;
        // symbols - 14 slots, modulo 16.
        self.symbol_in_slot.next = self.symbols.q.val().get_bits::<4>(0) + (self.slots.q.val().get_bits::<4>(16) << 1);

        self.step.d.next = 0.into();
        self.count.next = self.ending.val().k1;
        if self.step.q.val().get_bit(0) {
            self.end.d.next =
                self.last_symbol.instant.val() | bit_cast::<21, 10>(!(self.all.val() << self.ending.val().shift));
            if self.codebook.val().subslot_bits.any() {
                self.step.d.next = 2.into();
                self.base.d.next = self.ending.val().slot & 0xfffc0;
                self.k1_symbols.d.next = bit_cast::<10, 7>(self.ending.val().k1) << 1;
                if !self.codebook.val().subslot_bits.get_bit(1) {
                    self.k1_symbols.d.next =
                        (bit_cast::<10, 7>(self.ending.val().k1) << 3) - bit_cast::<10, 7>(self.ending.val().k1);
                }
            } else {
                self.step.d.next = 16.into();
                self.base.d.next = (self.ending.val().slot
                    | bit_cast::<20, 10>(!(self.all.val() << self.ending.val().shift) & 63))
                    & self.setup.val().slot_mask;

                self.subslot.d.next = 0.into();
            }
        }
        if self.step.q.val().get_bit(1) {
            self.step.d.next = 4.into();
            self.symbols.d.next =
                bit_cast::<11, 10>(self.end.q.val().get_bits::<10>(0) >> self.setup.val().settings.uplink_shift)
                    + bit_cast::<11, 10>(self.k1_symbols.q.val());
        }
        if self.step.q.val().get_bit(2) {
            self.step.d.next = 8.into();
            self.slots.d.next = bit_cast::<16, 11>(self.symbols.q.val()) * self.fourteenth.val();
        }
        if self.step.q.val().get_bit(3) {
            self.step.d.next = 16.into();
            self.count.next = self.slots.q.val().get_bits::<7>(16);
            self.subslot.d.next = bit_cast::<3, 1>((self.symbol_in_slot.val() >= 7).into());
            if self.codebook.val().subslot_bits.get_bit(1) {
                self.subslot.d.next = self.symbol_in_slot.val().get_bits::<3>(1);
            }
        }
        self.offset.d.next =
            (bit_cast::<14, 7>(self.count.val()) << self.setup.val().settings.uplink_shift) & self.time_bits.val();
        if self.step.q.val().get_bit(4) {
            self.sum.d.next = self.base.q.val() + bit_cast::<20, 14>(self.offset.q.val());
            self.is_known.d.next = true;
        }
        if self.start.val() {
            self.step.d.next = 1.into();
            self.is_known.d.next = false;
        }
    }
}
