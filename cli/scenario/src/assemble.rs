//! Makes scenarios of a file's top-level values.

use super::de::DUPLICATE;
use super::node::{Node, Value};
use super::problem::excerpt;
use super::{Header, Item, Located, Place, Problem, VERSION, hint, label, limits, slot};
use harqack_types::{Config, Event, Scs, ValidConfig};
use std::ops::ControlFlow;
use std::path::Path;

const SCENARIO_KEYS: [&str; 5] = ["version", "name", "config", "events", "$schema"];
const EVENT_TYPES: [&str; 4] = ["dci", "decode", "report", "tick"];

enum State {
    /// No scenario has started.
    Empty,
    Open(Box<Scenario>),
    /// After an error: what is left of the scenario is skipped.
    Failed,
}

struct Scenario {
    config: ValidConfig,
    events: u32,
    /// The time of the latest event that has one, in 960 kHz slots.
    now: u64,
}

pub struct Assembler<'a> {
    path: &'a Path,
    sink: &'a mut dyn FnMut(Item) -> ControlFlow<()>,
    state: State,
    /// The name of the scenario being read.
    name: Option<String>,
    scenarios: u64,
    stopped: bool,
}

impl<'a> Assembler<'a> {
    pub fn new(path: &'a Path, sink: &'a mut dyn FnMut(Item) -> ControlFlow<()>) -> Self {
        Self { path, sink, state: State::Empty, name: None, scenarios: 0, stopped: false }
    }

    /// Whether the sink wants no more.
    pub fn stopped(&self) -> bool {
        self.stopped
    }

    /// The number that the next event will have, if a scenario is open.
    pub fn next_event(&self) -> Option<u32> {
        if let State::Open(scenario) = &self.state { Some(scenario.events) } else { None }
    }

    /// Takes a top-level value. The parser has emptied its `events` list, and gives those to [`Self::event`] next.
    pub fn value(&mut self, node: Node) {
        if is_scenario(&node) {
            self.announce(&node);
            if let Err(problem) = self.start(&node) {
                self.fail(problem);
            }
        } else {
            self.event(node);
        }
    }

    /// Ends the scenario before, if `node` is or begins another, and takes the new one's name.
    pub fn announce(&mut self, node: &Node) {
        if !is_scenario(node) {
            return;
        }
        self.close();
        self.scenarios += 1;
        let given = node.get("name").and_then(Node::text).filter(|name| name.chars().count() <= limits::NAME);
        self.name = Some(given.map_or_else(|| self.default_name(), str::to_owned));
    }

    /// Takes the next event of the current scenario.
    pub fn event(&mut self, node: Node) {
        let line = node.line;
        let result = match &mut self.state {
            State::Open(scenario) => {
                let index = scenario.events;
                let event = scenario.event(node).map_err(|problem| problem.under(format_args!("events[{index}]")));
                event.map(|event| Item::Event(event, Place { line, index }))
            }
            State::Empty if node.get("type").is_some() => Err(Problem::new(
                "an event comes before any config; a scenario starts with a value that has \"config\"",
            )),
            State::Empty => check_keys(&node).and(Err(Problem::new("is missing").under("config"))),
            State::Failed => return,
        };
        match result {
            Ok(item) => self.emit(item),
            Err(problem) => self.fail(problem.at(line)),
        }
    }

    /// Ends the file, which the parser read with this result.
    pub fn finish(mut self, result: Result<(), Problem>) {
        match (result, &self.state) {
            (Err(problem), _) => self.fail(problem),
            (Ok(()), State::Empty) => self.fail(Problem::new("is empty: it holds no scenario")),
            (Ok(()), _) => self.close(),
        }
    }

    fn start(&mut self, node: &Node) -> Result<(), Problem> {
        // First, as another version may have other keys.
        if let Some(version) = optional::<u64>(node, "version")?.filter(|&version| version != u64::from(VERSION)) {
            let problem = Problem::new(format_args!("version {version} is not supported; this build reads {VERSION}"));
            return Err(problem.at(line_of(node, "version")).under("version"));
        }
        check_keys(node)?;
        if optional::<String>(node, "name")?.is_some_and(|name| name.chars().count() > limits::NAME) {
            let problem = Problem::new(format_args!("is over the limit of {} characters", limits::NAME));
            return Err(problem.at(line_of(node, "name")).under("name"));
        }
        optional::<Vec<()>>(node, "events")?;
        let table = node.get("config").ok_or_else(|| Problem::new("is missing").at(node.line).under("config"))?;
        let config = (table.parse::<Config>())
            .and_then(|config| config.validate().map_err(|invalid| table.locate(invalid)))
            .map_err(|problem| problem.under("config"))?;
        let header = Header { name: self.name.clone().unwrap_or_default(), line: table.line, config: config.clone() };
        self.state = State::Open(Box::new(Scenario { config, events: 0, now: 0 }));
        self.emit(Item::Start(Box::new(header)));
        Ok(())
    }

    fn default_name(&self) -> String {
        let file = label(self.path);
        let stem = Path::new(&file).file_stem().unwrap_or_default().to_string_lossy();
        if self.scenarios == 1 { stem.into() } else { format!("{stem}#{}", self.scenarios) }
    }

    fn close(&mut self) {
        if let State::Open(_) = std::mem::replace(&mut self.state, State::Empty) {
            self.emit(Item::End);
        }
    }

