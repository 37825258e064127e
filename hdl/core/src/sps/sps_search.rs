//! Finds the reception that a verdict is for in its queue, and gives the verdict to it, to its process, and to the list
//! if the reception is there already.
//!
//! It first tries the one after the queue's last verdict, which takes four clocks. Otherwise it bisects the queue, six
//! clocks a step.

use super::records::{Fate, Listing, QueueAccess, Reception, Standing};
use super::sps_verdict::Sought;
use crate::base::*;
use crate::verdict::{Update, UpdateKind};

states! {
    SearchState {
        Idle,
        Read,
        Fetch,
        Compare,
        Act,
        Split,
        Address,
    }
}

hardware! {
    pub struct SpsSearch(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub setup: Signal<In, Setup>,
        pub now: Signal<In, Now>,
        pub sink: Sink<Sought>,
        pub guess: Signal<In, Bits<9>>,
        pub idle: Signal<Out, Bit>,
        pub access: Signal<Out, QueueAccess>,
        pub reception: Signal<In, Reception>,
        pub fate: Signal<In, Fate>,
        /// These follow `reception` by one clock.
        pub passed: Signal<In, Bit>,
        pub standing: Signal<In, Standing>,
        pub stray: Signal<Out, Bit>,
        /// The verdict is on a slot that has been forecast, and has no reception there.
        pub unforeseen: Signal<Out, Bit>,
        pub list: Source<Listing>,
        pub update: Source<Update>,
        state: DFF<SearchState>,
        job: DFF<Sought>,
        guessing: DFF<Bit>,
        address: DFF<Bits<11>>,
        /// From the oldest: the reception in hand, and those that it can still be.
        offset: DFF<Bits<10>>,
        low: DFF<Bits<10>>,
        high: DFF<Bits<10>>,
        inside: DFF<Bit>,
        hit: DFF<Bit>,
        before: DFF<Bit>,
        foreseen: DFF<Bit>,
        updates: Signal<Local, Bit>,
        acts: Signal<Local, Bit>,
        takes: Signal<Local, Bit>,
        is_stray: DFF<Bit>,
        count_bits: Constant<Bits<10>> = constant(below(longest_queue(build) + 1)),
    }
}

