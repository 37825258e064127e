//! Each parameter that the engine supports.

use crate::*;
use serde_json::json;

const TWO_PRIORITIES: &str = "pdsch-HARQ-ACK-CodebookList-r16 setup : { semiStatic, dynamic }";

fn shared(fields: &str) -> String {
    serving(&format!("pdsch-ServingCellConfig setup : {{ {fields} }}"))
}

#[test]
fn every_sliv_decodes() {
    for length in 2..=14 {
        for start in 0..=14 - length {
            let sliv =
                if length - 1 <= 7 { 14 * (length - 1) + start } else { 14 * (14 - length + 1) + (14 - 1 - start) };
            let config = after(&[pdsch(&format!(
                "pdsch-TimeDomainAllocationList setup : {{ {{ startSymbolAndLength {sliv} }} }}"
            ))]);
            assert_eq!(rows(&config["cells"][0]["tdra"]), json!([[0, start, length]]));
        }
    }
}

#[test]
fn default_table_a_follows_the_dmrs_position() {
    let bare = sib1(
        "downlinkConfigCommon { initialDownlinkBWP { genericParameters { subcarrierSpacing kHz15 },
        pdcch-ConfigCommon setup : { searchSpaceSIB1 0 } } }",
    );
    let mib = "{ message mib : { dmrs-TypeA-Position pos3, pdcch-ConfigSIB1 { } } }".to_string();
    let (assumed, known) = (import(&[&bare]), import(&[&mib, &bare]));
    assert_has(&assumed.warnings, "assumed pos2");
    assert!(!known.warnings.contains("pos2"));
    let pick = |table: &Value| [0, 5, 6, 15].map(|row| rows(table)[row].clone()).to_vec();
    assert_eq!(json!(pick(&assumed.config["cells"][0]["tdra"])), json!([[0, 2, 12], [0, 9, 4], [0, 4, 4], [0, 8, 4]]));
    assert_eq!(json!(pick(&known.config["cells"][0]["tdra"])), json!([[0, 3, 11], [0, 10, 4], [0, 6, 4], [0, 8, 4]]));
    // CORESET 0 goes on using it beside a dedicated table.
    let dedicated =
        import(&[mib, bare, pdsch("pdsch-TimeDomainAllocationList setup : { { startSymbolAndLength 40 } }")]);
    assert_eq!(dedicated.config["cells"][0]["tdra_common"], known.config["cells"][0]["tdra"]);
}

#[test]
fn type_1_counts_only_the_tables_of_monitored_formats() {
    let with = |table: &str| {
        let fields = format!("{DCI_1_1}, pdsch-Config setup : {{ {table} }}");
        scell(1, "").replace(DCI_1_1, &fields)
    };
    let own = with("pdsch-TimeDomainAllocationList setup : { { startSymbolAndLength 53 } }");
    let common = |messages: &[String]| after(messages)["cells"][1]["tdra_common"].is_array();
    assert!(!common(&[semi_static(), own.clone()]));
    let fallback =
        "{ searchSpaceId 4, searchSpaceType ue-Specific : { dci-Formats formats0-0-And-1-0 } }, { searchSpaceId 2";
    assert!(common(&[semi_static(), own.replace("{ searchSpaceId 2", fallback)]));
    assert!(common(&[own]));
    let multi = with(
        "pdsch-TimeDomainAllocationListForMultiPDSCH-r17 setup : {
        { pdsch-TDRA-List-r17 { { startSymbolAndLength-r16 26 }, { k0-r16 1, startSymbolAndLength-r16 53 } } } }",
    );
    let cell = &after(&[semi_static(), multi])["cells"][1];
    assert_eq!(json!([rows(&cell["tdra"]), cell["tdra_common"]]), json!([[[1, 2, 12]], null]));
}

#[test]
fn fallback_only_has_its_reason() {
    let notes = |delta: String| import(&[base(), delta]).notes;
    let fallback = downlink(&DCI_1_1.replace("0-1-And-1-1", "0-0-And-1-0"));
    assert_has(&notes(fallback), "fallback_only on cell 0, which allows DCI 1_0 alone: no search space has DCI 1_1");
    assert_has(&notes(scell(1, "dormantBWP-Config-r16 setup : { dormantBWP-Id-r16 0 }")), "BWP is dormant");
    assert!(!notes(scell(1, "")).contains("fallback_only"));
}

