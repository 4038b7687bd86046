//! Writes a chain of selects that all test one value as a `match`.

use hwml_model::op::Op;
use hwml_model::program::{NodeId, NodeKind};

use super::body::Body;
use super::expression::Expression;
use super::patterns::{Arm, Chain};

impl Body<'_> {
    /// Marks the nodes that a `match` stands for. Its subject must be a node that `is_at_hand`.
    pub fn find_matches(&mut self, computed: &[NodeId], is_at_hand: impl Fn(NodeId) -> bool) {
        for &id in computed.iter().rev() {
            if let Some(chain) =
                (!self.absorbed.contains(&id)).then(|| self.chain(id, computed)).flatten()
                && is_at_hand(chain.subject)
            {
                self.absorbed.extend(&chain.inner);
                self.matches.insert(id, chain);
            }
        }
    }

    fn chain(&self, head: NodeId, computed: &[NodeId]) -> Option<Chain> {
        let is_inline =
            |id: NodeId| !self.names.contains_key(&id) && computed.binary_search(&id).is_ok();
        let (mut subject, mut arms, mut inner, mut id) = (None, Vec::new(), Vec::new(), head);
        while let NodeKind::Select(condition, value, otherwise) = self.nodes[id].kind
            && (id == head || is_inline(id))
            && let Some((tested, labels, tests)) = self.cases(condition, &is_inline)
            && *subject.get_or_insert(tested) == tested
        {
            match arms.last_mut().filter(|(_, last): &&mut Arm| *last == value) {
                Some((earlier, _)) => earlier.extend(labels),
                None => arms.push((labels, value)),
            }
            inner.extend(tests.into_iter().chain((id != head).then_some(id)));
            id = otherwise;
        }
        let subject = subject?;
        let fewest = if self.enums.contains_key(&subject) { 2 } else { 3 };
        (arms.iter().map(|(labels, _)| labels.len()).sum::<usize>() >= fewest && !inner.is_empty())
            .then_some(Chain { subject, arms, otherwise: id, inner })
    }

    /// For a condition such as `x == 1 || x == 4`: `x`, the constants, and those of its nodes that nothing else reads.
    fn cases(
        &self,
        condition: NodeId,
        is_inline: &dyn Fn(NodeId) -> bool,
    ) -> Option<(NodeId, Vec<NodeId>, Vec<NodeId>)> {
        const MOST_LABELS: usize = 16;
        let (mut subject, mut labels, mut tests, mut pending) =
            (None, Vec::new(), Vec::new(), vec![(condition, true)]);
        while let Some((id, is_only_ours)) = pending.pop() {
            let is_only_ours = is_only_ours && is_inline(id);
            tests.extend(is_only_ours.then_some(id));
            match self.nodes[id].kind {
                NodeKind::Binary(Op::Or, a, b) if labels.len() + pending.len() < MOST_LABELS => {
                    pending.extend([(b, is_only_ours), (a, is_only_ours)])
                }
                NodeKind::Binary(Op::IntEq, x, label)
                    if self.nodes[label].constant().is_some()
                        && *subject.get_or_insert(x) == x
                        && (self.are_of_one_enum(x, label) || !self.enums.contains_key(&x)) =>
                {
                    labels.push(label)
                }
                _ => return None,
            }
        }
        Some((subject?, labels, tests))
    }

    /// The `match` that the select `id` is the first arm of.
    pub fn as_match(&self, id: NodeId) -> Option<Expression> {
        let Chain { subject, arms, otherwise, .. } = self.matches.get(&id)?;
        let mut text = format!("match {} {{\n", self.held(*subject, false).beside("|"));
        for (labels, value) in arms {
            let labels = Vec::from_iter(
                labels.iter().map(|&label| self.value_like(label, *subject, true).text),
            );
            text +=
                &format!("{} => {},\n", labels.join(" | "), self.value_like(*value, id, true).text);
        }
        // An enum's last value is named, if it is the only one left.
        let is_listed = |position: u64| {
            arms.iter()
                .flat_map(|(labels, _)| labels)
                .any(|&label| self.nodes[label].constant() == Some(position))
        };
        let rest = self.enums.get(subject).and_then(|of| {
            let mut left = (0..of.values.len() as u64).filter(|&position| !is_listed(position));
            crate::enums::variant(of, left.next().filter(|_| left.next().is_none())?)
        });
        Some(Expression::block(format!(
            "{text}{} => {},\n}}",
            rest.as_deref().unwrap_or("_"),
            self.value_like(*otherwise, id, false).text
        )))
    }
}
