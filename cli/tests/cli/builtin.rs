//! What the binary carries: the examples, the schema and the completion scripts.
//!
//! `tests/install/test_schema.py` gives the schema to a validator, and compares its numbers with the reader's.

use crate::support::{CONFIG, Run, files_in, read, root, run_on};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::process::Command;

fn harqack(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_harqack"));
    command.args(arguments).env_remove("CLICOLOR_FORCE").current_dir(std::env::temp_dir());
    command
}

fn output(arguments: &[&str]) -> String {
    Run::of(&mut harqack(arguments)).succeeds().out
}

#[test]
fn the_examples_are_those_of_the_folder() {
    let list = output(&["example"]);
    let listed: Vec<_> = list.lines().map(|line| line.split_once(' ').unwrap()).collect();
    let files = files_in(&root().join("examples"));
    for file in &files {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let Some((_, title)) = listed.iter().find(|(listed, _)| *listed == name) else {
            panic!("add {name:?} to EXAMPLES in cli/src/example.rs");
        };
        let text = output(&["example", name]);
        assert_eq!(text, std::fs::read_to_string(file).unwrap());
        assert_eq!(text.parse::<toml::Table>().unwrap()["name"].as_str(), Some(title.trim()));
    }
    assert_eq!(listed.len(), files.len());
}

#[test]
fn an_example_co_simulates_from_standard_input() {
    let run = run_on("cosim", "-", output(&["example", "type2-lost-dci"])).succeeds();
    assert_eq!(run.codebooks(), ["14:1010", "24:10"]);
}

#[test]
fn an_unknown_example_gets_the_list() {
    let run = Run::of(&mut harqack(&["example", "type4"]));
    assert_eq!((run.status, run.out.as_str()), (2, ""));
    for line in output(&["example"]).lines() {
        assert!(run.err.contains(line.split(' ').next().unwrap()), "{}", run.err);
    }
}

/// Holds the schema's keys and words against those that the reader lists when it meets one that it does not know.
struct Walk {
    schema: Value,
    /// The `$defs` that it has been through.
    visited: BTreeSet<String>,
}

/// Builds a scenario that has a value at one place.
type Place<'a> = &'a dyn Fn(Value) -> Value;

impl Walk {
    fn visit(&mut self, schema: &Value, place: Place<'_>) {
        if let Some(name) = schema["$ref"].as_str().and_then(|target| target.strip_prefix("#/$defs/")) {
            self.visited.insert(name.into());
            return self.visit(&self.schema["$defs"][name].clone(), place);
        }
        if schema["type"] == "array" {
            self.visit(&schema["items"], &|item| place(json!([item])));
        }
        if schema["properties"].is_object() {
            self.table(schema, place);
        } else if let Some(values) = schema["enum"].as_array().filter(|values| values.iter().any(Value::is_string)) {
            let words = values.iter().map(Value::to_string).collect();
            assert_eq!(known(&place(json!("?"))), words, "the values at the ? of {}", place(json!("?")));
        } else {
            let choices = [&schema["oneOf"], &schema["anyOf"]].into_iter().filter_map(Value::as_array).flatten();
            choices.for_each(|choice| self.visit(choice, place));
        }
    }

    fn table(&mut self, schema: &Value, place: Place<'_>) {
        let properties = schema["properties"].as_object().unwrap();
        let with = |key: &str, value: Value| {
            let mut table = json!({ key: value });
            if let Some(kind) = properties.get("type") {
                table["type"] = kind["const"].clone();
            }
            place(table)
        };
        // The reader does not suggest these two.
        let keys = properties.keys().filter(|key| !["type", "$schema"].contains(&key.as_str())).cloned().collect();
        assert_eq!(known(&with("?", json!(0))), keys, "the keys at the ? of {}", with("?", json!(0)));
        for (key, property) in properties {
            assert!(property["description"].is_string(), "{key} has no description");
            self.visit(property, &|value| with(key, value));
        }
    }
}

/// What the reader offers in place of the `?` in a scenario.
fn known(scenario: &Value) -> BTreeSet<String> {
    let err = read("-", scenario.to_string()).err;
    let leads = ["the keys here are ", "is not one of ", "expected "];
    let list = leads.iter().find_map(|lead| err.split_once(lead)).unwrap_or_else(|| panic!("{scenario}: {err}")).1;
    let list = list.split(", found").next().unwrap().trim().replace(" or ", ", ");
    list.split(", ").map(String::from).collect()
}

#[test]
fn the_schema_has_the_keys_and_words_of_the_reader() {
    let schema: Value = serde_json::from_str(&output(&["schema"])).unwrap();
    let complete = |mut scenario: Value| {
        scenario.as_object_mut().unwrap().entry("config").or_insert(serde_json::from_str(CONFIG).unwrap());
        scenario
    };
    let mut walk = Walk { schema: schema.clone(), visited: BTreeSet::new() };
    walk.visit(&schema, &complete);
    assert_eq!(walk.visited, schema["$defs"].as_object().unwrap().keys().cloned().collect());

    let events = schema["$defs"]["event"]["oneOf"].as_array().unwrap().iter();
    let events = events.map(|event| schema.pointer(&event["$ref"].as_str().unwrap()[1..]).unwrap());
    let types = events.map(|event| event["properties"]["type"]["const"].to_string()).collect();
    assert_eq!(known(&complete(json!({"events": [{"type": "?"}]}))), types);
}

#[test]
fn bash_completes_commands_flags_and_values() {
    let script = output(&["completions", "bash"]);
    for (words, expected) in [("sch", "schema"), ("run --backe", "--backend"), ("example type2-l", "type2-lost-dci")] {
        let ask = r#"COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _harqack harqack "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
            echo "${COMPREPLY[@]}""#;
        let mut file = tempfile::NamedTempFile::new().unwrap();
        std::io::Write::write_all(&mut file, format!("{script}\nCOMP_WORDS=(harqack {words})\n{ask}").as_bytes())
            .unwrap();
        assert_eq!(Run::of(Command::new("bash").arg(file.path())).succeeds().out.trim(), expected);
    }
}

#[test]
fn every_shell_has_a_script() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(output(&["completions", shell]).contains("stalls"), "{shell}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for arguments in [&["example"][..], &["example", "cbg"], &["schema"], &["completions", "zsh"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        Run::of(harqack(arguments).stdout(writer)).succeeds();
    }
}

#[test]
fn an_example_spoilt_by_pasting_names_the_cause() {
    let text = output(&["example", "cbg"]);
    read("-", format!("```toml\n{text}```\n")).says(2, "starts with a Markdown code fence");
    read("-", text.replace("version = ", "version =\u{a0}")).says(2, "the line has a no-break space");
    read("-", text.replace("\"dynamic\"", "“dynamic”")).says(2, "the line has a curly quote");
}
