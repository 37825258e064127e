//! Reads the DCI that the intake holds. Its `status` is known six clocks after its last word, and its jobs leave
//! under `offer`. Those of a row of one PDSCH stay readable until the DCI is taken.

use super::Frame;
use super::dci_check::DciCheck;
use super::dci_class::DciClassifier;
use super::dci_order::DciOrder;
use super::tdra::{Span, TdraRows};
use crate::base::*;

packed! {
    DciStatus {
        known: bool,
        malformed: bool,
        out_of_order: bool,
        /// It activates or releases SPS.
        controls: bool,
        activates: bool,
        /// Its last job leaves on this clock.
        finished: bool,
    }

    /// One PDSCH of a DCI, or a DCI that has none.
    Assignment {
        kind: JobKind,
        /// It only looks for faults, so that a DCI of several PDSCHs is taken whole or not at all.
        probe: bool,
        feedback: bool,
        has_counter_dai: bool,
        inapplicable: bool,
        dai: Dai,
        pdsch: Pdsch,
        ndi: Ndi,
        destination: Destination,
        one_shot: OneShot,
        ending: Ending,
        start: 20,
        last_symbol: 4,
        repetitions: 5,
        /// The cell's HARQ processes.
        processes: 6,
        sliv: 7,
        now: Now,
    }

    /// What only an SPS activation or release needs, beside its [`Assignment`].
    SpsControl {
        index: 3,
        released: 8,
        /// The DCI's slot.
        time: 20,
        first_symbol: 4,
        /// From the first repetition to the last.
        length: 10,
    }
}

hardware! {
    pub struct DciFront(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<In, Setup>,
        pub frame: Signal<In, Frame>,
        pub words: Signal<In, Bits<96>>,
        /// The configuration that an activation names, and whether that follows the DCI yet.
        pub sps: Signal<In, Sps>,
        pub sps_free: Signal<In, Bit>,
        pub now: Signal<In, Now>,
        pub command: Signal<In, Command>,
        pub status: Signal<Out, DciStatus>,
        pub accept: Signal<In, Bit>,
        pub offer: Signal<In, Bit>,
        pub source: Source<Assignment>,
        pub control: Signal<Out, SpsControl>,
        classifier: DciClassifier,
        check: DciCheck,
        order: DciOrder,
        tdra: TdraRows,
        dci: Signal<Local, DciRecord>,
        span: Signal<Local, Span>,
        active: DFF<Bit>,
        accepted: DFF<Bit>,
        malformed: DFF<Bit>,
        time_bits: Constant<Bits<20>> = constant(time_bits(build)),
        harq_bits: Constant<Bits<5>> = constant(below(build.processes)),
        has_priorities: Constant<Bit> = flag(build.two_priorities),
        has_codewords: Constant<Bit> = flag(build.two_codewords),
        has_inapplicable: Constant<Bit> = flag(build.inapplicable_k1),
        has_type3: Constant<Bit> = flag(build.type3),
        has_sps: Constant<Bit> = flag(build.sps > 0),
    }
}

