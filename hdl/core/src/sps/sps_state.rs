//! What each SPS configuration keeps: whether it is active, its activation, and how far it has been settled.
//!
//! `active` follows `queue` at once. `activation` and `progress` follow `read` by two clocks, and what comes of them
//! follows `derive` by one, the start by two. A write is made on the clock that asks for it.

use super::records::{Activation, Progress, StateIndex};
use crate::base::*;

packed! {
    /// What is written, if it is `valid`: one of the others at a time.
    StateWrite {
        valid: bool,
        activate: bool,
        release: bool,
        /// Starts a forecast.
        copy: bool,
        /// Moves past the next repetition.
        settle: bool,
    }

    /// The next reception's next repetition, and its first. Both are within the SFN cycle.
    Slots {
        next_repetition: 20,
        start: 20,
        last_repetition: bool,
        old: bool,
    }
}

hardware! {
    pub struct SpsState(build) {
        pub clock: Signal<In, Clock>,
        pub sweep: Signal<In, Sweep>,
        pub queue: Signal<In, Bits<7>>,
        pub active: Signal<Out, Bit>,
        pub read: Signal<In, Bit>,
        pub index: Signal<In, StateIndex>,
        pub activation: Signal<Out, Activation>,
        pub progress: Signal<Out, Progress>,
        pub derive: Signal<In, Bit>,
        pub slots: Signal<Out, Slots>,
        pub write: Signal<In, StateWrite>,
        pub forecasting: Signal<In, Bit>,
        /// For `activate`: the activation, its occasion, and the last slot of its own reception.
        pub activated: Signal<In, Activation>,
        pub instant: Signal<In, Bits<21>>,
        pub first_end: Signal<In, Bits<20>>,
        /// For `settle`: the reception has survived so far, has been stored, and has this process.
        pub survived: Signal<In, Bit>,
        pub stored: Signal<In, Bit>,
        pub numbered: Signal<In, Bit>,
        pub number: Signal<In, Bits<5>>,
        /// Four configurations to an entry.
        actives: LutRam<Bits<5>, Bits<4>> = LutRam::new(queues(build).div_ceil(4)),
        activations: Ram<Bits<7>, Activation> = Ram::new(queues(build)),
        progresses: Ram<StateIndex, Progress> = Ram::sparse(state_bits(build)),
        next_repetition: DFF<Bits<20>>,
        start: DFF<Bits<20>>,
        following: DFF<Bits<20>>,
        derived: DFF<Bit>,
        slots_back: Signal<Local, Bits<4>>,
        repetition: Signal<Local, Bits<20>>,
        is_last: DFF<Bit>,
        is_old: DFF<Bit>,
        wraps: Signal<Local, Bit>,
        next_number: Signal<Local, Bits<6>>,
        /// The SFN cycle, and what a time that is just outside it has in its top three bits.
        cycle: Constant<Bits<3>> = constant(harqack_regs::CYCLE as usize >> 17),
        has_repetitions: Constant<Bit> = flag(build.repetitions),
    }
}

/// The bits of a [`StateIndex`].
pub fn state_bits(build: &Build) -> u32 {
    (usize::from(forecasts(build)) << 7 | below(queues(build))) as u32
}

