//! The design as nets, each with the assignments that drive it. An assignment reads only the final values of other
//! nets, so any set of nets can be printed as a process of its own.

use crate::expr::Expr;
use crate::memory::Addressing;
use crate::ram::Kind;
use std::rc::Rc;

pub type NetId = usize;
pub type ScopeId = usize;

pub const TOP: ScopeId = 0;

/// An instance of a block.
pub struct Scope {
    pub name: String,
    pub parent: Option<ScopeId>,
}

/// What selects an arm of a branch.
#[derive(Clone, PartialEq)]
pub enum Label {
    Value(Expr),
    Otherwise,
    Never,
}

impl Label {
    pub fn of_if() -> Vec<Self> {
        vec![Self::Value(Expr::constant(1, true)), Self::Otherwise]
    }
}

#[derive(Clone, PartialEq)]
pub enum Role {
    Input,
    Output,
    /// A local signal, a register or the output of a memory.
    Named,
    /// It may be replaced by its value.
    Temporary,
    /// What an `if` or a `match` tests, and its arms. Exactly one arm is `Otherwise`.
    Test(Vec<Label>),
}

#[derive(Clone)]
pub enum Source {
    /// An input of the top block.
    Pin,
    Logic,
    /// Its control is the clock.
    Register,
    /// One field of a memory's output. Its controls are the [`Port`]s up to `WriteData`, which is what it stores.
    Memory(Rc<Memory>),
    /// The output of a RAM module, whose controls are all the [`Port`]s.
    Lane {
        instance: String,
        kind: Kind,
        depth: usize,
    },
}

/// The inputs of a memory, as indexes into [`Net::controls`].
#[derive(Clone, Copy, PartialEq)]
pub enum Port {
    Clock,
    Read,
    ReadAddress,
    Write,
    WriteAddress,
    WriteData,
}

pub struct Memory {
    pub name: String,
    pub addressing: Addressing,
    pub asynchronous: bool,
}

/// One arm of a branch.
#[derive(Clone, Copy, PartialEq)]
pub struct Guard {
    pub test: NetId,
    pub arm: usize,
}

/// An assignment to a whole net.
#[derive(Clone)]
pub struct Store {
    /// Its place among the statements of its block.
    pub order: usize,
    /// Outermost first.
    pub guards: Vec<Guard>,
    pub value: Expr,
}

impl Store {
    /// An assignment before all others, under no condition.
    pub fn first(value: Expr) -> Self {
        Self { order: 0, guards: Vec::new(), value }
    }

    /// The branch that it is in at this depth of nesting.
    pub fn test(&self, depth: usize) -> Option<NetId> {
        self.guards.get(depth).map(|guard| guard.test)
    }
}

#[derive(Clone)]
pub struct Net {
    pub scope: ScopeId,
    pub name: String,
    /// 0 once it is removed.
    pub width: usize,
    pub role: Role,
    pub source: Source,
    /// The last that runs decides.
    pub stores: Vec<Store>,
    pub controls: Vec<Expr>,
    /// The names of its values, if it is an enumeration.
    pub variants: Option<Rc<[Rc<str>]>>,
}

impl Net {
    pub fn new(scope: ScopeId, name: String, width: usize, role: Role) -> Self {
        let (stores, controls) = (Vec::new(), Vec::new());
        Self { scope, name, width, role, source: Source::Logic, stores, controls, variants: None }
    }

    pub fn labels(&self) -> &[Label] {
        if let Role::Test(labels) = &self.role { labels } else { &[] }
    }

    /// The value of logic that is assigned once, under no condition.
    pub fn definition(&self) -> Option<&Expr> {
        match (&self.source, &self.stores[..]) {
            (Source::Logic, [store]) if store.guards.is_empty() => Some(&store.value),
            _ => None,
        }
    }

    pub fn expressions(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.stores.iter_mut().map(|store| &mut store.value).chain(&mut self.controls)
    }

