//! Shapes an outcome's bits for its position, on each channel: CBGs, a repeated bit (9.1.2.1), spatial bundling, and
//! the AND over a transport block group (9.1.3.1) or a time-bundled row (9.1.2.1). Sums what its context has received,
//! for n_HARQ-ACK.
//!
//! A group is the AND of its `members`, so a PDSCH that overlaps uplink counts as ACK. A group with none gets no
//! outcome, and stays NACK.
//!
//! One stage. While it is idle, `received` follows `context` by one clock.

use super::tbg_split::TbgSplit;
use super::update::{Outcome, Target};
use crate::base::*;

packed! {
    /// One bit per PDSCH of a DCI: its transport block passed.
    Passes {
        first: 8,
        second: 8,
    }
}

hardware! {
    pub struct TbgBundle(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub setup: Signal<In, Setup>,
        pub sink: Sink<Outcome>,
        pub source: Source<Write>,
        pub idle: Signal<Out, Bit>,
        pub context: Signal<In, Bits<6>>,
        /// Modulo 32: n_HARQ-ACK applies only up to 11 bits.
        pub received: Signal<Out, Bits<5>>,
        stage: Stage,
        passes: Ram<Bits<9>, Passes> = Ram::new(512),
        sums: LutRam<Bits<6>, Bits<5>> = LutRam::new(build.open_slots),
        split: TbgSplit,
        job: DFF<Outcome>,
        target: Signal<Local, Target>,
        own: DFF<Bits<8>>,
        members: DFF<Bits<8>>,
        /// What an ACK of the first transport block sets, and how much later the second's bits are.
        pattern: DFF<Bits<8>>,
        stride: DFF<Bits<4>>,
        updated: Signal<Local, Passes>,
        passed: DFF<Passes>,
        first_ack: Signal<Local, Bit>,
        second_ack: Signal<Local, Bit>,
        first_bits: DFF<Bits<8>>,
        second_bits: DFF<Bits<16>>,
        second_set: DFF<Bit>,
        both_ack: DFF<Bit>,
        counts: Signal<Local, Bit>,
        count: DFF<Bits<4>>,
        sum: DFF<Bits<5>>,
        plain: Signal<Local, Bits<16>>,
        bundled: Signal<Local, Bits<16>>,
        all: Constant<Bits<8>> = ones(8),
        bit_bits: Constant<Bits<16>> = ones(widest(build)),
    }
}

