//! The fields of a downlink or uplink BWP.

use super::Type::{self, Boolean, Choice, Enumerated, Integer, List, Present, Sequence, SetupRelease};
use super::{AddMod, BWP_ID, FACTOR, Field, SPACING, m, must, r};

const SEARCH_SPACE_ID: Type = Integer(0, 39);
const REPETITIONS: Type = Enumerated(&["n2", "n3", "n4", "n5", "n6", "n7", "n8", "n16"]);

const GENERIC: Field =
    must("genericParameters", Sequence(&[must("subcarrierSpacing", SPACING), r("cyclicPrefix", Present)]));

pub const DOWNLINK_BWP: Type =
    Sequence(&[must("bwp-Id", BWP_ID), m("bwp-Common", DOWNLINK_COMMON), m("bwp-Dedicated", DOWNLINK_DEDICATED)]);

pub const DOWNLINK_COMMON: Type = Sequence(&[
    GENERIC,
    m(
        "pdcch-ConfigCommon",
        SetupRelease(&Sequence(&[
            r("commonControlResourceSet", CORESET),
            m("searchSpaceZero", Present),
            r("commonSearchSpaceList", List(&SEARCH_SPACE, 4)),
            r("searchSpaceSIB1", SEARCH_SPACE_ID),
            r("searchSpaceOtherSystemInformation", SEARCH_SPACE_ID),
            r("pagingSearchSpace", SEARCH_SPACE_ID),
            r("ra-SearchSpace", SEARCH_SPACE_ID),
        ])),
    ),
    m("pdsch-ConfigCommon", SetupRelease(&Sequence(&[r("pdsch-TimeDomainAllocationList", List(&ROW, 16))]))),
]);

pub const DOWNLINK_DEDICATED: Type = Sequence(&[
    m("pdcch-Config", SetupRelease(&PDCCH)),
    m("pdsch-Config", SetupRelease(&PDSCH)),
    m("sps-Config", SetupRelease(&SPS)),
    add_mod!("sps-ConfigToAddModList-r16", SPS, ["sps-ConfigIndex-r16"], ["sps-ConfigToReleaseList-r16"]),
    r("harq-FeedbackEnablingforSPSactive-r17", Boolean),
    m("cfr-ConfigMulticast-r17", SetupRelease(&CFR)),
]);

const CFR: Type = Sequence(&[
    m("pdcch-ConfigMulticast-r17", PDCCH),
    m("pdsch-ConfigMulticast-r17", PDSCH),
    add_mod!(
        "sps-ConfigMulticastToAddModList-r17",
        SPS,
        ["sps-ConfigIndex-r16"],
        ["sps-ConfigMulticastToReleaseList-r17"]
    ),
]);

const CORESET_IDS: [&str; 2] = ["controlResourceSetId-v1610", "controlResourceSetId"];
const CORESET_RELEASES: [&str; 2] = ["controlResourceSetToReleaseList", "controlResourceSetToReleaseListSizeExt-r16"];
const CORESET: Type = Sequence(&[
    must("controlResourceSetId", Integer(0, 11)),
    r("coresetPoolIndex-r16", Integer(0, 1)),
    r("controlResourceSetId-v1610", Integer(12, 15)),
]);

const PDCCH: Type = Sequence(&[
    add_mod!("controlResourceSetToAddModList", CORESET, CORESET_IDS, CORESET_RELEASES),
    add_mod!("controlResourceSetToAddModListSizeExt-v1610", CORESET, CORESET_IDS, CORESET_RELEASES),
    add_mod!(
        "searchSpacesToAddModList",
        SEARCH_SPACE,
        ["searchSpaceId"],
        ["searchSpacesToReleaseList"],
        "searchSpacesToAddModListExt-r16",
        "searchSpacesToAddModListExt-v1700"
    ),
]);

/// With the fields of `SearchSpaceExt`.
const SEARCH_SPACE: Type = Sequence(&[
    must("searchSpaceId", SEARCH_SPACE_ID),
    m("controlResourceSetId", Integer(0, 11)),
    m("searchSpaceType", Choice(&[r("common", Sequence(&[r("dci-Format0-0-AndFormat1-0", Present)])), UE_SPECIFIC])),
    m("controlResourceSetId-r16", Integer(0, 15)),
    r(
        "searchSpaceType-r17",
        Sequence(&[r(
            "common-r17",
            Sequence(&[
                r("dci-Format4-1-r17", Present),
                r("dci-Format4-2-r17", Present),
                r("dci-Format4-1-AndFormat4-2-r17", Present),
            ]),
        )]),
    ),
]);

const UE_SPECIFIC: Field = r(
    "ue-Specific",
    Sequence(&[
        must("dci-Formats", Enumerated(&["formats0-0-And-1-0", "formats0-1-And-1-1"])),
        r(
            "dci-FormatsSL-r16",
            Enumerated(&["formats0-0-And-1-0", "formats0-1-And-1-1", "formats3-0", "formats3-1", "formats3-0-And-3-1"]),
        ),
        r("dci-FormatsExt-r16", Enumerated(&["formats0-2-And-1-2", "formats0-1-And-1-1And-0-2-And-1-2"])),
        r("dci-FormatsSL-PRS-r18", Present),
    ]),
);

