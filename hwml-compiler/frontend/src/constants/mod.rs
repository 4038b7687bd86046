//! Finds which signals are constant, and their values.
//!
//! Types, units and linkages all depend on constants: `int ** n` is an `int` only for a constant `n`
//! that is not negative, and the unit of `x ** n` depends on `n`. They all ask this module. It
//! computes in `f64` and `i64` whatever the profile, so a profile never changes a type or a unit.

mod arrays;
mod evaluate;
mod evaluator;
mod exponential;
mod known;
mod values;

pub use known::Known;

use hwml_model::design::{
    Definition, Design, FeedKind, Formula, Reference, Role, Signal, SignalId,
};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics, too_much_work};
use hwml_model::ids::IdVec;
use hwml_model::op::Scalar;
use hwml_model::source::Span;
use hwml_model::syntax::{ExprId, ExprKind, ExprNode, Function};
use hwml_model::unit_system::{Conversion, Unit};

use crate::arithmetic::Calculator;
use arrays::{Budget, evaluate_node};
use evaluator::{Evaluator, Number};

/// What each `to()` of a formula does, by its node and its place, if that is known.
type Conversions<'a> = Option<&'a dyn Fn(ExprId, Span) -> Option<Conversion>>;

/// What is known of each signal.
#[derive(Debug, Default)]
pub struct Constants {
    signals: IdVec<SignalId, Known>,
    /// What the formulas of all signals have cost.
    budget: Budget,
}

impl Constants {
    /// Knows no signal yet.
    pub fn unknown(design: &Design) -> Self {
        Self { signals: design.signals.parallel(Known::Broken), budget: Budget::default() }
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
        let computed = self.compute(design, id, None, diagnostics);
        self.signals[id] = match (of_definition(design, signal, computed), signal.formula()) {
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
    /// signal's connection does, and `call` what a `to()` in its formula does.
    pub fn convert(
        &mut self,
        design: &Design,
        order: &[SignalId],
        feed: impl Fn(SignalId) -> Option<Conversion>,
        call: impl Fn(SignalId, ExprId, Span) -> Option<Conversion>,
        diagnostics: &mut Diagnostics,
    ) {
        if !self.budget.is_spent() {
            self.budget = Budget::default();
        }
        for &id in order {
            let signal = &design.signals[id];
            if signal.formula().is_none() || self.signals[id] == Known::Broken {
                continue;
            }
            // Only `value` and `requires` need the result of `to()`, and elsewhere it could change a type.
            let to = |node, span| call(id, node, span);
            let known = self.compute(
                design,
                id,
                design.has_compile_time_formulas().then_some(&to),
                diagnostics,
            );
            let converted = match feed(id) {
                _ if self.signals[id] == Known::Varies => continue,
                Some(conversion) => known.converted(conversion),
                None => known,
            };
            self.signals[id] = self.as_declared(signal, converted);
        }
    }

    /// What is known of a signal's formula. Its work on arrays counts toward the model's limit.
    fn compute(
        &mut self,
        design: &Design,
        id: SignalId,
        to: Conversions<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Known {
        let Some(formula) = design.signals[id].formula() else { return Known::Broken };
        let is_array = |node: &ExprNode<Reference>| match node.kind {
            ExprKind::Reference(Reference::Signal(id)) => {
                matches!(self.signals[id], Known::Array(_))
            }
            ExprKind::Array(_) | ExprKind::Call(Function::Eye | Function::Zeros, _) => true,
            _ => false,
        };
        if to.is_none() && !formula.nodes.iter().any(is_array) {
            return self.of_formula(formula);
        }
        let mut budget = self.budget;
        let known = self.within(&mut budget, formula, Known::Varies, to);
        if budget.is_spent() && !self.budget.is_spent() {
            design.report(id, too_much_work(formula.span()), diagnostics);
        }
        self.budget = budget;
        known.into_last().unwrap_or(Known::Broken)
    }

    /// Whether the model's constant arrays have been reported as too much work.
    pub fn is_over_budget(&self) -> bool {
        self.budget.is_spent()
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
        let mut budget = if self.budget.is_spent() { self.budget } else { Budget::default() };
        self.within(&mut budget, formula, dt, None)
    }

    fn within(
        &self,
        budget: &mut Budget,
        formula: &Formula,
        dt: Known,
        to: Conversions<'_>,
    ) -> IdVec<ExprId, Known> {
        let mut known: IdVec<ExprId, Known> = IdVec::with_capacity(formula.nodes.len());
        for (id, node) in formula.nodes.entries() {
            let has = |wanted: Known| node.kind.operands().any(|operand| known[operand] == wanted);
            let value = match &node.kind {
                ExprKind::Broken => Known::Broken,
                ExprKind::Reference(Reference::Dt) => dt.clone(),
                ExprKind::Reference(reference) => self.of_reference(*reference),
                ExprKind::Call(function, _) if function.has_memory() => Known::Varies,
                _ if has(Known::Varies) => Known::Varies,
                _ if has(Known::Broken) => Known::Broken,
                ExprKind::Call(Function::To, arguments) => {
                    let conversion = to.and_then(|to| to(id, node.span));
                    conversion.map_or(Known::Opaque, |conversion| {
                        known[arguments[0]].converted(conversion)
                    })
                }
                kind => evaluate_node(kind, &known, budget).unwrap_or(Known::Opaque),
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

    /// Numbers after their signal's type and `clamp`.
    fn as_declared(&self, signal: &Signal, known: Known) -> Known {
        let ty = match &signal.declared_type {
            Some(declared) => declared.innermost().scalar().filter(|&ty| ty != Scalar::Text),
            None => matches!(signal.role, Role::Input | Role::Parameter).then_some(Scalar::Real),
        };
        if ty.is_none() && signal.clamp.is_none() {
            return known;
        }
        let bounds = signal.clamp.as_ref().map_or([None; 2], |clamp| {
            clamp.ends.each_ref().map(|end| Some(Number::of(&self.of_formula(end.as_ref()?))))
        });
        let limited = |item: &Known| match Number::of(item) {
            Some(_) if bounds.iter().any(|end| matches!(end, Some(None))) => None,
            Some(number) => Evaluator::run(|evaluator| {
                let typed = ty.map_or(number, |ty| evaluator.convert(number, ty));
                Some(evaluator.clamp(typed, bounds.map(Option::flatten)))
            }),
            None => Some(item.clone()),
        };
        known.map(&limited).unwrap_or(Known::Opaque)
    }

    fn varying(&self, code: Code, formula: &Formula, message: impl Into<String>) -> Diagnostic {
        let culprit = formula
            .references()
            .find(|&(&reference, _)| self.of_reference(reference) == Known::Varies);
        Diagnostic::new(code, culprit.map_or(formula.span(), |(_, span)| span), message)
            .label("this changes from tick to tick")
    }
}

/// What is known of a signal's definition, given what is `computed` of its formula.
fn of_definition(design: &Design, signal: &Signal, computed: Known) -> Known {
    match &signal.definition {
        Definition::Broken => Known::Broken,
        Definition::External => Known::Varies,
        Definition::Literal(literal) => Known::of_literal(literal),
        Definition::Feed(kind, _) if *kind != FeedKind::Computed && design.may_convert(signal) => {
            if matches!(computed, Known::Varies | Known::Broken) {
                computed
            } else {
                Known::Opaque
            }
        }
        Definition::Formula(formula) | Definition::Feed(_, formula) => {
            lone_amount(formula, signal).map_or(computed, Known::Real)
        }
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
