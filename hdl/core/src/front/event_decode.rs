//! Turns a record into a job, and refuses one that is malformed whatever its cell.
//!
//! One stage.

use super::Record;
use crate::base::*;

hardware! {
    pub struct EventDecode(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub sink: Sink<Record>,
        pub source: Source<Job>,
        stage: Stage<Record, Job>,
        cells: Table<Bits<5>, CellIndex>,
        arriving: Signal<Local, DciRecord>,
        arriving_verdict: Signal<Local, VerdictRecord>,
        dci: Signal<Local, DciRecord>,
        verdict: Signal<Local, VerdictRecord>,
        sps_verdict: Signal<Local, SpsVerdictRecord>,
        report: Signal<Local, ReportRecord>,
        slot: Signal<Local, Slot>,
        multicast: Signal<Local, Bit>,
        pdcch_end: Signal<Local, Bits<5>>,
        /// Code blocks of each transport block, rounded up to whole words.
        first_rounded: Signal<Local, Bits<9>>,
        second_rounded: Signal<Local, Bits<9>>,
        first_words: DFF<Bits<5>>,
        second_words: DFF<Bits<5>>,
        word: Signal<Local, Bits<5>>,
        second_word: Signal<Local, Bits<5>>,
        second_tb: DFF<Bit>,
        word_of_tb: DFF<Bits<4>>,
        words: Signal<Local, Bits<6>>,
        malformed: DFF<Bit>,
        has_multicast: Constant<Bit> = Constant::new(build.multicast),
        has_priorities: Constant<Bit> = Constant::new(build.two_priorities),
        has_type3: Constant<Bit> = Constant::new(build.type3),
        cycle: Constant<Bits<20>> = constant(harqack_regs::CYCLE as usize),
    }
}

