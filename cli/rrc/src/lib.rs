//! RRC dumps as configurations, as `docs/import.md` describes them. **Internal, with no promise of compatibility.**
//!
//! A reader in `read` turns each form of dump into a `tree`; UPER and captures first pass through `tshark`.
//! `message` finds what a tree asks of the UE, and `ue` does it, through `merge` and the ASN.1 facts of `schema`.
//! `broadcast` holds the MIBs and SIB1s that it can draw on.
//! `extract` makes a configuration of the outcome, and `output` prints it.

mod broadcast;
mod extract;
mod merge;
mod message;
mod output;
mod read;
mod remark;
mod schema;
mod tree;
mod tshark;
mod ue;
mod uper;
mod value;

use harqack_scenario::{Located, label, printable};
use harqack_types::{Scs, Spec, ValidConfig};
use message::{Action, Step};
pub use remark::Remark;
use remark::{Place, Remarks};
use std::collections::{BTreeSet, HashSet};
use std::io::Read;
use std::mem::discriminant;
use std::path::{Path, PathBuf};
pub use uper::Message;

/// What an input may hold. Each is far above real use.
pub mod limits {
    /// Bytes of a file, and of what tshark prints for one.
    pub const BYTES: usize = 256 << 20;
    /// Bytes of one UPER message. PDCP carries 9,000.
    pub const UPER_BYTES: usize = 65_536;
    /// Packets of a private link type that are tried as bare messages. Each takes a run of tshark.
    pub const BARE_PACKETS: usize = 32;
    /// Values in one message or packet.
    pub const VALUES: usize = 1_000_000;
    /// Values in all the messages of one connection.
    pub const KEPT_VALUES: usize = 2_000_000;
    /// Levels of nesting.
    pub const DEPTH: usize = 200;
    /// Seconds for one run of tshark.
    pub const TSHARK_SECONDS: u64 = 120;
}

type Result<T> = std::result::Result<T, Box<Located>>;

/// A cell group of dual connectivity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellGroup {
    /// The MCG.
    Master,
    /// The SCG.
    Secondary,
}

/// What the dumps cannot tell.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The type of a file of hex, which is otherwise found by trial.
    pub message: Option<Message>,
    /// The cell group; by default the master, if it is an NR one.
    pub cell_group: Option<CellGroup>,
    /// Take the PUCCH group of the PUCCH SCell.
    pub secondary_pucch_group: bool,
    /// The UE's identifiers in a base station's log.
    pub ues: Vec<String>,
    /// The spacing of a BWP whose own is in no dump.
    pub scs: Option<Scs>,
    /// The UE's capability.
    pub pdsch_per_slot: Option<u8>,
    /// The release to follow.
    pub spec: Option<Spec>,
    /// The tshark program. Without one, UPER and captures are refused.
    pub tshark: Option<PathBuf>,
}

/// The outcome of an import.
#[derive(Debug)]
pub struct Imported {
    /// The configuration after the last message.
    pub config: ValidConfig,
    /// What is missing, and what was assumed.
    pub remarks: Vec<Remark>,
}

/// Takes dumps in the order in which the UE received them.
#[derive(Debug)]
pub struct Importer {
    options: Options,
    /// What still bears on the outcome.
    steps: Vec<Step>,
    values: usize,
    resets: usize,
    last_file: Place,
    remarks: Remarks,
}

impl Importer {
    /// Starts with a UE that has no configuration.
    pub fn new(options: Options) -> Self {
        let (last_file, remarks) = (Place::file("import"), Remarks::default());
        Self { options, steps: Vec::new(), values: 0, resets: 0, last_file, remarks }
    }

    /// Reads the file at `path`, or standard input for `-`.
    pub fn read_file(&mut self, path: &Path) -> Result<()> {
        let name = label(path);
        if path == Path::new("-") {
            return self.read(std::io::stdin().lock(), &name);
        }
        let file = std::fs::File::open(path).map_err(|error| Place::file(&name).locate(error.into()))?;
        self.read(file, &name)
    }

