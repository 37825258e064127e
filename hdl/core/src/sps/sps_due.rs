//! Whether an SPS reception has its feedback in a report's slot or an earlier one (9.1.2).
//!
//! It does if it ends, plus K1 slots, before that slot ends. `due` follows three clocks after its inputs.

use super::sps_state::Activation;
use crate::base::*;

hardware! {
    pub struct SpsDue(build) {
        pub clock: Signal<In, Clock>,
        pub report: Signal<In, Slot>,
        pub codebook: Signal<In, Priority>,
        pub activation: Signal<In, Activation>,
        /// The reception's last slot.
        pub last_slot: Signal<In, Bits<20>>,
        pub due: Signal<Out, Bit>,
        /// From that slot to one millisecond after the start of the report's, so that it is not negative.
        gap: DFF<Bits<17>>,
        symbols: Signal<Local, Bits<4>>,
        duration: DFF<Bits<16>>,
        subslots: DFF<Bits<16>>,
        /// These count 960 kHz symbols from the start of the reception's slot, plus that millisecond.
        reception_end: DFF<Bits<18>>,
        k1_time: DFF<Bits<32>>,
        report_time: DFF<Bits<32>>,
        gap_time: Signal<Local, Bits<18>>,
        feedback: DFF<Bits<18>>,
        report_end: DFF<Bits<18>>,
        is_due: DFF<Bit>,
    }
}

impl Logic for SpsDue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            gap,
            duration,
            subslots,
            reception_end,
            k1_time,
            report_time,
            feedback,
            report_end,
            is_due
        );
        self.duration.d.next = bit_cast::<16, 10>(self.codebook.val().duration);
        self.subslots.d.next = (bit_cast::<16, 3>(self.report.val().subslot) + 1) & 15;
        self.symbols.next = 14.into();
        if self.codebook.val().subslot_bits.any() {
            self.symbols.next = self.activation.val().last_symbol + 1;
        }
        self.gap.d.next = self.report.val().time - self.last_slot.val().get_bits::<17>(0) + 64;
        self.reception_end.d.next =
            ((bit_cast::<18, 4>(self.symbols.val()) << self.activation.val().shift) & 1023) + 896;
        self.k1_time.d.next = bit_cast::<16, 7>(self.activation.val().k1) * self.duration.q.val();
        self.report_time.d.next = self.subslots.q.val() * self.duration.q.val();

        self.gap_time.next = bit_cast::<18, 14>(self.gap.q.val().get_bits::<14>(0));
        self.feedback.d.next = self.reception_end.q.val() + self.k1_time.q.val().get_bits::<18>(0);
        self.report_end.d.next = (self.gap_time.val() << 4) - (self.gap_time.val() << 1)
            + bit_cast::<18, 10>(self.report_time.q.val().get_bits::<10>(0));

        self.is_due.d.next = (self.activation.val().priority == self.report.val().priority)
            && !self.gap.q.val().get_bit(16)
            && (self.gap.q.val().get_bits::<2>(14).any() || (self.feedback.q.val() <= self.report_end.q.val()));
        self.due.next = self.is_due.q.val();
    }
}
