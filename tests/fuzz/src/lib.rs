//! What must hold of the scenario reader for any input.

pub mod rrc;

use harqack_host::{Build, Image};
use harqack_model::Ue;
use harqack_scenario::{self as scenario, Item, Syntax};
use harqack_types::{Event, ValidConfig};
use std::ops::ControlFlow;
use std::path::Path;

/// A scenario that the reader accepted.
#[derive(Debug, PartialEq)]
pub struct Scenario {
    pub name: String,
    pub config: ValidConfig,
    pub events: Vec<Event>,
}

/// The complete scenarios of a file. Items come in their stated order, and each error is one line with a cause.
pub fn read(bytes: &[u8], file: &str) -> Vec<Scenario> {
    let (mut complete, mut open, mut errors) = (Vec::new(), None, 0);
    scenario::read(bytes, Path::new(file), &mut |item| {
        match item {
            Item::Start(header) => {
                let started = Scenario { name: header.name, config: header.config, events: Vec::new() };
                assert_eq!(open.replace(started), None, "the scenario before has no end");
            }
            Item::Event(event, _) => open.as_mut().expect("an event is within a scenario").events.push(event),
            Item::End => complete.push(open.take().expect("an end has a start")),
            Item::Error(error) => {
                let message = error.to_string();
                assert!(!error.problem.cause.is_empty() && !message.contains(char::is_control), "{message:?}");
                (open, errors) = (None, errors + 1);
            }
        }
        ControlFlow::Continue(())
    });
    assert!(open.is_none() && complete.len() + errors > 0, "the reader ended in silence");
    complete
}

/// Reads a file. What is accepted is saved and read again, compiled into tables, and run on the model.
pub fn check(bytes: &[u8], file: &str) {
    for scenario in read(bytes, file) {
        let (mut saved, syntax) = (Vec::new(), Syntax::of(Path::new(file)).expect("a known extension"));
        scenario::write(&mut saved, syntax, &scenario.name, &scenario.config, &scenario.events).expect("it is saved");
        assert_eq!(read(&saved, file).first(), Some(&scenario));
        for build in [Build::DEFAULT, Build::ONE_CELL] {
            if let Err(unsupported) = Image::new(&scenario.config, &build) {
                assert!(!unsupported.to_string().is_empty());
            }
        }
        run(&scenario);
    }
}

fn run(Scenario { config, events, .. }: &Scenario) {
    // In 960 kHz slots. The model settles each SPS reception on the way, which is slow but bounded.
    const LONG_LEAP: u64 = 64_000;
    let has_sps = config.cells.iter().any(|cell| !cell.sps.is_empty());
    let (mut ue, mut first) = (Ue::new(config.clone()), None);
    for event in events {
        if let Some(time) = config.time_of(event).filter(|_| has_sps)
            && time.abs_diff(*first.get_or_insert(time)) > LONG_LEAP
        {
            return;
        }
        ue.next_report(Some(event));
        // The one refusal that the reader cannot foresee is a leap of too many SPS periods.
        if let Err(invalid) = ue.apply(event) {
            assert!(has_sps && invalid.field == "slot", "the reader accepted what the model refuses: {invalid}");
        }
    }
    if let Some(report) = ue.next_report(None) {
        let _ = ue.apply(&Event::Report(report));
    }
}
