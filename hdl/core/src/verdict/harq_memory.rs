//! The state of each HARQ process: the CBGs decoded since its NDI last toggled (9.1.1), and its latest verdict,
//! which Type-3 reports (9.1.4) and a held PDSCH takes along (9.1.3).
//!
//! One stage. It gives each update its bits. While it is idle, `harq`, `owner` and `reported` follow `walked` by two clocks.

use crate::base::*;

packed! {
    Harq {
        /// These are by the DCI's transport block.
        tbs: 2,
        ndi: 2,
        first_decoded: 8,
        second_decoded: 4,
        /// The CBG count that they refer to.
        cbg: 4,
        /// The rest is about the latest PDSCH, whose lone transport block is in the first place.
        cbg_based: bool,
        has_verdict: bool,
        crc: 2,
        cbgs_received: 4,
        sps: bool,
        first_sps: bool,
    }
}

hardware! {
    pub struct HarqMemory(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sweep: Signal<In, Sweep>,
        pub sink: Sink<Update>,
        pub source: Source<Update>,
        pub walking: Signal<In, Bit>,
        pub walked: Signal<In, CellProcess>,
        pub harq: Signal<Out, Harq>,
        pub owner: Signal<Out, Owner>,
        /// A report has carried the latest verdict.
        pub reported: Signal<Out, Bit>,
        pub mark: Signal<In, Bit>,
        pub marked: Signal<In, CellProcess>,
        stage: Stage<Update>,
        states: Ram<CellProcess, Harq> = Ram::new(processes(build)),
        owners: Ram<CellProcess, Owner> = Ram::new(processes(build)),
        marks: Ram<CellProcess, Bit> = Ram::new(processes(build)),
        job: Signal<Local, Update>,
        target: Signal<Local, Target>,
        job_owner: Signal<Local, Owner>,
        state: Signal<Local, Harq>,
        tbs: Signal<Local, Bits<2>>,
        toggled: Signal<Local, Bits<2>>,
        regrouped: Signal<Local, Bit>,
        groups: [Signal<Local, Groups>; 2] = Default::default(),
        own_groups: Signal<Local, Groups>,
        crc: Signal<Local, Bits<2>>,
        /// These are by place.
        earlier: [Signal<Local, Bits<8>>; 2] = Default::default(),
        acks: [DFF<Bits<8>>; 2] = Default::default(),
        good: Signal<Local, Bits<8>>,
        present: Signal<Local, Bits<12>>,
        sum: Signal<Local, Bits<4>>,
        cbgs_received: DFF<Bits<4>>,
        forgets: Signal<Local, Bits<2>>,
        /// A held PDSCH is still its process's latest.
        still_held: DFF<Bit>,
        updated: Signal<Local, Harq>,
        writes: Signal<Local, Bit>,
        /// The new state, but for the CBGs of a verdict.
        next_state: DFF<Harq>,
        address: DFF<CellProcess>,
        stores: DFF<Bit>,
        owns: DFF<Bit>,
        /// The verdict gives the CBGs of each transport block.
        decodes: DFF<Bits<2>>,
        clearing: DFF<Bit>,
        swept: DFF<CellProcess>,
    }
}

