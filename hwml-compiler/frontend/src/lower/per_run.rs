//! The constants that a test varies. Each is lowered as an input, so that one program serves all runs.

use hwml_model::design::{Definition, Role, SignalId};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::program::{Node, NodeKind};

use super::graph::Graph;
use super::{Lowering, Parts};

impl Graph {
    /// Whether `node` follows from varied constants and others alone. Like any constant, it can then
    /// be read from outside a scope that has not run, so it must stand in no region.
    pub(super) fn is_per_run(&self, node: Node) -> bool {
        let mut operands = node.operands(&self.lists);
        !self.per_run.is_empty()
            && !matches!(node.kind, NodeKind::Store(..))
            && operands.clone().any(|id| self.per_run.contains(&id))
            && operands.all(|id| self.per_run.contains(&id) || self.word(id).is_some())
    }
}

impl Lowering<'_> {
    /// The `value` that the files give `id`, with each varied part read from its hidden input.
    pub(super) fn with_varied_parts(&mut self, id: SignalId, mut value: Parts) -> Parts {
        for (part, stand_in) in self.stood_in_for(id) {
            let (mut parts, given) = (value.to_vec(), self.read(stand_in)[0]);
            parts[part] = self.graph.copy_here(given);
            value = parts.into_iter().collect();
        }
        if self.design.signals[id].is_given_input() {
            // Nothing is folded through a copy.
            let graph = &mut self.graph;
            let hide =
                |&part: &_| if graph.word(part).is_some() { graph.copy_here(part) } else { part };
            value = value.iter().map(hide).collect();
        }
        let Some(scenario) = self.design.scenario.as_ref().filter(|_| self.design.is_per_run(id))
        else {
            return value;
        };
        let mut parts = value.to_vec();
        for (part, carrier) in scenario.carried(id) {
            let (Some((place, _)), Some(ty)) =
                (self.types.of_signal(id).locate(part), self.types.of_signal(carrier).scalar())
            else {
                continue;
            };
            let input = self.graph.add(NodeKind::Input(self.first_slots[&carrier]), ty);
            self.graph.per_run.insert(input);
            // A drawn value is a number.
            self.graph.rule_out_nan(input);
            for part in parts.iter_mut().take(place.end).skip(place.start) {
                *part = self.convert(input, self.graph.ty(*part), self.design.signals[id].span());
            }
        }
        parts.into_iter().collect()
    }

    /// The position of each scalar of the input `id` that a test gives, and the signal that has its value.
    pub(super) fn stood_in_for(&self, id: SignalId) -> Vec<(usize, SignalId)> {
        let (ty, tests) = (self.types.of_signal(id), self.design.scenario.iter());
        let place = |(part, stand_in)| Some((ty.locate(part)?.0.next()?, stand_in));
        tests.flat_map(|test| test.stand_ins(id)).filter_map(place).collect()
    }

    /// `prev.` of a varied constant, which is that constant.
    pub(super) fn varied_prev(&mut self, id: SignalId) -> Option<Parts> {
        let signal = &self.design.signals[id];
        let Definition::Literal(literal) = &signal.definition else { return None };
        let is_own_start = signal.role == Role::Parameter
            || signal.decl.value.as_ref().is_some_and(|start| start.span == literal.span);
        (self.design.is_per_run(id) && is_own_start && signal.clamp.is_none()).then(|| {
            let written = self.value_or_zero(Some(literal), self.types.of_signal(id));
            self.with_varied_parts(id, written)
        })
    }

    /// A state starts at a constant. The error makes the test compile the model for each value.
    pub(super) fn refuse_varied_start(&mut self, id: SignalId) {
        let (signal, mut parts) =
            (&self.design.signals[id], self.values[id].iter().flat_map(|value| value.iter()));
        let is_varied = match signal.role {
            Role::Input => false,
            Role::Parameter => parts.any(|part| self.graph.per_run.contains(part)),
            _ => self.design.is_per_run(id),
        };
        if is_varied {
            self.report(Diagnostic::new(
                Code::Unsupported,
                signal.span(),
                "a state starts at this",
            ));
        }
    }
}
