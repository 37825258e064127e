//! The signal types of the registers, tables and stream words, generated from their description.

use super::*;

/// A type that is read from the low bits of a number.
pub trait Unpack: Synth {
    fn unpack(bits: u128) -> Self;
}

impl Unpack for Bit {
    fn unpack(bits: u128) -> Self {
        bits & 1 == 1
    }
}

impl<const N: usize> Unpack for Bits<N> {
    fn unpack(bits: u128) -> Self {
        (bits & ((1 << N) - 1)).to_bits()
    }
}

macro_rules! field_type {
    (bool) => { Bit };
    ($width:literal) => { Bits<$width> };
    ($code:ident) => { $code };
}

/// `word.into()` reads a word as a struct, and `0.into()` is a struct of zeros. Both export as plain assignments.
macro_rules! conversions {
    ($name:ident) => {
        impl<const N: usize> From<Bits<N>> for $name {
            fn from(bits: Bits<N>) -> Self {
                Unpack::unpack(bits.to_u128())
            }
        }

        impl From<LiteralType> for $name {
            fn from(bits: LiteralType) -> Self {
                Unpack::unpack(bits.into())
            }
        }
    };
}

/// Declares packed structs, lowest field first. A field is a `bool`, a number of the given width, or another type.
macro_rules! packed {
    ($($(#[$meta:meta])* $name:ident { $($(#[$field_meta:meta])* $field:ident: $kind:tt,)+ })+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
        pub struct $name {
            $($(#[$field_meta])* pub $field: field_type!($kind),)+
        }

        impl Unpack for $name {
            fn unpack(bits: u128) -> Self {
                let mut rest = bits;
                let mut take = |width: usize| {
                    let low = rest;
                    rest = rest.checked_shr(width as u32).unwrap_or(0);
                    low
                };
                Self { $($field: Unpack::unpack(take(<field_type!($kind) as Synth>::BITS)),)+ }
            }
        }

        conversions!($name);
    )+};
}

/// Declares enumerations, numbered from 0.
macro_rules! states {
    ($($(#[$meta:meta])* $name:ident { $($(#[$value_meta:meta])* $value:ident,)+ })+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, LogicState)]
        pub enum $name {
            $($(#[$value_meta])* $value,)+
        }

        impl Unpack for $name {
            fn unpack(bits: u128) -> Self {
                let index = bits as usize & ((1 << Self::BITS) - 1);
                [$(Self::$value),+].get(index).copied().unwrap_or_default()
            }
        }

        conversions!($name);
    )+};
}
pub(crate) use {conversions, field_type, packed, states};

/// The entry of a configuration table.
pub trait Entry: Synth + From<Bits<64>> {
    const TABLE: harqack_regs::Table;
}

macro_rules! entries {
    ($($(#[$meta:meta])* $name:ident $fields:tt)+) => {
        packed! { $($name $fields)+ }
        $(impl Entry for $name {
            const TABLE: harqack_regs::Table = harqack_regs::Table::$name;
        })+
    };
}

macro_rules! map {
    ($(#[$meta:meta] $name:ident: $access:ident $(($layout:ident))?,)+) => {
        states! { Register { $($name,)+ } }
    };
}

harqack_regs::describe_codes!(states);
harqack_regs::describe_words!(packed);
harqack_regs::describe_registers!(packed);
harqack_regs::describe_tables!(entries);
harqack_regs::describe_map!(map);
