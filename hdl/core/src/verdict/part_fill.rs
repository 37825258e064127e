//! Tracks how much of each part's memory has been cleared, and its share of n_HARQ-ACK.
//!
//! A context's memory is not cleared when it opens. Each write first clears the rows up to its own, and a report reads
//! the rows after the last one as NACK.
//!
//! One stage. `fill` and `part` follow `inspect` by two clocks.

use crate::base::*;
use crate::place::Inspect;

packed! {
    Fill {
        /// Rows cleared, on each channel.
        pucch: 8,
        pusch: 8,
        /// Modulo 32: n_HARQ-ACK applies only up to 11 bits.
        received: 5,
    }
}

hardware! {
    pub struct PartFill(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub sink: Sink<Write>,
        pub source: Source<Write>,
        pub inspect: Signal<In, Inspect>,
        pub inspected_priority: Signal<In, Bit>,
        pub fill: Signal<Out, Fill>,
        pub part: Signal<Out, Part>,
        stage: Stage<Write>,
        fills: Ram<Bits<11>, Fill> = Ram::new(contexts(build) << part_bits(build)),
        parts: Table<PartIndex, Part>,
        job: Signal<Local, Write>,
        place: Signal<Local, Place>,
        address: DFF<Bits<11>>,
        pucch_end: DFF<Bits<12>>,
        pusch_end: DFF<Bits<12>>,
        earlier: Signal<Local, Fill>,
        updated: DFF<Fill>,
        rows: [Signal<Local, Rows>; 2] = Default::default(),
        part_bits: Constant<Bits<3>> = constant(part_bits(build)),
        sps_context: Constant<Bits<6>> = constant(contexts(build) - 1),
    }
}

impl Logic for PartFill {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, pucch_end, pusch_end, updated);
        clock!(self, clock, stage, fills, parts);
        Sink::<Write>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Write>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.stage.control.next = 0.into();
        self.job.next = self.stage.job.val();
        self.place.next = self.job.val().place;

        self.fills.read.next = self.stage.read.val();
        self.fills.read_address.next = (bit_cast::<11, 6>(self.sink.data.val().context) << self.part_bits.val())
            | bit_cast::<11, 5>(self.sink.data.val().part);
        self.parts.write.next = self.tables.val();
        self.parts.read.next = self.stage.read.val();
        self.parts.index.next.priority = self.sink.data.val().priority;
        self.parts.index.next.part = self.sink.data.val().part;
        if self.stage.idle.val() {
            self.address.d.next = self.fills.read_address.val();
        }
        if self.inspect.val().active {
            self.fills.read_address.next = (bit_cast::<11, 6>(self.inspect.val().context) << self.part_bits.val())
                | bit_cast::<11, 5>(self.inspect.val().part);
            self.parts.index.next.priority = self.inspected_priority.val();
            self.parts.index.next.part = self.inspect.val().part;
        }
        self.fill.next = self.fills.data.val();
        self.part.next = self.parts.entry.val();

        if self.stage.step1.val() {
            self.pucch_end.d.next =
                bit_cast::<12, 11>(self.place.val().pucch) + bit_cast::<12, 5>(self.place.val().pucch_width) + 15;
            self.pusch_end.d.next =
                bit_cast::<12, 11>(self.place.val().pusch) + bit_cast::<12, 5>(self.place.val().pusch_width) + 15;
        }
        self.earlier.next = self.fills.data.val();
        if self.job.val().fresh {
            self.earlier.next = 0.into();
        }
        if self.stage.step2.val() {
            self.updated.d.next = self.earlier.val();
            self.updated.d.next.received = self.earlier.val().received + bit_cast::<5, 4>(self.job.val().received);
            if self.pucch_end.q.val().get_bits::<8>(4) > self.earlier.val().pucch {
                self.updated.d.next.pucch = self.pucch_end.q.val().get_bits::<8>(4);
            }
            if self.pusch_end.q.val().get_bits::<8>(4) > self.earlier.val().pusch {
                self.updated.d.next.pusch = self.pusch_end.q.val().get_bits::<8>(4);
            }
        }
        self.fills.write.next = self.stage.done.val();
        self.fills.write_address.next = self.address.q.val();
        self.fills.write_data.next = self.updated.q.val();

        self.rows[0].next.base = self.parts.entry.val().pucch_row;
        self.rows[0].next.from = self.earlier.val().pucch;
        self.rows[0].next.to = self.updated.q.val().pucch;
        self.rows[1].next.base = self.parts.entry.val().pusch_row;
        self.rows[1].next.from = self.earlier.val().pusch;
        self.rows[1].next.to = self.updated.q.val().pusch;
        self.stage.result.next = self.job.val();
        self.stage.result.next.pucch_rows = self.rows[0].val();
        self.stage.result.next.pusch_rows = self.rows[1].val();
        // SPS bits exist only during their report, so all slots share one memory for them.
        self.stage.result.next.memory = self.job.val().context;
        if (self.parts.entry.val().kind == PartKind::Sps) || (self.parts.entry.val().kind == PartKind::SpsFallback) {
            self.stage.result.next.memory = self.sps_context.val();
        }
    }
}
