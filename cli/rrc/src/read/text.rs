//! Makes plain text of a saved log, with its lines where they were.

use super::{LANDMARKS, read_all};
use crate::Result;
use crate::remark::Place;

/// Text with LF line ends. RRC is ASCII, so a byte that is not UTF-8 can only be in a log's header.
pub fn plain(bytes: Vec<u8>, file: &Place) -> Result<String> {
    let utf8 = read_all(harqack_scenario::to_utf8(&bytes[..]).map_err(|problem| file.locate(problem))?, file)?;
    drop(bytes);
    let mut text = String::from_utf8(utf8).unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into());
    // Joined files have marks inside, and text from a web page or a mail has no-break spaces.
    let tidy = [("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n"), ("\u{feff}", ""), ("\u{a0}", " "), ("\u{1a}", "")];
    for (from, to) in tidy {
        if text.contains(from) {
            text = text.replace(from, to);
        }
    }
    text = without_colours(&text);
    Ok(without_prefixes(&text))
}

/// Drops a terminal's escape sequences, such as `ESC[1;31m`.
fn without_colours(text: &str) -> String {
    fn after_code(piece: &str) -> &str {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        rest.strip_prefix(|c: char| c.is_ascii_alphabetic()).unwrap_or(rest)
    }
    let mut pieces = text.split("\x1b[");
    pieces.next().into_iter().chain(pieces.map(after_code)).collect()
}

/// Drops what journald, Docker or a mail puts before each line, from the lines around a landmark that has it.
fn without_prefixes(text: &str) -> String {
    fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
        text.split_inclusive('\n')
    }
    let (mut plain, mut done, mut end) = (String::new(), 0, 0);
    for line in lines(text) {
        let start = end;
        end += line.len();
        let Some(prefix) = prefix_of(line).filter(|_| start >= done) else { continue };
        let prefixed = |line: &str| strip(line, prefix).map(|_| line.len());
        let after: usize = lines(&text[end..]).map_while(prefixed).sum();
        if after > 0 {
            let first = start - lines(&text[done..start]).rev().map_while(prefixed).sum::<usize>();
            plain += &text[done..first];
            done = end + after;
            plain.extend(lines(&text[first..done]).filter_map(|line| strip(line, prefix)));
        }
    }
    plain + &text[done..]
}

/// What stands before the indentation of a landmark.
fn prefix_of(line: &str) -> Option<&str> {
    let at =
        LANDMARKS.iter().filter(|landmark| landmark.len() < line.len()).find_map(|landmark| line.find(landmark))?;
    let before = line[..at].trim_end_matches(|c: char| !c.is_whitespace());
    let indented = before.ends_with("  ") || before.ends_with('\t');
    Some(before.trim()).filter(|prefix| indented && !prefix.is_empty() && !prefix.contains('{'))
}

/// The line after a prefix that is like this one but for its numbers and the width of its gaps.
fn strip<'a>(line: &'a str, mut prefix: &str) -> Option<&'a str> {
    let is_gap: fn(char) -> bool = |c| matches!(c, ' ' | '\t');
    let mut rest = line.trim_start_matches(is_gap);
    while let Some(next) = prefix.chars().next() {
        (rest, prefix) = match [is_gap, |c| c.is_ascii_digit()].into_iter().find(|is_run| is_run(next)) {
            Some(is_run) => (rest.strip_prefix(is_run)?.trim_start_matches(is_run), prefix.trim_start_matches(is_run)),
            None => (rest.strip_prefix(next)?, &prefix[next.len_utf8()..]),
        };
    }
    rest.strip_prefix(is_gap).or(rest.trim().is_empty().then_some(rest))
}
