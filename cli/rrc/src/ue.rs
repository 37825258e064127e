//! The UE's stored configuration, from message to message (TS 38.331 5.3).

use crate::broadcast::{Broadcasts, may_share_cell};
use crate::merge::Merger;
use crate::message::{Action, Step};
use crate::remark::{Place, Remarks};
use crate::schema::{CELL_GROUP, COMMON, MIB};
use crate::tree::Node;
use crate::value::{Data, Lookup, Value};
use crate::{CellGroup, Result};

const SCELLS: &str = "sCellToAddModList";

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
    /// The cell that the log names for that message.
    cell: Option<String>,
    /// A release takes effect with the group's next message, so that a log that ends with one still has an outcome.
    released: Option<Place>,
    /// Its first message, if that builds on one that is in no dump.
    first_delta: Option<Place>,
    /// The last PSCell change, if SCells outlived it. In a log of NR alone, a new group looks the same.
    change: Option<Place>,
}

#[derive(Default)]
pub struct Ue {
    mibs: Broadcasts,
    sib1s: Broadcasts,
    /// The last SIB1 has given no cell its configuration, and the master has had no message since.
    sib1_unused: bool,
    /// The message at hand modifies what the UE has.
    delta: bool,
    master: Option<Group>,
    secondary: Option<Group>,
}

impl Ue {
    pub fn apply(&mut self, step: &Step, remarks: &mut Remarks) -> Result<()> {
        let cell = step.origin.cell.as_deref();
        let mut merger = Merger { form: step.form, file: &step.place, remarks };
        let release = |group: &mut Group| group.released = Some(step.place.clone());
        match &step.action {
            Action::Mib(node) => self.mibs.add(cell, merger.apply(None, node, "MIB", &MIB)?),
            Action::Sib1(node) => {
                self.sib1s.add(cell, merger.apply(None, node, "servingCellConfigCommon", &COMMON)?);
                // A connected UE also reads its neighbours' SIB1, so this one only fills a gap.
                let has_gap =
                    |master: &mut Group| master.common.is_none() && may_share_cell(master.cell.as_deref(), cell);
                match self.master.take_if(has_gap) {
                    Some(master) => (self.master, self.sib1_unused) = (Some(self.camp(master, cell, remarks)), false),
                    None => self.sib1_unused = true,
                }
            }
            Action::Reset => (self.master, self.secondary, self.delta) = (None, None, false),
            Action::Reconfigure => self.delta = true,
            Action::ReleaseCells => self.master.iter_mut().chain(&mut self.secondary).for_each(release),
            Action::ReleaseSecondary => self.secondary.iter_mut().for_each(release),
            Action::Resume { restore_scells } => {
                (self.delta, self.sib1_unused) = (true, false);
                if let Some(mut master) = self.master.take() {
                    master.release(if *restore_scells { &[] } else { &[SCELLS] });
                    self.master = Some(self.camp(master, cell, remarks));
                }
            }
            Action::Configure(which, node) => self.configure(*which, node, step, &mut merger)?,
            Action::Encoded { field, .. } => return Err(step.place.error_in(field, "tshark left it undecoded")),
        }
        Ok(())
    }

    /// Gives a group the broadcast configuration of the cell.
    fn camp(&self, group: Group, cell: Option<&str>, remarks: &mut Remarks) -> Group {
        Group { common: self.sib1s.of(cell, remarks), mib: self.mibs.of(cell, remarks), ..group }
    }

