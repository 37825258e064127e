//! The part of TS 38.331's ASN.1 that bears on the codebook: each field's type, and what its absence means.

#[derive(Debug)]
pub enum Type {
    Integer(i64, i64),
    /// In the standard's order, as tshark's JSON gives the index.
    Enumerated(&'static [&'static str]),
    Boolean,
    Bits(usize),
    /// Only its presence counts.
    Present,
    Sequence(&'static [Field]),
    Choice(&'static [Field]),
    /// A list of at most so many entries, which a new one replaces whole (6.1.3).
    List(&'static Type, usize),
    SetupRelease(&'static Type),
    AddMod(&'static AddMod),
}

/// A `ToAddModList`, with the lists beside it that change it.
#[derive(Debug)]
pub struct AddMod {
    pub entry: Type,
    /// An entry's identity is the first of these that it has.
    pub keys: &'static [&'static str],
    pub release: &'static [&'static str],
    /// Lists whose entries extend those in the same position.
    pub parallel: &'static [&'static str],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Mandatory,
    /// Need M: absence keeps the value.
    Maintain,
    /// Need R, or Need S with a default: absence releases it.
    Release,
}

#[derive(Debug)]
pub struct Field {
    pub name: &'static str,
    pub need: Need,
    pub of: Type,
}

use Type::{Bits, Boolean, Choice, Enumerated, Integer, List, Present, Sequence, SetupRelease};

const fn must(name: &'static str, of: Type) -> Field {
    Field { name, need: Need::Mandatory, of }
}

const fn m(name: &'static str, of: Type) -> Field {
    Field { name, need: Need::Maintain, of }
}

const fn r(name: &'static str, of: Type) -> Field {
    Field { name, need: Need::Release, of }
}

macro_rules! add_mod {
    ($name:literal, $entry:expr, $keys:expr, $release:expr $(, $parallel:literal)*) => {
        m($name, Type::AddMod(&AddMod { entry: $entry, keys: &$keys, release: &$release, parallel: &[$($parallel),*] }))
    };
}

const SPACING: Type = Enumerated(&["kHz15", "kHz30", "kHz60", "kHz120", "kHz240", "kHz480", "kHz960"]);
const CODEBOOK: Type = Enumerated(&["semiStatic", "dynamic"]);
const SWITCH: Type = Enumerated(&["enabled", "disabled"]);
const FACTOR: Type = Enumerated(&["n2", "n4", "n8"]);
const REPETITIONS: Type = Enumerated(&["n2", "n3", "n4", "n5", "n6", "n7", "n8", "n16"]);
const TYPE_A_POSITION: Type = Enumerated(&["pos2", "pos3"]);
const CELL_INDEX: Type = Integer(0, 31);
const BWP_ID: Type = Integer(0, 4);

pub const MIB: Type = Sequence(&[must("dmrs-TypeA-Position", TYPE_A_POSITION)]);

/// `spCellConfigCommon` is not in it: `ue` keeps that, as SIB1 also gives it.
pub const CELL_GROUP: Type = Sequence(&[
    m("mac-CellGroupConfig", MAC),
    m("physicalCellGroupConfig", PHYSICAL),
    m("spCellConfig", Sequence(&[m("servCellIndex", CELL_INDEX), m("spCellConfigDedicated", SERVING_CELL)])),
    add_mod!("sCellToAddModList", SCELL, ["sCellIndex"], ["sCellToReleaseList"]),
]);

const SCELL: Type = Sequence(&[
    must("sCellIndex", Integer(1, 31)),
    m("sCellConfigCommon", COMMON),
    m("sCellConfigDedicated", SERVING_CELL),
]);

const MAC: Type = Sequence(&[
    add_mod!("g-RNTI-ConfigToAddModList-r17", GROUP, [GROUP_ID], ["g-RNTI-ConfigToReleaseList-r17"]),
    add_mod!("g-CS-RNTI-ConfigToAddModList-r17", GROUP, [GROUP_ID], ["g-CS-RNTI-ConfigToReleaseList-r17"]),
]);

const GROUP_ID: &str = "mbs-RNTI-SpecificConfigId-r17";
const GROUP: Type = Sequence(&[
    must(GROUP_ID, Integer(0, 15)),
    must("groupCommon-RNTI-r17", Choice(&[r("g-RNTI", Integer(0, 65535)), r("g-CS-RNTI", Integer(0, 65535))])),
    r("harq-FeedbackEnablerMulticast-r17", Enumerated(&["dci-enabler", "enabled"])),
    r("harq-FeedbackOptionMulticast-r17", Enumerated(&["ack-nack", "nack-only"])),
    r("pdsch-AggregationFactor-r17", FACTOR),
]);

const PHYSICAL: Type = Sequence(&[
    r("harq-ACK-SpatialBundlingPUCCH", Present),
    r("harq-ACK-SpatialBundlingPUSCH", Present),
    must("pdsch-HARQ-ACK-Codebook", CODEBOOK),
    r("harq-ACK-SpatialBundlingPUCCH-secondaryPUCCHgroup-r16", SWITCH),
    r("harq-ACK-SpatialBundlingPUSCH-secondaryPUCCHgroup-r16", SWITCH),
    r("pdsch-HARQ-ACK-Codebook-secondaryPUCCHgroup-r16", CODEBOOK),
    r("pdsch-HARQ-ACK-Codebook-r16", Present),
    r("pdsch-HARQ-ACK-OneShotFeedback-r16", Present),
    r("pdsch-HARQ-ACK-OneShotFeedbackNDI-r16", Present),
    r("pdsch-HARQ-ACK-OneShotFeedbackCBG-r16", Present),
    r("downlinkAssignmentIndexDCI-1-2-r16", Enumerated(&["n1", "n2", "n4"])),
    m("pdsch-HARQ-ACK-CodebookList-r16", SetupRelease(&List(&CODEBOOK, 2))),
    r("ackNackFeedbackMode-r16", Enumerated(&["joint", "separate"])),
    add_mod!(
        "pdsch-HARQ-ACK-EnhType3ToAddModList-r17",
        TYPE3,
        [TYPE3_ID],
        ["pdsch-HARQ-ACK-EnhType3ToReleaseList-r17"]
    ),
    add_mod!(
        "pdsch-HARQ-ACK-EnhType3SecondaryToAddModList-r17",
        TYPE3,
        [TYPE3_ID],
        ["pdsch-HARQ-ACK-EnhType3SecondaryToReleaseList-r17"]
    ),
    r("pdsch-HARQ-ACK-Retx-r17", Present),
    r("pdsch-HARQ-ACK-RetxSecondaryPUCCHgroup-r17", Present),
    r("pucch-sSCell-r17", CELL_INDEX),
    r("pucch-sSCellSecondaryPUCCHgroup-r17", CELL_INDEX),
    r("pucch-sSCellDyn-r17", Present),
    r("pucch-sSCellDynSecondaryPUCCHgroup-r17", Present),
    r("pucch-sSCellPattern-r17", List(&Integer(0, 1), 320)),
    r("pucch-sSCellPatternSecondaryPUCCHgroup-r17", List(&Integer(0, 1), 320)),
    r("uci-MuxWithDiffPrio-r17", Present),
    r("uci-MuxWithDiffPrioSecondaryPUCCHgroup-r17", Present),
    m("multicastConfig-r17", SetupRelease(&MULTICAST)),
    r("enableType1HARQ-ACK-MuxForDL-AssignmentAfterUL-Grant-r18", Present),
    r("enableType2HARQ-ACK-MuxForDL-AssignmentAfterUL-Grant-r18", Present),
    r("enableType3HARQ-ACK-MuxForDL-AssignmentAfterUL-Grant-r18", Present),
]);

pub const TYPE3_ID: &str = "pdsch-HARQ-ACK-EnhType3Index-r17";
const TYPE3: Type = Sequence(&[
    must(TYPE3_ID, Integer(0, 7)),
    must("applicable-r17", Choice(&[r("perCC", List(&Integer(0, 1), 32)), r("perHARQ", List(&Bits(16), 32))])),
    r("pdsch-HARQ-ACK-EnhType3NDI-r17", Present),
    r("pdsch-HARQ-ACK-EnhType3CBG-r17", Present),
    r("perHARQ-Ext-r17", List(&Bits(32), 32)),
]);

const MULTICAST: Type = Sequence(&[
    m("pdsch-HARQ-ACK-CodebookListMulticast-r17", SetupRelease(&List(&CODEBOOK, 2))),
    m("type1CodebookGenerationMode-r17", Enumerated(&["mode1", "mode2"])),
]);

/// `ServingCellConfigCommon`, and SIB1's version of it.
pub const COMMON: Type = Sequence(&[
    m(
        "downlinkConfigCommon",
        Sequence(&[m("initialDownlinkBWP", DOWNLINK_COMMON), r("initialDownlinkBWP-RedCap-r17", Present)]),
    ),
    m("uplinkConfigCommon", UPLINK_CARRIER),
    r("supplementaryUplinkConfig", UPLINK_CARRIER),
    m("supplementaryUplink", UPLINK_CARRIER),
    m("dmrs-TypeA-Position", TYPE_A_POSITION),
    r(
        "tdd-UL-DL-ConfigurationCommon",
        Sequence(&[must("referenceSubcarrierSpacing", SPACING), must("pattern1", PATTERN), r("pattern2", PATTERN)]),
    ),
    r("ntn-Config-r17", Sequence(&[r("cellSpecificKoffset-r17", Integer(1, 1023))])),
    r("atg-Config-r18", Sequence(&[r("cellSpecificKoffset-r18", Integer(1, 3))])),
]);

const UPLINK_CARRIER: Type = Sequence(&[m("initialUplinkBWP", UPLINK_COMMON)]);

const PATTERN: Type = Sequence(&[
    must(
        "dl-UL-TransmissionPeriodicity",
        Enumerated(&["ms0p5", "ms0p625", "ms1", "ms1p25", "ms2", "ms2p5", "ms5", "ms10"]),
    ),
    must("nrofDownlinkSlots", Integer(0, 320)),
    must("nrofDownlinkSymbols", Integer(0, 13)),
    must("nrofUplinkSlots", Integer(0, 320)),
    must("nrofUplinkSymbols", Integer(0, 13)),
    r("dl-UL-TransmissionPeriodicity-v1530", Enumerated(&["ms3", "ms4"])),
]);

const SLOT: Type = Sequence(&[
    must("slotIndex", Integer(0, 319)),
    must(
        "symbols",
        Choice(&[
            r("allDownlink", Present),
            r("allUplink", Present),
            r(
                "explicit",
                Sequence(&[r("nrofDownlinkSymbols", Integer(1, 13)), r("nrofUplinkSymbols", Integer(1, 13))]),
            ),
        ]),
    ),
]);

const SERVING_CELL: Type = Sequence(&[
    r(
        "tdd-UL-DL-ConfigurationDedicated",
        Sequence(&[add_mod!(
            "slotSpecificConfigurationsToAddModList",
            SLOT,
            ["slotIndex"],
            ["slotSpecificConfigurationsToReleaseList"]
        )]),
    ),
    m("initialDownlinkBWP", DOWNLINK_DEDICATED),
    add_mod!("downlinkBWP-ToAddModList", DOWNLINK_BWP, ["bwp-Id"], ["downlinkBWP-ToReleaseList"]),
    // Need N: without it, the BWP that was active stays so.
    m("firstActiveDownlinkBWP-Id", BWP_ID),
    m("uplinkConfig", UPLINK),
    m("supplementaryUplink", UPLINK),
    m("pdsch-ServingCellConfig", SetupRelease(&PDSCH_CELL)),
    m("crossCarrierSchedulingConfig", CROSS_CARRIER),
    r("tdd-UL-DL-ConfigurationDedicated-IAB-MT-r16", Present),
    m("dormantBWP-Config-r16", SetupRelease(&Sequence(&[m("dormantBWP-Id-r16", BWP_ID)]))),
    r(
        "ca-SlotOffset-r16",
        Choice(&[
            r("refSCS15kHz", Integer(-2, 2)),
            r("refSCS30KHz", Integer(-5, 5)),
            r("refSCS60KHz", Integer(-10, 10)),
            r("refSCS120KHz", Integer(-20, 20)),
        ]),
    ),
    r("timeDomainHARQ-BundlingType1-r17", Present),
    r("nrofHARQ-BundlingGroups-r17", Enumerated(&["n1", "n2", "n4"])),
    r("fdmed-ReceptionMulticast-r17", Present),
    r("multiPDSCH-PerSlotType1-CB-r17", SWITCH),
    m(
        "cellDTX-DRX-Config-r18",
        SetupRelease(&Sequence(&[must("cellDTX-DRX-ConfigType-r18", Enumerated(&["dtx", "drx", "dtxdrx"]))])),
    ),
    add_mod!(
        "mc-DCI-SetOfCellsToAddModList-r18",
        Sequence(&[must("setOfCellsId-r18", Integer(0, 3)), r("scheduledCellListDCI-1-3-r18", Present)]),
        ["setOfCellsId-r18"],
        ["mc-DCI-SetOfCellsToReleaseList-r18"]
    ),
]);

/// Fields of Need N that release the field beside them.
pub const RELEASERS: [(&str, &str); 2] = [
    ("supplementaryUplinkRelease-r16", "supplementaryUplink"),
    ("crossCarrierSchedulingConfigRelease-r17", "crossCarrierSchedulingConfig"),
];

const CROSS_CARRIER: Type = Sequence(&[must(
    "schedulingCellInfo",
    Choice(&[r("own", Present), r("other", Sequence(&[must("schedulingCellId", CELL_INDEX)]))]),
)]);

const CBG: Type = Sequence(&[must("maxCodeBlockGroupsPerTransportBlock", Enumerated(&["n2", "n4", "n6", "n8"]))]);

const PDSCH_CELL: Type = Sequence(&[
    m("codeBlockGroupTransmission", SetupRelease(&CBG)),
    r("nrofHARQ-ProcessesForPDSCH", Enumerated(&["n2", "n4", "n6", "n10", "n12", "n16"])),
    m("pucch-Cell", CELL_INDEX),
    m("pdsch-CodeBlockGroupTransmissionList-r16", SetupRelease(&List(&CBG, 2))),
    m("downlinkHARQ-FeedbackDisabled-r17", SetupRelease(&Bits(32))),
    r("nrofHARQ-ProcessesForPDSCH-v1700", Enumerated(&["n32"])),
]);

const GENERIC: Field =
    must("genericParameters", Sequence(&[must("subcarrierSpacing", SPACING), r("cyclicPrefix", Present)]));

const DOWNLINK_BWP: Type =
    Sequence(&[must("bwp-Id", BWP_ID), m("bwp-Common", DOWNLINK_COMMON), m("bwp-Dedicated", DOWNLINK_DEDICATED)]);

const DOWNLINK_COMMON: Type = Sequence(&[
    GENERIC,
    m(
        "pdcch-ConfigCommon",
        SetupRelease(&Sequence(&[
            r("commonControlResourceSet", CORESET),
            m("searchSpaceZero", Present),
            r("commonSearchSpaceList", List(&SEARCH_SPACE, 4)),
        ])),
    ),
    m("pdsch-ConfigCommon", SetupRelease(&Sequence(&[r("pdsch-TimeDomainAllocationList", List(&ROW, 16))]))),
]);

const DOWNLINK_DEDICATED: Type = Sequence(&[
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
    must("searchSpaceId", Integer(0, 39)),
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

const UPLINK: Type = Sequence(&[
    m("initialUplinkBWP", UPLINK_DEDICATED),
    add_mod!("uplinkBWP-ToAddModList", UPLINK_BWP, ["bwp-Id"], ["uplinkBWP-ToReleaseList"]),
    m("firstActiveUplinkBWP-Id", BWP_ID),
]);

const UPLINK_BWP: Type =
    Sequence(&[must("bwp-Id", BWP_ID), m("bwp-Common", UPLINK_COMMON), m("bwp-Dedicated", UPLINK_DEDICATED)]);

const UPLINK_COMMON: Type = Sequence(&[GENERIC]);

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
