//! Literals, defaults and conversions between types.

use hwml_rt::Text;

use super::{Lowering, Parts};
use crate::design::Type;
use crate::diagnostic::{Code, Diagnostic};
use crate::op::{Op, Scalar};
use crate::program::NodeId;
use crate::source::Span;
use crate::syntax::{Literal, LiteralKind};

impl Lowering<'_> {
    /// Reports a constant that the profile cannot hold, if ticks use it.
    pub(super) fn unrepresentable(&mut self, span: Span, message: String, help: &str) {
        if self.reach.is_evaluated[self.signal] {
            self.report(Diagnostic::new(Code::Unrepresentable, span, message).help(help));
        }
    }

    pub(super) fn real_constant(&mut self, value: f64, span: Span) -> NodeId {
        let real = self.graph.profile.real;
        let (word, name) = (real.word(value), real.name());
        let held = real.value(word);
        let help = "scale the quantity, by choosing another unit, or use a wider `real`";
        if value.is_finite()
            && word == real.word(value * f64::INFINITY)
            && (held.is_infinite() || value.abs() > held.abs())
        {
            self.unrepresentable(span, format!("{value:?} is too large for `{name}`"), help);
        } else if value != 0.0 && held == 0.0 {
            self.unrepresentable(span, format!("{value:?} rounds to zero in `{name}`"), help);
        }
        self.graph.real(value)
    }

    pub(super) fn int_constant(&mut self, value: i64, span: Span) -> NodeId {
        let int = self.graph.profile.int;
        if !int.range().contains(&value) {
            let help = format!("use a wider `int`, or write it as a float: `{value}.0`");
            self.unrepresentable(span, format!("{value} is too large for `{}`", int.name()), &help);
        }
        self.graph.int(value)
    }

    /// A hexadecimal, octal or binary literal, which fills an `int` up to its sign bit.
    pub(super) fn bit_pattern(&mut self, bits: u64, span: Span) -> NodeId {
        let is_narrow = *self.graph.profile.int.range().end() == i64::from(i32::MAX);
        let narrow = u32::try_from(bits).ok().filter(|_| is_narrow);
        self.int_constant(narrow.map_or(bits as i64, |bits| (bits as i32).into()), span)
    }

    /// A number as another type of number, as a connection converts it. Formulas only widen.
    pub(super) fn convert(&mut self, value: NodeId, to: Scalar, span: Span) -> NodeId {
        match (self.graph.ty(value), to) {
            (Scalar::Bool, Scalar::Int) => self.graph.unary(Op::BoolToInt, value),
            (Scalar::Bool, Scalar::Real) => {
                let [one, zero] = [1.0, 0.0].map(|constant| self.graph.real(constant));
                self.graph.select(value, one, zero)
            }
            (Scalar::Int, Scalar::Real) => {
                if let Some(constant) = self.graph.value(value) {
                    self.real_constant(constant, span);
                }
                self.graph.unary(Op::IntToReal, value)
            }
            (Scalar::Real, Scalar::Int) => self.operate(Op::Round, value, None),
            (from @ (Scalar::Int | Scalar::Real), Scalar::Bool) => {
                let zero = self.graph.zero(from);
                self.operate(
                    if from == Scalar::Int { Op::IntNe } else { Op::Ne },
                    value,
                    Some(zero),
                )
            }
            _ => value,
        }
    }

    /// A value as type `to`, which has the same shape.
    pub(super) fn convert_all(&mut self, value: &Parts, to: &Type, span: Span) -> Parts {
        match to.innermost().scalar() {
            Some(to) if value.first().is_some_and(|&first| self.graph.ty(first) != to) => {
                value.iter().map(|&part| self.convert(part, to, span)).collect()
            }
            _ => value.clone(),
        }
    }

    /// Each part of a value that is `literal` and else its type's default, where there is either.
    pub(super) fn given_parts(
        &mut self,
        literal: Option<&Literal>,
        ty: &Type,
        parts: &mut Vec<Option<NodeId>>,
    ) {
        match ty {
            Type::Scalar(scalar) => {
                parts.push(literal.and_then(|literal| self.scalar_literal(literal, *scalar)))
            }
            Type::Array(array) => {
                let items = match literal.or(array.default.as_ref()).map(|literal| &literal.kind) {
                    Some(LiteralKind::Array(items)) => &items[..],
                    _ => &[],
                };
                for index in 0..array.length {
                    self.given_parts(items.get(index), &array.element, parts);
                }
            }
            Type::Struct(of) => {
                for field in &of.fields {
                    let given = match literal.map(|literal| &literal.kind) {
                        Some(LiteralKind::Object(given)) => {
                            given.iter().find(|(name, _)| name.text == field.decl.name.text)
                        }
                        _ => None,
                    };
                    self.given_parts(
                        given.map(|(_, value)| value).or(field.decl.value.as_ref()),
                        &field.ty,
                        parts,
                    );
                }
            }
            Type::Unknown | Type::Broken => {}
        }
    }

    /// As [`Self::given_parts`], with zero where nothing is given.
    pub(super) fn value_or_zero(&mut self, literal: Option<&Literal>, ty: &Type) -> Parts {
        let mut given = Vec::with_capacity(ty.size());
        self.given_parts(literal, ty, &mut given);
        given
            .into_iter()
            .zip(ty.scalars())
            .map(|(given, scalar)| given.unwrap_or_else(|| self.graph.zero(scalar)))
            .collect()
    }

    fn scalar_literal(&mut self, literal: &Literal, ty: Scalar) -> Option<NodeId> {
        let span = literal.span;
        let node = match (&literal.kind, ty) {
            (LiteralKind::Text(text), Scalar::Text) => {
                return Text::new(text).ok().map(|text| self.graph.text(text));
            }
            (_, Scalar::Text) => return None,
            (&LiteralKind::Bool(value), _) => self.graph.bool(value),
            (&LiteralKind::Int(value), Scalar::Real) => self.real_constant(value as f64, span),
            (&LiteralKind::Int(value), _) => self.int_constant(value, span),
            (&LiteralKind::Float(value), Scalar::Int) => self.int_constant(value as i64, span),
            (&LiteralKind::Float(value), _) => self.real_constant(value, span),
            _ => return None,
        };
        Some(self.convert(node, ty, span))
    }
}
