//! A copy of what rust-hdl tells about a design.

use num_bigint::BigUint;
use rust_hdl::prelude::{self as hdl, AtomKind, Probe, TypeDescriptor, Verilog, VerilogLiteral};

/// A signal or a constant. `$` joins the parts of its name.
pub struct Atom {
    pub name: String,
    pub kind: AtomKind,
    pub layout: TypeDescriptor,
    /// Of a constant.
    pub value: Option<BigUint>,
}

#[derive(Default)]
pub struct Block {
    pub name: String,
    pub code: Verilog,
    pub atoms: Vec<Atom>,
    pub children: Vec<Block>,
}

impl Block {
    pub fn of(design: &dyn hdl::Block, top: &str) -> Self {
        let mut copier = Copier { open: vec![Self::default()], interfaces: Vec::new() };
        design.accept(top, &mut copier);
        copier.current().children.pop().expect("the design is a block")
    }
}

/// The width and value of a literal, which rust-hdl gives only as text.
pub fn literal(literal: &VerilogLiteral) -> (usize, BigUint) {
    let text = format!("{literal:x}");
    let parse =
        |(width, digits): (&str, &str)| Some((width.parse().ok()?, BigUint::parse_bytes(digits.as_bytes(), 16)?));
    text.split_once("'h").and_then(parse).unwrap_or_else(|| panic!("{text} is negative"))
}

struct Copier {
    open: Vec<Block>,
    interfaces: Vec<String>,
}

impl Copier {
    fn current(&mut self) -> &mut Block {
        self.open.last_mut().expect("the root stays open")
    }
}

impl Probe for Copier {
    fn visit_start_scope(&mut self, name: &str, node: &dyn hdl::Block) {
        self.open.push(Block { name: name.into(), code: node.hdl(), ..Block::default() });
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn hdl::Block) {
        self.interfaces.push(format!("{name}$"));
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn hdl::Atom) {
        let (name, kind) = (self.interfaces.concat() + name, atom.kind());
        let value = (kind == AtomKind::Constant).then(|| literal(&atom.verilog()).1);
        self.current().atoms.push(Atom { name, kind, layout: atom.descriptor(), value });
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn hdl::Block) {
        self.interfaces.pop();
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn hdl::Block) {
        let block = self.open.pop().expect("a scope ends after it starts");
        self.current().children.push(block);
    }
}
