//! Prints a module for each block that has an output left.

use super::expression::{Symbols, literal};
use super::names::Namer;
use super::process::Process;
use super::text::{Text, range};
use crate::expr::Expr;
use crate::netlist::{Net, NetId, Netlist, Port, Role, ScopeId, Source, TOP};
use crate::ram::Kind;
use std::collections::{BTreeMap, BTreeSet};

const RAM_PORTS: [(Port, &str); 6] = [
    (Port::Clock, "clock"),
    (Port::Read, "read"),
    (Port::ReadAddress, "read_address"),
    (Port::Write, "write"),
    (Port::WriteAddress, "write_address"),
    (Port::WriteData, "write_data"),
];

/// What a parent needs to know of a module.
struct Interface {
    module: String,
    ports: Vec<(NetId, String)>,
}

struct Modules<'a> {
    netlist: &'a Netlist,
    levels: Vec<usize>,
    /// For each block, the nets that it assigns, and those that it reads.
    driven: Vec<Vec<NetId>>,
    read: Vec<BTreeSet<NetId>>,
    names: Namer,
    texts: BTreeMap<ScopeId, Text>,
    kinds: Vec<Kind>,
}

/// The modules, each before those in it, and the kinds of RAM that they use.
pub fn all(netlist: &Netlist) -> (String, Vec<Kind>) {
    let (mut driven, mut read) = (vec![Vec::new(); netlist.scopes.len()], vec![BTreeSet::new(); netlist.scopes.len()]);
    for (id, net) in netlist.nets.iter().enumerate().filter(|(_, net)| net.width > 0) {
        let scope = netlist.driver(net);
        net.reads(&mut |input, _| _ = read[scope].insert(input));
        if net.labels().is_empty() {
            driven[scope].push(id);
        }
    }
    let mut names = Namer::default();
    for kind in Kind::ALL {
        names.claim(&ram_module(netlist, kind));
    }
    let mut modules =
        Modules { netlist, levels: netlist.levels(), driven, read, names, texts: BTreeMap::new(), kinds: Vec::new() };
    modules.add(TOP, &netlist.scopes[TOP].name);
    (modules.texts.into_values().map(|text| format!("\n{}", text.0)).collect(), modules.kinds)
}

fn ram_module(netlist: &Netlist, kind: Kind) -> String {
    format!("{}__{}", netlist.scopes[TOP].name, kind.module())
}

