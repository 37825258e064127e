//! Derives SPS receptions from their activations (9.1.2), in passes over the active configurations.
//!
//! For each cell, one pass finds its next slot, and a second settles that slot if it must be. Other passes check an
//! activation or release, and carry it out. A pass takes five clocks for an active configuration and one for any other.
//! `idle` falls on the clock after a request.

use super::records::{Activation, Progress, Settling};
use super::sps_check::SpsCheck;
use super::sps_overlap::SpsOverlap;
use super::sps_process::SpsProcess;
use super::sps_reception::Survivor;
use super::sps_state::{Slots, StateWrite};
use crate::base::*;
use crate::front::{Assignment, SpsControl};
use crate::timing::{Finding, TimingAnswer, TimingQuery};

states! {
    ScheduleState {
        Idle,
        StartPass,
        Next,
        Fetch,
        Derive,
        Compare,
        Visit,
        Number,
        Deliver,
        Write,
        EndPass,
        Checked,
    }

    Pass {
        Scan,
        Settle,
        Copy,
        Check,
        Activate,
        Release,
    }
}

packed! {
    /// The configuration in hand, to `sps_state` and `sps_parking`.
    Selection {
        queue: 7,
        read: bool,
        /// It reads the copy, and writes it.
        reads_forecast: bool,
        forecasting: bool,
        derive: bool,
        write: StateWrite,
        survived: bool,
        stored: bool,
        numbered: bool,
        number: 5,
    }

    /// What they keep of it.
    Selected {
        active: bool,
        activation: Activation,
        progress: Progress,
        slots: Slots,
        has_verdict: bool,
        crc: bool,
        any_verdict: bool,
    }
}

hardware! {
    pub struct SpsSchedule(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub setup: Signal<In, Setup>,
        pub now: Signal<In, Now>,
        pub horizon: Signal<In, Bits<17>>,
        pub report: Signal<In, Slot>,
        pub settle: Signal<In, Bit>,
        pub settling: Signal<In, Settling>,
        /// The activation or release in hand, and its feedback slot. `checking` lasts until the finding is known.
        pub dci: Signal<In, Assignment>,
        pub control: Signal<In, SpsControl>,
        pub configuration: Signal<In, Sps>,
        pub dci_slot: Signal<In, Slot>,
        pub checking: Signal<In, Bit>,
        pub finding: Signal<Out, Finding>,
        pub commit: Signal<In, Bit>,
        pub idle: Signal<Out, Bit>,
        pub any_active: Signal<Out, Bit>,
        /// A slot has ended by `horizon`, and is not settled. It is one clock late.
        pub due: Signal<Out, Bit>,
        pub fault: Signal<Out, Cause>,
        pub selection: Signal<Out, Selection>,
        pub selected: Signal<In, Selected>,
        pub query: Signal<Out, TimingQuery>,
        pub answer: Signal<In, TimingAnswer>,
        pub deliver: Signal<Out, Bit>,
        pub survivor: Signal<Out, Survivor>,
        pub delivered: Signal<In, Bit>,
        pub undelivered: Signal<In, Cause>,
        overlap: SpsOverlap,
        process: SpsProcess,
        check: SpsCheck,
        state: DFF<ScheduleState>,
        pass: DFF<Pass>,
        mode: DFF<Settling>,
        forecasting: Signal<Local, Bit>,
        /// The visit goes on to number the reception, or to write.
        numbers: Signal<Local, Bit>,
        writes: Signal<Local, Bit>,
        /// The configuration in hand; the first of its cell; and the end of the pass.
        queue: DFF<Bits<8>>,
        first: DFF<Bits<8>>,
        end: DFF<Bits<8>>,
        /// The cell, its next slot, and the bits of a time that are within that.
        found: DFF<Bit>,
        serving_cell: DFF<Bits<4>>,
        slot: DFF<Bits<20>>,
        inside: DFF<Bits<6>>,
        slot_end: Signal<Local, Bits<17>>,
        limit: Signal<Local, Bits<18>>,
        ended: DFF<Bit>,
        needed: DFF<Bit>,
        own_cell: DFF<Bit>,
        in_slot: DFF<Bit>,
        earlier: DFF<Bit>,
        survived: DFF<Bit>,
        stored: DFF<Bit>,
        /// The reception's feedback slot against the DCI's, and the report's.
        compared: DFF<Bit>,
        same_slot: DFF<Bit>,
        in_time: DFF<Bit>,
        any: DFF<Bit>,
        /// The earliest end of a slot that is not settled.
        has_next_end: DFF<Bit>,
        next_end: DFF<Bits<17>>,
        sooner: DFF<Bit>,
        is_due: DFF<Bit>,
        raised: DFF<Cause>,
        all: Constant<Bits<6>> = ones(6),
        time_bits: Constant<Bits<17>> = constant(time_bits(build) & 0x1ffff),
        queue_bits: Constant<Bits<8>> = constant(below(queues(build) + 1)),
        has_forecasts: Constant<Bit> = flag(forecasts(build)),
    }
}

