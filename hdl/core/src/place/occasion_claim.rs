//! Gives each Type-1 occasion to the first job that takes it.
//!
//! Each page has one bit for each codebook bit, set at the start of an occasion that is taken. The FDM multicast part
//! counts down from the top: both parts fit in one codebook, so they never meet. Rows are cleared as they are needed,
//! from either end.
//!
//! The inputs hold from `read` on, and `taken` follows it by three clocks. `take` then lasts until `done`.

use crate::base::*;

packed! {
    /// The rows that have been cleared, from the bottom and from the top.
    Marks {
        low: 8,
        high: 8,
    }
}

hardware! {
    pub struct OccasionClaim(build) {
        pub clock: Signal<In, Clock>,
        pub read: Signal<In, Bit>,
        pub page: Signal<In, Bits<6>>,
        pub first_bit: Signal<In, Bits<11>>,
        pub fdm: Signal<In, Bit>,
        /// The page has nothing yet. It is needed two clocks after `read`.
        pub fresh: Signal<In, Bit>,
        /// Its marks then, and once it is taken.
        pub marks: Signal<In, Marks>,
        pub marked: Signal<Out, Marks>,
        pub taken: Signal<Out, Bit>,
        pub take: Signal<In, Bit>,
        pub done: Signal<Out, Bit>,
rows: Ram<Bits<13>, Bits<16>> =
            Ram::sparse((below(build.open_slots + 1) << 7 | below(build.codebook_bits / 16)) as u32),
        /// One bit for each of the two clocks after `read`.
        steps: DFF<Bits<2>>,
        /// Its row counted from its own end, and from the other.
        own_row: Signal<Local, Bits<8>>,
        other_row: Signal<Local, Bits<8>>,
        flip: Signal<Local, Bits<11>>,
        bit: DFF<Bits<16>>,
        own_mark: DFF<Bits<8>>,
        other_mark: DFF<Bits<8>>,
        /// Its row has been cleared, and was before this job.
        cleared: DFF<Bit>,
        old_row: DFF<Bit>,
        is_set: DFF<Bit>,
        last_bit: Constant<Bits<11>> = constant(build.codebook_bits - 1),
    }
}

impl Logic for OccasionClaim {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, bit, own_mark, other_mark, cleared, old_row, is_set);
        clock!(self, clock, rows);
        self.steps.d.next = (self.steps.q.val() << 1) | bit_cast::<2, 1>(self.read.val().into());
        self.flip.next = 0.into();
        if self.fdm.val() {
            self.flip.next = self.last_bit.val();
        }
        self.own_row.next = bit_cast::<8, 7>(self.first_bit.val().get_bits::<7>(4));
        self.other_row.next = bit_cast::<8, 7>((self.first_bit.val() ^ self.last_bit.val()).get_bits::<7>(4));
        self.rows.read.next = self.read.val();
        self.rows.read_address.next = (bit_cast::<13, 6>(self.page.val()) << 7)
            | bit_cast::<13, 7>((self.first_bit.val() ^ self.flip.val()).get_bits::<7>(4));

        self.taken.next = self.old_row.q.val() && self.is_set.q.val();
        self.done.next = self.cleared.q.val();

        if self.steps.q.val().get_bit(0) {
            self.bit.d.next =
                bit_cast::<16, 1>(true.into()) << (self.first_bit.val() ^ self.flip.val()).get_bits::<4>(0);
        }
        if self.steps.q.val().get_bit(1) {
            self.own_mark.d.next = self.marks.val().low;
            self.other_mark.d.next = self.marks.val().high;
            if self.fdm.val() {
                self.own_mark.d.next = self.marks.val().high;
                self.other_mark.d.next = self.marks.val().low;
            }
            self.old_row.d.next = !self.fresh.val()
                && ((self.own_row.val() < self.own_mark.d.val()) || (self.other_row.val() < self.other_mark.d.val()));
            self.cleared.d.next = self.old_row.d.val();
            self.is_set.d.next = (self.rows.data.val() & self.bit.q.val()).any();
            if self.fresh.val() {
                self.own_mark.d.next = 0.into();
                self.other_mark.d.next = 0.into();
            }
        }

        self.rows.write.next = self.take.val();
        self.rows.write_address.next = self.rows.read_address.val();
        self.rows.write_data.next = self.bit.q.val();
        if self.old_row.q.val() {
            self.rows.write_data.next = self.bit.q.val() | self.rows.data.val();
        }
        if !self.cleared.q.val() {
            self.rows.write_address.next = (bit_cast::<13, 6>(self.page.val()) << 7)
                | bit_cast::<13, 7>(self.own_mark.q.val().get_bits::<7>(0) ^ self.flip.val().get_bits::<7>(4));
            self.rows.write_data.next = 0.into();
            if self.take.val() {
                self.own_mark.d.next = self.own_mark.q.val() + 1;
                self.cleared.d.next = self.own_mark.q.val() == self.own_row.val();
            }
        }

        self.marked.next.low = self.own_mark.q.val();
        self.marked.next.high = self.other_mark.q.val();
        if self.fdm.val() {
            self.marked.next.low = self.other_mark.q.val();
            self.marked.next.high = self.own_mark.q.val();
        }
    }
}
