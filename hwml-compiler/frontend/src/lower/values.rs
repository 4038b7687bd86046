//! Literals, defaults and conversions between types.

use hwml_model::design::{EnumType, Type};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::NodeId;
use hwml_model::source::Span;
use hwml_model::syntax::{Literal, LiteralKind};
use hwml_rt::Text;

use super::{Lowering, Parts};

impl Lowering<'_> {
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
            Type::Enum(of) => parts.push(match literal.map(|literal| &literal.kind) {
                Some(LiteralKind::Text(name)) => Some(self.choice(of, name)),
                _ => None,
            }),
            Type::Array(array) => {
                let items = match literal.or(array.default.as_ref()).map(|literal| &literal.kind) {
                    Some(LiteralKind::Array(items)) => &items[..],
                    _ => &[],
                };
                // A scalar serves for each element.
                let each = literal.filter(|_| items.is_empty());
                for index in 0..array.length {
                    self.given_parts(items.get(index).or(each), &array.element, parts);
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

    /// The value of the enum `of` that is called `name`. Any other name has been reported.
    pub(super) fn choice(&mut self, of: &EnumType, name: &str) -> NodeId {
        self.graph.int(of.position(name).unwrap_or_default() as i64)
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
