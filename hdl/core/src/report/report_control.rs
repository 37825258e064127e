//! Answers a report, while the intake holds it and the pipeline is idle.
//!
//! Its slot is looked up from the report's first word. If time must move on first, SPS receptions may be due, or a DCI
//! came after its grant, the report goes down the pipeline once. Then its parts are measured, and read out.

use super::{Size, Walk};
use crate::base::*;
use crate::front::Record;
use crate::place::Inspect;
use crate::sps::Close;

states! {
    ReportState {
        Waiting,
        Visiting,
        Reading,
        Measuring,
        Counting,
        Sending,
        Marking,
        Closing,
        Aging,
        Releasing,
    }
}

hardware! {
    pub struct ReportControl(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub priorities: [Signal<In, Priority>; 2] = Default::default(),
        /// From the intake.
        pub record: Signal<In, Record>,
        pub is_report: Signal<In, Bit>,
        pub complete: Signal<In, Bit>,
        pub taken: Signal<Out, Bit>,
        /// Every other record goes straight on.
        pub source: Source<Record>,
        /// The pipeline was idle on the last clock.
        pub drained: Signal<Out, Bit>,
        pub report: Signal<Out, ReportRecord>,
        pub slot: Signal<Out, Slot>,
        pub codebook: Signal<Out, Priority>,
        pub grant: Signal<Out, Grant>,
        pub lengths: Signal<Out, Length>,
        pub look_up: Signal<Out, Bit>,
        pub slot_context: Signal<In, Bits<6>>,
        pub now: Signal<In, Now>,
        pub is_near: Signal<In, Bit>,
        pub in_next_era: Signal<In, Bit>,
        pub sps: Signal<In, Bit>,
        pub dci_after_grant: Signal<In, Bit>,
        pub overrun: Signal<In, Bit>,
        pub inspect: Signal<Out, Inspect>,
        pub reading: Signal<Out, Bit>,
        pub size: Signal<In, Size>,
        pub measured: Signal<In, Bit>,
        pub walk: Signal<Out, Walk>,
        pub walking: Signal<In, Bit>,
        pub type3_length: Signal<In, Bits<12>>,
        pub flagged: Signal<In, Bit>,
        pub room: Signal<In, Bit>,
        pub start: Signal<Out, Bit>,
        pub header: Signal<Out, CodebookHeader>,
        pub packing: Signal<In, Bit>,
        /// The reader sends its segments, or drops them.
        pub go: Signal<Out, Bit>,
        pub discard: Signal<Out, Bit>,
        pub close: Signal<Out, Close>,
        pub fault: Signal<Out, Cause>,
        state: DFF<ReportState>,
        request: Signal<Local, ReportRecord>,
        own_slot: Signal<Local, Slot>,
        own_codebook: DFF<Priority>,
        phase: Phase,
        length_table: Table<Bits<11>, Length>,
        length_index: DFF<Bits<11>>,
        grant_occasion: Instant,
        own_grant: DFF<Grant>,
        expiry: Passed,
        is_drained: DFF<Bit>,
        /// One bit for each clock that the lookup has had, and for each since the last word.
        looked: DFF<Bits<3>>,
        whole: DFF<Bits<5>>,
        inside_slot: Signal<Local, Bits<6>>,
        malformed: DFF<Bit>,
        passed: DFF<Bit>,
        visited: DFF<Bit>,
        inspecting: DFF<Bit>,
        number: DFF<Bits<5>>,
        /// Bits that leave the PUCCH with at most 11.
        most_bits: DFF<Bits<5>>,
        cause: DFF<Cause>,
        raised: DFF<Cause>,
        type3: DFF<Bit>,
        sending: DFF<Bit>,
        closing: DFF<Bit>,
        cycle: Constant<Bits<20>> = constant(harqack_regs::CYCLE as usize),
        has_priorities: Constant<Bit> = Constant::new(build.two_priorities),
        has_type3: Constant<Bit> = Constant::new(build.type3),
    }
}