    fn fail(&mut self, problem: Problem) {
        self.state = State::Failed;
        let located = Located { file: label(self.path), scenario: self.name.clone(), problem };
        self.emit(Item::Error(Box::new(located)));
    }

    fn emit(&mut self, item: Item) {
        self.stopped = self.stopped || (self.sink)(item).is_break();
    }
}

/// Whether a top-level value starts a scenario, or is meant to.
fn is_scenario(node: &Node) -> bool {
    node.get("config").is_some()
        || node.get("events").is_some()
        || node.get("type").is_none() && SCENARIO_KEYS.iter().any(|key| node.get(key).is_some())
}

fn line_of(table: &Node, key: &str) -> u32 {
    table.get(key).unwrap_or(table).line
}

fn optional<T: serde::de::DeserializeOwned>(table: &Node, key: &str) -> Result<Option<T>, Problem> {
    table.get(key).map_or(Ok(None), Node::parse).map_err(|problem| problem.under(key))
}

fn check_keys(scenario: &Node) -> Result<(), Problem> {
    let Value::Table(entries) = &scenario.value else { return Err(scenario.mistyped("a scenario, a table of keys")) };
    for (at, (key, node)) in entries.iter().enumerate() {
        let problem = if !SCENARIO_KEYS.contains(&key.as_str()) {
            hint::unknown_key(key, &SCENARIO_KEYS[..4])
        } else if entries[..at].iter().any(|(earlier, _)| earlier == key) {
            Problem::new(DUPLICATE)
        } else {
            continue;
        };
        return Err(problem.at(node.line).under(excerpt(key)));
    }
    Ok(())
}

impl Scenario {
    fn event(&mut self, mut node: Node) -> Result<Event, Problem> {
        if self.events == limits::EVENTS {
            return Err(Problem::new(format_args!("is over the limit of {} events in a scenario", limits::EVENTS)));
        }
        let kind = take_type(&mut node)?;
        let event = match kind {
            "report" => {
                self.prepare_report(&mut node)?;
                Event::Report(node.parse()?)
            }
            "tick" => {
                slot::unwrap(&mut node, self.config.pucch_scs_khz, self.now)?;
                Event::Tick(node.parse()?)
            }
            "dci" => {
                refuse_multi_cell(&node)?;
                self.unwrap_in_cell(&mut node)?;
                Event::Dci(node.parse()?)
            }
            _ => {
                self.unwrap_in_cell(&mut node)?;
                Event::Decode(node.parse()?)
            }
        };
        self.config.check(&event).map_err(|invalid| node.locate(invalid))?;
        self.now = self.config.time_of(&event).unwrap_or(self.now);
        self.events += 1;
        Ok(event)
    }

    fn unwrap_in_cell(&self, node: &mut Node) -> Result<(), Problem> {
        let cell = optional(node, "cell")?.and_then(|index| self.config.cell(index));
        // With no such cell, the widest spacing lets the slot pass, so that the error names the cell.
        let widest = Scs::ALL[Scs::ALL.len() - 1];
        slot::unwrap(node, cell.map_or(widest, |cell| cell.scs_khz), self.now)
    }

    fn prepare_report(&self, node: &mut Node) -> Result<(), Problem> {
        let scs = self.config.pucch_scs_khz;
        slot::unwrap(node, scs, self.now)?;
        let time = optional::<u64>(node, "slot")?.map_or(self.now, |slot| scs.slot_start(slot.min(1 << 48)));
        if let Some(grant) = node.get_mut("grant") {
            slot::unwrap(grant, self.config.cells[0].scs_khz, time).map_err(|problem| problem.under("grant"))?;
        }
        // TOML has no null.
        let n_harq = node.get_mut("expect").and_then(|expect| expect.get_mut("n_harq"));
        if let Some(n_harq) = n_harq.filter(|n_harq| n_harq.text() == Some("none")) {
            n_harq.value = Value::Null;
        }
        Ok(())
    }
}

fn take_type(event: &mut Node) -> Result<&'static str, Problem> {
    let Some(node) = event.remove("type") else {
        let Value::Table(entries) = &event.value else { return Err(event.mistyped("an event, a table of keys")) };
        return Err(match entries.iter().find(|(key, _)| strsim::osa_distance(&excerpt(key), "type") == 1) {
            Some((key, node)) => hint::unknown_key(key, &["type"]).at(node.line).under(key),
            None => Problem::new(format_args!("is missing; it is one of {}", hint::quoted(&EVENT_TYPES))).under("type"),
        });
    };
    if let Some(second) = event.get("type") {
        return Err(Problem::new(DUPLICATE).at(second.line).under("type"));
    }
    let kind = node.parse::<String>().and_then(|text| {
        EVENT_TYPES.into_iter().find(|kind| *kind == text).ok_or_else(|| hint::unknown_value(&text, &EVENT_TYPES))
    });
    kind.map_err(|problem| problem.at(node.line).under("type"))
}

/// A DCI 1_3 that schedules would have lists where the format has numbers: name the feature, not those.
fn refuse_multi_cell(dci: &Node) -> Result<(), Problem> {
    let text = |key| dci.get(key).and_then(Node::text);
    if matches!(text("format"), Some("1_3" | "1-3")) && matches!(text("purpose"), None | Some("pdsch")) {
        return Err(hint::refusal(hint::MULTI_CELL).at(line_of(dci, "format")).under("format"));
    }
    Ok(())
}
