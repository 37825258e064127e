//! The SPS bits of each priority's next report: in order, and under Type-1 also at their occasions, which the report
//! lays over those of the DCIs. Unicast and multicast have lists of their own where their codebooks differ in type.
//!
//! `begin` empties a priority's lists. A bit is then taken every four clocks. `row` follows `read` by two clocks.

use super::records::Listing;
use crate::base::*;

packed! {
    /// What a report needs to know of its SPS bits.
    SpsBits {
        first: 12,
        second: 12,
        /// The Type-1 occasions that they have, modulo 32; any; and any in the first part.
        claims: 5,
        claimed: bool,
        claimed_first: bool,
    }

    /// A row of a list, or of a part's occasions.
    ListRead {
        row: 7,
        priority: bool,
        /// The second list, or the FDM multicast part.
        second: bool,
        pusch: bool,
        list: bool,
        occasions: bool,
    }

    /// A row of occasions.
    Sheet {
        pusch: bool,
        fdm: bool,
        row: 7,
    }
}

hardware! {
    pub struct SpsList(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub setup: Signal<In, Setup>,
        pub begin: Signal<In, Bit>,
        /// It changes only with `begin`.
        pub priority: Signal<In, Bit>,
        pub sink: Sink<Listing>,
        /// The place of the next bit to be listed, and that no occasion has been claimed yet.
        pub position: Signal<Out, Bits<11>>,
        pub unclaimed: Signal<Out, Bit>,
        pub idle: Signal<Out, Bit>,
        pub reported: Signal<In, Bit>,
        pub bits: Signal<Out, SpsBits>,
        pub read: Signal<In, ListRead>,
        pub list_row: Signal<Out, Bits<16>>,
        pub occasions_row: Signal<Out, Bits<16>>,
        lists: RowStore = RowStore::new(build, page_bits(build), below(longest_list(build)) >> 4, 1),
        occasions: RowStore = RowStore::new(
            build,
            page_bits(build),
            usize::from(build.two_codewords) << 7 | below(build.codebook_bits) >> 4,
            if build.cbg { 8 } else { 1 },
        )
        .filling(),
        /// By priority: its counts, and a bound on the rows of occasions that are not empty.
        counts: [DFF<SpsBits>; 2] = Default::default(),
        dirty: [DFF<Bits<7>>; 2] = Default::default(),
        /// The same for the list being made.
        own: DFF<SpsBits>,
        own_dirty: DFF<Bits<7>>,
        codebook: Signal<Local, Priority>,
        reception_priority: Signal<Local, Bit>,
        second: Signal<Local, Bit>,
        both: Signal<Local, Bit>,
        takes: Signal<Local, Bit>,
        clearing: DFF<Bit>,
        sheet: DFF<Sheet>,
        last_row: DFF<Bits<7>>,
        count_bits: Constant<Bits<12>> = constant(below(build.sps_receptions() + 1)),
        position_bits: Constant<Bits<11>> = constant(below(longest_list(build))),
        row_bits: Constant<Bits<7>> = constant(below(build.codebook_bits) >> 4),
    }
}

fn page_bits(build: &Build) -> usize {
    usize::from(build.two_priorities) << 1 | usize::from(build.multicast && build.type1)
}

fn longest_list(build: &Build) -> usize {
    build.codebook_bits.min(build.sps_receptions())
}

