//! Warns of a `range` that its signal can never be in.

use hwml_model::design::SignalId;
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::program::{NodeId, NodeKind};

use super::Lints;

pub(super) fn check(lints: &Lints<'_>, diagnostics: &mut Diagnostics) {
    let (program, numbers) = (lints.program, lints.numbers);
    // A constant outside its range has its own warning, and an input's range is taken on trust.
    let is_computed = |signal: SignalId| {
        let is_given = |&id: &NodeId| {
            matches!(program.nodes[id].kind, NodeKind::Constant(_) | NodeKind::Input(_))
        };
        !program.signals[signal].parts.iter().all(is_given)
    };
    let tests: Vec<_> = program.ranges.iter().filter(|test| is_computed(test.signal)).collect();
    if tests.is_empty() {
        return;
    }
    let parts = tests.iter().flat_map(|test| program.signals[test.signal].parts.iter().copied());
    let values = lints.intervals(numbers, tests.iter().map(|test| test.outside).chain(parts));
    for test in tests.into_iter().filter(|test| values[test.outside].decided() == Some(true)) {
        let signal = &program.signals[test.signal];
        let span = signal.decl.range.as_ref().map_or(signal.decl.name.span, |range| range.span);
        let mut warning = Diagnostic::new(
            Code::OutOfRange,
            span,
            format!("`{}` can never be inside its range", signal.path),
        );
        if let ([part], None) = (&*signal.parts, &signal.decl.clamp)
            && let Some(interval) = numbers.text(values[*part], program.nodes[*part].ty)
        {
            warning = warning.label(format!("its values are in {interval}"));
        }
        program.report(
            test.signal,
            warning.help("check the formula, its units and the range"),
            diagnostics,
        );
    }
}
