//! Frames the event stream into records, and finds their cell.
//!
//! In: one word a clock. Out: a record one clock after its last word; a verdict also after each word of code blocks.
//! A record takes one clock more than it has words. While one waits, the stream stalls after one more word.

use crate::base::*;

packed! {
    /// One word of the event stream.
    Word {
        data: 32,
        /// TLAST, where the stream has it.
        last: bool,
        has_last: bool,
    }

    /// What the intake holds. The kind is known from the first word on, and none is set for a record of the wrong length.
    Frame {
        dci: bool,
        verdict: bool,
        sps_verdict: bool,
        report: bool,
        tick: bool,
        flush: bool,
        /// It has one word.
        short: bool,
        /// It waits to be taken.
        whole: bool,
        /// It holds a verdict's first word of code blocks, and the record's last word.
        first_blocks: bool,
        last: bool,
        /// Its time is past the SFN cycle.
        bad_time: bool,
        /// The rest holds for a clock after it is taken.
        cell: CellIndex,
        /// A verdict's length does not fit its code blocks. It is known one clock after the first word of them.
        bad_blocks: bool,
    }
}

hardware! {
    pub struct Intake(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub sink: Sink<Word>,
        /// Drops a record that is not whole.
        pub restart: Signal<In, Bit>,
        pub frame: Signal<Out, Frame>,
        /// The first two words, and the latest after them.
        pub words: Signal<Out, Bits<96>>,
        pub taken: Signal<In, Bit>,
        pub idle: Signal<Out, Bit>,
        port: TablePort<CellIndex> = TablePort::new(build, 0, 31),
        cells: LutRam<Bits<5>, Bits<64>> = LutRam::new(32),
        word: DFF<Word>,
        has_word: DFF<Bit>,
        head: DFF<Bits<32>>,
        second: DFF<Bits<32>>,
        latest: DFF<Bits<32>>,
        held: DFF<Frame>,
        /// One bit: the next word is the first, second or third.
        place: DFF<Bits<3>>,
        /// Words of the record still to come.
        left: DFF<Bits<5>>,
        /// The record has gone on past its length.
        overlong: DFF<Bit>,
        arriving: Signal<Local, TimeRecord>,
        arriving_verdict: Signal<Local, VerdictRecord>,
        arriving_dci: Signal<Local, DciRecord>,
        verdict: Signal<Local, VerdictRecord>,
        at_length: Signal<Local, Bit>,
        ends: Signal<Local, Bit>,
        first_words: DFF<Bits<5>>,
        second_words: DFF<Bits<5>>,
        cycle: Constant<Bits<3>> = constant(harqack_regs::CYCLE as usize >> 17),
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, word, has_word, head, second, latest, held, place, left, overlong);
        dff_setup!(self, clock, first_words, second_words);
        clock!(self, clock, port, cells);
        self.sink.ready.next = !self.has_word.q.val() || !self.held.q.val().whole;
        self.frame.next = self.held.q.val();
        self.words.next = (bit_cast::<96, 32>(self.latest.q.val()) << 64)
            | (bit_cast::<96, 32>(self.second.q.val()) << 32)
            | bit_cast::<96, 32>(self.head.q.val());
        self.idle.next = !self.has_word.q.val() && !self.held.q.val().whole;
        if !self.has_word.q.val() || !self.held.q.val().whole {
            self.word.d.next = self.sink.data.val();
            self.has_word.d.next = self.sink.valid.val();
        }

        self.arriving.next = self.word.q.val().data.into();
        self.arriving_verdict.next = self.word.q.val().data.into();
        self.arriving_dci.next = (bit_cast::<64, 32>(self.word.q.val().data) << 32).into();
        self.port.write.next = self.tables.val();
        self.port.stored.next = self.cells.data.val();
        self.cells.write.next = self.port.selected.val();
        self.cells.write_address.next = self.tables.val().index.get_bits::<5>(0);
        self.cells.write_data.next = self.tables.val().data;
        self.cells.read_address.next = self.arriving_dci.val().cell;
        self.at_length.next = self.left.q.val() == 1;
        if self.place.q.val().get_bit(0) {
            self.cells.read_address.next = self.arriving_verdict.val().cell;
            self.at_length.next = !self.arriving.val().length.get_bits::<4>(1).any();
        }
        self.ends.next = self.at_length.val();
        if self.word.q.val().has_last {
            self.ends.next = self.word.q.val().last;
        }

        if self.has_word.q.val() && !self.held.q.val().whole {
            self.left.d.next = self.left.q.val() - 1;
            self.place.d.next = self.place.q.val() << 1;
            self.held.d.next.whole = self.ends.val();
            self.held.d.next.last = self.ends.val();
            self.held.d.next.first_blocks = self.place.q.val().get_bit(2);
            if self.place.q.val().get_bit(0) {
                self.head.d.next = self.word.q.val().data;
                self.left.d.next = self.arriving.val().length - 1;
                self.held.d.next.short = self.at_length.val();
                self.held.d.next.cell = self.port.entry.val();
                self.held.d.next.bad_time = self.arriving.val().time.get_bits::<3>(17) >= self.cycle.val();
                match self.arriving.val().kind {
                    RecordKind::Dci => self.held.d.next.dci = self.arriving.val().length == 3,
                    RecordKind::Verdict => {
                        self.held.d.next.verdict =
                            (self.arriving.val().length != 0) && (self.arriving.val().length != 2)
                    }
                    RecordKind::SpsVerdict => self.held.d.next.sps_verdict = self.arriving.val().length == 2,
                    RecordKind::Report => self.held.d.next.report = self.arriving.val().length == 3,
                    RecordKind::Tick => self.held.d.next.tick = self.arriving.val().length == 1,
                    RecordKind::Flush => self.held.d.next.flush = self.arriving.val().length == 1,
                    _ => {}
                }
            } else if self.place.q.val().get_bit(1) {
                self.second.d.next = self.word.q.val().data;
                if !self.held.q.val().verdict {
                    self.held.d.next.cell = self.port.entry.val();
                }
            } else {
                self.latest.d.next = self.word.q.val().data;
                self.held.d.next.whole = self.ends.val() || self.held.q.val().verdict;
            }
            if self.word.q.val().has_last && (self.overlong.q.val() || (self.ends.val() != self.at_length.val())) {
                self.held.d.next = 0.into();
                self.held.d.next.whole = self.ends.val();
                self.held.d.next.last = true;
                self.overlong.d.next = !self.ends.val();
            }
            if self.ends.val() {
                self.place.d.next = 1.into();
            }
        }

        self.verdict.next = self.words.val().into();
        if self.held.q.val().verdict {
            self.first_words.d.next = (bit_cast::<9, 8>(self.verdict.val().first_blocks) + 15).get_bits::<5>(4);
            self.second_words.d.next = (bit_cast::<9, 8>(self.verdict.val().second_blocks) + 15).get_bits::<5>(4);
            self.held.d.next.bad_blocks = !self.held.q.val().short
                && ((self.verdict.val().length != (self.first_words.q.val() + self.second_words.q.val() + 2))
                    || (self.first_words.q.val() == 0)
                    || (self.first_words.q.val() > 14)
                    || (self.second_words.q.val() > 14)
                    || (self.verdict.val().two_tbs == (self.second_words.q.val() == 0)));
        }

        if self.taken.val() {
            self.held.d.next.whole = false;
        }
        if self.reset.val()
            || (self.taken.val() && self.held.q.val().last)
            || (self.restart.val() && !(self.held.q.val().whole && self.held.q.val().last))
        {
            self.held.d.next.whole = false;
            self.held.d.next.dci = false;
            self.held.d.next.verdict = false;
            self.held.d.next.sps_verdict = false;
            self.held.d.next.report = false;
            self.held.d.next.tick = false;
            self.held.d.next.flush = false;
        }
        if self.reset.val() || self.restart.val() {
            self.has_word.d.next = false;
            self.overlong.d.next = false;
            self.place.d.next = 1.into();
        }
    }
}
