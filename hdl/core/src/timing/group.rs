//! Gives each job its feedback slot, and refuses a DCI that is all in uplink, lacks its DAI or is too late.
//!
//! A job takes up to 12 clocks, or 15 with repetitions. An SPS activation or release then waits under `checking` for its `finding`, and any DCI
//! for the held feedback that it binds. Only the probes of Type-1 go on.

use super::feedback_slot::{Feedback, FeedbackSlot};
use super::k1_hold::K1Hold;
use super::tdd::{TddLookup, TddQuery};
use super::uplink_overlap::UplinkOverlap;
use crate::base::*;
use crate::front::Assignment;
use crate::place::{Job, Timed};

states! {
    TimingState {
        Idle,
        Started,
        Judge,
        Check,
        Decide,
        Bind,
        Bound,
        Queue,
        Offer,
    }
}

packed! {
    /// What the active SPS configurations say of an activation or release.
    Finding {
        known: bool,
        fault: Cause,
        /// The Type-1 row and set of the lowest configuration that a release ends.
        sliv: 7,
        multicast: bool,
        fdm: bool,
    }

    /// SPS asks about a reception while no job is being judged.
    TimingQuery {
        tdd: TddQuery,
        /// The ending holds from the clock after `start`.
        start: bool,
        ending: Ending,
        process: CellProcess,
    }

    TimingAnswer {
        tdd_known: bool,
        free_symbols: 4,
        feedback: Feedback,
        /// The process has its feedback disabled. It follows the cell by two clocks.
        disabled: bool,
    }
}

hardware! {
    pub struct Timing(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<In, Setup>,
        pub sink: Sink<Assignment>,
        pub source: Source<Timed>,
        pub idle: Signal<Out, Bit>,
        pub checking: Signal<Out, Bit>,
        pub slot: Signal<Out, Slot>,
        pub finding: Signal<In, Finding>,
        pub query: Signal<In, TimingQuery>,
        pub answer: Signal<Out, TimingAnswer>,
        /// The reception that SPS has asked about has feedback.
        pub limit: Signal<In, Bit>,
        pub command: Signal<In, Command>,
        pub report: Signal<In, Slot>,
        pub deferred: Signal<Out, Bit>,
        tdd: TddLookup,
        overlap: UplinkOverlap,
        feedback: FeedbackSlot,
        hold: K1Hold,
        expiry: Passed,
        disabled: Table<Bits<4>, Disabled>,
        asked: Signal<Local, TimingQuery>,
        /// The job, and not SPS, has the lookups.
        judging: DFF<Bit>,
        state: DFF<TimingState>,
        job: DFF<Assignment>,
        taking: Signal<Local, Bit>,
        controls: Signal<Local, Bit>,
        expired: DFF<Bit>,
        /// The job's feedback slot and the slot that it ends in; or while there is none, those that SPS has asked about.
        due: DFF<Feedback>,
        pdsch_slot: DFF<Bits<20>>,
        /// These three last for the whole DCI.
        fault: DFF<Cause>,
        is_first: DFF<Bit>,
        queued: DFF<Bit>,
        forwards: DFF<Bit>,
        own: Signal<Local, Job>,
        has_sps: Constant<Bit> = flag(build.sps > 0),
        has_hold: Constant<Bit> = flag(build.inapplicable_k1),
    }
}

