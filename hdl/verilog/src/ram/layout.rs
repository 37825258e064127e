//! What a memory costs on an ECP5, and how it takes the fewest block RAMs there.

use crate::expr::WORD;
use std::cmp::Reverse;

/// The depths and widths of a DP16KD.
const SHAPES: [(usize, usize); 6] = [(512, 36), (1024, 18), (2048, 9), (4096, 4), (8192, 2), (16384, 1)];

/// The depth and width of a LUT RAM, and the LUTs that it takes.
const LUT_RAM: (usize, usize, usize) = (16, 4, 6);

/// Some bits of every entry: one instance of a RAM module. It fits a machine word, for the sake of simulators.
#[derive(Debug, PartialEq)]
pub struct Lane {
    pub depth: usize,
    pub width: usize,
}

/// Lanes of whole units. The last bank is filled up, so that no address in it is out of range.
fn lanes(depth: usize, width: usize, unit: (usize, usize)) -> impl Iterator<Item = Lane> {
    let (depth, step) = (depth.next_multiple_of(unit.0).min(depth.next_power_of_two()), WORD / unit.1 * unit.1);
    (0..width).step_by(step).map(move |low| Lane { depth, width: step.min(width - low) })
}

/// The LUTs of the memory, its write decoder and its output multiplexers included, and its lanes.
pub fn in_luts(depth: usize, width: usize) -> (usize, Vec<Lane>) {
    let banks = depth.div_ceil(LUT_RAM.0);
    let selection = if banks > 1 && width > 0 { banks + width * banks.div_ceil(2) } else { 0 };
    (LUT_RAM.2 * banks * width.div_ceil(LUT_RAM.1) + selection, lanes(depth, width, (LUT_RAM.0, LUT_RAM.1)).collect())
}

/// The fewest blocks, and the lanes that have the fewest output multiplexers for that. A lane has blocks of one shape,
/// since a synthesis tool gives an array only one.
pub fn in_blocks(depth: usize, width: usize) -> (usize, Vec<Lane>) {
    // For each width: blocks, multiplexer inputs, and the bits in each shape. A tie goes to the wider shapes.
    let mut best = vec![(0, 0, Reverse([0; SHAPES.len()]))];
    for total in 1..=width {
        let with_column = |(shape, &(rows, columns)): (usize, &(usize, usize))| {
            let (bits, banks) = (columns.min(total), depth.div_ceil(rows));
            let (blocks, inputs, Reverse(mut split)) = best[total - bits];
            split[shape] += bits;
            (blocks + banks, inputs + bits * (banks - 1), Reverse(split))
        };
        let choice = SHAPES.iter().enumerate().map(with_column).min();
        best.extend(choice);
    }
    let (blocks, _, Reverse(split)) = best[width];
    (blocks, SHAPES.into_iter().zip(split).flat_map(|(shape, bits)| lanes(depth, bits, shape)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blocks(depth: usize, width: usize) -> (usize, Vec<usize>) {
        let (blocks, lanes) = in_blocks(depth, width);
        (blocks, lanes.iter().map(|lane| lane.width).collect())
    }

    #[test]
    fn a_multiplexer_is_used_only_to_save_a_block() {
        assert_eq!(blocks(8192, 25), (12, vec![9, 16]));
        assert_eq!(blocks(4096, 22), (5, vec![18, 4]));
        assert_eq!(blocks(4096, 16), (4, vec![16]));
        assert_eq!(blocks(1536, 36), (3, vec![36]));
        assert_eq!(blocks(64, 80), (3, vec![36, 36, 8]));
        assert_eq!(blocks(32768, 1), (2, vec![1]));
    }

    #[test]
    fn luts_count_the_multiplexers() {
        assert_eq!(in_luts(14, 9), (18, vec![Lane { depth: 16, width: 9 }]));
        assert_eq!(in_luts(40, 4), (18 + 3 + 8, vec![Lane { depth: 48, width: 4 }]));
    }
}
