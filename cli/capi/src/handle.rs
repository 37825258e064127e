//! What is behind a `harqack_ue *`.

use crate::codes::{ERROR, FAULT, FAULTS, OK};
use crate::events::Draft;
use crate::fields::Fields;
use harqack_model::Ue;
use harqack_scenario::{Item, Located, Problem, label, printable};
use harqack_types::{Codebook, Event, Invalid};
use std::ffi::CString;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

const UNCONFIGURED: &str = "the UE has no configuration; call harqack_ue_configure or harqack_ue_configure_file";

/// A call's faults, as the header's bits, and its text for them.
type Flagged = (i32, String);

#[derive(Default)]
pub struct Handle {
    ue: Option<Ue>,
    trace: Trace,
    /// These two are of the latest call.
    pub faults: i32,
    pub message: CString,
}

/// What a reset forgets, beside the model's own state.
#[derive(Default)]
struct Trace {
    fields: Fields,
    /// Calls for an event, refused ones too.
    events: u64,
    /// The time of the latest event that has one, in 960 kHz slots.
    now: u64,
    /// The answer to the latest report, and its bits as text.
    codebook: Option<(Codebook, CString)>,
}

impl Handle {
    /// Runs one call, keeps its message, and returns its status. No panic gets past this.
    pub fn call(&mut self, work: impl FnOnce(&mut Self) -> Result<Flagged, String>) -> i32 {
        let result = catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|panic| {
            // The model may have been half-way through an event.
            *self = Self::default();
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(format!("a bug in harqack has lost the configuration: {}", text.unwrap_or("it gave no cause")))
        });
        let (status, faults, message) = match result {
            Ok((faults, message)) => (if faults == 0 { OK } else { FAULT }, faults, message),
            Err(message) => (ERROR, 0, message),
        };
        (self.faults, self.message) = (faults, c_text(&message));
        status
    }

    pub fn codebook(&self) -> Option<&(Codebook, CString)> {
        self.trace.codebook.as_ref()
    }

    /// Takes the configuration of the one scenario that `read` finds. `path` names the input.
    pub fn configure(
        &mut self,
        path: &Path,
        read: impl FnOnce(&mut dyn FnMut(Item) -> ControlFlow<()>),
    ) -> Result<Flagged, String> {
        let (mut config, mut error) = (None, None);
        read(&mut |item| {
            match item {
                Item::Start(header) if config.is_some() => {
                    let problem = Problem::new("is a second scenario; a UE takes only one").at(header.line);
                    error = Some(Located { file: label(path), scenario: Some(header.name), problem });
                }
                Item::Start(header) => config = Some(header.config),
                Item::Error(located) => error = Some(*located),
                _ => {}
            }
            if error.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if let Some(error) = error {
            return Err(error.to_string());
        }
        let config = config.ok_or_else(|| format!("{}: holds no scenario", label(path)))?;
        (self.ue, self.trace) = (Some(Ue::new(config)), Trace::default());
        Ok(Flagged::default())
    }

    pub fn reset(&mut self) -> Result<Flagged, String> {
        self.ue.as_mut().ok_or(UNCONFIGURED)?.reset();
        self.trace = Trace::default();
        Ok(Flagged::default())
    }

    pub fn set(&mut self, set: impl FnOnce(&mut Fields) -> Result<(), Invalid>) -> Result<Flagged, String> {
        // Configuring would forget the field.
        self.ue.as_ref().ok_or(UNCONFIGURED)?;
        set(&mut self.trace.fields).map_err(|invalid| format!("event {}: {invalid}", self.trace.events))?;
        Ok(Flagged::default())
    }

    pub fn report(&mut self, slot: i64) -> Result<Flagged, String> {
        // A report that fails must not seem to have the codebook of the one before.
        self.trace.codebook = None;
        self.event("report", |draft| draft.report(slot))
    }

    pub fn event(
        &mut self,
        kind: &str,
        make: impl FnOnce(&mut Draft<'_>) -> Result<Event, Invalid>,
    ) -> Result<Flagged, String> {
        let (ue, trace) = (self.ue.as_mut().ok_or(UNCONFIGURED)?, &mut self.trace);
        let (number, mut fields) = (trace.events, std::mem::take(&mut trace.fields));
        trace.events += 1;
        let refused = |invalid: Invalid| format!("event {number} ({kind}): {invalid}");

        let event = make(&mut Draft { config: ue.config(), fields: &mut fields, now: trace.now }).map_err(refused)?;
        fields.finish().map_err(refused)?;
        let outcome = ue.apply(&event).map_err(refused)?;
        if let Some(codebook) = outcome.codebook {
            trace.codebook = Some((codebook.clone(), c_text(&codebook.to_string())));
        }
        let faults = outcome.faults;
        trace.now = ue.config().time_of(&event).unwrap_or(trace.now);
        if faults.is_empty() {
            return Ok(Flagged::default());
        }
        let bits = FAULTS.iter().filter(|code| faults.contains(code.2)).fold(0, |bits, code| bits | code.0);
        let causes: Vec<_> = faults.iter().map(|fault| fault.to_string()).collect();
        Ok((bits, format!("event {number} ({kind}): {}", causes.join("; "))))
    }
}

fn c_text(text: &str) -> CString {
    // A NUL is a control character, so none is left.
    CString::new(printable(text).as_bytes()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_and_takes_the_configuration_with_it() {
        let (mut handle, path) = (Handle::default(), Path::new("../../examples/cbg.toml"));
        assert_eq!(handle.call(|handle| handle.configure(path, |sink| harqack_scenario::read_file(path, sink))), OK);
        assert_eq!(handle.call(|_| panic!("planted {}", 1)), ERROR);
        assert_eq!(handle.message.to_str(), Ok("a bug in harqack has lost the configuration: planted 1"));
        assert_eq!(handle.call(|handle| handle.report(0)), ERROR);
        assert_eq!(handle.message.to_str(), Ok(UNCONFIGURED));
    }
}
