//! Sends an SPS verdict its way: to `sps_parking` if its reception is not settled yet, and to `sps_search` if it may be
//! in the queue. One that is more than 15 periods early waits under `far` until time has moved on.
//!
//! It takes a verdict every four clocks, and offers it after three.

use super::records::Queue;
use super::sps_lookup::SpsVerdict;
use crate::base::*;

states! {
    VerdictState {
        Idle,
        Fetch,
        Measure,
        Judge,
        Offer,
        Aim,
        Far,
    }
}

packed! {
    /// A verdict, with the time from its configuration's next reception to its own.
    Early {
        queue: 7,
        crc: bool,
        ahead: 16,
        period: 16,
    }

    Sought {
        verdict: SpsVerdict,
        queue: Queue,
        early: bool,
    }
}

hardware! {
    pub struct SpsVerdictRoute(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<SpsVerdict>,
        /// The latest DCI has activated a configuration.
        pub activated: Signal<In, Bit>,
        /// Reads this configuration; and the one in hand, which `active` is about while `judging`.
        pub read: Signal<Out, Bit>,
        pub read_queue: Signal<Out, Bits<7>>,
        pub queue: Signal<Out, Bits<7>>,
        pub active: Signal<In, Bit>,
        pub period: Signal<In, Bits<16>>,
        pub last: Signal<In, Bits<17>>,
        pub receptions: Signal<In, Queue>,
        /// The queues may have receptions that are not settled.
        pub forecast: Signal<In, Bit>,
        pub judging: Signal<Out, Bit>,
        pub offering: Signal<Out, Bit>,
        pub far: Signal<Out, Bit>,
        pub horizon: Signal<Out, Bits<17>>,
        pub retry: Signal<In, Bit>,
        pub malformed: Signal<Out, Bit>,
        pub park: Signal<Out, Bit>,
        pub parked: Signal<Out, Early>,
        pub search: Source<Sought>,
        state: DFF<VerdictState>,
        verdict: DFF<SpsVerdict>,
        ahead: DFF<Bits<17>>,
        furthest: DFF<Bits<20>>,
        is_active: DFF<Bit>,
        early: Signal<Local, Bit>,
        parks: DFF<Bit>,
        searches: DFF<Bit>,
        leaves: Signal<Local, Bit>,
        limit: DFF<Bits<17>>,
    }
}

impl Logic for SpsVerdictRoute {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, verdict, ahead, furthest, is_active, parks, searches, limit);
        self.leaves.next = (self.state.q.val() == VerdictState::Offer) && self.search.ready.val();
        self.sink.ready.next = (self.state.q.val() == VerdictState::Idle) || self.leaves.val();
        self.read.next = (self.sink.ready.val() && self.sink.valid.val()) || self.retry.val();
        self.read_queue.next = self.sink.data.val().queue;
        self.queue.next = self.verdict.q.val().queue;
        self.far.next = self.state.q.val() == VerdictState::Far;
        if self.far.val() {
            self.read_queue.next = self.verdict.q.val().queue;
        }
        self.offering.next = self.state.q.val() == VerdictState::Offer;
        self.judging.next = (self.state.q.val() != VerdictState::Idle) && !self.offering.val() && !self.far.val();
        self.horizon.next = self.limit.q.val();
        self.malformed.next = (self.state.q.val() == VerdictState::Fetch) && self.verdict.q.val().malformed;

        self.park.next = self.leaves.val() && self.parks.q.val();
        self.parked.next.queue = self.verdict.q.val().queue;
        self.parked.next.crc = self.verdict.q.val().crc;
        self.parked.next.ahead = self.ahead.q.val().get_bits::<16>(0);
        self.parked.next.period = self.period.val();
        self.search.valid.next = self.leaves.val() && self.searches.q.val();
        self.search.data.next.verdict = self.verdict.q.val();
        self.search.data.next.queue = self.receptions.val();
        self.search.data.next.early = self.parks.q.val();

        self.early.next = self.is_active.q.val() && !self.ahead.q.val().get_bit(16);
        match self.state.q.val() {
            VerdictState::Fetch => {
                self.is_active.d.next = self.active.val();
                self.state.d.next = VerdictState::Measure;
                if self.verdict.q.val().malformed || (self.verdict.q.val().attached && !self.activated.val()) {
                    self.state.d.next = VerdictState::Idle;
                }
            }
            VerdictState::Measure => {
                self.ahead.d.next = self.verdict.q.val().time - self.last.val();
                if self.verdict.q.val().attached {
                    self.verdict.d.next.time = self.last.val();
                    self.ahead.d.next = 0.into();
                }
                self.furthest.d.next =
                    (bit_cast::<20, 16>(self.period.val()) << 4) - bit_cast::<20, 16>(self.period.val());
                self.state.d.next = VerdictState::Judge;
            }
            VerdictState::Judge => {
                self.parks.d.next = self.early.val();
                self.searches.d.next = !self.early.val() || self.forecast.val();
                self.state.d.next = VerdictState::Offer;
                if self.early.val() && (bit_cast::<20, 17>(self.ahead.q.val()) > self.furthest.q.val()) {
                    self.state.d.next = VerdictState::Aim;
                }
            }
            VerdictState::Aim => {
                self.limit.d.next = self.verdict.q.val().time - self.furthest.q.val().get_bits::<17>(0);
                self.state.d.next = VerdictState::Far;
            }
            VerdictState::Far => {
                if self.retry.val() {
                    self.state.d.next = VerdictState::Fetch;
                }
            }
            _ => {
                if self.sink.ready.val() {
                    self.state.d.next = VerdictState::Idle;
                    if self.sink.valid.val() {
                        self.verdict.d.next = self.sink.data.val();
                        self.state.d.next = VerdictState::Fetch;
                    }
                }
            }
        }
        if self.reset.val() {
            self.state.d.next = VerdictState::Idle;
        }
    }
}
