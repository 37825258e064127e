//! Whether a feedback slot can no longer have a report. Combinational.

use super::*;

hardware! {
    pub struct Passed(build) {
        pub slot: Signal<In, Slot>,
        pub now: Signal<In, Now>,
        pub passed: Signal<Out, Bit>,
        first: Signal<Local, Slot>,
        ahead: Signal<Local, Bits<20>>,
    }
}

impl Logic for Passed {
    #[hdl_gen]
    fn update(&mut self) {
        self.first.next = 0.into();
        self.first.next.time = self.now.val().time;
        self.first.next.subslot = self.now.val().low_subslot;
        if self.slot.val().priority {
            self.first.next.subslot = self.now.val().high_subslot;
        }
        self.ahead.next = bit_cast::<20, 21>(self.slot.val().into()) - bit_cast::<20, 21>(self.first.val().into());
        self.passed.next = self.ahead.val().get_bit(19);
    }
}
