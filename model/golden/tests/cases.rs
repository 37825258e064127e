//! Runs the worked cases in `tests/cases`, and the vectors beside the checkout, on the model.

mod explain;
mod next_report;

use harqack_model::Ue;
use harqack_types::{Codebook, CodebookType, Config, Event, Fault, Faults, INAPPLICABLE_K1};
use serde_json::{Value, from_value};
use std::collections::BTreeSet;
use std::fs;
use std::io::{Write, stderr};
use std::path::{Path, PathBuf};

struct Scenario {
    name: String,
    config: Config,
    events: Vec<Event>,
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn parse(line: &str) -> serde_json::Result<Scenario> {
    let mut value: Value = serde_json::from_str(line)?;
    let [name, config, events] = ["name", "config", "events"].map(|key| value[key].take());
    Ok(Scenario { name: from_value(name)?, config: from_value(config)?, events: from_value(events)? })
}

fn scenarios_of(file: &Path) -> Vec<Scenario> {
    let scenario = |(number, line)| parse(line).unwrap_or_else(|error| panic!("{}:{number}: {error}", file.display()));
    let text = read(file);
    (1..).zip(text.lines()).map(scenario).collect()
}

fn scenarios_in(directory: &Path) -> Vec<Scenario> {
    let mut files: Vec<PathBuf> = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "jsonl"));
    files.sort();
    files.iter().flat_map(|file| scenarios_of(file)).collect()
}

/// Runs a scenario, which must meet each `expect` and raise exactly `expected_faults`.
fn run(scenario: &Scenario, expected_faults: Faults) -> Result<(), String> {
    let mut ue = Ue::new(scenario.config.clone().validate().map_err(|invalid| format!("config.{invalid}"))?);
    let (mut faults, mut compared) = (Faults::empty(), false);
    for (i, event) in scenario.events.iter().enumerate() {
        let outcome = ue.apply(event).map_err(|invalid| format!("events[{i}].{invalid}"))?;
        faults |= outcome.faults;
        let Event::Report(report) = event else { continue };
        let Some(expect) = &report.expect else { continue };
        let codebook = outcome.codebook.ok_or_else(|| format!("events[{i}] was dropped: {faults:?}"))?;
        let (bits, n_harq) = (codebook.to_string(), codebook.n_harq);
        if expect.bits.as_ref().is_some_and(|e| *e != bits) || expect.n_harq.is_some_and(|e| e != n_harq) {
            return Err(format!("events[{i}] gave {bits:?} and {n_harq:?} after {faults:?}, not {expect:?}"));
        }
        compared |= expect.bits.is_some();
    }
    if faults != expected_faults {
        return Err(format!("raised {faults:?}, not {expected_faults:?}"));
    }
    if compared { Ok(()) } else { Err("expects no bits".into()) }
}

fn assert_all_pass(scenarios: &[Scenario], faults: Faults) {
    assert!(!scenarios.is_empty(), "there is no scenario");
    let failure = |scenario: &Scenario| run(scenario, faults).err().map(|cause| format!("{}: {cause}", scenario.name));
    let failures: Vec<String> = scenarios.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{} of {} failed:\n{}", failures.len(), scenarios.len(), failures.join("\n"));
}

fn kebab_case(fault: Fault) -> String {
    let name = format!("{fault:?}");
    let word_start = |letter: char| letter.is_uppercase().then_some('-');
    name.chars().flat_map(|letter| word_start(letter).into_iter().chain(letter.to_lowercase())).skip(1).collect()
}

#[test]
fn worked_cases_pass_with_no_fault() {
    assert_all_pass(&scenarios_in(&in_repository("tests/cases")), Faults::empty());
}

#[test]
fn each_fault_is_raised_alone_and_all_else_stands() {
    for fault in Faults::all() {
        let file = in_repository(&format!("tests/cases/faults/{}.jsonl", kebab_case(fault)));
        assert_all_pass(&scenarios_of(&file), fault.into());
    }
}

#[test]
fn vectors_pass_where_present() {
    let directory = in_repository("../shared/vectors");
    if directory.is_dir() {
        assert_all_pass(&scenarios_in(&directory), Faults::empty());
    } else {
        // The test harness would swallow `eprintln!`.
        writeln!(stderr(), "note: ../shared/vectors is not present, so no vectors were run").unwrap();
    }
}

