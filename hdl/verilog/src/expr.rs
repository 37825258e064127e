//! Expressions of explicit width. The constructors fold what they can, and push slices down to the nets.

use crate::netlist::NetId;
use num_bigint::BigUint;
use std::ops::Range;
use std::rc::Rc;

/// The widest value that a simulator holds in a machine word.
pub const WORD: usize = 64;

/// A number whose `count` lowest bits are set.
pub fn ones(count: usize) -> BigUint {
    (BigUint::from(1_u8) << count) - 1_u8
}

/// The runs of set bits in `mask`, lowest first.
pub fn runs(mask: &BigUint) -> Vec<Range<usize>> {
    let set: Vec<usize> = (0..mask.bits()).filter(|&bit| mask.bit(bit)).map(|bit| bit as usize).collect();
    set.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect()
}

/// `value`, or `limit` if that is less.
pub fn at_most(value: &BigUint, limit: usize) -> usize {
    usize::try_from(value).map_or(limit, |value| value.min(limit))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Eq,
    Lt,
    Gt,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// With its name, if it is the value of an enumeration.
    Const(BigUint, Option<Rc<str>>),
    Net(NetId),
    /// Lowest part first.
    Concat(Vec<Expr>),
    /// From this bit up.
    Slice(Expr, usize),
    Not(Expr),
    /// `And`, `Or` or `Xor` of all bits.
    Reduce(Op, Expr),
    /// The operands have one width, except in a shift.
    Binary(Op, Expr, Expr),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub width: usize,
    node: Rc<Node>,
}

impl Expr {
    fn new(width: usize, node: Node) -> Self {
        Self { width, node: Rc::new(node) }
    }

    pub fn node(&self) -> &Node {
        &self.node
    }

    /// The low `width` bits of `value`.
    pub fn constant(width: usize, value: impl Into<BigUint>) -> Self {
        Self::new(width, Node::Const(value.into() & ones(width), None))
    }

    pub fn named(width: usize, value: usize, name: Rc<str>) -> Self {
        Self::new(width, Node::Const(value.into(), Some(name)))
    }

    pub fn zeros(width: usize) -> Self {
        Self::new(width, Node::Const(BigUint::ZERO, None))
    }

    pub fn net(id: NetId, width: usize) -> Self {
        if width == 0 { Self::zeros(0) } else { Self::new(width, Node::Net(id)) }
    }

    pub fn value(&self) -> Option<&BigUint> {
        if let Node::Const(value, _) = self.node() { Some(value) } else { None }
    }

    pub fn as_net(&self) -> Option<NetId> {
        if let Node::Net(id) = self.node() { Some(*id) } else { None }
    }

    fn is_zero(&self) -> bool {
        self.value() == Some(&BigUint::ZERO)
    }

    fn is_ones(&self) -> bool {
        self.value().is_some_and(|value| value.count_ones() == self.width as u64)
    }

    /// The width without leading zeros.
    pub fn significant(&self) -> usize {
        match self.node() {
            Node::Const(value, _) => value.bits() as usize,
            Node::Concat(parts) => parts.last().map_or(0, |top| self.width - top.width + top.significant()),
            _ => self.width,
        }
    }

    pub fn concat(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat: Vec<Self> = Vec::new();
        for part in parts.into_iter().filter(|part| part.width > 0) {
            let pieces = if let Node::Concat(pieces) = part.node() { pieces } else { std::slice::from_ref(&part) };
            for piece in pieces {
                match flat.last_mut().and_then(|last| Some((last.joined(piece)?, last))) {
                    Some((joined, last)) => *last = joined,
                    None => flat.push(piece.clone()),
                }
            }
        }
        match flat.len() {
            0 => Self::zeros(0),
            1 => flat.remove(0),
            _ => Self::new(flat.iter().map(|part| part.width).sum(), Node::Concat(flat)),
        }
    }

