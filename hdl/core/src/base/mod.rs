//! What every block is made from: signal types, handshakes, memories, tables, and arithmetic on time.

mod described;
mod epoch;
mod fifo;
mod instant;
mod passed;
mod phase;
mod records;
mod row_store;
mod setup;
mod sizes;
mod stage;
mod stream;
mod table;
mod trim;

pub use described::*;
pub use epoch::Recent;
pub use fifo::Fifo;
pub use harqack_regs::Build;
pub use harqack_verilog::{LutRam, Ram};
pub use instant::Instant;
pub use passed::Passed;
pub use phase::Phase;
pub use records::*;
pub use row_store::{RowStore, Write};
pub use rust_hdl::prelude::{
    Bit, Bits, Clock, Constant, DFF, In, LiteralType, Local, Logic, LogicBlock, LogicInterface, LogicJoin, LogicLink,
    LogicState, LogicStruct, Out, Signal, Synth, ToBits, TypeDescriptor, TypeField, TypeKind, VCDValue, VerilogLiteral,
    ast, bit_cast, block, clock, clog2, dff_setup, hdl_gen, logic, probe, synth, type_descriptor,
};
pub use setup::GroupSetup;
pub use sizes::*;
pub use stage::Stage;
pub use stream::{Sink, Source};
pub use table::{Setting, Table, TablePort, TableWrite};
pub use trim::index_bits;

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
