//! ASN.1 value notation and JSON, anywhere in a log.
//!
//! They share one grammar, `name [:] value`. A JSON library would not do: srsRAN prints `{ { … } }`.

use super::{Dump, Lines, Origin, Sink, too_deep, too_many, tshark_json};
use crate::remark::Place;
use crate::tree::{Form, Node, same};
use crate::{Result, limits};
use harqack_scenario::excerpt;

/// A block that cannot be read is noise, unless it has one of these names.
const TELLING: [&str; 10] = [
    "rrcReconfiguration",
    "rrcSetup",
    "rrcResume",
    "cellGroupId",
    "CellGroupConfig",
    "masterCellGroup",
    "secondaryCellGroup",
    "nr-Config-r15",
    "servingCellConfigCommon",
    "BCCH-DL-SCH-Message",
];

pub fn read(text: &str, file: &Place, sink: Sink<Dump>) -> Result<()> {
    let mut parser = Parser { text, offset: 0, lines: Lines::new(text), values: 0, json: false };
    while let Some(start) = next_block(text, parser.offset) {
        let header = &text[parser.offset..start];
        parser.check_noise(start, file)?;
        (parser.offset, parser.values, parser.json) = (start, 0, false);
        let (name, first_line) = (last_name(header), parser.lines.at(start));
        match parser.item(0) {
            Ok(root) if root.child("_source").is_some() => sink(tshark_json::convert(root))?,
            Ok(root) => {
                let form = if parser.json { Form::Json } else { Form::Notation };
                sink(Dump {
                    root: Node { name: name.into(), ..root },
                    form,
                    origin: Origin::of(header),
                    damage: None,
                })?;
            }
            Err(Stop::Limit(cause)) => return Err(file.at(parser.line()).error(cause)),
            Err(Stop::Syntax(cause)) => {
                let words = text[start..parser.offset].split(|c| !is_name(c)).chain([name]);
                let mut words = words.map(|word| word.trim_end_matches("_element"));
                if words.any(|word| TELLING.iter().any(|telling| same(word, telling))) {
                    let cause = format_args!("the message from line {first_line} is cut short or damaged: {cause}");
                    return Err(file.at(parser.line()).error(cause));
                }
            }
        }
    }
    parser.check_noise(text.len(), file)
}

/// The next `{`, but for one among the characters of a hex dump, which Amarisoft prints before each message.
fn next_block(text: &str, mut from: usize) -> Option<usize> {
    loop {
        let start = from + text[from..].find('{')?;
        let mut words = text[from..start].rsplit('\n').next()?.split_whitespace();
        let is_hex = |word: &str, digits| word.len() == digits && word.bytes().all(|byte| byte.is_ascii_hexdigit());
        let offset = words.next().and_then(|word| word.strip_suffix(':'));
        if !(offset.is_some_and(|offset| is_hex(offset, 4)) && words.next().is_some_and(|word| is_hex(word, 2))) {
            return Some(start);
        }
        from = start + text[start..].find('\n')?;
    }
}

fn is_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_')
}

/// The name before a block, as in `value SIB1 ::=` or `MasterCellGroup:`.
fn last_name(header: &str) -> &str {
    header.rsplit(|c| !is_name(c)).find(|word| !matches!(*word, "" | "CONTAINING" | "setup")).unwrap_or("")
}

enum Stop {
    Syntax(String),
    Limit(String),
}

type Parsed<T> = std::result::Result<T, Stop>;

struct Parser<'a> {
    text: &'a str,
    offset: usize,
    lines: Lines<'a>,
    values: usize,
    /// A name was in quotes.
    json: bool,
}

impl<'a> Parser<'a> {
    fn line(&mut self) -> u32 {
        self.lines.at(self.offset)
    }

    /// Makes sure that the text to be skipped, up to `end`, has no line of a cell group that was not recognised.
    fn check_noise(&mut self, end: usize, file: &Place) -> Result<()> {
        const FIELD: &str = "cellGroupId";
        let noise = &self.text[self.offset..end];
        let is_field = |&(at, _): &(usize, &str)| {
            let mut value = noise[at + FIELD.len()..].trim_start_matches(['"', ':', ' ']).bytes();
            value.next().is_some_and(|digit| digit.is_ascii_digit()) && value.take(2).eq(*b",\n")
        };
        let Some((at, _)) = noise.match_indices(FIELD).find(is_field) else { return Ok(()) };
        let cause = "is outside a message: the { before it is missing, or other text is mixed into the lines";
        Err(file.at(self.lines.at(self.offset + at)).error_in(FIELD, cause))
    }

