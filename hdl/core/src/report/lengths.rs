//! The lengths of the two Type-1 parts on each channel. `lengths` follow `read` by two clocks.

use crate::base::*;

packed! {
    Pair {
        first: 12,
        second: 12,
    }
}

hardware! {
    /// Stores a channel's two lengths in 11 bits each. They add up to at most 2048, so if one is that long the other
    /// is 0. Such a pair is stored as one that is too long, with the lowest bit set if the second is the long one.
    pub struct PairCode(build) {
        pub written: Signal<In, Pair>,
        pub folded: Signal<Out, Pair>,
        pub stored: Signal<In, Pair>,
        pub unfolded: Signal<Out, Pair>,
        folds: Constant<Bit> = flag(folds_lengths(build)),
    }
}

impl Logic for PairCode {
    #[hdl_gen]
    fn update(&mut self) {
        self.folded.next = self.written.val();
        if self.folds.val() && (self.written.val().first | self.written.val().second).get_bit(11) {
            self.folded.next.first = self.written.val().first | 0x600;
            self.folded.next.second =
                self.written.val().second.replace_bit(0, self.written.val().second.get_bit(11)) | 0x400;
        }
        self.unfolded.next = self.stored.val();
        if self.folds.val() && self.stored.val().first.get_bits::<2>(9).all() && self.stored.val().second.get_bit(10) {
            self.unfolded.next.first =
                (self.stored.val().first & 0x1ff).replace_bit(11, !self.stored.val().second.get_bit(0));
            self.unfolded.next.second =
                (self.stored.val().second & 0x3fe).replace_bit(11, self.stored.val().second.get_bit(0));
        }
    }
}

hardware! {
    pub struct Lengths(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub read: Signal<In, Bit>,
        pub index: Signal<In, Bits<11>>,
        pub lengths: Signal<Out, Length>,
        table: Table<Bits<11>, Length>,
        pucch: PairCode,
        pusch: PairCode,
        written: Signal<Local, Length>,
    }
}

impl Logic for Lengths {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, table);
        self.written.next = self.tables.val().data.into();
        self.pucch.written.next.first = self.written.val().pucch;
        self.pucch.written.next.second = self.written.val().fdm_pucch;
        self.pusch.written.next.first = self.written.val().pusch;
        self.pusch.written.next.second = self.written.val().fdm_pusch;
        self.written.next.pucch = self.pucch.folded.val().first;
        self.written.next.fdm_pucch = self.pucch.folded.val().second;
        self.written.next.pusch = self.pusch.folded.val().first;
        self.written.next.fdm_pusch = self.pusch.folded.val().second;
        self.table.write.next = self.tables.val();
        self.table.write.next.data = bit_cast::<64, 49>(self.written.val().into());

        self.table.read.next = self.read.val();
        self.table.index.next = self.index.val();
        self.pucch.stored.next.first = self.table.entry.val().pucch;
        self.pucch.stored.next.second = self.table.entry.val().fdm_pucch;
        self.pusch.stored.next.first = self.table.entry.val().pusch;
        self.pusch.stored.next.second = self.table.entry.val().fdm_pusch;
        self.lengths.next.alone = self.table.entry.val().alone;
        self.lengths.next.pucch = self.pucch.unfolded.val().first;
        self.lengths.next.fdm_pucch = self.pucch.unfolded.val().second;
        self.lengths.next.pusch = self.pusch.unfolded.val().first;
        self.lengths.next.fdm_pusch = self.pusch.unfolded.val().second;
    }
}
