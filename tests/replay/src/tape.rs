//! A bus that writes down what passes over it, in a form that does not depend on timing.

use harqack_host::Bus;
use harqack_regs::{Control, OpenSlot, Packed, Register, Status};
use harqack_sim::verilated::{BusError, Core};
use std::time::Duration;

const REPORT_WORDS: usize = 3;

pub struct Tape {
    core: Core,
    /// The steps so far, as `README.md` describes them.
    pub steps: Vec<String>,
    /// Sets `Control.window` in the recording, so that a player moves the words through the registers.
    pub window: bool,
    running: bool,
    /// `Status` has yet to follow the last write of `Control`.
    changing: bool,
    after_codebook: bool,
}

impl Tape {
    pub fn new(core: Core) -> Self {
        Self { core, steps: Vec::new(), window: false, running: false, changing: false, after_codebook: false }
    }

    /// Puts a latency bound before the report that has just been answered, whose words were the last to be pushed.
    pub fn note_bound(&mut self, clocks: u64) {
        let last = self.steps.iter().rposition(|step| step.starts_with("push ")).expect("a report has been pushed");
        self.steps.insert(last + 1 - REPORT_WORDS, format!("within {clocks:x}"));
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
        self.steps.extend(words[..taken].iter().map(|word| format!("push {word:x}")));
        Ok(taken)
    }

    fn pop(&mut self) -> Result<Option<u32>, BusError> {
        let word = self.core.pop()?;
        self.steps.extend(word.map(|word| format!("pop {word:x}")));
        self.after_codebook |= word.is_some();
        Ok(word)
    }
}
