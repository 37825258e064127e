//! Writes the workloads, and two long traces of the first, as scenario files in the folder that it is given.

mod workloads;

use harqack_types::{Config, Event};
use serde_json::{json, to_string};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use workloads::WORKLOADS;

fn write(folder: &Path, name: &str, config: &Config, events: impl IntoIterator<Item = Event>) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(folder.join(format!("{name}.jsonl")))?);
    writeln!(file, "{}", json!({"version": 1, "name": name, "config": config}))?;
    for event in events {
        writeln!(file, "{}", to_string(&event)?)?;
    }
    file.flush()
}

fn main() -> io::Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or_else(|| io::Error::other("name a folder"))?);
    fs::create_dir_all(&folder)?;
    for scenario in workloads::scenarios() {
        write(&folder, scenario.name, &scenario.config, scenario.events)?;
    }
    [100_000, 1_000_000].into_iter().try_for_each(|n| {
        let trace = (0..).flat_map(|round| WORKLOADS[0].round(round)).take(n);
        write(&folder, &format!("trace-{n}"), &WORKLOADS[0].config(), trace)
    })
}
