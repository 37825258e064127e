//! The spread of latencies, less the clocks that the bits themselves take.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::AddAssign;

/// How many reports took each number of clocks.
#[derive(Default)]
pub struct Latencies(BTreeMap<i64, u64>);

impl Latencies {
    pub fn add(&mut self, clocks: u64, bits: u64) {
        *self.0.entry(clocks as i64 - (bits / 16) as i64).or_default() += 1;
    }

    pub fn reports(&self) -> u64 {
        self.0.values().sum()
    }

    /// Of two in the middle, the higher.
    fn median(&self) -> Option<i64> {
        let (half, mut seen) = (self.reports() / 2, 0);
        self.0.iter().find_map(|(&clocks, &count)| {
            seen += count;
            (seen > half).then_some(clocks)
        })
    }
}

impl AddAssign<&Self> for Latencies {
    fn add_assign(&mut self, other: &Self) {
        other.0.iter().for_each(|(&clocks, count)| *self.0.entry(clocks).or_default() += count);
    }
}

/// The reports, the median and the maximum, in columns.
impl fmt::Display for Latencies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [median, most] = [self.median(), self.0.keys().last().copied()].map(crate::words::or_dash);
        write!(f, "{:>10}  {median:>6}  {most:>7}", self.reports())
    }
}
