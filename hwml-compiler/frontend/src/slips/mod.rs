//! Warns of formulas that are valid, but probably do not say what their author meant.

mod precedence;
mod strings;

use hwml_model::design::{Design, Type};
use hwml_model::diagnostic::Diagnostics;
use hwml_model::source::Sources;
use hwml_model::syntax::ExprId;

use crate::constants::Constants;
use crate::types::Types;

/// Checks every formula and linkage of `design`.
pub fn check(
    design: &Design,
    constants: &Constants,
    types: &Types,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    for (id, signal) in design.signals.entries() {
        let Some((formula, types)) = signal.formula().zip(types.of_nodes(id)) else {
            continue;
        };
        let misread = precedence::check(formula, |node: ExprId| types[node] == Type::BOOL, sources);
        for warning in misread.into_iter().chain(strings::check(design, constants, formula)) {
            design.report(id, warning, diagnostics);
        }
    }
    for section in &design.linkages {
        for linkage in &section.expressions {
            for warning in precedence::check(&linkage.formula, |_| false, sources) {
                diagnostics.push_in(&design.scopes[section.scope].instance, warning);
            }
        }
    }
}
