//! The flags that choose among a file's reports.

use crate::scenario::nearest;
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
        const SECOND: u64 = 64_000;
        const HALF_CYCLE: u64 = 327_680;
        let scs = config.pucch_scs_khz;
        let middle = start.saturating_sub(SECOND) + HALF_CYCLE - scs.slot_start(1);
        match self {
            Self::Count(slot) => Ok(slot),
            Self::InFrame { sfn, slot } => nearest(sfn, slot, scs, middle).map_err(|part| format!("--slot: {part}")),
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