impl Logic for HarqMemory {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, swept);
        dff_setup!(self, clock, next_state, address, stores, owns, decodes, clearing);
        dff_setup!(self, clock, cbgs_received, still_held);
        clock!(self, clock, stage, states, owners, marks);
        Sink::<Update>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Update>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.target.next = self.job.val().target;
        self.job_owner.next = self.job.val().owner;
        self.stage.control.next = 0.into();
        self.stage.control.next.skip =
            (self.sink.data.val().kind == UpdateKind::Known) || (self.sink.data.val().kind == UpdateKind::Erase);
        self.stage.control.next.swallow = !self.target.val().placed;

        self.states.read.next = self.stage.read.val();
        self.states.read_address.next = self.sink.data.val().process;
        if self.walking.val() {
            self.states.read_address.next = self.walked.val();
        }
        self.owners.read.next = self.stage.read.val();
        self.owners.read_address.next = self.states.read_address.val();
        self.marks.read.next = self.walking.val();
        self.marks.read_address.next = self.walked.val();
        self.state.next = self.states.data.val();
        self.harq.next = self.states.data.val();
        self.owner.next = self.owners.data.val();
        self.reported.next = self.marks.data.val();

        // A DCI forgets the CBGs of a transport block whose NDI it toggles, or all if its groups are different ones.
        self.tbs.next = self.target.val().tbs;
        self.toggled.next = 0.into();
        self.regrouped.next = false;
        if self.job.val().kind == UpdateKind::Schedule {
            self.toggled.next = self.tbs.val() & (self.job.val().ndi ^ self.state.val().ndi);
            if self.job.val().toggle_ndi {
                self.toggled.next = self.tbs.val();
            }
            self.regrouped.next = self.target.val().cbg.any() && (self.target.val().cbg != self.state.val().cbg);
        }
        self.earlier[0].next = self.state.val().first_decoded;
        self.earlier[1].next = bit_cast::<8, 4>(self.state.val().second_decoded);
        if !self.tbs.val().get_bit(0) {
            self.earlier[0].next = self.earlier[1].val();
        }
        self.groups[0].next = self.job.val().first_groups;
        self.groups[1].next = self.job.val().second_groups;
        self.crc.next = self.job.val().crc;
        self.good.next = 0.into();
        for i in 0..2 {
            self.own_groups.next = self.groups[i].val();
            self.acks[i].clock.next = self.clock.val();
            self.acks[i].d.next = self.acks[i].q.val();
            if self.stage.step2.val() {
                self.acks[i].d.next = self.earlier[i].val();
                if self.job.val().kind == UpdateKind::Decode {
                    self.good.next = self.own_groups.val().used & (!self.own_groups.val().bad | self.earlier[i].val());
                    self.acks[i].d.next = self.good.val();
                    if self.crc.val().get_bit(i) {
                        self.acks[i].d.next = self.own_groups.val().used;
                    } else if self.good.val() == self.own_groups.val().used {
                        self.acks[i].d.next = 0.into();
                    }
                }
            }
        }
        self.present.next =
            bit_cast::<12, 8>(self.groups[0].val().present) | (bit_cast::<12, 8>(self.groups[1].val().present) << 8);
        self.sum.next = 0.into();
        if self.stage.step1.val() {
            for i in 0..12 {
                self.sum.next = self.sum.val() + self.present.val().get_bit(i);
            }
            self.cbgs_received.d.next = self.sum.val();
        }
        self.forgets.next = self.toggled.val();
        if self.regrouped.val() {
            self.forgets.next = 3.into();
        }

        self.updated.next = self.state.val();
        self.writes.next = false;
        match self.job.val().kind {
            UpdateKind::Schedule => {
                self.writes.next = true;
                self.updated.next = 0.into();
                self.updated.next.tbs = self.tbs.val();
                self.updated.next.ndi = self.state.val().ndi ^ self.toggled.val();
                self.updated.next.cbg = self.state.val().cbg;
                if self.target.val().cbg.any() {
                    self.updated.next.cbg = self.target.val().cbg;
                    self.updated.next.cbg_based = true;
                }
                if !self.forgets.val().get_bit(0) {
                    self.updated.next.first_decoded = self.state.val().first_decoded;
                }
                if !self.forgets.val().get_bit(1) {
                    self.updated.next.second_decoded = self.state.val().second_decoded;
                }
            }
            UpdateKind::Decode => {
                self.writes.next = !self.state.val().sps;
                self.updated.next.has_verdict = true;
                self.updated.next.crc = self.crc.val();
                if self.tbs.val() != 3 {
                    self.updated.next.crc = self.crc.val() & 1;
                }
                if self.job.val().coded {
                    self.updated.next.cbgs_received = self.cbgs_received.q.val();
                }
            }
            UpdateKind::Receive => {
                self.writes.next = true;
                self.updated.next = 0.into();
                self.updated.next.tbs = 1.into();
                self.updated.next.cbg = self.state.val().cbg;
                self.updated.next.sps = true;
                self.updated.next.first_sps = self.job.val().first_sps;
                self.updated.next.has_verdict = self.job.val().has_verdict;
                self.updated.next.crc = self.crc.val();
            }
            UpdateKind::DecodeSps => {
                self.writes.next =
                    self.state.val().sps && (self.owners.data.val().sps_slot == self.job_owner.val().sps_slot);
                self.updated.next.has_verdict = true;
                self.updated.next.crc = self.crc.val();
            }
            _ => {}
        }
        self.stores.d.next = false;
        self.owns.d.next = false;
        self.clearing.d.next = self.sweep.val().active;
        if self.stage.step2.val() {
            self.next_state.d.next = self.updated.val();
            self.address.d.next = self.job.val().process;
            self.stores.d.next = self.writes.val();
            self.decodes.d.next = 0.into();
            if self.job.val().coded {
                self.decodes.d.next = self.tbs.val();
            }
            self.still_held.d.next = !self.state.val().sps
                && !self.owners.data.val().has_slot
                && (self.owners.data.val().instant == self.job_owner.val().instant);
            self.owns.d.next = (self.job.val().kind == UpdateKind::Schedule)
                || (self.job.val().kind == UpdateKind::Receive)
                || ((self.job.val().kind == UpdateKind::Rebind) && self.still_held.d.val());
        }
        if self.clearing.q.val() {
            self.next_state.d.next = 0.into();
            self.decodes.d.next = 0.into();
            self.address.d.next = self.swept.q.val();
            self.stores.d.next = true;
        }
        self.swept.d.next = self.sweep.val().index.into();

        self.states.write.next = self.stores.q.val();
        self.states.write_address.next = self.address.q.val();
        self.states.write_data.next = self.next_state.q.val();
        if self.decodes.q.val().get_bit(0) {
            self.states.write_data.next.first_decoded = self.acks[0].q.val();
        }
        if self.decodes.q.val() == 2 {
            self.states.write_data.next.second_decoded = self.acks[0].q.val().get_bits::<4>(0);
        } else if self.decodes.q.val() == 3 {
            self.states.write_data.next.second_decoded = self.acks[1].q.val().get_bits::<4>(0);
        }
        self.owners.write.next = self.owns.q.val();
        self.owners.write_address.next = self.address.q.val();
        self.owners.write_data.next = self.job.val().owner;
        self.marks.write.next = self.stores.q.val() || self.mark.val();
        self.marks.write_address.next = self.marked.val();
        self.marks.write_data.next = !self.stores.q.val();
        if self.stores.q.val() {
            self.marks.write_address.next = self.address.q.val();
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.first_acks = self.acks[0].q.val();
        self.stage.result.next.second_acks = self.acks[1].q.val().get_bits::<4>(0);
        self.stage.result.next.cbgs_received = self.next_state.q.val().cbgs_received;
        if self.job.val().kind == UpdateKind::Schedule {
            self.stage.result.next.crc = 0.into();
            self.stage.result.next.first_acks = self.next_state.q.val().first_decoded;
            self.stage.result.next.second_acks = self.next_state.q.val().second_decoded;
            if !self.tbs.val().get_bit(0) {
                self.stage.result.next.first_acks = bit_cast::<8, 4>(self.next_state.q.val().second_decoded);
            }
        } else if self.job.val().kind == UpdateKind::Rebind {
            self.stage.result.next.crc = self.next_state.q.val().crc;
            if !self.still_held.q.val() {
                self.stage.result.next.crc = 0.into();
                self.stage.result.next.first_acks = 0.into();
                self.stage.result.next.second_acks = 0.into();
                self.stage.result.next.cbgs_received = 0.into();
            }
        }
    }
}
