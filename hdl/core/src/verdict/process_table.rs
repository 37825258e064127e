//! Remembers, for each HARQ process, where the bits of its latest scheduled PDSCH go, and gives that to its verdict.
//! A PDSCH in `k1_hold` has no position yet, so its bits wait here under its index there.
//!
//! One stage. Each update leaves as an outcome if it has a position, and a verdict that cannot stand as a fault.

use super::harq_state::{HarqState, Walked, Walker};
use super::update::{Acks, Outcome, Target, Update, UpdateKind};
use crate::base::*;

packed! {
    Pending {
/// One that is not placed has its index in `k1_hold` in place of its first bit on PUCCH.
        target: Target,
        /// The number of its multi-PDSCH DCI.
        serial: 16,
    }
}

hardware! {
    pub struct ProcessTable(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub sweep: Signal<In, Sweep>,
        pub now: Signal<In, Now>,
        pub epoch: Signal<In, Bits<16>>,
        pub sink: Sink<Update>,
        /// On the clock after a verdict is taken: it is malformed after all.
        pub misframed: Signal<In, Bit>,
        pub dci_dropped: Signal<In, Bit>,
        pub source: Source<Outcome>,
        pub fault: Signal<Out, Cause>,
        pub idle: Signal<Out, Bit>,
        pub walker: Signal<In, Walker>,
        pub walked: Signal<Out, Walked>,
        stage: Stage,
        harq: HarqState,
        cells: Table<Bits<4>, Cell>,
        pending: Ram<CellProcess, Pending> = Ram::sparse(process_bits(build) as u32),
        held_acks: Ram<HoldIndex, Acks> = Ram::new(256 << usize::from(build.two_priorities)),
        expiry: Passed,
        age: Recent,
        job: DFF<Update>,
        is_verdict: DFF<Bit>,
        target: Signal<Local, Target>,
        hold: Signal<Local, HoldIndex>,
        /// The process's latest scheduled PDSCH has a slot, and that has passed; or has been left too long to tell.
        has_slot: Signal<Local, Bit>,
        expired: DFF<Bit>,
        serial: DFF<Bits<16>>,
        malformed: DFF<Bit>,
        /// It is attached to a DCI that was dropped.
        ignored: DFF<Bit>,
        idle_process: DFF<Bit>,
        misshapen: DFF<Bit>,
        overtaken: DFF<Bit>,
        still_held: DFF<Bit>,
        stands: Signal<Local, Bit>,
        emits: Signal<Local, Bit>,
        raised: DFF<Cause>,
        has_hold: Constant<Bit> = flag(build.inapplicable_k1),
    }
}

