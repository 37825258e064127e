//! Saves a scenario as a file that replays it.

use super::{Syntax, VERSION, limits};
use harqack_types::{Config, Event};
use serde::Serialize;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

#[derive(Serialize)]
struct Head<'a> {
    version: u8,
    name: &'a str,
    config: &'a Config,
}

/// Writes a scenario to `path`: as TOML if its extension says so, and otherwise as JSON Lines.
pub fn save(path: &Path, name: &str, config: &Config, events: &[Event]) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    write(&mut file, Syntax::of(path).unwrap_or(Syntax::Json), name, config, events)?;
    file.flush()
}

/// Writes a scenario, one event a line. TOML that the reader would refuse for its size is an error.
pub fn write(mut out: impl Write, syntax: Syntax, name: &str, config: &Config, events: &[Event]) -> io::Result<()> {
    let head = Head { version: VERSION, name, config };
    match syntax {
        Syntax::Json => {
            writeln!(out, "{}", serde_json::to_string(&head)?)?;
            events.iter().try_for_each(|event| writeln!(out, "{}", serde_json::to_string(event)?))
        }
        Syntax::Toml => {
            let text = to_toml(&head, events).map_err(io::Error::other)?;
            if text.len() > limits::TOML_BYTES {
                return Err(io::Error::other("the scenario is too long for TOML; save it as JSON Lines"));
            }
            out.write_all(text.as_bytes())
        }
    }
}

fn to_toml(head: &Head<'_>, events: &[Event]) -> Result<String, toml::ser::Error> {
    // Keys of the top level must come before the first table.
    let mut text = format!("version = {}\nname = {}\n\nevents = [\n", head.version, toml::Value::from(head.name));
    for event in events {
        text += &format!("    {},\n", event_to_toml(event)?);
    }
    text += "]\n\n";
    text += &toml::to_string(&std::collections::BTreeMap::from([("config", head.config)]))?;
    Ok(text)
}

fn event_to_toml(event: &Event) -> Result<toml::Value, toml::ser::Error> {
    let mut value = toml::Value::try_from(event)?;
    // TOML has no null, so its serializer leaves this key out.
    if let Event::Report(report) = event
        && report.expect.as_ref().is_some_and(|expect| expect.n_harq == Some(None))
        && let Some(toml::Value::Table(expect)) = value.get_mut("expect")
    {
        expect.insert("n_harq".into(), "none".into());
    }
    Ok(value)
}
