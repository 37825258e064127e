//! `harqack example`: the scenarios of `examples/`, built in.

use crate::console::{self, BOLD};
use crate::{Status, scenario};
use clap::builder::PossibleValuesParser;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

macro_rules! examples {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../examples/", $name, ".toml")))),*]
    };
}

/// Each name with its text, in the order of the names.
const EXAMPLES: &[(&str, &str)] = examples![
    "cbg",
    "multicast",
    "sps-order",
    "tbg-uplink-overlap",
    "two-priorities",
    "type1-tdd",
    "type2-lost-dci",
    "type3",
];

/// The arguments of `harqack example`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  harqack example type2-lost-dci | harqack run -
  harqack example type1-tdd > mine.toml")]
pub struct Args {
    /// The scenario to print, as TOML; without it, all are listed
    #[arg(value_parser = PossibleValuesParser::new(EXAMPLES.iter().map(|(name, _)| name)))]
    name: Option<String>,
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    match EXAMPLES.iter().find(|(name, _)| args.name.as_deref() == Some(name)) {
        Some((_, text)) => console::print(|out| out.write_all(text.as_bytes())),
        None => console::print(list),
    }
}

fn list(out: &mut dyn Write) -> io::Result<()> {
    let width = EXAMPLES.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    EXAMPLES.iter().try_for_each(|(name, text)| writeln!(out, "{BOLD}{name:width$}{BOLD:#}  {}", title(name, text)))
}

/// The scenario's own `name`.
fn title(name: &str, text: &str) -> String {
    let mut title = String::new();
    scenario::read(text.as_bytes(), Path::new(name), &mut |item| {
        if let scenario::Item::Start(header) = item {
            title = header.name;
        }
        ControlFlow::Break(())
    });
    title
}
