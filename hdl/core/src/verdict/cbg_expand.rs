//! Sorts the CRCs of code blocks into their groups (9.1.1), two blocks a clock.
//!
//! One stage: a word of n code blocks takes 2 + n / 2 clocks, and at least four. Only a verdict's last word goes on.

use crate::base::*;

hardware! {
    pub struct CbgExpand(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Update>,
        pub source: Source<Update>,
        stage: Stage<Update>,
        job: Signal<Local, Update>,
        arriving: Signal<Local, CodeBlocks>,
        /// The blocks of this word that are left, and one bit for each.
        blocks: DFF<CodeBlocks>,
        valid: DFF<Bits<16>>,
        /// The next block's group as one bit, its blocks left, and which groups after it are larger.
        group: DFF<Bits<8>>,
        left: DFF<Bits<7>>,
        larger: DFF<Bits<8>>,
        next_size: Signal<Local, Bits<7>>,
        size_after: Signal<Local, Bits<7>>,
        next_is: Signal<Local, Bits<3>>,
        after_is: Signal<Local, Bits<3>>,
        quotient_is: Signal<Local, Bits<4>>,
        first_ends: Signal<Local, Bit>,
        second_ends: Signal<Local, Bit>,
        lane_group: [Signal<Local, Bits<8>>; 2] = Default::default(),
        passed: Signal<Local, Bits<16>>,
        present: Signal<Local, Bits<16>>,
        groups: DFF<Groups>,
        sorted: Signal<Local, Groups>,
        first_groups: DFF<Groups>,
        /// `left` is 1, and is 2.
        one_left: DFF<Bit>,
        two_left: DFF<Bit>,
        /// For a smaller and a larger group: one bit each for a size of 1, 2 and 3.
        small_is: DFF<Bits<3>>,
        large_is: DFF<Bits<3>>,
    }
}

impl Logic for CbgExpand {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, one_left, two_left, small_is, large_is);
        dff_setup!(self, clock, blocks, valid, group, left, larger, groups, first_groups);
        clock!(self, clock, stage);
        Sink::<Update>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Update>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = !self.sink.data.val().coded;
        self.stage.control.next.wait = self.valid.q.val().get_bit(2);
        self.stage.control.next.swallow = self.job.val().coded && !self.job.val().last;

        self.next_size.next = self.job.val().small;
        self.next_is.next = self.small_is.q.val();
        if self.larger.q.val().get_bit(0) {
            self.next_is.next = self.large_is.q.val();
            self.next_size.next = self.job.val().large;
        }
        self.size_after.next = self.job.val().small;
        self.after_is.next = self.small_is.q.val();
        if self.larger.q.val().get_bit(1) {
            self.after_is.next = self.large_is.q.val();
            self.size_after.next = self.job.val().large;
        }
        self.first_ends.next = self.one_left.q.val();
        self.second_ends.next = self.two_left.q.val();
        self.lane_group[0].next = self.group.q.val();
        self.lane_group[1].next = self.group.q.val();
        if self.first_ends.val() {
            self.second_ends.next = self.next_is.val().get_bit(0);
            self.lane_group[1].next = self.group.q.val() << 1;
        }
        self.passed.next = self.blocks.q.val().passed;
        self.present.next = self.blocks.q.val().present;
        self.sorted.next = self.groups.q.val();
        for i in 0..2 {
            if self.valid.q.val().get_bit(i) {
                self.sorted.next.used = self.sorted.val().used | self.lane_group[i].val();
                if self.present.val().get_bit(i) {
                    self.sorted.next.present = self.sorted.val().present | self.lane_group[i].val();
                }
                if !self.present.val().get_bit(i) || !self.passed.val().get_bit(i) {
                    self.sorted.next.bad = self.sorted.val().bad | self.lane_group[i].val();
                }
            }
        }

        if self.stage.step1.val() || self.stage.step2.val() {
            self.groups.d.next = self.sorted.val();
            self.blocks.d.next.passed = self.passed.val() >> 2;
            self.blocks.d.next.present = self.present.val() >> 2;
            self.valid.d.next = self.valid.q.val() >> 2;
            if self.first_ends.val() && self.second_ends.val() {
                self.group.d.next = self.group.q.val() << 2;
                self.larger.d.next = self.larger.q.val() >> 2;
                self.left.d.next = self.size_after.val();
                self.one_left.d.next = self.after_is.val().get_bit(0);
                self.two_left.d.next = self.after_is.val().get_bit(1);
            } else if self.first_ends.val() || self.second_ends.val() {
                self.group.d.next = self.group.q.val() << 1;
                self.larger.d.next = self.larger.q.val() >> 1;
                self.left.d.next = self.next_size.val() - bit_cast::<7, 1>(self.first_ends.val().into());
                self.one_left.d.next = self.next_is.val().get_bit(0);
                self.two_left.d.next = self.next_is.val().get_bit(1);
                if self.first_ends.val() {
                    self.one_left.d.next = self.next_is.val().get_bit(1);
                    self.two_left.d.next = self.next_is.val().get_bit(2);
                }
            } else {
                self.left.d.next = self.left.q.val() - 2;
                self.one_left.d.next = self.left.q.val() == 3;
                self.two_left.d.next = self.left.q.val() == 4;
            }
        }
        self.arriving.next = self.sink.data.val().code_blocks.into();
        self.quotient_is.next = bit_cast::<4, 1>(true.into()) << self.sink.data.val().small;
        if self.stage.idle.val() && self.sink.valid.val() {
            self.small_is.d.next = self.quotient_is.val().get_bits::<3>(1);
            self.large_is.d.next = self.quotient_is.val().get_bits::<3>(0);
            self.blocks.d.next = self.arriving.val();
            self.valid.d.next = !(bit_cast::<16, 16>(0xffff.into()) << self.sink.data.val().count);
            if self.sink.data.val().word == 0 {
                self.first_groups.d.next = self.groups.q.val();
                self.groups.d.next = 0.into();
                self.group.d.next = 1.into();
                self.larger.d.next = self.sink.data.val().larger >> 1;
                self.left.d.next = self.sink.data.val().small;
                self.one_left.d.next = self.quotient_is.val().get_bit(1);
                self.two_left.d.next = self.quotient_is.val().get_bit(2);
                if bit_cast::<1, 8>(self.sink.data.val().larger).any() {
                    self.one_left.d.next = self.quotient_is.val().get_bit(0);
                    self.two_left.d.next = self.quotient_is.val().get_bit(1);
                    self.left.d.next = self.sink.data.val().large;
                }
            }
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.first_groups = self.groups.q.val();
        self.stage.result.next.second_groups = 0.into();
        if self.job.val().second_tb {
            self.stage.result.next.first_groups = self.first_groups.q.val();
            self.stage.result.next.second_groups = self.groups.q.val();
        }
    }
}
