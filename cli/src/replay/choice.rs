//! The flags that choose among a file's reports.

use harqack_types::{Config, Report};
use std::path::PathBuf;

/// A file, and the flags that choose among its reports.
#[derive(Debug, clap::Args)]
pub struct Choice {
    /// A scenario file in JSON, JSON Lines or TOML; `-` is standard input
    pub file: PathBuf,
    /// Only this uplink slot, as a count or as SFN.slot. If the file has no report in it, one on PUCCH is assumed
    #[arg(long, value_parser = slot)]
    pub slot: Option<Slot>,
    /// Only this sub-slot
    #[arg(long, value_name = "N")]
    pub subslot: Option<u8>,
    /// Only this priority index
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1))]
    pub priority: Option<u8>,
    /// Only the scenario of this name, in a file of several
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub enum Slot {
    Count(u64),
    InFrame { sfn: u64, slot: u64 },
}

fn slot(text: &str) -> Result<Slot, &'static str> {
    let slot = match text.split_once('.') {
        None => text.parse().ok().map(Slot::Count),
        Some((sfn, slot)) => {
            let sfn = sfn.parse().ok().filter(|sfn| *sfn < 1024);
            sfn.zip(slot.parse().ok()).map(|(sfn, slot)| Slot::InFrame { sfn, slot })
        }
    };
    slot.ok_or("expected a slot count such as 254, or SFN.slot such as 12.14 with an SFN up to 1023")
}

impl Slot {
    /// `SFN.slot` is the first such slot from a second before `start` on, which is in 960 kHz slots.
    pub fn count(self, config: &Config, start: u64) -> Result<u64, String> {
        let start = config.pucch_scs_khz.slot_at(start.saturating_sub(64_000));
        let (per_frame, khz) = (10 << config.pucch_scs_khz.mu(), config.pucch_scs_khz.khz());
        match self {
            Self::Count(slot) => Ok(slot),
            Self::InFrame { slot, .. } if slot >= per_frame => {
                Err(format!("--slot: slot {slot} of a frame is out of range 0 to {} at {khz} kHz", per_frame - 1))
            }
            Self::InFrame { sfn, slot } => {
                let (within, cycle) = (sfn * per_frame + slot, 1024 * per_frame);
                Ok(within + start.saturating_sub(within).div_ceil(cycle) * cycle)
            }
        }
    }
}

impl Choice {
    /// How messages name the file.
    pub fn label(&self) -> String {
        crate::scenario::label(&self.file)
    }

    /// Whether a report has the sub-slot and the priority asked for.
    pub fn allows(&self, report: &Report) -> bool {
        self.subslot.is_none_or(|subslot| subslot == report.subslot)
            && self.priority.is_none_or(|priority| priority == report.priority)
    }
}
