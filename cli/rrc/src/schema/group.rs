//! The cell group, and each cell's fields above its BWPs.

use super::Type::{self, Bits, Choice, Enumerated, Integer, List, Present, Sequence, SetupRelease};
use super::bwp::{DOWNLINK_BWP, DOWNLINK_COMMON, DOWNLINK_DEDICATED, UPLINK, UPLINK_COMMON};
use super::{AddMod, BWP_ID, FACTOR, SPACING, m, must, r};

const CODEBOOK: Type = Enumerated(&["semiStatic", "dynamic"]);
const SWITCH: Type = Enumerated(&["enabled", "disabled"]);
const TYPE_A_POSITION: Type = Enumerated(&["pos2", "pos3"]);
const CELL_INDEX: Type = Integer(0, 31);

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
