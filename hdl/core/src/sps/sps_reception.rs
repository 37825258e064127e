//! Takes a reception that has survived to where it counts: it limits held feedback (9.1.3), gets its Type-1 occasion,
//! joins its queue, and takes its HARQ process. One of a forecast only gets its occasion and joins its queue.
//!
//! The inputs hold under `run`, until `done`. It takes about 12 clocks, and 15 more under Type-1.

use super::records::{Activation, Progress, Reception};
use crate::base::*;
use crate::place::{Placed, SpsJob};

use crate::verdict::{Update, UpdateKind};

states! {
    Delivery {
        Idle,
        Limit,
        Ask,
        Position,
        Store,
        Receive,
        Done,
    }
}

packed! {
    /// A configuration's next reception, as the schedule finds it.
    Survivor {
        activation: Activation,
        progress: Progress,
        old: bool,
        slot: Slot,
        harq: 5,
        feedback: bool,
        has_verdict: bool,
        crc: bool,
        forecast: bool,
    }
}

hardware! {
    pub struct SpsReception(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub settings: Signal<In, Settings>,
        pub now: Signal<In, Now>,
        pub run: Signal<In, Bit>,
        pub survivor: Signal<In, Survivor>,
        pub done: Signal<Out, Bit>,
        /// Why it is not in its queue.
        pub fault: Signal<Out, Cause>,
        pub limit: Signal<Out, Bit>,
        pub hold_idle: Signal<In, Bit>,
        pub job: Source<SpsJob>,
        pub placed: Signal<In, Placed>,
        pub reception: Signal<Out, Reception>,
        /// It lasts until `stored` or `full`.
        pub store: Signal<Out, Bit>,
        pub stored: Signal<In, Bit>,
        pub full: Signal<In, Bit>,
        pub update: Source<Update>,
        expiry: Passed,
        state: DFF<Delivery>,
        limiting: DFF<Bit>,
        expired: DFF<Bit>,
        cause: DFF<Cause>,
        has_processes: Constant<Bit> = flag(build.type3 || build.cbg || build.inapplicable_k1),
    }
}

impl Logic for SpsReception {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, expired, cause, limiting);
        self.done.next = self.state.q.val() == Delivery::Done;
        self.fault.next = self.cause.q.val();
        self.expiry.slot.next = self.survivor.val().slot;
        self.expiry.now.next = self.now.val();

        self.limit.next = self.limiting.q.val();
        self.limiting.d.next = (self.state.q.val() == Delivery::Idle)
            && self.run.val()
            && self.survivor.val().feedback
            && !self.survivor.val().forecast;

        self.job.valid.next = self.survivor.val().activation.type1 && (self.state.q.val() == Delivery::Ask);
        self.job.data.next.kind = JobKind::Reception;
        self.job.data.next.slot = 0.into();
        self.job.data.next.cell = self.survivor.val().activation.cell;
        self.job.data.next.fdm = self.survivor.val().activation.fdm;

        self.job.data.next.sliv = self.survivor.val().activation.sliv;
        self.job.data.next.multicast = self.survivor.val().activation.multicast;

        self.store.next = self.state.q.val() == Delivery::Store;
        self.reception.next.end = self.survivor.val().progress.last.get_bits::<17>(0);
        self.reception.next.slot = self.survivor.val().slot;
        self.reception.next.harq = self.survivor.val().harq;
        self.reception.next.feedback = self.survivor.val().feedback;
        self.reception.next.type1 = self.survivor.val().activation.type1;
        self.reception.next.fdm = self.survivor.val().activation.fdm;
        self.reception.next.pucch = self.placed.val().occasion.pucch;
        self.reception.next.pusch = self.placed.val().occasion.pusch;
        self.reception.next.repeat = self.placed.val().occasion.repeat;
        self.reception.next.instant = self.survivor.val().progress.instant;
        self.reception.next.old = self.survivor.val().old;

        self.update.valid.next = self.has_processes.val() && (self.state.q.val() == Delivery::Receive);
        self.update.data.next = 0.into();
        self.update.data.next.kind = UpdateKind::Receive;
        self.update.data.next.process.cell = self.survivor.val().activation.cell;
        self.update.data.next.process.harq = self.survivor.val().harq;
        self.update.data.next.target.timed = self.survivor.val().feedback;
        self.update.data.next.target.slot = self.survivor.val().slot;
        self.update.data.next.origin.type1 = self.survivor.val().activation.type1;
        self.update.data.next.origin.multicast = self.survivor.val().activation.multicast;
        self.update.data.next.origin.instant = self.survivor.val().progress.instant;
        self.update.data.next.origin.old = self.survivor.val().old;
        self.update.data.next.origin.sps_slot = self.reception.val().end;
        self.update.data.next.origin.first_sps =
            self.survivor.val().progress.first && self.settings.val().sps_first_feedback;
        self.update.data.next.verdict.valid = self.survivor.val().has_verdict;
        self.update.data.next.verdict.crc = bit_cast::<2, 1>(self.survivor.val().crc.into());

        match self.state.q.val() {
            Delivery::Idle => {
                if self.run.val() {
                    self.cause.d.next = Cause::None;
                    self.expired.d.next = self.expiry.passed.val();
                    self.state.d.next = Delivery::Limit;
                }
            }
            Delivery::Limit => {
                if self.hold_idle.val() && !self.limiting.q.val() {
                    self.state.d.next = Delivery::Store;
                    if self.survivor.val().activation.type1 && self.survivor.val().feedback && !self.expired.q.val() {
                        self.state.d.next = Delivery::Ask;
                    }
                }
            }
            Delivery::Ask => {
                if self.job.ready.val() {
                    self.state.d.next = Delivery::Position;
                }
            }
            Delivery::Position => {
                if self.placed.val().valid {
                    self.state.d.next = Delivery::Store;
                    if !self.placed.val().granted {
                        self.cause.d.next = Cause::NoOccasion;
                        self.state.d.next = Delivery::Done;
                    }
                }
            }
            Delivery::Store => {
                // One whose slot has passed is not missed, but a forecast must keep count of it.
                if self.full.val() && (!self.expired.q.val() || self.survivor.val().forecast) {
                    self.cause.d.next = Cause::SpsReceptions;
                    self.state.d.next = Delivery::Done;
                } else if self.stored.val() || self.full.val() {
                    self.state.d.next = Delivery::Done;
                    if self.has_processes.val() && self.settings.val().sps_processes && !self.survivor.val().forecast {
                        self.state.d.next = Delivery::Receive;
                    }
                }
            }
            Delivery::Receive => {
                if self.update.ready.val() {
                    self.state.d.next = Delivery::Done;
                }
            }
            _ => self.state.d.next = Delivery::Idle,
        }
        if self.reset.val() {
            self.state.d.next = Delivery::Idle;
        }
    }
}
