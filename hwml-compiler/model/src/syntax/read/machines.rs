//! `_machines`.

use std::sync::Arc;

use super::classify::is_sound_cell;
use super::{Reader, description};
use crate::diagnostic::near_miss;
use crate::source::document::{Content, Node};
use crate::syntax::{Entry, MachineDecl, SignalDecl, Transition};

const KEYS: &[&str] = &["states", "any", "output", "hw", "rustName"];
const STATES: &str =
    "\"states\": { \"idle\": [{ \"when\": \"start\", \"to\": \"busy\" }], \"busy\": [] }";
const TRANSITIONS: &str = "[{ \"when\": \"start\", \"to\": \"busy\" }]";

/// Whether an entry called `_machines` is the section. A cell or a module may have that name too.
pub(super) fn is_section(node: Node<'_>) -> bool {
    let is_states = |(key, value): (Node<'_>, Node<'_>)| {
        near_miss(key.key(), &["states", "any"]).is_some()
            && matches!(value.content(), Content::Object | Content::Array)
    };
    !is_sound_cell(node) && node.entries().any(|(_, machine)| machine.entries().any(is_states))
}

impl Reader<'_> {
    pub(super) fn machines(&mut self, node: Node<'_>) -> Vec<Entry> {
        let entries = self.entries(node, "`_machines`", "{ \"mode\": { … } }");
        entries.into_iter().map(|(key, value)| self.machine(key, value)).collect()
    }

    fn machine(&mut self, key: Node<'_>, node: Node<'_>) -> Entry {
        let (name, before) = (self.identifier(key), self.errors);
        let mut decl = SignalDecl { desc: description(node), ..SignalDecl::built(name) };
        let keys = self.keys(node, KEYS, "a machine", &format!("{{ {STATES} }}"));
        self.attributes(&mut decl, &keys);
        let any = keys.get("any").map(|list| self.transitions(list, "`any`")).unwrap_or_default();
        let states = keys
            .get("states")
            .map(|states| self.entries(states, "`states`", STATES))
            .unwrap_or_default();
        if states.is_empty() && self.errors == before {
            self.schema(
                key,
                format!("the machine `{}` has no states", key.key()),
                format!("give it `{STATES}`"),
            );
        }
        let mut state = |(key, list): (Node<'_>, Node<'_>)| {
            (self.identifier(key), self.transitions(list, "a state"))
        };
        let mut states: Vec<_> = states.into_iter().map(&mut state).collect();
        if self.errors > before {
            states.clear();
            decl.damaged = true;
        }
        Entry::Machine(Arc::new(decl), Arc::new(MachineDecl { any, states }))
    }

    fn transitions(&mut self, node: Node<'_>, what: &str) -> Vec<Transition> {
        // In YAML, a state with nothing after its colon is null.
        if node.content() == Content::Null {
            return Vec::new();
        }
        self.list(node, what, TRANSITIONS)
            .into_iter()
            .filter_map(|item| self.transition(item))
            .collect()
    }

    fn transition(&mut self, node: Node<'_>) -> Option<Transition> {
        let before = self.errors;
        let keys = self.strict_keys(node, &["when", "after", "to"], "a transition", TRANSITIONS);
        let (when, after) =
            (self.formula_at(&keys, "when", "start"), self.formula_at(&keys, "after", "2 s"));
        let to = self.string(&keys, "to", "busy");
        if to.is_none() && self.errors == before {
            self.schema(node, "a transition needs a `to`", "name the state that it leads to");
        }
        Some(Transition { when, after, to: to?.name() })
    }
}
