//! `_types`.

use super::keys::Keys;
use super::signal::Kind;
use super::{Reader, description, section, unwrapped};
use crate::source::document::{Content, Node};
use crate::syntax::{TypeDecl, TypeShape};

const EXAMPLE: &str = "{ \"fields\": { \"kp\": { \"type\": \"float\" } } }` or `{ \"array\": \"float\", \"length\": 3 }";

impl Reader<'_> {
    /// Reads the content of `_types`.
    pub fn types(&mut self, node: Node<'_>) -> Vec<TypeDecl> {
        let entries = self.entries(section(node), "`_types`", "{ \"Name\": { … } }");
        entries.into_iter().map(|(key, value)| self.type_decl(key, value)).collect()
    }

    fn type_decl(&mut self, key: Node<'_>, wrapper: Node<'_>) -> TypeDecl {
        let (name, node, before) = (self.identifier(key), unwrapped(wrapper), self.errors);
        let keys =
            self.keys(node, &["fields", "array", "length", "default", "enum"], "a type", EXAMPLE);
        let shape = match (keys.get("fields"), keys.get("array"), keys.get("length")) {
            _ if self.errors > before => None,
            (None, None, None) if keys.get("enum").is_some() && keys.get("default").is_none() => {
                keys.get("enum").and_then(|names| self.choices(names))
            }
            (Some(fields), None, None) if keys.get("default").is_none() => self.fields(fields),
            (None, Some(_), Some(length)) => self.array(&keys, length),
            _ => {
                let message = format!(
                    "`{}` needs `fields` alone, `enum` alone, or `array` and `length`",
                    name.text
                );
                self.schema(key, message, format!("write it as `{EXAMPLE}`"));
                None
            }
        };
        TypeDecl {
            name,
            shape: shape.unwrap_or(TypeShape::Broken),
            desc: description(wrapper).or(description(node)),
        }
    }

    fn choices(&mut self, node: Node<'_>) -> Option<TypeShape> {
        const EXAMPLE: &str = "\"enum\": [\"park\", \"forward\"]";
        let (before, mut seen) = (self.errors, rustc_hash::FxHashSet::default());
        let items = self.list(node, "`enum`", EXAMPLE);
        if items.is_empty() && self.errors == before {
            self.schema(node, "an enum needs a value", format!("write it as `{EXAMPLE}`"));
        }
        for &item in &items {
            match item.as_str() {
                None => _ = self.wrong_shape::<()>(item, "a value of an enum", "a name", EXAMPLE),
                Some(name) if !seen.insert(name) => {
                    self.schema(item, format!("`{name}` is listed twice"), "remove one")
                }
                Some(_) => _ = self.identifier(item),
            }
        }
        (self.errors == before)
            .then(|| TypeShape::Enum(items.into_iter().map(Node::name).collect()))
    }

    fn fields(&mut self, node: Node<'_>) -> Option<TypeShape> {
        let entries = self.entries(node, "`fields`", EXAMPLE);
        if node.is_object() && entries.is_empty() {
            self.schema(node, "a struct needs a field", format!("write it as `{EXAMPLE}`"));
        }
        let read = |(key, value)| {
            let name = self.identifier(key);
            self.signal(name, value, Kind::Field)
        };
        let fields: Vec<_> = entries.into_iter().map(read).collect();
        (!fields.is_empty()).then_some(TypeShape::Struct(fields))
    }

    fn array(&mut self, keys: &Keys<'_>, length: Node<'_>) -> Option<TypeShape> {
        let element = self.string(keys, "array", "float")?.name();
        let default = keys.get("default").and_then(|default| self.literal(default));
        let length = match length.content() {
            Content::Int(count @ 1..) => count as f64,
            Content::Float(count) if count >= 1.0 && count.fract() == 0.0 => count,
            _ => {
                self.schema(
                    length,
                    "`length` must be a whole number above zero",
                    "write it as `\"length\": 3`",
                );
                return None;
            }
        };
        Some(TypeShape::Array { element, length: length as usize, default })
    }
}
