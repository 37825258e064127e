//! Takes a verdict straight from the intake, and PDSCHs from `place` and `sps`, to the codebook memory.
//!
//! It takes one every four clocks. A verdict without code blocks has its bits written 10 clocks after it is taken.

use super::cbg_sort::CbgSort;
use super::harq_state::{Walked, Walker};
use super::process_table::ProcessTable;
use super::tbg_bundle::TbgBundle;
use super::update::{Outcome, Update, UpdateKind};
use crate::base::*;
use crate::front::Frame;

hardware! {
    pub struct Verdicts(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<In, Setup>,
        pub sweep: Signal<In, Sweep>,
        pub now: Signal<In, Now>,
        pub epoch: Signal<In, Bits<16>>,
        /// No PDSCH or SPS update is on its way, so a verdict may pass.
        pub open: Signal<In, Bit>,
        pub frame: Signal<In, Frame>,
        pub words: Signal<In, Bits<96>>,
        pub taken: Signal<Out, Bit>,
        pub dci_dropped: Signal<In, Bit>,
        pub scheduled: Sink<Update>,
        pub sps: Sink<Update>,
        pub erased: Sink<Location>,
        pub fault: Signal<Out, Cause>,
        pub idle: Signal<Out, Bit>,
        /// These serve `place` and reports while it is idle.
        pub clear: Signal<In, RowAccess>,
        pub read: Signal<In, RowAccess>,
        pub row: Signal<Out, Bits<16>>,
        pub context: Signal<In, Bits<6>>,
        pub received: Signal<Out, Bits<5>>,
        pub walker: Signal<In, Walker>,
        pub walked: Signal<Out, Walked>,
        sort: CbgSort,
        processes: ProcessTable,
        bundle: TbgBundle,
        store: RowStore = RowStore::new(build, below(build.open_slots), below(build.rows()), widest(build)),
        record: Signal<Local, VerdictRecord>,
        /// The intake's verdict needs no sorting, and it is taken on this clock.
        plain: Signal<Local, Bit>,
        direct: Signal<Local, Bit>,
        was_direct: DFF<Bit>,
        has_cbg: Constant<Bit> = flag(build.cbg),
    }
}

impl Logic for Verdicts {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sort, processes, bundle, store, was_direct);
        Source::<Outcome>::join(&mut self.processes.source, &mut self.bundle.sink);
        self.record.next = self.words.val().into();
        self.sort.reset.next = self.reset.val();
        self.sort.peeking.next =
            self.has_cbg.val() && self.open.val() && self.processes.sink.ready.val() && !self.sort.source.valid.val();
        self.sort.cbg.next = self.processes.walked.val().harq.cbg;
        self.sort.frame.next = self.frame.val();
        self.sort.words.next = self.words.val();
        self.sort.source.ready.next = self.processes.sink.ready.val();

        self.plain.next = self.open.val()
            && self.frame.val().verdict
            && self.frame.val().whole
            && (!self.has_cbg.val() || (self.frame.val().short && self.sort.idle.val()));
        self.direct.next = self.plain.val() && self.processes.sink.ready.val();
        self.was_direct.d.next = self.direct.val();
        self.taken.next = self.direct.val() || (self.has_cbg.val() && self.sort.taken.val());
        self.scheduled.ready.next = self.processes.sink.ready.val();
        self.sps.ready.next = self.processes.sink.ready.val() && !(self.has_cbg.val() && self.sort.source.valid.val());
        self.processes.sink.valid.next = self.scheduled.valid.val()
            || self.sps.valid.val()
            || (self.has_cbg.val() && self.sort.source.valid.val())
            || (self.plain.val() && self.frame.val().last);
        self.processes.sink.data.next = self.scheduled.data.val();
        if self.sps.valid.val() && !(self.has_cbg.val() && self.sort.source.valid.val()) {
            self.processes.sink.data.next.kind = self.sps.data.val().kind;
            self.processes.sink.data.next.process = self.sps.data.val().process;
            self.processes.sink.data.next.target.timed = self.sps.data.val().target.timed;
            self.processes.sink.data.next.target.slot = self.sps.data.val().target.slot;
            self.processes.sink.data.next.origin = self.sps.data.val().origin;
            self.processes.sink.data.next.verdict = self.sps.data.val().verdict;
        } else if self.has_cbg.val() && self.sort.source.valid.val() {
            self.processes.sink.data.next.kind = UpdateKind::Decode;
            self.processes.sink.data.next.process = self.sort.source.data.val().process;
            self.processes.sink.data.next.verdict = self.sort.source.data.val().verdict;
        } else if !self.scheduled.valid.val() {
            self.processes.sink.data.next.kind = UpdateKind::Decode;
            self.processes.sink.data.next.process.cell = self.frame.val().cell.cell;
            self.processes.sink.data.next.process.harq = self.record.val().harq;
            self.processes.sink.data.next.verdict.valid = true;
            self.processes.sink.data.next.verdict.two_tbs = self.record.val().two_tbs;
            self.processes.sink.data.next.verdict.crc = self.record.val().crc;
            self.processes.sink.data.next.verdict.attached = self.record.val().attached;
            self.processes.sink.data.next.verdict.malformed = !self.frame.val().cell.valid;
        }
        // They are empty unless a verdict is being sorted.
        if self.has_cbg.val() {
            self.processes.sink.data.next.verdict.first = self.sort.source.data.val().verdict.first;
            self.processes.sink.data.next.verdict.second = self.sort.source.data.val().verdict.second;
        }
        if !self.scheduled.valid.val() {
            self.processes.sink.data.next.leader = false;
            self.processes.sink.data.next.fresh = false;
            self.processes.sink.data.next.held = false;
            self.processes.sink.data.next.target.placed = false;
        }
        self.processes.reset.next = self.reset.val();
        self.processes.tables.next = self.tables.val();
        self.processes.sweep.next = self.sweep.val();
        self.processes.now.next = self.now.val();
        self.processes.epoch.next = self.epoch.val();
        self.processes.misframed.next = self.was_direct.q.val() && self.frame.val().bad_blocks;
        self.processes.dci_dropped.next = self.dci_dropped.val();
        self.processes.walker.next = self.walker.val();
        self.walked.next = self.processes.walked.val();
        self.fault.next = self.processes.fault.val();

        self.bundle.reset.next = self.reset.val();
        self.bundle.setup.next = self.setup.val();
        self.bundle.context.next = self.context.val();
        self.received.next = self.bundle.received.val();
        self.bundle.source.ready.next = self.store.sink.ready.val();
        self.erased.ready.next = self.store.sink.ready.val();
        self.store.reset.next = self.reset.val();
        self.store.sink.valid.next = self.bundle.source.valid.val() || self.erased.valid.val();
        self.store.sink.data.next = self.bundle.source.data.val();
        if self.erased.valid.val() {
            self.store.sink.data.next.location = self.erased.data.val();
            self.store.sink.data.next.pucch = 0.into();
            self.store.sink.data.next.pusch = 0.into();
            self.store.sink.data.next.overwrite = true;
        }
        self.store.clear.next = self.clear.val();
        self.store.read.next = self.read.val();
        self.row.next = self.store.row.val();
        self.idle.next = (!self.has_cbg.val() || self.sort.idle.val())
            && self.processes.idle.val()
            && self.bundle.idle.val()
            && self.store.idle.val();
    }
}
