//! The event stream's master: it paces reports, and counts their latency at the pins.

use super::Ports;
use crate::Pace;
use harqack_regs::{Packed, RecordKind, TimeRecord};
use std::collections::VecDeque;

/// `idle` can lag a word by this many clocks.
const IDLE_DELAY: u64 = 3;

/// Where the latency of a report counts from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Report,
    Verdict,
}

#[derive(Default)]
pub struct Feed {
    pub pace: Pace,
    pub latency: Option<u64>,
    pub verdict_latency: Option<u64>,
    /// The latest verdict, until it is known whether a report follows.
    kept: VecDeque<u32>,
    /// The word on offer came from there, and not from the driver.
    offering_kept: bool,
    /// Words of the record in progress that are still to come, and whether it is a report.
    words_left: u32,
    in_report: bool,
    /// A verdict and its report are on their way, with no gap.
    burst: bool,
    start: Option<Start>,
    since_word: u64,
    /// Clocks since the start, those of back-pressure apart.
    since_start: u64,
}

fn head(word: u32) -> TimeRecord {
    TimeRecord::unpack(word.into())
}

impl Feed {
    /// The stream has been reset.
    pub fn forget(&mut self) {
        *self = Self { pace: self.pace, ..Self::default() };
    }

    /// Keeps back a whole verdict at the front of `words`. Returns its length, or 0.
    pub fn keep(&mut self, words: &[u32]) -> usize {
        if self.pace != Pace::BehindVerdict || self.words_left > 0 || self.has_kept() {
            return 0;
        }
        let verdict = words.first().map(|&word| head(word));
        let verdict = verdict.filter(|head| matches!(head.kind, RecordKind::Verdict | RecordKind::SpsVerdict));
        let record = verdict.and_then(|head| words.get(..head.length as usize)).unwrap_or_default();
        self.kept.extend(record);
        record.len()
    }

    /// Whether the core has yet to take a word that was kept back.
    pub fn has_kept(&self) -> bool {
        self.offering_kept || !self.kept.is_empty()
    }

    pub fn offering_kept(&self) -> bool {
        self.offering_kept
    }

    pub fn in_burst(&self) -> bool {
        self.burst
    }

    /// Whether the core has finished with every word that it has taken.
    pub fn at_rest(&self, ports: &Ports) -> bool {
        ports.idle && self.since_word >= IDLE_DELAY
    }

    /// Offers a kept word, or else `next`, unless a report must wait for `idle` or the stream stalls.
    pub fn offer(&mut self, ports: &mut Ports, next: Option<u32>, goes: impl FnOnce() -> bool) {
        if self.words_left == 0 && !self.burst && next.is_some_and(|word| head(word).kind == RecordKind::Report) {
            if self.pace == Pace::FlatOut {
                self.start = None;
            } else if self.at_rest(ports) {
                self.burst = !self.kept.is_empty();
                self.start = Some(if self.burst { Start::Verdict } else { Start::Report });
            } else {
                return;
            }
        }
        if self.burst || goes() {
            self.offering_kept = !self.kept.is_empty();
            if let Some(word) = self.kept.pop_front().or(next) {
                (ports.s_tvalid, ports.s_tdata) = (true, word);
                ports.s_tlast = if self.words_left == 0 { head(word).length <= 1 } else { self.words_left == 1 };
            }
        }
    }

    /// Follows one clock, given the ports as its edge saw them.
    #[inline]
    pub fn clock(&mut self, edge: &Ports) {
        self.since_word += 1;
        self.since_start += u64::from(!edge.m_tvalid || edge.m_tready);
        if edge.m_tvalid && edge.m_tready && edge.m_tlast {
            let count = |from| (self.start == Some(from)).then_some(self.since_start);
            (self.latency, self.verdict_latency) = (count(Start::Report), count(Start::Verdict));
        }
        if edge.s_tvalid && edge.s_tready {
            self.word_taken(edge.s_tdata);
        }
    }

    fn word_taken(&mut self, word: u32) {
        if self.words_left == 0 {
            (self.words_left, self.in_report) = (head(word).length.max(1), head(word).kind == RecordKind::Report);
        }
        self.words_left -= 1;
        (self.since_word, self.offering_kept) = (0, false);
        if self.in_report != self.burst {
            self.since_start = 0;
        }
        self.burst &= !self.in_report || self.words_left > 0;
    }
}
