//! Holds Type-2 feedback whose K1 is the inapplicable value, until a unicast DCI of a later monitoring occasion gives
//! it a slot (9.1.3). It is dropped if that slot is later than the feedback of an SPS reception after its PDSCH.
//!
//! A DCI that follows a held one in the same occasion may end up behind it in one codebook. So it is *deferred*: it
//! waits in the same queue with its own slot, until that later DCI or its report.
//!
//! Each request walks a queue, five clocks an entry, and `busy` is high from the next clock until it is done.

use crate::base::*;
use crate::place::Job;

/// Entries of each queue. A DCI is refused unless a whole row fits.
const DEPTH: usize = 256;

states! {
    HoldState {
        Idle,
        Read,
        Visit,
        Emit,
        Next,
        Finished,
    }

    HoldPass {
        Bind,
        Limit,
        Age,
        /// Gives out the deferred entries of one slot, or of all.
        Complete,
        Flush,
    }
}

packed! {

Held {
is_pdsch: bool,
        deferred: bool,
        leader: bool,
        part: 2,
        dai: Dai,
        pdsch: Pdsch,
        /// The end of its row, within the millisecond.
        end: 10,
    }

    /// The latest slot that it can take, or the slot of a deferred entry.
    Deadline {
        slot: 20,
        valid: bool,
        passed: bool,
        /// It was held so long ago that its times no longer compare.
        old: bool,
        /// The millisecond of its end. This memory has room for it, and the other has not.
        end_ms: 11,
    }
}

hardware! {
    pub struct K1Hold(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub now: Signal<In, Now>,
        /// The job in hand, and the end of its row.
        pub job: Signal<In, Job>,
        pub end: Signal<In, Bits<21>>,
        /// It gives its slot to what was held in earlier occasions.
        pub bind: Signal<In, Bit>,
        /// It joins the queue at `index`, held or else deferred.
        pub push: Signal<In, Bit>,
        pub holds: Signal<In, Bit>,
        pub index: Signal<Out, HoldIndex>,
        /// Of its priority's queue, one clock late.
        pub occupied: Signal<Out, Bit>,
        pub full: Signal<Out, Bit>,
        /// An SPS reception has its feedback in the job's slot, and ends at `end`.
        pub limit: Signal<In, Bit>,
        pub command: Signal<In, Command>,
        pub report: Signal<In, Slot>,
        pub deferred: Signal<Out, Bit>,
        pub busy: Signal<Out, Bit>,
        pub source: Source<Job>,
        entries: Ram<HoldIndex, Held> = Ram::new(DEPTH << usize::from(build.two_priorities)),
        deadlines: Ram<HoldIndex, Deadline> = Ram::new(DEPTH << usize::from(build.two_priorities)),
        expiry: Passed,
        state: DFF<HoldState>,
        pass: DFF<HoldPass>,
        delay: DFF<Bits<2>>,
        /// By priority.
        oldest: [DFF<Bits<8>>; 2] = Default::default(),
        newest: [DFF<Bits<8>>; 2] = Default::default(),
        any_held: DFF<Bit>,
        any_deferred: DFF<Bits<2>>,
        count: DFF<Bits<8>>,
        cursor: DFF<HoldIndex>,
        at_end: DFF<Bit>,
        slot: DFF<Slot>,
        same_occasion: DFF<Bit>,
        same_slot: DFF<Bit>,
        past_deadline: DFF<Bit>,
        after_pdsch: DFF<Bit>,
        deadline_passed: DFF<Bit>,
        aged: DFF<Bit>,
        placed: DFF<Bit>,
        age_ms: Signal<Local, Bits<11>>,
        held_end: Signal<Local, Bits<21>>,
        wanted: Signal<Local, Bits<20>>,
        most: Constant<Bits<8>> = constant(DEPTH - 8),
        has_hold: Constant<Bit> = flag(build.inapplicable_k1),
        has_priorities: Constant<Bit> = flag(build.two_priorities),
    }
}

