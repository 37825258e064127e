//! The latest MIB or SIB1 of each cell. A base station's log has those of all its cells.

use crate::remark::Remarks;
use crate::value::Value;

/// More than a base station has.
pub const CELLS: usize = 256;

/// In order of arrival, each with the cell that the log names.
#[derive(Default)]
pub struct Broadcasts(Vec<(Option<String>, Value)>);

/// Whether two messages can be of one cell.
pub fn may_share_cell(a: Option<&str>, b: Option<&str>) -> bool {
    a.zip(b).is_none_or(|(a, b)| a == b)
}

impl Broadcasts {
    pub fn add(&mut self, cell: Option<&str>, value: Option<Value>) {
        self.0.retain(|(other, _)| other.as_deref() != cell);
        self.0.drain(..self.0.len().saturating_sub(CELLS));
        self.0.extend(value.map(|value| (cell.map(String::from), value)));
    }

    /// After a handover, what the target's configuration says stands in for a SIB1 that names no cell.
    pub fn hand_over(&mut self, common: Option<Value>) {
        self.add(None, None);
        self.0.splice(..0, common.map(|common| (None, common)));
    }

    pub fn latest(&self) -> Option<&Value> {
        self.0.last().map(|(_, value)| value)
    }

    /// The one for a UE in `cell`.
    pub fn of(&self, cell: Option<&str>, remarks: &mut Remarks) -> Option<Value> {
        if let Some((_, own)) = self.0.iter().rfind(|(other, _)| other.is_none() || other.as_deref() == cell) {
            return Some(own.clone());
        }
        let (other, value) = self.0.last()?;
        if cell.is_some() || self.0.len() > 1 {
            remarks.warn(format_args!(
                "{}: took the broadcast of cell {}, which may not be the UE's; give the right one before the setup",
                value.place,
                other.as_deref().unwrap_or_default()
            ));
        }
        Some(value.clone())
    }
}
