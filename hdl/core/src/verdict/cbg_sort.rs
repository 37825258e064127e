//! Sorts the CRCs of C code blocks into at most N groups (9.1.1; TS 38.214 5.1.7.1).
//!
//! With C - 1 = N q + r, the first r + 1 groups hold q + 1 blocks, and the others q. A word takes one clock for each
//! group that it touches, and one more. The verdict leaves two clocks after its last group, and a stall then holds everything.

use super::update::{Groups, Update, UpdateKind};
use crate::base::*;
use crate::front::Frame;

packed! {
    /// One group's share of a word.
    Share {
        valid: bool,
        group: 8,
        bad: bool,
        present: bool,
        second_tb: bool,
        /// It is the verdict's last.
        last: bool,
    }

    Head {
        process: CellProcess,
        two_tbs: bool,
        crc: 2,
        attached: bool,
        malformed: bool,
    }
}

hardware! {
    pub struct CbgSort(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        /// The intake's process is being read, and its N two clocks later.
        pub peeking: Signal<In, Bit>,
        pub cbg: Signal<In, Bits<4>>,
pub frame: Signal<In, Frame>,
        pub words: Signal<In, Bits<96>>,
        pub taken: Signal<Out, Bit>,
        pub idle: Signal<Out, Bit>,
        pub source: Source<Update>,
        /// N / 2, modulo 4.
        count: DFF<Bits<2>>,
        record: Signal<Local, VerdictRecord>,
        arriving: Signal<Local, CodeBlocks>,
        /// One bit for each clock since `peeking`; and N is here.
        looked: DFF<Bits<2>>,
        has_count: DFF<Bit>,
        /// The next word is the first of the second transport block.
        turning: DFF<Bit>,
        /// C - 1 of the transport block that starts next, and that over six.
        most: DFF<Bits<8>>,
        sixths: DFF<Bits<6>>,
        sixth_bits: [Constant<Bits<128>>; 6] = [0, 1, 2, 3, 4, 5].map(|bit| {
            Constant::new((0..128).fold(Bits::default(), |bits, half| bits.replace_bit(half, (half / 3) >> bit & 1 == 1)))
        }),
        blocks: Signal<Local, Bits<8>>,
        quotient: Signal<Local, Bits<7>>,
        remainder: Signal<Local, Bits<3>>,
        busy: DFF<Bit>,
        head: DFF<Head>,
        just_taken: DFF<Bit>,
        last_word: DFF<Bit>,
        second_tb: DFF<Bit>,
        /// The blocks of this word that are left.
        bad: DFF<Bits<16>>,
        present: DFF<Bits<16>>,
        group: DFF<Bits<8>>,
        size: DFF<Bits<7>>,
        /// One bit for each larger group after this one.
        larger: DFF<Bits<7>>,
        /// From the start of this word: the group's last block, which may be -1; and the transport block's.
        end: DFF<Bits<9>>,
        tb_end: DFF<Bits<8>>,
        mask: Signal<Local, Bits<16>>,
        word_done: Signal<Local, Bit>,
        moving: Signal<Local, Bit>,
        share: DFF<Share>,
        shared_head: DFF<Head>,
        groups: [DFF<Groups>; 2] = Default::default(),
        tally: Signal<Local, Groups>,
        /// With two transport blocks, each has at most four groups.
        group_bits: [Constant<Bits<8>>; 2] = [8, 4].map(ones),
        own_group: Signal<Local, Bits<8>>,
        sorted_head: DFF<Head>,
        sorted: DFF<Bit>,
        all: Constant<Bits<16>> = ones(16),
    }
}

