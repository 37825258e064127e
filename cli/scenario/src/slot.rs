//! Slots written as `"SFN.slot"`, which wrap every 1,024 frames.

use super::Problem;
use super::node::{Node, Value};
use harqack_types::Scs;

const FRAMES: u64 = 1024;

/// Turns the `slot` of `table`, if it is a string, into the running count nearest to `now` (in 960 kHz slots).
pub fn unwrap(table: &mut Node, scs: Scs, now: u64) -> Result<(), Problem> {
    let Some(node) = table.get_mut("slot") else { return Ok(()) };
    let slot = match &node.value {
        Value::Text(text) => match split(text) {
            Some((sfn, slot)) => nearest(sfn, slot, scs, now).map_err(Problem::new),
            None => Err(node.mistyped("a slot count, or a string \"SFN.slot\" such as \"12.10\"")),
        },
        Value::Float(_) => Err(Problem::new(
            "a number with a decimal point is ambiguous, as 12.10 equals 12.1; \
             write \"SFN.slot\" in quotes, or a whole slot count",
        )),
        _ => return Ok(()),
    };
    node.value = Value::Integer(slot.map_err(|problem| problem.at(node.line).under("slot"))?.into());
    Ok(())
}

fn split(text: &str) -> Option<(u64, u64)> {
    let (sfn, slot) = text.trim().split_once('.')?;
    Some((sfn.parse().ok()?, slot.parse().ok()?))
}

/// The part of an `SFN.slot` that is out of range, and the cause, which starts with its value.
#[derive(Clone, Debug)]
pub enum OutOfRange {
    /// The frame.
    Sfn(String),
    /// The slot within it.
    Slot(String),
}

impl std::fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Sfn(cause) => write!(f, "SFN {cause}"),
            Self::Slot(cause) => write!(f, "slot {cause}"),
        }
    }
}

/// The count of `SFN.slot` that is nearest to `now` (in 960 kHz slots), and not before the first SFN 0.
pub fn nearest(sfn: u64, slot: u64, scs: Scs, now: u64) -> Result<u64, OutOfRange> {
    let per_frame = 10 << scs.mu();
    if sfn >= FRAMES {
        return Err(OutOfRange::Sfn(format!("{sfn} is out of range 0 to {}", FRAMES - 1)));
    }
    if slot >= per_frame {
        let (last, khz) = (per_frame - 1, scs.khz());
        return Err(OutOfRange::Slot(format!("{slot} of a frame is out of range 0 to {last} at {khz} kHz")));
    }
    let (within, cycle) = (sfn * per_frame + slot, FRAMES * per_frame);
    let wraps = (scs.slot_at(now) + cycle / 2).saturating_sub(within) / cycle;
    Ok(wraps * cycle + within)
}
