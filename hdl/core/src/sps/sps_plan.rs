//! Knows each priority's next slot with SPS bits, and whether it has been listed. On a command it starts, one after
//! another, the forecast and the walks that are then needed.
//!
//! `standing` follows `slot` by one clock, and `ready` and `present` follow `report` by two. `idle` falls on the clock
//! after a command.

use super::records::{Settling, Standing, WalkPass};
use super::sps_next_slot::{Soonest, SpsNextSlot};
use crate::base::*;

states! {
    Goal {
        None,
        /// Only what an activation, a release or a new era has made necessary.
        Tidy,
        Prepare,
        Complete,
        Flush,
    }
}

hardware! {
    pub struct SpsPlan(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub setup: Signal<In, Setup>,
        pub command: Signal<In, Command>,
        pub now: Signal<In, Now>,
        pub ticked: Signal<In, Bit>,
        pub moved: Signal<In, Bit>,
        pub report: Signal<In, Slot>,
        pub grant: Signal<In, Grant>,
        /// With `Commit`: an activation, of this ending, at this instant.
        pub activates: Signal<In, Bit>,
        pub ending: Signal<In, Ending>,
        pub instant: Signal<In, Bits<21>>,
        pub any_active: Signal<In, Bit>,
        pub any_stored: Signal<In, Bit>,
        /// A reception's feedback slot; and that it is pending, one clock after it or later.
        pub slot: Signal<In, Slot>,
        pub standing: Signal<Out, Standing>,
        pub pending: Signal<In, Bit>,
        /// A DCI takes a Type-1 occasion in this slot.
        pub occupies: Signal<In, Bit>,
        pub occupied: Signal<In, Slot>,
        /// A forecast has met a fault; or it is true, but hides one.
        pub spoiled: Signal<In, Bit>,
        pub unforeseen: Signal<In, Bit>,
        /// Also `k1_hold`, whose jobs must not meet those of SPS.
        pub others_idle: Signal<In, Bit>,
        pub idle: Signal<Out, Bit>,
        pub settle: Signal<Out, Bit>,
        pub settling: Signal<Out, Settling>,
        pub walk: Signal<Out, WalkPass>,
        pub discard: Signal<Out, Bit>,
        pub priority: Signal<Out, Bit>,
        /// The grant that a list must heed.
        pub heeded: Signal<Out, Grant>,
        pub has_forecast: Signal<Out, Bit>,
        pub stale: Signal<Out, Bit>,
        pub ready: Signal<Out, Bit>,
        pub unsettled: Signal<Out, Bit>,
        /// The report's slot has been listed.
        pub present: Signal<Out, Bit>,
        next_slots: [SpsNextSlot; 2] = [false, true].map(|high| SpsNextSlot::new(build, high)),
        own: Signal<Local, Soonest>,
        reported: Signal<Local, Soonest>,
        compared: DFF<Standing>,
        /// By priority.
        passed: Signal<Local, Bits<2>>,
        unlisted: Signal<Local, Bits<2>>,
        /// The report's slot is its priority's next, is before that, and is in the present uplink slot.
        at_soonest: DFF<Bit>,
        before_soonest: DFF<Bit>,
        in_present: DFF<Bit>,
        goal: DFF<Goal>,
        /// Clocks until the comparisons are current.
        delay: DFF<Bits<2>>,
        forecast: DFF<Bit>,
        started: DFF<WalkPass>,
        listing: DFF<Bit>,
        /// A reception can have its feedback in its own uplink slot.
        quick: DFF<Bit>,
        /// The queues have a forecast; it has been made for this slot; and it can be relied on.
        forecast_stored: DFF<Bit>,
        forecast_made: DFF<Bit>,
        forecast_good: DFF<Bit>,
        must_discard: DFF<Bit>,
        discarding: DFF<Bit>,
        must_refresh: DFF<Bit>,
        /// The latest activation, while it is near enough to compare with, and that it came after the grant.
        latest: DFF<Bits<21>>,
        recent: DFF<Bits<4>>,
        late: DFF<Bit>,
        has_forecasts: Constant<Bit> = flag(forecasts(build)),
        has_priorities: Constant<Bit> = flag(build.two_priorities),
    }
}

