//! What each active SPS configuration keeps: its activation, and how far its receptions have been settled.
//!
//! Everything follows two clocks after `selected`, and `last_slot` and `wrapped_start` one clock later. A write is made
//! on the clock after it is asked for, to the configuration that is selected then.

use crate::base::*;

packed! {
    Activation {
        priority: bool,
        multicast: bool,
        feedback: bool,
        shift: 3,
        period: 16,
        /// From the first repetition to the last.
        span: 10,
        first_symbol: 4,
        last_symbol: 4,
        sliv: 7,
        k1: 7,
        instant: 21,
        type1: bool,
        fdm: bool,
        part: 5,
        sps_part: 5,
        queue: 7,
    }

    Progress {
        /// First slot of the next reception, and its next repetition as an offset from that.
        start: 20,
        offset: 10,
        /// It is the activation's own.
        first: bool,
        /// An earlier repetition of it was received.
        survived: bool,
        /// The latest repetition that has been settled.
        has_settled: bool,
        settled: 17,
        /// It starts over 512 ms after the activation.
        old: bool,
        /// Verdicts on it and on the 15 receptions after it.
        has_verdict: 16,
        crc: 16,
    }
}

hardware! {
    pub struct SpsState(build) {
        pub clock: Signal<In, Clock>,
        pub selected: Signal<In, CellSps>,
        pub activation: Signal<Out, Activation>,
        pub progress: Signal<Out, Progress>,
        /// The next repetition, and the next reception's last slot and its first within the SFN cycle.
        pub next_slot: Signal<Out, Bits<20>>,
        pub last_slot: Signal<Out, Bits<20>>,
        pub wrapped_start: Signal<Out, Bits<20>>,
        pub last_repetition: Signal<Out, Bit>,
        pub old: Signal<Out, Bit>,
        /// The activation or verdict to write.
        pub job: Signal<In, Job>,
        pub activate: Signal<In, Bit>,
        /// Moves past the next repetition.
        pub settle: Signal<In, Bit>,
        pub received: Signal<In, Bit>,
        pub park: Signal<In, Bit>,
        /// One bit: the reception that the job's verdict is for.
        pub ahead: Signal<In, Bits<16>>,
        activations: Ram<CellSps, Activation> = Ram::new(build.cells * 8),
        progresses: Ram<CellSps, Progress> = Ram::new(build.cells * 8),
        slot: DFF<Bits<20>>,
        end_slot: DFF<Bits<20>>,
        wrapped: DFF<Bits<20>>,
        is_last: DFF<Bit>,
        is_old: DFF<Bit>,
        age_ms: Signal<Local, Bits<11>>,
        span: Signal<Local, Bits<10>>,
        cycle: Constant<Bits<20>> = constant(harqack_regs::CYCLE as usize),
        activating: DFF<Bit>,
        settling: DFF<Bit>,
        was_received: DFF<Bit>,
        parking: DFF<Bits<16>>,
        writing: DFF<Bit>,
    }
}

