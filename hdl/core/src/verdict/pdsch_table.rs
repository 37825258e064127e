//! Remembers, for each HARQ process, where the bits of its latest scheduled PDSCH go, and gives that to its verdict.
//!
//! One stage. Jobs end here: each leaves as an update, or as a fault, once for its event.

use crate::base::*;

packed! {
    Pending {
        target: Target,
        era: 20,
        instant: 21,
    }
}

hardware! {
    pub struct PdschTable(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sweep: Signal<In, Sweep>,
        pub sink: Sink<Job>,
        pub source: Source<Update>,
        pub fault: Signal<Out, Cause>,
        pub dci_dropped: Signal<Out, Bit>,
        /// Aging ticks so far.
        pub era: Signal<Out, Bits<20>>,
        stage: Stage<Job, Update>,
        pending: Ram<CellProcess, Pending> = Ram::new(processes(build)),
        awaiting: Ram<CellProcess, Bit> = Ram::new(processes(build)),
        expiry: Passed,
        job: Signal<Local, Job>,
        own_process: Signal<Local, CellProcess>,
        own: Signal<Local, Target>,
        stored: Signal<Local, Target>,
        owner: Signal<Local, Owner>,
        eras: DFF<Bits<20>>,
        age: Signal<Local, Bits<20>>,
        bundles: DFF<Bits<16>>,
        backlog: Signal<Local, Bits<16>>,
        is_verdict: Signal<Local, Bit>,
        stray: DFF<Bit>,
        passed: DFF<Bit>,
        misshapen: DFF<Bit>,
        overtaken: DFF<Bit>,
        has_update: DFF<Bit>,
        stands: Signal<Local, Bit>,
        cause: Signal<Local, Cause>,
        counted: DFF<Bit>,
        dropped: DFF<Bit>,
        reported: DFF<Cause>,
        has_multi_pdsch: Constant<Bit> = Constant::new(build.pdschs > 1),
        /// It is a verdict with no fault so far.
        judged: DFF<Bit>,
        schedules: DFF<Bit>,
        /// It takes its process.
        writes_pending: DFF<Bit>,
        just_done: DFF<Bit>,
    }
}

