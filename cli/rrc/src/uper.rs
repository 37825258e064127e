//! UPER: tells which message some bytes are, and has tshark decode them.

use crate::message::{self, Action, Step};
use crate::read::{Dump, wireshark};
use crate::remark::Place;
use crate::tree::Node;
use crate::{Options, Result, limits, tshark};

/// What a file of hex can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Message {
    /// Bare, or in a DL-DCCH-Message.
    RrcReconfiguration,
    /// In a DL-CCCH-Message.
    RrcSetup,
    /// In a DL-DCCH-Message.
    RrcResume,
    /// Bare.
    CellGroupConfig,
    /// Bare, or in a BCCH-DL-SCH-Message.
    Sib1,
}

/// An outermost ASN.1 type. UPER does not say which it encodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pdu {
    RrcReconfiguration,
    CellGroupConfig,
    Sib1,
    DlDcch,
    DlCcch,
    BcchDlSch,
}

impl Pdu {
    fn candidates(message: Option<Message>) -> &'static [Self] {
        use Pdu::*;
        match message {
            None => &[RrcReconfiguration, CellGroupConfig, Sib1, DlDcch, DlCcch, BcchDlSch],
            Some(Message::RrcReconfiguration) => &[RrcReconfiguration, DlDcch],
            Some(Message::RrcSetup) => &[DlCcch],
            Some(Message::RrcResume) => &[DlDcch],
            Some(Message::CellGroupConfig) => &[CellGroupConfig],
            Some(Message::Sib1) => &[Sib1, BcchDlSch],
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::RrcReconfiguration => "RRCReconfiguration",
            Self::CellGroupConfig => "CellGroupConfig",
            Self::Sib1 => "SIB1",
            Self::DlDcch => "DL-DCCH-Message",
            Self::DlCcch => "DL-CCCH-Message",
            Self::BcchDlSch => "BCCH-DL-SCH-Message",
        }
    }

    /// Wireshark's dissector, and the bytes to give it.
    fn packet(self, bytes: &[u8]) -> (&'static str, Vec<u8>) {
        let dissector = match self {
            Self::RrcReconfiguration => "nr-rrc.rrc_reconf_msg",
            Self::CellGroupConfig => "nr-rrc.cellgroupconfig_msg",
            Self::DlDcch => "nr-rrc.dl.dcch",
            Self::DlCcch => "nr-rrc.dl.ccch",
            Self::BcchDlSch => "nr-rrc.bcch.dl.sch",
            // There is none for a bare SIB1. The bits 01 in front make a BCCH-DL-SCH-Message of it.
            Self::Sib1 => {
                let pairs = [1].iter().chain(bytes).zip(bytes.iter().chain(&[0]));
                return Self::BcchDlSch.packet(&pairs.map(|(high, low)| high << 6 | low >> 2).collect::<Vec<_>>());
            }
        };
        (dissector, bytes.into())
    }
}

/// One dump for each packet, in one run of tshark.
fn decode(packets: Vec<(&str, Vec<u8>)>, what: &str, place: &Place, options: &Options) -> Result<Vec<Dump>> {
    let count = packets.len();
    let text = tshark::dissect(&tshark::capture(packets), what, place, options)?;
    let mut dumps = Vec::new();
    wireshark::read(&text, &place.pinned(), &mut |dump| {
        dumps.extend(Some(dump).filter(|dump| wireshark::frame_number(dump).is_some()));
        Ok(())
    })?;
    if dumps.len() != count {
        return Err(place.error(format_args!("this tshark cannot decode {what} as NR RRC; 4.0 can")));
    }
    Ok(dumps)
}

pub fn check_length(bytes: &[u8], place: &Place) -> Result<()> {
    match bytes.len() {
        1..=limits::UPER_BYTES => Ok(()),
        length => Err(place.error(format_args!("has {length} bytes of UPER; it takes 1 to {}", limits::UPER_BYTES))),
    }
}

