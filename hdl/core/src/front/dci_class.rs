//! What a DCI's format means on its cell: its table, repetitions, CBGs and part, its group's feedback setting
//! (clause 18), and whether it can be sent alone under Type-1 (9.1.2).
//!
//! `entries` follow the DCI by two clocks, and `class` by three.

use crate::base::*;

packed! {
    ClassIndex {
        common: bool,
        format: DciFormat,
        priority: bool,
        cell: 4,
    }

    /// The entries that a DCI names.
    Entries {
        cell: Cell,
        class: DciClass,
        group: Group,
    }

    Class {
        kind: JobKind,
        has_row: bool,
        feedback: bool,
        /// A row's own repetition number comes before this one (TS 38.214 5.1.2.1).
        repetitions: 4,
        cbg: 4,
        destination: Destination,
    }
}

hardware! {
    pub struct DciClassifier(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub active: Signal<In, Bit>,
        pub dci: Signal<In, DciRecord>,
        pub serving_cell: Signal<In, Bits<4>>,
        /// The configuration that an activation names.
        pub sps: Signal<In, Sps>,
        pub entries: Signal<Out, Entries>,
        pub class: Signal<Out, Class>,
        cells: Table<Bits<4>, Cell>,
        classes: Table<ClassIndex, DciClass>,
        groups: Table<Bits<5>, Group>,
        written: Signal<Local, DciClass>,
        short: Signal<Local, DciClass>,
        result: DFF<Class>,
        multicast: Signal<Local, Bit>,
        first_fallback: Signal<Local, Bit>,
        has_multicast: Constant<Bit> = flag(build.multicast),
        has_sps: Constant<Bit> = flag(build.sps > 0),
    }
}

impl Logic for DciClassifier {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result);
        clock!(self, clock, cells, classes, groups);
        self.cells.write.next = self.tables.val();
        self.cells.read.next = self.active.val();
        self.cells.index.next = self.serving_cell.val();
        // The factor is 1, 2, 4 or 8, and there are 0, 1, 2 or 4 groups. Two bits for each make the table fit a block RAM.
        self.short.next = self.tables.val().data.into();
        self.written.next = self.short.val();
        self.short.next.aggregation = bit_cast::<4, 1>((self.written.val().aggregation & 0b1010).any().into())
            .replace_bit(1, (self.written.val().aggregation & 0b1100).any());
        if self.written.val().groups.get_bit(2) {
            self.short.next.groups = 3.into();
        }
        self.classes.write.next = self.tables.val();
        self.classes.write.next.data = bit_cast::<64, 51>(self.short.val().into());
        self.classes.read.next = self.active.val();
        self.classes.index.next.cell = self.serving_cell.val();
        self.classes.index.next.priority = self.dci.val().priority;
        self.classes.index.next.format = self.dci.val().format;
        self.classes.index.next.common = self.dci.val().common;
        self.groups.write.next = self.tables.val();
        self.groups.read.next = self.active.val();
        self.groups.index.next = self.dci.val().group;
        self.entries.next.cell = self.cells.entry.val();
        self.entries.next.class = self.classes.entry.val();
        self.entries.next.class.aggregation =
            bit_cast::<4, 1>(true.into()) << self.classes.entry.val().aggregation.get_bits::<2>(0);
        if self.classes.entry.val().groups == 3 {
            self.entries.next.class.groups = 4.into();
        }
        self.entries.next.group = self.groups.entry.val();
        self.class.next = self.result.q.val();

        self.multicast.next = self.has_multicast.val()
            && ((self.dci.val().format == DciFormat::F4_1) || (self.dci.val().format == DciFormat::F4_2));
        self.first_fallback.next = ((self.dci.val().format == DciFormat::F1_0)
            || (self.dci.val().format == DciFormat::F4_1))
            && self.dci.val().has_counter_dai
            && (self.dci.val().counter_dai == 0);
        if self.active.val() {
            self.result.d.next = 0.into();
            self.result.d.next.kind = JobKind::Ack;
            self.result.d.next.repetitions = self.entries.val().class.aggregation;
            self.result.d.next.destination.part = self.classes.entry.val().part;
            self.result.d.next.destination.multicast = self.multicast.val();
            self.result.d.next.destination.type1 = self.classes.entry.val().type1;
            self.result.d.next.destination.fdm = self.classes.entry.val().fdm;
            if self.multicast.val() {
                self.result.d.next.repetitions = self.groups.entry.val().aggregation;
                if !self.classes.entry.val().type1 {
                    self.result.d.next.destination.part = self.classes.entry.val().part + self.groups.entry.val().rank;
                }
            }
            // Under Type-1, only Type-3 can carry a PDSCH with the inapplicable K1 (9.1.2).
            self.result.d.next.feedback = (self.dci.val().purpose != DciPurpose::OneShot)
                && !(self.dci.val().inapplicable && self.classes.entry.val().type1)
                && (!self.multicast.val()
                    || (self.groups.entry.val().feedback
                        && (!self.dci.val().no_feedback || (self.dci.val().purpose == DciPurpose::Release))));
            match self.dci.val().purpose {
                DciPurpose::Pdsch => {
                    self.result.d.next.kind = JobKind::Pdsch;
                    self.result.d.next.has_row = true;
                    self.result.d.next.cbg = self.classes.entry.val().cbg;
                }
                DciPurpose::Activation => {
                    if self.has_sps.val() {
                        self.result.d.next.kind = JobKind::Activation;
                    }
                    self.result.d.next.has_row = true;
                    if self.classes.entry.val().sps_aggregation && self.sps.val().aggregation.any() {
                        self.result.d.next.repetitions = self.sps.val().aggregation;
                    }
                }
                DciPurpose::Release => {
                    if self.has_sps.val() {
                        self.result.d.next.kind = JobKind::Release;
                    }
                }
                DciPurpose::TciUpdate => self.result.d.next.has_row = true,
                DciPurpose::OneShot => self.result.d.next.kind = JobKind::Open,
                _ => {}
            }
            if (self.dci.val().purpose == DciPurpose::Release) || self.cells.entry.val().primary {
                if self.first_fallback.val() {
                    self.result.d.next.destination.lone = Lone::Always;
                } else if self.dci.val().purpose != DciPurpose::Pdsch {
                    self.result.d.next.destination.lone = Lone::OnPuschV17;
                }
            }
        }
    }
}