    /// Calls `visit` with each net that it depends on, and the number of its bits that are read.
    pub fn reads(&self, visit: &mut impl FnMut(NetId, usize)) {
        for store in &self.stores {
            store.guards.iter().for_each(|guard| visit(guard.test, 1));
            store.value.reads(visit);
        }
        self.controls.iter().for_each(|control| control.reads(visit));
    }

    /// The nets that it follows within a clock.
    fn follows(&self) -> Vec<NetId> {
        let mut nets = Vec::new();
        let mut note = |id, _| nets.push(id);
        match &self.source {
            Source::Logic => self.reads(&mut note),
            Source::Memory(memory) if memory.asynchronous => self.controls[Port::ReadAddress as usize].reads(&mut note),
            Source::Lane { kind: Kind::Asynchronous, .. } => self.controls[Port::ReadAddress as usize].reads(&mut note),
            _ => {}
        }
        nets
    }
}

#[derive(Default)]
pub struct Netlist {
    pub scopes: Vec<Scope>,
    pub nets: Vec<Net>,
}

impl Netlist {
    pub fn add(&mut self, net: Net) -> NetId {
        self.nets.push(net);
        self.nets.len() - 1
    }

    /// Adds a net with this value.
    pub fn define(&mut self, scope: ScopeId, name: String, role: Role, value: Expr) -> NetId {
        let net = Net::new(scope, name, value.width, role);
        self.add(Net { stores: vec![Store::first(value)], ..net })
    }

    /// Adds an `if`, and returns its first arm.
    pub fn guard(&mut self, scope: ScopeId, condition: Expr) -> Guard {
        Guard { test: self.define(scope, "condition".into(), Role::Test(Label::of_if()), condition), arm: 0 }
    }

    pub fn expr(&self, id: NetId) -> Expr {
        Expr::net(id, self.nets[id].width)
    }

    /// The names from the top down to `scope`.
    pub fn path(&self, scope: ScopeId, separator: &str) -> String {
        let Scope { name, parent } = &self.scopes[scope];
        parent.map_or_else(|| name.clone(), |parent| self.path(parent, separator) + separator + name)
    }

    /// The block whose statements assign the net.
    pub fn driver(&self, net: &Net) -> ScopeId {
        self.scopes[net.scope].parent.filter(|_| net.role == Role::Input).unwrap_or(net.scope)
    }

    /// The name of a net in its own block, or in that block's parent.
    pub fn name_in(&self, scope: ScopeId, net: &Net) -> String {
        if net.scope == scope { net.name.clone() } else { format!("{}_{}", self.scopes[net.scope].name, net.name) }
    }

    /// For each net, a number above those of the nets that it follows within a clock.
    ///
    /// # Panics
    ///
    /// If there is a loop.
    pub fn levels(&self) -> Vec<usize> {
        let mut levels = vec![0; self.nets.len()];
        let mut entered = vec![false; self.nets.len()];
        for root in 0..self.nets.len() {
            let mut stack = vec![(root, self.nets[root].follows())];
            while let Some((id, inputs)) = stack.last().filter(|_| levels[root] == 0) {
                entered[*id] = true;
                match inputs.iter().find(|&&input| levels[input] == 0) {
                    Some(&input) if entered[input] => {
                        let ring = stack.iter().map(|entry| entry.0).skip_while(|&id| id != input);
                        let name = |net: &Net| format!("{}.{}", self.path(net.scope, "."), net.name);
                        let names: Vec<_> = ring.map(|id| name(&self.nets[id])).collect();
                        panic!("a combinational loop: {}", names.join(", which follows "));
                    }
                    Some(&input) => stack.push((input, self.nets[input].follows())),
                    None => {
                        levels[*id] = 1 + inputs.iter().map(|&input| levels[input]).max().unwrap_or(0);
                        stack.pop();
                    }
                }
            }
        }
        levels
    }
}
