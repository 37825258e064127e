//! Answers the report that the intake holds.
//!
//! Its slot is looked up from its first word. `Send` measures its parts, waits for the last verdict to land, erases
//! what came after its grant, and reads the parts out. If the slot has a Type-3 request, `Finish` sends that codebook
//! instead; otherwise it marks the verdicts that were sent.

use super::packer::Packer;
use super::part_size::PartSize;
use super::reader::Reader;
use super::records::{Beat, Walk};
use super::report_check::{ReportCheck, ReportStatus};
use super::type3_walk::Type3Walk;
use crate::base::*;
use crate::front::Frame;
use crate::place::{Inspect, Inspected};
use crate::sps::{ListRead, SpsBits};
use crate::verdict::{Walked, Walker};

states! {
    ReportState {
        Idle,
        Reading,
        Measuring,
        Erase,
        Erasing,
        Walking,
        Starting,
        Sending,
    }
}

hardware! {
    pub struct Reports(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<In, Setup>,
        pub now: Signal<In, Now>,
        pub epoch: Signal<In, Bits<16>>,
        pub frame: Signal<In, Frame>,
        pub words: Signal<In, Bits<96>>,
        pub status: Signal<Out, ReportStatus>,
        pub grant: Signal<Out, Grant>,
        pub command: Signal<In, Command>,
        pub refusal: Signal<In, Cause>,
        /// No verdict is on its way, and no occasion is being erased.
        pub landed: Signal<In, Bit>,
        pub flagged: Signal<In, Bit>,
        pub idle: Signal<Out, Bit>,
        pub answered: Signal<Out, Bit>,
        pub fault: Signal<Out, Cause>,
        pub place_idle: Signal<In, Bit>,
        pub inspect: Signal<Out, Inspect>,
        pub inspected: Signal<In, Inspected>,
        pub read: Signal<Out, RowAccess>,
        pub row: Signal<In, Bits<16>>,
        /// What the DCIs' PDSCHs add to n_HARQ-ACK.
        pub received: Signal<In, Bits<5>>,
        pub walker: Signal<Out, Walker>,
        pub walked: Signal<In, Walked>,
        pub sps: Signal<In, SpsBits>,
        pub list_read: Signal<Out, ListRead>,
        pub list_row: Signal<In, Bits<16>>,
        pub occasions_row: Signal<In, Bits<16>>,
        pub source: Source<Beat>,
        pub empty: Signal<Out, Bit>,
        check: ReportCheck,
        part_size: PartSize,
        reader: Reader,
        type3_walk: Type3Walk,
        packer: Packer,
        report: Signal<Local, ReportRecord>,
        state: DFF<ReportState>,
        /// The slot has been looked up, and no job has used the table since.
        asked: DFF<Bit>,
        reading: Signal<Local, Bit>,
        number: DFF<Bits<5>>,
        measured: DFF<Bit>,
        erased: DFF<Bit>,
        cause: DFF<Cause>,
        raised: DFF<Cause>,
        /// Its codebook is Type-3; or is Type-1 or Type-2, and has been started.
        type3: DFF<Bit>,
        sending: DFF<Bit>,
        length: DFF<Bits<12>>,
        n_harq: DFF<Bits<5>>,
        /// Bits that leave the PUCCH with at most 11.
        most_bits: DFF<Bits<5>>,
        part_bits: Constant<Bits<5>> = constant(below(parts(build))),
        has_type3: Constant<Bit> = flag(build.type3),
    }
}

