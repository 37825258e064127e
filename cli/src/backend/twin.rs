//! Two simulated cores on the same events, so that a report has its latency by both counts.

use super::{Backend, Failure, Reply, Tag};
use harqack_host::Driver;
use harqack_sim::Pace;
use harqack_sim::verilated::Core;
use harqack_types::{Codebook, Event, Faults, ValidConfig};

/// The first gives the results, and gets each report when idle. The second gets it right behind its verdict.
pub struct Twin<B> {
    first: B,
    second: Driver<Core>,
}

impl<B> Twin<B> {
    pub fn new(first: B, mut second: Driver<Core>) -> Self {
        second.bus().set_pace(Pace::BehindVerdict);
        Self { first, second }
    }
}

impl<B: Backend> Backend for Twin<B> {
    fn configure(&mut self, config: &ValidConfig) -> Result<(), Failure> {
        self.first.configure(config)?;
        Ok(self.second.configure(config)?)
    }

    fn apply(&mut self, event: &Event, tag: Tag) -> Result<Reply, Failure> {
        let reply = self.first.apply(event, tag)?;
        let codebook = self.second.apply(event)?;
        if codebook != reply.codebook.as_ref() {
            let [idle, behind] = [reply.codebook.as_ref(), codebook].map(shown);
            return Err(Failure::Mismatch(format!(
                "the core's codebook depends on when the report comes\n  when idle:        {idle}\n  behind a verdict: {behind}"
            )));
        }
        // The first core names the event of each fault.
        self.second.faults().for_each(drop);
        Ok(Reply { verdict_latency: self.second.bus().take_verdict_latency(), ..reply })
    }

    fn finish(&mut self) -> Result<Vec<(Tag, Faults)>, Failure> {
        self.first.finish()
    }
}

fn shown(codebook: Option<&Codebook>) -> String {
    codebook
        .map_or("report dropped".into(), |book| format!("\"{book}\" (n_harq {})", crate::words::or_dash(book.n_harq)))
}