    /// This and the part above it as one, if they are constants or neighbours.
    fn joined(&self, above: &Self) -> Option<Self> {
        let width = self.width + above.width;
        match (self.node(), above.node()) {
            (Node::Const(low, _), Node::Const(high, _)) => Some(Self::constant(width, (high << self.width) | low)),
            (Node::Slice(a, low), Node::Slice(b, high)) if low + self.width == *high && a == b => {
                Some(a.slice(*low, width))
            }
            _ => None,
        }
    }

    /// Cut, or extended with zeros.
    pub fn resize(&self, width: usize) -> Self {
        self.slice(0, width)
    }

    /// Bits past the top are zeros.
    pub fn slice(&self, low: usize, width: usize) -> Self {
        if width == 0 || low >= self.width {
            return Self::zeros(width);
        }
        if low + width > self.width {
            return Self::concat([self.slice(low, self.width - low), Self::zeros(low + width - self.width)]);
        }
        if width == self.width {
            return self.clone();
        }
        let end = low + width;
        match self.node() {
            Node::Const(value, _) => Self::constant(width, value >> low),
            Node::Slice(inner, base) => inner.slice(base + low, width),
            Node::Not(inner) => inner.slice(low, width).not(),
            Node::Concat(parts) => {
                let mut next = 0;
                Self::concat(parts.iter().filter_map(|part| {
                    let start = next;
                    next += part.width;
                    let (from, to) = (low.max(start), end.min(next));
                    (from < to).then(|| part.slice(from - start, to - from))
                }))
            }
            Node::Binary(op @ (Op::And | Op::Or | Op::Xor), a, b) => {
                a.slice(low, width).binary(*op, &b.slice(low, width))
            }
            Node::Binary(op @ (Op::Add | Op::Sub | Op::Mul), a, b) if end < self.width => {
                a.resize(end).binary(*op, &b.resize(end)).slice(low, width)
            }
            Node::Binary(Op::Shl, a, by) if end < self.width => a.resize(end).binary(Op::Shl, by).slice(low, width),
            _ => Self::new(width, Node::Slice(self.clone(), low)),
        }
    }

    /// The bits in `mask`, packed.
    pub fn gather(&self, mask: &BigUint) -> Self {
        Self::concat(runs(mask).into_iter().map(|run| self.slice(run.start, run.len())))
    }

    pub fn not(&self) -> Self {
        match self.node() {
            Node::Const(value, _) => Self::constant(self.width, value ^ ones(self.width)),
            Node::Not(inner) => inner.clone(),
            _ => Self::new(self.width, Node::Not(self.clone())),
        }
    }

    pub fn reduce(&self, op: Op) -> Self {
        match self.node() {
            Node::Const(_, _) if op == Op::And => Self::constant(1, self.is_ones()),
            Node::Const(_, _) if op == Op::Or => Self::constant(1, !self.is_zero()),
            Node::Const(value, _) => Self::constant(1, value.count_ones()),
            Node::Concat(parts) if self.width > WORD || parts.iter().any(|part| part.value().is_some()) => {
                parts.iter().fold(Self::constant(1, op == Op::And), |all, part| all.binary(op, &part.reduce(op)))
            }
            _ if self.width == 1 => self.clone(),
            _ => Self::new(1, Node::Reduce(op, self.clone())),
        }
    }

    pub fn binary(&self, op: Op, other: &Self) -> Self {
        if matches!(op, Op::Shl | Op::Shr) {
            return self.shift(op, other);
        }
        assert_eq!(self.width, other.width, "the operands of {op:?}");
        if matches!(op, Op::Eq | Op::Lt | Op::Gt) {
            return self.compare(op, other);
        }
        if let (Some(a), Some(b)) = (self.value(), other.value()) {
            let value = match op {
                Op::Add => a + b,
                Op::Sub => a + ones(self.width) + 1_u8 - b,
                Op::Mul => a * b,
                Op::And => a & b,
                Op::Or => a | b,
                _ => a ^ b,
            };
            return Self::constant(self.width, value);
        }
        let (variable, fixed) = if self.value().is_some() && op != Op::Sub { (other, self) } else { (self, other) };
        match op {
            Op::And | Op::Mul if fixed.is_zero() => fixed.clone(),
            _ if fixed.is_zero() => variable.clone(),
            Op::And if fixed.is_ones() => variable.clone(),
            Op::Or if fixed.is_ones() => fixed.clone(),
            Op::Xor if fixed.is_ones() => variable.not(),
            Op::And | Op::Or | Op::Xor => {
                let (a, b) = (self.significant(), other.significant());
                let width = if op == Op::And { a.min(b) } else { a.max(b) };
                if width < self.width {
                    return self.resize(width).binary(op, &other.resize(width)).resize(self.width);
                }
                Self::new(width, Node::Binary(op, self.clone(), other.clone()))
            }
            _ => Self::new(self.width, Node::Binary(op, self.clone(), other.clone())),
        }
    }