impl Logic for Reports {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, asked, number, measured, erased, cause, raised, type3, sending, length, n_harq);
        dff_setup!(self, clock, most_bits);
        clock!(self, clock, check, part_size, reader, type3_walk, packer);
        Source::<Beat>::link(&mut self.source, &mut self.packer.source);
        self.report.next = self.words.val().into();
        self.idle.next = self.state.q.val() == ReportState::Idle;
        self.answered.next = self.state.q.val() == ReportState::Starting;
        self.fault.next = self.raised.q.val();
        self.empty.next = self.packer.empty.val();
        self.check.tables.next = self.tables.val();
        self.check.setup.next = self.setup.val();
        self.check.now.next = self.now.val();
        self.check.frame.next = self.frame.val();
        self.check.report.next = self.report.val();
        self.status.next = self.check.status.val();
        self.grant.next = self.check.grant.val();

        self.asked.d.next = self.frame.val().report && self.place_idle.val();
        self.reading.next = self.inspected.val().lookup.known
            && ((self.state.q.val() == ReportState::Reading)
                || ((self.command.val() == Command::Send) && (self.refusal.val() == Cause::None)));
        self.inspect.next.slot = self.check.status.val().slot;
        self.inspect.next.look_up = self.asked.d.val() && !self.asked.q.val();
        self.inspect.next.part = self.number.q.val();
        self.inspect.next.read = self.reading.val();
        self.inspect.next.grant = self.check.grant.val();
        self.inspect.next.erase = self.state.q.val() == ReportState::Erase;
        self.part_size.reset.next = self.reset.val();
        self.part_size.v17.next = self.setup.val().settings.v17;
        self.part_size.codebook.next = self.check.codebook.val();
        self.part_size.report.next = self.report.val();
        self.part_size.lengths.next = self.check.lengths.val();
        self.part_size.sps.next = self.sps.val();
        self.part_size.reading.next = self.reading.val();
        self.part_size.number.next = self.number.q.val();
        self.part_size.summary.next = self.inspected.val().summary;
        self.part_size.part.next = self.inspected.val().part;
        self.part_size.state.next = self.inspected.val().state;

        self.reader.reset.next = self.reset.val() || !self.frame.val().report;
        self.reader.segment.next = self.part_size.segment.val();
        self.reader.has_segment.next = self.part_size.has_segment.val();
        self.reader.context.next = self.inspected.val().lookup.context;
        self.reader.priority.next = self.check.status.val().slot.priority;
        self.reader.pusch.next = self.report.val().pusch;
        self.reader.go.next = self.sending.q.val();
        self.reader.room.next = self.packer.room.val();
        self.reader.row.next = self.row.val();
        self.reader.list_row.next = self.list_row.val();
        self.reader.occasions_row.next = self.occasions_row.val();
        self.read.next = self.reader.read.val();
        self.list_read.next = self.reader.list_read.val();

        self.type3_walk.reset.next = self.reset.val();
        self.type3_walk.tables.next = self.tables.val();
        self.type3_walk.settings.next = self.setup.val().settings;
        self.type3_walk.walk.next = Walk::None;
        self.type3_walk.size.next = self.part_size.size.val();
        self.type3_walk.slot.next = self.check.status.val().slot;
        self.type3_walk.pusch.next = self.report.val().pusch;
        self.type3_walk.grant.next = self.check.grant.val();
        self.type3_walk.epoch.next = self.epoch.val();
        self.type3_walk.walked.next = self.walked.val();
        self.type3_walk.room.next = self.packer.room.val();
        self.walker.next = self.type3_walk.walker.val();

        self.most_bits.d.next = 11 - bit_cast::<5, 4>(self.report.val().other_bits);
        self.packer.reset.next = self.reset.val();
        self.packer.start.next = self.state.q.val() == ReportState::Starting;
        self.packer.header.next.length = bit_cast::<16, 12>(self.length.q.val());
        self.packer.header.next.n_harq = self.n_harq.q.val();
        self.packer.header.next.has_n_harq = !self.report.val().pusch
            && !self.most_bits.q.val().get_bit(4)
            && self.length.q.val().any()
            && !self.length.q.val().get_bits::<8>(4).any()
            && (self.length.q.val().get_bits::<4>(0) <= self.most_bits.q.val().get_bits::<4>(0));
        self.packer.header.next.dropped = self.cause.q.val() != Cause::None;
        self.packer.header.next.flagged = self.flagged.val() || (self.cause.q.val() != Cause::None);
        self.packer.header.next.tag = self.report.val().tag;
        self.packer.field.next = self.reader.field.val();
        if self.type3.q.val() {
            self.packer.field.next = self.type3_walk.field.val();
        }

        self.raised.d.next = Cause::None;
        self.measured.d.next = self.measured.q.val() || self.part_size.done.val();
        match self.state.q.val() {
            ReportState::Idle => {
                if self.command.val() == Command::Send {
                    self.cause.d.next = self.refusal.val();
                    self.measured.d.next = self.refusal.val() != Cause::None;
                    self.erased.d.next = false;
                    self.state.d.next = ReportState::Measuring;
                    if self.refusal.val() == Cause::None {
                        self.state.d.next = ReportState::Reading;
                    }
                } else if self.has_type3.val() && (self.command.val() == Command::Finish) {
                    if self.type3.q.val() {
                        self.type3_walk.walk.next = Walk::Count;
                        self.state.d.next = ReportState::Walking;
                    } else if self.sending.q.val() && self.setup.val().settings.mark_reported {
                        self.type3_walk.walk.next = Walk::Mark;
                        self.state.d.next = ReportState::Sending;
                    }
                }
            }
            ReportState::Measuring => {
                self.length.d.next = 0.into();
                self.n_harq.d.next = 0.into();
                if self.measured.d.val() && self.landed.val() && self.packer.room.val() {
                    self.state.d.next = ReportState::Starting;
                    if self.cause.q.val() == Cause::None {
                        if self.part_size.size.val().one_shot.valid {
                            self.type3.d.next = true;
                            self.state.d.next = ReportState::Idle;
                        } else if self.part_size.size.val().too_long {
                            self.cause.d.next = Cause::CodebookBits;
                        } else if self.check.grant.val().valid
                            && self.part_size.size.val().type1_dci
                            && !self.erased.q.val()
                        {
                            self.state.d.next = ReportState::Erase;
                        } else if self.inspected.val().overrun {
                            self.cause.d.next = Cause::DcisAfterGrant;
                        } else {
                            self.sending.d.next = true;
                            self.length.d.next = self.part_size.size.val().length;
                            self.n_harq.d.next = self.part_size.size.val().n_harq;
                            if self.part_size.size.val().used {
                                self.n_harq.d.next = self.part_size.size.val().n_harq + self.received.val();
                            }
                        }
                    }
                }
            }
            ReportState::Erase => self.state.d.next = ReportState::Erasing,
            ReportState::Erasing => {
                self.erased.d.next = true;
                self.state.d.next = ReportState::Measuring;
            }
            ReportState::Walking => {
                // n_HARQ-ACK is the length of a Type-3 codebook (7.2.1).
                self.length.d.next = self.type3_walk.length.val();
                self.n_harq.d.next = self.type3_walk.length.val().get_bits::<5>(0);
                if !self.type3_walk.busy.val() {
                    self.type3_walk.walk.next = Walk::Send;
                    self.state.d.next = ReportState::Starting;
                }
            }
            ReportState::Starting => {
                self.raised.d.next = self.cause.q.val();
                self.state.d.next = ReportState::Sending;
            }
            ReportState::Sending => {
                if !self.packer.busy.val() && !self.type3_walk.busy.val() {
                    self.state.d.next = ReportState::Idle;
                }
            }
            _ => {}
        }
        if self.reading.val() {
            self.number.d.next = (self.number.q.val() + 1) & self.part_bits.val();
            if self.number.q.val() == self.check.codebook.val().last_part {
                self.state.d.next = ReportState::Measuring;
            }
        }
        if self.reset.val() || !self.frame.val().report {
            self.number.d.next = 0.into();
            self.type3.d.next = false;
            self.sending.d.next = false;
        }
        if self.reset.val() {
            self.state.d.next = ReportState::Idle;
        }
    }
}
