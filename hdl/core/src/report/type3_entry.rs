//! What a Type-3 entry asks of one cell (9.1.4).
//!
//! Its two tables share a memory, as three words. `read` lasts four clocks, and `shape` is there on the last of them.
//! After that, `enabled` and `first_sps` follow `harq` at once.

use crate::base::*;

hardware! {
    pub struct Type3Entry(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub read: Signal<In, Bit>,
        pub entry: Signal<In, Bits<4>>,
        pub serving_cell: Signal<In, Bits<4>>,
        pub harq: Signal<In, Bits<5>>,
        pub shape: Signal<Out, Type3Shape>,
        pub enabled: Signal<Out, Bit>,
        pub first_sps: Signal<Out, Bit>,
        processes: TablePort<Type3Processes> = TablePort::new(build, 0, 0xf0 | below(build.cells)),
        shapes: TablePort<Type3Shape> = TablePort::new(build, 0, 0xf0 | below(build.cells)),
        memory: Ram<Bits<9>, Bits<32>> = Ram::sparse(0x1f0 | below(build.cells) as u32),
        /// The upper half of the processes is being written.
        upper: DFF<Bit>,
        /// One bit for each clock of `read`.
        steps: DFF<Bits<3>>,
        own_shape: DFF<Bits<32>>,
        own_upper: DFF<Bits<32>>,
        /// 3 `entry` + the word.
        row: Signal<Local, Bits<5>>,
        written_entry: Signal<Local, Bits<5>>,
    }
}

impl Logic for Type3Entry {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, upper, steps, own_shape, own_upper);
        clock!(self, clock, processes, shapes, memory);
        self.processes.write.next = self.tables.val();
        self.shapes.write.next = self.tables.val();
        self.upper.d.next = self.processes.selected.val();
        self.written_entry.next = bit_cast::<5, 4>(self.tables.val().index.get_bits::<4>(4));
        self.row.next = (self.written_entry.val() << 1)
            + self.written_entry.val()
            + bit_cast::<5, 1>(self.upper.q.val().into()).replace_bit(1, self.processes.selected.val());
        self.memory.write.next = self.written_entry.val() < 9
            && (self.shapes.selected.val() || self.processes.selected.val() || self.upper.q.val());
        self.memory.write_address.next =
            (bit_cast::<9, 5>(self.row.val()) << 4) | bit_cast::<9, 4>(self.tables.val().index.get_bits::<4>(0));
        self.memory.write_data.next = self.tables.val().data.get_bits::<32>(0);
        if self.upper.q.val() {
            self.memory.write_data.next = self.tables.val().data.get_bits::<32>(32);
        }

        self.steps.d.next = 0.into();
        if self.read.val() {
            self.steps.d.next = (self.steps.q.val() << 1) | 1;
        }
        self.row.next = (bit_cast::<5, 4>(self.entry.val()) << 1)
            + bit_cast::<5, 4>(self.entry.val())
            + bit_cast::<5, 1>((self.steps.q.val() == 1).into()).replace_bit(1, self.steps.q.val().get_bit(1));
        self.memory.read.next = self.read.val();
        self.memory.read_address.next =
            (bit_cast::<9, 5>(self.row.val()) << 4) | bit_cast::<9, 4>(self.serving_cell.val());
        if self.steps.q.val() == 3 {
            self.own_shape.d.next = self.memory.data.val();
        }
        if self.steps.q.val() == 7 && self.read.val() {
            self.own_upper.d.next = self.memory.data.val();
        }
        self.shapes.stored.next = bit_cast::<64, 32>(self.own_shape.q.val());
        self.processes.stored.next =
            (bit_cast::<64, 32>(self.own_upper.q.val()) << 32) | bit_cast::<64, 32>(self.memory.data.val());
        self.shape.next = self.shapes.entry.val();
        self.enabled.next = self.processes.entry.val().enabled.get_bit(self.harq.val().index());
        self.first_sps.next = self.processes.entry.val().first_sps.get_bit(self.harq.val().index());
    }
}