impl Logic for SpsList {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, clearing, sheet, last_row, own, own_dirty);
        clock!(self, clock, lists, occasions);

        self.bits.next = self.counts[0].q.val();
        if self.reported.val() {
            self.bits.next = self.counts[1].q.val();
        }
        self.reception_priority.next = self.sink.data.val().reception.slot.priority;
        self.second.next = self.sink.data.val().reception.type1 != self.setup.val().low.type1_unicast;
        if self.reception_priority.val() {
            self.second.next = self.sink.data.val().reception.type1 != self.setup.val().high.type1_unicast;
        }
        self.position.next = self.own.q.val().first.get_bits::<11>(0) & self.position_bits.val();
        if self.second.val() {
            self.position.next = self.own.q.val().second.get_bits::<11>(0) & self.position_bits.val();
        }
        self.unclaimed.next = !self.own.q.val().claimed;
        self.sink.ready.next = self.lists.sink.ready.val() && !self.clearing.q.val();
        self.takes.next = self.sink.valid.val() && !self.clearing.q.val();
        self.idle.next = self.lists.idle.val() && self.occasions.idle.val() && !self.clearing.q.val();
        self.both.next = self.setup.val().settings.bundle_pucch != self.setup.val().settings.bundle_pusch;

        self.lists.reset.next = self.reset.val();
        self.lists.sink.valid.next = self.takes.val();
        self.lists.sink.data.next = 0.into();
        self.lists.sink.data.next.location.page =
            bit_cast::<6, 1>(self.second.val().into()).replace_bit(1, self.reception_priority.val());
        self.lists.sink.data.next.location.pucch.first = bit_cast::<12, 11>(self.sink.data.val().position);
        self.lists.sink.data.next.location.pucch.width = 16.into();
        self.lists.sink.data.next.pucch = bit_cast::<16, 1>(self.sink.data.val().ack.into());
        // The first bit of a row clears the rest.
        self.lists.sink.data.next.overwrite =
            self.sink.data.val().fresh && !self.sink.data.val().position.get_bits::<4>(0).any();
        self.lists.clear.next = 0.into();
        self.lists.read.next.valid = self.read.val().list;
        self.lists.read.next.page =
            bit_cast::<6, 1>(self.read.val().second.into()).replace_bit(1, self.read.val().priority);
        self.lists.read.next.row = bit_cast::<8, 7>(self.read.val().row);
        self.list_row.next = self.lists.row.val();

        self.occasions.reset.next = self.reset.val();
        self.occasions.sink.valid.next = self.takes.val()
            && self.lists.sink.ready.val()
            && self.sink.data.val().reception.type1
            && self.sink.data.val().claimed
            && self.sink.data.val().ack;
        self.occasions.sink.data.next.location.page =
            bit_cast::<6, 1>(self.sink.data.val().reception.fdm.into()).replace_bit(1, self.reception_priority.val());
        self.occasions.sink.data.next.location.pucch.first = bit_cast::<12, 11>(self.sink.data.val().reception.pucch);
        self.occasions.sink.data.next.location.pucch.width = bit_cast::<5, 4>(self.sink.data.val().reception.repeat)
            .replace_bit(0, !self.sink.data.val().reception.repeat.any());
        self.occasions.sink.data.next.location.pusch.first =
            bit_cast::<12, 11>(self.sink.data.val().reception.pusch) | 0x800;
        self.occasions.sink.data.next.location.pusch.width = self.occasions.sink.data.val().location.pucch.width;
        self.occasions.sink.data.next.location.both = self.both.val();
        self.occasions.sink.data.next.pucch = 0.into();
        self.occasions.sink.data.next.pusch = 0.into();
        self.occasions.sink.data.next.overwrite = false;
        self.occasions.clear.next.valid = self.clearing.q.val();
        self.occasions.clear.next.page =
            bit_cast::<6, 1>(self.sheet.q.val().fdm.into()).replace_bit(1, self.priority.val());
        self.occasions.clear.next.row =
            bit_cast::<8, 7>(self.sheet.q.val().row).replace_bit(7, self.sheet.q.val().pusch);
        self.occasions.read.next.valid = self.read.val().occasions;
        self.occasions.read.next.page = self.lists.read.val().page;
        self.occasions.read.next.row =
            bit_cast::<8, 7>(self.read.val().row).replace_bit(7, self.read.val().pusch && self.both.val());
        self.occasions_row.next = self.occasions.row.val();

        self.codebook.next = self.setup.val().low;
        if self.priority.val() {
            self.codebook.next = self.setup.val().high;
        }
        if self.clearing.q.val() {
            self.sheet.d.next.pusch = self.both.val() && !self.sheet.q.val().pusch;
            if !self.sheet.d.val().pusch {
                self.sheet.d.next.fdm =
                    self.codebook.val().type1_unicast && self.codebook.val().type1_multicast && !self.sheet.q.val().fdm;
                if !self.sheet.d.val().fdm {
                    self.sheet.d.next.row = (self.sheet.q.val().row + 1) & self.row_bits.val();
                    self.clearing.d.next = self.sheet.q.val().row != self.last_row.q.val();
                }
            }
        }

        if self.begin.val() {
            self.clearing.d.next = self.codebook.val().type1;
            self.sheet.d.next = 0.into();
            self.last_row.d.next = self.dirty[0].q.val();
            if self.priority.val() {
                self.last_row.d.next = self.dirty[1].q.val();
            }
            self.own.d.next = 0.into();
            self.own_dirty.d.next = 0.into();
        } else if self.sink.valid.val() && self.sink.ready.val() && self.sink.data.val().fresh {
            if self.second.val() {
                self.own.d.next.second = (self.own.q.val().second + 1) & self.count_bits.val();
            } else {
                self.own.d.next.first = (self.own.q.val().first + 1) & self.count_bits.val();
            }
            if self.sink.data.val().reception.type1 && self.sink.data.val().claimed {
                self.own.d.next.claims = self.own.q.val().claims + 1;
                self.own.d.next.claimed = true;
                self.own.d.next.claimed_first = self.own.q.val().claimed_first || !self.sink.data.val().reception.fdm;
                self.own_dirty.d.next = (self.own_dirty.q.val()
                    | self.sink.data.val().reception.pusch.get_bits::<7>(4)
                    | (self.sink.data.val().reception.pucch
                        + bit_cast::<11, 4>(self.sink.data.val().reception.repeat))
                    .get_bits::<7>(4))
                    & self.row_bits.val();
            }
        }
        for i in 0..2 {
            self.counts[i].clock.next = self.clock.val();
            self.counts[i].d.next = self.counts[i].q.val();
            self.dirty[i].clock.next = self.clock.val();
            self.dirty[i].d.next = self.dirty[i].q.val();
            if self.priority.val() == (i == 1) {
                self.counts[i].d.next = self.own.q.val();
                self.dirty[i].d.next = self.own_dirty.q.val();
            }
            if self.reset.val() {
                self.dirty[i].d.next = self.row_bits.val();
            }
        }
        if self.reset.val() {
            self.own_dirty.d.next = self.row_bits.val();
            self.clearing.d.next = false;
        }
    }
}
