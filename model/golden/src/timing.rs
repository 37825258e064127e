//! Feedback timing (9.1.2, 9.2.3).

use harqack_types::{Config, SYMBOLS_PER_SLOT, Scs};

const SYMBOLS: i64 = SYMBOLS_PER_SLOT as i64;

/// An uplink slot or sub-slot that carries feedback.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FeedbackSlot {
    pub priority: u8,
    /// Counted in sub-slots where the priority has them.
    pub n: i64,
}

/// The uplink slots of one priority. As in clause 9, "slot" then means sub-slot where those are configured.
#[derive(Clone, Copy, Debug)]
pub struct UplinkSlots {
    pub scs: Scs,
    pub subslot_symbols: Option<u8>,
    /// Sub-slots in a whole slot.
    pub per_slot: i64,
}

impl UplinkSlots {
    pub fn new(config: &Config, priority: u8) -> Self {
        let subslot_symbols = config.subslot_symbols_of(priority);
        let per_slot = subslot_symbols.map_or(1, |symbols| SYMBOLS / i64::from(symbols));
        Self { scs: config.pucch_scs_khz, subslot_symbols, per_slot }
    }

    /// The slot n that K1 counts from, for a reception that ends with `last_symbol` of downlink slot `n_d`: the
    /// last one that overlaps the reception with sub-slots, and otherwise the downlink slot.
    pub fn overlapping(self, dl: Scs, n_d: i64, last_symbol: u8) -> i64 {
        match self.subslot_symbols {
            None => last_overlapping_slot(self.scs, dl, n_d),
            Some(symbols) => {
                hit!(SubSlot);
                let end = n_d * SYMBOLS + i64::from(last_symbol) + 1;
                (((end << self.scs.mu()) - 1) >> dl.mu()).div_euclid(symbols.into())
            }
        }
    }

    /// The downlink slots that overlap uplink slot `n_u`.
    pub fn downlink_slots(self, dl: Scs, n_u: i64) -> std::ops::RangeInclusive<i64> {
        let symbols = self.subslot_symbols.map_or(SYMBOLS, i64::from);
        let (start, end) = ((n_u * symbols) << dl.mu(), ((n_u + 1) * symbols) << dl.mu());
        (start >> self.scs.mu()).div_euclid(SYMBOLS)..=((end - 1) >> self.scs.mu()).div_euclid(SYMBOLS)
    }

    /// The K1 values that DCI 1_0 can signal (9.2.3).
    pub fn fallback_k1(self) -> [i16; 8] {
        match self.scs.mu() {
            5 => [7, 8, 12, 16, 20, 24, 28, 32],
            6 => [13, 16, 24, 32, 40, 48, 56, 64],
            _ => [1, 2, 3, 4, 5, 6, 7, 8],
        }
    }
}

/// The last whole uplink slot that overlaps downlink slot `n_d`.
pub fn last_overlapping_slot(ul: Scs, dl: Scs, n_d: i64) -> i64 {
    (((n_d + 1) << ul.mu()) - 1) >> dl.mu()
}

/// When a symbol ends, in 960 kHz symbols.
pub fn symbol_end(scs: Scs, slot: i64, symbol: u8) -> u64 {
    scs.symbol_start(slot as u64, symbol + 1)
}
