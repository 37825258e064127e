//! Memory primitives. Like rust-hdl's own `RAM` they are behavioural arrays, but sized at export, with a read enable,
//! and with no initial contents. An address is cut to the bits that the depth needs.

use super::*;

/// The Verilog index that an address port gives in a memory of `depth` entries, and the last such index.
fn addressing(port: &str, port_bits: usize, depth: usize) -> (String, usize) {
    match clog2(depth) {
        0 => ("0".into(), 0),
        bits if bits >= port_bits => (port.into(), (1 << port_bits) - 1),
        bits => (format!("{port}[{}:0]", bits - 1), (1 << bits) - 1),
    }
}

/// The contents of a memory in rust-hdl's own simulator.
#[derive(Default)]
struct Contents<T> {
    depth: usize,
    entries: std::collections::HashMap<usize, T>,
}

impl<T: Synth> Contents<T> {
    fn new(depth: usize) -> Self {
        Self { depth, entries: std::collections::HashMap::new() }
    }

    fn at(&mut self, address: impl Synth) -> &mut T {
        self.entries.entry(address.verilog().as_usize() % self.depth.next_power_of_two()).or_default()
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
    pub fn new(depth: usize) -> Self {
        Self { _contents: Contents::new(depth.min(1 << A::BITS)), ..Self::default() }
    }
}

/// The array and the read port of a block RAM. Under `HARQACK_COLLISIONS`, a read that meets a write is corrupted,
/// which shows in simulation that nothing relies on it.
fn block_ram(width: usize, depth: usize, address_bits: [usize; 2]) -> (String, String) {
    let (read, last) = addressing("read_address", address_bits[0], depth);
    let (write, _) = addressing("write_address", address_bits[1], depth);
    let style = if depth > 2 { ", ram_style = \"block\"" } else { "" };
    let top = width - 1;
    let text = format!(
        "(* no_rw_check{style} *) reg [{top}:0] entries [0:{last}];\n\
         reg [{top}:0] raw;\n\
         always @(posedge clock) begin\n    if (read) raw <= entries[{read}];\n\
         `ifdef HARQACK_COLLISIONS\n    if (read && write && {read} == {write}) raw <= ~entries[{read}];\n`endif\n    \
         data <= raw;\nend\n"
    );
    (text, write)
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
        let (array, write) = block_ram(T::BITS, self._contents.depth, [A::BITS, W::BITS]);
        Verilog::Custom(format!("{array}always @(posedge clock) if (write) entries[{write}] <= write_data;"))
    }
}

/// A [`Ram`] of 16-bit rows that writes only the bits in `write_mask`.
#[derive(LogicBlock, Default)]
pub struct BitRam {
    pub clock: Signal<In, Clock>,
    pub read: Signal<In, Bit>,
    pub read_address: Signal<In, Bits<14>>,
    pub data: Signal<Out, Bits<16>>,
    pub write: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<14>>,
    pub write_mask: Signal<In, Bits<16>>,
    pub write_data: Signal<In, Bits<16>>,
    _contents: Contents<Bits<16>>,
    _raw: Bits<16>,
}

impl BitRam {
    pub fn new(depth: usize) -> Self {
        Self { _contents: Contents::new(depth), ..Self::default() }
    }
}

impl Logic for BitRam {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            self.data.next = self._raw;
            if self.read.val() {
                self._raw = *self._contents.at(self.read_address.val());
            }
            if self.write.val() {
                let row = self._contents.at(self.write_address.val());
                *row = (*row & !self.write_mask.val()) | (self.write_data.val() & self.write_mask.val());
            }
        }
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        let (array, write) = block_ram(16, self._contents.depth, [14, 14]);
        let bits: String =
            (0..16).map(|i| format!("    if (write_mask[{i}]) entries[{write}][{i}] <= write_data[{i}];\n")).collect();
        Verilog::Custom(format!("{array}always @(posedge clock) if (write) begin\n{bits}end"))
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
    pub fn new(depth: usize) -> Self {
        Self { _contents: Contents::new(depth), ..Self::default() }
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
        let (read, last) = addressing("read_address", A::BITS, self._contents.depth);
        let (write, _) = addressing("write_address", A::BITS, self._contents.depth);
        let top = T::BITS - 1;
        Verilog::Custom(format!(
            "reg [{top}:0] entries [0:{last}];\n\
             wire [{top}:0] entry = entries[{read}];\n\
             always @(*) data = entry;\n\
             always @(posedge clock) if (write) entries[{write}] <= write_data;"
        ))
    }
}
