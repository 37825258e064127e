//! `harqack import`: RRC dumps in, a scenario's configuration out.

use crate::{Status, console};
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use harqack_rrc::{self as rrc, Importer, Options};
use harqack_types::{Scs, Spec};
use std::path::PathBuf;

const AFTER_HELP: &str = "\
A file can be ASN.1 value notation (QCAT, QXDM, Amarisoft), XER (OAI), srsRAN's JSON log, tshark's JSON or \
Wireshark's text. UPER hex and pcap or pcapng captures need tshark.

What is missing or assumed is said on standard error. The exit status is 2 if a file cannot be read, or has a \
parameter that changes the codebook and is not supported.

Examples:
  harqack import sib1.txt setup.txt reconfiguration.txt > ue.toml
  harqack import --format json --cell-group secondary capture.pcapng";

const SPACINGS: [&str; 6] = ["15", "30", "60", "120", "480", "960"];

/// The arguments.
#[derive(Debug, clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// RRC dumps, in the order in which the UE received them; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The syntax of the scenario
    #[arg(long, value_enum, default_value_t = Format::Toml)]
    format: Format,
    /// What each file of hex holds [default: found by trial]
    #[arg(long, value_enum, value_name = "TYPE")]
    message: Option<Message>,
    /// The cell group in dual connectivity [default: the master, if it is NR]
    #[arg(long, value_enum, value_name = "GROUP")]
    cell_group: Option<CellGroup>,
    /// The PUCCH group, where there is a PUCCH SCell
    #[arg(long, value_enum, value_name = "GROUP", default_value_t = PucchGroup::Primary)]
    pucch_group: PucchGroup,
    /// The UE to follow in an srsRAN or Amarisoft log, or the SIM in a QCAT log; list each identifier that it has had, with commas
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    ue: Vec<String>,
    /// The subcarrier spacing of a cell whose own is in no dump
    #[arg(long, value_name = "KHZ", value_parser = numbers(&SPACINGS).try_map(Scs::try_from))]
    scs_khz: Option<Scs>,
    /// How many PDSCHs the UE can receive in a slot [default: 1]
    #[arg(long, value_name = "N", value_parser = numbers(&["1", "2", "4", "7"]).try_map(u8::try_from))]
    pdsch_per_slot: Option<u8>,
    /// The release of TS 38.213 that the UE follows [default: v18]
    #[arg(long, value_enum, value_name = "RELEASE")]
    spec: Option<Release>,
}

fn numbers(allowed: &'static [&'static str]) -> impl TypedValueParser<Value = u32> {
    PossibleValuesParser::new(allowed).try_map(|number| number.parse::<u32>())
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    Toml,
    Json,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Message {
    RrcReconfiguration,
    RrcSetup,
    RrcResume,
    CellGroupConfig,
    Sib1,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum CellGroup {
    Master,
    Secondary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum PucchGroup {
    Primary,
    Secondary,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Release {
    V17,
    V18,
}

impl Args {
    fn options(&self) -> Options {
        Options {
            message: self.message.map(|message| match message {
                Message::RrcReconfiguration => rrc::Message::RrcReconfiguration,
                Message::RrcSetup => rrc::Message::RrcSetup,
                Message::RrcResume => rrc::Message::RrcResume,
                Message::CellGroupConfig => rrc::Message::CellGroupConfig,
                Message::Sib1 => rrc::Message::Sib1,
            }),
            cell_group: self.cell_group.map(|group| match group {
                CellGroup::Master => rrc::CellGroup::Master,
                CellGroup::Secondary => rrc::CellGroup::Secondary,
            }),
            secondary_pucch_group: self.pucch_group == PucchGroup::Secondary,
            ues: self.ue.clone(),
            scs: self.scs_khz,
            pdsch_per_slot: self.pdsch_per_slot,
            spec: self.spec.map(|release| match release {
                Release::V17 => Spec::V17,
                Release::V18 => Spec::V18,
            }),
            tshark: Some("tshark".into()),
        }
    }
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    let mut importer = Importer::new(args.options());
    let imported =
        match args.files.iter().try_for_each(|file| importer.read_file(file)).and_then(|()| importer.finish()) {
            Ok(imported) => imported,
            Err(error) => return console::error(error),
        };
    let text = match args.format {
        Format::Toml => imported.to_toml(),
        Format::Json => imported.to_json(),
    };
    let status = console::print(|out| out.write_all(text.as_bytes()));
    // Last, so that a terminal still shows them below a long table.
    for remark in &imported.remarks {
        if remark.warning { console::warning(&remark.text) } else { console::note(&remark.text) }
    }
    status
}
