//! Decides which parts a report sends, and how long each is: the Type-1 fallback and uplink DAI (9.1.2, 9.1.2.2),
//! the end of a Type-2 sub-codebook (9.1.3.1, 9.1.3.2), and n_HARQ-ACK.
//!
//! In: one part a clock, as the other blocks read them out for `inspect`. Out: a segment for each part that has bits,
//! two clocks after it, and `size` one clock after the last. It never stalls.

use super::{Segment, Size};
use crate::base::*;
use crate::place::{DaiState, Summary};
use crate::verdict::Fill;

packed! {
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
        slot: Signal<Local, Summary>,
        all_used: Signal<Local, Bits<32>>,
        later_used: DFF<Bit>,
        used: Signal<Local, Bit>,
        has_uplink_dai: Signal<Local, Bit>,
        uplink_dai: Signal<Local, Bits<2>>,
        /// An uplink DAI of 1 asks for the whole Type-1 codebook.
        requested: DFF<Bit>,
        lone: Signal<Local, Bit>,
        sent: Signal<Local, Bit>,
        counted: Signal<Local, Bits<12>>,
        counter: Signal<Local, Bits<2>>,
        total: Signal<Local, Bits<2>>,
        padding: Signal<Local, Bits<3>>,
        lone_bit: Signal<Local, Bits<11>>,
        own: Signal<Local, Segment>,
        measured: DFF<Measured>,
        measured_segment: Signal<Local, Segment>,
        scaled: DFF<Measured>,
        product: DFF<Bits<32>>,
        lost_bits: DFF<Bits<5>>,
        total_length: DFF<Bits<17>>,
        totals: DFF<Size>,
        finished: DFF<Bit>,
        limit: Constant<Bits<17>> = constant(build.codebook_bits),
    }
}

