//! One way through a tick: the values of the nodes so far, and the choices that led to them.
//!
//! The cases are visited depth first. Each is run from its beginning with the choices of the one
//! before, up to the last that still has another answer. A method that returns `None` has found
//! that its case cannot happen.

use hwml_model::ids::IdVec;
use hwml_model::op::Scalar;
use hwml_model::profile::Profile;
use hwml_model::program::{Lists, NodeId, Nodes};
use hwml_rt::interval::{Ints, Reals};

use super::constraints::Constraints;
use super::form::{Form, Variable};
use crate::interval::{Interval, Intervals};
use crate::numbers::Numbers;
use crate::outward;

/// How many looks at a bound count as one step.
const LOOKS_PER_STEP: u64 = 6;

/// Nodes in any order, with the values that each has on every tick that does not fault.
#[derive(Clone, Copy)]
pub(crate) struct Graph<'a> {
    pub profile: Profile,
    pub nodes: &'a Nodes,
    pub lists: &'a Lists,
    pub values: &'a Intervals,
}

/// What a case knows of one value. A `bool` is always a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Word(u64),
    /// A position in `Case::terms`.
    Term(usize),
    /// A `float` that may be NaN.
    Unknown,
}

/// A number that is not known exactly.
///
/// A timer saturates, but its term counts on, since no comparison can tell the difference.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub form: Form,
    /// What plain intervals say of it.
    pub range: Reals,
    /// A variable that is equal to it, so that two comparisons agree on how it was rounded.
    pub name: Option<Variable>,
}

pub(crate) struct Case<'a> {
    pub graph: Graph<'a>,
    pub numbers: Numbers,
    pub constraints: Constraints,
    pub(super) values: IdVec<NodeId, Option<Value>>,
    pub(super) terms: Vec<Term>,
    /// The nodes that wait for their operands.
    pub(super) pending: Vec<NodeId>,
    /// The greatest `int`, once a sum may have reached it.
    pub(super) greatest: Option<Value>,
    /// Whether some operation was replaced by its interval, so that no inputs may lead to this case.
    pub is_loose: bool,
    pub(super) steps: u64,
    choices: Vec<bool>,
    chosen: usize,
}

impl<'a> Case<'a> {
    pub fn new(graph: Graph<'a>) -> Self {
        let numbers = Numbers::of(graph.profile);
        Self {
            graph,
            numbers,
            constraints: Constraints::new(numbers),
            values: graph.nodes.parallel(None),
            terms: Vec::new(),
            pending: Vec::new(),
            greatest: None,
            is_loose: false,
            steps: 0,
            choices: Vec::new(),
            chosen: 0,
        }
    }

    /// Starts the present case, knowing only `constraints`.
    pub fn begin(&mut self, constraints: &Constraints) {
        self.steps += 8
            + (self.values.len() + constraints.variable_count().pow(2)) as u64 / 16
            + self.constraints.octagon.work / LOOKS_PER_STEP;
        self.constraints.clone_from(constraints);
        self.constraints.octagon.work = 0;
        self.values.fill(None);
        self.terms.clear();
        (self.greatest, self.is_loose, self.chosen) = (None, false, 0);
    }

    /// Starts the present case, knowing nothing.
    pub fn begin_afresh(&mut self) {
        self.begin(&Constraints::new(self.numbers));
    }

    /// Moves on to the next case. False after the last, and the first is then the present one again.
    pub fn advance(&mut self) -> bool {
        while self.choices.pop_if(|choice| *choice).is_some() {}
        self.choices.last_mut().map(|choice| *choice = true).is_some()
    }

    /// Goes back to the first case.
    pub fn rewind(&mut self) {
        self.choices.clear();
    }

    /// Pays for the work so far. False if that empties `budget`.
    pub fn pay(&mut self, budget: &mut u64) -> bool {
        let looks = std::mem::take(&mut self.constraints.octagon.work);
        *budget = budget.saturating_sub(std::mem::take(&mut self.steps) + looks / LOOKS_PER_STEP);
        *budget > 0
    }

