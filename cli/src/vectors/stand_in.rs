//! What the driver takes for a core: it is always ready, says what it is told to, and keeps all that passes.

use super::files::Files;
use harqack_host::Bus;
use harqack_regs::{
    Build, CodebookHeader, Control, IDENTITY, Packed, RecordKind, Register, ReportRecord, Status, TimeRecord, VERSION,
};
use harqack_types::Codebook;
use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

/// The answer to the next report.
#[derive(Default)]
pub struct Answer {
    /// `None` if the report is dropped.
    pub codebook: Option<Codebook>,
    /// `Errors` is not zero by then.
    pub flagged: bool,
    pub slot: u64,
}

pub struct StandIn {
    pub files: Files,
    pub answer: Answer,
    /// `Status.sps`.
    pub sps: bool,
    build: Build,
    scratch: u32,
    running: bool,
    unread: VecDeque<u32>,
    start: Instant,
}

impl StandIn {
    pub fn new(build: Build) -> Self {
        let (answer, unread) = Default::default();
        let files = Files::new(build);
        Self { files, answer, sps: false, build, scratch: 0, running: false, unread, start: Instant::now() }
    }

    fn answer(&mut self, report: ReportRecord) -> io::Result<()> {
        let Answer { codebook, flagged, slot } = std::mem::take(&mut self.answer);
        let dropped = codebook.is_none();
        let mut codebook = codebook.unwrap_or_default();
        let (length, has_n_harq) = (codebook.bits.len() as u32, codebook.n_harq.is_some());
        let n_harq = codebook.n_harq.unwrap_or(0).into();
        let header = CodebookHeader { length, n_harq, has_n_harq, dropped, flagged, tag: report.tag }.pack() as u32;
        // The field means nothing without `has_n_harq`, and the core does not clear it.
        let unused = CodebookHeader { n_harq: if has_n_harq { 0 } else { 0b11111 }, ..Default::default() };
        let what = if dropped { "dropped".into() } else { crate::words::count(length, "bit") };
        self.files.output(length == 0, !(unused.pack() as u32), header, &format!("slot {slot}: {what}"))?;
        self.unread.push_back(header);

        codebook.bits.set_uninitialized(false);
        let words = codebook.bits.into_vec();
        for (count, &word) in (1..).zip(&words) {
            self.files.output(count == words.len(), u32::MAX, word, "")?;
        }
        self.unread.extend(words);
        Ok(())
    }
}

fn register(offset: u32) -> io::Result<Register> {
    let found = Register::ALL.iter().copied().find(|register| register.offset() == offset);
    found.ok_or_else(|| io::Error::other(format!("no register is at {offset:#x}")))
}

impl Bus for StandIn {
    type Error = io::Error;

    fn read(&mut self, offset: u32) -> io::Result<u32> {
        Ok(match register(offset)? {
            Register::Id => IDENTITY,
            Register::Version => VERSION.pack() as u32,
            Register::Scratch => self.scratch,
            Register::Sizes => self.build.registers().0.pack() as u32,
            Register::Options => self.build.registers().1.pack() as u32,
            Register::Omissions => self.build.extra_registers().0.pack() as u32,
            Register::Depths => self.build.extra_registers().1.pack() as u32,
            // It never shows `flagged`, so the driver never clears `Errors` between two words.
            Register::Status => {
                Status { ready: self.running, idle: true, sps: self.sps, ..Default::default() }.pack() as u32
            }
            other => {
                return Err(io::Error::other(format!("vectors cannot hold a read of {other:?}")));
            }
        })
    }

    fn write(&mut self, offset: u32, value: u32) -> io::Result<()> {
        let register = register(offset)?;
        match register {
            Register::Scratch => self.scratch = value,
            Register::Control => self.running = Control::unpack(value.into()).run,
            _ => {}
        }
        self.files.write(offset, value, &format!("{register:?}"))
    }

    fn now(&mut self) -> Duration {
        self.start.elapsed()
    }

    fn has_streams(&self) -> bool {
        true
    }

    /// It takes every word, so the driver offers whole records.
    fn push(&mut self, words: &[u32]) -> io::Result<usize> {
        let mut rest = words;
        while let Some(&first) = rest.first() {
            // Every record starts as this one does.
            let TimeRecord { length, kind, .. } = TimeRecord::unpack(first.into());
            let record = rest.split_off(..length.max(1) as usize).ok_or_else(|| io::Error::other("half a record"))?;
            self.files.input(first, &format!("{kind:?}"))?;
            record[1..].iter().try_for_each(|&word| self.files.input(word, ""))?;
            if kind == RecordKind::Report {
                self.answer(ReportRecord::unpack(record.iter().rfold(0, |bits, &word| bits << 32 | u128::from(word))))?;
            }
        }
        Ok(words.len())
    }

    fn pop(&mut self) -> io::Result<Option<u32>> {
        Ok(self.unread.pop_front())
    }
}
