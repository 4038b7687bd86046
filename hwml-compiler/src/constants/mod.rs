//! Finds which signals are constant, and their values.
//!
//! Types, units and linkages all depend on constants: `int ** n` is an `int` only for a constant `n`
//! that is not negative, and the unit of `x ** n` depends on `n`. They all ask this module. It
//! computes in `f64` and `i64` whatever the profile, so a profile never changes a type or a unit.

mod evaluate;
mod known;

pub use known::Known;

use crate::arithmetic::Calculator;
use crate::unit_system::{Conversion, Unit};
use evaluate::{Evaluator, Number, evaluate};

use crate::design::{Definition, Design, FeedKind, Formula, Reference, Role, Signal, SignalId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::ids::IdVec;
use crate::op::Scalar;
use crate::syntax::{ExprId, ExprKind};

/// What is known of each signal.
#[derive(Debug)]
pub struct Constants {
    signals: IdVec<SignalId, Known>,
}

impl Constants {
    /// Knows no signal yet.
    pub fn unknown(design: &Design) -> Self {
        Self { signals: design.signals.parallel(Known::Broken) }
    }

    /// Finds what is known of a signal, once all that it reads are added.
    pub fn add(&mut self, design: &Design, id: SignalId, diagnostics: &mut Diagnostics) {
        let signal = &design.signals[id];
        for bound in signal.bounds().filter(|bound| self.of_formula(bound) == Known::Varies) {
            let error = self.varying(Code::Schema, bound, "a bound must be a constant");
            design.report(
                id,
                error.help(
                    "use numbers, constants and parameters; for a moving limit call `clamp()`",
                ),
                diagnostics,
            );
        }
        self.signals[id] = match (self.of_definition(design, signal), signal.formula()) {
            _ if signal.is_given_input() => Known::Varies,
            _ if design.is_per_run(id) => Known::Opaque,
            (_, Some(_)) if shows_its_start(design, signal) => Known::Varies,
            (Known::Varies, Some(formula)) if signal.role == Role::Parameter => {
                let error = self.varying(
                    Code::BadParam,
                    formula,
                    format!("the parameter `{}` must be a constant", signal.name()),
                );
                design.report(
                    id,
                    error.help("make it an input, and feed it with `bind`"),
                    diagnostics,
                );
                Known::Broken
            }
            (known, _) => self.as_declared(signal, known),
        };
    }

    /// Computes the constants again, now that their units are converted. `feed` gives what a
    /// signal's connection does.
    pub fn convert(
        &mut self,
        design: &Design,
        order: &[SignalId],
        feed: impl Fn(SignalId) -> Option<Conversion>,
    ) {
        for &id in order {
            let signal = &design.signals[id];
            let Some(formula) = signal
                .formula()
                .filter(|_| !matches!(self.signals[id], Known::Varies | Known::Broken))
            else {
                continue;
            };
            let known = self.of_formula(formula);
            let converted = match feed(id) {
                Some(conversion) => known
                    .number()
                    .map_or(Known::Opaque, |value| Known::Real(conversion.apply_to_written(value))),
                None => known,
            };
            self.signals[id] = self.as_declared(signal, converted);
        }
    }

    /// Takes in the signals that have been appended to the design, none of which is constant.
    pub fn add_states(&mut self, design: &Design) {
        while self.signals.len() < design.signals.len() {
            self.signals.push(Known::Varies);
        }
    }

    /// What is known of a signal.
    pub fn of_signal(&self, id: SignalId) -> &Known {
        &self.signals[id]
    }

    /// What is known of a formula's value.
    pub fn of_formula(&self, formula: &Formula) -> Known {
        let reads = |wanted: Known| {
            formula.references().any(|(&reference, _)| self.of_reference(reference) == wanted)
        };
        if reads(Known::Varies) {
            return Known::Varies;
        }
        self.of_nodes(formula).into_last().unwrap_or(Known::Broken)
    }

    /// What is known of each node of a formula.
    pub fn of_nodes(&self, formula: &Formula) -> IdVec<ExprId, Known> {
        self.of_nodes_given(formula, Known::Varies)
    }

    /// As [`Self::of_nodes`], with this known of `dt`.
    pub fn of_nodes_given(&self, formula: &Formula, dt: Known) -> IdVec<ExprId, Known> {
        let mut known = IdVec::with_capacity(formula.nodes.len());
        for node in &formula.nodes {
            let has = |wanted: Known| node.kind.operands().any(|operand| known[operand] == wanted);
            let value = match &node.kind {
                ExprKind::Broken => Known::Broken,
                ExprKind::Reference(Reference::Dt) => dt.clone(),
                ExprKind::Reference(reference) => self.of_reference(*reference),
                ExprKind::Call(function, _) if function.has_memory() => Known::Varies,
                _ if has(Known::Varies) => Known::Varies,
                _ if has(Known::Broken) => Known::Broken,
                kind => evaluate(kind, &known).unwrap_or(Known::Opaque),
            };
            known.push(value);
        }
        known
    }

    fn of_reference(&self, reference: Reference) -> Known {
        match reference {
            Reference::Signal(id) => self.signals[id].clone(),
            Reference::Constant(value) => Known::Real(value),
            Reference::Prev(_) | Reference::Dt | Reference::Time | Reference::Tick => Known::Varies,
        }
    }

    fn of_definition(&self, design: &Design, signal: &Signal) -> Known {
        match &signal.definition {
            Definition::Broken => Known::Broken,
            Definition::External => Known::Varies,
            Definition::Literal(literal) => Known::of_literal(literal),
            Definition::Feed(kind, formula)
                if *kind != FeedKind::Computed && design.may_convert(signal) =>
            {
                Some(self.of_formula(formula))
                    .filter(|known| matches!(known, Known::Varies | Known::Broken))
                    .unwrap_or(Known::Opaque)
            }
            Definition::Formula(formula) | Definition::Feed(_, formula) => {
                lone_amount(formula, signal).map_or_else(|| self.of_formula(formula), Known::Real)
            }
        }
    }

    /// A number after its signal's type and `clamp`.
    fn as_declared(&self, signal: &Signal, known: Known) -> Known {
        let Some(number) = Number::of(&known) else {
            let is_clamped_array = signal.clamp.is_some() && matches!(known, Known::Array(_));
            return if is_clamped_array { Known::Opaque } else { known };
        };
        let ty = match &signal.declared_type {
            Some(declared) => declared.scalar().filter(|&ty| ty != Scalar::Text),
            None => matches!(signal.role, Role::Input | Role::Parameter).then_some(Scalar::Real),
        };
        let clamped = Evaluator::run(|evaluator| {
            let mut ends = [None; 2];
            for (end, bound) in
                ends.iter_mut().zip(signal.clamp.iter().flat_map(|clamp| &clamp.ends))
            {
                if let Some(bound) = bound {
                    *end = Some(Number::of(&self.of_formula(bound))?);
                }
            }
            let typed = ty.map_or(number, |ty| evaluator.convert(number, ty));
            Some(evaluator.clamp(typed, ends))
        });
        clamped.unwrap_or(Known::Opaque)
    }

    fn varying(&self, code: Code, formula: &Formula, message: impl Into<String>) -> Diagnostic {
        let culprit = formula
            .references()
            .find(|&(&reference, _)| self.of_reference(reference) == Known::Varies);
        Diagnostic::new(code, culprit.map_or(formula.span(), |(_, span)| span), message)
            .label("this changes from tick to tick")
    }
}

/// Whether the signal's start value can be seen: it is an output or has a `value`, and its scope
/// may not have run yet.
fn shows_its_start(design: &Design, signal: &Signal) -> bool {
    let is_shown = signal.decl.target.is_some()
        || matches!(signal.role, Role::Output | Role::Result)
        || (signal.decl.state && signal.decl.value.is_some());
    is_shown
        && design
            .schedules_around(signal.scope)
            .any(|(_, schedule)| schedule.when.is_some() || schedule.reset.is_some())
}

/// The value of a formula that is only a number with a unit. Linkages need it before units are checked.
fn lone_amount(formula: &Formula, signal: &Signal) -> Option<f64> {
    let ExprKind::Amount(value, unit) = &formula.nodes[formula.root()].kind else { return None };
    let Some(declared) = &signal.decl.unit else { return Some(*value) };
    let [from, to] = [&**unit, declared].map(|name| Unit::parse(&name.text).ok());
    Some(from?.conversion_to(&to?).ok()?.apply_to_written(*value))
}
