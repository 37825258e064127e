//! The limits of the readers, and input that is long but within them.

use crate::support::{CONFIG, Run, dci, read, trace};
use harqack::scenario::limits;
use std::process::Command;

/// Runs what a shell command prints, with the program's heap and processor time capped.
fn capped(mebibytes: u32, input: &str) -> Run {
    capped_command("run --backend model --format json", mebibytes, input)
}

fn capped_command(command: &str, mebibytes: u32, input: &str) -> Run {
    let limits = format!("ulimit -d {} && ulimit -t 20", mebibytes << 10);
    let script = format!("({input}) 2>/dev/null | ({limits} && exec \"$0\" {command} -)");
    Run::of(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_harqack")]))
}

#[test]
fn endless_input_is_refused_under_a_memory_cap() {
    for (start, repeated, cause) in [
        ("", " ", "limit of 8 MiB"),
        (r#"{"name": ""#, "x", "limit of 8 MiB"),
        (r#"{""#, "x", "limit of 8 MiB"),
        (r#"{"version": 0."#, "1", "limit of 8 MiB"),
        (r#"{"events": ["#, "[", "limit of 8 MiB"),
        (r#"{"config": "#, "[", "limit of 32 levels"),
        (r#"{"config": ["#, "[1],", "limit of 500000 values"),
        ("{", r#""key": {},"#, "limit of 500000 values"),
        ("k = [", "1,", "limit of 2 MiB"),
    ] {
        capped(128, &format!("printf '{start}'; yes '{repeated}' | tr -d '\\n'")).says(2, cause);
    }
}

#[test]
fn an_endless_or_dense_dump_is_refused_under_a_memory_cap() {
    capped_command("import", 1024, "yes").says(2, "is over 256 MiB");
    for (start, repeated, cause) in [
        ("value RRCReconfiguration ::= ", "{", "nested over 200 levels"),
        ("value RRCReconfiguration ::= {", "a 1,", "over 1000000 values"),
        ("<CellGroupConfig>", "<a/>", "over 1000000 values"),
        (r#"[{"_source": {"#, r#""a": "1","#, "over 1000000 values"),
        ("", "ab ", "it takes 1 to 65536"),
    ] {
        let input = format!("printf '{start}'; yes '{repeated}' | tr -d '\\n' | head -c 18000000");
        capped_command("import", 1024, &input).says(2, cause);
    }
}

/// Each two bytes make a table.
#[test]
fn the_densest_toml_is_refused_under_a_memory_cap() {
    let line = format!("{{{}a=1}},", "a.".repeat(25));
    let lines = limits::TOML_BYTES / (line.len() + 1) - 1;
    capped(1024, &format!("echo 'k = ['; yes '{line}' | head -n {lines}; echo ']'")).says(2, "k: unknown key");
}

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