impl Modules<'_> {
    /// A port that only one side uses is a signal of that side.
    fn ports(&self, scope: ScopeId) -> Vec<NetId> {
        let (nets, parent) = (&self.netlist.nets, self.netlist.scopes[scope].parent);
        let inputs = self.read[scope].iter().filter(|&&id| nets[id].role == Role::Input);
        let is_used = |id| parent.is_none_or(|parent| self.read[parent].contains(id));
        let outputs = self.driven[scope].iter().filter(|&id| nets[*id].role == Role::Output && is_used(id));
        let mut ports: Vec<NetId> = inputs.chain(outputs).copied().filter(|&id| nets[id].scope == scope).collect();
        ports.sort_unstable();
        ports
    }

    fn add(&mut self, scope: ScopeId, instance: &str) -> Interface {
        let netlist = self.netlist;
        let module = self.names.claim(&netlist.path(scope, "__"));
        let ports = self.ports(scope);
        let mut symbols = Symbols::default();
        // Verilator warns of a signal that has the name of its instance.
        symbols.namer.claim(instance);
        let name = |symbols: &mut Symbols, id: NetId| {
            let wish = netlist.name_in(scope, &netlist.nets[id]);
            symbols.nets.entry(id).or_insert_with(|| symbols.namer.claim(&wish)).clone()
        };
        let ports: Vec<_> = ports.into_iter().map(|id| (id, name(&mut symbols, id))).collect();

        let children = (0..netlist.scopes.len()).filter(|&child| netlist.scopes[child].parent == Some(scope));
        let children: Vec<_> = children.filter(|&child| !self.ports(child).is_empty()).collect();
        let instances: Vec<_> =
            children.iter().map(|&child| symbols.namer.claim(&netlist.scopes[child].name)).collect();
        let children: Vec<_> =
            children.into_iter().zip(&instances).map(|(child, name)| self.add(child, name)).collect();

        // An input of a child that has a plain value, which nothing else reads, gets it in the list of ports.
        let is_direct = |id: &NetId| {
            let net = &netlist.nets[*id];
            net.scope != scope && net.definition().is_some() && !self.read[scope].contains(id)
        };
        let driven: Vec<_> = self.driven[scope].iter().copied().filter(|id| !is_direct(id)).collect();
        let outputs = children.iter().flat_map(|child| &child.ports).map(|port| port.0);
        let outputs = outputs.filter(|&id| netlist.nets[id].role == Role::Output);
        let mut signals: Vec<_> =
            driven.iter().copied().chain(outputs).filter(|id| !symbols.nets.contains_key(id)).collect();
        signals.sort_by_key(|&id| (netlist.nets[id].role == Role::Temporary, netlist.nets[id].scope != scope, id));

        let declare = |id: NetId, name: &str| {
            let net = &netlist.nets[id];
            let is_wire = netlist.driver(net) != scope || net.stores.is_empty() || net.definition().is_some();
            format!("{} {}{name}", if is_wire { "wire" } else { "reg" }, range(net.width))
        };
        let mut declarations = Text::default();
        for id in signals {
            declarations.line(1, &format!("{};", declare(id, &name(&mut symbols, id))));
        }
        let mut body = self.logic(&mut symbols, &driven);
        for &id in &driven {
            body.paragraph(&self.ram(&mut symbols, id));
        }
        for (child, instance) in children.iter().zip(&instances) {
            body.paragraph(&instantiate(netlist, &mut symbols, child, instance));
        }

        let mut text = Text::default();
        text.line(0, &format!("module {module} ("));
        let direction = |id: NetId| if netlist.nets[id].role == Role::Input { "input" } else { "output" };
        text.list(
            1,
            &ports.iter().map(|(id, name)| format!("{} {}", direction(*id), declare(*id, name))).collect::<Vec<_>>(),
        );
        text.line(0, ");");
        for ((_, width, value, _), name) in &symbols.constants {
            text.line(1, &format!("localparam {}{name} = {};", range(*width), literal(*width, value)));
        }
        text.0 += &(declarations.0 + &body.0);
        text.line(0, "endmodule");
        self.texts.insert(scope, text);
        Interface { module, ports }
    }

    /// Nets share a combinational process only if they have the same branches and the same level. None of them then
    /// follows another, so processes form no loop that the nets do not.
    fn logic(&self, symbols: &mut Symbols, driven: &[NetId]) -> Text {
        let mut assignments = Vec::new();
        let mut processes: BTreeMap<(Vec<NetId>, usize), Vec<NetId>> = BTreeMap::new();
        let mut clocked: BTreeMap<NetId, Vec<NetId>> = BTreeMap::new();
        for &id in driven {
            let net = &self.netlist.nets[id];
            match (&net.source, net.definition()) {
                (_, Some(value)) => assignments.push((net.stores[0].order, id, value)),
                (Source::Logic, _) => {
                    let mut tests: Vec<_> = net.stores.iter().filter_map(|store| store.test(0)).collect();
                    tests.dedup();
                    processes.entry((tests, self.levels[id])).or_default().push(id);
                }
                (Source::Register, _) => clocked.entry(self.clock(net)).or_default().push(id),
                _ => {}
            }
        }
        let (mut text, mut continuous) = (Text::default(), Text::default());
        assignments.sort_by_key(|assignment| assignment.0);
        for (_, id, value) in assignments {
            let value = symbols.print(value);
            continuous.line(1, &format!("assign {} = {value};", symbols.nets[&id]));
        }
        text.paragraph(&continuous);
        for nets in processes.values() {
            text.paragraph(&Process::print(self.netlist, symbols, nets, None));
        }
        for (&clock, nets) in &clocked {
            text.paragraph(&Process::print(self.netlist, symbols, nets, Some(&self.netlist.expr(clock))));
        }
        text
    }

    fn clock(&self, net: &Net) -> NetId {
        let mut clock = net.controls[Port::Clock as usize].as_net();
        let first = clock;
        while let Some(source) = clock.map(|id| &self.netlist.nets[id]).filter(|net| !matches!(net.source, Source::Pin))
        {
            clock = source.definition().and_then(Expr::as_net);
        }
        clock.and(first).unwrap_or_else(|| {
            panic!(
                "{}: the clock of `{}` does not come straight from a pin",
                self.netlist.path(net.scope, "."),
                net.name
            )
        })
    }

    /// The instance that drives this net, if it is the output of one.
    fn ram(&mut self, symbols: &mut Symbols, id: NetId) -> Text {
        let (net, mut text) = (&self.netlist.nets[id], Text::default());
        let Source::Lane { instance, kind, depth } = &net.source else { return text };
        self.clock(net);
        self.kinds.push(*kind);
        let bits = net.controls[Port::ReadAddress as usize].width;
        let shape = if kind.has(Port::ReadAddress) {
            format!(".DEPTH({depth}), .ADDRESS_BITS({bits}), ")
        } else {
            String::new()
        };
        let (module, instance) = (ram_module(self.netlist, *kind), symbols.namer.claim(instance));
        text.line(1, &format!("{module} #({shape}.WIDTH({})) {instance} (", net.width));
        let inputs = RAM_PORTS.into_iter().filter(|(port, _)| kind.has(*port));
        let mut ports: Vec<_> =
            inputs.map(|(port, name)| format!(".{name}({})", symbols.print(&net.controls[port as usize]))).collect();
        ports.push(format!(".data({})", symbols.nets[&id]));
        text.list(2, &ports);
        text.line(1, ");");
        text
    }
}

fn instantiate(netlist: &Netlist, symbols: &mut Symbols, child: &Interface, instance: &str) -> Text {
    let connection = |(id, port): &(NetId, String)| {
        let direct = netlist.nets[*id].definition().filter(|_| !symbols.nets.contains_key(id));
        format!(".{port}({})", symbols.print(direct.unwrap_or(&netlist.expr(*id))))
    };
    let mut text = Text::default();
    text.line(1, &format!("{} {instance} (", child.module));
    text.list(2, &child.ports.iter().map(connection).collect::<Vec<_>>());
    text.line(1, ");");
    text
}
