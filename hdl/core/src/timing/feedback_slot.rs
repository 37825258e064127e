//! The feedback slot (9.1.2, 9.2.3): K1 after the last uplink slot that overlaps the PDSCH's slot, or with sub-slots,
//! after the one that holds its end. Refuses a DCI whose slot has passed, and a release whose slot differs from that
//! of a reception probed ahead of it (9.1).
//!
//! Two stages. They count uplink symbols from the start of the millisecond that the PDSCH ends in.

use crate::base::*;

hardware! {
    pub struct FeedbackSlot(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub settings: Signal<In, Settings>,
        pub priorities: [Signal<In, Priority>; 2] = Default::default(),
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        count: Stage<Job>,
        stage: Stage<Job>,
        last_symbol: Instant,
        expiry: Passed,
        arriving: Signal<Local, Job>,
        job: Signal<Local, Job>,
        codebook: Signal<Local, Priority>,
        inside_symbol: Signal<Local, Bits<10>>,
        /// The last 960 kHz symbol of the PDSCH, or of its slot.
        last_instant: DFF<Bits<10>>,
        k1_symbols: DFF<Bits<32>>,
        length: DFF<Bits<4>>,
        symbols: DFF<Bits<12>>,
        /// symbols / 14, scaled by 2^16.
        fourteenth: Constant<Bits<16>> = constant(4682),
        slots: DFF<Bits<32>>,
        low_symbols: DFF<Bits<4>>,
        subslot_length: DFF<Bits<4>>,
        symbol_in_slot: Signal<Local, Bits<4>>,
        slot_time: DFF<Bits<20>>,
        slot: DFF<Slot>,
        expired: DFF<Bit>,
        probed: DFF<Bit>,
        probed_slot: DFF<Slot>,
        other_pucch: DFF<Bit>,
    }
}

impl Logic for FeedbackSlot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            last_instant,
            k1_symbols,
            length,
            symbols,
            slots,
            low_symbols,
            subslot_length,
            slot_time,
            slot
        );
        dff_setup!(self, clock, expired, probed, probed_slot, other_pucch);
        clock!(self, clock, count, stage);
        Sink::<Job>::link(&mut self.sink, &mut self.count.sink);
        Source::<Job>::join(&mut self.count.source, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.count.reset.next = self.reset.val();
        self.arriving.next = self.count.job.val();
        self.count.result.next = self.arriving.val();
        self.count.control.next = 0.into();
        self.count.control.next.skip = !self.sink.data.val().dci && (self.sink.data.val().kind != JobKind::Reception);

        self.codebook.next = self.priorities[0].val();
        if self.sink.data.val().priority {
            self.codebook.next = self.priorities[1].val();
        }
        if self.count.idle.val() {
            self.length.d.next = self.codebook.val().symbols;
        }
        self.last_symbol.slot.next = self.arriving.val().row_end;
        self.last_symbol.shift.next = self.arriving.val().shift;
        self.last_symbol.symbol.next = self.arriving.val().end_symbol;
        if self.length.q.val() == 14 {
            self.last_symbol.symbol.next = 13.into();
        }
        self.inside_symbol.next = !(bit_cast::<10, 10>(1023.into()) << self.arriving.val().shift);
        if self.count.step1.val() {
            self.last_instant.d.next = self.last_symbol.instant.val().get_bits::<10>(0) | self.inside_symbol.val();
            self.k1_symbols.d.next = bit_cast::<16, 7>(self.arriving.val().k1) * bit_cast::<16, 4>(self.length.q.val());
        }
        if self.count.step2.val() {
            self.symbols.d.next = (bit_cast::<12, 10>(self.last_instant.q.val()) >> self.settings.val().uplink_shift)
                + self.k1_symbols.q.val().get_bits::<12>(0);
        }

        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = !self.count.worked.val() || (self.arriving.val().fault != Cause::None);
        self.stage.control.next.swallow = self.job.val().probe && (self.job.val().kind == JobKind::Reception);
        if self.stage.idle.val() {
            self.slots.d.next = bit_cast::<16, 12>(self.symbols.q.val()) * self.fourteenth.val();
            self.low_symbols.d.next = self.symbols.q.val().get_bits::<4>(0);
            self.subslot_length.d.next = self.length.q.val();
        }
        // symbols - 14 slots, modulo 16.
        self.symbol_in_slot.next = self.low_symbols.q.val() + (self.slots.q.val().get_bits::<4>(16) << 1);
        if self.stage.step1.val() {
            self.slot_time.d.next = (self.job.val().row_end & 0xfffc0)
                + ((bit_cast::<20, 8>(self.slots.q.val().get_bits::<8>(16)) << self.settings.val().uplink_shift)
                    & 0x3fff);
            self.slot.d.next.time = self.slot_time.d.val().get_bits::<17>(0);
            self.slot.d.next.priority = self.job.val().priority;
            self.slot.d.next.subslot = 0.into();
            if self.subslot_length.q.val() == 2 {
                self.slot.d.next.subslot = self.symbol_in_slot.val().get_bits::<3>(1);
            } else if (self.subslot_length.q.val() == 7) && (self.symbol_in_slot.val() >= 7) {
                self.slot.d.next.subslot = 1.into();
            }
        }
        self.expiry.slot.next = self.slot.q.val();
        self.expiry.now.next = self.job.val().now;
        if self.stage.step2.val() {
            self.expired.d.next = self.expiry.passed.val() && !self.job.val().inapplicable;
            if self.job.val().feedback
                && ((self.job.val().kind == JobKind::Release) || self.job.val().probe && !self.job.val().dci)
            {
                self.probed.d.next = true;
                self.probed_slot.d.next = self.slot.q.val();
                if self.probed.q.val()
                    && ((self.slot.q.val() != self.probed_slot.q.val()) || self.job.val().inapplicable)
                {
                    self.other_pucch.d.next = true;
                }
            }
        }
        if self.reset.val() || (self.stage.leaving.val() && self.job.val().dci) {
            self.probed.d.next = false;
            self.other_pucch.d.next = false;
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.slot_time = self.slot_time.q.val();
        self.stage.result.next.expired = self.expired.q.val();
        if self.stage.worked.val() {
            self.stage.result.next.slot = self.slot.q.val();
            if self.job.val().dci && self.job.val().feedback && self.other_pucch.q.val() {
                self.stage.result.next.fault = Cause::ReleaseOtherPucch;
            } else if self.job.val().dci
                && self.expired.q.val()
                && (self.job.val().feedback || self.job.val().one_shot || (self.job.val().kind == JobKind::Activation))
            {
                self.stage.result.next.fault = Cause::SlotPassed;
            }
        }
    }
}
