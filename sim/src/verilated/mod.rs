//! The Verilated core as a [`Bus`], driven only at its AXI ports.

mod model;

use crate::Variant;
use harqack_host::Bus;
use harqack_regs::{Packed, RecordKind, TimeRecord};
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
    /// Words of the event record in progress that are still to come, and whether it is a report.
    words_left: u32,
    in_report: bool,
    /// Clocks since a report's last word, those of back-pressure apart.
    since_report: u64,
    latency: Option<u64>,
    beats: VecDeque<u32>,
    beats_left: u32,
    violation: Option<&'static str>,
}

impl Core {
    /// A core just out of reset. `seed` gives what its memories held before.
    pub fn new(variant: Variant, seed: u64) -> Self {
        let mut core = Self {
            model: Model::new(variant, seed),
            streams: true,
            interrupt: false,
            stalls: None,
            left_on_offer: false,
            words_left: 0,
            in_report: false,
            since_report: 0,
            latency: None,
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

    /// Clocks from the last word of the latest report to the last beat of its codebook, at the stream ports. A report
    /// is offered only once the core is idle, and clocks of back-pressure are left out.
    pub fn take_latency(&mut self) -> Option<u64> {
        self.latency.take()
    }

    fn forget_streams(&mut self) {
        (self.model.ports.s_tvalid, self.left_on_offer) = (false, false);
        self.beats.clear();
        (self.words_left, self.beats_left, self.violation) = (0, 0, None);
    }

    /// True on seven clocks in eight, or always without stalls.
    fn goes(&mut self) -> bool {
        self.stalls.as_mut().is_none_or(|stalls| stalls.next_u32() % 8 != 0)
    }

    /// One clock, taking what the codebook stream offers. Returns the ports as the edge saw them.
    #[inline]
    #[doc(hidden)]
    pub fn clock(&mut self) -> Ports {
        self.model.ports.m_tready = self.goes();
        let edge = self.model.ports;
        self.model.clock();
        let held = edge.m_tvalid && !edge.m_tready;
        self.since_report += u64::from(!held);
        let after = &self.model.ports;
        if held && (after.m_tvalid, after.m_tdata, after.m_tlast) != (true, edge.m_tdata, edge.m_tlast) {
            self.violation = Some("changed a beat before it was taken");
        }
        if edge.m_tvalid && edge.m_tready {
            self.take_beat(edge.m_tdata, edge.m_tlast);
        }
        if edge.s_tvalid && edge.s_tready {
            self.word_taken(edge.s_tdata);
        }
        edge
    }

    fn take_beat(&mut self, data: u32, last: bool) {
        self.beats.push_back(data);
        let header = harqack_regs::CodebookHeader::unpack(data.into());
        self.beats_left = self.beats_left.checked_sub(1).unwrap_or(header.length.div_ceil(32));
        if last != (self.beats_left == 0) {
            self.violation = Some("has TLAST on another beat than its header says");
        }
        if last {
            self.latency = Some(self.since_report);
        }
    }

    fn word_taken(&mut self, word: u32) {
        self.model.ports.s_tvalid = false;
        if self.words_left == 0 {
            let head = TimeRecord::unpack(word.into());
            (self.words_left, self.in_report) = (head.length.max(1), head.kind == RecordKind::Report);
        }
        self.words_left -= 1;
        if self.in_report {
            self.since_report = 0;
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

fn address(offset: u32) -> Result<u8, BusError> {
    u8::try_from(offset).map_err(|_| BusError::Refused(offset))
}

impl Bus for Core {
    type Error = BusError;

    fn read(&mut self, offset: u32) -> Result<u32, BusError> {
        self.model.ports.araddr = address(offset)?;
        let mut addressed = false;
        self.access(offset, |core| {
            core.model.ports.arvalid = !addressed && (core.model.ports.arvalid || core.goes());
            core.model.ports.rready = core.goes();
            let edge = core.clock();
            addressed |= edge.arvalid && edge.arready;
            core.model.ports.arvalid &= !addressed;
            (edge.rvalid && edge.rready).then_some((edge.rresp, edge.rdata))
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
        if offset == harqack_regs::Register::Control.offset() && !harqack_regs::Control::unpack(value.into()).run {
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
        let (mut taken, mut settled) = (usize::from(self.left_on_offer && !self.model.ports.s_tvalid), false);
        for _ in 0..STREAM_CLOCKS {
            let Some(&word) = words.get(taken) else { break };
            let starts_report = self.words_left == 0 && TimeRecord::unpack(word.into()).kind == RecordKind::Report;
            if !self.model.ports.s_tvalid && (settled || !starts_report) && self.goes() {
                (self.model.ports.s_tvalid, self.model.ports.s_tdata) = (true, word);
            }
            let edge = self.clock();
            taken += usize::from(edge.s_tvalid && edge.s_tready);
            settled = self.model.ports.idle && !edge.s_tvalid;
        }
        self.left_on_offer = self.model.ports.s_tvalid;
        Ok(taken)
    }

    fn pop(&mut self) -> Result<Option<u32>, BusError> {
        for _ in 0..STREAM_CLOCKS {
            if !self.beats.is_empty() {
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
