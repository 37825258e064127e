//! Wires the blocks together: the event pipeline, and the report path that reads its state.

use crate::base::*;
use crate::front::{DciClassifier, EventDecode, Intake, Record, TdraRows, Timeline};
use crate::place::{DaiTracker, OccasionClaim, SlotSummary, SlotTable, Type1Position};
use crate::report::{AfterGrant, Beat, Packer, PartSize, Reader, ReportControl, Type3Walk};
use crate::sps::{SpsOrder, SpsProcess, SpsSchedule};
use crate::timing::{FeedbackSlot, K1Hold, UplinkOverlap};
use crate::verdict::{BitStore, CbgExpand, CbgSplit, HarqMemory, PartFill, PdschTable, TbgBundle};

hardware! {
    pub struct Engine(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub sweep: Signal<In, Sweep>,
        pub settings: Signal<Out, Settings>,
        pub event_valid: Signal<In, Bit>,
        pub event_word: Signal<In, Bits<32>>,
        pub event_ready: Signal<Out, Bit>,
        pub codebook_valid: Signal<Out, Bit>,
        pub codebook_beat: Signal<Out, Beat>,
        pub codebook_ready: Signal<In, Bit>,
        pub idle: Signal<Out, Bit>,
        pub sps: Signal<Out, Bit>,
        pub record_taken: Signal<Out, Bit>,
        pub report_answered: Signal<Out, Bit>,
        pub fault: Signal<Out, Cause>,
        pub flagged: Signal<In, Bit>,
        pub scanned: Signal<Out, OpenSlot>,
        pub scanned_context: Signal<Out, Bits<6>>,
        group: Setting<Settings> = Setting::new(0),
        priorities: [Setting<Priority>; 2] = [0, 1].map(Setting::new),
        intake: Intake,
        control: ReportControl,
        decode: EventDecode,
        classes: DciClassifier,
        tdra: TdraRows,
        timeline: Timeline,
        sps_schedule: SpsSchedule,
        sps_process: SpsProcess,
        timing_cut: Cut<Job>,
        uplink_overlap: UplinkOverlap,
        feedback_slot: FeedbackSlot,
        k1_hold: K1Hold,
        type1_position: Type1Position,
        sps_order: SpsOrder,
        place_cut: Cut<Job>,
        slot_table: SlotTable,
        occasion_claim: OccasionClaim,
        slot_summary: SlotSummary,
        dai_tracker: DaiTracker,
        after_grant: AfterGrant,
        pdsch_table: PdschTable,
        verdict_cut: Cut<Update>,
        cbg_split: CbgSplit,
        cbg_expand: CbgExpand,
        harq_memory: HarqMemory,
        tbg_bundle: TbgBundle,
        part_fill: PartFill,
        bit_store: BitStore,
        part_size: PartSize,
        type3_walk: Type3Walk,
        packer: Packer,
        reader: Reader,
    }
}

