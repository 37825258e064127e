//! The bytes that `serde_json` reads: counted into lines, held to the size limit, and taped on request.

use crate::{SPOOL_BYTES, limits};
use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use tempfile::SpooledTempFile;

/// A line and a column, from 1.
pub type Position = (u32, u32);

/// Shared by the parser, which reads it, and the visitors, which ask where it is.
pub struct Source<'a> {
    input: RefCell<Box<dyn BufRead + 'a>>,
    /// Of the byte read last.
    last: Cell<Position>,
    last_byte: Cell<u8>,
    /// The bytes that the last UTF-8 character still needs; `None` once the input has shown that it is not UTF-8.
    owed: Cell<Option<u32>>,
    next: Cell<Position>,
    bytes_left: Cell<usize>,
    values_left: Cell<usize>,
    tape: RefCell<Option<(Position, BufWriter<SpooledTempFile>)>>,
}

impl<'a> Source<'a> {
    pub fn new(input: impl BufRead + 'a, start: Position) -> Self {
        Self {
            input: RefCell::new(Box::new(input)),
            last: start.into(),
            last_byte: 0.into(),
            owed: Some(0).into(),
            next: start.into(),
            bytes_left: limits::BYTES.into(),
            values_left: limits::VALUES.into(),
            tape: None.into(),
        }
    }

    pub fn position(&self) -> Position {
        self.last.get()
    }

    pub fn last_byte(&self) -> u8 {
        self.last_byte.get()
    }

    /// Whether what has been read has the shape of UTF-8. In Shift JIS or GBK, half of a character can be a backslash,
    /// which the parser meets before it checks the string.
    pub fn looks_like_utf8(&self) -> bool {
        self.owed.get().is_some()
    }

    /// Starts the limits afresh, for another configuration or event.
    pub fn refill(&self) {
        self.bytes_left.set(limits::BYTES);
        self.values_left.set(limits::VALUES);
    }

    /// Counts one value; false past the limit.
    pub fn count_value(&self) -> bool {
        self.values_left.replace(self.values_left.get().saturating_sub(1)) > 0
    }

    /// Skips what may stand between values, and returns the next byte without taking it. Files joined by `cat` have
    /// byte-order marks there, and those joined by Windows' `copy` a Ctrl-Z.
    pub fn peek_value(&self) -> io::Result<Option<u8>> {
        loop {
            let byte = self.input.borrow_mut().fill_buf()?.first().copied();
            match byte {
                Some(b' ' | b'\t' | b'\r' | b'\n' | 0x1a) => drop(self.next_byte()?),
                Some(0xef)
                    if [self.next_byte()?, self.next_byte()?, self.next_byte()?] == [0xef, 0xbb, 0xbf].map(Some) => {}
                Some(0xef) => return Err(io::Error::other("invalid JSON: expected value")),
                _ => return Ok(byte),
            }
        }
    }

    /// From now on, keeps a copy of what is read.
    pub fn start_tape(&self) {
        self.tape.replace(Some((self.next.get(), BufWriter::new(SpooledTempFile::new(SPOOL_BYTES)))));
    }

    /// What was read since [`Self::start_tape`], to read again with the same positions.
    pub fn stop_tape(&self) -> io::Result<Option<Source<'static>>> {
        let Some((start, tape)) = self.tape.take() else { return Ok(None) };
        let mut tape = tape.into_inner().map_err(|error| tape_error(error.into_error()))?;
        tape.rewind().map_err(tape_error)?;
        Ok(Some(Source::new(BufReader::new(tape), start)))
    }

    fn next_byte(&self) -> io::Result<Option<u8>> {
        let mut input = self.input.borrow_mut();
        let Some(&byte) = input.fill_buf()?.first() else { return Ok(None) };
        input.consume(1);
        let (line, column) = self.next.get();
        self.last.set((line, column));
        self.last_byte.set(byte);
        self.owed.set(match (self.owed.get(), byte.leading_ones()) {
            (Some(0), 0) => Some(0),
            (Some(0), length @ 2..=4) => Some(length - 1),
            (Some(owed @ 1..), 1) => Some(owed - 1),
            _ => None,
        });
        self.next.set(match byte {
            b'\n' => (line.saturating_add(1), 1),
            // The rest of a UTF-8 character.
            0x80..0xc0 => (line, column),
            _ => (line, column.saturating_add(1)),
        });
        let Some(left) = self.bytes_left.get().checked_sub(1) else {
            let limit = limits::BYTES >> 20;
            return Err(io::Error::other(format!("is over the limit of {limit} MiB for one configuration or event")));
        };
        self.bytes_left.set(left);
        if let Some((_, tape)) = &mut *self.tape.borrow_mut() {
            tape.write_all(&[byte]).map_err(tape_error)?;
        }
        Ok(Some(byte))
    }
}

fn tape_error(error: io::Error) -> io::Error {
    io::Error::other(format!("cannot keep a long events list in a temporary file: {error}"))
}

impl Read for &Source<'_> {
    /// One byte at a time, which is how `serde_json` asks: the position is then the parser's own.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(first) = buffer.first_mut() else { return Ok(0) };
        Ok(self.next_byte()?.map_or(0, |byte| {
            *first = byte;
            1
        }))
    }
}
