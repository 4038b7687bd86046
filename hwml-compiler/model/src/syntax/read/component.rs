//! Components: inputs, outputs and nodes.

use std::sync::Arc;

use super::keys::Keys;
use super::signal::Kind;
use super::{Reader, first_key};
use crate::source::document::Node;
use crate::syntax::{Body, ComponentDecl, Opening, SignalDecl};

const COMPONENT_KEYS: &[&str] =
    &["inputs", "outputs", "nodes", "output", "result", "fmfl", "_schedule"];

impl Reader<'_> {
    pub(super) fn component(&mut self, node: Node<'_>) -> ComponentDecl {
        let before = self.errors;
        let keys = self.keys(node, COMPONENT_KEYS, "a component", "{}");
        let [inputs, outputs, nodes] =
            ["inputs", "outputs", "nodes"].map(|section| match keys.get(section) {
                Some(node) => self.entries(
                    node,
                    &format!("`{section}`"),
                    &format!("\"{section}\": {{ \"name\": {{ … }} }}"),
                ),
                None => Vec::new(),
            });
        let result = self.result(&keys, self.errors > before);
        let fmfl = self.string(&keys, "fmfl", "behaviour.fmfl").map(Node::name);
        let [new_input, new_output] = ["inputs", "outputs"].map(|name| match keys.get(name) {
            Some(section) => {
                first_key(section).map(|before| Opening { before, missing_section: None })
            }
            None => first_key(node).map(|before| Opening { before, missing_section: Some(name) }),
        });
        let damaged = self.errors > before;
        let schedule = keys.entry("_schedule").map(|(key, node)| self.schedule(key, node));

        let mut read = |(key, value), kind| {
            let name = self.identifier(key);
            self.signal(name, value, kind)
        };
        ComponentDecl {
            inputs: inputs.into_iter().map(|entry| read(entry, Kind::Input)).collect(),
            outputs: outputs.into_iter().map(|entry| read(entry, Kind::Output(entry.0))).collect(),
            nodes: nodes.into_iter().map(|entry| read(entry, Kind::Cell)).collect(),
            result,
            new_input,
            new_output,
            fmfl,
            schedule,
            damaged,
        }
    }

    /// The port of the shorthand, which goes by its node's name.
    fn result(&mut self, keys: &Keys<'_>, is_damaged: bool) -> Option<Arc<SignalDecl>> {
        if let (Some((key, _)), None, false) =
            (keys.entry("output"), keys.get("result"), is_damaged)
        {
            let help = "add `\"result\": \"node\"`, or name each port under `outputs`";
            self.schema(key, "`output` needs a `result` that names its node", help);
        }
        let result = self.string(keys, "result", "node")?;
        Some(match keys.get("output") {
            Some(output) => self.signal(result.name(), output, Kind::Output(result)),
            None => Arc::new(SignalDecl::new(result.name(), Body::From(result.source_str()))),
        })
    }
}
