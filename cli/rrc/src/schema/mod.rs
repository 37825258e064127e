//! The part of TS 38.331's ASN.1 that bears on the codebook: each field's type, and what its absence means.

#[derive(Debug)]
pub enum Type {
    Integer(i64, i64),
    /// In the standard's order, as tshark's JSON gives the index.
    Enumerated(&'static [&'static str]),
    Boolean,
    Bits(usize),
    /// Only its presence counts.
    Present,
    Sequence(&'static [Field]),
    Choice(&'static [Field]),
    /// A list of at most so many entries, which a new one replaces whole (6.1.3).
    List(&'static Type, usize),
    SetupRelease(&'static Type),
    AddMod(&'static AddMod),
}

/// A `ToAddModList`, with the lists beside it that change it.
#[derive(Debug)]
pub struct AddMod {
    pub entry: Type,
    /// An entry's identity is the first of these that it has.
    pub keys: &'static [&'static str],
    pub release: &'static [&'static str],
    /// Lists whose entries extend those in the same position.
    pub parallel: &'static [&'static str],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Mandatory,
    /// Need M: absence keeps the value.
    Maintain,
    /// Need R, or Need S with a default: absence releases it.
    Release,
}

#[derive(Debug)]
pub struct Field {
    pub name: &'static str,
    pub need: Need,
    pub of: Type,
}

const fn must(name: &'static str, of: Type) -> Field {
    Field { name, need: Need::Mandatory, of }
}

const fn m(name: &'static str, of: Type) -> Field {
    Field { name, need: Need::Maintain, of }
}

const fn r(name: &'static str, of: Type) -> Field {
    Field { name, need: Need::Release, of }
}

macro_rules! add_mod {
    ($name:literal, $entry:expr, $keys:expr, $release:expr $(, $parallel:literal)*) => {
        m($name, Type::AddMod(&AddMod { entry: $entry, keys: &$keys, release: &$release, parallel: &[$($parallel),*] }))
    };
}

const SPACING: Type = Enumerated(&["kHz15", "kHz30", "kHz60", "kHz120", "kHz240", "kHz480", "kHz960"]);
const FACTOR: Type = Enumerated(&["n2", "n4", "n8"]);
const BWP_ID: Type = Integer(0, 4);

// After the macro, which they use.
mod bwp;
mod group;

use Type::{Enumerated, Integer};
pub use group::{CELL_GROUP, COMMON, MIB, RELEASERS, TYPE3_ID};
