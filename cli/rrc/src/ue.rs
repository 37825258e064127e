//! The UE's stored configuration, from message to message (TS 38.331 5.3).

use crate::merge::Merger;
use crate::message::{Action, Step};
use crate::remark::{Place, Remarks};
use crate::schema::{CELL_GROUP, COMMON, MIB};
use crate::value::{Data, Lookup, Value};
use crate::{CellGroup, Result};

/// One cell group.
#[derive(Clone, Debug)]
pub struct Group {
    /// Its `CellGroupConfig`; none before RRCSetup.
    pub dedicated: Option<Value>,
    /// The SpCell's common configuration, from SIB1 or `reconfigurationWithSync`.
    pub common: Option<Value>,
    /// The last MIB, for an SpCell that SIB1 describes.
    pub mib: Option<Value>,
    /// Its last message.
    pub place: Place,
}

#[derive(Default)]
pub struct Ue {
    mib: Option<Value>,
    sib1: Option<Value>,
    /// The last SIB1 came when the UE had a cell already, and nothing has been configured since.
    sib1_unused: bool,
    master: Option<Group>,
    secondary: Option<Group>,
    /// A release takes effect with the group's next message, so that a log that ends with one still has an outcome.
    master_released: Option<Place>,
    secondary_released: Option<Place>,
}

impl Ue {
    pub fn apply(&mut self, step: &Step, remarks: &mut Remarks) -> Result<()> {
        let mut merger = Merger { form: step.form, file: &step.place, remarks };
        match &step.action {
            Action::Mib(node) => self.mib = merger.apply(None, node, "MIB", &MIB)?,
            Action::Sib1(node) => {
                self.sib1 = merger.apply(None, node, "servingCellConfigCommon", &COMMON)?;
                // A connected UE also reads its neighbours' SIB1, so this one only fills a gap.
                self.sib1_unused = self.master.as_ref().is_none_or(|master| master.common.is_some());
                if let Some(master) = self.master.as_mut().filter(|master| master.common.is_none()) {
                    (master.common, master.mib) = (self.sib1.clone(), self.mib.clone());
                }
            }
            Action::Reset => *self = Self { mib: self.mib.take(), sib1: self.sib1.take(), ..Self::default() },
            Action::Reestablish => {
                (self.master_released, self.secondary_released) = (Some(step.place.clone()), Some(step.place.clone()));
            }
            Action::Resume { restore_scells } => {
                if let Some(master) = &mut self.master {
                    master.common = self.sib1.clone().or(master.common.take());
                    (master.mib, self.sib1_unused) = (self.mib.clone(), false);
                    master.release(if *restore_scells { &[] } else { &["sCellToAddModList"] });
                }
            }
            Action::ReleaseSecondary => self.secondary_released = Some(step.place.clone()),
            Action::Configure(which, node) => {
                let sync = node.child("spCellConfig").and_then(|cell| cell.child("reconfigurationWithSync"));
                let new_common = sync.and_then(|sync| sync.child("spCellConfigCommon"));
                let (slot, released) = match which {
                    CellGroup::Master => (&mut self.master, &mut self.master_released),
                    CellGroup::Secondary => (&mut self.secondary, &mut self.secondary_released),
                };
                self.sib1_unused = false;
                let kept = released.take().is_none();
                let (dedicated, mut common, mib) = match slot.take().filter(|_| kept) {
                    Some(old) => (old.dedicated, old.common, old.mib),
                    None if *which == CellGroup::Master && new_common.is_none() => {
                        (None, self.sib1.clone(), self.mib.clone())
                    }
                    None => (None, None, None),
                };
                if let Some(new) = new_common {
                    common = merger.apply(common, new, "spCellConfigCommon", &COMMON)?;
                }
                let dedicated = merger.apply(dedicated, node, "CellGroupConfig", &CELL_GROUP)?;
                *slot = Some(Group { dedicated, common, mib, place: step.place.clone() });
            }
            Action::Encoded { field, .. } => return Err(step.place.error_in(field, "tshark left it undecoded")),
            Action::None => {}
        }
        Ok(())
    }

    /// The group that the user asks for, or else the master, the secondary, or the cell of SIB1.
    pub fn select(self, wanted: Option<CellGroup>, file: &Place, remarks: &mut Remarks) -> Result<Group> {
        let has_cell = |group: &Group| group.common.is_some() || group.dedicated.as_ref().has("spCellConfig");
        let (master, secondary) = (self.master.filter(has_cell), self.secondary.filter(has_cell));
        let (group, released) = match (wanted, master, secondary) {
            (None | Some(CellGroup::Master), Some(master), secondary) => {
                if wanted.is_none() && secondary.is_some() && self.secondary_released.is_none() {
                    remarks.note("this is the master cell group; --cell-group secondary gives the other");
                }
                (master, self.master_released)
            }
            (None | Some(CellGroup::Secondary), _, Some(secondary)) => (secondary, self.secondary_released),
            (Some(CellGroup::Secondary), ..) => return Err(file.error("no message configures a secondary cell group")),
            (_, _, secondary) => {
                let cause = match secondary {
                    Some(_) => "no message configures an NR master cell group; there is a secondary one",
                    None => "no message configures a primary cell; give SIB1 and the earlier messages first",
                };
                let sib1 = self.sib1.clone().ok_or_else(|| file.error(cause))?;
                (Group { dedicated: None, place: sib1.place.clone(), common: Some(sib1), mib: self.mib }, None)
            }
        };
        if let Some(Value { place, .. }) = self.sib1.filter(|_| self.sib1_unused && group.dedicated.is_some()) {
            remarks.note(format_args!("left out the SIB1 at {place}: no connection follows it"));
        }
        if let Some(place) = released {
            remarks.warn(format_args!("{place} releases the cell group; this is its configuration before that"));
        }
        Ok(group)
    }
}

impl Group {
    fn release(&mut self, fields: &[&str]) {
        if let Some(Value { data: Data::Parts(parts), .. }) = &mut self.dedicated {
            parts.retain(|part| !fields.contains(&part.name));
        }
    }
}
