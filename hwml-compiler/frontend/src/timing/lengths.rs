//! The constant lengths of delays, windows and buffers.

use hwml_model::design::{Design, ScopeId, SignalId};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics, short};
use hwml_model::ids::IdVec;
use hwml_model::source::{MAX_SIGNALS, Span};
use hwml_model::syntax::{ExprId, ExprKind, Function, PERIOD_TOLERANCE};
use rustc_hash::FxHashMap;

use super::rates::Rate;
use crate::constants::{Constants, Known};
use crate::unit_check::Units;

pub(super) fn of_calls(
    design: &Design,
    constants: &Constants,
    units: &Units,
    rates: &IdVec<ScopeId, Rate>,
    diagnostics: &mut Diagnostics,
) -> FxHashMap<(SignalId, ExprId), usize> {
    let mut lengths = FxHashMap::default();
    for (id, signal) in design.signals.entries() {
        let Some(formula) = signal.formula() else { continue };
        let hertz = rates[signal.scope].hertz;
        let known = std::cell::LazyCell::new(|| {
            constants.of_nodes_given(formula, Known::Real(1.0 / hertz))
        });
        for (call, node) in formula.nodes.entries() {
            let ExprKind::Call(function @ (Function::Delay | Function::Window), arguments) =
                &node.kind
            else {
                continue;
            };
            let length = Length {
                what: format!("the length of a `{}`", function.name()),
                span: formula.nodes[arguments[1]].span,
                least: usize::from(*function == Function::Window),
                runs_per_unit: units
                    .call(id, call, node.span)
                    .map(|conversion| conversion.factor * hertz),
            };
            match length.of(&known[arguments[1]]) {
                Ok(count) => lengths.extend(count.map(|count| ((id, call), count))),
                Err(error) => design.report(id, *error, diagnostics),
            }
        }
    }
    lengths
}

pub(super) fn of_buffers(
    design: &Design,
    constants: &Constants,
    diagnostics: &mut Diagnostics,
) -> FxHashMap<ScopeId, usize> {
    let mut capacities = FxHashMap::default();
    for buffer in &design.buffers {
        let span = design.signals[buffer.capacity]
            .formula()
            .map_or(buffer.decl.name.span, |formula| formula.span());
        let length = Length { what: "`items`".to_owned(), span, least: 1, runs_per_unit: None };
        match length.of(constants.of_signal(buffer.capacity)) {
            Ok(count) => capacities.extend(count.map(|count| (buffer.scope, count))),
            Err(error) => design.report(buffer.capacity, *error, diagnostics),
        }
    }
    capacities
}

/// A formula that must give a count.
struct Length {
    what: String,
    span: Span,
    least: usize,
    /// For a duration, how many runs one of its units lasts.
    runs_per_unit: Option<f64>,
}

impl Length {
    /// The count, given the formula's value; `None` if that has been reported.
    fn of(&self, known: &Known) -> Result<Option<usize>, Box<Diagnostic>> {
        let refuse = |code: Code, problem: String, help: &str| {
            Err(Diagnostic::new(code, self.span, format!("{} {problem}", self.what))
                .help(help)
                .into())
        };
        let written = match (known, known.number()) {
            (Known::Broken, _) => return Ok(None),
            (_, Some(written)) => written,
            (_, None) => {
                return refuse(
                    Code::TypeMismatch,
                    "must be a constant number".to_owned(),
                    "use numbers, constants and parameters, without `to()`",
                );
            }
        };
        let runs = written * self.runs_per_unit.unwrap_or(1.0);
        let whole = runs.round();
        if whole > MAX_SIGNALS as f64 {
            refuse(
                Code::Limit,
                format!("is {whole}, and can be at most {MAX_SIGNALS}"),
                "put it in a scope with a slower `_schedule`",
            )
        } else if (runs - whole).abs() <= PERIOD_TOLERANCE && whole >= self.least as f64 {
            Ok(Some(whole as usize))
        } else if let Some(runs_per_unit) = self.runs_per_unit.filter(|_| runs > self.least as f64)
        {
            let [below, above] =
                [runs.floor(), runs.ceil()].map(|runs| short(runs / runs_per_unit));
            refuse(
                Code::TypeMismatch,
                format!("must be a whole number of periods, and this is {}", short(runs)),
                &format!("write {below} or {above} of the same unit, or a count of periods"),
            )
        } else {
            let help = "write a count such as `8`; a duration needs its unit, as in `80 ms`";
            refuse(
                Code::TypeMismatch,
                format!(
                    "must be a whole number of at least {}, and this is {}",
                    self.least,
                    short(runs)
                ),
                help,
            )
        }
    }
}
