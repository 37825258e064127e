//! Prints expressions. Operands are as wide as their operation and a concatenation extends them, so Verilog's own
//! rules of width never come into play.

use super::names::{Namer, constant_name};
use super::select::indexed;
use crate::expr::{Expr, Node, Op};
use crate::netlist::NetId;
use num_bigint::BigUint;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The names of one module.
#[derive(Default)]
pub struct Symbols {
    pub namer: Namer,
    pub nets: BTreeMap<NetId, String>,
    /// The values of enumerations that have been printed, by type, width, value and variant.
    pub constants: BTreeMap<(String, usize, BigUint, Rc<str>), String>,
}

pub fn literal(width: usize, value: &BigUint) -> String {
    match width {
        1 => format!("1'b{value}"),
        _ if value.bits() <= 6 => format!("{width}'d{value}"),
        _ => format!("{width}'h{value:x}"),
    }
}

fn symbol(op: Op, width: usize) -> &'static str {
    match op {
        Op::And if width == 1 => "&&",
        Op::Or if width == 1 => "||",
        Op::And => "&",
        Op::Or => "|",
        Op::Xor => "^",
        Op::Add => "+",
        Op::Sub => "-",
        Op::Mul => "*",
        Op::Shl => "<<",
        Op::Shr => ">>",
        Op::Eq => "==",
        Op::Lt => "<",
        Op::Gt => ">",
    }
}

/// The symbol and the operands of an expression that is written with one between them.
fn infix(expr: &Expr) -> Option<(&'static str, &Expr, &Expr)> {
    match expr.node() {
        Node::Binary(op, a, b) => Some((symbol(*op, expr.width), a, b)),
        Node::Not(inner) => match inner.node() {
            Node::Binary(Op::Eq, a, b) => Some(("!=", a, b)),
            Node::Binary(Op::Lt, a, b) => Some((">=", a, b)),
            Node::Binary(Op::Gt, a, b) => Some(("<=", a, b)),
            _ => None,
        },
        _ => None,
    }
}

impl Symbols {
    pub fn print(&mut self, expr: &Expr) -> String {
        if let Some((symbol, a, b)) = infix(expr) {
            return format!("{} {symbol} {}", self.operand(a, symbol, true), self.operand(b, symbol, false));
        }
        if let Some((net, offset)) = indexed(expr) {
            let count = if expr.width == 1 { String::new() } else { format!(" +: {}", expr.width) };
            return format!("{}[{}{count}]", self.print(net), self.print(&offset));
        }
        match expr.node() {
            Node::Const(value, None) => literal(expr.width, value),
            Node::Const(value, Some(variant)) => {
                let enumeration = variant.split(':').next().unwrap_or_default().to_owned();
                let entry = self.constants.entry((enumeration, expr.width, value.clone(), variant.clone()));
                entry.or_insert_with(|| self.namer.claim(&constant_name(variant))).clone()
            }
            Node::Net(id) => self.nets[id].clone(),
            Node::Concat(parts) => {
                format!("{{{}}}", parts.iter().rev().map(|part| self.print(part)).collect::<Vec<_>>().join(", "))
            }
            Node::Slice(net, low) if expr.width == 1 => format!("{}[{low}]", self.print(net)),
            Node::Slice(net, low) => format!("{}[{}:{low}]", self.print(net), low + expr.width - 1),
            Node::Not(inner) => format!("{}{}", if expr.width == 1 { "!" } else { "~" }, self.primary(inner)),
            Node::Reduce(op, inner) => format!("{}{}", symbol(*op, inner.width), self.primary(inner)),
            Node::Binary(..) => unreachable!("it is infix"),
        }
    }

    fn primary(&mut self, expr: &Expr) -> String {
        let text = self.print(expr);
        if matches!(expr.node(), Node::Binary(..) | Node::Not(_) | Node::Reduce(..)) {
            format!("({text})")
        } else {
            text
        }
    }

    /// Parentheses are left out only where no reader has to look up the precedence.
    fn operand(&mut self, expr: &Expr, outer: &str, is_left: bool) -> String {
        let bare = match (outer, infix(expr).map(|inner| inner.0)) {
            (_, None) => !matches!(expr.node(), Node::Reduce(..)),
            ("&&" | "||", Some("==" | "!=" | "<" | "<=" | ">" | ">=")) => true,
            ("&&" | "||" | "&" | "|" | "^", Some(inner)) => inner == outer,
            ("+" | "-", Some("+" | "-")) => is_left,
            _ => false,
        };
        if bare { self.print(expr) } else { self.primary(expr) }
    }
}
