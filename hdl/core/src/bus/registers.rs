//! The registers: identity, control, status, counters, table writes, and the window onto both streams.

use super::{Access, EventQueue, Mode, RunControl};
use crate::base::*;
use crate::engine::EngineStatus;
use harqack_regs::Packed;

hardware! {
    pub struct Registers(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub write: Signal<In, Access>,
        pub read: Signal<In, Access>,
        pub value: Signal<Out, Bits<32>>,
        pub irq: Signal<Out, Bit>,
        pub mode: Signal<Out, Mode>,
        pub tables: Signal<Out, TableWrite>,
        pub engine: Signal<In, EngineStatus>,
        pub events: Source<Bits<32>>,
        pub codebooks: Sink<Bits<32>>,
        pub idle: Signal<Out, Bit>,
        pub flagged: Signal<Out, Bit>,
        /// The context that `OpenSlot` shows.
        pub listing: Signal<Out, Bits<6>>,
        run: RunControl,
        queue: EventQueue,
        scratch: DFF<Bits<32>>,
        enabled: DFF<InterruptEnable>,
        raised: DFF<Bit>,
        is_idle: DFF<Bit>,
        errors: DFF<Bits<32>>,
        any_error: DFF<Bit>,
        cause: DFF<Cause>,
        misuse: DFF<Cause>,
        counted: DFF<Bits<2>>,
        records: DFF<Bits<32>>,
        reports: DFF<Bits<32>>,
        drops: DFF<Bits<32>>,
        strays: DFF<Bits<32>>,
        selected: DFF<TableSelect>,
        table_write: DFF<TableWrite>,
        upper: DFF<Bits<32>>,
        listed_context: DFF<Bits<6>>,
        /// All are zero but that of the register being read. Clearing a flip-flop takes no logic, and a choice does.
        shares: [DFF<Bits<32>>; 7] = Default::default(),
        status: Signal<Local, Status>,
        identity: Constant<Bits<32>> = constant(harqack_regs::IDENTITY as usize),
        version: Constant<Bits<32>> = constant(harqack_regs::VERSION.pack() as usize),
        sizes: Constant<Bits<32>> = constant(build.registers().0.pack() as usize),
        options: Constant<Bits<32>> = constant(build.registers().1.pack() as usize),
        omissions: Constant<Bits<32>> = constant(build.extra_registers().0.pack() as usize),
        depths: Constant<Bits<32>> = constant(build.extra_registers().1.pack() as usize),
        causes: Constant<Bits<32>> = constant((1 << harqack_regs::Cause::ALL.len()) - 2),
        /// `Event` was written on the last clock.
        pushing: DFF<Bit>,
        /// A word of `Codebook` was read on the last clock.
        popping: DFF<Bit>,
    }
}

