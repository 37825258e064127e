//! The registers: identity, control, status, counters, table writes, and the window onto both streams.
//!
//! While `Control.run` is 0 the rest of the core is held in reset. When it rises, a sweep clears the process memories,
//! 32 clocks a cell, and then the core is ready.

use super::{Access, EventQueue};
use crate::base::*;
use harqack_regs::Packed;

hardware! {
    pub struct Registers(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub write: Signal<In, Access>,
        pub read: Signal<In, Access>,
        pub value: Signal<Out, Bits<32>>,
        pub irq: Signal<Out, Bit>,
        pub stopped: Signal<Out, Bit>,
        pub sweep: Signal<Out, Sweep>,
        pub tables: Signal<Out, TableWrite>,
        pub settings: Signal<In, Settings>,
        pub window: Signal<Out, Bit>,
        pub event_valid: Signal<Out, Bit>,
        pub event_word: Signal<Out, Bits<32>>,
        pub event_ready: Signal<In, Bit>,
        pub codebook_valid: Signal<In, Bit>,
        pub codebook_word: Signal<In, Bits<32>>,
        pub codebook_ready: Signal<Out, Bit>,
        pub engine_idle: Signal<In, Bit>,
        pub idle: Signal<Out, Bit>,
        pub sps: Signal<In, Bit>,
        pub record_taken: Signal<In, Bit>,
        pub report_answered: Signal<In, Bit>,
        /// The pipeline and a report never raise one on the same clock.
        pub fault: Signal<In, Cause>,
        pub flagged: Signal<Out, Bit>,
        pub scanned: Signal<In, OpenSlot>,
        pub scanned_context: Signal<In, Bits<6>>,
        queue: EventQueue,
        scratch: DFF<Bits<32>>,
        control: DFF<Control>,
        enabled: DFF<InterruptEnable>,
        raised: DFF<Bit>,
        is_stopped: DFF<Bit>,
        clearing: DFF<Sweep>,
        is_idle: DFF<Bit>,
        errors: DFF<Bits<32>>,
        any_error: DFF<Bit>,
        cause: DFF<Cause>,
        misuse: DFF<Cause>,
        counted: DFF<Bits<2>>,
        events: DFF<Bits<32>>,
        reports: DFF<Bits<32>>,
        drops: DFF<Bits<32>>,
        strays: DFF<Bits<32>>,
        selected: DFF<TableSelect>,
        table_write: DFF<TableWrite>,
        upper: DFF<Bits<32>>,
        listed_context: DFF<Bits<6>>,
        listed: DFF<OpenSlot>,
        offered: Signal<Local, Bits<32>>,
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
        dff_setup!(self, clock, popping);
        dff_setup!(self, clock, pushing);
        dff_setup!(
            self, clock, scratch, control, enabled, raised, is_stopped, clearing, is_idle, errors, any_error, cause
        );
        dff_setup!(self, clock, misuse, counted, events, reports, drops, strays, selected, table_write, upper);
        dff_setup!(self, clock, listed_context, listed);
        clock!(self, clock, queue);
        self.irq.next = self.raised.q.val();
        self.stopped.next = self.is_stopped.q.val();
        self.sweep.next = self.clearing.q.val();
        self.tables.next = self.table_write.q.val();
        self.window.next = self.control.q.val().window;
        self.flagged.next = self.any_error.q.val();
        self.idle.next = self.is_idle.q.val();
        self.queue.reset.next = self.is_stopped.q.val();
        self.queue.word.next = self.write.val().data;
        self.pushing.d.next = false;
        self.queue.push.next = self.pushing.q.val()
            && self.control.q.val().window
            && !self.is_stopped.q.val()
            && self.queue.room.val().any();
        self.queue.ready.next = self.event_ready.val();
        self.event_valid.next = self.queue.valid.val();
        self.event_word.next = self.queue.data.val();

        self.is_stopped.d.next = !self.control.q.val().run || self.clearing.q.val().active;
        self.clearing.d.next.index = self.clearing.q.val().index + 1;
        if ((self.clearing.q.val().index & 31) == 31)
            && ((bit_cast::<6, 9>(self.clearing.q.val().index >> 5) + 1) >= self.settings.val().cells)
            || (self.clearing.q.val().index == 511)
        {
            self.clearing.d.next.active = false;
        }
        if !self.control.q.val().run {
            self.clearing.d.next.index = 0.into();
            self.clearing.d.next.active = true;
        }
        if !self.clearing.q.val().active {
            self.clearing.d.next.index = 0.into();
        }

        self.counted.d.next = (bit_cast::<2, 1>(self.report_answered.val().into()) << 1)
            | bit_cast::<2, 1>(self.record_taken.val().into());
        if self.counted.q.val().get_bit(0) {
            self.events.d.next = self.events.q.val() + 1;
        }
        if self.counted.q.val().get_bit(1) {
            self.reports.d.next = self.reports.q.val() + 1;
        }
        // A misuse of the registers waits for a clock with no fault.
        self.cause.d.next = self.fault.val();
        if self.fault.val() == Cause::None {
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

        if self.scanned_context.val() == self.listed_context.q.val() {
            self.listed.d.next = self.scanned.val();
        }
        self.table_write.d.next.valid = false;
        if self.write.val().write {
            match self.write.val().register {
                Register::Scratch => self.scratch.d.next = self.write.val().data,
                Register::Control => self.control.d.next = self.write.val().data.into(),
                Register::InterruptEnable => self.enabled.d.next = self.write.val().data.into(),
                Register::Errors => self.errors.d.next = self.errors.q.val() & !self.write.val().data,
                Register::TableSelect => self.selected.d.next = self.write.val().data.into(),
                Register::TableUpper => self.upper.d.next = self.write.val().data,
                Register::TableData => {
                    if self.control.q.val().run {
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
                Register::OpenSlot => {
                    self.listed_context.d.next = bit_cast::<6, 32>(self.write.val().data);
                    self.listed.d.next = 0.into();
                }
                _ => {}
            }
        }
        self.errors.d.next = (self.errors.d.val()
            | (bit_cast::<32, 1>(true.into()) << bit_cast::<5, 5>(self.cause.q.val().into())))
            & self.causes.val();
        self.any_error.d.next = self.errors.q.val().any();
        // A stopped engine takes some clocks to say that it is idle.
        self.is_idle.d.next = (self.engine_idle.val() || self.is_stopped.q.val())
            && self.queue.empty.val()
            && !self.write.val().write
            && !self.pushing.q.val();

        self.status.next = 0.into();
        self.status.next.ready = !self.is_stopped.q.val();
        self.status.next.idle = self.is_idle.q.val();
        self.status.next.codebook = self.control.q.val().window && self.codebook_valid.val();
        self.status.next.sps = self.sps.val() && !self.is_stopped.q.val();
        self.status.next.flagged = self.any_error.q.val();
        self.status.next.room = bit_cast::<16, 10>(self.queue.room.val());
        self.raised.d.next = (self.enabled.q.val().codebook && self.status.val().codebook)
            || (self.enabled.q.val().flagged && self.any_error.q.val());
        self.popping.d.next =
            self.read.val().read && (self.read.val().register == Register::Codebook) && self.status.val().codebook;
        self.codebook_ready.next = self.popping.q.val();
        self.offered.next = 0.into();
        if self.status.val().codebook {
            self.offered.next = self.codebook_word.val();
        }
        self.value.next = 0.into();
        match self.read.val().register {
            Register::Id => self.value.next = self.identity.val(),
            Register::Version => self.value.next = self.version.val(),
            Register::Scratch => self.value.next = self.scratch.q.val(),
            Register::Sizes => self.value.next = self.sizes.val(),
            Register::Options => self.value.next = self.options.val(),
            Register::Omissions => self.value.next = self.omissions.val(),
            Register::Depths => self.value.next = self.depths.val(),
            Register::Control => self.value.next = bit_cast::<32, 2>(self.control.q.val().into()),
            Register::Status => self.value.next = self.status.val().into(),
            Register::InterruptEnable => self.value.next = bit_cast::<32, 2>(self.enabled.q.val().into()),
            Register::Errors => self.value.next = self.errors.q.val(),
            Register::EventCount => self.value.next = self.events.q.val(),
            Register::ReportCount => self.value.next = self.reports.q.val(),
            Register::DropCount => self.value.next = self.drops.q.val(),
            Register::StrayCount => self.value.next = self.strays.q.val(),
            Register::Codebook => self.value.next = self.offered.val(),
            Register::OpenSlot => self.value.next = bit_cast::<32, 23>(self.listed.q.val().into()),
            _ => {}
        }

        if self.reset.val() {
            self.scratch.d.next = 0.into();
            self.control.d.next = 0.into();
            self.enabled.d.next = 0.into();
            self.raised.d.next = false;
            self.is_stopped.d.next = true;
            self.is_idle.d.next = false;
            self.errors.d.next = 0.into();
            self.any_error.d.next = false;
            self.cause.d.next = Cause::None;
            self.misuse.d.next = Cause::None;
            self.counted.d.next = 0.into();
            self.pushing.d.next = false;
            self.events.d.next = 0.into();
            self.reports.d.next = 0.into();
            self.drops.d.next = 0.into();
            self.strays.d.next = 0.into();
            self.selected.d.next = 0.into();
            self.table_write.d.next.valid = false;
            self.listed_context.d.next = 0.into();
            self.listed.d.next = 0.into();
        }
    }
}
