//! Holds Type-2 feedback whose K1 is the inapplicable value, until a unicast DCI of a later monitoring occasion gives
//! it a slot (9.1.3). It is dropped if that slot is later than the feedback of an SPS reception after its PDSCH.
//!
//! A held job goes on to its HARQ process at once, with no position; it is emitted again with `rebind`, ahead of the
//! later DCI. That DCI, an SPS reception or an aging tick takes five clocks for each job held. Others pass in one.

use crate::base::*;

states! {
    HoldState {
        Idle,
        Read,
        Visit,
        Emit,
        Next,
        Finished,
    }
}

packed! {
    Held {
        kind: JobKind,
        cell: 4,
        harq: 5,
        instant: 21,
        end: 21,
        counter_dai: 2,
        total_dai: 2,
        has_total_dai: bool,
        tbs: 2,
        cbg: 4,
        groups: 3,
        part: 5,
        entry: 3,
        pdschs: 4,
        members: 8,
        leader: bool,
    }

    Deadline {
        slot: 20,
        valid: bool,
        passed: bool,
        /// It was held so long ago that its times no longer compare.
        old: bool,
    }

    HoldIndex {
        position: 6,
        priority: bool,
    }
}

hardware! {
    pub struct K1Hold(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        stage: Stage<Job>,
        jobs: Ram<HoldIndex, Held> = Ram::new(64 << usize::from(build.two_priorities)),
        deadlines: Ram<HoldIndex, Deadline> = Ram::new(64 << usize::from(build.two_priorities)),
        last_symbol: Instant,
        expiry: Passed,
        job: Signal<Local, Job>,
        state: DFF<HoldState>,
        delay: DFF<Bits<2>>,
        /// By priority.
        oldest: [DFF<Bits<6>>; 2] = Default::default(),
        newest: [DFF<Bits<6>>; 2] = Default::default(),
        any_held: DFF<Bit>,
        cursor: DFF<HoldIndex>,
        first: Signal<Local, Bits<6>>,
        limit: Signal<Local, Bits<6>>,
        count: Signal<Local, Bits<6>>,
        own_end: DFF<Bits<21>>,
        holds: Signal<Local, Bit>,
        full: DFF<Bit>,
        slot: Signal<Local, Bits<20>>,
        slack: Signal<Local, Bits<20>>,
        since_end: Signal<Local, Bits<21>>,
        age_ms: Signal<Local, Bits<11>>,
        same_occasion: DFF<Bit>,
        past_deadline: DFF<Bit>,
        after_pdsch: DFF<Bit>,
        deadline_passed: DFF<Bit>,
        aged: DFF<Bit>,
        at_limit: DFF<Bit>,
    }
}

