//! Where a verdict may rest on what the file leaves out.

use super::verdicts::Reading;
use harqack_model::explain::{Explanation, Reason};

/// For bits of the expected length.
pub fn notes(scheduled: &Explanation, reading: &Reading) -> Vec<String> {
    let stray = reading.stray_acks.iter().map(|&index| {
        let reason = scheduled.bits[index].reason;
        let hint = match reason {
            Reason::NoSecondTb => "If its DCI had two, give it enabled_tbs = \"both\"",
            Reason::Lost(_) => "The file may lack a DCI",
            Reason::Reported => "The UE may have missed that report's DCI",
            _ => "The bit is corrupted, or the two sides disagree",
        };
        format!("Bit {index} is ACK, where the file gives NACK ({}). {hint}.", reason.words().1)
    });
    let unsized_blocks = reading.verdicts.iter().filter_map(|verdict| {
        let cbgs = verdict.cbgs.as_ref()?;
        let (acks, first) = (cbgs.trim_end_matches('0'), *verdict.bits.first()?);
        let is_sized = scheduled.bits[first].pdschs.iter().any(|&pdsch| !scheduled.pdschs[pdsch].results.is_empty());
        (!is_sized && (1..cbgs.len()).contains(&acks.len()) && !acks.contains('0')).then(|| {
            format!("The CBGs from bit {first} are an ACK if the block has no more code blocks than {}.", acks.len())
        })
    });
    stray.chain(unsized_blocks).collect()
}
