//! One codebook from a core in hardware: `cargo run -p harqack-host --features linux --example first_codebook -- SPEC`.

use harqack_host::Driver;
use harqack_host::linux::Device;
use harqack_types::{Config, Event};
use serde_json::{from_value, json};
use std::error::Error;
use std::process::ExitCode;

fn run() -> Result<(), Box<dyn Error>> {
    let spec = std::env::args().nth(1).ok_or("name a device, such as uio:/dev/uio0")?;
    let mut driver = Driver::open(Device::open(&spec.parse()?)?)?;

    // These types have the fields of a scenario file. A stack would fill them in from RRC and its decoder.
    let config: Config = from_value(json!({
        "codebook": "dynamic", "pucch_scs_khz": 30, "k1": [2, 4],
        "cells": [{"index": 0, "scs_khz": 30, "tdra": [{"k0": 0, "start": 2, "length": 12}]}],
    }))?;
    driver.configure(&config.validate()?)?;

    // The DCI with counter DAI 1 is lost, so the codebook is 101.
    let events: Vec<Event> = from_value(json!([
        {"type": "dci", "slot": 10, "cell": 0, "format": "1_1", "row": 0, "k1": 4, "counter_dai": 0, "harq": 0},
        {"type": "dci", "slot": 12, "cell": 0, "format": "1_1", "row": 0, "k1": 2, "counter_dai": 2, "harq": 2},
        {"type": "decode", "cell": 0, "harq": 0, "results": [true]},
        {"type": "decode", "cell": 0, "harq": 2, "results": [true]},
        {"type": "report", "slot": 14},
    ]))?;
    for event in &events {
        if let Some(codebook) = driver.apply(event)? {
            println!("{codebook}");
        }
    }
    match driver.faults().next() {
        Some((event, faults)) => Err(format!("the core dropped something by event {event}: {faults:?}").into()),
        None => Ok(()),
    }
}

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