impl Logic for SpsSearch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, state, job, guessing, address, offset, low, high, inside, hit, before, foreseen, is_stray
        );
        self.idle.next = self.state.q.val() == SearchState::Idle;
        self.stray.next = self.is_stray.q.val();
        self.updates.next = self.setup.val().settings.type3.any() && !self.job.q.val().early;
        self.acts.next = self.hit.q.val() && self.list.ready.val() && (self.update.ready.val() || !self.updates.val());
        self.takes.next =
            self.acts.val() && !self.fate.val().has_verdict && (self.job.q.val().early || !self.passed.val());
        self.sink.ready.next = (self.state.q.val() == SearchState::Idle) || self.acts.val();

        self.access.next = 0.into();
        self.access.next.queue = self.job.q.val().verdict.queue;
        self.access.next.read = self.state.q.val() == SearchState::Read;
        self.access.next.hint = self.state.q.val() == SearchState::Read;
        self.access.next.address = self.address.q.val();
        self.access.next.write = self.takes.val();
        self.access.next.fate = self.fate.val();
        self.access.next.fate.has_verdict = true;
        self.access.next.fate.crc = self.job.q.val().verdict.crc;
        self.list.valid.next = self.takes.val()
            && self.job.q.val().verdict.crc
            && self.reception.val().feedback
            && self.standing.val().same
            && self.standing.val().listed;
        self.list.data.next.reception = self.reception.val();
        self.list.data.next.position = self.fate.val().position;
        self.list.data.next.claimed = self.fate.val().claimed;
        self.list.data.next.ack = true;
        self.list.data.next.fresh = false;
        self.update.valid.next = self.takes.val() && self.updates.val();
        self.update.data.next = 0.into();
        self.update.data.next.kind = UpdateKind::DecodeSps;
        self.update.data.next.process.cell = self.job.q.val().verdict.cell;
        self.update.data.next.process.harq = self.reception.val().harq;
        self.update.data.next.origin.sps_slot = self.job.q.val().verdict.time;
        self.update.data.next.verdict.valid = true;
        self.update.data.next.verdict.crc = bit_cast::<2, 1>(self.job.q.val().verdict.crc.into());

        // `sps_parking` judges a verdict that is early.
        self.is_stray.d.next = self.acts.val() && !self.takes.val() && !self.job.q.val().early;
        self.unforeseen.next = false;
        match self.state.q.val() {
            SearchState::Read => {
                if self.guessing.q.val() {
                    self.offset.d.next = bit_cast::<10, 9>(
                        (self.address.q.val().get_bits::<9>(0) - self.job.q.val().queue.pointers.oldest)
                            & self.job.q.val().queue.places.mask,
                    );
                    self.low.d.next = 0.into();
                    self.high.d.next = (self.job.q.val().queue.pointers.settled
                        + bit_cast::<10, 7>(self.job.q.val().queue.pointers.forecast))
                        & self.count_bits.val();
                }
                self.state.d.next = SearchState::Fetch;
            }
            SearchState::Fetch => {
                self.inside.d.next = self.offset.q.val() < self.high.q.val();
                self.foreseen.d.next = !(self.now.val().time
                    - (self.job.q.val().verdict.time & self.setup.val().slot_mask.get_bits::<17>(0)))
                .get_bit(16);
                self.state.d.next = SearchState::Compare;
            }
            SearchState::Compare => {
                self.hit.d.next = self.inside.q.val() && (self.reception.val().end == self.job.q.val().verdict.time);
                self.before.d.next = (self.job.q.val().verdict.time - self.reception.val().end).get_bit(16);
                self.state.d.next = SearchState::Act;
            }
            SearchState::Act => {
                if !self.hit.q.val() {
                    self.guessing.d.next = false;
                    if !self.guessing.q.val() && self.before.q.val() {
                        self.high.d.next = self.offset.q.val();
                    } else if !self.guessing.q.val() {
                        self.low.d.next = (self.offset.q.val() + 1) & self.count_bits.val();
                    }
                    self.state.d.next = SearchState::Split;
                }
            }
            SearchState::Split => {
                self.offset.d.next =
                    (bit_cast::<11, 10>(self.low.q.val()) + bit_cast::<11, 10>(self.high.q.val())).get_bits::<10>(1);
                self.state.d.next = SearchState::Address;
                if self.low.q.val() == self.high.q.val() {
                    self.is_stray.d.next = !self.job.q.val().early;
                    self.unforeseen.next = self.job.q.val().early && self.foreseen.q.val();
                    self.state.d.next = SearchState::Idle;
                }
            }
            SearchState::Address => {
                self.address.d.next = self.job.q.val().queue.places.base
                    | bit_cast::<11, 9>(
                        (self.job.q.val().queue.pointers.oldest + self.offset.q.val().get_bits::<9>(0))
                            & self.job.q.val().queue.places.mask,
                    );
                self.state.d.next = SearchState::Read;
            }
            _ => {}
        }
        if self.sink.ready.val() {
            self.hit.d.next = false;
            self.state.d.next = SearchState::Idle;
        }
        if self.sink.valid.val() {
            self.job.d.next = self.sink.data.val();
            self.guessing.d.next = true;
            self.address.d.next = self.sink.data.val().queue.places.base
                | bit_cast::<11, 9>(self.guess.val() & self.sink.data.val().queue.places.mask);
            self.state.d.next = SearchState::Read;
        }
        if self.reset.val() {
            self.hit.d.next = false;
            self.state.d.next = SearchState::Idle;
        }
    }
}
