//! One stage of the event pipeline.
//!
//! A job takes four clocks: it is accepted (`idle`), worked on (`step1`, `step2`) and offered (`done`). A memory
//! addressed from the sink while `read` is high has its data from `step2` on. A stalled stage holds its job and its
//! result. `ready` is a register, so a stall never crosses two stages in one clock.

use super::*;

#[derive(LogicInterface, Default)]
#[join = "Source"]
pub struct Sink<T: Synth> {
    pub valid: Signal<In, Bit>,
    pub data: Signal<In, T>,
    pub ready: Signal<Out, Bit>,
    /// This stage and all after it are idle.
    pub drained: Signal<Out, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "Sink"]
pub struct Source<T: Synth> {
    pub valid: Signal<Out, Bit>,
    pub data: Signal<Out, T>,
    pub ready: Signal<In, Bit>,
    pub drained: Signal<In, Bit>,
}

packed! {
    StageControl {
        /// Offer the job at the sink at once, with no steps.
        skip: bool,
        /// Stay in `step2`.
        wait: bool,
        /// Offer the result now, as an extra job.
        emit: bool,
        /// Do not offer the result when done.
        swallow: bool,
        /// When done, work on the same job again.
        again: bool,
    }
}

#[derive(LogicBlock, Default)]
pub struct Stage<I: Synth, O: Synth = I> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub sink: Sink<I>,
    pub source: Source<O>,
    pub control: Signal<In, StageControl>,
    pub job: Signal<Out, I>,
    pub result: Signal<In, O>,
    pub idle: Signal<Out, Bit>,
    pub read: Signal<Out, Bit>,
    pub step1: Signal<Out, Bit>,
    pub step2: Signal<Out, Bit>,
    /// The job is offered. A memory write that it holds for the whole time can be made on each of these clocks.
    pub done: Signal<Out, Bit>,
    /// The job was not skipped.
    pub worked: Signal<Out, Bit>,
    /// The job leaves on this clock.
    pub leaving: Signal<Out, Bit>,
    /// It leaves, and was not skipped.
    pub commit: Signal<Out, Bit>,
    held: DFF<I>,
    is_idle: DFF<Bit>,
    is_rereading: DFF<Bit>,
    is_step1: DFF<Bit>,
    is_step2: DFF<Bit>,
    is_done: DFF<Bit>,
    has_worked: DFF<Bit>,
    leaves: Signal<Local, Bit>,
}

impl<I: Synth, O: Synth> FromBuild for Stage<I, O> {
    fn from_build(_: &Build) -> Self {
        Self::default()
    }
}

impl<I: Synth, O: Synth> Logic for Stage<I, O> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, is_idle, is_rereading, is_step1, is_step2, is_done, has_worked);
        self.leaves.next = self.is_done.q.val() && (self.source.ready.val() || self.control.val().swallow);
        self.sink.ready.next = self.is_idle.q.val();
        self.sink.drained.next = self.is_idle.q.val() && self.source.drained.val();
        self.source.valid.next = (self.is_done.q.val() && !self.control.val().swallow) || self.control.val().emit;
        self.source.data.next = self.result.val();
        self.job.next = self.held.q.val();
        self.idle.next = self.is_idle.q.val();
        self.read.next = self.is_idle.q.val() || self.is_rereading.q.val();
        self.step1.next = self.is_step1.q.val();
        self.step2.next = self.is_step2.q.val();
        self.done.next = self.is_done.q.val();
        self.worked.next = self.has_worked.q.val();
        self.leaving.next = self.leaves.val();
        self.commit.next = self.leaves.val() && self.has_worked.q.val();

        self.is_rereading.d.next = self.leaves.val() && self.control.val().again;
        self.is_step1.d.next = self.is_rereading.q.val();
        self.is_step2.d.next = self.is_step1.q.val() || (self.is_step2.q.val() && self.control.val().wait);
        if self.is_step2.q.val() && !self.control.val().wait {
            self.is_done.d.next = true;
        }
        if self.leaves.val() {
            self.is_done.d.next = false;
            self.is_idle.d.next = !self.control.val().again;
        }
        if self.is_idle.q.val() && self.sink.valid.val() {
            self.held.d.next = self.sink.data.val();
            self.is_idle.d.next = false;
            self.has_worked.d.next = !self.control.val().skip;
            self.is_step1.d.next = !self.control.val().skip;
            self.is_done.d.next = self.control.val().skip;
        }
        if self.reset.val() {
            self.is_idle.d.next = true;
            self.is_rereading.d.next = false;
            self.is_step1.d.next = false;
            self.is_step2.d.next = false;
            self.is_done.d.next = false;
        }
    }
}
