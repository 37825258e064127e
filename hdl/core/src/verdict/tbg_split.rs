//! The transport block group of one PDSCH (9.1.3.1). The entries of a row, those that overlap uplink included, are
//! split as code blocks are. With `groups` at 0, each is a group of its own. Combinational.

use crate::base::*;

hardware! {
    pub struct TbgSplit(build) {
        pub pdschs: Signal<In, Bits<4>>,
        pub groups: Signal<In, Bits<3>>,
        pub entry: Signal<In, Bits<3>>,
        /// One bit: its group.
        pub group: Signal<Out, Bits<8>>,
        /// One bit per entry in that group.
        pub entries: Signal<Out, Bits<8>>,
        /// One bit per entry that starts a group, after the first.
        starts: Signal<Local, Bits<8>>,
        so_far: Signal<Local, Bits<8>>,
        joined: Signal<Local, Bit>,
        /// `starts` for two and for four groups, a byte for each number of PDSCHs modulo 8.
        halves: Constant<Bits<64>> = starts(2),
        quarters: Constant<Bits<64>> = starts(4),
        offset: Signal<Local, Bits<6>>,
    }
}

fn starts(groups: usize) -> Constant<Bits<64>> {
    let byte = |pdschs: usize| {
        let sizes = (0..groups - 1).map(|group| (pdschs + groups - 1 - group) / groups);
        let ends = sizes.scan(0, |end, size| {
            *end += size;
            Some(*end)
        });
        ends.filter(|&end| end < pdschs).fold(0u64, |byte, start| byte | 1 << start)
    };
    Constant::new((1..=8).map(|pdschs| byte(pdschs) << (pdschs % 8 * 8)).sum::<u64>().to_bits())
}

impl Logic for TbgSplit {
    #[hdl_gen]
    fn update(&mut self) {
        self.offset.next = bit_cast::<6, 4>(self.pdschs.val()) << 3;
        match self.groups.val().index() {
            0 => self.starts.next = 0xfe.into(),
            2 => self.starts.next = self.halves.val().get_bits::<8>(self.offset.val().index()),
            4 => self.starts.next = self.quarters.val().get_bits::<8>(self.offset.val().index()),
            _ => self.starts.next = 0.into(),
        }
        self.so_far.next = !(bit_cast::<8, 8>(0xfe.into()) << self.entry.val());
        self.group.next = 1.into();
        self.entries.next = 0.into();
        // Up to this entry, a start puts everything before it in an earlier group. After it, a start ends the group.
        self.joined.next = true;
        for i in 0..8 {
            if self.starts.val().get_bit(i) && self.so_far.val().get_bit(i) {
                self.group.next = self.group.val() << 1;
                self.entries.next = 0.into();
            } else if self.starts.val().get_bit(i) {
                self.joined.next = false;
            }
            self.entries.next = self.entries.val().replace_bit(i, self.joined.val());
        }
    }
}
