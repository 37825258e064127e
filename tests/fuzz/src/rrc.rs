//! What must hold of the RRC importer for any input.

use harqack_rrc::{Importer, Options};

/// Imports a dump, without tshark. An error is one line with a cause; anything else is a scenario in both syntaxes.
pub fn check(bytes: &[u8]) {
    let mut importer = Importer::new(Options::default());
    match importer.read(bytes, "fuzz").and_then(|()| importer.finish()) {
        Ok(imported) => {
            for (text, file) in [(imported.to_toml(), "fuzz.toml"), (imported.to_json(), "fuzz.json")] {
                let scenarios = crate::read(text.as_bytes(), file);
                assert_eq!(scenarios.first().map(|scenario| &scenario.config), Some(&imported.config), "{text}");
            }
        }
        Err(error) => {
            let message = error.to_string();
            assert!(!error.problem.cause.is_empty() && !message.contains(char::is_control), "{message:?}");
        }
    }
}
