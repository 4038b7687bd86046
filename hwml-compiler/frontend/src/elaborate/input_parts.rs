//! Lets a test give a value to one scalar of a compound input, such as one channel of a sensor.
//! The other scalars keep their defaults, their columns or their simulation.

use hwml_model::design::{Definition, ScopeId, Type};
use hwml_model::source::Name;
use hwml_model::syntax::{Literal, LiteralKind, SignalDecl};

use super::Elaborator;
use super::changes::Target;
use super::given_values::Holds;

impl Elaborator<'_, '_> {
    /// A new constant that stands in for `target`, if that is a number or a `bool` inside an input.
    pub(super) fn stand_in(&mut self, scope: ScopeId, target: &Target) -> Option<Target> {
        let input = &self.design.signals[target.signal];
        let exists = match &input.declared_type {
            Some(ty) => ty.locate(&target.part()).is_some(),
            None => self.written_part(target).is_some(),
        };
        let (ty, kind) = match self.holds(target) {
            _ if !input.is_external || target.steps.is_empty() || !exists => return None,
            Holds::Float | Holds::Number => (Type::FLOAT, LiteralKind::Float(0.0)),
            Holds::Int => (Type::INT, LiteralKind::Int(0)),
            Holds::Bool => (Type::BOOL, LiteralKind::Bool(false)),
            Holds::Word | Holds::Compound { .. } => return None,
        };
        let name = |text| Name { text, span: target.span };
        let decl = SignalDecl {
            unit: self.unit_of(target).map(name),
            ..SignalDecl::built(name(self.path_of(target).into()))
        };
        let zero = Definition::Literal(Literal { kind, span: target.span });
        let signal = self.add_helper(scope, decl, zero);
        self.design.signals[signal].declared_type = Some(ty);
        // This has it computed before the input is.
        self.design.signals[target.signal].conditions.push(signal);
        Some(Target { signal, steps: Vec::new(), span: target.span })
    }
}
