//! Decides which parts a report sends, and how long each is: the Type-1 fallback and uplink DAI (9.1.2, 9.1.2.2),
//! the end of a Type-2 sub-codebook (9.1.3.1, 9.1.3.2), and n_HARQ-ACK.
//!
//! In: one part a clock, as the other blocks read them out for `inspect`. Out: a segment for each part that has bits,
//! three clocks after it, and `size` one clock after the last. It never stalls.

use super::{Segment, Size};
use crate::base::*;
use crate::place::{DaiState, Summary};
use crate::verdict::Fill;

packed! {
    /// A part's state, for the report's channel. All is zero where the part is not in use.
    Gathered {
        valid: bool,
        last: bool,
        used: bool,
        row: 8,
        rows: 8,
        width: 5,
        received: 5,
        positions: 12,
        overflow: bool,
        /// V_temp2, V_T-DAI^UL and the DCIs detected, modulo 4.
        total: 2,
        uplink: 2,
        has_uplink: bool,
        dcis: 2,
        /// Its codebook has feedback, in this part or another.
        company: bool,
        /// Type-1 has a DCI; it is sent alone; it is in this part, at this bit.
        type1_dci: bool,
        lone: bool,
        has_lone: bool,
        lone_bit: 11,
        type1_length: 12,
        /// That length is one occasion, which is sent as one bit (9.1.2.1).
        one_bit: bool,
    }

    /// A part on its way to its length.
    Measured {
        valid: bool,
        last: bool,
        segment: Segment,
        width: 5,
        received: 5,
        /// Positions of lost DCIs that count for n_HARQ-ACK.
        lost: 2,
        overflow: bool,
    }
}

hardware! {
    pub struct PartSize(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub settings: Signal<In, Settings>,
        pub codebook: Signal<In, Priority>,
        pub report: Signal<In, ReportRecord>,
        /// The report's slot has a context.
        pub found: Signal<In, Bit>,
        pub lengths: Signal<In, Length>,
        /// The part that `inspect` names on this clock.
        pub reading: Signal<In, Bit>,
        pub number: Signal<In, Bits<5>>,
        pub summary: Signal<In, Summary>,
        pub part: Signal<In, Part>,
        pub dai: Signal<In, DaiState>,
        pub fill: Signal<In, Fill>,
        pub segment: Signal<Out, Segment>,
        pub has_segment: Signal<Out, Bit>,
        pub size: Signal<Out, Size>,
        pub done: Signal<Out, Bit>,
        valid: DFF<Bits<2>>,
        last: DFF<Bits<2>>,
        first: DFF<Bits<2>>,
        read_number: DFF<Bits<5>>,
        data_number: DFF<Bits<5>>,
        all_used: Signal<Local, Bits<32>>,
        later_used: DFF<Bit>,
        used: Signal<Local, Bit>,
        /// An uplink DAI of 1 asks for the whole Type-1 codebook.
        requested: DFF<Bit>,
        gathered: DFF<Gathered>,
        own_part: DFF<Part>,
        state: Signal<Local, Gathered>,
        sent: Signal<Local, Bit>,
        counter: Signal<Local, Bits<2>>,
        padding: Signal<Local, Bits<3>>,
        own: Signal<Local, Segment>,
        measured: DFF<Measured>,
        positions: Signal<Local, Bits<17>>,
        measured_segment: Signal<Local, Segment>,
        scaled: DFF<Measured>,
        /// Positions times the low two bits of the width, and times the rest.
        low_product: DFF<Bits<17>>,
        high_product: DFF<Bits<17>>,
        width: Signal<Local, Bits<5>>,
        counted: DFF<Bits<5>>,
        total_length: DFF<Bits<17>>,
        totals: DFF<Size>,
        finished: DFF<Bit>,
        /// A power of two.
        limit: Constant<Bits<17>> = constant(build.codebook_bits),
    }
}

