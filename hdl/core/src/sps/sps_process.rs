//! The HARQ process of a configuration's next reception (TS 38.321 5.3.1), floor(slot / period) mod count plus the
//! offset, and whether that has feedback enabled (9.1.2, 9.1.3).
//!
//! `load` takes the process that follows from the reception before. Under `run`, `known` rises after two clocks. Where
//! there is no such process, after an activation or the SFN wrap, a division first takes 22.

use super::records::{Activation, Progress};
use crate::base::*;

hardware! {
    pub struct SpsProcess(build) {
        pub clock: Signal<In, Clock>,
        pub settings: Signal<In, Settings>,
        pub load: Signal<In, Bit>,
        pub activation: Signal<In, Activation>,
        pub progress: Signal<In, Progress>,
        /// The reception's first slot.
        pub start: Signal<In, Bits<20>>,
        pub run: Signal<In, Bit>,
        pub known: Signal<Out, Bit>,
        pub numbered: Signal<Out, Bit>,
        pub number: Signal<Out, Bits<5>>,
        pub harq: Signal<Out, Bits<5>>,
        pub disabled: Signal<In, Bit>,
        pub feedback: Signal<Out, Bit>,
        has_number: DFF<Bit>,
        /// The steps of the division so far.
        steps: DFF<Bits<5>>,
        remainder: DFF<Bits<16>>,
        dividend_bit: DFF<Bit>,
        trial: Signal<Local, Bits<18>>,
        reduced: Signal<Local, Bits<18>>,
        quotient_bit: DFF<Bit>,
        /// The quotient so far, modulo the count.
        quotient: DFF<Bits<5>>,
        doubled: Signal<Local, Bits<6>>,
        process: DFF<Bits<5>>,
        enabled: DFF<Bit>,
        settling: DFF<Bits<2>>,
        harq_bits: Constant<Bits<5>> = constant(below(build.processes)),
    }
}

impl Logic for SpsProcess {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_number, steps, remainder, dividend_bit, quotient_bit, quotient, process, enabled);
        dff_setup!(self, clock, settling);

        self.known.next = !self.settings.val().sps_processes || self.settling.q.val().get_bit(1);
        self.numbered.next = self.has_number.q.val();
        self.number.next = self.quotient.q.val();
        self.harq.next = self.process.q.val();
        self.feedback.next =
            self.activation.val().feedback && (!self.settings.val().sps_processes || self.enabled.q.val());

        self.trial.next = (bit_cast::<18, 16>(self.remainder.q.val()) << 1).replace_bit(0, self.dividend_bit.q.val());
        self.reduced.next = self.trial.val() - bit_cast::<18, 16>(self.activation.val().period);
        self.doubled.next = (bit_cast::<6, 5>(self.quotient.q.val()) << 1).replace_bit(0, self.quotient_bit.q.val());
        if self.run.val() && self.has_number.q.val() {
            self.settling.d.next = (self.settling.q.val() << 1) | 1;
            self.process.d.next = (self.quotient.q.val() + self.activation.val().first_process) & self.harq_bits.val();
            self.enabled.d.next =
                !self.disabled.val() || (self.progress.val().first && self.settings.val().sps_first_feedback);
        } else if self.run.val() {
            // A bit is fetched, then tried, then counted.
            self.steps.d.next = self.steps.q.val() + 1;
            self.has_number.d.next = self.steps.q.val() == 21;
            self.dividend_bit.d.next = (self.start.val() << self.steps.q.val()).get_bit(19);
            self.quotient_bit.d.next = !self.reduced.val().get_bit(17);
            self.remainder.d.next = self.reduced.val().get_bits::<16>(0);
            if self.reduced.val().get_bit(17) {
                self.remainder.d.next = self.trial.val().get_bits::<16>(0);
            }
            self.quotient.d.next = self.doubled.val().get_bits::<5>(0);
            if self.doubled.val() >= self.activation.val().processes {
                self.quotient.d.next = (self.doubled.val() - self.activation.val().processes).get_bits::<5>(0);
            }
        }
        if self.load.val() {
            self.has_number.d.next = self.progress.val().numbered;
            self.quotient.d.next = 0.into();
            if self.progress.val().numbered {
                self.quotient.d.next = self.progress.val().number;
            }
            self.steps.d.next = 0.into();
            self.remainder.d.next = 0.into();
            self.dividend_bit.d.next = false;
            self.quotient_bit.d.next = false;
            self.settling.d.next = 0.into();
        }
    }
}