    fn shift(&self, op: Op, by: &Self) -> Self {
        match by.value().map(|by| at_most(by, self.width)) {
            Some(by) if op == Op::Shl => Self::concat([Self::zeros(by), self.resize(self.width - by)]),
            Some(by) => self.slice(by, self.width),
            None if self.is_zero() => self.clone(),
            None => {
                let shifted = if op == Op::Shr { self.resize(self.significant()) } else { self.clone() };
                Self::new(shifted.width, Node::Binary(op, shifted, by.resize(by.significant()))).resize(self.width)
            }
        }
    }

    fn compare(&self, op: Op, other: &Self) -> Self {
        if let (Some(a), Some(b)) = (self.value(), other.value()) {
            return Self::constant(1, [(Op::Lt, a < b), (Op::Gt, a > b), (Op::Eq, a == b)].contains(&(op, true)));
        }
        let width = self.significant().max(other.significant());
        let (a, b) = (self.resize(width), other.resize(width));
        match (a.node(), b.node()) {
            (_, Node::Const(_, None)) if op == Op::Eq && width == 1 => a.binary(Op::Xor, &b.not()),
            (Node::Concat(parts), _) if op == Op::Eq && (width > WORD || b.value().is_some()) => {
                let mut low = 0;
                parts.iter().fold(Self::constant(1, true), |all, part| {
                    low += part.width;
                    all.binary(Op::And, &part.compare(op, &b.slice(low - part.width, part.width)))
                })
            }
            _ => Self::new(1, Node::Binary(op, a, b)),
        }
    }

    pub fn operands(&self) -> Vec<&Self> {
        match self.node() {
            Node::Const(..) | Node::Net(_) => Vec::new(),
            Node::Concat(parts) => parts.iter().collect(),
            Node::Slice(inner, _) | Node::Not(inner) | Node::Reduce(_, inner) => vec![inner],
            Node::Binary(_, a, b) => vec![a, b],
        }
    }

    /// The same operation on what `change` makes of each operand.
    pub fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self.node() {
            Node::Const(..) | Node::Net(_) => self.clone(),
            Node::Concat(parts) => Self::concat(parts.iter().map(change)),
            Node::Slice(inner, low) => change(inner).slice(*low, self.width),
            Node::Not(inner) => change(inner).not(),
            Node::Reduce(op, inner) => change(inner).reduce(*op),
            Node::Binary(op, a, b) => change(a).binary(*op, &change(b)),
        }
    }

    /// With each net replaced by what `replacement` gives for it, if anything.
    pub fn substitute(&self, replacement: &mut impl FnMut(NetId) -> Option<Self>) -> Self {
        match self.as_net() {
            Some(id) => replacement(id).unwrap_or_else(|| self.clone()),
            None => self.map(|operand| operand.substitute(replacement)),
        }
    }

    /// Calls `visit` with each net that is read, and the number of its bits that are.
    pub fn reads(&self, visit: &mut impl FnMut(NetId, usize)) {
        let whole = if let Node::Slice(inner, _) = self.node() { inner } else { self };
        match whole.as_net() {
            Some(id) => visit(id, self.width),
            None => self.operands().into_iter().for_each(|operand| operand.reads(visit)),
        }
    }

    /// It takes no logic.
    pub fn is_wiring(&self) -> bool {
        matches!(self.node(), Node::Const(..) | Node::Net(_) | Node::Concat(_) | Node::Slice(..))
            && self.operands().into_iter().all(Self::is_wiring)
    }
}
