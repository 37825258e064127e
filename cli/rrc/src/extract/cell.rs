//! One cell's part of the configuration.

use super::serving::{Formats, Serving, scs};
use super::tdra;
use crate::Result;
use crate::remark::Remarks;
use crate::value::{Lookup, Value};
use harqack_types::{Cell, DedicatedSlot, SYMBOLS_PER_SLOT, Scs, Sps, Tdd, TddPattern};

pub fn cell(serving: &Serving, priorities: usize, remarks: &mut Remarks) -> Result<Cell> {
    let (pdsch, bwp) = (serving.pdsch(), serving.downlink.dedicated);
    let shared = serving.dedicated.get("pdsch-ServingCellConfig");
    let mut cell = Cell::default();
    cell.index = serving.index;
    cell.scs_khz = serving.scs;
    cell.fallback_only = serving.formats == Formats::default();
    cell.codewords = pdsch.number_at("maxNrofCodeWordsScheduledByDCI").unwrap_or(1);
    cell.aggregation = pdsch.number_at("pdsch-AggregationFactor").unwrap_or(1);
    let processes = shared.first_of(&["nrofHARQ-ProcessesForPDSCH-v1700", "nrofHARQ-ProcessesForPDSCH"]);
    cell.harq_processes = processes.map_or(8, Value::number);
    let disabled = shared.get("downlinkHARQ-FeedbackDisabled-r17").into_iter().flat_map(Value::ones);
    cell.feedback_disabled = disabled.filter(|&process| process < cell.harq_processes).collect();

    let cbg = |priority: usize| {
        let list = shared.get("pdsch-CodeBlockGroupTransmissionList-r16");
        let config = list.map_or(shared.get("codeBlockGroupTransmission"), |list| list.parts().get(priority));
        config.number_at("maxCodeBlockGroupsPerTransportBlock").filter(|_| priority < priorities)
    };
    (cell.cbg, cell.cbg_high_priority) = (cbg(0), cbg(1));

    tdra::add(serving, &mut cell, remarks)?;
    if !cell.tdra_multi.is_empty() {
        cell.bundling_groups = serving.dedicated.number_at("nrofHARQ-BundlingGroups-r17");
        cell.time_bundling = serving.dedicated.has("timeDomainHARQ-BundlingType1-r17");
    }
    cell.tdd = tdd(serving)?;
    let configs = bwp.get("sps-Config").into_iter().chain(bwp.entries("sps-ConfigToAddModList-r16"));
    cell.sps = configs.map(|config| sps(config, serving.scs)).collect::<Result<_>>()?;
    Ok(cell)
}

pub fn sps(config: &Value, scs: Scs) -> Result<Sps> {
    if let Some(deferral) = config.get("sps-HARQ-Deferral-r17") {
        return Err(deferral.error("SPS deferral is not supported"));
    }
    let mut sps = Sps::default();
    sps.index = config.number_at("sps-ConfigIndex-r16").unwrap_or(0);
    let slots = config.first_of(&["periodicityExt-r17", "periodicityExt-r16"]);
    sps.period_slots = slots.map_or(config.mandatory("periodicity").number::<u32>() << scs.mu(), Value::number);
    sps.aggregation = config.number_at("pdsch-AggregationFactor-r16");
    sps.priority = config.number_at("harq-CodebookID-r16").unwrap_or(1) - 1;
    sps.harq_processes = config.first_of(&["nrofHARQ-Processes-v1710", "nrofHARQ-Processes"]).map_or(1, Value::number);
    sps.harq_offset = config.first_of(&["harq-ProcID-Offset-v1700", "harq-ProcID-Offset-r16"]).map_or(0, Value::number);
    Ok(sps)
}

fn tdd(serving: &Serving) -> Result<Option<Tdd>> {
    let slots = serving.dedicated.entries("tdd-UL-DL-ConfigurationDedicated.slotSpecificConfigurationsToAddModList");
    let Some(common) = serving.common.get("tdd-UL-DL-ConfigurationCommon") else {
        let cause = "needs tdd-UL-DL-ConfigurationCommon; give SIB1, or the message that adds the cell, first";
        return slots.first().map_or(Ok(None), |slot| Err(slot.error(cause)));
    };
    let mut tdd = Tdd::default();
    tdd.ref_scs_khz = scs(common.mandatory("referenceSubcarrierSpacing"))?;
    tdd.pattern1 = pattern(common.mandatory("pattern1"));
    tdd.pattern2 = common.get("pattern2").map(pattern);
    tdd.dedicated = slots.iter().map(dedicated_slot).collect();
    Ok(Some(tdd))
}

fn pattern(value: &Value) -> TddPattern {
    let period =
        value.get("dl-UL-TransmissionPeriodicity-v1530").unwrap_or(value.mandatory("dl-UL-TransmissionPeriodicity"));
    let mut pattern = TddPattern::default();
    pattern.period_ms = period.identifier()["ms".len()..].replace('p', ".").parse().expect("it is like ms0p625");
    pattern.dl_slots = value.mandatory("nrofDownlinkSlots").number();
    pattern.dl_symbols = value.mandatory("nrofDownlinkSymbols").number();
    pattern.ul_slots = value.mandatory("nrofUplinkSlots").number();
    pattern.ul_symbols = value.mandatory("nrofUplinkSymbols").number();
    pattern
}

fn dedicated_slot(value: &Value) -> DedicatedSlot {
    let symbols = value.mandatory("symbols");
    let count = |all, some| if symbols.has(all) { SYMBOLS_PER_SLOT } else { symbols.number_at(some).unwrap_or(0) };
    let mut slot = DedicatedSlot::default();
    slot.slot = value.mandatory("slotIndex").number();
    slot.dl_symbols = count("allDownlink", "explicit.nrofDownlinkSymbols");
    slot.ul_symbols = count("allUplink", "explicit.nrofUplinkSymbols");
    slot
}
