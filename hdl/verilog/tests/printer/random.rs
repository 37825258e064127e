//! Random blocks, full of masks and constants, give the outputs that running their statements in order gives.

use crate::tools::{Dice, ports, simulate};
use rust_hdl::prelude::ast::{
    VerilogBlockOrConditional as Else, VerilogCase, VerilogConditional, VerilogExpression as Ast, VerilogMatch,
    VerilogOp as Op, VerilogOpUnary as Unary, VerilogStatement as Statement,
};
use rust_hdl::prelude::*;

const WIDTHS: [usize; 8] = [1, 1, 2, 3, 5, 8, 13, 70];
const INPUTS: usize = 4;
const REGISTERS: usize = 5;
const LOCALS: usize = 5;
const OUTPUTS: usize = 3;

/// The signals are `reset`, the other inputs, each `q`, each `d`, the locals and the outputs.
const Q: usize = 1 + INPUTS;
const D: usize = Q + REGISTERS;
const LOCAL: usize = D + REGISTERS;
const OUTPUT: usize = LOCAL + LOCALS;

fn name(signal: usize) -> String {
    match signal {
        Q..D => format!("r{}$q", signal - Q),
        D..LOCAL => format!("r{}$d", signal - D),
        _ => format!("s{signal}"),
    }
}

fn mask(width: usize) -> u128 {
    (1 << width) - 1
}

/// An expression or a statement, and what it does to the values of the signals.
type Value = (Ast, Box<dyn Fn(&[u128]) -> u128>);
type Step = (Statement, Box<dyn Fn(&mut [u128])>);

fn run(steps: &[Step], signals: &mut [u128]) {
    steps.iter().for_each(|step| step.1(signals));
}

fn syntax(steps: &[Step]) -> Vec<Statement> {
    steps.iter().map(|step| step.0.clone()).collect()
}

fn read(signal: usize) -> Value {
    (Ast::Signal(name(signal)), Box::new(move |signals| signals[signal]))
}

fn assign(signal: usize, (ast, value): Value) -> Step {
    (Statement::Assignment(Ast::Signal(name(signal)), ast), Box::new(move |signals| signals[signal] = value(signals)))
}

fn branch((test, holds): Value, then: Vec<Step>, otherwise: Vec<Step>) -> Step {
    let statement = VerilogConditional { test, then: syntax(&then), otherwise: Else::Block(syntax(&otherwise)) };
    (
        Statement::If(statement),
        Box::new(move |signals| run(if holds(signals) == 1 { &then } else { &otherwise }, signals)),
    )
}

fn binary((a, left): Value, op: Op, (b, right): Value, width: usize) -> Value {
    let ast = Ast::Paren(Ast::Binary(a.into(), op.clone(), b.into()).into());
    let value = move |signals: &[u128]| {
        let (a, b) = (left(signals), right(signals));
        let by = u32::try_from(b).unwrap_or(u32::MAX);
        mask(width)
            & match op {
                Op::Add => a + b,
                Op::Sub => a.wrapping_sub(b),
                Op::Mul => a * b,
                Op::BitAnd | Op::LogicalAnd => a & b,
                Op::BitOr | Op::LogicalOr => a | b,
                Op::BitXor => a ^ b,
                Op::Shl => a.checked_shl(by).unwrap_or(0),
                Op::Shr => a.checked_shr(by).unwrap_or(0),
                Op::Eq => (a == b).into(),
                Op::Ne => (a != b).into(),
                Op::Lt => (a < b).into(),
                Op::Le => (a <= b).into(),
                Op::Gt => (a > b).into(),
                Op::Ge => (a >= b).into(),
            }
    };
    (ast, Box::new(value))
}

fn slice((ast, value): Value, (offset, low): Value, width: usize) -> Value {
    let value = move |signals: &[u128]| (value(signals) >> low(signals)) & mask(width);
    (Ast::Slice(ast.into(), width, offset.into()), Box::new(value))
}

fn number(value: u128) -> Value {
    (Ast::Literal(value.into()), Box::new(move |_| value))
}

