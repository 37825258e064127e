//! From stream words to records, and from a DCI to one job for each of its PDSCHs.

mod dci;
mod dci_check;
mod dci_class;
mod dci_order;
mod intake;
mod tdra;

pub use dci::{Assignment, DciFront, DciStatus, SpsControl};
pub use intake::{Frame, Intake, Word};