impl Logic for CbgSort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, looked, turning, most, sixths, busy, head, just_taken, last_word, second_tb);
        dff_setup!(self, clock, bad, present, group, size, larger, end, tb_end, share, shared_head);
        dff_setup!(self, clock, sorted_head, sorted, count, has_count);

        self.record.next = self.words.val().into();
        self.arriving.next = self.words.val().get_bits::<32>(64).into();
        self.looked.d.next = (self.looked.q.val() << 1).replace_bit(0, self.peeking.val());
        if self.looked.q.val().get_bit(1) {
            self.count.d.next = self.cbg.val().get_bits::<2>(1);
            self.has_count.d.next = true;
        }
        if !self.frame.val().verdict {
            self.looked.d.next = 0.into();
            self.has_count.d.next = false;
        }
        self.mask.next = self.all.val();
        if self.end.q.val().get_bit(8) {
            self.mask.next = 0.into();
        } else if !self.end.q.val().get_bits::<4>(4).any() {
            self.mask.next = !((self.all.val() << 1) << self.end.q.val().get_bits::<4>(0));
        }
        self.word_done.next =
            self.mask.val().get_bit(15) || (self.end.q.val() == bit_cast::<9, 8>(self.tb_end.q.val()));
        self.moving.next = !self.sorted.q.val() || self.source.ready.val();
        self.taken.next = self.has_count.q.val()
            && self.frame.val().whole
            && self.frame.val().verdict
            && !self.frame.val().short
            && !self.busy.q.val();
        self.idle.next = !self.busy.q.val() && !self.share.q.val().valid && !self.sorted.q.val();

        self.blocks.next = self.record.val().first_blocks - 1;
        if self.turning.q.val() {
            self.blocks.next = self.record.val().second_blocks - 1;
        }
        if self.frame.val().verdict {
            self.most.d.next = self.blocks.val();
            for i in 0..6 {
                self.sixths.d.next = self
                    .sixths
                    .d
                    .val()
                    .replace_bit(i, self.sixth_bits[i].val().get_bit(self.blocks.val().get_bits::<7>(1).index()));
            }
        }
        match self.count.q.val().index() {
            1 => {
                self.quotient.next = self.most.q.val().get_bits::<7>(1);
                self.remainder.next = self.most.q.val().get_bits::<3>(0) & 1;
            }
            2 => {
                self.quotient.next = bit_cast::<7, 6>(self.most.q.val().get_bits::<6>(2));
                self.remainder.next = self.most.q.val().get_bits::<3>(0) & 3;
            }
            3 => {
                self.quotient.next = bit_cast::<7, 6>(self.sixths.q.val());
                // C - 1 - 6 q, modulo 8.
                self.remainder.next = self.most.q.val().get_bits::<3>(0) + (self.sixths.q.val().get_bits::<3>(0) << 1);
            }
            _ => {
                self.quotient.next = bit_cast::<7, 5>(self.most.q.val().get_bits::<5>(3));
                self.remainder.next = self.most.q.val().get_bits::<3>(0);
            }
        }

        self.just_taken.d.next = self.taken.val();
        if self.just_taken.q.val() && self.frame.val().bad_blocks {
            self.head.d.next.malformed = true;
        }
        if self.moving.val() {
            self.share.d.next.valid = self.busy.q.val();
            if self.busy.q.val() {
                self.share.d.next.group = self.group.q.val();
                if self.end.q.val().get_bit(8) {
                    self.share.d.next.group = 0.into();
                }
                self.share.d.next.bad = (self.bad.q.val() & self.mask.val()).any();
                self.share.d.next.present = (self.present.q.val() & self.mask.val()).any();
                self.share.d.next.second_tb = self.second_tb.q.val();

                self.share.d.next.last = self.last_word.q.val() && self.word_done.val();
                self.shared_head.d.next = self.head.d.val();

                self.bad.d.next = self.bad.q.val() & !self.mask.val();
                self.present.d.next = self.present.q.val() & !self.mask.val();
                if self.word_done.val() {
                    self.busy.d.next = false;
                    self.end.d.next = self.end.q.val() - 16;
                } else {
                    self.end.d.next =
                        self.end.q.val() + bit_cast::<9, 7>(self.size.q.val()) + self.larger.q.val().get_bit(0);
                    self.larger.d.next = self.larger.q.val() >> 1;
                    self.group.d.next = self.group.q.val() << 1;
                }
            }
            self.sorted.d.next = self.share.q.val().valid && self.share.q.val().last;
            self.sorted_head.d.next = self.shared_head.q.val();
        }
        if self.taken.val() {
            self.busy.d.next = true;
            self.last_word.d.next = self.frame.val().last;
            self.bad.d.next = !(self.arriving.val().passed & self.arriving.val().present);
            self.present.d.next = self.arriving.val().present;
            self.tb_end.d.next = self.tb_end.q.val() - 16;
            if self.frame.val().first_blocks || self.turning.q.val() {
                self.second_tb.d.next = !self.frame.val().first_blocks;
                self.group.d.next = 1.into();
                self.size.d.next = self.quotient.val();
                self.larger.d.next = !(self.all.val().get_bits::<7>(0) << self.remainder.val());
                self.end.d.next = bit_cast::<9, 7>(self.quotient.val());
                self.tb_end.d.next = self.most.q.val();
            }
            self.turning.d.next = !self.tb_end.d.val().get_bits::<4>(4).any();
            if self.frame.val().first_blocks {
                self.head.d.next.process.cell = self.frame.val().cell.cell;
                self.head.d.next.process.harq = self.record.val().harq;
                self.head.d.next.two_tbs = self.record.val().two_tbs;
                self.head.d.next.crc = self.record.val().crc;
                self.head.d.next.attached = self.record.val().attached;
                self.head.d.next.malformed = !self.frame.val().cell.valid;
            }
        }
        if !self.frame.val().verdict {
            self.turning.d.next = false;
        }

        for i in 0..2 {
            self.groups[i].clock.next = self.clock.val();
            self.tally.next = self.groups[i].q.val();
            self.own_group.next = self.share.q.val().group & self.group_bits[i].val();
            if self.share.q.val().valid && self.share.q.val().second_tb == (i == 1) {
                self.tally.next.used = self.tally.val().used | self.own_group.val();
                if self.share.q.val().bad {
                    self.tally.next.bad = self.tally.val().bad | self.own_group.val();
                }
                if self.share.q.val().present {
                    self.tally.next.present = self.tally.val().present | self.own_group.val();
                }
            }
            // No share follows a verdict's last at once, so none is here while it leaves. A record that is cut
            // short leaves nothing behind either.
            if self.reset.val()
                || (self.sorted.q.val() && self.source.ready.val())
                || (self.idle.val() && !self.frame.val().verdict)
            {
                self.tally.next = 0.into();
            }
            self.groups[i].d.next = self.tally.val();
        }
        self.source.valid.next = self.sorted.q.val();
        self.source.data.next = 0.into();
        self.source.data.next.kind = UpdateKind::Decode;
        self.source.data.next.process = self.sorted_head.q.val().process;
        self.source.data.next.verdict.valid = true;
        self.source.data.next.verdict.two_tbs = self.sorted_head.q.val().two_tbs;
        self.source.data.next.verdict.crc = self.sorted_head.q.val().crc;
        self.source.data.next.verdict.attached = self.sorted_head.q.val().attached;
        self.source.data.next.verdict.malformed = self.sorted_head.q.val().malformed;
        self.source.data.next.verdict.coded = true;
        self.source.data.next.verdict.first = self.groups[0].q.val();
        self.source.data.next.verdict.second = self.groups[1].q.val();

        if self.reset.val() {
            self.busy.d.next = false;
            self.share.d.next.valid = false;
            self.sorted.d.next = false;
        }
    }
}
