//! What a DCI's format means on its cell: its table, repetitions, CBGs and part, its group's feedback setting
//! (clause 18), and whether it can be sent alone under Type-1 (9.1.2). Refuses what the cell does not have.
//!
//! One stage.

use crate::base::*;

packed! {
    ClassIndex {
        common: bool,
        format: DciFormat,
        priority: bool,
        cell: 4,
    }
}

hardware! {
    pub struct DciClassifier(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        stage: Stage<Job>,
        cells: Table<Bits<4>, Cell>,
        classes: Table<ClassIndex, DciClass>,
        groups: Table<Bits<5>, Group>,
        sps: Table<CellSps, Sps>,
        job: Signal<Local, Job>,
        class_index: Signal<Local, ClassIndex>,
        configured_classes: Signal<Local, Bits<32>>,
        configured_sps: Signal<Local, Bits<8>>,
        configured_type3: Signal<Local, Bits<16>>,
        inside_slot: Signal<Local, Bits<6>>,
        first_fallback: Signal<Local, Bit>,
        no_class: DFF<Bit>,
        bad_dci: DFF<Bit>,
        bad_sps: DFF<Bit>,
        bad_process: DFF<Bit>,
        bad_time: DFF<Bit>,
        tdra: DFF<Bits<11>>,
        part: DFF<Bits<5>>,
        has_sps: Constant<Bit> = Constant::new(build.sps > 0),
        has_multi_pdsch: Constant<Bit> = Constant::new(build.pdschs > 1),
        has_multicast: Constant<Bit> = Constant::new(build.multicast),
    }
}

