//! Wires the SPS blocks: the verdicts' way (`lookup`, `route`, `parking`, `search`), and the work that commands start
//! (`plan`, `schedule`, `reception`, `walk`). The two never run at once, and share `state`, `queues` and `list`.

use super::records::WalkPass;
use super::sps_list::{ListRead, SpsBits, SpsList};
use super::sps_lookup::{SpsLookup, SpsVerdict};
use super::sps_parking::SpsParking;
use super::sps_plan::SpsPlan;
use super::sps_queues::SpsQueues;
use super::sps_reception::SpsReception;
use super::sps_schedule::SpsSchedule;
use super::sps_search::SpsSearch;
use super::sps_state::SpsState;
use super::sps_verdict::{Sought, SpsVerdictRoute};
use super::sps_walk::SpsWalk;
use crate::base::*;
use crate::front::{Assignment, Frame, SpsControl};
use crate::place::{Placed, SpsJob};
use crate::sequence::SpsStatus;
use crate::timing::{Finding, TimingAnswer, TimingQuery};
use crate::verdict::Update;

hardware! {
    pub struct SpsGroup(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<In, Setup>,
        pub sweep: Signal<In, Sweep>,
        pub command: Signal<In, Command>,
        pub horizon: Signal<In, Bits<17>>,
        pub now: Signal<In, Now>,
        pub ticked: Signal<In, Bit>,
        pub moved: Signal<In, Bit>,
        pub status: Signal<Out, SpsStatus>,
        pub retry: Signal<In, Bit>,
        pub idle: Signal<Out, Bit>,
        pub verdicts_idle: Signal<Out, Bit>,
        /// A configuration is active, or a reception awaits its report.
        pub in_use: Signal<Out, Bit>,
        /// It waits for a clock on which no other block has one.
        pub fault: Signal<Out, Cause>,
        pub fault_free: Signal<In, Bit>,

        pub open: Signal<In, Bit>,
        pub frame: Signal<In, Frame>,
        pub words: Signal<In, Bits<96>>,
        pub taken: Signal<Out, Bit>,
        pub activated: Signal<In, Bit>,
        pub configuration: Signal<Out, Sps>,
        pub configuration_free: Signal<Out, Bit>,
        pub dci: Signal<In, Assignment>,
        pub control: Signal<In, SpsControl>,

        pub checking: Signal<In, Bit>,
        pub dci_slot: Signal<In, Slot>,
        pub finding: Signal<Out, Finding>,
        pub query: Signal<Out, TimingQuery>,
        pub answer: Signal<In, TimingAnswer>,
        pub limit: Signal<Out, Bit>,
        pub hold_idle: Signal<In, Bit>,

        pub job: Source<SpsJob>,
        pub placed: Signal<In, Placed>,
        pub claimed: Signal<Out, Occasion>,
        pub first_claim: Signal<Out, Bit>,
        pub occupies: Signal<In, Bit>,
        pub occupied: Signal<In, Slot>,
        pub update: Source<Update>,

        pub report: Signal<In, Slot>,
        pub grant: Signal<In, Grant>,
        pub bits: Signal<Out, SpsBits>,
        pub read: Signal<In, ListRead>,
        pub list_row: Signal<Out, Bits<16>>,
        pub occasions_row: Signal<Out, Bits<16>>,

        lookup: SpsLookup,
        route: SpsVerdictRoute,
        parking: SpsParking,
        search: SpsSearch,
        plan: SpsPlan,
        schedule: SpsSchedule,
        reception: SpsReception,
        walk: SpsWalk,
        state: SpsState,
        queues: SpsQueues,
        list: SpsList,
        expiry: Passed,
        passed: DFF<Bit>,
        judging: DFF<Bit>,
        /// The job has been steady for a clock; and the route's configuration is being read.
        offered: DFF<Bit>,
        routing: DFF<Bit>,
        /// The faults of verdicts that have not been counted yet: malformed, stray early, and stray late.
        owed: DFF<Bits<3>>,
        has_sps: Constant<Bit> = flag(build.sps > 0),
    }
}

