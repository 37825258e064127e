//! Derives SPS receptions from their activations, and checks activations and releases (9.1, 9.1.2).
//!
//! A slot is settled once no DCI can change it: when an event comes after its end, or a report needs it. Its
//! receptions then leave as jobs, ahead of that event. A verdict on a reception that is not settled waits here.
//! This block also stamps every job with the present.
//!
//! One stage for a job that finds nothing to settle. Otherwise each pass over a cell takes about six clocks for each
//! active configuration, with two passes for each slot settled.

use super::present::{Close, Present};
use super::sps_due::SpsDue;
use super::sps_overlap::SpsOverlap;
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
        /// Looks for what rules out an activation or release.
        Check,
        Verdict,
    }
}

packed! {
    /// What a check pass has found.
    Findings {
        settled: bool,
        in_repetition: bool,
        after_reception: bool,
        past_period: bool,
        stray: bool,
    }

    /// The Type-1 row and set of the lowest configuration that a release ends.
    Lowest {
        sliv: 7,
        multicast: bool,
        fdm: bool,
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
        memory: SpsState,
        overlap: SpsOverlap,
        feedback: SpsDue,
        job: Signal<Local, Job>,
        state: DFF<ScheduleState>,
        pass: DFF<Pass>,
        /// By cell, one bit per active configuration.
        active: Vec<DFF<Bits<8>>> = vec![DFF::default(); build.cells],
        live: DFF<Bits<16>>,
        any_live: DFF<Bit>,
        cell_active: DFF<Bits<8>>,
        cells_left: DFF<Bits<16>>,
        configurations_left: DFF<Bits<8>>,
        selected: DFF<CellSps>,
        delay: DFF<Bits<3>>,
        /// Slots that end by this time are settled.
        horizon: DFF<Bits<17>>,
        has_horizon: DFF<Bit>,
        /// The cell's next slot, and its end.
        slot: DFF<Bits<20>>,
        slot_end: DFF<Bits<17>>,
        found: DFF<Bit>,
        needed: DFF<Bit>,
        /// The earliest end of a slot that is not settled. A DCI before it needs no pass.
        next_end: DFF<Bits<17>>,
        has_next_end: DFF<Bit>,
        slow: DFF<Bit>,
        drained: DFF<Bit>,
        activated: DFF<Bit>,
        findings: DFF<Findings>,
        named: DFF<Bits<8>>,
        lowest: DFF<Lowest>,
        /// A verdict's time from the reception at `ahead`, which has one bit.
        remaining: DFF<Bits<17>>,
        ahead: DFF<Bits<16>>,
        survived: DFF<Bit>,
        since_slot: Signal<Local, Bits<17>>,
        since_settled: Signal<Local, Bits<17>>,
        since_start: Signal<Local, Bits<17>>,
        to_horizon: Signal<Local, Bits<17>>,
        to_next_end: Signal<Local, Bits<17>>,
        span: Signal<Local, Bits<10>>,
        in_slot: DFF<Bit>,
        earlier: DFF<Bit>,
        ended: DFF<Bit>,
        sooner: DFF<Bit>,
        controls: DFF<Bit>,
        is_named: DFF<Bit>,
        numbers: Vec<Constant<Bits<4>>> = indexes(16),
        has_sps: Constant<Bit> = Constant::new(build.sps > 0),
        dropped: DFF<Bit>,
        next_cell: DFF<Bits<4>>,
        /// The cell's configurations after an activation or release.
        changed: DFF<Bits<8>>,
        changing: DFF<Bit>,
        /// These are about the job.
        is_report: DFF<Bit>,
        is_verdict: DFF<Bit>,
        activates: DFF<Bit>,
        /// A configuration has been settled in the DCI's slot, and in that of its first reception.
        settled_since_dci: DFF<Bit>,
        settled_since_start: DFF<Bit>,
        seeking: DFF<Bit>,
        arrived: DFF<Bit>,
    }
}

