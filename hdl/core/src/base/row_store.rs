//! A memory of codebook bits, in pages of 16-bit rows.
//!
//! It takes a write every four clocks, one each for the row on PUCCH, the row after it, and the same on PUSCH. Each row
//! is read, changed, and written back three clocks after its turn. While it is idle, `clear` zeroes a row, and `row`
//! follows `read` by two clocks.

use super::*;

packed! {
    Write {
        location: Location,
        pucch: 16,
        pusch: 16,
        /// Its NACKs are written too.
        overwrite: bool,
    }

    /// One row's share of a write.
    Turn {
        valid: bool,
        row: 8,
        page: 6,
        offset: 4,
        /// One past its last bit, counted from the start of the first row.
        end: 6,
        /// It is the second row.
        spill: bool,
        bits: 16,
        overwrite: bool,
    }
}

hardware! {
    pub struct RowStore(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Write>,
        pub idle: Signal<Out, Bit>,
        pub clear: Signal<In, RowAccess>,
        pub read: Signal<In, RowAccess>,
        pub row: Signal<Out, Bits<16>>,
        memory: Ram<Bits<14>, Bits<16>> = Ram::new(1),
        /// A run can cross into the next row.
        spills: Constant<Bit> = flag(false),
        /// A write sets its whole run, whatever its bits.
        fills: Constant<Bit> = flag(false),
        /// One bit for each turn after the first.
        turns: DFF<Bits<3>>,
        is_ready: DFF<Bit>,
        held: DFF<Write>,
        run: Signal<Local, Run>,
        addressed: DFF<Turn>,
        rotated: DFF<Turn>,
        doubled: Signal<Local, Bits<32>>,
        before: Signal<Local, Bits<16>>,
        within: Signal<Local, Bits<16>>,
        /// The bits of this row that are not in the run.
        outside: Signal<Local, Bits<16>>,
        target: DFF<RowAccess>,
        set: DFF<Bits<16>>,
        kept: DFF<Bits<16>>,
        written: Signal<Local, RowAccess>,
        all: Constant<Bits<16>> = ones(16),
    }
}

impl RowStore {
    /// The masks are the bits of a page and of a row that can be set. `widest` is the most bits of one position.
    pub fn new(build: &Build, page_bits: usize, row_bits: usize, widest: usize) -> Self {
        let memory = Ram::sparse((page_bits << 8 | row_bits) as u32);
        Self { memory, spills: flag(widest > 1), ..Self::from_build(build) }
    }

    pub fn filling(self) -> Self {
        Self { fills: flag(true), ..self }
    }
}

impl Logic for RowStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, turns, is_ready, held, addressed, rotated, target, set, kept);
        clock!(self, clock, memory);
        self.sink.ready.next = self.is_ready.q.val();
        self.idle.next = self.is_ready.q.val()
            && !self.addressed.q.val().valid
            && !self.rotated.q.val().valid
            && !self.target.q.val().valid;

        self.run.next = self.held.q.val().location.pusch;
        if self.is_ready.q.val() {
            self.run.next = self.sink.data.val().location.pucch;
        }
        self.turns.d.next = self.turns.q.val() << 1;
        self.addressed.d.next.valid = false;
        if (self.is_ready.q.val() && self.sink.valid.val())
            || (self.turns.q.val().get_bit(1) && self.held.q.val().location.both)
        {
            self.addressed.d.next.valid = true;
            self.addressed.d.next.row = self.run.val().first.get_bits::<8>(4);
            self.addressed.d.next.offset = self.run.val().first.get_bits::<4>(0);
            self.addressed.d.next.end =
                bit_cast::<6, 4>(self.run.val().first.get_bits::<4>(0)) + bit_cast::<6, 5>(self.run.val().width);
            self.addressed.d.next.spill = false;
            self.addressed.d.next.bits = self.held.q.val().pusch;
        } else if self.spills.val() && self.addressed.q.val().valid && !self.addressed.q.val().spill {
            self.addressed.d.next.valid = self.addressed.q.val().end > 16;
            self.addressed.d.next.row = self.addressed.q.val().row + 1;
            self.addressed.d.next.spill = true;
        }
        if self.is_ready.q.val() && self.sink.valid.val() {
            self.is_ready.d.next = false;
            self.turns.d.next = 1.into();
            self.held.d.next = self.sink.data.val();
            self.addressed.d.next.page = self.sink.data.val().location.page;
            self.addressed.d.next.bits = self.sink.data.val().pucch;
            self.addressed.d.next.overwrite = self.sink.data.val().overwrite;
        }
        if self.turns.q.val().get_bit(2) {
            self.is_ready.d.next = true;
        }

        self.memory.read.next = self.addressed.q.val().valid || self.read.val().valid;
        self.memory.read_address.next = bit_cast::<14, 15>(self.read.val().into());
        self.doubled.next =
            (bit_cast::<32, 16>(self.addressed.q.val().bits) << 16) | bit_cast::<32, 16>(self.addressed.q.val().bits);
        self.rotated.d.next.valid = false;
        if self.addressed.q.val().valid {
            self.memory.read_address.next =
                (bit_cast::<14, 6>(self.addressed.q.val().page) << 8) | bit_cast::<14, 8>(self.addressed.q.val().row);
            self.rotated.d.next = self.addressed.q.val();
            self.rotated.d.next.bits = (self.doubled.val() << self.addressed.q.val().offset).get_bits::<16>(16);
        }

        // The bits that the rotation has brought round belong to the second row.
        self.before.next = 0.into();
        if self.spills.val() || self.fills.val() {
            self.before.next = !(self.all.val() << self.rotated.q.val().offset);
        }
        self.within.next = !(self.all.val() << self.rotated.q.val().end.get_bits::<4>(0));
        self.outside.next = self.before.val() | !self.within.val();
        if self.rotated.q.val().spill {
            self.outside.next = !self.within.val();
        } else if self.rotated.q.val().end.get_bit(4) {
            self.outside.next = self.before.val();
        }
        self.target.d.next.valid = self.rotated.q.val().valid;
        if self.rotated.q.val().valid {
            self.target.d.next.row = self.rotated.q.val().row;
            self.target.d.next.page = self.rotated.q.val().page;
            self.set.d.next = self.rotated.q.val().bits & !self.before.val();
            if self.rotated.q.val().spill {
                self.set.d.next = self.rotated.q.val().bits & self.before.val();
            }
            if self.fills.val() {
                self.set.d.next = !self.outside.val();
            }
            self.kept.d.next = self.all.val();
            if self.rotated.q.val().overwrite {
                self.kept.d.next = self.outside.val();
            }
        }
        self.written.next = self.target.q.val();
        self.memory.write_data.next = (self.memory.data.val() & self.kept.q.val()) | self.set.q.val();
        if self.clear.val().valid {
            self.written.next = self.clear.val();
            self.memory.write_data.next = 0.into();
        }
        self.memory.write.next = self.written.val().valid;
        self.memory.write_address.next = bit_cast::<14, 15>(self.written.val().into());
        self.row.next = self.memory.data.val();

        if self.reset.val() {
            self.is_ready.d.next = true;
            self.turns.d.next = 0.into();
            self.addressed.d.next.valid = false;
        }
    }
}
