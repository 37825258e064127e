//! The position of a DCI in its Type-2 sub-codebook (9.1.3.1), and of an SPS bit in its list.
//!
//! In the pseudo-code a DCI's position is T_D j + V_C-DAI - 1. That is the first position, from the end of the last
//! DCI's, that equals the counter DAI field modulo T_D. So `positions` stands for both j and V_temp.
//!
//! Two stages. The PDSCHs that share a position follow their leader. `state` and `part` follow `inspect` by two clocks.

use super::Inspect;
use crate::base::*;

packed! {
    DaiState {
        /// Up to and including the last DCI's.
        positions: 12,
        /// The total DAI of the last monitoring occasion.
        total_dai: 2,
        has_total_dai: bool,
        /// DCIs detected, modulo 4.
        dcis: 2,
        instant: 21,
        cell: 4,
        /// A position was past the part's memory.
        overflow: bool,
    }
}

hardware! {
    pub struct DaiTracker(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        pub inspect: Signal<In, Inspect>,
        pub state: Signal<Out, DaiState>,
        stage: Stage<Job>,
        scale: Stage<Job>,
        states: Ram<Bits<11>, DaiState> = Ram::new(contexts(build) << part_bits(build)),
        parts: Table<PartIndex, Part>,
        job: Signal<Local, Job>,
        address: DFF<Bits<11>>,
        positions: Signal<Local, Bits<12>>,
        lost: Signal<Local, Bits<2>>,
        position: DFF<Bits<12>>,
        same_occasion: DFF<Bit>,
        lower_cell: DFF<Bit>,
        out_of_order: Signal<Local, Bit>,
        overflow: Signal<Local, Bit>,
        counted: Signal<Local, Bit>,
        place: DFF<Place>,
        factor: DFF<Bits<16>>,
        pucch_bit: DFF<Bits<32>>,
        pusch_bit: DFF<Bits<32>>,
        fault: DFF<Cause>,
        scaled: Signal<Local, Place>,
        part_bits: Constant<Bits<3>> = constant(part_bits(build)),
    }
}

impl Logic for DaiTracker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            address,
            position,
            same_occasion,
            lower_cell,
            place,
            factor,
            pucch_bit,
            pusch_bit,
            fault
        );
        clock!(self, clock, stage, scale, states, parts);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::join(&mut self.stage.source, &mut self.scale.sink);
        Source::<Job>::link(&mut self.source, &mut self.scale.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.result.next = self.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = (self.sink.data.val().fault != Cause::None)
            || !self.sink.data.val().leader
            || (self.sink.data.val().type1 && (self.sink.data.val().kind != JobKind::SpsBit));

        self.states.read.next = self.stage.read.val();
        self.states.read_address.next = (bit_cast::<11, 6>(self.sink.data.val().context) << self.part_bits.val())
            | bit_cast::<11, 5>(self.sink.data.val().part);
        if self.stage.idle.val() {
            self.address.d.next = self.states.read_address.val();
        }
        if self.inspect.val().active {
            self.states.read_address.next = (bit_cast::<11, 6>(self.inspect.val().context) << self.part_bits.val())
                | bit_cast::<11, 5>(self.inspect.val().part);
        }
        self.state.next = self.states.data.val();
        self.parts.write.next = self.tables.val();
        self.parts.read.next = self.stage.read.val();
        self.parts.index.next.priority =
            bit_cast::<1, 21>(bit_cast::<21, 21>(self.sink.data.val().slot.into()) >> 20).any();
        self.parts.index.next.part = self.sink.data.val().part;

        self.positions.next = self.states.data.val().positions;
        if self.job.val().fresh {
            self.positions.next = 0.into();
        }
        self.lost.next = self.job.val().counter_dai - self.positions.val().get_bits::<2>(0);
        if self.parts.entry.val().one_bit_dai {
            self.lost.next = self.lost.val() & 1;
        }
        if !self.job.val().dci {
            self.lost.next = 0.into();
        }
        if self.stage.step2.val() {
            self.position.d.next = self.positions.val() + bit_cast::<12, 2>(self.lost.val());
            self.same_occasion.d.next = self.job.val().dci
                && !self.job.val().fresh
                && (self.states.data.val().instant == self.job.val().instant);
            self.lower_cell.d.next = self.job.val().cell < self.states.data.val().cell;
        }
        self.out_of_order.next = self.same_occasion.q.val() && self.lower_cell.q.val();
        self.overflow.next = (self.position.q.val() >= self.parts.entry.val().capacity)
            || (!self.job.val().fresh && self.states.data.val().overflow);

        self.states.write.next = self.stage.done.val() && self.stage.worked.val() && !self.out_of_order.val();
        self.states.write_address.next = self.address.q.val();
        self.states.write_data.next.positions = self.position.q.val() + 1;
        self.states.write_data.next.instant = self.job.val().instant;
        self.states.write_data.next.cell = self.job.val().cell;
        self.states.write_data.next.overflow = self.overflow.val();
        self.states.write_data.next.dcis = self.states.data.val().dcis + 1;
        if self.job.val().fresh {
            self.states.write_data.next.dcis = 1.into();
        }
        // The total DAI belongs to the monitoring occasion, so a DCI without one keeps that of another in it.
        self.states.write_data.next.total_dai = self.job.val().total_dai;
        self.states.write_data.next.has_total_dai = self.job.val().has_total_dai;
        if self.same_occasion.q.val() && !self.job.val().has_total_dai {
            self.states.write_data.next.total_dai = self.states.data.val().total_dai;
            self.states.write_data.next.has_total_dai = self.states.data.val().has_total_dai;
        }

        self.scale.reset.next = self.reset.val();
        self.scale.control.next = 0.into();
        self.scale.control.next.skip = !self.stage.worked.val();
        if self.stage.commit.val() {
            self.factor.d.next = bit_cast::<16, 11>(self.position.q.val().get_bits::<11>(0));
            self.place.d.next.pucch_width = self.parts.entry.val().pucch_width;
            self.place.d.next.pusch_width = self.parts.entry.val().pusch_width;
            self.fault.d.next = Cause::None;
            if self.out_of_order.val() {
                self.fault.d.next = Cause::OutOfOrder;
            } else if self.overflow.val() {
                self.fault.d.next = Cause::CodebookBits;
            }
        }
        if self.scale.step1.val() {
            self.pucch_bit.d.next = self.factor.q.val() * bit_cast::<16, 5>(self.place.q.val().pucch_width);
            self.pusch_bit.d.next = self.factor.q.val() * bit_cast::<16, 5>(self.place.q.val().pusch_width);
        }
        self.scaled.next = self.place.q.val();
        self.scaled.next.pucch = self.pucch_bit.q.val().get_bits::<11>(0);
        self.scaled.next.pusch = self.pusch_bit.q.val().get_bits::<11>(0);
        self.counted.next = self.scale.worked.val()
            || ((self.scale.job.val().kind == JobKind::Pdsch)
                && self.scale.job.val().feedback
                && !self.scale.job.val().type1
                && (self.scale.job.val().fault == Cause::None));
        self.scale.result.next = self.scale.job.val();
        if self.counted.val() {
            self.scale.result.next.place = self.scaled.val();
            self.scale.result.next.fault = self.fault.q.val();
        }
    }
}
