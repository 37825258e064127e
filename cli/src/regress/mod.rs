//! `harqack regress`: random traffic on the core, checked by the golden model.

mod case;
mod latencies;
mod shrink;
mod summary;

use crate::backend::{Failure, Measured, device};
use crate::{Status, build_flags, console, scenario};
use case::{Case, Failed};
use harqack_host::linux::Device;
use harqack_host::{Build, Driver};
use indicatif::{ProgressBar, ProgressStyle};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;
use summary::Summary;
#[cfg(feature = "verilator")]
use {crate::backend::verilated, harqack_sim::verilated::Design};

/// The arguments of `harqack regress`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Exit status: 0 if the core and the model agree; 1 if they differ, or a report is over its \
    latency bound; 2 for bad arguments, or a device that fails.")]
pub struct Args {
    /// Seeds the configurations, the traffic and the stalls
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Codebooks to compare, over all shards; the last scenarios run to their end
    #[arg(long, default_value_t = 100_000, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// Run only part I of N, from 1/N to N/N
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: (u64, u64),
    /// Threads [default: one per core; a device always gets one]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// The core to compare [default: device with --device, else cosim]
    #[arg(long, value_enum)]
    backend: Option<Target>,
    #[command(flatten)]
    hardware: device::Args,
    /// The folder for the scenario file of a mismatch, which is first shrunk for up to 30 s
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    #[command(flatten)]
    build: build_flags::Args,
}

/// The values of `--backend`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// The Verilated core
    Cosim,
    /// The core in hardware that --device names
    Device,
}

fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
    numbers.filter(|(i, n)| (1..=*n).contains(i)).ok_or("expected I/N with I from 1 to N, such as 2/4")
}

/// Hands out this shard's scenarios in order, until they hold its share of the codebooks.
struct Plan<'a> {
    args: &'a Args,
    next: AtomicU64,
    /// Scenarios handed out so far, and their reports. One with none counts as one, so that every run ends.
    issued: Mutex<(u64, u64)>,
    failed: Mutex<Option<Failed>>,
    progress: ProgressBar,
}

impl Plan<'_> {
    fn share(args: &Args) -> u64 {
        args.count.div_ceil(args.shard.1)
    }

    /// Which scenarios run does not depend on the number of threads.
    fn next(&self, build: &Build) -> Option<Case> {
        let number = self.next.fetch_add(1, Ordering::Relaxed);
        let case = Case::new(self.args.seed, number * self.args.shard.1 + self.args.shard.0 - 1, build);
        loop {
            let mut issued = self.issued.lock().ok()?;
            if issued.0 == number {
                let wanted = issued.1 < Self::share(self.args) && self.failed.lock().ok()?.is_none();
                *issued = (number + 1, issued.1 + case.reports.max(1));
                return wanted.then_some(case);
            }
            drop(issued);
            std::thread::yield_now();
        }
    }

    /// Runs cases on one core until the plan has no more. `prepare` gives the bus each case's seed.
    fn work<B: Measured>(&self, driver: &mut Driver<B>, prepare: impl Fn(&mut B, u64)) -> Summary {
        let mut summary = Summary::default();
        while let Some(case) = self.next(driver.build()) {
            prepare(driver.bus(), case.seed);
            let reports = case.reports;
            match case.run(driver, &mut summary) {
                Ok(()) => self.progress.inc(reports),
                Err(failed) => {
                    // The other threads wait for this lock, and then stop.
                    if let Ok(mut first) = self.failed.lock() {
                        first.get_or_insert_with(|| shrink::shrink(*failed, driver, &prepare, shrink::BUDGET));
                    }
                }
            }
        }
        summary.coverage = harqack_model::coverage::take();
        summary
    }

    /// Simulates a core on each of `jobs` threads.
    #[cfg(feature = "verilator")]
    fn simulate(&self, design: Design, jobs: usize) -> Result<Summary, Failure> {
        let simulate = || -> Result<Summary, Failure> {
            let mut driver = verilated::open(design, Some(self.args.seed), None)?;
            Ok(self.work(&mut driver, |core, seed| core.set_stalls(Some(seed))))
        };
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(simulate)).collect();
            let mut summary = Summary::default();
            for worker in workers {
                summary += &worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            }
            Ok(summary)
        })
    }
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    let wanted = args.backend.map(|backend| backend == Target::Device);
    let status = args.hardware.check(wanted).and_then(|()| args.hardware.driver()).and_then(|mut device| {
        let status = compare(args, device.as_mut());
        device::print_interrupts(device.and_then(|mut driver| driver.bus().interrupts()));
        status
    });
    status.unwrap_or_else(console::error)
}

fn compare(args: &Args, device: Option<&mut Driver<Device>>) -> Result<Status, Failure> {
    let build = args.build.build().map_err(Failure::Fatal)?;
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} codebooks, {eta} left");
    let progress =
        ProgressBar::new(Plan::share(args)).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let plan = Plan { args, next: AtomicU64::new(0), issued: Mutex::default(), failed: Mutex::default(), progress };
    let jobs = args.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let jobs = if device.is_some() { 1 } else { jobs };
    let (start, summary) = match device {
        Some(driver) => (Instant::now(), Ok(plan.work(driver, |_, _| ()))),
        #[cfg(feature = "verilator")]
        None => verilated::design(&build, false).map(|design| (Instant::now(), plan.simulate(design, jobs)))?,
        #[cfg(not(feature = "verilator"))]
        None => (Instant::now(), Err(crate::backend::without_verilator())),
    };
    plan.progress.finish_and_clear();
    let summary = summary?;
    if let Ok(Some(failed)) = plan.failed.into_inner() {
        return Ok(save(args, &build, &failed));
    }
    if summary.codebooks == 0 {
        return Err(Failure::Fatal("no scenario had a report, so nothing was compared; raise --count".into()));
    }
    Ok(console::print(|mut out| summary.print(&mut out, start.elapsed(), jobs)))
}

fn save(args: &Args, build: &Build, failed: &Failed) -> Status {
    let name = format!("mismatch-{}-{}", args.seed, failed.case.number);
    let path = args.out.join(&name).with_extension("jsonl");
    let traffic = &failed.case.traffic;
    anstream::eprintln!("error: scenario {}, event {}: {}", failed.case.number, failed.found_at, failed.failure);
    if traffic.events.len() < failed.found_at {
        anstream::eprintln!("Shrunk to {} events; the message is that of the shrunk scenario.", traffic.events.len());
    }
    let saved = std::fs::create_dir_all(&args.out)
        .and_then(|()| scenario::save(&path, &name, &traffic.config, &traffic.events));
    let (core, stalls) = match &args.hardware.device {
        Some(spec) => (format!(" --device {spec}"), String::new()),
        None => (build_flags::of(build), format!(" --stalls {}", failed.case.seed)),
    };
    // `run` waits after each event, which hides a failure that needs a full pipeline.
    let (seed, part) = (args.seed, failed.case.number + 1);
    anstream::eprintln!(
        "To repeat it at full rate: harqack regress --seed {seed} --shard {part}/{part} --count 1{core}"
    );
    match saved {
        Ok(()) => anstream::eprintln!("To replay it: harqack run {}{core}{stalls}", path.display()),
        Err(error) => anstream::eprintln!("error: {}: {error}", path.display()),
    }
    // A simulated core can fail only through its logic; a device can also lose its link or its clock.
    let lost = args.hardware.device.is_some() && !matches!(failed.failure, Failure::Mismatch(_));
    if lost { Status::Error } else { Status::Mismatch }
}
