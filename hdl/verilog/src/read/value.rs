//! Reads expressions, and gives them the widths that Rust's types gave them.

use super::index::variable;
use super::statement::Body;
use super::tree::literal;
use crate::expr::{Expr, Op};
use rust_hdl::prelude::ast::{VerilogExpression as Ast, VerilogOp, VerilogOpUnary};

pub enum Value {
    /// A literal or a loop variable, which takes its width from where it is used.
    Number(u128),
    Bits(Expr),
}

impl Value {
    /// With the width that it has, or the least that holds it.
    pub fn natural(self) -> Expr {
        match self {
            Self::Number(number) => Expr::constant((u128::BITS - number.leading_zeros()).max(1) as usize, number),
            Self::Bits(bits) => bits,
        }
    }

    /// As an operand or a value of this width.
    pub fn sized(self, width: usize) -> Result<Expr, String> {
        match self {
            Self::Number(number) if number.checked_shr(width as u32).unwrap_or(0) != 0 => {
                Err(format!("{number} does not fit in {width} bits"))
            }
            value => Ok(value.natural().resize(width)),
        }
    }
}

/// Its result would differ if it were computed as a `usize`.
pub fn wraps(expression: &Ast) -> bool {
    match expression {
        Ast::Paren(inner) => wraps(inner),
        Ast::Binary(_, VerilogOp::Add | VerilogOp::Sub | VerilogOp::Shl, _) => true,
        Ast::Binary(a, VerilogOp::BitAnd | VerilogOp::BitOr | VerilogOp::BitXor, b) => wraps(a) || wraps(b),
        _ => false,
    }
}

pub const HIDDEN_WIDTH: &str =
    "`.index()` or `.into()` hides the width of this arithmetic; use `bit_cast` on its operands";

/// The operation, and whether its result is inverted.
fn operation(op: &VerilogOp) -> (Op, bool) {
    match op {
        VerilogOp::Add => (Op::Add, false),
        VerilogOp::Sub => (Op::Sub, false),
        VerilogOp::Mul => (Op::Mul, false),
        VerilogOp::LogicalAnd | VerilogOp::BitAnd => (Op::And, false),
        VerilogOp::LogicalOr | VerilogOp::BitOr => (Op::Or, false),
        VerilogOp::BitXor => (Op::Xor, false),
        VerilogOp::Shl => (Op::Shl, false),
        VerilogOp::Shr => (Op::Shr, false),
        VerilogOp::Eq => (Op::Eq, false),
        VerilogOp::Ne => (Op::Eq, true),
        VerilogOp::Lt => (Op::Lt, false),
        VerilogOp::Ge => (Op::Lt, true),
        VerilogOp::Gt => (Op::Gt, false),
        VerilogOp::Le => (Op::Gt, true),
    }
}

fn arithmetic(a: u128, op: Op, b: u128) -> Result<Value, String> {
    let shift = u32::try_from(b).ok().filter(|&by| by < u64::BITS);
    let result = match op {
        Op::Add => a.checked_add(b),
        Op::Sub => a.checked_sub(b),
        Op::Mul => a.checked_mul(b),
        Op::And => Some(a & b),
        Op::Or => Some(a | b),
        Op::Shl => shift.and_then(|by| a.checked_mul(1 << by)),
        Op::Shr => shift.map(|by| a >> by),
        _ => Some(a ^ b),
    };
    result.map(Value::Number).ok_or_else(|| format!("{op:?} of {a} and {b} overflows"))
}

/// `op` on both at the width of the wider, and `extra` bits more.
fn widened(a: &Expr, op: Op, b: &Expr, extra: usize) -> Expr {
    let width = a.width.max(b.width) + extra;
    a.resize(width).binary(op, &b.resize(width))
}

