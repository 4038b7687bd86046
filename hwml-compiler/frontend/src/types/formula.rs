//! The types of operators and functions.

use std::cell::LazyCell;

use hwml_model::design::{Definition, Formula, Reference, Role, Type};
use hwml_model::diagnostic::{Code, Diagnostic, listed, nearest};
use hwml_model::op::Scalar;
use hwml_model::source::{MAX_SIGNALS, Span};
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Literal, LiteralKind, UnaryOp};
use hwml_rt::Text;

use super::errors::{mismatch, no_such_value, rounding};
use super::lattice::{described, join};
use super::partial::Partial;
use super::{Checker, NodeTypes, literal};
use crate::constants::Known;

impl Checker<'_> {
    /// The type of each node. A node with a fault is broken, and so is all that depends on it.
    /// `wanted` is the declared type, which makes a string a value of its enum.
    pub(super) fn formula(&mut self, formula: &Formula, wanted: Option<&Type>) -> NodeTypes {
        let constants = self.constants;
        let known = LazyCell::new(|| constants.of_nodes(formula));
        let known = &|id: ExprId| known[id].clone();
        let mut types = NodeTypes::with_capacity(formula.nodes.len());
        for id in formula.nodes.ids() {
            self.name_values(formula, id, &mut types);
            let at = Partial { formula, types: &types, known, is_elementwise: false };
            let ty = self.broadcast(&at, id, Self::node);
            types.push(ty.unwrap_or(Type::Broken));
        }
        if let Some(of) = wanted.and_then(|ty| ty.innermost().as_enum()) {
            self.read_as(of, formula, formula.root(), &mut types);
        }
        types
    }

    pub(super) fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors.push(error);
        None
    }

    fn node(&mut self, at: &Partial<'_>, id: ExprId) -> Option<Type> {
        let mark = at.formula.nodes[id].mark;
        Some(match at.formula.nodes[id].kind {
            ExprKind::Broken => return None,
            ExprKind::Int(_) | ExprKind::Bits(_) | ExprKind::Reference(Reference::Tick) => {
                Type::INT
            }
            ExprKind::Float(_)
            | ExprKind::Amount(..)
            | ExprKind::Reference(Reference::Dt | Reference::Time | Reference::Constant(_)) => {
                Type::FLOAT
            }
            ExprKind::Bool(_) => Type::BOOL,
            ExprKind::Text(ref text) if text.len() > Text::CAPACITY => {
                return self.fail(literal::too_long(mark));
            }
            ExprKind::Text(_) => Type::TEXT,
            ExprKind::Reference(Reference::Signal(id) | Reference::Prev(id)) => {
                if let Definition::Literal(value) = &self.design.signals[id].definition
                    && !matches!(
                        self.signals[id].innermost(),
                        Type::Scalar(Scalar::Bool | Scalar::Int | Scalar::Real)
                    )
                    && let Some(long) = value.long_text()
                {
                    return self.fail(literal::too_long(long).also(mark, "read here"));
                }
                self.signals[id].clone()
            }
            ExprKind::Unary(op, a) => match op {
                UnaryOp::Neg => Type::Scalar(self.numbers(at, &[a], op.symbol())?),
                UnaryOp::Not => self.numbers(at, &[a], op.symbol()).map(|_| Type::BOOL)?,
                UnaryOp::BitNot => self.integers(at, &[a], op.symbol(), mark)?,
            },
            ExprKind::Binary(op, a, b) => self.binary(at, op, mark, [a, b])?,
            ExprKind::Conditional(condition, a, b) => {
                let number = self.number(at.of(condition), at.span(condition), "a condition");
                let message = match at.formula.nodes[condition].kind {
                    ExprKind::Case(..) => "these cases give values of different types",
                    _ => "the two sides of this `?:` have different types",
                };
                number.and(self.joined(at, mark, [a, b], message))?
            }
            ExprKind::Case(subject, ref arms, arm) => self.case(at, subject, arms, arm)?,
            ExprKind::Call(function, ref arguments) => self.call(at, id, function, arguments)?,
            ExprKind::Array(ref items) => {
                let ty = literal::array_of(
                    items.iter().map(|&item| (&at.types[item], at.span(item))),
                    &mut self.errors,
                );
                if ty.size() as u64 > MAX_SIGNALS {
                    return self.fail(hwml_model::diagnostic::too_many_signals(mark));
                }
                ty
            }
            ExprKind::Index(array, index) => self.index(at, array, index)?,
            ExprKind::Field(whole, ref name) => self.field(&at.types[whole], name, mark)?,
        })
    }

    /// What a value counts as in arithmetic: an `int` or a `float`.
    pub(super) fn number(
        &mut self,
        ty: &Type,
        span: Span,
        user: impl std::fmt::Display,
    ) -> Option<Scalar> {
        let help = match ty {
            Type::Broken => return None,
            Type::Unknown | Type::Scalar(Scalar::Bool | Scalar::Int | Scalar::Wide) => {
                return Some(Scalar::Int);
            }
            Type::Scalar(Scalar::Real) => return Some(Scalar::Real),
            Type::Scalar(Scalar::Text) => "strings work only with `==`, `!=` and `?:`".to_owned(),
            Type::Enum(of) => {
                format!("test for a value, as in `== '{}'`, or use a `match`", of.values[0].text)
            }
            Type::Array(_) => {
                "pick an element, as in `[0]`, or reduce it, as with `sum` or `any`".to_owned()
            }
            Type::Struct(of) => format!(
                "pick a field; it has {}",
                listed(of.fields.iter().map(|field| &field.decl.name.text))
            ),
        };
        self.fail(mismatch(
            span,
            format!("{user} needs a number, and this is {}", described(ty)),
            help,
        ))
    }

    /// The type that arithmetic on all of `operands` is done in. One error does for them all.
    pub(super) fn numbers(
        &mut self,
        at: &Partial<'_>,
        operands: &[ExprId],
        name: &str,
    ) -> Option<Scalar> {
        let before = self.errors.len();
        let mut widest = Some(Scalar::Int);
        // A broken operand must not hide an error in a later one.
        for &operand in operands {
            let own = self.number(at.of(operand), at.span(operand), format_args!("`{name}`"));
            if own.is_none() && self.errors.len() == before + 1 {
                self.blame_config(&at.formula.nodes[operand].kind);
            }
            widest = widest.zip(own).map(|(a, b)| a.max(b));
        }
        self.errors.truncate(before + 1);
        widest
    }

    /// Moves the latest error to the `config` that gives `operand`, if it is a parameter that is given a
    /// string. The module's own formula is not at fault.
    fn blame_config(&mut self, operand: &ExprKind<Reference>) {
        let ExprKind::Reference(Reference::Signal(id)) = *operand else { return };
        let parameter = &self.design.signals[id];
        if let Definition::Literal(Literal { kind: LiteralKind::Text(text), span }) =
            &parameter.definition
            && parameter.role == Role::Parameter
            && parameter.decl.value.is_none()
            && parameter.declared_type.is_none()
            && let Some(error) = self.errors.pop()
        {
            let message = format!(
                "the parameter `{}` is used as a number, but `{text}` is text",
                parameter.name()
            );
            let help =
                "write a number, or a formula of constants; a unit goes in the parameter's `units`";
            self.errors
                .push(mismatch(*span, message, help).also(error.span, "used as a number here"));
        }
    }

    pub(super) fn integers(
        &mut self,
        at: &Partial<'_>,
        operands: &[ExprId],
        symbol: &str,
        mark: Span,
    ) -> Option<Type> {
        self.numbers(at, operands, symbol)?;
        let Some(&float) = operands.iter().find(|&&operand| *at.of(operand) == Type::FLOAT) else {
            return Some(Type::INT);
        };
        let message = format!("`{symbol}` works on the bits of an `int`, and this is a `float`");
        self.fail(match symbol {
            "^" => {
                mismatch(at.span(float), message, "`^` is exclusive or; a power is written `**`")
                    .replacing(mark, "**")
            }
            _ => rounding(mismatch(
                at.span(float),
                message,
                "declare the value `int`, or convert it with `int()` or `round()`",
            )),
        })
    }

    pub(super) fn joined(
        &mut self,
        at: &Partial<'_>,
        mark: Span,
        sides: [ExprId; 2],
        message: &str,
    ) -> Option<Type> {
        join(at.of(sides[0]), at.of(sides[1])).or_else(|| {
            let error =
                mismatch(mark, message, "give both one type; numbers, strings and enums never mix");
            self.fail(
                sides
                    .iter()
                    .fold(error, |error, &side| error.also(at.span(side), described(at.of(side)))),
            )
        })
    }

    fn binary(
        &mut self,
        at: &Partial<'_>,
        op: BinaryOp,
        mark: Span,
        sides: [ExprId; 2],
    ) -> Option<Type> {
        let has_text = sides.iter().any(|&side| *at.of(side) == Type::TEXT);
        Some(match op {
            BinaryOp::Comma => at.types[sides[1]].clone(),
            BinaryOp::Eq | BinaryOp::Ne
                if sides.iter().any(|&side| at.of(side).as_enum().is_some()) =>
            {
                self.joined(
                    at,
                    mark,
                    sides,
                    "a value of an enum can only be compared with one of the same enum",
                )
                .filter(|ty| *ty != Type::Broken)?;
                Type::BOOL
            }
            BinaryOp::Eq | BinaryOp::Ne if has_text => {
                self.joined(at, mark, sides, "a string can only be compared with a string")
                    .filter(|ty| *ty != Type::Broken)?;
                Type::BOOL
            }
            _ if op.is_bitwise() => self.integers(at, &sides, op.symbol(), mark)?,
            _ => match (op, self.numbers(at, &sides, op.symbol())?) {
                (BinaryOp::And | BinaryOp::Or, _) => Type::BOOL,
                _ if op.is_comparison() => Type::BOOL,
                (BinaryOp::Div, _) => Type::FLOAT,
                (BinaryOp::FloorDiv, _) => Type::INT,
                (BinaryOp::Pow, Scalar::Int) => match (at.known)(sides[1]) {
                    exponent if exponent.is_count() => Type::INT,
                    Known::Broken => return None,
                    _ => Type::FLOAT,
                },
                (_, widest) => Type::Scalar(widest),
            },
        })
    }

    fn index(&mut self, at: &Partial<'_>, array: ExprId, index: ExprId) -> Option<Type> {
        let position = match self.number(&at.types[index], at.span(index), "an index") {
            Some(Scalar::Real) => {
                let help = "declare it `int`, or convert it with `int()` or `round()`";
                self.fail(rounding(mismatch(
                    at.span(index),
                    "an index must be an `int`, and this is a `float`",
                    help,
                )))
            }
            position => position,
        };
        match &at.types[array] {
            Type::Array(array) => position.map(|_| array.element.clone()),
            ty @ (Type::Unknown | Type::Broken) => position.map(|_| ty.clone()),
            ty => {
                let help = "remove the index, or give the value an array type such as `float[3]`";
                self.fail(mismatch(
                    at.span(array),
                    format!("only an array has elements, and this is {}", described(ty)),
                    help,
                ))
            }
        }
    }

    fn field(&mut self, whole: &Type, name: &str, mark: Span) -> Option<Type> {
        let unknown = || {
            Diagnostic::new(
                Code::UnknownReference,
                mark,
                format!("{} has no field `{name}`", described(whole)),
            )
        };
        let error = match whole {
            Type::Unknown | Type::Broken => return Some(whole.clone()),
            Type::Struct(of) => {
                if let Some(field) = of.field(name) {
                    return Some(field.ty.clone());
                }
                let names = of.fields.iter().map(|field| &*field.decl.name.text);
                unknown().did_you_mean(mark, nearest(name, names.clone()), || {
                    format!("its fields are {}", listed(names))
                })
            }
            Type::Enum(of) => match of.position(name) {
                Some(_) => return Some(Type::BOOL),
                None => no_such_value(of, name, mark),
            },
            Type::Array(_) => unknown().help("pick an element by its position, as in `[0]`"),
            Type::Scalar(_) => unknown().help(format!("remove `.{name}`")),
        };
        self.fail(error)
    }
}
