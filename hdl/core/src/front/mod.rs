//! From stream words to jobs, one for each PDSCH.

mod dci_class;
mod event_decode;
mod intake;
mod tdra;
mod timeline;

pub use dci_class::DciClassifier;
pub use event_decode::EventDecode;
pub use intake::{Intake, Record};
pub use tdra::TdraRows;
pub use timeline::Timeline;
