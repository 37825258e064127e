//! The one place where bytes become text, and where the syntax is told.

use super::{Problem, limits};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

/// The syntax of a scenario file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// A sequence of JSON values.
    Json,
    /// One TOML document.
    Toml,
}

impl Syntax {
    /// The syntax that a file's extension names, in any case.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "json" | "jsonl" | "ndjson" => Some(Self::Json),
            "toml" => Some(Self::Toml),
            _ => None,
        }
    }
}

/// The input as UTF-8 with no byte-order mark, and its syntax. Bad UTF-8 is left for the parser, which knows the line.
pub fn decode(input: impl Read, path: &Path) -> Result<(impl BufRead, Syntax), Problem> {
    let mut text = BufReader::new(to_utf8(input)?);
    let (mut head, mut marks) = (Vec::new(), Vec::new());
    for byte in text.by_ref().take(limits::BYTES as u64).bytes() {
        let byte = byte?;
        head.push(byte);
        marks.extend(Some(byte).filter(|byte| !byte.is_ascii_whitespace()));
        if marks.len() == 2 {
            break;
        }
    }
    let syntax = match marks[..] {
        // No TOML document starts in these ways.
        [] | [b'{', ..] | [b'[', b'{' | b']'] => Syntax::Json,
        [b'`', b'`'] => return Err(Problem::new("starts with a Markdown code fence; remove the ``` lines")),
        _ => Syntax::of(path).unwrap_or(Syntax::Toml),
    };
    Ok((Cursor::new(head).chain(text), syntax))
}

/// UTF-8 or UTF-16 as UTF-8 with no byte-order mark. Bad UTF-8 passes through.
pub fn to_utf8(mut input: impl Read) -> Result<impl Read, Problem> {
    let mut head = Vec::new();
    input.by_ref().take(4).read_to_end(&mut head)?;
    // Both syntaxes start with an ASCII character, so its zero byte tells UTF-16 that has no mark.
    let encoding = match head[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..=255, 0, 0, 0] | [0, 0, 0, 1..=255] => {
            return Err(Problem::new("is UTF-32; save it as UTF-8 or UTF-16"));
        }
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4] => return Err(Problem::new("is compressed; unpack it first")),
        [0, 0, ..] => return Err(Problem::new("is not a text file")),
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    };
    let mut builder = DecodeReaderBytesBuilder::new();
    Ok(builder.encoding(encoding).utf8_passthru(true).strip_bom(true).build(Cursor::new(head).chain(input)))
}
