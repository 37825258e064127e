//! The generators behind the description.

/// One field of a [`Layout`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Field {
    /// Its name.
    pub name: &'static str,
    /// Its width in bits.
    pub width: u32,
    /// The name of the [`Code`] that it holds, if it holds one.
    pub code: Option<&'static str>,
    /// What it means.
    pub doc: &'static str,
}

/// Fields packed from bit 0 upwards, over as many 32-bit words as they need.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// Its name.
    pub name: &'static str,
    /// What it is.
    pub doc: &'static str,
    /// Its fields, lowest first.
    pub fields: &'static [Field],
}

impl Layout {
    /// Each field with its lowest bit.
    pub fn offsets(&self) -> impl Iterator<Item = (u32, &'static Field)> {
        self.fields.iter().scan(0, |next, field| Some((core::mem::replace(next, *next + field.width), field)))
    }

    /// Its width in bits.
    pub fn width(&self) -> u32 {
        self.fields.iter().map(|field| field.width).sum()
    }
}

/// An enumeration whose values count from 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Code {
    /// Its name.
    pub name: &'static str,
    /// What it is.
    pub doc: &'static str,
    /// The name and meaning of each value.
    pub values: &'static [(&'static str, &'static str)],
}

/// A struct with a [`Layout`].
pub trait Packed: Sized {
    /// Its layout.
    const LAYOUT: Layout;

    /// Its bits. Each field must fit its width.
    fn pack(&self) -> u128;

    /// The struct with these bits.
    fn unpack(bits: u128) -> Self;
}

/// The type of a field.
pub(crate) trait Value: Sized {
    fn to_bits(&self) -> u32;
    fn from_bits(bits: u32) -> Self;
}

impl Value for u32 {
    fn to_bits(&self) -> u32 {
        *self
    }

    fn from_bits(bits: u32) -> Self {
        bits
    }
}

impl Value for bool {
    fn to_bits(&self) -> u32 {
        (*self).into()
    }

    fn from_bits(bits: u32) -> Self {
        bits != 0
    }
}

/// A field is a `bool`, a number of the given width, or a code.
macro_rules! field {
    (type bool) => {
        bool
    };
    (type $width:literal) => {
        u32
    };
    (type $code:ident) => {
        $crate::$code
    };
    (width bool) => {
        1
    };
    (width $width:literal) => {
        $width
    };
    (width $code:ident) => {
        ($crate::$code::ALL.len() as u32).next_power_of_two().ilog2()
    };
    (code bool) => {
        None
    };
    (code $width:literal) => {
        None
    };
    (code $code:ident) => {
        Some(stringify!($code))
    };
}

macro_rules! generate_layouts {
    ($($(#[doc = $doc:literal])+ $name:ident { $($(#[doc = $field_doc:literal])+ $field:ident: $kind:tt,)+ })+) => {$(
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name {
            $($(#[doc = $field_doc])+ pub $field: $crate::layout::field!(type $kind),)+
        }

        impl $crate::Packed for $name {
            const LAYOUT: $crate::Layout = $crate::Layout {
                name: stringify!($name),
                doc: concat!($($doc),+),
                fields: &[$($crate::Field {
                    name: stringify!($field),
                    width: $crate::layout::field!(width $kind),
                    code: $crate::layout::field!(code $kind),
                    doc: concat!($($field_doc),+),
                }),+],
            };

            #[inline]
            fn pack(&self) -> u128 {
                let values = [$($crate::layout::Value::to_bits(&self.$field)),+];
                Self::LAYOUT.offsets().zip(values).fold(0, |bits, ((offset, field), value)| {
                    debug_assert!(u64::from(value) >> field.width == 0, "{value} does not fit {}", field.name);
                    bits | u128::from(value) << offset
                })
            }

            #[inline]
            fn unpack(bits: u128) -> Self {
                let mut values = Self::LAYOUT.offsets().map(|(offset, field)| (bits >> offset & ((1 << field.width) - 1)) as u32);
                Self { $($field: $crate::layout::Value::from_bits(values.next().unwrap_or(0)),)+ }
            }
        }
    )+};
}

macro_rules! generate_codes {
    ($($(#[doc = $doc:literal])+ $name:ident { $($(#[doc = $value_doc:literal])+ $value:ident,)+ })+) => {
        /// Every code.
        pub const CODES: &[$crate::Code] = &[$($crate::Code {
            name: stringify!($name),
            doc: concat!($($doc),+),
            values: &[$((stringify!($value), concat!($($value_doc),+))),+],
        }),+];
    $(
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[doc = $value_doc])+ $value,)+
        }

        impl $name {
            /// Its values, in order.
            pub const ALL: &[Self] = &[$(Self::$value),+];

            /// What this value means.
            pub fn doc(self) -> &'static str {
                [$(concat!($($value_doc),+)),+][self as usize].trim()
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::ALL[0]
            }
        }

        impl $crate::layout::Value for $name {
            fn to_bits(&self) -> u32 {
                *self as u32
            }

            fn from_bits(bits: u32) -> Self {
                Self::ALL.get(bits as usize).copied().unwrap_or_default()
            }
        }
    )+};
}

pub(crate) use {field, generate_codes, generate_layouts};
