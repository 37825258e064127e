//! The cells, what each DCI format means on them, and their time domain tables.

use super::occasions::slivs;
use super::parts::Parts;
use super::tables::Tables;
use super::{Source, shift};
use crate::error::Unsupported;
use crate::records::{FORMATS, mask};
use alloc::vec::Vec;
use harqack_regs::{self as regs, CellIndex, DciClass, Tdra};
use harqack_types::{Cell, CodebookType, Config, Format, GroupFeedback, Row};

pub fn write(source: &Source<'_>, parts: &[Parts], tables: &mut Tables) -> Result<(), Unsupported> {
    let config = source.config;
    for index in 0..32 {
        let number = source.cells.iter().position(|cell| usize::from(cell.index) == index);
        tables.set(index, CellIndex { valid: number.is_some(), cell: number.unwrap_or(0) as u32 });
    }
    for (number, cell) in source.cells.iter().enumerate() {
        let mut classes = 0;
        for (priority, parts) in (0..).zip(parts) {
            for (format, code) in FORMATS {
                for common in [false, true] {
                    let Some(class) = class(config, cell, priority, format, parts) else { continue };
                    if common && cell.tdra_common.is_empty() {
                        continue;
                    }
                    let index = 16 * usize::from(priority) + 2 * code as usize + usize::from(common);
                    let class = with_table(class, cell, format, common, tables)?;
                    tables.set(32 * number + index, class);
                    classes |= 1 << index;
                }
            }
        }
        let entry = regs::Cell {
            shift: shift(cell.scs_khz),
            processes: cell.harq_processes.into(),
            primary: cell.index == config.cells[0].index,
            sps: mask(cell.sps.iter().map(|sps| sps.index)),
            classes,
        };
        tables.set(number, entry);
    }
    write_groups(config, tables);
    Ok(())
}

/// `None` where the cell does not monitor the format at this priority.
fn class(config: &Config, cell: &Cell, priority: u8, format: Format, parts: &Parts) -> Option<DciClass> {
    let (codebook, codewords, own) = if format.is_multicast() {
        (config.multicast_codebook_of(priority)?, cell.multicast.as_ref()?.codewords, parts.multicast)
    } else if cell.fallback_only && format != Format::F1_0 {
        return None;
    } else {
        (config.codebook_of(priority), cell.codewords, parts.unicast)
    };
    let type1 = codebook == CodebookType::SemiStatic;
    let aggregates = format == Format::F1_2 || format == Format::F1_1 && cell.max_pdschs() == 1;
    let cbg = cell.cbg_of(priority).filter(|_| format == Format::F1_1);
    let second = !type1 && !format.is_multicast() && (cbg.is_some() || cell.bundling_groups != Some(1));
    Some(DciClass {
        aggregation: if aggregates { cell.aggregation.into() } else { 1 },
        sps_aggregation: format != Format::F1_0,
        cbg: cbg.unwrap_or(0).into(),
        two_tbs: codewords == 2 && matches!(format, Format::F1_1 | Format::F4_2),
        groups: if type1 { 1 } else { cell.bundling_groups.unwrap_or(0).into() },
        shared: !type1 || cell.time_bundling,
        type1,
        fdm: own.fdm,
        part: own.first,
        multi_part: if second { own.second } else { own.first },
        sps_part: own.sps,
        ..DciClass::default()
    })
}

fn with_table(
    class: DciClass,
    cell: &Cell,
    format: Format,
    common: bool,
    tables: &mut Tables,
) -> Result<DciClass, Unsupported> {
    let rows: Vec<&[Row]> =
        (0..).map_while(|row| cell.row(format, common, row)).filter(|_| format != Format::F1_3).collect();
    let stride = rows.iter().map(|row| row.len()).max().unwrap_or(1).next_power_of_two();
    let (slivs, slot) = (slivs(cell), cell.scs_khz.slot_start(1) as u32);
    let entry = |row: &[Row], index: usize| {
        let (own, last) = (row.get(index)?, row.last()?);
        let placed = if cell.time_bundling { last } else { own };
        Some(Tdra {
            k0: u32::from(own.k0) * slot,
            last_k0: u32::from(last.k0) * slot,
            first_symbol: own.start.into(),
            last_symbol: own.last_symbol().into(),
            end_symbol: last.last_symbol().into(),
            repetitions: own.repetitions.unwrap_or(0).into(),
            pdschs: row.len() as u32,
            sliv: slivs.binary_search(&(placed.start, placed.last_symbol())).map_or(0, |at| at as u32 + 1),
        })
    };
    let entries = rows.iter().flat_map(|row| (0..stride).map(|index| entry(row, index).unwrap_or_default()));
    let tdra = tables.share("entries of time domain tables", entries)?;
    Ok(DciClass { tdra, rows: rows.len() as u32, stride: stride.ilog2(), ..class })
}

/// Type-2 takes the G-RNTIs in ascending order, then the G-CS-RNTIs (9.1.3.1).
fn write_groups(config: &Config, tables: &mut Tables) {
    let groups = config.multicast.as_ref().map_or(&[][..], |multicast| &multicast.groups);
    let with_feedback = groups.iter().filter(|group| group.feedback != GroupFeedback::Disabled);
    for (index, group) in groups.iter().enumerate() {
        let rank = with_feedback.clone().filter(|other| (other.cs, other.rnti) < (group.cs, group.rnti)).count() as u32;
        let feedback = group.feedback != GroupFeedback::Disabled;
        let (not_cs, fixed_feedback) = (!group.cs, group.feedback != GroupFeedback::Dci);
        let aggregation = group.aggregation.into();
        tables.set(index, regs::Group { rank, feedback, aggregation, not_cs, fixed_feedback });
    }
}
