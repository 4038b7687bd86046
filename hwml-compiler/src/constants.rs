//! Which signals are constant, and the values that typing depends on.
//!
//! `int ** n` is an `int` only for a constant `n` that is not negative, so some values must be
//! known before types are. They are computed here in 64 bits whatever the profile; the values that
//! a tick uses are folded later, in the profile's own arithmetic.

use std::sync::Arc;

use crate::design::{
    Definition, Design, FeedKind, Formula, Reference, Role, Signal, SignalId, Type,
};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::op::{Op, Scalar};
use crate::profile::Profile;
use crate::schedule::Schedule;
use crate::syntax::{BinaryOp, ExprKind, Form, Function, Literal, LiteralKind, UnaryOp};

/// What is known of a value before any tick.
#[derive(Clone, Debug, PartialEq)]
pub enum Known {
    /// It depends on an input, the state or the clock.
    Varies,
    /// It depends on something that has been reported.
    Broken,
    /// It is constant, and its value is not followed here.
    Opaque,
    /// An `int`, or a `bool` as 0 or 1.
    Int(i64),
    /// A `float`.
    Real(f64),
    /// A constant array.
    Array(Arc<[Known]>),
}

impl Known {
    /// The value of a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Int(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            _ => None,
        }
    }
}

/// What is known of each signal.
#[derive(Debug)]
pub struct Constants {
    signals: Vec<Known>,
}

/// Finds the constants, and reports bounds and parameters that are none.
pub fn find(design: &Design, schedule: &Schedule, diagnostics: &mut Diagnostics) -> Constants {
    let mut constants = Constants::unknown(design);
    for &id in schedule.order.iter().filter(|&&id| !schedule.is_cyclic[id]) {
        constants.add(design, id, diagnostics);
    }
    constants
}

impl Constants {
    /// Knows no signal yet.
    pub fn unknown(design: &Design) -> Self {
        Self { signals: vec![Known::Broken; design.signals.len()] }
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
        self.of_nodes(formula).pop().unwrap_or(Known::Broken)
    }

    /// What is known of each node of a formula.
    pub fn of_nodes(&self, formula: &Formula) -> Vec<Known> {
        let mut known: Vec<Known> = Vec::with_capacity(formula.nodes.len());
        for node in &formula.nodes {
            let has = |wanted: Known| node.kind.operands().any(|operand| known[operand] == wanted);
            known.push(match &node.kind {
                ExprKind::Broken => Known::Broken,
                ExprKind::Reference(reference) => self.of_reference(*reference),
                _ if has(Known::Varies) => Known::Varies,
                _ if has(Known::Broken) => Known::Broken,
                kind => evaluate(kind, &known).unwrap_or(Known::Opaque),
            });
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
            Definition::Literal(literal) => of_literal(literal),
            Definition::Feed(kind, formula)
                if *kind != FeedKind::Computed && design.may_convert(signal) =>
            {
                Some(self.of_formula(formula))
                    .filter(|known| matches!(known, Known::Varies | Known::Broken))
                    .unwrap_or(Known::Opaque)
            }
            Definition::Formula(formula) | Definition::Feed(_, formula) => self.of_formula(formula),
        }
    }

    /// A number after its signal's type and `clamp`.
    fn as_declared(&self, signal: &Signal, known: Known) -> Known {
        if known.number().is_none() {
            return if signal.clamp.is_some() && matches!(known, Known::Array(_)) {
                Known::Opaque
            } else {
                known
            };
        }
        let is_untyped_port =
            signal.declared_type.is_none() && matches!(signal.role, Role::Input | Role::Parameter);
        let mut value = match signal.declared_type.as_ref().and_then(Type::scalar) {
            Some(Scalar::Bool) => truth(&known).map(|truth| Known::Int(truth.into())),
            Some(Scalar::Int) if matches!(known, Known::Real(_)) => {
                apply(Op::Round, &known, &known)
            }
            Some(Scalar::Real) => known.number().map(Known::Real),
            _ if is_untyped_port => known.number().map(Known::Real),
            _ => Some(known),
        };
        let limits = signal
            .clamp
            .iter()
            .flat_map(|clamp| clamp.ends.iter().zip([Function::Max, Function::Min]));
        for (bound, limit) in limits.filter_map(|(bound, limit)| Some((bound.as_ref()?, limit))) {
            value = value.and_then(|value| call(limit, &[&value, &self.of_formula(bound)]));
        }
        value.unwrap_or(Known::Opaque)
    }

    fn varying(&self, code: Code, formula: &Formula, message: impl Into<String>) -> Diagnostic {
        let culprit = formula
            .references()
            .find(|&(&reference, _)| self.of_reference(reference) == Known::Varies);
        Diagnostic::new(code, culprit.map_or(formula.span(), |(_, span)| span), message)
            .label("this changes from tick to tick")
    }
}

