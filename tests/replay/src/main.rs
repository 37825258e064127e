//! Runs scenarios through the driver and the Verilated core, checks each codebook and fault against the golden model,
//! and prints the bus traffic. `README.md` has the format.

mod tape;

use harqack_host::{Build, Driver, Error, Image};
use harqack_scenario::{self as scenario, Item};
use harqack_sim::verilated::{BusError, Core, Design};
use harqack_sim::{LatencyBound, Scoreboard, Stop, traffic};
use harqack_types::{Event, ValidConfig};
use std::io::{BufWriter, Write, stdout};
use std::ops::ControlFlow;
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "usage: harqack-tape [OPTION]... [--traffic FIRST_SEED SEEDS REPORTS] [FILE]...
Each option holds for what follows it.
  --window      move the streams through the registers
  --list-slots  list the open slots in place of each scenario's last report
  --timed       give each report its latency bound; not with --window
  --behind      with --timed, the bound that counts from the verdict before the report
  --build NAME  draw traffic within the sizes and options of `default`, `one-cell` or `small`
  --traffic     generated scenarios, each cut short after REPORTS reports";

/// One generated scenario in this many has impossible events.
const FAULTY_EVERY: u64 = 5;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy, Default)]
struct Options {
    list_slots: bool,
    timed: bool,
    behind: bool,
}

struct Scenario {
    name: String,
    config: ValidConfig,
    events: Vec<Event>,
}

impl Scenario {
    /// The index of each report.
    fn reports(&self) -> impl Iterator<Item = usize> {
        (0..self.events.len()).filter(|&index| matches!(self.events[index], Event::Report(_)))
    }
}

fn read(path: &Path) -> Result<Vec<Scenario>> {
    let (mut scenarios, mut failure) = (Vec::<Scenario>::new(), None);
    scenario::read_file(path, &mut |item| {
        match item {
            Item::Start(start) => scenarios.push(Scenario { name: start.name, config: start.config, events: vec![] }),
            Item::Event(event, _) => scenarios.last_mut().expect("a scenario has started").events.push(event),
            Item::End => {}
            Item::Error(error) => _ = failure.get_or_insert(error.to_string()),
        }
        ControlFlow::Continue(())
    });
    failure.map_or(Ok(scenarios), |failure| Err(failure.into()))
}

/// Traffic for a smaller build spends its events on fewer cells, processes and slots, so they meet more often.
fn bounds(name: &str) -> Option<Build> {
    let mut small = Build::DEFAULT;
    (small.cells, small.processes, small.sps, small.open_slots) = (3, 8, 3, 8);
    match name {
        "default" => Some(Build::DEFAULT),
        "one-cell" => Some(Build::ONE_CELL),
        "small" => Some(small),
        _ => None,
    }
}

fn generate(seed: u64, reports: usize, bounds: &Build) -> Scenario {
    let generate = if seed.is_multiple_of(FAULTY_EVERY) { traffic::generate_with_faults } else { traffic::generate };
    let traffic = generate(seed, bounds);
    let mut scenario = Scenario { name: format!("seed {seed}"), config: traffic.config, events: traffic.events };
    let end = scenario.reports().take(reports).last().map_or(0, |last| last + 1);
    scenario.events.truncate(end);
    scenario
}

fn run(
    driver: &mut Driver<tape::Tape>,
    scenario: &Scenario,
    Options { list_slots, timed, behind }: Options,
) -> std::result::Result<(), Stop<BusError>> {
    let end = scenario.reports().last().filter(|_| list_slots).unwrap_or(scenario.events.len());
    let mut scoreboard = Scoreboard::new(driver, &scenario.config)?;
    let mut bound = LatencyBound::new(&scenario.config, driver.build());
    for event in &scenario.events[..end] {
        let bits = scoreboard.apply(driver, event)?.map(|codebook| codebook.bits.len());
        if let Some(bounds) = bound.bounds(event, bits.unwrap_or(0)).filter(|_| timed && bits.is_some()) {
            driver.bus().note_bound(bounds, behind);
        }
    }
    scoreboard.finish(driver)?;
    if list_slots {
        driver.reconfigure(&scenario.config)?;
    }
    Ok(())
}

/// A scenario that is named after a limit's cause must end at that limit.
fn record(driver: &mut Driver<tape::Tape>, scenario: &Scenario, options: Options) -> Result<()> {
    let name = &scenario.name;
    let limit = harqack_regs::Cause::ALL.iter().copied().find(|cause| format!("{cause:?}") == *name);
    match run(driver, scenario, options) {
        Ok(()) if limit.is_some() => return Err(format!("{name}: the limit was not reached").into()),
        Ok(()) => {}
        Err(Stop::Driver(Error::Dropped { cause, .. })) if limit == Some(cause) => {}
        Err(stop) => return Err(format!("{name}: {stop}").into()),
    }
    driver.counters()?;
    Ok(())
}

fn command(mut arguments: impl Iterator<Item = String>) -> Result<()> {
    let mut driver = Driver::open(tape::Tape::new(Core::of(Design::new(&Build::DEFAULT)?, 1)))?;
    let (mut out, mut options) = (BufWriter::new(stdout().lock()), Options::default());
    let mut within = Build::DEFAULT;
    while let Some(argument) = arguments.next() {
        let mut number = || arguments.next().and_then(|text| text.parse::<u64>().ok()).ok_or(USAGE);
        let mut scenarios = Vec::new();
        match argument.as_str() {
            "--window" => driver.bus().window = true,
            "--list-slots" => options.list_slots = true,
            "--timed" => options.timed = true,
            "--behind" => options.behind = true,
            "--build" => within = arguments.next().as_deref().and_then(bounds).ok_or(USAGE)?,
            "--traffic" => {
                let (first, seeds, reports) = (number()?, number()?, number()?);
                scenarios.extend((first..first + seeds).map(|seed| generate(seed, reports as usize, &within)));
                scenarios.retain(|scenario| Image::new(&scenario.config, driver.build()).is_ok());
            }
            option if option.starts_with("--") => return Err(USAGE.into()),
            file => scenarios = read(Path::new(file))?,
        }
        for scenario in &scenarios {
            record(&mut driver, scenario, options)?;
            writeln!(out, "scenario {}", scenario.name)?;
            driver.bus().take_steps().iter().try_for_each(|step| writeln!(out, "{step}"))?;
        }
    }
    Ok(out.flush()?)
}

fn main() -> ExitCode {
    match command(std::env::args().skip(1)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
