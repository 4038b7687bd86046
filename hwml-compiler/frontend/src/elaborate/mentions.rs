//! Notes what each written name stands for, if the caller has asked for a `NameIndex`.

use hwml_model::design::{Meaning, NameIndex, ROOT, Role, ScopeId, ScopeNames, SignalId};
use hwml_model::sorting::Sorting;
use hwml_model::source::Span;
use hwml_model::syntax::Segment;

use super::{Elaborator, Member, Names};

impl Elaborator<'_, '_> {
    pub(super) fn mention(&self, span: Span, meaning: Meaning) {
        if let Some(mentions) = &self.mentions {
            mentions.borrow_mut().push((span, meaning));
        }
    }

    /// Notes a path that ends at the signal `id`.
    pub(super) fn mention_signal(&self, segments: &[Segment<'_>], id: SignalId) {
        let signal = &self.design.signals[id];
        match segments.split_last() {
            // A component's result goes by the component's name.
            Some((last, leading)) if signal.role != Role::Result || last.name == signal.name() => {
                self.mention(last.span, Meaning::Signal(id));
                self.mention_scope(leading, signal.scope);
            }
            _ => self.mention_scope(segments, signal.scope),
        }
    }

    /// Notes a path that ends at `scope`.
    pub(super) fn mention_scope(&self, segments: &[Segment<'_>], scope: ScopeId) {
        let around =
            self.outward(scope).take_while(|&scope| scope != ROOT && self.mentions.is_some());
        for (segment, scope) in segments.iter().rev().zip(around) {
            self.mention(segment.span, Meaning::Scope(scope));
        }
    }

    /// Does `work` on a text that may not be a formula at all, and so mentions nothing.
    pub(super) fn without_mentions<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mentions = self.mentions.take();
        let result = work(self);
        self.mentions = mentions;
        result
    }

    pub(super) fn name_index(&mut self) -> NameIndex {
        let Some(mentions) = self.mentions.take() else { return NameIndex::default() };
        let scopes = self.names.iter().map(|names| self.scope_names(names)).collect();
        NameIndex { mentions: mentions.into_inner(), scopes }
    }

    fn scope_names(&self, names: &Names) -> ScopeNames {
        let mut members = Vec::new();
        // From outside, an output hides a node of its name.
        members.extend(names.outputs.iter().map(|(name, &id)| (name.clone(), Meaning::Signal(id))));
        for (name, &member) in &names.members {
            members.push(match member {
                Member::Signal(id) => (name.clone(), Meaning::Signal(id)),
                Member::Scope(id) => (name.clone(), Meaning::Scope(id)),
            });
        }
        members.extend(names.aliases.iter().map(|(name, &id)| (name.clone(), Meaning::Scope(id))));
        members.order_by(|a, b| a.0.cmp(&b.0));
        let functions = names.functions.values().map(|&id| self.functions[id].decl);
        let functions = functions.map(|decl| (decl.name.clone(), decl.arguments.clone())).collect();
        ScopeNames { key: names.key.clone(), members, functions }
    }
}