impl Logic for PartSize {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, valid, last, first, read_number, data_number, later_used, requested, measured, scaled);
        dff_setup!(self, clock, product, lost_bits, total_length, totals, finished);
        self.valid.d.next = (self.valid.q.val() << 1) | bit_cast::<2, 1>(self.reading.val().into());
        self.first.d.next = (self.first.q.val() << 1) | bit_cast::<2, 1>((self.number.val() == 0).into());
        self.last.d.next =
            (self.last.q.val() << 1) | bit_cast::<2, 1>((self.number.val() == self.codebook.val().last_part).into());
        self.read_number.d.next = self.number.val();
        self.data_number.d.next = self.read_number.q.val();

        self.slot.next = 0.into();
        if self.found.val() {
            self.slot.next = self.summary.val();
        }
        self.all_used.next = self.slot.val().used;
        self.later_used.d.next = self.all_used.val().get_bit(self.read_number.q.val().index());
        self.used.next = self.later_used.q.val();
        if self.first.q.val().get_bit(1) {
            self.used.next = self.all_used.val().get_bit(0);
        }
        self.has_uplink_dai.next = self.report.val().has_dai;
        self.uplink_dai.next = self.report.val().first_dai;
        if self.part.val().uplink_dai == UplinkDai::Second {
            self.uplink_dai.next = self.report.val().second_dai;
        } else if self.part.val().uplink_dai == UplinkDai::Multicast {
            self.has_uplink_dai.next = self.report.val().has_multicast_dai;
            self.uplink_dai.next = self.report.val().multicast_dai;
        }
        self.requested.d.next =
            (self.codebook.val().type1_unicast && self.report.val().has_dai && self.report.val().first_dai.any())
                || (self.codebook.val().type1_multicast
                    && self.report.val().has_multicast_dai
                    && self.report.val().multicast_dai.any());
        self.lone.next = !self.requested.q.val()
            && ((self.slot.val().lone == Lone::Always)
                || ((self.slot.val().lone == Lone::OnPuschV17) && self.settings.val().v17 && self.report.val().pusch));

        self.counted.next = 0.into();
        self.own.next = 0.into();
        self.own.next.row = self.part.val().pucch_row;
        self.measured.d.next = 0.into();
        self.measured.d.next.width = self.part.val().pucch_width;
        self.lone_bit.next = self.slot.val().lone_pucch;
        if self.report.val().pusch {
            self.own.next.row = self.part.val().pusch_row;
            self.measured.d.next.width = self.part.val().pusch_width;
            self.lone_bit.next = self.slot.val().lone_pusch;
        }
        if self.used.val() {
            self.counted.next = self.dai.val().positions;
            self.own.next.rows = self.fill.val().pucch;
            if self.report.val().pusch {
                self.own.next.rows = self.fill.val().pusch;
            }
            self.measured.d.next.received = self.fill.val().received;
        }
        // V_temp and V_temp2, modulo 4.
        self.counter.next = self.counted.val().get_bits::<2>(0);
        self.total.next = self.counter.val();
        if self.used.val() && self.dai.val().has_total_dai {
            self.total.next = self.dai.val().total_dai + 1;
        }
        self.padding.next = 0.into();
        self.sent.next = false;

        if self.valid.q.val().get_bit(1) {
            match self.part.val().kind {
                PartKind::Dai => {
                    if self.has_uplink_dai.val() {
                        self.padding.next = bit_cast::<3, 2>(self.uplink_dai.val() + 1 - self.counter.val()) & 3;
                        // An empty sub-codebook is four NACKs, unless there is nothing at all to send with it.
                        if !self.used.val()
                            && (self.uplink_dai.val() == 3)
                            && ((self.part.val().multicast && self.slot.val().multicast_dci)
                                || (self.part.val().unicast && (self.slot.val().unicast_dci || self.slot.val().sps)))
                        {
                            self.padding.next = 4.into();
                        }
                    } else if !self.part.val().one_bit_dai {
                        self.padding.next = bit_cast::<3, 2>(self.total.val() - self.counter.val()) & 3;
                    }
                    self.own.next.length = self.counted.val() + bit_cast::<12, 3>(self.padding.val());
                    if self.used.val() {
                        self.measured.d.next.overflow = self.dai.val().overflow;
                        self.measured.d.next.lost = self.total.val() - self.dai.val().dcis;
                        if self.part.val().one_cell {
                            self.measured.d.next.lost = self.counter.val() - self.dai.val().dcis;
                        }
                        if self.part.val().one_bit_dai {
                            self.measured.d.next.lost = self.measured.d.val().lost & 1;
                        }
                    }
                }
                PartKind::Occasions => {
                    self.sent.next = self.slot.val().type1_dci;
                    if self.has_uplink_dai.val() {
                        self.sent.next = self.uplink_dai.val().any();
                    }
                    if self.lone.val() {
                        self.sent.next = false;
                        self.measured.d.next.received = 0.into();
                        if self.slot.val().lone_part == self.data_number.q.val() {
                            self.own.next.row =
                                self.own.val().row + bit_cast::<8, 7>(self.lone_bit.val().get_bits::<7>(4));
                            self.own.next.lone = true;
                            self.own.next.offset = self.lone_bit.val().get_bits::<4>(0);
                            self.own.next.length = 1.into();
                            self.measured.d.next.received = 1.into();
                        }
                    } else if !self.sent.val() {
                        self.measured.d.next.received = 0.into();
                    } else if self.part.val().fdm && self.report.val().pusch {
                        self.own.next.length = self.lengths.val().fdm_pusch;
                    } else if self.part.val().fdm {
                        self.own.next.length = self.lengths.val().fdm_pucch;
                    } else if self.lengths.val().alone && self.used.val() && !self.slot.val().wide {
                        self.own.next.length = 1.into();
                    } else if self.report.val().pusch {
                        self.own.next.length = self.lengths.val().pusch;
                    } else {
                        self.own.next.length = self.lengths.val().pucch;
                    }
                }
                _ => {
                    self.own.next.sps = true;
                    if (self.part.val().kind == PartKind::Sps)
                        || (!self.requested.q.val() && !self.slot.val().type1_dci)
                    {
                        self.sent.next = self.part.val().kind == PartKind::SpsFallback;
                        self.own.next.length = self.counted.val();
                        self.measured.d.next.overflow = self.used.val() && self.dai.val().overflow;
                    } else {
                        self.measured.d.next.received = 0.into();
                    }
                }
            }
            self.measured.d.next.valid = true;
            self.measured.d.next.last = self.last.q.val().get_bit(1);
            self.measured.d.next.segment = self.own.val();
            self.totals.d.next.one_shot = self.slot.val().one_shot;
            self.totals.d.next.type3 = self.slot.val().type3;
            if self.lone.val() || (self.sent.val() && self.part.val().unicast) {
                self.totals.d.next.unicast_sent = true;
            }
            if self.lone.val() || (self.sent.val() && self.part.val().multicast) {
                self.totals.d.next.multicast_sent = true;
            }
        }

        self.measured_segment.next = self.measured.q.val().segment;
        self.scaled.d.next = self.measured.q.val();
        if self.measured.q.val().valid {
            self.product.d.next =
                bit_cast::<16, 12>(self.measured_segment.val().length) * bit_cast::<16, 5>(self.measured.q.val().width);
            self.lost_bits.d.next = self.measured.q.val().received;
            if (self.measured.q.val().lost & 1).any() {
                self.lost_bits.d.next = self.lost_bits.d.val() + self.measured.q.val().width;
            }
            if (self.measured.q.val().lost & 2).any() {
                self.lost_bits.d.next = self.lost_bits.d.val() + (self.measured.q.val().width << 1);
            }
        }

        self.segment.next = self.scaled.q.val().segment;
        self.has_segment.next = self.scaled.q.val().valid && self.segment.val().length.any();
        self.segment.next.length = self.product.q.val().get_bits::<12>(0);
        self.finished.d.next = self.scaled.q.val().valid && self.scaled.q.val().last;
        if self.scaled.q.val().valid {
            self.total_length.d.next = self.total_length.q.val() + self.product.q.val().get_bits::<17>(0);
            self.totals.d.next.n_harq = self.totals.q.val().n_harq + self.lost_bits.q.val();
            if self.scaled.q.val().overflow {
                self.totals.d.next.too_long = true;
            }
        }
        if self.reading.val() && (self.number.val() == 0) {
            self.total_length.d.next = 0.into();
            self.totals.d.next = 0.into();
        }
        self.size.next = self.totals.q.val();
        self.size.next.length = self.total_length.q.val().get_bits::<12>(0);
        self.size.next.too_long = self.totals.q.val().too_long || (self.total_length.q.val() > self.limit.val());
        self.done.next = self.finished.q.val();

        if self.reset.val() {
            self.valid.d.next = 0.into();
            self.measured.d.next.valid = false;
            self.scaled.d.next.valid = false;
        }
    }
}
