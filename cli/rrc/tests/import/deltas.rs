//! RRC's rules from message to message.

use crate::*;
use harqack_rrc::CellGroup;
use serde_json::json;

const TABLE: &str = "pdsch-TimeDomainAllocationList setup : { { k0 1, startSymbolAndLength 53 } }";

fn secondary(index: u8) -> String {
    format!(
        "secondaryCellGroup CONTAINING {{ cellGroupId 1, physicalCellGroupConfig {{
                pdsch-HARQ-ACK-Codebook semiStatic }},
            spCellConfig {{ servCellIndex {index}, reconfigurationWithSync {{ spCellConfigCommon {{
                {COMMON} }} }} }} }}"
    )
}

#[test]
fn need_m_keeps_and_need_r_releases() {
    let first = pdsch(&format!("{TABLE}, pdsch-AggregationFactor n4, maxNrofCodeWordsScheduledByDCI n2"));
    // With no parent, nothing below it changes.
    let cell = &after(&[first.clone(), downlink("")])["cells"][0];
    assert_eq!((&cell["aggregation"], &cell["codewords"]), (&json!(4), &json!(2)));
    let cell = &after(&[first, pdsch("")])["cells"][0];
    assert_eq!((&cell["aggregation"], &cell["codewords"]), (&Value::Null, &Value::Null));
    assert_eq!(rows(&cell["tdra"]), json!([[1, 2, 12]]));
    assert_eq!(after(&[pucch("")])["k1"], json!([4, 5]));
    assert_eq!(after(&[pucch("dl-DataToUL-ACK { 7 }")])["k1"], json!([7]));
}

#[test]
fn a_release_takes_all_below_it() {
    for release in [pdsch("pdsch-TimeDomainAllocationList release : NULL"), downlink("pdsch-Config release : NULL")] {
        assert_eq!(rows(&after(&[pdsch(TABLE), release, pdsch("")])["cells"][0]["tdra"]), json!([[0, 1, 13]]));
    }
}

#[test]
fn lists_release_and_then_add_or_modify() {
    let sixteen = "pdsch-ServingCellConfig setup : { nrofHARQ-ProcessesForPDSCH n16 }";
    let cells = [scell(5, sixteen), scell(2, sixteen), scell(3, sixteen)].concat();
    let config = after(&[cells.clone(), scell(2, ""), group("sCellToReleaseList { 3, 9 }")]);
    assert_eq!((indexes(&config["cells"]), &config["cells"][1]["harq_processes"]), (vec![0, 2, 5], &json!(16)));
    let anew = scell(2, "").replace("cellGroupId 0,", "cellGroupId 0, sCellToReleaseList { 2 },");
    assert_eq!(after(&[cells, anew])["cells"][1]["harq_processes"], 8);
    let fallback = after(&[downlink(
        "pdcch-Config setup : { searchSpacesToReleaseList { 2 }, searchSpacesToAddModList {
        { searchSpaceId 4, searchSpaceType ue-Specific : { dci-Formats formats0-0-And-1-0 } } } }",
    )]);
    assert_eq!(fallback["cells"][0]["fallback_only"], true);
}

#[test]
fn the_first_active_bwps_count_and_stay() {
    let bwps = serving(&format!(
        "downlinkBWP-ToAddModList {{ {{ bwp-Id 2, bwp-Common {{ genericParameters {{ subcarrierSpacing kHz60 }} }},
            bwp-Dedicated {{ {DCI_1_1}, pdsch-Config setup : {{ {TABLE} }} }} }} }},
        firstActiveDownlinkBWP-Id 2,
        uplinkConfig {{ firstActiveUplinkBWP-Id 1, uplinkBWP-ToAddModList {{ {{ bwp-Id 1,
            bwp-Common {{ genericParameters {{ subcarrierSpacing kHz15 }} }},
            bwp-Dedicated {{ pucch-Config setup : {{ dl-DataToUL-ACK {{ 1 }} }} }} }} }} }}"
    ));
    let config = after(&[bwps.clone(), serving("uplinkConfig { }")]);
    let cell = &config["cells"][0];
    assert_eq!(
        json!([cell["scs_khz"], cell["tdra_common"], config["pucch_scs_khz"], config["k1"]]),
        json!([60, null, 15, [1]])
    );
    let back = after(&[bwps.clone(), serving("firstActiveDownlinkBWP-Id 0")]);
    assert_eq!(json!([back["cells"][0]["scs_khz"], back["pucch_scs_khz"]]), json!([30, 15]));
    assert_refused(&[base(), bwps, serving("downlinkBWP-ToReleaseList { 2 }")], "no message configures this BWP");
}

