//! Which SPS configurations are active on each cell.
//!
//! `of_cell` follows `serving_cell` by one clock. A change is made on the clock after it is asked for, and shows one
//! clock later.

use crate::base::*;

hardware! {
    pub struct SpsActive(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub serving_cell: Signal<In, Bits<4>>,
        /// One bit per active configuration of that cell.
        pub of_cell: Signal<Out, Bits<8>>,
        /// One bit per cell that has any.
        pub cells: Signal<Out, Bits<16>>,
        pub any: Signal<Out, Bit>,
        /// Activates, or else releases, the `named` configurations of that cell.
        pub change: Signal<In, Bit>,
        pub activates: Signal<In, Bit>,
        pub named: Signal<In, Bits<8>>,
        active: Vec<DFF<Bits<8>>> = vec![DFF::default(); build.cells],
        live: DFF<Bits<16>>,
        any_live: DFF<Bit>,
        cell_active: DFF<Bits<8>>,
        changed: DFF<Bits<8>>,
        changing: DFF<Bit>,
        numbers: Vec<Constant<Bits<4>>> = indexes(build.cells),
    }
}

impl Logic for SpsActive {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, live, any_live, cell_active, changed, changing);
        self.live.d.next = 0.into();
        self.cell_active.d.next = 0.into();
        for i in 0..self.active.len() {
            self.active[i].clock.next = self.clock.val();
            self.active[i].d.next = self.active[i].q.val();
            self.live.d.next = self.live.d.val().replace_bit(i, self.active[i].q.val().any());
            if self.serving_cell.val() == self.numbers[i].val() {
                self.cell_active.d.next = self.cell_active.d.val() | self.active[i].q.val();
                if self.changing.q.val() {
                    self.active[i].d.next = self.changed.q.val();
                }
            }
            if self.reset.val() {
                self.active[i].d.next = 0.into();
            }
        }
        self.changing.d.next = self.change.val();
        self.changed.d.next = self.cell_active.q.val() & !self.named.val();
        if self.activates.val() {
            self.changed.d.next = self.cell_active.q.val() | self.named.val();
        }
        self.any_live.d.next = self.live.q.val().any() || self.changing.q.val();
        self.of_cell.next = self.cell_active.q.val();
        self.cells.next = self.live.q.val();
        self.any.next = self.any_live.q.val();
    }
}
