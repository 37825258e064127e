//! Reads the statements of one block into the stores of its nets. Loops are unrolled. A net that is read between two
//! assignments leaves its value so far in a temporary.

use super::index::number;
use super::names::Names;
use super::value::{HIDDEN_WIDTH, Value, wraps};
use crate::expr::Expr;
use crate::netlist::{Guard, Label, Net, NetId, Netlist, Role, ScopeId, Store};
use rust_hdl::prelude::ast::{
    VerilogBlockOrConditional as Else, VerilogExpression as Ast, VerilogLink, VerilogMatch,
    VerilogStatement as Statement,
};
use std::collections::{BTreeMap, BTreeSet};

/// What has happened to a net that the block drives.
#[derive(Default)]
struct Target {
    /// It is read before its first assignment, which means its final value.
    read_ahead: bool,
    /// The temporary that has its present value.
    snapshot: Option<NetId>,
    snapshots: usize,
}

pub struct Body<'a> {
    netlist: &'a mut Netlist,
    scope: ScopeId,
    pub names: &'a Names,
    pub loops: Vec<(String, u128)>,
    targets: BTreeMap<NetId, Target>,
    /// The nets that have a value on every path to here.
    assigned: BTreeSet<NetId>,
    guards: Vec<Guard>,
    order: usize,
}

impl<'a> Body<'a> {
    pub fn new(netlist: &'a mut Netlist, scope: ScopeId, names: &'a Names) -> Self {
        let targets = names.assignable().map(|id| (id, Target::default())).collect();
        Self {
            netlist,
            scope,
            names,
            loops: Vec::new(),
            targets,
            assigned: BTreeSet::new(),
            guards: Vec::new(),
            order: 0,
        }
    }

    /// `registers` are the nets `d` and `q` of the block's flip-flops.
    pub fn read(mut self, statements: &[Statement], registers: &[(NetId, NetId)]) -> Result<(), String> {
        self.statements(statements)?;
        let registers: BTreeMap<_, _> = registers.iter().copied().collect();
        for (id, target) in std::mem::take(&mut self.targets) {
            let is_local = self.netlist.nets[id].role == Role::Named;
            if !self.assigned.contains(&id) && (target.read_ahead || !is_local) {
                return Err(format!("`{}` is not assigned on every path", self.name_of(id)));
            }
            let own = vec![Store::first(self.netlist.expr(id))];
            let nets = &mut self.netlist.nets;
            match (registers.get(&id), target.snapshot) {
                (Some(&q), _) if target.read_ahead => nets[q].stores = own,
                (Some(&q), _) => nets[q].stores = std::mem::take(&mut nets[id].stores),
                // The last value needs no temporary.
                (None, Some(last)) => nets[id].stores = std::mem::replace(&mut nets[last].stores, own),
                (None, None) => {}
            }
        }
        Ok(())
    }

    fn name_of(&self, id: NetId) -> String {
        self.netlist.name_in(self.scope, &self.netlist.nets[id])
    }

    /// The value that these fields have here.
    pub fn current(&mut self, fields: &[Expr]) -> Result<Expr, String> {
        let values = fields.iter().map(|field| match field.as_net() {
            Some(id) => self.snapshot(id).map(|id| Expr::net(id, field.width)),
            None => Ok(field.clone()),
        });
        values.collect::<Result<Vec<_>, _>>().map(Expr::concat)
    }

    fn snapshot(&mut self, id: NetId) -> Result<NetId, String> {
        if !self.targets.contains_key(&id) {
            return Ok(id);
        }
        let name = self.name_of(id);
        let (net, target) = (&mut self.netlist.nets[id], self.targets.entry(id).or_default());
        if net.stores.is_empty() {
            target.read_ahead = true;
            return Ok(id);
        }
        if !self.assigned.contains(&id) {
            return Err(format!("`{name}` is read where not every path has assigned it"));
        }
        if let Some(snapshot) = target.snapshot {
            return Ok(snapshot);
        }
        target.snapshots += 1;
        let (stores, variants) = (std::mem::take(&mut net.stores), net.variants.clone());
        let temporary = Net::new(self.scope, format!("{name}_v{}", target.snapshots), net.width, Role::Temporary);
        let snapshot = self.netlist.add(Net { stores, variants, ..temporary });
        self.netlist.nets[id].stores = vec![Store::first(self.netlist.expr(snapshot))];
        Ok(*target.snapshot.insert(snapshot))
    }