const ROW: Type = Sequence(&[r("k0", Integer(0, 32)), must("startSymbolAndLength", Integer(0, 127))]);

const ROW_R16: Type = Sequence(&[
    r("k0-r16", Integer(0, 32)),
    must("startSymbolAndLength-r16", Integer(0, 127)),
    r("repetitionNumber-r16", REPETITIONS),
    r("k0-v1710", Integer(33, 128)),
    r("repetitionNumber-v1730", REPETITIONS),
]);

const PDSCH: Type = Sequence(&[
    m("pdsch-TimeDomainAllocationList", SetupRelease(&List(&ROW, 16))),
    r("pdsch-AggregationFactor", FACTOR),
    r("maxNrofCodeWordsScheduledByDCI", Enumerated(&["n1", "n2"])),
    m("pdsch-TimeDomainAllocationListDCI-1-2-r16", SetupRelease(&List(&ROW_R16, 16))),
    r("referenceOfSLIVDCI-1-2-r16", Present),
    m("pdsch-TimeDomainAllocationList-r16", SetupRelease(&List(&ROW_R16, 16))),
    m("repetitionSchemeConfig-r16", SetupRelease(&Choice(&[r("fdm-TDM-r16", FDM_TDM), r("slotBased-r16", Present)]))),
    r("pdsch-HARQ-ACK-RetxDCI-1-2-r17", Present),
    r("pucch-sSCellDynDCI-1-2-r17", Present),
    m(
        "pdsch-TimeDomainAllocationListForMultiPDSCH-r17",
        SetupRelease(&List(&Sequence(&[must("pdsch-TDRA-List-r17", List(&ROW_R16, 8))]), 64)),
    ),
]);

const FDM_TDM: Type =
    SetupRelease(&Sequence(&[must("repetitionScheme-r16", Enumerated(&["fdmSchemeA", "fdmSchemeB", "tdmSchemeA"]))]));

const SPS: Type = Sequence(&[
    must(
        "periodicity",
        Enumerated(&["ms10", "ms20", "ms32", "ms40", "ms64", "ms80", "ms128", "ms160", "ms320", "ms640"]),
    ),
    must("nrofHARQ-Processes", Integer(1, 8)),
    r("sps-ConfigIndex-r16", Integer(0, 7)),
    r("harq-ProcID-Offset-r16", Integer(0, 15)),
    r("periodicityExt-r16", Integer(1, 5120)),
    r("harq-CodebookID-r16", Integer(1, 2)),
    r("pdsch-AggregationFactor-r16", Enumerated(&["n1", "n2", "n4", "n8"])),
    r("sps-HARQ-Deferral-r17", Present),
    r("periodicityExt-r17", Integer(1, 40960)),
    r("nrofHARQ-Processes-v1710", Integer(9, 32)),
    r("harq-ProcID-Offset-v1700", Integer(16, 31)),
]);

pub const UPLINK: Type = Sequence(&[
    m("initialUplinkBWP", UPLINK_DEDICATED),
    add_mod!("uplinkBWP-ToAddModList", UPLINK_BWP, ["bwp-Id"], ["uplinkBWP-ToReleaseList"]),
    m("firstActiveUplinkBWP-Id", BWP_ID),
]);

const UPLINK_BWP: Type =
    Sequence(&[must("bwp-Id", BWP_ID), m("bwp-Common", UPLINK_COMMON), m("bwp-Dedicated", UPLINK_DEDICATED)]);

pub const UPLINK_COMMON: Type = Sequence(&[GENERIC]);

const UPLINK_DEDICATED: Type = Sequence(&[
    m("pucch-Config", SetupRelease(&PUCCH)),
    m("pucch-ConfigurationList-r16", SetupRelease(&List(&PUCCH, 2))),
    m("pucch-ConfigurationListMulticast1-r17", SetupRelease(&List(&PUCCH, 2))),
    m("pucch-ConfigMulticast1-r17", SetupRelease(&PUCCH)),
]);

const PUCCH: Type = Sequence(&[
    m("dl-DataToUL-ACK", List(&Integer(0, 15), 8)),
    m("dl-DataToUL-ACK-r16", SetupRelease(&List(&Integer(-1, 15), 8))),
    r(
        "subslotLengthForPUCCH-r16",
        Choice(&[r("normalCP-r16", Enumerated(&["n2", "n7"])), r("extendedCP-r16", Present)]),
    ),
    m("dl-DataToUL-ACK-DCI-1-2-r16", SetupRelease(&List(&Integer(0, 15), 8))),
    m("dl-DataToUL-ACK-r17", SetupRelease(&List(&Integer(-1, 127), 8))),
    m("dl-DataToUL-ACK-DCI-1-2-r17", SetupRelease(&List(&Integer(0, 127), 8))),
    m("dl-DataToUL-ACK-v1700", SetupRelease(&List(&Integer(16, 31), 8))),
    m("dl-DataToUL-ACK-MulticastDCI-Format4-1-r17", SetupRelease(&List(&Integer(0, 15), 8))),
    m("dl-DataToUL-ACK-r18", SetupRelease(&List(&Integer(0, 31), 8))),
    m("dl-DataToUL-ACK-DCI-1-2-r18", SetupRelease(&List(&Integer(0, 31), 8))),
]);