#[test]
fn later_versions_of_a_field_overrule() {
    assert_eq!(after(&[pucch("dl-DataToUL-ACK-r16 setup : { -1, 3 }")])["k1"], json!([-1, 3]));
    assert_eq!(after(&[pucch("dl-DataToUL-ACK-r17 setup : { 100 }")])["k1"], json!([100]));
    assert_eq!(after(&[pucch("dl-DataToUL-ACK-v1700 setup : { 31 }")])["k1"], json!([31]));
    let table = pdsch(
        "pdsch-TimeDomainAllocationList-r16 setup : {
        { k0-r16 2, startSymbolAndLength-r16 53, repetitionNumber-r16 n16, k0-v1710 40 } }",
    );
    assert_eq!(after(&[table])["cells"][0]["tdra"], json!([{"k0": 40, "start": 2, "length": 12, "repetitions": 16}]));
    let processes = shared("nrofHARQ-ProcessesForPDSCH n10, nrofHARQ-ProcessesForPDSCH-v1700 n32");
    assert_eq!(after(&[processes])["cells"][0]["harq_processes"], 32);
    let pattern =
        sib1(&COMMON.replace("ms5,", "ms0p5, dl-UL-TransmissionPeriodicity-v1530 ms4,").replace("Slots 7", "Slots 5"));
    assert_eq!(import(&[pattern]).config["cells"][0]["tdd"]["pattern1"]["period_ms"], 4.0);
}

#[test]
fn dci_1_2_counts_only_where_it_is_monitored() {
    let configured = [
        physical("downlinkAssignmentIndexDCI-1-2-r16 n1"),
        pucch("dl-DataToUL-ACK-DCI-1-2-r16 setup : { 5, 1 }"),
        pdsch("pdsch-TimeDomainAllocationListDCI-1-2-r16 setup : { { startSymbolAndLength-r16 26 } }"),
    ]
    .concat();
    assert_eq!(after(std::slice::from_ref(&configured)), after(&[]));
    let early_names = after(&[configured.replace("DCI-1-2", "ForDCI-Format1-2"), downlink(DCI_1_2)]);
    let config = after(&[configured, downlink(DCI_1_2)]);
    assert_eq!(early_names, config);
    assert_eq!(json!([config["k1"], config["counter_dai_bits"]]), json!([[4, 5, 1], 1]));
    assert_eq!(rows(&config["cells"][0]["tdra_1_2"]), json!([[0, 12, 2]]));
}

#[test]
fn a_cross_scheduled_cell_takes_its_formats_from_its_scheduler() {
    let crossed = "crossCarrierSchedulingConfig { schedulingCellInfo other : { schedulingCellId 0 } }";
    let cell = scell(1, crossed).replace(", searchSpaceType ue-Specific : { dci-Formats formats0-1-And-1-1 }", "");
    assert_eq!(after(&[cell.replace("searchSpaceId 2", "searchSpaceId 7")])["cells"][1]["fallback_only"], true);
    assert_eq!(after(&[cell])["cells"][1]["fallback_only"], Value::Null);
    let dormant = scell(1, "dormantBWP-Config-r16 setup : { dormantBWP-Id-r16 0 }");
    assert_eq!(after(&[dormant])["cells"][1]["fallback_only"], true);
}

#[test]
fn two_priorities() {
    let config = after(&[
        physical(TWO_PRIORITIES),
        uplink(
            "pucch-ConfigurationList-r16 setup : { { dl-DataToUL-ACK { 6 } },
            { dl-DataToUL-ACK { 1, 2 }, subslotLengthForPUCCH-r16 normalCP-r16 : n7 } }",
        ),
        shared(
            "pdsch-CodeBlockGroupTransmissionList-r16 setup : {
            { maxCodeBlockGroupsPerTransportBlock n8 }, { maxCodeBlockGroupsPerTransportBlock n2 } }",
        ),
    ]);
    assert_eq!(json!([config["codebook"], config["k1"], config["subslot_symbols"]]), json!(["semi-static", [6], null]));
    assert_eq!(config["high_priority"], json!({"codebook": "dynamic", "k1": [1, 2], "subslot_symbols": 7}));
    assert_eq!(json!([config["cells"][0]["cbg"], config["cells"][0]["cbg_high_priority"]]), json!([8, 2]));
    let cell =
        &after(&[shared("codeBlockGroupTransmission setup : { maxCodeBlockGroupsPerTransportBlock n6 }")])["cells"][0];
    assert_eq!(json!([cell["cbg"], cell["cbg_high_priority"]]), json!([6, null]));
}

