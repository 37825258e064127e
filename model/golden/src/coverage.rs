//! How often each rule has fired, counted per thread over all its [`Ue`](crate::Ue)s.

pub use crate::rule::Rule;
use std::cell::Cell;
use std::ops::{AddAssign, Index};

const RULES: usize = Rule::ALL.len();

thread_local! {
    static COUNTS: [Cell<u64>; RULES] = const { [const { Cell::new(0) }; RULES] };
}

#[inline]
pub(crate) fn count(rule: Rule, fired: bool) {
    if fired {
        COUNTS.with(|counts| counts[rule as usize].update(|count| count + 1));
    }
}

/// Returns this thread's counts, and starts them again from zero.
pub fn take() -> Coverage {
    COUNTS.with(|counts| Coverage(counts.each_ref().map(Cell::take)))
}

/// Runs `work` and leaves this thread's counts as they were.
pub fn uncounted<T>(work: impl FnOnce() -> T) -> T {
    let before = take();
    let result = work();
    COUNTS.with(|counts| counts.iter().zip(before.0).for_each(|(count, before)| count.set(before)));
    result
}

/// A count for each rule. Those of several threads add up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage([u64; RULES]);

impl Coverage {
    /// Each rule with its count.
    pub fn iter(&self) -> impl Iterator<Item = (Rule, u64)> {
        Rule::ALL.iter().map(|&rule| (rule, self[rule]))
    }
}

impl Default for Coverage {
    fn default() -> Self {
        Self([0; RULES])
    }
}

impl Index<Rule> for Coverage {
    type Output = u64;

    fn index(&self, rule: Rule) -> &u64 {
        &self.0[rule as usize]
    }
}

impl AddAssign<&Self> for Coverage {
    fn add_assign(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
    }
}
