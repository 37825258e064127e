//! A bus that writes down what passes over it, in a form that does not depend on timing.

use harqack_host::Bus;
use harqack_regs::{Control, OpenSlot, Packed, RecordKind, Register, Status, TimeRecord};
use harqack_sim::Bounds;
use harqack_sim::verilated::{BusError, Core};
use std::time::Duration;

/// A record of the event stream, and the step of its first word.
#[derive(Clone, Copy, Default)]
struct Record {
    step: usize,
    kind: Option<RecordKind>,
}

pub struct Tape {
    core: Core,
    steps: Vec<String>,
    /// The last two records, and the words that the later one lacks.
    records: [Record; 2],
    words_left: u32,
    /// Sets `Control.window` in the recording, so that a player moves the words through the registers.
    pub window: bool,
    running: bool,
    /// `Status` has yet to follow the last write of `Control`.
    changing: bool,
    after_codebook: bool,
}

impl Tape {
    pub fn new(core: Core) -> Self {
        let (steps, records, words_left) = Default::default();
        Self { core, steps, records, words_left, window: false, running: false, changing: false, after_codebook: false }
    }

    /// Puts a latency bound before the report that has just been answered, whose words were the last to be pushed. With
    /// `behind`, it goes before the verdict that is right before that report, if there is one.
    pub fn note_bound(&mut self, bounds: Bounds, behind: bool) {
        let [before, report] = self.records;
        let is_verdict = matches!(before.kind, Some(RecordKind::Verdict | RecordKind::SpsVerdict));
        let adjacent = || self.steps[before.step..report.step].iter().all(|step| step.starts_with("push "));
        if behind && is_verdict && adjacent() {
            self.steps
                .insert(before.step, format!("behind {:x} {:x}", bounds.behind_verdict, report.step - before.step));
        } else {
            self.steps.insert(report.step, format!("within {:x}", bounds.idle));
        }
    }

    /// Hands over the steps so far, as `README.md` describes them.
    pub fn take_steps(&mut self) -> Vec<String> {
        self.records = Default::default();
        std::mem::take(&mut self.steps)
    }

    fn note_push(&mut self, word: u32) {
        if self.words_left == 0 {
            let head = TimeRecord::unpack(word.into());
            self.records = [self.records[1], Record { step: self.steps.len(), kind: Some(head.kind) }];
            self.words_left = head.length.max(1);
        }
        self.words_left -= 1;
        self.steps.push(format!("push {word:x}"));
    }

    fn note_read(&mut self, verb: &str, offset: u32, mask: impl Packed, value: u32) {
        let mask = mask.pack() as u32;
        self.steps.push(format!("{verb} {offset:x} {mask:x} {:x}", value & mask));
    }

    fn note_whole(&mut self, offset: u32, value: u32) {
        self.steps.push(format!("read {offset:x} ffffffff {value:x}"));
    }

    /// Only the read that ends a wait is kept.
    fn note_status(&mut self, offset: u32, value: u32) {
        let (status, none) = (Status::unpack(value.into()), Status::unpack(0));
        // The read that vouches for a codebook waits for nothing.
        if std::mem::take(&mut self.after_codebook) || status.ready != self.running {
            return;
        }
        let settled = status.ready && status.idle;
        if std::mem::take(&mut self.changing) || settled {
            self.note_read("await", offset, Status { ready: true, idle: settled, ..none }, value);
        }
        if settled {
            self.note_whole(offset, value);
        }
    }

    fn note_open_slot(&mut self, offset: u32, value: u32) {
        let (slot, valid) = (OpenSlot::unpack(value.into()), OpenSlot { valid: true, ..OpenSlot::unpack(0) });
        if slot.valid {
            self.note_read("await", offset, valid, value);
            if slot.open {
                self.note_whole(offset, value);
            } else {
                self.note_read("read", offset, OpenSlot { open: true, ..valid }, value);
            }
        }
    }
}

impl Bus for Tape {
    type Error = BusError;

    fn read(&mut self, offset: u32) -> Result<u32, BusError> {
        let value = self.core.read(offset)?;
        if offset == Register::Status.offset() {
            self.note_status(offset, value);
        } else if offset == Register::OpenSlot.offset() {
            self.note_open_slot(offset, value);
        } else if !self.steps.last().is_some_and(|last| last.starts_with(&format!("read {offset:x} "))) {
            self.note_whole(offset, value);
        }
        Ok(value)
    }

    fn write(&mut self, offset: u32, value: u32) -> Result<(), BusError> {
        let mut noted = value;
        if offset == Register::Control.offset() {
            (self.running, self.changing) = (Control::unpack(value.into()).run, true);
            noted = Control { run: self.running, window: self.window }.pack() as u32;
        }
        self.steps.push(format!("write {offset:x} {noted:x}"));
        self.core.write(offset, value)
    }

    fn now(&mut self) -> Duration {
        self.core.now()
    }

    fn has_streams(&self) -> bool {
        true
    }

    fn push(&mut self, words: &[u32]) -> Result<usize, BusError> {
        let taken = self.core.push(words)?;
        words[..taken].iter().for_each(|&word| self.note_push(word));
        Ok(taken)
    }

    fn pop(&mut self) -> Result<Option<u32>, BusError> {
        let word = self.core.pop()?;
        self.steps.extend(word.map(|word| format!("pop {word:x}")));
        self.after_codebook |= word.is_some();
        Ok(word)
    }
}
