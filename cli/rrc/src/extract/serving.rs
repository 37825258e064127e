//! A serving cell's stored values: its active BWPs, and the DCI formats that schedule it.

use crate::remark::{Place, Remarks};
use crate::ue::Group;
use crate::value::{Lookup, Value};
use crate::{Options, Result};
use harqack_types::Scs;

pub struct Serving<'a> {
    pub index: u8,
    pub is_sp_cell: bool,
    pub place: &'a Place,
    pub common: Option<&'a Value>,
    pub dedicated: Option<&'a Value>,
    pub mib: Option<&'a Value>,
    pub downlink: Bwp<'a>,
    /// On the carrier that has the PUCCH.
    pub uplink: Bwp<'a>,
    pub scs: Scs,
    pub formats: Formats,
}

#[derive(Clone, Copy)]
pub struct Bwp<'a> {
    pub id: u8,
    pub common: Option<&'a Value>,
    pub dedicated: Option<&'a Value>,
}

/// The unicast formats other than 1_0 that the UE monitors for a cell.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Formats {
    pub f1_1: bool,
    pub f1_2: bool,
}

impl<'a> Bwp<'a> {
    /// The first active BWP. `link` is "Downlink" or "Uplink".
    fn active(common: Option<&'a Value>, dedicated: Option<&'a Value>, link: &str) -> Result<Self> {
        let initial = format!("initial{link}BWP");
        let others = dedicated.entries(&format!("{}BWP-ToAddModList", link.to_lowercase()));
        let bwp = match (dedicated.get(&format!("firstActive{link}BWP-Id")), others) {
            (Some(id), _) if id.number::<u8>() != 0 => {
                let bwp = others.iter().find(|bwp| bwp.number_at("bwp-Id") == Some(id.number::<u8>()));
                Some(bwp.ok_or_else(|| id.error("no message configures this BWP; give the earlier messages first"))?)
            }
            // A delta on its own is about the BWP that it modifies.
            (None, [only]) if dedicated.entries(&initial).is_empty() => Some(only),
            _ => None,
        };
        Ok(match bwp {
            Some(bwp) => Self {
                id: bwp.mandatory("bwp-Id").number(),
                common: bwp.get("bwp-Common"),
                dedicated: bwp.get("bwp-Dedicated"),
            },
            None => Self { id: 0, common: common.get(&initial), dedicated: dedicated.get(&initial) },
        })
    }

    fn scs(&self) -> Result<Option<Scs>> {
        self.common.get("genericParameters.subcarrierSpacing").map(scs).transpose()
    }

    pub fn search_spaces(&self) -> &'a [Value] {
        self.dedicated.entries("pdcch-Config.searchSpacesToAddModList")
    }
}

/// Such as `formats0-1-And-1-1`; empty for a common search space.
pub fn ue_specific_formats(space: &Value) -> &'static str {
    let versions = ["dci-FormatsSL-PRS-r18", "dci-FormatsExt-r16", "dci-FormatsSL-r16", "dci-Formats"];
    space.get("searchSpaceType.ue-Specific").first_of(&versions).map_or("", Value::identifier)
}

pub fn scs(spacing: &Value) -> Result<Scs> {
    Scs::try_from(spacing.number::<u32>()).map_err(|cause| spacing.error(cause))
}

fn has_pucch(bwp: Option<&Value>) -> bool {
    bwp.has("pucch-Config") || bwp.has("pucch-ConfigurationList-r16")
}

fn carrier_has_pucch(carrier: Option<&Value>) -> bool {
    let others = carrier.entries("uplinkBWP-ToAddModList").iter().map(|bwp| bwp.get("bwp-Dedicated"));
    others.chain([carrier.get("initialUplinkBWP")]).any(has_pucch)
}

impl<'a> Serving<'a> {
    /// The SpCell, and then the SCells by ascending index.
    pub fn all(group: &'a Group, options: &Options, remarks: &mut Remarks) -> Result<Vec<Self>> {
        let sp_cell = group.dedicated.as_ref().get("spCellConfig");
        let index = sp_cell.number_at("servCellIndex").unwrap_or(0);
        let place = sp_cell.map_or(&group.place, |cell| &cell.place);
        let first = Self::new(index, place, group.common.as_ref(), sp_cell.get("spCellConfigDedicated"))?;
        let mut cells = vec![Self { is_sp_cell: true, mib: group.mib.as_ref(), ..first }];
        for cell in group.dedicated.as_ref().entries("sCellToAddModList") {
            let index = cell.mandatory("sCellIndex").number();
            cells.push(Self::new(index, &cell.place, cell.get("sCellConfigCommon"), cell.get("sCellConfigDedicated"))?);
        }
        for position in 0..cells.len() {
            let guess = if position == 0 { Scs::default() } else { cells[0].scs };
            cells[position].scs = cells[position].downlink_scs(options.scs, guess, remarks)?;
            cells[position].formats = cells[position].monitored(&cells, remarks);
            cells[position].remark_on_bwps(remarks);
        }
        Ok(cells)
    }

