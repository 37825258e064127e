//! What rules out an SPS activation or release (9.1; TS 38.214 5.1.2.1), and where a release sits in Type-1 (9.1.2.1).
//!
//! After `clear` and `start`, `visit` each active configuration of the job's cell in order of index, with the inputs
//! steady for a clock before. The outputs follow the last visit by one clock.

use super::sps_state::{Activation, Progress};
use crate::base::*;

packed! {
    Findings {
        settled: bool,
        in_repetition: bool,
        after_reception: bool,
        past_period: bool,
    }

    /// The Type-1 row and set of the lowest configuration that a release ends.
    Lowest {
        sliv: 7,
        multicast: bool,
        fdm: bool,
    }
}

hardware! {
    pub struct SpsCheck(build) {
        pub clock: Signal<In, Clock>,
        pub job: Signal<In, Job>,
        pub activates: Signal<In, Bit>,
        pub clear: Signal<In, Bit>,
        pub start: Signal<In, Bit>,
        /// One bit per configuration that the job activates or releases.
        pub named: Signal<Out, Bits<8>>,
        pub visit: Signal<In, Bit>,
        pub index: Signal<In, Bits<3>>,
        pub activation: Signal<In, Activation>,
        pub progress: Signal<In, Progress>,
        /// The DCI's slot, and whether the configuration has a reception in it.
        pub slot: Signal<In, Bits<17>>,
        pub received: Signal<In, Bit>,
        /// The job releases that reception, which has feedback: `feedback_slot` must compare their PUCCHs.
        pub probe: Signal<Out, Bit>,
        pub lowest: Signal<Out, Lowest>,
        pub fault: Signal<Out, Cause>,
        findings: DFF<Findings>,
        first_released: DFF<Lowest>,
        indexes: DFF<Bits<8>>,
        is_named: DFF<Bit>,
        released: Signal<Local, Bit>,
        span: Signal<Local, Bits<10>>,
        since_dci: Signal<Local, Bits<17>>,
        since_start: Signal<Local, Bits<17>>,
        /// The configuration has been settled in the DCI's slot, and in that of the job's first reception.
        settled_since_dci: DFF<Bit>,
        settled_since_start: DFF<Bit>,
    }
}

impl Logic for SpsCheck {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, findings, first_released, indexes, is_named, settled_since_dci, settled_since_start);
        self.is_named.d.next = self.indexes.q.val().get_bit(self.index.val().index());
        self.released.next = self.is_named.q.val() && (self.job.val().kind == JobKind::Release);
        self.span.next = bit_cast::<10, 20>(self.job.val().row_end) - bit_cast::<10, 20>(self.job.val().start);
        self.since_dci.next = self.progress.val().settled - self.slot.val();
        self.since_start.next = self.progress.val().settled - bit_cast::<17, 20>(self.job.val().start);
        self.settled_since_dci.d.next = !self.since_dci.val().get_bit(16);
        self.settled_since_start.d.next = !self.since_start.val().get_bit(16);

        if self.clear.val() {
            self.findings.d.next = 0.into();
            self.first_released.d.next = 0.into();
        }
        if self.start.val() {
            self.indexes.d.next = self.job.val().sps;
            if self.activates.val() {
                self.indexes.d.next = bit_cast::<8, 1>(true.into()) << self.job.val().sps_index;
                self.findings.d.next.past_period = bit_cast::<16, 10>(self.span.val()) >= self.job.val().period;
            }
        }
        if self.visit.val() {
            if self.progress.val().has_settled
                && ((self.is_named.q.val() && self.settled_since_dci.q.val())
                    || (self.activates.val() && self.settled_since_start.q.val()))
            {
                self.findings.d.next.settled = true;
            }
            if self.is_named.q.val() && self.progress.val().survived {
                self.findings.d.next.in_repetition = true;
            }
            if self.released.val() && !self.first_released.q.val().sliv.any() {
                self.first_released.d.next.sliv = self.activation.val().sliv;
                self.first_released.d.next.multicast = self.activation.val().multicast && self.activation.val().type1;
                self.first_released.d.next.fdm = self.activation.val().fdm;
            }
            if self.released.val()
                && self.received.val()
                && (self.job.val().pdcch_end > self.activation.val().last_symbol)
            {
                self.findings.d.next.after_reception = true;
            }
        }

        self.named.next = self.indexes.q.val();
        self.probe.next = self.released.val() && self.received.val() && self.activation.val().feedback;
        self.lowest.next = self.first_released.q.val();
        self.fault.next = Cause::None;
        if self.findings.q.val().past_period {
            self.fault.next = Cause::RepetitionsPastPeriod;
        } else if self.findings.q.val().settled {
            self.fault.next = Cause::SpsSettled;
        } else if self.findings.q.val().in_repetition {
            self.fault.next = Cause::ReleaseInRepetition;
        } else if self.findings.q.val().after_reception {
            self.fault.next = Cause::ReleaseAfterReception;
        }
    }
}