#[test]
fn a_handover_replaces_the_common_part_and_keeps_the_rest() {
    let handover =
        group("spCellConfig { reconfigurationWithSync { spCellConfigCommon { dmrs-TypeA-Position pos2 } } }");
    let config = after(&[scell(1, ""), handover]);
    assert_eq!(
        json!([config["cells"][0]["tdd"], config["cells"][0]["scs_khz"], config["k1"]]),
        json!([null, 30, [4, 5]])
    );
    assert_eq!(indexes(&config["cells"]), [0, 1]);
}

#[test]
fn setup_full_configuration_and_reestablishment_start_afresh() {
    let master = "masterCellGroup { cellGroupId 0, physicalCellGroupConfig { pdsch-HARQ-ACK-Codebook semiStatic } }";
    let full = format!("nonCriticalExtension {{ {master}, fullConfig true }}");
    let reestablished = message("rrcReestablishment", "") + &semi_static();
    for fresh in [message("rrcSetup", master), message("rrcReconfiguration", &full), reestablished] {
        let config = import(&[base(), scell(1, ""), sib1(&COMMON.replace("Slots 7", "Slots 6")), fresh]).config;
        assert_eq!((indexes(&config["cells"]), &config["k1"]), (vec![0], &json!([1, 2, 3, 4, 5, 6, 7, 8])));
        assert_eq!(
            json!([config["codebook"], config["cells"][0]["tdd"]["pattern1"]["dl_slots"]]),
            json!(["semi-static", 6])
        );
    }
}

#[test]
fn reestablishment_keeps_the_groups_own_parameters() {
    let config =
        after(&[semi_static(), message("rrcReestablishment", ""), pucch("dl-DataToUL-ACK { 7 }"), downlink(DCI_1_1)]);
    assert_eq!(json!([config["codebook"], config["k1"]]), json!(["semi-static", [7]]));
}

#[test]
fn resume_after_a_handover_does_not_go_back_to_the_first_sib1() {
    let target = COMMON.replace("Slots 7", "Slots 6");
    let handover =
        group(&format!("spCellConfig {{ reconfigurationWithSync {{ spCellConfigCommon {{ {target} }} }} }}"));
    assert_eq!(dl_slots(&after(&[handover.clone(), message("rrcResume", "")])), 6);
    assert_eq!(dl_slots(&after(&[handover, sib1(COMMON), message("rrcResume", "")])), 7);
}

#[test]
fn a_delta_with_no_setup_is_said() {
    let delta = message("rrcReconfiguration", "masterCellGroup { cellGroupId 0, spCellConfig { } }");
    assert_has(&import(&[sib1(COMMON), delta.clone()]).warnings, "1:1 modifies a cell group whose setup is in no dump");
    assert_eq!(after(&[delta]), after(&[]));
}

#[test]
fn resume_drops_the_scells_unless_it_restores_them() {
    let restore = "nonCriticalExtension { nonCriticalExtension { restoreMCG-SCells-r16 true } }";
    assert_eq!(indexes(&after(&[scell(1, ""), message("rrcResume", "")])["cells"]), [0]);
    assert_eq!(indexes(&after(&[scell(1, ""), message("rrcResume", restore)])["cells"]), [0, 1]);
}

#[test]
fn a_later_sib1_only_fills_a_gap() {
    let neighbour = import(&[base(), sib1(&COMMON.replace("Slots 7", "Slots 6"))]);
    assert_eq!(neighbour.config, after(&[]));
    assert_has(&neighbour.notes, "left out the SIB1 at 1:1");
    assert_eq!(
        import(&[physical(""), downlink(DCI_1_1), pucch("dl-DataToUL-ACK { 4, 5 }"), sib1(COMMON)]).config,
        after(&[])
    );
}

