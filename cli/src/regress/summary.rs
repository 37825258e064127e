//! What a regression has covered.

use harqack_model::coverage::Coverage;
use harqack_types::Codebook;
use std::io::{self, Write};
use std::ops::AddAssign;
use std::time::Duration;

#[derive(Default)]
pub struct Summary {
    pub scenarios: u64,
    /// Scenarios whose configuration is too large for the build.
    pub refused: u64,
    pub coverage: Coverage,
    codebooks: u64,
    /// Those that have bits.
    sent: u64,
    bits: u64,
    worst_latency: Option<u64>,
}

impl AddAssign<&Self> for Summary {
    fn add_assign(&mut self, other: &Self) {
        self.scenarios += other.scenarios;
        self.refused += other.refused;
        self.coverage += &other.coverage;
        self.codebooks += other.codebooks;
        self.sent += other.sent;
        self.bits += other.bits;
        self.worst_latency = self.worst_latency.max(other.worst_latency);
    }
}

impl Summary {
    pub fn add(&mut self, codebook: Option<&Codebook>, latency: Option<u64>) {
        let bits = codebook.map_or(0, |codebook| codebook.bits.len() as u64);
        self.codebooks += 1;
        self.sent += u64::from(bits > 0);
        self.bits += bits;
        self.worst_latency = self.worst_latency.max(latency);
    }

    pub fn print(&self, out: &mut impl Write, elapsed: Duration, jobs: usize) -> io::Result<()> {
        writeln!(out, "{:>10}  {:<10} rule", "exercised", "clause")?;
        for (rule, count) in self.coverage.iter() {
            writeln!(out, "{count:>10}  {:<10} {}", rule.clause(), rule.summary())?;
        }
        let (rules, hit) = (self.coverage.iter().count(), self.coverage.iter().filter(|&(_, count)| count > 0).count());
        writeln!(out, "\n{hit} of {rules} rules exercised")?;
        if let Some(latency) = self.worst_latency {
            writeln!(out, "longest latency {latency} clocks; every report within its bound")?;
        }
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