#[test]
fn sps_and_disabled_feedback() {
    let config = after(&[
        physical(TWO_PRIORITIES),
        shared("downlinkHARQ-FeedbackDisabled-r17 setup : '01000001 10000000 00000000 00000000'B"),
        downlink(
            "sps-Config setup : { periodicity ms20, nrofHARQ-Processes 2 },
                harq-FeedbackEnablingforSPSactive-r17 TRUE,
            sps-ConfigToAddModList-r16 { { periodicity ms10, nrofHARQ-Processes 3, sps-ConfigIndex-r16 4,
                harq-ProcID-Offset-r16 2, periodicityExt-r16 5, harq-CodebookID-r16 2,
                pdsch-AggregationFactor-r16 n1 } }",
        ),
    ]);
    let expected = json!([
        {"index": 0, "period_slots": 40, "harq_processes": 2, "harq_offset": 0},
        {"index": 4, "period_slots": 5, "aggregation": 1, "priority": 1, "harq_processes": 3, "harq_offset": 2},
    ]);
    assert_eq!(config["cells"][0]["sps"], expected);
    // Process 8 is not configured.
    assert_eq!(json!([config["cells"][0]["feedback_disabled"], config["sps_first_feedback"]]), json!([[1, 7], true]));
}

#[test]
fn several_pdschs_per_dci() {
    let table = pdsch(
        "pdsch-TimeDomainAllocationListForMultiPDSCH-r17 setup : {
        { pdsch-TDRA-List-r17 { { startSymbolAndLength-r16 53 }, { k0-r16 1, startSymbolAndLength-r16 40 } } } }",
    );
    let cell = &after(&[
        table,
        serving(
            "nrofHARQ-BundlingGroups-r17 n2,
                timeDomainHARQ-BundlingType1-r17 enabled",
        ),
    ])["cells"][0];
    assert_eq!(rows(&cell["tdra_multi"][0]), json!([[0, 2, 12], [1, 1, 13]]));
    assert_eq!(json!([cell["bundling_groups"], cell["time_bundling"]]), json!([2, true]));
}

#[test]
fn the_network_overrules_the_capability_in_type_1() {
    let count = |codebook: String, switch: &str, capability| {
        let files = [base(), codebook, serving(&format!("multiPDSCH-PerSlotType1-CB-r17 {switch}"))];
        try_with(Options { pdsch_per_slot: capability, ..options() }, &files).unwrap().config["pdsch_per_slot"].as_u64()
    };
    assert_eq!([count(semi_static(), "enabled", None), count(semi_static(), "enabled", Some(7))], [Some(2), Some(7)]);
    assert_eq!([count(semi_static(), "disabled", Some(7)), count(physical(""), "disabled", Some(7))], [None, Some(7)]);
}

#[test]
fn dedicated_tdd() {
    let common = sib1(&COMMON.replace("Slots 7", "Slots 4"));
    let slots = serving(
        "tdd-UL-DL-ConfigurationDedicated { slotSpecificConfigurationsToAddModList {
        { slotIndex 7, symbols allUplink : NULL }, { slotIndex 5, symbols allDownlink : NULL },
        { slotIndex 6, symbols explicit : { nrofUplinkSymbols 3 } } } }",
    );
    let slot = |slot, dl, ul| json!({"slot": slot, "dl_symbols": dl, "ul_symbols": ul});
    let config = import(&[common, slots]).config;
    assert_eq!(config["cells"][0]["tdd"]["dedicated"], json!([slot(5, 14, 0), slot(6, 0, 3), slot(7, 0, 14)]));
}

#[test]
fn type_3() {
    let config = after(&[
        scell(6, ""),
        physical(
            "pdsch-HARQ-ACK-OneShotFeedback-r16 true, pdsch-HARQ-ACK-OneShotFeedbackNDI-r16 true,
            pdsch-HARQ-ACK-EnhType3ToAddModList-r17 {
                { pdsch-HARQ-ACK-EnhType3Index-r17 1, applicable-r17 perHARQ : { 'A001'H, '0000'H } },
                { pdsch-HARQ-ACK-EnhType3Index-r17 0, applicable-r17 perCC : { 0, 1 },
                pdsch-HARQ-ACK-EnhType3CBG-r17 true } }",
        ),
    ]);
    assert_eq!(config["one_shot"], json!({"ndi": true, "cbg": false}));
    let expected = json!([
        {"ndi": false, "cbg": true, "cells": [{"cell": 6}]},
        {"ndi": false, "cbg": false, "cells": [{"cell": 0, "processes": [0, 2]}]},
    ]);
    assert_eq!(config["enhanced_one_shot"], expected);
}

