//! The Type-1 occasion of a PDSCH, release or TCI update (9.1.2.1), as its first bit in its part.
//!
//! The occasions follow from the configuration, so the host tabulates them. Four stages each look up one table:
//! the cell's; the distance from PDSCH to feedback; that downlink slot at this phase; and the row within it, with the
//! cell's offset at the feedback slot's phase. Other jobs pass each stage in one clock.

use crate::base::*;

packed! {
    Type1CellIndex {
        multicast: bool,
        priority: bool,
        cell: 4,
    }
}

hardware! {
    pub struct Type1Position(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub priorities: [Signal<In, Priority>; 2] = Default::default(),
        pub sink: Sink<Job>,
        pub source: Source<Job>,

        by_cell: Stage<Job>,
        cells: Table<Type1CellIndex, Type1Cell>,
        report_phase: Phase,
        codebook: DFF<Priority>,
        pdsch_slot: DFF<Bits<20>>,
        gap: DFF<Bits<17>>,
        rounded_gap: Signal<Local, Bits<17>>,
        distance: DFF<Bits<17>>,
        subslot: Signal<Local, Bits<3>>,

        by_distance: Stage<Job>,
        distances: Table<Bits<11>, Type1Distance>,
        slot_phase: Phase,
        cell_1: DFF<Type1Cell>,
        too_far: DFF<Bit>,
        report_index: DFF<Bits<12>>,
        mode1: DFF<Bit>,
        offset_index_1: DFF<Bits<12>>,

        by_slot: Stage<Job>,
        slots: Table<Bits<13>, Type1Slot>,
        cell_2: DFF<Type1Cell>,
        missing_2: DFF<Bit>,
        offset_index_2: DFF<Bits<12>>,

        by_row: Stage<Job>,
        slivs: Table<Bits<12>, Type1Sliv>,
        offsets: Table<Bits<12>, Type1Offset>,
        missing_3: DFF<Bit>,
        width: DFF<Bits<5>>,
        repeats: DFF<Bits<4>>,
        first: DFF<Bits<11>>,
        first_bits: DFF<Bits<32>>,
        within_bits: DFF<Bits<32>>,
        bundled_offset: DFF<Bits<11>>,
        plain_offset: Signal<Local, Bits<11>>,
        place: Signal<Local, Place>,
    }
}

