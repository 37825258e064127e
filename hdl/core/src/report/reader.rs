//! Reads a report's segments out of the codebook memory, 16 bits a clock.
//!
//! Segments queue up until `go`. A row is read only while there is `room`, and its field follows two clocks later.

use super::{Field, Segment};
use crate::base::*;

packed! {
    /// A row on its way through the memory.
    RowRead {
        valid: bool,
        width: 5,
        written: bool,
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
        pub slot_context: Signal<In, Bits<6>>,
        pub go: Signal<In, Bit>,
        pub room: Signal<In, Bit>,
        pub read: Signal<Out, Bit>,
        pub read_memory: Signal<Out, Bits<6>>,
        pub read_row: Signal<Out, Bits<8>>,
        pub row: Signal<In, Bits<16>>,
        pub field: Signal<Out, Field>,
        segments: Fifo<Segment> = Fifo::new(1 << part_bits(build)),
        current: DFF<Segment>,
        active: DFF<Bit>,
        memory: DFF<Bits<6>>,
        reading: Signal<Local, Bit>,
        addressed: DFF<RowRead>,
        arrived: DFF<RowRead>,
        mask: DFF<Bits<16>>,
        sps_context: Constant<Bits<6>> = constant(contexts(build) - 1),
    }
}

impl Logic for Reader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, current, active, memory, addressed, arrived, mask);
        clock!(self, clock, segments);
        self.segments.reset.next = self.reset.val();
        self.segments.push.next = self.has_segment.val();
        self.segments.entry.next = self.segment.val();
        self.segments.pop.next = !self.active.q.val();
        self.reading.next = self.active.q.val() && self.go.val() && self.room.val();
        self.read.next = self.active.q.val();
        self.read_memory.next = self.memory.q.val();
        self.read_row.next = self.current.q.val().row;

        self.addressed.d.next = 0.into();
        self.addressed.d.next.valid = self.reading.val();
        if self.reading.val() {
            self.addressed.d.next.written = self.current.q.val().rows.any();
            self.addressed.d.next.lone = self.current.q.val().lone;
            self.addressed.d.next.offset = self.current.q.val().offset;
            self.addressed.d.next.width = 16.into();
            if self.current.q.val().length <= 16 {
                self.addressed.d.next.width = bit_cast::<5, 12>(self.current.q.val().length);
                self.active.d.next = false;
            }
            self.current.d.next.row = self.current.q.val().row + 1;
            self.current.d.next.length = self.current.q.val().length - 16;
            if self.current.q.val().rows.any() {
                self.current.d.next.rows = self.current.q.val().rows - 1;
            }
        }
        if !self.active.q.val() && self.segments.valid.val() {
            self.active.d.next = true;
            self.current.d.next = self.segments.data.val();
            self.memory.d.next = self.slot_context.val();
            if self.segments.data.val().sps {
                self.memory.d.next = self.sps_context.val();
            }
        }

        self.arrived.d.next = self.addressed.q.val();
        self.mask.d.next = 0.into();
        if self.addressed.q.val().valid && self.addressed.q.val().written {
            self.mask.d.next = !(bit_cast::<16, 16>(0xffff.into()) << self.addressed.q.val().width);
            if self.addressed.q.val().lone {
                self.mask.d.next = bit_cast::<16, 1>(true.into()) << self.addressed.q.val().offset;
            }
        }
        self.field.next.valid = self.arrived.q.val().valid;
        self.field.next.width = self.arrived.q.val().width;
        self.field.next.bits = self.row.val() & self.mask.q.val();
        if self.arrived.q.val().lone {
            self.field.next.bits = bit_cast::<16, 1>((self.row.val() & self.mask.q.val()).any().into());
        }

        if self.reset.val() {
            self.active.d.next = false;
            self.addressed.d.next.valid = false;
            self.arrived.d.next.valid = false;
        }
    }
}
