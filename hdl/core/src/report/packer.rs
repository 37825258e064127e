//! Packs a header and its fields into the words of the codebook stream.
//!
//! A word is offered three or four clocks after the field that completes it. Under back-pressure, `room` falls while the queue
//! can still take what is on its way.

use super::records::{Beat, Field};
use crate::base::*;

hardware! {
    pub struct Packer(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        /// Starts a codebook.
        pub start: Signal<In, Bit>,
        pub header: Signal<In, CodebookHeader>,
        pub field: Signal<In, Field>,
        pub room: Signal<Out, Bit>,
        /// The codebook has bits that are not in the queue yet, from the clock after `start`.
        pub busy: Signal<Out, Bit>,
        /// No word waits.
        pub empty: Signal<Out, Bit>,
        pub source: Source<Beat>,
        queue: Fifo<Beat> = Fifo::new(16),
        has_room: DFF<Bit>,
        open: DFF<Bit>,
        /// Bits in the half word being filled.
        filled: DFF<Bits<4>>,
        end_bit: Signal<Local, Bits<5>>,
        doubled: Signal<Local, Bits<32>>,
        /// The field, turned to its place; and the bits before that place, which are those that spill over.
        rotated: DFF<Bits<16>>,
        before: DFF<Bits<16>>,
        has_field: DFF<Bit>,
        completes: DFF<Bit>,
        /// The half word is the last; or the next one is, which has only what spills over.
        is_last: DFF<Bit>,
        spills_last: DFF<Bit>,
        half: DFF<Bits<16>>,
        merged: Signal<Local, Bits<16>>,
        low: DFF<Bits<16>>,
        has_low: DFF<Bit>,
        /// `low` and `half` are a word as they stand: the header, or a last word with only its low half.
        flushing: DFF<Bit>,
        offered: DFF<Beat>,
        offering: DFF<Bit>,
        all: Constant<Bits<16>> = ones(16),
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_room, open, filled, rotated, before, has_field, completes, is_last);
        dff_setup!(self, clock, spills_last, half, low, has_low, offered, offering, flushing);
        clock!(self, clock, queue);
        self.queue.reset.next = self.reset.val();
        self.has_room.d.next = !self.queue.level.val().get_bits::<3>(3).any();
        self.room.next = self.has_room.q.val();
        self.busy.next = self.open.q.val();
        self.empty.next = !self.queue.valid.val() && !self.offering.q.val();

        self.end_bit.next = bit_cast::<5, 4>(self.filled.q.val()) + self.field.val().width;
        self.doubled.next =
            (bit_cast::<32, 16>(self.field.val().bits) << 16) | bit_cast::<32, 16>(self.field.val().bits);
        self.has_field.d.next = self.field.val().valid || self.spills_last.q.val();
        self.spills_last.d.next = false;
        self.rotated.d.next = 0.into();
        if self.field.val().valid {
            self.rotated.d.next = (self.doubled.val() << self.filled.q.val()).get_bits::<16>(16);
            self.before.d.next = !(self.all.val() << self.filled.q.val());
            self.filled.d.next = self.end_bit.val().get_bits::<4>(0);
            self.completes.d.next = self.end_bit.val().get_bit(4) || self.field.val().last;
            self.spills_last.d.next = self.field.val().last && (self.end_bit.val() > 16);
            self.is_last.d.next = self.field.val().last && !self.spills_last.d.val();
        } else if self.spills_last.q.val() {
            self.is_last.d.next = true;
        }

        self.merged.next = self.half.q.val() | (self.rotated.q.val() & !self.before.q.val());
        self.queue.push.next = self.flushing.q.val();
        self.queue.entry.next.last = self.is_last.q.val();
        self.queue.entry.next.data =
            (bit_cast::<32, 16>(self.merged.val()) << 16) | bit_cast::<32, 16>(self.low.q.val());
        self.flushing.d.next = false;
        if self.has_field.q.val() {
            self.half.d.next = self.merged.val();
            if self.completes.q.val() {
                self.half.d.next = self.rotated.q.val() & self.before.q.val();
                self.low.d.next = self.merged.val();
                self.has_low.d.next = !self.has_low.q.val();
                self.queue.push.next = self.has_low.q.val();
                self.flushing.d.next = self.is_last.q.val() && !self.has_low.q.val();
            }
        }
        if self.queue.push.val() && self.is_last.q.val() {
            self.open.d.next = false;
        }
        if self.start.val() {
            self.low.d.next = bit_cast::<32, 32>(self.header.val().into()).get_bits::<16>(0);
            self.half.d.next = bit_cast::<32, 32>(self.header.val().into()).get_bits::<16>(16);
            self.is_last.d.next = self.header.val().length == 0;
            self.flushing.d.next = true;
            self.open.d.next = true;
            self.filled.d.next = 0.into();
            self.has_low.d.next = false;
        }
        if self.flushing.q.val() {
            self.half.d.next = 0.into();
        }
        self.source.valid.next = self.offering.q.val();
        self.source.data.next = self.offered.q.val();
        self.queue.pop.next = !self.offering.q.val() || self.source.ready.val();
        if !self.offering.q.val() || self.source.ready.val() {
            self.offering.d.next = self.queue.valid.val();
            if self.queue.valid.val() {
                self.offered.d.next = self.queue.data.val();
            }
        }

        if self.reset.val() {
            self.flushing.d.next = false;
            self.open.d.next = false;
            self.has_field.d.next = false;
            self.offering.d.next = false;
            self.offered.d.next = 0.into();
        }
    }
}