impl Logic for K1Hold {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, at_limit);
        dff_setup!(self, clock, state, delay, any_held, cursor, own_end, full);
        dff_setup!(self, clock, same_occasion, past_deadline, after_pdsch, deadline_passed, aged);
        clock!(self, clock, stage, jobs, deadlines);
        for i in 0..2 {
            self.oldest[i].clock.next = self.clock.val();
            self.oldest[i].d.next = self.oldest[i].q.val();
            self.newest[i].clock.next = self.clock.val();
            self.newest[i].d.next = self.newest[i].q.val();
        }
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = (self.sink.data.val().fault != Cause::None)
            || self.sink.data.val().probe
            || !(self.sink.data.val().inapplicable || self.any_held.q.val());
        self.stage.control.next.wait = self.state.q.val() != HoldState::Idle;
        self.stage.control.next.emit = self.state.q.val() == HoldState::Emit;

        self.first.next = self.oldest[0].q.val();
        self.limit.next = self.newest[0].q.val();
        if self.cursor.q.val().priority {
            self.first.next = self.oldest[1].q.val();
            self.limit.next = self.newest[1].q.val();
        }
        self.count.next = self.limit.val() - self.first.val();
        self.holds.next = self.stage.worked.val() && self.job.val().inapplicable && self.job.val().dci;
        self.last_symbol.slot.next = self.job.val().row_end;
        self.last_symbol.symbol.next = self.job.val().end_symbol;
        self.last_symbol.shift.next = self.job.val().shift;
        self.slot.next = bit_cast::<20, 21>(self.job.val().slot.into());

        self.jobs.read.next = self.state.q.val() == HoldState::Read;
        self.jobs.read_address.next = self.cursor.q.val();
        self.jobs.write.next =
            self.stage.leaving.val() && self.holds.val() && self.job.val().feedback && !self.full.q.val();
        self.jobs.write_address.next = self.cursor.q.val();
        self.jobs.write_data.next.kind = self.job.val().kind;
        self.jobs.write_data.next.cell = self.job.val().cell;
        self.jobs.write_data.next.harq = self.job.val().harq;
        self.jobs.write_data.next.instant = self.job.val().instant;
        self.jobs.write_data.next.end = self.own_end.q.val();
        self.jobs.write_data.next.counter_dai = self.job.val().counter_dai;
        self.jobs.write_data.next.total_dai = self.job.val().total_dai;
        self.jobs.write_data.next.has_total_dai = self.job.val().has_total_dai;
        self.jobs.write_data.next.tbs = self.job.val().tbs;
        self.jobs.write_data.next.cbg = self.job.val().cbg;
        self.jobs.write_data.next.groups = self.job.val().groups;
        self.jobs.write_data.next.part = self.job.val().part;
        self.jobs.write_data.next.entry = self.job.val().entry;
        self.jobs.write_data.next.pdschs = self.job.val().pdschs;
        self.jobs.write_data.next.members = self.job.val().members;
        self.jobs.write_data.next.leader = self.job.val().leader;
        self.deadlines.read.next = self.state.q.val() == HoldState::Read;
        self.deadlines.read_address.next = self.cursor.q.val();
        self.deadlines.write.next = self.jobs.write.val();
        self.deadlines.write_address.next = self.cursor.q.val();
        self.deadlines.write_data.next = 0.into();

        self.expiry.slot.next = self.deadlines.data.val().slot.into();
        self.expiry.slot.next.priority = self.cursor.q.val().priority;
        self.expiry.now.next = self.job.val().now;
        self.slack.next = self.deadlines.data.val().slot - self.slot.val();
        self.since_end.next = self.jobs.data.val().end - self.own_end.q.val();
        self.age_ms.next =
            bit_cast::<11, 20>(self.job.val().time >> 6) - bit_cast::<11, 21>(self.jobs.data.val().end >> 10);
        if self.delay.q.val().any() {
            self.delay.d.next = self.delay.q.val() - 1;
        }
        if self.stage.idle.val() {
            self.cursor.d.next.priority = self.sink.data.val().priority && !self.sink.data.val().aging;
        }

        match self.state.q.val() {
            HoldState::Idle => {
                if self.stage.step1.val() {
                    self.own_end.d.next =
                        self.last_symbol.instant.val() | !(bit_cast::<21, 21>(0x1fffff.into()) << self.job.val().shift);
                    self.cursor.d.next.position = self.first.val();
                    self.delay.d.next = 2.into();
                    if self.holds.val() {
                        self.cursor.d.next.position = self.limit.val();
                        if self.job.val().first {
                            self.full.d.next = self.count.val() >= 56;
                        }
                    } else if self.job.val().aging
                        || ((self.job.val().kind == JobKind::Reception) && self.job.val().feedback)
                        || (self.job.val().dci
                            && self.job.val().first
                            && !self.job.val().multicast
                            && !self.job.val().expired)
                    {
                        self.state.d.next = HoldState::Read;
                    }
                }
            }
            HoldState::Read => {
                self.same_occasion.d.next =
                    !self.deadlines.data.val().old && (self.jobs.data.val().instant == self.job.val().instant);
                self.past_deadline.d.next = self.deadlines.data.val().valid && self.slack.val().get_bit(19);
                self.after_pdsch.d.next = (self.jobs.data.val().kind == JobKind::Pdsch)
                    && (self.deadlines.data.val().old || self.since_end.val().get_bit(20));
                self.deadline_passed.d.next = self.deadlines.data.val().valid && self.expiry.passed.val();
                self.aged.d.next = (self.age_ms.val() > 0) && (self.age_ms.val() < 1024);
                self.at_limit.d.next = self.cursor.q.val().position == self.limit.val();
                if !self.delay.q.val().any() {
                    self.state.d.next = HoldState::Visit;
                    if self.at_limit.q.val() {
                        self.state.d.next = HoldState::Finished;
                    }
                }
            }
            HoldState::Visit => {
                self.state.d.next = HoldState::Next;
                self.deadlines.write_data.next = self.deadlines.data.val();
                if self.job.val().aging {
                    self.deadlines.write.next = true;
                    self.deadlines.write_data.next.old = self.deadlines.data.val().old || self.aged.q.val();
                    self.deadlines.write_data.next.passed =
                        self.deadlines.data.val().passed || self.deadline_passed.q.val();
                } else if !self.job.val().dci {
                    self.deadlines.write.next = self.after_pdsch.q.val() && !self.past_deadline.q.val();
                    self.deadlines.write_data.next.slot = self.slot.val();
                    self.deadlines.write_data.next.valid = true;
                } else if self.same_occasion.q.val() {
                    self.state.d.next = HoldState::Finished;
                } else if !self.deadlines.data.val().passed && !self.past_deadline.q.val() {
                    self.state.d.next = HoldState::Emit;
                }
            }
            HoldState::Emit => {
                if self.source.ready.val() {
                    self.state.d.next = HoldState::Next;
                }
            }
            HoldState::Next => {
                self.cursor.d.next.position = self.cursor.q.val().position + 1;
                if self.job.val().dci && self.cursor.q.val().priority {
                    self.oldest[1].d.next = self.cursor.d.val().position;
                } else if self.job.val().dci {
                    self.oldest[0].d.next = self.cursor.d.val().position;
                }
                self.delay.d.next = 2.into();
                self.state.d.next = HoldState::Read;
            }
            _ => {
                self.state.d.next = HoldState::Idle;
                if self.job.val().aging && !self.cursor.q.val().priority {
                    self.cursor.d.next.priority = true;
                    self.cursor.d.next.position = self.oldest[1].q.val();
                    self.delay.d.next = 2.into();
                    self.state.d.next = HoldState::Read;
                }
            }
        }
        self.any_held.d.next =
            (self.oldest[0].q.val() != self.newest[0].q.val()) || (self.oldest[1].q.val() != self.newest[1].q.val());
        if self.jobs.write.val() {
            self.any_held.d.next = true;
            if self.cursor.q.val().priority {
                self.newest[1].d.next = self.newest[1].q.val() + 1;
            } else {
                self.newest[0].d.next = self.newest[0].q.val() + 1;
            }
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.rebind = self.state.q.val() == HoldState::Emit;
        if self.job.val().inapplicable {
            self.stage.result.next.feedback = false;
            self.stage.result.next.leader = false;
        }
        if self.holds.val() && self.full.q.val() {
            self.stage.result.next.fault = Cause::HeldPdschs;
        }
        if self.state.q.val() == HoldState::Emit {
            self.stage.result.next.kind = self.jobs.data.val().kind;
            self.stage.result.next.cell = self.jobs.data.val().cell;
            self.stage.result.next.harq = self.jobs.data.val().harq;
            self.stage.result.next.instant = self.jobs.data.val().instant;
            self.stage.result.next.counter_dai = self.jobs.data.val().counter_dai;
            self.stage.result.next.total_dai = self.jobs.data.val().total_dai;
            self.stage.result.next.has_total_dai = self.jobs.data.val().has_total_dai;
            self.stage.result.next.tbs = self.jobs.data.val().tbs;
            self.stage.result.next.cbg = self.jobs.data.val().cbg;
            self.stage.result.next.groups = self.jobs.data.val().groups;
            self.stage.result.next.part = self.jobs.data.val().part;
            self.stage.result.next.entry = self.jobs.data.val().entry;
            self.stage.result.next.pdschs = self.jobs.data.val().pdschs;
            self.stage.result.next.members = self.jobs.data.val().members;
            self.stage.result.next.leader = self.jobs.data.val().leader;
            self.stage.result.next.first = self.jobs.data.val().leader;
            self.stage.result.next.feedback = true;
            self.stage.result.next.received = true;
            self.stage.result.next.shared = true;
            self.stage.result.next.one_shot = false;
        }

        if self.reset.val() {
            self.state.d.next = HoldState::Idle;
            self.any_held.d.next = false;
            for i in 0..2 {
                self.oldest[i].d.next = 0.into();
                self.newest[i].d.next = 0.into();
            }
        }
    }
}
