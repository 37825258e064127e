//! The core's ports clock by clock, with no driver to keep the rules.

use harqack_regs::{CodebookHeader, Packed, Register};
use harqack_sim::verilated::{Model, Ports};
use std::collections::VecDeque;

/// A core that takes no word and does not come to rest for this many clocks has hung.
const PATIENCE: u32 = 2_000_000;
/// The same for a register access.
const ACCESS_CLOCKS: u32 = 8;
/// `idle` follows a word within this many clocks.
const IDLE_DELAY: u32 = 4;

/// The answer to one report. `flagged` is cleared, so that answers compare equal whatever else was dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub header: CodebookHeader,
    pub bits: Vec<u32>,
}

impl Answer {
    pub fn split(mut beats: &[u32]) -> Vec<Self> {
        let mut answers = Vec::new();
        while let Some((&header, rest)) = beats.split_first() {
            let header = CodebookHeader { flagged: false, ..CodebookHeader::unpack(header.into()) };
            let (bits, rest) = rest.split_at_checked(header.length.div_ceil(32) as usize).expect("a whole codebook");
            answers.push(Self { header, bits: bits.to_vec() });
            beats = rest;
        }
        answers
    }
}

/// Both streams move on every clock, during register accesses too.
pub struct Pins<'a> {
    model: &'a mut Model,
    /// Words that the core has yet to take.
    pub queue: VecDeque<u32>,
    /// Beats that it has given, each with its TLAST.
    pub beats: Vec<(u32, bool)>,
    pub stalled: bool,
}

impl<'a> Pins<'a> {
    pub fn new(model: &'a mut Model) -> Self {
        Self { model, queue: VecDeque::new(), beats: Vec::new(), stalled: false }
    }

    pub fn ports(&mut self) -> &mut Ports {
        &mut self.model.ports
    }

    /// Returns the ports as the edge saw them.
    pub fn clock(&mut self) -> Ports {
        let ports = &mut self.model.ports;
        (ports.s_tvalid, ports.s_tdata) = self.queue.front().map_or((false, 0), |&word| (true, word));
        ports.m_tready = !self.stalled;
        let edge = *ports;
        self.model.clock();
        self.model.ports.s_tvalid = false;
        if edge.s_tvalid && edge.s_tready {
            self.queue.pop_front();
        }
        if edge.m_tvalid && edge.m_tready {
            self.beats.push((edge.m_tdata, edge.m_tlast));
        }
        edge
    }

    pub fn wait(&mut self, clocks: u32) {
        (0..clocks).for_each(|_| _ = self.clock());
    }

    /// Sends these after what is queued, waits until the core is at rest, and returns all its answers.
    pub fn send(&mut self, words: &[u32]) -> Vec<Answer> {
        self.queue.extend(words);
        let mut waited = 0;
        while !self.queue.is_empty() || waited < IDLE_DELAY || !self.ports().idle || self.ports().m_tvalid {
            let edge = self.clock();
            waited = if edge.s_tvalid && edge.s_tready { 0 } else { waited + 1 };
            assert!(waited < PATIENCE, "the core hangs with {} words to go", self.queue.len());
        }
        let (beats, lasts): (Vec<_>, Vec<_>) = self.beats.drain(..).unzip();
        let answers = Answer::split(&beats);
        let ends = answers.iter().flat_map(|answer| (0..=answer.bits.len()).rev().map(|left| left == 0));
        assert!(ends.eq(lasts), "TLAST is not where the headers say");
        answers
    }

    /// Returns whether the response was OKAY.
    pub fn write(&mut self, address: u8, data: u32, strobes: u8) -> bool {
        let ports = self.ports();
        (ports.awaddr, ports.wdata, ports.wstrb) = (address, data, strobes);
        (ports.awvalid, ports.wvalid, ports.bready) = (true, true, true);
        let response = (0..ACCESS_CLOCKS).find_map(|_| {
            let edge = self.clock();
            self.ports().awvalid &= !edge.awready;
            self.ports().wvalid &= !edge.wready;
            edge.bvalid.then_some(edge.bresp)
        });
        response.expect("a response to the write") == 0
    }

    pub fn set(&mut self, register: Register, value: u32) {
        assert!(self.write(register.offset() as u8, value, 0xf));
    }

    /// `None` where the response is not OKAY.
    pub fn read_at(&mut self, address: u8) -> Option<u32> {
        let ports = self.ports();
        (ports.araddr, ports.arvalid, ports.rready) = (address, true, true);
        let response = (0..ACCESS_CLOCKS).find_map(|_| {
            let edge = self.clock();
            self.ports().arvalid &= !edge.arready;
            edge.rvalid.then_some((edge.rresp == 0).then_some(edge.rdata))
        });
        response.expect("a response to the read")
    }

    pub fn read(&mut self, register: Register) -> u32 {
        self.read_at(register.offset() as u8).unwrap()
    }
}
