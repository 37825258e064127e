//! Blocks with the same inputs, and their outputs in Icarus Verilog and in rust-hdl's own simulator.

use crate::tools::{Dice, ports, simulate};
pub use rust_hdl::prelude::*;

#[derive(Clone, Copy)]
pub struct Inputs {
    pub reset: bool,
    pub a: u64,
    pub b: u64,
    pub word: u64,
}

pub trait Pins: Block {
    fn drive(&mut self, clock: bool, inputs: Inputs);
}

/// Declares a block with the inputs of a bench. A field is its default, or the value after its `=`.
macro_rules! bench {
    (@value) => { Default::default() };
    (@value $value:expr) => { $value };
    ($name:ident $(($($argument:tt)*))? { $($field:ident: $type:ty $(= $value:expr)?,)+ }) => {
        #[derive(LogicBlock)]
        struct $name {
            clock: Signal<In, Clock>,
            reset: Signal<In, Bit>,
            a: Signal<In, Bits<8>>,
            b: Signal<In, Bits<8>>,
            word: Signal<In, Bits<64>>,
            $($field: $type,)+
        }

        impl $name {
            fn new($($($argument)*)?) -> Self {
                let (clock, reset, a, b, word) = Default::default();
                Self { clock, reset, a, b, word, $($field: bench!(@value $($value)?),)+ }
            }
        }

        impl Pins for $name {
            fn drive(&mut self, clock: bool, inputs: Inputs) {
                (self.clock.next, self.reset.next) = (clock.into(), inputs.reset);
                (self.a.next, self.b.next, self.word.next) = (inputs.a.into(), inputs.b.into(), inputs.word.into());
            }
        }
    };
}
pub(crate) use bench;

pub type Output<const N: usize> = Signal<Out, Bits<N>>;
pub type Flag = Signal<Out, Bit>;

/// A reset, and then random inputs. The first are those with which rust-hdl's own Verilog goes wrong.
pub fn inputs() -> Vec<Inputs> {
    let mut dice = Dice(1);
    let random = |turn| {
        let (a, b) = if turn < 2 { (200, 100) } else { (dice.next() % 256, dice.next() % 256) };
        Inputs { reset: turn == 0, a, b, word: dice.next() }
    };
    (0..600).map(random).collect()
}

pub fn print(block: &dyn Block) -> String {
    harqack_verilog::print(block, "top", 50)
}

/// The name and the value of each output of the top block.
fn outputs(block: &dyn Block) -> Vec<(String, usize, u128)> {
    struct Outputs(usize, Vec<(String, usize, u128)>);
    impl Probe for Outputs {
        fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
            self.0 += 1;
        }

        fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
            self.0 -= 1;
        }

        fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
            if self.0 == 1 && atom.kind() == AtomKind::OutputParameter {
                let text = format!("{:x}", atom.verilog());
                let value = u128::from_str_radix(text.split('h').nth(1).unwrap(), 16).unwrap();
                self.1.push((name.into(), atom.bits(), value));
            }
        }
    }
    let mut probe = Outputs(0, Vec::new());
    block.accept("top", &mut probe);
    probe.1
}

/// The outputs of `design` after each clock of [`inputs`], or `None` where one has an unknown bit.
pub fn in_icarus(block: &dyn Block, design: &str) -> Vec<Vec<Option<u128>>> {
    let outputs = outputs(block);
    let names: Vec<_> = outputs.iter().map(|output| &output.0[..]).collect();
    let pins = ports(design, "top", ["clock", "reset", "a", "b", "word"].into_iter().chain(names.iter().copied()));
    let pins: Vec<_> = pins.iter().map(|pin| format!(".{pin}({pin})")).collect();
    let mut bench = "module bench; reg clock = 0, reset; reg [7:0] a, b; reg [63:0] word;\n".to_owned();
    bench.extend(outputs.iter().map(|(name, width, _)| format!("wire [{}:0] {name};\n", width - 1)));
    bench += &format!("top top({});\ninitial begin\n", pins.join(", "));
    let show = format!("$display(\"{}\", {});", "%h ".repeat(names.len()), names.join(", "));
    for Inputs { reset, a, b, word } in inputs() {
        let reset = u8::from(reset);
        bench += &format!("reset = {reset}; a = {a}; b = {b}; word = 64'd{word}; #1 clock = 1; #1 {show} clock = 0;\n");
    }
    let values = |line: &String| line.split_whitespace().map(|value| u128::from_str_radix(value, 16).ok()).collect();
    simulate(design, &(bench + "end\nendmodule\n")).iter().map(values).collect()
}

/// The outputs after each clock of [`inputs`].
pub fn in_rust(block: &mut impl Pins) -> Vec<Vec<u128>> {
    let turn = |inputs| {
        for clock in [false, true] {
            block.drive(clock, inputs);
            (0..12).for_each(|_| block.update_all());
        }
        outputs(block).into_iter().map(|output| output.2).collect()
    };
    inputs().into_iter().map(turn).collect()
}

/// Checks that the Verilog does what the Rust does, and returns it.
pub fn agrees(mut block: impl Pins) -> String {
    let design = print(&block);
    let (verilog, rust) = (in_icarus(&block, &design), in_rust(&mut block));
    assert_eq!(verilog.len(), rust.len());
    for (turn, (verilog, rust)) in verilog.into_iter().zip(rust).enumerate() {
        assert_eq!(verilog, rust.into_iter().map(Some).collect::<Vec<_>>(), "after clock {turn} of\n{design}");
    }
    design
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Phase {
    Idle,
    Busy,
    ReadOut,
    Extra,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Slot {
    pub time: Bits<6>,
    pub urgent: Bit,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Job {
    pub cell: Bits<3>,
    pub slot: Slot,
    pub phase: Phase,
    pub payload: Bits<60>,
}

impl<const N: usize> From<Bits<N>> for Job {
    fn from(bits: Bits<N>) -> Self {
        let bits: Bits<72> = bit_cast(bits);
        let phase = [Phase::Idle, Phase::Busy, Phase::ReadOut, Phase::Extra][bits.get_bits::<2>(10).index()];
        let slot = Slot { time: bits.get_bits(3), urgent: bits.get_bit(9) };
        Self { cell: bits.get_bits(0), slot, phase, payload: bits.get_bits(12) }
    }
}

impl From<LiteralType> for Job {
    fn from(value: LiteralType) -> Self {
        bits::<64>(value).into()
    }
}
