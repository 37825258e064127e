//! Tells the form of a dump by its content, and runs its reader.

mod braces;
pub mod hex;
mod origin;
mod text;
mod tshark_json;
pub mod wireshark;
mod xer;

use crate::message::{self, Step};
use crate::remark::Place;
use crate::tree::{Form, Node};
use crate::{Options, Result, limits, tshark, uper};
pub use origin::Origin;
use std::io::Read;

/// Every message that counts has one of these fields, whatever else it leaves out.
const LANDMARKS: [&str; 5] =
    ["cellGroupId", "dmrs-TypeA-Position", "offsetToPointA", "ss-PBCH-BlockPower", "rrc-TransactionIdentifier"];

/// One message, or one packet.
#[derive(Debug)]
pub struct Dump {
    pub root: Node,
    pub form: Form,
    pub origin: Origin,
    /// The line where it is cut short or malformed, and how. That matters only if it configures something.
    pub damage: Option<(u32, String)>,
}

pub type Sink<'a, T> = &'a mut dyn FnMut(T) -> Result<()>;

/// Passes on the steps of one file. A file with none is an error.
pub fn read(input: impl Read, file: &Place, options: &Options, sink: Sink<Step>) -> Result<()> {
    let bytes = read_all(input, file)?;
    if is_capture(&bytes) {
        return read_capture(&bytes, file, options, sink);
    }
    let text = text::plain(bytes, file)?;
    if text.trim().is_empty() {
        return Err(file.error("is empty"));
    }
    if let Some(bytes) = hex::read(&text, file)? {
        return uper::decode_file(&bytes, file, options)?.into_iter().try_for_each(sink);
    }
    let mut found = false;
    // To the last reader, the other forms would look like damaged text of its own.
    let readers = if LANDMARKS.iter().any(|name| text.contains(&format!("{name}: "))) { 3 } else { 2 };
    for reader in [xer::read, braces::read, wireshark::read].into_iter().take(readers) {
        if found {
            reader(&text, file, &mut |dump| match message::steps(&dump, file) {
                Ok(steps) if steps.is_empty() => Ok(()),
                _ => Err(file.error("holds dumps of several forms; give each as a file of its own")),
            })?;
        } else {
            reader(&text, file, &mut |dump| pass(&dump, file, &mut found, sink))?;
        }
    }
    if found {
        return Ok(());
    }
    Err(file.error(
        "holds no NR SIB1, RRCSetup, RRCResume, RRCReconfiguration or CellGroupConfig, as value notation, XER, \
         srsRAN's or tshark's JSON, Wireshark's text, hex or a capture",
    ))
}

fn read_capture(capture: &[u8], file: &Place, options: &Options, sink: Sink<Step>) -> Result<()> {
    let mut found = false;
    wireshark::read(&tshark::dissect(capture, "a capture", file, options)?, &file.pinned(), &mut |dump| {
        pass(&dump, &file.frame(wireshark::frame_number(&dump).unwrap_or("?")), &mut found, sink)
    })?;
    if found {
        return Ok(());
    }
    // `text2pcap -l 147` makes such packets of bare messages.
    let private = tshark::private_packets(capture, file, options)?;
    if !(1..=limits::BARE_PACKETS).contains(&private.lines().count()) {
        let cause =
            "tshark finds no NR RRC configuration in it; it must show as NR RRC in Wireshark, and not be ciphered";
        return Err(file.error(cause));
    }
    private.lines().filter_map(|line| line.split_once('\t')).try_for_each(|(number, packet)| {
        let bytes = hex::octets(packet).unwrap_or_default();
        uper::decode_file(&bytes, &file.frame(number), options)?.into_iter().try_for_each(&mut *sink)
    })
}

fn pass(dump: &Dump, file: &Place, found: &mut bool, sink: Sink<Step>) -> Result<()> {
    let steps = message::steps(dump, file)?;
    *found |= !steps.is_empty();
    steps.into_iter().try_for_each(sink)
}

fn read_all(input: impl Read, file: &Place) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(limits::BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| file.locate(error.into()))?;
    if bytes.len() > limits::BYTES {
        return Err(file.error(format_args!("is over {} MiB; keep only its RRC messages", limits::BYTES >> 20)));
    }
    Ok(bytes)
}

/// pcap in either byte order and time resolution, or pcapng.
fn is_capture(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xa1, 0xb2, 0xc3, 0xd4, ..]
            | [0xd4, 0xc3, 0xb2, 0xa1, ..]
            | [0xa1, 0xb2, 0x3c, 0x4d, ..]
            | [0x4d, 0x3c, 0xb2, 0xa1, ..]
            | [0x0a, 0x0d, 0x0d, 0x0a, _, _, _, _, 0x1a | 0x4d, 0x2b | 0x3c, ..]
    )
}

/// Counts lines up to offsets that never go back.
struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: u32,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    fn at(&mut self, offset: usize) -> u32 {
        if offset > self.offset {
            self.line += self.text[self.offset..offset].iter().filter(|&&byte| byte == b'\n').count() as u32;
            self.offset = offset;
        }
        self.line
    }
}

fn too_deep() -> String {
    format!("is nested over {} levels deep", limits::DEPTH)
}

fn too_many() -> String {
    format!("a message has over {} values", limits::VALUES)
}