impl Logic for PartSize {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            valid,
            last,
            first,
            read_number,
            data_number,
            later_used,
            requested,
            gathered,
            own_part
        );
        dff_setup!(self, clock, measured, scaled, low_product, high_product, counted, total_length, totals, finished);
        self.valid.d.next = (self.valid.q.val() << 1) | bit_cast::<2, 1>(self.reading.val().into());
        self.first.d.next = (self.first.q.val() << 1) | bit_cast::<2, 1>((self.number.val() == 0).into());
        self.last.d.next =
            (self.last.q.val() << 1) | bit_cast::<2, 1>((self.number.val() == self.codebook.val().last_part).into());
        self.read_number.d.next = self.number.val();
        self.data_number.d.next = self.read_number.q.val();
        self.requested.d.next =
            (self.codebook.val().type1_unicast && self.report.val().has_dai && self.report.val().first_dai.any())
                || (self.codebook.val().type1_multicast
                    && self.report.val().has_multicast_dai
                    && self.report.val().multicast_dai.any());
        if self.valid.q.val().get_bit(0) && self.first.q.val().get_bit(0) {
            self.total_length.d.next = 0.into();
            self.totals.d.next = 0.into();
        }

        self.all_used.next = self.summary.val().used;
        self.later_used.d.next = self.all_used.val().get_bit(self.read_number.q.val().index());
        self.used.next = self.found.val() && self.later_used.q.val();
        if self.first.q.val().get_bit(1) {
            self.used.next = self.found.val() && self.all_used.val().get_bit(0);
        }
        self.gathered.d.next.valid = false;
        if self.valid.q.val().get_bit(1) {
            self.own_part.d.next = self.part.val();
            self.gathered.d.next = 0.into();
            self.gathered.d.next.valid = true;
            self.gathered.d.next.last = self.last.q.val().get_bit(1);
            self.gathered.d.next.used = self.used.val();
            self.gathered.d.next.row = self.part.val().pucch_row;
            self.gathered.d.next.width = self.part.val().pucch_width;
            self.gathered.d.next.lone_bit = self.summary.val().lone_pucch;
            self.gathered.d.next.type1_length = self.lengths.val().pucch;
            if self.part.val().fdm {
                self.gathered.d.next.type1_length = self.lengths.val().fdm_pucch;
            }
            if self.report.val().pusch {
                self.gathered.d.next.row = self.part.val().pusch_row;
                self.gathered.d.next.width = self.part.val().pusch_width;
                self.gathered.d.next.lone_bit = self.summary.val().lone_pusch;
                self.gathered.d.next.type1_length = self.lengths.val().pusch;
                if self.part.val().fdm {
                    self.gathered.d.next.type1_length = self.lengths.val().fdm_pusch;
                }
            }
            if self.used.val() {
                self.gathered.d.next.rows = self.fill.val().pucch;
                if self.report.val().pusch {
                    self.gathered.d.next.rows = self.fill.val().pusch;
                }
                self.gathered.d.next.received = self.fill.val().received;
                self.gathered.d.next.positions = self.dai.val().positions;
                self.gathered.d.next.overflow = self.dai.val().overflow;
                self.gathered.d.next.dcis = self.dai.val().dcis;
                self.gathered.d.next.total = bit_cast::<2, 12>(self.dai.val().positions);
                if self.dai.val().has_total_dai {
                    self.gathered.d.next.total = self.dai.val().total_dai + 1;
                }
                self.gathered.d.next.one_bit =
                    self.lengths.val().alone && !self.part.val().fdm && !self.summary.val().wide;
            }
            self.gathered.d.next.has_uplink = self.report.val().has_dai;
            self.gathered.d.next.uplink = self.report.val().first_dai + 1;
            if self.part.val().uplink_dai == UplinkDai::Second {
                self.gathered.d.next.uplink = self.report.val().second_dai + 1;
            } else if self.part.val().uplink_dai == UplinkDai::Multicast {
                self.gathered.d.next.has_uplink = self.report.val().has_multicast_dai;
                self.gathered.d.next.uplink = self.report.val().multicast_dai + 1;
            }
            if self.found.val() {
                self.gathered.d.next.company = (self.part.val().multicast && self.summary.val().multicast_dci)
                    || (self.part.val().unicast && (self.summary.val().unicast_dci || self.summary.val().sps));
                self.gathered.d.next.type1_dci = self.summary.val().type1_dci;
                self.gathered.d.next.lone = !self.requested.q.val()
                    && ((self.summary.val().lone == Lone::Always)
                        || ((self.summary.val().lone == Lone::OnPuschV17)
                            && self.settings.val().v17
                            && self.report.val().pusch));
                self.totals.d.next.one_shot = self.summary.val().one_shot;
            }
            self.gathered.d.next.has_lone = self.summary.val().lone_part == self.data_number.q.val();
            self.totals.d.next.type3 = self.summary.val().type3;
        }

        self.state.next = self.gathered.q.val();
        self.counter.next = bit_cast::<2, 12>(self.state.val().positions);
        self.padding.next = 0.into();
        self.sent.next = false;
        self.own.next = 0.into();
        self.measured.d.next.valid = false;
        if self.state.val().valid {
            self.own.next.row = self.state.val().row;
            self.own.next.rows = self.state.val().rows;
            self.measured.d.next = 0.into();
            match self.own_part.q.val().kind {
                PartKind::Dai => {
                    if self.state.val().has_uplink {
                        self.padding.next = bit_cast::<3, 2>(self.state.val().uplink - self.counter.val()) & 3;
                        // With a value of 4, an empty sub-codebook is four NACKs, unless there is nothing to send with it.
                        if !self.state.val().used && (self.state.val().uplink == 0) && self.state.val().company {
                            self.padding.next = 4.into();
                        }
                    } else if !self.own_part.q.val().one_bit_dai {
                        self.padding.next = bit_cast::<3, 2>(self.state.val().total - self.counter.val()) & 3;
                    }
                    self.own.next.length = self.state.val().positions + bit_cast::<12, 3>(self.padding.val());
                    self.measured.d.next.received = self.state.val().received;
                    self.measured.d.next.overflow = self.state.val().overflow;
                    self.measured.d.next.lost = self.state.val().total - self.state.val().dcis;
                    if self.own_part.q.val().one_cell {
                        self.measured.d.next.lost = self.counter.val() - self.state.val().dcis;
                    }
                    if self.own_part.q.val().one_bit_dai {
                        self.measured.d.next.lost = self.measured.d.val().lost & 1;
                    }
                }
                PartKind::Occasions => {
                    self.sent.next = self.state.val().type1_dci;
                    if self.state.val().has_uplink {
                        self.sent.next = self.state.val().uplink != 1;
                    }
                    if self.state.val().lone && self.state.val().has_lone {
                        self.own.next.row = self.state.val().row + bit_cast::<8, 11>(self.state.val().lone_bit >> 4);
                        self.own.next.lone = true;
                        self.own.next.offset = bit_cast::<4, 11>(self.state.val().lone_bit);
                        self.own.next.length = 1.into();
                        self.measured.d.next.received = 1.into();
                    } else if self.sent.val() && !self.state.val().lone {
                        self.own.next.length = self.state.val().type1_length;
                        if self.state.val().one_bit {
                            self.own.next.length = 1.into();
                        }
                        self.measured.d.next.received = self.state.val().received;
                    }
                }
                _ => {
                    self.own.next.sps = true;
                    if (self.own_part.q.val().kind == PartKind::Sps)
                        || (!self.requested.q.val() && !self.state.val().type1_dci)
                    {
                        self.sent.next = self.own_part.q.val().kind == PartKind::SpsFallback;
                        self.own.next.length = self.state.val().positions;
                        self.measured.d.next.received = self.state.val().received;
                        self.measured.d.next.overflow = self.state.val().overflow;
                    }
                }
            }
            self.measured.d.next.valid = true;
            self.measured.d.next.last = self.state.val().last;
            self.measured.d.next.width = self.state.val().width;
            self.measured.d.next.segment = self.own.val();
            if self.state.val().lone || (self.sent.val() && self.own_part.q.val().unicast) {
                self.totals.d.next.unicast_sent = true;
            }
            if self.state.val().lone || (self.sent.val() && self.own_part.q.val().multicast) {
                self.totals.d.next.multicast_sent = true;
            }
        }

        self.measured_segment.next = self.measured.q.val().segment;
        self.positions.next = bit_cast::<17, 12>(self.measured_segment.val().length);
        self.width.next = self.measured.q.val().width;
        self.scaled.d.next = self.measured.q.val();
        if self.measured.q.val().valid {
            self.low_product.d.next = 0.into();
            self.high_product.d.next = 0.into();
            self.counted.d.next = self.measured.q.val().received;
            if self.width.val().get_bit(0) {
                self.low_product.d.next = self.positions.val();
            }
            if self.width.val().get_bit(1) {
                self.low_product.d.next = self.low_product.d.val() + (self.positions.val() << 1);
            }
            // A width is at most 16.
            if self.width.val().get_bit(2) {
                self.high_product.d.next = self.positions.val() << 2;
            } else if self.width.val().get_bit(4) {
                self.high_product.d.next = self.positions.val() << 4;
            }
            if self.width.val().get_bit(3) {
                self.high_product.d.next = self.high_product.d.val() + (self.positions.val() << 3);
            }
            if (self.measured.q.val().lost & 1).any() {
                self.counted.d.next = self.counted.d.val() + self.width.val();
            }
            if (self.measured.q.val().lost & 2).any() {
                self.counted.d.next = self.counted.d.val() + (self.width.val() << 1);
            }
        }

        self.segment.next = self.scaled.q.val().segment;
        self.has_segment.next = self.scaled.q.val().valid && self.segment.val().length.any();
        self.segment.next.length =
            self.low_product.q.val().get_bits::<12>(0) + self.high_product.q.val().get_bits::<12>(0);
        self.finished.d.next = self.scaled.q.val().valid && self.scaled.q.val().last;
        if self.scaled.q.val().valid {
            self.total_length.d.next = self.total_length.q.val() + self.low_product.q.val() + self.high_product.q.val();
            self.totals.d.next.n_harq = self.totals.q.val().n_harq + self.counted.q.val();
            if self.scaled.q.val().overflow {
                self.totals.d.next.too_long = true;
            }
        }
        self.size.next = self.totals.q.val();
        self.size.next.length = self.total_length.q.val().get_bits::<12>(0);
        self.size.next.too_long = self.totals.q.val().too_long
            || (self.total_length.q.val() & !((self.limit.val() << 1) - 1)).any()
            || ((self.total_length.q.val() & self.limit.val()).any()
                && (self.total_length.q.val() & (self.limit.val() - 1)).any());
        self.done.next = self.finished.q.val();

        if self.reset.val() {
            self.valid.d.next = 0.into();
            self.gathered.d.next.valid = false;
            self.measured.d.next.valid = false;
            self.scaled.d.next.valid = false;
        }
    }
}