#[test]
fn a_conditional_reconfiguration_is_not_applied() {
    let candidate =
        format!("conditionalReconfiguration-r16 {{ condRRCReconfig-r16 CONTAINING {{ {} }} }}", secondary(8));
    let outcome = import(&[base(), message("rrcReconfiguration", &candidate)]);
    assert!(!outcome.notes.contains("secondary"), "{}", outcome.notes);
}

#[test]
fn nr_dc_has_two_cell_groups() {
    let scg = format!(
        "mrdc-SecondaryCellGroupConfig setup : {{ mrdc-SecondaryCellGroup nr-SCG : CONTAINING {{ {} }} }}",
        secondary(8)
    );
    let files = [base(), message("rrcReconfiguration", &scg)];
    let master = import(&files);
    assert_eq!(master.config, after(&[]));
    assert_has(&master.notes, "--cell-group secondary");
    let wanted = Options { cell_group: Some(CellGroup::Secondary), ..options() };
    assert_eq!(indexes(&try_with(wanted.clone(), &files).unwrap().config["cells"]), [8]);
    assert_has(&try_with(wanted, &[base()]).unwrap_err(), "no message configures a secondary cell group");
}

#[test]
fn en_dc_adds_and_releases_through_lte() {
    let lte = |fields: &str| {
        format!("{{ criticalExtensions c1 : rrcConnectionReconfiguration-r8 : {{ nr-Config-r15 {fields} }} }}")
    };
    let add = |anew, index| {
        lte(&format!(
            "setup : {{ endc-ReleaseAndAdd-r15 {anew}, nr-SecondaryCellGroupConfig-r15 {{ {} }} }}",
            secondary(index)
        ))
    };
    let cell = scell(9, "").replace("cellGroupId 0", "cellGroupId 1");
    let changed = import(&[add("FALSE", 8), cell.clone(), add("FALSE", 7)]);
    assert_eq!(indexes(&changed.config["cells"]), [7, 9]);
    assert_has(&changed.notes, "kept the earlier SCells across the PSCell change at 2:");
    assert_eq!(indexes(&import(&[add("FALSE", 8), cell.clone(), add("TRUE", 7)]).config["cells"]), [7]);
    for anew in ["{ fullConfig-r9 true }", "{ c1 : rrcConnectionReestablishment-r8 : { } }"] {
        let files = [add("FALSE", 8), cell.clone(), anew.into(), add("FALSE", 7)];
        assert_eq!(indexes(&import(&files).config["cells"]), [7]);
    }
    // From standalone NR, the UE goes to LTE.
    let files = [base(), "{ c1 : rrcConnectionSetup-r8 : { } }".into(), add("FALSE", 8)];
    assert_eq!(indexes(&import(&files).config["cells"]), [8]);
    assert_has(&import(&[sib1(COMMON), add("FALSE", 8)]).notes, "left out the SIB1 at 0:1");
    assert_has(&import(&[add("FALSE", 8), lte("release : NULL")]).warnings, "1:1 releases the cell group");
}

#[test]
fn what_is_missing_is_said() {
    let alone = import(&[sib1(COMMON)]);
    assert_has(&alone.warnings, "SIB1 has no pdsch-HARQ-ACK-Codebook");
    assert_eq!(
        json!([alone.config["k1"], alone.config["cells"][0]["fallback_only"]]),
        json!([[1, 2, 3, 4, 5, 6, 7, 8], true])
    );
    let delta = import(&[pucch("dl-DataToUL-ACK { 3 }")]);
    for missing in ["TDD pattern is missing", "assumed 15 kHz", "assumed dynamic", "default table A", "assumed DCI 1_1"]
    {
        assert_has(&delta.warnings, missing);
    }
    assert!(!delta.warnings.contains("TYPE-1"));
    assert_has(&import(&[semi_static(), serving("")]).warnings, "the Type-1 codebook will be too long");
    let told = try_with(Options { scs: Some(480.try_into().unwrap()), ..options() }, &[serving("")]).unwrap();
    assert_eq!(json!([told.config["pucch_scs_khz"], told.config["k1"]]), json!([480, [7, 8, 12, 16, 20, 24, 28, 32]]));
    assert_has(&import(&[base(), pdsch("something-r19 true")]).warnings, "1:1: something-r19 is newer than Release 18");
    assert_refused(&[physical("")], "no message configures a primary cell");
}
