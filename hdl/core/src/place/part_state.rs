//! The position of a DCI in its Type-2 sub-codebook (9.1.3.1), and where any position lies in its context's memory.
//!
//! In the pseudo-code a DCI's position is T_D j + V_C-DAI - 1. That is the first position after the last DCI's that
//! equals the counter DAI field modulo T_D. So `position` stands for both j and V_temp.
//!
//! A context's memory is not cleared when it opens. Each position has the rows up to its own cleared, and a report
//! reads the rows after the last one as NACK.
//!
//! `state` and `part` follow `read` by two clocks. The `steps` then come in their order, one clock apart or more.

use super::Job;
use crate::base::*;

packed! {
    PartState {
        /// That of the last DCI.
        position: 11,
        /// The total DAI of the last monitoring occasion.
        total_dai: 2,
        has_total_dai: bool,
        /// DCIs detected, modulo 4.
        dcis: 2,
        /// The last DCI's occasion, by number, and its cell.
        occasion: 18,
        cell: 4,
        /// The rows that have been cleared, on each channel.
        pucch_rows: 8,
        pusch_rows: 8,
    }

    PartIndex {
        part: 5,
        priority: bool,
    }

    StateIndex {
        part: 5,
        context: 6,
    }

    PartSteps {
        /// Finds the position; then its faults and its first bits; then its location; then the rows to clear.
        count: bool,
        scale: bool,
        locate: bool,
        measure: bool,
        /// Clears a row, if `uncleared`.
        clear: bool,
        commit: bool,
    }
}

hardware! {
    pub struct PartTracker(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub read: Signal<In, Bit>,
        pub context: Signal<In, Bits<6>>,
        pub index: Signal<In, PartIndex>,
        pub state: Signal<Out, PartState>,
        pub part: Signal<Out, Part>,
        pub setup: Signal<In, Setup>,
        pub job: Signal<In, Job>,
        pub occasion: Signal<In, Occasion>,
        /// The part has a position already.
        pub used: Signal<In, Bit>,
        pub steps: Signal<In, PartSteps>,
        pub out_of_order: Signal<Out, Bit>,
        pub overflows: Signal<Out, Bit>,
        pub location: Signal<Out, Location>,
        pub uncleared: Signal<Out, Bit>,
        pub cleared: Signal<Out, RowAccess>,
        states: Ram<StateIndex, PartState> =
            Ram::sparse((below(build.open_slots) << 5 | below(parts(build))) as u32),
        parts: Table<PartIndex, Part>,
        lost: Signal<Local, Bits<2>>,
        position: DFF<Bits<12>>,
        is_used: DFF<Bit>,
        same_occasion: DFF<Bit>,
        behind: DFF<Bit>,
        late: DFF<Bit>,
        beyond: DFF<Bit>,
        /// By channel: its first bit in the part; the rows that have been cleared; and the last that must be.
        first: [DFF<Bits<11>>; 2] = Default::default(),
        have: [DFF<Bits<8>>; 2] = Default::default(),
        need: [DFF<Bits<8>>; 2] = Default::default(),
        lacks: DFF<Bits<2>>,
        located: DFF<Location>,
        clearing: DFF<RowAccess>,
        position_bits: Constant<Bits<12>> = constant(below(build.codebook_bits + 1)),
        bit_bits: Constant<Bits<11>> = constant(below(build.codebook_bits)),
        page_bits: Constant<Bits<12>> = constant(below(16 * build.rows())),
        count_bits: Constant<Bits<8>> = constant(below(build.codebook_bits / 16 + 1)),
        has_codewords: Constant<Bit> = flag(build.two_codewords),
    }
}