impl Logic for Engine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, intake, control, decode, classes, tdra, timeline, sps_schedule, sps_process);
        clock!(
            self,
            clock,
            uplink_overlap,
            feedback_slot,
            k1_hold,
            type1_position,
            sps_order,
            slot_table,
            occasion_claim,
            slot_summary
        );
        clock!(
            self,
            clock,
            dai_tracker,
            after_grant,
            pdsch_table,
            cbg_split,
            cbg_expand,
            harq_memory,
            tbg_bundle,
            part_fill
        );
        clock!(self, clock, bit_store, part_size, type3_walk, packer, reader, group);
        clock!(self, clock, timing_cut, place_cut, verdict_cut);
        self.intake.reset.next = self.reset.val();
        self.control.reset.next = self.reset.val();
        self.decode.reset.next = self.reset.val();
        self.classes.reset.next = self.reset.val();
        self.tdra.reset.next = self.reset.val();
        self.timeline.reset.next = self.reset.val();
        self.sps_schedule.reset.next = self.reset.val();
        self.sps_process.reset.next = self.reset.val();
        self.uplink_overlap.reset.next = self.reset.val();
        self.feedback_slot.reset.next = self.reset.val();
        self.k1_hold.reset.next = self.reset.val();
        self.type1_position.reset.next = self.reset.val();
        self.sps_order.reset.next = self.reset.val();
        self.slot_table.reset.next = self.reset.val();
        self.occasion_claim.reset.next = self.reset.val();
        self.slot_summary.reset.next = self.reset.val();
        self.dai_tracker.reset.next = self.reset.val();
        self.after_grant.reset.next = self.reset.val();
        self.pdsch_table.reset.next = self.reset.val();
        self.cbg_split.reset.next = self.reset.val();
        self.cbg_expand.reset.next = self.reset.val();
        self.harq_memory.reset.next = self.reset.val();
        self.tbg_bundle.reset.next = self.reset.val();
        self.part_fill.reset.next = self.reset.val();
        self.bit_store.reset.next = self.reset.val();
        self.part_size.reset.next = self.reset.val();
        self.type3_walk.reset.next = self.reset.val();
        self.packer.reset.next = self.reset.val();

        self.group.write.next = self.tables.val();
        self.control.tables.next = self.tables.val();
        self.decode.tables.next = self.tables.val();
        self.classes.tables.next = self.tables.val();
        self.tdra.tables.next = self.tables.val();
        self.sps_schedule.tables.next = self.tables.val();
        self.sps_process.tables.next = self.tables.val();
        self.uplink_overlap.tables.next = self.tables.val();
        self.type1_position.tables.next = self.tables.val();
        self.sps_order.tables.next = self.tables.val();
        self.dai_tracker.tables.next = self.tables.val();
        self.part_fill.tables.next = self.tables.val();
        self.type3_walk.tables.next = self.tables.val();
        self.settings.next = self.group.entry.val();
        self.control.settings.next = self.group.entry.val();
        self.decode.settings.next = self.group.entry.val();
        self.classes.settings.next = self.group.entry.val();
        self.sps_schedule.settings.next = self.group.entry.val();
        self.sps_process.settings.next = self.group.entry.val();
        self.feedback_slot.settings.next = self.group.entry.val();
        self.type1_position.settings.next = self.group.entry.val();
        self.sps_order.settings.next = self.group.entry.val();
        self.tbg_bundle.settings.next = self.group.entry.val();
        self.part_size.settings.next = self.group.entry.val();
        self.type3_walk.settings.next = self.group.entry.val();
        for i in 0..2 {
            self.priorities[i].clock.next = self.clock.val();
            self.priorities[i].write.next = self.tables.val();
            self.control.priorities[i].next = self.priorities[i].entry.val();
            self.sps_schedule.priorities[i].next = self.priorities[i].entry.val();
            self.feedback_slot.priorities[i].next = self.priorities[i].entry.val();
            self.type1_position.priorities[i].next = self.priorities[i].entry.val();
        }
        self.sps_order.sweep.next = self.sweep.val();
        self.pdsch_table.sweep.next = self.sweep.val();
        self.harq_memory.sweep.next = self.sweep.val();

        self.intake.valid.next = self.event_valid.val();
        self.intake.data.next = self.event_word.val();
        self.event_ready.next = self.intake.ready.val();
        self.control.record.next = self.intake.record.val();
        self.control.is_report.next = self.intake.report.val();
        self.control.complete.next = self.intake.complete.val();
        self.intake.taken.next = self.control.taken.val();
        Source::<Record>::join(&mut self.control.source, &mut self.decode.sink);
        Source::<Job>::join(&mut self.decode.source, &mut self.classes.sink);
        Source::<Job>::join(&mut self.classes.source, &mut self.tdra.sink);
        Source::<Job>::join(&mut self.tdra.source, &mut self.timeline.sink);
        Source::<Job>::join(&mut self.timeline.source, &mut self.sps_schedule.sink);
        Source::<Job>::join(&mut self.sps_schedule.source, &mut self.sps_process.sink);
        Source::<Job>::join(&mut self.sps_process.source, &mut self.timing_cut.sink);
        Source::<Job>::join(&mut self.timing_cut.source, &mut self.uplink_overlap.sink);
        Source::<Job>::join(&mut self.uplink_overlap.source, &mut self.feedback_slot.sink);
        Source::<Job>::join(&mut self.feedback_slot.source, &mut self.k1_hold.sink);
        Source::<Job>::join(&mut self.k1_hold.source, &mut self.type1_position.sink);
        Source::<Job>::join(&mut self.type1_position.source, &mut self.sps_order.sink);
        Source::<Job>::join(&mut self.sps_order.source, &mut self.place_cut.sink);
        Source::<Job>::join(&mut self.place_cut.source, &mut self.slot_table.sink);
        Source::<Job>::join(&mut self.slot_table.source, &mut self.occasion_claim.sink);
        Source::<Job>::join(&mut self.occasion_claim.source, &mut self.slot_summary.sink);
        Source::<Job>::join(&mut self.slot_summary.source, &mut self.dai_tracker.sink);
        Source::<Job>::join(&mut self.dai_tracker.source, &mut self.after_grant.sink);
        Source::<Job>::join(&mut self.after_grant.source, &mut self.pdsch_table.sink);
        Source::<Update>::join(&mut self.pdsch_table.source, &mut self.verdict_cut.sink);
        Source::<Update>::join(&mut self.verdict_cut.source, &mut self.cbg_split.sink);
        Source::<Update>::join(&mut self.cbg_split.source, &mut self.cbg_expand.sink);
        Source::<Update>::join(&mut self.cbg_expand.source, &mut self.harq_memory.sink);
        Source::<Update>::join(&mut self.harq_memory.source, &mut self.tbg_bundle.sink);
        Source::<Write>::join(&mut self.tbg_bundle.source, &mut self.part_fill.sink);
        Source::<Write>::join(&mut self.part_fill.source, &mut self.bit_store.sink);

        self.sps_schedule.dci_dropped.next = self.pdsch_table.dci_dropped.val();
        self.sps_schedule.close.next = self.control.close.val();
        self.sps_order.grant.next = self.control.grant.val();
        self.after_grant.grant.next = self.control.grant.val();
        self.timeline.report_time.next = self.control.report.val().time;
        self.slot_table.look_up.next = self.control.look_up.val();
        self.slot_table.report.next = self.control.slot.val();
        self.slot_table.close.next = self.control.close.val().valid;
        self.slot_summary.inspect.next = self.control.inspect.val();
        self.dai_tracker.inspect.next = self.control.inspect.val();
        self.part_fill.inspect.next = self.control.inspect.val();
        self.part_fill.inspected_priority.next = self.control.slot.val().priority;

        self.control.slot_context.next = self.slot_table.found_context.val();
        self.control.now.next = self.sps_schedule.now.val();
        self.control.is_near.next = self.timeline.report_near.val();
        self.control.in_next_era.next = self.timeline.report_in_next_era.val();
        self.control.sps.next = self.sps_schedule.any_active.val() || self.sps_order.any_pending.val();
        self.control.dci_after_grant.next = self.after_grant.late.val();
        self.control.overrun.next = self.after_grant.overrun.val();
        self.control.size.next = self.part_size.size.val();
        self.control.measured.next = self.part_size.done.val();
        self.control.walking.next = self.type3_walk.busy.val();
        self.control.type3_length.next = self.type3_walk.length.val();
        self.control.flagged.next = self.flagged.val();
        self.control.room.next = self.packer.room.val();
        self.control.packing.next = self.packer.busy.val();

        self.part_size.codebook.next = self.control.codebook.val();
        self.part_size.report.next = self.control.report.val();
        self.part_size.found.next = self.slot_table.found.val();
        self.part_size.lengths.next = self.control.lengths.val();
        self.part_size.reading.next = self.control.reading.val();
        self.part_size.number.next = self.control.inspect.val().part;
        self.part_size.summary.next = self.slot_summary.summary.val();
        self.part_size.part.next = self.part_fill.part.val();
        self.part_size.dai.next = self.dai_tracker.state.val();
        self.part_size.fill.next = self.part_fill.fill.val();

        self.reader.reset.next = self.reset.val() || self.control.discard.val();
        self.reader.segment.next = self.part_size.segment.val();
        self.reader.has_segment.next = self.part_size.has_segment.val();
        self.reader.slot_context.next = self.slot_table.found_context.val();
        self.reader.go.next = self.control.go.val();
        self.reader.room.next = self.packer.room.val();
        self.reader.row.next = self.bit_store.row.val();
        self.bit_store.read.next = self.reader.read.val();
        self.bit_store.read_memory.next = self.reader.read_memory.val();
        self.bit_store.read_row.next = self.reader.read_row.val();

        self.type3_walk.walk.next = self.control.walk.val();
        self.type3_walk.size.next = self.part_size.size.val();
        self.type3_walk.slot.next = self.control.slot.val();
        self.type3_walk.pusch.next = self.control.report.val().pusch;
        self.type3_walk.grant.next = self.control.grant.val();
        self.type3_walk.era.next = self.pdsch_table.era.val();
        self.type3_walk.harq.next = self.harq_memory.harq.val();
        self.type3_walk.owner.next = self.harq_memory.owner.val();
        self.type3_walk.reported.next = self.harq_memory.reported.val();
        self.type3_walk.room.next = self.packer.room.val();
        self.harq_memory.walking.next = self.type3_walk.busy.val();
        self.harq_memory.walked.next = self.type3_walk.walked.val();
        self.harq_memory.mark.next = self.type3_walk.mark.val();
        self.harq_memory.marked.next = self.type3_walk.marked.val();

        self.packer.start.next = self.control.start.val();
        self.packer.header.next = self.control.header.val();
        self.packer.stored.next = self.reader.field.val();
        self.packer.type3.next = self.type3_walk.field.val();
        self.packer.ready.next = self.codebook_ready.val();
        self.codebook_valid.next = self.packer.valid.val();
        self.codebook_beat.next = self.packer.beat.val();

        self.idle.next = self.intake.idle.val() && self.control.drained.val();
        self.sps.next = self.sps_schedule.any_active.val() || self.sps_order.any_pending.val();
        self.record_taken.next =
            self.intake.complete.val() && self.control.taken.val() && self.intake.record.val().last;
        self.report_answered.next = self.control.start.val();
        self.scanned.next = self.slot_table.scanned.val();
        self.scanned_context.next = self.slot_table.scanned_context.val();
        self.fault.next = self.pdsch_table.fault.val();
        if self.control.fault.val() != Cause::None {
            self.fault.next = self.control.fault.val();
        }
    }
}
