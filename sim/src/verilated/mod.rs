//! The Verilated core as a [`Bus`], driven only at its AXI ports.

mod compile;
mod feed;
mod model;
mod recipe;

use crate::{Pace, Variant};
pub use compile::CompileError;
use feed::Feed;
use harqack_host::Bus;
use harqack_regs::{Packed, Register, Status};
pub use model::Design;
#[doc(hidden)]
pub use model::{Model, Ports};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use std::collections::VecDeque;
use std::time::Duration;

/// No AXI4-Lite access takes the core this many clocks.
const ACCESS_CLOCKS: u32 = 1000;
/// A call on a stream gives up after this many clocks, so that the driver can look at its deadline.
const STREAM_CLOCKS: u32 = 256;
/// It goes on for this many rather than leave a gap between a verdict and its report.
const BURST_CLOCKS: u32 = 1 << 16;

/// What the simulated bus can find wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BusError {
    /// The core answered an access with an error.
    #[error("the core refused the access at offset {0:#x}")]
    Refused(u32),
    /// The core did not answer an access.
    #[error("the core did not answer the access at offset {0:#x}")]
    NoAnswer(u32),
    /// The codebook stream broke a rule.
    #[error("the codebook stream {0}")]
    Protocol(&'static str),
}

/// The Verilated core behind AXI masters that can stall.
pub struct Core {
    model: Model,
    streams: bool,
    interrupt: bool,
    stalls: Option<Pcg32>,
    /// `push` gave up with a word on offer. AXI keeps it there, so any later clock may take it.
    left_on_offer: bool,
    /// `push` gave up, and the driver has more to offer.
    pushing: bool,
    feed: Feed,
    beats: VecDeque<u32>,
    beats_left: u32,
    violation: Option<&'static str>,
}

impl Core {
    /// A core just out of reset. `seed` gives what its memories held before.
    pub fn new(variant: Variant, seed: u64) -> Self {
        Self::of(Design::named(variant), seed)
    }

    /// The same for any build.
    pub fn of(design: Design, seed: u64) -> Self {
        let mut core = Self {
            model: Model::new(design, seed),
            streams: true,
            interrupt: false,
            stalls: None,
            left_on_offer: false,
            pushing: false,
            feed: Feed::default(),
            beats: VecDeque::new(),
            beats_left: 0,
            violation: None,
        };
        core.reset();
        core
    }

    /// The core's ports and clock.
    #[doc(hidden)]
    pub fn model(&mut self) -> &mut Model {
        &mut self.model
    }

    /// Holds `aresetn` low for two clocks.
    pub fn reset(&mut self) {
        self.model.ports = Ports::default();
        (0..2).for_each(|_| self.model.clock());
        self.model.ports.resetn = true;
        self.forget_streams();
    }

    /// With a seed, every channel stalls at random.
    pub fn set_stalls(&mut self, seed: Option<u64>) {
        self.stalls = seed.map(Pcg32::seed_from_u64);
    }

    /// Whether the driver gets the stream ports, or only the registers. It holds from the next configuration.
    pub fn set_streams(&mut self, streams: bool) {
        self.streams = streams;
    }

    /// Whether the driver gets `irq`, which serves only without the streams. It holds from the next configuration.
    pub fn set_interrupt(&mut self, interrupt: bool) {
        self.interrupt = interrupt;
    }

    /// When reports are offered; [`Pace::IdleReport`] at first. Set it between reports.
    pub fn set_pace(&mut self, pace: Pace) {
        self.feed.pace = pace;
    }

    /// Clocks from the last word of the latest report to the last beat of its codebook, at the stream ports, if it was
    /// offered to an idle core. Clocks of back-pressure are left out.
    pub fn take_latency(&mut self) -> Option<u64> {
        self.feed.latency.take()
    }

    /// The same from the last word of the verdict before that report, if it went [right behind one](Pace::BehindVerdict).
    pub fn take_verdict_latency(&mut self) -> Option<u64> {
        self.feed.verdict_latency.take()
    }

    fn forget_streams(&mut self) {
        (self.model.ports.s_tvalid, self.left_on_offer, self.pushing) = (false, false, false);
        self.feed.forget();
        self.beats.clear();
        (self.beats_left, self.violation) = (0, None);
    }

    fn goes(&mut self) -> bool {
        goes(&mut self.stalls)
    }

    /// One clock of the event stream. True if the core took `next`, or the driver's word that was on offer.
    fn stream(&mut self, next: Option<u32>) -> bool {
        if !self.model.ports.s_tvalid {
            self.feed.offer(&mut self.model.ports, next, || goes(&mut self.stalls));
        }
        let kept = self.feed.offering_kept();
        let edge = self.clock();
        edge.s_tvalid && edge.s_tready && !kept
    }

    /// The driver looks at the core, and so no report is right behind the verdict that was kept back.
    fn send_kept(&mut self) {
        for _ in 0..STREAM_CLOCKS {
            if self.pushing || !self.feed.has_kept() {
                break;
            }
            self.stream(None);
        }
    }

