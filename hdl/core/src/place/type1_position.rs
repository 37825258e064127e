//! The Type-1 occasion of a PDSCH, release or TCI update (9.1.2.1), as its first bit in its part.
//!
//! The occasions follow from the configuration, so the host tabulates them. Four lookups follow each other: the cell;
//! the distance from PDSCH to feedback; that downlink slot at this phase; and the row within it, with the cell's offset
//! at the feedback slot's phase.
//!
//! The inputs hold from the clock after `start`. `known` rises 12 clocks after it, and the outputs then hold.

use super::job::Query;
use super::type1_cells::Type1Cells;
use crate::base::*;

hardware! {
    pub struct Type1Position(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<In, Setup>,
        pub start: Signal<In, Bit>,
        pub serving_cell: Signal<In, Bits<4>>,
        pub slot: Signal<In, Slot>,
        pub query: Signal<In, Query>,
        pub known: Signal<Out, Bit>,
        pub missing: Signal<Out, Bit>,
        pub occasion: Signal<Out, Occasion>,
        cells: Type1Cells,
        distances: Table<Bits<11>, Type1Distance>,
        slots: Table<Bits<13>, Type1Slot>,
        slivs: Table<Bits<12>, Type1Sliv>,
        offsets: Table<Bits<12>, Type1Offset>,
        /// That of the feedback slot, then that of the shorter slot.
        phase: Phase,
        /// One bit: the clocks since `start`.
        step: DFF<Bits<12>>,
        is_known: DFF<Bit>,
        codebook: Signal<Local, Priority>,
        gap: DFF<Bits<15>>,
        distance: DFF<Bits<15>>,
        report_index: DFF<Bits<12>>,
        offset_index: DFF<Bits<12>>,
        is_missing: DFF<Bit>,
        /// The cell's occasions before it in its run, and their bits.
        earlier: DFF<Bits<11>>,
        earlier_bits: DFF<Bits<32>>,
        result: DFF<Occasion>,
        bit_bits: Constant<Bits<11>> = constant(below(build.codebook_bits)),
    }
}

