//! Runs tshark, the decoder of UPER and captures.

use crate::remark::Place;
use crate::{Options, Result, limits};
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

/// No name resolution, and the capture on standard input.
const ARGUMENTS: [&str; 3] = ["-n", "-r", "-"];
/// srsRAN and OAI wrap their air interface traces in UDP.
const HEURISTICS: [&str; 3] = ["mac_nr_udp", "rlc_nr_udp", "pdcp_nr_udp"];

/// A capture's packets of RRC as Wireshark's text. `what` names the input, for a user who lacks tshark.
pub fn dissect(capture: &[u8], what: &str, place: &Place, options: &Options) -> Result<String> {
    print(capture, &["-V", "-Y", "nr-rrc or lte_rrc"], what, place, options)
}

/// A line for each packet of a private link type that Wireshark has no dissector for: its number, a tab, and its hex.
pub fn private_packets(capture: &[u8], place: &Place, options: &Options) -> Result<String> {
    let query =
        ["-Y", r#"frame.protocols == "user_dlt:data""#, "-T", "fields", "-e", "frame.number", "-e", "data.data"];
    print(capture, &query, "a capture", place, options)
}

fn print(capture: &[u8], query: &[&str], what: &str, place: &Place, options: &Options) -> Result<String> {
    let program = options.tshark.as_deref().ok_or(io::ErrorKind::NotFound.into());
    match program.and_then(|program| run(program, capture, query)) {
        Ok(Ok(text)) => Ok(text),
        Ok(Err(cause)) => Err(place.error(cause)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(place.error(format_args!(
            "decoding {what} needs tshark, which is not on the PATH; install it (apt install tshark), \
             or import the decoded text"
        ))),
        Err(error) => Err(place.error(format_args!("cannot run tshark: {error}"))),
    }
}

fn run(program: &Path, capture: &[u8], query: &[&str]) -> io::Result<std::result::Result<String, String>> {
    let scratch = || tempfile::tempfile().map_err(|error| io::Error::other(format!("no temporary file: {error}")));
    let (mut input, mut errors) = (scratch()?, scratch()?);
    input.write_all(capture)?;
    input.rewind()?;
    let mut command = Command::new(program);
    command.args(ARGUMENTS).args(query).args(HEURISTICS.iter().flat_map(|name| ["--enable-heuristic", name]));
    let mut child = command.stdin(input).stdout(Stdio::piped()).stderr(errors.try_clone()?).spawn()?;

    let output = child.stdout.take().expect("it is piped");
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut text = Vec::new();
        let _ = sender.send(output.take(limits::BYTES as u64 + 1).read_to_end(&mut text).map(|_| text));
    });
    let text = match receiver.recv_timeout(Duration::from_secs(limits::TSHARK_SECONDS)) {
        Ok(Ok(text)) if text.len() <= limits::BYTES => Ok(text),
        Ok(Ok(_)) => Err(format!("tshark prints over {} MiB for it; keep fewer packets", limits::BYTES >> 20)),
        Ok(Err(error)) => Err(format!("cannot read from tshark: {error}")),
        Err(_) => Err(format!("tshark takes over {} s for it; keep fewer packets", limits::TSHARK_SECONDS)),
    };
    if text.is_err() {
        child.kill()?;
    }
    let status = child.wait()?;
    if text.is_ok() && !status.success() {
        let mut said = Vec::new();
        errors.rewind()?;
        errors.take(2000).read_to_end(&mut said)?;
        let said = String::from_utf8_lossy(&said);
        let lines = said.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("Running as user"));
        return Ok(Err(format!("tshark failed ({status}): {}", lines.collect::<Vec<_>>().join(" "))));
    }
    Ok(text.map(|text| String::from_utf8_lossy(&text).into()))
}

/// A pcap of Wireshark's "exported PDUs", each of which names its dissector.
pub fn capture<'a>(pdus: impl IntoIterator<Item = (&'a str, Vec<u8>)>) -> Vec<u8> {
    const LINK_TYPE: u32 = 252;
    const DISSECTOR_TAG: u16 = 12;
    // Magic, version 2.4, time zone, accuracy, snapshot length.
    let mut file: Vec<u8> = [0xa1b2_c3d4, 0x0002_0004, 0, 0, 1 << 18, LINK_TYPE].map(u32::to_be_bytes).concat();
    for (dissector, pdu) in pdus {
        let padded = dissector.len().next_multiple_of(4);
        let mut packet = [DISSECTOR_TAG, padded as u16].map(u16::to_be_bytes).concat();
        packet.extend(dissector.bytes());
        // The padding, and then a tag of zeros that ends the list.
        packet.resize(4 + padded + 4, 0);
        packet.extend(pdu);
        file.extend([0, 0, packet.len() as u32, packet.len() as u32].map(u32::to_be_bytes).concat());
        file.extend(packet);
    }
    file
}