impl Logic for EventDecode {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first_words, second_words, second_tb, word_of_tb, malformed);
        clock!(self, clock, stage, cells);
        Sink::<Record>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.stage.control.next = 0.into();

        self.arriving.next = bit_cast::<96, 103>(self.sink.data.val().into()).into();
        self.arriving_verdict.next = self.sink.data.val().head.into();
        self.cells.write.next = self.tables.val();
        self.cells.read.next = self.stage.read.val();
        self.cells.index.next = self.arriving.val().cell;
        if self.arriving.val().kind == RecordKind::Verdict {
            self.cells.index.next = self.arriving_verdict.val().cell;
        }

        self.dci.next = bit_cast::<96, 103>(self.stage.job.val().into()).into();
        self.verdict.next = bit_cast::<96, 103>(self.stage.job.val().into()).into();
        self.sps_verdict.next = bit_cast::<96, 103>(self.stage.job.val().into()).into();
        self.report.next = bit_cast::<96, 103>(self.stage.job.val().into()).into();
        self.multicast.next = (self.dci.val().format == DciFormat::F4_1) || (self.dci.val().format == DciFormat::F4_2);
        self.pdcch_end.next = bit_cast::<5, 4>(self.dci.val().symbol) + bit_cast::<5, 2>(self.dci.val().extra_symbols);

        self.first_rounded.next = bit_cast::<9, 8>(self.verdict.val().first_blocks) + 15;
        self.second_rounded.next = bit_cast::<9, 8>(self.verdict.val().second_blocks) + 15;
        if self.stage.step1.val() {
            self.first_words.d.next = self.first_rounded.val().get_bits::<5>(4);
            self.second_words.d.next = self.second_rounded.val().get_bits::<5>(4);
        }
        self.word.next = self.stage.job.val().index - 2;
        self.second_word.next = self.word.val() - self.first_words.q.val();
        self.words.next = bit_cast::<6, 5>(self.first_words.q.val()) + bit_cast::<6, 5>(self.second_words.q.val()) + 2;
        if self.stage.step2.val() {
            self.second_tb.d.next = self.word.val() >= self.first_words.q.val();
            self.word_of_tb.d.next = self.word.val().get_bits::<4>(0);
            if self.word.val() >= self.first_words.q.val() {
                self.word_of_tb.d.next = self.second_word.val().get_bits::<4>(0);
            }
            self.malformed.d.next = self.dci.val().time >= self.cycle.val();
            match self.dci.val().kind {
                RecordKind::Dci => {
                    if (self.dci.val().length != 3)
                        || !self.cells.entry.val().valid
                        || (self.pdcch_end.val() > 13)
                        || (self.dci.val().extra_symbols == 3)
                        || (bit_cast::<3, 3>(self.dci.val().purpose.into()) > 5)
                        || (self.dci.val().one_shot && !self.has_type3.val())
                        || (self.multicast.val() && !self.has_multicast.val())
                        || (self.dci.val().priority && !self.settings.val().two_priorities)
                    {
                        self.malformed.d.next = true;
                    }
                }
                RecordKind::Verdict => {
                    self.malformed.d.next = !self.cells.entry.val().valid
                        || ((self.verdict.val().length != 1)
                            && ((bit_cast::<6, 5>(self.verdict.val().length) != self.words.val())
                                || (self.first_words.q.val() == 0)
                                || (self.first_words.q.val() > 14)
                                || (self.second_words.q.val() > 14)
                                || (self.verdict.val().two_tbs == (self.second_words.q.val() == 0))));
                }
                RecordKind::SpsVerdict => {
                    if (self.dci.val().length != 2) || !self.cells.entry.val().valid {
                        self.malformed.d.next = true;
                    }
                }
                RecordKind::Report => {
                    if self.dci.val().length != 3 {
                        self.malformed.d.next = true;
                    }
                }
                _ => {
                    if (self.dci.val().length != 1)
                        || ((self.dci.val().kind != RecordKind::Tick) && (self.dci.val().kind != RecordKind::Flush))
                    {
                        self.malformed.d.next = true;
                    }
                }
            }
        }

        self.stage.result.next = 0.into();
        self.stage.result.next.kind = JobKind::Tick;
        self.stage.result.next.first = true;
        self.stage.result.next.cell = self.cells.entry.val().cell;
        self.stage.result.next.time = self.dci.val().time;
        self.stage.result.next.symbol = self.dci.val().symbol;
        self.stage.result.next.pdcch_end = self.pdcch_end.val().get_bits::<4>(0);
        self.stage.result.next.format = self.dci.val().format;
        self.stage.result.next.common = self.dci.val().common;
        self.stage.result.next.row = self.dci.val().row;
        self.stage.result.next.group = self.dci.val().group;
        self.stage.result.next.k1 = self.dci.val().k1;
        self.stage.result.next.counter_dai = self.dci.val().counter_dai;
        self.stage.result.next.has_counter_dai = self.dci.val().has_counter_dai;
        self.stage.result.next.total_dai = self.dci.val().total_dai;
        self.stage.result.next.has_total_dai = self.dci.val().has_total_dai;
        self.stage.result.next.tbs = self.dci.val().tbs;
        self.stage.result.next.ndi = self.dci.val().ndi;
        self.stage.result.next.toggle_ndi = self.dci.val().toggle_ndi;
        self.stage.result.next.harq = self.dci.val().harq;
        self.stage.result.next.sps = self.dci.val().released;
        self.stage.result.next.sps_index = bit_cast::<3, 5>(self.dci.val().harq);
        self.stage.result.next.type3 = self.dci.val().type3;
        self.stage.result.next.crc = self.verdict.val().crc;
        self.stage.result.next.attached = self.verdict.val().attached;
        self.stage.result.next.coded = self.verdict.val().length != 1;
        self.stage.result.next.last = self.stage.job.val().last;
        self.stage.result.next.second_tb = self.second_tb.q.val();
        self.stage.result.next.word = self.word_of_tb.q.val();
        self.stage.result.next.code_blocks = self.stage.job.val().latest;
        self.stage.result.next.blocks = self.verdict.val().first_blocks;
        if self.second_tb.q.val() {
            self.stage.result.next.blocks = self.verdict.val().second_blocks;
        }
        self.slot.next = 0.into();
        self.slot.next.time = bit_cast::<17, 20>(self.report.val().time);
        self.slot.next.subslot = self.report.val().subslot;
        self.slot.next.priority = self.report.val().priority && self.has_priorities.val();
        self.stage.result.next.slot = self.slot.val();

        match self.dci.val().kind {
            RecordKind::Dci => {
                self.stage.result.next.dci = true;
                self.stage.result.next.priority = self.dci.val().priority && self.has_priorities.val();
                self.stage.result.next.multicast = self.multicast.val() && self.has_multicast.val();
                self.stage.result.next.inapplicable = self.dci.val().inapplicable;
                self.stage.result.next.one_shot = self.dci.val().one_shot && self.has_type3.val();
                self.stage.result.next.feedback = !self.dci.val().no_feedback;
                self.stage.result.next.has_row = (self.dci.val().purpose == DciPurpose::Pdsch)
                    || (self.dci.val().purpose == DciPurpose::Activation)
                    || (self.dci.val().purpose == DciPurpose::TciUpdate);
                match self.dci.val().purpose {
                    DciPurpose::Pdsch => self.stage.result.next.kind = JobKind::Pdsch,
                    DciPurpose::Activation => self.stage.result.next.kind = JobKind::Activation,
                    DciPurpose::Release => self.stage.result.next.kind = JobKind::Release,
                    DciPurpose::OneShot => self.stage.result.next.kind = JobKind::Request,
                    _ => self.stage.result.next.kind = JobKind::Ack,
                }
            }
            RecordKind::Verdict => {
                self.stage.result.next.kind = JobKind::Verdict;
                self.stage.result.next.first = self.stage.job.val().index <= 2;
                self.stage.result.next.harq = self.verdict.val().harq;
                self.stage.result.next.tbs = (bit_cast::<2, 1>(self.verdict.val().two_tbs.into()) << 1) | 1;
            }
            RecordKind::SpsVerdict => {
                self.stage.result.next.kind = JobKind::SpsVerdict;
                self.stage.result.next.sps_index = self.sps_verdict.val().sps;
                self.stage.result.next.crc = bit_cast::<2, 1>(self.sps_verdict.val().crc.into());
                self.stage.result.next.attached = self.sps_verdict.val().attached;
            }
            RecordKind::Report => {
                self.stage.result.next.kind = JobKind::Report;
                self.stage.result.next.priority = self.report.val().priority && self.has_priorities.val();
                self.stage.result.next.aging = self.stage.job.val().aging;
            }
            RecordKind::Flush => self.stage.result.next.kind = JobKind::Flush,
            _ => {}
        }
        if self.malformed.q.val() {
            self.stage.result.next.fault = Cause::Malformed;
        }
    }
}
