//! What is known of a value before the design runs.

use crate::expr::{Expr, Node, Op, at_most, ones};
use num_bigint::BigUint;

#[derive(Clone, PartialEq)]
pub struct Known {
    /// The bits that are always set, which is also the least value.
    pub least: BigUint,
    /// The bits that may be set, which is also the greatest value.
    pub most: BigUint,
    /// Which of the values below 64 it may have. Bits alone do not show that a state is never reached.
    small: u64,
}

impl Known {
    fn between(least: BigUint, most: BigUint) -> Self {
        let small = if least == most { 1_u64.checked_shl(at_most(&least, 64) as u32).unwrap_or(0) } else { u64::MAX };
        Self { least, most, small }
    }

    pub fn exactly(value: BigUint) -> Self {
        Self::between(value.clone(), value)
    }

    pub fn anything(width: usize) -> Self {
        Self::between(BigUint::ZERO, ones(width))
    }

    fn truth(may_hold: bool, may_fail: bool) -> Self {
        Self::between((!may_fail).into(), (may_hold || !may_fail).into())
    }

    pub fn value(&self) -> Option<&BigUint> {
        (self.least == self.most).then_some(&self.least)
    }

    /// The bits that may be either.
    pub fn varying(&self) -> BigUint {
        &self.least ^ &self.most
    }

    pub fn allows(&self, value: &BigUint) -> bool {
        let listed = self.small.checked_shr(at_most(value, 64) as u32).is_none_or(|small| small & 1 == 1);
        listed && value & &self.least == self.least && value | &self.most == self.most
    }

    /// The values that it may have, if they are all small.
    pub fn values(&self) -> Option<impl Iterator<Item = BigUint>> {
        let most = at_most(&self.most, 256);
        (most < 256).then(|| (0..=most).map(BigUint::from).filter(|value| self.allows(value)))
    }

    /// This or the other.
    pub fn join(&self, other: &Self) -> Self {
        Self { least: &self.least & &other.least, most: &self.most | &other.most, small: self.small | other.small }
    }

    /// `None` if a net in it has no value yet.
    pub fn of(expr: &Expr, nets: &[Option<Self>]) -> Option<Self> {
        let operands = expr.operands().into_iter().map(|operand| Self::of(operand, nets));
        Self::result(expr, &operands.collect::<Option<Vec<_>>>()?, nets)
    }

    /// The outermost operation of `expr` on these operands.
    pub fn result(expr: &Expr, operands: &[Self], nets: &[Option<Self>]) -> Option<Self> {
        Some(match expr.node() {
            Node::Const(value, _) => Self::exactly(value.clone()),
            Node::Net(id) => nets[*id].clone()?,
            Node::Concat(parts) => {
                let (mut least, mut most) = (BigUint::ZERO, BigUint::ZERO);
                for (part, known) in parts.iter().zip(operands).rev() {
                    (least, most) = ((least << part.width) | &known.least, (most << part.width) | &known.most);
                }
                Self::between(least, most)
            }
            Node::Slice(_, low) => operands[0].map(|bits| (bits >> low) & ones(expr.width)),
            Node::Not(_) => operands[0].not(&ones(expr.width)),
            Node::Reduce(op, inner) => {
                let (Self { least, most, .. }, all) = (&operands[0], ones(inner.width));
                match op {
                    Op::And => Self::truth(*most == all, *least != all),
                    Op::Or => Self::truth(*most != BigUint::ZERO, *least == BigUint::ZERO),
                    _ if least == most => Self::exactly((least.count_ones() % 2).into()),
                    _ => Self::anything(1),
                }
            }
            Node::Binary(op, ..) => operands[0].binary(*op, &operands[1], expr.width),
        })
    }

    fn map(&self, change: impl Fn(&BigUint) -> BigUint) -> Self {
        Self::between(change(&self.least), change(&self.most))
    }

    fn not(&self, all: &BigUint) -> Self {
        Self::between(&self.most ^ all, &self.least ^ all)
    }

    /// The bits of `value`, but for those that vary.
    fn except(value: &BigUint, varying: &BigUint, all: &BigUint) -> Self {
        let most = value | varying;
        Self::between((&most ^ varying) & all, most & all)
    }

    /// A carry is known where the least and the greatest sum agree on it.
    fn sum(&self, other: &Self, carry: u8, all: &BigUint) -> Self {
        let (least, most) = (&self.least + &other.least + carry, &self.most + &other.most + carry);
        Self::except(&least, &((&least ^ most) | self.varying() | other.varying()), all)
    }

    fn binary(&self, op: Op, other: &Self, width: usize) -> Self {
        let all = ones(width);
        match op {
            Op::And => Self::between(&self.least & &other.least, &self.most & &other.most),
            Op::Or => Self::between(&self.least | &other.least, &self.most | &other.most),
            Op::Xor => Self::except(&(&self.least ^ &other.least), &(self.varying() | other.varying()), &all),
            Op::Add => self.sum(other, 0, &all),
            Op::Sub => self.sum(&other.not(&all), 1, &all),
            Op::Mul => match (self.value(), other.value()) {
                (Some(a), Some(b)) => Self::exactly((a * b) & all),
                _ => Self::anything(width.min((&self.most * &other.most).bits() as usize)),
            },
            Op::Shl | Op::Shr => {
                let shifted = |by: usize| self.map(|bits| if op == Op::Shl { (bits << by) & &all } else { bits >> by });
                let amounts = (0..=at_most(&other.most, width)).filter(|&by| by == width || other.allows(&by.into()));
                amounts.fold(shifted(at_most(&other.least, width)), |known, by| known.join(&shifted(by)))
            }
            Op::Eq => match (self.value(), other.value()) {
                (Some(a), Some(b)) => Self::truth(a == b, a != b),
                (Some(value), _) => Self::truth(other.allows(value), true),
                (_, Some(value)) => Self::truth(self.allows(value), true),
                _ => {
                    Self::truth(&self.least | &other.most == other.most && &other.least | &self.most == self.most, true)
                }
            },
            Op::Lt => Self::truth(self.least < other.most, self.most >= other.least),
            Op::Gt => other.binary(Op::Lt, self, width),
        }
    }
}