    fn statements(&mut self, statements: &[Statement]) -> Result<(), String> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), String> {
        match statement {
            Statement::Assignment(Ast::Signal(target), value) => self.assign(target, None, value),
            Statement::SliceAssignment { base: Ast::Signal(target), width, offset: Ast::Literal(low), replacement } => {
                self.assign(target, Some((low.as_usize(), *width)), replacement)
            }
            Statement::Assignment(target, _) | Statement::SliceAssignment { base: target, .. } => {
                Err(format!("{target:?} cannot be assigned"))
            }
            Statement::If(branch) => {
                let otherwise = match &branch.otherwise {
                    Else::Block(statements) => &statements[..],
                    Else::Conditional(statement) => std::slice::from_ref(&**statement),
                    Else::None => &[],
                };
                let test = self.value(&branch.test)?.sized(1)?;
                self.branch(test, Label::of_if(), &[&branch.then, otherwise])
            }
            Statement::Match(branch) => self.cases(branch),
            Statement::Loop(repeat) => (repeat.from.as_usize()..repeat.to.as_usize()).try_for_each(|turn| {
                self.loops.push((repeat.index.clone(), turn as u128));
                self.statements(&repeat.block)?;
                self.loops.pop();
                Ok(())
            }),
            Statement::Link(links) => links.iter().try_for_each(|link| {
                let (to, from, signal) = match link {
                    VerilogLink::Forward(ends) => (&ends.other_name, &ends.owner_name, &ends.my_name),
                    VerilogLink::Backward(ends) => (&ends.owner_name, &ends.other_name, &ends.my_name),
                    VerilogLink::Bidirectional(ends) => {
                        return Err(format!("`{}` has two directions", ends.owner_name));
                    }
                };
                self.assign(&format!("{to}{signal}"), None, &Ast::Signal(format!("{from}{signal}")))
            }),
            Statement::Macro(statements) => self.statements(statements),
            Statement::Comment(_) => Ok(()),
        }
    }

    /// `part` is the lowest bit and the width of one field of the target.
    fn assign(&mut self, target: &str, part: Option<(usize, usize)>, value: &Ast) -> Result<(), String> {
        let context = |problem: String| format!("in the value of `{}`: {problem}", target.replace('$', "."));
        let fields = self.names.fields(target, &self.loops)?;
        let (low, width) = part.unwrap_or((0, fields.iter().map(|field| field.width).sum()));
        let value = match self.value(value).map_err(context)? {
            Value::Bits(bits) if bits.width < width && fields.len() == 1 && wraps(value) => Err(HIDDEN_WIDTH.into()),
            value => value.sized(width),
        };
        let value = value.map_err(context)?;
        self.order += 1;
        let mut end = 0;
        for field in &fields {
            let start = end;
            end += field.width;
            if field.width == 0 || !(low..low + width).contains(&start) {
                continue;
            }
            let Some((id, state)) = field.as_net().and_then(|id| Some((id, self.targets.get_mut(&id)?))) else {
                return Err(format!("`{}` is not the block's to assign", target.replace('$', ".")));
            };
            state.snapshot = None;
            self.assigned.insert(id);
            let stores = &mut self.netlist.nets[id].stores;
            // Verilog needs a value even on the paths where nothing reads it.
            if stores.is_empty() && !self.guards.is_empty() {
                stores.push(Store::first(Expr::zeros(field.width)));
            }
            stores.push(Store {
                order: self.order,
                guards: self.guards.clone(),
                value: value.slice(start - low, field.width),
            });
        }
        Ok(())
    }

    fn cases(&mut self, branch: &VerilogMatch) -> Result<(), String> {
        let test = self.offset(&branch.test)?.natural();
        let (mut labels, mut arms) = (Vec::new(), Vec::new());
        for case in &branch.cases {
            let value = match &case.condition[..] {
                "default" => None,
                truth @ ("true" | "false") => Some(Expr::constant(1, truth == "true")),
                text => Some(match number(text) {
                    Some(number) => Value::Number(number).natural(),
                    None => {
                        self.names.variant(text)?.ok_or(format!("the pattern `{text}` is not a number or a variant"))?
                    }
                }),
            };
            let label = match value {
                Some(value) if value.significant() > test.width => continue,
                Some(value) => Label::Value(value.resize(test.width)),
                None => Label::Otherwise,
            };
            if labels.contains(&label) || labels.contains(&Label::Otherwise) {
                return Err(format!("the arm `{}` repeats another; guards are not supported", case.condition));
            }
            labels.push(label);
            arms.push(&case.block[..]);
        }
        // A code that no variant has counts as the first variant, which is the default of the type.
        if !labels.contains(&Label::Otherwise) {
            let first =
                labels.iter_mut().find(|label| matches!(label, Label::Value(value) if value.significant() == 0));
            *first.ok_or("a `match` has no arm for 0")? = Label::Otherwise;
        }
        self.branch(test, labels, &arms)
    }

    fn branch(&mut self, test: Expr, labels: Vec<Label>, arms: &[&[Statement]]) -> Result<(), String> {
        // An arm that cannot be taken may name an element that does not exist.
        if let Some(known) = test.value() {
            let taken =
                labels.iter().position(|label| matches!(label, Label::Value(value) if value.value() == Some(known)));
            let taken = taken.or(labels.iter().position(|label| *label == Label::Otherwise));
            return self.statements(taken.map_or(&[], |arm| arms[arm]));
        }
        let test = self.netlist.define(self.scope, "condition".into(), Role::Test(labels), test);
        let before = self.assigned.clone();
        let mut after: Option<BTreeSet<NetId>> = None;
        for (arm, statements) in arms.iter().enumerate() {
            self.guards.push(Guard { test, arm });
            self.statements(statements)?;
            self.guards.pop();
            let assigned = std::mem::replace(&mut self.assigned, before.clone());
            after = Some(after.map_or_else(|| assigned.clone(), |others| &others & &assigned));
        }
        self.assigned = after.unwrap_or(before);
        Ok(())
    }
}
