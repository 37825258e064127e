//! Walks the HARQ processes in order of cell, process and transport block, for Type-3 (9.1.4).
//!
//! `walk` starts one of three passes, and `busy` is high from the next clock until it ends. A cell takes eight
//! clocks, and one for each transport block. Sending waits for `room`.

use super::records::{Field, Size, Walk};
use super::type3_entry::Type3Entry;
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
        pub epoch: Signal<In, Bits<16>>,
        pub walker: Signal<Out, Walker>,
        pub walked: Signal<In, Walked>,
        pub room: Signal<In, Bit>,
        pub field: Signal<Out, Field>,
        pub length: Signal<Out, Bits<12>>,
        cells: Table<Bits<4>, Cell>,
        entry: Type3Entry,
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
        last_process: DFF<Bits<5>>,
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
        /// The bits so far, and those that were counted.
        total: DFF<Bits<12>>,
        counted: DFF<Bits<12>>,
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
        dff_setup!(self, clock, asked, walking, sent, state, pass, delay, cursor, second, bundled, two_tbs);
        dff_setup!(self, clock, addressed, arrived, tb_width, all_cbgs, ndi_bit, built, total, marking, recent);
        dff_setup!(self, clock, late, marked_process, last_process, counted);
        clock!(self, clock, cells, entry);
        self.cells.write.next = self.tables.val();
        self.cells.read.next = self.state.q.val() == WalkState::OpenCell;
        self.cells.index.next = self.cursor.q.val().cell;
        self.entry.tables.next = self.tables.val();
        self.entry.read.next = self.state.q.val() == WalkState::OpenCell;
        self.entry.entry.next = self.size.val().one_shot.entry;
        self.entry.serving_cell.next = self.cursor.q.val().cell;
        self.entry.harq.next = self.cursor.q.val().harq;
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
                self.delay.d.next = 3.into();
                if self.asked.q.val() != Walk::None {
                    self.pass.d.next = self.asked.q.val();
                    self.total.d.next = 0.into();
                    self.state.d.next = WalkState::OpenCell;
                }
            }
            WalkState::OpenCell => {
                self.last_process.d.next = self.cells.entry.val().processes.get_bits::<5>(0) - 1;
                // With NDI there is no spatial bundling.
                self.bundled.d.next = !self.entry.shape.val().ndi
                    && ((self.pusch.val() && self.settings.val().bundle_pusch)
                        || (!self.pusch.val() && self.settings.val().bundle_pucch));
                self.two_tbs.d.next =
                    (self.pass.q.val() != Walk::Mark) && self.entry.shape.val().two_tbs && !self.bundled.d.val();
                self.tb_width.d.next = self.entry.shape.val().cbg;
                if self.entry.shape.val().cbg == 0 {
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
                    self.addressed.d.next.enabled = self.entry.enabled.val();
                    self.addressed.d.next.first_sps = self.entry.first_sps.val();
                    self.second.d.next = !self.second.q.val() && self.two_tbs.q.val();
                    if self.second.q.val() || !self.two_tbs.q.val() {
                        self.cursor.d.next.harq = self.cursor.q.val().harq + 1;
                        if self.cursor.q.val().harq == self.last_process.q.val() {
                            self.state.d.next = WalkState::CloseCell;
                        }
                    }
                }
            }
            _ => {
                if !self.delay.q.val().any() {
                    self.cursor.d.next.harq = 0.into();
                    self.cursor.d.next.cell = self.cursor.q.val().cell + 1;
                    self.delay.d.next = 3.into();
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
        self.ndi_bit.d.next = bit_cast::<9, 1>(self.entry.shape.val().ndi.into()) << self.tb_width.q.val();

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
        if !self.harq.val().cbg_based || (self.entry.shape.val().cbg == 0) {
            self.acks.next = 0.into();
            if self.ack.val() {
                self.acks.next = self.all_cbgs.q.val();
            }
        }
        if !self.harq.val().has_verdict || (self.harq.val().reported && !self.entry.shape.val().ndi) {
            self.acks.next = 0.into();
        }
        if self.arrived.q.val().second && (self.harq.val().tbs != 3) {
            self.acks.next = 0.into();
            self.own_ndi.next = false;
        }
        self.included.next = self.arrived.q.val().enabled
            || (self.arrived.q.val().first_sps && self.harq.val().sps && self.harq.val().owner.first_sps);
        self.built.d.next.valid =
            self.arrived.q.val().valid && self.included.val() && (self.pass.q.val() != Walk::Mark);
        self.built.d.next.width = bit_cast::<5, 4>(self.tb_width.q.val()) + self.entry.shape.val().ndi;
        self.built.d.next.bits = bit_cast::<16, 8>(self.acks.val());
        if self.own_ndi.val() {
            self.built.d.next.bits = bit_cast::<16, 8>(self.acks.val()) | bit_cast::<16, 9>(self.ndi_bit.q.val());
        }
        self.length.next = self.counted.q.val();
        if self.built.q.val().valid {
            self.total.d.next = self.total.q.val() + bit_cast::<12, 5>(self.built.q.val().width);
        }
        if self.pass.q.val() == Walk::Count {
            self.counted.d.next = self.total.q.val();
        }
        self.sent.d.next = self.built.q.val();
        self.sent.d.next.valid = self.built.q.val().valid && self.pass.q.val() == Walk::Send;
        self.built.d.next.last = false;
        self.field.next = self.sent.q.val();
        self.field.next.last = self.total.q.val() == self.counted.q.val();

        // Type-1 has not carried what it left out, or turned to NACK after the grant.
        self.age.epoch.next = self.epoch.val();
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
                && self.harq.val().owner.has_slot
                && self.owner.val().slot_time == self.slot.val().time
                && self.harq.val().owner.subslot == self.slot.val().subslot
                && self.harq.val().owner.priority == self.slot.val().priority
                && (!self.harq.val().owner.type1
                    || (self.harq.val().owner.multicast && self.size.val().multicast_sent)
                    || (!self.harq.val().owner.multicast && self.size.val().unicast_sent));
            self.recent.d.next = self.age.recent.val();
            self.late.d.next = self.grant.val().valid
                && self.harq.val().owner.type1
                && !self.harq.val().owner.old
                && !(self.harq.val().sps && self.settings.val().v17)
                && (self.grant.val().instant - self.owner.val().instant).get_bit(20);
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
