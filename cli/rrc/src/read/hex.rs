//! Hex as people paste it: bare, with separators, as a C array, or as a dump with offsets.

use crate::Result;
use crate::remark::Place;

/// The bytes of a file that holds only hex; `None` if it holds something else.
pub fn read(text: &str, file: &Place) -> Result<Option<Vec<u8>>> {
    let is_content = |line: &str| !(line.is_empty() || line.starts_with('#') || line.starts_with("//"));
    let lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| is_content(line));
    if lines
        .clone()
        .next()
        .and_then(|(line, _)| split_offset(line))
        .is_some_and(|(at, rest)| at == 0 && !rest.is_empty())
    {
        return read_dump(lines, file);
    }
    let mut digits = Vec::new();
    if !lines.into_iter().all(|(line, _)| push_digits(line, &mut digits)) || digits.is_empty() {
        return Ok(None);
    }
    pack(&digits).map(Some).ok_or_else(|| file.error("has an odd number of hex digits, so it is cut short"))
}

/// The bytes of an OCTET STRING in any form of dump.
pub fn octets(text: &str) -> Option<Vec<u8>> {
    let mut digits = Vec::new();
    push_digits(text, &mut digits).then(|| pack(&digits))?
}

fn push_digits(text: &str, digits: &mut Vec<u8>) -> bool {
    let text = text.trim_end_matches("'H").trim_end_matches("'h");
    text.split(|c: char| c.is_whitespace() || ",:;-'\"{}[]\\".contains(c)).all(|word| {
        let prefixed = ["0x", "0X", "x"].iter().find_map(|prefix| word.strip_prefix(prefix));
        // `0x5` is a whole byte.
        digits.extend(prefixed.filter(|word| word.len() == 1).map(|_| 0));
        prefixed.unwrap_or(word).chars().all(|c| c.to_digit(16).map(|digit| digits.push(digit as u8)).is_some())
    })
}

fn pack(digits: &[u8]) -> Option<Vec<u8>> {
    digits.len().is_multiple_of(2).then(|| digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect())
}

fn split_offset(line: &str) -> Option<(usize, &str)> {
    let (offset, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let offset = offset.trim_start_matches("0x").trim_end_matches(':');
    Some((usize::from_str_radix(offset, 16).ok().filter(|_| offset.len() >= 4)?, rest.trim_start()))
}

/// Lines of an offset, bytes and perhaps their characters, from xxd, `hexdump -C`, Wireshark or a log.
fn read_dump<'a>(lines: impl Iterator<Item = (&'a str, u32)> + Clone, file: &Place) -> Result<Option<Vec<u8>>> {
    if !lines.clone().all(|(line, _)| split_offset(line).is_some()) {
        return Ok(None);
    }
    let mut rows = lines.filter_map(|(line, number)| Some((split_offset(line)?, number))).peekable();
    let (mut bytes, mut width) = (Vec::new(), usize::MAX);
    while let Some(((offset, rest), line)) = rows.next() {
        if offset != bytes.len() {
            let cause = format_args!("the offset is {offset:#x}, but {:#x} bytes come before it", bytes.len());
            return Err(file.at(line).error(cause));
        }
        // The characters can look like hex. They stand after a full row, or after a wide gap.
        width = rows.peek().map_or(width, |((next, _), _)| next.saturating_sub(offset));
        let words = rest.split("   ").next().unwrap_or_default().split_whitespace();
        let is_hex = |word: &&str| word.bytes().all(|byte| byte.is_ascii_hexdigit());
        bytes.extend(words.take_while(is_hex).map_while(octets).flatten().take(width));
    }
    Ok(Some(bytes))
}