impl Logic for SpsSchedule {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, pass, mode, queue, first, end, found, serving_cell, slot, inside, ended, needed);
        dff_setup!(self, clock, own_cell, in_slot, earlier, survived, stored, compared, same_slot, in_time, any);
        dff_setup!(self, clock, has_next_end, next_end, sooner, is_due, raised);
        clock!(self, clock, overlap, process, check);
        self.idle.next = self.state.q.val() == ScheduleState::Idle;
        self.any_active.next = self.any.q.val();
        self.due.next = self.any.q.val() && (!self.has_next_end.q.val() || self.is_due.q.val());
        self.fault.next = self.raised.q.val();
        self.forecasting.next = self.has_forecasts.val() && (self.mode.q.val() == Settling::Forecast);

        self.selection.next.queue = self.queue.q.val().get_bits::<7>(0);
        self.selection.next.read = self.state.q.val() == ScheduleState::Next;
        self.selection.next.forecasting = self.forecasting.val();
        self.selection.next.reads_forecast = self.forecasting.val() && (self.pass.q.val() != Pass::Copy);
        self.selection.next.derive = self.state.q.val() == ScheduleState::Derive;
        self.selection.next.write.valid = self.state.q.val() == ScheduleState::Write;
        self.selection.next.write.activate = self.pass.q.val() == Pass::Activate;
        self.selection.next.write.release = self.pass.q.val() == Pass::Release;
        self.selection.next.write.copy = self.has_forecasts.val() && self.pass.q.val() == Pass::Copy;
        self.selection.next.write.settle = self.pass.q.val() == Pass::Settle;
        self.selection.next.survived = self.survived.q.val();
        self.selection.next.stored = self.stored.q.val();
        self.selection.next.numbered = self.process.numbered.val();
        self.selection.next.number = self.process.number.val();

        self.query.next.tdd.valid = (self.state.q.val() == ScheduleState::StartPass)
            && ((self.pass.q.val() == Pass::Settle) || (self.pass.q.val() == Pass::Check));
        self.query.next.tdd.shift = 0.into();
        self.query.next.tdd.repetitions = 1.into();
        self.query.next.tdd.cell = self.serving_cell.q.val();
        self.query.next.tdd.slot = self.slot.q.val();
        self.overlap.pdsch_per_slot.next = self.setup.val().settings.pdsch_per_slot;
        self.overlap.start.next = self.state.q.val() == ScheduleState::StartPass;
        self.overlap.free_symbols.next = self.answer.val().free_symbols;
        self.overlap.first_symbol.next = self.selected.val().activation.first_symbol;
        self.overlap.last_symbol.next = self.selected.val().activation.last_symbol;
        self.overlap.take.next = (self.state.q.val() == ScheduleState::Visit) && self.in_slot.q.val();
        self.process.disabled.next = self.answer.val().disabled;
        self.process.settings.next = self.setup.val().settings;
        self.process.load.next = self.state.q.val() == ScheduleState::Derive;
        self.process.activation.next = self.selected.val().activation;
        self.process.progress.next = self.selected.val().progress;
        self.process.start.next = self.selected.val().slots.start;
        self.process.run.next = self.state.q.val() == ScheduleState::Number;
        self.query.next.process.cell = self.selected.val().activation.cell;
        self.query.next.process.harq = self.process.harq.val();
        self.query.next.start = self.state.q.val() == ScheduleState::Fetch;
        self.query.next.ending.slot = self.selected.val().progress.last;
        self.query.next.ending.shift = self.selected.val().activation.shift;
        self.query.next.ending.symbol = self.selected.val().activation.last_symbol;
        self.query.next.ending.k1 = self.selected.val().activation.k1;
        self.query.next.ending.priority = self.selected.val().activation.priority;
        self.check.dci.next = self.dci.val();
        self.check.control.next = self.control.val();
        self.check.period.next = self.configuration.val().period;
        self.check.start.next = (self.state.q.val() == ScheduleState::StartPass) && (self.pass.q.val() == Pass::Check);
        self.check.activation.next = self.selected.val().activation;
        self.check.progress.next = self.selected.val().progress;
        self.check.visit.next =
            (self.state.q.val() == ScheduleState::Visit) && (self.pass.q.val() == Pass::Check) && self.own_cell.q.val();
        self.check.received.next = self.in_slot.q.val() && self.overlap.received.val();
        self.check.other_pucch.next = false;
        self.finding.next = self.check.finding.val();
        self.finding.next.known = self.state.q.val() == ScheduleState::Checked;

        self.deliver.next = self.state.q.val() == ScheduleState::Deliver;
        self.survivor.next.activation = self.selected.val().activation;
        self.survivor.next.progress = self.selected.val().progress;
        self.survivor.next.old = self.selected.val().slots.old;
        self.survivor.next.slot = self.answer.val().feedback.slot;
        self.survivor.next.harq = self.process.harq.val();
        self.survivor.next.feedback = self.process.feedback.val();
        self.survivor.next.has_verdict = self.selected.val().has_verdict;
        self.survivor.next.crc = self.selected.val().crc;
        self.survivor.next.forecast = self.forecasting.val();

        self.is_due.d.next = (self.next_end.q.val() - self.horizon.val()).get_bit(16);
        // A forecast takes the slots that start by the end of the uplink slot, and the rest those that end before the
        // horizon. The extra bit makes one comparison do for both.
        self.slot_end.next =
            (self.slot.q.val().get_bits::<17>(0) | bit_cast::<17, 6>(self.inside.q.val())) & self.time_bits.val();
        self.limit.next = bit_cast::<18, 17>(self.horizon.val()) << 1;
        if self.forecasting.val() {
            self.limit.next =
                (bit_cast::<18, 17>(self.now.val().time | !self.setup.val().slot_mask.get_bits::<17>(0)) << 1) | 1;
        }

        if self.state.q.val() != ScheduleState::Idle {
            self.ended.d.next = ((bit_cast::<18, 17>(self.slot_end.val()) << 1) - self.limit.val()).get_bit(17);
            self.sooner.d.next = (self.slot_end.val() - self.next_end.q.val()).get_bit(16);
            self.compared.d.next = self.answer.val().feedback.known && (self.state.q.val() != ScheduleState::Fetch);
            self.same_slot.d.next = self.answer.val().feedback.slot == self.dci_slot.val();
            self.in_time.d.next = (self.answer.val().feedback.slot.priority == self.report.val().priority)
                && !(bit_cast::<20, 21>(self.report.val().into())
                    - bit_cast::<20, 21>(self.answer.val().feedback.slot.into()))
                .get_bit(19);
        }

        self.raised.d.next = Cause::None;
        self.numbers.next = false;
        self.writes.next = false;
        match self.state.q.val() {
            ScheduleState::Idle => {
                self.first.d.next = 0.into();
                self.mode.d.next = Settling::Ended;
                self.pass.d.next = Pass::Scan;
                if self.settle.val() {
                    self.mode.d.next = self.settling.val();
                    self.pass.d.next = Pass::Copy;
                    if self.settling.val() != Settling::Forecast {
                        self.pass.d.next = Pass::Scan;
                        self.has_next_end.d.next = false;
                    }
                    self.state.d.next = ScheduleState::StartPass;
                } else if self.checking.val() || self.commit.val() {
                    self.serving_cell.d.next = self.dci.val().pdsch.process.cell;
                    self.slot.d.next = self.control.val().time;
                    self.pass.d.next = Pass::Check;
                    self.state.d.next = ScheduleState::StartPass;
                    if self.commit.val() {
                        self.has_next_end.d.next = false;
                        self.any.d.next = self.dci.val().kind == JobKind::Activation;
                        self.pass.d.next = Pass::Release;
                        if self.dci.val().kind == JobKind::Activation {
                            self.queue.d.next = bit_cast::<8, 7>(self.configuration.val().queue);
                            self.pass.d.next = Pass::Activate;
                            self.state.d.next = ScheduleState::Write;
                        }
                    }
                }
            }
            ScheduleState::StartPass => {
                self.queue.d.next = self.first.q.val();
                self.found.d.next = false;
                self.needed.d.next = false;
                if self.pass.q.val() != Pass::Settle {
                    self.end.d.next = self.setup.val().settings.sps_queues;
                }
                self.state.d.next = ScheduleState::Next;
            }
            ScheduleState::Next => {
                if self.queue.q.val() == self.end.q.val() {
                    self.state.d.next = ScheduleState::EndPass;
                } else if self.selected.val().active {
                    self.state.d.next = ScheduleState::Fetch;
                } else {
                    self.queue.d.next = (self.queue.q.val() + 1) & self.queue_bits.val();
                }
            }
            ScheduleState::Fetch => self.state.d.next = ScheduleState::Derive,
            ScheduleState::Derive => {
                self.own_cell.d.next = self.selected.val().activation.cell == self.serving_cell.q.val();
                self.stored.d.next = false;
                self.state.d.next = ScheduleState::Compare;
                if self.pass.q.val() == Pass::Copy {
                    self.state.d.next = ScheduleState::Write;
                } else if (self.pass.q.val() == Pass::Scan) && self.found.q.val() && !self.own_cell.d.val() {
                    self.state.d.next = ScheduleState::EndPass;
                }
            }
            ScheduleState::Compare => {
                self.in_slot.d.next = self.own_cell.q.val()
                    && (self.selected.val().slots.next_repetition.get_bits::<17>(0)
                        == self.slot.q.val().get_bits::<17>(0));
                self.earlier.d.next = (self.selected.val().slots.next_repetition.get_bits::<17>(0)
                    - self.slot.q.val().get_bits::<17>(0))
                .get_bit(16);
                if self.answer.val().tdd_known
                    && (self.answer.val().feedback.known
                        || (self.mode.q.val() != Settling::Report)
                        || (self.pass.q.val() != Pass::Scan))
                {
                    self.state.d.next = ScheduleState::Visit;
                }
            }
            ScheduleState::Visit => {
                self.state.d.next = ScheduleState::Next;
                self.survived.d.next = self.selected.val().progress.survived || self.overlap.received.val();
                match self.pass.q.val() {
                    Pass::Scan => {
                        self.found.d.next = true;
                        self.serving_cell.d.next = self.selected.val().activation.cell;
                        self.inside.d.next = !(self.all.val() << self.selected.val().activation.shift);
                        if self.forecasting.val() {
                            self.inside.d.next = 0.into();
                        }
                        if !self.found.q.val() || self.earlier.q.val() {
                            self.slot.d.next = self.selected.val().slots.next_repetition;
                        }
                        if ((self.mode.q.val() == Settling::Report) && self.in_time.q.val())
                            || ((self.mode.q.val() == Settling::Flush)
                                && (self.selected.val().progress.first || self.selected.val().any_verdict))
                        {
                            self.needed.d.next = true;
                        }
                    }
                    Pass::Settle => {
                        if self.in_slot.q.val() {
                            self.writes.next = true;
                            if self.selected.val().slots.last_repetition && self.survived.d.val() {
                                self.numbers.next = true;
                            } else if self.selected.val().slots.last_repetition && self.selected.val().has_verdict {
                                self.raised.d.next = Cause::StrayVerdict;
                            }
                        }
                    }
                    Pass::Check => {
                        self.numbers.next = self.check.named.val()
                            && self.check.received.val()
                            && self.dci.val().kind == JobKind::Release;
                    }
                    _ => {
                        if self.check.named.val() && self.own_cell.q.val() {
                            self.writes.next = true;
                        } else {
                            self.any.d.next = true;
                        }
                    }
                }
                if self.numbers.val() {
                    self.state.d.next = ScheduleState::Number;
                } else if self.writes.val() {
                    self.state.d.next = ScheduleState::Write;
                } else {
                    self.queue.d.next = (self.queue.q.val() + 1) & self.queue_bits.val();
                }
            }
            ScheduleState::Number => {
                if self.process.known.val() && self.compared.q.val() {
                    self.state.d.next = ScheduleState::Deliver;
                    if self.pass.q.val() == Pass::Check {
                        self.check.other_pucch.next =
                            self.process.feedback.val() && (!self.same_slot.q.val() || self.dci.val().inapplicable);
                        self.state.d.next = ScheduleState::Write;
                    }
                }
            }
            ScheduleState::Deliver => {
                if self.delivered.val() {
                    self.raised.d.next = self.undelivered.val();
                    self.stored.d.next = self.undelivered.val() == Cause::None;
                    self.state.d.next = ScheduleState::Write;
                }
            }
            ScheduleState::Write => {
                self.queue.d.next = (self.queue.q.val() + 1) & self.queue_bits.val();
                self.state.d.next = ScheduleState::Next;
                if self.pass.q.val() == Pass::Activate {
                    self.state.d.next = ScheduleState::Idle;
                }
            }
            ScheduleState::EndPass => {
                self.state.d.next = ScheduleState::StartPass;
                self.pass.d.next = Pass::Scan;
                match self.pass.q.val() {
                    Pass::Check => self.state.d.next = ScheduleState::Checked,
                    Pass::Release => self.state.d.next = ScheduleState::Idle,
                    Pass::Scan => {
                        // Type-3 also carries the receptions whose own feedback slot is still to come.
                        if !self.found.q.val() {
                            self.state.d.next = ScheduleState::Idle;
                        } else if self.needed.q.val()
                            || (self.ended.q.val()
                                && ((self.mode.q.val() != Settling::Report) || self.setup.val().one_shot))
                        {
                            self.end.d.next = self.queue.q.val();
                            self.pass.d.next = Pass::Settle;
                        } else {
                            if !self.forecasting.val() && (!self.has_next_end.q.val() || self.sooner.q.val()) {
                                self.has_next_end.d.next = true;
                                self.next_end.d.next = self.slot_end.val();
                            }
                            self.first.d.next = self.queue.q.val();
                            if self.queue.q.val() == self.end.q.val() {
                                self.state.d.next = ScheduleState::Idle;
                            }
                        }
                    }
                    _ => {}
                }
            }
            _ => self.state.d.next = ScheduleState::Idle,
        }
        if self.reset.val() {
            self.state.d.next = ScheduleState::Idle;
            self.any.d.next = false;
            self.has_next_end.d.next = false;
        }
    }
}
