//! The backend that makes vectors: the driver gives the writes and the input, and the golden model the output.

use super::files::Files;
use super::stand_in::{Answer, StandIn};
use crate::backend::{Backend, Failure, Model, Reply, Tag};
use harqack_host::{Driver, Error};
use harqack_regs::{Build, Cause};
use harqack_types::{Event, Fault, Faults, Purpose, ValidConfig};
use std::collections::BTreeSet;
use std::io;

pub struct Recorder {
    model: Model,
    driver: Driver<StandIn>,
    /// A simulated core of the same build. The model has no limits, so only this can tell that traffic passes one.
    limits: Result<Box<dyn Backend>, Failure>,
    allow_faults: bool,
    refused_a_fault: bool,
    /// The file being read, and its scenarios so far.
    file: (String, u64),
    /// What the core has flagged in this scenario.
    flagged: Faults,
    /// The cell and index of each SPS configuration that may be active.
    sps: BTreeSet<(u8, u8)>,
}

impl Recorder {
    pub fn new(build: Build, allow_faults: bool) -> Result<Self, Failure> {
        Ok(Self {
            model: Model::default(),
            driver: Driver::open(StandIn::new(build)).map_err(failure)?,
            limits: simulated(&build),
            allow_faults,
            refused_a_fault: false,
            file: Default::default(),
            flagged: Faults::empty(),
            sps: BTreeSet::new(),
        })
    }

    pub fn start_file(&mut self, label: String) {
        self.file = (label, 0);
    }

    pub fn files(&mut self) -> &mut Files {
        &mut self.driver.bus().files
    }

    /// Why there is no simulated core to check the traffic, if there is none.
    pub fn unchecked(&self) -> Option<&Failure> {
        self.limits.as_ref().err()
    }

    pub fn refused_a_fault(&self) -> bool {
        self.refused_a_fault
    }

    /// While SPS is active, the driver must tick through the whole of a silence. Doing so needlessly changes no
    /// codebook, so a release counts only if it had no fault, and an activation always.
    fn follow_sps(&mut self, event: &Event, faults: Faults) {
        let Event::Dci(dci) = event else { return };
        let named = dci.sps.iter().map(|&index| (dci.cell, index));
        match dci.purpose {
            Purpose::SpsActivation => self.sps.extend(named),
            Purpose::SpsRelease if faults.is_empty() => named.for_each(|sps| _ = self.sps.remove(&sps)),
            _ => {}
        }
    }
}

impl Backend for Recorder {
    fn configure(&mut self, config: &ValidConfig) -> Result<(), Failure> {
        self.file.1 += 1;
        self.flagged.clear();
        self.sps.clear();
        self.model.configure(config)?;
        self.driver.configure(config).map_err(failure)?;
        self.limits.iter_mut().try_for_each(|core| core.configure(config))
    }

    fn apply(&mut self, event: &Event, tag: Tag) -> Result<Reply, Failure> {
        let mut reply = self.model.apply(event, tag)?;
        let faults: Faults = reply.faults.iter().flat_map(|&(_, faults)| faults).collect();
        let (length, most) =
            (reply.codebook.as_ref().map_or(0, |book| book.bits.len()), self.driver.build().codebook_bits);
        if length > most {
            let cause = format!("the codebook has {length} bits, and this core's limit is {most}; use a larger build");
            return Err(Failure::Fatal(cause));
        }
        self.limits.iter_mut().try_for_each(|core| core.apply(event, tag).map(drop))?;

        let stand_in = self.driver.bus();
        stand_in.sps = !self.sps.is_empty();
        if let Event::Report(report) = event {
            let flagged = !(self.flagged | faults).is_empty();
            stand_in.answer = Answer { codebook: reply.codebook.clone(), flagged, slot: report.slot };
        }
        self.driver.apply(event).map_err(failure)?;
        // The driver itself drops an event that is too far back for the core, which then flags nothing.
        if self.driver.faults().count() == 0 {
            self.flagged |= faults;
        }
        self.follow_sps(event, faults);

        if self.allow_faults {
            reply.faults.clear();
        } else {
            self.refused_a_fault |= !faults.iter().all(Fault::is_warning);
        }
        Ok(reply)
    }

    fn finish(&mut self) -> Result<Vec<(Tag, Faults)>, Failure> {
        self.limits.iter_mut().try_for_each(|core| core.finish().map(drop))?;
        self.driver.settle().map_err(failure)?;
        let errors =
            self.flagged.iter().try_fold(0, |errors, fault| cause_of(fault).map(|c| errors | 1 << c as u32))?;
        let name = format!("{}, scenario {}", self.file.0, self.file.1);
        self.files().end_scenario(errors, &name).map_err(|error| failure(Error::Bus(error)))?;
        self.model.finish()
    }
}

/// Each fault has a bit of the same name in `Errors`.
fn cause_of(fault: Fault) -> Result<Cause, Failure> {
    let name = format!("{fault:?}");
    let cause = Cause::ALL.iter().copied().find(|cause| format!("{cause:?}") == name);
    cause.ok_or_else(|| Failure::Fatal(format!("the core has no bit in Errors for {name}")))
}

fn failure(error: Error<io::Error>) -> Failure {
    match error {
        Error::Bus(error) => Failure::Fatal(format!("cannot keep the vectors in a temporary file: {error}")),
        other => other.into(),
    }
}

#[cfg(feature = "verilator")]
fn simulated(build: &Build) -> Result<Box<dyn Backend>, Failure> {
    use crate::backend::{Core, verilated};
    Ok(Box::new(Core::new(verilated::open(verilated::design(build, false)?, None, None)?, false)))
}

#[cfg(not(feature = "verilator"))]
fn simulated(_: &Build) -> Result<Box<dyn Backend>, Failure> {
    Err(Failure::Fatal("this harqack was built without Verilator".into()))
}
