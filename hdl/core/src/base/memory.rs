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

/// The arrays and ports of a memory that is split into lanes of `lane` bits, each written if `enable` of its lowest bit
/// holds. Under `HARQACK_COLLISIONS`, a read that meets a write is corrupted, which shows that nothing relies on it.
fn arrays(width: usize, lane: usize, depth: usize, address_bits: [usize; 2], enable: fn(usize) -> String) -> Verilog {
    let (read, last) = addressing("read_address", address_bits[0], depth);
    let (write, _) = addressing("write_address", address_bits[1], depth);
    let style = if depth > 16 { ", ram_style = \"block\"" } else { "" };
    let lanes = |line: &dyn Fn(usize, usize) -> String| {
        (0..width).step_by(lane).map(|low| line(low, (low + lane).min(width) - 1) + "\n").collect::<String>()
    };
    let declarations =
        lanes(&|low, high| format!("(* no_rw_check{style} *) reg [{}:0] lane{low} [0:{last}];", high - low));
    let reads = |invert: &str| lanes(&|low, high| format!("        raw[{high}:{low}] <= {invert}lane{low}[{read}];"));
    let writes = lanes(&|low, high| {
        let bits = if width == 1 { String::new() } else { format!("[{high}:{low}]") };
        format!("        {}lane{low}[{write}] <= write_data{bits};", enable(low))
    });
    let (top, plain, corrupted) = (width - 1, reads(""), reads("~"));
    Verilog::Custom(format!(
        "{declarations}reg [{top}:0] raw;
always @(posedge clock) begin
    if (read) begin
{plain}    end
`ifdef HARQACK_COLLISIONS
    if (read && write && {read} == {write}) begin
{corrupted}    end
`endif
    data <= raw;
    if (write) begin
{writes}    end
end"
    ))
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
        // A deep memory is split by width, one block RAM a lane, so that its output needs no multiplexer.
        let depth = self._contents.depth.next_power_of_two();
        let lane = if depth > 2048 {
            16384 / depth
        } else if depth > 512 {
            18432 / depth
        } else {
            T::BITS
        };
        arrays(T::BITS, lane, depth, [A::BITS, W::BITS], |_| String::new())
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
        arrays(16, 1, self._contents.depth, [14, 14], |bit| format!("if (write_mask[{bit}]) "))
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
