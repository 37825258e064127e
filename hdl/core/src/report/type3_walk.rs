//! Walks the HARQ processes in order of cell, process and transport block, for Type-3 (9.1.4).
//!
//! `walk` starts one of three passes, and `busy` is high from the next clock until it ends. A cell takes seven
//! clocks, and one for each transport block. Sending waits for `room`.

use super::records::{Field, Size, Walk};
use crate::base::*;
use crate::verdict::{Harq, Owner, Walked, Walker};

states! {
    WalkState {
        Idle,
        OpenCell,
        Processes,
        CloseCell,
    }
}

packed! {
    /// A transport block on its way through the process memory.
    Step {
        valid: bool,
        process: CellProcess,
        second: bool,
        last_tb: bool,
        enabled: bool,
        first_sps: bool,
    }

    Type3Index {
        cell: 4,
        entry: 4,
    }
}

hardware! {
    pub struct Type3Walk(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub walk: Signal<In, Walk>,
        pub busy: Signal<Out, Bit>,
        pub size: Signal<In, Size>,
        pub slot: Signal<In, Slot>,
        pub pusch: Signal<In, Bit>,
        pub grant: Signal<In, Grant>,
        pub epochs: Signal<In, Epochs>,
        pub walker: Signal<Out, Walker>,
        pub walked: Signal<In, Walked>,
        pub room: Signal<In, Bit>,
        pub field: Signal<Out, Field>,
        pub length: Signal<Out, Bits<12>>,
        cells: Table<Bits<4>, Cell>,
        processes: Table<Type3Index, Type3Processes>,
        shapes: Table<Type3Index, Type3Shape>,
        age: Recent,
        harq: Signal<Local, Harq>,
        owner: Signal<Local, Owner>,
        state: DFF<WalkState>,
        pass: DFF<Walk>,
        delay: DFF<Bits<2>>,
        cursor: DFF<CellProcess>,
        second: DFF<Bit>,
        bundled: DFF<Bit>,
        two_tbs: DFF<Bit>,
        /// One bit for each process from the cursor's on. A shift is faster than a choice among 32.
        enabled: DFF<Bits<32>>,
        first_sps: DFF<Bits<32>>,
        addressed: DFF<Step>,
        arrived: DFF<Step>,
        included: Signal<Local, Bit>,
        crc: Signal<Local, Bits<2>>,
        ndi: Signal<Local, Bits<2>>,
        ack: Signal<Local, Bit>,
        acks: Signal<Local, Bits<8>>,
        own_ndi: Signal<Local, Bit>,
        tb_width: DFF<Bits<4>>,
        all_cbgs: DFF<Bits<8>>,
        ndi_bit: DFF<Bits<9>>,
        built: DFF<Field>,
        /// The bits counted; and while they are sent, those that are left.
        total: DFF<Bits<12>>,
        marking: DFF<Bit>,
        recent: DFF<Bit>,
        late: DFF<Bit>,
        marked_process: DFF<CellProcess>,
        has_type3: Constant<Bit> = flag(build.type3),
        walking: DFF<Bit>,
        sent: DFF<Field>,
        asked: DFF<Walk>,
    }
}

