//! Keeps settled SPS receptions until their report, and then gives them in order of cell, configuration and slot
//! (9.1.2): each configuration has a queue in slot order, and the queues are numbered in order of cell and index.
//!
//! A reception is stored. A verdict searches its queue from the newest. A report, flush or aging tick walks every
//! queue, which takes five clocks, and six more for each reception. Other jobs pass in one clock.

use crate::base::*;

states! {
    OrderState {
        Idle,
        OpenQueue,
        Read,
        Visit,
        EmitOccasion,
        EmitBit,
        Next,
        CloseQueue,
        Finished,
    }
}

packed! {
    Reception {
        slot: Slot,
        /// The slot that it ends in.
        end: 17,
        harq: 5,
        feedback: bool,
        multicast: bool,
        type1: bool,
        fdm: bool,
        part: 5,
        sps_part: 5,
        place: Place,
        repeat: 4,
        instant: 21,
        old: bool,
    }

    Outcome {
        has_verdict: bool,
        crc: bool,
    }

    /// Receptions are from `oldest` up to `end`.
    Pointers {
        oldest: 10,
        end: 10,
    }
}

hardware! {
    pub struct SpsOrder(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub sweep: Signal<In, Sweep>,
        pub grant: Signal<In, Grant>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        pub any_pending: Signal<Out, Bit>,
        stage: Stage<Job>,
        queues: Table<Bits<7>, SpsQueue>,
        pointers: Ram<Bits<7>, Pointers> = Ram::new(build.cells * 8),
        receptions: Ram<Bits<11>, Reception> = Ram::new(build.sps_receptions()),
        outcomes: Ram<Bits<11>, Outcome> = Ram::new(build.sps_receptions()),
        expiry: Passed,
        job: Signal<Local, Job>,
        state: DFF<OrderState>,
        delay: DFF<Bits<2>>,
        queue: DFF<Bits<7>>,
        oldest: DFF<Bits<10>>,
        cursor: DFF<Bits<10>>,
        address: DFF<Bits<11>>,
        stored: DFF<Bits<12>>,
        any_stored: DFF<Bit>,
        following: Signal<Local, Bits<10>>,
        length: Signal<Local, Bits<10>>,
        passed: DFF<Bit>,
        matched: DFF<Bit>,
        since_grant: Signal<Local, Bits<21>>,
        after_grant: DFF<Bit>,
        failed: DFF<Bit>,
        storing: DFF<Bit>,
        searching: DFF<Bit>,
        emitting: Signal<Local, Bit>,
        has_sps: Constant<Bit> = Constant::new(build.sps > 0),
        stores: DFF<Bit>,
        decides: DFF<Bit>,
        /// The cursor is at the oldest reception, and at the newest.
        at_oldest: DFF<Bit>,
        at_newest: DFF<Bit>,
        full: DFF<Bit>,
    }
}

