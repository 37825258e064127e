//! `harqack probe`: what a core in hardware says of itself.

use crate::backend::device;
use crate::{Status, build_flags, console};
use harqack_host::linux::Spec;
use harqack_host::{Bus, Counters, Probe};
use std::io::{self, Write};

/// The arguments of `harqack probe`.
#[derive(Debug, clap::Args)]
#[command(after_help = "It writes only to the scratch register, and only once the identity reads right.\n\n\
                        Exit status: 0 if a core answers and its scratch register works; 2 if not.")]
pub struct Args {
    /// The core in hardware: pci:BDF, uio:/dev/uioN, vfio:BDF or map:PATH
    #[arg(long, value_name = "SPEC", long_help = device::HELP)]
    device: Spec,
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    let spec = &args.device;
    let found = device::open(spec).and_then(|mut device| {
        let probe = harqack_host::probe(&mut device).map_err(|error| device::failure(spec, error))?;
        Ok((probe, device.has_interrupt()))
    });
    found.map_or_else(console::error, |(probe, irq)| console::print(|out| print(out, spec, &probe, irq)))
}

fn print(out: &mut dyn Write, spec: &Spec, probe: &Probe, irq: bool) -> io::Result<()> {
    let Probe { identity, version, build, running, counters, errors, .. } = probe;
    let Counters { events, reports, drops, strays, .. } = counters;
    let options = [
        (build.multicast, "multicast"),
        (build.two_priorities, "two-priorities"),
        (build.type3, "type3"),
        (build.tlast, "tlast"),
    ];
    let options = options.iter().filter(|(built, _)| *built).map(|&(_, name)| name.into());
    let omissions = [
        (build.type1, "type1"),
        (build.cbg, "cbg"),
        (build.subslots, "subslots"),
        (build.inapplicable_k1, "inapplicable-k1"),
        (build.tdd, "tdd"),
        (build.two_codewords, "two-codewords"),
        (build.feedback_disabled, "feedback-disabled"),
        (build.repetitions, "repetitions"),
    ];
    let omissions = omissions.iter().filter(|(built, _)| !*built).map(|&(_, name)| name.into());
    let flags = build_flags::of(build);
    let errors = errors.iter().map(|cause| format!("{cause:?}: {}", cause.doc()));
    let rows = [
        ("device", spec.to_string()),
        ("wait", if irq { "irq" } else { "poll" }.into()),
        ("identity", format!("{identity:#010x} (HARQ)")),
        ("version", format!("{}.{}", version.major, version.minor)),
        ("cells", build.cells.to_string()),
        ("processes", format!("{} per cell", build.processes)),
        ("sps", format!("{} per cell", build.sps)),
        ("pdschs", format!("{} per DCI", build.pdschs)),
        ("open-slots", build.open_slots.to_string()),
        ("codebook-bits", build.codebook_bits.to_string()),
        ("options", list(options, ", ")),
        ("omissions", list(omissions, ", ")),
        ("spacings", format!("{} to {} kHz", build.min_scs_khz, build.max_scs_khz)),
        ("flags", flags.strip_prefix(' ').unwrap_or("--build default").into()),
        ("state", if *running { "running" } else { "stopped" }.into()),
        ("counters", format!("{events} events, {reports} reports, {drops} drops, {strays} stray verdicts")),
        ("errors", list(errors, &format!("\n{:15}", ""))),
        ("scratch", "ok".into()),
    ];
    rows.iter().try_for_each(|(name, value)| writeln!(out, "{name:15}{value}"))
}

fn list(items: impl Iterator<Item = String>, between: &str) -> String {
    items.reduce(|text, item| text + between + &item).unwrap_or_else(|| "none".into())
}