struct Generator {
    dice: Dice,
    widths: Vec<usize>,
    /// The signals below this have a value.
    readable: usize,
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.dice.below(choices.len())].clone()
    }

    fn bits(&mut self, width: usize) -> u128 {
        let noise = u128::from(self.dice.next()) << 64 | u128::from(self.dice.next());
        let low = mask(self.dice.below(width + 1));
        self.pick(&[noise, noise, noise & 3, low, !low]) & mask(width)
    }

    fn constant(&mut self, width: usize) -> Value {
        let (ast, value) = number(self.bits(width));
        (Ast::Cast(ast.into(), width), value)
    }

    fn value(&mut self, width: usize, depth: usize) -> Value {
        let (other, inner) = (self.pick(&WIDTHS), depth.saturating_sub(1));
        match self.dice.below(if depth == 0 { 3 } else { 13 }) {
            0 => self.constant(width),
            1..=3 => {
                let signal = self.dice.below(self.readable);
                let low = self.dice.below(self.widths[signal]) * self.dice.below(2);
                slice(read(signal), number(low as u128), width)
            }
            4 => {
                let offset = if other < 8 { self.value(other, inner) } else { number(self.dice.below(4) as u128) };
                let whole = self.pick(&WIDTHS);
                slice(self.value(whole, inner), offset, width)
            }
            5 => {
                let (ast, value) = self.value(width, inner);
                (Ast::Unary(Unary::Not, ast.into()), Box::new(move |signals| !value(signals) & mask(width)))
            }
            6 => {
                binary(self.value(width, inner), self.pick(&[Op::Shl, Op::Shr]), self.value(other.min(8), inner), width)
            }
            7 => {
                let ((old, value), (bit, set)) = (self.value(width, inner), self.value(1, inner));
                let (offset, at) = if width < 2 { number(0) } else { self.value(width.ilog2() as usize, inner) };
                let value = move |signals: &[u128]| value(signals) & !(1 << at(signals)) | set(signals) << at(signals);
                (Ast::IndexReplace(old.into(), offset.into(), bit.into()), Box::new(value))
            }
            8..=10 if width == 1 => {
                let op = self.pick(&[Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge]);
                binary(self.value(other, inner), op, self.value(other, inner), 1)
            }
            11 if width == 1 => {
                let ((ast, value), op) = (self.value(other, inner), self.pick(&[Unary::All, Unary::Any, Unary::Xor]));
                let ast = Ast::Unary(op.clone(), ast.into());
                let value = move |signals: &[u128]| match (&op, value(signals).count_ones() as usize) {
                    (Unary::All, set) => (set == other).into(),
                    (Unary::Any, set) => (set > 0).into(),
                    (_, set) => set as u128 % 2,
                };
                (ast, Box::new(value))
            }
            8 if width == 13 => {
                slice(binary(self.value(16, inner), Op::Mul, self.value(16, inner), 32), number(5), width)
            }
            _ => {
                let op = self.pick(&[Op::Add, Op::Sub, Op::BitAnd, Op::BitAnd, Op::BitOr, Op::BitXor]);
                binary(self.value(width, inner), op, self.value(width, inner), width)
            }
        }
    }

    fn steps(&mut self, count: usize, depth: usize) -> Vec<Step> {
        (0..count).map(|_| self.step(depth)).collect()
    }

    fn step(&mut self, depth: usize) -> Step {
        let counts = [1 + self.dice.below(2), self.dice.below(3)];
        match self.dice.below(if depth == 0 { 1 } else { 5 }) {
            0 | 1 => {
                let signal = D + self.dice.below(self.widths.len() - D);
                assign(signal, self.value(self.widths[signal], 2))
            }
            2 | 3 => branch(self.value(1, 2), self.steps(counts[0], depth - 1), self.steps(counts[1], depth - 1)),
            _ => {
                let (test, subject) = self.value(2, 1);
                let arms: Vec<_> =
                    (0..counts[0] + counts[1] + 1).map(|arm| self.steps(counts[arm % 2], depth - 1)).collect();
                let label = |arm: usize| if arm + 1 < arms.len() { arm.to_string() } else { "default".into() };
                let cases = (0..arms.len()).map(|arm| VerilogCase { condition: label(arm), block: syntax(&arms[arm]) });
                let statement = Statement::Match(VerilogMatch { test, cases: cases.collect() });
                (
                    statement,
                    Box::new(move |signals| run(&arms[(subject(signals) as usize).min(arms.len() - 1)], signals)),
                )
            }
        }
    }

    /// Defaults, anything, and a reset.
    fn block(&mut self) -> Vec<Step> {
        let mut steps: Vec<_> = (0..REGISTERS).map(|i| assign(D + i, read(Q + i))).collect();
        for signal in LOCAL..self.widths.len() {
            steps.push(assign(signal, self.value(self.widths[signal], 2)));
            self.readable += 1;
        }
        steps.extend(self.steps(8, 2));
        let reset = (D..LOCAL).map(|signal| assign(signal, self.constant(self.widths[signal]))).collect();
        steps.push(branch(read(0), reset, Vec::new()));
        steps
    }
}

