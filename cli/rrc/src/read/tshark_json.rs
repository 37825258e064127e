//! A packet of `tshark -T json`, whose keys are display filter names such as `nr-rrc.pdsch_Config_tree`.

use super::{Dump, Origin};
use crate::tree::{Form, Node};

/// How far `name_tree` can be from `name`: next to it, unless the keys are sorted.
const NEAR: usize = 16;

pub fn convert(mut packet: Node) -> Dump {
    let mut damage = None;
    tidy(&mut packet, &mut damage);
    Dump { root: packet, form: Form::TsharkJson, origin: Origin::default(), damage }
}

fn tidy(node: &mut Node, damage: &mut Option<(u32, String)>) {
    let (mut fields, mut entries) = (Vec::<Node>::new(), Vec::new());
    for mut child in std::mem::take(&mut node.children) {
        let key = std::mem::take(&mut child.name);
        if matches!(&*key, "_ws.malformed" | "_ws.short" | "_ws.unreassembled") {
            damage.get_or_insert((child.line, "tshark found the packet malformed or cut short".into()));
        }
        if key == "_ws.expert" {
            node.undecoded |= has(&child, "per.sequence_extension_unknown");
        }
        if key.starts_with("per.") || key.starts_with("_ws.") || key.ends_with("_raw") || is_heading(&key, &child) {
            continue;
        }
        tidy(&mut child, damage);
        let name = key.rsplit('.').next().unwrap_or_default();
        if let Some(position) = key.strip_prefix("Item ") {
            entries.push((position.parse::<usize>().ok(), child.children));
        } else if let Some(name) = name.strip_suffix("_tree")
            && let Some(field) = fields.iter_mut().rev().take(NEAR).find(|field| field.name == name)
        {
            (field.children, field.undecoded) = (child.children, child.undecoded);
        } else {
            let name = name.trim_end_matches("_element").trim_end_matches("_tree").into();
            fields.push(Node { name, ..child });
        }
    }
    // Where a tool has sorted the keys, `Item 10` comes before `Item 2`.
    entries.sort_by_key(|(position, _)| *position);
    node.children =
        if entries.is_empty() { fields } else { entries.into_iter().flat_map(|(_, entry)| entry).collect() };
}

/// The protocol's name, which tshark scatters among the fields.
fn is_heading(key: &str, node: &Node) -> bool {
    key == "nr-rrc" && node.children.iter().all(|child| child.name.is_empty() && child.children.is_empty())
}

fn has(node: &Node, key: &str) -> bool {
    node.name == key || node.children.iter().any(|child| has(child, key))
}
