//! Memories, with no initial contents. The printer knows them, and instantiates RAM modules in their place.

use rust_hdl::prelude::*;
use std::collections::HashMap;

/// Which entry an address means.
#[derive(Clone, Copy, Default)]
pub(crate) struct Addressing {
    /// The address bits that count.
    pub mask: u32,
    /// The entries, once those bits are packed.
    pub depth: usize,
}

impl Addressing {
    fn dense<A: Synth>(depth: usize) -> Self {
        let bits = clog2(depth).min(A::BITS);
        Self { mask: (1 << bits) - 1, depth: depth.clamp(1, 1 << bits) }
    }

    fn sparse(mask: u32) -> Self {
        Self { mask, depth: 1 << mask.count_ones() }
    }

    /// rust-hdl lets a block tell a probe nothing but its signals and a text.
    fn describe(self) -> Verilog {
        Verilog::Custom(format!("memory {} {}", self.mask, self.depth))
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (mask, depth) = text.strip_prefix("memory ")?.split_once(' ')?;
        Some(Self { mask: mask.parse().ok()?, depth: depth.parse().ok()? })
    }
}

/// A memory in rust-hdl's own simulator.
#[derive(Default)]
struct Contents<T> {
    addressing: Addressing,
    entries: HashMap<usize, T>,
}

impl<T: Synth> Contents<T> {
    fn new(addressing: Addressing) -> Self {
        Self { addressing, entries: HashMap::new() }
    }

    fn at(&mut self, address: impl Synth) -> &mut T {
        self.entries.entry(address.verilog().as_usize() & self.addressing.mask as usize).or_default()
    }
}

/// A memory whose `data` follows two clocks after `read`, and then holds. Reading an address on the clock that
/// writes it gives no defined value.
#[derive(LogicBlock, Default)]
pub struct Ram<A: Synth, T: Synth, W: Synth = A> {
    pub clock: Signal<In, Clock>,
    pub read: Signal<In, Bit>,
    pub read_address: Signal<In, A>,
    pub data: Signal<Out, T>,
    pub write: Signal<In, Bit>,
    pub write_address: Signal<In, W>,
    pub write_data: Signal<In, T>,
    _contents: Contents<T>,
    _raw: T,
}

impl<A: Synth, T: Synth, W: Synth> Ram<A, T, W> {
    /// An address is cut to the bits that `depth` needs. If it is still too high, its entry may not exist.
    pub fn new(depth: usize) -> Self {
        Self { _contents: Contents::new(Addressing::dense::<A>(depth)), ..Self::default() }
    }

    /// A memory that ignores the address bits outside `address_mask`.
    pub fn sparse(address_mask: u32) -> Self {
        Self { _contents: Contents::new(Addressing::sparse(address_mask)), ..Self::default() }
    }
}

impl<A: Synth, T: Synth, W: Synth> Logic for Ram<A, T, W> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            self.data.next = self._raw;
            if self.read.val() {
                self._raw = *self._contents.at(self.read_address.val());
            }
            if self.write.val() {
                *self._contents.at(self.write_address.val()) = self.write_data.val();
            }
        }
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        self._contents.addressing.describe()
    }
}

/// A small memory whose `data` follows `read_address` at once.
#[derive(LogicBlock, Default)]
pub struct LutRam<A: Synth, T: Synth> {
    pub clock: Signal<In, Clock>,
    pub read_address: Signal<In, A>,
    pub data: Signal<Out, T>,
    pub write: Signal<In, Bit>,
    pub write_address: Signal<In, A>,
    pub write_data: Signal<In, T>,
    _contents: Contents<T>,
}

impl<A: Synth, T: Synth> LutRam<A, T> {
    /// As [`Ram::new`].
    pub fn new(depth: usize) -> Self {
        Self { _contents: Contents::new(Addressing::dense::<A>(depth)), ..Self::default() }
    }

    /// As [`Ram::sparse`].
    pub fn sparse(address_mask: u32) -> Self {
        Self { _contents: Contents::new(Addressing::sparse(address_mask)), ..Self::default() }
    }
}

impl<A: Synth, T: Synth> Logic for LutRam<A, T> {
    fn update(&mut self) {
        if self.clock.pos_edge() && self.write.val() {
            *self._contents.at(self.write_address.val()) = self.write_data.val();
        }
        self.data.next = *self._contents.at(self.read_address.val());
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        self._contents.addressing.describe()
    }
}
