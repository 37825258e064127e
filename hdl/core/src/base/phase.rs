//! A slot's place in a period of 2^a or 5 * 2^a, as an index into a table.
//!
//! `load` takes `slot`, on any clock. The period is needed two clocks later, and `index` follows on the third, then holds.

use super::*;

hardware! {
    pub struct Phase(build) {
        pub clock: Signal<In, Clock>,
        pub load: Signal<In, Bit>,
        pub slot: Signal<In, Bits<20>>,
        pub shift: Signal<In, Bits<3>>,
        pub five: Signal<In, Bit>,
        pub mask: Signal<In, Bits<8>>,
        pub index: Signal<Out, Bits<11>>,
        low: DFF<Bits<8>>,
        later_low: DFF<Bits<8>>,
        /// 16 mod 5 is 1, so sums of nibbles keep the residue.
        left: DFF<Bits<6>>,
        right: DFF<Bits<6>>,
        loaded: DFF<Bits<2>>,
        sum: Signal<Local, Bits<7>>,
        folded: DFF<Bits<5>>,
        residue: Signal<Local, Bits<3>>,
        binary: Signal<Local, Bits<11>>,
        /// mask + 1.
        binary_slots: Signal<Local, Bits<11>>,
        result: DFF<Bits<11>>,
        /// For each bit of a residue, its value for every number below 32.
        residues: [Constant<Bits<32>>; 3] = [0, 1, 2].map(|bit| constant((0..32).map(|n| ((n % 5) >> bit & 1) << n).sum())),
    }
}

impl Logic for Phase {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, low, left, right, loaded, folded, result, later_low);
        self.index.next = self.result.q.val();
        self.loaded.d.next = (self.loaded.q.val() << 1) | bit_cast::<2, 1>(self.load.val().into());
        if self.load.val() {
            self.low.d.next = self.slot.val().get_bits::<8>(0);
            self.left.d.next = bit_cast::<6, 4>(self.slot.val().get_bits::<4>(0))
                + bit_cast::<6, 4>(self.slot.val().get_bits::<4>(4))
                + bit_cast::<6, 4>(self.slot.val().get_bits::<4>(8));
            self.right.d.next = bit_cast::<6, 4>(self.slot.val().get_bits::<4>(12))
                + bit_cast::<6, 4>(self.slot.val().get_bits::<4>(16));
        }
        self.sum.next = bit_cast::<7, 6>(self.left.q.val()) + bit_cast::<7, 6>(self.right.q.val());
        if self.loaded.q.val().get_bit(0) {
            self.later_low.d.next = self.low.q.val();
            self.folded.d.next =
                bit_cast::<5, 4>(self.sum.val().get_bits::<4>(0)) + bit_cast::<5, 3>(self.sum.val().get_bits::<3>(4));
        }
        self.residue.next = 0.into();
        for i in 0..3 {
            self.residue.next =
                self.residue.val().replace_bit(i, self.residues[i].val().get_bit(self.folded.q.val().index()));
        }
        self.binary.next =
            (bit_cast::<11, 8>(self.later_low.q.val()) >> self.shift.val()) & bit_cast::<11, 8>(self.mask.val());
        self.binary_slots.next = ((bit_cast::<11, 8>(self.mask.val()) << 1) | 1) & !bit_cast::<11, 8>(self.mask.val());
        if self.loaded.q.val().get_bit(1) {
            self.result.d.next = self.binary.val();
            for i in 0..3 {
                if self.five.val() && self.residue.val().get_bit(i) {
                    self.result.d.next = self.result.d.val() | self.binary_slots.val();
                }
                self.binary_slots.next = self.binary_slots.val() << 1;
            }
        }
    }
}
