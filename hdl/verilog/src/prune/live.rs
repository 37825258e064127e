//! Finds the bits that an output depends on, and cuts each net down to them.

use super::Facts;
use crate::expr::{Expr, Node, Op, at_most, ones};
use crate::netlist::{Net, NetId, Netlist, Role, Source, TOP};
use num_bigint::BigUint;
use std::collections::BTreeSet;

fn is_top_output(net: &Net) -> bool {
    net.scope == TOP && net.role == Role::Output
}

struct Search {
    live: Vec<BigUint>,
    stale: BTreeSet<NetId>,
}

impl Search {
    fn need_all(&mut self, expr: &Expr) {
        self.need(expr, &ones(expr.width));
    }

    fn need(&mut self, expr: &Expr, bits: &BigUint) {
        if *bits == BigUint::ZERO {
            return;
        }
        match expr.node() {
            Node::Const(..) => {}
            Node::Net(id) => {
                let live = &self.live[*id] | bits;
                if live != self.live[*id] {
                    self.live[*id] = live;
                    self.stale.insert(*id);
                }
            }
            Node::Concat(parts) => {
                let mut rest = bits.clone();
                for part in parts {
                    self.need(part, &(&rest & ones(part.width)));
                    rest >>= part.width;
                }
            }
            Node::Slice(inner, low) => self.need(inner, &(bits << low)),
            Node::Not(inner) => self.need(inner, bits),
            Node::Binary(op @ (Op::And | Op::Or | Op::Xor), a, b) => {
                for (operand, other) in [(a, b), (b, a)] {
                    match (op, other.value()) {
                        (Op::And, Some(mask)) => self.need(operand, &(bits & mask)),
                        (Op::Or, Some(mask)) => self.need(operand, &((bits | mask) ^ mask)),
                        _ => self.need(operand, bits),
                    }
                }
            }
            Node::Binary(Op::Add | Op::Sub | Op::Mul, a, b) => {
                let below = ones(bits.bits() as usize);
                self.need(a, &below);
                self.need(b, &below);
            }
            Node::Binary(op @ (Op::Shl | Op::Shr), a, by) => {
                let sources = (0..=at_most(&ones(by.width), a.width))
                    .fold(BigUint::ZERO, |sources, by| sources | if *op == Op::Shl { bits >> by } else { bits << by });
                self.need(a, &(sources & ones(a.width)));
                self.need_all(by);
            }
            Node::Binary(..) | Node::Reduce(..) => {
                expr.operands().into_iter().for_each(|operand| self.need_all(operand))
            }
        }
    }
}

pub fn find(netlist: &Netlist) -> Vec<BigUint> {
    let mut search = Search { live: vec![BigUint::ZERO; netlist.nets.len()], stale: BTreeSet::new() };
    for id in (0..netlist.nets.len()).filter(|&id| is_top_output(&netlist.nets[id])) {
        search.need_all(&netlist.expr(id));
    }
    while let Some(id) = search.stale.pop_last() {
        let (net, bits) = (&netlist.nets[id], search.live[id].clone());
        for store in &net.stores {
            search.need(&store.value, &bits);
            store.guards.iter().for_each(|guard| search.need_all(&netlist.expr(guard.test)));
        }
        net.controls.iter().for_each(|control| search.need_all(control));
    }
    search.live
}

/// Drops the top bits of each net that are dead or always 0, and with that the nets that are dead.
pub fn narrow(netlist: &mut Netlist, facts: &Facts) {
    let width = |(id, net): (NetId, &Net)| {
        let Some(known) = facts.known[id].as_ref().filter(|_| facts.live[id] != BigUint::ZERO) else { return 0 };
        let fixed = matches!(net.source, Source::Pin | Source::Lane { .. }) || is_top_output(net);
        let labelled = net.variants.is_some() || !net.labels().is_empty();
        if fixed || labelled { net.width } else { (&facts.live[id] & &known.most).bits() as usize }
    };
    let widths: Vec<(usize, usize)> = netlist.nets.iter().enumerate().map(|net| (net.1.width, width(net))).collect();
    let mut narrowed = |id: NetId| {
        let (old, new) = widths[id];
        (new < old).then(|| Expr::net(id, new).resize(old))
    };
    for (net, &(_, width)) in netlist.nets.iter_mut().zip(&widths) {
        net.width = width;
        if width == 0 {
            (net.source, net.stores, net.controls) = (Source::Logic, Vec::new(), Vec::new());
        }
        net.stores.iter_mut().for_each(|store| store.value = store.value.resize(width));
        net.expressions().for_each(|expr| *expr = expr.substitute(&mut narrowed));
    }
}