    fn new(index: u8, place: &'a Place, common: Option<&'a Value>, dedicated: Option<&'a Value>) -> Result<Self> {
        let downlink = Bwp::active(common.get("downlinkConfigCommon"), dedicated, "Downlink")?;
        let (normal, supplementary) = (dedicated.get("uplinkConfig"), dedicated.get("supplementaryUplink"));
        let uplink = if carrier_has_pucch(supplementary) && !carrier_has_pucch(normal) {
            Bwp::active(
                common.first_of(&["supplementaryUplinkConfig", "supplementaryUplink"]),
                supplementary,
                "Uplink",
            )?
        } else {
            Bwp::active(common.get("uplinkConfigCommon"), normal, "Uplink")?
        };
        let (scs, formats) = Default::default();
        Ok(Self { index, is_sp_cell: false, place, common, dedicated, mib: None, downlink, uplink, scs, formats })
    }

    pub fn has_pucch(&self) -> bool {
        ["uplinkConfig", "supplementaryUplink"].iter().any(|carrier| carrier_has_pucch(self.dedicated.get(carrier)))
    }

    /// The `PUCCH-Config` of a priority.
    pub fn pucch(&self, priority: usize) -> Option<&'a Value> {
        let list = self.uplink.dedicated.entries("pucch-ConfigurationList-r16");
        list.get(priority).or(list.first()).or(self.uplink.dedicated.get("pucch-Config"))
    }

    pub fn pdsch(&self) -> Option<&'a Value> {
        self.downlink.dedicated.get("pdsch-Config")
    }

    pub fn is_dormant(&self) -> bool {
        self.dedicated.number_at("dormantBWP-Config-r16.dormantBWP-Id-r16") == Some(self.downlink.id)
    }

    fn downlink_scs(&self, given: Option<Scs>, guess: Scs, remarks: &mut Remarks) -> Result<Scs> {
        if let Some(scs) = self.downlink.scs()?.or(given) {
            return Ok(scs);
        }
        let guess = self.uplink.scs()?.unwrap_or(guess);
        remarks.warn(format_args!(
            "no message has the subcarrier spacing of cell {}: assumed {} kHz. Give SIB1 first, or --scs-khz",
            self.index,
            guess.khz()
        ));
        Ok(guess)
    }

    pub fn uplink_scs(&self, remarks: &mut Remarks) -> Result<Scs> {
        let known = self.uplink.scs()?;
        if known.is_none() && self.downlink.common.is_some() {
            let index = self.index;
            remarks.warn(format_args!("no message has the uplink spacing of cell {index}: assumed the downlink's"));
        }
        Ok(known.unwrap_or(self.scs))
    }

    fn remark_on_bwps(&self, remarks: &mut Remarks) {
        let (index, id) = (self.index, self.downlink.id);
        let others = self.dedicated.entries("downlinkBWP-ToAddModList").len();
        if others > 0 && !self.dedicated.has("firstActiveDownlinkBWP-Id") {
            remarks.warn(format_args!("no message has firstActiveDownlinkBWP-Id of cell {index}: assumed BWP {id}"));
        } else if others + usize::from(self.dedicated.has("initialDownlinkBWP.pdsch-Config")) > 1 {
            remarks.note(format_args!("cell {index} has several downlink BWPs: assumed that it stays on BWP {id}"));
        }
        if id == 0 && self.common.has("downlinkConfigCommon.initialDownlinkBWP-RedCap-r17") {
            remarks.note(format_args!("cell {index} has an initial BWP for RedCap: assumed that the UE is not RedCap"));
        }
    }

    fn monitored(&self, cells: &[Self], remarks: &mut Remarks) -> Formats {
        let own = self.downlink.search_spaces();
        if self.is_dormant() {
            // A dormant BWP takes the K1 set of DCI 1_0 (9.1.2.1).
            return Formats::default();
        } else if own.is_empty() {
            return self.unmonitored(&cells[0], remarks);
        }
        // A cell that another schedules has its formats in that one's search spaces of the same identity (10.1).
        let scheduler =
            self.dedicated.number_at("crossCarrierSchedulingConfig.schedulingCellInfo.other.schedulingCellId");
        let linked =
            cells.iter().filter(|cell| Some(cell.index) == scheduler).flat_map(|cell| cell.downlink.search_spaces());
        let id = |space: &Value| space.number_at::<u8>("searchSpaceId");
        let linked = linked.filter(|space| own.iter().any(|own| id(own) == id(space)));
        let mut formats = Formats::default();
        for names in own.iter().chain(linked).map(ue_specific_formats) {
            formats.f1_1 |= names.contains("And-1-1");
            formats.f1_2 |= names.contains("And-1-2");
        }
        formats
    }

    /// With no dedicated search space in the dumps, a K1 list is the sign of a format that they leave out.
    fn unmonitored(&self, sp_cell: &Self, remarks: &mut Remarks) -> Formats {
        let pucch = sp_cell.pucch(0);
        let f1_2 = pucch.first_of(&super::timing::LISTS_1_2).is_some()
            || self.pdsch().has("pdsch-TimeDomainAllocationListDCI-1-2-r16");
        let formats = Formats { f1_1: pucch.first_of(&super::timing::LISTS_1_1).is_some(), f1_2 };
        let names = match formats {
            _ if sp_cell.dedicated.is_none() => return formats,
            Formats { f1_1: true, f1_2: true } => "1_1 and 1_2",
            Formats { f1_1: true, .. } => "1_1",
            Formats { f1_2: true, .. } => "1_2",
            _ => "1_0 alone",
        };
        remarks
            .warn(format_args!("no message has a dedicated search space of cell {}: assumed DCI {names}", self.index));
        formats
    }
}
