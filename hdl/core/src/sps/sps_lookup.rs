//! Finds the configuration that the intake's SPS verdict or activation names.
//!
//! A verdict is offered two clocks after it is taken. While there is none, `configuration` follows the intake's record
//! by two clocks, and `unknown` by three.

use crate::base::*;
use crate::front::Frame;

packed! {
    SpsIndex {
        index: 3,
        cell: 4,
    }

    SpsVerdict {
        queue: 7,
        cell: 4,
        /// The slot that its reception ends in.
        time: 17,
        crc: bool,
        /// It is for the first reception of the activation before it.
        attached: bool,
        malformed: bool,
    }
}

hardware! {
    pub struct SpsLookup(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub open: Signal<In, Bit>,
        pub frame: Signal<In, Frame>,
        pub words: Signal<In, Bits<96>>,
        pub taken: Signal<Out, Bit>,
        pub idle: Signal<Out, Bit>,
        pub configuration: Signal<Out, Sps>,
        pub unknown: Signal<Out, Bit>,
        pub source: Source<SpsVerdict>,
        configurations: Table<SpsIndex, Sps>,
        cells: Table<Bits<4>, Cell>,
        record: Signal<Local, SpsVerdictRecord>,
        dci: Signal<Local, DciRecord>,
        held: DFF<SpsVerdictRecord>,
        serving_cell: DFF<CellIndex>,
        is_idle: DFF<Bit>,
        offering: DFF<Bit>,
        is_unknown: DFF<Bit>,
        all: Constant<Bits<6>> = ones(6),
        time_bits: Constant<Bits<17>> = constant(time_bits(build) & 0x1ffff),
    }
}

impl Logic for SpsLookup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, serving_cell, is_idle, offering, is_unknown);
        clock!(self, clock, configurations, cells);
        self.record.next = self.words.val().into();
        self.dci.next = self.words.val().into();
        self.idle.next = self.is_idle.q.val();
        self.taken.next =
            self.is_idle.q.val() && self.open.val() && self.frame.val().sps_verdict && self.frame.val().whole;
        self.configurations.write.next = self.tables.val();
        self.configurations.read.next = self.is_idle.q.val() && (self.frame.val().dci || self.frame.val().sps_verdict);
        self.configurations.index.next.cell = self.frame.val().cell.cell;
        self.configurations.index.next.index = self.record.val().sps;
        if self.frame.val().dci {
            self.configurations.index.next.index = self.dci.val().harq.get_bits::<3>(0);
        }
        self.cells.write.next = self.tables.val();
        self.cells.read.next = self.is_idle.q.val() && self.frame.val().sps_verdict;
        self.cells.index.next = self.frame.val().cell.cell;
        self.configuration.next = self.configurations.entry.val();
        if self.cells.read.val() {
            self.held.d.next = self.record.val();
            self.serving_cell.d.next = self.frame.val().cell;
        }

        self.source.valid.next = self.offering.q.val();
        self.source.data.next.queue = self.configurations.entry.val().queue;
        self.source.data.next.cell = self.serving_cell.q.val().cell;
        self.source.data.next.time = self.held.q.val().time.get_bits::<17>(0) & self.time_bits.val();
        self.source.data.next.crc = self.held.q.val().crc;
        self.source.data.next.attached = self.held.q.val().attached;
        self.is_unknown.d.next = !self.serving_cell.q.val().valid
            || !self.cells.entry.val().sps.get_bit(self.held.q.val().sps.index())
            || (!self.held.q.val().attached
                && (self.held.q.val().time.get_bits::<6>(0) & !(self.all.val() << self.cells.entry.val().shift)).any());
        self.source.data.next.malformed = self.is_unknown.d.val();
        self.unknown.next = self.is_unknown.q.val();

        self.offering.d.next = !self.is_idle.q.val();
        if self.taken.val() {
            self.is_idle.d.next = false;
        }
        if self.reset.val() || (self.offering.q.val() && self.source.ready.val()) {
            self.is_idle.d.next = true;
            self.offering.d.next = false;
        }
    }
}