impl Logic for PdschTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, judged, schedules, writes_pending, just_done);
        dff_setup!(
            self, clock, eras, bundles, stray, passed, misshapen, overtaken, has_update, counted, dropped, reported
        );
        clock!(self, clock, stage, pending, awaiting);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Update>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.is_verdict.next = self.job.val().kind == JobKind::Verdict;
        self.own_process.next.cell = self.job.val().cell;
        self.own_process.next.harq = self.job.val().harq;
        self.pending.read.next = self.stage.read.val();
        self.pending.read_address.next.cell = self.sink.data.val().cell;
        self.pending.read_address.next.harq = self.sink.data.val().harq;
        self.awaiting.read.next = self.stage.read.val();
        self.awaiting.read_address.next = self.pending.read_address.val();

        self.stored.next = self.pending.data.val().target;
        self.expiry.slot.next = self.stored.val().slot;
        self.expiry.now.next = self.job.val().now;
        self.age.next = self.eras.q.val() - self.pending.data.val().era;
        self.backlog.next = self.bundles.q.val() - self.stored.val().bundle;
        if self.stage.step1.val() && self.job.val().leader && (self.job.val().pdschs > 1) {
            self.bundles.d.next = self.bundles.q.val() + 1;
        }
        if self.stage.step1.val() {
            self.judged.d.next = self.is_verdict.val()
                && (self.job.val().fault == Cause::None)
                && !(self.job.val().attached && self.dropped.q.val());
            self.schedules.d.next = (self.job.val().kind == JobKind::Pdsch)
                && self.job.val().received
                && (self.job.val().fault == Cause::None);
        }
        self.just_done.d.next = self.stage.step2.val();
        if self.stage.step2.val() {
            self.stray.d.next = self.judged.q.val()
                && (!self.awaiting.data.val() || (self.stored.val().placed && (self.age.val() > 5)));
            self.passed.d.next = self.judged.q.val() && self.stored.val().placed && self.expiry.passed.val();
            self.misshapen.d.next = self.judged.q.val()
                && (((self.stored.val().tbs == 3) != (self.job.val().tbs == 3))
                    || (self.stored.val().cbg.any() && !self.job.val().coded));
            self.overtaken.d.next = self.judged.q.val()
                && self.stored.val().placed
                && self.stored.val().bundled
                && (self.backlog.val() >= 512);
            // A held PDSCH leaves its process alone if that has been scheduled again.
            self.writes_pending.d.next = self.schedules.q.val()
                && !(self.job.val().rebind
                    && (self.stored.val().placed || (self.pending.data.val().instant != self.job.val().instant)));
            match self.job.val().kind {
                JobKind::Pdsch => self.has_update.d.next = self.job.val().received,
                JobKind::Verdict => {
                    self.has_update.d.next = self.judged.q.val() && (self.job.val().last || self.stored.val().cbg.any())
                }
                JobKind::Reception => self.has_update.d.next = true,
                JobKind::SpsVerdict => self.has_update.d.next = true,
                _ => self.has_update.d.next = self.job.val().feedback,
            }
            if (self.job.val().fault != Cause::None) || self.misshapen.d.val() {
                self.has_update.d.next = false;
            }
        }
        self.stands.next =
            self.has_update.q.val() && !self.stray.q.val() && !self.passed.q.val() && !self.overtaken.q.val();
        self.cause.next = self.job.val().fault;
        if self.judged.q.val() {
            if self.stray.q.val() || self.passed.q.val() {
                self.cause.next = Cause::StrayVerdict;
            } else if self.misshapen.q.val() {
                self.cause.next = Cause::VerdictShape;
            } else if self.overtaken.q.val() {
                self.cause.next = Cause::VerdictBacklog;
            }
        }
        self.stage.control.next = 0.into();
        self.stage.control.next.swallow = !self.stands.val();

        self.reported.d.next = Cause::None;
        if self.just_done.q.val() {
            if self.job.val().first || !self.counted.q.val() {
                self.reported.d.next = self.cause.val();
                self.counted.d.next = self.cause.val() != Cause::None;
            }
            if self.job.val().dci {
                self.dropped.d.next =
                    (self.job.val().fault != Cause::None) || (self.dropped.q.val() && !self.job.val().first);
            }
            if self.job.val().aging {
                self.eras.d.next = self.eras.q.val() + 1;
            }
        }
        self.fault.next = self.reported.q.val();
        self.dci_dropped.next = self.dropped.q.val();
        self.era.next = self.eras.q.val();

        self.own.next.placed = self.job.val().feedback && (self.job.val().kind != JobKind::Reception);
        self.own.next.slot = self.job.val().slot;
        self.own.next.context = self.job.val().context;
        self.own.next.part = self.job.val().part;
        self.own.next.place = self.job.val().place;
        self.own.next.repeat = self.job.val().repeat;
        self.own.next.tbs = self.job.val().tbs;
        self.own.next.cbg = 0.into();
        self.own.next.bundled = false;
        if self.job.val().kind == JobKind::Pdsch {
            self.own.next.cbg = self.job.val().cbg;
            self.own.next.bundled = self.has_multi_pdsch.val() && self.job.val().shared && (self.job.val().pdschs > 1);
        }
        self.own.next.entry = self.job.val().entry;
        self.own.next.pdschs = self.job.val().pdschs;
        self.own.next.groups = self.job.val().groups;
        self.own.next.members = self.job.val().members;
        self.own.next.bundle = self.bundles.q.val();

        self.pending.write.next = self.stage.done.val() && self.writes_pending.q.val();
        self.pending.write_address.next = self.own_process.val();
        self.pending.write_data.next.target = self.own.val();
        self.pending.write_data.next.instant = self.job.val().instant;
        self.pending.write_data.next.era = self.eras.q.val();
        self.awaiting.write.next = self.stage.done.val()
            && ((self.writes_pending.q.val() && !self.job.val().rebind)
                || (self.judged.q.val() && self.job.val().last && self.stands.val()));
        self.awaiting.write_address.next = self.own_process.val();
        self.awaiting.write_data.next = !self.judged.q.val();
        if self.sweep.val().active {
            self.awaiting.write.next = true;
            self.awaiting.write_address.next = self.sweep.val().index.into();
            self.awaiting.write_data.next = false;
        }

        self.owner.next.has_slot = self.job.val().feedback;
        self.owner.next.slot = self.job.val().slot;
        self.owner.next.era = self.eras.q.val();
        self.owner.next.type1 = self.job.val().type1;
        self.owner.next.multicast = self.job.val().multicast;
        self.owner.next.instant = self.job.val().instant;
        self.owner.next.old = self.job.val().old;
        self.owner.next.sps_slot = bit_cast::<17, 20>(self.job.val().row_end);
        self.stage.result.next = 0.into();
        self.stage.result.next.process = self.own_process.val();
        self.stage.result.next.target = self.own.val();
        self.stage.result.next.owner = self.owner.val();
        self.stage.result.next.leader = self.job.val().leader;
        self.stage.result.next.fresh = self.job.val().fresh;
        self.stage.result.next.ndi = self.job.val().ndi;
        self.stage.result.next.toggle_ndi = self.job.val().toggle_ndi;
        self.stage.result.next.first_sps = self.job.val().first_sps;
        self.stage.result.next.has_verdict = self.job.val().has_verdict;
        self.stage.result.next.crc = self.job.val().crc;
        self.stage.result.next.last = self.job.val().last;
        self.stage.result.next.second_tb = self.job.val().second_tb;
        self.stage.result.next.blocks = self.job.val().blocks;
        self.stage.result.next.word = self.job.val().word;
        self.stage.result.next.code_blocks = self.job.val().code_blocks;
        self.stage.result.next.cbg = self.stored.val().cbg;
        match self.job.val().kind {
            JobKind::Pdsch => {
                self.stage.result.next.kind = UpdateKind::Schedule;
                if self.job.val().rebind {
                    self.stage.result.next.kind = UpdateKind::Rebind;
                }
            }
            JobKind::Verdict => {
                self.stage.result.next.kind = UpdateKind::Decode;
                self.stage.result.next.target = self.stored.val();
                self.stage.result.next.coded = self.stored.val().cbg.any();
            }
            JobKind::Reception => self.stage.result.next.kind = UpdateKind::Receive,
            JobKind::SpsVerdict => self.stage.result.next.kind = UpdateKind::DecodeSps,
            JobKind::Erase => self.stage.result.next.kind = UpdateKind::Erase,
            _ => {
                self.stage.result.next.kind = UpdateKind::Known;
                if self.job.val().dci {
                    self.stage.result.next.crc = 1.into();
                }
            }
        }

        if self.reset.val() {
            self.eras.d.next = 0.into();
            self.bundles.d.next = 0.into();
            self.counted.d.next = false;
            self.dropped.d.next = false;
            self.reported.d.next = Cause::None;
        }
    }
}
