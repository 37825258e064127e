//! Keeps the verdicts on each configuration's next 16 receptions until those are settled.
//!
//! It takes a verdict every four clocks, divides to find its reception, and stores it six clocks later. One that is
//! between two receptions, or a reception's second, is `stray`. While it is idle, its outputs follow a read of the
//! schedule by three clocks.

use super::records::{Parked, StateIndex};
use super::sps_schedule::Selection;
use super::sps_state::state_bits;
use super::sps_verdict::Early;
use crate::base::*;

hardware! {
    pub struct SpsParking(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub park: Signal<In, Bit>,
        pub early: Signal<In, Early>,
        pub stray: Signal<Out, Bit>,
        pub idle: Signal<Out, Bit>,
        pub selection: Signal<In, Selection>,
        pub last_repetition: Signal<In, Bit>,
        /// The next reception has a verdict, and which; and some reception has one.
        pub has_verdict: Signal<Out, Bit>,
        pub passed: Signal<Out, Bit>,
        pub any_verdict: Signal<Out, Bit>,
        memory: Ram<StateIndex, Parked> = Ram::sparse(state_bits(build)),
        /// One bit for each clock since a verdict was taken.
        steps: DFF<Bits<6>>,
        queue: DFF<Bits<7>>,
        crc: DFF<Bit>,
        remainder: DFF<Bits<16>>,
        divisor: DFF<Bits<19>>,
        reduced: Signal<Local, Bits<20>>,
        quotient: DFF<Bits<3>>,
        /// The verdict that has been divided.
        its_queue: DFF<Bits<7>>,
        its_crc: DFF<Bit>,
        exact: DFF<Bit>,
        reception: DFF<Bits<4>>,
        /// Its place in the ring, or that of the next reception; and what is there.
        place: DFF<Bits<4>>,
        taken: DFF<Bit>,
        stored_crc: DFF<Bit>,
        time_bits: Constant<Bits<19>> = constant(time_bits(build) & 0x7ffff),
    }
}

impl Logic for SpsParking {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, queue, crc, remainder, divisor, quotient, its_queue, its_crc, exact);
        dff_setup!(self, clock, reception, place, taken, stored_crc);
        clock!(self, clock, memory);

        self.idle.next = !self.steps.q.val().any();
        self.stray.next = self.steps.q.val().get_bit(5) && (!self.exact.q.val() || self.taken.q.val());
        self.has_verdict.next = self.taken.q.val();
        self.passed.next = self.taken.q.val() && self.stored_crc.q.val();
        self.any_verdict.next = self.memory.data.val().has_verdict.any();
        self.steps.d.next = (self.steps.q.val() << 1).replace_bit(0, self.park.val());

        self.reduced.next = bit_cast::<20, 16>(self.remainder.q.val()) - bit_cast::<20, 19>(self.divisor.q.val());
        if self.steps.q.val().get_bits::<3>(0).any() {
            self.quotient.d.next = (self.quotient.q.val() << 1).replace_bit(0, !self.reduced.val().get_bit(19));
            self.divisor.d.next = (self.divisor.q.val() >> 1) & self.time_bits.val();
            if !self.reduced.val().get_bit(19) {
                self.remainder.d.next = self.reduced.val().get_bits::<16>(0);
            }
        } else {
            self.queue.d.next = self.early.val().queue;
            self.crc.d.next = self.early.val().crc;
            self.remainder.d.next = self.early.val().ahead;
            self.divisor.d.next = bit_cast::<19, 16>(self.early.val().period) << 3;
        }
        self.reception.d.next = 0.into();
        if self.steps.q.val().get_bit(3) {
            self.its_queue.d.next = self.queue.q.val();
            self.its_crc.d.next = self.crc.q.val();
            self.exact.d.next =
                !self.remainder.q.val().any() || (self.remainder.q.val() == self.divisor.q.val().get_bits::<16>(0));
            self.reception.d.next =
                (bit_cast::<4, 3>(self.quotient.q.val()) << 1).replace_bit(0, self.remainder.q.val().any());
        }
        self.place.d.next = self.memory.data.val().head + self.reception.q.val();
        self.taken.d.next = self.memory.data.val().has_verdict.get_bit(self.place.d.val().index());
        self.stored_crc.d.next = self.memory.data.val().crc.get_bit(self.memory.data.val().head.index());
        self.memory.read.next = self.steps.q.val().get_bit(2) || self.selection.val().read;
        self.memory.read_address.next.queue = self.selection.val().queue;
        self.memory.read_address.next.forecast = self.selection.val().reads_forecast;
        if self.steps.q.val().get_bit(2) {
            self.memory.read_address.next.queue = self.queue.q.val();
        }
        self.memory.write.next = self.selection.val().write.valid
            && (self.selection.val().write.activate
                || self.selection.val().write.copy
                || (self.selection.val().write.settle && self.last_repetition.val()));
        self.memory.write_address.next.queue = self.selection.val().queue;
        self.memory.write_address.next.forecast = self.selection.val().forecasting;
        self.memory.write_data.next = self.memory.data.val();
        if self.steps.q.val().get_bit(5) || self.selection.val().write.settle {
            self.memory.write_data.next.has_verdict = self
                .memory
                .data
                .val()
                .has_verdict
                .replace_bit(self.place.q.val().index(), self.steps.q.val().get_bit(5));
            self.memory.write_data.next.crc =
                self.memory.data.val().crc.replace_bit(self.place.q.val().index(), self.its_crc.q.val());
        }
        if self.steps.q.val().get_bit(5) {
            self.memory.write.next = !self.stray.val();
            self.memory.write_address.next.queue = self.its_queue.q.val();
        } else if self.selection.val().write.activate {
            self.memory.write_data.next.has_verdict = 0.into();
            self.memory.write_data.next.head = 0.into();
        } else if self.selection.val().write.settle {
            self.memory.write_data.next.head = self.memory.data.val().head + 1;
        }
        if self.reset.val() {
            self.steps.d.next = 0.into();
        }
    }
}
