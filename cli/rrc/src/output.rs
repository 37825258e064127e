//! Prints a configuration as a scenario with no events.

use crate::Imported;
use serde::Serialize;
use toml::{Table, Value};

const VERSION: u8 = 1;

impl Imported {
    /// One line, `{"version": 1, "config": …}`, which lines of events can follow.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Scenario {
            version: u8,
            config: Table,
        }
        serde_json::to_string(&Scenario { version: VERSION, config: self.table() }).expect("its keys are strings")
            + "\n"
    }

    /// A document that `[[events]]` tables can follow. Warnings stay with it as comments.
    pub fn to_toml(&self) -> String {
        let warnings = self.remarks.iter().filter(|remark| remark.warning);
        let mut text: String = warnings.map(|remark| format!("# warning: {}\n", remark.text)).collect();
        text += &format!("version = {VERSION}\n\n[config]\n");
        let config = self.table();
        config.iter().filter(|(key, _)| *key != "cells").for_each(|(key, value)| write_key(&mut text, key, value));
        for cell in config["cells"].as_array().into_iter().flatten().filter_map(Value::as_table) {
            text += "\n[[config.cells]]\n";
            cell.iter().for_each(|(key, value)| write_key(&mut text, key, value));
        }
        text
    }

    /// The configuration, less the defaults that only say that a feature is off.
    fn table(&self) -> Table {
        let omit = |table: &mut Table, defaults: [(&str, i64); 2]| {
            table.retain(|key, value| !defaults.iter().any(|&(name, n)| key == name && *value == Value::Integer(n)));
        };
        let mut config = Table::try_from(&*self.config).expect("a configuration is a table");
        omit(&mut config, [("counter_dai_bits", 2), ("pdsch_per_slot", 1)]);
        let cells = config.get_mut("cells").and_then(Value::as_array_mut).into_iter().flatten();
        cells.filter_map(Value::as_table_mut).for_each(|cell| omit(cell, [("codewords", 1), ("aggregation", 1)]));
        config
    }
}

/// Writes a row a line, with its number, as DCIs name rows by number.
fn write_key(text: &mut String, key: &str, value: &Value) {
    match value {
        Value::Table(table) if table.values().any(|inner| inner.is_table() || has_rows(inner)) => {
            table.iter().for_each(|(inner, value)| write_key(text, &format!("{key}.{inner}"), value));
        }
        Value::Array(rows) if has_rows(value) => {
            *text += &format!("{key} = [\n");
            let rows: Vec<_> = rows.iter().map(|row| format!("{row},")).collect();
            let width = rows.iter().map(String::len).max().unwrap_or(0);
            for (number, row) in rows.iter().enumerate() {
                *text += &if key.contains("tdra") {
                    format!("    {row:width$} # {number}\n")
                } else {
                    format!("    {row}\n")
                };
            }
            *text += "]\n";
        }
        _ => *text += &format!("{key} = {value}\n"),
    }
}

fn has_rows(value: &Value) -> bool {
    value.as_array().and_then(|list| list.first()).is_some_and(|first| first.is_table() || first.is_array())
}
