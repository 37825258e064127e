//! Finds in a tree what it asks of the UE (TS 38.331 5.3). Messages are known by their fields, as few dumps name types.

use crate::CellGroup::{self, Master, Secondary};
use crate::Result;
use crate::read::{Dump, Origin, hex};
use crate::remark::Place;
use crate::tree::{Form, Node, split_release};
use crate::uper::{self, Pdu};

#[derive(Debug)]
pub enum Action {
    Mib(Node),
    /// Its `servingCellConfigCommon`.
    Sib1(Node),
    /// RRCSetup or `fullConfig`: nothing dedicated remains.
    Reset,
    /// Any other RRCReconfiguration: what follows is a delta.
    Reconfigure,
    /// Re-establishment, or a move to LTE: the serving cells' configuration goes.
    ReleaseCells,
    /// RRCResume, perhaps in another cell.
    Resume {
        restore_scells: bool,
    },
    ReleaseSecondary,
    /// A `CellGroupConfig`.
    Configure(CellGroup, Node),
    /// A container that was printed as hex.
    Encoded {
        field: &'static str,
        pdu: Pdu,
        group: Option<CellGroup>,
        bytes: Vec<u8>,
    },
}

impl Action {
    pub fn is_broadcast(&self) -> bool {
        matches!(self, Self::Mib(_) | Self::Sib1(_))
    }
}

#[derive(Debug)]
pub struct Step {
    pub action: Action,
    pub form: Form,
    pub place: Place,
    pub origin: Origin,
}

impl Step {
    /// Its share of `limits::KEPT_VALUES`.
    pub fn values(&self) -> usize {
        match &self.action {
            Action::Mib(node) | Action::Sib1(node) | Action::Configure(_, node) => node.size(),
            Action::Encoded { bytes, .. } => bytes.len(),
            _ => 1,
        }
    }
}

/// The fields of type OCTET STRING (CONTAINING …), in NR and LTE.
const CONTAINERS: [(&str, Pdu, Option<CellGroup>); 7] = [
    ("masterCellGroup", Pdu::CellGroupConfig, Some(Master)),
    ("secondaryCellGroup", Pdu::CellGroupConfig, Some(Secondary)),
    ("nr-SCG", Pdu::RrcReconfiguration, Some(Secondary)),
    ("nr-SCG-r16", Pdu::RrcReconfiguration, Some(Secondary)),
    ("nr-SecondaryCellGroupConfig-r15", Pdu::RrcReconfiguration, Some(Secondary)),
    ("scg-CellGroupConfig", Pdu::RrcReconfiguration, Some(Secondary)),
    ("dedicatedSIB1-Delivery", Pdu::Sib1, None),
];

/// Configurations that are not for now: candidates for a later move, and what one node tells another of the past.
const NOT_APPLIED: [&str; 5] =
    ["conditionalReconfiguration", "ltm-Config", "ltm-ConfigNRDC", "sourceConfig", "sourceConfigSCG"];

/// Parts of a `CellGroupConfig`. Met outside one, they are what is left of a message.
const PARTS: [&str; 6] = [
    "physicalCellGroupConfig",
    "spCellConfig",
    "spCellConfigDedicated",
    "sCellToAddModList",
    "sCellConfigDedicated",
    "pdsch-ServingCellConfig",
];

/// The steps of one message or packet, in the order in which they apply.
pub fn steps(dump: &Dump, file: &Place) -> Result<Vec<Step>> {
    let mut finder = Finder { dump, file, steps: Vec::new() };
    let found = finder.walk(&dump.root, None);
    match &dump.damage {
        Some((line, cause)) if found.is_err() || !finder.steps.is_empty() => Err(file.at(*line).error(cause)),
        _ => found.map(|()| finder.steps),
    }
}

struct Finder<'a> {
    dump: &'a Dump,
    file: &'a Place,
    steps: Vec<Step>,
}

impl Finder<'_> {
    fn push(&mut self, node: &Node, action: Action) {
        let mut origin = self.dump.origin.clone();
        // A SIB1 that is sent to one UE may be that of its next cell.
        origin.cell.take_if(|_| action.is_broadcast() && origin.ue.is_some());
        self.steps.push(Step { action, form: self.dump.form, place: self.file.at(node.line), origin });
    }

    fn walk(&mut self, node: &Node, mut group: Option<CellGroup>) -> Result<()> {
        let stem = split_release(&node.name).0;
        let is = |name: &str| crate::tree::same(stem, name);
        if NOT_APPLIED.into_iter().any(is) {
            return Ok(());
        } else if let Some(&(field, pdu, inner)) = CONTAINERS.iter().find(|(field, ..)| node.is(field)) {
            if node.children.is_empty() {
                let place = self.file.at(node.line);
                let cause = "is neither decoded nor whole as hex";
                let bytes = hex::octets(&node.text).ok_or_else(|| place.error_in(field, cause))?;
                uper::check_length(&bytes, &place)?;
                self.push(node, Action::Encoded { field, pdu, group: inner, bytes });
            }
            group = group.or(inner);
        }
        if let Some(id) = node.child("cellGroupId") {
            let by_id = if id.text == "0" { Master } else { Secondary };
            self.push(node, Action::Configure(group.unwrap_or(by_id), node.clone()));
            return Ok(());
        } else if node.is("servingCellConfigCommon") {
            self.push(node, Action::Sib1(node.clone()));
            return Ok(());
        } else if node.child("pdcch-ConfigSIB1").is_some() && node.child("dmrs-TypeA-Position").is_some() {
            self.push(node, Action::Mib(node.clone()));
        } else if node.is_any(&PARTS) {
            let cause = "is outside a CellGroupConfig: the start of the message, with its cellGroupId, is missing";
            return Err(self.file.at(node.line).error_in(&node.name, cause));
        } else if node.is("criticalExtensions") {
            node.children.iter().for_each(|message| self.start(message));
        } else if (is("mrdc-SecondaryCellGroupConfig") || is("nr-Config")) && node.is_release(self.dump.form)
            || is("mrdc-ReleaseAndAdd")
            || is("endc-ReleaseAndAdd") && node.boolean() == Some(true)
            || node.is_any(&["rrcConnectionReestablishment-r8", "fullConfig-r9"])
        {
            self.push(node, Action::ReleaseSecondary);
        } else if node.is("rrcConnectionSetup-r8") {
            self.push(node, Action::ReleaseCells);
        }
        node.children.iter().try_for_each(|child| self.walk(child, group))
    }

    /// What a message does before its cell groups apply, wherever in it that is said.
    fn start(&mut self, message: &Node) {
        let has = |field| {
            let mut extensions = std::iter::successors(Some(message), |outer| outer.child("nonCriticalExtension"));
            extensions.any(|extension| extension.child(field).is_some())
        };
        if message.is("rrcSetup") || message.is_any(&["rrcReconfiguration", "rrcResume"]) && has("fullConfig") {
            self.push(message, Action::Reset);
        } else if message.is("rrcReconfiguration") {
            self.push(message, Action::Reconfigure);
        } else if message.is_any(&["rrcReestablishment", "mobilityFromNRCommand"]) {
            self.push(message, Action::ReleaseCells);
        } else if message.is("rrcResume") {
            self.push(message, Action::Resume { restore_scells: has("restoreMCG-SCells-r16") });
            if !has("restoreSCG-r16") {
                self.push(message, Action::ReleaseSecondary);
            }
        }
    }
}
