//! Which PDSCHs the UE receives and acknowledges: one that overlaps uplink in every repetition takes no HARQ process
//! (TS 38.214 5.1), and one on a disabled process has no feedback (9.1.2, 9.1.3).
//!
//! `job` holds from `start` on. `judge` then makes `reception`, and `commit`
//! moves on to the row's next PDSCH. The probes of a row collect `members` for the jobs that follow them.

use crate::base::*;
use crate::front::Assignment;

packed! {
    Reception {
        harq: 5,
        received: bool,
        feedback: bool,
        /// It takes a position, which the other PDSCHs of its row may share.
        leader: bool,
        members: 8,
        /// Some PDSCH of the DCI is received, and has feedback. Probes do not know yet.
        any_received: bool,
        any_feedback: bool,
    }
}

hardware! {
    pub struct UplinkOverlap(build) {
        pub clock: Signal<In, Clock>,
        pub start: Signal<In, Bit>,
        pub job: Signal<In, Assignment>,
        pub free_symbols: Signal<In, Bits<4>>,
        /// The process in `reception` has its feedback disabled.
        pub disabled: Signal<In, Bit>,
        pub judge: Signal<In, Bit>,
        pub commit: Signal<In, Bit>,
        pub reception: Signal<Out, Reception>,
        result: DFF<Reception>,
        led: DFF<Bit>,
        clear: Signal<Local, Bit>,
        feedback: Signal<Local, Bit>,
        following: Signal<Local, Bits<6>>,
        has_multi_pdsch: Constant<Bit> = flag(build.pdschs > 1),
        has_tdd: Constant<Bit> = flag(build.tdd),
    }
}

impl Logic for UplinkOverlap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result, led);

        self.reception.next = self.result.q.val();

        if self.start.val() && (self.job.val().pdsch.bundle.entry == 0) {
            self.result.d.next.harq = self.job.val().pdsch.process.harq;
            self.led.d.next = false;
            if self.job.val().probe || (self.job.val().pdsch.bundle.pdschs == 1) {
                self.result.d.next.members = 0.into();
                self.result.d.next.any_received = false;
                self.result.d.next.any_feedback = false;
            }
        }
        self.clear.next = !self.has_tdd.val() || (self.job.val().last_symbol < self.free_symbols.val());
        self.feedback.next = self.job.val().feedback
            && ((self.job.val().kind != JobKind::Pdsch) || (self.clear.val() && !self.disabled.val()));
        if self.judge.val() {
            self.result.d.next.received = (self.job.val().kind == JobKind::Pdsch) && self.clear.val();
            self.result.d.next.feedback = self.feedback.val() && (self.job.val().kind != JobKind::Activation);
            self.result.d.next.leader =
                self.result.d.val().feedback && !(self.job.val().pdsch.bundle.shared && self.led.q.val());
            if self.clear.val() || (self.job.val().kind != JobKind::Pdsch) {
                self.result.d.next.any_received = true;
            }
            if self.result.d.val().feedback {
                self.result.d.next.any_feedback = true;
                self.result.d.next.members =
                    self.result.q.val().members.replace_bit(self.job.val().pdsch.bundle.entry.index(), true);
                self.led.d.next = true;
            }
        }
        self.following.next = bit_cast::<6, 5>(self.result.q.val().harq) + 1;
        if self.has_multi_pdsch.val() && self.commit.val() && self.result.q.val().received {
            self.result.d.next.harq = self.following.val().get_bits::<5>(0);
            if self.following.val() == self.job.val().processes {
                self.result.d.next.harq = 0.into();
            }
        }
    }
}
