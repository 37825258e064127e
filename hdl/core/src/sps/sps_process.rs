//! The HARQ process of an SPS reception (TS 38.321 5.3.1): floor(slot / period) mod count, plus the offset.
//!
//! One stage. A reception takes 21 more clocks for the division, where the configuration has a use for its process.

use crate::base::*;

hardware! {
    pub struct SpsProcess(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        stage: Stage<Job>,
        configurations: Table<CellSps, Sps>,
        job: Signal<Local, Job>,
        /// The bit of the dividend that comes next, counted from the top.
        position: DFF<Bits<5>>,
        dividend: DFF<Bits<20>>,
        remainder: DFF<Bits<16>>,
        trial: Signal<Local, Bits<18>>,
        reduced: Signal<Local, Bits<18>>,
        quotient_bit: DFF<Bit>,
        /// The quotient so far, modulo the count.
        number: DFF<Bits<5>>,
        doubled: Signal<Local, Bits<6>>,
    }
}

impl Logic for SpsProcess {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position, dividend, remainder, quotient_bit, number);
        clock!(self, clock, stage, configurations);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip =
            (self.sink.data.val().kind != JobKind::Reception) || !self.settings.val().sps_processes;
        self.stage.control.next.wait = self.position.q.val() != 20;
        self.configurations.write.next = self.tables.val();
        self.configurations.read.next = self.stage.read.val();
        self.configurations.index.next.cell = self.sink.data.val().cell;
        self.configurations.index.next.index = self.sink.data.val().sps_index;

        self.trial.next = (bit_cast::<18, 16>(self.remainder.q.val()) << 1)
            | bit_cast::<18, 1>(self.dividend.q.val().get_bits::<1>(19));
        self.reduced.next = self.trial.val() - bit_cast::<18, 16>(self.configurations.entry.val().period);
        self.doubled.next =
            (bit_cast::<6, 5>(self.number.q.val()) << 1) | bit_cast::<6, 1>(self.quotient_bit.q.val().into());
        if self.stage.step1.val() {
            self.position.d.next = 0.into();
            self.dividend.d.next = self.job.val().start;
            self.remainder.d.next = 0.into();
            self.quotient_bit.d.next = false;
            self.number.d.next = 0.into();
        }
        if self.stage.step2.val() {
            self.position.d.next = self.position.q.val() + 1;
            self.dividend.d.next = self.dividend.q.val() << 1;
            self.quotient_bit.d.next = !self.reduced.val().get_bit(17);
            self.remainder.d.next = self.reduced.val().get_bits::<16>(0);
            if self.reduced.val().get_bit(17) {
                self.remainder.d.next = self.trial.val().get_bits::<16>(0);
            }
            self.number.d.next = self.doubled.val().get_bits::<5>(0);
            if self.doubled.val() >= self.configurations.entry.val().processes {
                self.number.d.next =
                    self.doubled.val().get_bits::<5>(0) - bit_cast::<5, 6>(self.configurations.entry.val().processes);
            }
        }

        self.stage.result.next = self.job.val();
        if self.stage.worked.val() {
            self.stage.result.next.harq = self.number.q.val() + self.configurations.entry.val().first_process;
        } else if self.job.val().kind == JobKind::Reception {
            self.stage.result.next.harq = 0.into();
        }
    }
}
