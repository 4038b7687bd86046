//! Gives the first argument of each `delay` a signal of its own, which the call reads as `prev.`
//! does. That is what lets a `delay` break a cycle.

use hwml_model::design::{Definition, Formula, Reference, SignalId};
use hwml_model::syntax::{Body, ExprId, ExprKind, Function, SignalDecl};

use super::Elaborator;

impl Elaborator<'_, '_> {
    pub(super) fn split_delays(&mut self) {
        for id in self.design.signals.ids() {
            let Some(formula) = self.design.signals[id]
                .formula()
                .filter(|formula| delayed(formula).next().is_some())
            else {
                continue;
            };
            let split = self.split(id, formula.clone());
            self.design.signals[id]
                .formulas_mut()
                .take(1)
                .for_each(|formula| *formula = split.clone());
        }
    }

    fn split(&mut self, owner: SignalId, mut formula: Formula) -> Formula {
        let signal = &self.design.signals[owner];
        // With the owner's path, a fault in the argument names what the user wrote.
        let (scope, decl) = (
            signal.scope,
            SignalDecl {
                state: signal.decl.state,
                ..SignalDecl::new(signal.decl.name.clone(), Body::Built)
            },
        );
        // An inner call comes first, so each argument is split already when it is cut out.
        for argument in Vec::from_iter(delayed(&formula)) {
            let helper = self.add_helper(
                scope,
                decl.clone(),
                Definition::Formula(formula.subtree(argument)),
            );
            let node = &mut formula.nodes[argument];
            (node.kind, node.mark) = (ExprKind::Reference(Reference::Prev(helper)), node.span);
        }
        formula.subtree(formula.root())
    }
}

/// The first argument of each `delay`.
fn delayed(formula: &Formula) -> impl Iterator<Item = ExprId> {
    formula.nodes.iter().filter_map(|node| match &node.kind {
        ExprKind::Call(Function::Delay, arguments) => Some(arguments[0]),
        _ => None,
    })
}
