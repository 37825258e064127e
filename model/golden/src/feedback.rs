//! What the UE keeps of each DCI until its report.

use crate::sps::Reception;
use crate::writer::Field;
use harqack_types::{Channel, Config, Dci, Format, Purpose, Report, Row, SYMBOLS_PER_SLOT};

/// The HARQ-ACK information of one DCI. In Type-1 without time bundling, of one of its PDSCHs.
#[derive(Clone, Copy, Debug)]
pub struct Feedback {
    /// Start of the PDCCH monitoring occasion, in 960 kHz symbols.
    pub occasion: u64,
    /// `servCellIndex`.
    pub cell: u8,
    /// Start of its first PDSCH in symbols from the DCI's slot; 0 where it has none.
    pub start: u16,
    pub format: Format,
    pub purpose: Purpose,
    /// The G-RNTI or G-CS-RNTI; 0 for unicast.
    pub rnti: u16,
    pub counter_dai: Option<u8>,
    pub total_dai: Option<u8>,
    /// Transport blocks per PDSCH.
    pub tbs: u8,
    /// N_CBG/TB,max where it is CBG-based.
    pub cbg: Option<u8>,
    /// Entries of its row.
    pub pdschs: u8,
    /// One bit per entry: it is received, and has feedback enabled.
    pub received: u8,
    /// For each transport block, one bit per CBG where it is CBG-based, and otherwise per entry.
    pub acks: [u8; 2],
    pub cbgs_received: u8,
    /// Its Type-1 occasion. Under Type-2 its order of arrival, which breaks a tie that 9.1.3.1 leaves.
    pub position: u32,
}

impl Feedback {
    /// What the DCI itself says, with NACK for one PDSCH.
    #[inline(always)]
    pub fn new(dci: &Dci, occasion: u64) -> Self {
        Self {
            occasion,
            cell: dci.cell,
            start: 0,
            format: dci.format,
            purpose: dci.purpose,
            rnti: dci.rnti.unwrap_or(0),
            counter_dai: dci.counter_dai,
            total_dai: dci.total_dai,
            tbs: dci.tbs().count() as u8,
            cbg: None,
            pdschs: 1,
            received: 1,
            acks: [0; 2],
            cbgs_received: 0,
            position: 0,
        }
    }

    /// The `start` of a DCI whose first PDSCH has this row.
    pub fn start_of(row: &Row) -> u16 {
        1 + u16::from(row.k0) * u16::from(SYMBOLS_PER_SLOT) + u16::from(row.start)
    }

    /// The AND of both transport blocks, with ACK for an absent second.
    pub fn spatially_bundled(&self) -> u8 {
        hit!(SpatialBundling if self.tbs == 2);
        if self.tbs == 2 { self.acks[0] & self.acks[1] } else { self.acks[0] }
    }

    /// One bit per transport block of a single PDSCH, with NACK for an absent second.
    pub fn tb_field(&self, spatial_bundling: bool) -> Field {
        if spatial_bundling {
            return Field::bit(self.spatially_bundled() != 0);
        }
        Field { bits: u16::from(self.acks[0] | self.acks[1] << 1), received: self.tbs.into() }
    }

    /// `n_max` CBG bits of the first transport block, then those of the second (9.1.1).
    pub fn cbg_field(&self, n_max: u8) -> Field {
        hit!(CbgTwoTbs if self.tbs == 2);
        let [first, second] = self.acks.map(u16::from);
        Field { bits: first | second << n_max, received: self.cbgs_received.into() }
    }
}

/// Everything that is due in the slot of one report.
pub struct Due<'a> {
    pub config: &'a Config,
    pub report: &'a Report,
    /// In order of monitoring occasion, cell and PDSCH start (9.1.3.1).
    pub dcis: &'a [Feedback],
    /// In order of cell, configuration and slot (9.1.2).
    pub sps: &'a [Reception],
}

/// The kinds of feedback that one codebook covers (clause 18).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cast {
    Unicast,
    Multicast,
    Both,
}

impl Cast {
    pub fn covers(self, multicast: bool) -> bool {
        self == Self::Both || (self == Self::Multicast) == multicast
    }
}

impl Due<'_> {
    pub fn dcis_of(&self, cast: Cast) -> impl DoubleEndedIterator<Item = &Feedback> + Clone {
        self.dcis.iter().filter(move |dci| cast.covers(dci.format.is_multicast()))
    }

    pub fn sps_of(&self, cast: Cast) -> impl Iterator<Item = &Reception> + Clone {
        self.sps.iter().filter(move |reception| cast.covers(reception.multicast))
    }

    pub fn spatial_bundling(&self) -> bool {
        match self.report.channel {
            Channel::Pucch => self.config.spatial_bundling_pucch,
            Channel::Pusch => self.config.spatial_bundling_pusch,
        }
    }
}
