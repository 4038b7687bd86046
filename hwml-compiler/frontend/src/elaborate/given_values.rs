//! Reads a value that a test or a caller gives a signal, in that signal's type and unit.

use std::sync::Arc;

use hwml_model::design::{ROOT, Role, Type};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::op::Scalar;
use hwml_model::source::SourceStr;
use hwml_model::syntax::{Literal, LiteralKind, Operand, split_amount};
use hwml_model::unit_system::Unit;

use super::Elaborator;
use super::changes::{Step, Target};

/// What a target holds, as far as its declaration and its value tell.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Float,
    /// An `int` by its `type`.
    Int,
    /// A number that nothing declares: a whole one, or the result of a formula.
    Number,
    Bool,
    /// A string, or the name of an enum's value.
    Word,
    /// An array or a struct, and whether the scalars are `float`s.
    Compound {
        of_floats: bool,
    },
}

fn holds(literal: &Literal) -> Holds {
    let is_float = |item| matches!(holds(item), Holds::Float | Holds::Compound { of_floats: true });
    match &literal.kind {
        LiteralKind::Bool(_) => Holds::Bool,
        LiteralKind::Int(_) => Holds::Number,
        LiteralKind::Float(_) => Holds::Float,
        LiteralKind::Text(_) => Holds::Word,
        LiteralKind::Array(items) => Holds::Compound { of_floats: items.iter().any(is_float) },
        LiteralKind::Object(_) => Holds::Compound { of_floats: false },
    }
}

/// `literal` with each whole number as a `float`.
pub(super) fn floated(literal: &Literal) -> Literal {
    let kind = match &literal.kind {
        &LiteralKind::Int(value) => LiteralKind::Float(value as f64),
        LiteralKind::Array(items) => LiteralKind::Array(items.iter().map(floated).collect()),
        other => other.clone(),
    };
    Literal { kind, span: literal.span }
}

fn part_of<'l>(whole: &'l Literal, step: &Step) -> Option<&'l Literal> {
    match (&whole.kind, step) {
        (LiteralKind::Array(items), &Step::Index(index)) => items.get(index),
        (LiteralKind::Object(fields), Step::Field(name)) => {
            fields.iter().find(|(own, _)| own.text == *name).map(|(_, field)| field)
        }
        _ => None,
    }
}

impl Elaborator<'_, '_> {
    /// What the files spell out for `target`, as its value or its default.
    pub(super) fn written_part(&self, target: &Target) -> Option<&Literal> {
        let default = self.design.signals[target.signal].decl.value.as_ref();
        target.steps.iter().try_fold(self.written_value(target.signal).or(default)?, part_of)
    }

    /// The unit of its field, or else of its signal.
    pub(super) fn unit_of(&self, target: &Target) -> Option<Arc<str>> {
        let signal = &self.design.signals[target.signal];
        let parts = signal.declared_type.iter().flat_map(Type::parts);
        let of_field = parts.filter(|part| part.suffix == target.part()).find_map(|part| part.unit);
        of_field.or_else(|| signal.decl.unit.as_ref().map(|unit| unit.text.clone()))
    }

    pub(super) fn holds(&self, target: &Target) -> Holds {
        let signal = &self.design.signals[target.signal];
        let declared = signal.declared_type.as_ref().and_then(|ty| ty.locate(&target.part()));
        let whole = self.written_value(target.signal).or(signal.decl.value.as_ref());
        let written = self.written_part(target);
        let is_float_by_default = matches!(signal.role, Role::Input | Role::Parameter)
            || whole.map(holds) == Some(Holds::Compound { of_floats: true });
        match (declared.map(|(_, ty)| ty), written.map_or(Holds::Number, holds)) {
            (Some(Type::Scalar(Scalar::Real)), _) => Holds::Float,
            (Some(Type::Scalar(Scalar::Int | Scalar::Wide)), _) => Holds::Int,
            (Some(Type::Scalar(Scalar::Bool)), _) => Holds::Bool,
            (Some(Type::Scalar(Scalar::Text) | Type::Enum(_)), _) => Holds::Word,
            (Some(Type::Array(_) | Type::Struct(_)), _) => Holds::Compound { of_floats: false },
            (_, Holds::Number) if is_float_by_default => Holds::Float,
            (_, written) => written,
        }
    }

    /// `operand` as a value for `target`.
    pub(super) fn value_for(&mut self, target: &Target, operand: &Operand) -> Option<Literal> {
        self.value_or_difference(target, operand, false)
    }

