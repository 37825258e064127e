//! Makes the engine's configuration of one PUCCH group from what the UE has stored.

mod caveats;
mod cell;
mod multicast;
mod serving;
mod tdra;
mod timing;
mod type3;
mod unsupported;

use crate::remark::Remarks;
use crate::ue::Group;
use crate::value::{Lookup, Value};
use crate::{Options, Result};
use harqack_scenario::Problem;
use harqack_types::{CodebookType, Config, HighPriority, PucchSscell, ValidConfig};
use serving::Serving;

/// The cells that share a PUCCH, and their parameters.
struct PucchGroup<'a> {
    /// The cell with the PUCCH comes first.
    cells: Vec<Serving<'a>>,
    physical: Option<&'a Value>,
    mac: Option<&'a Value>,
    secondary: bool,
}

impl<'a> PucchGroup<'a> {
    /// A field of `PhysicalCellGroupConfig` that each PUCCH group has for itself.
    fn own(&self, stem: &str) -> Option<&'a Value> {
        self.physical.get(&format!("{stem}{}-r17", if self.secondary { "SecondaryPUCCHgroup" } else { "" }))
    }

    /// A field that the secondary group shares unless it has its own.
    fn shared(&self, name: &str) -> Option<&'a Value> {
        let own = self.physical.get(&format!("{name}-secondaryPUCCHgroup-r16"));
        own.filter(|_| self.secondary).or(self.physical.get(name))
    }
}

pub fn config(stored: &Group, options: &Options, remarks: &mut Remarks) -> Result<ValidConfig> {
    let dedicated = stored.dedicated.as_ref();
    let physical = dedicated.get("physicalCellGroupConfig");
    let cells = split(Serving::all(stored, options, remarks)?, stored, options, remarks)?;
    let secondary = options.secondary_pucch_group;
    let group = PucchGroup { cells, physical, mac: dedicated.get("mac-CellGroupConfig"), secondary };
    unsupported::check(&group, remarks)?;

    let mut config = Config::default();
    let codebooks = codebooks(&group, dedicated.is_some(), remarks);
    config.codebook = codebooks[0];
    config.pucch_scs_khz = group.cells[0].uplink_scs(remarks)?;
    config.k1 = timing::k1(&group, 0, config.codebook, config.pucch_scs_khz, remarks)?;
    config.subslot_symbols = timing::subslot_symbols(&group, 0)?;
    if let Some(&codebook) = codebooks.get(1) {
        let high = config.high_priority.insert(HighPriority::default());
        high.codebook = codebook;
        high.k1 = timing::k1(&group, 1, codebook, config.pucch_scs_khz, remarks)?;
        high.subslot_symbols = timing::subslot_symbols(&group, 1)?;
    }
    let enabled = |name| group.shared(name).is_some_and(|switch| switch.identifier() != "disabled");
    config.spatial_bundling_pucch = enabled("harq-ACK-SpatialBundlingPUCCH");
    config.spatial_bundling_pusch = enabled("harq-ACK-SpatialBundlingPUSCH");
    if physical.number_at("downlinkAssignmentIndexDCI-1-2-r16") == Some(1u8)
        && group.cells.iter().any(|cell| cell.formats.f1_2)
        && codebooks.contains(&CodebookType::Dynamic)
    {
        config.counter_dai_bits = 1;
        remarks.note("DCI 1_2 has a counter DAI of 1 bit; for feedback to other formats, set counter_dai_bits = 2");
    }
    for serving in &group.cells {
        let mut cell = cell::cell(serving, codebooks.len(), remarks)?;
        if codebooks.contains(&CodebookType::SemiStatic) {
            tdra::keep_monitored(serving, &mut cell, remarks);
        }
        config.cells.push(cell);
    }
    config.sps_first_feedback = sps_first_feedback(&group, &config)?;
    config.pucch_sscell = pucch_sscell(&group, remarks)?;
    type3::add(&group, &mut config, remarks)?;
    multicast::add(&group, &mut config, remarks)?;
    capabilities(&group, &mut config, options, remarks)?;
    caveats::fallback_only(&group, remarks);
    // Last, where it is hardest to miss.
    caveats::unknown_pattern(&group, has_type1(&config), remarks);
    config.validate().map_err(|invalid| {
        let problem = Problem::from(invalid).under("config");
        stored.place.error(format_args!("the configuration after this message is not supported: {problem}"))
    })
}

/// The cells of the PUCCH group that the user asks for, the one with the PUCCH first.
fn split<'a>(
    all: Vec<Serving<'a>>,
    stored: &Group,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Vec<Serving<'a>>> {
    let physical = stored.dedicated.as_ref().get("physicalCellGroupConfig");
    let switched_to = ["pucch-sSCell-r17", "pucch-sSCellSecondaryPUCCHgroup-r17"].map(|name| physical.number_at(name));
    let sp_cell = all[0].index;
    let pucch_cell = |cell: &Serving| {
        let own = cell.has_pucch() && !switched_to.contains(&Some(cell.index));
        cell.dedicated.number_at("pdsch-ServingCellConfig.pucch-Cell").unwrap_or(if own { cell.index } else { sp_cell })
    };
    let (primary, mut secondary): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|cell| cell.index == sp_cell || pucch_cell(cell) == sp_cell);
    secondary.sort_by_key(|cell| pucch_cell(cell) != cell.index);
    if let Some(stray) = secondary.iter().find(|cell| pucch_cell(cell) != secondary[0].index) {
        let (index, target) = (stray.index, pucch_cell(stray));
        let cause = format_args!("cell {index} has its feedback on cell {target}, which is not the one PUCCH SCell");
        return Err(stray.place.error_in("pucch-Cell", cause));
    }
    match (options.secondary_pucch_group, secondary.is_empty()) {
        (true, true) => Err(stored.place.error("no PUCCH SCell is configured, so there is no secondary PUCCH group")),
        (true, false) => Ok(secondary),
        (false, true) => Ok(primary),
        (false, false) => {
            let cells = name_cells(&secondary);
            remarks
                .note(format_args!("left out the secondary PUCCH group ({cells}); --pucch-group secondary gives it"));
            Ok(primary)
        }
    }
}

