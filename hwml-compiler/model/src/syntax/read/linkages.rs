//! `_linkages`, and a file that is nothing else.

use std::sync::Arc;

use super::Reader;
use crate::diagnostic::too_many_signals;
use crate::source::MAX_SIGNALS;
use crate::source::document::{Content, Node};
use crate::syntax::{Body, LinkageDecl, ModuleDecl, SignalDecl, has_term};

impl Reader<'_> {
    /// Reads a file as one `_linkages` section, unless it has a model's sections.
    pub fn linkage_file(&mut self, root: Node<'_>) -> Option<ModuleDecl> {
        let has_linkages = |node: Node<'_>| node.get("_linkages").is_some();
        let has_files = ["_modules", "_imports"].iter().any(|key| root.get(key).is_some());
        if has_files || has_linkages(root) || root.entries().any(|(_, inner)| has_linkages(inner)) {
            return None;
        }
        let span = root.entries().next().map_or(root.span(), |(key, _)| key.span());
        Some(ModuleDecl { linkages: Some((span, self.linkages(root))), ..ModuleDecl::default() })
    }

    /// Reads the section.
    pub(super) fn linkages(&mut self, node: Node<'_>) -> Vec<LinkageDecl> {
        // YAML aliases can make a short text any size.
        if fits(node, &mut { MAX_SIGNALS }) {
            return self.linkage_group(node);
        }
        self.error(too_many_signals(node.span()));
        Vec::new()
    }

    /// What is neither a number, a string nor a list of numbers is data that nothing can name.
    fn linkage_group(&mut self, node: Node<'_>) -> Vec<LinkageDecl> {
        let entries = self.entries(node, "`_linkages`", "{ \"divisor\": \":int :>= 1 :<= 255\" }");
        let is_number =
            |node: Node<'_>| matches!(node.content(), Content::Int(_) | Content::Float(_));
        let read = |(key, value): (Node<'_>, Node<'_>)| {
            let body = match value.content() {
                Content::Object => {
                    return Some(LinkageDecl::Group(key.name(), self.linkage_group(value)));
                }
                Content::Text(_) => Body::Linkage(value.source_str()),
                Content::Null => return None,
                Content::Array if value.items().len() == 0 || !value.items().all(is_number) => {
                    self.refuse_constraints(value);
                    return None;
                }
                _ => Body::Constant,
            };
            let value = value.as_str().is_none().then(|| self.literal(value)).flatten();
            Some(LinkageDecl::Value(Arc::new(SignalDecl {
                value,
                ..SignalDecl::new(key.name(), body)
            })))
        };
        entries.into_iter().filter_map(read).collect()
    }

    /// A constraint inside a list would be ignored without a word.
    fn refuse_constraints(&mut self, node: Node<'_>) {
        if node.as_str().is_some_and(has_term) {
            self.schema(node, "a constraint cannot stand in a list", "give it a name in an object");
        }
        for inner in children(node) {
            self.refuse_constraints(inner);
        }
    }
}

fn children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.items().chain(node.entries().map(|(_, value)| value))
}

/// Whether `node` has at most `room` values, which it takes from that.
fn fits(node: Node<'_>, room: &mut u64) -> bool {
    *room = room.saturating_sub(1);
    *room > 0 && children(node).all(|child| fits(child, room))
}