impl Logic for SpsState {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, next_repetition, start, following, is_last, is_old, derived);
        clock!(self, clock, actives, activations, progresses);
        self.actives.read_address.next = self.queue.val().get_bits::<5>(2);
        self.actives.write.next = self.write.val().valid && (self.write.val().activate || self.write.val().release);
        self.actives.write_address.next = self.actives.read_address.val();
        self.actives.write_data.next =
            self.actives.data.val().replace_bit(self.queue.val().get_bits::<2>(0).index(), self.write.val().activate);
        if self.sweep.val().active {
            self.actives.write.next = true;
            self.actives.write_address.next = self.sweep.val().index.get_bits::<5>(0);
            self.actives.write_data.next = 0.into();
        }
        self.active.next = self.actives.data.val().get_bit(self.queue.val().get_bits::<2>(0).index());
        self.activations.read.next = self.read.val();
        self.activations.read_address.next = self.index.val().queue;
        self.activations.write.next = self.write.val().valid && self.write.val().activate;
        self.activations.write_address.next = self.queue.val();
        self.activations.write_data.next = self.activated.val();
        self.progresses.read.next = self.read.val();
        self.progresses.read_address.next = self.index.val();
        self.activation.next = self.activations.data.val();
        self.progress.next = self.progresses.data.val();

        self.derived.d.next = self.derive.val();
        self.slots_back.next = self.progress.val().remaining;
        if self.derived.q.val() {
            self.slots_back.next = self.activation.val().repeats;
        }
        self.repetition.next =
            self.progress.val().last - (bit_cast::<20, 4>(self.slots_back.val()) << self.activation.val().shift);
        if self.derived.q.val() {
            self.start.d.next = self.repetition.val();
        }
        if self.derive.val() {
            self.next_repetition.d.next = self.repetition.val();
            self.following.d.next = self.progress.val().last + bit_cast::<20, 16>(self.activation.val().period);
            self.is_last.d.next = self.progress.val().remaining == 0;
            self.is_old.d.next = self.progress.val().old
                || (self.progress.val().last.get_bits::<11>(6) - self.progress.val().instant.get_bits::<11>(10))
                    .get_bits::<2>(9)
                    .any();
        }
        // The top bits are 7 just before the cycle, and 5 just after it.
        self.slots.next.next_repetition = self.next_repetition.q.val();
        if self.next_repetition.q.val().get_bits::<3>(17).all() {
            self.slots.next.next_repetition = self.next_repetition.q.val() & 0x9ffff;
        }
        self.slots.next.start = self.start.q.val();
        if self.start.q.val().get_bits::<3>(17).all() {
            self.slots.next.start = self.start.q.val() & 0x9ffff;
        }
        self.slots.next.last_repetition = self.is_last.q.val();
        self.slots.next.old = self.is_old.q.val();

        self.progresses.write.next =
            self.write.val().valid && (self.write.val().activate || self.write.val().copy || self.write.val().settle);
        self.progresses.write_address.next.queue = self.queue.val();
        self.progresses.write_address.next.forecast = self.forecasting.val();
        self.progresses.write_data.next = self.progress.val();
        self.progresses.write_data.next.settled = self.next_repetition.q.val().get_bits::<17>(0);
        self.wraps.next = self.following.q.val().get_bits::<3>(17) == self.cycle.val();
        self.next_number.next = bit_cast::<6, 5>(self.number.val()) + 1;
        if self.write.val().activate {
            self.progresses.write_data.next.last = self.first_end.val();
            if self.first_end.val().get_bits::<3>(17) == self.cycle.val() {
                self.progresses.write_data.next.last = self.first_end.val() & 0x1ffff;
            }
            self.progresses.write_data.next.remaining = self.activated.val().repeats;
            self.progresses.write_data.next.instant = self.instant.val();
            self.progresses.write_data.next.first = true;
            self.progresses.write_data.next.follows = false;
            self.progresses.write_data.next.survived = false;

            self.progresses.write_data.next.old = false;
            self.progresses.write_data.next.numbered = false;
        } else if !self.write.val().copy {
            if self.has_repetitions.val() && !self.is_last.q.val() {
                self.progresses.write_data.next.survived = self.survived.val();
                self.progresses.write_data.next.remaining = self.progress.val().remaining - 1;
            } else {
                self.progresses.write_data.next.last = self.following.q.val();
                if self.wraps.val() {
                    self.progresses.write_data.next.last = self.following.q.val() & 0x1ffff;
                }
                self.progresses.write_data.next.remaining = self.activation.val().repeats;
                self.progresses.write_data.next.first = false;
                self.progresses.write_data.next.follows = self.progress.val().follows || self.stored.val();
                self.progresses.write_data.next.survived = false;
                self.progresses.write_data.next.old = self.is_old.q.val();
                // The processes start anew with the SFN (TS 38.321 5.3.1).
                self.progresses.write_data.next.numbered =
                    self.numbered.val() && !self.wraps.val() && !self.start.q.val().get_bits::<3>(17).all();
                self.progresses.write_data.next.number = self.next_number.val().get_bits::<5>(0);
                if self.next_number.val() == self.activation.val().processes {
                    self.progresses.write_data.next.number = 0.into();
                }
            }
        }
    }
}
