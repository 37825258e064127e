//! Packs a header and its fields into the words of the codebook stream.
//!
//! A word is offered four clocks after the field that completes it. Under back-pressure, `room` falls while the
//! queue can still take what is on its way.

use super::Field;
use crate::base::*;

packed! {
    Beat {
        data: 32,
        last: bool,
    }
}

hardware! {
    pub struct Packer(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        /// Starts a codebook.
        pub start: Signal<In, Bit>,
        pub header: Signal<In, CodebookHeader>,
        /// Each is all zeros when it is not valid.
        pub stored: Signal<In, Field>,
        pub type3: Signal<In, Field>,
        pub room: Signal<Out, Bit>,
        /// The codebook has bits that are not in the queue yet.
        pub busy: Signal<Out, Bit>,
        pub valid: Signal<Out, Bit>,
        pub beat: Signal<Out, Beat>,
        pub ready: Signal<In, Bit>,
        queue: Fifo<Beat> = Fifo::new(16),
        has_room: DFF<Bit>,
        left: DFF<Bits<12>>,
        open: DFF<Bit>,
        /// Bits in the word being filled.
        filled: DFF<Bits<5>>,
        end_bit: Signal<Local, Bits<6>>,
        shifted: DFF<Bits<48>>,
        has_shifted: DFF<Bit>,
        completes: DFF<Bit>,
        /// The field is the last, and has bits past the word that it completes.
        is_last: DFF<Bit>,
        spills: DFF<Bit>,
        word: DFF<Bits<32>>,
        flushing: DFF<Bit>,
        offered: DFF<Beat>,
        offering: DFF<Bit>,
        field: DFF<Field>,
        starting: DFF<Bit>,
        first_word: DFF<CodebookHeader>,
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, field, starting, first_word);
        dff_setup!(self, clock, has_room, left, open, filled, shifted, has_shifted, completes, is_last, spills, word);
        dff_setup!(self, clock, flushing, offered, offering);
        clock!(self, clock, queue);
        self.queue.reset.next = self.reset.val();
        self.has_room.d.next = self.queue.level.val() < 8;
        self.room.next = self.has_room.q.val();
        self.busy.next = self.open.q.val() || self.starting.q.val();
        self.starting.d.next = self.start.val();
        self.first_word.d.next = self.header.val();
        self.field.d.next =
            (bit_cast::<22, 22>(self.stored.val().into()) | bit_cast::<22, 22>(self.type3.val().into())).into();

        self.end_bit.next = bit_cast::<6, 5>(self.filled.q.val()) + bit_cast::<6, 5>(self.field.q.val().width);
        self.has_shifted.d.next = self.field.q.val().valid;
        self.shifted.d.next = 0.into();
        if self.field.q.val().valid {
            self.shifted.d.next = bit_cast::<48, 16>(self.field.q.val().bits) << self.filled.q.val();
            self.filled.d.next = self.end_bit.val().get_bits::<5>(0);
            self.left.d.next = self.left.q.val() - bit_cast::<12, 5>(self.field.q.val().width);
            self.completes.d.next = self.end_bit.val() >= 32;
            self.spills.d.next = self.end_bit.val() > 32;
            self.is_last.d.next = self.left.q.val() == bit_cast::<12, 5>(self.field.q.val().width);
        }

        self.queue.push.next =
            self.flushing.q.val() || (self.has_shifted.q.val() && (self.completes.q.val() || self.is_last.q.val()));
        self.queue.entry.next.data = self.word.q.val() | self.shifted.q.val().get_bits::<32>(0);
        self.queue.entry.next.last = self.flushing.q.val() || (self.is_last.q.val() && !self.spills.q.val());
        self.flushing.d.next = self.has_shifted.q.val() && self.is_last.q.val() && self.spills.q.val();
        self.word.d.next = self.queue.entry.val().data;
        if self.queue.push.val() {
            self.word.d.next = bit_cast::<32, 16>(self.shifted.q.val().get_bits::<16>(32));
            self.open.d.next = !self.queue.entry.val().last;
        }
        if self.starting.q.val() {
            self.queue.push.next = true;
            self.queue.entry.next.data = self.first_word.q.val().into();
            self.queue.entry.next.last = self.first_word.q.val().length == 0;
            self.open.d.next = self.first_word.q.val().length != 0;
            self.left.d.next = bit_cast::<12, 16>(self.first_word.q.val().length);
            self.filled.d.next = 0.into();
            self.word.d.next = 0.into();
        }

        self.valid.next = self.offering.q.val();
        self.beat.next = self.offered.q.val();
        self.queue.pop.next = !self.offering.q.val() || self.ready.val();
        if !self.offering.q.val() || self.ready.val() {
            self.offering.d.next = self.queue.valid.val();
            if self.queue.valid.val() {
                self.offered.d.next = self.queue.data.val();
            }
        }

        if self.reset.val() {
            self.open.d.next = false;
            self.has_shifted.d.next = false;
            self.starting.d.next = false;
            self.field.d.next.valid = false;
            self.flushing.d.next = false;
            self.offering.d.next = false;
            self.offered.d.next = 0.into();
        }
    }
}