    /// Applies a `CellGroupConfig` (5.3.5.5).
    fn configure(&mut self, which: CellGroup, node: &Node, step: &Step, merger: &mut Merger) -> Result<()> {
        let sync = node.child("spCellConfig").and_then(|cell| cell.child("reconfigurationWithSync"));
        let new_common = sync.and_then(|sync| sync.child("spCellConfigCommon"));
        let is_master = which == CellGroup::Master;
        let delta = std::mem::take(&mut self.delta) && (is_master || new_common.is_none());
        let old = if is_master { self.master.take() } else { self.secondary.take_if(|old| old.released.is_none()) };
        let mut group = old.unwrap_or_else(|| Group {
            first_delta: delta.then(|| step.place.clone()),
            ..Group::new(step.place.clone())
        });
        if group.released.take().is_some() {
            // Re-establishment releases the cells, but not the group's own parameters (5.3.7.2).
            group.release(&["spCellConfig", SCELLS]);
            group.common = None;
        }
        if let Some(new) = new_common {
            group.common = merger.apply(group.common, new, "spCellConfigCommon", &COMMON)?;
        } else if is_master && group.common.is_none() {
            group = self.camp(group, step.origin.cell.as_deref(), merger.remarks);
        }
        group.dedicated = merger.apply(group.dedicated, node, "CellGroupConfig", &CELL_GROUP)?;
        (group.place, group.cell) = (step.place.clone(), step.origin.cell.clone());
        if new_common.is_some() && is_master {
            self.sib1s.hand_over(group.common.clone());
        } else if new_common.is_some() {
            let listed = node.child(SCELLS).map_or(0, |list| list.children.len());
            group.change = (group.dedicated.as_ref().entries(SCELLS).len() > listed).then(|| step.place.clone());
        }
        self.sib1_unused &= !is_master;
        *(if is_master { &mut self.master } else { &mut self.secondary }) = Some(group);
        Ok(())
    }

    /// The group that the user asks for, or else the master, the secondary, or the cell of SIB1.
    pub fn select(mut self, wanted: Option<CellGroup>, file: &Place, remarks: &mut Remarks) -> Result<Group> {
        let has_cell = |group: &Group| group.common.is_some() || group.dedicated.as_ref().has("spCellConfig");
        let (master, secondary) = (self.master.take().filter(has_cell), self.secondary.take().filter(has_cell));
        let live_secondary = secondary.as_ref().is_some_and(|secondary| secondary.released.is_none());
        let group = match (wanted, master, secondary) {
            // The UE has left NR for EN-DC.
            (None, Some(Group { released: Some(_), .. }), Some(secondary)) if live_secondary => secondary,
            (None | Some(CellGroup::Master), Some(master), _) => {
                if wanted.is_none() && live_secondary {
                    remarks.note("this is the master cell group; --cell-group secondary gives the other");
                }
                master
            }
            (None | Some(CellGroup::Secondary), _, Some(secondary)) => secondary,
            (Some(CellGroup::Secondary), ..) => return Err(file.error("no message configures a secondary cell group")),
            (_, _, secondary) => {
                let cause = match secondary {
                    Some(_) => "no message configures an NR master cell group; there is a secondary one",
                    None => "no message configures a primary cell; give SIB1 and the earlier messages first",
                };
                let sib1 = self.sib1s.latest().ok_or_else(|| file.error(cause))?;
                self.camp(Group::new(sib1.place.clone()), None, remarks)
            }
        };
        if let Some(Value { place, .. }) = self.sib1s.latest().filter(|_| self.sib1_unused && group.dedicated.is_some())
        {
            remarks.note(format_args!("left out the SIB1 at {place}: no master cell group is set up after it"));
        }
        group.remark_on_history(remarks);
        Ok(group)
    }
}

impl Group {
    fn new(place: Place) -> Self {
        let (dedicated, common, mib, cell, released, first_delta, change) = Default::default();
        Self { dedicated, common, mib, place, cell, released, first_delta, change }
    }

    fn release(&mut self, fields: &[&str]) {
        if let Some(Value { data: Data::Parts(parts), .. }) = &mut self.dedicated {
            parts.retain(|part| !fields.contains(&part.name));
        }
    }

    fn remark_on_history(&self, remarks: &mut Remarks) {
        if let Some(place) = &self.first_delta {
            remarks.warn(format_args!(
                "{place} modifies a cell group whose setup is in no dump: the tables and cells that it does not repeat \
                 are missing. Give the earlier messages first"
            ));
        }
        if let Some(place) = &self.change {
            remarks.note(format_args!(
                "kept the earlier SCells across the PSCell change at {place}; if LTE released the group before it, \
                 start with that message"
            ));
        }
        if let Some(place) = &self.released {
            remarks.warn(format_args!("{place} releases the cell group; this is its configuration before that"));
        }
    }
}
