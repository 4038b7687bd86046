//! Compares two values, and splits the case where both answers are possible.

use hwml_model::op::Scalar;
use hwml_rt::interval::Reals;

use super::case::{Case, Term, Value};
use super::form::Form;
use crate::outward;

impl Case<'_> {
    /// Whether `a <= b`, or with `strict` whether `a < b`. Neither may be NaN.
    pub fn is_below(&mut self, a: Value, b: Value, ty: Scalar, strict: bool) -> Option<bool> {
        match (a, b) {
            _ if a == b => return Some(!strict),
            (Value::Word(a), Value::Word(b)) if ty != Scalar::Real => {
                return Some((a as i64) < b as i64);
            }
            _ => {}
        }
        let (left, right) = (self.span(a, ty), self.span(b, ty));
        if left.is_empty() || right.is_empty() {
            return None;
        } else if left.hi < right.lo || (left.hi == right.lo && !strict) {
            return Some(true);
        } else if left.lo > right.hi || (left.lo == right.hi && strict) {
            return Some(false);
        }
        let gaps = self.gaps(a, b, ty)?;
        for gap in gaps.iter().flatten() {
            for holds in [true, false] {
                let (excess, strict) = excess(gap, ty, strict, holds);
                let top = self.constraints.top(&excess);
                if top < 0.0 || (top == 0.0 && !strict) {
                    return Some(holds);
                }
            }
        }
        let holds = self.choose();
        self.assume_gaps(&gaps, ty, strict, holds).map(|()| holds)
    }

    /// Assumes that `a <= b`, or with `strict` that `a < b`.
    pub fn assume_below(&mut self, a: Value, b: Value, ty: Scalar, strict: bool) -> Option<()> {
        let gaps = self.gaps(a, b, ty)?;
        self.assume_gaps(&gaps, ty, strict, true)
    }

    /// The word of a whole number, with a case for each if it has at most `most`. Else it stays.
    pub fn enumerated(&mut self, value: Value, ty: Scalar, most: f64) -> Option<Value> {
        if ty == Scalar::Real || matches!(value, Value::Word(_)) {
            return Some(value);
        }
        let Reals { mut lo, mut hi, .. } = self.span(value, ty);
        let spacing = match *self.form(value, ty).terms() {
            [(_, factor)] => factor.abs().max(1.0),
            _ => 1.0,
        };
        if hi - lo >= most * spacing || lo.abs().max(hi.abs()) >= outward::EXACT {
            return Some(value);
        }
        while lo < hi {
            let middle = lo + ((hi - lo) / 2.0).floor();
            match self.is_below(value, Value::Word(middle as i64 as u64), ty, false)? {
                true => hi = middle,
                false => lo = middle + 1.0,
            }
            Reals { lo, hi, .. } = self.span(value, ty).meet(Reals::new(lo, hi));
        }
        (lo == hi).then_some(Value::Word(lo as i64 as u64))
    }

    fn assume_gaps(
        &mut self,
        gaps: &[Option<Form>; 2],
        ty: Scalar,
        strict: bool,
        holds: bool,
    ) -> Option<()> {
        let mut excesses = gaps.iter().flatten().map(|gap| excess(gap, ty, strict, holds));
        excesses.all(|(excess, strict)| self.constraints.assume(&excess, strict)).then_some(())
    }

    /// `a - b` by how the two are computed, and by their names if that leaves some doubt.
    fn gaps(&mut self, a: Value, b: Value, ty: Scalar) -> Option<[Option<Form>; 2]> {
        self.steps += 12;
        let (left, right) = (self.form(a, ty), self.form(b, ty));
        let computed = Some(self.constraints.difference(&left, &right));
        if left.is_exact() && right.is_exact() {
            return Some([computed, None]);
        }
        let (left, right) = (self.named(a, ty)?, self.named(b, ty)?);
        Some([computed, Some(self.constraints.difference(&left, &right))])
    }

    /// A whole number that is `form` for some member of its rest, as a variable of its own.
    pub(super) fn rounded(&mut self, form: Form, range: Reals) -> Option<Value> {
        let value = self.term(form, range);
        let name = self.named(value, Scalar::Int)?;
        Some(self.term(name, range))
    }

    /// A value as an exact form, if there is room for the variable that this may take.
    fn named(&mut self, value: Value, ty: Scalar) -> Option<Form> {
        let Value::Term(at) = value else { return Some(self.form(value, ty)) };
        let Term { form, name, .. } = self.terms[at];
        if form.is_exact() || name.is_some() {
            return Some(name.map_or(form, |name| Form::term(name, 1.0)));
        }
        let span = self.span(value, ty);
        let Some(name) = self.constraints.add_variable(span, ty != Scalar::Real) else {
            return Some(form);
        };
        self.terms[at].name = Some(name);
        let error = self.constraints.difference(&Form::term(name, 1.0), &form);
        let is_possible = self.constraints.assume(&error, false)
            && self.constraints.assume(&error.negated(), false);
        is_possible.then_some(Form::term(name, 1.0))
    }

    /// The form of `a + sign * b` over their names, if either has one.
    pub(super) fn by_names(&mut self, a: Value, b: Value, sign: f64, ty: Scalar) -> Option<Form> {
        let name = |value: Value| match value {
            Value::Term(at) => self.terms[at].name.map(|name| Form::term(name, 1.0)),
            _ => None,
        };
        let (left, right) = (name(a), name(b));
        left.or(right)?;
        let left = left.unwrap_or_else(|| self.form(a, ty));
        let right = right.unwrap_or_else(|| self.form(b, ty));
        Some(self.constraints.sum(&left, &self.constraints.product(&right, sign)))
    }
}

/// What is at most zero if a comparison with this `gap` gives `holds`, and whether it is below zero.
fn excess(gap: &Form, ty: Scalar, strict: bool, holds: bool) -> (Form, bool) {
    match (if holds { *gap } else { gap.negated() }, strict == holds) {
        (excess, true) if ty != Scalar::Real => (excess.shifted(Reals::point(1.0)), false),
        other => other,
    }
}
