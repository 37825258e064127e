//! Shapes an update's bits for its position, on each channel: CBGs, a repeated bit (9.1.2.1), spatial bundling, and
//! the AND over a transport block group (9.1.3.1) or a time-bundled row (9.1.2.1).
//!
//! A group is the AND of its `members`, so a PDSCH that overlaps uplink counts as ACK. A group with none gets no
//! update, and stays NACK.
//!
//! One stage.

use super::tbg_split::TbgSplit;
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
        pub settings: Signal<In, Settings>,
        pub sink: Sink<Update>,
        pub source: Source<Write>,
        stage: Stage<Update, Write>,
        passes: Ram<Bits<9>, Passes> = Ram::new(512),
        split: TbgSplit,
        job: Signal<Local, Update>,
        arriving: Signal<Local, Target>,
        target: Signal<Local, Target>,
        owner: Signal<Local, Owner>,
        slot: Signal<Local, Slot>,
        crc: Signal<Local, Bits<2>>,
        own: DFF<Bits<8>>,
        members: DFF<Bits<8>>,
        group: DFF<Bits<3>>,
        /// From a group's first transport block to its second.
        stride: DFF<Bits<4>>,
        updated: Signal<Local, Passes>,
        passed: DFF<Passes>,
        first_ack: DFF<Bit>,
        second_ack: DFF<Bit>,
        counts: DFF<Bit>,
        second_source: Signal<Local, Bits<8>>,
        plain: Signal<Local, Bits<16>>,
        bundled: Signal<Local, Bits<16>>,
        /// What an ACK sets, for each transport block.
        first_bits: DFF<Bits<8>>,
        second_bits: DFF<Bits<16>>,
        repeated: DFF<Bits<8>>,
    }
}

impl Logic for TbgBundle {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first_bits, second_bits, repeated);
        dff_setup!(self, clock, own, members, group, stride, passed, first_ack, second_ack, counts);
        clock!(self, clock, stage, passes);
        Sink::<Update>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Write>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.stage.control.next = 0.into();
        self.job.next = self.stage.job.val();
        self.target.next = self.job.val().target;
        self.owner.next = self.job.val().owner;
        self.slot.next = self.target.val().slot;
        self.arriving.next = self.sink.data.val().target;
        self.passes.read.next = self.stage.read.val();
        self.passes.read_address.next = bit_cast::<9, 16>(self.arriving.val().bundle);

        self.split.pdschs.next = self.target.val().pdschs;
        self.split.groups.next = self.target.val().groups;
        self.split.entry.next = self.target.val().entry;
        if self.stage.step1.val() {
            self.own.d.next = 1.into();
            self.members.d.next = 1.into();
            self.group.d.next = 0.into();
            self.stride.d.next = 1.into();
            self.repeated.d.next = !(bit_cast::<8, 8>(0xff.into()) << self.target.val().repeat) | 1;
            if self.target.val().bundled {
                self.own.d.next = bit_cast::<8, 1>(true.into()) << self.target.val().entry;
                self.members.d.next = self.split.entries.val() & self.target.val().members;
                self.group.d.next = self.split.group.val();
                self.stride.d.next = self.target.val().pdschs;
                if self.target.val().groups.any() {
                    self.stride.d.next = bit_cast::<4, 3>(self.target.val().groups);
                }
            } else if self.target.val().cbg.any() {
                self.stride.d.next = self.target.val().cbg;
            } else if self.target.val().repeat.any() {
                self.stride.d.next = self.target.val().repeat;
            }
        }

        self.crc.next = self.job.val().crc;
        self.updated.next = self.passes.data.val();
        if !self.target.val().bundled || self.job.val().leader {
            self.updated.next = 0.into();
        }
        if self.crc.val().get_bit(0) {
            self.updated.next.first = self.updated.val().first | self.own.q.val();
        }
        if self.crc.val().get_bit(1) {
            self.updated.next.second = self.updated.val().second | self.own.q.val();
        }
        self.second_source.next = self.repeated.q.val() << self.group.q.val();
        if self.target.val().cbg.any() {
            self.second_source.next = bit_cast::<8, 4>(self.job.val().second_acks);
        }
        if self.stage.step2.val() {
            self.passed.d.next = self.updated.val();
            self.first_ack.d.next = !(self.members.q.val() & !self.updated.val().first).any();
            self.second_ack.d.next =
                !(self.members.q.val() & !self.updated.val().second).any() && (self.target.val().tbs == 3);
            self.first_bits.d.next = self.repeated.q.val() << self.group.q.val();
            self.second_bits.d.next = bit_cast::<16, 8>(self.second_source.val()) << self.stride.q.val();
            if self.target.val().cbg.any() {
                self.first_bits.d.next = self.job.val().first_acks;
                self.first_ack.d.next = true;
                self.second_ack.d.next = self.target.val().tbs == 3;
            }
            // n_HARQ-ACK counts a group with its first member, and a time-bundled row with its last PDSCH.
            self.counts.d.next = !(self.members.q.val() & (self.own.q.val() - 1)).any();
            if self.target.val().bundled && self.owner.val().type1 {
                self.counts.d.next = (bit_cast::<4, 3>(self.target.val().entry) + 1) == self.target.val().pdschs;
            }
        }
        self.passes.write.next = self.stage.done.val() && self.target.val().bundled;
        self.passes.write_address.next = bit_cast::<9, 16>(self.target.val().bundle);
        self.passes.write_data.next = self.passed.q.val();

        self.plain.next = 0.into();
        if self.first_ack.q.val() {
            self.plain.next = bit_cast::<16, 8>(self.first_bits.q.val());
        }
        if self.second_ack.q.val() {
            self.plain.next = self.plain.val() | self.second_bits.q.val();
        }
        self.bundled.next = 0.into();
        if self.first_ack.q.val() && (self.second_ack.q.val() || (self.target.val().tbs != 3)) {
            self.bundled.next = bit_cast::<16, 8>(self.first_bits.q.val());
        }

        self.stage.result.next = 0.into();
        self.stage.result.next.priority = self.slot.val().priority;
        self.stage.result.next.context = self.target.val().context;
        self.stage.result.next.part = self.target.val().part;
        self.stage.result.next.place = self.target.val().place;
        self.stage.result.next.fresh = self.job.val().fresh;
        self.stage.result.next.overwrite = self.job.val().coded || (self.job.val().kind == UpdateKind::Erase);
        self.stage.result.next.pucch_bits = self.plain.val();
        if self.settings.val().bundle_pucch {
            self.stage.result.next.pucch_bits = self.bundled.val();
        }
        self.stage.result.next.pusch_bits = self.plain.val();
        if self.settings.val().bundle_pusch {
            self.stage.result.next.pusch_bits = self.bundled.val();
        }
        if self.target.val().cbg.any() {
            self.stage.result.next.received = self.job.val().cbgs_received;
        } else if self.counts.q.val() && (self.job.val().kind != UpdateKind::Decode) {
            self.stage.result.next.received = 1.into();
            if (self.target.val().tbs == 3) && !self.settings.val().bundle_pucch {
                self.stage.result.next.received = 2.into();
            }
        }
    }
}
