//! The configuration of one serving cell.

use crate::{CellMulticast, Format, Invalid, Scs, is_default, one};
use alloc::vec::Vec;
use serde::{Deserialize, Serialize};

/// A serving cell and its active downlink BWP.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Cell {
    /// `servCellIndex`.
    pub index: u8,
    /// Spacing of the active downlink BWP.
    pub scs_khz: Scs,
    /// `maxNrofCodeWordsScheduledByDCI`.
    #[serde(default = "one")]
    pub codewords: u8,
    /// `nrofHARQ-ProcessesForPDSCH`.
    #[serde(default = "eight")]
    pub harq_processes: u8,
    /// `maxCodeBlockGroupsPerTransportBlock` of priority 0.
    #[serde(default, skip_serializing_if = "is_default")]
    pub cbg: Option<u8>,
    /// `maxCodeBlockGroupsPerTransportBlock` of priority 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub cbg_high_priority: Option<u8>,
    /// `pdsch-AggregationFactor`.
    #[serde(default = "one")]
    pub aggregation: u8,
    /// The time domain allocation table.
    pub tdra: Vec<Row>,
    /// The table of `PDSCH-ConfigCommon`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tdra_common: Vec<Row>,
    /// The table of DCI 1_2, which otherwise uses `tdra`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tdra_1_2: Vec<Row>,
    /// `pdsch-TimeDomainAllocationListForMultiPDSCH`, which DCI 1_1 then uses.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tdra_multi: Vec<Vec<Row>>,
    /// `nrofHARQ-BundlingGroups`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bundling_groups: Option<u8>,
    /// `timeDomainHARQ-BundlingType1`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub time_bundling: bool,
    /// DCI 1_0 is the only unicast format monitored.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fallback_only: bool,
    /// The processes in `downlinkHARQ-FeedbackDisabled`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub feedback_disabled: Vec<u8>,
    /// The TDD pattern; `None` is FDD.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tdd: Option<Tdd>,
    /// The SPS configurations.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sps: Vec<Sps>,
    /// `PDSCH-ConfigMulticast`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub multicast: Option<CellMulticast>,
}

const fn eight() -> u8 {
    8
}

impl Default for Cell {
    fn default() -> Self {
        Self {
            index: 0,
            scs_khz: Scs::default(),
            codewords: 1,
            harq_processes: 8,
            cbg: None,
            cbg_high_priority: None,
            aggregation: 1,
            tdra: Vec::new(),
            tdra_common: Vec::new(),
            tdra_1_2: Vec::new(),
            tdra_multi: Vec::new(),
            bundling_groups: None,
            time_bundling: false,
            fallback_only: false,
            feedback_disabled: Vec::new(),
            tdd: None,
            sps: Vec::new(),
            multicast: None,
        }
    }
}

impl Cell {
    /// The CBG count of a priority.
    pub fn cbg_of(&self, priority: u8) -> Option<u8> {
        match priority {
            0 => self.cbg,
            _ => self.cbg_high_priority,
        }
    }

    /// The SPS configuration with this `sps-ConfigIndex`.
    pub fn sps_config(&self, index: u8) -> Option<&Sps> {
        self.sps.iter().find(|sps| sps.index == index)
    }

    /// The most PDSCHs that one DCI can schedule.
    #[doc(hidden)]
    pub fn max_pdschs(&self) -> usize {
        self.tdra_multi.iter().map(Vec::len).max().unwrap_or(1)
    }

    /// The entries of one row of the table that a DCI format uses (TS 38.214 5.1.2.1.1).
    #[inline]
    pub fn row(&self, format: Format, common: bool, row: usize) -> Option<&[Row]> {
        let table = match format {
            _ if common => &self.tdra_common,
            Format::F1_1 if !self.tdra_multi.is_empty() => {
                return self.tdra_multi.get(row).map(Vec::as_slice);
            }
            Format::F1_2 if !self.tdra_1_2.is_empty() => &self.tdra_1_2,
            Format::F4_1 | Format::F4_2 => &self.multicast.as_ref()?.tdra,
            _ => &self.tdra,
        };
        table.get(row).map(core::slice::from_ref)
    }
}

