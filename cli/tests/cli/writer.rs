//! A saved scenario reads back as it was.

use crate::support::{files_in, root};
use harqack::scenario::{self, Item};
use harqack_types::{Event, ValidConfig};
use std::ops::ControlFlow;
use std::path::Path;

fn load(path: &Path) -> (String, ValidConfig, Vec<Event>) {
    let (mut header, mut events) = (None, Vec::new());
    scenario::read_file(path, &mut |item| {
        match item {
            Item::Start(start) => header = Some(start),
            Item::Event(event, _) => events.push(event),
            Item::End => return ControlFlow::Break(()),
            Item::Error(error) => panic!("{error}"),
        }
        ControlFlow::Continue(())
    });
    let header = header.unwrap();
    (header.name, header.config, events)
}

#[test]
fn round_trip() {
    let folder = tempfile::tempdir().unwrap();
    for example in files_in(&root().join("examples")) {
        let (name, config, events) = load(&example);
        let name = format!("{name} \"quoted\"\n\\");
        assert!(!events.is_empty());
        for file in ["saved.jsonl", "saved.toml"].map(|file| folder.path().join(file)) {
            scenario::save(&file, &name, &config, &events).unwrap();
            assert_eq!(load(&file), (name.clone(), config.clone(), events.clone()));
        }
    }
}
