//! Turns to NACK the Type-1 occasions of DCIs that came after a PUSCH's uplink grant (9.1.2.2).
//!
//! It logs every Type-1 DCI that passes. A report with a grant reads the log backwards, four clocks an entry, and
//! erases those of its own slot. Other jobs pass in one clock. `late` follows `grant` by one clock.

use crate::base::*;

states! {
    LogState {
        Idle,
        Read,
        Visit,
        Emit,
    }
}

packed! {
    Logged {
        instant: 21,
        slot: Slot,
        context: 6,
        part: 5,
        place: Place,
    }
}

hardware! {
    pub struct AfterGrant(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        pub grant: Signal<In, Grant>,
        /// A DCI came after the grant, so the report must pass through here.
        pub late: Signal<Out, Bit>,
        /// More DCIs came after it than the log holds.
        pub overrun: Signal<Out, Bit>,
        stage: Stage<Job>,
        log: Ram<Bits<10>, Logged> = Ram::new(1024),
        job: Signal<Local, Job>,
        state: DFF<LogState>,
        delay: DFF<Bits<2>>,
        newest: DFF<Bits<10>>,
        /// Where the log starts, until it has wrapped.
        oldest: DFF<Bits<10>>,
        wrapped: DFF<Bit>,
        cursor: DFF<Bits<10>>,
        newest_instant: DFF<Bits<21>>,
        /// Not zero while the newest entry is near enough to compare with.
        recent: DFF<Bits<3>>,
        newest_since: Signal<Local, Bits<21>>,
        entry_since: Signal<Local, Bits<21>>,
        is_late: DFF<Bit>,
        after: DFF<Bit>,
        own_slot: DFF<Bit>,
        overran: DFF<Bit>,
    }
}

impl Logic for AfterGrant {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            state,
            delay,
            newest,
            oldest,
            wrapped,
            cursor,
            newest_instant,
            recent,
            is_late,
            after,
            own_slot
        );
        dff_setup!(self, clock, overran);
        clock!(self, clock, stage, log);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = (self.sink.data.val().kind != JobKind::Report) || !self.is_late.q.val();
        self.stage.control.next.wait = self.state.q.val() != LogState::Idle;
        self.stage.control.next.emit = self.state.q.val() == LogState::Emit;

        self.log.write.next = self.stage.leaving.val()
            && self.job.val().dci
            && self.job.val().type1
            && self.job.val().leader
            && (self.job.val().fault == Cause::None);
        self.log.write_address.next = self.newest.q.val();
        self.log.write_data.next.instant = self.job.val().instant;
        self.log.write_data.next.slot = self.job.val().slot;
        self.log.write_data.next.context = self.job.val().context;
        self.log.write_data.next.part = self.job.val().part;
        self.log.write_data.next.place = self.job.val().place;
        if self.log.write.val() {
            self.newest.d.next = self.newest.q.val() + 1;
            self.newest_instant.d.next = self.job.val().instant;
            self.recent.d.next = 7.into();
        }
        if self.newest.q.val() == 1023 {
            self.wrapped.d.next = true;
        }
        if self.stage.leaving.val() && self.job.val().aging {
            self.recent.d.next = self.recent.q.val() >> 1;
        }
        if !self.recent.q.val().any() && !self.log.write.val() {
            self.newest.d.next = 0.into();
            self.wrapped.d.next = false;
        }
        self.oldest.d.next = 0.into();
        if self.wrapped.q.val() {
            self.oldest.d.next = self.newest.q.val() + 1;
        }
        self.newest_since.next = self.grant.val().instant - self.newest_instant.q.val();
        self.is_late.d.next =
            self.grant.val().valid && self.recent.q.val().any() && self.newest_since.val().get_bit(20);
        self.late.next = self.is_late.q.val();
        self.overrun.next = self.overran.q.val();
        if !self.grant.val().valid {
            self.overran.d.next = false;
        }

        self.log.read.next = self.state.q.val() == LogState::Read;
        self.log.read_address.next = self.cursor.q.val();
        self.entry_since.next = self.grant.val().instant - self.log.data.val().instant;
        match self.state.q.val() {
            LogState::Idle => {
                if self.stage.step1.val() {
                    self.cursor.d.next = self.newest.q.val() - 1;
                    self.delay.d.next = 2.into();
                    self.state.d.next = LogState::Read;
                }
            }
            LogState::Read => {
                self.after.d.next = self.entry_since.val().get_bit(20);
                self.own_slot.d.next = self.log.data.val().slot == self.job.val().slot;
                self.delay.d.next = self.delay.q.val() - 1;
                if !self.delay.q.val().any() {
                    self.state.d.next = LogState::Visit;
                }
            }
            LogState::Visit => {
                if !self.after.q.val() {
                    self.state.d.next = LogState::Idle;
                } else if self.own_slot.q.val() {
                    self.state.d.next = LogState::Emit;
                } else if self.cursor.q.val() == self.oldest.q.val() {
                    self.overran.d.next = self.wrapped.q.val();
                    self.state.d.next = LogState::Idle;
                } else {
                    self.cursor.d.next = self.cursor.q.val() - 1;
                    self.delay.d.next = 2.into();
                    self.state.d.next = LogState::Read;
                }
            }
            _ => {
                if self.source.ready.val() {
                    self.own_slot.d.next = false;
                    self.state.d.next = LogState::Visit;
                }
            }
        }

        self.stage.result.next = self.job.val();
        if self.state.q.val() == LogState::Emit {
            self.stage.result.next.kind = JobKind::Erase;
            self.stage.result.next.feedback = true;
            self.stage.result.next.crc = 0.into();
            self.stage.result.next.context = self.log.data.val().context;
            self.stage.result.next.part = self.log.data.val().part;
            self.stage.result.next.place = self.log.data.val().place;
        }

        if self.reset.val() {
            self.state.d.next = LogState::Idle;
            self.recent.d.next = 0.into();
        }
    }
}
