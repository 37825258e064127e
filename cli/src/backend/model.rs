//! The golden model as a backend.

use super::{Backend, Failure, Reply, Tag};
use harqack_model::Ue;
use harqack_types::{Event, Faults, ValidConfig};

/// The golden model. It holds nothing back: an event's faults come from its own call.
#[derive(Debug, Default)]
pub struct Model {
    ue: Option<Ue>,
}

impl Backend for Model {
    fn configure(&mut self, config: &ValidConfig) -> Result<(), Failure> {
        self.ue = Some(Ue::new(config.clone()));
        Ok(())
    }

    fn apply(&mut self, event: &Event, tag: Tag) -> Result<Reply, Failure> {
        let ue = self.ue.as_mut().ok_or_else(|| Failure::Fatal("the model has no configuration".into()))?;
        let outcome = ue.apply(event)?;
        let faults = if outcome.faults.is_empty() { Vec::new() } else { vec![(tag, outcome.faults)] };
        Ok(Reply { codebook: outcome.codebook.cloned(), faults, ..Reply::default() })
    }

    fn finish(&mut self) -> Result<Vec<(Tag, Faults)>, Failure> {
        self.ue = None;
        Ok(Vec::new())
    }
}
