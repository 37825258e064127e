//! Paces a block that takes a record every four clocks: it is taken (`idle`), worked on (`step1`, `step2`) and
//! offered (`done`). A memory that is read as it is taken has its data from `step2` on.

use super::*;

hardware! {
    pub struct Stage(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        /// A record is on offer.
        pub start: Signal<In, Bit>,
        /// Once done, it may leave.
        pub finish: Signal<In, Bit>,
        pub idle: Signal<Out, Bit>,
        pub taking: Signal<Out, Bit>,
        pub step1: Signal<Out, Bit>,
        pub step2: Signal<Out, Bit>,
        pub done: Signal<Out, Bit>,
        pub leaving: Signal<Out, Bit>,
        is_idle: DFF<Bit>,
        is_step1: DFF<Bit>,
        is_step2: DFF<Bit>,
        is_done: DFF<Bit>,
    }
}

impl Logic for Stage {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_idle, is_step1, is_step2, is_done);
        self.idle.next = self.is_idle.q.val();
        self.taking.next = self.is_idle.q.val() && self.start.val();
        self.step1.next = self.is_step1.q.val();
        self.step2.next = self.is_step2.q.val();
        self.done.next = self.is_done.q.val();
        self.leaving.next = self.is_done.q.val() && self.finish.val();

        self.is_idle.d.next = (self.is_idle.q.val() && !self.start.val()) || self.leaving.val();
        self.is_step1.d.next = self.taking.val();
        self.is_step2.d.next = self.is_step1.q.val();
        self.is_done.d.next = self.is_step2.q.val() || (self.is_done.q.val() && !self.finish.val());
        if self.reset.val() {
            self.is_idle.d.next = true;
            self.is_step1.d.next = false;
            self.is_step2.d.next = false;
            self.is_done.d.next = false;
        }
    }
}