impl Logic for SpsGroup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, passed, owed, judging, offered, routing);
        clock!(self, clock, lookup, route, parking, search, plan, schedule, reception, walk, state, queues, list);
        Source::<SpsVerdict>::join(&mut self.lookup.source, &mut self.route.sink);

        Source::<Sought>::join(&mut self.route.search, &mut self.search.sink);

        self.lookup.reset.next = self.reset.val();
        self.lookup.tables.next = self.tables.val();
        self.lookup.open.next = self.open.val();
        self.lookup.frame.next = self.frame.val();
        self.lookup.words.next = self.words.val();
        self.route.reset.next = self.reset.val();
        self.route.activated.next = self.activated.val();
        self.route.active.next = self.state.active.val();
        self.route.period.next = self.state.activation.val().period;
        self.route.last.next = self.state.progress.val().last.get_bits::<17>(0);
        self.route.receptions.next = self.queues.queue.val();
        self.route.retry.next = self.retry.val();
        self.parking.reset.next = self.reset.val();
        self.parking.park.next = self.route.park.val();
        self.parking.early.next = self.route.parked.val();
        self.parking.selection.next = self.schedule.selection.val();
        self.parking.last_repetition.next = self.state.slots.val().last_repetition;
        self.search.reset.next = self.reset.val();
        self.search.setup.next = self.setup.val();
        self.search.now.next = self.now.val();
        self.search.guess.next = self.queues.guess.val();
        self.search.reception.next = self.queues.reception.val();
        self.search.fate.next = self.queues.fate.val();
        self.search.passed.next = self.passed.q.val();
        self.search.standing.next = self.plan.standing.val();

        self.search.update.ready.next = self.update.ready.val();

        self.plan.reset.next = self.reset.val();
        self.plan.setup.next = self.setup.val();
        self.plan.command.next = self.command.val();
        self.plan.now.next = self.now.val();
        self.plan.ticked.next = self.ticked.val();
        self.plan.moved.next = self.moved.val();
        self.plan.report.next = self.report.val();
        self.plan.grant.next = self.grant.val();
        self.plan.activates.next = self.dci.val().kind == JobKind::Activation;
        self.plan.ending.next = self.dci.val().ending;
        self.plan.instant.next = self.dci.val().dai.instant;
        self.plan.any_active.next = self.schedule.any_active.val();
        self.plan.any_stored.next = self.walk.any_stored.val();
        self.plan.slot.next = self.queues.reception.val().slot;
        if self.reception.store.val() {
            self.plan.slot.next = self.reception.reception.val().slot;
        }
        self.plan.pending.next =
            self.walk.pending.val() || (self.walk.put.val() && self.reception.reception.val().feedback);
        self.plan.occupies.next = self.occupies.val();
        self.plan.occupied.next = self.occupied.val();
        self.plan.spoiled.next =
            self.schedule.selection.val().forecasting && (self.schedule.fault.val() != Cause::None);
        self.plan.unforeseen.next = self.search.unforeseen.val();
        self.plan.others_idle.next =
            self.schedule.idle.val() && self.walk.idle.val() && self.list.idle.val() && self.hold_idle.val();
        self.route.forecast.next = self.plan.has_forecast.val();

        self.schedule.reset.next = self.reset.val();

        self.schedule.setup.next = self.setup.val();
        self.schedule.now.next = self.now.val();
        self.schedule.horizon.next = self.horizon.val();
        self.schedule.report.next = self.report.val();
        self.schedule.settle.next = self.plan.settle.val();
        self.schedule.settling.next = self.plan.settling.val();
        self.schedule.dci.next = self.dci.val();
        self.schedule.control.next = self.control.val();
        self.schedule.configuration.next = self.lookup.configuration.val();
        self.schedule.dci_slot.next = self.dci_slot.val();
        self.schedule.checking.next = self.checking.val();
        self.schedule.commit.next = self.command.val() == Command::Commit;
        self.schedule.selected.next.active = self.state.active.val();
        self.schedule.selected.next.activation = self.state.activation.val();
        self.schedule.selected.next.progress = self.state.progress.val();
        self.schedule.selected.next.slots = self.state.slots.val();
        self.schedule.selected.next.has_verdict = self.parking.has_verdict.val();
        self.schedule.selected.next.crc = self.parking.passed.val();
        self.schedule.selected.next.any_verdict = self.parking.any_verdict.val();
        self.schedule.answer.next = self.answer.val();
        self.schedule.delivered.next = self.reception.done.val();
        self.schedule.undelivered.next = self.reception.fault.val();
        self.reception.reset.next = self.reset.val();
        self.reception.settings.next = self.setup.val().settings;
        self.reception.now.next = self.now.val();
        self.reception.run.next = self.schedule.deliver.val();
        self.reception.survivor.next = self.schedule.survivor.val();
        self.reception.hold_idle.next = self.hold_idle.val();
        self.reception.job.ready.next = self.offered.q.val() && self.job.ready.val();
        self.reception.placed.next = self.placed.val();
        self.reception.stored.next = self.walk.stored.val();
        self.reception.full.next = self.walk.full.val();
        self.reception.update.ready.next = self.update.ready.val();

        self.walk.reset.next = self.reset.val();
        self.walk.settings.next = self.setup.val().settings;
        self.walk.start.next = self.plan.walk.val();
        if self.reception.store.val() {
            self.walk.start.next = WalkPass::Store;
        }
        self.walk.discard.next = self.plan.discard.val();
        self.walk.priority.next = self.plan.priority.val();
        self.walk.grant.next = self.plan.heeded.val();
        self.walk.arrival.next.queue = self.schedule.selection.val().queue;
        self.walk.arrival.next.has_verdict = self.schedule.survivor.val().has_verdict;
        self.walk.arrival.next.crc = self.schedule.survivor.val().crc;
        self.walk.arrival.next.forecast = self.schedule.survivor.val().forecast;
        self.walk.arrival.next.first = !self.state.progress.val().follows;
        self.walk.queue.next = self.queues.queue.val();
        self.walk.reception.next = self.queues.reception.val();
        self.walk.fate.next = self.queues.fate.val();
        self.walk.passed.next = self.passed.q.val();
        self.walk.standing.next = self.plan.standing.val();
        self.walk.job.ready.next = self.offered.q.val() && self.job.ready.val();
        self.walk.placed.next = self.placed.val();
        self.walk.list.ready.next = self.list.sink.ready.val();
        self.walk.position.next = self.list.position.val();

        self.state.sweep.next = self.sweep.val();
        self.state.queue.next = self.schedule.selection.val().queue;
        self.state.read.next = self.schedule.selection.val().read || self.route.read.val();
        self.state.index.next.queue = self.schedule.selection.val().queue;
        self.state.index.next.forecast = self.schedule.selection.val().reads_forecast;
        self.routing.d.next = self.route.read.val();
        if self.routing.q.val() {
            self.state.queue.next = self.route.queue.val();
        }
        if self.schedule.idle.val() {
            self.state.index.next.queue = self.route.read_queue.val();
        }
        self.state.derive.next = self.schedule.selection.val().derive;
        self.state.write.next = self.schedule.selection.val().write;
        self.state.forecasting.next = self.schedule.selection.val().forecasting;
        self.state.survived.next = self.schedule.selection.val().survived;
        self.state.stored.next = self.schedule.selection.val().stored;
        self.state.numbered.next = self.schedule.selection.val().numbered;
        self.state.number.next = self.schedule.selection.val().number;
        self.state.first_end.next = self.dci.val().ending.slot;
        self.state.activated.next.cell = self.dci.val().pdsch.process.cell;
        self.state.activated.next.index = self.control.val().index;
        self.state.activated.next.priority = self.dci.val().ending.priority;
        self.state.activated.next.multicast = self.dci.val().destination.multicast;
        self.state.activated.next.feedback = self.dci.val().feedback;
        self.state.activated.next.type1 = self.dci.val().destination.type1;
        self.state.activated.next.fdm = self.dci.val().destination.fdm;
        self.state.activated.next.shift = self.dci.val().ending.shift;
        self.state.activated.next.period = self.lookup.configuration.val().period;
        self.state.activated.next.repeats = (self.dci.val().repetitions - 1).get_bits::<4>(0);
        self.state.activated.next.first_symbol = self.control.val().first_symbol;
        self.state.activated.next.last_symbol = self.dci.val().last_symbol;
        self.state.activated.next.sliv = self.dci.val().sliv;
        self.state.activated.next.k1 = self.dci.val().ending.k1;
        self.state.instant.next = self.dci.val().dai.instant;
        self.state.activated.next.processes = self.lookup.configuration.val().processes;
        self.state.activated.next.first_process = self.lookup.configuration.val().first_process;

        self.queues.tables.next = self.tables.val();
        self.queues.sweep.next = self.sweep.val();
        self.queues.access.next = self.walk.access.val();
        self.queues.written.next = self.walk.access.val().queue;
        if self.walk.idle.val() {
            self.queues.access.next = self.search.access.val();
            self.queues.access.next.open = self.route.read.val();
            self.queues.access.next.queue = self.route.read_queue.val();
            self.queues.written.next = self.search.access.val().queue;
        }
        self.queues.close.next = self.walk.close.val();
        self.queues.closed.next = self.walk.closed.val();
        self.queues.put.next = self.walk.put.val();
        self.queues.stored.next = self.reception.reception.val();
        self.queues.guessed.next = self.route.queue.val();
        self.expiry.slot.next = self.queues.reception.val().slot;
        self.expiry.now.next = self.now.val();
        self.passed.d.next = self.expiry.passed.val();

        self.list.reset.next = self.reset.val();
        self.list.setup.next = self.setup.val();
        self.list.begin.next = self.plan.walk.val() == WalkPass::List;
        self.list.priority.next = self.plan.priority.val();
        self.list.sink.valid.next = self.walk.list.valid.val() || self.search.list.val();
        self.list.sink.data.next = self.walk.list.data.val();
        if self.walk.idle.val() {
            self.list.sink.data.next = self.search.listing.val();
        }
        self.list.reported.next = self.report.val().priority;
        self.list.read.next = self.read.val();

        self.configuration.next = self.lookup.configuration.val();
        self.finding.next = self.schedule.finding.val();
        self.query.next = self.schedule.query.val();
        self.limit.next = self.reception.limit.val();
        self.job.data.next = self.reception.job.data.val();
        self.job.data.next.slot = self.walk.job.data.val().slot;
        self.offered.d.next = (self.reception.job.valid.val() || self.walk.job.valid.val())
            && !(self.offered.q.val() && self.job.ready.val());
        if self.walk.job.valid.val() {
            self.job.data.next.kind = self.walk.job.data.val().kind;
            self.job.data.next.fdm = self.walk.job.data.val().fdm;
        }
        self.claimed.next = 0.into();
        self.claimed.next.pucch = self.queues.reception.val().pucch;
        self.first_claim.next = self.list.unclaimed.val();
        self.update.data.next = self.reception.update.data.val();
        if self.schedule.idle.val() {
            self.update.data.next.kind = self.search.update.data.val().kind;
            self.update.data.next.process = self.search.update.data.val().process;
            self.update.data.next.origin.sps_slot = self.search.update.data.val().origin.sps_slot;
            self.update.data.next.verdict = self.search.update.data.val().verdict;
        }
        self.list_row.next = self.list.list_row.val();
        self.occasions_row.next = self.list.occasions_row.val();

        self.fault.next = Cause::None;
        if self.fault_free.val() {
            self.owed.d.next = self.owed.q.val() & (self.owed.q.val() - 1);
        }
        self.owed.d.next = self.owed.d.val()
            | bit_cast::<3, 1>(self.route.malformed.val().into())
                .replace_bit(1, self.parking.stray.val())
                .replace_bit(2, self.search.stray.val());
        if self.reset.val() {
            self.owed.d.next = 0.into();
        }
        self.judging.d.next = false;
        self.taken.next = false;
        self.configuration_free.next = true;
        self.idle.next = true;
        self.verdicts_idle.next = true;
        self.in_use.next = false;
        self.status.next = 0.into();
        self.bits.next = 0.into();
        self.job.valid.next = false;
        self.update.valid.next = false;
        if self.has_sps.val() {
            self.taken.next = self.lookup.taken.val();
            self.configuration_free.next = self.lookup.idle.val();
            self.idle.next = self.plan.idle.val() && self.schedule.idle.val() && self.walk.idle.val();
            self.verdicts_idle.next = (self.route.far.val()
                || (self.lookup.idle.val() && !self.route.judging.val() && !self.route.offering.val()))
                && self.parking.idle.val()
                && self.search.idle.val()
                && self.list.idle.val()
                && !self.search.stray.val()
                && !self.owed.q.val().any();
            self.in_use.next = self.schedule.any_active.val() || self.walk.any_stored.val();
            self.status.next.due = self.schedule.due.val();
            self.status.next.stale = self.plan.stale.val();
            self.status.next.ready = self.plan.ready.val();
            self.status.next.unsettled = self.plan.unsettled.val();
            self.status.next.judging = self.judging.q.val();
            self.judging.d.next = self.lookup.taken.val()
                || !self.lookup.idle.val()
                || self.route.judging.val()
                || self.route.far.val()
                || ((self.plan.has_forecast.val() || self.setup.val().one_shot)
                    && (self.route.offering.val() || !self.search.idle.val()));
            self.status.next.far = self.route.far.val();
            self.status.next.horizon = self.route.horizon.val();
            self.status.next.unknown = self.lookup.unknown.val();
            if self.plan.present.val() {
                self.bits.next = self.list.bits.val();
            }
            self.job.valid.next = self.offered.q.val();
            self.update.valid.next = self.reception.update.valid.val() || self.search.update.valid.val();
            if self.owed.q.val().get_bit(0) {
                self.fault.next = Cause::Malformed;
            } else if self.owed.q.val().any() {
                self.fault.next = Cause::StrayVerdict;
            } else if !self.schedule.selection.val().forecasting {
                self.fault.next = self.schedule.fault.val();
            }
        } else {
            self.status.next.ready = true;
            self.status.next.unknown = true;
        }
    }
}
