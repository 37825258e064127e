//! The habits of one scenario's base station and radio channel.

use super::dice::Dice;

/// Chances are in percent.
pub struct Style {
    pub reports: usize,
    /// The longest usual step between monitoring occasions, in slots.
    pub step: u64,
    /// A monitoring occasion starts inside a slot.
    pub mid_slot: u64,
    /// A further cell is scheduled in the same occasion.
    pub load: u64,
    /// A DCI joins a feedback slot that is already open.
    pub gather: u64,
    pub fallback: u64,
    pub multicast: u64,
    pub sps_control: u64,
    /// A DCI is lost; and the one after a lost one.
    pub loss: u64,
    pub loss_burst: u64,
    /// A process is scheduled again before its feedback.
    pub early_reuse: u64,
    pub crc_failure: u64,
    pub no_verdict: u64,
    pub pusch: u64,
    pub skipped_report: u64,
    pub silences: bool,
}

impl Style {
    pub fn draw(dice: &mut Dice) -> Self {
        let busy = dice.percent(8);
        Self {
            reports: dice.count(100, if busy { 120 } else { 400 }),
            step: if busy { 1 } else { dice.pick(&[1, 2, 3, 6]) },
            mid_slot: dice.pick(&[0, 10, 40]),
            load: if busy { 90 } else { dice.pick(&[10, 30, 60]) },
            gather: if busy { 100 } else { dice.pick(&[30, 70, 90]) },
            fallback: dice.pick(&[5, 15, 50]),
            multicast: dice.pick(&[20, 40, 70]),
            sps_control: dice.pick(&[4, 10, 25]),
            loss: dice.pick(&[0, 3, 10, 25]),
            loss_burst: dice.pick(&[0, 20, 60]),
            early_reuse: dice.pick(&[0, 0, 0, 30]),
            crc_failure: dice.pick(&[10, 25, 50]),
            no_verdict: dice.pick(&[0, 3, 15]),
            pusch: dice.pick(&[0, 25, 60]),
            skipped_report: dice.pick(&[0, 3, 15]),
            silences: dice.percent(35),
        }
    }
}