    /// Reads one dump, which messages call `name`.
    pub fn read(&mut self, input: impl Read, name: &str) -> Result<()> {
        let (file, options) = (Place::file(name), self.options.clone());
        let (mut ues, mut left_out) = (BTreeSet::new(), false);
        read::read(input, &file, &options, &mut |step| {
            ues.extend(step.origin.ue.clone());
            let same = |a: &str, b: &str| a.trim_start_matches('0').eq_ignore_ascii_case(b.trim_start_matches('0'));
            let wanted = match &step.origin.ue {
                _ if options.ues.is_empty() => true,
                Some(ue) => options.ues.iter().any(|other| same(ue, other)),
                // srsRAN prints each new UE's cell group before it has a name for it, and again in the RRCSetup.
                None => ues.is_empty() || step.action.is_broadcast(),
            };
            left_out |= !wanted && step.origin.ue.is_none();
            if wanted { self.keep(step) } else { Ok(()) }
        })?;
        if left_out {
            self.remarks.note(format_args!("left out the messages of {file} that name no UE"));
        }
        let list = ues.iter().take(20).map(|ue| printable(ue)).collect::<Vec<_>>().join(", ");
        let chosen = self.steps.iter().any(|step| step.origin.ue.is_some());
        match (options.ues.is_empty(), ues.len()) {
            (true, 2..) => return Err(file.error(format_args!("holds several UEs ({list}); choose with --ue"))),
            (false, 0) => self.remarks.note(format_args!("{file} names no UE, so --ue does not apply to it")),
            (false, _) if !chosen => return Err(file.error(format_args!("has no such --ue; it holds {list}"))),
            _ => {}
        }
        self.last_file = file;
        Ok(())
    }

    /// Queues a step, and forgets those that it makes void, so that a long log takes little memory.
    fn keep(&mut self, step: Step) -> Result<()> {
        let kind = |step: &Step| (discriminant(&step.action), step.origin.cell.clone());
        match step.action {
            Action::Reconfigure if self.steps.last().is_some_and(|last| kind(last) == kind(&step)) => return Ok(()),
            Action::Reset => {
                let mut kinds = HashSet::new();
                self.steps.reverse();
                self.steps.retain(|old| old.action.is_broadcast() && kinds.insert(kind(old)));
                self.steps.reverse();
                self.values = self.steps.iter().map(Step::values).sum();
                self.resets += 1;
            }
            // A cell repeats its broadcasts.
            Action::Mib(_) | Action::Sib1(_) => {
                let recent = self.steps.iter().enumerate().rev().take(2 * broadcast::CELLS);
                let mut run = recent.take_while(|(_, old)| old.action.is_broadcast());
                if let Some((at, _)) = run.find(|(_, old)| kind(old) == kind(&step)) {
                    self.values -= self.steps.remove(at).values();
                }
            }
            _ => {}
        }
        self.values += step.values();
        if self.values > limits::KEPT_VALUES {
            let cause = format_args!("the messages up to here hold over {} values; cut the log", limits::KEPT_VALUES);
            return Err(step.place.error(cause));
        }
        self.steps.push(step);
        Ok(())
    }

    /// Applies all that was read.
    pub fn finish(mut self) -> Result<Imported> {
        let mut ue = ue::Ue::default();
        for step in uper::decode_containers(self.steps, &self.options)? {
            if matches!(step.action, Action::Reset) && self.resets > 1 {
                let place = &step.place;
                self.remarks.note(format_args!("the UE starts afresh at {place}; no earlier connection counts"));
            }
            ue.apply(&step, &mut self.remarks)?;
        }
        let group = ue.select(self.options.cell_group, &self.last_file, &mut self.remarks)?;
        let config = extract::config(&group, &self.options, &mut self.remarks)?;
        Ok(Imported { config, remarks: self.remarks.into_list() })
    }
}
