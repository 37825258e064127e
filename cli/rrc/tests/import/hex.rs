//! UPER and captures, through tshark. The messages are written out bit by bit, a word for each field.

use crate::*;
use harqack_rrc::Message;
use serde_json::json;

/// Semi-static, with 16 processes.
const GROUP: &str = "0 0001100 00  0 00000000 0  0 00001  0 00000000001000000  1 0 0010 101  01";

/// 30 kHz, with 7 downlink and 2 uplink slots in 5 ms.
const SIB1: &str = "00010000000  0 0 0000  0 00 0000 0 0 0000 0001 000000000000000000000000000000000001 1
    0 0001  0 000 00 000000011000 000 0 000000000000 001 001101001  0 00 0 0111000011001011 001  0 00  0 0 00 000 00
    0 10000000 010  0 0 001  0 110 000000111 0110 000000010 0100  0111111";

fn bytes(bits: &str) -> Vec<u8> {
    let bits: Vec<u8> = bits.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
    bits.chunks(8).map(|byte| byte.iter().fold(0, |sum, bit| sum << 1 | bit) << (8 - byte.len())).collect()
}

/// As an OCTET STRING.
fn contained(bits: &str) -> String {
    let inner = bytes(bits);
    [inner.len() as u8].iter().chain(&inner).map(|byte| format!("{byte:08b}")).collect()
}

fn hex(bits: &str) -> String {
    bytes(bits).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn reconfiguration() -> String {
    format!("01 0 01000 {}", contained(GROUP))
}

#[track_caller]
fn assert_group(outcome: &Outcome) {
    assert_eq!(
        json!([outcome.config["codebook"], outcome.config["cells"][0]["harq_processes"]]),
        json!(["semi-static", 16])
    );
}

#[test]
fn the_type_is_told() {
    let setup = format!("0 01 00 0 00 0 00000 {}", contained(GROUP));
    for bits in [GROUP.into(), reconfiguration(), format!("0 0000 {}", reconfiguration()), setup] {
        assert_group(&import(&[hex(&bits)]));
    }
    for text in [hex(SIB1), hex(&format!("0 1 {SIB1}")) + "000000"] {
        assert_eq!(import(&[text]).config["cells"][0]["tdd"], after(&[])["cells"][0]["tdd"]);
    }
}

#[test]
fn the_type_can_be_given() {
    let as_type = |message, text: String| try_with(Options { message: Some(message), ..options() }, &[text]);
    let with_mac_i = hex(GROUP) + "a1b2c3d4";
    assert_refused(&[&with_mac_i], "--message");
    assert_group(&as_type(Message::CellGroupConfig, with_mac_i).unwrap());
    assert_has(&as_type(Message::Sib1, hex(GROUP)).unwrap_err(), "(tried SIB1, BCCH-DL-SCH-Message)");
}

#[test]
fn as_people_paste_it() {
    let sib1 = bytes(SIB1);
    let joined = |part: &[u8], prefix: &str, gap: &str| {
        part.iter().map(|byte| format!("{prefix}{byte:02X}")).collect::<Vec<_>>().join(gap)
    };
    let dump = |line: &dyn Fn(usize, &[u8]) -> String| {
        (0..).step_by(16).zip(sib1.chunks(16)).map(|(at, row)| line(at, row)).collect()
    };
    let pasted: [String; 6] = [
        format!("# SIB1\r\n{}\r\n", joined(&sib1, "", ":")),
        format!("{{ {} }};", joined(&sib1, "0x", ",\n")),
        format!("'{}'H", joined(&sib1, "", " ")),
        format!("0x{}", hex(SIB1)),
        // The column of characters can look like hex.
        dump(&|at, row| format!("{at:04x}:  {:47}  ab cd\n", joined(row, "", " "))),
        dump(&|at, row| format!("{at:08x}  {:47}  |..|\n", joined(row, "", " "))) + &format!("{:08x}\n", sib1.len()),
    ];
    let expected = import(&[hex(SIB1)]).config;
    for text in pasted {
        assert_eq!(import(&[&text]).config, expected, "{text}");
    }
    assert_refused(&["5c00b"], "odd number of hex digits");
    assert_refused(&["0000 5c 00\n0010 b0 01"], "0:2: the offset is 0x10, but 0x2 bytes come before it");
}

#[test]
fn hex_that_is_cut_short_is_an_error() {
    // The second has its cell group off the byte boundary, where tshark fills in a last byte that is missing.
    for text in [hex(GROUP), hex(&format!("0 0000 {}", reconfiguration())), hex(SIB1)] {
        assert_refused(&[&text[..text.len() - 2]], "cut short");
    }
    assert_refused(
        &[message("rrcSetup", &format!("masterCellGroup '{}'H", &hex(GROUP)[..10]))],
        "0:1: masterCellGroup: tshark cannot",
    );
    assert_refused(&[message("rrcSetup", "masterCellGroup '0C00 ...'H")], "neither decoded nor whole");
}

#[test]
fn a_container_in_hex_is_decoded() {
    let xer = format!("<RRCSetup><masterCellGroup>\n{}\n</masterCellGroup></RRCSetup>", hex(GROUP));
    let lte = format!("{{ nr-SecondaryCellGroupConfig-r15 '{}'H }}", hex(&reconfiguration()));
    for text in [xer, lte, format!("{{ \"masterCellGroup\": \"{}\" }}", hex(GROUP))] {
        assert_group(&import(&[text]));
    }
}

#[test]
fn a_capture_applies_in_order() {
    // A little-endian pcap of exported PDUs.
    let mut capture = [0xa1b2_c3d4, 0x0004_0002, 0, 0, 65_535, 252].map(u32::to_le_bytes).concat();
    for (dissector, bits) in
        [("nr-rrc.bcch.dl.sch", format!("0 1 {SIB1}")), ("nr-rrc.cellgroupconfig_msg", GROUP.into())]
    {
        let packet = [&[0, 12, 0, 28], format!("{dissector:\0<32}").as_bytes(), &bytes(&bits)].concat();
        capture.extend([0, 0, packet.len() as u32, packet.len() as u32].map(u32::to_le_bytes).concat());
        capture.extend(packet);
    }
    let outcome = import(&[&capture]);
    assert_group(&outcome);
    assert_eq!(outcome.config["cells"][0]["tdd"]["pattern1"]["dl_slots"], 7);
    assert_refused(&[&capture[..capture.len() - 3]], "tshark failed");
    assert_refused(&[&capture[..24]], "tshark finds no NR RRC configuration");
}

#[test]
fn a_private_link_type_holds_bare_messages() {
    let capture = |packets: &[Vec<u8>]| {
        let mut capture = [0xa1b2_c3d4, 0x0004_0002, 0, 0, 65_535, 147].map(u32::to_le_bytes).concat();
        for packet in packets {
            capture.extend([0, 0, packet.len() as u32, packet.len() as u32].map(u32::to_le_bytes).concat());
            capture.extend(packet);
        }
        capture
    };
    let outcome = import(&[&capture(&[bytes(SIB1), bytes(GROUP)])]);
    assert_group(&outcome);
    assert_eq!(outcome.config["cells"][0]["tdd"]["pattern1"]["dl_slots"], 7);
    assert_refused(&[&capture(&[bytes(GROUP), vec![0xff]])], "frame 2");
    assert_refused(&[&capture(&vec![bytes(GROUP); 33])], "tshark finds no NR RRC configuration");
}
