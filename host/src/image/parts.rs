//! The parts of a priority's reports, their order, and their share of a feedback slot's memory.

use super::Source;
use super::tables::Tables;
use super::type1::Type1Layout;
use crate::error::{Unsupported, within};
use alloc::vec::Vec;
use harqack_regs::{Part, PartKind, UplinkDai};
use harqack_types::{Cell, CodebookType, GroupFeedback};

/// The parts that one kind of DCI goes to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Destination {
    pub first: u32,
    pub second: u32,
    pub sps: u32,
    pub fdm: bool,
}

pub struct Parts {
    pub count: u32,
    pub unicast: Destination,
    pub multicast: Destination,
}

/// Where memory is short, a unicast sub-codebook gets this many times a multicast group's share.
const UNICAST_SHARES: u32 = 8;

/// A part, and the bits that it needs on each channel where the configuration fixes them.
type Planned = (Part, Option<[usize; 2]>);

struct Planner<'a> {
    source: &'a Source<'a>,
    priority: u8,
    parts: Vec<Planned>,
}

/// The order is that of 9.1.3.1 and clause 18.
pub fn write(
    source: &Source<'_>,
    priority: u8,
    type1: &Type1Layout,
    tables: &mut Tables,
) -> Result<Parts, Unsupported> {
    let mut plan = Planner { source, priority, parts: Vec::new() };
    let (unicast_type, multicast_type) =
        (source.config.codebook_of(priority), source.config.multicast_codebook_of(priority));
    let joint = multicast_type == Some(unicast_type);
    let (mut unicast, mut multicast) = (Destination::default(), Destination::default());
    if unicast_type == CodebookType::SemiStatic {
        unicast.first = plan.occasions(type1.longest[0], true, joint && !type1.fdm);
        if type1.fdm {
            multicast.first = plan.occasions(type1.longest[1], false, true);
        }
        unicast.sps = plan.sps(PartKind::SpsFallback, true, joint);
        (multicast.sps, multicast.fdm) = (unicast.sps, type1.fdm);
    } else {
        unicast.first = plan.unicast(UplinkDai::First, |_| Some(1));
        if !joint {
            unicast.sps = plan.sps(PartKind::Sps, true, false);
        }
        unicast.second = plan.unicast(UplinkDai::Second, |cell| second_bits(cell, priority));
    }
    if multicast_type == Some(CodebookType::Dynamic) {
        multicast.first = plan.groups();
        multicast.sps = plan.sps(PartKind::Sps, joint, true);
        unicast.sps = if joint { multicast.sps } else { unicast.sps };
    } else if multicast_type.is_some() && !joint {
        multicast.first = plan.occasions(type1.longest[0], false, true);
        multicast.sps = plan.sps(PartKind::SpsFallback, false, true);
    }
    let parts = plan.allot()?;
    (32 * usize::from(priority)..).zip(&parts).for_each(|(index, &part)| tables.set(index, part));
    Ok(Parts { count: parts.len() as u32, unicast, multicast })
}

/// A cell's bits per transport block in the second sub-codebook.
fn second_bits(cell: &Cell, priority: u8) -> Option<u32> {
    match (cell.cbg_of(priority), cell.max_pdschs(), cell.bundling_groups) {
        (Some(cbg), ..) => Some(cbg.into()),
        (None, 1, _) | (None, _, Some(1)) => None,
        (None, pdschs, groups) => Some(groups.map_or(pdschs as u32, u32::from)),
    }
}

