//! Finds the inputs whose last bit can flip a decision, which a `uom` port must deliver exactly.

use hwml_model::ids::IdVec;
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind, Program};
use rustc_hash::FxHashMap;

/// What a tick decides by one scalar of the inputs.
#[derive(Default)]
pub(super) struct Decisions {
    /// The constants that it is compared with directly.
    pub thresholds: Vec<f64>,
    /// Whether it reaches any other comparison, or a rounding, through some arithmetic.
    pub is_decisive: bool,
}

/// The decisions of each slot of the inputs that has some.
pub(super) fn by_slot(
    program: &Program,
    live: &IdVec<NodeId, bool>,
) -> FxHashMap<usize, Decisions> {
    let mut slots: FxHashMap<usize, Decisions> = FxHashMap::default();
    let mut decisive: Vec<NodeId> = Vec::new();
    for id in live.ids_where(|&is_live| is_live) {
        let (op, a, b) = match program.nodes[id].kind {
            NodeKind::Unary(op, a) if is_stepwise(op) => (op, a, a),
            NodeKind::Binary(op, a, b) if is_stepwise(op) => (op, a, b),
            _ => continue,
        };
        let direct = |(input, limit): (NodeId, NodeId)| {
            let (input, is_mirrored) = match program.nodes[input].kind {
                NodeKind::Unary(Op::Abs, inner) => (inner, true),
                _ => (input, false),
            };
            let NodeKind::Input(slot) = program.nodes[input].kind else { return None };
            let limit = program.number(limit).filter(|_| op.result() == Scalar::Bool)?;
            Some((slot, [limit].into_iter().chain(is_mirrored.then_some(-limit))))
        };
        match [(a, b), (b, a)].into_iter().find_map(direct) {
            Some((slot, limits)) => slots.entry(slot).or_default().thresholds.extend(limits),
            None => decisive.extend([a, b]),
        }
    }

    let mut is_seen = program.nodes.parallel(false);
    while let Some(id) = decisive.pop() {
        match program.nodes[id].kind {
            // An `int` or a `bool` comes from a decision, which is looked at by itself.
            _ if program.nodes[id].ty != Scalar::Real
                || std::mem::replace(&mut is_seen[id], true) => {}
            NodeKind::Input(slot) => slots.entry(slot).or_default().is_decisive = true,
            NodeKind::Prev(state) => decisive.push(program.states[state].next),
            _ => decisive.extend(program.nodes[id].operands(&program.lists)),
        }
    }
    slots
}

/// Whether the least change of an operand can make the result jump.
fn is_stepwise(op: Op) -> bool {
    match op {
        Op::IsNan | Op::IsInfinite => false,
        Op::Rem | Op::Modulo | Op::Sign => true,
        _ => op.operand() == Scalar::Real && op.result() != Scalar::Real,
    }
}

impl Decisions {
    /// Takes the decisions of several slots, as those of one.
    pub fn of_all(slots: &mut [Self]) -> Self {
        let is_decisive = slots.iter().any(|slot| slot.is_decisive);
        Self {
            thresholds: slots.iter_mut().flat_map(|slot| slot.thresholds.drain(..)).collect(),
            is_decisive,
        }
    }
}
