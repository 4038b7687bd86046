//! Cells, nodes, ports and parameters.

use std::sync::Arc;

use super::keys::Keys;
use super::{Reader, description, first_key};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Name;
use crate::source::document::{Content, Node};
use crate::syntax::{Body, Bounds, Literal, Operand, SignalDecl, Source, Target};

pub(super) const CELL_KEYS: &[&str] = &[
    "formula", "function", "value", "input", "output", "type", "units", "range", "clamp", "state",
    "default", "bind", "hw", "rustName",
];
const INPUT_KEYS: &[&str] = &[
    "type", "units", "source", "default", "value", "bind", "range", "clamp", "state", "hw",
    "rustName",
];
const OUTPUT_KEYS: &[&str] =
    &["type", "units", "target", "from", "range", "clamp", "state", "hw", "rustName"];
const PARAMETER_KEYS: &[&str] =
    &["type", "units", "default", "value", "required", "range", "requires"];
const FIELD_KEYS: &[&str] = &["type", "units", "default", "value"];

/// What a declaration is read as.
#[derive(Clone, Copy)]
pub(super) enum Kind<'d> {
    Cell,
    Input,
    /// With the string that stands in for a missing `from`.
    Output(Node<'d>),
    Parameter,
    Field,
}

impl Reader<'_> {
    pub(super) fn signal(&mut self, name: Name, node: Node<'_>, kind: Kind<'_>) -> Arc<SignalDecl> {
        let before = self.errors;
        let mut decl = SignalDecl::new(name, Body::Broken);
        match (kind, node.content()) {
            (_, Content::Object) => self.read_keys(&mut decl, node, kind),
            (Kind::Field, Content::Text(_)) => {
                (decl.body, decl.type_name) = (Body::Constant, Some(node.name()))
            }
            (Kind::Cell, _) => {
                decl.value = self.literal(node);
                decl.body =
                    node.as_str().map_or(Body::Constant, |_| Body::BareText(node.source_str()));
            }
            _ => {
                let what = format!("`{}`", decl.name.text);
                self.wrong_shape::<()>(node, &what, "an object", "{ \"type\": \"float\" }");
            }
        }
        decl.damaged = self.errors > before;
        Arc::new(decl)
    }

    fn read_keys(&mut self, decl: &mut SignalDecl, node: Node<'_>, kind: Kind<'_>) {
        let before = self.errors;
        let (allowed, what) = match kind {
            Kind::Cell => (CELL_KEYS, "a cell"),
            Kind::Input => (INPUT_KEYS, "an input"),
            Kind::Output(_) => (OUTPUT_KEYS, "an output"),
            Kind::Parameter => (PARAMETER_KEYS, "a parameter"),
            Kind::Field => (FIELD_KEYS, "a field"),
        };
        let keys = self.keys(node, allowed, what, "{}");
        decl.damaged = self.errors > before;
        self.attributes(decl, &keys);
        decl.desc = description(node);
        // A mend may add `state` or `units`, which must not be there already with no effect.
        let is_idle = |key: &str, has_effect: bool| keys.get(key).is_some() && !has_effect;
        decl.first_key = first_key(node)
            .filter(|_| !is_idle("state", decl.state) && !is_idle("units", decl.unit.is_some()));
        decl.body = match kind {
            Kind::Cell => self.cell_body(decl, &keys),
            Kind::Input => Body::Input(keys.get("bind").and_then(|bind| self.bind(bind))),
            Kind::Output(own_name) => match self.string(&keys, "from", "node") {
                Some(from) => Body::From(from.source_str()),
                None if self.errors > before => Body::Broken,
                None => Body::From(own_name.source_str()),
            },
            Kind::Parameter => Body::Parameter { required: self.flag(&keys, "required") },
            Kind::Field => Body::Constant,
        };
    }

    /// Reads the keys that mean the same on every kind of signal.
    pub(super) fn attributes(&mut self, decl: &mut SignalDecl, keys: &Keys<'_>) {
        for &(name, key, value) in &keys.0 {
            match name {
                "value" | "default" if decl.value.is_some() => {
                    self.schema(key, "`value` and `default` are both given", "keep one of them");
                }
                "value" | "default" => {
                    decl.value = self.literal(value);
                    decl.value_text = value.as_str().map(|_| value.source_str().into());
                }
                "requires" => decl.requires = self.formula_at(keys, name, "gain > 0").map(Box::new),
                "type" => decl.type_name = self.string(keys, name, "float").map(Node::name),
                "units" => {
                    let unit = self.string(keys, name, "mm/s");
                    decl.unit = unit.filter(|unit| !unit.key().trim().is_empty()).map(Node::name);
                }
                "range" => decl.range = self.bounds(value, name),
                "clamp" => decl.clamp = self.bounds(value, name),
                "state" => decl.state = self.flag(keys, name),
                "input" | "source" => {
                    decl.source = self.choice(value, "an input's source", Source::ALL)
                }
                "output" | "target" => {
                    decl.target = self.choice(value, "an output's target", Target::ALL)
                }
                "rustName" => {
                    decl.rust_name = self.string(keys, name, "field_name").map(Node::name)
                }
                "hw" if value.is_object() => self.flatten(String::new(), value, &mut decl.hw),
                "hw" => {
                    _ = self.wrong_shape::<()>(
                        value,
                        "`hw`",
                        "an object",
                        "\"hw\": { \"channel\": \"adc0\" }",
                    )
                }
                _ => {}
            }
        }
    }

    fn cell_body(&mut self, decl: &SignalDecl, keys: &Keys<'_>) -> Body {
        let has_input = keys.get("input").is_some();
        let is_state =
            keys.get("state").is_some_and(|state| state.content() != Content::Bool(false));
        let has_formula = keys.get("formula").or(keys.get("function")).is_some();
        let mut definitions = keys.0.iter().filter(|&&(name, ..)| match name {
            "value" => !(has_input || (is_state && has_formula)),
            "default" => has_formula && !is_state && !has_input,
            _ => matches!(name, "formula" | "function" | "input"),
        });
        let (first, second) = (definitions.next(), definitions.next());
        if let (Some((bind, _)), false) = (keys.entry("bind"), has_input || decl.damaged) {
            self.schema(
                bind,
                "only an input can have a `bind`",
                "add `\"input\": \"parent\"`, or use `formula`",
            );
            return Body::Broken;
        }
        match (first, second) {
            (Some(first), Some(second)) => {
                self.error(both_given(decl, [first, second]));
                Body::Broken
            }
            (Some(&("input", ..)), None) => {
                Body::Input(keys.get("bind").and_then(|bind| self.bind(bind)))
            }
            (Some(&("value", ..)), None) => Body::Constant,
            (Some(&(name, ..)), None) => self
                .string(keys, name, "a + b")
                .map_or(Body::Broken, |text| Body::Formula(text.source_str())),
            (None, _) => {
                if !decl.damaged {
                    let message =
                        format!("`{}` has no `value`, `formula` or `input`", decl.name.text);
                    let help = "give it one of them, such as `\"formula\": \"a + b\"`";
                    self.error(
                        Diagnostic::new(Code::Exclusive, decl.name.span, message).help(help),
                    );
                }
                Body::Broken
            }
        }
    }

    fn bounds(&mut self, node: Node<'_>, key: &str) -> Option<Box<Bounds<Operand>>> {
        if node.items().any(|end| self.cut_formula(end).is_some()) {
            return None;
        }
        let example = format!("\"{key}\": [0, 100]");
        let ends: Vec<Node<'_>> = node.items().take(3).collect();
        let &[low, high] = ends.as_slice() else {
            self.schema(
                node,
                format!("`{key}` must be a list of two bounds"),
                format!("write it as `{example}`"),
            );
            return None;
        };
        let ends = [low, high].map(|end| match end.content() {
            Content::Null => None,
            Content::Int(_) | Content::Float(_) | Content::Text(_) => self.operand(end),
            _ => self.wrong_shape(end, "a bound", "a number, a constant formula or null", &example),
        });
        Some(Box::new(Bounds { ends, span: node.span() }))
    }

    /// Lists the scalars in `node` under their paths. It is opaque, so nothing in it is an error.
    pub(super) fn flatten(
        &mut self,
        path: String,
        node: Node<'_>,
        into: &mut Vec<(String, Literal)>,
    ) {
        for (key, value) in node.entries() {
            let dot = if path.is_empty() { "" } else { "." };
            self.flatten(format!("{path}{dot}{}", key.key()), value, into);
        }
        for (index, item) in node.items().enumerate() {
            self.flatten(format!("{path}[{index}]"), item, into);
        }
        match node.content() {
            Content::Object | Content::Array | Content::Null => {}
            Content::Float(value) if value.is_nan() => {}
            _ => into.extend(self.literal(node).map(|literal| (path, literal))),
        }
    }
}

fn both_given(decl: &SignalDecl, [first, second]: [&(&str, Node<'_>, Node<'_>); 2]) -> Diagnostic {
    let message = format!("`{}` has both `{}` and `{}`", decl.name.text, first.0, second.0);
    let help = if [first.0, second.0].iter().any(|key| matches!(*key, "value" | "default")) {
        "remove one of them; or add `\"state\": true`, and the value is what `prev.` starts at"
    } else {
        "remove one of them: a cell has exactly one of `value`, `formula` and `input`"
    };
    let error = Diagnostic::new(Code::Exclusive, decl.name.span, message);
    error.also(first.1.span(), "defined here").also(second.1.span(), "and again here").help(help)
}
