//! `_wiring`.

use super::{Reader, first_key};
use crate::source::document::Node;
use crate::syntax::{ModuleDecl, WireDecl};

const WIRE: &str = "{ \"from\": \"sensor.force\", \"to\": \"pid.feedback\" }";

impl Reader<'_> {
    pub(super) fn wiring(&mut self, node: Node<'_>, module: &mut ModuleDecl) {
        let before = self.errors;
        let example = format!("\"_wiring\": {{ \"connections\": [{WIRE}] }}");
        let keys = self.keys(node, &["connections"], "`_wiring`", &example);
        let wires = keys.get("connections").map(|list| self.list(list, "`connections`", &example));
        module.damaged |= self.errors > before;
        module.wires = wires.into_iter().flatten().map(|wire| self.wire(wire)).collect();
    }

    fn wire(&mut self, node: Node<'_>) -> WireDecl {
        let before = self.errors;
        let keys = self.keys(node, &["from", "to", "transform"], "a wire", WIRE);
        let [from, to, transform] =
            [("from", "sensor.force"), ("to", "pid.feedback"), ("transform", "value * 2")]
                .map(|(key, example)| self.string(&keys, key, example).map(Node::source_str));
        if (from.is_none() || to.is_none()) && self.errors == before {
            self.schema(node, "a wire needs both `from` and `to`", format!("write it as `{WIRE}`"));
        }
        WireDecl {
            from: from.filter(|_| self.errors == before),
            to,
            first_key: first_key(node),
            transform,
        }
    }
}
