//! What is not supported, bad values, and the limits.

use crate::*;

#[test]
fn each_unsupported_parameter_is_named() {
    let with_1_2 = |fields| downlink(&format!("{DCI_1_2}, pdsch-Config setup : {{ {fields} }}"));
    let pool = downlink(
        "pdcch-Config setup : { controlResourceSetToAddModList { { controlResourceSetId 2,
                coresetPoolIndex-r16 1 } } }",
    );
    let scheme = pdsch("repetitionSchemeConfig-r16 setup : fdm-TDM-r16 : setup : { repetitionScheme-r16 tdmSchemeA }");
    let cases = [
        ("pdsch-HARQ-ACK-Codebook-r16", physical("pdsch-HARQ-ACK-Codebook-r16 enhancedDynamic")),
        ("pdsch-HARQ-ACK-Retx-r17", physical("pdsch-HARQ-ACK-Retx-r17 enabled")),
        ("pucch-sSCellDyn-r17", physical("pucch-sSCellDyn-r17 enabled")),
        ("AfterUL-Grant-r18", physical("enableType2HARQ-ACK-MuxForDL-AssignmentAfterUL-Grant-r18 enabled")),
        ("ackNackFeedbackMode-r16", physical("ackNackFeedbackMode-r16 joint") + &pool),
        ("ackNackFeedbackMode-r16", physical("ackNackFeedbackMode-r16 separate") + &pool),
        ("ca-SlotOffset-r16", scell(1, "ca-SlotOffset-r16 refSCS30KHz : -2")),
        ("IAB-MT-r16", serving("tdd-UL-DL-ConfigurationDedicated-IAB-MT-r16 { }")),
        ("ConfigType-r18", serving("cellDTX-DRX-Config-r18 setup : { cellDTX-DRX-ConfigType-r18 dtxdrx }")),
        (
            "DCI-1-3-r18",
            serving(
                "mc-DCI-SetOfCellsToAddModList-r18 { { setOfCellsId-r18 0, scheduledCellListDCI-1-3-r18 { 0, 1 } } }",
            ),
        ),
        (
            "cyclicPrefix",
            scell(1, "").replace("subcarrierSpacing kHz30", "subcarrierSpacing kHz60, cyclicPrefix extended"),
        ),
        ("extended cyclic prefix", pucch("subslotLengthForPUCCH-r16 extendedCP-r16 : n6")),
        (
            "sps-HARQ-Deferral-r17",
            downlink("sps-Config setup : { periodicity ms10, nrofHARQ-Processes 1, sps-HARQ-Deferral-r17 4 }"),
        ),
        ("referenceOfSLIVDCI-1-2-r16", with_1_2("referenceOfSLIVDCI-1-2-r16 enabled")),
        ("RetxDCI-1-2-r17", with_1_2("pdsch-HARQ-ACK-RetxDCI-1-2-r17 enabled")),
        ("sSCellDynDCI-1-2-r17", with_1_2("pucch-sSCellDynDCI-1-2-r17 enabled")),
        ("tdmSchemeA", scheme + &pucch("subslotLengthForPUCCH-r16 normalCP-r16 : n7")),
        (
            "NACK-only",
            group(
                "mac-CellGroupConfig { g-RNTI-ConfigToAddModList-r17 { { mbs-RNTI-SpecificConfigId-r17 0,
            groupCommon-RNTI-r17 g-RNTI : 70, harq-FeedbackOptionMulticast-r17 nack-only } } }",
            ),
        ),
        (
            "own K1 set",
            [semi_static(), scell(1, ""), downlink(DCI_1_2), pucch("dl-DataToUL-ACK-DCI-1-2-r16 setup : { 1 }")]
                .concat(),
        ),
        ("multiPDSCH-PerSlotType1-CB-r17", semi_static() + &scell(1, "multiPDSCH-PerSlotType1-CB-r17 enabled")),
        (
            "picks no cell",
            physical(
                "pdsch-HARQ-ACK-EnhType3ToAddModList-r17 {
            { pdsch-HARQ-ACK-EnhType3Index-r17 0, applicable-r17 perCC : { 0 } } }",
            ),
        ),
        (
            "config.cells[0].cbg",
            physical("harq-ACK-SpatialBundlingPUCCH true")
                + &serving(
                    "pdsch-ServingCellConfig setup : { codeBlockGroupTransmission setup : {
                maxCodeBlockGroupsPerTransportBlock n2 } }",
                ),
        ),
    ];
    for (name, delta) in cases {
        let error = try_with(options(), &[base(), delta]).expect_err(name);
        assert!(error.starts_with("1:") && error.contains(name) && error.contains("not supported"), "{error}");
    }
}

