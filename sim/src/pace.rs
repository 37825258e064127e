//! The ways in which a simulated bus can offer a report.

/// When the words of a report are offered, and so which latency can be counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pace {
    /// Once the core is idle.
    #[default]
    IdleReport,
    /// Right behind the verdict before it, which waits for an idle core. A report with no verdict before it waits itself.
    BehindVerdict,
    /// At once. No latency is counted.
    FlatOut,
}