impl Body<'_> {
    pub fn value(&mut self, expression: &Ast) -> Result<Value, String> {
        Ok(Value::Bits(match expression {
            Ast::Signal(name) => return self.name(name),
            Ast::Paren(inner) => return self.value(inner),
            Ast::Binary(a, op, b) => return self.binary(a, op, b),
            Ast::Unary(op, inner) => return self.unary(op, inner),
            Ast::Literal(text) => match literal(text) {
                (1, truth) => Expr::constant(1, truth),
                (_, number) => return u128::try_from(number).map(Value::Number).map_err(|error| error.to_string()),
            },
            Ast::Cast(inner, width) => self.value(inner)?.natural().resize(*width),
            Ast::Index(inner, offset) => self.slice(inner, offset, 1)?,
            Ast::Slice(inner, width, offset) => self.slice(inner, offset, *width)?,
            Ast::IndexReplace(inner, offset, bit) => {
                let (old, offset, bit) =
                    (self.bits(inner)?, self.offset(offset)?.natural(), self.value(bit)?.sized(1)?);
                match offset.value().map(usize::try_from) {
                    Some(Ok(at)) if at < old.width => {
                        Expr::concat([old.resize(at), bit, old.slice(at + 1, old.width - at - 1)])
                    }
                    Some(_) => return Err(format!("`replace_bit` is past the end of {} bits", old.width)),
                    None => {
                        let placed = |bit: &Expr| bit.resize(old.width).binary(Op::Shl, &offset);
                        let one = Expr::constant(1, true);
                        let others = if bit == one { old.clone() } else { old.binary(Op::And, &placed(&one).not()) };
                        others.binary(Op::Or, &placed(&bit))
                    }
                }
            }
            Ast::Signed(_) | Ast::Unsigned(_) => return Err("signed numbers are not supported".into()),
        }))
    }

    fn bits(&mut self, expression: &Ast) -> Result<Expr, String> {
        match self.value(expression)? {
            Value::Bits(bits) => Ok(bits),
            Value::Number(number) => Err(format!("the width of {number} is not known; use `bit_cast`")),
        }
    }

    fn name(&mut self, name: &str) -> Result<Value, String> {
        if let Some(number) = variable(name, &self.loops) {
            let clash = self.names.has(name);
            return if clash {
                Err(format!("`{name}` is a signal and a loop variable"))
            } else {
                Ok(Value::Number(number))
            };
        }
        match self.names.fields(name, &self.loops) {
            Ok(fields) => self.current(&fields).map(Value::Bits),
            Err(unknown) => self.names.variant(name)?.map(Value::Bits).ok_or(unknown),
        }
    }

    fn slice(&mut self, inner: &Ast, offset: &Ast, width: usize) -> Result<Expr, String> {
        let offset = self.offset(offset)?;
        // Only the fields in the slice count as read.
        if let (Ast::Signal(name), &Value::Number(low)) = (inner, &offset)
            && let Ok(fields) = self.names.fields(name, &self.loops)
        {
            let low = usize::try_from(low).map_err(|error| error.to_string())?;
            let mut end = 0;
            let wanted = fields.iter().map(|field| {
                end += field.width;
                if end > low && end - field.width < low + width { field.clone() } else { Expr::zeros(field.width) }
            });
            return Ok(self.current(&wanted.collect::<Vec<_>>())?.slice(low, width));
        }
        Ok(self.value(inner)?.natural().binary(Op::Shr, &offset.natural()).resize(width))
    }

    /// An offset is a `usize`, so its outermost arithmetic does not wrap. What is in parentheses may have been `Bits`.
    pub fn offset(&mut self, expression: &Ast) -> Result<Value, String> {
        let Ast::Binary(a, op, b) = expression else { return self.value(expression) };
        let mut operand = |operand: &Ast| match self.offset(operand)? {
            Value::Bits(_) if matches!(operand, Ast::Paren(_)) && wraps(operand) => Err(HIDDEN_WIDTH.to_owned()),
            value => Ok(value),
        };
        let (op, _) = operation(op);
        Ok(Value::Bits(match (operand(a)?, op, operand(b)?) {
            (_, Op::Eq | Op::Lt | Op::Gt, _) => return self.value(expression),
            (Value::Number(a), _, Value::Number(b)) => return arithmetic(a, op, b),
            (Value::Bits(a), Op::Mul, Value::Number(b)) | (Value::Number(b), Op::Mul, Value::Bits(a))
                if b.is_power_of_two() =>
            {
                Expr::concat([Expr::zeros(b.ilog2() as usize), a])
            }
            (Value::Bits(a), Op::Shl, Value::Number(by @ ..32)) => Expr::concat([Expr::zeros(by as usize), a]),
            (_, Op::Shl, _) => return Err(HIDDEN_WIDTH.into()),
            (a, Op::Shr, b) => a.natural().binary(op, &b.natural()),
            (a, _, b) => {
                let (a, b) = (a.natural(), b.natural());
                widened(&a, op, &b, if op == Op::Mul { a.width.min(b.width) } else { usize::from(op == Op::Add) })
            }
        }))
    }

    fn unary(&mut self, op: &VerilogOpUnary, inner: &Ast) -> Result<Value, String> {
        Ok(Value::Bits(match op {
            VerilogOpUnary::Not => self.bits(inner)?.not(),
            VerilogOpUnary::All => self.bits(inner)?.reduce(Op::And),
            VerilogOpUnary::Any => self.value(inner)?.natural().reduce(Op::Or),
            VerilogOpUnary::Xor => self.value(inner)?.natural().reduce(Op::Xor),
            VerilogOpUnary::Neg => return Err("signed numbers are not supported".into()),
        }))
    }

    fn binary(&mut self, left: &Ast, symbol: &VerilogOp, right: &Ast) -> Result<Value, String> {
        let a = self.value(left)?;
        // As in `i > 0 && x[i - 1]`, the right side may have no meaning.
        if let (VerilogOp::LogicalAnd | VerilogOp::LogicalOr, Value::Bits(bit)) = (symbol, &a)
            && bit.value().is_some_and(|value| value.bit(0) == matches!(symbol, VerilogOp::LogicalOr))
        {
            return Ok(a);
        }
        let (op, inverted) = operation(symbol);
        let compares = matches!(op, Op::Eq | Op::Lt | Op::Gt);
        let result = match (a, self.value(right)?) {
            (Value::Number(a), Value::Number(b)) if !compares => return arithmetic(a, op, b),
            (Value::Bits(a), b) if matches!(op, Op::Shl | Op::Shr) => a.binary(op, &b.natural()),
            (Value::Bits(a), Value::Bits(b)) if op == Op::Mul && (a.width, b.width) == (16, 16) => {
                widened(&a, op, &b, 16)
            }
            _ if matches!(op, Op::Mul | Op::Shl | Op::Shr) => return Err(HIDDEN_WIDTH.into()),
            (Value::Bits(a), Value::Bits(b)) if a.width == b.width || (op, b.width) == (Op::Add, 1) => {
                widened(&a, op, &b, 0)
            }
            (Value::Bits(a), Value::Bits(b)) => {
                return Err(format!("the operands have {} and {} bits; use `bit_cast`", a.width, b.width));
            }
            // `x.index() == i` may compare with more than `x` holds.
            (a, b) if compares && !wraps(left) && !wraps(right) => widened(&a.natural(), op, &b.natural(), 0),
            (Value::Bits(a), b) => a.binary(op, &b.sized(a.width)?),
            (a, Value::Bits(b)) => a.sized(b.width)?.binary(op, &b),
            (a, b) => widened(&a.natural(), op, &b.natural(), 0),
        };
        Ok(Value::Bits(if inverted { result.not() } else { result }))
    }
}