impl Logic for SpsSchedule {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            is_named,
            controls,
            is_report,
            is_verdict,
            activates,
            settled_since_dci,
            settled_since_start,
            seeking,
            arrived
        );
        dff_setup!(self, clock, dropped, next_cell, changed, changing);
        dff_setup!(
            self,
            clock,
            state,
            pass,
            live,
            any_live,
            cell_active,
            cells_left,
            configurations_left,
            selected,
            delay
        );
        dff_setup!(
            self,
            clock,
            horizon,
            has_horizon,
            slot,
            slot_end,
            found,
            needed,
            next_end,
            has_next_end,
            slow,
            drained
        );
        dff_setup!(
            self, clock, activated, findings, named, lowest, remaining, ahead, survived, in_slot, earlier, ended,
            sooner
        );
        clock!(self, clock, stage, present, memory, overlap, feedback);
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
        self.memory.ahead.next = self.ahead.q.val();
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

        self.live.d.next = 0.into();
        self.cell_active.d.next = 0.into();
        for i in 0..self.active.len() {
            self.active[i].clock.next = self.clock.val();
            self.active[i].d.next = self.active[i].q.val();
            self.live.d.next = self.live.d.val().replace_bit(i, self.active[i].q.val().any());
            if self.selected.q.val().cell == self.numbers[i].val() {
                self.cell_active.d.next = self.cell_active.d.val() | self.active[i].q.val();
                if self.changing.q.val() {
                    self.active[i].d.next = self.changed.q.val();
                }
            }
        }
        self.changing.d.next = false;
        self.changed.d.next = self.cell_active.q.val() & !self.named.q.val();
        if self.activates.q.val() {
            self.changed.d.next = self.cell_active.q.val() | self.named.q.val();
        }
        self.any_live.d.next = self.live.q.val().any() || self.changing.q.val();
        self.any_active.next = self.any_live.q.val() && self.has_sps.val();
        self.dropped.d.next = self.dci_dropped.val();
        self.drained.d.next = self.source.drained.val();

        self.is_named.d.next = self.named.q.val().get_bit(self.selected.q.val().index.index());
        self.span.next = bit_cast::<10, 20>(self.job.val().row_end) - bit_cast::<10, 20>(self.job.val().start);
        self.since_slot.next = self.memory.next_slot.val().get_bits::<17>(0) - self.slot.q.val().get_bits::<17>(0);
        self.since_settled.next = self.memory.progress.val().settled - self.slot.q.val().get_bits::<17>(0);
        self.since_start.next = self.memory.progress.val().settled - bit_cast::<17, 20>(self.job.val().start);
        self.to_horizon.next = self.horizon.q.val() - self.slot_end.q.val();
        self.to_next_end.next = self.horizon.q.val() - self.next_end.q.val();
        self.settled_since_dci.d.next = !self.since_settled.val().get_bit(16);
        self.settled_since_start.d.next = !self.since_start.val().get_bit(16);
        self.arrived.d.next = self.remaining.q.val() == 0;
        self.seeking.d.next = (self.state.q.val() == ScheduleState::Seek) && !self.seeking.q.val();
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
                || (self.any_live.q.val()
                    && (!self.job.val().dci || !self.has_next_end.q.val() || !self.to_next_end.val().get_bit(16)));
        }

        if (self.state.q.val() == ScheduleState::Idle) || (self.state.q.val() == ScheduleState::Seek) {
            self.cells_left.d.next = self.live.q.val();
            self.next_cell.d.next = 0.into();
        }
        match self.state.q.val() {
            ScheduleState::Idle => {
                if self.stage.step2.val() && self.slow.q.val() {
                    // Type-3 also carries the receptions whose own feedback slot is still to come.
                    self.has_horizon.d.next = !self.is_report.q.val() || self.settings.val().type3.any();

                    self.findings.d.next = 0.into();
                    self.lowest.d.next = 0.into();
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
                self.configurations_left.d.next = self.cell_active.q.val();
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
                        if self.memory.progress.val().has_settled
                            && ((self.is_named.q.val() && self.settled_since_dci.q.val())
                                || (self.activates.q.val() && self.settled_since_start.q.val()))
                        {
                            self.findings.d.next.settled = true;
                        }
                        if self.is_named.q.val() && self.memory.progress.val().survived {
                            self.findings.d.next.in_repetition = true;
                        }
                        if self.is_named.q.val() && (self.job.val().kind == JobKind::Release) {
                            // A release sits where its lowest configuration would (9.1.2.1).
                            if !self.lowest.q.val().sliv.any() {
                                self.lowest.d.next.sliv = self.memory.activation.val().sliv;
                                self.lowest.d.next.multicast =
                                    self.memory.activation.val().multicast && self.memory.activation.val().type1;
                                self.lowest.d.next.fdm = self.memory.activation.val().fdm;
                            }
                            if self.in_slot.q.val() && self.overlap.received.val() {
                                if self.job.val().pdcch_end > self.memory.activation.val().last_symbol {
                                    self.findings.d.next.after_reception = true;
                                }
                                // The reception goes ahead as a probe, for `feedback_slot` to compare.
                                if self.memory.activation.val().feedback {
                                    self.state.d.next = ScheduleState::Emit;
                                }
                            }
                        }
                    }
                    _ => {
                        self.remaining.d.next =
                            bit_cast::<17, 20>(self.job.val().time) - self.memory.last_slot.val().get_bits::<17>(0);
                        self.ahead.d.next = 1.into();
                        self.state.d.next = ScheduleState::Seek;
                        if self.job.val().attached {
                            self.state.d.next = ScheduleState::Park;
                        }
                        if !self.cell_active.q.val().get_bit(self.job.val().sps_index.index()) {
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
                self.named.d.next = self.job.val().sps;
                if self.activates.q.val() {
                    self.named.d.next = bit_cast::<8, 1>(true.into()) << self.job.val().sps_index;
                    self.findings.d.next.past_period = bit_cast::<16, 10>(self.span.val()) >= self.job.val().period;
                }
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
                        self.changing.d.next = true;
                    }
                }
            }
            ScheduleState::Seek => {
                // Every second clock, so that `arrived` is current.
                if self.seeking.q.val() {
                    self.remaining.d.next =
                        self.remaining.q.val() - bit_cast::<17, 16>(self.memory.activation.val().period);
                    if self.remaining.q.val().get_bit(16) {
                        // Before the next reception, it may be for one that `sps_order` has.
                        self.findings.d.next.stray = !self.ahead.q.val().get_bit(0);
                        self.state.d.next = ScheduleState::Send;
                    } else if self.arrived.q.val() {
                        self.state.d.next = ScheduleState::Park;
                    } else if self.ahead.q.val().get_bit(15) {
                        // Too far ahead to wait here, so time has moved on.
                        self.horizon.d.next = self.memory.last_slot.val().get_bits::<17>(0) + self.remaining.q.val();

                        self.has_next_end.d.next = false;
                        self.state.d.next = ScheduleState::NextCell;
                    } else {
                        self.ahead.d.next = self.ahead.q.val() << 1;
                    }
                }
            }
            ScheduleState::Park => {
                if (self.memory.progress.val().has_verdict & self.ahead.q.val()).any() {
                    self.findings.d.next.stray = true;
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
                self.stage.result.next.sliv = self.lowest.q.val().sliv;
                if self.lowest.q.val().multicast && self.job.val().type1 && !self.job.val().multicast {
                    self.stage.result.next.multicast_sps = true;
                    self.stage.result.next.fdm = self.lowest.q.val().fdm;
                    self.stage.result.next.part = self.job.val().part + self.lowest.q.val().fdm;
                }
            }
            if self.findings.q.val().past_period {
                self.stage.result.next.fault = Cause::RepetitionsPastPeriod;
            } else if self.findings.q.val().settled {
                self.stage.result.next.fault = Cause::SpsSettled;
            } else if self.findings.q.val().in_repetition {
                self.stage.result.next.fault = Cause::ReleaseInRepetition;
            } else if self.findings.q.val().after_reception {
                self.stage.result.next.fault = Cause::ReleaseAfterReception;
            } else if self.findings.q.val().stray {
                self.stage.result.next.fault = Cause::StrayVerdict;
            }
        }

        if self.reset.val() {
            self.state.d.next = ScheduleState::Idle;
            self.slow.d.next = false;
            self.activated.d.next = false;
            self.has_next_end.d.next = false;
            for i in 0..self.active.len() {
                self.active[i].d.next = 0.into();
            }
        }
    }
}
