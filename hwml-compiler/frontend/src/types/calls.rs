//! The types of the built-in functions.

use hwml_model::design::Type;
use hwml_model::op::Scalar;
use hwml_model::source::{MAX_SIGNALS, Span};
use hwml_model::syntax::{ExprId, ExprKind, Form, Function};

use super::Checker;
use super::errors::mismatch;
use super::lattice::described;
use super::partial::Partial;
use crate::constants::Known;

const TABLE_HELP: &str = "give arrays of numbers with one value for each point; the points are constant, and rise or fall";

impl Checker<'_> {
    /// The type of the call that is the node `id`.
    pub(super) fn call(
        &mut self,
        at: &Partial<'_>,
        id: ExprId,
        function: Function,
        arguments: &[ExprId],
    ) -> Option<Type> {
        use Function as F;
        let name = function.name();
        match function {
            _ if function.form() == Form::Whole => self.array_call(at, id, function, arguments),
            // Only a linkage keeps a `len`, and that is reported there.
            _ if function.form() == Form::Expanded => None,
            F::Raw | F::BufferItem => Some(at.types[arguments[0]].clone()),
            F::BufferCount | F::BufferDropped => Some(Type::INT),
            F::Interp | F::Interp2 => self.interp(at, function, arguments),
            F::Wrapdiff => self.wrapdiff(at, id, arguments),
            F::To
                if !matches!(
                    at.formula.nodes[arguments[1]].kind,
                    ExprKind::Text(_) | ExprKind::Broken
                ) =>
            {
                self.fail(mismatch(
                    at.span(arguments[1]),
                    "`to` needs a unit in quotes",
                    "write it as `to(x, 'mm')`",
                ))
            }
            F::To => self.numbers(at, &arguments[..1], name).map(|_| Type::FLOAT),
            F::Changed | F::Elapsed => (at.types[arguments[0]] != Type::Broken)
                .then_some(if function == F::Changed { Type::BOOL } else { Type::FLOAT }),
            F::Rising | F::Falling | F::Held | F::Recently | F::After | F::For => {
                self.numbers(at, arguments, name).map(|_| Type::BOOL)
            }
            F::Delay | F::Window => {
                let start = arguments.get(2).copied().unwrap_or(arguments[0]);
                // A scalar start serves for each element.
                let is_elementwise = !matches!(at.types[start], Type::Array(_));
                let shape =
                    if is_elementwise { at.types[arguments[0]].shape() } else { Vec::new() };
                let element = self.joined(
                    &Partial { is_elementwise, ..*at },
                    at.span(start),
                    [arguments[0], start],
                    "the start must have the type of the value",
                )?;
                let element =
                    if element == Type::Broken { element } else { element.in_shape(&shape) };
                let length = (self.length)(id).filter(|_| element != Type::Broken)?;
                if element.size().saturating_mul(length) as u64 > MAX_SIGNALS {
                    return self.fail(hwml_model::diagnostic::too_many_signals(at.span(id)));
                }
                Some(if function == F::Window { Type::array(element, length) } else { element })
            }
            _ => Some(Type::Scalar(
                match (function.form(), function, self.numbers(at, arguments, name)?) {
                    (Form::Single(op), ..) => op.result(),
                    (Form::Numeric(..), _, widest)
                    | (_, F::Clamp | F::Deadband | F::Lerp | F::Lowpass | F::Wrap, widest) => {
                        widest
                    }
                    _ => Scalar::Real,
                },
            )),
        }
    }

    fn wrapdiff(&mut self, at: &Partial<'_>, id: ExprId, arguments: &[ExprId]) -> Option<Type> {
        self.integers(at, &arguments[..2], "wrapdiff", at.span(id))?;
        match (at.known)(arguments[2]) {
            Known::Broken => None,
            bits if matches!(bits.whole(), Some(1..=64)) => Some(Type::INT),
            _ => self.fail(mismatch(
                at.span(arguments[2]),
                "the counter's width must be a constant from 1 to 64",
                "write the number of bits, such as `16`",
            )),
        }
    }

    /// The arguments are a position on each axis, the points of each axis, and the values.
    fn interp(
        &mut self,
        at: &Partial<'_>,
        function: Function,
        arguments: &[ExprId],
    ) -> Option<Type> {
        let (axes, name) = (arguments.len() / 2, function.name());
        let positions = self.numbers(at, &arguments[..axes], name);
        let values = arguments[2 * axes];
        let mut ty = &at.types[values];
        for &points in &arguments[axes..2 * axes] {
            match (at.known)(points) {
                Known::Broken => return None,
                Known::Varies => {
                    return self.fail(mismatch(
                        at.span(points),
                        format!("the points of `{name}` must be constant"),
                        TABLE_HELP,
                    ));
                }
                _ => {}
            }
            let (count, point) = self.table(&at.types[points], at.span(points), name)?;
            let (length, inner) = self.table(ty, at.span(values), name)?;
            self.entry(point, at.span(points), name)?;
            if count != length && length > 0 {
                let message = format!("the tables of `{name}` have {count} and {length} elements");
                return self.fail(mismatch(
                    at.span(points).to(at.span(values)),
                    message,
                    TABLE_HELP,
                ));
            }
            ty = inner;
        }
        self.entry(ty, at.span(values), name).and(positions).map(|_| Type::FLOAT)
    }

    /// The length and the element of a table. One whose type is not inferred yet has no length.
    fn table<'t>(&mut self, ty: &'t Type, span: Span, function: &str) -> Option<(usize, &'t Type)> {
        match ty {
            Type::Array(array) => Some((array.length, &array.element)),
            Type::Unknown => Some((0, ty)),
            Type::Broken => None,
            _ => self.fail(mismatch(
                span,
                format!("`{function}` needs an array here, and has {}", described(ty)),
                TABLE_HELP,
            )),
        }
    }

    fn entry(&mut self, ty: &Type, span: Span, function: &str) -> Option<()> {
        match ty {
            Type::Scalar(Scalar::Int | Scalar::Real) | Type::Unknown => Some(()),
            _ => self.fail(mismatch(
                span,
                format!("a table of `{function}` cannot hold {}", described(ty)),
                TABLE_HELP,
            )),
        }
    }
}
