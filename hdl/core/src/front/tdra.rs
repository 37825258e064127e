//! The slots and symbols of a DCI's PDSCHs (TS 38.214 5.1.2.1).
//!
//! `known` rises five clocks after `active`, with the row's first PDSCH. Under `offer`, a row of several PDSCHs then
//! leaves as one probe for each and one job for each, at least five clocks apart.

use super::dci_class::Class;
use crate::base::*;

states! {
    RowPass {
        First,
        /// The row's last PDSCH, from which K1 counts.
        Last,
        Probe,
        Send,
    }
}

packed! {
    /// One PDSCH of a row, or the PDCCH of a DCI that has none.
    Span {
        /// Its first slot, and the last of its row. Neither is wrapped.
        start: 20,
        row_end: 20,
        end_symbol: 4,
        /// From the first repetition to the last.
        length: 10,
        repetitions: 5,
        entry: 3,
        /// The row has several PDSCHs.
        several: bool,
        probe: bool,
    }
}

hardware! {
    pub struct TdraRows(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        /// `class` follows two clocks after it rises, and the other inputs at once.
        pub active: Signal<In, Bit>,
        pub dci: Signal<In, DciRecord>,
        pub table: Signal<In, DciClass>,
        pub shift: Signal<In, Bits<3>>,
        pub class: Signal<In, Class>,
        pub known: Signal<Out, Bit>,
        pub offer: Signal<In, Bit>,
        pub source: Source<Span>,
        pub row: Signal<Out, Tdra>,
        /// The last job leaves on this clock.
        pub finished: Signal<Out, Bit>,
        rows: Table<Bits<11>, Tdra>,
        short: Signal<Local, Tdra>,
        /// One bit for each clock that the entry has had.
        steps: DFF<Bits<5>>,
        pass: DFF<RowPass>,
        index: DFF<Bits<11>>,
        span: DFF<Span>,
        last_entry: DFF<Bit>,
        /// The entry is read for a job, and not only to find the row's end.
        is_job: DFF<Bit>,
        has_pdsch: Signal<Local, Bit>,
        repetitions: Signal<Local, Bits<5>>,
        offers: Signal<Local, Bit>,
        has_multi_pdsch: Constant<Bit> = flag(build.pdschs > 1),
    }
}

impl Logic for TdraRows {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, pass, index, span, last_entry, is_job);
        clock!(self, clock, rows);
        // 16 repetitions are stored as 15, and 8 PDSCHs as 0, which saves a block RAM.
        self.short.next = self.tables.val().data.into();
        if self.short.val().repetitions.get_bit(4) {
            self.short.next.repetitions = 15.into();
        }
        self.rows.write.next = self.tables.val();
        self.rows.write.next.data = bit_cast::<64, 56>(self.short.val().into());
        self.rows.read.next = self.steps.q.val().get_bit(0);
        self.rows.index.next = self.index.q.val();
        self.row.next = self.rows.entry.val();
        if self.rows.entry.val().repetitions == 15 {
            self.row.next.repetitions = 16.into();
        }
        if self.rows.entry.val().pdschs == 0 {
            self.row.next.pdschs = 8.into();
        }
        self.known.next = self.steps.q.val().get_bit(4);
        self.offers.next = self.offer.val() && self.steps.q.val().get_bit(4) && self.is_job.q.val();
        self.is_job.d.next =
            !self.span.q.val().several || self.span.q.val().probe || (self.pass.q.val() == RowPass::Send);
        self.source.valid.next = self.offers.val();
        self.source.data.next = self.span.q.val();
        self.finished.next = self.offers.val()
            && self.source.ready.val()
            && (!self.span.q.val().several || (!self.span.q.val().probe && self.last_entry.q.val()));

        self.has_pdsch.next =
            (self.class.val().kind == JobKind::Pdsch) || (self.class.val().kind == JobKind::Activation);
        self.repetitions.next = bit_cast::<5, 4>(self.class.val().repetitions);
        if self.row.val().repetitions.any() {
            self.repetitions.next = self.row.val().repetitions;
        }
        if self.active.val() {
            self.steps.d.next = (self.steps.q.val() << 1) | 1;
            if !self.steps.q.val().get_bit(0) {
                self.index.d.next = self.table.val().tdra
                    + ((bit_cast::<11, 6>(self.dci.val().row) << self.table.val().stride)
                        | bit_cast::<11, 3>(self.span.q.val().entry));
            }
            if self.steps.q.val().get_bit(2) && !self.steps.q.val().get_bit(3) {
                self.span.d.next.repetitions = self.repetitions.val();
                self.span.d.next.several = self.class.val().has_row && (self.row.val().pdschs > 1);
                self.span.d.next.start = self.dci.val().time;
                self.span.d.next.length = 0.into();
                self.last_entry.d.next = (bit_cast::<4, 3>(self.span.q.val().entry) + 1) >= self.row.val().pdschs;
                if self.has_pdsch.val() {
                    self.span.d.next.start = self.dci.val().time + bit_cast::<20, 14>(self.row.val().k0);
                    self.span.d.next.length =
                        bit_cast::<10, 4>((self.repetitions.val() - 1).get_bits::<4>(0)) << self.shift.val();
                }
            }
            if self.steps.q.val().get_bit(3)
                && !self.steps.q.val().get_bit(4)
                && ((self.pass.q.val() == RowPass::First) || (self.pass.q.val() == RowPass::Last))
            {
                self.span.d.next.row_end = self.span.q.val().start + bit_cast::<20, 10>(self.span.q.val().length);
                if self.span.q.val().several {
                    self.span.d.next.row_end = self.span.q.val().start;
                }
                self.span.d.next.end_symbol = self.dci.val().symbol + bit_cast::<4, 2>(self.dci.val().extra_symbols);
                if self.has_pdsch.val() {
                    self.span.d.next.end_symbol = self.row.val().last_symbol;
                }
            }
        }

        if self.has_multi_pdsch.val()
            && self.offer.val()
            && self.steps.q.val().get_bit(4)
            && self.span.q.val().several
            && (!self.offers.val() || self.source.ready.val())
        {
            self.steps.d.next = 0.into();
            self.span.d.next.entry = self.span.q.val().entry + 1;
            if self.pass.q.val() == RowPass::First {
                self.pass.d.next = RowPass::Last;
                self.span.d.next.entry = (self.row.val().pdschs - 1).get_bits::<3>(0);
            } else if self.last_entry.q.val() {
                self.span.d.next.entry = 0.into();
                self.span.d.next.probe = self.pass.q.val() == RowPass::Last;
                self.pass.d.next = RowPass::Send;
                if self.pass.q.val() == RowPass::Last {
                    self.pass.d.next = RowPass::Probe;
                }
            }
        }
        if !self.active.val() {
            self.steps.d.next = 0.into();
            self.pass.d.next = RowPass::First;
            self.span.d.next.entry = 0.into();
            self.span.d.next.probe = false;
        }
    }
}