/// One PDSCH of a time domain allocation table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Row {
    /// Slots from the DCI to the PDSCH.
    #[serde(default)]
    pub k0: u8,
    /// First symbol.
    pub start: u8,
    /// Number of symbols.
    pub length: u8,
    /// `repetitionNumber`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub repetitions: Option<u8>,
}

impl Row {
    /// A row without repetitions.
    pub const fn new(k0: u8, start: u8, length: u8) -> Self {
        Self { k0, start, length, repetitions: None }
    }

    /// Its last symbol.
    pub const fn last_symbol(&self) -> u8 {
        self.start + self.length - 1
    }
}

/// `tdd-UL-DL-ConfigurationCommon` and `tdd-UL-DL-ConfigurationDedicated`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Tdd {
    /// `referenceSubcarrierSpacing`.
    pub ref_scs_khz: Scs,
    /// The first pattern.
    pub pattern1: TddPattern,
    /// The pattern that follows it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pattern2: Option<TddPattern>,
    /// Slots whose flexible symbols are given a direction.
    #[serde(default, skip_serializing_if = "is_default")]
    pub dedicated: Vec<DedicatedSlot>,
}

impl Tdd {
    /// The patterns in order.
    pub fn patterns(&self) -> impl Iterator<Item = &TddPattern> {
        core::iter::once(&self.pattern1).chain(&self.pattern2)
    }
}

/// `TDD-UL-DL-Pattern`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TddPattern {
    /// `dl-UL-TransmissionPeriodicity`.
    pub period_ms: f64,
    /// Whole downlink slots at the start.
    pub dl_slots: u16,
    /// Downlink symbols after them.
    #[serde(default)]
    pub dl_symbols: u8,
    /// Whole uplink slots at the end.
    pub ul_slots: u16,
    /// Uplink symbols before them.
    #[serde(default)]
    pub ul_symbols: u8,
}

impl TddPattern {
    /// The period in 960 kHz slots; exact for every period that validation accepts.
    #[doc(hidden)]
    pub fn period(&self) -> u64 {
        (self.period_ms * 64.0) as u64
    }
}

/// `TDD-UL-DL-SlotConfig`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DedicatedSlot {
    /// The slot, counted over both patterns at the reference spacing.
    pub slot: u16,
    /// Downlink symbols at its start.
    #[serde(default)]
    pub dl_symbols: u8,
    /// Uplink symbols at its end.
    #[serde(default)]
    pub ul_symbols: u8,
}

/// `SPS-Config`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Sps {
    /// `sps-ConfigIndex`.
    pub index: u8,
    /// The period in the cell's slots.
    pub period_slots: u32,
    /// Its own `pdsch-AggregationFactor`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub aggregation: Option<u8>,
    /// `harq-CodebookID`, as a priority index.
    #[serde(default, skip_serializing_if = "is_default")]
    pub priority: u8,
    /// `nrofHARQ-Processes`.
    #[serde(default = "one")]
    pub harq_processes: u8,
    /// `harq-ProcID-Offset`.
    #[serde(default)]
    pub harq_offset: u8,
    /// It is a multicast configuration, activated with a G-CS-RNTI.
    #[serde(default, skip_serializing_if = "is_default")]
    pub multicast: bool,
}

impl Sps {
    /// Checks a leap of `slots` between events while it is active. Every reception in between has to be settled.
    #[doc(hidden)]
    pub fn check_gap(&self, slots: u64) -> Result<(), Invalid> {
        const MAX_PERIODS: u64 = 100_000;
        if slots <= MAX_PERIODS * u64::from(self.period_slots) {
            return Ok(());
        }
        let cause = format_args!("is over {MAX_PERIODS} periods of SPS {} after the event before it", self.index);
        Err(Invalid::new("slot", cause))
    }
}

impl Default for Sps {
    fn default() -> Self {
        Self {
            index: 0,
            period_slots: 1,
            aggregation: None,
            priority: 0,
            harq_processes: 1,
            harq_offset: 0,
            multicast: false,
        }
    }
}