impl Logic for ProcessTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, job, is_verdict, serial, malformed, ignored, idle_process, misshapen);
        dff_setup!(self, clock, overtaken, still_held, raised, expired);
        clock!(self, clock, stage, harq, cells, pending, held_acks);
        self.stage.reset.next = self.reset.val();
        self.stage.start.next = self.sink.valid.val();
        self.sink.ready.next = self.stage.idle.val();
        self.idle.next = self.stage.idle.val();
        self.fault.next = self.raised.q.val();
        self.cells.write.next = self.tables.val();
        self.cells.read.next = self.stage.idle.val();
        self.cells.index.next = self.sink.data.val().process.cell;
        self.pending.read.next = self.stage.idle.val();
        self.pending.read_address.next = self.sink.data.val().process;
        self.held_acks.read.next = self.stage.idle.val();
        self.held_acks.read_address.next = self.sink.data.val().target.hold;
        if self.stage.idle.val() {
            self.job.d.next = self.sink.data.val();
            self.is_verdict.d.next = self.sink.data.val().kind == UpdateKind::Decode;
        }
        // Between updates, `harq` must change nothing but a mark.
        if self.stage.leaving.val() || (self.stage.idle.val() && !self.sink.valid.val()) {
            self.job.d.next.kind = UpdateKind::Ack;
        }
        self.has_slot.next = self.pending.data.val().target.timed || self.pending.data.val().target.placed;
        self.hold.next = self.pending.data.val().target.location.pucch.first.into();
        self.target.next = self.job.q.val().target;
        if self.is_verdict.q.val() {
            self.target.next = self.pending.data.val().target;
            self.target.next.hold = self.hold.val();
        }

        self.expiry.slot.next = self.pending.data.val().target.slot;
        self.expiry.now.next = self.now.val();
        self.age.epoch.next = self.epoch.val();
        self.age.stamp.next = self.harq.walked.val().owner.epoch;
        self.harq.sweep.next = self.sweep.val();
        self.harq.epoch.next = self.epoch.val();
        self.harq.read.next = self.stage.idle.val();
        self.harq.process.next = self.sink.data.val().process;
        self.harq.job.next = self.job.q.val();
        self.harq.target.next = self.target.val();
        self.harq.still_held.next = self.harq.state.val().held && (self.hold.val() == self.job.q.val().target.hold);
        self.harq.judge.next = self.stage.step2.val() || self.stage.idle.val();
        self.harq.expired.next = self.expired.q.val();
        self.harq.walker.next = self.walker.val();
        self.walked.next = self.harq.walked.val();
        if self.stage.step1.val() {
            self.malformed.d.next =
                self.is_verdict.q.val() && (self.job.q.val().verdict.malformed || self.misframed.val());
            self.ignored.d.next =
                self.is_verdict.q.val() && self.job.q.val().verdict.attached && self.dci_dropped.val();
            if self.job.q.val().leader && self.job.q.val().target.bundle.shared {
                self.serial.d.next = self.serial.q.val() + 1;
            }
        }
        if self.stage.step2.val() {
            self.malformed.d.next = self.malformed.q.val()
                || (self.is_verdict.q.val()
                    && (bit_cast::<6, 5>(self.job.q.val().process.harq) >= self.cells.entry.val().processes));
            self.idle_process.d.next = self.is_verdict.q.val() && !self.harq.state.val().awaiting;
            self.expired.d.next = self.has_slot.val() && (!self.age.recent.val() || self.expiry.passed.val());
            self.misshapen.d.next = self.is_verdict.q.val()
                && (((self.pending.data.val().target.tbs == 3) != self.job.q.val().verdict.two_tbs)
                    || (self.pending.data.val().target.cbg.any() && !self.job.q.val().verdict.coded));
            self.overtaken.d.next = self.is_verdict.q.val()
                && self.pending.data.val().target.placed
                && self.pending.data.val().target.bundle.shared
                && (self.serial.q.val() - self.pending.data.val().serial).get_bits::<7>(9).any();
            self.still_held.d.next = self.harq.still_held.val();
        }

        self.stands.next = !self.malformed.q.val()
            && !self.ignored.q.val()
            && !self.idle_process.q.val()
            && !(self.is_verdict.q.val() && self.expired.q.val())
            && !self.misshapen.q.val()
            && !self.overtaken.q.val();
        self.emits.next = self.stands.val() && self.target.val().placed;
        self.source.valid.next = self.stage.done.val() && self.emits.val();
        self.stage.finish.next = self.source.ready.val();
        self.raised.d.next = Cause::None;
        if self.stage.leaving.val() {
            if self.malformed.q.val() {
                self.raised.d.next = Cause::Malformed;
            } else if !self.ignored.q.val() {
                if self.idle_process.q.val() || (self.is_verdict.q.val() && self.expired.q.val()) {
                    self.raised.d.next = Cause::StrayVerdict;
                } else if self.misshapen.q.val() {
                    self.raised.d.next = Cause::VerdictShape;
                } else if self.overtaken.q.val() {
                    self.raised.d.next = Cause::VerdictBacklog;
                }
            }
        }

        self.harq.commit.next =
            self.stage.done.val() && self.stands.val() && (self.job.q.val().kind != UpdateKind::Ack);
        self.pending.write.next = self.stage.done.val()
            && ((self.job.q.val().kind == UpdateKind::Schedule)
                || ((self.job.q.val().kind == UpdateKind::Rebind)
                    && self.still_held.q.val()
                    && self.job.q.val().target.placed));
        self.pending.write_address.next = self.job.q.val().process;
        self.pending.write_data.next.target = self.job.q.val().target;
        if self.has_hold.val() && !self.job.q.val().target.placed {
            self.pending.write_data.next.target.location.pucch.first =
                bit_cast::<12, 9>(self.job.q.val().target.hold.into());
        }
        self.pending.write_data.next.serial = self.serial.q.val();
        self.held_acks.write.next = self.harq.commit.val()
            && (self.job.q.val().held || (self.is_verdict.q.val() && self.harq.state.val().held));
        self.held_acks.write_address.next = self.target.val().hold;
        self.held_acks.write_data.next = self.harq.acks.val();

        self.source.data.next.target = self.target.val();
        self.source.data.next.acks = self.harq.acks.val();
        self.source.data.next.serial = self.serial.q.val().get_bits::<9>(0);
        self.source.data.next.leader = self.job.q.val().leader;
        self.source.data.next.fresh = self.job.q.val().fresh;
        self.source.data.next.type1 = self.job.q.val().origin.type1;
        self.source.data.next.counts = !self.is_verdict.q.val();
        if self.is_verdict.q.val() {
            self.source.data.next.serial = self.pending.data.val().serial.get_bits::<9>(0);
        } else if self.job.q.val().kind == UpdateKind::Ack {
            self.source.data.next.acks.crc = 1.into();
        } else if self.has_hold.val() && (self.job.q.val().kind == UpdateKind::Rebind) {
            // Feedback that waited for its slot is NACK if its process has been used again.
            self.source.data.next.acks = 0.into();
            if self.job.q.val().target.timed || (self.still_held.q.val() && !self.harq.state.val().sps) {
                self.source.data.next.acks = self.held_acks.data.val();
            }
        }

        if self.reset.val() {
            self.serial.d.next = 0.into();
        }
    }
}
