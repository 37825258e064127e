//! Finds each job's position, and hands its PDSCH to `verdict`.
//!
//! Two jobs are in hand at once: one gets its Type-1 occasion, and the one before it its context and location. Each
//! takes up to 15 clocks, and one more for each row that it has cleared. While neither is there, a report reads the
//! contexts through `inspect`.

use super::after_grant::AfterGrant;
use super::job::{Job, Placed, SpsJob, Timed};
use super::occasion_claim::{Marks, OccasionClaim};
use super::part_state::{PartState, PartTracker};
use super::slot_summary::{SlotSummary, Summary};
use super::slot_table::{Lookup, SlotTable};
use super::type1_position::Type1Position;
use crate::base::*;
use crate::verdict::{Update, UpdateKind};

states! {
    PlaceState {
        Idle,
        LookUp,
        Read,
        Fetch,
        Count,
        Scale,
        Locate,
        Measure,
        Clear,
        Offer,
    }
}

packed! {
    /// A report's look at its context.
    Inspect {
        slot: Slot,
        look_up: bool,
        part: 5,
        read: bool,
        grant: Grant,
        erase: bool,
    }

    Inspected {
        lookup: Lookup,
        /// These follow `read` by two clocks.
        summary: Summary,
        part: Part,
        state: PartState,
        erasing: bool,
        overrun: bool,
    }
}

hardware! {
    pub struct Placement(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<In, Setup>,
        pub sweep: Signal<In, Sweep>,
        pub command: Signal<In, Command>,
        pub sink: Sink<Timed>,
        pub sps: Sink<SpsJob>,
        /// The occasion that a `Claim` is for, and whether it is the first of its report.
        pub claimed: Signal<In, Occasion>,
        pub first_claim: Signal<In, Bit>,
        pub placed: Signal<Out, Placed>,
        /// A DCI takes a Type-1 occasion in this slot.
        pub occupies: Signal<Out, Bit>,
        pub slot: Signal<Out, Slot>,
        pub source: Source<Update>,
        pub store_idle: Signal<In, Bit>,
        pub clear: Signal<Out, RowAccess>,
        pub erased: Source<Location>,
        pub fault: Signal<Out, Cause>,
        pub dci_dropped: Signal<Out, Bit>,
        pub idle: Signal<Out, Bit>,
        pub inspect: Signal<In, Inspect>,
        pub inspected: Signal<Out, Inspected>,
        pub listing: Signal<In, Bits<6>>,
        pub listed: Signal<Out, OpenSlot>,
        position: Type1Position,
        slots: SlotTable,
        summaries: SlotSummary,
        parts: PartTracker,
        claim: OccasionClaim,
        after_grant: AfterGrant,
        arriving: Signal<Local, Timed>,
        upcoming: DFF<Timed>,
        has_next: DFF<Bit>,
        positioning: DFF<Bit>,
        next_ready: Signal<Local, Bit>,
        taking: Signal<Local, Bit>,
        needs_context: Signal<Local, Bit>,
        /// It has no Type-1 occasion; and neither it nor its DCI has a fault so far.
        unplaced: Signal<Local, Bit>,
        sound: Signal<Local, Bit>,
        state: DFF<PlaceState>,
        job: DFF<Job>,
        occasion: DFF<Occasion>,
        is_claim: DFF<Bit>,
        /// The claim has passed the DCIs of its slot, and goes on to the other SPS receptions.
        among_sps: DFF<Bit>,
        cause: DFF<Cause>,
        counted: DFF<Bit>,
        raised: DFF<Cause>,
        dropped: DFF<Bit>,
        stands: DFF<Bit>,
        claims: DFF<Bit>,
        updates: DFF<Bit>,
        first_bits: DFF<Bit>,
        commits: Signal<Local, Bit>,
        /// The job has just been placed: in its context, in its part, and under Type-1.
        committed: DFF<Bit>,
        positioned: DFF<Bit>,
        logged: DFF<Bit>,
        fresh: DFF<Bit>,
        part_used: DFF<Bit>,
        sps_marks: DFF<Marks>,
        answer: DFF<Placed>,
        /// The page that the SPS receptions of one report claim in.
        sps_page: Constant<Bits<6>> = constant(build.open_slots),
        has_type1: Constant<Bit> = flag(build.type1),
        has_claims: Constant<Bit> = flag(build.type1 && build.sps > 0),
    }
}