    /// The next byte that is neither space nor comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            let rest = self.text[self.offset..].trim_ascii_start();
            self.offset = self.text.len() - rest.len();
            let Some(comment) = rest.strip_prefix("--") else { return rest.bytes().next() };
            let bytes = comment.as_bytes();
            let end = (0..bytes.len()).find(|&i| bytes[i] == b'\n' || bytes[i..].starts_with(b"--"));
            self.offset += 2 + end.map_or(bytes.len(), |end| end + if bytes[end] == b'\n' { 0 } else { 2 });
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.offset += usize::from(found);
        found
    }

    fn expected<T>(&self, what: &str) -> Parsed<T> {
        let rest = &self.text[self.offset..];
        let found: String = rest.chars().take_while(|&c| c != '\n').take(61).collect();
        Err(Stop::Syntax(match rest {
            "" => "the file ends inside it".into(),
            _ => format!("expected {what}, not {:?}", excerpt(&found)),
        }))
    }

    /// A block, a simple value, or a name with its value.
    fn item(&mut self, depth: usize) -> Parsed<Node> {
        self.values += 1;
        if depth > limits::DEPTH {
            return Err(Stop::Limit(too_deep()));
        } else if self.values > limits::VALUES {
            return Err(Stop::Limit(too_many()));
        }
        let (first, line) = (self.peek(), self.line());
        if let Some(open @ (b'{' | b'[')) = first {
            self.offset += 1;
            let children = self.block(if open == b'{' { b'}' } else { b']' }, depth)?;
            return Ok(Node { children, line, ..Node::default() });
        }
        let atom = self.atom()?;
        let quoted = first == Some(b'"');
        let is_identifier = first.is_some_and(|first| first.is_ascii_alphabetic());
        let named = match self.peek() {
            Some(b':') => quoted || is_identifier,
            Some(b',' | b'}' | b']') | None => false,
            Some(_) => is_identifier,
        };
        if !named {
            return Ok(Node::new("", atom, line));
        }
        self.json |= quoted;
        let colon = self.eat(b':');
        let after_name = self.offset;
        let value = self.item(depth + 1)?;
        if atom == "CONTAINING" {
            return Ok(Node { name: String::new(), ..value });
        } else if value.name.is_empty() {
            return Ok(Node { name: atom.into(), line, ..value });
        }
        // Only a CHOICE has a name after a name, and then with a colon. Anything else has lost a comma.
        let alternative = self.text[after_name..].trim_ascii_start().trim_start_matches(is_name);
        if !colon && !alternative.trim_ascii_start().starts_with(':') {
            return Err(Stop::Syntax(format!("a comma is missing after {:?}", excerpt(atom))));
        }
        Ok(Node { children: vec![value], ..Node::new(atom, "", line) })
    }

    fn block(&mut self, close: u8, depth: usize) -> Parsed<Vec<Node>> {
        let mut children = Vec::new();
        while !self.eat(close) {
            children.push(self.item(depth + 1)?);
            if !self.eat(b',') && self.peek() != Some(close) {
                return self.expected(&format!("a comma or {}", char::from(close)));
            }
        }
        Ok(children)
    }

    /// A word, a number, `'…'B`, `'…'H`, or the inside of a quoted string.
    fn atom(&mut self) -> Parsed<&'a str> {
        let rest = &self.text[self.offset..];
        let bytes = rest.as_bytes();
        let run = |from: usize, of: fn(u8) -> bool| from + bytes[from..].iter().take_while(|&&byte| of(byte)).count();
        let (atom, length) = match bytes.first() {
            Some(b'"') => {
                let mut end = 1;
                while end < bytes.len() && !matches!(bytes[end], b'"' | b'\n') {
                    end += if bytes[end] == b'\\' { 2 } else { 1 };
                }
                if bytes.get(end) != Some(&b'"') {
                    return self.expected("a string that ends on its line");
                }
                (&rest[1..end], end + 1)
            }
            Some(b'\'') => {
                // A printer ends a long string with dots.
                let end = run(1, |byte| byte.is_ascii_hexdigit() || byte.is_ascii_whitespace() || byte == b'.');
                if !matches!(bytes[end..], [b'\'', b'B' | b'H' | b'b' | b'h', ..]) {
                    return self.expected("'…'B or '…'H");
                }
                (&rest[..end + 2], end + 2)
            }
            _ => match run(0, |byte| is_name(byte.into()) || matches!(byte, b'.' | b'+')) {
                0 => return self.expected("a name or a value"),
                end => (&rest[..end], end),
            },
        };
        self.offset += length;
        Ok(atom)
    }
}
