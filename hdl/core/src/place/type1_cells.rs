//! The `Type1Cell` table, as two halves in one narrow memory. Two clocks after `read`, `entry` has the fields up to
//! `mask`, or with `upper` those after it.

use crate::base::*;

hardware! {
    pub struct Type1Cells(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub read: Signal<In, Bit>,
        pub index: Signal<In, Bits<6>>,
        pub upper: Signal<In, Bit>,
        pub entry: Signal<Out, Type1Cell>,
        port: TablePort<Type1Cell> = TablePort::new(build, 0, cell_bits(build)),
        memory: Ram<Bits<7>, Bits<36>> = Ram::sparse(0x40 | cell_bits(build) as u32),
        writing_upper: DFF<Bit>,
    }
}

fn cell_bits(build: &Build) -> usize {
    index_bits(harqack_regs::Table::Type1Cell, build)
}

impl Logic for Type1Cells {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, port, memory, writing_upper);
        self.port.write.next = self.tables.val();
        self.writing_upper.d.next = self.port.selected.val();
        self.memory.write.next = self.port.selected.val() || self.writing_upper.q.val();
        self.memory.write_address.next =
            self.tables.val().index.get_bits::<7>(0).replace_bit(6, self.writing_upper.q.val());
        self.memory.write_data.next = self.tables.val().data.get_bits::<36>(0);
        if self.writing_upper.q.val() {
            self.memory.write_data.next = (self.tables.val().data.get_bits::<36>(0) >> 23 << 23)
                | bit_cast::<36, 23>(self.tables.val().data.get_bits::<23>(36));
        }
        self.memory.read.next = self.read.val();
        self.memory.read_address.next = bit_cast::<7, 6>(self.index.val()).replace_bit(6, self.upper.val());
        self.port.stored.next =
            (bit_cast::<64, 36>(self.memory.data.val()) << 36) | bit_cast::<64, 36>(self.memory.data.val());
        self.entry.next = self.port.entry.val();
    }
}
