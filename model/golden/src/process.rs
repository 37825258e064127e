//! The state of one HARQ process.

use crate::cbg;
use crate::timing::FeedbackSlot;
use harqack_types::{Dci, EnabledTbs, TbResult};

/// A DCI's place in the list of an open feedback slot. It holds until that slot has passed.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub slot: FeedbackSlot,
    /// The slot's index among the open ones.
    pub open: u32,
    pub dci: u32,
}

/// Where the verdict on a scheduled PDSCH goes.
#[derive(Clone, Copy, Debug)]
pub struct Pending {
    /// `None` where it has no feedback yet.
    pub target: Option<Target>,
    /// Its DCI's monitoring occasion.
    pub occasion: u64,
    /// Its entry in the row.
    pub entry: u8,
    pub tbs: EnabledTbs,
    pub cbg: Option<u8>,
}

/// The latest PDSCH of a process, as Type-3 reports it. A lone transport block is in the first place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Latest {
    pub two_tbs: bool,
    pub ndi: [bool; 2],
    pub cbg_based: bool,
    /// Per transport block: one bit per CBG, or its CRC.
    pub acks: [u8; 2],
    pub crc: [bool; 2],
    pub cbgs_received: u8,
    pub has_verdict: bool,
    /// A report has carried the verdict.
    pub reported: bool,
    pub feedback: Option<FeedbackSlot>,
    pub multicast: bool,
    /// The monitoring occasion of the DCI that scheduled or activated it.
    pub occasion: u64,
    /// The last slot of an SPS reception, and its configuration.
    pub sps_slot: Option<i64>,
    pub sps_index: u8,
    /// It is a first SPS reception that `harq-FeedbackEnablingforSPSactive` enables.
    pub first_sps: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Process {
    pub pending: Option<Pending>,
    pub latest: Latest,
    /// By transport block of the DCI: its NDI, and the CBGs decoded since that last toggled.
    ndi: [bool; 2],
    decoded: [u8; 2],
    /// The CBG count that `decoded` refers to.
    cbg: u8,
}

/// Visits each reported place, with the DCI's transport block behind it.
fn each_transport_block(tbs: EnabledTbs, mut visit: impl FnMut(usize, usize)) {
    visit(0, usize::from(tbs == EnabledTbs::Second));
    if tbs == EnabledTbs::Both {
        visit(1, 1);
    }
}

impl Process {
    /// A DCI schedules a PDSCH. A retransmission starts from the CBGs decoded before (9.1.1).
    pub fn schedule(&mut self, dci: &Dci, pending: Pending) {
        if self.latest.sps_slot.is_some() {
            (self.ndi, self.decoded) = Default::default();
        }
        if let Some(n_max) = pending.cbg.filter(|&n_max| n_max != self.cbg) {
            (self.cbg, self.decoded) = (n_max, [0; 2]);
        }
        hit!(LoneSecondTb if pending.tbs == EnabledTbs::Second);
        self.pending = Some(pending);
        self.latest = Latest {
            two_tbs: pending.tbs == EnabledTbs::Both,
            cbg_based: pending.cbg.is_some(),
            feedback: pending.target.map(|target| target.slot),
            multicast: dci.format.is_multicast(),
            occasion: pending.occasion,
            ..Latest::default()
        };
        each_transport_block(pending.tbs, |place, tb| {
            let ndi = dci.ndi.get(place).map_or(!self.ndi[tb], |&ndi| ndi == 1);
            if ndi != self.ndi[tb] {
                (self.ndi[tb], self.decoded[tb]) = (ndi, 0);
            }
            self.latest.ndi[place] = ndi;
            self.latest.acks[place] = if pending.cbg.is_some() { self.decoded[tb] } else { 0 };
        });
    }

    /// The verdict on the scheduled PDSCH. Returns its bits and the number of CBGs received.
    pub fn decode(&mut self, pending: Pending, results: &[TbResult]) -> ([u8; 2], u8) {
        let crc = [0, 1].map(|place| results.get(place).is_some_and(|result| result.crc));
        let is_latest = self.latest.sps_slot.is_none();
        let (acks, cbgs_received) = match pending.cbg {
            Some(n_max) => self.decode_cbgs(pending.tbs, n_max, results),
            None => (crc.map(u8::from), 0),
        };
        self.pending = None;
        if is_latest {
            self.latest = Latest { acks, crc, cbgs_received, has_verdict: true, reported: false, ..self.latest };
        }
        (acks, cbgs_received)
    }

    fn decode_cbgs(&mut self, tbs: EnabledTbs, n_max: u8, results: &[TbResult]) -> ([u8; 2], u8) {
        let (mut acks, mut cbgs_received) = ([0; 2], 0);
        each_transport_block(tbs, |place, tb| {
            acks[place] = cbg::acks(&results[place], n_max, self.decoded[tb]);
            cbgs_received += cbg::received(&results[place], n_max);
            self.decoded[tb] = acks[place];
        });
        (acks, cbgs_received)
    }

    /// An SPS reception brings a new transport block. The CBGs decoded before serve a pending verdict, and end with the
    /// next DCI.
    pub fn receive_sps(&mut self, latest: Latest) {
        self.latest = latest;
    }

    /// The verdict on the SPS reception that ends in `slot`.
    pub fn decode_sps(&mut self, slot: i64, crc: bool) {
        if self.latest.sps_slot == Some(slot) {
            let (acks, crc) = ([crc.into(), 0], [crc, false]);
            self.latest = Latest { acks, crc, has_verdict: true, reported: false, ..self.latest };
        }
    }
}
