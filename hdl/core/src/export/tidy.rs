//! Rewrites rust-hdl's Verilog into a form that every tool takes. The logic stays the same.

use std::collections::{HashMap, HashSet};

const PROCESS: &str = "    always @(*) begin";
const STATEMENT: &str = "        ";

pub fn tidy(verilog: &str) -> String {
    let modules = verilog.split_inclusive("\nendmodule").filter(|text| text.contains("\nmodule "));
    let tidied = modules.map(|text| {
        let lines = text.lines().skip_while(|line| !line.starts_with("module ")).filter(|line| !line.trim().is_empty());
        let lines = without_glitches(continuous(without_unused_constants(without_initial(lines.collect()))));
        format!("\n{}\n", lines.join("\n"))
    });
    // rust-hdl joins the names of a hierarchy with `$`.
    tidied.collect::<String>().replace('$', "__")
}

fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$').filter(|word| !word.is_empty())
}

/// The core relies on its reset, not on the `initial` value that rust-hdl gives each flip-flop.
fn without_initial(mut lines: Vec<&str>) -> Vec<&str> {
    if let Some(start) = lines.iter().position(|line| line.trim() == "initial begin") {
        lines.drain(start..start + 3);
    }
    lines
}

/// rust-hdl declares every value of every enumeration that a module can see.
fn without_unused_constants(mut lines: Vec<&str>) -> Vec<&str> {
    let is_constant = |line: &str| line.trim().starts_with("localparam ");
    let used: HashSet<&str> =
        lines.iter().filter(|line| !is_constant(line)).flat_map(|line| identifiers(line)).collect();
    lines.retain(|line| !is_constant(line) || identifiers(line).nth(1).is_some_and(|name| used.contains(name)));
    lines.retain(|line| line.trim() != "// Enums");
    lines
}

/// The signal that a line assigns to, and the rest of the line.
fn assignment(line: &str) -> Option<(&str, &str)> {
    let (target, value) = line.trim().split_once(" = ")?;
    Some((identifiers(target.trim_start_matches("always @(*) ")).next()?, value))
}

/// rust-hdl puts a block's logic and its clocks in one process. A signal that is assigned once, whole, from signals
/// outside the process, moves out to an `assign`: simulators then see one clock, no false
/// loops between blocks, and no constant that is never triggered.
fn continuous(lines: Vec<&str>) -> Vec<String> {
    let start = lines.iter().position(|&line| line == PROCESS).unwrap_or(lines.len());
    let end = (start..lines.len()).find(|&i| lines[i] == "    end").unwrap_or(start);
    let mut writes: HashMap<&str, usize> = HashMap::new();
    for (target, _) in lines[start..end].iter().filter_map(|line| assignment(line)) {
        *writes.entry(target).or_default() += 1;
    }
    let (mut kept, mut moved, mut wires) = (Vec::new(), Vec::new(), HashSet::new());
    for (i, &line) in lines.iter().enumerate() {
        let joined = line.trim().strip_prefix("always @(*) ").filter(|_| i != start);
        let movable = |&(target, value): &(&str, &str)| {
            let whole = line.strip_prefix(STATEMENT).is_some_and(|rest| rest.starts_with(&format!("{target} = ")));
            let independent = identifiers(value).all(|name| !writes.contains_key(name) || wires.contains(name));
            (start..end).contains(&i) && whole && writes[target] == 1 && independent
        };
        match joined.or(assignment(line).filter(movable).map(|_| line.trim())) {
            Some(statement) => {
                wires.extend(assignment(statement).map(|(target, _)| target));
                moved.push(format!("    assign {statement}"));
            }
            None => kept.push(line),
        }
    }
    if let Some(empty) = kept.windows(2).position(|pair| pair == [PROCESS, "    end"]) {
        kept.drain(empty..empty + 2);
    }
    let declare = |line: &str| match identifiers(line).last() {
        Some(name) if wires.contains(name) && identifiers(line).take(2).any(|word| word == "reg") => {
            line.replacen("reg ", "wire", 1)
        }
        _ => line.to_owned(),
    };
    let mut lines: Vec<String> = kept.into_iter().map(declare).collect();
    let last = lines.len() - 1;
    lines.splice(last..last, moved);
    lines
}

/// A signal that gets a default and then its value changes twice in each run of the process. Two blocks that read each
/// other would wake each other for ever in an event-driven simulator, so the process works on a copy of what they share.
fn without_glitches(mut lines: Vec<String>) -> Vec<String> {
    let Some(start) = lines.iter().position(|line| line == PROCESS) else { return lines };
    let end = (start..lines.len()).find(|&i| lines[i] == "    end").unwrap_or(start);
    let (mut copies, mut updates) = (Vec::new(), Vec::new());
    let (head, process) = lines[..end].split_at_mut(start);
    let connections = head.iter().map(|line| line.trim()).filter(|line| line.starts_with('.'));
    let to_blocks: HashSet<&str> =
        connections.filter(|line| !line.starts_with(".d(")).filter_map(|line| identifiers(line).last()).collect();
    for line in head.iter().map(|line| line.trim().trim_end_matches(';')) {
        let Some(declared) = line.trim_start_matches("output ").strip_prefix("reg ") else { continue };
        let Some(name) = identifiers(declared).last() else { continue };
        let writes = process.iter().filter_map(|line| assignment(line)).filter(|&(target, _)| target == name);
        if writes.count() < 2 || !(line.starts_with("output ") || to_blocks.contains(name)) {
            continue;
        }
        for line in process.iter_mut() {
            let pieces = line.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != '$');
            let renamed = |piece: &str| match identifiers(piece).next() {
                Some(word) if word == name => piece.replacen(name, &format!("{name}$next"), 1),
                _ => piece.to_owned(),
            };
            *line = pieces.map(renamed).collect();
        }
        copies.push(format!("    reg {declared}$next;"));
        updates.push(format!("{STATEMENT}{name} = {name}$next;"));
    }
    lines.splice(end..end, updates);
    lines.splice(start..start, copies);
    lines
}