impl Logic for SpsState {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, activating, settling, was_received, parking, writing);
        dff_setup!(self, clock, slot, end_slot, wrapped, is_last, is_old);
        clock!(self, clock, activations, progresses);
        self.activating.d.next = self.activate.val();
        self.settling.d.next = self.settle.val();
        self.was_received.d.next = self.received.val();
        self.parking.d.next = 0.into();
        if self.park.val() {
            self.parking.d.next = self.ahead.val();
        }
        self.writing.d.next = self.activate.val() || self.settle.val() || self.park.val();
        self.activations.read.next = true;
        self.activations.read_address.next = self.selected.val();
        self.progresses.read.next = true;
        self.progresses.read_address.next = self.selected.val();
        self.activation.next = self.activations.data.val();
        self.progress.next = self.progresses.data.val();

        self.slot.d.next = self.progresses.data.val().start + bit_cast::<20, 10>(self.progresses.data.val().offset);
        self.end_slot.d.next = self.progresses.data.val().start + bit_cast::<20, 10>(self.activations.data.val().span);
        self.is_last.d.next = self.progresses.data.val().offset == self.activations.data.val().span;
        self.wrapped.d.next = self.progresses.data.val().start;
        if self.progresses.data.val().start >= self.cycle.val() {
            self.wrapped.d.next = self.progresses.data.val().start - self.cycle.val();
        }
        self.age_ms.next = bit_cast::<11, 20>(self.progresses.data.val().start >> 6)
            - bit_cast::<11, 21>(self.activations.data.val().instant >> 10);
        self.is_old.d.next = self.progresses.data.val().old || (self.age_ms.val() >= 512);
        self.next_slot.next = self.slot.q.val();
        self.last_slot.next = self.end_slot.q.val();
        self.wrapped_start.next = self.wrapped.q.val();
        self.last_repetition.next = self.is_last.q.val();
        self.old.next = self.is_old.q.val();

        self.span.next = bit_cast::<10, 20>(self.job.val().row_end) - bit_cast::<10, 20>(self.job.val().start);
        self.activations.write.next = self.activating.q.val();
        self.activations.write_address.next = self.selected.val();
        self.activations.write_data.next.priority = self.job.val().priority;
        self.activations.write_data.next.multicast = self.job.val().multicast;
        self.activations.write_data.next.feedback = self.job.val().feedback;
        self.activations.write_data.next.shift = self.job.val().shift;
        self.activations.write_data.next.period = self.job.val().period;
        self.activations.write_data.next.span = self.span.val();
        self.activations.write_data.next.first_symbol = self.job.val().first_symbol;
        self.activations.write_data.next.last_symbol = self.job.val().last_symbol;
        self.activations.write_data.next.sliv = self.job.val().sliv;
        self.activations.write_data.next.k1 = self.job.val().k1;
        self.activations.write_data.next.instant = self.job.val().instant;
        self.activations.write_data.next.type1 = self.job.val().type1;
        self.activations.write_data.next.fdm = self.job.val().fdm;
        self.activations.write_data.next.part = self.job.val().part;
        self.activations.write_data.next.sps_part = self.job.val().sps_part;
        self.activations.write_data.next.queue = self.job.val().queue;

        self.progresses.write.next = self.writing.q.val();
        self.progresses.write_address.next = self.selected.val();
        self.progresses.write_data.next = self.progresses.data.val();
        self.progresses.write_data.next.has_verdict = self.progresses.data.val().has_verdict | self.parking.q.val();
        if self.job.val().crc == 1 {
            self.progresses.write_data.next.crc = self.progresses.data.val().crc | self.parking.q.val();
        }
        if self.settling.q.val() {
            self.progresses.write_data.next.has_settled = true;
            self.progresses.write_data.next.settled = self.slot.q.val().get_bits::<17>(0);
            self.progresses.write_data.next.survived = self.progresses.data.val().survived || self.was_received.q.val();
            self.progresses.write_data.next.offset = self.progresses.data.val().offset
                + (bit_cast::<10, 1>(true.into()) << self.activations.data.val().shift);
            if self.is_last.q.val() {
                self.progresses.write_data.next.start =
                    self.wrapped.q.val() + bit_cast::<20, 16>(self.activations.data.val().period);
                self.progresses.write_data.next.offset = 0.into();
                self.progresses.write_data.next.first = false;
                self.progresses.write_data.next.survived = false;
                self.progresses.write_data.next.old = self.is_old.q.val();
                self.progresses.write_data.next.has_verdict = self.progresses.data.val().has_verdict >> 1;
                self.progresses.write_data.next.crc = self.progresses.data.val().crc >> 1;
            }
        }
        if self.activating.q.val() {
            self.progresses.write_data.next = 0.into();
            self.progresses.write_data.next.start = self.job.val().start;
            self.progresses.write_data.next.first = true;
        }
    }
}
