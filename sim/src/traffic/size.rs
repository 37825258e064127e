//! Upper bounds on codebook sizes, which keep the traffic within a build.

use super::Build;
use super::timing::{Uplink, fallback_k1, start_of};
use harqack_host::Image;
use harqack_regs::PartKind;
use harqack_types::{Cell, CodebookType, Config, Row, ValidConfig};

/// Type-2 sub-codebooks: the first, the second, then one per multicast group as configured.
pub const SUB_CODEBOOKS: usize = 2 + 24;
const MOST_UNICAST_BITS: usize = 1000;
const MOST_GROUP_BITS: usize = 60;
/// The positions that a total or uplink DAI can add after the last DCI.
const SLACK: usize = 4;

/// DCIs in each Type-2 sub-codebook.
pub type Counts = [u16; SUB_CODEBOOKS];

/// Whether the build holds a configuration's tables, its codebooks and its SPS receptions.
pub fn fits(config: &ValidConfig, bounds: &Build) -> bool {
    let k1 = |priority| {
        let multicast = config.multicast.iter().flat_map(|multicast| &multicast.k1);
        let all = config.k1_of(priority).iter().chain(multicast).chain(fallback_k1(config.pucch_scs_khz));
        all.max().map_or(0, |&k1| k1 as u64)
    };
    // The usual depth outlasts the open slots, which the base station watches.
    let queued = |image: Image| bounds.sps_receptions.is_none() || image.holds_receptions(config, k1);
    (0..config.priorities()).all(|priority| Sizes::new(config, priority, bounds).is_some())
        && Image::new(config, bounds).is_ok_and(queued)
}

/// The Type-2 sizes of one priority.
pub struct Sizes {
    /// By sub-codebook, the bits per position without and with spatial bundling; 0 where there is none.
    pub widths: Vec<[usize; 2]>,
    /// What Type-1 and SPS leave of the codebook.
    room: usize,
    /// The most positions of the first and second sub-codebooks, and of each multicast group's.
    capacities: [usize; 3],
}

impl Sizes {
    /// `None` where a codebook could outgrow the build, or leave no room for a Type-2 DCI.
    pub fn new(config: &ValidConfig, priority: u8, bounds: &Build) -> Option<Self> {
        let widest = |width: &dyn Fn(&Cell) -> usize| config.cells.iter().map(width).max().unwrap_or(0);
        let mut widths = vec![[0; 2]; 2];
        if config.codebook_of(priority) == CodebookType::Dynamic {
            widths[0] = [widest(&|cell| cell.codewords.into()), 1];
            widths[1] = [
                widest(&|cell| second_bits(cell, priority) * usize::from(cell.codewords)),
                widest(&|cell| second_bits(cell, priority)),
            ];
        }
        if config.multicast_codebook_of(priority) == Some(CodebookType::Dynamic) {
            let width = widest(&|cell| cell.multicast.as_ref().map_or(1, |multicast| multicast.codewords.into()));
            widths.extend(config.multicast.iter().flat_map(|multicast| &multicast.groups).map(|_| [width, 1]));
        }
        let fixed = config.cells.iter().map(|cell| type1_bits(config, cell, priority) + sps_bits(config, cell));
        let room = bounds.codebook_bits.checked_sub(fixed.sum())?;
        let mut sizes = Self { widths, room, capacities: [usize::MAX; 3] };
        (sizes.hold(&[1; SUB_CODEBOOKS]) && type3_bits(config) <= bounds.codebook_bits).then_some(())?;
        // Only then do the parts have to share a slot's memory.
        if config.multicast.is_some() || config.spatial_bundling_pucch != config.spatial_bundling_pusch {
            for part in Image::new(config, bounds).ok()?.parts(priority).filter(|part| part.kind == PartKind::Dai) {
                sizes.capacities[part.uplink_dai as usize] = part.capacity as usize;
            }
        }
        sizes.hold(&[1; SUB_CODEBOOKS]).then_some(sizes)
    }

    /// Whether so many DCIs fit, whichever of them are lost.
    pub fn hold(&self, counts: &Counts) -> bool {
        let mut total = 0;
        for (sub, (&[width, _], &count)) in self.widths.iter().zip(counts).enumerate() {
            let positions = usize::from(count) + SLACK;
            let bits = width * positions;
            if positions > self.capacities[sub.min(2)]
                || bits > if sub < 2 { MOST_UNICAST_BITS } else { MOST_GROUP_BITS }
            {
                return false;
            }
            total += bits;
        }
        total <= self.room
    }
}

