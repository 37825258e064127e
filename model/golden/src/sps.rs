//! Semi-persistent scheduling: which receptions follow from an activation (9.1.2; TS 38.214 5.1; TS 38.321 5.3.1).

use crate::tdd::{UplinkSymbols, symbols};
use crate::timing::FeedbackSlot;
use harqack_types::{Row, Scs, Sps};

/// How many periods ahead a verdict is kept without moving time on.
pub const EARLY_PERIODS: usize = 16;

/// One SPS PDSCH that awaits its report.
#[derive(Clone, Copy, Debug)]
pub struct Reception {
    /// `servCellIndex`.
    pub cell: u8,
    pub index: u8,
    /// The slot that it ends in.
    pub slot: i64,
    pub row: Row,
    pub repetitions: u8,
    /// See [`Activation::known_from`].
    pub known_from: u64,
    pub feedback: FeedbackSlot,
    pub enabled: bool,
    pub multicast: bool,
    pub process: u8,
    pub verdict: Option<bool>,
    /// The monitoring occasion of its activation.
    pub occasion: u64,
    /// Its Type-1 occasion.
    pub position: u32,
}

/// An active SPS configuration, and its next reception.
#[derive(Clone, Copy, Debug)]
pub struct Activation {
    pub sps: Sps,
    pub row: Row,
    pub repetitions: i64,
    pub k1: i64,
    pub occasion: u64,
    /// The group's or the DCI's multicast feedback setting; true for unicast.
    pub enabled: bool,
    /// First slot of the next reception.
    pub start: i64,
    /// It is the activation's own.
    pub first: bool,
    /// Its next repetition.
    pub slot: i64,
    /// An earlier repetition of it was received.
    pub survived: bool,
    /// The latest repetition that has been settled.
    pub settled: Option<i64>,
    /// Verdicts on it and on those after it.
    pub verdicts: [Option<bool>; EARLY_PERIODS],
}

impl Activation {
    /// Last slot of the next reception.
    pub fn end(&self) -> i64 {
        self.start + self.repetitions - 1
    }

    /// A trace that reaches this time, in 960 kHz slots, includes the next reception. The first is part of its DCI.
    pub fn known_from(&self, scs: Scs) -> u64 {
        if self.first { 0 } else { scs.slot_start(self.start as u64) }
    }

    /// TS 38.321 5.3.1, on the first slot within the SFN cycle.
    pub fn process(&self, scs: Scs) -> u8 {
        let current_slot = self.start % (10240 << scs.mu());
        (current_slot / i64::from(self.sps.period_slots) % i64::from(self.sps.harq_processes)) as u8
            + self.sps.harq_offset
    }

    /// Moves past the next repetition. After the last one, returns the reception as it then stood.
    pub fn step(&mut self, received: bool) -> Option<Self> {
        self.survived |= received;
        self.settled = Some(self.slot);
        if self.slot < self.end() {
            self.slot += 1;
            return None;
        }
        hit!(SpsEarlierRepetition if self.survived && !received);
        let ended = *self;
        self.start += i64::from(self.sps.period_slots);
        (self.slot, self.first, self.survived) = (self.start, false, false);
        self.verdicts[0] = None;
        self.verdicts.rotate_left(1);
        Some(ended)
    }
}

/// The configurations that the UE receives in `slot`, as a mask (TS 38.214 5.1). `active` is in order of index.
pub fn survivors(active: &[Activation], slot: i64, uplink: &UplinkSymbols, pdsch_per_slot: u8) -> u8 {
    let candidates = active.iter().filter(|a| a.slot == slot && !uplink.overlap(slot, &a.row));
    hit!(SpsInUplink if active.iter().any(|a| a.slot == slot && uplink.overlap(slot, &a.row)));
    let (mut received, mut used) = (0u8, 0);
    for candidate in candidates {
        hit!(SpsOverlap if symbols(&candidate.row) & used != 0);
        hit!(SpsCapability if symbols(&candidate.row) & used == 0 && received.count_ones() == pdsch_per_slot.into());
        if symbols(&candidate.row) & used == 0 && received.count_ones() < pdsch_per_slot.into() {
            received |= 1 << candidate.sps.index;
            used |= symbols(&candidate.row);
        }
    }
    received
}
