//! Computes a node in one case. Only the operands that its result depends on are computed, so a
//! comparison in a branch that is not taken splits nothing.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{ListId, NodeId, NodeKind};

use super::case::{Case, Value};
use super::extremes::picks_least;
use crate::interval::Interval;

/// The most cases into which an index is split.
const MOST_INDICES: f64 = 64.0;

/// How far one node has come.
enum Progress {
    Done(Value),
    Needs(NodeId),
}

impl Case<'_> {
    pub fn evaluate(&mut self, root: NodeId) -> Option<Value> {
        if let found @ Some(_) = self.values[root] {
            return found;
        }
        self.pending.clear();
        let mut id = root;
        loop {
            match self.attempt(id)? {
                Progress::Needs(operand) => self.pending.push(std::mem::replace(&mut id, operand)),
                Progress::Done(value) => {
                    self.values[id] = Some(value);
                    self.steps += 1;
                    let Some(user) = self.pending.pop() else { return Some(value) };
                    id = user;
                }
            }
        }
    }

    /// The value of a `bool` node.
    pub fn holds(&mut self, id: NodeId) -> Option<bool> {
        Some(!matches!(self.evaluate(id)?, Value::Word(0)))
    }

    fn attempt(&mut self, id: NodeId) -> Option<Progress> {
        macro_rules! operand {
            ($id:expr) => {{
                let id = $id;
                match self.values[id] {
                    Some(value) => value,
                    None => match self.graph.nodes[id].kind {
                        NodeKind::Constant(word) => Value::Word(word),
                        _ => return Some(Progress::Needs(id)),
                    },
                }
            }};
        }
        let (profile, lists) = (self.graph.profile, self.graph.lists);
        Some(Progress::Done(match self.graph.nodes[id].kind {
            NodeKind::Constant(word) => Value::Word(word),
            NodeKind::Select(condition, then, otherwise) => match operand!(condition) {
                Value::Word(0) => self.passed_on(id, operand!(otherwise))?,
                _ => self.passed_on(id, operand!(then))?,
            },
            NodeKind::Binary(op @ (Op::And | Op::Or), a, b) => match (op, operand!(a)) {
                (Op::And, settled @ Value::Word(0)) | (Op::Or, settled @ Value::Word(1)) => settled,
                _ => operand!(b),
            },
            NodeKind::Binary(op, ..) if picks_least(op).is_some() && self.is_long_chain(id, op) => {
                let mut items = Vec::new();
                for item in self.chain(id, op) {
                    self.steps += 1;
                    items.push(operand!(item));
                }
                self.extreme(id, op, &items)?
            }
            NodeKind::Unary(op, a) => match operand!(a) {
                Value::Word(a) => Value::Word(profile.apply(op, a, a)),
                a => self.operate(id, op, a, a)?,
            },
            NodeKind::Binary(op, a, b) => match (operand!(a), operand!(b)) {
                (Value::Word(a), Value::Word(b)) => Value::Word(profile.apply(op, a, b)),
                (a, b) => self.operate(id, op, a, b)?,
            },
            NodeKind::Pick(index, list) => {
                match self.enumerated(operand!(index), Scalar::Int, MOST_INDICES)? {
                    Value::Word(at) => {
                        self.bind(index, Value::Word(at));
                        let items = &lists[list];
                        let item = usize::try_from(at).ok().and_then(|at| items.get(at));
                        self.passed_on(id, operand!(*item.or(items.first())?))?
                    }
                    _ => self.loosely(id, self.graph.values[id])?,
                }
            }
            NodeKind::Interp(x, xs, ys) => self.interpolate(id, operand!(x), [xs, ys])?,
            NodeKind::Reduce(reduction, a, b) => {
                let mut words = [Vec::new(), Vec::new()];
                for (words, list) in words.iter_mut().zip([a, b]) {
                    for &item in lists[list].iter() {
                        self.steps += 1;
                        let Value::Word(word) = operand!(item) else {
                            return self.loosely(id, self.graph.values[id]).map(Progress::Done);
                        };
                        words.push(word);
                    }
                }
                let (item, apply) =
                    (|list: usize, k: usize| words[list][k], |op, a, b| profile.apply(op, a, b));
                Value::Word(reduction.apply(words[0].len(), item, apply))
            }
            NodeKind::Input(_)
            | NodeKind::Loop(_)
            | NodeKind::Prev(_)
            | NodeKind::Clock(_)
            | NodeKind::Load(..)
            | NodeKind::Store(..) => self.any_of(self.graph.values[id], self.graph.nodes[id].ty)?,
        }))
    }

    /// `value` as that of the node `id`, which may be known to be a number.
    #[inline(always)]
    fn passed_on(&mut self, id: NodeId, value: Value) -> Option<Value> {
        match value {
            Value::Unknown => self.loosely(id, self.graph.values[id]),
            _ => Some(value),
        }
    }

    /// Some member of `results`, as the value of a node that cannot be followed.
    pub(super) fn loosely(&mut self, id: NodeId, results: Interval) -> Option<Value> {
        self.is_loose = true;
        self.any_of(results.meet(self.graph.values[id]), self.graph.nodes[id].ty)
    }

    fn interpolate(&mut self, id: NodeId, x: Value, tables: [ListId; 2]) -> Option<Value> {
        let graph = self.graph;
        let [xs, ys] = tables.map(|list| graph.lists[list].iter());
        self.steps += 4 * xs.len() as u64;
        if let Value::Word(x) = x {
            let [xs, ys] = [xs, ys]
                .map(|table| Vec::from_iter(table.filter_map(|&at| graph.nodes[at].constant())));
            return Some(Value::Word(graph.profile.real.interp(x, &xs, &ys)));
        }
        let [xs, ys] = [xs, ys].map(|table| Vec::from_iter(table.map(|&at| graph.values[at])));
        let x = self.interval(x, Scalar::Real).reals();
        self.loosely(id, self.numbers.interp(x, &xs, &ys))
    }
}
