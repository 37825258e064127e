//! Finds and folds constants. The search is optimistic: a net has only the values that some reachable store gives it.

use super::Known;
use crate::expr::{Expr, at_most};
use crate::netlist::{Guard, Label, Net, NetId, Netlist, Role, Source, Store};
use num_bigint::BigUint;
use std::collections::BTreeSet;

/// Which arms of a branch can be taken.
fn arms(labels: &[Label], test: &Known) -> Vec<bool> {
    let value = |label: &Label| if let Label::Value(value) = label { value.value().cloned() } else { None };
    let listed: Vec<BigUint> = labels.iter().filter_map(value).collect();
    let unlisted = match (test.value(), test.values()) {
        (Some(value), _) => !listed.contains(value),
        (_, Some(mut values)) => values.any(|value| !listed.contains(&value)),
        _ => true,
    };
    let taken = |label| value(label).map_or(*label == Label::Otherwise && unlisted, |value| test.allows(&value));
    labels.iter().map(taken).collect()
}

/// Collects, from last to first, the stores that can be the last to run. Returns whether one of them always runs.
/// `open` has the arms of each test that can be taken.
fn deciding<'a>(stores: &'a [Store], depth: usize, open: &[Vec<bool>], found: &mut Vec<&'a Store>) -> bool {
    stores.chunk_by(|a, b| a.test(depth) == b.test(depth)).rev().any(|group| {
        let Some(test) = group[0].test(depth) else {
            found.extend(group.last());
            return true;
        };
        let mut always = true;
        for arm in (0..open[test].len()).rev().filter(|&arm| open[test][arm]) {
            let until = |arm| group.partition_point(|store| store.guards[depth].arm < arm);
            always &= deciding(&group[until(arm)..until(arm + 1)], depth + 1, open, found);
        }
        always
    })
}

/// What is known of each net that is left.
pub fn find(netlist: &Netlist) -> Vec<Option<Known>> {
    let nets = &netlist.nets;
    let mut readers = vec![Vec::new(); nets.len()];
    for (id, net) in nets.iter().enumerate() {
        net.reads(&mut |input, _| readers[input].push(id));
    }
    let levels = netlist.levels();
    let (mut known, mut open) = (vec![None; nets.len()], vec![Vec::new(); nets.len()]);
    let present = || (0..nets.len()).filter(|&id| nets[id].width > 0);
    let mut stale: BTreeSet<(usize, NetId)> = present().map(|id| (levels[id], id)).collect();
    let mut state = present().filter(|&id| !matches!(nets[id].source, Source::Logic));
    let mut cursor = (0, 0);
    loop {
        // Sweeps in the order of the logic settle it once for each clock.
        let (id, values) = if let Some(&next) = stale.range(cursor..).next().or(stale.first()) {
            stale.remove(&next);
            cursor = (next.0, next.1 + 1);
            (next.1, values(&nets[next.1], &known, &open))
        } else if let Some(id) = state.find(|&id| known[id].is_none()) {
            // State that nothing else gives a value may as well start at 0.
            (id, vec![Known::exactly(BigUint::ZERO)])
        } else {
            return known;
        };
        let joined = values.into_iter().chain(known[id].clone()).reduce(|a, b| a.join(&b));
        if let Some(joined) = joined.filter(|joined| Some(joined) != known[id].as_ref()) {
            if !nets[id].labels().is_empty() {
                open[id] = arms(nets[id].labels(), &joined);
            }
            known[id] = Some(joined);
            stale.extend(readers[id].iter().map(|&reader| (levels[reader], reader)));
        }
    }
}

fn values(net: &Net, known: &[Option<Known>], open: &[Vec<bool>]) -> Vec<Known> {
    if matches!(net.source, Source::Pin | Source::Lane { .. }) {
        return vec![Known::anything(net.width)];
    }
    let mut stores = Vec::new();
    deciding(&net.stores, 0, open, &mut stores);
    stores.into_iter().filter_map(|store| Known::of(&store.value, known)).collect()
}

/// Replaces what is constant by its value, and drops the stores and the branches that decide nothing.
pub fn fold(netlist: &mut Netlist, known: &[Option<Known>]) {
    let open: Vec<_> = netlist.nets.iter_mut().zip(known).map(|(net, known)| close_arms(net, known.as_ref())).collect();
    let decides = |guard: &Guard| open[guard.test].iter().filter(|&&open| open).count() > 1;
    for (id, net) in netlist.nets.iter_mut().enumerate().filter(|(_, net)| net.width > 0) {
        let mut stores = Vec::new();
        deciding(&net.stores, 0, &open, &mut stores);
        // A register holds its value without being told.
        let stores = stores
            .into_iter()
            .rev()
            .skip_while(|store| store.value.as_net() == Some(id) && matches!(net.source, Source::Register));
        net.stores = stores
            .map(|store| Store { guards: store.guards.iter().copied().filter(decides).collect(), ..store.clone() })
            .collect();
        if let Some(value) = known[id].as_ref().and_then(Known::value) {
            (net.source, net.controls) = (Source::Logic, Vec::new());
            net.stores = vec![Store::first(Expr::constant(net.width, value.clone()))];
        }
        net.expressions().for_each(|expr| *expr = folded(expr, known).0);
        name_values(net);
    }
}

/// Returns the arms that can be taken. One of them stays `Otherwise`.
fn close_arms(net: &mut Net, known: Option<&Known>) -> Vec<bool> {
    let (Role::Test(labels), Some(known)) = (&mut net.role, known) else { return Vec::new() };
    let open = arms(labels, known);
    labels.iter_mut().zip(&open).filter(|(_, open)| !**open).for_each(|(label, _)| *label = Label::Never);
    if !labels.contains(&Label::Otherwise)
        && let Some(last) = open.iter().rposition(|&open| open)
    {
        labels[last] = Label::Otherwise;
    }
    open
}

fn folded(expr: &Expr, nets: &[Option<Known>]) -> (Expr, Known) {
    let mut operands = Vec::new();
    let rebuilt = expr.map(|operand| {
        let (operand, known) = folded(operand, nets);
        operands.push(known);
        operand
    });
    let known = Known::result(expr, &operands, nets).expect("every net that is read has a value");
    match known.value() {
        Some(value) if rebuilt.value().is_none() => (Expr::constant(expr.width, value.clone()), known),
        _ => (rebuilt, known),
    }
}

fn name_values(net: &mut Net) {
    let Some(variants) = &net.variants else { return };
    for store in &mut net.stores {
        if let Some(value) = store.value.value().map(|value| at_most(value, variants.len()))
            && let Some(name) = variants.get(value)
        {
            store.value = Expr::named(net.width, value, name.clone());
        }
    }
}