impl Logic for K1Hold {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, pass, delay, any_held, any_deferred, count, cursor, at_end, slot);
        dff_setup!(self, clock, same_occasion, same_slot, past_deadline, after_pdsch, deadline_passed, aged);
        dff_setup!(self, clock, placed);
        clock!(self, clock, entries, deadlines);
        for i in 0..2 {
            self.oldest[i].clock.next = self.clock.val();
            self.oldest[i].d.next = self.oldest[i].q.val();
            self.newest[i].clock.next = self.clock.val();
            self.newest[i].d.next = self.newest[i].q.val();
        }
        self.index.next.priority = self.job.val().slot.priority;
        self.index.next.position = self.newest[0].q.val();
        self.count.d.next = self.newest[0].q.val() - self.oldest[0].q.val();
        if self.job.val().slot.priority {
            self.index.next.position = self.newest[1].q.val();
            self.count.d.next = self.newest[1].q.val() - self.oldest[1].q.val();
        }
        self.any_held.d.next = self.has_hold.val()
            && ((self.oldest[0].q.val() != self.newest[0].q.val())
                || (self.oldest[1].q.val() != self.newest[1].q.val()));
        self.occupied.next = self.has_hold.val() && self.count.q.val().any();
        self.full.next = self.has_hold.val() && (self.count.q.val() >= self.most.val());
        self.deferred.next = self.has_hold.val() && self.any_deferred.q.val().any();
        self.busy.next = self.has_hold.val() && (self.state.q.val() != HoldState::Idle);

        self.entries.read.next = self.state.q.val() == HoldState::Read;
        self.entries.read_address.next = self.cursor.q.val();
        self.entries.write.next = self.push.val();
        self.entries.write_address.next = self.index.val();
        self.entries.write_data.next.is_pdsch = self.job.val().kind == JobKind::Pdsch;
        self.entries.write_data.next.deferred = !self.holds.val();
        self.entries.write_data.next.leader = self.job.val().leader;
        self.entries.write_data.next.part = self.job.val().destination.part.get_bits::<2>(0);
        self.entries.write_data.next.dai = self.job.val().dai;
        self.entries.write_data.next.pdsch = self.job.val().pdsch;
        self.entries.write_data.next.end = self.end.val().get_bits::<10>(0);
        self.deadlines.read.next = self.state.q.val() == HoldState::Read;
        self.deadlines.read_address.next = self.cursor.q.val();
        self.deadlines.write.next = false;
        self.deadlines.write_address.next = self.cursor.q.val();
        self.deadlines.write_data.next = self.deadlines.data.val();
        if self.push.val() {
            self.deadlines.write.next = true;
            self.deadlines.write_address.next = self.index.val();
            self.deadlines.write_data.next = 0.into();
            self.deadlines.write_data.next.slot = bit_cast::<20, 21>(self.job.val().slot.into());
            self.deadlines.write_data.next.valid = !self.holds.val();
            self.deadlines.write_data.next.end_ms = self.end.val().get_bits::<11>(10);
            if self.job.val().slot.priority {
                self.newest[1].d.next = self.newest[1].q.val() + 1;
            } else {
                self.newest[0].d.next = self.newest[0].q.val() + 1;
            }
            if !self.holds.val() {
                self.any_deferred.d.next = self.any_deferred.q.val()
                    | (bit_cast::<2, 1>(true.into()) << bit_cast::<1, 1>(self.job.val().slot.priority.into()));
            }
        }

        self.source.valid.next = self.has_hold.val() && (self.state.q.val() == HoldState::Emit);
        self.source.data.next = self.job.val();
        self.source.data.next.kind = JobKind::Ack;
        if self.entries.data.val().is_pdsch {
            self.source.data.next.kind = JobKind::Pdsch;
        }
        self.source.data.next.fault = Cause::None;
        self.source.data.next.first = self.entries.data.val().leader;
        self.source.data.next.probe = false;
        self.source.data.next.rebind = true;
        self.source.data.next.received = true;
        self.source.data.next.feedback = self.placed.q.val();
        self.source.data.next.leader = self.placed.q.val() && self.entries.data.val().leader;
        self.source.data.next.timed = self.entries.data.val().deferred;
        self.source.data.next.held = false;
        self.source.data.next.hold = self.cursor.q.val();
        self.source.data.next.slot = self.slot.q.val();
        if self.entries.data.val().deferred {
            self.source.data.next.slot = self.deadlines.data.val().slot.into();
            self.source.data.next.slot.priority = self.cursor.q.val().priority;
        }
        self.source.data.next.dai = self.entries.data.val().dai;
        // Only Type-1 has a use for it.
        self.source.data.next.dai.instant = self.job.val().dai.instant;
        self.source.data.next.pdsch = self.entries.data.val().pdsch;
        self.source.data.next.destination = 0.into();
        self.source.data.next.destination.part = bit_cast::<5, 2>(self.entries.data.val().part);
        self.source.data.next.one_shot.valid = false;

        self.expiry.slot.next = self.deadlines.data.val().slot.into();
        self.expiry.slot.next.priority = self.cursor.q.val().priority;
        self.expiry.now.next = self.now.val();
        self.wanted.next = bit_cast::<20, 21>(self.slot.q.val().into());
        self.age_ms.next = self.now.val().time.get_bits::<11>(6) - self.deadlines.data.val().end_ms;
        self.held_end.next = (bit_cast::<21, 11>(self.deadlines.data.val().end_ms) << 10)
            | bit_cast::<21, 10>(self.entries.data.val().end);
        match self.state.q.val() {
            HoldState::Idle => {
                if self.any_held.q.val() {
                    self.delay.d.next = 3.into();
                    self.state.d.next = HoldState::Next;
                    if self.bind.val() {
                        self.pass.d.next = HoldPass::Bind;
                        self.slot.d.next = self.job.val().slot;
                    } else if self.limit.val() {
                        self.pass.d.next = HoldPass::Limit;
                        self.slot.d.next = self.job.val().slot;
                    } else if (self.command.val() == Command::Complete) && self.deferred.val() {
                        self.pass.d.next = HoldPass::Complete;
                        self.slot.d.next = self.report.val();
                    } else if self.command.val() == Command::Flush {
                        self.pass.d.next = HoldPass::Flush;
                        self.slot.d.next.priority = false;
                    } else if self.command.val() == Command::Age {
                        self.pass.d.next = HoldPass::Age;
                        self.slot.d.next.priority = false;
                    } else {
                        self.state.d.next = HoldState::Idle;
                    }
                }
            }
            HoldState::Read => {
                self.same_occasion.d.next = self.entries.data.val().dai.occasion == self.job.val().dai.occasion;
                self.same_slot.d.next = self.deadlines.data.val().slot == self.wanted.val();
                self.past_deadline.d.next =
                    self.deadlines.data.val().valid && (self.deadlines.data.val().slot - self.wanted.val()).get_bit(19);
                self.after_pdsch.d.next = self.entries.data.val().is_pdsch
                    && (self.deadlines.data.val().old || (self.held_end.val() - self.end.val()).get_bit(20));
                self.deadline_passed.d.next =
                    self.deadlines.data.val().passed || (self.deadlines.data.val().valid && self.expiry.passed.val());
                self.aged.d.next = !self.age_ms.val().get_bit(10) && self.age_ms.val().get_bits::<2>(8).any();
                self.at_end.d.next = self.cursor.q.val().position == self.newest[0].q.val();
                if self.cursor.q.val().priority {
                    self.at_end.d.next = self.cursor.q.val().position == self.newest[1].q.val();
                }
                self.delay.d.next = self.delay.q.val() - 1;
                if !self.delay.q.val().any() {
                    self.state.d.next = HoldState::Visit;
                    if self.at_end.q.val() {
                        self.state.d.next = HoldState::Finished;
                    }
                }
            }
            HoldState::Visit => {
                self.state.d.next = HoldState::Next;
                self.delay.d.next = 0.into();
                self.placed.d.next =
                    !self.deadline_passed.q.val() && (self.entries.data.val().deferred || !self.past_deadline.q.val());
                match self.pass.q.val() {
                    HoldPass::Bind => {
                        self.state.d.next = HoldState::Emit;
                        if self.same_occasion.q.val() {
                            self.state.d.next = HoldState::Idle;
                        }
                    }
                    HoldPass::Limit => {
                        self.deadlines.write.next = !self.entries.data.val().deferred
                            && self.after_pdsch.q.val()
                            && !self.past_deadline.q.val();
                        self.deadlines.write_data.next.slot = self.wanted.val();
                        self.deadlines.write_data.next.valid = true;
                    }
                    HoldPass::Age => {
                        self.deadlines.write.next = true;
                        self.deadlines.write_data.next.old = self.deadlines.data.val().old || self.aged.q.val();
                        self.deadlines.write_data.next.passed = self.deadline_passed.q.val();
                    }
                    _ => {
                        if self.entries.data.val().deferred && !self.deadline_passed.q.val() {
                            if self.same_slot.q.val() || (self.pass.q.val() == HoldPass::Flush) {
                                self.deadlines.write.next = true;
                                self.deadlines.write_data.next.passed = true;
                                self.state.d.next = HoldState::Emit;
                            } else {
                                self.any_deferred.d.next = self.any_deferred.q.val()
                                    | (bit_cast::<2, 1>(true.into())
                                        << bit_cast::<1, 1>(self.cursor.q.val().priority.into()));
                            }
                        }
                    }
                }
            }
            HoldState::Emit => {
                if self.source.ready.val() {
                    self.state.d.next = HoldState::Next;
                }
            }
            // `delay` is 3 here at the start of a queue.
            HoldState::Next => {
                self.cursor.d.next.priority = self.slot.q.val().priority;
                self.cursor.d.next.position = self.cursor.q.val().position + 1;
                if self.delay.q.val().any() {
                    self.cursor.d.next.position = self.oldest[0].q.val();
                    if self.slot.q.val().priority {
                        self.cursor.d.next.position = self.oldest[1].q.val();
                    }
                }
                if (self.delay.q.val().any() && (self.pass.q.val() == HoldPass::Complete))
                    || (!self.delay.q.val().any() && (self.pass.q.val() == HoldPass::Bind))
                {
                    self.any_deferred.d.next = self.any_deferred.q.val()
                        & !(bit_cast::<2, 1>(true.into()) << bit_cast::<1, 1>(self.slot.q.val().priority.into()));
                }
                if !self.delay.q.val().any() && (self.pass.q.val() == HoldPass::Bind) {
                    if self.slot.q.val().priority {
                        self.oldest[1].d.next = self.cursor.d.val().position;
                    } else {
                        self.oldest[0].d.next = self.cursor.d.val().position;
                    }
                }
                self.delay.d.next = 2.into();
                self.state.d.next = HoldState::Read;
            }
            _ => {
                self.state.d.next = HoldState::Idle;
                if self.has_priorities.val()
                    && !self.slot.q.val().priority
                    && ((self.pass.q.val() == HoldPass::Age) || (self.pass.q.val() == HoldPass::Flush))
                {
                    self.slot.d.next.priority = true;
                    self.delay.d.next = 3.into();
                    self.state.d.next = HoldState::Next;
                }
            }
        }

        if self.reset.val() {
            self.state.d.next = HoldState::Idle;
            self.any_deferred.d.next = 0.into();
            for i in 0..2 {
                self.oldest[i].d.next = 0.into();
                self.newest[i].d.next = 0.into();
            }
        }
    }
}