/// A cell's bits per transport block in the second sub-codebook.
fn second_bits(cell: &Cell, priority: u8) -> usize {
    match (cell.cbg_of(priority), cell.max_pdschs(), cell.bundling_groups) {
        (Some(cbgs), ..) => cbgs.into(),
        (_, 1, _) | (_, _, Some(1)) => 0,
        (_, pdschs, groups) => groups.map_or(pdschs, usize::from),
    }
}

fn codewords(cell: &Cell) -> usize {
    cell.multicast.as_ref().map_or(1, |multicast| multicast.codewords).max(cell.codewords).into()
}

fn sps_bits(config: &Config, cell: &Cell) -> usize {
    let slots = cell.scs_khz.slot_at(config.pucch_scs_khz.slot_start(1)).max(1);
    cell.sps.iter().map(|sps| slots.div_ceil(sps.period_slots.into()) as usize).sum()
}

fn type3_bits(config: &Config) -> usize {
    let per_tb = |cell: &Cell| usize::from(cell.cbg.max(cell.cbg_high_priority).unwrap_or(1)) + 1;
    let cells = config.cells.iter().filter(|_| config.has_type3());
    cells.map(|cell| usize::from(cell.harq_processes) * codewords(cell) * per_tb(cell)).sum()
}

/// A cell's Type-1 bits if no row were pruned.
fn type1_bits(config: &Config, cell: &Cell, priority: u8) -> usize {
    let mask = |k1: &[i16]| k1.iter().filter(|&&k1| k1 >= 0).fold(0u128, |mask, k1| mask | 1 << k1);
    let configured = config.k1_of(priority);
    let mut k1 = [0; 2];
    if config.codebook_of(priority) == CodebookType::SemiStatic {
        k1[0] = mask(if cell.fallback_only { fallback_k1(config.pucch_scs_khz) } else { configured });
    }
    let type1_multicast = config.multicast_codebook_of(priority) == Some(CodebookType::SemiStatic);
    let multicast = config.multicast.as_ref().filter(|_| type1_multicast && cell.multicast.is_some());
    if let Some(multicast) = multicast {
        k1[1] = mask(if multicast.k1.is_empty() { configured } else { &multicast.k1 });
    }
    let slots = match multicast {
        Some(multicast) if multicast.fdm => {
            type1_slots(config, cell, priority, k1[0]) + type1_slots(config, cell, priority, k1[1])
        }
        _ => type1_slots(config, cell, priority, k1[0] | k1[1]),
    };
    let per_slot = if config.pdsch_per_slot == 1 { 1 } else { disjoint_rows(cell) };
    slots * per_slot * codewords(cell) * usize::from(cell.cbg_of(priority).unwrap_or(1))
}

/// The downlink slots that a set of K1 values, given as a mask, can reach.
fn type1_slots(config: &Config, cell: &Cell, priority: u8, k1: u128) -> usize {
    if k1 == 0 {
        return 0;
    }
    let uplink = Uplink::new(config, priority);
    let per_k1 = uplink.length.div_ceil(start_of(cell.scs_khz, 1)) as usize + usize::from(uplink.per_slot > 1);
    let spans = cell.tdra_multi.iter().filter(|_| !cell.time_bundling);
    let span = spans.map(|entries| usize::from(entries[entries.len() - 1].k0 - entries[0].k0)).max().unwrap_or(0);
    let range = (128 - k1.leading_zeros() - k1.trailing_zeros()) as usize;
    (k1.count_ones() as usize * (per_k1 + span)).min(range * per_k1 + span)
}

/// The most rows of a cell's tables that do not overlap in a slot.
fn disjoint_rows(cell: &Cell) -> usize {
    let tables = [&cell.tdra, &cell.tdra_common, &cell.tdra_1_2].into_iter().chain(&cell.tdra_multi);
    let rows = tables.chain(cell.multicast.as_ref().map(|multicast| &multicast.tdra)).flatten();
    let next = |from: u8| rows.clone().filter(|row| row.start >= from).map(Row::last_symbol).min();
    std::iter::successors(next(0), |last| next(last + 1)).count()
}
