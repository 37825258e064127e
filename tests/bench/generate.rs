//! Writes the workloads, and two long traces of the first, as scenario files in the folder that it is given.

mod workloads;

use serde_json::{json, to_string};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use workloads::{WORKLOADS, Workload};

fn write(folder: &Path, name: &str, workload: &Workload, events: usize) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(folder.join(format!("{name}.jsonl")))?);
    writeln!(file, "{}", json!({"version": 1, "name": name, "config": workload.config()}))?;
    for event in (0..).flat_map(|round| workload.round(round)).take(events) {
        writeln!(file, "{}", to_string(&event)?)?;
    }
    file.flush()
}

fn main() -> io::Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or_else(|| io::Error::other("name a folder"))?);
    fs::create_dir_all(&folder)?;
    for workload in &WORKLOADS {
        write(&folder, workload.name, workload, workload.round(0).len())?;
    }
    [100_000, 1_000_000].into_iter().try_for_each(|n| write(&folder, &format!("trace-{n}"), &WORKLOADS[0], n))
}