/// A block whose widths are chosen as the test runs.
struct Random {
    widths: Vec<usize>,
    steps: Vec<Step>,
}

impl Logic for Random {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let clock = |i| Statement::Assignment(Ast::Signal(format!("r{i}$clock")), Ast::Signal("clock".into()));
        Verilog::Combinatorial((0..REGISTERS).map(clock).chain(syntax(&self.steps)).collect())
    }
}

fn visit<D: Direction>(name: &str, width: usize, probe: &mut dyn Probe) {
    macro_rules! among {
        ($($width:literal)+) => {
            match width {
                $($width => Signal::<D, Bits<$width>>::default().accept(name, probe),)+
                _ => unreachable!(),
            }
        };
    }
    among!(1 2 3 5 8 13 70);
}

impl Block for Random {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, top: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(top, self);
        visit::<In>("clock", 1, probe);
        for (signal, &width) in self.widths.iter().enumerate() {
            match signal {
                ..Q => visit::<In>(&name(signal), width, probe),
                Q..D => {
                    probe.visit_start_scope(&format!("r{}", signal - Q), &DFF::<Bit>::default());
                    visit::<In>("clock", 1, probe);
                    visit::<In>("d", width, probe);
                    visit::<Out>("q", width, probe);
                    probe.visit_end_scope("", self);
                }
                D..LOCAL => {}
                LOCAL..OUTPUT => visit::<Local>(&name(signal), width, probe),
                _ => visit::<Out>(&name(signal), width, probe),
            }
        }
        probe.visit_end_scope(top, self);
    }
}

/// The Verilog of one block, its bench, and the lines that this should print.
fn case(seed: u64) -> (String, String, Vec<String>) {
    let mut generator = Generator { dice: Dice(seed), widths: vec![1], readable: LOCAL };
    for signal in 1..OUTPUT + OUTPUTS {
        let width =
            if (D..LOCAL).contains(&signal) { generator.widths[signal - REGISTERS] } else { generator.pick(&WIDTHS) };
        generator.widths.push(width);
    }
    let block = Random { steps: generator.block(), widths: generator.widths.clone() };
    let design = harqack_verilog::print(&block, &format!("top{seed}"), 0);

    let names: Vec<_> = (0..block.widths.len()).map(name).collect();
    let mut bench = format!("module bench{seed}; reg clock = 0;\n");
    for (kind, signals) in [("reg", 0..Q), ("wire", OUTPUT..names.len())] {
        bench.extend(signals.map(|signal| format!("{kind} [{}:0] {};\n", block.widths[signal] - 1, names[signal])));
    }
    let pins = names[..Q].iter().chain(&names[OUTPUT..]).map(|name| &name[..]).chain(["clock"]);
    let pins: Vec<_> = ports(&design, &format!("top{seed}"), pins).iter().map(|pin| format!(".{pin}({pin})")).collect();
    bench += &format!("top{seed} top({});\ninitial begin\n", pins.join(", "));

    let (mut signals, mut lines) = (vec![0; names.len()], Vec::new());
    for turn in 0..40 {
        for signal in 0..Q {
            signals[signal] = if signal == 0 { (turn % 16 == 0).into() } else { generator.bits(block.widths[signal]) };
            bench += &format!("{} = {}'d{}; ", names[signal], block.widths[signal], signals[signal]);
        }
        run(&block.steps, &mut signals);
        bench += "#1 ";
        if turn > 0 {
            bench +=
                &format!("$display(\"{seed} {turn}{}\", {}); ", " %0h".repeat(OUTPUTS), names[OUTPUT..].join(", "));
            lines.push(
                signals[OUTPUT..].iter().fold(format!("{seed} {turn}"), |line, value| format!("{line} {value:x}")),
            );
        }
        bench += "clock = 1; #1 clock = 0;\n";
        signals.copy_within(D..LOCAL, Q);
    }
    (design, bench + "end\nendmodule\n", lines)
}

/// `HARQACK_BLOCKS` asks for more of them.
#[test]
fn random_blocks_keep_their_meaning() {
    let count: u64 = std::env::var("HARQACK_BLOCKS").map_or(300, |count| count.parse().unwrap());
    for first in (0..count).step_by(100) {
        let cases: Vec<_> = (first..first + 100).map(case).collect();
        let (designs, benches): (String, String) = cases.iter().map(|case| (&case.0[..], &case.1[..])).unzip();
        let printed: std::collections::HashSet<_> = simulate(&designs, &benches).into_iter().collect();
        for (design, _, lines) in &cases {
            for line in lines {
                assert!(printed.contains(line), "no `{line}` (seed, clock, outputs) from\n{design}");
            }
        }
    }
}