    /// Counts work that was done for this case.
    pub fn charge(&mut self, steps: usize) {
        self.steps += steps as u64;
    }

    /// Splits the case in two, and tells which half this is.
    pub(super) fn choose(&mut self) -> bool {
        if self.chosen == self.choices.len() {
            self.choices.push(false);
        }
        self.chosen += 1;
        self.choices[self.chosen - 1]
    }

    /// Gives a node its value, in place of computing it.
    #[inline(always)]
    pub fn bind(&mut self, id: NodeId, value: Value) {
        self.values[id] = Some(value);
    }

    /// The value of a node, if this case has needed it.
    #[inline(always)]
    pub fn found(&self, id: NodeId) -> Option<Value> {
        self.values[id]
    }

    /// A value that is `form`, and lies in `range`.
    pub fn term(&mut self, form: Form, range: Reals) -> Value {
        self.steps += 4;
        self.terms.push(Term { form, range, name: None });
        Value::Term(self.terms.len() - 1)
    }

    /// Some member of `allowed`, about which nothing else is known.
    pub fn any_of(&mut self, allowed: Interval, ty: Scalar) -> Option<Value> {
        Some(match allowed {
            _ if allowed.is_none() => return None,
            Interval::Int(ints) if ints.is_point() => Value::Word(ints.lo as u64),
            Interval::Int(_) if ty == Scalar::Bool => Value::Word(self.choose().into()),
            Interval::Real(reals) if reals.nan => Value::Unknown,
            _ => {
                let range = allowed.span(ty);
                let variable = self.constraints.add_variable(range, ty != Scalar::Real);
                self.term(variable.map_or(Form::constant(range), |v| Form::term(v, 1.0)), range)
            }
        })
    }

    pub(super) fn may_be_nan(&self, value: Value, ty: Scalar) -> bool {
        match value {
            Value::Word(word) => ty == Scalar::Real && self.numbers.real.value(word).is_nan(),
            _ => value == Value::Unknown,
        }
    }

    /// The numbers that a value may be.
    pub fn span(&mut self, value: Value, ty: Scalar) -> Reals {
        let Term { form, range, name } = match value {
            Value::Word(word) => return self.numbers.constant(ty, word).span(ty),
            Value::Term(at) => self.terms[at],
            Value::Unknown => return Reals::ALL.or_nan(true),
        };
        self.steps += 3;
        let mut span = range.meet(self.constraints.values(&form));
        if let Some(name) = name {
            span = span.meet(self.constraints.values(&Form::term(name, 1.0)));
        }
        match ty {
            Scalar::Real => self.numbers.inward(span),
            _ => Reals::new(span.lo.ceil(), span.hi.floor()),
        }
    }

    /// The same, as the interval analysis writes them.
    pub fn interval(&mut self, value: Value, ty: Scalar) -> Interval {
        match value {
            Value::Word(word) => self.numbers.constant(ty, word),
            _ => {
                let span = self.span(value, ty);
                self.numbers.any(ty).meet(match ty {
                    Scalar::Real => Interval::Real(span),
                    _ => Interval::Int(Ints::new(span.lo as i64, span.hi as i64)),
                })
            }
        }
    }

    pub fn form(&mut self, value: Value, ty: Scalar) -> Form {
        match value {
            Value::Term(at) => self.terms[at].form,
            _ => {
                let span = self.span(value, ty);
                Form::constant(Reals::new(span.lo.min(f64::MAX), span.hi.max(f64::MIN)))
            }
        }
    }

    /// A whole number as its word, if only one is left.
    pub fn settled(&mut self, value: Value, ty: Scalar) -> Value {
        if ty == Scalar::Real || matches!(value, Value::Word(_)) {
            return value;
        }
        match self.span(value, ty) {
            Reals { lo, hi, .. } if lo == hi && lo.abs() < outward::EXACT => {
                Value::Word(lo as i64 as u64)
            }
            _ => value,
        }
    }
}
