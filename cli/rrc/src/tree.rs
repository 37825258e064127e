//! The one tree that every reader builds. It knows no ASN.1 types.

/// The forms of dump, as far as they spell values differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// ASN.1 value notation.
    Notation,
    /// srsRAN's JSON, which leaves out `setup` and every alternative of type NULL.
    Json,
    Xer,
    /// Wireshark's text: `name (index)`, or a number and its unit.
    Wireshark,
    /// tshark's JSON, whose enumerations are indexes.
    TsharkJson,
}

/// A field, an alternative or a list's entry.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// As printed. An entry has none, or its type's.
    pub name: String,
    /// A simple value, as printed.
    pub text: String,
    pub children: Vec<Node>,
    pub line: u32,
    /// The decoder skipped an extension of this SEQUENCE.
    pub undecoded: bool,
}

impl Node {
    pub fn new(name: &str, text: &str, line: u32) -> Self {
        Self { name: name.into(), text: text.into(), line, ..Self::default() }
    }

    pub fn is(&self, name: &str) -> bool {
        same(&self.name, name)
    }

    pub fn is_any(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.is(name))
    }

    pub fn child(&self, name: &str) -> Option<&Node> {
        self.children.iter().find(|child| child.is(name))
    }

    /// Its fields and those of its extension groups, which asn1c calls `ext1`, `ext2` and so on.
    pub fn fields(&self) -> Vec<&Node> {
        let is_group = |node: &Node| {
            let numbered = node.name.strip_prefix("ext").is_some_and(|number| number.parse::<u8>().is_ok());
            numbered || node.name.is_empty() && node.text.is_empty()
        };
        self.children.iter().flat_map(|child| if is_group(child) { child.fields() } else { vec![child] }).collect()
    }

    /// A simple value. XER prints an identifier as an empty element, which in a list is the entry itself.
    pub fn scalar(&self) -> &str {
        match &self.children[..] {
            _ if !self.text.is_empty() => &self.text,
            [] => &self.name,
            [only] if only.children.is_empty() && only.text.is_empty() => &only.name,
            _ => "",
        }
    }

    /// A BOOLEAN.
    pub fn boolean(&self) -> Option<bool> {
        match self.scalar().split(' ').next()?.to_ascii_lowercase().as_str() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        }
    }

    /// Whether this SetupRelease is a release.
    pub fn is_release(&self, form: Form) -> bool {
        let bare = form == Form::Json && self.children.is_empty() && self.text.is_empty();
        bare || self.child("release").is_some() || self.text == "release"
    }

    /// How many nodes it has, with itself.
    pub fn size(&self) -> usize {
        1 + self.children.iter().map(Node::size).sum::<usize>()
    }
}

/// Compares identifiers. Tools differ in case, hyphens and underscores, and so do versions of the standard.
pub fn same(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|byte| !matches!(byte, b'-' | b'_')).map(|byte| byte.to_ascii_lowercase())
    }
    letters(a).eq(letters(b))
}

/// An identifier less its `-r16` or `-v1700`, and the release that this names.
pub fn split_release(name: &str) -> (&str, Option<u8>) {
    let split = name.rsplit_once(['-', '_']).and_then(|(stem, suffix)| {
        let digits = suffix.strip_prefix('r').filter(|digits| digits.len() == 2);
        let digits = digits.or(suffix.strip_prefix('v').filter(|digits| digits.len() == 4))?;
        Some((stem, digits.get(..2)?.parse().ok()))
    });
    split.filter(|(_, release)| release.is_some()).unwrap_or((name, None))
}
