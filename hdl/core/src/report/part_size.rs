//! Decides which parts a report sends, and how long each is: the Type-1 fallback and uplink DAI (9.1.2, 9.1.2.2),
//! the end of a Type-2 sub-codebook (9.1.3.1, 9.1.3.2), and their share of n_HARQ-ACK.
//!
//! In: one part a clock, whose state follows `reading` by two clocks. Out: a segment for each part that has bits, three
//! clocks after its state, and `size` with `done` one clock after the last. It never stalls.

use super::records::{Segment, Size};
use crate::base::*;
use crate::place::{PartState, Summary};
use crate::sps::SpsBits;

packed! {
    /// A part, for the report's channel.
    Gathered {
        valid: bool,
        last: bool,
        kind: PartKind,
        unicast: bool,
        multicast: bool,
        fdm: bool,
        used: bool,
        row: 8,
        rows: 8,
        width: 5,
        /// The last DCI's position, or the length of a part that has no DAI.
        position: 12,
        /// The positions from there to the end; and those of an empty part.
        closing: 3,
        empty: 3,
        /// Positions of lost DCIs that count for n_HARQ-ACK.
        lost: 2,
        /// It is sent, unless the Type-1 fallback applies.
        sent: bool,
    }

    /// A part on its way to its length.
    Measured {
        valid: bool,
        last: bool,
        segment: Segment,
        width: 5,
        n_harq: 5,
    }
}

hardware! {
    pub struct PartSize(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub v17: Signal<In, Bit>,
        pub codebook: Signal<In, Priority>,
        pub report: Signal<In, ReportRecord>,
        pub lengths: Signal<In, Length>,
        pub sps: Signal<In, SpsBits>,
        pub reading: Signal<In, Bit>,
        pub number: Signal<In, Bits<5>>,
        pub summary: Signal<In, Summary>,
        pub part: Signal<In, Part>,
        pub state: Signal<In, PartState>,
        pub segment: Signal<Out, Segment>,
        pub has_segment: Signal<Out, Bit>,
        pub size: Signal<Out, Size>,
        pub done: Signal<Out, Bit>,
        /// These follow the read for its two clocks.
        valid: DFF<Bits<2>>,
        last: DFF<Bits<2>>,
        read_number: DFF<Bits<5>>,
        data_number: DFF<Bits<5>>,
        bits: DFF<SpsBits>,
        /// An uplink DAI of 1 asks for the whole Type-1 codebook.
        requested: DFF<Bit>,
        /// Its one DCI is sent alone, from this bit.
        lone: DFF<Bit>,
        lone_bit: Signal<Local, Bits<12>>,
        has_uplink: Signal<Local, Bit>,
        uplink: Signal<Local, Bits<2>>,
        /// The DAI field that closes the part, and that which n_HARQ-ACK follows.
        closing: Signal<Local, Bits<2>>,
        counted: Signal<Local, Bits<2>>,
        gathered: DFF<Gathered>,
        sent: Signal<Local, Bit>,
        measured: DFF<Measured>,
        scaled: DFF<Measured>,
        product: DFF<Bits<17>>,
        total: DFF<Bits<17>>,
        totals: DFF<Size>,
        finished: DFF<Bit>,
        /// A power of two.
        limit: Constant<Bits<17>> = constant(build.codebook_bits),
        length_bits: Constant<Bits<12>> = constant(below(build.codebook_bits + 1)),
        total_bits: Constant<Bits<17>> = constant(below(most_bits(build) + 1) & 0x1ffff),
    }
}

/// More than the parts of one report can add up to, each with its padding.
fn most_bits(build: &Build) -> usize {
    build.rows() * 16 + parts(build) * 4 * widest(build) + build.sps_receptions()
}

