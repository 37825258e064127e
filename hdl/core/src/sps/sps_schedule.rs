//! Derives SPS receptions from their activations (9.1.2), in passes over the active configurations of each cell.
//!
//! A slot is settled once no DCI can change it: when an event comes after its end, or a report needs it. Its
//! receptions then leave as jobs, ahead of that event. A verdict on a reception that is not settled waits here.
//! This block also stamps every job with the present.
//!
//! One stage for a job that finds nothing to settle. Otherwise each pass over a cell takes about six clocks for each
//! active configuration, with two passes for each slot settled.

use super::present::{Close, Present};
use super::sps_active::SpsActive;
use super::sps_check::SpsCheck;
use super::sps_due::SpsDue;
use super::sps_overlap::SpsOverlap;
use super::sps_seek::SpsSeek;
use super::sps_state::SpsState;
use crate::base::*;

states! {
    ScheduleState {
        Idle,
        NextCell,
        StartPass,
        NextConfiguration,
        Read,
        Visit,
        Emit,
        EndPass,
        Own,
        Send,
        Drain,
        Seek,
        Park,
        Finished,
    }

    Pass {
        /// Finds the cell's next slot, and whether it must be settled.
        Scan,
        Settle,
        /// Shows `sps_check` the configurations that an activation or release meets.
        Check,
        Verdict,
    }
}

hardware! {
    pub struct SpsSchedule(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub priorities: [Signal<In, Priority>; 2] = Default::default(),
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        pub close: Signal<In, Close>,
        /// The last DCI to reach the end of the pipeline was dropped.
        pub dci_dropped: Signal<In, Bit>,
        pub now: Signal<Out, Now>,
        pub any_active: Signal<Out, Bit>,
        stage: Stage<Job>,
        present: Present,
        active: SpsActive,
        memory: SpsState,
        overlap: SpsOverlap,
        feedback: SpsDue,
        check: SpsCheck,
        seek: SpsSeek,
        state: DFF<ScheduleState>,
        pass: DFF<Pass>,
        delay: DFF<Bits<3>>,

        job: Signal<Local, Job>,
        is_report: DFF<Bit>,
        is_verdict: DFF<Bit>,
        activates: DFF<Bit>,
        /// It activates or releases.
        controls: DFF<Bit>,
        /// It needs the state machine.
        slow: DFF<Bit>,
        stray: DFF<Bit>,
        drained: DFF<Bit>,
        dropped: DFF<Bit>,
        /// The latest DCI has activated a configuration.
        activated: DFF<Bit>,

        next_cell: DFF<Bits<4>>,
        cells_left: DFF<Bits<16>>,
        configurations_left: DFF<Bits<8>>,
        selected: DFF<CellSps>,
        /// The selected configuration's next repetition, against `slot`.
        since_slot: Signal<Local, Bits<17>>,
        in_slot: DFF<Bit>,
        earlier: DFF<Bit>,
        survived: DFF<Bit>,

        /// Slots that end by this time are settled.
        horizon: DFF<Bits<17>>,
        has_horizon: DFF<Bit>,
        /// The cell's next slot, and its end.
        slot: DFF<Bits<20>>,
        slot_end: DFF<Bits<17>>,
        found: DFF<Bit>,
        needed: DFF<Bit>,
        to_horizon: Signal<Local, Bits<17>>,
        ended: DFF<Bit>,
        /// The earliest end of a slot that is not settled. A DCI before it needs no pass.
        next_end: DFF<Bits<17>>,
        has_next_end: DFF<Bit>,
        to_next_end: Signal<Local, Bits<17>>,
        sooner: DFF<Bit>,

        numbers: Vec<Constant<Bits<4>>> = indexes(8),
        has_sps: Constant<Bit> = Constant::new(build.sps > 0),
    }
}