impl Logic for SpsPlan {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, compared, at_soonest, before_soonest, in_present, goal, delay, forecast);
        dff_setup!(self, clock, started, listing, quick, forecast_stored, forecast_made, forecast_good, must_discard);
        dff_setup!(self, clock, discarding, must_refresh, latest, recent, late);
        self.passed.next = 0.into();
        self.unlisted.next = 0.into();
        for i in 0..2 {
            self.next_slots[i].clock.next = self.clock.val();
            self.next_slots[i].clear.next = self.reset.val() || self.started.q.val() == WalkPass::Refresh;
            self.next_slots[i].now.next = self.now.val();
            self.next_slots[i].sooner.next = self.pending.val() && !self.compared.q.val().later;
            self.next_slots[i].slot.next = self.slot.val();
            self.next_slots[i].list.next = self.started.q.val() == WalkPass::List;
            self.next_slots[i].listing.next = self.has_priorities.val() && self.listing.q.val();
            self.next_slots[i].unlist.next = self.command.val() == Command::Complete && self.late.q.val();
            self.next_slots[i].occupies.next = self.occupies.val();
            self.next_slots[i].occupied.next = self.occupied.val();
            self.passed.next = self.passed.val().replace_bit(i, self.next_slots[i].passed.val());
            self.unlisted.next = self.unlisted.val().replace_bit(i, self.next_slots[i].unlisted.val());
        }
        self.own.next = self.next_slots[0].soonest.val();
        if self.slot.val().priority {
            self.own.next = self.next_slots[1].soonest.val();
        }
        self.compared.d.next.same = self.own.val().valid && (self.own.val().slot == self.slot.val());
        self.compared.d.next.later = self.own.val().valid
            && (bit_cast::<20, 21>(self.own.val().slot.into()) - bit_cast::<20, 21>(self.slot.val().into()))
                .get_bit(19);
        self.compared.d.next.listed = self.own.val().listed;
        self.standing.next = self.compared.q.val();
        self.reported.next = self.next_slots[0].soonest.val();
        if self.report.val().priority {
            self.reported.next = self.next_slots[1].soonest.val();
        }
        self.at_soonest.d.next = self.reported.val().valid && (self.reported.val().slot == self.report.val());
        self.before_soonest.d.next = !self.reported.val().valid
            || (bit_cast::<20, 21>(self.report.val().into()) - bit_cast::<20, 21>(self.reported.val().slot.into()))
                .get_bit(19);
        self.in_present.d.next = self.report.val().time == self.now.val().time;
        self.late.d.next = self.grant.val().valid
            && !self.setup.val().settings.v17
            && self.recent.q.val().get_bit(0)
            && (self.grant.val().instant - self.latest.q.val()).get_bit(20);

        self.idle.next = self.goal.q.val() == Goal::None;
        self.has_forecast.next = self.forecast_stored.q.val();
        self.present.next = self.at_soonest.q.val() && self.reported.val().listed;
        self.unsettled.next = self.any_active.val() && (!self.ticked.val() || self.quick.q.val());
        self.ready.next = (self.before_soonest.q.val() || (self.present.val() && !self.late.q.val()))
            && (!self.any_active.val()
                || (self.ticked.val()
                    && self.in_present.q.val()
                    && (!self.quick.q.val() || (self.forecast_made.q.val() && self.forecast_good.q.val()))));
        self.stale.next = self.passed.val().any()
            || self.unlisted.val().any()
            || (self.has_forecasts.val() && self.quick.q.val() && !self.forecast_made.q.val());
        self.walk.next = self.started.q.val();
        self.discard.next = self.discarding.q.val();
        self.priority.next = self.has_priorities.val() && self.listing.q.val();
        self.heeded.next.instant = self.grant.val().instant;
        self.heeded.next.valid = self.late.q.val() && (self.goal.q.val() == Goal::Complete);
        self.settle.next = self.forecast.q.val();
        self.settling.next = Settling::Ended;
        if self.forecast.q.val() {
            self.settling.next = Settling::Forecast;
        }

        self.forecast.d.next = false;
        self.started.d.next = WalkPass::None;
        self.delay.d.next = self.delay.q.val() >> 1;
        if !self.others_idle.val() {
            self.delay.d.next = 1.into();
        }
        match self.command.val() {
            Command::Settle => self.settle.next = true,
            Command::SettleReport => {
                self.settle.next = true;
                self.settling.next = Settling::Report;
            }
            Command::SettleFlush => {
                self.settle.next = true;
                self.settling.next = Settling::Flush;
            }
            Command::Commit => {
                self.goal.d.next = Goal::Tidy;
                self.forecast_made.d.next = false;
                self.must_discard.d.next = self.forecast_stored.q.val();
                if self.activates.val() {
                    self.latest.d.next = self.instant.val();
                    self.recent.d.next = 15.into();
                    if (self.ending.val().k1 == 0)
                        || (!self.ending.val().priority && self.setup.val().low.subslot_bits.any())
                        || (self.ending.val().priority && self.setup.val().high.subslot_bits.any())
                    {
                        self.quick.d.next = true;
                    }
                }
            }
            Command::Age => {
                self.goal.d.next = Goal::Tidy;
                self.must_refresh.d.next = self.any_stored.val();
                self.recent.d.next = self.recent.q.val() >> 1;
            }
            Command::Prepare => self.goal.d.next = Goal::Prepare,
            Command::Complete => self.goal.d.next = Goal::Complete,
            Command::Flush => self.goal.d.next = Goal::Flush,
            _ => {}
        }
        if self.goal.q.val() == Goal::None {
            self.delay.d.next = 1.into();
        } else if !self.delay.q.val().any() {
            self.delay.d.next = 3.into();
            if self.goal.q.val() == Goal::Flush {
                self.goal.d.next = Goal::Tidy;
                if self.any_stored.val() {
                    self.started.d.next = WalkPass::Flush;
                }
            } else if self.must_discard.q.val()
                || self.must_refresh.q.val()
                || (self.passed.val().any() && (self.goal.q.val() != Goal::Tidy))
            {
                self.started.d.next = WalkPass::Refresh;
                self.discarding.d.next = self.must_discard.q.val();
                self.forecast_stored.d.next = self.forecast_stored.q.val() && !self.must_discard.q.val();
                self.must_discard.d.next = false;
                self.must_refresh.d.next = false;
            } else if (self.goal.q.val() == Goal::Prepare)
                && self.has_forecasts.val()
                && self.quick.q.val()
                && !self.forecast_made.q.val()
            {
                self.must_discard.d.next = self.forecast_stored.q.val();
                if !self.forecast_stored.q.val() {
                    self.forecast.d.next = true;
                    self.forecast_stored.d.next = true;
                    self.forecast_made.d.next = true;
                    self.forecast_good.d.next = true;
                }
            } else if (self.goal.q.val() == Goal::Prepare) && self.unlisted.val().any() {
                self.started.d.next = WalkPass::List;
                self.listing.d.next = !self.unlisted.val().get_bit(0);
            } else if (self.goal.q.val() == Goal::Complete) && self.at_soonest.q.val() && !self.reported.val().listed {
                self.started.d.next = WalkPass::List;
                self.listing.d.next = self.report.val().priority;
            } else {
                self.goal.d.next = Goal::None;
                self.quick.d.next = self.quick.q.val() && self.any_active.val();
            }
        }
        if self.spoiled.val() || self.unforeseen.val() {
            self.forecast_good.d.next = false;
        }
        if self.spoiled.val() {
            self.must_discard.d.next = true;
        }
        if self.moved.val() {
            self.forecast_made.d.next = false;
        }

        if self.reset.val() {
            self.listing.d.next = false;
            self.goal.d.next = Goal::None;
            self.quick.d.next = false;
            self.forecast_stored.d.next = false;
            self.forecast_made.d.next = false;
            self.must_discard.d.next = false;
            self.must_refresh.d.next = false;
            self.recent.d.next = 0.into();
        }
    }
}
