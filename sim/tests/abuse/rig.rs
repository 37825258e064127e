//! A core under a driver that does not halt at a limit, and traffic as the words that it sends.

use crate::pins::{Answer, Pins};
use harqack_host::{Bus, Cause, Driver, Image};
use harqack_model::Ue;
use harqack_regs::Register;
use harqack_sim::verilated::{BusError, Core};
use harqack_sim::{Variant, traffic};
use harqack_types::{Dci, Event, Report, ValidConfig};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use std::time::Duration;

pub const VARIANTS: [Variant; 2] = [Variant::OneCell, Variant::Default];

/// Moves every seed by `ABUSE_SEED`, if that is set.
fn moved(seed: u64) -> u64 {
    let run = std::env::var("ABUSE_SEED").map_or(0, |text| text.parse::<u32>().expect("a number in ABUSE_SEED"));
    seed + 1000 * u64::from(run)
}

pub struct Dice(Pcg32);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg32::seed_from_u64(moved(seed)))
    }

    pub fn word(&mut self) -> u32 {
        self.0.next_u32()
    }

    pub fn below(&mut self, limit: u32) -> u32 {
        self.word() % limit
    }
}

/// Records both streams, and keeps `Errors` from the driver.
struct Tap {
    core: Core,
    words: Vec<u32>,
    beats: Vec<u32>,
}

impl Bus for Tap {
    type Error = BusError;

    fn read(&mut self, offset: u32) -> Result<u32, BusError> {
        if offset == Register::Errors.offset() { Ok(0) } else { self.core.read(offset) }
    }

    fn write(&mut self, offset: u32, value: u32) -> Result<(), BusError> {
        self.core.write(offset, value)
    }

    fn now(&mut self) -> Duration {
        self.core.now()
    }

    fn has_streams(&self) -> bool {
        true
    }

    fn push(&mut self, words: &[u32]) -> Result<usize, BusError> {
        self.core.push(words).inspect(|&taken| self.words.extend(&words[..taken]))
    }

    fn pop(&mut self) -> Result<Option<u32>, BusError> {
        self.core.pop().inspect(|&beat| self.beats.extend(beat))
    }
}

/// Legal traffic as words, with answers that the golden model has agreed with.
pub struct Script {
    pub config: ValidConfig,
    pub words: Vec<u32>,
    pub answers: Vec<Answer>,
}

pub struct Rig {
    variant: Variant,
    driver: Driver<Tap>,
    /// `DropCount` when it was last looked at.
    drops: u32,
}

impl Rig {
    pub fn new(variant: Variant) -> Self {
        let tap = Tap { core: Core::new(variant, moved(6)), words: Vec::new(), beats: Vec::new() };
        let mut driver = Driver::open(tap).unwrap();
        driver.set_timeout(Duration::from_millis(20));
        Self { variant, driver, drops: 0 }
    }

    pub fn pins(&mut self) -> Pins<'_> {
        Pins::new(self.driver.bus().core.model())
    }

    /// Returns a golden model in the same state.
    pub fn configure(&mut self, config: &ValidConfig) -> Ue {
        self.driver.configure(config).unwrap();
        self.drops = self.pins().read(Register::DropCount);
        Ue::new(config.clone())
    }

    /// Gives the core alone an event. Returns the bits of a report that was not dropped.
    pub fn apply(&mut self, event: &Event) -> Option<String> {
        self.driver.apply(event).unwrap().map(ToString::to_string)
    }

    /// Gives both legal events, and returns the codebooks that they agree on.
    #[track_caller]
    pub fn agree(&mut self, ue: &mut Ue, events: &[Event]) -> Vec<String> {
        let mut codebooks = Vec::new();
        for event in events {
            let outcome = ue.apply(event).unwrap();
            assert!(outcome.faults.is_empty(), "{:?} in {event:?}", outcome.faults);
            assert_eq!(self.driver.apply(event).unwrap(), outcome.codebook, "{event:?}");
            codebooks.extend(outcome.codebook.map(ToString::to_string));
        }
        codebooks
    }

    /// Takes what the core has flagged, and how much `DropCount` has risen.
    pub fn losses(&mut self) -> (Vec<Cause>, u32) {
        self.driver.settle().unwrap();
        let mut pins = self.pins();
        let (errors, drops) = (pins.read(Register::Errors), pins.read(Register::DropCount));
        pins.set(Register::Errors, errors);
        let causes = Cause::ALL.iter().copied().filter(|&cause| errors >> cause as u32 & 1 == 1);
        (causes.collect(), drops - std::mem::replace(&mut self.drops, drops))
    }

    pub fn record(&mut self, config: &ValidConfig, events: &[Event]) -> Script {
        let mut ue = self.configure(config);
        let tap = self.driver.bus();
        (tap.words, tap.beats) = Default::default();
        self.agree(&mut ue, events);
        assert_eq!(self.losses(), (vec![], 0));
        let tap = self.driver.bus();
        Script { config: config.clone(), words: tap.words.clone(), answers: Answer::split(&tap.beats) }
    }

    /// The start of a random scenario, if the build holds its configuration.
    pub fn random(&mut self, seed: u64, events: usize) -> Option<Script> {
        let traffic = traffic::generate(moved(seed), &self.variant.build());
        Image::new(&traffic.config, &self.variant.build()).ok()?;
        Some(self.record(&traffic.config, &traffic.events[..events.min(traffic.events.len())]))
    }

    /// Sends a script to the core as it is, which must answer rightly and flag nothing.
    #[track_caller]
    pub fn play(&mut self, script: &Script) {
        assert_eq!(self.pins().send(&script.words), script.answers);
        assert_eq!(self.losses(), (vec![], 0));
    }

    /// The same after a new configuration.
    #[track_caller]
    pub fn restart(&mut self, script: &Script) {
        self.configure(&script.config);
        self.play(script);
    }
}

/// The first DCI of its feedback slot, with its verdict.
pub fn dci(slot: u64, k1: i16, ack: bool) -> Dci {
    let mut dci = Dci::default();
    (dci.slot, dci.k1, dci.row) = (slot, k1, Some(0));
    (dci.harq, dci.counter_dai, dci.results) = (Some(slot as u8 % 8), Some(0), vec![ack.into()]);
    dci
}

pub fn report(slot: u64) -> Event {
    let mut report = Report::default();
    report.slot = slot;
    Event::Report(report)
}