impl Logic for DciFront {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, active, accepted, malformed);
        clock!(self, clock, classifier, check, order, tdra);
        self.active.d.next =
            self.frame.val().dci && self.frame.val().whole && (self.active.q.val() || self.sps_free.val());
        self.accepted.d.next = self.active.q.val() && (self.accepted.q.val() || self.accept.val());
        self.dci.next = self.words.val().into();
        self.check.dci.next = self.dci.val();
        self.dci.next.time = self.dci.val().time & self.time_bits.val();

        self.classifier.tables.next = self.tables.val();
        self.classifier.active.next = self.frame.val().dci;
        self.classifier.dci.next = self.dci.val();
        self.classifier.serving_cell.next = self.frame.val().cell.cell;
        self.classifier.sps.next = self.sps.val();
        self.check.tables.next = self.tables.val();
        self.check.setup.next = self.setup.val();
        self.check.active.next = self.active.q.val();
        self.check.entries.next = self.classifier.entries.val();
        self.check.sps.next = self.sps.val();
        self.tdra.tables.next = self.tables.val();
        self.tdra.active.next = self.active.q.val();
        self.tdra.dci.next = self.dci.val();
        self.tdra.table.next = self.classifier.entries.val().class;
        self.tdra.shift.next = self.classifier.entries.val().cell.shift;
        self.tdra.class.next = self.classifier.class.val();
        self.tdra.offer.next = self.offer.val();
        self.tdra.source.ready.next = self.source.ready.val();
        self.span.next = self.tdra.source.data.val();
        self.order.reset.next = self.reset.val();
        self.order.active.next = self.active.q.val() && !self.accepted.q.val();
        self.order.slot.next = self.dci.val().time;
        self.order.symbol.next = self.dci.val().symbol;
        self.order.shift.next = self.classifier.entries.val().cell.shift;
        self.order.accept.next = self.accept.val();
        self.order.age.next = self.command.val() == Command::Age;
        self.order.rank.next = 0.into();
        self.order.rank.next.cell = self.frame.val().cell.cell;
        if self.classifier.class.val().kind == JobKind::Pdsch {
            self.order.rank.next.has_pdsch = true;
            self.order.rank.next.k0 = self.tdra.row.val().k0;
            self.order.rank.next.first_symbol = self.tdra.row.val().first_symbol;
        }

        self.malformed.d.next = self.check.malformed.val()
            || !self.frame.val().cell.valid
            || (self.span.val().several && (self.classifier.class.val().kind != JobKind::Pdsch));
        self.status.next.known = self.tdra.known.val();
        self.status.next.malformed = self.malformed.q.val();
        self.status.next.out_of_order = self.order.earlier.val();
        self.status.next.activates = self.has_sps.val() && (self.classifier.class.val().kind == JobKind::Activation);
        self.status.next.controls = self.has_sps.val()
            && ((self.classifier.class.val().kind == JobKind::Activation)
                || (self.classifier.class.val().kind == JobKind::Release));
        self.status.next.finished = self.tdra.finished.val();

        self.source.valid.next = self.tdra.source.valid.val();
        self.source.data.next.kind = self.classifier.class.val().kind;
        self.source.data.next.probe = self.span.val().probe;
        self.source.data.next.feedback = self.classifier.class.val().feedback;
        self.source.data.next.has_counter_dai = self.dci.val().has_counter_dai;
        self.source.data.next.inapplicable = self.has_inapplicable.val() && self.dci.val().inapplicable;
        self.source.data.next.dai.counter = self.dci.val().counter_dai;
        self.source.data.next.dai.total = self.dci.val().total_dai;
        self.source.data.next.dai.has_total = self.dci.val().has_total_dai;
        self.source.data.next.dai.instant = self.order.instant.val();
        self.source.data.next.dai.occasion = self.order.number.val();
        self.source.data.next.dai.backward = self.order.backward.val();
        self.source.data.next.pdsch.process.cell = self.frame.val().cell.cell;
        self.source.data.next.pdsch.process.harq = self.dci.val().harq & self.harq_bits.val();
        self.source.data.next.pdsch.tbs = 1.into();
        if self.has_codewords.val() {
            self.source.data.next.pdsch.tbs = self.dci.val().tbs;
        }
        self.source.data.next.pdsch.cbg = self.classifier.class.val().cbg;
        self.source.data.next.pdsch.bundle = 0.into();
        self.source.data.next.pdsch.bundle.pdschs = 1.into();
        self.source.data.next.destination = self.classifier.class.val().destination;
        if self.span.val().several {
            self.source.data.next.pdsch.bundle.entry = self.span.val().entry;
            self.source.data.next.pdsch.bundle.pdschs = self.tdra.row.val().pdschs;
            self.source.data.next.pdsch.bundle.groups = self.classifier.entries.val().class.groups;
            self.source.data.next.pdsch.bundle.shared = self.classifier.entries.val().class.shared;
        }
        if self.span.val().several || self.classifier.class.val().cbg.any() {
            self.source.data.next.destination.part = self.classifier.entries.val().class.multi_part;
        }
        self.source.data.next.ndi.bits = self.dci.val().ndi;
        self.source.data.next.ndi.toggle = self.dci.val().toggle_ndi;
        self.source.data.next.one_shot.valid = self.has_type3.val() && self.dci.val().one_shot;
        self.source.data.next.one_shot.entry = self.dci.val().type3;
        self.source.data.next.ending.slot = self.span.val().row_end;
        self.source.data.next.ending.shift = self.classifier.entries.val().cell.shift;
        self.source.data.next.ending.symbol = self.span.val().end_symbol;
        self.source.data.next.ending.k1 = self.dci.val().k1;
        self.source.data.next.ending.priority = self.has_priorities.val() && self.dci.val().priority;
        self.source.data.next.start = self.span.val().start;
        self.source.data.next.last_symbol = self.tdra.row.val().last_symbol;
        self.source.data.next.repetitions = self.span.val().repetitions;
        self.source.data.next.processes = self.classifier.entries.val().cell.processes;
        self.source.data.next.sliv = 0.into();
        if self.classifier.class.val().has_row {
            self.source.data.next.sliv = self.tdra.row.val().sliv;
        }
        self.source.data.next.now = self.now.val();

        self.control.next.index = self.dci.val().harq.get_bits::<3>(0);
        self.control.next.released = self.dci.val().released;
        self.control.next.time = self.dci.val().time;
        self.control.next.first_symbol = self.tdra.row.val().first_symbol;
        self.control.next.length = self.span.val().length;
    }
}
