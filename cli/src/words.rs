//! Times and counts as people read them.

use harqack_types::{Channel, Config, Report, Scs};
use std::fmt::Display;

/// Such as "1 bit" or "2 bits".
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// A slot count as `SFN.slot`.
pub fn sfn_slot(scs: Scs, slot: i64) -> String {
    let per_frame = 10 << scs.mu();
    format!("{}.{}", slot.div_euclid(per_frame).rem_euclid(1024), slot.rem_euclid(per_frame))
}

/// A value, or a dash.
pub fn or_dash(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).filter(|text| !text.is_empty()).unwrap_or_else(|| "-".into())
}

/// The `SFN.slot` of a cell's slot.
pub fn cell_sfn_slot(config: &Config, cell: u8, slot: i64) -> String {
    sfn_slot(scs(config, cell), slot)
}

/// The numerology of a cell's slots.
pub fn scs(config: &Config, cell: u8) -> Scs {
    config.cell(cell).map_or(config.pucch_scs_khz, |cell| cell.scs_khz)
}

/// Such as "cell 0, slot 254, SFN.slot 12.14".
pub fn place(config: &Config, cell: u8, slot: i64) -> String {
    format!("cell {cell}, slot {slot}, SFN.slot {}", cell_sfn_slot(config, cell, slot))
}

/// Such as "slot 254 (SFN.slot 12.14), PUCCH".
pub fn title(config: &Config, report: &Report) -> String {
    let sfn_slot = sfn_slot(config.pucch_scs_khz, report.slot as i64);
    let parts = [
        Some(format!("slot {} (SFN.slot {sfn_slot})", report.slot)),
        config.subslot_symbols_of(report.priority).map(|_| format!("sub-slot {}", report.subslot)),
        (config.priorities() > 1).then(|| format!("priority {}", report.priority)),
        Some(if report.channel == Channel::Pucch { "PUCCH" } else { "PUSCH" }.into()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
