//! Adds a reception to its queue, or walks all queues in order, each from its oldest reception. Either way it drops the
//! oldest once their slots have passed.
//!
//! A queue takes five clocks, and each reception six; one that is listed under Type-1 takes about 16 more. A walk leaves
//! a queue at the first reception after which none can matter. `idle` falls on the clock after `start`.

use super::records::{Fate, Listing, Pointers, Queue, QueueAccess, Reception, Standing, WalkPass, pointer_bits};
use crate::base::*;
use crate::place::{Placed, SpsJob};

states! {
    WalkState {
        Idle,
        Open,
        Fetch,
        Load,
        Next,
        Read,
        Wait,
        Compare,
        Visit,
        Ask,
        Claim,
        List,
        Seek,
        Put,
        Extend,
        Close,
    }
}

packed! {
    /// A reception on its way into a queue.
    Arrival {
        queue: 7,
        has_verdict: bool,
        crc: bool,
        forecast: bool,
        /// It is the first that its activation stores.
        first: bool,
    }
}

hardware! {
    pub struct SpsWalk(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub settings: Signal<In, Settings>,
        pub start: Signal<In, WalkPass>,
        /// These hold for the walk. `Refresh` drops the forecast; `List` is for this priority, and this grant.
        pub discard: Signal<In, Bit>,
        pub priority: Signal<In, Bit>,
        pub grant: Signal<In, Grant>,
        pub arrival: Signal<In, Arrival>,
        pub idle: Signal<Out, Bit>,
        pub stored: Signal<Out, Bit>,
        pub full: Signal<Out, Bit>,
        /// Some queue has a reception.
        pub any_stored: Signal<Out, Bit>,
        pub access: Signal<Out, QueueAccess>,
        pub queue: Signal<In, Queue>,
        pub reception: Signal<In, Reception>,
        pub fate: Signal<In, Fate>,
        pub close: Signal<Out, Bit>,
        pub closed: Signal<Out, Pointers>,
        pub put: Signal<Out, Bit>,
        /// These follow `reception` by one clock.
        pub passed: Signal<In, Bit>,
        pub standing: Signal<In, Standing>,
        /// `Refresh` has found pending feedback.
        pub pending: Signal<Out, Bit>,
        pub job: Source<SpsJob>,
        pub placed: Signal<In, Placed>,
        pub list: Source<Listing>,
        pub position: Signal<In, Bits<11>>,
        state: DFF<WalkState>,
        pass: DFF<WalkPass>,
        number: DFF<Bits<7>>,
        last_queue: DFF<Bit>,
        pointers: DFF<Pointers>,
        /// The reception in hand.
        cursor: DFF<Bits<9>>,
        count: Signal<Local, Bits<9>>,
address: DFF<Bits<11>>,
        /// All before it have been dropped.
        is_oldest: DFF<Bit>,
        /// The one to store is there already, from a forecast.
        foreseen: DFF<Bit>,
        in_order: DFF<Bit>,
        late: DFF<Bit>,
        claimed: DFF<Bit>,
        is_full: DFF<Bit>,
        any: DFF<Bit>,
        pointer_bits: Constant<Bits<9>> = constant(pointer_bits(build)),
queue_bits: Constant<Bits<7>> = constant(below(queues(build))),
    }
}