#[test]
#[ignore = "`make mutants-model` and `make coverage-model` record the traffic"]
fn recorded_traffic_gives_the_codebooks_of_the_core() {
    let file = std::env::var_os("HARQACK_RECORDING").expect("HARQACK_RECORDING names the file");
    assert_all_pass(&scenarios_of(file.as_ref()), Faults::empty());
}

/// The worked cases, those with faults, and the vectors where present.
fn all_scenarios() -> impl Iterator<Item = Scenario> {
    let directories = ["tests/cases", "tests/cases/faults", "../shared/vectors"].map(in_repository);
    directories.into_iter().filter(|directory| directory.is_dir()).flat_map(|directory| scenarios_in(&directory))
}

fn outcomes(ue: &mut Ue, events: &[Event]) -> Vec<(Option<Codebook>, Faults)> {
    events.iter().map(|event| ue.apply(event).map(|o| (o.codebook.cloned(), o.faults)).unwrap()).collect()
}

#[test]
fn a_replay_after_a_reset_gives_the_same_and_allocates_nothing() {
    for Scenario { name, config, events } in all_scenarios() {
        let mut ue = Ue::new(config.validate().unwrap());
        let expected = outcomes(&mut ue, &events);
        let checked: Vec<_> = events.into_iter().map(|event| ue.check(event).unwrap()).collect();
        ue.reset();
        let allocations = allocation_counter::measure(|| {
            for (event, (codebook, faults)) in checked.iter().zip(&expected) {
                let outcome = ue.apply_checked(event).unwrap();
                assert_eq!((outcome.codebook, outcome.faults), (codebook.as_ref(), *faults), "{name}");
            }
        });
        assert_eq!(allocations.count_total, 0, "{name}");
    }
}

#[test]
fn an_event_checked_under_another_configuration_is_checked_again() {
    let on_secondary = |s: &Scenario| {
        s.events.iter().find(|event| matches!(event, Event::Dci(dci) if dci.cell != s.config.cells[0].index)).cloned()
    };
    let (event, mut config) = all_scenarios().find_map(|s| Some((on_secondary(&s)?, s.config))).unwrap();
    let checked = Ue::new(config.clone().validate().unwrap()).check(event).unwrap();
    config.cells.truncate(1);
    assert_eq!(Ue::new(config.validate().unwrap()).apply_checked(&checked).unwrap_err().field, "cell");
}

/// An inapplicable K1 that no DCI uses changes nothing, but keeps every DCI off the model's short path.
#[test]
fn plain_dcis_give_what_the_general_path_does() {
    let mut compared = 0;
    for Scenario { name, config, events } in all_scenarios().filter(|s| s.config.codebook == CodebookType::Dynamic) {
        let mut general = config.clone();
        general.k1.push(INAPPLICABLE_K1);
        let Ok(general) = general.validate() else { continue };
        let [plain, general] = [config.validate().unwrap(), general].map(|c| outcomes(&mut Ue::new(c), &events));
        assert_eq!(plain, general, "{name}");
        compared += 1;
    }
    assert!(compared > 50, "only {compared} scenarios were compared");
}

#[test]
fn conformance_page_names_exactly_the_cases() {
    let page = read(&in_repository("docs/conformance.md"));
    let last_cells = page.lines().filter_map(|line| line.split('|').nth(5));
    let named: BTreeSet<&str> = last_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();

    let scenarios = ["tests/cases", "tests/cases/faults"].map(|directory| scenarios_in(&in_repository(directory)));
    let mut cases = BTreeSet::new();
    for Scenario { name, .. } in scenarios.iter().flatten() {
        let (case, _clause) = name.split_once(' ').unwrap_or_else(|| panic!("{name} does not end with a clause"));
        assert!(cases.insert(case), "two cases are named {case}");
    }
    let unmatched: Vec<_> = named.symmetric_difference(&cases).collect();
    assert!(unmatched.is_empty(), "only on the page, or only in tests/cases: {unmatched:?}");
}
