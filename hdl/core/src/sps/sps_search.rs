//! Finds the reception that a verdict is for in its queue, and gives the verdict to it, to its process, and to the list
//! if the reception is there already.
//!
//! It first tries the one after the queue's last verdict, which takes four clocks. Otherwise it bisects the queue, six
//! clocks a step.

use super::records::{Fate, Listing, QueueAccess, Reception, Standing, pointer_bits};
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
        /// The list takes a bit every four clocks, and so is always ready.
        pub list: Signal<Out, Bit>,
        pub listing: Signal<Out, Listing>,
        pub update: Source<Update>,
        state: DFF<SearchState>,
        job: DFF<Sought>,
        guessing: DFF<Bit>,
        address: DFF<Bits<11>>,
        /// From the oldest: the reception in hand, and those that it can still be.
        offset: DFF<Bits<9>>,
        low: DFF<Bits<9>>,
        high: DFF<Bits<9>>,
        inside: DFF<Bit>,
        hit: DFF<Bit>,
        before: DFF<Bit>,
        foreseen: DFF<Bit>,
        lists: DFF<Bit>,
        updating: DFF<Bit>,
        decoded: DFF<Update>,
        /// It is a hit, and the update before it has left.
        acts: DFF<Bit>,
        takes: Signal<Local, Bit>,
        is_stray: DFF<Bit>,
        count_bits: Constant<Bits<9>> = constant(pointer_bits(build)),
    }
}

impl Logic for SpsSearch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, job, guessing, address, offset, low, high, inside, hit, before);
        dff_setup!(self, clock, foreseen, is_stray, lists, updating, decoded, acts);
        self.idle.next = self.state.q.val() == SearchState::Idle && !self.lists.q.val() && !self.updating.q.val();
        self.stray.next = self.is_stray.q.val();

        self.takes.next =
            self.acts.q.val() && !self.fate.val().has_verdict && (self.job.q.val().early || !self.passed.val());
        self.sink.ready.next = (self.state.q.val() == SearchState::Idle) || self.acts.q.val();

        self.access.next = 0.into();
        self.access.next.queue = self.job.q.val().verdict.queue;
        self.access.next.read = self.state.q.val() == SearchState::Read;
        self.access.next.hint = self.state.q.val() == SearchState::Read;
        self.access.next.address = self.address.q.val();
        self.access.next.write = self.takes.val();
        self.access.next.fate = self.fate.val();
        self.access.next.fate.has_verdict = true;
        self.access.next.fate.crc = self.job.q.val().verdict.crc;
        self.list.next = self.lists.q.val();
        self.lists.d.next = self.takes.val()
            && self.job.q.val().verdict.crc
            && self.reception.val().feedback
            && self.standing.val().same
            && self.standing.val().listed;
        self.listing.next.reception = self.reception.val();
        self.listing.next.position = self.fate.val().position;
        self.listing.next.claimed = self.fate.val().claimed;
        self.listing.next.ack = true;
        self.listing.next.fresh = false;
        self.update.valid.next = self.updating.q.val();
        self.update.data.next = self.decoded.q.val();
        self.updating.d.next = (self.updating.q.val() && !self.update.ready.val())
            || (self.takes.val() && self.setup.val().one_shot && !self.job.q.val().early);
        if !self.updating.q.val() {
            self.decoded.d.next = 0.into();
            self.decoded.d.next.kind = UpdateKind::DecodeSps;
            self.decoded.d.next.process.cell = self.job.q.val().verdict.cell;
            self.decoded.d.next.process.harq = self.reception.val().harq;
            self.decoded.d.next.origin.sps_slot = self.job.q.val().verdict.time;
            self.decoded.d.next.verdict.valid = true;
            self.decoded.d.next.verdict.crc = bit_cast::<2, 1>(self.job.q.val().verdict.crc.into());
        }
        // `sps_parking` judges a verdict that is early.
        self.is_stray.d.next = self.acts.q.val() && !self.takes.val() && !self.job.q.val().early;
        self.unforeseen.next = false;
        match self.state.q.val() {
            SearchState::Read => {
                if self.guessing.q.val() {
                    self.offset.d.next = (self.address.q.val().get_bits::<9>(0)
                        - self.job.q.val().queue.pointers.oldest)
                        & self.job.q.val().queue.places.mask;
                    self.low.d.next = 0.into();
                    self.high.d.next = (self.job.q.val().queue.pointers.end - self.job.q.val().queue.pointers.oldest)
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
                    (bit_cast::<10, 9>(self.low.q.val()) + bit_cast::<10, 9>(self.high.q.val())).get_bits::<9>(1);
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
                        (self.job.q.val().queue.pointers.oldest + self.offset.q.val())
                            & self.job.q.val().queue.places.mask,
                    );
                self.state.d.next = SearchState::Read;
            }
            _ => {}
        }
        if self.sink.ready.val() {
            self.hit.d.next = false;
            self.job.d.next = self.sink.data.val();
            self.guessing.d.next = true;
            self.address.d.next = self.sink.data.val().queue.places.base
                | bit_cast::<11, 9>(self.guess.val() & self.sink.data.val().queue.places.mask);
            self.state.d.next = SearchState::Idle;
            if self.sink.valid.val() {
                self.state.d.next = SearchState::Read;
            }
        }
        if self.reset.val() {
            self.updating.d.next = false;
            self.hit.d.next = false;
            self.state.d.next = SearchState::Idle;
        }
        self.acts.d.next = self.hit.d.val() && !self.updating.q.val();
    }
}
