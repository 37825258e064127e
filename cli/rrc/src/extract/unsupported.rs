//! Parameters that change the codebook in ways that the engine does not follow.

use super::PucchGroup;
use super::serving::Serving;
use crate::Result;
use crate::remark::Remarks;
use crate::value::{Lookup, Value};

const RETRANSMISSION: &str = "codebook retransmission";
const SWITCHING: &str = "PUCCH cell switching by DCI";

fn refuse(value: Option<&Value>, feature: &str) -> Result<()> {
    value.map_or(Ok(()), |value| Err(value.error(format_args!("{feature} is not supported"))))
}

pub fn check(group: &PucchGroup, remarks: &mut Remarks) -> Result<()> {
    let physical = group.physical;
    refuse(physical.get("pdsch-HARQ-ACK-Codebook-r16"), "the enhanced Type-2 codebook (enhancedDynamic)")?;
    refuse(group.own("pdsch-HARQ-ACK-Retx"), RETRANSMISSION)?;
    refuse(group.own("pucch-sSCellDyn"), SWITCHING)?;
    for codebook in 1..=3 {
        let field = format!("enableType{codebook}HARQ-ACK-MuxForDL-AssignmentAfterUL-Grant-r18");
        refuse(physical.get(&field), "feedback on PUSCH for a DCI after the grant")?;
    }
    let two_pools = group.cells.iter().any(has_second_pool);
    refuse(physical.get("ackNackFeedbackMode-r16").filter(|_| two_pools), "multi-TRP feedback")?;
    if group.own("uci-MuxWithDiffPrio").is_some() {
        remarks.note(
            "uci-MuxWithDiffPrio puts both priorities on one channel; each codebook is still a report of its own",
        );
    }
    group.cells.iter().try_for_each(|cell| check_cell(cell, remarks))?;
    refuse(group.cells[0].uplink.common.get("genericParameters.cyclicPrefix"), "the extended cyclic prefix")
}

fn check_cell(cell: &Serving, remarks: &mut Remarks) -> Result<()> {
    let dedicated = cell.dedicated;
    refuse(cell.downlink.common.get("genericParameters.cyclicPrefix"), "the extended cyclic prefix")?;
    let offset = dedicated.get("ca-SlotOffset-r16");
    refuse(offset.filter(|offset| offset.parts()[0].number::<i8>() != 0), "a slot offset between cells")?;
    refuse(dedicated.get("tdd-UL-DL-ConfigurationDedicated-IAB-MT-r16"), "an IAB node's slot format")?;
    let dtx = dedicated.get("cellDTX-DRX-Config-r18.cellDTX-DRX-ConfigType-r18");
    refuse(dtx.filter(|kind| kind.identifier() != "drx"), "cell DTX")?;
    for set in dedicated.entries("mc-DCI-SetOfCellsToAddModList-r18") {
        refuse(set.get("scheduledCellListDCI-1-3-r18"), "multi-cell scheduling by DCI 1_3")?;
    }
    if cell.formats.f1_2 {
        refuse(cell.pdsch().get("referenceOfSLIVDCI-1-2-r16"), "a start symbol that counts from the PDCCH")?;
        refuse(cell.pdsch().get("pdsch-HARQ-ACK-RetxDCI-1-2-r17"), RETRANSMISSION)?;
        refuse(cell.pdsch().get("pucch-sSCellDynDCI-1-2-r17"), SWITCHING)?;
    }
    let k_offsets = ["ntn-Config-r17.cellSpecificKoffset-r17", "atg-Config-r18.cellSpecificKoffset-r18"];
    if let Some(Value { place, name, .. }) = cell.common.first_of(&k_offsets) {
        remarks.warn(format_args!("{place}: {name} delays each PUCCH; in a scenario, give a report's slot without it"));
    }
    Ok(())
}

fn has_second_pool(cell: &Serving) -> bool {
    let pdcch = cell.downlink.dedicated.get("pdcch-Config");
    let lists = ["controlResourceSetToAddModList", "controlResourceSetToAddModListSizeExt-v1610"];
    let common = cell.downlink.common.get("pdcch-ConfigCommon.commonControlResourceSet");
    let mut coresets = lists.iter().flat_map(|list| pdcch.entries(list)).chain(common);
    coresets.any(|coreset| coreset.number_at("coresetPoolIndex-r16") == Some(1u8))
}
