//! Turns rust-hdl's blocks into a netlist. Flip-flops and memories become nets of the block that holds them.

mod index;
mod layout;
mod names;
mod statement;
mod tree;
mod value;

use crate::expr::Expr;
use crate::memory::Addressing;
use crate::netlist::{Memory, Net, NetId, Netlist, Role, Scope, ScopeId, Source, Store, TOP};
use layout::{identifier, leaves};
use names::{Field, Names};
use rust_hdl::prelude::{self as hdl, AtomKind, Bit, DFF, Logic, Verilog};
use statement::Body;
use std::rc::Rc;
use tree::{Atom, Block};

pub fn netlist(design: &dyn hdl::Block, top: &str) -> Netlist {
    let mut netlist = Netlist::default();
    add_block(&mut netlist, &Block::of(design, top), None);
    for net in netlist.nets.iter_mut().filter(|net| net.scope == TOP && net.role == Role::Input) {
        net.source = Source::Pin;
    }
    netlist
}

fn refuse(netlist: &Netlist, scope: ScopeId, problem: &str) -> ! {
    panic!("{}: {problem}", netlist.path(scope, "."))
}

/// Returns what its parent sees of the block.
fn add_block(netlist: &mut Netlist, block: &Block, parent: Option<ScopeId>) -> Names {
    let scope = netlist.scopes.len();
    netlist.scopes.push(Scope { name: identifier(&block.name), parent });
    let (mut inside, mut outside) = (Names::default(), Names::default());
    for atom in &block.atoms {
        let role = match atom.kind {
            AtomKind::InputParameter => Role::Input,
            AtomKind::OutputParameter => Role::Output,
            AtomKind::LocalSignal | AtomKind::Constant => Role::Named,
            _ => refuse(netlist, scope, &format!("`{}` has two directions", atom.name)),
        };
        let fields = add_atom(netlist, scope, atom, |path| atom.name.clone() + path, &role);
        if atom.kind != AtomKind::LocalSignal {
            outside.add(format!("{}${}", block.name, atom.name), fields.clone(), role == Role::Input);
        }
        inside.add(atom.name.clone(), fields, role != Role::Input && atom.value.is_none());
    }

    let mut registers = Vec::new();
    for child in &block.children {
        let Verilog::Custom(text) = &child.code else {
            inside.extend(add_block(netlist, child, Some(scope)));
            continue;
        };
        match Addressing::parse(text) {
            Some(addressing) => add_memory(netlist, scope, child, addressing, &mut inside),
            None if is_flip_flop(text) => registers.extend(add_register(netlist, scope, child, &mut inside)),
            None => refuse(netlist, scope, &format!("`{}` is written in Verilog", child.name)),
        }
    }

    let statements = match &block.code {
        Verilog::Combinatorial(statements) => &statements[..],
        Verilog::Empty => &[],
        _ => refuse(netlist, scope, "the block is written in Verilog"),
    };
    if let Err(problem) = Body::new(netlist, scope, &inside).read(statements, &registers) {
        refuse(netlist, scope, &problem);
    }
    outside
}

/// `name` gives the name of the net for a field.
fn add_atom(
    netlist: &mut Netlist,
    scope: ScopeId,
    atom: &Atom,
    name: impl Fn(&str) -> String,
    role: &Role,
) -> Vec<Field> {
    let leaves =
        leaves(&atom.layout).unwrap_or_else(|problem| refuse(netlist, scope, &format!("`{}`: {problem}", atom.name)));
    let mut rest = atom.value.clone();
    let field = |leaf: layout::Leaf| {
        let value = if let Some(rest) = &mut rest {
            let value = Expr::constant(leaf.width, rest.clone());
            *rest >>= leaf.width;
            value
        } else {
            let net = Net::new(scope, identifier(&name(&leaf.path)), leaf.width, role.clone());
            Expr::net(netlist.add(Net { variants: leaf.variants.clone(), ..net }), leaf.width)
        };
        Field { path: leaf.path, value, variants: leaf.variants }
    };
    leaves.into_iter().map(field).collect()
}

/// Adds a port of a flip-flop or a memory as nets of the block that holds it, and returns their values.
fn add_port(netlist: &mut Netlist, scope: ScopeId, child: &Block, port: &str, names: &mut Names) -> Option<Vec<Expr>> {
    let atom = child.atoms.iter().find(|atom| atom.name == port)?;
    let is_input = atom.kind == AtomKind::InputParameter;
    let name = |path: &str| match port {
        "q" => format!("{}{path}", child.name),
        "d" => format!("{}{path}_next", child.name),
        _ => format!("{}_{port}{path}", child.name),
    };
    let fields = add_atom(netlist, scope, atom, name, if is_input { &Role::Temporary } else { &Role::Named });
    let values = fields.iter().map(|field| field.value.clone()).collect();
    names.add(format!("{}${port}", child.name), fields, is_input);
    Some(values)
}

/// Its text differs between types only in the initial value, which is left out: the design relies on its reset.
fn is_flip_flop(text: &str) -> bool {
    let process = |text: &str| text.split_once("always").map(|(_, process)| process.to_owned());
    matches!(DFF::<Bit>::default().hdl(), Verilog::Custom(model) if process(&model) == process(text))
}

/// Returns the nets `d` and `q` of each field.
fn add_register(netlist: &mut Netlist, scope: ScopeId, child: &Block, names: &mut Names) -> Vec<(NetId, NetId)> {
    let [clock, d, q] =
        ["clock", "d", "q"].map(|port| add_port(netlist, scope, child, port, names).unwrap_or_default());
    let pairs: Vec<_> = d.iter().zip(&q).filter_map(|(d, q)| d.as_net().zip(q.as_net())).collect();
    for &(_, q) in &pairs {
        netlist.nets[q].source = Source::Register;
        netlist.nets[q].controls.clone_from(&clock);
    }
    pairs
}

fn add_memory(netlist: &mut Netlist, scope: ScopeId, child: &Block, addressing: Addressing, names: &mut Names) {
    let [clock, read, read_address, write, write_address] = ["clock", "read", "read_address", "write", "write_address"]
        .map(|port| add_port(netlist, scope, child, port, names).map(Expr::concat));
    let [inputs, outputs] =
        ["write_data", "data"].map(|port| add_port(netlist, scope, child, port, names).unwrap_or_default());
    let memory = Rc::new(Memory { name: identifier(&child.name), addressing, asynchronous: read.is_none() });
    let packed = |address: Option<Expr>| address.map(|address| address.gather(&addressing.mask.into()));
    let controls = [clock, read.clone(), packed(read_address), write.clone(), packed(write_address)]
        .map(|control| control.unwrap_or_else(|| Expr::constant(1, true)));
    // A value reaches the output only if the memory is both written and read.
    let guards: Vec<_> = [read, write].into_iter().flatten().map(|enable| netlist.guard(scope, enable)).collect();
    for (value, output) in inputs.into_iter().zip(outputs).filter_map(|(input, output)| Some((input, output.as_net()?)))
    {
        let net = &mut netlist.nets[output];
        net.source = Source::Memory(memory.clone());
        net.controls = controls.to_vec();
        net.stores = vec![Store { order: 0, guards: guards.clone(), value }];
    }
}
