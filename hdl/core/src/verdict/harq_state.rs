//! The state of each HARQ process: whether it awaits a verdict, the CBGs decoded since its NDI last toggled (9.1.1), and
//! its latest PDSCH, which Type-3 reports (9.1.4).
//!
//! `state` follows `read` by two clocks. On `judge`, `acks` take the update's bits; `commit` then stores the new state.
//! Between updates, `walked` follows `walker` by two clocks.

use super::update::{Acks, Groups, Target, Update, UpdateKind};
use crate::base::*;

packed! {
    Harq {
        /// Its latest scheduled PDSCH has had no verdict, and waits in `k1_hold`.
        awaiting: bool,
        held: bool,
        /// These are by the DCI's transport block. An SPS reception ends them with the next DCI.
        ndi: 2,
        first_decoded: 8,
        second_decoded: 4,
        /// The CBG count that they refer to.
        cbg: 4,
        /// The rest is about the latest PDSCH, whose lone transport block is in the first place.
        tbs: 2,
        cbg_based: bool,
        has_verdict: bool,
        crc: 2,
        sps: bool,
        /// A report has carried its verdict.
        reported: bool,
        owner: OwnerFlags,
    }

    /// The DCI or SPS reception that the latest PDSCH came from.
    Owner {
        slot_time: 17,
        epoch: 16,
        instant: 21,
        sps_slot: 17,
    }

    /// The rest of that, which is stored with the state.
    OwnerFlags {
        has_slot: bool,
        subslot: 3,
        priority: bool,
        type1: bool,
        multicast: bool,
        old: bool,
        first_sps: bool,
    }
Walker {
        read: bool,
        process: CellProcess,
        /// A report has carried the verdict of this process, which was read three clocks ago.
        mark: bool,
        marked: CellProcess,
    }

    Walked {
        harq: Harq,
        owner: Owner,
    }
}

hardware! {
    pub struct HarqState(build) {
        pub clock: Signal<In, Clock>,
        pub sweep: Signal<In, Sweep>,
        pub epoch: Signal<In, Bits<16>>,
        pub read: Signal<In, Bit>,
        pub process: Signal<In, CellProcess>,
        pub state: Signal<Out, Harq>,
        /// The update in hand, from the clock after `read`; and for a verdict, its PDSCH.
        pub job: Signal<In, Update>,
        pub target: Signal<In, Target>,
        /// A held PDSCH is still its process's latest scheduled one.
        pub still_held: Signal<In, Bit>,
        pub judge: Signal<In, Bit>,
        /// For `commit`: the PDSCH that it awaits a verdict on can no longer have one.
        pub expired: Signal<In, Bit>,
        pub acks: Signal<Out, Acks>,
        pub commit: Signal<In, Bit>,
        pub walker: Signal<In, Walker>,
        pub walked: Signal<Out, Walked>,
        states: Ram<CellProcess, Harq> = Ram::sparse(process_bits(build) as u32),
        owners: Ram<CellProcess, Owner> = Ram::sparse(process_bits(build) as u32),
        old: Signal<Local, Harq>,
        toggled: Signal<Local, Bits<2>>,
        forgets: Signal<Local, Bits<2>>,
        /// These are by place.
        groups: [Signal<Local, Groups>; 2] = Default::default(),
        block: Signal<Local, Groups>,
        earlier: [Signal<Local, Bits<8>>; 2] = Default::default(),
        good: [Signal<Local, Bits<8>>; 2] = Default::default(),
        present: Signal<Local, Bits<12>>,
        counts: [DFF<Bits<3>>; 3] = Default::default(),
        result: DFF<Acks>,
        updated: DFF<Harq>,
        /// It changes the latest PDSCH, and where that came from.
        renews: DFF<Bit>,
        owns: DFF<Bit>,
        decodes: DFF<Bits<2>>,
    }
}

