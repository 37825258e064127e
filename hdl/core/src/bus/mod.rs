//! The AXI4-Lite slave and the registers behind it.

mod axi_lite;
mod event_queue;
mod registers;
mod run_control;

pub use axi_lite::AxiLite;
pub use event_queue::EventQueue;
pub use registers::Registers;
pub use run_control::{Mode, RunControl};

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