impl Logic for SpsSchedule {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, pass, delay);
        dff_setup!(self, clock, is_report, is_verdict, activates, controls, slow, stray, drained, dropped, activated);
        dff_setup!(self, clock, next_cell, cells_left, configurations_left, selected, in_slot, earlier, survived);
        dff_setup!(self, clock, horizon, has_horizon, slot, slot_end, found, needed, ended);
        dff_setup!(self, clock, next_end, has_next_end, sooner);
        clock!(self, clock, stage, present, active, memory, overlap, feedback, check, seek);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip =
            (self.sink.data.val().fault != Cause::None) || (self.sink.data.val().kind == JobKind::Verdict);
        self.stage.control.next.wait = self.slow.q.val() && (self.state.q.val() != ScheduleState::Finished);
        self.stage.control.next.emit = self.slow.q.val()
            && ((self.state.q.val() == ScheduleState::Emit) || (self.state.q.val() == ScheduleState::Send));
        self.stage.control.next.swallow = self.slow.q.val();

        self.present.reset.next = self.reset.val();
        self.present.settings.next = self.settings.val();
        self.present.close.next = self.close.val();
        self.present.reach.next = self.stage.step1.val() && !self.is_verdict.q.val();
        self.present.reached.next = self.horizon.q.val();
        self.now.next = self.present.now.val();
        self.memory.selected.next = self.selected.q.val();
        self.memory.job.next = self.job.val();
        self.memory.activate.next = false;
        self.memory.settle.next = false;
        self.memory.received.next = self.overlap.received.val();
        self.memory.park.next = false;
        self.memory.ahead.next = self.seek.ahead.val();
        self.overlap.tables.next = self.tables.val();
        self.overlap.settings.next = self.settings.val();
        self.overlap.start.next = self.state.q.val() == ScheduleState::StartPass;
        self.overlap.serving_cell.next = self.selected.q.val().cell;
        self.overlap.slot.next = self.slot.q.val();
        self.overlap.first_symbol.next = self.memory.activation.val().first_symbol;
        self.overlap.last_symbol.next = self.memory.activation.val().last_symbol;
        self.overlap.take.next = (self.state.q.val() == ScheduleState::Visit) && self.in_slot.q.val();
        self.feedback.report.next = self.job.val().slot;
        self.feedback.codebook.next = self.priorities[0].val();
        if self.job.val().priority {
            self.feedback.codebook.next = self.priorities[1].val();
        }
        self.feedback.activation.next = self.memory.activation.val();
        self.feedback.last_slot.next = self.memory.last_slot.val();
        self.check.job.next = self.job.val();
        self.check.activates.next = self.activates.q.val();
        self.check.clear.next = self.state.q.val() == ScheduleState::Idle;
        self.check.start.next = self.state.q.val() == ScheduleState::Own;
        self.check.visit.next = (self.state.q.val() == ScheduleState::Visit) && (self.pass.q.val() == Pass::Check);
        self.check.index.next = self.selected.q.val().index;
        self.check.activation.next = self.memory.activation.val();
        self.check.progress.next = self.memory.progress.val();
        self.check.slot.next = self.slot.q.val().get_bits::<17>(0);
        self.check.received.next = self.in_slot.q.val() && self.overlap.received.val();
        self.seek.start.next = self.state.q.val() == ScheduleState::Visit;
        self.seek.run.next = self.state.q.val() == ScheduleState::Seek;
        self.seek.slot.next = bit_cast::<17, 20>(self.job.val().time);
        self.seek.last_slot.next = self.memory.last_slot.val().get_bits::<17>(0);
        self.seek.period.next = self.memory.activation.val().period;
        self.active.reset.next = self.reset.val();
        self.active.serving_cell.next = self.selected.q.val().cell;
        self.active.change.next = false;
        self.active.activates.next = self.activates.q.val();
        self.active.named.next = self.check.named.val();
        self.any_active.next = self.active.any.val() && self.has_sps.val();

        self.dropped.d.next = self.dci_dropped.val();
        self.drained.d.next = self.source.drained.val();
        self.since_slot.next = self.memory.next_slot.val().get_bits::<17>(0) - self.slot.q.val().get_bits::<17>(0);
        self.to_horizon.next = self.horizon.q.val() - self.slot_end.q.val();
        self.to_next_end.next = self.horizon.q.val() - self.next_end.q.val();
        self.in_slot.d.next = self.since_slot.val() == 0;
        self.earlier.d.next = self.since_slot.val().get_bit(16);
        self.ended.d.next = self.has_horizon.q.val() && !self.to_horizon.val().get_bit(16);
        self.slot_end.d.next = self.slot.q.val().get_bits::<17>(0)
            + (bit_cast::<17, 1>(true.into()) << self.memory.activation.val().shift);
        self.sooner.d.next = (bit_cast::<17, 17>(self.slot_end.q.val() - self.next_end.q.val()) >> 16).any();
        if self.delay.q.val().any() {
            self.delay.d.next = self.delay.q.val() - 1;
        }
        if self.stage.idle.val() {
            self.slow.d.next = false;
            self.horizon.d.next = bit_cast::<17, 20>(self.sink.data.val().time);
            self.is_report.d.next = self.sink.data.val().kind == JobKind::Report;
            self.is_verdict.d.next = self.sink.data.val().kind == JobKind::SpsVerdict;
            self.activates.d.next = self.sink.data.val().kind == JobKind::Activation;
            self.controls.d.next =
                (self.sink.data.val().kind == JobKind::Activation) || (self.sink.data.val().kind == JobKind::Release);
        }
        if self.stage.step1.val() && self.has_sps.val() {
            self.slow.d.next = self.controls.q.val()
                || self.is_verdict.q.val()
                || (self.active.any.val()
                    && (!self.job.val().dci || !self.has_next_end.q.val() || !self.to_next_end.val().get_bit(16)));
        }

        if (self.state.q.val() == ScheduleState::Idle) || (self.state.q.val() == ScheduleState::Seek) {
            self.cells_left.d.next = self.active.cells.val();
            self.next_cell.d.next = 0.into();
        }
        match self.state.q.val() {
            ScheduleState::Idle => {
                if self.stage.step2.val() && self.slow.q.val() {
                    // Type-3 also carries the receptions whose own feedback slot is still to come.
                    self.has_horizon.d.next = !self.is_report.q.val() || self.settings.val().type3.any();
                    self.stray.d.next = false;
                    self.state.d.next = ScheduleState::Own;
                    if !self.is_verdict.q.val() {
                        self.has_next_end.d.next = false;
                        self.state.d.next = ScheduleState::NextCell;
                    }
                }
            }
            ScheduleState::NextCell => {
                self.selected.d.next.cell = self.next_cell.q.val();
                self.next_cell.d.next = self.next_cell.q.val() + 1;
                self.cells_left.d.next = self.cells_left.q.val() >> 1;
                self.pass.d.next = Pass::Scan;
                self.delay.d.next = 1.into();
                if self.cells_left.q.val().get_bit(0) {
                    self.state.d.next = ScheduleState::StartPass;
                } else if !self.cells_left.q.val().any() {
                    self.state.d.next = ScheduleState::Own;
                }
            }
            ScheduleState::StartPass => {
                self.configurations_left.d.next = self.active.of_cell.val();
                self.found.d.next = false;
                self.needed.d.next = false;
                if !self.delay.q.val().any() {
                    self.state.d.next = ScheduleState::NextConfiguration;
                }
            }
            ScheduleState::NextConfiguration => {
                for i in 0..8 {
                    if (self.configurations_left.q.val() & !(bit_cast::<8, 8>(0xfe.into()) << self.numbers[i].val()))
                        == (bit_cast::<8, 1>(true.into()) << self.numbers[i].val())
                    {
                        self.selected.d.next.index = self.numbers[i].val().get_bits::<3>(0);
                    }
                }
                self.configurations_left.d.next =
                    self.configurations_left.q.val() & (self.configurations_left.q.val() - 1);
                self.delay.d.next = 3.into();
                self.state.d.next = ScheduleState::Read;
                if !self.configurations_left.q.val().any() {
                    self.delay.d.next = 1.into();
                    self.state.d.next = ScheduleState::EndPass;
                } else if (self.pass.q.val() == Pass::Scan) && self.is_report.q.val() {
                    self.delay.d.next = 5.into();
                }
            }
            ScheduleState::Read => {
                if !self.delay.q.val().any() {
                    self.state.d.next = ScheduleState::Visit;
                }
            }
            ScheduleState::Visit => {
                self.state.d.next = ScheduleState::NextConfiguration;
                self.survived.d.next = self.memory.progress.val().survived || self.overlap.received.val();
                match self.pass.q.val() {
                    Pass::Scan => {
                        self.found.d.next = true;
                        if !self.found.q.val() || self.earlier.q.val() {
                            self.slot.d.next = self.memory.next_slot.val();
                        }
                        if (self.is_report.q.val() && self.feedback.due.val())
                            || ((self.job.val().kind == JobKind::Flush)
                                && (self.memory.progress.val().first || self.memory.progress.val().has_verdict.any()))
                        {
                            self.needed.d.next = true;
                        }
                    }
                    Pass::Settle => {
                        self.memory.settle.next = self.in_slot.q.val() && !self.memory.last_repetition.val();
                        if self.in_slot.q.val() && self.memory.last_repetition.val() {
                            if self.survived.d.val() || bit_cast::<1, 16>(self.memory.progress.val().has_verdict).any()
                            {
                                self.state.d.next = ScheduleState::Emit;
                            } else {
                                self.memory.settle.next = true;
                            }
                        }
                    }
                    Pass::Check => {
                        if self.check.probe.val() {
                            self.state.d.next = ScheduleState::Emit;
                        }
                    }
                    _ => {
                        self.state.d.next = ScheduleState::Seek;
                        if self.job.val().attached {
                            self.state.d.next = ScheduleState::Park;
                        }
                        if !self.active.of_cell.val().get_bit(self.job.val().sps_index.index()) {
                            self.state.d.next = ScheduleState::Send;
                        }
                    }
                }
            }
            ScheduleState::Emit => {
                if self.source.ready.val() {
                    self.memory.settle.next = self.pass.q.val() == Pass::Settle;
                    self.state.d.next = ScheduleState::NextConfiguration;
                }
            }
            ScheduleState::EndPass => {
                if !self.delay.q.val().any() {
                    self.state.d.next = ScheduleState::StartPass;
                    if self.pass.q.val() == Pass::Check {
                        self.state.d.next = ScheduleState::Send;
                    } else if self.pass.q.val() == Pass::Settle {
                        self.pass.d.next = Pass::Scan;
                    } else if self.ended.q.val() || self.needed.q.val() {
                        self.pass.d.next = Pass::Settle;
                    } else {
                        if !self.has_next_end.q.val() || self.sooner.q.val() {
                            self.next_end.d.next = self.slot_end.q.val();
                        }
                        self.has_next_end.d.next = true;
                        self.state.d.next = ScheduleState::NextCell;
                    }
                }
            }
            ScheduleState::Own => {
                self.selected.d.next.cell = self.job.val().cell;
                self.selected.d.next.index = self.job.val().sps_index;
                self.slot.d.next = self.job.val().time;
                self.state.d.next = ScheduleState::Send;
                if self.controls.q.val() {
                    self.pass.d.next = Pass::Check;
                    self.delay.d.next = 1.into();
                    self.state.d.next = ScheduleState::StartPass;
                } else if self.is_verdict.q.val() {
                    self.pass.d.next = Pass::Verdict;
                    self.delay.d.next = 2.into();
                    self.state.d.next = ScheduleState::Read;
                    if self.job.val().attached && !self.activated.q.val() {
                        self.state.d.next = ScheduleState::Finished;
                    }
                }
            }
            ScheduleState::Send => {
                if self.source.ready.val() {
                    self.delay.d.next = 2.into();
                    self.state.d.next = ScheduleState::Finished;
                    if self.controls.q.val() {
                        self.selected.d.next.index = self.job.val().sps_index;
                        self.state.d.next = ScheduleState::Drain;
                    }
                }
            }
            // An activation or release takes effect only if no later block drops it.
            ScheduleState::Drain => {
                if !self.delay.q.val().any() && self.drained.q.val() {
                    self.state.d.next = ScheduleState::Finished;
                    if !self.dropped.q.val() {
                        self.memory.activate.next = self.activates.q.val();
                        self.has_next_end.d.next = false;
                        self.active.change.next = true;
                    }
                }
            }
            ScheduleState::Seek => {
                if self.seek.passed.val() {
                    // Before the next reception, it may be for one that `sps_order` has.
                    self.stray.d.next = !self.seek.ahead.val().get_bit(0);
                    self.state.d.next = ScheduleState::Send;
                }
                if self.seek.found.val() {
                    self.state.d.next = ScheduleState::Park;
                }
                if self.seek.too_far.val() {
                    self.horizon.d.next = self.seek.horizon.val();
                    self.has_next_end.d.next = false;
                    self.state.d.next = ScheduleState::NextCell;
                }
            }
            ScheduleState::Park => {
                if (self.memory.progress.val().has_verdict & self.seek.ahead.val()).any() {
                    self.stray.d.next = true;
                    self.state.d.next = ScheduleState::Send;
                } else {
                    self.memory.park.next = true;
                    self.state.d.next = ScheduleState::Finished;
                }
            }
            _ => self.state.d.next = ScheduleState::Idle,
        }
        if (self.state.q.val() == ScheduleState::NextCell) && self.is_verdict.q.val() {
            self.present.reach.next = true;
        }
        if self.stage.leaving.val() && self.job.val().dci {
            self.activated.d.next = self.slow.q.val() && self.activates.q.val() && !self.dropped.q.val();
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.now = self.present.now.val();
        self.stage.result.next.old = false;
        if self.activates.q.val() {
            self.stage.result.next.feedback = false;
        }
        if self.slow.q.val() && (self.state.q.val() == ScheduleState::Emit) {
            self.stage.result.next.kind = JobKind::Reception;
            self.stage.result.next.dci = false;
            self.stage.result.next.first = true;
            self.stage.result.next.probe = self.pass.q.val() == Pass::Check;
            self.stage.result.next.cell = self.selected.q.val().cell;
            self.stage.result.next.sps_index = self.selected.q.val().index;
            self.stage.result.next.priority = self.memory.activation.val().priority;
            self.stage.result.next.multicast = self.memory.activation.val().multicast;
            self.stage.result.next.feedback = self.memory.activation.val().feedback;
            self.stage.result.next.shift = self.memory.activation.val().shift;
            self.stage.result.next.end_symbol = self.memory.activation.val().last_symbol;
            self.stage.result.next.sliv = self.memory.activation.val().sliv;
            self.stage.result.next.k1 = self.memory.activation.val().k1;
            self.stage.result.next.instant = self.memory.activation.val().instant;
            self.stage.result.next.type1 = self.memory.activation.val().type1;
            self.stage.result.next.fdm = self.memory.activation.val().fdm;
            self.stage.result.next.part = self.memory.activation.val().part;
            self.stage.result.next.sps_part = self.memory.activation.val().sps_part;
            self.stage.result.next.queue = self.memory.activation.val().queue;
            self.stage.result.next.start = self.memory.wrapped_start.val();
            self.stage.result.next.row_end = self.memory.last_slot.val();
            self.stage.result.next.old = self.memory.old.val();
            self.stage.result.next.first_sps =
                self.memory.progress.val().first && self.settings.val().sps_first_feedback;
            self.stage.result.next.has_verdict = bit_cast::<1, 16>(self.memory.progress.val().has_verdict).any();
            self.stage.result.next.crc = bit_cast::<2, 16>(self.memory.progress.val().crc) & 1;
            self.stage.result.next.pdschs = 1.into();
            self.stage.result.next.entry = 0.into();
            self.stage.result.next.inapplicable = false;
            self.stage.result.next.one_shot = false;
            self.stage.result.next.aging = false;
            if !self.survived.q.val() {
                self.stage.result.next.fault = Cause::StrayVerdict;
            }
        } else if self.slow.q.val() {
            if self.job.val().kind == JobKind::Release {
                self.stage.result.next.sliv = self.check.lowest.val().sliv;
                if self.check.lowest.val().multicast && self.job.val().type1 && !self.job.val().multicast {
                    self.stage.result.next.multicast_sps = true;
                    self.stage.result.next.fdm = self.check.lowest.val().fdm;
                    self.stage.result.next.part = self.job.val().part + self.check.lowest.val().fdm;
                }
            }
            if self.check.fault.val() != Cause::None {
                self.stage.result.next.fault = self.check.fault.val();
            } else if self.stray.q.val() {
                self.stage.result.next.fault = Cause::StrayVerdict;
            }
        }

        if self.reset.val() {
            self.state.d.next = ScheduleState::Idle;
            self.slow.d.next = false;
            self.activated.d.next = false;
            self.has_next_end.d.next = false;
        }
    }
}
