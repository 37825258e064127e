//! Gives each open feedback slot a context, the index of its state in every later block.
//!
//! One stage. A report closes its own slot. A scan, one context a clock, frees those whose slot has passed without
//! one; an aging tick, or a job that finds none free, waits for a whole scan.
//!
//! While the stage is idle, `found` and `found_context` follow `report` by three clocks.

use crate::base::*;

hardware! {
    pub struct SlotTable(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub sink: Sink<Job>,
        pub source: Source<Job>,
        pub look_up: Signal<In, Bit>,
        pub report: Signal<In, Slot>,
        pub found: Signal<Out, Bit>,
        pub found_context: Signal<Out, Bits<6>>,
        /// Frees the context that was found.
        pub close: Signal<In, Bit>,
        /// The scan, for the host to list the open slots.
        pub scanned: Signal<Out, OpenSlot>,
        pub scanned_context: Signal<Out, Bits<6>>,
        stage: Stage<Job>,
        job: Signal<Local, Job>,
        key: DFF<Slot>,
        keys: Vec<DFF<Slot>> = vec![DFF::default(); build.open_slots + 1],
        open: DFF<Bits<64>>,
        matching: DFF<Bits<64>>,
        hit: DFF<Bit>,
        hit_context: DFF<Bits<6>>,
        /// Moves on until it is at a context that is not open.
        spare: DFF<Bits<6>>,
        has_spare: DFF<Bit>,
        count: DFF<Bits<6>>,
        room: DFF<Bit>,
        /// One context more than this is kept for the SPS receptions of a report.
        open_slots: Constant<Bits<6>> = constant(build.open_slots),
        needs_context: Signal<Local, Bit>,
        opens: DFF<Bit>,
        full: DFF<Bit>,
        patience: DFF<Bits<7>>,
        /// A scan is longer than its own pipeline, so it frees nothing twice.
        scan_mask: Constant<Bits<6>> = constant(scan_length(build) - 1),
        scan_clocks: Constant<Bits<7>> = constant(scan_length(build) + 12),
        slots: Ram<Bits<6>, Slot> = Ram::new(scan_length(build)),
        expiry: Passed,
        /// The scan reads a context, and three clocks later knows whether its slot has passed.
        scan: DFF<Bits<6>>,
        was_open: DFF<Bits<3>>,
        judged: DFF<Bits<6>>,
        judged_slot: DFF<Slot>,
        passed: DFF<Bit>,
        frees: Signal<Local, Bit>,
        moving: Signal<Local, Bit>,
        all: Constant<Bits<64>> = ones(build.open_slots + 1),
        numbers: Vec<Constant<Bits<6>>> = indexes(build.open_slots + 1),
        /// `spare`, as one bit.
        spare_bit: DFF<Bits<64>>,
        /// It opens that context on this clock.
        opening: DFF<Bit>,
        opened_context: DFF<Bits<6>>,
        freeing: DFF<Bit>,
        closing: DFF<Bit>,
        /// `has_spare` is about the present `spare`.
        checked: DFF<Bit>,
    }
}

fn scan_length(build: &Build) -> usize {
    (build.open_slots + 1).next_power_of_two().max(8)
}