impl Logic for TbgBundle {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, job, own, members, pattern, stride, passed, first_bits, second_bits, second_set);
        dff_setup!(self, clock, both_ack, count, sum);
        clock!(self, clock, stage, passes, sums);
        self.stage.reset.next = self.reset.val();
        self.stage.start.next = self.sink.valid.val();
        self.stage.finish.next = self.source.ready.val();
        self.sink.ready.next = self.stage.idle.val();
        self.idle.next = self.stage.idle.val();
        self.target.next = self.job.q.val().target;
        self.passes.read.next = self.stage.idle.val();
        self.passes.read_address.next = self.sink.data.val().serial;
        if self.stage.idle.val() {
            self.job.d.next = self.sink.data.val();
        }

        self.split.pdschs.next = self.target.val().bundle.pdschs;
        self.split.groups.next = self.target.val().bundle.groups;
        self.split.entry.next = self.target.val().bundle.entry;
        if self.stage.step1.val() {
            self.own.d.next = 1.into();
            self.members.d.next = 1.into();
            self.pattern.d.next = !(self.all.val() << self.target.val().repeat) | 1;
            self.stride.d.next = 1.into();
            if self.target.val().bundle.shared {
                self.own.d.next = bit_cast::<8, 1>(true.into()) << self.target.val().bundle.entry;
                self.members.d.next = self.split.entries.val() & self.target.val().bundle.members;
                self.pattern.d.next = self.split.group.val();
                self.stride.d.next = self.target.val().bundle.pdschs;
                if self.target.val().bundle.groups.any() {
                    self.stride.d.next = bit_cast::<4, 3>(self.target.val().bundle.groups);
                }
            } else if self.target.val().cbg.any() {
                self.stride.d.next = self.target.val().cbg;
            } else if self.target.val().repeat.any() {
                self.stride.d.next = self.target.val().repeat;
            }
        }

        self.updated.next = self.passes.data.val();
        if !self.target.val().bundle.shared || self.job.q.val().leader {
            self.updated.next = 0.into();
        }
        if self.job.q.val().acks.crc.get_bit(0) {
            self.updated.next.first = self.updated.val().first | self.own.q.val();
        }
        if self.job.q.val().acks.crc.get_bit(1) {
            self.updated.next.second = self.updated.val().second | self.own.q.val();
        }
        self.first_ack.next = !(self.members.q.val() & !self.updated.val().first).any();
        self.second_ack.next = !(self.members.q.val() & !self.updated.val().second).any();
        // n_HARQ-ACK counts a group with its first member, and a time-bundled row with its last PDSCH.
        self.counts.next = !(self.members.q.val() & (self.own.q.val() - 1)).any();
        if self.target.val().bundle.shared && self.job.q.val().type1 {
            self.counts.next =
                (bit_cast::<4, 3>(self.target.val().bundle.entry) + 1) == self.target.val().bundle.pdschs;
        }
        if self.stage.step2.val() {
            self.passed.d.next = self.updated.val();
            self.both_ack.d.next = self.second_ack.val() || (self.target.val().tbs != 3);
            self.second_set.d.next =
                (self.target.val().tbs == 3) && (self.second_ack.val() || self.target.val().cbg.any());
            self.first_bits.d.next = 0.into();
            self.second_bits.d.next = bit_cast::<16, 8>(self.pattern.q.val());
            self.count.d.next = 0.into();
            if self.target.val().cbg.any() {
                self.first_bits.d.next = self.job.q.val().acks.first;
                self.second_bits.d.next = bit_cast::<16, 4>(self.job.q.val().acks.second);
                self.count.d.next = self.job.q.val().acks.cbgs_received;
            } else {
                if self.first_ack.val() {
                    self.first_bits.d.next = self.pattern.q.val();
                }
                if self.job.q.val().counts && self.counts.val() {
                    self.count.d.next = 1.into();
                    if (self.target.val().tbs == 3) && !self.setup.val().settings.bundle_pucch {
                        self.count.d.next = 2.into();
                    }
                }
            }
            self.second_bits.d.next = self.second_bits.d.val() << self.stride.q.val();
        }
        self.passes.write.next = self.stage.done.val() && self.target.val().bundle.shared;
        self.passes.write_address.next = self.job.q.val().serial;
        self.passes.write_data.next = self.passed.q.val();

        self.sums.read_address.next = self.target.val().location.page;
        if self.stage.idle.val() {
            self.sums.read_address.next = self.context.val();
        }
        if !self.stage.done.val() {
            self.sum.d.next = self.sums.data.val();
            if self.stage.step2.val() && self.job.q.val().fresh {
                self.sum.d.next = 0.into();
            }
        }
        self.sums.write.next = self.stage.done.val();
        self.sums.write_address.next = self.target.val().location.page;
        self.sums.write_data.next = self.sum.q.val() + bit_cast::<5, 4>(self.count.q.val());
        self.received.next = self.sum.q.val();

        self.plain.next = bit_cast::<16, 8>(self.first_bits.q.val());
        self.bundled.next = 0.into();
        if self.both_ack.q.val() {
            self.bundled.next = self.plain.val();
        }
        if self.second_set.q.val() {
            self.plain.next = self.plain.val() | self.second_bits.q.val();
        }
        self.source.valid.next = self.stage.done.val();
        self.source.data.next.location = self.target.val().location;
        self.source.data.next.overwrite = self.target.val().cbg.any();
        self.source.data.next.pucch = self.plain.val() & self.bit_bits.val();
        if self.setup.val().settings.bundle_pucch {
            self.source.data.next.pucch = self.bundled.val() & self.bit_bits.val();
        }
        self.source.data.next.pusch = self.plain.val() & self.bit_bits.val();
        if self.setup.val().settings.bundle_pusch {
            self.source.data.next.pusch = self.bundled.val() & self.bit_bits.val();
        }
    }
}
