//! Refuses a DCI whose fields do not go together, or name what the configuration lacks. `malformed` follows its
//! inputs by two clocks.

use super::dci_class::{ClassIndex, Entries};
use crate::base::*;

packed! {
    Flaws {
        fields: bool,
        format: bool,
        purpose: bool,
        dai: bool,
        k1: bool,
        one_shot: bool,
        multicast: bool,
    }
}

hardware! {
    pub struct DciCheck(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<In, Setup>,
        pub active: Signal<In, Bit>,
        pub dci: Signal<In, DciRecord>,
        pub entries: Signal<In, Entries>,
        pub sps: Signal<In, Sps>,
        pub malformed: Signal<Out, Bit>,
        /// The first part of each priority, which has the width of the unicast counter DAI.
        low_part: Setting<Part> = Setting::new(build, 0),
        high_part: Setting<Part> = Setting::new(build, 32),
        index: Signal<Local, ClassIndex>,
        one_bit_dai: Signal<Local, Bit>,
        timed_only: Signal<Local, Bit>,
        fallback: Signal<Local, Bit>,
        multicast: Signal<Local, Bit>,
        f1_1_or_3: Signal<Local, Bit>,
        bad_row: Signal<Local, Bit>,
        flaws: DFF<Flaws>,
        any_flaw: DFF<Bit>,
        all: Constant<Bits<6>> = ones(6),
        has_multicast: Constant<Bit> = flag(build.multicast),
        has_priorities: Constant<Bit> = flag(build.two_priorities),
        has_inapplicable: Constant<Bit> = flag(build.inapplicable_k1),
    }
}

impl Logic for DciCheck {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flaws, any_flaw);
        clock!(self, clock, low_part, high_part);
        self.low_part.write.next = self.tables.val();
        self.high_part.write.next = self.tables.val();
        self.malformed.next = self.any_flaw.q.val();
        self.index.next = 0.into();
        self.index.next.priority = self.dci.val().priority;
        self.index.next.format = self.dci.val().format;
        self.index.next.common = self.dci.val().common;
        self.one_bit_dai.next = self.low_part.entry.val().one_bit_dai;
        self.timed_only.next = self.setup.val().low.timed_only;
        if self.has_priorities.val() && self.dci.val().priority {
            self.one_bit_dai.next = self.high_part.entry.val().one_bit_dai;
            self.timed_only.next = self.setup.val().high.timed_only;
        }
        self.fallback.next = (self.dci.val().format == DciFormat::F1_0) || (self.dci.val().format == DciFormat::F4_1);
        self.multicast.next = self.has_multicast.val()
            && ((self.dci.val().format == DciFormat::F4_1) || (self.dci.val().format == DciFormat::F4_2));
        self.f1_1_or_3.next = (self.dci.val().format == DciFormat::F1_1) || (self.dci.val().format == DciFormat::F1_3);
        self.bad_row.next = bit_cast::<7, 6>(self.dci.val().row) >= self.entries.val().class.rows;

        if self.active.val() {
            self.any_flaw.d.next = bit_cast::<7, 7>(self.flaws.q.val().into()).any();
            self.flaws.d.next.fields = (self.dci.val().extra_symbols == 3)
                || ((bit_cast::<5, 4>(self.dci.val().symbol) + bit_cast::<5, 2>(self.dci.val().extra_symbols)) > 13)
                || (self.dci.val().time.get_bits::<6>(0) & !(self.all.val() << self.entries.val().cell.shift)).any()
                || (self.dci.val().tbs == 0)
                || ((self.dci.val().tbs != 1)
                    && (!self.entries.val().class.two_tbs || (self.dci.val().purpose != DciPurpose::Pdsch)));
            self.flaws.d.next.format =
                !self.entries.val().cell.classes.get_bit(bit_cast::<5, 9>(self.index.val().into()).index());
            match self.dci.val().purpose {
                DciPurpose::Pdsch => {
                    self.flaws.d.next.purpose = self.bad_row.val()
                        || (bit_cast::<6, 5>(self.dci.val().harq) >= self.entries.val().cell.processes)
                }
                DciPurpose::Activation => {
                    self.flaws.d.next.purpose = self.bad_row.val()
                        || self.dci.val().harq.get_bits::<2>(3).any()
                        || !self.entries.val().cell.sps.get_bit(self.dci.val().harq.get_bits::<3>(0).index())
                        || (self.sps.val().priority != self.dci.val().priority)
                        || (self.sps.val().multicast != self.multicast.val())
                }
                DciPurpose::Release => {
                    self.flaws.d.next.purpose = (self.dci.val().released == 0)
                        || (self.dci.val().released & !self.entries.val().cell.sps).any()
                        || (self.dci.val().format == DciFormat::F1_3)
                }
                DciPurpose::TciUpdate => {
                    self.flaws.d.next.purpose = self.bad_row.val() || self.fallback.val() || self.multicast.val()
                }
                DciPurpose::Dormancy => {
                    self.flaws.d.next.purpose = !self.f1_1_or_3.val() || self.entries.val().class.type1
                }
                DciPurpose::OneShot => self.flaws.d.next.purpose = !self.dci.val().one_shot,
                _ => self.flaws.d.next.purpose = true,
            }
            self.flaws.d.next.dai = (self.dci.val().has_total_dai && self.fallback.val())
                || (self.one_bit_dai.val()
                    && !self.multicast.val()
                    && (self.dci.val().purpose != DciPurpose::Activation)
                    && (self.dci.val().purpose != DciPurpose::OneShot)
                    && ((self.dci.val().format != DciFormat::F1_2)
                        || (self.dci.val().has_counter_dai && self.dci.val().counter_dai.get_bit(1))));
            // Tables of register map 1.0 have no `timed_only`, but set `sps_processes` wherever K1 can be inapplicable.
            self.flaws.d.next.k1 = self.dci.val().inapplicable
                && (!self.has_inapplicable.val()
                    || self.timed_only.val()
                    || !self.setup.val().settings.sps_processes
                    || !self.f1_1_or_3.val()
                    || self.dci.val().one_shot
                    || (self.dci.val().purpose == DciPurpose::Activation)
                    || (self.entries.val().class.type1
                        && !(self.setup.val().one_shot && (self.dci.val().purpose == DciPurpose::Pdsch))));
            self.flaws.d.next.one_shot = self.dci.val().one_shot
                && (self.fallback.val()
                    || self.multicast.val()
                    || !bit_cast::<16, 9>(self.setup.val().settings.type3).get_bit(self.dci.val().type3.index()));
            self.flaws.d.next.multicast = (self.dci.val().no_feedback
                && (!self.multicast.val() || self.fallback.val() || self.entries.val().group.fixed_feedback))
                || (self.multicast.val()
                    && ((self.dci.val().group >= self.setup.val().settings.groups)
                        || (self.entries.val().group.not_cs && (self.dci.val().purpose != DciPurpose::Pdsch))));
        }
    }
}
