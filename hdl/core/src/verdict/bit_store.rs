//! The codebook memory: rows of 16 bits, written bit by bit.
//!
//! A write takes two clocks, and one more for each row that it clears or writes on each channel. `row` follows
//! `read_address` by two clocks.

use crate::base::*;

packed! {
    /// What is left to do, in this order.
    Chores {
        clear_pucch: bool,
        clear_pusch: bool,
        write_pucch: bool,
        /// The bits that spill into the next row.
        spill_pucch: bool,
        write_pusch: bool,
        spill_pusch: bool,
    }

    RowWrite {
        valid: bool,
        memory: 6,
        row: 8,
        shift: 4,
        spill: bool,
        bits: 16,
        /// Bits to write whatever their value.
        mask: 16,
    }
}

hardware! {
    pub struct BitStore(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Write>,
        pub read: Signal<In, Bit>,
        pub read_memory: Signal<In, Bits<6>>,
        pub read_row: Signal<In, Bits<8>>,
        pub row: Signal<Out, Bits<16>>,
        memory: BitRam = BitRam::new(contexts(build) * build.rows()),
        job: DFF<Write>,
        idle: DFF<Bit>,
        chores: DFF<Chores>,
        place: Signal<Local, Place>,
        pucch: Signal<Local, Rows>,
        pusch: Signal<Local, Rows>,
        arriving_pucch: Signal<Local, Rows>,
        arriving_pusch: Signal<Local, Rows>,
        pucch_from: DFF<Bits<8>>,
        pusch_from: DFF<Bits<8>>,
        on_pusch: Signal<Local, Bit>,
        clearing: Signal<Local, Bit>,
        spilling: Signal<Local, Bit>,
        rows: Signal<Local, Rows>,
        position: Signal<Local, Bits<11>>,
        width: Signal<Local, Bits<5>>,
        end_bit: Signal<Local, Bits<6>>,
        offset: Signal<Local, Bits<8>>,
        pending: DFF<RowWrite>,
        shifted_bits: Signal<Local, Bits<32>>,
        shifted_mask: Signal<Local, Bits<32>>,
        writing: DFF<Bit>,
        address: DFF<Bits<14>>,
        bits: DFF<Bits<16>>,
        mask: DFF<Bits<16>>,
        row_bits: Constant<Bits<4>> = constant(clog2(build.rows())),
        last_row: Constant<Bits<8>> = constant(build.rows() - 1),
    }
}

