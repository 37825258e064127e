//! The exit status.

use std::process::ExitCode;

/// How a command ended. The greater of two wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// All went well.
    #[default]
    Success = 0,
    /// An `expect` was not met, or the core and the model differ.
    Mismatch = 1,
    /// Bad input, or a backend that could not run it.
    Error = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
