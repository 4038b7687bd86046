//! The warnings that intervals give: a `range` never met, a possible NaN, a saturation.

use hwml_rt::FaultKind;
use rustc_hash::FxHashSet;

use super::analysis::{Analysis, Plan, checked_nodes};
use super::interval::Interval;
use super::leaves::Trust;
use super::numbers::{Format, Numbers};
use crate::design::{Role, SignalId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::op::Scalar;
use crate::program::IntervalText;
use crate::program::{NodeId, NodeKind, Program};

/// Warns of each signal that is outside its `range` on every tick.
pub(super) fn ranges_never_met(program: &Program, diagnostics: &mut Diagnostics) {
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
    let plan = Plan::new(program, tests.iter().map(|test| test.outside).chain(parts));
    let numbers = Numbers::of(program.profile);
    let values =
        Analysis::run(program, &plan, numbers, Trust::RangesAndRate, &checked_nodes(program))
            .values;
    for test in tests.into_iter().filter(|test| values[test.outside].decided() == Some(true)) {
        let signal = &program.signals[test.signal];
        let span = signal.decl.range.as_ref().map_or(signal.decl.name.span, |range| range.span);
        let mut warning = Diagnostic::new(
            Code::OutOfRange,
            span,
            format!("`{}` can never be inside its range", signal.path),
        );
        if let ([part], None) = (&*signal.parts, &signal.decl.clamp)
            && let Some(interval) =
                IntervalText::new(values[*part], program.nodes[*part].ty, &numbers)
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

/// The evaluated signals, each before those that only repeat its value.
fn origins(program: &Program) -> Vec<SignalId> {
    let signals = &program.signals;
    let mut ids: Vec<SignalId> = signals.ids().filter(|&id| signals[id].is_evaluated).collect();
    ids.sort_by_cached_key(|&id| {
        let signal = &signals[id];
        let repeats =
            signal.reads.iter().any(|&(read, late)| !late && signals[read].parts == signal.parts);
        (signal.parts.iter().copied().max(), repeats)
    });
    ids
}

/// Warns of each signal in whose own formula a NaN may arise.
pub(super) fn possible_nans(program: &Program, diagnostics: &mut Diagnostics) {
    let signals = origins(program);
    let parts = || signals.iter().flat_map(|&id| program.signals[id].parts.iter().copied());
    let checks = || program.checks.iter().filter(|check| check.kind == FaultKind::NotANumber);
    let plan = Plan::new(program, parts().chain(checks().map(|check| check.witness)));
    // Each signal is a number to those that read it, so one NaN is reported once.
    let mut numbers_only = checked_nodes(program);
    parts().for_each(|part| numbers_only[part] = true);
    let findings = Analysis::run(
        program,
        &plan,
        Numbers::of(program.profile),
        Trust::RangesAndRate,
        &numbers_only,
    );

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

/// Warns of each signal that has, or passes through, finite bounds beyond those of fixed point.
pub(super) fn saturations(program: &Program, diagnostics: &mut Diagnostics) {
    let numbers = Numbers::of(program.profile);
    let Format::Fixed { limit, .. } = numbers.format else {
        return;
    };
    let signals = origins(program);
    let plan = Plan::new(
        program,
        signals.iter().flat_map(|&id| program.signals[id].parts.iter().copied()),
    );
    let (unlimited, all) = (numbers.unlimited(), program.nodes.parallel(true));
    let values = Analysis::run(program, &plan, unlimited, Trust::RangesAndRate, &all).values;
    let overflows = |id: NodeId| match values[id] {
        Interval::Real(reals) => !reals.has_infinity() && (reals.lo < -limit || reals.hi >= limit),
        Interval::Int(_) => false,
    };

    let mut seen = program.nodes.parallel(false);
    for id in signals {
        let signal = &program.signals[id];
        let (mut pending, mut first) = (signal.parts.to_vec(), None::<NodeId>);
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut seen[node], true) {
                continue;
            }
            let mut operands = program.nodes[node].operands(&program.lists);
            pending.extend(operands.clone());
            // Only where it starts: what follows from a saturated value needs no second warning.
            if operands.clone().next().is_some()
                && overflows(node)
                && !operands.any(|operand| {
                    overflows(operand)
                        && !matches!(
                            program.nodes[operand].kind,
                            NodeKind::Prev(_) | NodeKind::Constant(_)
                        )
                })
            {
                first = Some(first.map_or(node, |other| other.min(node)));
            }
        }
        let Some((node, interval)) = first.and_then(|node| {
            Some((node, IntervalText::new(values[node], Scalar::Real, &unlimited)?))
        }) else {
            continue;
        };
        let subject = if signal.parts.contains(&node) { "" } else { "a step in " };
        let message = format!(
            "{subject}`{}` has values in {interval}, which `{}` cannot hold",
            signal.path,
            program.profile.real.name()
        );
        let help = format!(
            "it saturates at ±{limit}: scale the values down, divide before you multiply, or choose a wider format"
        );
        program.report(
            id,
            Diagnostic::new(Code::Saturates, signal.decl.name.span, message).help(help),
            diagnostics,
        );
    }
}
