//! Prints the stores of some nets as one process, under the branches that they came from.

use super::expression::Symbols;
use super::names::constant_name;
use super::text::Text;
use crate::expr::Expr;
use crate::netlist::{Label, NetId, Netlist, Store};

type Stores<'a> = [(NetId, &'a Store)];

pub struct Process<'a> {
    netlist: &'a Netlist,
    symbols: &'a mut Symbols,
    operator: &'a str,
    text: Text,
}

impl<'a> Process<'a> {
    /// The process is combinational if it has no clock.
    pub fn print(netlist: &'a Netlist, symbols: &'a mut Symbols, nets: &[NetId], clock: Option<&Expr>) -> Text {
        let event = clock.map_or_else(|| "*".into(), |clock| format!("posedge {}", symbols.print(clock)));
        let mut stores: Vec<_> =
            nets.iter().flat_map(|&id| netlist.nets[id].stores.iter().map(move |store| (id, store))).collect();
        stores.sort_by_key(|(_, store)| store.order);
        let mut process =
            Self { netlist, symbols, operator: if clock.is_some() { "<=" } else { "=" }, text: Text::default() };
        process.text.line(1, &format!("always @({event}) begin"));
        process.statements(&stores, 0, 2);
        process.text.line(1, "end");
        process.text
    }

    /// The stores have their first `depth` guards in common.
    fn statements(&mut self, stores: &Stores, depth: usize, indent: usize) {
        for group in stores.chunk_by(|a, b| a.1.test(depth) == b.1.test(depth)) {
            match group[0].1.test(depth) {
                Some(test) if self.is_if(test) => self.conditional(group, depth, indent, "if"),
                Some(test) => self.cases(test, group, depth, indent),
                None => {
                    for &(id, store) in group {
                        let assignment = self.assignment(id, store);
                        self.text.line(indent, &assignment);
                    }
                }
            }
        }
    }

    fn assignment(&mut self, id: NetId, store: &Store) -> String {
        let value = self.symbols.print(&store.value);
        format!("{} {} {value};", self.symbols.nets[&id], self.operator)
    }

    fn is_if(&self, test: NetId) -> bool {
        self.netlist.nets[test].labels() == Label::of_if()
    }

    fn subject(&self, test: NetId) -> &'a Expr {
        self.netlist.nets[test].definition().expect("a test is assigned once")
    }

    fn conditional(&mut self, stores: &Stores, depth: usize, indent: usize, keyword: &str) {
        let subject = self.subject(stores[0].1.guards[depth].test);
        let (then, otherwise) = stores.split_at(stores.partition_point(|(_, store)| store.guards[depth].arm == 0));
        let (condition, then, otherwise) =
            if then.is_empty() { (subject.not(), otherwise, then) } else { (subject.clone(), then, otherwise) };
        let head = format!("{keyword} ({})", self.symbols.print(&condition));
        if otherwise.is_empty() && keyword == "if" {
            return self.arm(&head, then, depth + 1, indent);
        }
        self.text.line(indent, &format!("{head} begin"));
        self.statements(then, depth + 1, indent + 1);
        if let Some((_, first)) = otherwise.first() {
            let next = first.test(depth + 1).filter(|&test| self.is_if(test));
            if next.is_some() && otherwise.iter().all(|(_, store)| store.test(depth + 1) == next) {
                return self.conditional(otherwise, depth + 1, indent, "end else if");
            }
            self.text.line(indent, "end else begin");
            self.statements(otherwise, depth + 1, indent + 1);
        }
        self.text.line(indent, "end");
    }

    fn cases(&mut self, test: NetId, stores: &Stores, depth: usize, indent: usize) {
        let labels = self.netlist.nets[test].labels();
        let of = |arm| stores.iter().copied().filter(|(_, store)| store.guards[depth].arm == arm).collect::<Vec<_>>();
        let otherwise = labels.iter().position(|label| *label == Label::Otherwise).map(of).unwrap_or_default();
        let subject = self.symbols.print(self.subject(test));
        self.text.line(indent, &format!("case ({subject})"));
        for (arm, label) in labels.iter().enumerate() {
            if let Label::Value(value) = label
                && !(of(arm).is_empty() && otherwise.is_empty())
            {
                let head = format!("{}:", self.symbols.print(value));
                self.arm(&head, &of(arm), depth + 1, indent + 1);
            }
        }
        if let Some(variant) = self.last_variant(test).filter(|_| !otherwise.is_empty()) {
            self.text.line(indent + 1, &format!("// {}", constant_name(variant)));
        }
        self.arm("default:", &otherwise, depth + 1, indent + 1);
        self.text.line(indent, "endcase");
    }

    /// The variant that the default arm stands for, if all others have their own.
    fn last_variant(&self, test: NetId) -> Option<&'a str> {
        let (labels, subject) = (self.netlist.nets[test].labels(), self.subject(test));
        let variants = self.netlist.nets[subject.as_net()?].variants.as_ref()?.iter().enumerate();
        let mut unlisted = variants
            .filter(|&(value, name)| !labels.contains(&Label::Value(Expr::named(subject.width, value, name.clone()))));
        let (_, first) = unlisted.next()?;
        unlisted.next().is_none().then_some(first)
    }

    fn arm(&mut self, head: &str, stores: &Stores, depth: usize, indent: usize) {
        match *stores {
            [] => self.text.line(indent, &format!("{head} ;")),
            [(id, store)] if store.guards.len() == depth => {
                let assignment = self.assignment(id, store);
                self.text.line(indent, &format!("{head} {assignment}"));
            }
            _ => {
                self.text.line(indent, &format!("{head} begin"));
                self.statements(stores, depth, indent + 1);
                self.text.line(indent, "end");
            }
        }
    }
}
