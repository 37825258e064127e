//! The AXI4-Lite slave and the registers behind it.

mod axi_lite;
mod event_queue;
mod registers;

pub use axi_lite::AxiLite;
pub use event_queue::EventQueue;
pub use registers::Registers;

use crate::base::*;

packed! {
    /// A register access, for one clock.
    Access {
        data: 32,
        register: Register,
        write: bool,
        read: bool,
    }
}