    /// As [`Self::value_for`]. A temperature that `is_difference` is converted without an offset.
    pub(super) fn value_or_difference(
        &mut self,
        target: &Target,
        operand: &Operand,
        is_difference: bool,
    ) -> Option<Literal> {
        let wanted = self.holds(target);
        let value = match operand {
            Operand::Literal(literal) => literal.clone(),
            Operand::Formula(text) => {
                let kind = match (&*text.text, wanted) {
                    (word, Holds::Word) => {
                        let bare = word.strip_prefix('\'').and_then(|word| word.strip_suffix('\''));
                        LiteralKind::Text(bare.unwrap_or(word).into())
                    }
                    ("true", _) => LiteralKind::Bool(true),
                    ("false", _) => LiteralKind::Bool(false),
                    _ => self.amount(target, text, is_difference)?,
                };
                Literal { kind, span: text.span }
            }
        };
        let is_computed = self.design.signals[target.signal].formula().is_some();
        let (what, example) = match (wanted, holds(&value), &value.kind) {
            (Holds::Float, Holds::Number, _)
            | (Holds::Compound { of_floats: true }, Holds::Compound { .. }, _) => {
                return Some(floated(&value));
            }
            (Holds::Int, _, &LiteralKind::Float(number))
                if number.fract() == 0.0 && number.abs() < 9e15 =>
            {
                return Some(Literal { kind: LiteralKind::Int(number as i64), ..value });
            }
            (Holds::Float | Holds::Number, Holds::Float, _)
            | (Holds::Int | Holds::Number, Holds::Number, _)
            | (Holds::Bool, Holds::Bool, _)
            | (Holds::Word, Holds::Word, _)
            | (Holds::Compound { .. }, Holds::Compound { .. }, _) => return Some(value),
            // Only the formulas that read it can tell what a formula's result must be.
            (Holds::Number, ..) if is_computed => return Some(value),
            (Holds::Bool, _, &LiteralKind::Int(bit @ (0 | 1))) => {
                return Some(Literal { kind: LiteralKind::Bool(bit == 1), ..value });
            }
            (Holds::Float | Holds::Number, ..) => ("a number", "2.5"),
            (Holds::Int, ..) => ("a whole number", "3"),
            (Holds::Bool, ..) => ("a bool", "true"),
            (Holds::Word, ..) => ("a string", "\"idle\""),
            (Holds::Compound { .. }, ..) => ("a list or an object", "[1, 2]"),
        };
        let message = format!("`{}` takes {what}", self.path_of(target));
        let error = Diagnostic::new(Code::TypeMismatch, value.span, message);
        self.report(ROOT, error.help(format!("write a value such as `{example}`")));
        None
    }

    pub(super) fn path_of(&self, target: &Target) -> String {
        self.design.path(target.signal) + &target.part()
    }

    /// The number in `text`, which may have a unit, in the unit of `target`.
    fn amount(
        &mut self,
        target: &Target,
        text: &SourceStr,
        is_difference: bool,
    ) -> Option<LiteralKind> {
        if let Ok(whole) = text.text.trim().parse() {
            return Some(LiteralKind::Int(whole));
        }
        let (path, own) = (self.path_of(target), self.unit_of(target));
        let given =
            split_amount(&text.text).map(|(number, unit)| (number, unit, Unit::parse(unit)));
        let (code, message, help) = match (given, own) {
            (Some((number, "", _)), _) => return Some(LiteralKind::Float(number)),
            (Some((number, unit, Ok(from))), Some(own)) => {
                // A unit of the model that does not parse is reported with all the others.
                if let Ok(conversion) = from.conversion_to(&Unit::parse(&own).ok()?) {
                    let conversion =
                        if is_difference { conversion.of_interval() } else { conversion };
                    return Some(LiteralKind::Float(conversion.apply_to_written(number)));
                }
                let message = format!("`{path}` is in `{own}`, which `{unit}` does not convert to");
                (Code::TypeMismatch, message, "write the number alone, or with a fitting unit")
            }
            (Some((_, _, Ok(_))), None) => {
                let message = format!("`{}` has a unit, but `{path}` declares none", text.text);
                (Code::TypeMismatch, message, "write the number alone")
            }
            _ => {
                let message = format!("`{path}` takes a value here, and `{}` is none", text.text);
                (Code::Schema, message, "write a number, with a unit or without, and no formula")
            }
        };
        self.report(ROOT, Diagnostic::new(code, text.span, message).help(help));
        None
    }
}
