//! Type-3 and enhanced Type-3 (TS 38.213 9.1.4).

use super::PucchGroup;
use crate::Result;
use crate::remark::Remarks;
use crate::schema::TYPE3_ID;
use crate::value::{Lookup, Value};
use harqack_types::{Cell, Config, OneShot, OneShotCell};

pub fn add(group: &PucchGroup, config: &mut Config, remarks: &mut Remarks) -> Result<()> {
    if group.physical.has("pdsch-HARQ-ACK-OneShotFeedback-r16") {
        let one_shot = config.one_shot.insert(OneShot::default());
        one_shot.ndi = group.physical.has("pdsch-HARQ-ACK-OneShotFeedbackNDI-r16");
        one_shot.cbg = group.physical.has("pdsch-HARQ-ACK-OneShotFeedbackCBG-r16");
    }
    let which = if group.secondary { "Secondary" } else { "" };
    let entries = group.physical.entries(&format!("pdsch-HARQ-ACK-EnhType3{which}ToAddModList-r17"));
    let mut cells: Vec<&Cell> = config.cells.iter().collect();
    cells.sort_by_key(|cell| cell.index);
    config.enhanced_one_shot = entries.iter().map(|entry| enhanced(entry, &cells)).collect::<Result<_>>()?;
    for (position, entry) in entries.iter().enumerate() {
        let index: usize = entry.mandatory(TYPE3_ID).number();
        if index != position {
            remarks.note(format_args!("{TYPE3_ID} {index} is one_shot_index {position}"));
        }
    }
    Ok(())
}

/// Its lists have an element for each cell, by ascending index.
fn enhanced(entry: &Value, cells: &[&Cell]) -> Result<OneShot> {
    let mut one_shot = OneShot::default();
    one_shot.ndi = entry.has("pdsch-HARQ-ACK-EnhType3NDI-r17");
    one_shot.cbg = entry.has("pdsch-HARQ-ACK-EnhType3CBG-r17");
    let per_process = entry.first_of(&["perHARQ-Ext-r17", "applicable-r17.perHARQ"]);
    let elements = per_process.map_or(entry.entries("applicable-r17.perCC"), Value::parts);
    for (position, element) in elements.iter().enumerate() {
        let chosen = if per_process.is_some() { element.ones().next().is_some() } else { element.number::<u8>() == 1 };
        if !chosen {
            continue;
        }
        let cause = || format!("picks cell number {} of a PUCCH group of {}", position + 1, cells.len());
        let cell = cells.get(position).ok_or_else(|| element.error(cause()))?;
        let mut picked = OneShotCell::default();
        picked.cell = cell.index;
        picked.processes =
            per_process.map(|_| element.ones().filter(|&process| process < cell.harq_processes).collect());
        one_shot.cells.push(picked);
    }
    if one_shot.cells.is_empty() {
        return Err(entry.error("an entry that picks no cell is not supported"));
    }
    Ok(one_shot)
}