impl Logic for SpsOrder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, storing, searching, at_oldest, at_newest, full);
        dff_setup!(self, clock, address, stores, decides);
        dff_setup!(
            self,
            clock,
            state,
            delay,
            queue,
            oldest,
            cursor,
            stored,
            any_stored,
            passed,
            matched,
            after_grant,
            failed
        );
        clock!(self, clock, stage, queues, pointers, receptions, outcomes);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        if self.stage.idle.val() {
            self.storing.d.next = self.sink.data.val().kind == JobKind::Reception;
        }
        if self.stage.idle.val() {
            self.searching.d.next = self.sink.data.val().kind == JobKind::SpsVerdict;
        }
        self.emitting.next = self.has_sps.val()
            && ((self.state.q.val() == OrderState::EmitOccasion) || (self.state.q.val() == OrderState::EmitBit));
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = !self.has_sps.val()
            || (self.sink.data.val().fault != Cause::None)
            || !(((self.sink.data.val().kind == JobKind::Reception) && !self.sink.data.val().expired)
                || (self.sink.data.val().kind == JobKind::SpsVerdict)
                || (self.any_stored.q.val()
                    && ((self.sink.data.val().kind == JobKind::Report)
                        || (self.sink.data.val().kind == JobKind::Flush)
                        || self.sink.data.val().aging)));
        self.stage.control.next.wait = self.state.q.val() != OrderState::Finished;
        self.stage.control.next.emit = self.emitting.val();
        self.any_stored.d.next = self.stored.q.val().any();
        self.any_pending.next = self.any_stored.q.val() && self.has_sps.val();

        self.queues.write.next = self.tables.val();
        self.queues.read.next = self.state.q.val() == OrderState::OpenQueue;
        self.queues.index.next = self.queue.q.val();
        self.pointers.read.next = self.state.q.val() == OrderState::OpenQueue;
        self.pointers.read_address.next = self.queue.q.val();
        self.pointers.write.next = self.state.q.val() == OrderState::CloseQueue;
        self.pointers.write_address.next = self.queue.q.val();
        self.pointers.write_data.next = self.pointers.data.val();
        self.pointers.write_data.next.oldest = self.oldest.q.val();
        self.address.d.next = self.queues.entry.val().base
            | bit_cast::<11, 9>(self.cursor.q.val().get_bits::<9>(0) & self.queues.entry.val().mask);
        self.receptions.read.next = self.state.q.val() == OrderState::Read;
        self.receptions.read_address.next = self.address.q.val();
        self.outcomes.read.next = self.state.q.val() == OrderState::Read;
        self.outcomes.read_address.next = self.address.q.val();

        self.stores.d.next = false;
        self.decides.d.next = false;
        self.receptions.write.next = self.stores.q.val();
        self.receptions.write_address.next = self.address.q.val();
        self.receptions.write_data.next.slot = self.job.val().slot;
        self.receptions.write_data.next.end = bit_cast::<17, 20>(self.job.val().row_end);
        self.receptions.write_data.next.harq = self.job.val().harq;
        self.receptions.write_data.next.feedback = self.job.val().feedback;
        self.receptions.write_data.next.multicast = self.job.val().multicast;
        self.receptions.write_data.next.type1 = self.job.val().type1;
        self.receptions.write_data.next.fdm = self.job.val().fdm;
        self.receptions.write_data.next.part = self.job.val().part;
        self.receptions.write_data.next.sps_part = self.job.val().sps_part;
        self.receptions.write_data.next.place = self.job.val().place;
        self.receptions.write_data.next.repeat = self.job.val().repeat;
        self.receptions.write_data.next.instant = self.job.val().instant;
        self.receptions.write_data.next.old = self.job.val().old;
        self.outcomes.write.next = self.stores.q.val() || self.decides.q.val();
        self.outcomes.write_address.next = self.address.q.val();
        self.outcomes.write_data.next.has_verdict = self.job.val().has_verdict || self.searching.q.val();
        self.outcomes.write_data.next.crc = self.job.val().crc == 1;

        self.expiry.slot.next = self.receptions.data.val().slot;
        self.expiry.now.next = self.job.val().now;
        self.since_grant.next = self.grant.val().instant - self.receptions.data.val().instant;
        self.following.next = self.cursor.q.val() + 1;
        self.length.next = self.pointers.data.val().end - self.oldest.q.val();
        if self.delay.q.val().any() {
            self.delay.d.next = self.delay.q.val() - 1;
        }

        match self.state.q.val() {
            OrderState::Idle => {
                self.failed.d.next = false;
                self.delay.d.next = 2.into();
                if self.stage.step1.val() {
                    self.queue.d.next = 0.into();
                    if self.storing.q.val() || self.searching.q.val() {
                        self.queue.d.next = self.job.val().queue;
                    }
                    self.state.d.next = OrderState::OpenQueue;
                }
            }
            OrderState::OpenQueue => {
                if !self.delay.q.val().any() {
                    self.oldest.d.next = self.pointers.data.val().oldest;
                    self.cursor.d.next = self.pointers.data.val().oldest;
                    if self.searching.q.val() {
                        self.cursor.d.next = self.pointers.data.val().end - 1;
                    }
                    self.delay.d.next = 3.into();
                    self.state.d.next = OrderState::Read;
                    if self.pointers.data.val().oldest == self.pointers.data.val().end {
                        self.failed.d.next = self.searching.q.val();
                        self.state.d.next = OrderState::CloseQueue;
                    }
                }
            }
            OrderState::Read => {
                self.at_oldest.d.next = self.cursor.q.val() == self.oldest.q.val();
                self.at_newest.d.next = self.following.val() == self.pointers.data.val().end;
                self.full.d.next = self.length.val() > bit_cast::<10, 9>(self.queues.entry.val().mask);
                self.passed.d.next = self.expiry.passed.val();
                self.matched.d.next = self.receptions.data.val().slot == self.job.val().slot;
                if self.searching.q.val() {
                    self.matched.d.next = self.receptions.data.val().end == bit_cast::<17, 20>(self.job.val().time);
                }
                // Release 18 turns to NACK what a DCI after the uplink grant activates (9.1.2.2).
                self.after_grant.d.next = self.grant.val().valid
                    && !self.settings.val().v17
                    && self.receptions.data.val().type1
                    && !self.receptions.data.val().old
                    && self.since_grant.val().get_bit(20);
                if !self.delay.q.val().any() {
                    self.state.d.next = OrderState::Visit;
                }
            }
            OrderState::Visit => {
                self.state.d.next = OrderState::Next;
                if self.searching.q.val() {
                    self.cursor.d.next = self.cursor.q.val() - 1;
                    self.delay.d.next = 3.into();
                    self.state.d.next = OrderState::Read;
                    if self.matched.q.val() || self.at_oldest.q.val() {
                        self.failed.d.next =
                            !self.matched.q.val() || self.passed.q.val() || self.outcomes.data.val().has_verdict;
                        self.decides.d.next = !self.failed.d.val();
                        self.state.d.next = OrderState::Finished;
                    }
                } else if self.storing.q.val() {
                    // Only to make room: it stops at the first reception that is still pending.
                    if !self.passed.q.val() {
                        self.failed.d.next = self.full.q.val();
                        self.cursor.d.next = self.pointers.data.val().end;
                        self.state.d.next = OrderState::CloseQueue;
                    }
                } else if !self.passed.q.val() && self.receptions.data.val().feedback {
                    if self.job.val().kind == JobKind::Flush {
                        self.state.d.next = OrderState::EmitBit;
                    } else if self.matched.q.val() && (self.job.val().kind == JobKind::Report) {
                        self.state.d.next = OrderState::EmitBit;
                        if self.receptions.data.val().type1 {
                            self.state.d.next = OrderState::EmitOccasion;
                        }
                    }
                }
            }
            OrderState::EmitOccasion => {
                if self.source.ready.val() {
                    self.state.d.next = OrderState::EmitBit;
                }
            }
            OrderState::EmitBit => {
                if self.source.ready.val() {
                    self.state.d.next = OrderState::Next;
                }
            }
            OrderState::Next => {
                self.cursor.d.next = self.following.val();
                if self.at_oldest.q.val()
                    && (self.passed.q.val() || (self.matched.q.val() && (self.job.val().kind == JobKind::Report)))
                {
                    self.oldest.d.next = self.following.val();
                    self.stored.d.next = self.stored.q.val() - 1;
                }
                self.delay.d.next = 3.into();
                self.state.d.next = OrderState::Read;
                if self.at_newest.q.val() {
                    self.state.d.next = OrderState::CloseQueue;
                }
            }
            OrderState::CloseQueue => {
                self.queue.d.next = self.queue.q.val() + 1;
                self.delay.d.next = 2.into();
                self.state.d.next = OrderState::OpenQueue;
                if self.storing.q.val() && !self.failed.q.val() {
                    self.stores.d.next = true;
                    self.pointers.write_data.next.end = self.pointers.data.val().end + 1;
                    self.stored.d.next = self.stored.q.val() + 1;
                }
                if self.storing.q.val()
                    || self.searching.q.val()
                    || ((bit_cast::<8, 7>(self.queue.q.val()) + 1) >= self.settings.val().sps_queues)
                {
                    self.state.d.next = OrderState::Finished;
                }
            }
            _ => {
                if self.stage.leaving.val() {
                    self.state.d.next = OrderState::Idle;
                }
            }
        }
        if self.sweep.val().active {
            self.pointers.write.next = true;
            self.pointers.write_address.next = bit_cast::<7, 9>(self.sweep.val().index);
            self.pointers.write_data.next = 0.into();
        }

        self.stage.result.next = self.job.val();
        if self.storing.q.val() {
            // It takes its position when its report comes. Until then, only its process hears of it.
            self.stage.result.next.leader = false;
        }
        if self.searching.q.val() {
            self.stage.result.next.harq = self.receptions.data.val().harq;
            self.stage.result.next.row_end = self.job.val().time;
        }
        if self.emitting.val() {
            self.stage.result.next.kind = JobKind::SpsBit;
            self.stage.result.next.part = self.receptions.data.val().sps_part;
            self.stage.result.next.repeat = 0.into();
            if self.state.q.val() == OrderState::EmitOccasion {
                self.stage.result.next.kind = JobKind::SpsOccasion;
                self.stage.result.next.part = self.receptions.data.val().part;
                self.stage.result.next.repeat = self.receptions.data.val().repeat;
            }
            self.stage.result.next.feedback = true;
            self.stage.result.next.leader = true;
            self.stage.result.next.slot = self.receptions.data.val().slot;
            self.stage.result.next.multicast = self.receptions.data.val().multicast;
            self.stage.result.next.type1 = self.receptions.data.val().type1;
            self.stage.result.next.fdm = self.receptions.data.val().fdm;
            self.stage.result.next.place = self.receptions.data.val().place;
            self.stage.result.next.tbs = 1.into();
            self.stage.result.next.crc = 0.into();
            if self.outcomes.data.val().has_verdict && self.outcomes.data.val().crc && !self.after_grant.q.val() {
                self.stage.result.next.crc = 1.into();
            }
        } else if self.failed.q.val() && self.has_sps.val() {
            self.stage.result.next.fault = Cause::SpsReceptions;
            if self.searching.q.val() {
                self.stage.result.next.fault = Cause::StrayVerdict;
            }
        }

        if self.reset.val() {
            self.state.d.next = OrderState::Idle;
            self.stored.d.next = 0.into();
        }
    }
}
