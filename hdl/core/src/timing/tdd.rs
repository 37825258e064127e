//! The symbols of a cell's slot before its first uplink one (11.1), in the best of some repetitions.
//!
//! It reads the table for four slots at a time, and for the rest one by one, at most four times in all. `free_symbols`
//! follows the query by six clocks and one for each read, with `known`, and holds. A build without TDD has no delay.

use crate::base::*;

packed! {
    TddQuery {
        slot: 20,
        shift: 3,
        repetitions: 5,
        cell: 4,
        valid: bool,
    }
}

hardware! {
    pub struct TddLookup(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        /// It waits for the reads of the one before.
        pub query: Signal<In, TddQuery>,
        pub known: Signal<Out, Bit>,
        pub free_symbols: Signal<Out, Bits<4>>,
        periods: Table<Bits<4>, TddPeriod>,
        phase: Phase,
        slots: Table<Bits<12>, TddSlot>,
        /// The repetitions that are left to read.
        left: DFF<TddQuery>,
        four: Signal<Local, Bit>,
        /// One bit for each clock since a read, and since one of four slots.
        reads: DFF<Bits<5>>,
        fours: DFF<Bits<5>>,
        column: Signal<Local, Bits<4>>,
        free: DFF<Bits<4>>,
        is_known: DFF<Bit>,
        has_tdd: Constant<Bit> = flag(build.tdd),
        has_repetitions: Constant<Bit> = flag(build.repetitions),
    }
}

impl Logic for TddLookup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, left, reads, fours, free, is_known);
        clock!(self, clock, periods, phase, slots);
        self.periods.write.next = self.tables.val();
        self.periods.read.next = self.query.val().valid;
        self.periods.index.next = self.query.val().cell;
        self.phase.load.next = self.left.q.val().valid;
        self.phase.slot.next = self.left.q.val().slot;
        self.phase.shift.next = self.periods.entry.val().shift;
        self.phase.five.next = self.periods.entry.val().five;
        self.phase.mask.next = self.periods.entry.val().mask;
        self.slots.write.next = self.tables.val();
        self.slots.read.next = self.reads.q.val().get_bit(2);
        self.slots.index.next = self.periods.entry.val().base + bit_cast::<12, 11>(self.phase.index.val());

        self.four.next = self.has_repetitions.val() && self.left.q.val().repetitions.get_bits::<3>(2).any();
        self.reads.d.next = (self.reads.q.val() << 1).replace_bit(0, self.left.q.val().valid);
        self.fours.d.next = (self.fours.q.val() << 1).replace_bit(0, self.four.val());
        if self.has_repetitions.val() && self.left.q.val().valid {
            self.left.d.next.slot = self.left.q.val().slot
                + (bit_cast::<20, 1>((!self.four.val()).into()).replace_bit(2, self.four.val())
                    << self.left.q.val().shift);
            self.left.d.next.repetitions = self.left.q.val().repetitions - 1;
            if self.four.val() {
                self.left.d.next.repetitions = self.left.q.val().repetitions - 4;
            }
            self.left.d.next.valid = self.left.q.val().repetitions != 4 && self.left.q.val().repetitions > 1;
        } else {
            self.left.d.next = self.query.val();
        }

        self.column.next = self.slots.entry.val().free_symbols.get_bits::<4>(0);
        if self.fours.q.val().get_bit(4) {
            self.column.next = self.slots.entry.val().free_symbols.get_bits::<4>(12);
        }
        if self.reads.q.val().get_bit(4) && self.column.val() > self.free.q.val() {
            self.free.d.next = self.column.val();
        }
        self.is_known.d.next = !self.left.q.val().valid && !self.reads.q.val().get_bits::<4>(0).any();
        if self.query.val().valid {
            self.reads.d.next = 0.into();
            self.free.d.next = 0.into();
            self.is_known.d.next = false;
        }
        if self.reset.val() {
            self.left.d.next.valid = false;
        }
        self.known.next = !self.has_tdd.val() || self.is_known.q.val();
        self.free_symbols.next = 14.into();
        if self.has_tdd.val() {
            self.free_symbols.next = self.free.q.val();
        }
    }
}
