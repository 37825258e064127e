//! Prints generated traffic as scenarios that expect the golden model's codebooks.
//!
//! Once the core has met those expectations, they are its answers too, and a mutant of the model can be held to them
//! without a simulator.

use harqack_host::{Build, Image};
use harqack_model::Ue;
use harqack_sim::traffic::{Traffic, generate};
use harqack_types::{Event, Expect};
use std::error::Error;
use std::io::{BufWriter, Write, stdout};

/// Many short scenarios reach more rules than a few long ones.
const SCENARIOS: u64 = 150;
const EVENTS: usize = 200;

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = BufWriter::new(stdout().lock());
    for seed in 0..SCENARIOS {
        let Traffic { config, mut events, .. } = generate(seed, &Build::DEFAULT);
        events.truncate(EVENTS);
        let Some(last) = events.iter().rposition(|event| matches!(event, Event::Report(_))) else { continue };
        events.truncate(last + 1);
        if Image::new(&config, &Build::DEFAULT).is_err() {
            continue;
        }
        let mut ue = Ue::new(config.clone());
        for event in &mut events {
            if let (Some(codebook), Event::Report(report)) = (ue.apply(event)?.codebook, event) {
                let mut expect = Expect::default();
                (expect.bits, expect.n_harq) = (Some(codebook.to_string()), Some(codebook.n_harq));
                report.expect = Some(expect);
            }
        }
        let (config, events) = (serde_json::to_string(&*config)?, serde_json::to_string(&events)?);
        writeln!(out, r#"{{"name":"seed {seed}","config":{config},"events":{events}}}"#)?;
    }
    Ok(out.flush()?)
}
