//! Applies a tree to a stored value, by RRC's rules for absent fields and for lists (TS 38.331 6.1.2, 6.1.3).

use crate::Result;
use crate::read::hex;
use crate::remark::{Place, Remarks};
use crate::schema::{AddMod, Field, Need, RELEASERS, Type};
use crate::tree::{Form, Node, same, split_release};
use crate::value::{Data, Lookup, Value};
use harqack_scenario::excerpt;

/// The last release whose fields `schema` has weighed.
const RELEASE: u8 = 18;

pub struct Merger<'a> {
    pub form: Form,
    pub file: &'a Place,
    pub remarks: &'a mut Remarks,
}

impl Merger<'_> {
    /// What `old` becomes; `None` if it is released.
    pub fn apply(
        &mut self,
        old: Option<Value>,
        node: &Node,
        name: &'static str,
        of: &'static Type,
    ) -> Result<Option<Value>> {
        let place = self.file.at(node.line);
        let expected = |what: &str| match node.scalar() {
            text if text.is_empty() || text == node.name => place.error_in(name, format_args!("expected {what}")),
            text => place.error_in(name, format_args!("expected {what}, not {:?}", excerpt(text))),
        };
        let data = match of {
            Type::Present if ["false", "disabled"].iter().any(|off| same(node.scalar(), off)) => {
                return Err(place.error_in(name, "has no such value; to switch it off, leave it out"));
            }
            Type::Present => Data::Parts(Vec::new()),
            Type::Boolean => Data::Integer(node.boolean().ok_or_else(|| expected("true or false"))?.into()),
            Type::Integer(min, max) => {
                let number = self.integer(node).filter(|number| (min..=max).contains(&number));
                Data::Integer(number.ok_or_else(|| expected(&format!("{min} to {max}")))?)
            }
            Type::Enumerated(all) => {
                let identifier = self.identifier(node, all);
                Data::Identifier(identifier.ok_or_else(|| expected(&format!("one of {}", all.join(", "))))?)
            }
            Type::Bits(size) => Data::Bits(bits(&node.text, *size).ok_or_else(|| expected(&format!("{size} bits")))?),
            Type::SetupRelease(_) if node.is_release(self.form) => return Ok(None),
            Type::SetupRelease(inner) => {
                let unnamed = node.children.first().filter(|only| self.form == Form::Json && only.name.is_empty());
                let setup = node.child("setup").or(unnamed).ok_or_else(|| expected("setup or release"))?;
                return self.apply(old, setup, name, inner);
            }
            Type::Sequence(fields) => Data::Parts(self.sequence(old, &[node], name, fields)?),
            Type::Choice(all) => {
                let chosen = all.iter().find_map(|field| Some((field, node.child(field.name)?)));
                let names = || all.iter().map(|field| field.name).collect::<Vec<_>>().join(", ");
                let hint = if self.form == Form::Json { " (srsRAN leaves some out; import the hex)" } else { "" };
                let (field, child) = chosen.ok_or_else(|| expected(&format!("one of {}{hint}", names())))?;
                let old = old.into_iter().flat_map(Value::into_parts).find(|old| old.name == field.name);
                Data::Parts(self.apply(old, child, field.name, &field.of)?.into_iter().collect())
            }
            Type::List(entry, most) => {
                if !(1..=*most).contains(&node.children.len()) {
                    let cause = format_args!("has {} entries; it takes 1 to {most}", node.children.len());
                    return Err(place.error_in(name, cause));
                }
                let entries = node.children.iter().filter_map(|child| self.apply(None, child, name, entry).transpose());
                Data::Parts(entries.collect::<Result<_>>()?)
            }
            Type::AddMod(_) => unreachable!("its SEQUENCE applies it"),
        };
        Ok(Some(Value { name, of, place, data }))
    }

    /// The fields of one SEQUENCE, which `nodes` hold between them.
    fn sequence(
        &mut self,
        old: Option<Value>,
        nodes: &[&Node],
        name: &str,
        fields: &'static [Field],
    ) -> Result<Vec<Value>> {
        let place = self.file.at(nodes[0].line);
        let given: Vec<&Node> = nodes.iter().flat_map(|node| node.fields()).collect();
        // XER has no other way to print a SEQUENCE that is empty, but for what a log puts before each line.
        if self.form != Form::Xer && !nodes[0].text.is_empty() || given.iter().any(|node| node.name.is_empty()) {
            return Err(place.error_in(name, "expected fields with names"));
        }
        self.warn_of_unknown(nodes, &given, name);
        self.check_suffixes(&given, fields)?;
        let mut old = old.map(Value::into_parts).unwrap_or_default();
        for (releaser, released) in RELEASERS {
            old.retain(|old| old.name != released || !given.iter().any(|node| node.is(releaser)));
        }
        let mut values = Vec::new();
        for field in fields {
            let old = old.iter().position(|old| old.name == field.name).map(|at| old.swap_remove(at));
            values.extend(match (&field.of, self.find(&given, field.name)?, field.need) {
                (Type::AddMod(list), ..) => self.add_mod(old, &given, field, list)?,
                (of, Some(node), _) => self.apply(old, node, field.name, of)?,
                (_, None, Need::Maintain) => old,
                (_, None, Need::Release) => None,
                (_, None, Need::Mandatory) => return Err(place.error_in(name, format_args!("has no {}", field.name))),
            });
        }
        Ok(values)
    }

    fn warn_of_unknown(&mut self, nodes: &[&Node], given: &[&Node], name: &str) {
        for node in nodes.iter().filter(|node| node.undecoded) {
            self.remarks.warn(format_args!(
                "{}: {name} has an extension that Wireshark did not decode, and which may change the codebook; \
                 a newer version may know it",
                self.file.at(node.line)
            ));
        }
        for node in given.iter().filter(|node| split_release(&node.name).1 > Some(RELEASE)) {
            let (place, name) = (self.file.at(node.line), excerpt(&node.name));
            self.remarks.warn(format_args!("{place}: {name} is newer than Release {RELEASE}, and was not weighed"));
        }
    }

    /// A known field that has lost its `-r16` must not pass for an unknown one.
    fn check_suffixes(&self, given: &[&Node], fields: &[Field]) -> Result<()> {
        for node in given.iter().filter(|node| !fields.iter().any(|field| node.is(field.name))) {
            if let Some(field) = fields.iter().find(|field| node.is(split_release(field.name).0)) {
                return Err(self.file.at(node.line).error_in(&node.name, format_args!("is spelt {}", field.name)));
            }
        }
        Ok(())
    }

    fn find<'n>(&self, given: &[&'n Node], name: &str) -> Result<Option<&'n Node>> {
        // Tools built on early versions of Release 16 have longer names for the fields of DCI 1_2.
        let early = name.contains("DCI-1-2").then(|| name.replace("DCI-1-2", "ForDCI-Format1-2"));
        let mut found = given.iter().filter(|node| node.is(name) || early.as_ref().is_some_and(|early| node.is(early)));
        match (found.next(), found.next()) {
            (_, Some(second)) => Err(self.file.at(second.line).error_in(name, "is given twice")),
            (first, None) => Ok(first.copied()),
        }
    }

    /// Releases entries, and then adds or modifies. The outcome is in ascending order of identity.
    fn add_mod(
        &mut self,
        old: Option<Value>,
        given: &[&Node],
        field: &'static Field,
        list: &'static AddMod,
    ) -> Result<Option<Value>> {
        let Type::Sequence(fields) = list.entry else { unreachable!("an entry has an identity") };
        let key = |entry: &Value| entry.first_of(list.keys).map(Value::number::<i64>);
        let mut entries = old.map(Value::into_parts).unwrap_or_default();
        for name in list.release {
            let Some(node) = self.find(given, name)? else { continue };
            let released = self.apply(None, node, name, &Type::List(&Type::Integer(0, 319), 320))?;
            entries.retain(|entry| !released.iter().flat_map(Value::parts).any(|id| key(entry) == Some(id.number())));
        }
        let added = self.find(given, field.name)?;
        if let Some(empty) = added.filter(|added| added.children.is_empty() && !added.text.is_empty()) {
            return Err(self.file.at(empty.line).error_in(field.name, "expected a list"));
        }
        let parallel: Vec<_> = given.iter().filter(|node| node.is_any(list.parallel)).collect();
        for (position, node) in added.iter().flat_map(|added| &added.children).enumerate() {
            let place = self.file.at(node.line);
            let own = node.fields();
            let id = list.keys.iter().find_map(|key| own.iter().find(|node| node.is(key)));
            let id = id.ok_or_else(|| place.error_in(field.name, format_args!("has no {}", list.keys.join(" or "))))?;
            let old = entries.iter().position(|old| key(old) == self.integer(id)).map(|at| entries.remove(at));
            let extensions = parallel.iter().filter_map(|list| list.children.get(position));
            let nodes: Vec<_> = std::iter::once(node).chain(extensions).collect();
            let data = Data::Parts(self.sequence(old, &nodes, field.name, fields)?);
            entries.push(Value { name: field.name, of: &list.entry, place, data });
        }
        entries.sort_by_key(key);
        let place = entries.first().map(|entry| entry.place.clone());
        Ok(place.map(|place| Value { name: field.name, of: &field.of, place, data: Data::Parts(entries) }))
    }

    fn integer(&self, node: &Node) -> Option<i64> {
        if self.form != Form::Wireshark {
            return node.text.parse().ok();
        }
        // Wireshark prints `24 PRBs`, or a meaning and then the value: `-140dBm (-70)`.
        let raw = node.text.strip_suffix(')').and_then(|text| text.rsplit_once('(')?.1.parse().ok());
        raw.or_else(|| node.text.split(' ').next()?.parse().ok())
    }

    fn identifier(&self, node: &Node, all: &[&'static str]) -> Option<&'static str> {
        if self.form == Form::TsharkJson {
            return all.get(node.text.parse::<usize>().ok()?).copied();
        }
        let word = split_release(node.scalar().split(' ').next()?).0;
        all.iter().copied().find(|identifier| same(identifier, word))
    }
}

/// A BIT STRING in binary or in hex, which its size tells apart. Wireshark adds `[bit length …]`.
fn bits(text: &str, size: usize) -> Option<Vec<bool>> {
    let text = text.split('[').next()?.trim();
    let binary: String = text.trim_end_matches("'B").chars().filter(|&c| c != '\'' && !c.is_whitespace()).collect();
    if binary.len() == size && binary.bytes().all(|digit| matches!(digit, b'0' | b'1')) {
        return Some(binary.bytes().map(|digit| digit == b'1').collect());
    }
    let octets = hex::octets(text).filter(|octets| octets.len() == size.div_ceil(8) && !text.ends_with("'B"))?;
    Some((0..size).map(|bit| octets[bit / 8] << (bit % 8) & 0x80 != 0).collect())
}
