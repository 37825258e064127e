//! Verilog-2005 selects bits only from a name, so any other operand of a slice gets one.

use crate::expr::{Expr, Node, Op};
use crate::netlist::{Netlist, Role, ScopeId};
use rust_hdl::prelude::clog2;

/// The net and the offset of a slice that can be written `net[offset +: width]`, since it is never out of range.
pub fn indexed(slice: &Expr) -> Option<(&Expr, Expr)> {
    let Node::Slice(shift, 0) = slice.node() else { return None };
    let Node::Binary(Op::Shr, net, offset) = shift.node() else { return None };
    let bits = clog2(net.width);
    if net.as_net().is_none() || offset.width > bits {
        return None;
    }
    let aligned = match offset.node() {
        Node::Concat(parts) if parts[0].significant() == 0 => parts[0].width,
        _ => 0,
    };
    ((1 << offset.width) - (1 << aligned) + slice.width <= net.width).then(|| (net, offset.resize(bits)))
}

struct Operands<'a> {
    netlist: &'a mut Netlist,
    /// Each operand that has a name: its block, its value and its net.
    named: Vec<(ScopeId, Expr, Expr)>,
}

impl Operands<'_> {
    fn rewrite(&mut self, expr: &Expr, scope: ScopeId, user: &str) -> Expr {
        let expr = expr.map(|operand| self.rewrite(operand, scope, user));
        match expr.node() {
            Node::Slice(operand, low) if operand.as_net().is_none() && indexed(&expr).is_none() => {
                let known = self.named.iter().find(|named| named.0 == scope && named.1 == *operand);
                let net = known.map(|named| named.2.clone()).unwrap_or_else(|| {
                    let id = self.netlist.define(scope, format!("{user}_wide"), Role::Temporary, operand.clone());
                    self.named.push((scope, operand.clone(), self.netlist.expr(id)));
                    self.netlist.expr(id)
                });
                net.slice(*low, expr.width)
            }
            _ => expr,
        }
    }
}

pub fn name_operands(netlist: &mut Netlist) {
    let mut operands = Operands { netlist, named: Vec::new() };
    for id in 0..operands.netlist.nets.len() {
        if operands.netlist.nets[id].width > 0 {
            let mut net = operands.netlist.nets[id].clone();
            let scope = operands.netlist.driver(&net);
            let user = operands.netlist.name_in(scope, &net);
            net.expressions().for_each(|expr| *expr = operands.rewrite(expr, scope, &user));
            operands.netlist.nets[id] = net;
        }
    }
}