impl Logic for Type1Position {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, is_known, gap, distance, report_index, offset_index, is_missing);
        dff_setup!(self, clock, earlier, earlier_bits, result);
        clock!(self, clock, cells, distances, slots, slivs, offsets, phase);
        self.known.next = self.is_known.q.val();
        self.missing.next = self.is_missing.q.val();
        self.occasion.next = self.result.q.val();
        self.codebook.next = self.setup.val().low;
        if self.slot.val().priority {
            self.codebook.next = self.setup.val().high;
        }
        self.step.d.next = self.step.q.val() << 1;

        self.cells.tables.next = self.tables.val();
        self.cells.read.next = self.step.q.val().get_bit(0) || self.step.q.val().get_bit(3);
        self.cells.upper.next = self.step.q.val().get_bit(3);
        self.cells.index.next = (bit_cast::<6, 4>(self.serving_cell.val()) << 2)
            .replace_bit(1, self.slot.val().priority)
            .replace_bit(0, self.query.val().multicast);
        self.phase.load.next = self.step.q.val().get_bit(0) || self.step.q.val().get_bit(2);
        self.phase.slot.next = self.query.val().time;
        if self.step.q.val().get_bit(2) && !self.cells.entry.val().faster_uplink {
            self.phase.slot.next = self.query.val().pdsch_slot;
        }
        if self.step.q.val().get_bit(2) {
            self.phase.shift.next = self.setup.val().settings.uplink_shift;
            self.phase.five.next = self.codebook.val().five;
            self.phase.mask.next = self.codebook.val().mask;
        } else {
            self.phase.shift.next = self.cells.entry.val().short_shift;
            self.phase.five.next = self.cells.entry.val().five;
            self.phase.mask.next = self.cells.entry.val().mask;
        }
        if self.step.q.val().get_bit(0) {
            // It counts from the start of the uplink slot that holds the PDSCH.
            self.gap.d.next = self.query.val().time.get_bits::<15>(0)
                - (self.query.val().pdsch_slot & self.setup.val().slot_mask).get_bits::<15>(0);
        }
        if self.step.q.val().get_bit(2) {
            self.distance.d.next = self.gap.q.val() >> self.cells.entry.val().long_shift;
        }

        self.distances.write.next = self.tables.val();
        self.distances.read.next = self.step.q.val().get_bit(3);
        self.distances.index.next = self.cells.entry.val().distances
            + ((self.distance.q.val().get_bits::<11>(0) << self.codebook.val().subslot_bits)
                | bit_cast::<11, 3>(self.slot.val().subslot));
        if self.step.q.val().get_bit(3) {
            self.is_missing.d.next = self.distance.q.val() > bit_cast::<15, 9>(self.cells.entry.val().last_distance);
            self.report_index.d.next = ((bit_cast::<12, 11>(self.phase.index.val())
                << self.codebook.val().subslot_bits)
                | bit_cast::<12, 3>(self.slot.val().subslot))
                << bit_cast::<1, 1>(self.codebook.val().mode1.into());
        }

        self.slots.write.next = self.tables.val();
        self.slots.read.next = self.step.q.val().get_bit(5);
        self.slots.index.next = self.distances.entry.val().slots + bit_cast::<13, 11>(self.phase.index.val());
        if self.step.q.val().get_bit(5) {
            self.is_missing.d.next = self.is_missing.q.val() || !self.distances.entry.val().valid;
            self.offset_index.d.next = self.cells.entry.val().offsets + self.report_index.q.val();
        }

        self.slivs.write.next = self.tables.val();
        self.slivs.read.next = self.step.q.val().get_bit(7);
        self.slivs.index.next = self.slots.entry.val().slivs + bit_cast::<12, 7>(self.query.val().sliv);
        self.offsets.write.next = self.tables.val();
        self.offsets.read.next = self.step.q.val().get_bit(8);
        self.offsets.index.next = self.offset_index.q.val();
        if self.step.q.val().get_bit(7) {
            self.offset_index.d.next = self.offset_index.q.val() + self.slots.entry.val().run.any();
            self.result.d.next.width = self.cells.entry.val().width;
            self.result.d.next.repeat = self.cells.entry.val().cbg;
            if self.slots.entry.val().run == 2 {
                self.result.d.next.width = bit_cast::<5, 2>(self.cells.entry.val().third_width);
                self.result.d.next.repeat = 0.into();
            }
        }
        if self.step.q.val().get_bit(9) {
            self.is_missing.d.next = self.is_missing.q.val() || !self.slivs.entry.val().valid;
            self.earlier.d.next = self.slots.entry.val().first + bit_cast::<11, 3>(self.slivs.entry.val().occasion);
        }
        if self.step.q.val().get_bit(10) {
            self.earlier_bits.d.next =
                bit_cast::<16, 11>(self.earlier.q.val()) * bit_cast::<16, 5>(self.result.q.val().width);
        }
        if self.step.q.val().get_bit(11) {
            self.result.d.next.pucch = self.earlier_bits.q.val().get_bits::<11>(0);
            if self.setup.val().settings.bundle_pucch {
                self.result.d.next.pucch = self.earlier.q.val();
            }
            self.result.d.next.pusch = self.earlier_bits.q.val().get_bits::<11>(0);
            if self.setup.val().settings.bundle_pusch {
                self.result.d.next.pusch = self.earlier.q.val();
            }
            self.result.d.next.pucch =
                (self.result.d.val().pucch + self.offsets.entry.val().pucch) & self.bit_bits.val();
            self.result.d.next.pusch =
                (self.result.d.val().pusch + self.offsets.entry.val().pusch) & self.bit_bits.val();
            self.is_known.d.next = true;
        }
        if self.start.val() {
            self.step.d.next = 1.into();
            self.is_known.d.next = false;
        }
    }
}
