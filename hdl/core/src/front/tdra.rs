//! The slots and symbols of a DCI's PDSCHs (TS 38.214 5.1.2.1).
//!
//! One stage. A row of several PDSCHs leaves as one probe for each, then one job for each, four clocks apiece.

use crate::base::*;

hardware! {
    pub struct TdraRows(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        stage: Stage<Job>,
        rows: Table<Bits<11>, Tdra>,
        job: Signal<Local, Job>,
        entry: DFF<Bits<3>>,
        probed: DFF<Bit>,
        several: DFF<Bit>,
        last_entry: DFF<Bit>,
        malformed: DFF<Bit>,
        repetitions: Signal<Local, Bits<5>>,
        later_slots: Signal<Local, Bits<5>>,
        /// From the first repetition to the last.
        span: DFF<Bits<10>>,
        start: DFF<Bits<20>>,
        last_start: DFF<Bits<20>>,
        is_pdsch: DFF<Bit>,
        has_multi_pdsch: Constant<Bit> = Constant::new(build.pdschs > 1),
    }
}

impl Logic for TdraRows {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_pdsch, entry, probed, several, last_entry, malformed, span, start, last_start);
        clock!(self, clock, stage, rows);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = (self.sink.data.val().fault != Cause::None) || !self.sink.data.val().dci;
        self.stage.control.next.again = self.several.q.val() && !(self.probed.q.val() && self.last_entry.q.val());

        self.rows.write.next = self.tables.val();
        self.rows.read.next = self.stage.read.val();
        self.rows.index.next = self.sink.data.val().tdra;
        if self.has_multi_pdsch.val() && !self.stage.idle.val() {
            self.rows.index.next = self.job.val().tdra + bit_cast::<11, 3>(self.entry.q.val());
        }

        self.is_pdsch.d.next = (self.job.val().kind == JobKind::Pdsch) || (self.job.val().kind == JobKind::Activation);
        self.repetitions.next = self.job.val().repetitions;
        if self.rows.entry.val().repetitions.any() {
            self.repetitions.next = self.rows.entry.val().repetitions;
        }
        self.later_slots.next = self.repetitions.val() - 1;
        if self.stage.step2.val() {
            // The feedback of a DCI with no PDSCH counts from its own slot.
            self.span.d.next = 0.into();
            self.start.d.next = self.job.val().time;
            self.last_start.d.next = self.job.val().time;
            if self.is_pdsch.q.val() {
                self.span.d.next = bit_cast::<10, 4>(self.later_slots.val().get_bits::<4>(0)) << self.job.val().shift;
                self.start.d.next = self.job.val().time + bit_cast::<20, 14>(self.rows.entry.val().k0);
                self.last_start.d.next = self.job.val().time + bit_cast::<20, 14>(self.rows.entry.val().last_k0);
            }
            self.several.d.next = (self.job.val().kind == JobKind::Pdsch) && (self.rows.entry.val().pdschs > 1);
            self.malformed.d.next =
                self.job.val().has_row && (self.job.val().kind != JobKind::Pdsch) && (self.rows.entry.val().pdschs > 1);
            self.last_entry.d.next = (bit_cast::<4, 3>(self.entry.q.val()) + 1) >= self.rows.entry.val().pdschs;
            if self.entry.q.val() == 7 {
                self.last_entry.d.next = true;
            }
        }
        if self.stage.commit.val() {
            self.entry.d.next = self.entry.q.val() + 1;
            if self.last_entry.q.val() {
                self.entry.d.next = 0.into();
                self.probed.d.next = true;
            }
        }
        if self.stage.idle.val() || !self.has_multi_pdsch.val() {
            self.entry.d.next = 0.into();
            self.probed.d.next = false;
            self.several.d.next = false;
            self.malformed.d.next = false;
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.start = self.start.q.val();
        self.stage.result.next.row_end = self.start.q.val() + bit_cast::<20, 10>(self.span.q.val());
        self.stage.result.next.repetitions = self.repetitions.val();
        self.stage.result.next.first_symbol = self.rows.entry.val().first_symbol;
        self.stage.result.next.last_symbol = self.rows.entry.val().last_symbol;
        self.stage.result.next.end_symbol = self.job.val().pdcch_end;
        if self.is_pdsch.q.val() {
            self.stage.result.next.end_symbol = self.rows.entry.val().end_symbol;
        }
        self.stage.result.next.sliv = 0.into();
        if self.job.val().has_row {
            self.stage.result.next.sliv = self.rows.entry.val().sliv;
        }
        self.stage.result.next.entry = self.entry.q.val();
        self.stage.result.next.pdschs = 1.into();
        self.stage.result.next.probe = false;
        if self.several.q.val() {
            self.stage.result.next.row_end = self.last_start.q.val();
            self.stage.result.next.pdschs = self.rows.entry.val().pdschs;
            self.stage.result.next.part = self.job.val().multi_part;
            self.stage.result.next.probe = !self.probed.q.val();
            self.stage.result.next.first = self.probed.q.val() && (self.entry.q.val() == 0);
        }
        if self.job.val().cbg.any() {
            self.stage.result.next.part = self.job.val().multi_part;
        }
        if self.malformed.q.val() {
            self.stage.result.next.fault = Cause::Malformed;
        }
    }
}