/// The steps of a file of hex. Its type is the one that decodes without fault, configures a cell, and needs every byte.
pub fn decode_file(bytes: &[u8], file: &Place, options: &Options) -> Result<Vec<Step>> {
    check_length(bytes, file)?;
    let candidates = Pdu::candidates(options.message);
    // tshark does not say how much it read, and takes a few missing bits for zeros. So the decoding must change without
    // the last byte (zeros after it may be padding), and must not change with a byte more.
    let last = bytes.iter().rposition(|&byte| byte != 0).unwrap_or(0).max(1);
    let longer = [bytes, &[0xff]].concat();
    let packets = candidates.iter().flat_map(|pdu| {
        let (dissector, mut shorter) = pdu.packet(bytes);
        shorter.truncate(last);
        [pdu.packet(bytes), (dissector, shorter), pdu.packet(&longer)]
    });
    let dumps = decode(packets.collect(), "hex", file, options)?;

    let (mut exact, mut loose) = (Vec::new(), Vec::new());
    for (pdu, [whole, shorter, longer]) in candidates.iter().zip(dumps.as_chunks().0) {
        let Ok(steps) = message::steps(whole, &file.pinned()) else { continue };
        let configures = options.message.is_some() && !steps.is_empty() || steps.iter().any(configures_cell);
        if !configures || !same_decoding(whole, longer) {
            continue;
        } else if !same_decoding(whole, shorter) {
            exact.push((pdu.name(), steps));
        } else if options.message.is_some() || has_undecoded(&whole.root) {
            // tshark steps over an unknown extension without reading it, so there the end proves nothing.
            loose.push((pdu.name(), steps));
        }
    }
    let mut fitting = if exact.is_empty() { loose } else { exact };
    let names = |names: Vec<&str>| names.join(", ");
    match fitting.len() {
        1 => Ok(fitting.remove(0).1),
        0 => Err(file.error(format_args!(
            "tshark cannot decode its {} bytes as a whole message that configures a cell (tried {}); \
             are they cut short, or is there a PDCP header? If other bytes follow the message, \
             or it changes no cell, name it with --message",
            bytes.len(),
            names(candidates.iter().map(|pdu| pdu.name()).collect()),
        ))),
        _ => Err(file.error(format_args!(
            "decodes in several ways ({}); choose with --message, and leave out any bytes after the message",
            names(fitting.iter().map(|(name, _)| *name).collect()),
        ))),
    }
}

fn same_decoding(a: &Dump, b: &Dump) -> bool {
    fn same(a: &[Node], b: &[Node]) -> bool {
        let alike = |(a, b): (&Node, &Node)| a.name == b.name && a.text == b.text && same(&a.children, &b.children);
        a.len() == b.len() && a.iter().zip(b).all(alike)
    }
    // The frame and the exported PDU's header come first.
    same(
        a.root.children.split_at_checked(2).unwrap_or_default().1,
        b.root.children.split_at_checked(2).unwrap_or_default().1,
    )
}

fn configures_cell(step: &Step) -> bool {
    let parts = ["physicalCellGroupConfig", "spCellConfig", "sCellToAddModList", "sCellToReleaseList"];
    match &step.action {
        Action::Configure(_, group) => group.children.iter().any(|child| child.is_any(&parts)),
        action => matches!(action, Action::Sib1(_)),
    }
}

fn has_undecoded(node: &Node) -> bool {
    node.undecoded || node.children.iter().any(has_undecoded)
}

/// Replaces each container that was printed as hex with the steps inside it.
pub fn decode_containers(steps: Vec<Step>, options: &Options) -> Result<Vec<Step>> {
    let encoded = steps.iter().filter_map(|step| match &step.action {
        Action::Encoded { pdu, bytes, field, .. } => Some((pdu.packet(bytes), *field, &step.place)),
        _ => None,
    });
    let Some((_, field, place)) = encoded.clone().next() else { return Ok(steps) };
    let packets = encoded.map(|(packet, ..)| packet).collect();
    let mut dumps = decode(packets, &format!("the hex in {field}"), place, options)?.into_iter();
    let mut decoded = Vec::new();
    for step in steps {
        let Action::Encoded { pdu, field, group, .. } = step.action else {
            decoded.push(step);
            continue;
        };
        let inner = dumps.next().and_then(|dump| message::steps(&dump, &step.place.pinned()).ok());
        let inner = inner.filter(|inner| !inner.is_empty());
        let cause = format_args!("tshark cannot decode it as a {}; is it cut short?", pdu.name());
        for mut inner in inner.ok_or_else(|| step.place.error_in(field, cause))? {
            if let (Action::Configure(which, _), Some(group)) = (&mut inner.action, group) {
                *which = group;
            }
            decoded.push(inner);
        }
    }
    Ok(decoded)
}
