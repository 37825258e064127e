//! Keeps events in time order across the SFN wrap.
//!
//! Later blocks compare times modulo 2048 ms. So that nothing old can look new, each 128 ms era that an event enters
//! is preceded by an aging tick. An event may be in the era before the latest one; half a cycle ahead counts as late.
//!
//! One stage, and four more clocks for each tick.

use crate::base::*;

hardware! {
    pub struct Timeline(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        /// A report's time. One clock later: it needs no tick before it, and it needs one after it.
        pub report_time: Signal<In, Bits<20>>,
        pub report_near: Signal<Out, Bit>,
        pub report_in_next_era: Signal<Out, Bit>,
        stage: Stage<Job>,
        occasion: Instant,
        job: Signal<Local, Job>,
        started: DFF<Bit>,
        previous_era: DFF<Bits<7>>,
        era: DFF<Bits<7>>,
        next_era: Signal<Local, Bits<7>>,
        job_era: Signal<Local, Bits<7>>,
        report_era: Signal<Local, Bits<7>>,
        /// Eras from the latest to the job's, with a sign.
        eras_ahead: DFF<Bits<8>>,
        instant: DFF<Bits<21>>,
        latest_instant: DFF<Bits<21>>,
        /// Not zero while the latest DCI is near enough to compare with.
        recent: DFF<Bits<3>>,
        advance: Signal<Local, Bits<21>>,
        tick: DFF<Bit>,
        late: DFF<Bit>,
        earlier_occasion: DFF<Bit>,
        is_near: DFF<Bit>,
        in_next_era: DFF<Bit>,
        ends_here: DFF<Bit>,
    }
}

impl Logic for Timeline {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, ends_here);
        dff_setup!(self, clock, started, previous_era, era, eras_ahead, instant, latest_instant, recent);
        dff_setup!(self, clock, tick, late, earlier_occasion, is_near, in_next_era);
        clock!(self, clock, stage);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = (self.sink.data.val().fault != Cause::None)
            || (self.sink.data.val().kind == JobKind::Verdict)
            || ((self.sink.data.val().kind == JobKind::SpsVerdict) && self.sink.data.val().attached);
        self.stage.control.next.again = self.tick.q.val();
        // A report has its fault counted where it is answered.
        self.stage.control.next.swallow = !self.tick.q.val() && self.ends_here.q.val();

        self.next_era.next = self.era.q.val() + 1;
        if self.era.q.val() == 79 {
            self.next_era.next = 0.into();
        }
        self.job_era.next = bit_cast::<7, 20>(self.job.val().time >> 13);
        self.occasion.slot.next = self.job.val().time;
        self.occasion.symbol.next = self.job.val().symbol;
        self.occasion.shift.next = self.job.val().shift;
        if self.stage.step1.val() {
            self.eras_ahead.d.next = bit_cast::<8, 7>(self.job_era.val()) - bit_cast::<8, 7>(self.era.q.val());
            self.instant.d.next = self.occasion.instant.val();
        }
        self.advance.next = self.instant.q.val() - self.latest_instant.q.val();
        if self.stage.step2.val() {
            self.earlier_occasion.d.next =
                self.job.val().dci && self.recent.q.val().any() && self.advance.val().get_bit(20);
            // 1 to 39 eras ahead, directly or across the wrap at 80.
            self.tick.d.next = ((self.eras_ahead.q.val() > 0) && (self.eras_ahead.q.val() < 40))
                || ((self.eras_ahead.q.val() > 176) && (self.eras_ahead.q.val() < 216));
            self.late.d.next =
                (self.job_era.val() != self.era.q.val()) && (self.job_era.val() != self.previous_era.q.val());
            self.ends_here.d.next =
                (self.job.val().kind == JobKind::Report) && (self.job.val().aging || self.late.d.val());
            if !self.started.q.val() {
                self.started.d.next = true;
                self.tick.d.next = true;
                self.era.d.next = self.job_era.val() - 1;
                if self.job_era.val() == 0 {
                    self.era.d.next = 79.into();
                }
            }
        }
        if self.stage.done.val() && self.stage.worked.val() {
            if self.tick.q.val() && self.source.ready.val() {
                self.previous_era.d.next = self.era.q.val();
                self.era.d.next = self.next_era.val();
                self.recent.d.next = self.recent.q.val() >> 1;
            } else if self.job.val().dci && !self.tick.q.val() && !self.late.q.val() && !self.earlier_occasion.q.val() {
                self.latest_instant.d.next = self.instant.q.val();
                self.recent.d.next = 7.into();
            }
        }
        if self.stage.idle.val() {
            self.tick.d.next = false;
            self.late.d.next = false;
            self.ends_here.d.next = false;
            self.earlier_occasion.d.next = false;
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.instant = self.instant.q.val();
        self.stage.result.next.aging = self.tick.q.val();
        if self.tick.q.val() {
            self.stage.result.next.kind = JobKind::Tick;
            self.stage.result.next.time = bit_cast::<20, 7>(self.era.q.val()) << 13;
            self.stage.result.next.dci = false;
            self.stage.result.next.probe = false;
            self.stage.result.next.feedback = false;
            self.stage.result.next.one_shot = false;
        } else if self.late.q.val() && (self.job.val().kind == JobKind::SpsVerdict) {
            self.stage.result.next.fault = Cause::StrayVerdict;
        } else if self.late.q.val() || self.earlier_occasion.q.val() {
            self.stage.result.next.fault = Cause::OutOfOrder;
        }

        self.report_era.next = self.report_time.val().get_bits::<7>(13);
        self.in_next_era.d.next = self.report_era.val() == self.next_era.val();
        self.is_near.d.next = self.started.q.val()
            && ((self.report_era.val() == self.era.q.val())
                || (self.report_era.val() == self.previous_era.q.val())
                || (self.report_era.val() == self.next_era.val()));
        self.report_near.next = self.is_near.q.val();
        self.report_in_next_era.next = self.in_next_era.q.val();
        if self.reset.val() {
            self.started.d.next = false;
            self.recent.d.next = 0.into();
        }
    }
}
