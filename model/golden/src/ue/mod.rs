//! A UE: its state between events, and what each kind of event does to it.

mod dci;
mod decode;
mod explainer;
mod hold;
mod next_report;
mod open_slots;
mod plain;
mod report;
mod sps_control;
mod sps_time;

use crate::feedback::Cast;
use crate::notes::Notes;
use crate::process::Process;
use crate::sps::{Activation, Reception};
use crate::tdd::UplinkSymbols;
use crate::timing::{FeedbackSlot, UplinkSlots};
use crate::type1::Type1;
use crate::type2::Type2;
pub use explainer::Explainer;
use harqack_types::{Codebook, CodebookType, Config, Event, Fault, Faults, Invalid, ValidConfig};
use hold::Held;
use open_slots::OpenSlots;
use plain::PlainCell;
use std::sync::Arc;

/// One UE's HARQ-ACK feedback for one PUCCH group. Once its buffers have grown, it allocates nothing.
#[derive(Clone, Debug)]
pub struct Ue {
    config: Arc<ValidConfig>,
    /// By priority.
    codebooks: Vec<Codebooks>,
    /// These three are by the cell's place in the configuration.
    uplink_symbols: Vec<UplinkSymbols>,
    processes: Vec<Vec<Process>>,
    /// In order of configuration index.
    activations: Vec<Vec<Activation>>,
    /// The places of the cells in order of `servCellIndex`.
    ascending: Vec<usize>,
    /// These two are by `servCellIndex`.
    places: [u8; 32],
    plain: [Option<PlainCell>; 32],
    /// Some SPS configuration is active.
    sps_active: bool,
    receptions: Vec<Reception>,
    open: OpenSlots,
    held: Vec<Held>,
    /// The latest monitoring occasion.
    occasion: u64,
    /// The latest slot of a DCI, an SPS verdict or a tick, in 960 kHz slots.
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
    /// The one of those that dropped the event itself.
    dropped: Option<Fault>,
}

/// An event that [`Ue::check`] has found valid, for a trace that is applied more than once.
#[derive(Clone, Debug)]
pub struct CheckedEvent {
    config: Arc<ValidConfig>,
    event: Event,
}

impl Ue {
    /// A UE that has seen nothing yet.
    pub fn new(config: ValidConfig) -> Self {
        let cells = &config.cells;
        let mut ascending: Vec<usize> = (0..cells.len()).collect();
        ascending.sort_by_key(|&cell| cells[cell].index);
        let mut places = [0; 32];
        (0..).zip(cells).for_each(|(place, cell)| places[usize::from(cell.index)] = place);
        let per_slot = [0, 1].map(|priority| UplinkSlots::new(&config, priority).per_slot);
        Self {
            codebooks: (0..config.priorities()).map(|priority| Codebooks::new(&config, priority)).collect(),
            uplink_symbols: cells.iter().map(UplinkSymbols::new).collect(),
            processes: cells.iter().map(|cell| vec![Process::default(); cell.harq_processes.into()]).collect(),
            activations: vec![Vec::new(); cells.len()],
            ascending,
            places,
            plain: std::array::from_fn(|index| {
                config.cell(index as u8).and_then(|_| PlainCell::new(&config, places[index].into()))
            }),
            sps_active: false,
            receptions: Vec::new(),
            open: OpenSlots::new(per_slot),
            held: Vec::new(),
            occasion: 0,
            latest: 0,
            due_sps: Vec::new(),
            codebook: Codebook::default(),
            faults: Faults::empty(),
            config: Arc::new(config),
        }
    }

    /// Forgets all events, and keeps the configuration and the buffers.
    pub fn reset(&mut self) {
        self.processes.iter_mut().for_each(|processes| processes.fill(Process::default()));
        self.activations.iter_mut().for_each(Vec::clear);
        self.receptions.clear();
        self.open.reset();
        self.held.clear();
        (self.occasion, self.latest, self.sps_active) = (0, 0, false);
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
    #[inline]
    pub fn apply(&mut self, event: &Event) -> Result<Outcome<'_>, Invalid> {
        self.config.check(event)?;
        self.apply_valid(event, ())
    }

    /// Validates an event ahead of [`Ue::apply_checked`], and does nothing else with it.
    ///
    /// # Errors
    ///
    /// The event is not valid under the configuration.
    pub fn check(&self, event: Event) -> Result<CheckedEvent, Invalid> {
        self.config.check(&event)?;
        Ok(CheckedEvent { config: Arc::clone(&self.config), event })
    }

    /// [`Ue::apply`], without validating again what this UE, or a clone of it, has checked.
    ///
    /// # Errors
    ///
    /// As for [`Ue::apply`].
    #[inline]
    pub fn apply_checked(&mut self, checked: &CheckedEvent) -> Result<Outcome<'_>, Invalid> {
        if !Arc::ptr_eq(&self.config, &checked.config) {
            self.config.check(&checked.event)?;
        }
        self.apply_valid(&checked.event, ())
    }

    #[inline(always)]
    fn apply_valid(&mut self, event: &Event, notes: impl Notes) -> Result<Outcome<'_>, Invalid> {
        if self.sps_active {
            self.check_sps_gap(event)?;
        }
        self.faults = Faults::empty();
        let result = match event {
            Event::Dci(dci) => self.dci(dci).map(|()| false),
            Event::Decode(decode) => self.decode(decode).map(|()| false),
            Event::Report(report) => self.report(report, notes).map(|()| true),
            Event::Tick(tick) => {
                self.tick(tick.slot);
                Ok(false)
            }
            _ => return Err(Invalid::new("type", "is not supported")),
        };
        if let Err(fault) = result {
            self.faults |= fault;
        }
        let reported = result == Ok(true);
        Ok(Outcome { codebook: reported.then_some(&self.codebook), faults: self.faults, dropped: result.err() })
    }

    /// The place in the configuration of a cell that validation has seen.
    fn place(&self, index: u8) -> usize {
        self.places[usize::from(index) % 32].into()
    }

    /// The slot `k1` after a reception that ends with `last_symbol` of the cell's slot `n_d`.
    fn feedback_slot(&self, priority: u8, cell: usize, n_d: i64, last_symbol: u8, k1: i64) -> FeedbackSlot {
        let uplink = self.codebooks[usize::from(priority)].uplink;
        FeedbackSlot { priority, n: uplink.overlapping(self.config.cells[cell].scs_khz, n_d, last_symbol) + k1 }
    }

    /// Time has reached `time`, in 960 kHz slots: the feedback of earlier uplink slots is dropped.
    fn reach(&mut self, time: u64) {
        self.open.reach(self.config.pucch_scs_khz.slot_at(time) as i64);
    }

    /// An uplink slot has begun.
    #[inline(never)]
    fn tick(&mut self, slot: u64) {
        let time = self.config.pucch_scs_khz.slot_start(slot);
        self.latest = self.latest.max(time);
        self.reach(time);
        self.settle_sps(time, None);
    }

    /// The index in `self.open` of a feedback slot, which is opened if need be.
    #[inline(always)]
    fn open_slot(&mut self, slot: FeedbackSlot) -> usize {
        self.open.find(slot).unwrap_or_else(|| self.open_new_slot(slot))
    }

    #[inline(never)]
    fn open_new_slot(&mut self, slot: FeedbackSlot) -> usize {
        let index = self.open.insert(slot);
        if let Some(type1) = &self.codebooks[usize::from(slot.priority)].type1 {
            type1.occasions(&self.config, &self.uplink_symbols, slot.n, &mut self.open[index].occasions);
        }
        index
    }
}
