//! `interp` and `interp2`.

use hwml_model::design::Type;
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::NodeId;
use hwml_model::syntax::ExprId;

use super::formula::Partial;
use super::{Lowering, Parts};

/// The points of one axis, in rising order.
struct Axis {
    position: NodeId,
    points: Parts,
    /// Whether they were written in falling order.
    is_reversed: bool,
}

/// Where a position lies on an axis: between which two of its values, and how far from the first to the second.
struct Place {
    ends: [NodeId; 2],
    share: NodeId,
}

impl Lowering<'_> {
    /// The arguments are a position on each axis, the points of each axis, and the values. Gives
    /// `None` if the points have an error.
    pub(super) fn interp(&mut self, at: &Partial<'_>, arguments: &[ExprId]) -> Option<NodeId> {
        let (count, table) = (arguments.len() / 2, arguments[arguments.len() - 1]);
        let values = self.convert_all(&at.values[table], &Type::FLOAT, at.span(table));
        let first = self.axis(at, arguments[0], arguments[count])?;
        if count == 1 && values.iter().all(|&value| self.graph.word(value).is_some()) {
            let values = if first.is_reversed {
                values.iter().rev().copied().collect()
            } else {
                values.shared()
            };
            return Some(self.graph.interp(first.position, first.points.shared(), values));
        }
        let row = self.place(&first);
        if count == 1 {
            let ends = row.ends.map(|index| self.graph.pick(index, values.shared()));
            return Some(self.between(ends, row.share));
        }
        let second = self.axis(at, arguments[1], arguments[3])?;
        let (column, width) = (self.place(&second), self.graph.int(second.points.len() as i64));
        let along_row = |row: NodeId| {
            let start = self.graph.binary(Op::IntMul, row, width);
            let ends = column.ends.map(|column| {
                let index = self.graph.binary(Op::IntAdd, start, column);
                self.graph.pick(index, values.shared())
            });
            self.between(ends, column.share)
        };
        let ends = row.ends.map(along_row);
        Some(self.between(ends, row.share))
    }

    fn axis(&mut self, at: &Partial<'_>, position: ExprId, table: ExprId) -> Option<Axis> {
        let position = self.operand(at, position, Scalar::Real);
        let points = self.convert_all(&at.values[table], &Type::FLOAT, at.span(table));
        points.iter().try_for_each(|&point| self.graph.word(point).map(drop))?;
        let is_reversed = points.len() > 1 && self.graph.holds(Op::Gt, points[0], points[1]);
        let (step, side) = if is_reversed { (Op::Gt, "below") } else { (Op::Lt, "above") };
        if let Some(turn) =
            points.windows(2).position(|pair| !self.graph.holds(step, pair[0], pair[1]))
        {
            let message = format!(
                "the points of a table must keep rising or keep falling, and element {} is not {side} the one before",
                turn + 1
            );
            self.report(
                Diagnostic::new(Code::TypeMismatch, at.span(table), message)
                    .help("sort the points, and remove repeated ones"),
            );
        }
        let points = if is_reversed { points.iter().rev().copied().collect() } else { points };
        Some(Axis { position, points, is_reversed })
    }

    /// Interpolating the indices themselves gives both the segment and the share of it.
    fn place(&mut self, axis: &Axis) -> Place {
        let count = axis.points.len();
        let index_of = |point: usize| if axis.is_reversed { count - 1 - point } else { point };
        let graph = &mut self.graph;
        let indices = (0..count).map(|point| graph.real(index_of(point) as f64)).collect();
        let index = graph.interp(axis.position, axis.points.shared(), indices);
        let [one, last] = [1, count as i64 - 1].map(|value| graph.int(value));
        let below = graph.unary(Op::Trunc, index);
        let (following, whole) =
            (graph.binary(Op::IntAdd, below, one), graph.unary(Op::IntToReal, below));
        Place {
            ends: [below, graph.binary(Op::IntMin, following, last)],
            share: graph.binary(Op::Sub, index, whole),
        }
    }

    /// The value at `share` of the way from one end to the other. The weights keep fixed point from
    /// saturating, and the limits keep rounding from leaving the two ends.
    fn between(&mut self, [from, to]: [NodeId; 2], share: NodeId) -> NodeId {
        let graph = &mut self.graph;
        let one = graph.real(1.0);
        let rest = graph.binary(Op::Sub, one, share);
        let (near, far) = (graph.binary(Op::Mul, rest, from), graph.binary(Op::Mul, share, to));
        let [mixed, low, high] = [(Op::Add, near, far), (Op::Min, from, to), (Op::Max, from, to)]
            .map(|(op, a, b)| graph.binary(op, a, b));
        let raised = graph.binary(Op::Max, mixed, low);
        graph.binary(Op::Min, raised, high)
    }
}
