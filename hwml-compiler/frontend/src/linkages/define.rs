//! Writes a section's solution into the design.

use std::sync::Arc;

use hwml_model::design::{
    Definition, Design, Formula, Linkages, Reference, Role, Signal, SignalId, Type,
};
use hwml_model::program::Solved;
use hwml_model::syntax::{ExprKind, Literal, LiteralKind, SignalDecl};
use hwml_rt::linkage::Number;

/// Makes each expression a constant, or a state if a request can change it. Returns the signals
/// that were added to hold those states.
pub(super) fn define(
    design: &mut Design,
    section: &Linkages,
    solved: &mut Solved,
) -> Vec<SignalId> {
    let (is_live, mut holders) = (solved.live.is_some(), Vec::new());
    for value in solved.values.iter_mut().filter(|value| section.position(value.signal).is_some()) {
        let signal = &mut design.signals[value.signal];
        let (kind, ty) = match value.value {
            Number::Int(value) => (LiteralKind::Int(value), Type::INT),
            Number::Real(value) => (LiteralKind::Float(value), Type::FLOAT),
        };
        let (literal, can_change) =
            (Literal { kind, span: signal.span() }, is_live && value.node.is_some());
        signal.decl = Arc::new(SignalDecl {
            value: Some(literal.clone()),
            state: can_change,
            ..SignalDecl::new(signal.decl.name.clone(), signal.decl.body.clone())
        });
        signal.definition = Definition::Literal(literal);
        if can_change {
            signal.declared_type = Some(ty);
            value.holder = Some(add_holder(design, value.signal));
            holders.extend(value.holder);
        }
    }
    holders
}

/// Adds a state that keeps its own value, which generated code overwrites when it grants a request,
/// and makes `id` read it. It is a signal of its own so that `prev.` of `id` still shows the tick before.
fn add_holder(design: &mut Design, id: SignalId) -> SignalId {
    let (holder, span) = (design.signals.next_id(), design.signals[id].span());
    let read = |reference| Definition::Formula(Formula::leaf(ExprKind::Reference(reference), span));
    design.signals[id].definition = read(Reference::Signal(holder));
    let definition = read(Reference::Prev(holder));
    design.signals.push(Signal { role: Role::Standby, definition, ..design.signals[id].clone() })
}
