//! `harqack decode`: received bits as the base station reads them.

mod causes;
mod history;
mod losses;
mod notes;
mod output;
mod settings;
mod verdicts;

use crate::replay::Choice;
use crate::run::Format;
use crate::scenario::{Header, excerpt, printable};
use crate::{Status, console, words};
use harqack_model::explain::Explanation;
use history::History;
use output::Findings;
use std::ops::ControlFlow;

/// The arguments of `harqack decode`.
#[derive(Debug, clap::Args)]
#[command(after_help = "FILE lists every DCI that the base station sent; it needs no `results`. \
    A DCI of two transport blocks then needs `enabled_tbs = \"both\"`.\n\n\
    Examples:\n  \
    harqack decode scheduled.toml --slot 12.14 --bits 110100\n  \
    harqack decode scheduled.toml --slot 12.14 --length 13\n\n\
    Exit status: 0 if the length is the expected one, or none is given; 1 if it is another; 2 for bad input.")]
pub struct Args {
    /// The bits received, bit 0 first, with 1 for ACK. Spaces, commas and underscores are skipped
    #[arg(long, value_parser = bits)]
    bits: Option<Bits>,
    /// Their number, if that is all that you know
    #[arg(long, value_name = "N", conflicts_with = "bits")]
    length: Option<usize>,
    #[command(flatten)]
    choice: Choice,
    /// How to print it
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Debug)]
struct Bits(Vec<bool>);

fn bits(text: &str) -> Result<Bits, String> {
    let bit = |digit: char| match digit {
        '0' | '1' => Ok(digit == '1'),
        _ => Err(format!("{digit:?} is not a bit; give 0 and 1, with bit 0 first")),
    };
    text.chars().filter(|c| !c.is_whitespace() && !matches!(c, ',' | '_')).map(bit).collect::<Result<_, _>>().map(Bits)
}

/// The report that was chosen, with the events before it.
struct Chosen {
    header: Header,
    scheduled: Explanation,
    history: History,
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    let (Some(Chosen { header, scheduled, history }), status) = choose(&args.choice) else { return Status::Error };
    let bits = args.bits.as_ref().map(|bits| bits.0.as_slice());
    let length = bits.map(<[bool]>::len).or(args.length);
    let wrong_length = length.filter(|&length| length != scheduled.bits.len());
    let findings = Findings {
        header: &header,
        scheduled: &scheduled,
        length,
        reading: wrong_length.is_none().then(|| verdicts::read(&scheduled, &scheduled, &[], bits)),
        causes: wrong_length
            .map_or(Vec::new(), |length| causes::find(&header.config, history, &scheduled, length, bits)),
    };
    let printed = console::print(|out| match args.format {
        Format::Table => findings.write_text(out),
        Format::Json => findings.write_json(out),
    });
    printed.max(status).max(if wrong_length.is_some() { Status::Mismatch } else { Status::Success })
}

fn choose(choice: &Choice) -> (Option<Chosen>, Status) {
    let (mut history, mut chosen, mut ambiguous) = (History::default(), None::<Chosen>, false);
    let status = choice.replay(&mut |step| {
        let Some(scheduled) = step.explanation else {
            history.push(&step.header.config, step.event, step.number);
            return ControlFlow::Continue(());
        };
        let Some(first) = &chosen else {
            chosen = Some(Chosen { header: step.header.clone(), scheduled, history: std::mem::take(&mut history) });
            return ControlFlow::Continue(());
        };
        let name = |header: &Header, explanation: &Explanation| {
            format!("{:?}, {}", excerpt(&header.name), words::title(&header.config, &explanation.report))
        };
        console::error(format_args!(
            "{}: has more than one report, such as {} and {}; choose with --slot, --subslot, --priority or --scenario",
            printable(&choice.label()),
            name(&first.header, &first.scheduled),
            name(step.header, &scheduled),
        ));
        ambiguous = true;
        ControlFlow::Break(())
    });
    (chosen.filter(|_| !ambiguous), status)
}