#[test]
fn multicast() {
    let messages = [
        physical(
            "multicastConfig-r17 setup : { pdsch-HARQ-ACK-CodebookListMulticast-r17 setup : { semiStatic },
            type1CodebookGenerationMode-r17 mode1 }",
        ),
        group(
            "mac-CellGroupConfig {
            g-RNTI-ConfigToAddModList-r17 { { mbs-RNTI-SpecificConfigId-r17 0, groupCommon-RNTI-r17 g-RNTI : 70,
                harq-FeedbackEnablerMulticast-r17 enabled, pdsch-AggregationFactor-r17 n2 } },
            g-CS-RNTI-ConfigToAddModList-r17 { { mbs-RNTI-SpecificConfigId-r17 0,
                groupCommon-RNTI-r17 g-CS-RNTI : 71 } } }",
        ),
        downlink(
            "cfr-ConfigMulticast-r17 setup : {
            pdcch-ConfigMulticast-r17 { searchSpacesToAddModList { { searchSpaceId 9 } },
                searchSpacesToAddModListExt-v1700 { { searchSpaceType-r17 { common-r17 { dci-Format4-2-r17 {
                } } } } } },
            pdsch-ConfigMulticast-r17 { maxNrofCodeWordsScheduledByDCI n2 },
            sps-ConfigMulticastToAddModList-r17 { { periodicity ms10, nrofHARQ-Processes 1,
                sps-ConfigIndex-r16 3 } } }",
        ),
        uplink("pucch-ConfigMulticast1-r17 setup : { dl-DataToUL-ACK { 9, 4 } }"),
    ];
    let config = after(&messages);
    let groups = json!([
        {"rnti": 70, "feedback": true, "aggregation": 2},
        {"rnti": 71, "cs": true, "feedback": false, "aggregation": 1},
    ]);
    assert_eq!(config["multicast"], json!({"codebook": "semi-static", "k1": [4, 9], "mode1": true, "groups": groups}));
    let cell = &config["cells"][0];
    assert_eq!(cell["multicast"], json!({"tdra": [{"k0": 0, "start": 1, "length": 13}], "codewords": 2}));
    assert_eq!(cell["sps"][0]["multicast"], true);
    let other =
        &after(&[messages.concat().replace("Format4-2", "Format4-1"), serving("fdmed-ReceptionMulticast-r17 true")]);
    let other = &other["multicast"];
    assert_eq!(json!([other["k1"], other["fdm"], other["mode1"]]), json!([[1, 2, 3, 4, 5, 6, 7, 8], true, null]));
}

const OWN_PUCCH: &str = "uplinkConfig { initialUplinkBWP { pucch-Config setup : { dl-DataToUL-ACK { 2 } } } }";

#[test]
fn a_pucch_scell_heads_a_second_group() {
    let files = [
        base(),
        physical(
            "harq-ACK-SpatialBundlingPUCCH true, harq-ACK-SpatialBundlingPUSCH true,
            harq-ACK-SpatialBundlingPUSCH-secondaryPUCCHgroup-r16 disabled,
            pdsch-HARQ-ACK-Codebook-secondaryPUCCHgroup-r16 semiStatic",
        ),
        scell(1, "pdsch-ServingCellConfig setup : { pucch-Cell 3 }") + &scell(2, "") + &scell(3, OWN_PUCCH),
    ];
    let summary = |c: &Value| {
        json!([indexes(&c["cells"]), c["codebook"], c["k1"], c["spatial_bundling_pucch"], c["spatial_bundling_pusch"]])
    };
    let primary = import(&files);
    assert_eq!(summary(&primary.config), json!([[0, 2], "dynamic", [4, 5], true, true]));
    assert_has(&primary.notes, "left out the secondary PUCCH group (cells 3, 1)");
    let second = Options { secondary_pucch_group: true, ..options() };
    assert_eq!(
        summary(&try_with(second.clone(), &files).unwrap().config),
        json!([[3, 1], "semi-static", [2], true, null])
    );
    assert_has(&try_with(second, &[base()]).unwrap_err(), "no PUCCH SCell");
}

#[test]
fn a_cell_to_switch_to_stays_in_its_group() {
    let config = after(&[scell(3, OWN_PUCCH), physical("pucch-sSCell-r17 3, pucch-sSCellPattern-r17 { 0, 1, 1 }")]);
    assert_eq!(
        (indexes(&config["cells"]), &config["pucch_sscell"]),
        (vec![0, 3], &json!({"scs_khz": 30, "pattern": "011"}))
    );
}

#[test]
fn the_pucch_can_be_on_the_supplementary_uplink() {
    let common = sib1(&format!(
        "{COMMON}, supplementaryUplink {{ initialUplinkBWP {{ genericParameters {{ subcarrierSpacing kHz15 }} }} }}"
    ));
    let config = import(&[common, serving(&OWN_PUCCH.replace("uplinkConfig", "supplementaryUplink"))]).config;
    assert_eq!(json!([config["pucch_scs_khz"], config["k1"]]), json!([15, [2]]));
}

#[test]
fn the_fuzzers_seed_reaches_the_end() {
    let config = import(&[include_str!("../dumps/features.txt")]).config;
    assert_eq!(
        json!([config["multicast"]["groups"][0]["feedback"], config["cells"][1]["scs_khz"]]),
        json!(["dci", 120])
    );
}
