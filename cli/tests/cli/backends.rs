//! What the run makes of a backend that answers late, or fails.

use crate::support::{dci, report, trace};
use harqack::Status;
use harqack::backend::{Backend, Failure, Model, Reply, Tag};
use harqack::run::{Format, Output};
use harqack_types::{Event, Faults, ValidConfig};

/// The model, with its faults held back to the end, a latency, and perhaps one failure at a report.
#[derive(Default)]
struct Late {
    model: Model,
    faults: Vec<(Tag, Faults)>,
    failure: Option<Failure>,
}

impl Backend for Late {
    fn configure(&mut self, config: &ValidConfig) -> Result<(), Failure> {
        self.model.configure(config)
    }

    fn apply(&mut self, event: &Event, tag: Tag) -> Result<Reply, Failure> {
        self.failure.take_if(|_| matches!(event, Event::Report(_))).map_or(Ok(()), Err)?;
        let mut reply = self.model.apply(event, tag)?;
        self.faults.append(&mut reply.faults);
        Ok(Reply { latency: Some(7), ..reply })
    }

    fn finish(&mut self) -> Result<Vec<(Tag, Faults)>, Failure> {
        Ok(std::mem::take(&mut self.faults))
    }
}

fn run(mut backend: Late, text: &str) -> (Status, String, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let (mut out, mut err) = (Vec::new(), Vec::new());
    let mut output = Output::new(Format::Json, &mut out, &mut err);
    harqack::run::file(file.path(), &mut backend, &mut output);
    (output.finish(), String::from_utf8(out).unwrap(), String::from_utf8(err).unwrap())
}

#[test]
fn a_late_fault_names_its_own_event() {
    let (status, out, err) = run(Late::default(), &trace(&[&dci(10, 0), &dci(9, 1), &report(14)]));
    assert_eq!(status, Status::Error);
    assert!(err.contains(":3: scenario \"s\": events[1]: its slot"), "{err}");
    assert!(out.ends_with("\"bits\":\"1\",\"n_harq\":1,\"latency_cycles\":7}\n"), "{out}");
}

#[test]
fn a_failure_stops_its_scenario_only() {
    let text = trace(&[&dci(10, 0), &report(14), &report(15)]).repeat(2);
    for (failure, expected) in
        [(Failure::Fatal("why".into()), Status::Error), (Failure::Mismatch("why".into()), Status::Mismatch)]
    {
        let (status, out, err) = run(Late { failure: Some(failure), ..Late::default() }, &text);
        assert_eq!((status, out.lines().count()), (expected, 2));
        assert!(err.ends_with(":3: scenario \"s\": events[1]: why\n"), "{err}");
    }
}
