//! Takes each record through what it needs, in the order of the stream.
//!
//! DCIs follow each other down their pipeline, and verdicts down their short ways. A record of another kind first waits
//! for those ahead of it. The exception is a report that is ready: it is measured while the last verdict lands. When the
//! stream is empty after a tick, the SPS bits of that slot are prepared.

use super::present::Present;
use super::timeline::Timeline;
use crate::base::*;
use crate::front::{DciStatus, Frame};
use crate::report::ReportStatus;

states! {
    Step {
        Idle,
        Refuse,
        NewEra,
        /// Loads a horizon that is not the record's.
        Aim,
        Compare,
        Reach,
        Settle,
        Age,
        Offer,
        Commit,
        Complete,
        Send,
        Finish,
        Close,
        Release,
    }

    /// Why time moves.
    Mover {
        Record,
        Era,
        /// An SPS verdict is further ahead than can be kept.
        FarVerdict,
    }
}

packed! {
    SpsStatus {
        /// A slot has ended by the horizon, and is not settled.
        due: bool,
        /// The present slot's bits have yet to be prepared.
        stale: bool,
        /// The report's bits are prepared.
        ready: bool,
        /// The report may need receptions that are not settled.
        unsettled: bool,
        /// A verdict may yet move time on, or spoil what is prepared.
        judging: bool,
        /// It needs time to reach `horizon`, and waits for `retry`.
        far: bool,
        horizon: 17,
        /// The configuration that a verdict names is not there. It is known three clocks after the record.
        unknown: bool,
    }
}

