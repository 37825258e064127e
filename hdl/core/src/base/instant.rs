//! The start of a symbol, in a form that compares across numerologies: 11 bits of milliseconds, then 10 bits of
//! 960 kHz symbols. Combinational.

use super::*;

hardware! {
    pub struct Instant(build) {
        /// Start of the slot.
        pub slot: Signal<In, Bits<20>>,
        pub symbol: Signal<In, Bits<4>>,
        pub shift: Signal<In, Bits<3>>,
        pub instant: Signal<Out, Bits<21>>,
        slots: Signal<Local, Bits<10>>,
        symbols: Signal<Local, Bits<10>>,
    }
}

impl Logic for Instant {
    #[hdl_gen]
    fn update(&mut self) {
        self.slots.next = bit_cast::<10, 6>(self.slot.val().get_bits::<6>(0));
        self.symbols.next = (self.slots.val() << 4) - (self.slots.val() << 1)
            + (bit_cast::<10, 4>(self.symbol.val()) << self.shift.val());
        self.instant.next =
            (bit_cast::<21, 11>(self.slot.val().get_bits::<11>(6)) << 10) | bit_cast::<21, 10>(self.symbols.val());
    }
}
