//! Reads the report that the intake holds: its slot, its grant, its Type-1 lengths, and whether it can be answered.
//!
//! It starts with the first word. `status` is known one clock after the last, and under Type-1 three.

use super::lengths::Lengths;
use crate::base::*;
use crate::front::Frame;

packed! {
    ReportStatus {
        known: bool,
        malformed: bool,
        passed: bool,
        slot: Slot,
    }
}

hardware! {
    pub struct ReportCheck(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<In, Setup>,
        pub now: Signal<In, Now>,
        pub frame: Signal<In, Frame>,
        pub report: Signal<In, ReportRecord>,
        pub status: Signal<Out, ReportStatus>,
        pub codebook: Signal<Out, Priority>,
        pub grant: Signal<Out, Grant>,
        pub lengths: Signal<Out, Length>,
        phase: Phase,
        length_table: Lengths,
        grant_occasion: Instant,
        expiry: Passed,
        slot: Signal<Local, Slot>,
        own_codebook: DFF<Priority>,
        length_index: DFF<Bits<11>>,
        own_grant: DFF<Grant>,
        /// One bit for each clock since the last word.
        whole: DFF<Bits<3>>,
        passed: DFF<Bit>,
        bad_slot: DFF<Bit>,
        bad_fields: DFF<Bit>,
        /// From the grant's slot to the end of the report's, with a sign.
        lead: DFF<Bits<21>>,
        bad_grant: DFF<Bit>,
        all: Constant<Bits<6>> = ones(6),
        cycle: Constant<Bits<3>> = constant(harqack_regs::CYCLE as usize >> 17),
        time_bits: Constant<Bits<20>> = constant(time_bits(build)),
        has_priorities: Constant<Bit> = flag(build.two_priorities),
        has_subslots: Constant<Bit> = flag(build.subslots),
    }
}

impl Logic for ReportCheck {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            own_codebook,
            length_index,
            own_grant,
            whole,
            passed,
            bad_slot,
            bad_fields,
            lead,
            bad_grant
        );
        clock!(self, clock, phase, length_table);
        self.slot.next = 0.into();
        self.slot.next.time = (self.report.val().time & self.time_bits.val()).get_bits::<17>(0);
        self.slot.next.priority = self.has_priorities.val() && self.report.val().priority;
        if self.has_subslots.val() {
            self.slot.next.subslot = self.report.val().subslot;
        }
        self.codebook.next = self.setup.val().low;
        if self.has_priorities.val() {
            self.codebook.next = self.own_codebook.q.val();
        }
        self.status.next.slot = self.slot.val();
        self.status.next.known =
            self.whole.q.val().get_bit(2) || (self.whole.q.val().get_bit(0) && !self.codebook.val().type1);
        self.status.next.malformed = self.bad_slot.q.val()
            || self.bad_fields.q.val()
            || (self.own_grant.q.val().valid && self.bad_grant.q.val());
        self.status.next.passed = self.passed.q.val();
        self.grant.next = self.own_grant.q.val();
        self.lengths.next = self.length_table.lengths.val();

        self.phase.load.next = self.frame.val().report;
        self.phase.slot.next = self.report.val().time & self.time_bits.val();
        self.phase.shift.next = self.setup.val().settings.uplink_shift;
        self.phase.five.next = self.codebook.val().five;
        self.phase.mask.next = self.codebook.val().mask;
        self.length_table.tables.next = self.tables.val();
        self.length_table.read.next = self.frame.val().report;
        self.length_table.index.next = self.length_index.q.val();
        self.grant_occasion.slot.next = self.report.val().grant_time & self.time_bits.val();
        self.grant_occasion.symbol.next = self.report.val().grant_symbol;
        self.grant_occasion.shift.next = self.setup.val().settings.primary_shift;
        self.expiry.slot.next = self.slot.val();
        self.expiry.now.next = self.now.val();
        self.whole.d.next = 0.into();
        self.own_grant.d.next.valid = false;
        if self.frame.val().report {
            self.own_codebook.d.next = self.setup.val().low;
            if self.slot.val().priority {
                self.own_codebook.d.next = self.setup.val().high;
            }
            self.length_index.d.next = self.codebook.val().lengths
                + ((self.phase.index.val() << self.codebook.val().subslot_bits)
                    | bit_cast::<11, 3>(self.slot.val().subslot));
            self.passed.d.next = self.expiry.passed.val();
            self.bad_slot.d.next = self.frame.val().bad_time
                || (self.report.val().time & !self.setup.val().slot_mask).any()
                || (self.report.val().subslot > self.codebook.val().last_subslot)
                || (self.report.val().priority && !self.setup.val().settings.two_priorities);
            // A Type-1 DAI has one bit, and the two parts of FDM have one each.
            self.bad_fields.d.next = (!self.report.val().pusch
                && (self.report.val().has_dai || self.report.val().has_multicast_dai || self.report.val().has_grant))
                || (self.codebook.val().type1_unicast
                    && self.report.val().has_dai
                    && self.report.val().first_dai.get_bit(1))
                || (self.codebook.val().type1_multicast
                    && ((self.report.val().has_multicast_dai && self.report.val().multicast_dai.get_bit(1))
                        || (self.codebook.val().type1_unicast
                            && (self.report.val().has_dai != self.report.val().has_multicast_dai))));
            self.own_grant.d.next.instant = self.grant_occasion.instant.val();
            self.lead.d.next = bit_cast::<21, 20>(self.report.val().time | !self.setup.val().slot_mask)
                - bit_cast::<21, 20>(self.report.val().grant_time);
            // It is at most 256 ms, directly or across the SFN wrap.
            self.bad_grant.d.next = (self.report.val().grant_symbol > 13)
                || (self.report.val().grant_time.get_bits::<3>(17) >= self.cycle.val())
                || (self.report.val().grant_time.get_bits::<6>(0)
                    & !(self.all.val() << self.setup.val().settings.primary_shift))
                    .any()
                || ((self.lead.q.val().get_bits::<4>(17) != 0) && (self.lead.q.val().get_bits::<4>(17) != 11))
                || (self.lead.q.val().get_bits::<11>(6) > 256);
            if self.frame.val().whole {
                self.whole.d.next = (self.whole.q.val() << 1) | 1;
                self.own_grant.d.next.valid = self.report.val().has_grant && self.codebook.val().type1;
            }
        }
    }
}