impl Planner<'_> {
    fn next(&self) -> u32 {
        self.parts.len() as u32
    }

    fn occasions(&mut self, bits: [usize; 2], unicast: bool, multicast: bool) -> u32 {
        let uplink_dai = if unicast { UplinkDai::First } else { UplinkDai::Multicast };
        let fdm = self.parts.last().is_some_and(|(part, _)| part.kind == PartKind::Occasions);
        let part = Part { kind: PartKind::Occasions, uplink_dai, fdm, unicast, multicast, ..one_bit_each() };
        self.parts.push((part, Some(bits)));
        self.next() - 1
    }

    /// Left out where no configuration would use it.
    fn sps(&mut self, kind: PartKind, unicast: bool, multicast: bool) -> u32 {
        let number = self.next();
        let mut configurations = self.source.cells.iter().flat_map(|cell| &cell.sps);
        if configurations.any(|sps| sps.priority == self.priority && if sps.multicast { multicast } else { unicast }) {
            // The report's own memory holds two lists of the longest length.
            let row = if unicast { 0 } else { self.source.build.rows() as u32 / 2 };
            let capacity = self.source.build.codebook_bits as u32;
            let part = Part { kind, pucch_row: row, pusch_row: row, capacity, unicast, multicast, ..one_bit_each() };
            self.parts.push((part, Some([0; 2])));
        }
        number
    }

    /// The widest position on each channel, given each cell's bits per transport block and its codewords.
    fn widths(&self, cells: impl Iterator<Item = (u32, u8)> + Clone) -> Option<Part> {
        let config = self.source.config;
        let width =
            |bundled: bool| cells.clone().map(|(bits, tbs)| if bundled { bits } else { bits * u32::from(tbs) }).max();
        let (pucch_width, pusch_width) = (width(config.spatial_bundling_pucch)?, width(config.spatial_bundling_pusch)?);
        Some(Part { kind: PartKind::Dai, pucch_width, pusch_width, ..Part::default() })
    }

    fn unicast(&mut self, uplink_dai: UplinkDai, bits: impl Fn(&Cell) -> Option<u32> + Copy) -> u32 {
        let (number, config) = (self.next(), self.source.config);
        let part = self.widths(config.cells.iter().filter_map(|cell| Some((bits(cell)?, cell.codewords))));
        let (one_bit_dai, one_cell) = (config.counter_dai_bits == 1, config.cells.len() == 1);
        self.parts.extend(part.map(|part| (Part { uplink_dai, one_bit_dai, one_cell, unicast: true, ..part }, None)));
        number
    }

    fn groups(&mut self) -> u32 {
        let (number, config) = (self.next(), self.source.config);
        let cells = config.cells.iter().filter_map(|cell| Some((1, cell.multicast.as_ref()?.codewords)));
        let widths = self.widths(cells.clone()).unwrap_or_else(one_bit_each);
        let part = Part { uplink_dai: UplinkDai::Multicast, one_cell: cells.count() == 1, multicast: true, ..widths };
        let groups = config.multicast.iter().flat_map(|multicast| &multicast.groups);
        self.parts.extend(groups.filter(|group| group.feedback != GroupFeedback::Disabled).map(|_| (part, None)));
        number
    }

    /// Gives the sub-codebooks as much memory as there is, each up to the longest codebook.
    fn allot(&self) -> Result<Vec<Part>, Unsupported> {
        let build = self.source.build;
        let mut needed = 0;
        for share in (1..=build.codebook_bits as u32 / 4).rev().map(|nibbles| nibbles * 4) {
            let parts;
            (parts, needed) = self.lay_out(share);
            if needed <= build.rows() {
                return Ok(parts);
            }
        }
        within("bits of memory per feedback slot", 16 * needed, 16 * build.rows()).map(|()| Vec::new())
    }

    /// The parts if a multicast group gets `share` bits, and the rows that they then take.
    fn lay_out(&self, share: u32) -> (Vec<Part>, usize) {
        let (config, longest) = (self.source.config, self.source.build.codebook_bits as u32);
        let two_tbs = |cell: &Cell| cell.codewords == 2 || cell.multicast.as_ref().is_some_and(|m| m.codewords == 2);
        let channels_differ =
            config.spatial_bundling_pucch != config.spatial_bundling_pusch && config.cells.iter().any(two_tbs);
        let mut rows = 0;
        let mut take = |bits: usize| {
            let first = rows as u32;
            rows += bits.div_ceil(16);
            first
        };
        let parts = self.parts.iter().map(|&(mut part, bits)| {
            if matches!(part.kind, PartKind::Dai | PartKind::Occasions) {
                let allowed = longest.min(if part.unicast { share * UNICAST_SHARES } else { share });
                part.capacity = allowed / part.pucch_width.max(part.pusch_width);
                let [pucch, pusch] =
                    bits.unwrap_or([part.pucch_width, part.pusch_width].map(|w| (w * part.capacity) as usize));
                part.pucch_row = take(pucch.max(1));
                part.pusch_row = if channels_differ { take(pusch.max(1)) } else { part.pucch_row };
            }
            part
        });
        (parts.collect(), rows)
    }
}

fn one_bit_each() -> Part {
    Part { pucch_width: 1, pusch_width: 1, ..Part::default() }
}
