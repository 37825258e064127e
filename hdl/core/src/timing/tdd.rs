//! The symbols of a cell's slot before its first uplink one (11.1), in the best of some repetitions.
//!
//! `free_symbols` follows the query by six clocks, with `known`, and holds. A build without TDD has no delay.

use crate::base::*;

packed! {
    TddQuery {
        slot: 20,
        cell: 4,
        valid: bool,
    }
}

hardware! {
    pub struct TddLookup(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub query: Signal<In, TddQuery>,
        /// It follows the query by one clock.
        pub repetitions: Signal<In, Bits<5>>,
        pub known: Signal<Out, Bit>,
        pub free_symbols: Signal<Out, Bits<4>>,
        periods: Table<Bits<4>, TddPeriod>,
        phase: Phase,
        slots: Table<Bits<12>, TddSlot>,
        /// One bit for each clock since the query.
        steps: DFF<Bits<6>>,
        column: DFF<Bits<4>>,
        free: DFF<Bits<4>>,
        has_tdd: Constant<Bit> = flag(build.tdd),
    }
}

impl Logic for TddLookup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, column, free);
        clock!(self, clock, periods, phase, slots);
        self.periods.write.next = self.tables.val();
        self.periods.read.next = self.query.val().valid;
        self.periods.index.next = self.query.val().cell;
        self.phase.load.next = self.query.val().valid;
        self.phase.slot.next = self.query.val().slot;
        self.phase.shift.next = self.periods.entry.val().shift;
        self.phase.five.next = self.periods.entry.val().five;
        self.phase.mask.next = self.periods.entry.val().mask;
        self.slots.write.next = self.tables.val();
        self.slots.read.next = self.steps.q.val().get_bit(2) && !self.steps.q.val().get_bit(3);
        self.slots.index.next = self.periods.entry.val().base + bit_cast::<12, 11>(self.phase.index.val());

        self.steps.d.next = (self.steps.q.val() << 1) | 1;
        if self.query.val().valid {
            self.steps.d.next = 1.into();
        }
        if !self.steps.q.val().get_bit(5) {
            self.column.d.next = (self.repetitions.val() - 1).get_bits::<4>(0);
            self.free.d.next = self.slots.entry.val().free_symbols_16;
            if !self.column.q.val().get_bit(3) {
                self.free.d.next = self
                    .slots
                    .entry
                    .val()
                    .free_symbols
                    .get_bits::<4>((bit_cast::<5, 3>(self.column.q.val().get_bits::<3>(0)) << 2).index());
            }
        }
        self.known.next = !self.has_tdd.val() || self.steps.q.val().get_bit(5);
        self.free_symbols.next = 14.into();
        if self.has_tdd.val() {
            self.free_symbols.next = self.free.q.val();
        }
    }
}