fn of_literal(literal: &Literal) -> Known {
    match &literal.kind {
        LiteralKind::Bool(value) => Known::Int((*value).into()),
        LiteralKind::Int(value) => Known::Int(*value),
        LiteralKind::Float(value) => Known::Real(*value),
        LiteralKind::Array(items) => Known::Array(items.iter().map(of_literal).collect()),
        LiteralKind::Text(_) | LiteralKind::Object(_) => Known::Opaque,
    }
}

fn truth(known: &Known) -> Option<bool> {
    known.number().map(|number| number != 0.0)
}

fn evaluate(kind: &ExprKind<Reference>, known: &[Known]) -> Option<Known> {
    let logic = |value: bool| Known::Int(value.into());
    match *kind {
        ExprKind::Int(value) => Some(Known::Int(value)),
        ExprKind::Bits(bits) => Some(Known::Int(bits as i64)),
        ExprKind::Float(value) => Some(Known::Real(value)),
        ExprKind::Bool(value) => Some(logic(value)),
        ExprKind::Unary(UnaryOp::Not, a) => truth(&known[a]).map(|a| logic(!a)),
        ExprKind::Unary(UnaryOp::Neg, a) => {
            either((Some(Op::IntNeg), Some(Op::Neg)), &known[a], &known[a])
        }
        ExprKind::Unary(UnaryOp::BitNot, a) => apply(Op::BitNot, &known[a], &known[a]),
        ExprKind::Binary(BinaryOp::Comma, _, b) => Some(known[b].clone()),
        ExprKind::Binary(BinaryOp::And, a, b) => {
            Some(logic(truth(&known[a])? && truth(&known[b])?))
        }
        ExprKind::Binary(BinaryOp::Or, a, b) => Some(logic(truth(&known[a])? || truth(&known[b])?)),
        ExprKind::Binary(BinaryOp::Pow, a, b) if known[b].number()? < 0.0 => {
            apply(Op::Pow, &known[a], &known[b])
        }
        ExprKind::Binary(op, a, b) => either(op.operations(), &known[a], &known[b]),
        ExprKind::Conditional(condition, a, b) => {
            Some(known[if truth(&known[condition])? { a } else { b }].clone())
        }
        ExprKind::Call(function, ref arguments) => {
            call(function, &arguments.iter().map(|&id| &known[id]).collect::<Vec<_>>())
        }
        ExprKind::Array(ref items) => {
            Some(Known::Array(items.iter().map(|&id| known[id].clone()).collect()))
        }
        ExprKind::Index(array, index) => match (&known[array], &known[index]) {
            (Known::Array(items), &Known::Int(index)) => {
                items.get(usize::try_from(index).ok()?).cloned()
            }
            _ => None,
        },
        _ => None,
    }
}

fn call(function: Function, arguments: &[&Known]) -> Option<Known> {
    let (first, last) = (*arguments.first()?, *arguments.last()?);
    match (function.form(), function, arguments) {
        (Form::Real(op), ..) if op.result() == Scalar::Int && matches!(first, Known::Int(_)) => {
            Some(first.clone())
        }
        (Form::Real(op), ..) => apply(op, first, last),
        (Form::Numeric(int, real), _, [only]) => either((Some(int), Some(real)), only, only),
        (Form::Numeric(int, real), _, [_, rest @ ..]) => rest
            .iter()
            .try_fold(first.clone(), |so_far, next| either((Some(int), Some(real)), &so_far, next)),
        (_, Function::Clamp, &[x, low, high]) => {
            call(Function::Min, &[&call(Function::Max, &[x, low])?, high])
        }
        (_, Function::Float, _) => first.number().map(Known::Real),
        (_, Function::Raw, _) => Some(first.clone()),
        _ => None,
    }
}

fn either((int, real): (Option<Op>, Option<Op>), a: &Known, b: &Known) -> Option<Known> {
    apply(int.filter(|_| matches!((a, b), (Known::Int(_), Known::Int(_)))).or(real)?, a, b)
}

fn apply(op: Op, a: &Known, b: &Known) -> Option<Known> {
    let divides = matches!(op, Op::FloorDiv | Op::IntFloorDiv | Op::IntRem | Op::IntModulo);
    let word = |known: &Known| match (op.operand(), known) {
        (Scalar::Int, &Known::Int(value)) => Some(value as u64),
        (Scalar::Real, _) => known.number().map(f64::to_bits),
        _ => None,
    };
    let result = Profile::default().apply(
        op,
        word(a)?,
        word(b).filter(|_| !divides || b.number() != Some(0.0))?,
    );
    Some(if op.result() == Scalar::Real {
        Known::Real(f64::from_bits(result))
    } else {
        Known::Int(result as i64)
    })
}
