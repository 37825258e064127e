//! Code block groups (9.1.1).

use harqack_types::{CodeBlock, TbResult};
use std::ops::Range;

/// Splits `count` items into at most `max` groups, larger groups first (TS 38.214 5.1.7.1).
pub fn groups(count: usize, max: usize) -> impl Iterator<Item = Range<usize>> {
    let m = count.min(max);
    let start = move |group: usize| group * (count / m) + group.min(count % m);
    (0..m).map(move |group| start(group)..start(group + 1))
}

/// One bit per CBG of a transport block, given the CBGs that were ACK `earlier`. Bits past M are NACK.
pub fn acks(result: &TbResult, n_max: u8, earlier: u8) -> u8 {
    let (mut all, mut good) = (0, 0);
    for (g, blocks) in groups(result.code_blocks.len(), n_max.into()).enumerate() {
        let passed = result.code_blocks[blocks].iter().all(|&block| block == CodeBlock::Passed);
        hit!(CbgMemory if !passed && earlier & 1 << g != 0);
        all |= 1 << g;
        good |= u8::from(passed) << g | earlier & 1 << g;
    }
    hit!(CbgUnevenSplit
        if result.code_blocks.len() > n_max.into() && !result.code_blocks.len().is_multiple_of(n_max.into()));
    hit!(CbgPadding if result.code_blocks.len() < n_max.into());
    hit!(CbgFailedCrc if !result.crc && good == all);
    match (result.crc, good == all) {
        (true, _) => all,
        (false, true) => 0,
        (false, false) => good,
    }
}

/// The number of CBGs in this transmission.
pub fn received(result: &TbResult, n_max: u8) -> u8 {
    let present = |blocks: &Range<usize>| result.code_blocks[blocks.clone()].iter().any(|&b| b != CodeBlock::Absent);
    groups(result.code_blocks.len(), n_max.into()).filter(present).count() as u8
}
