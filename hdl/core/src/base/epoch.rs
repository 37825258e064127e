//! Tells whether a stamp is recent enough for the times stored with it to compare. Combinational.
//!
//! An epoch is 256 ms. A stamp is recent in its own and the next two, so for at least 512 ms.

use super::*;

hardware! {
    pub struct Recent(build) {
        pub epoch: Signal<In, Bits<16>>,
        pub stamp: Signal<In, Bits<16>>,
        pub recent: Signal<Out, Bit>,
        age: Signal<Local, Bits<16>>,
    }
}

impl Logic for Recent {
    #[hdl_gen]
    fn update(&mut self) {
        self.age.next = self.epoch.val() - self.stamp.val();
        self.recent.next = !self.age.val().get_bits::<14>(2).any() && !self.age.val().get_bits::<2>(0).all();
    }
}
