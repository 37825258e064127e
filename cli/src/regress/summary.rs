//! What a regression has covered.

use super::latencies::Latencies;
use harqack_model::coverage::Coverage;
use std::io::{self, Write};
use std::ops::AddAssign;
use std::time::Duration;

#[derive(Default)]
pub struct Summary {
    pub scenarios: u64,
    /// Scenarios whose configuration is too large for the build.
    pub refused: u64,
    pub coverage: Coverage,
    pub codebooks: u64,
    /// Those that have bits.
    sent: u64,
    bits: u64,
    /// On an idle core, then behind a verdict; of each, the prompt reports, then the others.
    latencies: [[Latencies; 2]; 2],
}

impl AddAssign<&Self> for Summary {
    fn add_assign(&mut self, other: &Self) {
        self.scenarios += other.scenarios;
        self.refused += other.refused;
        self.coverage += &other.coverage;
        self.codebooks += other.codebooks;
        self.sent += other.sent;
        self.bits += other.bits;
        self.latencies
            .iter_mut()
            .flatten()
            .zip(other.latencies.iter().flatten())
            .for_each(|(own, other)| *own += other);
    }
}

impl Summary {
    /// A codebook, with its latency on an idle core or from its verdict.
    pub fn add(&mut self, bits: u64, latencies: [Option<u64>; 2], prompt: bool) {
        self.codebooks += 1;
        self.sent += u64::from(bits > 0);
        self.bits += bits;
        for (count, clocks) in self.latencies.iter_mut().zip(latencies) {
            clocks.into_iter().for_each(|clocks| count[usize::from(!prompt)].add(clocks, bits));
        }
    }

    fn print_latencies(&self, out: &mut impl Write) -> io::Result<()> {
        let timed: u64 = self.latencies.iter().flatten().map(Latencies::reports).sum();
        if timed == 0 {
            return Ok(());
        }
        writeln!(out, "\n{:>10}  median  maximum  clocks of latency, less bits / 16", "reports")?;
        for (count, from) in self.latencies.iter().zip(["on an idle core", "behind a verdict"]) {
            for (latencies, traffic) in count.iter().zip(["ticks, up to 4 cells, no Type-3", "other traffic"]) {
                writeln!(out, "{latencies}  {from}: {traffic}")?;
            }
        }
        writeln!(out, "{:>10}  {:>6}  {:>7}  flat out", self.codebooks - timed, "-", "-")?;
        writeln!(out, "every report within its bound\n")
    }

    pub fn print(&self, out: &mut impl Write, elapsed: Duration, jobs: usize) -> io::Result<()> {
        writeln!(out, "{:>10}  {:<10} rule", "exercised", "clause")?;
        for (rule, count) in self.coverage.iter() {
            writeln!(out, "{count:>10}  {:<10} {}", rule.clause(), rule.summary())?;
        }
        let (rules, hit) = (self.coverage.iter().count(), self.coverage.iter().filter(|&(_, count)| count > 0).count());
        writeln!(out, "\n{hit} of {rules} rules exercised")?;
        self.print_latencies(out)?;
        if self.refused > 0 {
            writeln!(out, "{} configurations left out as too large for the build", self.refused)?;
        }
        let Self { codebooks, sent, bits, scenarios, .. } = self;
        let rate = *codebooks as f64 / elapsed.as_secs_f64() / jobs as f64;
        writeln!(
            out,
            "{codebooks} codebooks compared in {scenarios} scenarios ({sent} with bits, {bits} bits): no mismatch"
        )?;
        writeln!(out, "{:.1} s on {jobs} threads: {rate:.0} codebooks a second on each", elapsed.as_secs_f64())
    }
}