impl Logic for DciClassifier {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, no_class, bad_dci, bad_sps, bad_process, bad_time, tdra, part);
        clock!(self, clock, stage, cells, classes, groups, sps);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = (self.sink.data.val().fault != Cause::None)
            || !(self.sink.data.val().dci
                || (self.sink.data.val().kind == JobKind::Verdict)
                || (self.sink.data.val().kind == JobKind::SpsVerdict));

        self.cells.write.next = self.tables.val();
        self.cells.read.next = self.stage.read.val();
        self.cells.index.next = self.sink.data.val().cell;
        self.classes.write.next = self.tables.val();
        self.classes.read.next = self.stage.read.val();
        self.classes.index.next.cell = self.sink.data.val().cell;
        self.classes.index.next.priority = self.sink.data.val().priority;
        self.classes.index.next.format = self.sink.data.val().format;
        self.classes.index.next.common = self.sink.data.val().common;
        self.groups.write.next = self.tables.val();
        self.groups.read.next = self.stage.read.val();
        self.groups.index.next = self.sink.data.val().group;
        self.sps.write.next = self.tables.val();
        self.sps.read.next = self.stage.read.val();
        self.sps.index.next.cell = self.sink.data.val().cell;
        self.sps.index.next.index = self.sink.data.val().sps_index;

        self.class_index.next = 0.into();
        self.class_index.next.priority = self.job.val().priority;
        self.class_index.next.format = self.job.val().format;
        self.class_index.next.common = self.job.val().common;
        self.configured_classes.next = self.cells.entry.val().classes;
        self.configured_sps.next = 0.into();
        if self.has_sps.val() {
            self.configured_sps.next = self.cells.entry.val().sps;
        }
        self.configured_type3.next = bit_cast::<16, 9>(self.settings.val().type3);
        self.inside_slot.next = !(bit_cast::<6, 6>(63.into()) << self.cells.entry.val().shift);
        if self.stage.step2.val() {
            self.no_class.d.next =
                !self.configured_classes.val().get_bit(bit_cast::<5, 9>(self.class_index.val().into()).index());
            self.bad_dci.d.next = (self.job.val().has_row
                && (bit_cast::<7, 6>(self.job.val().row) >= self.classes.entry.val().rows))
                || (self.job.val().multicast && (self.job.val().group >= self.settings.val().groups))
                || (self.job.val().one_shot && !self.configured_type3.val().get_bit(self.job.val().type3.index()))
                || ((self.job.val().kind == JobKind::Request) && !self.job.val().one_shot)
                || (self.job.val().tbs == 0)
                || ((self.job.val().tbs != 1)
                    && (!self.classes.entry.val().two_tbs || (self.job.val().kind != JobKind::Pdsch)))
                || (self.job.val().inapplicable
                    && (self.job.val().one_shot
                        || self.job.val().multicast
                        || (self.job.val().kind == JobKind::Activation)));
            self.bad_time.d.next = (bit_cast::<6, 20>(self.job.val().time) & self.inside_slot.val()).any();
            self.bad_process.d.next = ((self.job.val().kind == JobKind::Pdsch)
                || (self.job.val().kind == JobKind::Verdict))
                && (bit_cast::<6, 5>(self.job.val().harq) >= self.cells.entry.val().processes);
            match self.job.val().kind {
                JobKind::Release => {
                    self.bad_sps.d.next =
                        (self.job.val().sps == 0) || (self.job.val().sps & !self.configured_sps.val()).any()
                }
                JobKind::Activation => {
                    self.bad_sps.d.next = !self.configured_sps.val().get_bit(self.job.val().sps_index.index())
                        || (self.job.val().harq > 7)
                        || (self.sps.entry.val().priority != self.job.val().priority)
                        || (self.sps.entry.val().multicast != self.job.val().multicast)
                }
                JobKind::SpsVerdict => {
                    self.bad_sps.d.next = !self.configured_sps.val().get_bit(self.job.val().sps_index.index())
                }
                _ => self.bad_sps.d.next = false,
            }
            self.tdra.d.next = self.classes.entry.val().tdra + bit_cast::<11, 6>(self.job.val().row);
            if self.has_multi_pdsch.val() {
                self.tdra.d.next = self.classes.entry.val().tdra
                    + (bit_cast::<11, 6>(self.job.val().row) << self.classes.entry.val().stride);
            }
            self.part.d.next = self.classes.entry.val().part;
            if self.job.val().multicast && !self.classes.entry.val().type1 {
                self.part.d.next = self.classes.entry.val().part + self.groups.entry.val().rank;
            }
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.shift = self.cells.entry.val().shift;
        self.stage.result.next.processes = self.cells.entry.val().processes;
        self.stage.result.next.tdra = self.tdra.q.val();
        self.stage.result.next.cbg = 0.into();
        if self.job.val().kind == JobKind::Pdsch {
            self.stage.result.next.cbg = self.classes.entry.val().cbg;
        }
        self.stage.result.next.groups = self.classes.entry.val().groups;
        self.stage.result.next.shared = self.classes.entry.val().shared;
        self.stage.result.next.type1 = self.classes.entry.val().type1;
        self.stage.result.next.fdm = self.classes.entry.val().fdm && self.has_multicast.val();
        self.stage.result.next.part = self.part.q.val();
        self.stage.result.next.multi_part = self.classes.entry.val().multi_part;
        self.stage.result.next.sps_part = self.classes.entry.val().sps_part;
        self.stage.result.next.period = self.sps.entry.val().period;
        self.stage.result.next.queue = self.sps.entry.val().queue;

        // Under Type-1, only Type-3 can carry a PDSCH with the inapplicable K1 (9.1.2).
        self.stage.result.next.feedback = self.job.val().feedback
            && (self.job.val().kind != JobKind::Request)
            && (!self.job.val().multicast || self.groups.entry.val().feedback)
            && !(self.job.val().inapplicable && self.classes.entry.val().type1);

        // TS 38.214 5.1.2.1. A row's own repetition number comes before all of these.
        self.stage.result.next.repetitions = bit_cast::<5, 4>(self.classes.entry.val().aggregation);
        if self.job.val().multicast {
            self.stage.result.next.repetitions = bit_cast::<5, 4>(self.groups.entry.val().aggregation);
        }
        if (self.job.val().kind == JobKind::Activation)
            && self.classes.entry.val().sps_aggregation
            && self.sps.entry.val().aggregation.any()
        {
            self.stage.result.next.repetitions = bit_cast::<5, 4>(self.sps.entry.val().aggregation);
        }

        self.first_fallback.next = ((self.job.val().format == DciFormat::F1_0)
            || (self.job.val().format == DciFormat::F4_1))
            && self.job.val().has_counter_dai
            && (self.job.val().counter_dai == 0);
        self.stage.result.next.lone = Lone::Never;
        if (self.job.val().kind == JobKind::Release) || self.cells.entry.val().primary {
            if self.first_fallback.val() {
                self.stage.result.next.lone = Lone::Always;
            } else if self.job.val().kind != JobKind::Pdsch {
                self.stage.result.next.lone = Lone::OnPuschV17;
            }
        }

        if self.stage.worked.val()
            && (self.bad_sps.q.val()
                || self.bad_process.q.val()
                || (self.bad_time.q.val() && (self.job.val().kind != JobKind::Verdict))
                || (self.job.val().dci && (self.no_class.q.val() || self.bad_dci.q.val())))
        {
            self.stage.result.next.fault = Cause::Malformed;
        }
    }
}
