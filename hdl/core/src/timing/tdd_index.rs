//! The entry of `TddSlot` for a cell's slot. `index` follows three clocks after `load`, and then holds.

use crate::base::*;

hardware! {
    pub struct TddIndex(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub load: Signal<In, Bit>,
        pub serving_cell: Signal<In, Bits<4>>,
        pub slot: Signal<In, Bits<20>>,
        pub index: Signal<Out, Bits<12>>,
        periods: Table<Bits<4>, TddPeriod>,
        phase: Phase,
    }
}

impl Logic for TddIndex {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, periods, phase);
        self.periods.write.next = self.tables.val();
        self.periods.read.next = self.load.val();
        self.periods.index.next = self.serving_cell.val();
        self.phase.load.next = self.load.val();
        self.phase.slot.next = self.slot.val();
        self.phase.shift.next = self.periods.entry.val().shift;
        self.phase.five.next = self.periods.entry.val().five;
        self.phase.mask.next = self.periods.entry.val().mask;
        self.index.next = self.periods.entry.val().base + bit_cast::<12, 11>(self.phase.index.val());
    }
}
