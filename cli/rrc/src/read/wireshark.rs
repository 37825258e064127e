//! Wireshark's packet details as text, which `tshark -V` also prints: a field a line, nested by indentation.

use super::{Dump, Origin, Sink, too_deep, too_many};
use crate::remark::Place;
use crate::tree::{Form, Node};
use crate::{Result, limits};

/// Nothing closes an indented block, so the sign of a whole one is its last mandatory field.
const LAST_FIELDS: [(&str, &str); 6] = [
    ("spCellConfigDedicated", "tag-Id"),
    ("sCellConfigDedicated", "tag-Id"),
    ("spCellConfigCommon", "ss-PBCH-BlockPower"),
    ("sCellConfigCommon", "ss-PBCH-BlockPower"),
    ("servingCellConfigCommon", "ss-PBCH-BlockPower"),
    ("mac-CellGroupConfig", "skipUplinkTxDynamic"),
];
const NEVER_EMPTY: [&str; 5] = ["CellGroupConfig", "spCellConfig", "SCellConfig", "SIB1", "criticalExtensions"];
const DAMAGE: [&str; 5] = [
    "[Malformed Packet",
    "[Packet size limited",
    "[Unreassembled Packet",
    "[Dissector bug",
    "[Expert Info (Warning/Undecoded): something unknown here",
];

pub fn read(text: &str, file: &Place, sink: Sink<Dump>) -> Result<()> {
    let mut packet = Packet::default();
    for (line, number) in text.lines().zip(1..) {
        let content = line.trim();
        if content.is_empty() {
            continue;
        } else if frame_of(line).is_some() && packet.values > 0 {
            sink(std::mem::take(&mut packet).finish())?;
        }
        packet.add(line.len() - line.trim_start().len(), content, number);
        if packet.open.len() > limits::DEPTH {
            return Err(file.at(number).error(too_deep()));
        } else if packet.values > limits::VALUES {
            return Err(file.at(number).error(too_many()));
        }
    }
    sink(packet.finish())
}

fn frame_of(line: &str) -> Option<&str> {
    let number = line.strip_prefix("Frame ")?.split(':').next()?;
    number.parse::<u64>().is_ok().then_some(number)
}

pub fn frame_number(dump: &Dump) -> Option<&str> {
    frame_of(&dump.root.children.first()?.name)
}

#[derive(Default)]
struct Packet {
    root: Node,
    /// The lines that may have more below them, with their indentation.
    open: Vec<(usize, Node)>,
    values: usize,
    damage: Option<(u32, String)>,
}

impl Packet {
    fn add(&mut self, indent: usize, content: &str, line: u32) {
        self.close(indent);
        self.values += 1;
        if DAMAGE.iter().any(|sign| content.starts_with(sign)) {
            self.damage.get_or_insert((line, "Wireshark found the packet malformed or cut short".into()));
        } else if content.starts_with("[Expert Info") && content.contains("unknown sequence extension") {
            self.parent().undecoded = true;
        }
        // A field of a few bits starts with their picture, as in `..1. .... name: True`.
        let field = content.trim_start_matches(['.', '0', '1', ' ', '=']);
        let (name, text) = field.split_once(": ").unwrap_or((field, ""));
        self.open.push((indent, Node::new(name, text.trim(), line)));
    }

    fn parent(&mut self) -> &mut Node {
        self.open.last_mut().map_or(&mut self.root, |(_, node)| node)
    }

    fn close(&mut self, indent: usize) {
        while let Some((_, mut node)) = self.open.pop_if(|(open, _)| *open >= indent) {
            let count = node.text.strip_suffix(" items").or(node.text.strip_suffix(" item"));
            let count = count.and_then(|count| count.parse::<usize>().ok());
            if count.is_some() {
                let items =
                    std::mem::take(&mut node.children).into_iter().filter(|item| item.name.starts_with("Item "));
                let is_entry = |entry: &Node| !entry.name.starts_with('[') && !is_per_detail(&entry.name);
                node.children = items.flat_map(|item| item.children).filter(is_entry).collect();
            }
            let in_rrc =
                || self.open.iter().any(|(_, outer)| outer.is_any(&["CellGroupConfig", "servingCellConfigCommon"]));
            let whole = match LAST_FIELDS.iter().find(|(name, _)| node.name == *name) {
                Some((_, last)) => node.child(last).is_some(),
                None if NEVER_EMPTY.contains(&&*node.name) => !node.children.is_empty(),
                None => count.is_none_or(|count| count == node.children.len() || !in_rrc()),
            };
            if !whole {
                let cause = format!("{} is cut short, or was not expanded when the text was saved", node.name);
                self.damage.get_or_insert((node.line, cause));
            }
            self.parent().children.push(node);
        }
    }

    fn finish(mut self) -> Dump {
        self.close(0);
        Dump { root: self.root, form: Form::Wireshark, origin: Origin::default(), damage: self.damage }
    }
}

/// A line that Wireshark adds when it is set to show PER's own fields.
fn is_per_detail(name: &str) -> bool {
    name.contains(' ') && !name.ends_with(" item") || matches!(name, "Range" | "Min" | "Bits")
}
