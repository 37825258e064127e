//! What would surprise the user of a configuration.

use super::serving::{Formats, Serving};
use super::{PucchGroup, name_cells};
use crate::remark::Remarks;

/// Says which cells refuse DCI 1_1.
pub fn fallback_only(group: &PucchGroup, remarks: &mut Remarks) {
    let is_fallback = |cell: &&Serving| cell.dedicated.is_some() && cell.formats == Formats::default();
    let (dormant, others): (Vec<_>, Vec<_>) =
        group.cells.iter().filter(is_fallback).partition(|cell| cell.is_dormant());
    let reasons = [
        (dormant, "its first active BWP is dormant"),
        (others, "no search space has DCI 1_1 or 1_2. A later RRCReconfiguration may add one"),
    ];
    for (cells, reason) in reasons.into_iter().filter(|(cells, _)| !cells.is_empty()) {
        let cells = name_cells(cells);
        remarks.note(format_args!("set fallback_only on {cells}, which allows DCI 1_0 alone: {reason}"));
    }
}

/// Says which cells may be TDD.
pub fn unknown_pattern(group: &PucchGroup, type1: bool, remarks: &mut Remarks) {
    let unknown: Vec<_> = group.cells.iter().filter(|cell| cell.common.is_none()).collect();
    if unknown.is_empty() {
        return;
    }
    let effect = if type1 {
        "On TDD the Type-1 codebook will be too long, as no uplink slot is pruned"
    } else {
        "On TDD that keeps the SPS receptions that uplink symbols cancel"
    };
    remarks.warn(format_args!(
        "no message has the common configuration of {}, so the TDD pattern is missing: assumed FDD. {effect}. \
         Give first the message that adds the cell, or SIB1 for the master's primary cell; or add tdd by hand",
        name_cells(unknown)
    ));
}