impl Logic for HarqState {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result, updated, renews, owns, decodes);
        clock!(self, clock, states, owners);
        self.states.read.next = self.read.val() || self.walker.val().read;
        self.states.read_address.next = self.process.val();
        if self.walker.val().read {
            self.states.read_address.next = self.walker.val().process;
        }
        self.owners.read.next = self.states.read.val();
        self.owners.read_address.next = self.states.read_address.val();

        self.old.next = self.states.data.val();
        self.state.next = self.states.data.val();
        self.walked.next.harq = self.states.data.val();
        self.walked.next.owner = self.owners.data.val();

        self.acks.next = self.result.q.val();

        self.present.next = bit_cast::<12, 8>(self.job.val().verdict.first.present)
            | (bit_cast::<12, 8>(self.job.val().verdict.second.present) << 8);
        for i in 0..3 {
            self.counts[i].clock.next = self.clock.val();
            self.counts[i].d.next = 0.into();
            for j in 0..4 {
                self.counts[i].d.next = self.counts[i].d.val() + self.present.val().get_bit(4 * i + j);
            }
        }

        // A DCI forgets the CBGs of a transport block whose NDI it toggles, or all if its groups are different ones.
        if self.old.val().sps {
            self.old.next.ndi = 0.into();
        }
        self.toggled.next = self.job.val().target.tbs & (self.job.val().ndi.bits ^ self.old.val().ndi);
        if self.job.val().ndi.toggle {
            self.toggled.next = self.job.val().target.tbs;
        }
        self.forgets.next = 0.into();
        if self.job.val().kind == UpdateKind::Schedule {
            self.forgets.next = self.toggled.val();
            if self.old.val().sps
                || (self.job.val().target.cbg.any() && (self.job.val().target.cbg != self.old.val().cbg))
            {
                self.forgets.next = 3.into();
            }
        }
        if self.forgets.val().get_bit(0) {
            self.old.next.first_decoded = 0.into();
        }
        if self.forgets.val().get_bit(1) {
            self.old.next.second_decoded = 0.into();
        }
        self.earlier[0].next = self.states.data.val().first_decoded;
        self.earlier[1].next = bit_cast::<8, 4>(self.states.data.val().second_decoded);
        if !self.target.val().tbs.get_bit(0) {
            self.earlier[0].next = self.earlier[1].val();
            self.forgets.next = self.forgets.val().replace_bit(0, self.forgets.val().get_bit(1));
        }
        self.groups[0].next = self.job.val().verdict.first;
        self.groups[1].next = self.job.val().verdict.second;
        for i in 0..2 {
            self.block.next = self.groups[i].val();
            self.good[i].next = self.block.val().used & (!self.block.val().bad | self.earlier[i].val());
            if self.forgets.val().get_bit(i) {
                self.good[i].next = 0.into();
            } else if self.job.val().kind != UpdateKind::Decode {
                self.good[i].next = self.earlier[i].val();
            } else if self.job.val().verdict.crc.get_bit(i) {
                self.good[i].next = self.block.val().used;
            } else if self.good[i].val() == self.block.val().used {
                self.good[i].next = 0.into();
            }
        }

        if self.judge.val() {
            self.result.d.next.first = self.good[0].val();
            self.result.d.next.second = self.good[1].val().get_bits::<4>(0);
            self.result.d.next.crc = self.job.val().verdict.crc;
            if !self.job.val().verdict.two_tbs {
                self.result.d.next.crc = self.job.val().verdict.crc & 1;
            }
            self.result.d.next.cbgs_received = bit_cast::<4, 3>(self.counts[0].q.val())
                + bit_cast::<4, 3>(self.counts[1].q.val())
                + bit_cast::<4, 3>(self.counts[2].q.val());
            self.updated.d.next = self.old.val();
            self.renews.d.next = false;
            self.owns.d.next = false;
            self.decodes.d.next = 0.into();
            match self.job.val().kind {
                UpdateKind::Schedule => {
                    self.renews.d.next = true;
                    self.owns.d.next = true;
                    self.updated.d.next.awaiting = true;
                    self.updated.d.next.held = self.job.val().held;
                    self.updated.d.next.ndi = self.old.val().ndi ^ self.toggled.val();
                    self.updated.d.next.tbs = self.job.val().target.tbs;
                    self.updated.d.next.cbg_based = self.job.val().target.cbg.any();
                    self.updated.d.next.sps = false;
                    if self.job.val().target.cbg.any() {
                        self.updated.d.next.cbg = self.job.val().target.cbg;
                    }
                }
                UpdateKind::Rebind => {
                    self.owns.d.next = self.still_held.val() && !self.old.val().sps && self.job.val().target.placed;
                    self.updated.d.next.held = self.old.val().held && !self.still_held.val();
                }
                UpdateKind::Decode => {
                    self.renews.d.next = !self.old.val().sps;
                    self.updated.d.next.awaiting = false;
                    if self.target.val().cbg.any() {
                        self.decodes.d.next = self.target.val().tbs;
                    }
                }
                UpdateKind::Receive => {
                    self.renews.d.next = true;
                    self.owns.d.next = true;
                    self.updated.d.next.tbs = 1.into();
                    self.updated.d.next.cbg_based = false;
                    self.updated.d.next.sps = true;
                }
                UpdateKind::DecodeSps => {
                    self.renews.d.next =
                        self.old.val().sps && (self.owners.data.val().sps_slot == self.job.val().origin.sps_slot)
                }
                _ => {}
            }
        }

        self.states.write.next = self.commit.val() || self.walker.val().mark || self.sweep.val().active;
        self.states.write_address.next = self.job.val().process;
        self.states.write_data.next = self.updated.q.val();
        if self.walker.val().mark {
            self.states.write_address.next = self.walker.val().marked;
            self.states.write_data.next.reported = true;
        }
        // A reception renews the epoch, which then no longer shows the age of that PDSCH.
        if self.job.val().kind == UpdateKind::Receive && self.expired.val() {
            self.states.write_data.next.awaiting = false;
        }
        if self.owns.q.val() {
            self.states.write_data.next.owner.has_slot = self.job.val().target.placed || self.job.val().target.timed;
            self.states.write_data.next.owner.subslot = self.job.val().target.slot.subslot;
            self.states.write_data.next.owner.priority = self.job.val().target.slot.priority;
            self.states.write_data.next.owner.type1 = self.job.val().origin.type1;
            self.states.write_data.next.owner.multicast = self.job.val().origin.multicast;
            self.states.write_data.next.owner.old = self.job.val().origin.old;
            self.states.write_data.next.owner.first_sps = self.job.val().origin.first_sps;
        }
        if self.renews.q.val() {
            self.states.write_data.next.reported = false;
            self.states.write_data.next.has_verdict = self.job.val().verdict.valid;
            self.states.write_data.next.crc = self.result.q.val().crc;
        }
        if self.decodes.q.val().get_bit(0) {
            self.states.write_data.next.first_decoded = self.result.q.val().first;
        }
        if self.decodes.q.val() == 2 {
            self.states.write_data.next.second_decoded = self.result.q.val().first.get_bits::<4>(0);
        } else if self.decodes.q.val() == 3 {
            self.states.write_data.next.second_decoded = self.result.q.val().second;
        }
        if self.sweep.val().active {
            self.states.write_address.next = self.sweep.val().index.into();
            self.updated.d.next = 0.into();
            self.renews.d.next = false;
            self.owns.d.next = false;
            self.decodes.d.next = 0.into();
        }
        self.owners.write.next = self.commit.val() && self.owns.q.val();
        self.owners.write_address.next = self.job.val().process;
        self.owners.write_data.next.slot_time = self.job.val().target.slot.time;
        self.owners.write_data.next.epoch = self.epoch.val();
        self.owners.write_data.next.instant = self.job.val().origin.instant;
        self.owners.write_data.next.sps_slot = self.job.val().origin.sps_slot;
    }
}
