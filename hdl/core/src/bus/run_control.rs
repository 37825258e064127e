//! Holds `Control`, and takes the core through its changes.
//!
//! While `run` is 0 the engine is held in reset. When it rises, a sweep clears the memories, 32 clocks a cell and at
//! least 64. A change of `window` resets both streams: a record that is not whole is dropped, and so is the codebook of
//! every report that was taken before. Until then neither the ports nor the window are open.

use crate::base::*;

packed! {
    Mode {
        control: Control,
        stopped: bool,
        sweep: Sweep,
        /// `window` has changed, for one clock; and its reset has not finished.
        restart: bool,
        draining: bool,
        /// The stream ports are open, or the window is.
        streaming: bool,
        windowed: bool,
    }
}

hardware! {
    pub struct RunControl(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub write: Signal<In, Bit>,
        pub written: Signal<In, Control>,
        pub cells: Signal<In, Bits<6>>,
        /// The engine holds no whole record and no codebook.
        pub drained: Signal<In, Bit>,
        pub mode: Signal<Out, Mode>,
        state: DFF<Mode>,
        /// The sweep is in its last cell.
        last_cell: DFF<Bit>,
        cell: Signal<Local, Bits<4>>,
        open: Signal<Local, Bit>,
    }
}

impl Logic for RunControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, last_cell);
        self.mode.next = self.state.q.val();

        self.state.d.next.stopped = !self.state.q.val().control.run || self.state.q.val().sweep.active;
        self.cell.next = self.state.q.val().sweep.index.get_bits::<4>(5);
        self.last_cell.d.next = self.cell.val().all()
            || (self.cell.val().any() && bit_cast::<6, 4>(self.cell.val()) + 1 >= self.cells.val());
        self.state.d.next.sweep.index = self.state.q.val().sweep.index + 1;
        if self.last_cell.q.val() && self.state.q.val().sweep.index.get_bits::<5>(0).all() {
            self.state.d.next.sweep.active = false;
        }
        if !self.state.q.val().control.run {
            self.state.d.next.sweep.active = true;
        }
        if !self.state.q.val().control.run || !self.state.q.val().sweep.active {
            self.state.d.next.sweep.index = 0.into();
        }

        self.state.d.next.restart = self.write.val() && self.written.val().window != self.state.q.val().control.window;
        self.state.d.next.draining = self.state.d.val().restart
            || self.state.q.val().restart
            || (self.state.q.val().draining && !self.drained.val() && !self.state.q.val().stopped);
        if self.write.val() {
            self.state.d.next.control = self.written.val();
        }
        self.open.next = self.state.d.val().control.run && !self.state.d.val().stopped && !self.state.d.val().draining;
        self.state.d.next.streaming = self.open.val() && !self.state.q.val().control.window;
        self.state.d.next.windowed = self.open.val() && self.state.q.val().control.window;

        if self.reset.val() {
            self.state.d.next = 0.into();
            self.state.d.next.stopped = true;
        }
    }
}
