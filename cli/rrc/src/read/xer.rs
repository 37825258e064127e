//! XER as asn1c prints it, anywhere in a log.

use super::{Dump, Lines, Origin, Sink, too_deep, too_many};
use crate::remark::Place;
use crate::tree::{Form, Node};
use crate::{Result, limits};

const ROOTS: [&str; 14] = [
    "BCCH-BCH-Message",
    "BCCH-DL-SCH-Message",
    "DL-CCCH-Message",
    "DL-DCCH-Message",
    "MIB",
    "SIB1",
    "RRCSetup",
    "RRCResume",
    "RRCReconfiguration",
    "CellGroupConfig",
    "CG-Config",
    "masterCellGroup",
    "secondaryCellGroup",
    // On its own, it is the rest of a message that has lost its start.
    "spCellConfig",
];

pub fn read(text: &str, file: &Place, sink: Sink<Dump>) -> Result<()> {
    let (mut offset, mut lines) = (0, Lines::new(text));
    while let Some(gap) = text[offset..].find('<') {
        let start = offset + gap;
        offset = start + 1;
        let tag = text[offset..].strip_prefix("NR_").unwrap_or(&text[offset..]);
        let opens = |root: &&str| {
            tag.strip_prefix(root).is_some_and(|rest| rest.starts_with('>') || rest.starts_with(" xmlns"))
        };
        let Some(name) = ROOTS.into_iter().find(opens) else { continue };
        let first_line = lines.at(start);
        offset = start + length(&text[start..], name).map_err(|cause| file.at(first_line).error(cause))?;
        let document = roxmltree::Document::parse(&text[start..offset]).map_err(|error| {
            let cause = format_args!("the {name} from line {first_line} is cut short or damaged: {error} within it");
            file.at(first_line + error.pos().row - 1).error(cause)
        })?;
        let root = convert(document.root_element(), start, &mut lines);
        sink(Dump { root, form: Form::Xer, origin: Origin::default(), damage: None })?;
    }
    Ok(())
}

/// The length of the element that `text` starts with. This also keeps the XML parser within the limits.
fn length(text: &str, name: &str) -> std::result::Result<usize, String> {
    let (mut offset, mut depth, mut values) = (0, 0, 0);
    while let Some(gap) = text[offset..].find('<') {
        let rest = &text[offset + gap..];
        let close = if rest.starts_with("<!--") { "-->" } else { ">" };
        let Some(end) = rest.find(close) else { break };
        let tag = &rest[1..end];
        offset += gap + end + close.len();
        values += 1;
        if close == ">" && (tag.starts_with(['!', '?']) || tag.contains(['"', '\'']) && depth > 0) {
            return Err(format!("the {name} is not XER: it has attributes or declarations"));
        } else if tag.starts_with('/') {
            depth -= 1;
        } else if close == ">" && (!tag.ends_with('/') || depth == 0) {
            depth += 1;
        }
        match depth {
            0 => return Ok(offset),
            _ if depth > limits::DEPTH => return Err(too_deep()),
            _ if values > limits::VALUES => return Err(too_many()),
            _ => {}
        }
    }
    Err(format!("the {name} is cut short: the file ends inside it"))
}

fn convert(element: roxmltree::Node, start: usize, lines: &mut Lines) -> Node {
    let line = lines.at(start + element.range().start);
    let elements = element.children().filter(roxmltree::Node::is_element);
    let children: Vec<_> = elements.map(|child| convert(child, start, lines)).collect();
    // Text between elements is a log's prefix to each line.
    let texts = element.children().filter(|child| children.is_empty() && child.is_text());
    let text: String = texts.filter_map(|child| child.text()).collect();
    Node { children, ..Node::new(element.tag_name().name(), text.trim(), line) }
}
