//! Wires the groups of blocks together.
//!
//! A DCI goes `intake`, `front`, `timing`, `place`, `verdicts`. A verdict goes from `intake` straight to `verdicts`, or
//! to `sps`. `reports` reads what they have left, and `sequencer` decides what runs when.

use crate::base::*;
use crate::front::{Assignment, DciFront, Intake, Word};
use crate::place::{Placement, SpsJob, Timed};
use crate::report::{Beat, Reports};
use crate::sequence::Sequencer;
use crate::sps::SpsGroup;
use crate::timing::Timing;
use crate::verdict::{Update, Verdicts};

packed! {
    /// What the registers show of the engine.
    EngineStatus {
        /// It has finished with every word that it has taken; and with every whole record, whose codebook has left.
        idle: bool,
        drained: bool,
        sps: bool,
        cells: 6,
        record_taken: bool,
        report_answered: bool,
        fault: Cause,
        listed: OpenSlot,
    }
}

hardware! {
    pub struct Engine(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        /// Drops a record that is not whole.
        pub restart: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub sweep: Signal<In, Sweep>,
        pub events: Sink<Word>,
        pub codebooks: Source<Beat>,
        pub flagged: Signal<In, Bit>,
        /// The context that `listed` is about.
        pub listing: Signal<In, Bits<6>>,
        pub status: Signal<Out, EngineStatus>,
        group: GroupSetup,
        intake: Intake,
        sequencer: Sequencer,
        front: DciFront,
        timing: Timing,
        place: Placement,
        verdicts: Verdicts,
        sps: SpsGroup,
        reports: Reports,
        fault: Signal<Local, Bits<5>>,
    }
}

