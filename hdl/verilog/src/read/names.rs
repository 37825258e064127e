//! What the names in a block's statements mean. rust-hdl gives them as source text, with `$` for `.` and `::`.

use super::index::{Loops, evaluate};
use crate::expr::Expr;
use crate::netlist::NetId;
use rust_hdl::prelude::clog2;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone)]
pub struct Field {
    /// The names of the fields down to it, each after a `$`.
    pub path: String,
    /// A net or a constant.
    pub value: Expr,
    pub variants: Option<Rc<[Rc<str>]>>,
}

struct Signal {
    fields: Vec<Field>,
    assignable: bool,
}

#[derive(Default)]
pub struct Names {
    signals: BTreeMap<String, Signal>,
    enumerations: Vec<Rc<[Rc<str>]>>,
}

impl Names {
    pub fn add(&mut self, name: String, fields: Vec<Field>, assignable: bool) {
        for variants in fields.iter().filter_map(|field| field.variants.as_ref()) {
            if !self.enumerations.contains(variants) {
                self.enumerations.push(variants.clone());
            }
        }
        self.signals.insert(name, Signal { fields, assignable });
    }

    pub fn extend(&mut self, other: Self) {
        for (name, signal) in other.signals {
            self.add(name, signal.fields, signal.assignable);
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.signals.contains_key(name)
    }

    /// The nets that the block drives.
    pub fn assignable(&self) -> impl Iterator<Item = NetId> {
        let signals = self.signals.values().filter(|signal| signal.assignable);
        signals.flat_map(|signal| &signal.fields).filter_map(|field| field.value.as_net())
    }

    /// The fields, lowest first, that a name such as `jobs[i+1]$q$val()$slot` covers.
    pub fn fields(&self, text: &str, loops: &Loops) -> Result<Vec<Expr>, String> {
        let mut name = String::new();
        let text: String = text.split_whitespace().collect();
        for (i, piece) in text.split(['[', ']']).enumerate() {
            if i % 2 == 0 {
                name += &piece.replace(['(', ')'], "").replace('.', "$");
            } else {
                let problem = || format!("the index `{piece}` is not a sum or product of numbers and loop variables");
                name += &format!("${}", evaluate(piece, loops).ok_or_else(problem)?);
            }
        }
        let unknown = || format!("`{}` is not a signal or a `Constant` that the block can see", text.replace('$', "."));
        let mut ends = name.match_indices('$').map(|(end, _)| end).chain([name.len()]);
        let (signal, rest) =
            ends.find_map(|end| Some((self.signals.get(&name[..end])?, &name[end..]))).ok_or_else(unknown)?;
        let path = rest.strip_prefix("$next").or(rest.strip_prefix("$val")).unwrap_or(rest);
        let covered =
            |field: &&Field| field.path.strip_prefix(path).is_some_and(|rest| rest.is_empty() || rest.starts_with('$'));
        let fields: Vec<_> = signal.fields.iter().filter(covered).map(|field| field.value.clone()).collect();
        if fields.is_empty() { Err(unknown()) } else { Ok(fields) }
    }

    /// The value of a name such as `State$Idle`, if a signal of the block has that type.
    pub fn variant(&self, text: &str) -> Result<Option<Expr>, String> {
        let mut path = text.rsplit('$').map(str::trim);
        let (Some(variant), Some(enumeration)) = (path.next(), path.next()) else { return Ok(None) };
        let name = format!("{enumeration}::{variant}");
        let mut values = self.enumerations.iter().filter_map(|variants| {
            let value = variants.iter().position(|variant| **variant == name)?;
            Some(Expr::named(clog2(variants.len()), value, variants[value].clone()))
        });
        let first = values.next();
        if values.any(|other| Some(other) != first) { Err(format!("two types have a `{name}`")) } else { Ok(first) }
    }
}
