//! Instances of library elements, and the nodes that FMFL assignments became.

use hwml_model::design::{Definition, Formula, Meaning, Reference, Role, ScopeId, SignalId};
use hwml_model::ids::ids_in;
use hwml_model::syntax::{Body, ExprKind};

use super::Elaborator;
use super::project::ElementDecl;

impl Elaborator<'_, '_> {
    pub(super) fn fill_element(&mut self, scope: ScopeId, decl: &ElementDecl) {
        self.design.scopes[scope].element = Some(decl.element.clone());
        self.fill_component(scope, &decl.component);
    }

    /// Defines the assignments among the signals from `first` on, which are one component's.
    pub(super) fn define_assignments(&mut self, first: SignalId) {
        let mut members = Vec::new();
        for id in ids_in(first..self.design.signals.next_id()) {
            let signal = &self.design.signals[id];
            let is_member = !matches!(signal.role, Role::Output | Role::Result);
            if let Body::Assignment(assigned) = &signal.decl.body {
                let mut formula = Formula::default();
                assigned.copy_into(&mut formula, |&member, span, into| {
                    self.mention(span, Meaning::Signal(members[member]));
                    into.push(ExprKind::Reference(Reference::Signal(members[member])), span, span)
                });
                self.design.signals[id].definition = Definition::Formula(formula);
            }
            if is_member {
                members.push(id);
            }
        }
    }
}
