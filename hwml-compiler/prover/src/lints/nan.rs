//! Warns of each signal in whose own formula a NaN may arise.

use hwml_model::design::{Role, SignalId};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::op::Scalar;
use hwml_model::program::{NodeId, NodeKind, Program};
use hwml_model::sorting::Sorting;
use hwml_rt::FaultKind;
use rustc_hash::FxHashSet;

use super::Lints;
use crate::analysis::{Analysis, Plan, checked_nodes};
use crate::leaves::Trust;

/// The evaluated signals, each before those that only repeat its value.
fn origins(program: &Program) -> Vec<SignalId> {
    let signals = &program.signals;
    let mut ids: Vec<SignalId> = signals.ids().filter(|&id| signals[id].is_evaluated).collect();
    ids.order_by_cached_key(|&id| {
        let signal = &signals[id];
        let repeats =
            signal.reads.iter().any(|&(read, late)| !late && signals[read].parts == signal.parts);
        (signal.parts.iter().copied().max(), repeats)
    });
    ids
}

pub(super) fn check(&Lints { program, numbers, .. }: &Lints<'_>, diagnostics: &mut Diagnostics) {
    let signals = origins(program);
    let parts = || signals.iter().flat_map(|&id| program.signals[id].parts.iter().copied());
    let checks = || program.checks.iter().filter(|check| check.kind == FaultKind::NotANumber);
    let plan = Plan::new(program, parts().chain(checks().map(|check| check.witness)));
    // Each signal is a number to those that read it, so one NaN is reported once.
    let mut numbers_only = checked_nodes(program);
    parts().for_each(|part| numbers_only[part] = true);
    let findings = Analysis::run(program, &plan, numbers, Trust::RangesAndRate, &numbers_only);

    let is_real = |id: NodeId| program.nodes[id].ty == Scalar::Real;
    let of_values = signals
        .iter()
        .flat_map(|&id| program.signals[id].parts.iter().map(move |&part| (id, part)));
    let suspects = of_values
        .filter(|&(_, part)| is_real(part))
        .chain(checks().map(|check| (check.signal, check.witness)));
    let (mut seen_nodes, mut seen_signals) = (FxHashSet::default(), FxHashSet::default());
    for (id, node) in suspects.filter(|&(_, node)| findings.may_fail(node)) {
        let is_input = matches!(program.nodes[node].kind, NodeKind::Input(_));
        // A NaN from a sensor is a fault of the sensor, unless the model takes it as a value.
        if (is_input && !program.settings.allow_nan)
            || !seen_nodes.insert(node)
            || !seen_signals.insert(id)
        {
            continue;
        }
        let signal = &program.signals[id];
        let help = match signal.role {
            _ if is_input => "give the input a `range`",
            Role::Input => "check the formula that feeds it",
            _ => {
                "guard or clamp what goes into a division or a function, and give inputs a `range`: without one they may be infinite"
            }
        };
        let warning = Diagnostic::new(
            Code::PossibleNan,
            signal.decl.name.span,
            format!("`{}` may be NaN", signal.path),
        );
        program.report(id, warning.help(help), diagnostics);
    }
}