impl Logic for Type3Walk {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, asked, walking, sent, enabled, first_sps);
        dff_setup!(
            self, clock, state, pass, delay, cursor, second, bundled, two_tbs, addressed, arrived, tb_width, all_cbgs
        );
        dff_setup!(self, clock, ndi_bit, built, total, marking, recent, late, marked_process);
        clock!(self, clock, cells, processes, shapes);
        self.cells.write.next = self.tables.val();
        self.cells.read.next = self.state.q.val() == WalkState::OpenCell;
        self.cells.index.next = self.cursor.q.val().cell;
        self.processes.write.next = self.tables.val();
        self.processes.read.next = self.state.q.val() == WalkState::OpenCell;
        self.processes.index.next.cell = self.cursor.q.val().cell;
        self.processes.index.next.entry = self.size.val().one_shot.entry;
        self.shapes.write.next = self.tables.val();
        self.shapes.read.next = self.state.q.val() == WalkState::OpenCell;
        self.shapes.index.next = self.processes.index.val();
        self.busy.next = self.walking.q.val() && self.has_type3.val();
        self.walker.next.read = self.has_type3.val() && (self.state.q.val() == WalkState::Processes);
        self.walker.next.process = self.cursor.q.val();
        self.harq.next = self.walked.val().harq;
        self.owner.next = self.walked.val().owner;

        self.addressed.d.next.valid = false;
        self.delay.d.next = self.delay.q.val() - 1;
        match self.state.q.val() {
            WalkState::Idle => {
                self.cursor.d.next = 0.into();
                self.second.d.next = false;
                self.delay.d.next = 2.into();
                if self.asked.q.val() != Walk::None {
                    self.pass.d.next = self.asked.q.val();
                    if self.asked.q.val() == Walk::Count {
                        self.total.d.next = 0.into();
                    }
                    self.state.d.next = WalkState::OpenCell;
                }
            }
            WalkState::OpenCell => {
                self.enabled.d.next = self.processes.entry.val().enabled;
                self.first_sps.d.next = self.processes.entry.val().first_sps;
                // With NDI there is no spatial bundling.
                self.bundled.d.next = !self.shapes.entry.val().ndi
                    && ((self.pusch.val() && self.settings.val().bundle_pusch)
                        || (!self.pusch.val() && self.settings.val().bundle_pucch));
                self.two_tbs.d.next =
                    (self.pass.q.val() != Walk::Mark) && self.shapes.entry.val().two_tbs && !self.bundled.d.val();
                self.tb_width.d.next = self.shapes.entry.val().cbg;
                if self.shapes.entry.val().cbg == 0 {
                    self.tb_width.d.next = 1.into();
                }
                if !self.delay.q.val().any() {
                    self.state.d.next = WalkState::Processes;
                }
            }
            WalkState::Processes => {
                self.delay.d.next = 3.into();
                if self.room.val() || (self.pass.q.val() != Walk::Send) {
                    self.addressed.d.next.valid = true;
                    self.addressed.d.next.process = self.cursor.q.val();
                    self.addressed.d.next.second = self.second.q.val();
                    self.addressed.d.next.last_tb = self.second.q.val() || !self.two_tbs.q.val();
                    self.addressed.d.next.enabled = self.enabled.q.val().get_bit(0);
                    self.addressed.d.next.first_sps = self.first_sps.q.val().get_bit(0);
                    self.second.d.next = !self.second.q.val() && self.two_tbs.q.val();
                    if self.second.q.val() || !self.two_tbs.q.val() {
                        self.enabled.d.next = self.enabled.q.val() >> 1;
                        self.first_sps.d.next = self.first_sps.q.val() >> 1;
                        self.cursor.d.next.harq = self.cursor.q.val().harq + 1;
                        if self.cursor.d.val().harq == bit_cast::<5, 6>(self.cells.entry.val().processes) {
                            self.state.d.next = WalkState::CloseCell;
                        }
                    }
                }
            }
            _ => {
                if !self.delay.q.val().any() {
                    self.cursor.d.next.harq = 0.into();
                    self.cursor.d.next.cell = self.cursor.q.val().cell + 1;
                    self.delay.d.next = 2.into();
                    self.state.d.next = WalkState::OpenCell;
                    if (bit_cast::<6, 4>(self.cursor.q.val().cell) + 1) >= self.settings.val().cells {
                        self.state.d.next = WalkState::Idle;
                    }
                }
            }
        }
        self.walking.d.next = (self.state.q.val() != WalkState::Idle)
            || (self.walk.val() != Walk::None)
            || (self.asked.q.val() != Walk::None);
        self.asked.d.next = self.walk.val();
        self.arrived.d.next = self.addressed.q.val();
        self.all_cbgs.d.next = !(bit_cast::<8, 8>(0xff.into()) << self.tb_width.q.val());
        self.ndi_bit.d.next = bit_cast::<9, 1>(self.shapes.entry.val().ndi.into()) << self.tb_width.q.val();

        // A lone second transport block is reported in the first place.
        self.crc.next = self.harq.val().crc;
        self.ndi.next = self.harq.val().ndi;
        if self.harq.val().sps {
            self.ndi.next = 0.into();
        }
        self.ack.next = self.crc.val().get_bit(0);
        self.acks.next = self.harq.val().first_decoded;
        self.own_ndi.next = self.ndi.val().get_bit(0);
        if self.arrived.q.val().second || (self.harq.val().tbs == 2) {
            self.acks.next = bit_cast::<8, 4>(self.harq.val().second_decoded);
            self.own_ndi.next = self.ndi.val().get_bit(1);
        }
        if self.arrived.q.val().second {
            self.ack.next = self.crc.val().get_bit(1);
        } else if self.bundled.q.val() && (self.harq.val().tbs == 3) {
            self.ack.next = self.crc.val() == 3;
        }
        if !self.harq.val().cbg_based || (self.shapes.entry.val().cbg == 0) {
            self.acks.next = 0.into();
            if self.ack.val() {
                self.acks.next = self.all_cbgs.q.val();
            }
        }
        if !self.harq.val().has_verdict || (self.walked.val().reported && !self.shapes.entry.val().ndi) {
            self.acks.next = 0.into();
        }
        if self.arrived.q.val().second && (self.harq.val().tbs != 3) {
            self.acks.next = 0.into();
            self.own_ndi.next = false;
        }
        self.included.next = self.arrived.q.val().enabled
            || (self.arrived.q.val().first_sps && self.harq.val().sps && self.owner.val().origin.first_sps);
        self.built.d.next.valid =
            self.arrived.q.val().valid && self.included.val() && (self.pass.q.val() != Walk::Mark);
        self.built.d.next.width = bit_cast::<5, 4>(self.tb_width.q.val()) + self.shapes.entry.val().ndi;
        self.built.d.next.bits = bit_cast::<16, 8>(self.acks.val());
        if self.own_ndi.val() {
            self.built.d.next.bits = bit_cast::<16, 8>(self.acks.val()) | bit_cast::<16, 9>(self.ndi_bit.q.val());
        }
        self.length.next = self.total.q.val();
        self.sent.d.next.valid = false;
        if self.built.q.val().valid && (self.pass.q.val() == Walk::Send) {
            self.total.d.next = self.total.q.val() - bit_cast::<12, 5>(self.built.q.val().width);
            self.sent.d.next = self.built.q.val();
            self.sent.d.next.last = self.total.q.val() == bit_cast::<12, 5>(self.built.q.val().width);
        } else if self.built.q.val().valid {
            self.total.d.next = self.total.q.val() + bit_cast::<12, 5>(self.built.q.val().width);
        }
        self.built.d.next.last = false;
        self.field.next = self.sent.q.val();

        // Type-1 has not carried what it left out, or turned to NACK after the grant.
        self.age.epochs.next = self.epochs.val();
        self.age.stamp.next = self.owner.val().epoch;
        self.marked_process.d.next = self.arrived.q.val().process;
        self.marking.d.next = self.arrived.q.val().valid
            && self.arrived.q.val().last_tb
            && self.included.val()
            && (self.pass.q.val() == Walk::Send);
        self.recent.d.next = true;
        self.late.d.next = false;
        if self.pass.q.val() == Walk::Mark {
            self.marking.d.next = self.arrived.q.val().valid
                && self.harq.val().has_verdict
                && self.owner.val().has_slot
                && (self.owner.val().slot == self.slot.val())
                && (!self.owner.val().origin.type1
                    || (self.owner.val().origin.multicast && self.size.val().multicast_sent)
                    || (!self.owner.val().origin.multicast && self.size.val().unicast_sent));
            self.recent.d.next = self.age.recent.val();
            self.late.d.next = self.grant.val().valid
                && self.owner.val().origin.type1
                && !self.owner.val().origin.old
                && !(self.harq.val().sps && self.settings.val().v17)
                && (self.grant.val().instant - self.owner.val().origin.instant).get_bit(20);
        }
        self.walker.next.mark =
            self.marking.q.val() && self.recent.q.val() && !self.late.q.val() && self.has_type3.val();
        self.walker.next.marked = self.marked_process.q.val();

        if self.reset.val() {
            self.state.d.next = WalkState::Idle;
            self.addressed.d.next.valid = false;
            self.arrived.d.next.valid = false;
            self.built.d.next.valid = false;
            self.marking.d.next = false;
            self.asked.d.next = Walk::None;
        }
    }
}