    /// One clock, taking what the codebook stream offers. Returns the ports as the edge saw them.
    #[inline]
    #[doc(hidden)]
    pub fn clock(&mut self) -> Ports {
        self.model.ports.m_tready = self.goes();
        let edge = self.model.ports;
        self.model.clock();
        let held = edge.m_tvalid && !edge.m_tready;
        self.feed.clock(&edge);
        let after = &self.model.ports;
        if held && (after.m_tvalid, after.m_tdata, after.m_tlast) != (true, edge.m_tdata, edge.m_tlast) {
            self.violation = Some("changed a beat before it was taken");
        }
        if edge.m_tvalid && edge.m_tready {
            self.take_beat(edge.m_tdata, edge.m_tlast);
        }
        self.model.ports.s_tvalid &= !edge.s_tready;
        edge
    }

    fn take_beat(&mut self, data: u32, last: bool) {
        self.beats.push_back(data);
        let header = harqack_regs::CodebookHeader::unpack(data.into());
        self.beats_left = self.beats_left.checked_sub(1).unwrap_or(header.length.div_ceil(32));
        if last != (self.beats_left == 0) {
            self.violation = Some("has TLAST on another beat than its header says");
        }
    }

    /// Repeats `step`, one clock each, until it gives a response and its data.
    fn access(&mut self, offset: u32, mut step: impl FnMut(&mut Self) -> Option<(u8, u32)>) -> Result<u32, BusError> {
        match (0..ACCESS_CLOCKS).find_map(|_| step(self)) {
            Some((0, data)) => Ok(data),
            Some(_) => Err(BusError::Refused(offset)),
            None => Err(BusError::NoAnswer(offset)),
        }
    }
}

/// True on seven clocks in eight, or always without stalls.
fn goes(stalls: &mut Option<Pcg32>) -> bool {
    stalls.as_mut().is_none_or(|stalls| stalls.next_u32() % 8 != 0)
}

fn address(offset: u32) -> Result<u8, BusError> {
    u8::try_from(offset).map_err(|_| BusError::Refused(offset))
}

impl Bus for Core {
    type Error = BusError;

    fn read(&mut self, offset: u32) -> Result<u32, BusError> {
        self.model.ports.araddr = address(offset)?;
        self.send_kept();
        let mut addressed = false;
        // What the bus still keeps counts as work of the core.
        let busy = Status { idle: offset == Register::Status.offset() && self.feed.has_kept(), ..Status::unpack(0) };
        self.access(offset, |core| {
            core.model.ports.arvalid = !addressed && (core.model.ports.arvalid || core.goes());
            core.model.ports.rready = core.goes();
            let edge = core.clock();
            addressed |= edge.arvalid && edge.arready;
            core.model.ports.arvalid &= !addressed;
            (edge.rvalid && edge.rready).then_some((edge.rresp, edge.rdata & !(busy.pack() as u32)))
        })
    }

    fn write(&mut self, offset: u32, value: u32) -> Result<(), BusError> {
        let ports = &mut self.model.ports;
        (ports.awaddr, ports.wdata, ports.wstrb) = (address(offset)?, value, 0xf);
        let (mut addressed, mut written) = (false, false);
        let answer = self.access(offset, |core| {
            core.model.ports.awvalid = !addressed && (core.model.ports.awvalid || core.goes());
            core.model.ports.wvalid = !written && (core.model.ports.wvalid || core.goes());
            core.model.ports.bready = core.goes();
            let edge = core.clock();
            addressed |= edge.awvalid && edge.awready;
            written |= edge.wvalid && edge.wready;
            core.model.ports.awvalid &= !addressed;
            core.model.ports.wvalid &= !written;
            (edge.bvalid && edge.bready).then_some((edge.bresp, 0))
        });
        // Stopping the core resets its streams, and so their other ends too.
        if offset == Register::Control.offset() && !harqack_regs::Control::unpack(value.into()).run {
            (0..3).for_each(|_| _ = self.clock());
            self.forget_streams();
        }
        answer.map(drop)
    }

    /// Simulated time, at 125 MHz.
    fn now(&mut self) -> Duration {
        Duration::from_nanos(8 * self.model.cycles())
    }

    fn has_streams(&self) -> bool {
        self.streams
    }

    fn push(&mut self, words: &[u32]) -> Result<usize, BusError> {
        let mut taken = usize::from(self.left_on_offer && !self.model.ports.s_tvalid).min(words.len());
        for clock in 0..BURST_CLOCKS {
            if !self.model.ports.s_tvalid {
                taken += self.feed.keep(&words[taken..]);
            }
            if taken == words.len() || clock >= STREAM_CLOCKS && !self.feed.in_burst() {
                break;
            }
            taken += usize::from(self.stream(Some(words[taken])));
        }
        self.left_on_offer = self.model.ports.s_tvalid && !self.feed.offering_kept();
        self.pushing = taken < words.len();
        Ok(taken)
    }

    fn pop(&mut self) -> Result<Option<u32>, BusError> {
        for clock in 0..STREAM_CLOCKS {
            let ports = &self.model.ports;
            if !self.beats.is_empty() || clock > 0 && !ports.m_tvalid && self.feed.at_rest(ports) {
                break;
            }
            self.clock();
        }
        self.violation.take().map_or(Ok(self.beats.pop_front()), |rule| Err(BusError::Protocol(rule)))
    }

    fn has_interrupt(&self) -> bool {
        self.interrupt
    }

    fn wait_for_interrupt(&mut self, timeout: Duration) -> Result<(), BusError> {
        let deadline = self.now().saturating_add(timeout);
        while !self.model.ports.irq && self.now() < deadline {
            self.clock();
        }
        Ok(())
    }
}
