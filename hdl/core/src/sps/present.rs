//! The first feedback slot that has not passed. It moves one clock after `reach` or `close`.

use crate::base::*;

packed! {
    /// A slot has had its report.
    Close {
        slot: Slot,
        valid: bool,
    }
}

hardware! {
    pub struct Present(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub settings: Signal<In, Settings>,
        /// Time has reached `reached`, unless it is further already.
        pub reach: Signal<In, Bit>,
        pub reached: Signal<In, Bits<17>>,
        pub close: Signal<In, Close>,
        pub now: Signal<Out, Now>,
        first: DFF<Now>,
        started: DFF<Bit>,
        slot_mask: DFF<Bits<17>>,
        slot_start: Signal<Local, Bits<17>>,
        behind: Signal<Local, Bits<17>>,
        closed: Signal<Local, Slot>,
    }
}

impl Logic for Present {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, started, slot_mask);
        self.now.next = self.first.q.val();
        self.slot_mask.d.next = (bit_cast::<17, 17>(0x1ffff.into()) << self.settings.val().uplink_shift) | 0x1ffc0;
        self.slot_start.next = self.reached.val() & self.slot_mask.q.val();
        self.behind.next = self.first.q.val().time - self.slot_start.val();
        if self.reach.val() && (self.behind.val().get_bit(16) || !self.started.q.val()) {
            self.first.d.next = 0.into();
            self.first.d.next.time = self.slot_start.val();
            self.started.d.next = true;
        }
        self.closed.next = self.close.val().slot;
        if self.close.val().valid {
            if self.closed.val().time != self.first.q.val().time {
                self.first.d.next = 0.into();
            }
            self.first.d.next.time = self.closed.val().time;
            if self.closed.val().priority {
                self.first.d.next.high_subslot = self.closed.val().subslot + 1;
            } else {
                self.first.d.next.low_subslot = self.closed.val().subslot + 1;
            }
        }
        if self.reset.val() {
            self.started.d.next = false;
        }
    }
}
