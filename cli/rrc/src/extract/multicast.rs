//! Multicast feedback (TS 38.213 9.1.2.1 and clause 18).

use super::serving::Serving;
use super::{PucchGroup, cell, codebook_type, tdra, timing};
use crate::Result;
use crate::remark::Remarks;
use crate::value::{Lookup, Value};
use harqack_types::{CellMulticast, CodebookType, Config, Group, GroupFeedback, Multicast};

const CFR: &str = "cfr-ConfigMulticast-r17";
const FDM: &str = "fdmed-ReceptionMulticast-r17";

pub fn add(group: &PucchGroup, config: &mut Config, remarks: &mut Remarks) -> Result<()> {
    let lists = ["g-RNTI-ConfigToAddModList-r17", "g-CS-RNTI-ConfigToAddModList-r17"];
    let rntis: Vec<_> = lists.iter().flat_map(|list| group.mac.entries(list)).map(rnti).collect::<Result<_>>()?;
    let receiving: Vec<&Serving> = group.cells.iter().filter(|cell| cell.downlink.dedicated.has(CFR)).collect();
    if rntis.is_empty() || receiving.is_empty() {
        if !rntis.is_empty() || !receiving.is_empty() || group.physical.has("multicastConfig-r17") {
            remarks.warn(format_args!("left out multicast, which needs both a G-RNTI and {CFR} on an active BWP"));
        }
        return Ok(());
    }
    let mut multicast = Multicast::default();
    multicast.groups = rntis;
    let codebooks = group.physical.entries("multicastConfig-r17.pdsch-HARQ-ACK-CodebookListMulticast-r17");
    let first = codebooks.first().or(group.shared("pdsch-HARQ-ACK-Codebook"));
    multicast.codebook = first.map_or(config.codebook, codebook_type);
    multicast.high_priority_codebook = codebooks.get(1).map(codebook_type);
    multicast.fdm = receiving[0].dedicated.has(FDM);
    if let Some(other) = receiving.iter().find(|cell| cell.dedicated.has(FDM) != multicast.fdm) {
        return Err(other.place.error_in(FDM, "values that differ between cells are not supported"));
    }
    let mode = group.physical.identifier_at("multicastConfig-r17.type1CodebookGenerationMode-r17");
    multicast.mode1 = mode == Some("mode1") && !multicast.fdm;
    multicast.k1 = common_k1(group, &receiving, &multicast, config, remarks)?;
    config.multicast = Some(multicast);

    for (serving, cell) in group.cells.iter().zip(&mut config.cells) {
        let Some(cfr) = serving.downlink.dedicated.get(CFR) else { continue };
        let (pdsch, own) = (cfr.get("pdsch-ConfigMulticast-r17"), cell.multicast.insert(CellMulticast::default()));
        own.tdra = tdra::table(serving, pdsch, remarks)?;
        own.codewords = pdsch.number_at("maxNrofCodeWordsScheduledByDCI").unwrap_or(1);
        for config in cfr.entries("sps-ConfigMulticastToAddModList-r17") {
            let mut sps = cell::sps(config, serving.scs)?;
            sps.multicast = true;
            cell.sps.push(sps);
        }
    }
    Ok(())
}

fn rnti(config: &Value) -> Result<Group> {
    if let Some(option) =
        config.get("harq-FeedbackOptionMulticast-r17").filter(|option| option.identifier() == "nack-only")
    {
        return Err(option.error("NACK-only multicast feedback is not supported"));
    }
    let rnti = &config.mandatory("groupCommon-RNTI-r17").parts()[0];
    let mut group = Group::default();
    (group.rnti, group.cs) = (rnti.number(), rnti.name == "g-CS-RNTI");
    group.aggregation = config.number_at("pdsch-AggregationFactor-r17").unwrap_or(1);
    group.feedback = match config.identifier_at("harq-FeedbackEnablerMulticast-r17") {
        None => GroupFeedback::Disabled,
        Some("enabled") => GroupFeedback::Enabled,
        Some(_) => GroupFeedback::Dci,
    };
    Ok(group)
}

/// The engine has one multicast set for all cells and priorities; empty means each priority's unicast set.
fn common_k1(
    group: &PucchGroup,
    receiving: &[&Serving],
    multicast: &Multicast,
    config: &Config,
    remarks: &mut Remarks,
) -> Result<Vec<i16>> {
    let mut sets = Vec::new();
    for (priority, codebook) in
        (0..).zip([Some(multicast.codebook), multicast.high_priority_codebook].into_iter().flatten())
    {
        sets.extend(
            receiving.iter().map(|cell| (priority, codebook, *cell, k1(&group.cells[0], cell, priority, remarks))),
        );
    }
    if sets.iter().all(|(priority, .., k1)| timing::set(k1) == timing::set(config.k1_of(*priority))) {
        return Ok(Vec::new());
    }
    // Only Type-1 depends on the set.
    let mut type1 = sets.iter().filter(|(_, codebook, ..)| *codebook == CodebookType::SemiStatic);
    let chosen = type1.next().unwrap_or(&sets[0]).3.clone();
    match type1.find(|(.., k1)| timing::set(k1) != timing::set(&chosen)) {
        Some((_, _, cell, _)) => {
            Err(cell.place.error("multicast K1 sets that differ between cells or priorities are not supported"))
        }
        None => Ok(chosen),
    }
}

/// K1,M of one cell: the lists of the multicast formats that it is monitored for.
fn k1(pucch_cell: &Serving, cell: &Serving, priority: u8, remarks: &mut Remarks) -> Vec<i16> {
    let (uplink, unicast) = (pucch_cell.uplink.dedicated, pucch_cell.pucch(priority.into()));
    let listed = uplink.entries("pucch-ConfigurationListMulticast1-r17").get(usize::from(priority));
    let pucch = listed.or(uplink.get("pucch-ConfigMulticast1-r17")).or(unicast);

    let spaces = cell.downlink.dedicated.get(CFR).entries("pdcch-ConfigMulticast-r17.searchSpacesToAddModList").iter();
    let types = spaces.chain(cell.downlink.search_spaces()).map(|space| space.get("searchSpaceType-r17.common-r17"));
    let monitored =
        |format| types.clone().any(|common| common.has(format) || common.has("dci-Format4-1-AndFormat4-2-r17"));
    let (mut f4_1, mut f4_2) = (monitored("dci-Format4-1-r17"), monitored("dci-Format4-2-r17"));
    if !f4_1 && !f4_2 {
        remarks.warn(format_args!(
            "no message has a multicast search space of cell {}: assumed DCI 4_1 and 4_2",
            cell.index
        ));
        (f4_1, f4_2) = (true, true);
    }
    let mut k1 = Vec::new();
    if f4_2 {
        k1.extend(timing::list(pucch, &timing::LISTS_1_1).into_iter().filter(|&k1| k1 >= 0));
    }
    if f4_1 {
        let own = timing::list(pucch, &["dl-DataToUL-ACK-MulticastDCI-Format4-1-r17"]);
        k1.extend(if own.is_empty() { (1..=8).collect() } else { own });
    }
    timing::set(&k1).into_iter().collect()
}
