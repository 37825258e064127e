//! Runs the golden model beside a core, and compares them.

use harqack_host::{Bus, Driver};
use harqack_model::explain::Explainer;
use harqack_types::{Codebook, Event, Faults, ValidConfig};
use std::fmt;

/// Why a comparison stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Stop<E> {
    /// The driver, or the core, could not go on.
    #[error(transparent)]
    Driver(#[from] harqack_host::Error<E>),
    /// The two differ.
    #[error(transparent)]
    Mismatch(#[from] Mismatch),
}

/// A difference between the model and the core.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Mismatch {
    /// In a report's result.
    #[error("the core and the model differ\n  model: {}\n  core:  {}{explanation}", Shown(.model), Shown(.core))]
    #[non_exhaustive]
    Codebook {
        /// The model's; `None` where it dropped the report.
        model: Option<Codebook>,
        /// The core's.
        core: Option<Codebook>,
        /// The model's account of the first bit that differs, on a line of its own; empty if none does.
        explanation: String,
    },
    /// In what they dropped since the report before.
    #[error("the core and the model dropped different things\n  model: {model:?}\n  core:  {core:?}")]
    #[non_exhaustive]
    Faults {
        /// The model's faults.
        model: Faults,
        /// The core's.
        core: Faults,
    },
}

struct Shown<'a>(&'a Option<Codebook>);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(codebook) = self.0 else { return f.write_str("report dropped") };
        write!(f, "\"{codebook}\" ({} bits", codebook.bits.len())?;
        codebook.n_harq.iter().try_for_each(|n_harq| write!(f, ", n_harq {n_harq}"))?;
        f.write_str(")")
    }
}

/// One scenario on both a core and the model.
pub struct Scoreboard {
    model: Explainer,
    /// The model's and the core's faults that have not been compared yet.
    faults: [Faults; 2],
    flagged: Vec<(u64, Faults)>,
}

impl Scoreboard {
    /// Configures the core, and starts a fresh model.
    pub fn new<B: Bus>(driver: &mut Driver<B>, config: &ValidConfig) -> Result<Self, Stop<B::Error>> {
        driver.configure(config)?;
        Ok(Self { model: Explainer::new(config.clone()), faults: Default::default(), flagged: Vec::new() })
    }

    /// Gives both the next event. For a report, returns the codebook that they agree on.
    pub fn apply<B: Bus>(&mut self, driver: &mut Driver<B>, event: &Event) -> Result<Option<Codebook>, Stop<B::Error>> {
        let outcome = self.model.apply(event, 0).map_err(harqack_host::Error::from)?;
        self.faults[0] |= outcome.faults;
        let core = driver.apply(event)?.cloned();
        if outcome.codebook != core.as_ref() {
            let model = outcome.codebook.cloned();
            let explanation = core.as_ref().and_then(|core| self.explain(core)).unwrap_or_default();
            return Err(Mismatch::Codebook { model, core, explanation }.into());
        }
        self.collect(driver);
        if core.is_some() {
            self.compare_faults()?;
        }
        Ok(core)
    }

    /// Ends the scenario.
    pub fn finish<B: Bus>(&mut self, driver: &mut Driver<B>) -> Result<(), Stop<B::Error>> {
        driver.settle()?;
        self.collect(driver);
        Ok(self.compare_faults()?)
    }

    /// Takes what the core has flagged, as [`Driver::faults`] gives it.
    pub fn faults(&mut self) -> impl Iterator<Item = (u64, Faults)> {
        self.flagged.drain(..)
    }

    fn explain(&self, core: &Codebook) -> Option<String> {
        let explanation = self.model.explain()?;
        let model = &explanation.codebook.bits;
        let first = model.iter().zip(&core.bits).take_while(|(model, core)| model == core).count();
        match explanation.line(first) {
            Some(line) => Some(format!("\n  in the model, {line}")),
            None if first < core.bits.len() => {
                let last = first.checked_sub(1).and_then(|last| explanation.line(last));
                Some(format!(
                    "\n  the model has no bit {first}{}",
                    last.map_or(String::new(), |last| format!("; {last}"))
                ))
            }
            None => None,
        }
    }

    fn collect<B: Bus>(&mut self, driver: &mut Driver<B>) {
        for (event, faults) in driver.faults() {
            self.faults[1] |= faults;
            self.flagged.push((event, faults));
        }
    }

    fn compare_faults(&mut self) -> Result<(), Mismatch> {
        let [model, core] = std::mem::take(&mut self.faults);
        if model == core { Ok(()) } else { Err(Mismatch::Faults { model, core }) }
    }
}