impl Logic for PartTracker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position, is_used, same_occasion, behind, late, beyond, lacks, located, clearing);
        clock!(self, clock, states, parts);
        for i in 0..2 {
            self.first[i].clock.next = self.clock.val();
            self.first[i].d.next = self.first[i].q.val();
            self.have[i].clock.next = self.clock.val();
            self.have[i].d.next = self.have[i].q.val();
            self.need[i].clock.next = self.clock.val();
            self.need[i].d.next = self.need[i].q.val();
        }
        self.states.read.next = self.read.val();
        self.states.read_address.next.context = self.context.val();
        self.states.read_address.next.part = self.index.val().part;
        self.parts.write.next = self.tables.val();
        self.parts.read.next = self.read.val();
        self.parts.index.next = self.index.val();
        self.state.next = self.states.data.val();
        self.part.next = self.parts.entry.val();
        self.out_of_order.next = self.late.q.val();
        self.overflows.next = self.beyond.q.val();
        self.location.next = self.located.q.val();
        self.uncleared.next = self.lacks.q.val().any();
        self.cleared.next = self.clearing.q.val();

        // The low bits of the position are the counter DAI's, and it wraps unless they have risen.
        self.lost.next = self.job.val().dai.counter;
        if self.parts.entry.val().one_bit_dai {
            self.lost.next = self.lost.val() & 1;
        }
        if self.steps.val().count {
            self.is_used.d.next = self.used.val();
            self.position.d.next = bit_cast::<12, 2>(self.lost.val());
            self.lost.next = self.job.val().dai.counter + !self.states.data.val().position.get_bits::<2>(0);
            if self.parts.entry.val().one_bit_dai {
                self.lost.next = self.lost.val() & 1;
            }
            if self.used.val() {
                self.position.d.next = (bit_cast::<12, 11>(self.states.data.val().position)
                    + (bit_cast::<12, 2>(self.lost.val()) + 1))
                    & self.position_bits.val();
            }
            self.same_occasion.d.next = self.states.data.val().occasion == self.job.val().dai.occasion;
            self.behind.d.next = (self.job.val().pdsch.process.cell < self.states.data.val().cell)
                || ((self.job.val().pdsch.process.cell == self.states.data.val().cell) && self.job.val().dai.backward);
        }
        if self.steps.val().scale {
            self.late.d.next = !self.job.val().destination.type1
                && self.is_used.q.val()
                && self.same_occasion.q.val()
                && self.behind.q.val();
            self.beyond.d.next =
                !self.job.val().destination.type1 && (self.position.q.val() >= self.parts.entry.val().capacity);
            self.first[0].d.next = (bit_cast::<16, 12>(self.position.q.val())
                * bit_cast::<16, 5>(self.parts.entry.val().pucch_width))
            .get_bits::<11>(0)
                & self.bit_bits.val();
            self.first[1].d.next = (bit_cast::<16, 12>(self.position.q.val())
                * bit_cast::<16, 5>(self.parts.entry.val().pusch_width))
            .get_bits::<11>(0)
                & self.bit_bits.val();
            self.located.d.next.pucch.width = self.parts.entry.val().pucch_width;
            self.located.d.next.pusch.width = self.parts.entry.val().pusch_width;
            if self.job.val().destination.type1 {
                self.first[0].d.next = self.occasion.val().pucch;
                self.first[1].d.next = self.occasion.val().pusch;
                if !self.setup.val().settings.bundle_pucch {
                    self.located.d.next.pucch.width = self.occasion.val().width;
                }
                if !self.setup.val().settings.bundle_pusch {
                    self.located.d.next.pusch.width = self.occasion.val().width;
                }
            }
        }
        if self.steps.val().locate {
            self.located.d.next.page = self.context.val();
            self.located.d.next.pucch.first = ((bit_cast::<12, 8>(self.parts.entry.val().pucch_row) << 4)
                + bit_cast::<12, 11>(self.first[0].q.val()))
                & self.page_bits.val();
            self.located.d.next.pusch.first = ((bit_cast::<12, 8>(self.parts.entry.val().pusch_row) << 4)
                + bit_cast::<12, 11>(self.first[1].q.val()))
                & self.page_bits.val();
            self.located.d.next.both =
                self.has_codewords.val() && (self.parts.entry.val().pucch_row != self.parts.entry.val().pusch_row);
            self.need[0].d.next = (bit_cast::<12, 11>(self.first[0].q.val())
                + bit_cast::<12, 5>(self.located.q.val().pucch.width - 1))
            .get_bits::<8>(4)
                & self.count_bits.val();
            self.need[1].d.next = (bit_cast::<12, 11>(self.first[1].q.val())
                + bit_cast::<12, 5>(self.located.q.val().pusch.width - 1))
            .get_bits::<8>(4)
                & self.count_bits.val();
            self.have[0].d.next = 0.into();
            self.have[1].d.next = 0.into();
            if self.is_used.q.val() {
                self.have[0].d.next = self.states.data.val().pucch_rows;
                self.have[1].d.next = self.states.data.val().pusch_rows;
            }
        }
        if self.steps.val().measure {
            self.lacks.d.next = (bit_cast::<2, 1>((self.have[0].q.val() <= self.need[0].q.val()).into()))
                .replace_bit(1, self.located.q.val().both && (self.have[1].q.val() <= self.need[1].q.val()));
        }
        self.clearing.d.next.valid = self.steps.val().clear && self.lacks.q.val().any();
        if self.steps.val().clear {
            self.clearing.d.next.page = self.context.val();
            if self.lacks.q.val().get_bit(0) {
                self.clearing.d.next.row = self.parts.entry.val().pucch_row + self.have[0].q.val();
                self.have[0].d.next = (self.have[0].q.val() + 1) & self.count_bits.val();
                self.lacks.d.next = self.lacks.q.val().replace_bit(0, self.have[0].q.val() != self.need[0].q.val());
            } else if self.lacks.q.val().get_bit(1) {
                self.clearing.d.next.row = self.parts.entry.val().pusch_row + self.have[1].q.val();
                self.have[1].d.next = (self.have[1].q.val() + 1) & self.count_bits.val();
                self.lacks.d.next = self.lacks.q.val().replace_bit(1, self.have[1].q.val() != self.need[1].q.val());
            }
        }

        self.states.write.next = self.steps.val().commit;
        self.states.write_address.next = self.states.read_address.val();
        self.states.write_data.next.position = self.position.q.val().get_bits::<11>(0) & self.bit_bits.val();
        self.states.write_data.next.occasion = self.job.val().dai.occasion;
        self.states.write_data.next.cell = self.job.val().pdsch.process.cell;
        self.states.write_data.next.pucch_rows = self.have[0].q.val();
        self.states.write_data.next.pusch_rows = self.have[1].q.val();
        if !self.located.q.val().both {
            self.states.write_data.next.pusch_rows = self.have[0].q.val();
        }
        self.states.write_data.next.dcis = 1.into();
        self.states.write_data.next.total_dai = self.job.val().dai.total;
        self.states.write_data.next.has_total_dai = self.job.val().dai.has_total;
        if self.is_used.q.val() {
            self.states.write_data.next.dcis = self.states.data.val().dcis + 1;
            // The total DAI belongs to the monitoring occasion, so a DCI without one keeps that of another in it.
            if self.same_occasion.q.val() && !self.job.val().dai.has_total {
                self.states.write_data.next.total_dai = self.states.data.val().total_dai;
                self.states.write_data.next.has_total_dai = self.states.data.val().has_total_dai;
            }
        }
    }
}
