//! What rules out an SPS activation or release (9.1; TS 38.214 5.1.2.1), and where a release sits in Type-1 (9.1.2.1).
//!
//! After `start`, `visit` each active configuration of the DCI's cell in order of index, with the inputs steady for a
//! clock before. The finding follows the last visit by one clock.

use super::records::{Activation, Progress};
use crate::base::*;
use crate::front::{Assignment, SpsControl};
use crate::timing::Finding;

packed! {
    Objections {
        /// A multicast DCI releases unicast SPS.
        unicast: bool,
        past_period: bool,
        settled: bool,
        in_repetition: bool,
        after_reception: bool,
        other_pucch: bool,
    }
}

hardware! {
    pub struct SpsCheck(build) {
        pub clock: Signal<In, Clock>,
        pub dci: Signal<In, Assignment>,
        pub control: Signal<In, SpsControl>,
        pub period: Signal<In, Bits<16>>,
        pub start: Signal<In, Bit>,
        pub activation: Signal<In, Activation>,
        pub progress: Signal<In, Progress>,
        /// The DCI activates or releases this configuration.
        pub named: Signal<Out, Bit>,
        pub visit: Signal<In, Bit>,
        /// It has a reception in the DCI's slot.
        pub received: Signal<In, Bit>,
        /// The DCI releases that reception, which has its feedback in another slot than the DCI.
        pub other_pucch: Signal<In, Bit>,
        pub finding: Signal<Out, Finding>,
        objections: DFF<Objections>,
        lowest: DFF<Finding>,
        is_named: DFF<Bit>,
        releases: Signal<Local, Bit>,
        /// The configuration has been settled in the DCI's slot, and in that of the DCI's first reception.
        settled_since_dci: DFF<Bit>,
        settled_since_start: DFF<Bit>,
    }
}

impl Logic for SpsCheck {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, objections, lowest, is_named, settled_since_dci, settled_since_start);
        self.releases.next = self.dci.val().kind == JobKind::Release;
        self.named.next = self.is_named.q.val();
        self.is_named.d.next = self.control.val().index == self.activation.val().index;
        if self.releases.val() {
            self.is_named.d.next = self.control.val().released.get_bit(self.activation.val().index.index());
        }
        self.settled_since_dci.d.next =
            !(self.progress.val().settled - self.control.val().time.get_bits::<17>(0)).get_bit(16);
        self.settled_since_start.d.next =
            !(self.progress.val().settled - self.dci.val().start.get_bits::<17>(0)).get_bit(16);

        if self.start.val() {
            self.objections.d.next = 0.into();
            self.objections.d.next.past_period = !self.releases.val()
                && self.control.val().length.any()
                && (bit_cast::<16, 10>(self.control.val().length) >= self.period.val());
            self.lowest.d.next = 0.into();
        }
        if self.visit.val() {
            if (!self.progress.val().first || self.progress.val().remaining != self.activation.val().repeats)
                && ((self.is_named.q.val() && self.settled_since_dci.q.val())
                    || (!self.releases.val() && self.settled_since_start.q.val()))
            {
                self.objections.d.next.settled = true;
            }
            if self.is_named.q.val() && self.progress.val().survived {
                self.objections.d.next.in_repetition = true;
            }
            if self.is_named.q.val() && self.releases.val() {
                if !self.lowest.q.val().known {
                    self.lowest.d.next.known = true;
                    self.lowest.d.next.sliv = self.activation.val().sliv;
                    self.lowest.d.next.multicast = self.activation.val().multicast && self.activation.val().type1;
                    self.lowest.d.next.fdm = self.activation.val().fdm;
                }
                if self.received.val() && (self.dci.val().ending.symbol > self.activation.val().last_symbol) {
                    self.objections.d.next.after_reception = true;
                }
                if self.dci.val().destination.multicast && !self.activation.val().multicast {
                    self.objections.d.next.unicast = true;
                }
            }
        }
        if self.other_pucch.val() && self.dci.val().feedback {
            self.objections.d.next.other_pucch = true;
        }

        self.finding.next = self.lowest.q.val();
        if self.objections.q.val().unicast {
            self.finding.next.fault = Cause::Malformed;
        } else if self.objections.q.val().past_period {
            self.finding.next.fault = Cause::RepetitionsPastPeriod;
        } else if self.objections.q.val().settled {
            self.finding.next.fault = Cause::SpsSettled;
        } else if self.objections.q.val().in_repetition {
            self.finding.next.fault = Cause::ReleaseInRepetition;
        } else if self.objections.q.val().after_reception {
            self.finding.next.fault = Cause::ReleaseAfterReception;
        } else if self.objections.q.val().other_pucch {
            self.finding.next.fault = Cause::ReleaseOtherPucch;
        }
    }
}