impl Logic for Type1Position {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            codebook,
            pdsch_slot,
            gap,
            distance,
            cell_1,
            too_far,
            report_index,
            mode1,
            offset_index_1
        );
        dff_setup!(
            self,
            clock,
            cell_2,
            missing_2,
            offset_index_2,
            missing_3,
            width,
            repeats,
            first,
            first_bits,
            within_bits
        );
        dff_setup!(self, clock, bundled_offset);
        clock!(self, clock, by_cell, by_distance, by_slot, by_row, cells, distances, slots, slivs, offsets);
        clock!(self, clock, report_phase, slot_phase);
        Sink::<Job>::link(&mut self.sink, &mut self.by_cell.sink);
        Source::<Job>::join(&mut self.by_cell.source, &mut self.by_distance.sink);
        Source::<Job>::join(&mut self.by_distance.source, &mut self.by_slot.sink);
        Source::<Job>::join(&mut self.by_slot.source, &mut self.by_row.sink);
        Source::<Job>::link(&mut self.source, &mut self.by_row.source);

        self.by_cell.reset.next = self.reset.val();
        self.by_cell.result.next = self.by_cell.job.val();
        self.by_cell.control.next = 0.into();
        self.by_cell.control.next.skip = (self.sink.data.val().fault != Cause::None)
            || !self.sink.data.val().feedback
            || !self.sink.data.val().type1
            || self.sink.data.val().expired;
        self.cells.write.next = self.tables.val();
        self.cells.read.next = self.by_cell.read.val();
        self.cells.index.next.cell = self.sink.data.val().cell;
        self.cells.index.next.priority = self.sink.data.val().priority;
        self.cells.index.next.multicast = self.sink.data.val().multicast || self.sink.data.val().multicast_sps;
        self.report_phase.load.next = self.by_cell.idle.val() && self.sink.valid.val();
        self.report_phase.slot.next = self.sink.data.val().slot_time;
        self.report_phase.shift.next = self.settings.val().uplink_shift;
        self.report_phase.five.next = self.codebook.q.val().five;
        self.report_phase.mask.next = self.codebook.q.val().mask;
        if self.by_cell.idle.val() {
            // Without time bundling, each PDSCH of a row has an occasion in its own slot.
            self.pdsch_slot.d.next = self.sink.data.val().row_end;
            if (self.sink.data.val().pdschs > 1) && !self.sink.data.val().shared {
                self.pdsch_slot.d.next = self.sink.data.val().start;
            }
        }
        if self.by_cell.step1.val() {
            self.codebook.d.next = self.priorities[0].val();
            if self.by_cell.job.val().priority {
                self.codebook.d.next = self.priorities[1].val();
            }
            // Rounded up, so that it counts from the start of the uplink slot that holds the PDSCH.
            self.gap.d.next = bit_cast::<17, 20>(self.by_cell.job.val().slot_time)
                - (self.pdsch_slot.q.val().get_bits::<17>(0)
                    & ((bit_cast::<17, 17>(0x1ffff.into()) << self.settings.val().uplink_shift) | 0x1ffc0));
        }
        self.rounded_gap.next = self.gap.q.val() & 0x7fff;
        if self.by_cell.step2.val() {
            self.distance.d.next = self.rounded_gap.val() >> self.cells.entry.val().long_shift;
        }

        self.by_distance.reset.next = self.reset.val();
        self.by_distance.result.next = self.by_distance.job.val();
        self.by_distance.control.next = 0.into();
        self.by_distance.control.next.skip = !self.by_cell.worked.val();
        self.subslot.next = bit_cast::<3, 21>(self.by_cell.job.val().slot.into());
        self.distances.write.next = self.tables.val();
        self.distances.read.next = self.by_distance.read.val();
        self.distances.index.next = self.cells.entry.val().distances
            + ((self.distance.q.val().get_bits::<11>(0) << self.codebook.q.val().subslot_bits)
                | bit_cast::<11, 3>(self.subslot.val()));
        self.slot_phase.load.next = self.by_distance.idle.val() && self.by_cell.worked.val();
        self.slot_phase.slot.next = self.pdsch_slot.q.val();
        if self.cells.entry.val().faster_uplink {
            self.slot_phase.slot.next = self.by_cell.job.val().slot_time;
        }
        self.slot_phase.shift.next = self.cell_1.q.val().short_shift;
        self.slot_phase.five.next = self.cell_1.q.val().five;
        self.slot_phase.mask.next = self.cell_1.q.val().mask;
        if self.by_distance.idle.val() {
            self.cell_1.d.next = self.cells.entry.val();
            self.too_far.d.next = self.distance.q.val() > bit_cast::<17, 9>(self.cells.entry.val().last_distance);
            self.report_index.d.next = (bit_cast::<12, 11>(self.report_phase.index.val())
                << self.codebook.q.val().subslot_bits)
                | bit_cast::<12, 3>(self.subslot.val());
            self.mode1.d.next = self.codebook.q.val().mode1;
        }
        if self.by_distance.step1.val() {
            self.offset_index_1.d.next = self.cell_1.q.val().offsets + self.report_index.q.val();
            if self.mode1.q.val() {
                self.offset_index_1.d.next = self.cell_1.q.val().offsets + (self.report_index.q.val() << 1);
            }
        }

        self.by_slot.reset.next = self.reset.val();
        self.by_slot.result.next = self.by_slot.job.val();
        self.by_slot.control.next = 0.into();
        self.by_slot.control.next.skip = !self.by_distance.worked.val();
        self.slots.write.next = self.tables.val();
        self.slots.read.next = self.by_slot.read.val();
        self.slots.index.next = self.distances.entry.val().slots + bit_cast::<13, 11>(self.slot_phase.index.val());
        if self.by_slot.idle.val() {
            self.cell_2.d.next = self.cell_1.q.val();
            self.missing_2.d.next = self.too_far.q.val() || !self.distances.entry.val().valid;
            self.offset_index_2.d.next = self.offset_index_1.q.val();
        }

        self.by_row.reset.next = self.reset.val();
        self.by_row.control.next = 0.into();
        self.by_row.control.next.skip = !self.by_slot.worked.val();
        self.slivs.write.next = self.tables.val();
        self.slivs.read.next = self.by_row.read.val();
        self.slivs.index.next = self.slots.entry.val().slivs + bit_cast::<12, 7>(self.by_slot.job.val().sliv);
        self.offsets.write.next = self.tables.val();
        self.offsets.read.next = self.by_row.read.val();
        self.offsets.index.next = self.offset_index_2.q.val() + self.slots.entry.val().run.any();
        if self.by_row.idle.val() {
            self.missing_3.d.next = self.missing_2.q.val();
            self.first.d.next = self.slots.entry.val().first;
            self.width.d.next = self.cell_2.q.val().width;
            self.repeats.d.next = self.cell_2.q.val().cbg;
            if self.slots.entry.val().run == 2 {
                self.width.d.next = bit_cast::<5, 2>(self.cell_2.q.val().third_width);
                self.repeats.d.next = 0.into();
            }
        }
        if self.by_row.step1.val() {
            self.first_bits.d.next = bit_cast::<16, 11>(self.first.q.val()) * bit_cast::<16, 5>(self.width.q.val());
        }
        if self.by_row.step2.val() {
            self.within_bits.d.next =
                bit_cast::<16, 3>(self.slivs.entry.val().occasion) * bit_cast::<16, 5>(self.width.q.val());
            self.bundled_offset.d.next = self.first.q.val() + bit_cast::<11, 3>(self.slivs.entry.val().occasion);
        }

        self.plain_offset.next =
            self.first_bits.q.val().get_bits::<11>(0) + bit_cast::<11, 7>(self.within_bits.q.val().get_bits::<7>(0));
        self.place.next = 0.into();
        self.place.next.pucch = self.plain_offset.val();
        self.place.next.pucch_width = self.width.q.val();
        if self.settings.val().bundle_pucch {
            self.place.next.pucch = self.bundled_offset.q.val();
            self.place.next.pucch_width = 1.into();
        }
        self.place.next.pusch = self.plain_offset.val();
        self.place.next.pusch_width = self.width.q.val();
        if self.settings.val().bundle_pusch {
            self.place.next.pusch = self.bundled_offset.q.val();
            self.place.next.pusch_width = 1.into();
        }
        self.place.next.pucch = self.place.val().pucch + self.offsets.entry.val().pucch;
        self.place.next.pusch = self.place.val().pusch + self.offsets.entry.val().pusch;
        self.by_row.result.next = self.by_row.job.val();
        self.by_row.result.next.place = self.place.val();
        self.by_row.result.next.repeat = 0.into();
        if self.by_row.worked.val() {
            self.by_row.result.next.repeat = self.repeats.q.val();
            if self.missing_3.q.val() || !self.slivs.entry.val().valid {
                self.by_row.result.next.fault = Cause::NoOccasion;
            }
        }
    }
}
