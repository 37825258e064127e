//! Frames the event stream into records.
//!
//! In: one word a clock. Out: a record one clock after its last word; a verdict also after each word of code blocks.
//! A record takes one clock more than it has words. While one waits, the stream stalls after one more word.

use crate::base::*;

packed! {
    Record {
        head: 32,
        second: 32,
        /// The third word, or a later one.
        latest: 32,
        /// The index of the word that came last.
        index: 5,
        last: bool,
        /// A report that has been answered, and now only moves time on.
        aging: bool,
    }
}

hardware! {
    pub struct Intake(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub valid: Signal<In, Bit>,
        pub data: Signal<In, Bits<32>>,
        pub ready: Signal<Out, Bit>,
        pub record: Signal<Out, Record>,
        pub complete: Signal<Out, Bit>,
        /// The record is a report, and at least its first word is there.
        pub report: Signal<Out, Bit>,
        pub taken: Signal<In, Bit>,
        pub idle: Signal<Out, Bit>,
        word: DFF<Bits<32>>,
        has_word: DFF<Bit>,
        held: DFF<Record>,
        full: DFF<Bit>,
        is_report: DFF<Bit>,
        is_verdict: DFF<Bit>,
        index: DFF<Bits<5>>,
        /// Words of the record still to come.
        left: DFF<Bits<5>>,
        head: Signal<Local, TimeRecord>,
        last: Signal<Local, Bit>,
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, word, has_word, held, full, is_report, is_verdict, index, left);
        self.ready.next = !self.has_word.q.val() || !self.full.q.val();
        self.record.next = self.held.q.val();
        self.complete.next = self.full.q.val();
        self.report.next = self.is_report.q.val();
        self.idle.next = !self.has_word.q.val() && !self.full.q.val();
        if !self.has_word.q.val() || !self.full.q.val() {
            self.word.d.next = self.data.val();
            self.has_word.d.next = self.valid.val();
        }

        self.head.next = self.word.q.val().into();
        self.last.next = self.left.q.val() == 1;
        if self.index.q.val() == 0 {
            self.last.next = self.head.val().length <= 1;
        }
        if self.has_word.q.val() && !self.full.q.val() {
            self.left.d.next = self.left.q.val() - 1;
            if self.index.q.val() == 0 {
                self.held.d.next.head = self.word.q.val();
                self.left.d.next = self.head.val().length - 1;
                self.is_report.d.next = (self.head.val().kind == RecordKind::Report) && (self.head.val().length == 3);
                self.is_verdict.d.next = self.head.val().kind == RecordKind::Verdict;
            } else if self.index.q.val() == 1 {
                self.held.d.next.second = self.word.q.val();
            } else {
                self.held.d.next.latest = self.word.q.val();
            }
            self.held.d.next.index = self.index.q.val();
            self.held.d.next.last = self.last.val();
            self.full.d.next = self.last.val() || (self.is_verdict.q.val() && (self.index.q.val() > 1));
            self.index.d.next = self.index.q.val() + 1;
            if self.last.val() {
                self.index.d.next = 0.into();
            }
        }
        self.held.d.next.aging = false;
        if self.full.q.val() && self.taken.val() {
            self.full.d.next = false;
            self.is_report.d.next = false;
        }
        if self.reset.val() {
            self.has_word.d.next = false;
            self.full.d.next = false;
            self.is_report.d.next = false;
            self.index.d.next = 0.into();
        }
    }
}