impl Logic for Timing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, job, expired, fault, is_first, queued, forwards, due, judging);
        dff_setup!(self, clock, pdsch_slot);
        clock!(self, clock, tdd, overlap, feedback, hold, disabled);
        self.sink.ready.next = self.state.q.val() == TimingState::Idle;
        self.taking.next = (self.state.q.val() == TimingState::Idle) && self.sink.valid.val();
        self.idle.next = (self.state.q.val() == TimingState::Idle) && !self.hold.busy.val();
        self.checking.next = self.has_sps.val() && (self.state.q.val() == TimingState::Check);
        self.slot.next = self.due.q.val().slot;
        self.controls.next = self.has_sps.val()
            && ((self.job.q.val().kind == JobKind::Activation) || (self.job.q.val().kind == JobKind::Release));

        self.asked.next = self.query.val();
        if !self.has_sps.val() || !self.query.val().tdd.valid {
            self.asked.next.tdd.valid = self.taking.val();
            self.asked.next.tdd.cell = self.sink.data.val().pdsch.process.cell;
            self.asked.next.tdd.slot = self.sink.data.val().start;
            self.asked.next.tdd.shift = self.sink.data.val().ending.shift;
            self.asked.next.tdd.repetitions = self.sink.data.val().repetitions;
        }
        if !self.has_sps.val() || self.judging.q.val() {
            self.asked.next.ending = self.job.q.val().ending;
            self.asked.next.process.cell = self.job.q.val().pdsch.process.cell;
            self.asked.next.process.harq = self.overlap.reception.val().harq;
        }
        self.tdd.reset.next = self.reset.val();
        self.tdd.tables.next = self.tables.val();
        self.tdd.query.next = self.asked.val().tdd;
        self.feedback.setup.next = self.setup.val();
        self.feedback.start.next = self.taking.val() || self.query.val().start;
        self.feedback.ending.next = self.asked.val().ending;
        self.disabled.write.next = self.tables.val();
        self.disabled.read.next = true;
        self.disabled.index.next = self.asked.val().process.cell;
        self.answer.next.tdd_known = self.tdd.known.val();
        self.answer.next.free_symbols = self.tdd.free_symbols.val();
        self.answer.next.feedback = self.feedback.feedback.val();
        self.answer.next.disabled = self.disabled.entry.val().processes.get_bit(self.asked.val().process.harq.index());

        self.overlap.start.next = self.state.q.val() == TimingState::Started;
        self.overlap.job.next = self.job.q.val();
        self.overlap.free_symbols.next = self.tdd.free_symbols.val();
        self.overlap.disabled.next = self.answer.val().disabled;
        self.overlap.judge.next =
            (self.state.q.val() == TimingState::Judge) && self.tdd.known.val() && self.feedback.feedback.val().known;
        self.overlap.commit.next =
            (self.state.q.val() == TimingState::Offer) && (self.source.ready.val() || !self.forwards.q.val());
        self.expiry.slot.next = self.feedback.feedback.val().slot;
        self.expiry.now.next = self.job.q.val().now;
        self.own.next = 0.into();
        self.own.next.kind = self.job.q.val().kind;
        self.own.next.fault = self.fault.q.val();
        self.own.next.first = self.is_first.q.val();
        self.own.next.probe = self.job.q.val().probe;
        self.own.next.received = self.overlap.reception.val().received;
        self.own.next.feedback = self.overlap.reception.val().feedback;
        self.own.next.leader = self.overlap.reception.val().leader;
        self.own.next.timed = self.overlap.reception.val().feedback && !self.job.q.val().inapplicable;
        self.own.next.slot = self.due.q.val().slot;
        self.own.next.dai = self.job.q.val().dai;
        self.own.next.pdsch = self.job.q.val().pdsch;
        self.own.next.pdsch.process.harq = self.overlap.reception.val().harq;
        self.own.next.pdsch.bundle.members = self.overlap.reception.val().members;
        self.own.next.ndi = self.job.q.val().ndi;
        self.own.next.destination = self.job.q.val().destination;
        self.own.next.one_shot.entry = self.job.q.val().one_shot.entry;
        self.own.next.one_shot.valid =
            self.job.q.val().one_shot.valid && !self.job.q.val().probe && (self.job.q.val().pdsch.bundle.entry == 0);
        self.own.next.now = self.job.q.val().now;
        self.hold.reset.next = self.reset.val();
        self.hold.now.next = self.job.q.val().now;
        self.hold.job.next = self.own.val();
        self.hold.end.next = self.due.q.val().end;
        self.hold.bind.next = self.state.q.val() == TimingState::Bind;
        self.hold.holds.next = self.job.q.val().inapplicable;
        self.hold.push.next = self.overlap.commit.val()
            && self.queued.q.val()
            && self.overlap.reception.val().feedback
            && !self.job.q.val().probe
            && (self.fault.q.val() == Cause::None);
        self.hold.limit.next = self.limit.val();
        self.hold.command.next = self.command.val();
        self.hold.report.next = self.report.val();
        self.hold.source.ready.next = self.source.ready.val();
        self.deferred.next = self.hold.deferred.val();

        if self.queued.q.val() {
            self.own.next.held = self.overlap.reception.val().feedback;
            self.own.next.hold = self.hold.index.val();
            self.own.next.feedback = false;
            self.own.next.leader = false;
        }
        self.source.data.next.query.time = self.due.q.val().time;
        self.source.data.next.query.sliv = self.job.q.val().sliv;
        self.source.data.next.query.multicast = self.job.q.val().destination.multicast;
        self.source.data.next.query.pdsch_slot = self.pdsch_slot.q.val();
        if self.has_sps.val() && (self.job.q.val().kind == JobKind::Release) {
            self.source.data.next.query.sliv = self.finding.val().sliv;
            // A unicast DCI that releases multicast SPS takes a multicast occasion.
            if self.finding.val().multicast && self.own.val().destination.type1 && !self.own.val().destination.multicast
            {
                self.source.data.next.query.multicast = true;
                self.own.next.destination.fdm = self.finding.val().fdm;
                self.own.next.destination.part = self.job.q.val().destination.part + self.finding.val().fdm;
            }
        }
        self.source.valid.next =
            ((self.state.q.val() == TimingState::Offer) && self.forwards.q.val()) || self.hold.source.valid.val();
        self.source.data.next.job = self.own.val();
        if self.hold.source.valid.val() {
            self.source.data.next.job = self.hold.source.data.val();
        }

        if self.judging.q.val() || self.state.q.val() == TimingState::Idle {
            self.due.d.next = self.feedback.feedback.val();
            self.pdsch_slot.d.next = self.asked.val().ending.slot;
        }
        // Without time bundling, each PDSCH of a row has an occasion in its own slot.
        if self.judging.q.val() && self.job.q.val().pdsch.bundle.pdschs > 1 && !self.job.q.val().pdsch.bundle.shared {
            self.pdsch_slot.d.next = self.job.q.val().start;
        }
        match self.state.q.val() {
            TimingState::Idle => {
                self.job.d.next = self.sink.data.val();
                if self.sink.valid.val() {
                    self.judging.d.next = true;
                    self.state.d.next = TimingState::Started;
                }
            }
            TimingState::Started => {
                self.state.d.next = TimingState::Judge;
                if (self.job.q.val().pdsch.bundle.entry == 0)
                    && (self.job.q.val().probe || (self.job.q.val().pdsch.bundle.pdschs == 1))
                {
                    self.fault.d.next = Cause::None;
                    self.is_first.d.next = true;
                    self.queued.d.next = false;
                }
            }
            TimingState::Judge => {
                self.expired.d.next = self.expiry.passed.val() && !self.job.q.val().inapplicable;
                if self.overlap.judge.val() {
                    self.judging.d.next = false;
                    self.state.d.next = TimingState::Decide;
                    if self.controls.val() {
                        self.state.d.next = TimingState::Check;
                    }
                }
            }
            TimingState::Check => {
                self.fault.d.next = self.finding.val().fault;
                if self.finding.val().known {
                    self.state.d.next = TimingState::Decide;
                }
            }
            TimingState::Decide => {
                self.state.d.next = TimingState::Offer;
                self.forwards.d.next = !self.job.q.val().probe
                    || (self.job.q.val().destination.type1
                        && self.overlap.reception.val().leader
                        && !self.expired.q.val());
                if !self.job.q.val().probe && (self.job.q.val().pdsch.bundle.entry == 0) {
                    if self.overlap.reception.val().any_feedback
                        && !self.job.q.val().destination.type1
                        && !self.job.q.val().has_counter_dai
                    {
                        self.fault.d.next = Cause::Malformed;
                    } else if !self.overlap.reception.val().any_received {
                        self.fault.d.next = Cause::AllInUplink;
                    } else if self.fault.q.val() == Cause::None {
                        if self.expired.q.val() {
                            if self.overlap.reception.val().any_feedback
                                || self.job.q.val().one_shot.valid
                                || (self.job.q.val().kind == JobKind::Activation)
                            {
                                self.fault.d.next = Cause::SlotPassed;
                            }
                        } else if self.has_hold.val() && !self.job.q.val().destination.multicast {
                            if self.job.q.val().inapplicable {
                                self.state.d.next = TimingState::Queue;
                            } else if self.hold.occupied.val() {
                                self.state.d.next = TimingState::Bind;
                            }
                        }
                    }
                }
            }
            TimingState::Bind => self.state.d.next = TimingState::Bound,
            TimingState::Bound => {
                if !self.hold.busy.val() {
                    self.state.d.next = TimingState::Queue;
                }
            }
            TimingState::Queue => {
                self.queued.d.next = self.has_hold.val()
                    && self.overlap.reception.val().any_feedback
                    && (self.job.q.val().inapplicable || self.hold.occupied.val());
                if self.queued.d.val() && self.hold.full.val() {
                    self.fault.d.next = Cause::HeldPdschs;
                }
                self.state.d.next = TimingState::Offer;
            }
            _ => {
                if self.overlap.commit.val() {
                    self.is_first.d.next = self.is_first.q.val() && !self.forwards.q.val();
                    self.state.d.next = TimingState::Idle;
                }
            }
        }
        if self.reset.val() {
            self.judging.d.next = false;
            self.state.d.next = TimingState::Idle;
        }
    }
}