impl Logic for Placement {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, upcoming, has_next, positioning, state, job, occasion, is_claim, among_sps);
        dff_setup!(self, clock, cause, counted, raised, dropped, stands, claims, updates, first_bits, answer);
        dff_setup!(self, clock, committed, positioned, logged, sps_marks, fresh, part_used);
        clock!(self, clock, position, slots, summaries, parts, claim, after_grant);
        Source::<Location>::link(&mut self.erased, &mut self.after_grant.source);
        self.idle.next = !self.has_next.q.val() && (self.state.q.val() == PlaceState::Idle) && !self.slots.aging.val();
        self.fault.next = self.raised.q.val();
        self.dci_dropped.next = self.dropped.q.val();
        self.placed.next = self.answer.q.val();
        self.slot.next = self.job.q.val().slot;

        self.sink.ready.next = !self.has_next.q.val();
        self.sps.ready.next = !self.has_next.q.val();
        self.arriving.next = self.sink.data.val();
        if self.sps.valid.val() {
            self.arriving.next.query.sliv = self.sps.data.val().sliv;
            self.arriving.next.query.multicast = self.sps.data.val().multicast;
            self.arriving.next.job.kind = self.sps.data.val().kind;
            self.arriving.next.job.fault = Cause::None;
            self.arriving.next.job.first = true;
            self.arriving.next.job.probe = false;
            self.arriving.next.job.rebind = false;
            self.arriving.next.job.received = false;
            self.arriving.next.job.feedback = false;
            self.arriving.next.job.leader = self.sps.data.val().kind != JobKind::Open;
            if self.sps.data.val().kind != JobKind::Reception {
                self.arriving.next.job.slot = self.sps.data.val().slot;
            }
            self.arriving.next.job.pdsch.process.cell = self.sps.data.val().cell;
            self.arriving.next.job.destination.type1 = self.has_type1.val();
            self.arriving.next.job.destination.fdm = self.sps.data.val().fdm;
            self.arriving.next.job.one_shot.valid = false;
        }
        self.position.tables.next = self.tables.val();
        self.position.setup.next = self.setup.val();
        self.position.start.next = !self.has_next.q.val();
        self.position.serving_cell.next = self.upcoming.q.val().job.pdsch.process.cell;
        self.position.slot.next = self.upcoming.q.val().job.slot;
        self.position.query.next = self.upcoming.q.val().query;
        if !self.has_next.q.val() {
            self.upcoming.d.next = self.arriving.val();
            self.has_next.d.next = self.sink.valid.val() || self.sps.valid.val();
            self.positioning.d.next = self.arriving.val().job.destination.type1
                && self.arriving.val().job.leader
                && (self.arriving.val().job.kind != JobKind::Claim);
        }
        self.next_ready.next = self.has_next.q.val() && (!self.positioning.q.val() || self.position.known.val());
        self.taking.next = self.next_ready.val() && (self.state.q.val() == PlaceState::Idle);
        self.unplaced.next = self.positioning.q.val() && self.position.missing.val();
        self.sound.next = (self.upcoming.q.val().job.first || self.cause.q.val() == Cause::None)
            && self.upcoming.q.val().job.fault == Cause::None
            && !self.unplaced.val();
        self.needs_context.next = self.upcoming.q.val().job.leader
            || self.upcoming.q.val().job.one_shot.valid
            || (self.upcoming.q.val().job.kind == JobKind::Open);

        self.slots.reset.next = self.reset.val();
        self.slots.setup.next = self.setup.val();
        self.slots.sweep.next = self.sweep.val();
        self.slots.now.next = self.job.q.val().now;
        self.slots.age.next = self.command.val() == Command::Age;
        self.slots.listing.next = self.listing.val();
        self.listed.next = self.slots.listed.val();
        self.slots.request.next.slot = self.inspect.val().slot;
        self.slots.open.next = self.state.q.val() == PlaceState::LookUp && !self.is_claim.q.val();
        self.slots.request.next.valid = self.inspect.val().look_up;
        if self.has_next.q.val() {
            self.slots.request.next.slot = self.upcoming.q.val().job.slot;
            self.slots.request.next.valid = self.taking.val();
        }

        self.commits.next = (self.state.q.val() == PlaceState::Clear)
            && !(self.stands.q.val()
                && self.job.q.val().leader
                && !self.is_claim.q.val()
                && self.parts.uncleared.val())
            && (!self.claims.q.val() || self.claim.done.val());
        self.summaries.read.next =
            self.inspect.val().read || ((self.state.q.val() == PlaceState::LookUp) && self.slots.lookup.val().known);
        self.summaries.context.next = self.slots.lookup.val().context;
        self.fresh.d.next = self.slots.lookup.val().opened || !self.slots.lookup.val().found;
        self.summaries.fresh.next = self.fresh.q.val();
        self.committed.d.next = self.commits.val() && self.slots.lookup.val().found && !self.is_claim.q.val();
        self.positioned.d.next = self.committed.d.val() && self.stands.q.val() && self.job.q.val().leader;
        self.logged.d.next = self.positioned.d.val() && self.job.q.val().destination.type1;
        self.summaries.commit.next = self.committed.q.val();
        self.summaries.serial.next = self.after_grant.serial.val();
        self.summaries.marks.next = self.claim.marked.val();
        self.summaries.job.next = self.job.q.val();
        self.summaries.location.next = self.parts.location.val();
        self.summaries.stands.next = self.stands.q.val();
        self.summaries.overflows.next = self.cause.q.val() == Cause::CodebookBits;

        self.parts.tables.next = self.tables.val();
        self.parts.setup.next = self.setup.val();
        self.parts.read.next = self.summaries.read.val();
        self.parts.context.next = self.slots.lookup.val().context;
        self.parts.index.next.part = self.job.q.val().destination.part;
        self.parts.index.next.priority = self.job.q.val().slot.priority;
        if self.inspect.val().read {
            self.parts.index.next.part = self.inspect.val().part;
            self.parts.index.next.priority = self.inspect.val().slot.priority;
        }
        self.parts.job.next = self.job.q.val();
        self.parts.occasion.next = self.occasion.q.val();
        self.parts.used.next = self.part_used.q.val();
        self.part_used.d.next = self.summaries.summary.val().used.get_bit(self.job.q.val().destination.part.index());
        self.parts.steps.next.count = self.state.q.val() == PlaceState::Count;
        self.parts.steps.next.scale = self.state.q.val() == PlaceState::Scale;
        self.parts.steps.next.locate = self.state.q.val() == PlaceState::Locate;
        self.parts.steps.next.measure = self.state.q.val() == PlaceState::Measure;
        self.parts.steps.next.clear = (self.state.q.val() == PlaceState::Clear)
            && self.stands.q.val()
            && self.job.q.val().leader
            && !self.is_claim.q.val()
            && self.store_idle.val();
        self.parts.steps.next.commit = self.positioned.q.val();
        self.clear.next = self.parts.cleared.val();

        self.claim.read.next = (self.state.q.val() == PlaceState::LookUp) && self.slots.lookup.val().known;
        self.claim.page.next = self.slots.lookup.val().context;
        self.claim.fresh.next = !self.summaries.summary.val().type1_dci;
        self.claim.marks.next = self.summaries.summary.val().marks;
        if self.among_sps.q.val() {
            self.claim.marks.next = self.sps_marks.q.val();
            self.claim.page.next = self.sps_page.val();
            self.claim.fresh.next = self.first_claim.val();
        }
        if self.answer.q.val().valid && self.claims.q.val() {
            self.sps_marks.d.next = self.claim.marked.val();
        }
        self.claim.first_bit.next = self.occasion.q.val().pucch;
        self.claim.fdm.next = self.job.q.val().destination.fdm;
        self.claim.take.next = (self.state.q.val() == PlaceState::Clear) && self.claims.q.val();

        self.after_grant.reset.next = self.reset.val();
        self.after_grant.setup.next = self.setup.val();

        self.after_grant.context.next = self.slots.lookup.val().context;
        self.after_grant.newest.next.valid = self.summaries.summary.val().type1_dci;
        self.after_grant.newest.next.serial = self.summaries.summary.val().newest;
        self.after_grant.log.next = self.logged.q.val();
        self.after_grant.instant.next = self.job.q.val().dai.instant;
        self.after_grant.location.next = self.parts.location.val();
        self.after_grant.width.next = self.occasion.q.val().width;
        self.after_grant.grant.next = self.inspect.val().grant;
        self.after_grant.erase.next = self.inspect.val().erase;
        self.occupies.next = self.after_grant.log.val();

        self.inspected.next.lookup = self.slots.lookup.val();
        self.inspected.next.summary = self.summaries.summary.val();
        self.inspected.next.part = self.parts.part.val();
        self.inspected.next.state = self.parts.state.val();
        self.inspected.next.erasing = self.has_type1.val() && self.after_grant.busy.val();
        self.inspected.next.overrun = self.has_type1.val() && self.after_grant.overrun.val();

        self.source.valid.next = (self.state.q.val() == PlaceState::Offer) && self.updates.q.val();
        self.source.data.next = 0.into();
        self.source.data.next.kind = UpdateKind::Schedule;
        if self.job.q.val().kind != JobKind::Pdsch {
            self.source.data.next.kind = UpdateKind::Ack;
        } else if self.job.q.val().rebind {
            self.source.data.next.kind = UpdateKind::Rebind;
        }
        self.source.data.next.process = self.job.q.val().pdsch.process;
        self.source.data.next.leader = self.job.q.val().leader;
        self.source.data.next.fresh = self.first_bits.q.val();
        self.source.data.next.held = self.job.q.val().held;
        self.source.data.next.ndi = self.job.q.val().ndi;
        self.source.data.next.target.placed = self.job.q.val().feedback && (self.cause.q.val() == Cause::None);
        self.source.data.next.target.timed = self.job.q.val().timed;
        self.source.data.next.target.hold = self.job.q.val().hold;
        self.source.data.next.target.slot = self.job.q.val().slot;
        self.source.data.next.target.location = self.parts.location.val();
        self.source.data.next.target.tbs = self.job.q.val().pdsch.tbs;
        self.source.data.next.target.cbg = self.job.q.val().pdsch.cbg;
        self.source.data.next.target.bundle = self.job.q.val().pdsch.bundle;
        if self.job.q.val().destination.type1 {
            self.source.data.next.target.repeat = self.occasion.q.val().repeat;
        }
        self.source.data.next.origin.type1 = self.job.q.val().destination.type1;
        self.source.data.next.origin.multicast = self.job.q.val().destination.multicast;
        self.source.data.next.origin.instant = self.job.q.val().dai.instant;

        self.raised.d.next = Cause::None;
        self.answer.d.next.valid = false;
        match self.state.q.val() {
            PlaceState::Idle => {
                self.job.d.next = self.upcoming.q.val().job;
                self.is_claim.d.next = self.has_claims.val() && (self.upcoming.q.val().job.kind == JobKind::Claim);
                self.among_sps.d.next = false;
                self.first_bits.d.next = false;
                self.claims.d.next = false;
                self.stands.d.next = false;
                self.updates.d.next =
                    !self.upcoming.q.val().job.probe && self.upcoming.q.val().job.received && self.sound.val();
                if self.upcoming.q.val().job.rebind {
                    self.updates.d.next = self.upcoming.q.val().job.kind == JobKind::Pdsch;
                }
                if self.taking.val() {
                    self.has_next.d.next = false;
                    if self.positioning.q.val() {
                        self.occasion.d.next = self.position.occasion.val();
                    } else if self.is_claim.d.val() {
                        self.occasion.d.next = self.claimed.val();
                    }
                    if self.upcoming.q.val().job.first {
                        self.counted.d.next = false;
                    }
                    if self.upcoming.q.val().job.first || (self.cause.q.val() == Cause::None) {
                        self.cause.d.next = self.upcoming.q.val().job.fault;
                        if self.upcoming.q.val().job.fault == Cause::None && self.unplaced.val() {
                            self.cause.d.next = Cause::NoOccasion;
                        }
                    }
                    if self.has_claims.val() && (self.upcoming.q.val().job.kind == JobKind::Reception) {
                        self.answer.d.next.valid = true;
                        self.answer.d.next.granted = !self.position.missing.val();
                    } else if self.needs_context.val() && self.sound.val() {
                        self.state.d.next = PlaceState::LookUp;
                    } else {
                        self.state.d.next = PlaceState::Offer;
                    }
                }
            }
            PlaceState::LookUp => {
                if self.slots.lookup.val().known {
                    self.state.d.next = PlaceState::Read;
                }
            }
            PlaceState::Read => self.state.d.next = PlaceState::Fetch,
            PlaceState::Fetch => self.state.d.next = PlaceState::Count,
            PlaceState::Count => {
                self.first_bits.d.next = !self.summaries.summary.val().used.any();
                self.state.d.next = PlaceState::Scale;
            }
            PlaceState::Scale => {
                self.state.d.next = PlaceState::Locate;
                if self.is_claim.q.val() {
                    self.claims.d.next = self.among_sps.q.val() && !self.claim.taken.val();
                    self.among_sps.d.next = true;
                    self.state.d.next = PlaceState::Clear;
                    if !self.among_sps.q.val() && !self.claim.taken.val() {
                        self.state.d.next = PlaceState::LookUp;
                    }
                }
            }
            PlaceState::Locate => {
                if !self.slots.lookup.val().found {
                    self.cause.d.next = Cause::OpenSlots;
                } else if self.job.q.val().leader {
                    if self.job.q.val().destination.type1 && self.claim.taken.val() {
                        self.cause.d.next = Cause::OccasionTaken;
                    } else if self.parts.out_of_order.val() {
                        self.cause.d.next = Cause::OutOfOrder;
                    } else if self.parts.overflows.val() {
                        self.cause.d.next = Cause::CodebookBits;
                    }
                }
                self.state.d.next = PlaceState::Measure;
            }
            PlaceState::Measure => {
                self.stands.d.next = (self.cause.q.val() == Cause::None) && !self.job.q.val().probe;
                self.claims.d.next =
                    self.stands.d.val() && self.job.q.val().leader && self.job.q.val().destination.type1;
                self.updates.d.next = (self.stands.d.val() && self.job.q.val().feedback)
                    || ((self.stands.d.val() || self.job.q.val().rebind)
                        && self.job.q.val().received
                        && (self.job.q.val().kind == JobKind::Pdsch));
                self.state.d.next = PlaceState::Clear;
            }
            PlaceState::Clear => {
                if self.commits.val() {
                    self.state.d.next = PlaceState::Offer;
                    if self.is_claim.q.val() {
                        self.answer.d.next.valid = true;
                        self.answer.d.next.granted = self.claims.q.val();
                        self.state.d.next = PlaceState::Idle;
                    }
                }
            }
            _ => {
                if !self.counted.q.val() {
                    self.raised.d.next = self.cause.q.val();
                    self.counted.d.next = self.cause.q.val() != Cause::None;
                }
                if !self.job.q.val().rebind
                    && ((self.job.q.val().kind != JobKind::Open) || self.job.q.val().one_shot.valid)
                {
                    self.dropped.d.next = self.cause.q.val() != Cause::None;
                }
                if self.source.ready.val() || !self.updates.q.val() {
                    self.state.d.next = PlaceState::Idle;
                }
            }
        }
        self.placed.next.occasion = self.occasion.q.val();

        if self.reset.val() {
            self.has_next.d.next = false;
            self.state.d.next = PlaceState::Idle;
            self.dropped.d.next = false;
        }
    }
}
