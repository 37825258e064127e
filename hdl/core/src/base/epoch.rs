//! Tells whether a stamp is recent enough for the times stored with it to compare. Combinational.

use super::*;

packed! {
    /// The last three epochs of 256 ms. A stamp is recent for at least 512 ms.
    Epochs {
        current: 16,
        previous: 16,
        earlier: 16,
    }
}

hardware! {
    pub struct Recent(build) {
        pub epochs: Signal<In, Epochs>,
        pub stamp: Signal<In, Bits<16>>,
        pub recent: Signal<Out, Bit>,
    }
}

impl Logic for Recent {
    #[hdl_gen]
    fn update(&mut self) {
        self.recent.next = (self.stamp.val() == self.epochs.val().current)
            || (self.stamp.val() == self.epochs.val().previous)
            || (self.stamp.val() == self.epochs.val().earlier);
    }
}
