//! The types of operations on arrays: on each element, and on the whole.

use hwml_model::design::Type;
use hwml_model::diagnostic::{Diagnostic, too_many_signals};
use hwml_model::op::Scalar;
use hwml_model::source::MAX_SIGNALS;
use hwml_model::syntax::{ExprId, ExprKind, Function};

use super::Checker;
use super::errors::mismatch;
use super::lattice::described;
use super::partial::Partial;
use crate::algebra::{self, Shape};
use crate::constants::Known;

impl Checker<'_> {
    /// The type of the node `id`. `rule` gives it for scalars, and for nodes that take whole arrays.
    pub(super) fn broadcast(
        &mut self,
        at: &Partial<'_>,
        id: ExprId,
        rule: fn(&mut Self, &Partial<'_>, ExprId) -> Option<Type>,
    ) -> Option<Type> {
        let node = &at.formula.nodes[id];
        let is_array = |&operand: &ExprId| matches!(at.types[operand], Type::Array(_));
        let mut arrays = node.kind.elementwise_operands().filter(is_array);
        let is_choice_of_wholes = matches!(node.kind, ExprKind::Conditional(condition, a, b)
            if !is_array(&condition) && [a, b].iter().all(|arm| is_array(arm) || at.types[*arm] == Type::Unknown));
        let Some(first) = arrays.next().filter(|_| !is_choice_of_wholes) else {
            let ty = rule(self, at, id)?;
            // Moving whole arrays is cheap, but functions can repeat it very often.
            if matches!(
                node.kind,
                ExprKind::Array(_) | ExprKind::Conditional(..) | ExprKind::Call(..)
            ) {
                self.add_work(ty.size() as u64 / 16);
            }
            return Some(ty);
        };
        let shape = at.types[first].shape();
        if let Some(other) = arrays.find(|&other| at.types[other].shape() != shape) {
            let [a, b] = [first, other].map(|side| at.types[side].spelling());
            let help = "give them one shape, or make one a scalar; `@` is the product of matrices";
            let error = mismatch(node.mark, format!("the shapes `{a}` and `{b}` differ"), help);
            return self.fail(with_shapes(error, at, &[first, other]));
        }
        let element = rule(self, &Partial { is_elementwise: true, ..*at }, id)?;
        let ty = Some(element).filter(|element| *element != Type::Broken)?.in_shape(&shape);
        self.add_work(ty.size() as u64);
        Some(ty)
    }

    fn add_work(&mut self, work: u64) {
        self.work = self.work.saturating_add(work);
    }

    /// The type of a call that takes or makes whole arrays.
    pub(super) fn array_call(
        &mut self,
        at: &Partial<'_>,
        id: ExprId,
        function: Function,
        arguments: &[ExprId],
    ) -> Option<Type> {
        use Function as F;
        let types = || arguments.iter().map(|&argument| &at.types[argument]);
        if types().any(|ty| *ty == Type::Broken) {
            return None;
        }
        let shapes: Vec<Shape> = types().map(Type::shape).collect();
        let (element, shape) = match function {
            F::Eye | F::Zeros => {
                let lengths = arguments.iter().map(|&length| self.count(at, length, "a length", 1));
                let shape: Shape = lengths.collect::<Option<_>>()?;
                (Type::FLOAT, if function == F::Eye { shape.repeat(2) } else { shape })
            }
            _ if types().any(|ty| *ty == Type::Unknown) => return Some(Type::Unknown),
            F::Slice => return self.slice(at, id, arguments),
            _ => match algebra::result_shape(function, &shapes) {
                Ok(shape) => (self.element(at, function, arguments)?, shape),
                Err(wanted) => return self.fail(misfit(at, id, function, arguments, wanted)),
            },
        };
        let ty = element.in_shape(&shape);
        if ty.size() as u64 > MAX_SIGNALS {
            return self.fail(too_many_signals(at.span(id)));
        }
        self.add_work(algebra::work(function, &shapes, &shape));
        if function == F::Expm {
            self.check_exponential(at, id, arguments[0])?;
        }
        Some(ty)
    }

    /// The type of the elements of a call's result.
    fn element(
        &mut self,
        at: &Partial<'_>,
        function: Function,
        arguments: &[ExprId],
    ) -> Option<Type> {
        use Function as F;
        let elements = Partial { is_elementwise: true, ..*at };
        if function == F::Transpose && elements.of(arguments[0]).scalar().is_some() {
            return Some(elements.of(arguments[0]).clone());
        }
        let widest = self.numbers(&elements, arguments, function.name())?;
        Some(Type::Scalar(match function {
            F::Any | F::All => Scalar::Bool,
            F::Argmin | F::Argmax => Scalar::Int,
            F::Mean | F::Median | F::Norm | F::Inv | F::Solve | F::Expm => Scalar::Real,
            _ => widest,
        }))
    }

    fn check_exponential(&mut self, at: &Partial<'_>, id: ExprId, matrix: ExprId) -> Option<()> {
        let (message, help) = match ((at.known)(id), (at.known)(matrix)) {
            (Known::Array(_), _) => return Some(()),
            (Known::Broken, _) => return None,
            (_, Known::Array(_)) => ("this matrix is too large for `expm`", "scale it down"),
            _ => (
                "`expm` needs a constant matrix",
                "use constants and parameters; in a cell's `value`, `dt` is a constant too",
            ),
        };
        self.fail(mismatch(at.span(matrix), message, help))
    }

    fn slice(&mut self, at: &Partial<'_>, id: ExprId, arguments: &[ExprId]) -> Option<Type> {
        let whole = &at.types[arguments[0]];
        let Type::Array(array) = whole else {
            let message = format!("only an array has slices, and this is {}", described(whole));
            return self.fail(mismatch(at.span(arguments[0]), message, "remove the slice"));
        };
        let mut end = |end: &ExprId| self.count(at, *end, "the end of a slice", 0);
        let (from, to) = (end(&arguments[1])?, arguments.get(2).map_or(Some(array.length), end)?);
        if from < to && to <= array.length {
            return Some(Type::array(array.element.clone(), to - from));
        }
        let problem = if to > array.length { "passes the end of" } else { "takes nothing of" };
        let message = format!("the slice `{from}..{to}` {problem} `{}`", whole.spelling());
        let help = format!("the second number is left out, so all of it is `0..{}`", array.length);
        self.fail(mismatch(at.formula.nodes[id].mark, message, help))
    }

    /// The value of the node `id`, which is `what`, and must be a whole constant of at least `least`.
    fn count(&mut self, at: &Partial<'_>, id: ExprId, what: &str, least: i64) -> Option<usize> {
        match (at.known)(id).count(what, least) {
            Ok(count) => count,
            Err((message, help)) => self.fail(mismatch(at.span(id), message, help)),
        }
    }
}

/// The error for arguments whose shapes a function cannot take.
fn misfit(
    at: &Partial<'_>,
    id: ExprId,
    function: Function,
    arguments: &[ExprId],
    wanted: &str,
) -> Diagnostic {
    let found =
        Vec::from_iter(arguments.iter().map(|&id| format!("`{}`", at.types[id].spelling())));
    let message = format!("`{}` needs {wanted}, and has {}", function.name(), found.join(" and "));
    let help = match function {
        Function::Least | Function::Greatest => "give it an array, or two or more values",
        Function::Product | Function::Dot => {
            "`float[4][2]` is 4 rows of 2, and `transpose` exchanges them; `*` works on each element"
        }
        _ => "`[a, b]` is a vector, and `[[a, b], [c, d]]` a matrix of two rows",
    };
    with_shapes(mismatch(at.formula.nodes[id].mark, message, help), at, arguments)
}

fn with_shapes(error: Diagnostic, at: &Partial<'_>, operands: &[ExprId]) -> Diagnostic {
    let label = |id: ExprId| format!("`{}`", at.types[id].spelling());
    operands.iter().fold(error, |error, &id| error.also(at.span(id), label(id)))
}