impl Logic for SpsWalk {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, pass, number, last_queue, pointers, address, is_oldest, in_order, late);
        dff_setup!(self, clock, claimed, is_full, any, cursor, foreseen);
        self.idle.next = self.state.q.val() == WalkState::Idle;
        self.close.next = self.state.q.val() == WalkState::Close;
        self.closed.next = self.pointers.q.val();
        self.stored.next = self.close.val() && !self.is_full.q.val();
        self.full.next = self.close.val() && self.is_full.q.val();
        self.any_stored.next = self.any.q.val();
        self.put.next = self.state.q.val() == WalkState::Put && !self.foreseen.q.val();
        self.pending.next = false;

        self.access.next.open = self.state.q.val() == WalkState::Open;
        self.access.next.queue = self.number.q.val();
        self.access.next.read = self.state.q.val() == WalkState::Read;
        self.access.next.address = self.address.q.val();
        self.access.next.write = self.put.val() || ((self.state.q.val() == WalkState::List) && self.list.ready.val());
        self.access.next.hint = self.put.val() && self.arrival.val().has_verdict;
        self.access.next.fate = self.fate.val();
        self.access.next.fate.position = self.position.val();
        self.access.next.fate.claimed = self.claimed.q.val();
        if self.put.val() {
            self.access.next.fate.has_verdict = self.arrival.val().has_verdict;
            self.access.next.fate.crc = self.arrival.val().crc;
        }
        self.job.valid.next = self.state.q.val() == WalkState::Ask;
        self.job.data.next = 0.into();
        self.job.data.next.kind = JobKind::Open;
        if self.reception.val().type1 && (self.pass.q.val() == WalkPass::List) {
            self.job.data.next.kind = JobKind::Claim;
        }
        self.job.data.next.slot = self.reception.val().slot;
        self.job.data.next.fdm = self.reception.val().fdm;
        self.list.valid.next = self.state.q.val() == WalkState::List;
        self.list.data.next.reception = self.reception.val();
        self.list.data.next.position = self.position.val();
        self.list.data.next.claimed = self.claimed.q.val();
        self.list.data.next.ack = self.fate.val().crc && !self.late.q.val();
        self.list.data.next.fresh = true;

        self.count.next = (self.queue.val().pointers.end - self.queue.val().pointers.oldest) & self.pointer_bits.val();
        if self.state.q.val() == WalkState::Next || self.state.q.val() == WalkState::Seek {
            self.address.d.next =
                self.queue.val().places.base | bit_cast::<11, 9>(self.cursor.q.val() & self.queue.val().places.mask);
        }
        if self.state.q.val() == WalkState::Visit || self.state.q.val() == WalkState::Put {
            self.cursor.d.next = (self.cursor.q.val() + 1) & self.pointer_bits.val();
        }
        match self.state.q.val() {
            WalkState::Idle => {
                if self.start.val() != WalkPass::None {
                    self.pass.d.next = self.start.val();
                    self.number.d.next = 0.into();
                    if self.start.val() == WalkPass::Store {
                        self.number.d.next = self.arrival.val().queue;
                    } else if self.start.val() == WalkPass::Refresh {
                        self.any.d.next = false;
                    }
                    self.state.d.next = WalkState::Open;
                }
            }
            WalkState::Open => {
                self.last_queue.d.next = (self.pass.q.val() == WalkPass::Store)
                    || ((bit_cast::<8, 7>(self.number.q.val()) + 1) >= self.settings.val().sps_queues);
                self.state.d.next = WalkState::Fetch;
            }
            WalkState::Fetch => self.state.d.next = WalkState::Load,
            WalkState::Load => {
                self.pointers.d.next = self.queue.val().pointers;
                if self.discard.val() && (self.pass.q.val() == WalkPass::Refresh) {
                    self.pointers.d.next.end = self.queue.val().pointers.settled;
                }
                self.cursor.d.next = self.queue.val().pointers.oldest;
                self.is_oldest.d.next = true;
                self.in_order.d.next = false;
                self.foreseen.d.next =
                    !self.arrival.val().forecast && self.queue.val().pointers.settled != self.queue.val().pointers.end;
                self.is_full.d.next =
                    (self.count.val() & !self.queue.val().places.mask).any() || self.count.val().all();
                self.state.d.next = WalkState::Next;
            }
            WalkState::Next => {
                if self.is_oldest.q.val() {
                    self.pointers.d.next.oldest = self.cursor.q.val();
                    if self.in_order.q.val() {
                        self.pointers.d.next.earlier = self.cursor.q.val();
                    }
                }
                self.state.d.next = WalkState::Read;
                if self.pass.q.val() != WalkPass::Store {
                    if self.cursor.q.val() == self.pointers.q.val().end {
                        self.state.d.next = WalkState::Close;
                    }
                } else if self.foreseen.q.val() || !self.is_full.q.val() {
                    self.is_full.d.next = false;
                    self.cursor.d.next = self.pointers.q.val().settled;
                    if self.arrival.val().forecast {
                        self.cursor.d.next = self.pointers.q.val().end;
                    }
                    self.state.d.next = WalkState::Seek;
                }
            }
            WalkState::Read => {
                self.is_oldest.d.next = self.is_oldest.q.val() && self.cursor.q.val() != self.pointers.q.val().settled;
                self.in_order.d.next = self.in_order.q.val() || self.cursor.q.val() == self.pointers.q.val().earlier;
                self.state.d.next = WalkState::Wait;
            }
            WalkState::Wait => self.state.d.next = WalkState::Compare,
            WalkState::Compare => {
                // Release 18 turns to NACK what a DCI after the uplink grant activates (9.1.2.2).
                self.late.d.next = self.grant.val().valid
                    && self.reception.val().type1
                    && !self.reception.val().old
                    && (self.grant.val().instant - self.reception.val().instant).get_bit(20);
                self.claimed.d.next = false;
                self.state.d.next = WalkState::Visit;
            }
            WalkState::Visit => {
                self.state.d.next = WalkState::Next;
                if self.passed.val() && self.is_oldest.q.val() {
                    self.is_full.d.next = false;
                } else if self.pass.q.val() == WalkPass::Store {
                    self.state.d.next = WalkState::Close;
                } else {
                    self.is_oldest.d.next = false;
                    if (self.pass.q.val() == WalkPass::List)
                        && ((self.reception.val().slot.priority != self.priority.val())
                            || (self.standing.val().later && self.in_order.q.val()))
                    {
                        self.state.d.next = WalkState::Close;
                    } else if self.reception.val().feedback && !self.passed.val() {
                        if self.pass.q.val() == WalkPass::Refresh {
                            self.pending.next = true;
                            if self.in_order.q.val() {
                                self.state.d.next = WalkState::Close;
                            }
                        } else if self.pass.q.val() == WalkPass::Flush {
                            self.state.d.next = WalkState::Ask;
                        } else if self.standing.val().same {
                            self.state.d.next = WalkState::List;
                            if self.reception.val().type1 {
                                self.state.d.next = WalkState::Ask;
                            }
                        }
                    }
                }
            }
            WalkState::Ask => {
                if self.job.ready.val() {
                    self.state.d.next = WalkState::Next;
                    if self.job.data.val().kind == JobKind::Claim {
                        self.state.d.next = WalkState::Claim;
                    }
                }
            }
            WalkState::Claim => {
                self.claimed.d.next = self.placed.val().granted;
                if self.placed.val().valid {
                    self.state.d.next = WalkState::List;
                }
            }
            WalkState::List => {
                if self.list.ready.val() {
                    self.state.d.next = WalkState::Next;
                }
            }
            WalkState::Seek => self.state.d.next = WalkState::Put,
            WalkState::Put => {
                if self.arrival.val().first && !self.foreseen.q.val() {
                    self.pointers.d.next.earlier = self.cursor.q.val();
                }
                self.state.d.next = WalkState::Extend;
            }
            WalkState::Extend => {
                if !self.foreseen.q.val() {
                    self.pointers.d.next.end = self.cursor.q.val();
                }
                if !self.arrival.val().forecast {
                    self.pointers.d.next.settled = self.cursor.q.val();
                }
                self.state.d.next = WalkState::Close;
            }
            _ => {
                if self.pointers.q.val().oldest != self.pointers.q.val().end {
                    self.any.d.next = true;
                }
                self.number.d.next = (self.number.q.val() + 1) & self.queue_bits.val();
                self.state.d.next = WalkState::Open;
                if self.last_queue.q.val() {
                    self.state.d.next = WalkState::Idle;
                }
            }
        }
        if self.reset.val() {
            self.pointers.d.next = 0.into();
            self.state.d.next = WalkState::Idle;
            self.any.d.next = false;
        }
    }
}