impl Logic for BitStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, job, idle, chores, pucch_from, pusch_from, pending, writing, address, bits, mask);
        clock!(self, clock, memory);
        self.sink.ready.next = self.idle.q.val();
        self.sink.drained.next = self.idle.q.val() && !self.pending.q.val().valid;
        self.place.next = self.job.q.val().place;
        self.pucch.next = self.job.q.val().pucch_rows;
        self.pusch.next = self.job.q.val().pusch_rows;

        self.clearing.next = self.chores.q.val().clear_pucch || self.chores.q.val().clear_pusch;
        self.on_pusch.next = !self.chores.q.val().clear_pucch
            && (self.chores.q.val().clear_pusch
                || !(self.chores.q.val().write_pucch || self.chores.q.val().spill_pucch));
        self.spilling.next = self.chores.q.val().spill_pucch || self.chores.q.val().spill_pusch;
        self.rows.next = self.pucch.val();
        self.rows.next.from = self.pucch_from.q.val();
        self.position.next = self.place.val().pucch;
        self.width.next = self.place.val().pucch_width;
        self.pending.d.next.bits = self.job.q.val().pucch_bits;
        if self.on_pusch.val() {
            self.rows.next = self.pusch.val();
            self.rows.next.from = self.pusch_from.q.val();
            self.position.next = self.place.val().pusch;
            self.width.next = self.place.val().pusch_width;
            self.pending.d.next.bits = self.job.q.val().pusch_bits;
        }
        self.end_bit.next = bit_cast::<6, 4>(self.position.val().get_bits::<4>(0)) + bit_cast::<6, 5>(self.width.val());
        self.offset.next = bit_cast::<8, 7>(self.position.val().get_bits::<7>(4));
        self.pending.d.next.valid = bit_cast::<6, 6>(self.chores.q.val().into()).any();
        self.pending.d.next.memory = self.job.q.val().memory;
        self.pending.d.next.shift = self.position.val().get_bits::<4>(0);
        self.pending.d.next.spill = self.spilling.val();
        self.pending.d.next.mask = 0.into();
        if self.job.q.val().overwrite {
            self.pending.d.next.mask = !(bit_cast::<16, 16>(0xffff.into()) << self.width.val());
        }
        if self.clearing.val() {
            self.offset.next = self.rows.val().from;
            self.pending.d.next.bits = 0.into();
            self.pending.d.next.shift = 0.into();
            self.pending.d.next.mask = 0xffff.into();
        }
        self.pending.d.next.row = self.rows.val().base + self.offset.val() + self.spilling.val();

        if self.chores.q.val().clear_pucch {
            self.pucch_from.d.next = self.pucch_from.q.val() + 1;
            self.chores.d.next.clear_pucch = self.pucch_from.d.val() != self.pucch.val().to;
        } else if self.chores.q.val().clear_pusch {
            self.pusch_from.d.next = self.pusch_from.q.val() + 1;
            self.chores.d.next.clear_pusch = self.pusch_from.d.val() != self.pusch.val().to;
        } else if !self.on_pusch.val() {
            self.chores.d.next.write_pucch = false;
            self.chores.d.next.spill_pucch = self.chores.q.val().write_pucch && (self.end_bit.val() > 16);
        } else {
            self.chores.d.next.write_pusch = false;
            self.chores.d.next.spill_pusch = self.chores.q.val().write_pusch && (self.end_bit.val() > 16);
        }
        self.idle.d.next = !bit_cast::<6, 6>(self.chores.q.val().into()).any();

        self.arriving_pucch.next = self.sink.data.val().pucch_rows;
        self.arriving_pusch.next = self.sink.data.val().pusch_rows;
        if self.idle.q.val() && self.sink.valid.val() {
            self.idle.d.next = false;
            self.job.d.next = self.sink.data.val();
            self.pucch_from.d.next = self.arriving_pucch.val().from;
            self.pusch_from.d.next = self.arriving_pusch.val().from;
            self.chores.d.next.clear_pucch = self.arriving_pucch.val().from != self.arriving_pucch.val().to;
            self.chores.d.next.write_pucch = self.sink.data.val().overwrite || self.sink.data.val().pucch_bits.any();
            if self.arriving_pucch.val().base != self.arriving_pusch.val().base {
                self.chores.d.next.clear_pusch = self.arriving_pusch.val().from != self.arriving_pusch.val().to;
                self.chores.d.next.write_pusch =
                    self.sink.data.val().overwrite || self.sink.data.val().pusch_bits.any();
            }
        }

        self.shifted_bits.next = bit_cast::<32, 16>(self.pending.q.val().bits) << self.pending.q.val().shift;
        self.shifted_mask.next = bit_cast::<32, 16>(self.pending.q.val().mask) << self.pending.q.val().shift;
        self.writing.d.next = self.pending.q.val().valid;
        if self.pending.q.val().valid {
            self.address.d.next = (bit_cast::<14, 6>(self.pending.q.val().memory) << self.row_bits.val())
                | bit_cast::<14, 8>(self.pending.q.val().row & self.last_row.val());
            self.bits.d.next = self.shifted_bits.val().get_bits::<16>(0);
            self.mask.d.next = self.shifted_mask.val().get_bits::<16>(0);
            if self.pending.q.val().spill {
                self.bits.d.next = self.shifted_bits.val().get_bits::<16>(16);
                self.mask.d.next = self.shifted_mask.val().get_bits::<16>(16);
            }
        }
        self.memory.write.next = self.writing.q.val();
        self.memory.write_address.next = self.address.q.val();
        self.memory.write_data.next = self.bits.q.val();
        self.memory.write_mask.next = self.bits.q.val() | self.mask.q.val();
        self.memory.read.next = self.read.val();
        self.memory.read_address.next = (bit_cast::<14, 6>(self.read_memory.val()) << self.row_bits.val())
            | bit_cast::<14, 8>(self.read_row.val() & self.last_row.val());
        self.row.next = self.memory.data.val();

        if self.reset.val() {
            self.idle.d.next = true;
            self.chores.d.next = 0.into();
            self.pending.d.next.valid = false;
        }
    }
}