impl Logic for Registers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, scratch, enabled, raised, is_idle, errors, any_error, cause, pushing, popping);
        dff_setup!(self, clock, misuse, counted, records, reports, drops, strays, selected, table_write, upper);
        dff_setup!(self, clock, listed_context);
        clock!(self, clock, run, queue);
        self.run.reset.next = self.reset.val();
        self.run.write.next = self.write.val().write && self.write.val().register == Register::Control;
        self.run.written.next = self.write.val().data.into();
        self.run.cells.next = self.engine.val().cells;
        self.run.drained.next = self.engine.val().drained;
        self.irq.next = self.raised.q.val();
        self.mode.next = self.run.mode.val();
        self.listing.next = self.listed_context.q.val();
        self.tables.next = self.table_write.q.val();
        self.flagged.next = self.any_error.q.val();
        self.idle.next = self.is_idle.q.val();
        self.queue.reset.next = self.run.mode.val().stopped || self.run.mode.val().restart;
        self.queue.word.next = self.write.val().data;
        self.pushing.d.next = false;
        self.queue.push.next = self.pushing.q.val()
            && self.run.mode.val().control.window
            && !self.run.mode.val().stopped
            && self.queue.room.val().any();
        self.queue.ready.next = self.events.ready.val() && self.run.mode.val().windowed;
        self.events.valid.next = self.queue.valid.val() && self.run.mode.val().windowed;
        self.events.data.next = self.queue.data.val();

        self.counted.d.next = (bit_cast::<2, 1>(self.engine.val().report_answered.into()) << 1)
            | bit_cast::<2, 1>(self.engine.val().record_taken.into());
        if self.counted.q.val().get_bit(0) {
            self.records.d.next = self.records.q.val() + 1;
        }
        if self.counted.q.val().get_bit(1) {
            self.reports.d.next = self.reports.q.val() + 1;
        }
        // A misuse of the registers waits for a clock with no fault. What the engine raises as it is reset is none.
        self.cause.d.next = self.engine.val().fault;
        if self.engine.val().fault == Cause::None || self.run.mode.val().stopped {
            self.cause.d.next = self.misuse.q.val();
            self.misuse.d.next = Cause::None;
        }
        if self.cause.q.val() == Cause::StrayVerdict {
            self.strays.d.next = self.strays.q.val() + 1;
        } else if self.cause.q.val() != Cause::None {
            self.drops.d.next = self.drops.q.val() + 1;
        }

        if self.pushing.q.val() && !self.queue.push.val() {
            self.misuse.d.next = Cause::EventQueue;
        }

        self.table_write.d.next.valid = false;
        if self.write.val().write {
            match self.write.val().register {
                Register::Scratch => self.scratch.d.next = self.write.val().data,
                Register::InterruptEnable => self.enabled.d.next = self.write.val().data.into(),
                Register::Errors => self.errors.d.next = self.errors.q.val() & !self.write.val().data,
                Register::TableSelect => self.selected.d.next = self.write.val().data.into(),
                Register::TableUpper => self.upper.d.next = self.write.val().data,
                Register::TableData => {
                    if self.run.mode.val().control.run {
                        self.misuse.d.next = Cause::TableWhileRunning;
                    } else {
                        self.table_write.d.next.data =
                            (bit_cast::<64, 32>(self.upper.q.val()) << 32) | bit_cast::<64, 32>(self.write.val().data);
                        self.table_write.d.next.index = bit_cast::<13, 16>(self.selected.q.val().index);
                        self.table_write.d.next.table = self.selected.q.val().table;
                        self.table_write.d.next.valid = true;
                        self.selected.d.next.index = self.selected.q.val().index + 1;
                    }
                }
                Register::Event => self.pushing.d.next = true,
                Register::OpenSlot => self.listed_context.d.next = bit_cast::<6, 32>(self.write.val().data),
                _ => {}
            }
        }
        self.errors.d.next = (self.errors.d.val()
            | (bit_cast::<32, 1>(true.into()) << bit_cast::<5, 5>(self.cause.q.val().into())))
            & self.causes.val();
        self.any_error.d.next = self.errors.q.val().any() || self.cause.q.val() != Cause::None;
        // A stopped engine takes some clocks to say that it is idle.
        self.is_idle.d.next = (self.engine.val().idle || self.run.mode.val().stopped)
            && self.queue.empty.val()
            && !self.write.val().write
            && !self.pushing.q.val();

        self.status.next = 0.into();
        self.status.next.ready = !self.run.mode.val().stopped;
        self.status.next.idle = self.is_idle.q.val();
        self.status.next.codebook = self.run.mode.val().windowed && self.codebooks.valid.val();
        self.status.next.sps = self.engine.val().sps && !self.run.mode.val().stopped;
        self.status.next.flagged = self.any_error.q.val();
        self.status.next.room = bit_cast::<16, 10>(self.queue.room.val());
        self.raised.d.next = (self.enabled.q.val().codebook && self.status.val().codebook)
            || (self.enabled.q.val().flagged && self.any_error.q.val());
        self.popping.d.next =
            self.read.val().read && (self.read.val().register == Register::Codebook) && self.status.val().codebook;
        self.codebooks.ready.next = self.popping.q.val() || self.run.mode.val().draining;
        for i in 0..7 {
            self.shares[i].clock.next = self.clock.val();
            self.shares[i].d.next = 0.into();
        }
        match self.read.val().register {
            Register::Id => self.shares[0].d.next = self.identity.val(),
            Register::Version => self.shares[0].d.next = self.version.val(),
            Register::Sizes => self.shares[0].d.next = self.sizes.val(),
            Register::Options => self.shares[0].d.next = self.options.val(),
            Register::Omissions => self.shares[0].d.next = self.omissions.val(),
            Register::Depths => self.shares[0].d.next = self.depths.val(),
            Register::Control => self.shares[0].d.next = bit_cast::<32, 2>(self.run.mode.val().control.into()),
            Register::Status => self.shares[0].d.next = self.status.val().into(),
            Register::InterruptEnable => self.shares[0].d.next = bit_cast::<32, 2>(self.enabled.q.val().into()),
            Register::Errors => self.shares[0].d.next = self.errors.q.val(),
            Register::OpenSlot => self.shares[0].d.next = bit_cast::<32, 23>(self.engine.val().listed.into()),
            Register::Scratch => self.shares[1].d.next = self.scratch.q.val(),
            Register::EventCount => self.shares[2].d.next = self.records.q.val(),
            Register::ReportCount => self.shares[3].d.next = self.reports.q.val(),
            Register::DropCount => self.shares[4].d.next = self.drops.q.val(),
            Register::StrayCount => self.shares[5].d.next = self.strays.q.val(),
            _ => {}
        }
        if self.popping.d.val() {
            self.shares[6].d.next = self.codebooks.data.val();
        }
        self.value.next = 0.into();
        for i in 0..7 {
            self.value.next = self.value.val() | self.shares[i].q.val();
        }
        if self.reset.val() {
            self.scratch.d.next = 0.into();
            self.enabled.d.next = 0.into();
            self.raised.d.next = false;
            self.is_idle.d.next = false;
            self.errors.d.next = 0.into();
            self.any_error.d.next = false;
            self.cause.d.next = Cause::None;
            self.misuse.d.next = Cause::None;
            self.counted.d.next = 0.into();
            self.pushing.d.next = false;
            self.records.d.next = 0.into();
            self.reports.d.next = 0.into();
            self.drops.d.next = 0.into();
            self.strays.d.next = 0.into();
            self.selected.d.next = 0.into();
            self.table_write.d.next.valid = false;
            self.listed_context.d.next = 0.into();
        }
    }
}