impl Logic for SlotTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, checked);
        dff_setup!(self, clock, spare_bit, opening, opened_context, freeing, closing);
        dff_setup!(self, clock, key, open, matching, hit, hit_context, spare, has_spare, count, room, opens, full);
        dff_setup!(self, clock, patience, scan, was_open, judged, judged_slot, passed);
        clock!(self, clock, stage, slots);
        Sink::<Job>::link(&mut self.sink, &mut self.stage.sink);
        Source::<Job>::link(&mut self.source, &mut self.stage.source);
        self.stage.reset.next = self.reset.val();
        self.job.next = self.stage.job.val();
        self.stage.control.next = 0.into();
        self.stage.control.next.skip = (self.sink.data.val().fault != Cause::None)
            || !(self.sink.data.val().aging
                || self.sink.data.val().one_shot
                || (self.sink.data.val().feedback && (self.sink.data.val().kind != JobKind::Reception)));
        self.needs_context.next = !self.job.val().aging && !self.matching.q.val().any();
        self.stage.control.next.wait = self.patience.q.val().any()
            && (self.job.val().aging || (self.needs_context.val() && !(self.has_spare.q.val() && self.room.q.val())));

        if self.stage.idle.val() {
            self.key.d.next = self.report.val();
            if self.sink.valid.val() {
                self.key.d.next = self.sink.data.val().slot;
            }
        }
        if self.stage.step1.val() || self.look_up.val() {
            self.matching.d.next = 0.into();
            for i in 0..self.keys.len() {
                self.matching.d.next = self
                    .matching
                    .d
                    .val()
                    .replace_bit(i, self.open.q.val().get_bit(i) && (self.keys[i].q.val() == self.key.q.val()));
            }
        }
        if self.stage.step2.val() || self.look_up.val() {
            self.hit.d.next = self.matching.q.val().any();
            self.hit_context.d.next = 0.into();
            for i in 0..self.keys.len() {
                if self.matching.q.val().get_bit(i) {
                    self.hit_context.d.next = self.hit_context.d.val() | self.numbers[i].val();
                }
            }
        }
        self.found.next = self.hit.q.val();
        self.found_context.next = self.hit_context.q.val();

        self.moving.next = self.opening.q.val() || (self.checked.q.val() && !self.has_spare.q.val());
        self.has_spare.d.next = !(self.open.q.val() & self.spare_bit.q.val()).any() && !self.moving.val();
        if self.moving.val() {
            self.spare.d.next = self.spare.q.val() + 1;
            self.spare_bit.d.next = (self.spare_bit.q.val() << 1) & self.all.val();
            if self.spare_bit.q.val().get_bit(self.open_slots.val().index()) {
                self.spare.d.next = 0.into();
                self.spare_bit.d.next = self.spare_bit.d.val() | 1;
            }
        }
        self.checked.d.next = !self.moving.val();
        self.room.d.next = (self.count.q.val() < self.open_slots.val())
            || (!self.job.val().dci && (self.count.q.val() == self.open_slots.val()));
        if self.stage.step1.val() {
            self.patience.d.next = self.scan_clocks.val();
        }
        self.opening.d.next = false;
        if self.stage.step2.val() {
            self.opened_context.d.next = self.spare.q.val();
            self.opening.d.next = self.needs_context.val() && self.has_spare.q.val() && self.room.q.val();
            self.patience.d.next = self.patience.q.val() - 1;
            self.opens.d.next = self.needs_context.val() && self.has_spare.q.val() && self.room.q.val();
            self.full.d.next = self.needs_context.val() && !(self.has_spare.q.val() && self.room.q.val());
        }
        if self.stage.idle.val() {
            self.opens.d.next = false;
            self.full.d.next = false;
        }

        self.slots.write.next = self.opening.q.val();
        self.slots.write_address.next = self.spare.q.val();
        self.slots.write_data.next = self.key.q.val();
        self.slots.read.next = true;
        self.slots.read_address.next = self.scan.q.val();
        self.scan.d.next = (self.scan.q.val() + 1) & self.scan_mask.val();
        self.was_open.d.next = (self.was_open.q.val() << 1)
            | bit_cast::<3, 1>(self.open.q.val().get_bit(self.scan.q.val().index()).into());
        self.expiry.slot.next = self.slots.data.val();
        self.expiry.now.next = self.job.val().now;
        self.passed.d.next = self.expiry.passed.val();
        self.judged.d.next = (self.scan.q.val() - 2) & self.scan_mask.val();
        self.judged_slot.d.next = self.slots.data.val();
        self.frees.next = self.was_open.q.val().get_bit(2) && self.passed.q.val();
        self.scanned_context.next = self.judged.q.val();
        self.scanned.next = 0.into();
        self.scanned.next.valid = true;
        if self.was_open.q.val().get_bit(2) {
            self.scanned.next.open = true;
            self.scanned.next.subslot = self.judged_slot.q.val().subslot;
            self.scanned.next.time = self.judged_slot.q.val().time;
            self.scanned.next.priority = self.judged_slot.q.val().priority;
        }

        for i in 0..self.keys.len() {
            self.keys[i].clock.next = self.clock.val();
            self.keys[i].d.next = self.keys[i].q.val();
        }
        if self.opening.q.val() {
            for i in 0..self.keys.len() {
                if self.spare_bit.q.val().get_bit(i) {
                    self.keys[i].d.next = self.key.q.val();
                }
            }
            self.open.d.next = self.open.d.val() | self.spare_bit.q.val();
        }
        if self.frees.val() {
            self.open.d.next = self.open.d.val().replace_bit(self.judged.q.val().index(), false);
        }
        if self.close.val() {
            self.open.d.next = self.open.d.val() & !self.matching.q.val();
        }
        self.open.d.next = self.open.d.val() & self.all.val();
        self.freeing.d.next = self.frees.val();
        self.closing.d.next = self.close.val() && self.hit.q.val();
        self.count.d.next = self.count.q.val() + bit_cast::<6, 1>(self.opening.q.val().into())
            - bit_cast::<6, 1>(self.freeing.q.val().into())
            - bit_cast::<6, 1>(self.closing.q.val().into());

        self.stage.result.next = self.job.val();
        self.stage.result.next.opened = self.opens.q.val();
        self.stage.result.next.context = self.hit_context.q.val();
        if self.opens.q.val() {
            self.stage.result.next.context = self.opened_context.q.val();
        }
        if self.full.q.val() {
            self.stage.result.next.fault = Cause::OpenSlots;
        }

        if self.reset.val() {
            self.open.d.next = 0.into();
            self.count.d.next = 0.into();
            self.spare.d.next = 0.into();
            self.spare_bit.d.next = 1.into();
            self.checked.d.next = false;
            self.opening.d.next = false;
            self.freeing.d.next = false;
            self.closing.d.next = false;
            self.scan.d.next = 0.into();
            self.was_open.d.next = 0.into();
        }
    }
}