impl Logic for Engine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, group, intake, sequencer, front, timing, place, verdicts, sps, reports);
        Sink::<Word>::link(&mut self.events, &mut self.intake.sink);
        Source::<Assignment>::join(&mut self.front.source, &mut self.timing.sink);
        Source::<Timed>::join(&mut self.timing.source, &mut self.place.sink);
        Source::<SpsJob>::join(&mut self.sps.job, &mut self.place.sps);
        Source::<Update>::join(&mut self.place.source, &mut self.verdicts.scheduled);
        Source::<Update>::join(&mut self.sps.update, &mut self.verdicts.sps);
        Source::<Location>::join(&mut self.place.erased, &mut self.verdicts.erased);
        Source::<Beat>::link(&mut self.codebooks, &mut self.reports.source);
        self.group.tables.next = self.tables.val();

        self.intake.reset.next = self.reset.val();
        self.intake.restart.next = self.restart.val();
        self.intake.tables.next = self.tables.val();
        self.intake.taken.next = self.sequencer.release.val() || self.verdicts.taken.val() || self.sps.taken.val();

        self.sequencer.reset.next = self.reset.val();
        self.sequencer.setup.next = self.group.setup.val();
        self.sequencer.frame.next = self.intake.frame.val();
        self.sequencer.words.next = self.intake.words.val();
        self.sequencer.stream_empty.next = self.intake.idle.val();
        self.sequencer.pipeline_idle.next =
            self.timing.idle.val() && self.place.idle.val() && self.sps.idle.val() && self.reports.idle.val();
        self.sequencer.verdicts_idle.next =
            self.verdicts.idle.val() && self.sps.verdicts_idle.val() && !self.place.inspected.val().erasing;
        self.sequencer.dci.next = self.front.status.val();
        self.sequencer.job_dropped.next = self.place.dci_dropped.val();
        self.sequencer.sps.next = self.sps.status.val();
        self.sequencer.deferred.next = self.timing.deferred.val();
        self.sequencer.report.next = self.reports.status.val();

        self.front.reset.next = self.reset.val();
        self.front.tables.next = self.tables.val();
        self.front.setup.next = self.group.setup.val();
        self.front.frame.next = self.intake.frame.val();
        self.front.words.next = self.intake.words.val();
        self.front.sps.next = self.sps.configuration.val();
        self.front.sps_free.next = self.sps.configuration_free.val();
        self.front.now.next = self.sequencer.now.val();
        self.front.command.next = self.sequencer.command.val();
        self.front.accept.next = self.sequencer.accept.val();
        self.front.offer.next = self.sequencer.offer.val();

        self.timing.reset.next = self.reset.val();
        self.timing.tables.next = self.tables.val();
        self.timing.setup.next = self.group.setup.val();
        self.timing.finding.next = self.sps.finding.val();
        self.timing.query.next = self.sps.query.val();
        self.timing.limit.next = self.sps.limit.val();
        self.timing.command.next = self.sequencer.command.val();
        self.timing.report.next = self.reports.status.val().slot;

        self.place.reset.next = self.reset.val();
        self.place.tables.next = self.tables.val();
        self.place.setup.next = self.group.setup.val();
        self.place.sweep.next = self.sweep.val();
        self.place.command.next = self.sequencer.command.val();
        self.place.claimed.next = self.sps.claimed.val();
        self.place.first_claim.next = self.sps.first_claim.val();
        self.place.store_idle.next = self.verdicts.idle.val();
        self.place.inspect.next = self.reports.inspect.val();
        self.place.listing.next = self.listing.val();

        self.verdicts.reset.next = self.reset.val();
        self.verdicts.tables.next = self.tables.val();
        self.verdicts.setup.next = self.group.setup.val();
        self.verdicts.sweep.next = self.sweep.val();
        self.verdicts.now.next = self.sequencer.now.val();
        self.verdicts.epoch.next = self.sequencer.epoch.val();
        self.verdicts.open.next = self.sequencer.pass_verdict.val();
        self.verdicts.frame.next = self.intake.frame.val();
        self.verdicts.words.next = self.intake.words.val();
        self.verdicts.dci_dropped.next = self.sequencer.dci_dropped.val();
        self.verdicts.clear.next = self.place.clear.val();
        self.verdicts.read.next = self.reports.read.val();
        self.verdicts.context.next = self.place.inspected.val().lookup.context;
        self.verdicts.walker.next = self.reports.walker.val();

        self.sps.reset.next = self.reset.val();
        self.sps.tables.next = self.tables.val();
        self.sps.setup.next = self.group.setup.val();
        self.sps.sweep.next = self.sweep.val();
        self.sps.command.next = self.sequencer.command.val();
        self.sps.horizon.next = self.sequencer.horizon.val();
        self.sps.now.next = self.sequencer.now.val();
        self.sps.ticked.next = self.sequencer.ticked.val();
        self.sps.moved.next = self.sequencer.moved.val();
        self.sps.retry.next = self.sequencer.retry.val();
        self.sps.open.next = self.sequencer.pass_sps_verdict.val();
        self.sps.frame.next = self.intake.frame.val();
        self.sps.words.next = self.intake.words.val();
        self.sps.activated.next = self.sequencer.activated.val();
        self.sps.dci.next = self.front.source.data.val();
        self.sps.control.next = self.front.control.val();
        self.sps.checking.next = self.timing.checking.val();
        self.sps.dci_slot.next = self.timing.slot.val();
        self.sps.answer.next = self.timing.answer.val();
        self.sps.hold_idle.next = self.timing.idle.val();
        self.sps.placed.next = self.place.placed.val();
        self.sps.occupies.next = self.place.occupies.val();
        self.sps.occupied.next = self.place.slot.val();
        self.sps.report.next = self.reports.status.val().slot;
        self.sps.grant.next = self.reports.grant.val();
        self.sps.read.next = self.reports.list_read.val();

        self.reports.reset.next = self.reset.val();
        self.reports.tables.next = self.tables.val();
        self.reports.setup.next = self.group.setup.val();
        self.reports.now.next = self.sequencer.now.val();
        self.reports.epoch.next = self.sequencer.epoch.val();
        self.reports.frame.next = self.intake.frame.val();
        self.reports.words.next = self.intake.words.val();
        self.reports.command.next = self.sequencer.command.val();
        self.reports.refusal.next = self.sequencer.refusal.val();
        self.reports.landed.next = self.sequencer.landed.val();
        self.reports.flagged.next = self.flagged.val();
        self.reports.place_idle.next = self.place.idle.val();
        self.reports.inspected.next = self.place.inspected.val();
        self.reports.row.next = self.verdicts.row.val();
        self.reports.received.next = self.verdicts.received.val();
        self.reports.walked.next = self.verdicts.walked.val();
        self.reports.sps.next = self.sps.bits.val();
        self.reports.list_row.next = self.sps.list_row.val();
        self.reports.occasions_row.next = self.sps.occasions_row.val();

        // Only the two kinds of verdict can have faults on one clock, and those of SPS then wait.
        self.sps.fault_free.next = self.verdicts.fault.val() == Cause::None;
        self.fault.next = bit_cast::<5, 5>(self.verdicts.fault.val().into());
        if self.sps.fault_free.val() {
            self.fault.next = bit_cast::<5, 5>(self.sequencer.fault.val().into())
                | bit_cast::<5, 5>(self.place.fault.val().into())
                | bit_cast::<5, 5>(self.sps.fault.val().into())
                | bit_cast::<5, 5>(self.reports.fault.val().into());
        }
        self.status.next.fault = self.fault.val().into();
        self.status.next.idle = self.intake.idle.val() && self.sequencer.idle.val();
        self.status.next.drained =
            !self.intake.frame.val().whole && self.sequencer.landed.val() && self.reports.empty.val();
        self.status.next.sps = self.sps.in_use.val();
        self.status.next.cells = self.group.setup.val().settings.cells;
        self.status.next.record_taken = self.intake.taken.val() && self.intake.frame.val().last;
        self.status.next.report_answered = self.reports.answered.val();
        self.status.next.listed = self.place.listed.val();
    }
}