impl Logic for PartSize {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            valid,
            last,
            read_number,
            data_number,
            bits,
            requested,
            lone,
            gathered,
            measured,
            scaled
        );
        dff_setup!(self, clock, product, total, totals, finished);
        self.valid.d.next = (self.valid.q.val() << 1).replace_bit(0, self.reading.val());
        self.last.d.next = (self.last.q.val() << 1).replace_bit(0, self.number.val() == self.codebook.val().last_part);
        self.read_number.d.next = self.number.val();
        self.data_number.d.next = self.read_number.q.val();
        if self.valid.q.val() == 1 {
            self.bits.d.next = self.sps.val();
            self.requested.d.next =
                (self.codebook.val().type1_unicast && self.report.val().has_dai && self.report.val().first_dai.any())
                    || (self.codebook.val().type1_multicast
                        && self.report.val().has_multicast_dai
                        && self.report.val().multicast_dai.any());
            self.total.d.next = 0.into();
            self.totals.d.next = 0.into();
        }

        self.has_uplink.next = self.report.val().has_dai;
        self.uplink.next = self.report.val().first_dai;
        if self.part.val().uplink_dai == UplinkDai::Second {
            self.uplink.next = self.report.val().second_dai;
        } else if self.part.val().uplink_dai == UplinkDai::Multicast {
            self.has_uplink.next = self.report.val().has_multicast_dai;
            self.uplink.next = self.report.val().multicast_dai;
        }
        self.closing.next = self.state.val().position.get_bits::<2>(0);
        self.counted.next = self.closing.val();
        if self.state.val().has_total_dai && !self.part.val().one_cell {
            self.counted.next = self.state.val().total_dai;
        }
        if self.has_uplink.val() {
            self.closing.next = self.uplink.val();
        } else if self.state.val().has_total_dai && !self.part.val().one_bit_dai {
            self.closing.next = self.state.val().total_dai;
        }
        self.gathered.d.next.valid = self.valid.q.val().get_bit(1);
        if self.valid.q.val().get_bit(1) {
            self.totals.d.next.one_shot = self.summary.val().one_shot;
            self.totals.d.next.too_long = self.summary.val().too_long;
            self.totals.d.next.used = self.summary.val().used.any();
            self.totals.d.next.type1_dci = self.summary.val().type1_dci;
            self.lone.d.next = !self.requested.q.val()
                && !self.bits.q.val().claimed
                && ((self.summary.val().lone == Lone::Always)
                    || ((self.summary.val().lone == Lone::OnPuschV17) && self.v17.val() && self.report.val().pusch));
            self.gathered.d.next.last = self.last.q.val().get_bit(1);
            self.gathered.d.next.kind = self.part.val().kind;
            self.gathered.d.next.unicast = self.part.val().unicast;
            self.gathered.d.next.multicast = self.part.val().multicast;
            self.gathered.d.next.fdm = self.part.val().fdm;
            self.gathered.d.next.used = self.summary.val().used.get_bit(self.data_number.q.val().index());
            self.gathered.d.next.row = self.part.val().pucch_row;
            self.gathered.d.next.rows = self.state.val().pucch_rows;
            self.gathered.d.next.width = self.part.val().pucch_width;
            if self.report.val().pusch {
                self.gathered.d.next.row = self.part.val().pusch_row;
                self.gathered.d.next.rows = self.state.val().pusch_rows;
                self.gathered.d.next.width = self.part.val().pusch_width;
            }
            self.gathered.d.next.closing =
                bit_cast::<3, 2>(self.closing.val() - self.state.val().position.get_bits::<2>(0)) + 1;
            self.gathered.d.next.lost = self.counted.val() + 1 - self.state.val().dcis;
            if self.part.val().one_bit_dai {
                self.gathered.d.next.lost = self.gathered.d.val().lost & 1;
            }
            // With a value of 4, an empty sub-codebook is four NACKs, unless there is nothing to send with it.
            self.gathered.d.next.empty = 0.into();
            if self.has_uplink.val()
                && ((self.uplink.val() != 3)
                    || (self.part.val().multicast && self.summary.val().multicast_dci)
                    || (self.part.val().unicast && (self.summary.val().unicast_dci || self.bits.q.val().first.any())))
            {
                self.gathered.d.next.empty = bit_cast::<3, 2>(self.uplink.val()) + 1;
            }
            self.gathered.d.next.sent = true;
            match self.part.val().kind {
                PartKind::Dai => self.gathered.d.next.position = bit_cast::<12, 11>(self.state.val().position),
                PartKind::Occasions => {
                    self.gathered.d.next.sent = self.summary.val().type1_dci;
                    if self.has_uplink.val() {
                        self.gathered.d.next.sent = self.uplink.val().any();
                    }
                    if self.part.val().fdm && self.report.val().pusch {
                        self.gathered.d.next.position = self.lengths.val().fdm_pusch;
                    } else if self.part.val().fdm {
                        self.gathered.d.next.position = self.lengths.val().fdm_pucch;
                    } else if self.report.val().pusch {
                        self.gathered.d.next.position = self.lengths.val().pusch;
                    } else {
                        self.gathered.d.next.position = self.lengths.val().pucch;
                    }
                }
                _ => {
                    self.gathered.d.next.sent = (self.part.val().kind == PartKind::Sps)
                        || (!self.requested.q.val() && !self.summary.val().type1_dci);
                    self.gathered.d.next.position = self.bits.q.val().second;
                    if self.part.val().unicast {
                        self.gathered.d.next.position = self.bits.q.val().first;
                    }
                }
            }
        }

        self.lone_bit.next = self.summary.val().lone_pucch;
        if self.report.val().pusch {
            self.lone_bit.next = self.summary.val().lone_pusch;
        }
        self.sent.next = self.gathered.q.val().sent && !self.lone.q.val();
        self.measured.d.next.valid = self.gathered.q.val().valid;
        if self.gathered.q.val().valid {
            self.measured.d.next.last = self.gathered.q.val().last;
            self.measured.d.next.width = self.gathered.q.val().width;
            self.measured.d.next.n_harq = 0.into();
            self.measured.d.next.segment = 0.into();
            self.measured.d.next.segment.row = self.gathered.q.val().row;
            self.measured.d.next.segment.rows = self.gathered.q.val().rows.get_bits::<7>(0);
            self.measured.d.next.segment.written = self.gathered.q.val().used;
            match self.gathered.q.val().kind {
                PartKind::Dai => {
                    self.measured.d.next.segment.length = bit_cast::<12, 3>(self.gathered.q.val().empty);
                    if self.gathered.q.val().used {
                        self.measured.d.next.segment.length =
                            self.gathered.q.val().position + bit_cast::<12, 3>(self.gathered.q.val().closing);
                        if self.gathered.q.val().lost.get_bit(0) {
                            self.measured.d.next.n_harq = self.gathered.q.val().width;
                        }
                        if self.gathered.q.val().lost.get_bit(1) {
                            self.measured.d.next.n_harq =
                                self.measured.d.val().n_harq + (self.gathered.q.val().width << 1);
                        }
                    }
                }
                PartKind::Occasions => {
                    self.measured.d.next.segment.second = self.gathered.q.val().fdm;
                    self.measured.d.next.segment.occasions = self.bits.q.val().claimed;
                    if self.lone.q.val() && (self.summary.val().lone_fdm == self.gathered.q.val().fdm) {
                        self.measured.d.next.segment.row = self.lone_bit.val().get_bits::<8>(4);
                        self.measured.d.next.segment.offset = self.lone_bit.val().get_bits::<4>(0);
                        self.measured.d.next.segment.lone = true;
                        self.measured.d.next.segment.length = 1.into();
                    } else if self.sent.val() {
                        self.measured.d.next.segment.length = self.gathered.q.val().position;
                        if !self.gathered.q.val().fdm {
                            self.measured.d.next.n_harq = self.bits.q.val().claims;
                            // The only occasion of the only cell is one bit, unless it is CBG-based (9.1.2.1).
                            if self.lengths.val().alone
                                && !self.summary.val().wide
                                && (self.gathered.q.val().used || self.bits.q.val().claimed_first)
                            {
                                self.measured.d.next.segment.length = 1.into();
                            }
                        }
                    }
                }
                _ => {
                    self.measured.d.next.segment.list = true;
                    self.measured.d.next.segment.second = !self.gathered.q.val().unicast;
                    if self.gathered.q.val().sent {
                        self.measured.d.next.segment.length = self.gathered.q.val().position;
                        self.measured.d.next.n_harq = self.gathered.q.val().position.get_bits::<5>(0);
                    }
                }
            }
            if (self.gathered.q.val().kind == PartKind::Occasions)
                || (self.gathered.q.val().kind == PartKind::SpsFallback)
            {
                if self.lone.q.val() || (self.sent.val() && self.gathered.q.val().unicast) {
                    self.totals.d.next.unicast_sent = true;
                }
                if self.lone.q.val() || (self.sent.val() && self.gathered.q.val().multicast) {
                    self.totals.d.next.multicast_sent = true;
                }
            }
        }

        self.scaled.d.next.valid = self.measured.q.val().valid;
        if self.measured.q.val().valid {
            self.scaled.d.next = self.measured.q.val();
            self.product.d.next = (bit_cast::<16, 12>(self.measured.q.val().segment.length)
                * bit_cast::<16, 5>(self.measured.q.val().width))
            .get_bits::<17>(0)
                & self.total_bits.val();
        }

        self.segment.next = self.scaled.q.val().segment;
        self.segment.next.length = self.product.q.val().get_bits::<12>(0) & self.length_bits.val();
        self.has_segment.next = self.scaled.q.val().valid && self.scaled.q.val().segment.length.any();
        self.finished.d.next = self.scaled.q.val().valid && self.scaled.q.val().last;
        if self.scaled.q.val().valid {
            self.total.d.next = (self.total.q.val() + self.product.q.val()) & self.total_bits.val();
            self.totals.d.next.n_harq = self.totals.q.val().n_harq + self.scaled.q.val().n_harq;
        }
        self.size.next = self.totals.q.val();
        self.size.next.length = self.total.q.val().get_bits::<12>(0) & self.length_bits.val();
        self.size.next.too_long = self.totals.q.val().too_long
            || (self.total.q.val() & !((self.limit.val() << 1) - 1)).any()
            || ((self.total.q.val() & self.limit.val()).any() && (self.total.q.val() & (self.limit.val() - 1)).any());
        self.done.next = self.finished.q.val();

        if self.reset.val() {
            self.valid.d.next = 0.into();
        }
    }
}
