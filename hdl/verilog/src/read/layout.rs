//! The fields of a type.

use rust_hdl::prelude::{TypeDescriptor, TypeKind, clog2};
use std::rc::Rc;

/// A field that has no fields itself.
pub struct Leaf {
    /// The names of the fields down to it, each after a `$`.
    pub path: String,
    pub width: usize,
    /// As `State::Idle`.
    pub variants: Option<Rc<[Rc<str>]>>,
}

/// Lowest first.
pub fn leaves(layout: &TypeDescriptor) -> Result<Vec<Leaf>, String> {
    let only = |width, variants| Ok(vec![Leaf { path: String::new(), width, variants }]);
    match &layout.kind {
        TypeKind::Bits(width) => only(*width, None),
        TypeKind::Enum(names) => only(clog2(names.len()), Some(names.iter().map(|name| name[..].into()).collect())),
        TypeKind::Signed(_) => Err("signed numbers are not supported".into()),
        TypeKind::Composite(fields) => {
            let mut all = Vec::new();
            for field in fields {
                let inside = |leaf: Leaf| Leaf { path: format!("${}{}", field.fieldname, leaf.path), ..leaf };
                all.extend(leaves(&field.kind)?.into_iter().map(inside));
            }
            Ok(all)
        }
    }
}

/// A name of rust-hdl's in the characters of a Verilog identifier.
pub fn identifier(name: &str) -> String {
    name.replace("r#", "").replace('$', "_")
}