#[test]
fn what_has_no_effect_is_not_refused() {
    let harmless = [
        physical("pdsch-HARQ-ACK-Codebook-r16 enhancedDynamic") + &physical(""),
        physical("ackNackFeedbackMode-r16 separate"),
        physical("ackNackFeedbackMode-r16 joint"),
        serving("ca-SlotOffset-r16 refSCS30KHz : 0, cellDTX-DRX-Config-r18 setup : { cellDTX-DRX-ConfigType-r18 drx }"),
        pdsch("referenceOfSLIVDCI-1-2-r16 enabled"),
    ];
    for delta in harmless {
        assert_eq!(after(&[delta]), after(&[]));
    }
}

#[test]
fn a_bad_value_has_its_line_and_cause() {
    let table =
        |sliv| pdsch(&format!("pdsch-TimeDomainAllocationList setup : {{\n{{ startSymbolAndLength {sliv} }} }}"));
    let cases = [
        (table("127"), "1:2: startSymbolAndLength: 127 is no PDSCH's SLIV"),
        (table("128"), "1:2: startSymbolAndLength: expected 0 to 127, not \"128\""),
        (pucch("dl-DataToUL-ACK { }"), "dl-DataToUL-ACK: has 0 entries; it takes 1 to 8"),
        (pdsch("pdsch-AggregationFactor 2"), "expected one of n2, n4, n8, not \"2\""),
        (pdsch("pdsch-AggregationFactor n2, pdsch-AggregationFactor n4"), "is given twice"),
        (pdsch("mcs-Table qam256\npdsch-AggregationFactor n2"), "a comma is missing"),
        (downlink("pdsch-Config { }"), "pdsch-Config: expected setup or release"),
        (physical("harq-ACK-SpatialBundlingPUCCH false"), "to switch it off, leave it out"),
        (physical("pdsch-HARQ-ACK-Retx enabled"), "pdsch-HARQ-ACK-Retx: is spelt pdsch-HARQ-ACK-Retx-r17"),
        (group("physicalCellGroupConfig { }"), "has no pdsch-HARQ-ACK-Codebook"),
        (scell(1, "pdsch-ServingCellConfig setup : { pucch-Cell 4 }"), "not the one PUCCH SCell"),
        ("spCellConfig { servCellIndex 1 }".into(), "the start of the message"),
        (" \n".into(), "1: is empty"),
        ("hello { world }".into(), "1: holds no NR SIB1"),
    ];
    for (delta, cause) in cases {
        assert_refused(&[base(), delta], cause);
    }
}

#[test]
fn limits() {
    let many = 100_000;
    assert_refused(&["{".repeat(many)], "nested over 200 levels");
    assert_refused(&[format!("{{ {}", "z : ".repeat(many))], "nested over 200 levels");
    assert_refused(&[format!("<SIB1>{}", "<a>".repeat(many))], "nested over 200 levels");
    assert_refused(
        &[(0..300).map(|depth| " ".repeat(depth) + "cellGroupId: 0\n").collect::<String>()],
        "nested over 200 levels",
    );
    assert_refused(&[format!("{{ {} }}", "z,".repeat(1_000_001))], "over 1000000 values");
    assert_refused(&["5c".repeat(65_537)], "it takes 1 to 65536");
    assert_refused(&["<SIB1><!DOCTYPE a [<!ENTITY b 'c'>]></SIB1>"], "is not XER");
}
