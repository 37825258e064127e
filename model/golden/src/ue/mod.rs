//! A UE: its state between events, and what each kind of event does to it.

mod dci;
mod decode;
mod hold;
mod open_slots;
mod report;
mod sps_control;
mod sps_time;

use crate::feedback::Cast;
use crate::process::Process;
use crate::sps::{Activation, Reception};
use crate::tdd::UplinkSymbols;
use crate::timing::{FeedbackSlot, UplinkSlots};
use crate::type1::Type1;
use crate::type2::Type2;
use harqack_types::{Codebook, CodebookType, Config, Event, Faults, Invalid, ValidConfig};
use hold::Held;
use open_slots::OpenSlots;

/// One UE's HARQ-ACK feedback for one PUCCH group. Once its buffers have grown, it allocates nothing.
#[derive(Clone, Debug)]
pub struct Ue {
    config: ValidConfig,
    /// By priority.
    codebooks: Vec<Codebooks>,
    /// These three are by the cell's place in the configuration.
    uplink_symbols: Vec<UplinkSymbols>,
    processes: Vec<Vec<Process>>,
    /// In order of configuration index.
    activations: Vec<Vec<Activation>>,
    /// The places of the cells in order of `servCellIndex`.
    ascending: Vec<usize>,
    receptions: Vec<Reception>,
    open: OpenSlots,
    held: Vec<Held>,
    /// The latest monitoring occasion.
    occasion: u64,
    /// The latest slot of a DCI or an SPS verdict, in 960 kHz slots.
    latest: u64,
    /// The SPS receptions of the report in progress.
    due_sps: Vec<Reception>,
    codebook: Codebook,
    faults: Faults,
}

/// The codebooks of one priority. Where unicast and multicast differ in type, there is one of each (clause 18).
#[derive(Clone, Debug)]
struct Codebooks {
    uplink: UplinkSlots,
    type1: Option<Type1>,
    type2: Option<Type2>,
}

impl Codebooks {
    fn new(config: &Config, priority: u8) -> Self {
        let cast = |codebook: CodebookType| match (
            config.codebook_of(priority) == codebook,
            config.multicast_codebook_of(priority) == Some(codebook),
        ) {
            (true, true) => Some(Cast::Both),
            (true, false) => Some(Cast::Unicast),
            (false, true) => Some(Cast::Multicast),
            (false, false) => None,
        };
        Self {
            uplink: UplinkSlots::new(config, priority),
            type1: cast(CodebookType::SemiStatic).map(|cast| Type1::new(config, priority, cast)),
            type2: cast(CodebookType::Dynamic).map(|cast| Type2::new(config, priority, cast)),
        }
    }

    /// The Type-1 codebook, if it is the one that takes this kind of feedback.
    fn type1_for(&self, multicast: bool) -> Option<&Type1> {
        self.type1.as_ref().filter(|type1| type1.cast.covers(multicast))
    }
}

/// What an event led to.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Outcome<'a> {
    /// The codebook of a report, unless the report itself was dropped.
    pub codebook: Option<&'a Codebook>,
    /// Why the event was dropped, or an SPS reception or verdict that it settled.
    pub faults: Faults,
}

impl Ue {
    /// A UE that has seen nothing yet.
    pub fn new(config: ValidConfig) -> Self {
        let cells = &config.cells;
        let mut ascending: Vec<usize> = (0..cells.len()).collect();
        ascending.sort_by_key(|&cell| cells[cell].index);
        Self {
            codebooks: (0..config.priorities()).map(|priority| Codebooks::new(&config, priority)).collect(),
            uplink_symbols: cells.iter().map(UplinkSymbols::new).collect(),
            processes: cells.iter().map(|cell| vec![Process::default(); cell.harq_processes.into()]).collect(),
            activations: vec![Vec::new(); cells.len()],
            ascending,
            receptions: Vec::new(),
            open: OpenSlots::default(),
            held: Vec::new(),
            occasion: 0,
            latest: 0,
            due_sps: Vec::new(),
            codebook: Codebook::default(),
            faults: Faults::empty(),
            config,
        }
    }

    /// Its configuration.
    pub fn config(&self) -> &ValidConfig {
        &self.config
    }

    /// Takes the next event. Events come in time order; the DCIs of one monitoring occasion in any order.
    ///
    /// # Errors
    ///
    /// The event is not valid under the configuration. The UE is then unchanged.
    pub fn apply(&mut self, event: &Event) -> Result<Outcome<'_>, Invalid> {
        self.config.check(event)?;
        self.check_sps_gap(event)?;
        self.faults = Faults::empty();
        let result = match event {
            Event::Dci(dci) => self.dci(dci),
            Event::Decode(decode) => self.decode(decode),
            Event::Report(report) => self.report(report),
            _ => return Err(Invalid::new("type", "is not supported")),
        };
        if let Err(fault) = result {
            self.faults |= fault;
        }
        let reported = result.is_ok() && matches!(event, Event::Report(_));
        Ok(Outcome { codebook: reported.then_some(&self.codebook), faults: self.faults })
    }

    /// The place in the configuration of a cell that validation has seen.
    fn place(&self, index: u8) -> usize {
        self.config.cells.iter().position(|cell| cell.index == index).unwrap_or(0)
    }

    /// The slot `k1` after a reception that ends with `last_symbol` of the cell's slot `n_d`.
    fn feedback_slot(&self, priority: u8, cell: usize, n_d: i64, last_symbol: u8, k1: i64) -> FeedbackSlot {
        let uplink = self.codebooks[usize::from(priority)].uplink;
        FeedbackSlot { priority, n: uplink.overlapping(self.config.cells[cell].scs_khz, n_d, last_symbol) + k1 }
    }

    /// Time has reached `time`, in 960 kHz slots: the feedback of earlier uplink slots is dropped.
    fn reach(&mut self, time: u64) {
        let slot = self.config.pucch_scs_khz.slot_at(time) as i64;
        for (priority, codebooks) in (0..).zip(&self.codebooks) {
            self.open.close_before(FeedbackSlot { priority, n: slot * codebooks.uplink.per_slot() });
        }
    }

    /// The index in `self.open` of a feedback slot, which is opened if need be.
    fn open_slot(&mut self, slot: FeedbackSlot) -> usize {
        self.open.find(slot).unwrap_or_else(|| {
            let index = self.open.insert(slot);
            if let Some(type1) = &self.codebooks[usize::from(slot.priority)].type1 {
                type1.occasions(&self.config, &self.uplink_symbols, slot.n, &mut self.open[index].occasions);
            }
            index
        })
    }
}
