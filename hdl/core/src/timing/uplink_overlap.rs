//! Which PDSCHs the UE receives and acknowledges: one that overlaps uplink in every repetition takes no HARQ process
//! (TS 38.214 5.1), and one on a disabled process has no feedback (9.1.2, 9.1.3).
//!
//! Two stages. The probes of a multi-PDSCH DCI collect `members` for the jobs that follow them.

use super::TddIndex;
use crate::base::*;

hardware! {
    pub struct UplinkOverlap(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub tables: Signal<In, TableWrite>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        lookup: Stage<Job>,
        stage: Stage<Job>,
        phase: TddIndex,
        slots: Table<Bits<12>, TddSlot>,
        disabled: Table<Bits<4>, Disabled>,
        job: Signal<Local, Job>,
        by_repetitions: Signal<Local, Bits<36>>,
        disabled_processes: Signal<Local, Bits<32>>,
        /// One bit: the field of `TddSlot` for its repetitions.
        column: DFF<Bits<9>>,
        free_symbols: Signal<Local, Bits<4>>,
        columns: Vec<Constant<Bits<6>>> = (0..9).map(|column| constant(4 * column)).collect(),
        harq: DFF<Bits<5>>,
        following: Signal<Local, Bits<6>>,
        next_harq: DFF<Bits<5>>,
        received: DFF<Bit>,
        enabled: DFF<Bit>,
        feedback: Signal<Local, Bit>,
        members: DFF<Bits<8>>,
        any_received: DFF<Bit>,
        led: DFF<Bit>,
        several: Signal<Local, Bit>,
    }
}

impl Logic for UplinkOverlap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, column, harq, next_harq, received, enabled, members, any_received, led);
        clock!(self, clock, lookup, stage, phase, slots, disabled);
        Sink::<Job>::link(&mut self.sink, &mut self.lookup.sink);
        Source::<Job>::join(&mut self.lookup.source, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.lookup.reset.next = self.reset.val();
        self.lookup.result.next = self.lookup.job.val();
        self.lookup.control.next = 0.into();
        self.lookup.control.next.skip = self.sink.data.val().kind != JobKind::Pdsch;
        self.phase.tables.next = self.tables.val();
        self.phase.load.next = self.lookup.idle.val() && self.sink.valid.val();
        self.phase.serving_cell.next = self.sink.data.val().cell;
        self.phase.slot.next = self.sink.data.val().start;

        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = (self.lookup.job.val().fault != Cause::None)
            || ((self.lookup.job.val().kind != JobKind::Pdsch) && (self.lookup.job.val().kind != JobKind::Reception));
        self.slots.write.next = self.tables.val();
        self.slots.read.next = self.stage.read.val();
        self.slots.index.next = self.phase.index.val();
        self.disabled.write.next = self.tables.val();
        self.disabled.read.next = self.stage.read.val();
        self.disabled.index.next = self.lookup.job.val().cell;

        self.several.next = self.job.val().pdschs > 1;
        if self.stage.step1.val() {
            self.column.d.next = bit_cast::<9, 10>((bit_cast::<10, 1>(true.into()) << self.job.val().repetitions) >> 1);
            if self.job.val().repetitions > 8 {
                self.column.d.next = 0x100.into();
            }
            self.harq.d.next = self.next_harq.q.val();
            if self.job.val().entry == 0 {
                self.harq.d.next = self.job.val().harq;
                self.led.d.next = false;
                if self.job.val().probe {
                    self.members.d.next = 0.into();
                    self.any_received.d.next = false;
                }
            }
        }
        self.by_repetitions.next = self.slots.entry.val().into();
        self.free_symbols.next = 0.into();
        for i in 0..9 {
            if self.column.q.val().get_bit(i) {
                self.free_symbols.next =
                    self.free_symbols.val() | self.by_repetitions.val().get_bits::<4>(self.columns[i].val().index());
            }
        }
        self.disabled_processes.next = self.disabled.entry.val().processes;
        if self.stage.step2.val() {
            self.received.d.next =
                (self.job.val().kind == JobKind::Reception) || (self.job.val().last_symbol < self.free_symbols.val());
            self.enabled.d.next = !self.disabled_processes.val().get_bit(self.harq.q.val().index())
                || ((self.job.val().kind == JobKind::Reception) && self.job.val().first_sps);
        }
        self.feedback.next = self.job.val().feedback && self.received.q.val() && self.enabled.q.val();
        self.following.next = bit_cast::<6, 5>(self.harq.q.val()) + 1;
        if self.stage.commit.val() {
            self.next_harq.d.next = self.harq.q.val();
            if self.received.q.val() {
                self.any_received.d.next = true;
                self.next_harq.d.next = self.following.val().get_bits::<5>(0);
                if self.following.val() == self.job.val().processes {
                    self.next_harq.d.next = 0.into();
                }
            }
            if self.feedback.val() {
                self.members.d.next = self.members.q.val().replace_bit(self.job.val().entry.index(), true);
                self.led.d.next = true;
            }
        }

        self.stage.result.next = self.job.val();
        self.stage.result.next.received = false;
        self.stage.result.next.members = 1.into();
        self.stage.result.next.leader = self.job.val().feedback;
        if self.stage.worked.val() {
            self.stage.result.next.harq = self.harq.q.val();
            self.stage.result.next.received = self.received.q.val();
            self.stage.result.next.feedback = self.feedback.val();
            self.stage.result.next.leader = self.feedback.val();
            if self.several.val() {
                self.stage.result.next.members = self.members.q.val();
                if self.job.val().shared && self.led.q.val() {
                    self.stage.result.next.leader = false;
                }
                if !self.job.val().probe && !self.any_received.q.val() {
                    self.stage.result.next.fault = Cause::AllInUplink;
                }
            } else if !self.received.q.val() {
                self.stage.result.next.fault = Cause::AllInUplink;
            }
        }
    }
}
