//! Finds the calls that can be made cheaper without changing a bit of any result.

use hwml_model::op::Op;
use hwml_model::program::{NodeId, NodeKind, WHOLE};
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::Body;
use super::expression::Expression;
use crate::writer::Writer;

impl Body<'_> {
    /// Looks through `computed`, once it is known which of them get a `let`.
    pub fn find_shortcuts(&mut self, computed: &[NodeId]) {
        let (nodes, program) = (self.nodes, self.tick.program);
        // The nodes that are written inside a branch of their one user.
        let mut in_branches = FxHashSet::default();
        for &id in computed.iter().rev() {
            let kind = nodes[id].kind;
            let always = match kind {
                _ if in_branches.contains(&id) => 0,
                NodeKind::Select(..) | NodeKind::Binary(Op::And | Op::Or, ..) => 1,
                _ => usize::MAX,
            };
            let is_inlined = |operand: &NodeId| !self.names.contains_key(operand);
            in_branches.extend(kind.direct_operands().skip(always).filter(is_inlined));
            if let NodeKind::Binary(Op::Lt | Op::Le | Op::Gt | Op::Ge, a, b) = kind {
                let is_limited = |&(length, limit): &(NodeId, NodeId)| {
                    matches!(nodes[length].kind, NodeKind::Binary(Op::Hypot, ..))
                        && is_inlined(&length)
                        && nodes[limit].constant().is_some()
                };
                self.shortcuts.limits.extend([(a, b), (b, a)].into_iter().filter(is_limited));
            }
        }

        let is_whole_tick = self.is_whole_tick();
        let region = |&id: &NodeId| if is_whole_tick { program.node_regions[id] } else { WHOLE };
        for run in computed.chunk_by(|a, b| region(a) == region(b)) {
            let of = |wanted: Op| {
                run.iter().filter_map(move |&id| match nodes[id].kind {
                    NodeKind::Unary(op, angle) if op == wanted => Some((angle, id)),
                    _ => None,
                })
            };
            let cosines: FxHashMap<NodeId, NodeId> = of(Op::Cos).collect();
            let pairs = of(Op::Sin).filter_map(|(angle, sine)| Some([sine, *cosines.get(&angle)?]));
            for pair in pairs.filter(|pair| !pair.iter().all(|id| in_branches.contains(id))) {
                self.shortcuts.twins.extend(pair.map(|id| (id, pair)));
            }
        }
    }

    /// Writes `id` and its twin, unless the twin came first.
    pub fn write_sine_and_cosine(&mut self, code: &mut Writer, id: NodeId) {
        let NodeKind::Unary(_, angle) = self.nodes[id].kind else { return };
        if self.values.contains_key(&id) {
            return;
        }
        let pair = self.shortcuts.twins[&id];
        let [sine, cosine] = [(pair[0], "sine"), (pair[1], "cosine")].map(|(id, word)| {
            self.names.entry(id).or_insert_with(|| word.to_owned());
            let name = self.new_name(id);
            self.values.insert(id, Expression::atom(name.clone()));
            name
        });
        let angle = self.operand(angle, false).text;
        code.line(format!("let ({sine}, {cosine}) = float::sin_cos({angle});"));
    }
}
