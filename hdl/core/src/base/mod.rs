//! What every block is made from: signal types, the pipeline stage, memories, and arithmetic on time.

mod cut;
mod described;
mod fifo;
mod instant;
mod job;
mod memory;
mod passed;
mod phase;
mod stage;
mod table;
mod update;

pub use cut::Cut;
pub use described::*;
pub use fifo::Fifo;
pub use harqack_regs::Build;
pub use instant::Instant;
pub use job::*;
pub use memory::{BitRam, LutRam, Ram};
pub use passed::Passed;
pub use phase::Phase;
pub use rust_hdl::prelude::{
    Bit, Bits, Clock, Constant, DFF, In, LiteralType, Local, Logic, LogicBlock, LogicInterface, LogicJoin, LogicLink,
    LogicState, LogicStruct, Out, Signal, Synth, ToBits, TypeDescriptor, TypeField, TypeKind, VCDValue, VerilogLiteral,
    ast, bit_cast, block, clock, clog2, dff_setup, hdl_gen, logic, probe, synth, type_descriptor,
};
pub use stage::{Sink, Source, Stage};
pub use table::{Setting, Table, TableWrite};
pub use update::*;

/// A block, or a part of one, that is sized by the build.
pub trait FromBuild {
    fn from_build(build: &Build) -> Self;
}

macro_rules! by_default {
    ($([$($generics:tt)*] $type:ty,)+) => {$(
        impl<$($generics)*> FromBuild for $type {
            fn from_build(_: &Build) -> Self {
                Self::default()
            }
        }
    )+};
}

by_default! {
    [D: rust_hdl::prelude::Direction, T: Synth] Signal<D, T>,
    [T: Synth] DFF<T>,
    [T: Synth] Cut<T>,
    [T: Synth] Sink<T>,
    [T: Synth] Source<T>,
}

/// Declares a block. A field is built from the [`Build`] by its type, or by the expression after its `=`.
macro_rules! hardware {
    (@value $build:ident) => { $crate::base::FromBuild::from_build($build) };
    (@value $build:ident $value:expr) => { $value };
    (
        $(#[$meta:meta])*
        pub struct $name:ident($build:ident) {
            $($(#[$field_meta:meta])* $vis:vis $field:ident: $type:ty $(= $value:expr)?,)+
        }
    ) => {
        $(#[$meta])*
        #[derive(LogicBlock)]
        pub struct $name {
            $($(#[$field_meta])* $vis $field: $type,)+
        }

        impl $crate::base::FromBuild for $name {
            fn from_build($build: &Build) -> Self {
                Self { $($field: hardware!(@value $build $($value)?),)+ }
            }
        }
    };
}
pub(crate) use hardware;

/// A number as a constant signal. rust-hdl exports a Rust `const` as an undefined name.
pub fn constant<const N: usize>(value: usize) -> Constant<Bits<N>> {
    Constant::new(value.to_bits())
}

/// The constants `0..count`, for a loop that needs its index as a value.
pub fn indexes<const N: usize>(count: usize) -> Vec<Constant<Bits<N>>> {
    (0..count).map(constant).collect()
}

/// A constant whose `count` lowest bits are set.
pub fn ones<const N: usize>(count: usize) -> Constant<Bits<N>> {
    Constant::new((0..count).fold(Bits::default(), |bits, i| bits.replace_bit(i, true)))
}

/// The feedback slots that have memory: those open, one for a report of SPS alone, and one for that report's SPS bits.
pub fn contexts(build: &Build) -> usize {
    build.open_slots + 2
}

/// Bits of a part's number: two sub-codebooks and SPS, and with multicast up to 24 groups.
pub fn part_bits(build: &Build) -> usize {
    if build.multicast { 5 } else { 2 }
}

/// Entries of a memory indexed by [`CellProcess`].
pub fn processes(build: &Build) -> usize {
    (build.cells - 1) * 32 + build.processes
}
