//! Streams: `@buffer` and `@pattern`.

use std::sync::Arc;

use super::keys::Keys;
use super::{Reader, description};
use crate::source::Name;
use crate::source::document::{Content, Node};
use crate::syntax::{BufferDecl, Entry, PatternDecl, SignalDecl, Step, StepEnd};

const BUFFER_KEYS: &[&str] = &["@buffer", "bitsPerItem", "type", "units", "rustName"];
const PATTERN_KEYS: &[&str] =
    &["@pattern", "start", "idle", "bitsPerItem", "type", "units", "output", "hw", "rustName"];
const BUFFER: &str = "\"@buffer\": { \"items\": 16, \"take\": \"ready\" }";
const PATTERN: &str = "\"@pattern\": [0, { \"item\": 1, \"for\": \"20 ms\" }]";

impl Reader<'_> {
    /// Reads the entry `node`, if it is a stream.
    pub(super) fn stream(&mut self, name: &Name, node: Node<'_>) -> Option<Entry> {
        let buffer = node.get("@buffer");
        let (content, before) = (buffer.or(node.get("@pattern"))?, self.errors);
        let (allowed, what) =
            if buffer.is_some() { (BUFFER_KEYS, "a buffer") } else { (PATTERN_KEYS, "a pattern") };
        let keys = self.strict_keys(node, allowed, what, "{}");
        let mut decl = SignalDecl { desc: description(node), ..SignalDecl::built(name.clone()) };
        self.attributes(&mut decl, &keys);
        self.item_bits(&mut decl, &keys);
        Some(if buffer.is_some() {
            let mut buffer = self.buffer(content);
            decl.damaged = self.errors > before;
            buffer.items.take_if(|_| decl.damaged);
            Entry::Buffer(Arc::new(decl), Box::new(buffer))
        } else {
            let mut pattern = self.pattern(content, &keys);
            decl.damaged = self.errors > before;
            pattern.steps.retain(|_| !decl.damaged);
            Entry::Pattern(Arc::new(decl), Box::new(pattern))
        })
    }

    fn item_bits(&mut self, decl: &mut SignalDecl, keys: &Keys<'_>) {
        let Some((key, bits)) = keys.entry("bitsPerItem") else { return };
        match bits.content() {
            _ if decl.type_name.as_ref().is_some_and(|ty| &*ty.text != "int") => self.schema(
                key,
                "`bitsPerItem` makes each item an `int`",
                "remove either it or `type`",
            ),
            Content::Int(count @ 1..=63) => {
                decl.bits = Some(count as u32);
                decl.type_name = Some(Name { text: "int".into(), span: key.span() });
            }
            _ => self.schema(
                bits,
                "`bitsPerItem` must be a whole number from 1 to 63",
                "write it as `\"bitsPerItem\": 8`",
            ),
        }
    }

    fn buffer(&mut self, node: Node<'_>) -> BufferDecl {
        let before = self.errors;
        let keys = self.strict_keys(node, &["items", "put", "when", "take"], "`@buffer`", BUFFER);
        let [items, put, when, take] =
            [("items", "16"), ("put", "reading"), ("when", "isNew"), ("take", "ready")]
                .map(|(key, example)| self.formula_at(&keys, key, example));
        match keys.entry("when") {
            _ if self.errors > before => {}
            _ if items.is_none() => self.schema(
                node,
                "a buffer needs `items`, its size",
                format!("write it as `{BUFFER}`"),
            ),
            Some((key, _)) if put.is_none() => self.schema(
                key,
                "`when` says when to `put`, and there is no `put`",
                "add `put`, or remove `when`",
            ),
            _ => {}
        }
        BufferDecl { items, put, when, take }
    }

    fn pattern(&mut self, node: Node<'_>, keys: &Keys<'_>) -> PatternDecl {
        let items = self.list(node, "`@pattern`", PATTERN);
        if items.is_empty() && node.content() == Content::Array {
            self.schema(node, "a pattern needs a step", format!("write it as `{PATTERN}`"));
        }
        let is_cut = items.iter().any(|&item| self.cut_formula(item).is_some());
        PatternDecl {
            steps: items
                .into_iter()
                .filter(|_| !is_cut)
                .filter_map(|item| self.step(item))
                .collect(),
            start: self.formula_at(keys, "start", "queue.count > 0"),
            idle: self.formula_at(keys, "idle", "0"),
        }
    }

    fn step(&mut self, node: Node<'_>) -> Option<Step> {
        if !node.is_object() {
            return Some(Step { item: self.formula(node, "a step", "level")?, end: StepEnd::Tick });
        }
        let before = self.errors;
        let keys = self.strict_keys(node, &["item", "for", "until"], "a step", "{}");
        let [item, length, until] = [("item", "level"), ("for", "20 ms"), ("until", "done")]
            .map(|(key, example)| self.formula_at(&keys, key, example));
        if self.errors == before && (item.is_none() || (length.is_some() && until.is_some())) {
            self.schema(
                node,
                "a step has an `item`, and at most one of `for` and `until`",
                format!("write it as in `{PATTERN}`"),
            );
        }
        Some(Step {
            item: item?,
            end: length.map(StepEnd::For).or(until.map(StepEnd::Until)).unwrap_or(StepEnd::Tick),
        })
    }
}
