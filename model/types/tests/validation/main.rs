//! Each range at its ends, and each forbidden combination, with the field that the error names.

mod config;
mod event;

use harqack_types::{Config, Invalid, ValidConfig};
use serde_json::{Value, json};

/// Adds the keys of `changes` to an object. A `null` removes its key.
fn with(mut base: Value, changes: &Value) -> Value {
    let object = base.as_object_mut().unwrap();
    object.extend(changes.as_object().unwrap().clone());
    object.retain(|_, value| !value.is_null());
    base
}

fn row(k0: i64, start: i64, length: i64) -> Value {
    json!({"k0": k0, "start": start, "length": length})
}

/// A table with one row of two PDSCHs.
fn two_pdschs() -> Value {
    json!([[row(0, 2, 12), row(1, 2, 12)]])
}

fn cell(changes: &Value) -> Value {
    with(json!({"index": 0, "scs_khz": 30, "tdra": [row(0, 2, 12)]}), changes)
}

/// Validates a Type-2 configuration of one cell, with changes to the whole and to the cell.
fn validate(top: &Value, of_cell: &Value) -> Result<ValidConfig, Invalid> {
    let base = json!({"codebook": "dynamic", "pucch_scs_khz": 30, "k1": [4], "cells": [cell(of_cell)]});
    serde_json::from_value::<Config>(with(base, top)).unwrap().validate()
}

/// `check` accepts each of `good`, and refuses each of `bad` at `field`.
#[track_caller]
fn limits<T: Copy + std::fmt::Debug>(field: &str, good: &[T], bad: &[T], check: impl Fn(T) -> Option<String>) {
    for &value in good {
        assert_eq!(check(value), None, "{field} = {value:?}");
    }
    for &value in bad {
        assert_eq!(check(value).as_deref(), Some(field), "{value:?}");
    }
}

#[track_caller]
fn refused(field: &str, found: Option<String>) {
    assert_eq!(found.as_deref(), Some(field));
}
