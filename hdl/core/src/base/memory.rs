//! Memories.

use super::*;
pub use harqack_verilog::{LutRam, Ram};

/// A [`Ram`] of 16-bit rows that writes only the bits in `write_mask`.
#[derive(LogicBlock, Default)]
pub struct BitRam {
    pub clock: Signal<In, Clock>,
    pub read: Signal<In, Bit>,
    pub read_address: Signal<In, Bits<14>>,
    pub data: Signal<Out, Bits<16>>,
    pub write: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<14>>,
    pub write_mask: Signal<In, Bits<16>>,
    pub write_data: Signal<In, Bits<16>>,
    columns: [Ram<Bits<14>, Bit>; 16],
}

impl BitRam {
    pub fn new(depth: usize) -> Self {
        Self { columns: std::array::from_fn(|_| Ram::new(depth)), ..Self::default() }
    }
}

impl Logic for BitRam {
    #[hdl_gen]
    fn update(&mut self) {
        self.data.next = 0.into();
        for i in 0..16 {
            self.columns[i].clock.next = self.clock.val();
            self.columns[i].read.next = self.read.val();
            self.columns[i].read_address.next = self.read_address.val();
            self.columns[i].write.next = self.write.val() && self.write_mask.val().get_bit(i);
            self.columns[i].write_address.next = self.write_address.val();
            self.columns[i].write_data.next = self.write_data.val().get_bit(i);
            self.data.next = self.data.val().replace_bit(i, self.columns[i].data.val());
        }
    }
}