/// Such as "cell 8" or "cells 8, 9".
fn name_cells<'a>(cells: impl IntoIterator<Item = &'a Serving<'a>>) -> String {
    let indexes: Vec<_> = cells.into_iter().map(|cell| cell.index.to_string()).collect();
    format!("cell{} {}", if indexes.len() == 1 { "" } else { "s" }, indexes.join(", "))
}

fn codebook_type(value: &Value) -> CodebookType {
    if value.identifier() == "semiStatic" { CodebookType::SemiStatic } else { CodebookType::Dynamic }
}

/// The type of each priority's codebook.
fn codebooks(group: &PucchGroup, connected: bool, remarks: &mut Remarks) -> Vec<CodebookType> {
    if let Some(list) = group.physical.get("pdsch-HARQ-ACK-CodebookList-r16") {
        return list.parts().iter().map(codebook_type).collect();
    } else if let Some(codebook) = group.shared("pdsch-HARQ-ACK-Codebook") {
        return vec![codebook_type(codebook)];
    }
    remarks.warn(if connected {
        "no message has pdsch-HARQ-ACK-Codebook: assumed dynamic. Give the earlier messages first"
    } else {
        "SIB1 has no pdsch-HARQ-ACK-Codebook, dl-DataToUL-ACK or other dedicated parameter: assumed a dynamic \
         codebook, DCI 1_0 alone with its K1 set, and 8 processes. Give RRCSetup after it"
    });
    vec![CodebookType::Dynamic]
}

/// RRC sets it for each BWP, and the engine for all. It matters where SPS can meet a disabled process.
fn sps_first_feedback(group: &PucchGroup, config: &Config) -> Result<bool> {
    const FIELD: &str = "harq-FeedbackEnablingforSPSactive-r17";
    let enabled = |cell: &Serving| cell.downlink.dedicated.number_at(FIELD) == Some(1u8);
    let cells = group.cells.iter().zip(&config.cells);
    let mut affected = cells.filter(|(_, cell)| !cell.sps.is_empty() && !cell.feedback_disabled.is_empty());
    let Some((first, _)) = affected.next() else { return Ok(group.cells.iter().any(enabled)) };
    match affected.find(|(other, _)| enabled(other) != enabled(first)) {
        Some((other, _)) => Err(other.place.error_in(FIELD, "values that differ between cells are not supported")),
        None => Ok(enabled(first)),
    }
}

fn pucch_sscell(group: &PucchGroup, remarks: &mut Remarks) -> Result<Option<PucchSscell>> {
    let Some(pattern) = group.own("pucch-sSCellPattern") else { return Ok(None) };
    let index = group.own("pucch-sSCell").map(Value::number);
    let cell = group.cells.iter().find(|cell| Some(cell.index) == index);
    let mut sscell = PucchSscell::default();
    sscell.scs_khz =
        cell.ok_or_else(|| pattern.error("pucch-sSCell names no cell of the group"))?.uplink_scs(remarks)?;
    sscell.pattern = pattern.parts().iter().map(|slot| char::from(b'0' + slot.number::<u8>())).collect();
    Ok(Some(sscell))
}

fn has_type1(config: &Config) -> bool {
    let mut codebooks =
        (0..config.priorities()).flat_map(|p| [Some(config.codebook_of(p)), config.multicast_codebook_of(p)]);
    codebooks.any(|codebook| codebook == Some(CodebookType::SemiStatic))
}

/// What depends on the UE and not on the network.
fn capabilities(group: &PucchGroup, config: &mut Config, options: &Options, remarks: &mut Remarks) -> Result<()> {
    const FIELD: &str = "multiPDSCH-PerSlotType1-CB-r17";
    let type1 = has_type1(config);
    let capability = options.pdsch_per_slot.unwrap_or(1);
    // In Type-1 the network can overrule the capability (9.1.2.1).
    let overruled = |cell: &Serving| cell.dedicated.identifier_at(FIELD).filter(|_| type1);
    let several = |cell: &Serving| overruled(cell).map_or(capability > 1, |switch| switch == "enabled");
    if let Some(other) = group.cells.iter().find(|cell| several(cell) != several(&group.cells[0])) {
        let cause = "one occasion a slot on some cells, and several on others, is not supported; see --pdsch-per-slot";
        return Err(other.place.error_in(FIELD, cause));
    }
    let count = if several(&group.cells[0]) { capability.max(2) } else { 1 };
    if count != capability {
        remarks.note(format_args!("took pdsch_per_slot = {count} from {FIELD}"));
    } else if options.pdsch_per_slot.is_none() {
        remarks.note("assumed a UE capability of one PDSCH per slot; --pdsch-per-slot sets it");
    }
    if options.spec.is_none() && type1 {
        remarks.note("assumed that the UE follows Release 18; --spec v17 sets the earlier Type-1 rules");
    }
    (config.pdsch_per_slot, config.spec) = (count, options.spec.unwrap_or_default());
    Ok(())
}