impl Logic for ReportControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            state,
            own_codebook,
            length_index,
            own_grant,
            is_drained,
            looked,
            whole,
            malformed,
            passed
        );
        dff_setup!(self, clock, visited, inspecting, number, most_bits, cause, raised, type3, sending, closing);
        clock!(self, clock, phase, length_table);
        self.request.next = bit_cast::<96, 103>(self.record.val().into()).into();
        self.own_slot.next.subslot = self.request.val().subslot;
        self.own_slot.next.time = bit_cast::<17, 20>(self.request.val().time);
        self.own_slot.next.priority = self.request.val().priority && self.has_priorities.val();
        self.report.next = self.request.val();
        self.slot.next = self.own_slot.val();
        self.codebook.next = self.own_codebook.q.val();
        self.grant.next = self.own_grant.q.val();
        self.lengths.next = self.length_table.entry.val();
        self.source.valid.next = (self.complete.val() && !self.is_report.val())
            || (self.state.q.val() == ReportState::Visiting)
            || (self.state.q.val() == ReportState::Aging);
        self.look_up.next = self.is_report.val() && self.is_drained.q.val();
        self.is_drained.d.next = self.source.drained.val() && !self.source.valid.val();
        self.drained.next = self.is_drained.q.val();
        self.looked.d.next = 0.into();
        if self.is_report.val() && self.is_drained.q.val() {
            self.looked.d.next = (self.looked.q.val() << 1) | 1;
        }
        self.whole.d.next = 0.into();
        self.own_grant.d.next.valid = false;

        self.phase.load.next = self.is_report.val();
        self.phase.slot.next = self.request.val().time;
        self.phase.shift.next = self.settings.val().uplink_shift;
        self.phase.five.next = self.own_codebook.q.val().five;
        self.phase.mask.next = self.own_codebook.q.val().mask;
        self.length_table.write.next = self.tables.val();
        self.length_table.read.next = self.is_report.val();
        self.length_table.index.next = self.length_index.q.val();
        self.grant_occasion.slot.next = self.request.val().grant_time;
        self.grant_occasion.symbol.next = self.request.val().grant_symbol;
        self.grant_occasion.shift.next = self.settings.val().primary_shift;
        self.expiry.slot.next = self.own_slot.val();
        self.expiry.now.next = self.now.val();
        self.inside_slot.next = !(bit_cast::<6, 6>(63.into()) << self.settings.val().uplink_shift);
        if self.is_report.val() {
            self.own_codebook.d.next = self.priorities[0].val();
            if self.own_slot.val().priority {
                self.own_codebook.d.next = self.priorities[1].val();
            }
            self.length_index.d.next = self.own_codebook.q.val().lengths
                + ((self.phase.index.val() << self.own_codebook.q.val().subslot_bits)
                    | bit_cast::<11, 3>(self.request.val().subslot));
            self.passed.d.next = self.expiry.passed.val();
            self.malformed.d.next = (self.request.val().time >= self.cycle.val())
                || (bit_cast::<6, 20>(self.request.val().time) & self.inside_slot.val()).any()
                || (self.request.val().subslot > self.own_codebook.q.val().last_subslot)
                || (self.request.val().priority && !self.settings.val().two_priorities);
            self.most_bits.d.next = 11 - bit_cast::<5, 4>(self.request.val().other_bits);
            self.own_grant.d.next.instant = self.grant_occasion.instant.val();
            if self.complete.val() {
                self.whole.d.next = (self.whole.q.val() << 1) | 1;
                self.own_grant.d.next.valid = self.request.val().has_grant && self.own_codebook.q.val().type1;
            }
        }

        self.source.data.next = self.record.val();
        self.source.data.next.aging = self.state.q.val() == ReportState::Aging;
        self.taken.next =
            (self.source.ready.val() && !self.is_report.val()) || (self.state.q.val() == ReportState::Releasing);
        self.inspecting.d.next = self.is_report.val() && self.is_drained.q.val() && !self.source.valid.val();
        self.inspect.next.active = self.inspecting.q.val();
        self.inspect.next.context = self.slot_context.val();
        self.inspect.next.part = self.number.q.val();
        self.reading.next = false;
        self.walk.next = Walk::None;
        self.start.next = false;
        self.go.next = self.sending.q.val();
        self.discard.next =
            self.type3.q.val() || self.closing.q.val() || (self.state.q.val() == ReportState::Releasing);
        self.close.next.slot = self.own_slot.val();
        self.close.next.valid = self.closing.q.val();
        self.closing.d.next = false;
        self.raised.d.next = Cause::None;
        self.fault.next = self.raised.q.val();

        self.header.next = 0.into();
        self.header.next.tag = self.request.val().tag;
        self.header.next.flagged = self.flagged.val();
        if self.cause.q.val() != Cause::None {
            self.header.next.dropped = true;
            self.header.next.flagged = true;
        } else if self.type3.q.val() {
            // n_HARQ-ACK is the length of a Type-3 codebook (7.2.1).
            self.header.next.length = bit_cast::<16, 12>(self.type3_length.val());
            self.header.next.n_harq = self.type3_length.val().get_bits::<5>(0);
        } else {
            self.header.next.length = bit_cast::<16, 12>(self.size.val().length);
            self.header.next.n_harq = self.size.val().n_harq;
        }
        self.header.next.has_n_harq = !self.request.val().pusch
            && !self.most_bits.q.val().get_bit(4)
            && (self.header.val().length != 0)
            && (self.header.val().length <= bit_cast::<16, 5>(self.most_bits.q.val()));

        match self.state.q.val() {
            ReportState::Waiting => {
                // Type-1 also waits for its length, and for the test of its grant.
                if self.looked.q.val().get_bit(2)
                    && self.is_drained.q.val()
                    && self.complete.val()
                    && self.room.val()
                    && (!self.own_codebook.q.val().type1 || self.whole.q.val().get_bit(4))
                {
                    if self.malformed.q.val() {
                        self.cause.d.next = Cause::Malformed;
                        self.state.d.next = ReportState::Counting;
                    } else if !self.visited.q.val()
                        && (!self.is_near.val()
                            || (!self.passed.q.val() && (self.sps.val() || self.dci_after_grant.val())))
                    {
                        self.state.d.next = ReportState::Visiting;
                    } else if self.passed.q.val() || !self.is_near.val() {
                        self.cause.d.next = Cause::SlotPassed;
                        self.state.d.next = ReportState::Counting;
                    } else {
                        self.reading.next = true;
                        self.number.d.next = 1.into();
                        self.state.d.next = ReportState::Reading;
                        if self.own_codebook.q.val().last_part == 0 {
                            self.state.d.next = ReportState::Measuring;
                        }
                    }
                }
            }
            ReportState::Visiting => {
                self.visited.d.next = true;
                if self.source.ready.val() {
                    self.state.d.next = ReportState::Waiting;
                }
            }
            ReportState::Reading => {
                self.reading.next = true;
                self.number.d.next = self.number.q.val() + 1;
                if self.number.q.val() == self.own_codebook.q.val().last_part {
                    self.state.d.next = ReportState::Measuring;
                }
            }
            ReportState::Measuring => {
                if self.measured.val() {
                    self.state.d.next = ReportState::Counting;
                    if self.size.val().one_shot && self.has_type3.val() {
                        self.type3.d.next = true;
                        self.walk.next = Walk::Count;
                    } else if self.size.val().too_long {
                        self.cause.d.next = Cause::CodebookBits;
                    } else if self.overrun.val() {
                        self.cause.d.next = Cause::DcisAfterGrant;
                    } else {
                        self.sending.d.next = true;
                    }
                }
            }
            ReportState::Counting => {
                if !self.walking.val() {
                    self.start.next = true;
                    self.raised.d.next = self.cause.q.val();
                    self.state.d.next = ReportState::Sending;
                    if self.type3.q.val() {
                        self.walk.next = Walk::Send;
                    }
                }
            }
            ReportState::Sending => {
                if !self.packing.val() && !self.walking.val() {
                    self.state.d.next = ReportState::Closing;
                    if self.sending.q.val() && self.settings.val().mark_reported && self.has_type3.val() {
                        self.walk.next = Walk::Mark;
                        self.state.d.next = ReportState::Marking;
                    }
                }
            }
            ReportState::Marking => {
                if !self.walking.val() {
                    self.state.d.next = ReportState::Closing;
                }
            }
            ReportState::Closing => {
                self.state.d.next = ReportState::Releasing;
                if (self.cause.q.val() != Cause::Malformed) && (self.cause.q.val() != Cause::SlotPassed) {
                    self.closing.d.next = true;
                    if self.in_next_era.val() {
                        self.state.d.next = ReportState::Aging;
                    }
                }
            }
            ReportState::Aging => {
                if self.source.ready.val() {
                    self.state.d.next = ReportState::Releasing;
                }
            }
            _ => self.state.d.next = ReportState::Waiting,
        }
        if self.reset.val() || (self.state.q.val() == ReportState::Releasing) {
            self.state.d.next = ReportState::Waiting;
            self.looked.d.next = 0.into();
            self.visited.d.next = false;
            self.number.d.next = 0.into();
            self.cause.d.next = Cause::None;
            self.type3.d.next = false;
            self.sending.d.next = false;
            self.closing.d.next = false;
        }
    }
}