hardware! {
    pub struct Sequencer(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub setup: Signal<In, Setup>,
        pub frame: Signal<In, Frame>,
        pub words: Signal<In, Bits<96>>,
        pub stream_empty: Signal<In, Bit>,
        pub release: Signal<Out, Bit>,
        /// Everything but the verdicts' ways is idle, and so are they.
        pub pipeline_idle: Signal<In, Bit>,
        pub verdicts_idle: Signal<In, Bit>,
        /// The latter, one clock later.
        pub landed: Signal<Out, Bit>,
        pub idle: Signal<Out, Bit>,
        pub command: Signal<Out, Command>,
        pub horizon: Signal<Out, Bits<17>>,
        pub now: Signal<Out, Now>,
        pub ticked: Signal<Out, Bit>,
        pub moved: Signal<Out, Bit>,
        pub epoch: Signal<Out, Bits<16>>,
        pub fault: Signal<Out, Cause>,

        pub dci: Signal<In, DciStatus>,
        pub accept: Signal<Out, Bit>,
        pub offer: Signal<Out, Bit>,
        /// The latest DCI was dropped in the pipeline, and at all.
        pub job_dropped: Signal<In, Bit>,
        pub dci_dropped: Signal<Out, Bit>,
        /// It has activated a configuration.
        pub activated: Signal<Out, Bit>,
        pub pass_verdict: Signal<Out, Bit>,
        pub pass_sps_verdict: Signal<Out, Bit>,
        pub sps: Signal<In, SpsStatus>,
        pub retry: Signal<Out, Bit>,
        /// Feedback waits in `k1_hold` that has its slot.
        pub deferred: Signal<In, Bit>,
        pub report: Signal<In, ReportStatus>,
        /// Why `Send` must drop the report.
        pub refusal: Signal<Out, Cause>,

        timeline: Timeline,
        present: Present,
        head: Signal<Local, SpsVerdictRecord>,
        step: DFF<Step>,
        mover: DFF<Mover>,
        order: DFF<Command>,
        target: DFF<Bits<17>>,
        cause: DFF<Cause>,
        raised: DFF<Cause>,
        is_quiet: DFF<Bit>,
        has_landed: DFF<Bit>,
        calm: Signal<Local, Bit>,
        /// It is quiet, and no record is in hand.
        is_open: DFF<Bit>,
        /// One bit for each clock that the record's time has been compared.
        steady: DFF<Bits<3>>,
        /// The same since it was whole, and the verdicts before it had landed.
        whole: DFF<Bits<3>>,
        after_dci: DFF<Bit>,
        refused_dci: DFF<Bit>,
        has_activated: DFF<Bit>,
        /// The report's codebook has gone; and its slot is closed.
        sent: DFF<Bit>,
        closed: DFF<Bit>,
        timed: Signal<Local, Bit>,
        has_sps: Constant<Bit> = flag(build.sps > 0),
        time_bits: Constant<Bits<17>> = constant(time_bits(build) & 0x1ffff),
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, step, mover, order, target, cause, raised, is_quiet, has_landed, is_open, steady, whole
        );
        dff_setup!(self, clock, after_dci, refused_dci, has_activated, sent, closed);
        clock!(self, clock, timeline, present);
        self.head.next = self.words.val().into();
        self.calm.next = self.is_quiet.q.val() && self.has_landed.q.val();
        self.timeline.reset.next = self.reset.val();
        self.timeline.time.next = self.head.val().time;
        self.timeline.advance.next = (self.step.q.val() == Step::NewEra) && self.calm.val();
        self.present.reset.next = self.reset.val();
        self.present.setup.next = self.setup.val();
        self.present.reach.next = self.step.q.val() == Step::Reach;
        self.present.horizon.next = self.target.q.val();
        self.present.by_tick.next = self.frame.val().tick && (self.mover.q.val() == Mover::Record);
        self.present.activation.next = self.order.q.val() == Command::Commit && self.has_activated.q.val();
        self.present.open.next = self.order.q.val() == Command::Complete;
        self.present.close.next = (self.step.q.val() == Step::Close) && self.calm.val() && self.frame.val().report;
        self.present.report.next = self.report.val().slot;

        self.release.next = self.step.q.val() == Step::Release;
        self.landed.next = self.has_landed.q.val();
        self.idle.next = self.is_open.q.val()
            && self.has_landed.q.val()
            && !self.sps.val().judging
            && !(self.present.ticked.val() && self.sps.val().stale);
        self.command.next = self.order.q.val();
        self.horizon.next = self.target.q.val();
        self.now.next = self.present.now.val();
        self.ticked.next = self.present.ticked.val();
        self.moved.next = self.present.moved.val();
        self.epoch.next = self.timeline.epoch.val();
        self.fault.next = self.raised.q.val();
        self.accept.next = self.present.reach.val() && self.frame.val().dci && (self.mover.q.val() == Mover::Record);
        self.offer.next = (self.step.q.val() == Step::Offer) && self.after_dci.q.val();
        self.dci_dropped.next = self.refused_dci.q.val() || self.job_dropped.val();
        self.activated.next = self.has_activated.q.val();
        self.pass_verdict.next = self.is_open.q.val() && !self.sps.val().judging;
        self.pass_sps_verdict.next = self.has_sps.val()
            && self.is_open.q.val()
            && (self.head.val().attached || (self.timeline.near.val() && !self.frame.val().bad_time));
        self.retry.next =
            (self.step.q.val() == Step::Age) && (self.mover.q.val() == Mover::FarVerdict) && self.calm.val();
        self.refusal.next = self.cause.q.val();

        self.timed.next = self.frame.val().dci
            || self.frame.val().sps_verdict
            || self.frame.val().report
            || self.frame.val().tick
            || self.frame.val().flush;
        self.order.d.next = Command::None;
        self.raised.d.next = Cause::None;
        self.steady.d.next = 0.into();
        self.whole.d.next = 0.into();
        if self.frame.val().verdict || self.frame.val().sps_verdict || self.frame.val().report {
            self.after_dci.d.next = false;
        }
        match self.step.q.val() {
            Step::Idle => {
                // The horizon holds while slots are being settled.
                if self.is_quiet.q.val() || self.after_dci.q.val() {
                    self.target.d.next = self.head.val().time.get_bits::<17>(0) & self.time_bits.val();
                }
                self.mover.d.next = Mover::Record;
                self.cause.d.next = Cause::None;
                if self.frame.val().whole && self.has_landed.q.val() {
                    self.whole.d.next = (self.whole.q.val() << 1) | 1;
                }
                if self.timed.val() && (self.is_quiet.q.val() || self.after_dci.q.val()) {
                    self.steady.d.next = (self.steady.q.val() << 1) | 1;
                }
                if self.sps.val().far {
                    self.mover.d.next = Mover::FarVerdict;
                    self.step.d.next = Step::Aim;
                } else if !self.frame.val().whole || self.frame.val().verdict {
                    if self.stream_empty.val()
                        && self.calm.val()
                        && self.is_open.q.val()
                        && !self.sps.val().judging
                        && self.present.ticked.val()
                        && self.sps.val().stale
                    {
                        self.order.d.next = Command::Prepare;
                        self.after_dci.d.next = false;
                    }
                } else if !self.timed.val() {
                    self.cause.d.next = Cause::Malformed;
                    self.step.d.next = Step::Refuse;
                } else if self.frame.val().report {
                    if self.steady.q.val().get_bit(2) && self.report.val().known && !self.sps.val().judging {
                        if self.closed.q.val() {
                            self.step.d.next = Step::Release;
                        } else if self.report.val().malformed {
                            self.cause.d.next = Cause::Malformed;
                            self.step.d.next = Step::Send;
                        } else if self.timeline.ahead.val() && !self.timeline.in_next.val() {
                            self.step.d.next = Step::NewEra;
                        } else if self.report.val().passed || !(self.timeline.near.val() || self.timeline.in_next.val())
                        {
                            self.cause.d.next = Cause::SlotPassed;
                            self.step.d.next = Step::Send;
                        } else if self.sps.val().ready && !self.deferred.val() {
                            self.order.d.next = Command::Send;
                            self.sent.d.next = true;
                            self.step.d.next = Step::Compare;
                        } else {
                            self.step.d.next = Step::Compare;
                        }
                    }
                } else if self.frame.val().dci && self.steady.q.val().get_bit(2) && self.dci.val().known {
                    if self.after_dci.q.val() || self.calm.val() {
                        if self.dci.val().malformed || self.frame.val().bad_time {
                            self.cause.d.next = Cause::Malformed;
                            self.step.d.next = Step::Refuse;
                        } else if self.timeline.ahead.val() {
                            self.step.d.next = Step::NewEra;
                        } else if !self.timeline.near.val() || self.dci.val().out_of_order {
                            self.cause.d.next = Cause::OutOfOrder;
                            self.step.d.next = Step::Refuse;
                        } else {
                            self.step.d.next = Step::Reach;
                        }
                    }
                } else if !self.frame.val().dci
                    && !(self.frame.val().sps_verdict && self.pass_sps_verdict.val())
                    && self.steady.q.val().get_bit(2)
                    && self.whole.q.val().get_bit(2)
                    && self.is_open.q.val()
                    && self.has_landed.q.val()
                {
                    if self.frame.val().bad_time || (self.frame.val().sps_verdict && self.sps.val().unknown) {
                        self.cause.d.next = Cause::Malformed;
                        self.step.d.next = Step::Refuse;
                    } else if self.timeline.ahead.val() {
                        self.step.d.next = Step::NewEra;
                    } else if self.frame.val().sps_verdict {
                        self.cause.d.next = Cause::StrayVerdict;
                        self.step.d.next = Step::Refuse;
                    } else if !self.timeline.near.val() {
                        self.cause.d.next = Cause::OutOfOrder;
                        self.step.d.next = Step::Refuse;
                    } else {
                        self.step.d.next = Step::Reach;
                    }
                }
            }
            Step::Refuse => {
                if self.calm.val() {
                    self.raised.d.next = self.cause.q.val();
                    self.step.d.next = Step::Release;
                    if self.head.val().kind == RecordKind::Dci {
                        self.refused_dci.d.next = true;
                        self.has_activated.d.next = false;
                    }
                }
            }
            Step::NewEra => {
                self.mover.d.next = Mover::Era;
                if self.calm.val() {
                    self.step.d.next = Step::Aim;
                }
            }
            Step::Aim => {
                self.target.d.next = self.timeline.earliest.val();
                if self.mover.q.val() == Mover::FarVerdict {
                    self.target.d.next = self.sps.val().horizon;
                }
                self.step.d.next = Step::Compare;
            }
            Step::Compare => {
                if self.calm.val() {
                    self.step.d.next = Step::Reach;
                }
            }
            Step::Reach => {
                self.step.d.next = Step::Settle;
                if self.accept.val() {
                    self.refused_dci.d.next = false;
                    self.has_activated.d.next = false;
                    if !self.sps.val().due && !self.dci.val().controls {
                        self.after_dci.d.next = true;
                        self.step.d.next = Step::Offer;
                    }
                }
            }
            Step::Settle => {
                if self.calm.val() {
                    self.after_dci.d.next = false;
                    if self.sps.val().due {
                        self.order.d.next = Command::Settle;
                    }
                    self.step.d.next = Step::Release;
                    if self.mover.q.val() != Mover::Record {
                        self.step.d.next = Step::Age;
                    } else if self.frame.val().dci {
                        self.step.d.next = Step::Offer;
                    } else if self.frame.val().flush {
                        self.order.d.next = Command::SettleFlush;
                        self.step.d.next = Step::Complete;
                    } else if self.frame.val().report {
                        self.order.d.next = Command::None;
                        if self.sps.val().unsettled {
                            self.order.d.next = Command::SettleReport;
                        }
                        self.step.d.next = Step::Complete;
                        if self.sent.q.val() {
                            self.step.d.next = Step::Finish;
                        }
                    }
                }
            }
            Step::Age => {
                if self.calm.val() {
                    if self.mover.q.val() == Mover::Era {
                        self.order.d.next = Command::Age;
                    }
                    self.step.d.next = Step::Idle;
                }
            }
            Step::Offer => {
                if self.calm.val() {
                    self.after_dci.d.next = true;
                }
                if self.dci.val().finished {
                    self.step.d.next = Step::Release;
                    if self.dci.val().controls {
                        self.step.d.next = Step::Commit;
                    }
                }
            }
            // An activation or release takes effect only if no block drops it.
            Step::Commit => {
                self.after_dci.d.next = false;
                if self.calm.val() {
                    if !self.job_dropped.val() {
                        self.order.d.next = Command::Commit;
                        self.has_activated.d.next = self.dci.val().activates;
                    }
                    self.step.d.next = Step::Close;
                }
            }
            Step::Complete => {
                if self.calm.val() {
                    self.order.d.next = Command::Complete;
                    self.step.d.next = Step::Send;
                    if self.frame.val().flush {
                        self.order.d.next = Command::Flush;
                        self.step.d.next = Step::Release;
                    }
                }
            }
            Step::Send => {
                if self.calm.val() {
                    self.order.d.next = Command::Send;
                    self.step.d.next = Step::Finish;
                }
            }
            Step::Finish => {
                if self.calm.val() {
                    self.step.d.next = Step::Release;
                    if self.cause.q.val() == Cause::None {
                        self.step.d.next = Step::Close;
                        if self.setup.val().one_shot {
                            self.order.d.next = Command::Finish;
                        }
                    }
                }
            }
            Step::Close => {
                if self.calm.val() {
                    self.step.d.next = Step::Release;
                    if self.frame.val().report && self.timeline.in_next.val() {
                        self.closed.d.next = true;
                        self.step.d.next = Step::NewEra;
                    }
                }
            }
            _ => {
                self.sent.d.next = false;
                self.closed.d.next = false;
                self.step.d.next = Step::Idle;
            }
        }

        self.is_quiet.d.next = self.pipeline_idle.val()
            && (self.order.q.val() == Command::None)
            && (self.order.d.val() == Command::None)
            && !self.offer.val();
        self.is_open.d.next = self.is_quiet.d.val() && (self.step.q.val() == Step::Idle);
        self.has_landed.d.next = self.verdicts_idle.val() && !self.retry.val();
        if self.reset.val() {
            self.step.d.next = Step::Idle;
            self.order.d.next = Command::None;
            self.raised.d.next = Cause::None;
            self.is_quiet.d.next = false;
            self.is_open.d.next = false;
            self.after_dci.d.next = false;
            self.refused_dci.d.next = false;
            self.has_activated.d.next = false;
            self.sent.d.next = false;
            self.closed.d.next = false;
        }
    }
}
