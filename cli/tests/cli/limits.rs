//! The limits of the reader, and input that is long but within them.

use crate::support::{CONFIG, dci, read, trace};
use harqack::scenario::limits;

#[test]
fn nesting() {
    let deep = "[".repeat(100_000);
    read("a.json", format!("{{\"config\": {deep}")).says(2, "nested over the limit of 32 levels");
    read("a.json", &deep).says(2, "expected a scenario or an event");
    read("a.toml", format!("k = {}{}", &deep[..40], "]".repeat(40))).says(2, "nested over the limit of 32 levels");
    read("a.toml", format!("k = {deep}")).says(2, "a.toml:1:");
}

#[test]
fn size() {
    let long = "x".repeat(limits::BYTES);
    read("a.json", format!("{{\"name\": \"{long}\"}}")).says(2, "over the limit of 8 MiB");
    read("a.toml", format!("# {long}")).says(2, "over the limit of 2 MiB");
}

#[test]
fn counts() {
    read("a.json", format!("{{\"config\": [{}", "1,".repeat(limits::VALUES))).says(2, "limit of 500000 values");
    read("a.json", trace(&[]).replace("\"s\"", &format!("{:?}", "s".repeat(limits::NAME + 1))))
        .says(2, "name: is over the limit of 1000 characters");
}

/// The list has more values than one event may, and is too long to wait in memory.
#[test]
fn a_long_events_list_is_not_one_value() {
    let events: Vec<_> = (0..50_000).map(|n| dci(10 * n, 0)).collect();
    let run = read("a.json", format!("{{\"events\": [{}], \"config\": {CONFIG}}}", events.join(","))).succeeds();
    assert!(run.codebooks().into_iter().eq((0..50_000).map(|n| format!("{}:1", 10 * n + 4))));
}
