//! Splits C code blocks into at most N groups (TS 38.214 5.1.7.1): the first C mod N groups hold one block more than
//! floor(C / N). Where C < N, that makes C groups of one.
//!
//! One stage.

use crate::base::*;

hardware! {
    pub struct CbgSplit(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Update>,
        pub source: Source<Update>,
        stage: Stage<Update>,
        job: Signal<Local, Update>,
        /// C / 6, scaled by 2^10.
        sixth: Constant<Bits<16>> = constant(171),
        sixths: DFF<Bits<32>>,
        before_word: Signal<Local, Bits<8>>,
        left: DFF<Bits<8>>,
        quotient: DFF<Bits<7>>,
        remainder: DFF<Bits<3>>,
        count: DFF<Bits<5>>,
    }
}

impl Logic for CbgSplit {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sixths, left, quotient, remainder, count);
        clock!(self, clock, stage);
        Sink::<Update>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Update>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = !self.sink.data.val().coded;

        self.before_word.next = bit_cast::<8, 4>(self.job.val().word) << 4;
        if self.stage.step1.val() {
            self.sixths.d.next = bit_cast::<16, 8>(self.job.val().blocks) * self.sixth.val();
            self.left.d.next = self.job.val().blocks - self.before_word.val();
        }
        if self.stage.step2.val() {
            match self.job.val().cbg.index() {
                2 => {
                    self.quotient.d.next = bit_cast::<7, 8>(self.job.val().blocks >> 1);
                    self.remainder.d.next = bit_cast::<3, 8>(self.job.val().blocks) & 1;
                }
                4 => {
                    self.quotient.d.next = bit_cast::<7, 8>(self.job.val().blocks >> 2);
                    self.remainder.d.next = bit_cast::<3, 8>(self.job.val().blocks) & 3;
                }
                6 => {
                    self.quotient.d.next = self.sixths.q.val().get_bits::<7>(10);
                    // C - 6 q, modulo 8.
                    self.remainder.d.next =
                        bit_cast::<3, 8>(self.job.val().blocks) + (self.sixths.q.val().get_bits::<3>(10) << 1);
                }
                _ => {
                    self.quotient.d.next = bit_cast::<7, 8>(self.job.val().blocks >> 3);
                    self.remainder.d.next = bit_cast::<3, 8>(self.job.val().blocks);
                }
            }
            self.count.d.next = self.left.q.val().get_bits::<5>(0);
            if self.left.q.val() > 16 {
                self.count.d.next = 16.into();
            }
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.small = self.quotient.q.val();
        self.stage.result.next.large = self.quotient.q.val() + 1;
        self.stage.result.next.larger = !(bit_cast::<8, 8>(255.into()) << self.remainder.q.val());
        self.stage.result.next.count = self.count.q.val();
    }
}
