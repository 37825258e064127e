//! What a build's sizes leave of each field. A block masks a field where it enters, and the export then drops the
//! bits, and the logic, that can only be zero.

use super::*;

/// A number as a constant signal. rust-hdl exports a Rust `const` as an undefined name.
pub fn constant<const N: usize>(value: usize) -> Constant<Bits<N>> {
    Constant::new(value.to_bits())
}

pub fn flag(value: bool) -> Constant<Bit> {
    Constant::new(value)
}

/// A constant whose `count` lowest bits are set.
pub fn ones<const N: usize>(count: usize) -> Constant<Bits<N>> {
    Constant::new((0..count).fold(Bits::default(), |bits, i| bits.replace_bit(i, true)))
}

/// The bits of a number below `count`.
pub fn below(count: usize) -> usize {
    count.next_power_of_two() - 1
}

/// The bits of a time that the shortest slot leaves.
pub fn time_bits(build: &Build) -> usize {
    0xfffff >> build.shifts().start() << build.shifts().start()
}

/// The bits of a [`CellProcess`].
pub fn process_bits(build: &Build) -> usize {
    below(build.cells) << 5 | below(build.processes)
}

/// The most parts of a report: two sub-codebooks and SPS, and with multicast 24 groups and their SPS.
pub fn parts(build: &Build) -> usize {
    1 + usize::from(build.sps > 0) + usize::from(build.cbg || build.pdschs > 1) + 25 * usize::from(build.multicast)
}

/// The most bits of one position.
pub fn widest(build: &Build) -> usize {
    let codewords = 1 + usize::from(build.two_codewords);
    // Type-1 gives a cell's CBGs to each codeword of its multicast too.
    let groups = 8 * if build.multicast { codewords } else { 1 };
    (build.pdschs * codewords).max(if build.cbg { groups } else { 1 })
}

/// SPS configurations, over all cells. Each has a queue of receptions.
pub fn queues(build: &Build) -> usize {
    (build.cells * build.sps).max(1)
}

/// The most receptions in one queue.
pub fn longest_queue(build: &Build) -> usize {
    build.sps_receptions().min(512)
}

/// Whether a report could find so many receptions in its own slot that they are worth placing ahead of it.
pub fn forecasts(build: &Build) -> bool {
    queues(build) > 1 || build.subslots || build.shifts().count() > 1
}

/// Whether the Type-1 lengths are stored without their top bits, which saves a block RAM.
pub fn folds_lengths(build: &Build) -> bool {
    build.multicast && build.codebook_bits == 2048
}
