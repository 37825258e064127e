//! Reads a report's segments out of the codebook memory and the SPS lists, 16 bits a clock.
//!
//! Segments queue up until `go`. A row is read only while there is `room`, and its field follows three clocks later.

use super::records::{Field, Segment};
use crate::base::*;
use crate::sps::ListRead;

packed! {
    /// A row on its way through the memories.
    RowRead {
        valid: bool,
        last: bool,
        width: 5,
        stored: bool,
        list: bool,
        occasions: bool,
        lone: bool,
        offset: 4,
    }
}

hardware! {
    pub struct Reader(build) {
        pub clock: Signal<In, Clock>,
        /// Also drops the segments of a report that is not sent.
        pub reset: Signal<In, Bit>,
        pub segment: Signal<In, Segment>,
        pub has_segment: Signal<In, Bit>,
        pub context: Signal<In, Bits<6>>,
        pub priority: Signal<In, Bit>,
        pub pusch: Signal<In, Bit>,
        pub go: Signal<In, Bit>,
        pub room: Signal<In, Bit>,
        pub read: Signal<Out, RowAccess>,
        pub row: Signal<In, Bits<16>>,
        pub list_read: Signal<Out, ListRead>,
        pub list_row: Signal<In, Bits<16>>,
        pub occasions_row: Signal<In, Bits<16>>,
        pub field: Signal<Out, Field>,
        segments: Fifo<Segment> = Fifo::new(parts(build).next_power_of_two().max(2)),
        current: DFF<Segment>,
        /// The row within the segment.
        index: DFF<Bits<7>>,
        active: DFF<Bit>,
        reading: Signal<Local, Bit>,
        ends: Signal<Local, Bit>,
        addressed: DFF<RowRead>,
        arrived: DFF<RowRead>,
        mask: DFF<Bits<16>>,
        bits: Signal<Local, Bits<16>>,
        result: DFF<Field>,
        all: Constant<Bits<16>> = ones(16),
        length_bits: Constant<Bits<12>> = constant(below(build.codebook_bits + 1)),
        index_bits: Constant<Bits<7>> = constant(below(build.codebook_bits) >> 4),
        row_bits: Constant<Bits<8>> = constant(below(build.rows())),
        has_sps: Constant<Bit> = flag(build.sps > 0),
    }
}

impl Logic for Reader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, current, index, active, addressed, arrived, mask, result);
        clock!(self, clock, segments);
        self.segments.reset.next = self.reset.val();
        self.segments.push.next = self.has_segment.val();
        self.segments.entry.next = self.segment.val();
        self.segments.pop.next = !self.active.q.val();
        self.reading.next = self.active.q.val() && self.go.val() && self.room.val();
        self.read.next.valid = self.active.q.val() && self.go.val();
        self.read.next.page = self.context.val();
        self.read.next.row = self.current.q.val().row;
        self.list_read.next.row = self.index.q.val();
        self.list_read.next.priority = self.priority.val();
        self.list_read.next.second = self.current.q.val().second;
        self.list_read.next.pusch = self.pusch.val();
        self.list_read.next.list = self.read.val().valid;
        self.list_read.next.occasions = self.read.val().valid;
        self.field.next = self.result.q.val();

        self.ends.next = !self.current.q.val().length.get_bits::<7>(5).any()
            && !(self.current.q.val().length.get_bit(4) && self.current.q.val().length.get_bits::<4>(0).any());
        self.addressed.d.next.valid = self.reading.val();
        if self.reading.val() {
            self.addressed.d.next.last = self.ends.val() && !self.segments.valid.val();
            self.addressed.d.next.stored = self.current.q.val().written && !self.current.q.val().list;
            self.addressed.d.next.list = self.has_sps.val() && self.current.q.val().list;
            self.addressed.d.next.occasions = self.current.q.val().occasions;
            self.addressed.d.next.lone = self.current.q.val().lone;
            self.addressed.d.next.offset = self.current.q.val().offset;
            self.addressed.d.next.width = 16.into();
            if self.ends.val() {
                self.addressed.d.next.width = self.current.q.val().length.get_bits::<5>(0);
                self.active.d.next = false;
            }
            self.current.d.next.row = (self.current.q.val().row + 1) & self.row_bits.val();
            self.current.d.next.length = (self.current.q.val().length - 16) & self.length_bits.val();
            self.current.d.next.written =
                self.current.q.val().written && (self.index.q.val() + 1 != self.current.q.val().rows);
            self.index.d.next = (self.index.q.val() + 1) & self.index_bits.val();
        }
        if !self.active.q.val() && self.segments.valid.val() {
            self.active.d.next = true;
            self.current.d.next = self.segments.data.val();
            self.index.d.next = 0.into();
        }

        self.arrived.d.next.valid = self.addressed.q.val().valid;
        if self.addressed.q.val().valid {
            self.arrived.d.next = self.addressed.q.val();
            self.mask.d.next = !(self.all.val() << self.addressed.q.val().width);
        }
        self.bits.next = 0.into();
        if self.arrived.q.val().stored {
            self.bits.next = self.row.val();
        }
        if self.arrived.q.val().list {
            self.bits.next = self.list_row.val();
        }
        if self.arrived.q.val().occasions {
            self.bits.next = self.bits.val() | self.occasions_row.val();
        }
        self.result.d.next.valid = self.arrived.q.val().valid;
        if self.arrived.q.val().valid {
            self.result.d.next.width = self.arrived.q.val().width;
            self.result.d.next.last = self.arrived.q.val().last;
            self.result.d.next.bits = self.bits.val() & self.mask.q.val();
            if self.arrived.q.val().lone {
                self.result.d.next.bits =
                    bit_cast::<16, 1>(self.row.val().get_bit(self.arrived.q.val().offset.index()).into());
            }
        }

        if self.reset.val() {
            self.active.d.next = false;
        }
    }
}
