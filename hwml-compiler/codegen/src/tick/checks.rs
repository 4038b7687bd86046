//! Writes the tests that tell whether a check has failed, as few as will do.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind, decisive, numbers_given};

use super::body::Body;
use super::expression::Expression;
use crate::writer::Writer;

impl Body<'_> {
    /// The fewest tests that tell whether any of `witnesses` fails, on a tick where the caller has
    /// found all of `ranges` to be false.
    pub fn failure_tests(&self, witnesses: &[NodeId], ranges: &[NodeId]) -> Vec<String> {
        let test = |id: NodeId, value: Expression| match self.nodes[id].ty {
            Scalar::Bool => value.beside("|"),
            _ => format!("float::is_nan({})", value.text),
        };
        let mut needed = self.needed_tests(witnesses, ranges);
        let mut of_scopes = Vec::new();
        for deferred in &self.deferred {
            let own = needed.extract_if(.., |&mut id| deferred.member(id).is_some());
            let tests = Vec::from_iter(
                own.filter_map(|id| Some(test(id, Expression::atom(deferred.member(id)?)))),
            );
            if !tests.is_empty() {
                of_scopes.push(format!(
                    "{}.is_some_and(|ran| {})",
                    deferred.name,
                    tests.join(" | ")
                ));
            }
        }
        needed.into_iter().map(|id| test(id, self.operand(id, false))).chain(of_scopes).collect()
    }

    fn needed_tests(&self, witnesses: &[NodeId], ranges: &[NodeId]) -> Vec<NodeId> {
        let (nodes, profile) = (self.nodes, self.tick.program.profile);
        let within = |id: NodeId| self.values.contains_key(&id);
        let ranged = Vec::from_iter(ranges.iter().filter_map(|&id| self.ranged_value(id)));
        let watched = Vec::from_iter(ranged.iter().map(|&(value, _)| value));
        let mut needed = decisive(nodes, &[witnesses, &watched].concat(), within);
        needed.retain(|id| !watched.contains(id));

        // A value that is checked for NaN and for infinity is finite, and so is much that it comes from.
        let never_infinite = witnesses.iter().filter_map(|&id| match nodes[id].kind {
            NodeKind::Unary(Op::IsInfinite, value) if within(id) => Some(value),
            _ => None,
        });
        let checked = Vec::from_iter(never_infinite.filter(|value| witnesses.contains(value)));
        let limited = ranged.iter().filter_map(|&(value, is_finite)| is_finite.then_some(value));
        let finite = Vec::from_iter(checked.iter().copied().chain(limited));
        if finite.is_empty() {
            return needed;
        }
        let numbers = numbers_given(nodes, profile, &finite, &needed, within);
        let fewer = needed.iter().copied().filter(|id| !numbers.contains(id)).chain(checked);
        let fewer = Vec::from_iter(fewer);
        if fewer.len() < needed.len() { fewer } else { needed }
    }

    /// A `float` whose NaN makes the range test `outside` true, and whether its infinities do too.
    fn ranged_value(&self, outside: NodeId) -> Option<(NodeId, bool)> {
        let (nodes, profile) = (self.nodes, self.tick.program.profile);
        let NodeKind::Unary(Op::Not, mut inside) = nodes[outside].kind else {
            return None;
        };
        let is_finite = |limit: NodeId| nodes[limit].number(profile).is_some_and(f64::is_finite);
        let mut before = None;
        loop {
            match nodes[inside].kind {
                NodeKind::Binary(Op::And, first, last) => {
                    (before, inside) = (Some(nodes[first].kind), last)
                }
                NodeKind::Binary(Op::Ge, value, _) => return Some((value, false)),
                NodeKind::Binary(Op::Le, value, high) => {
                    let has_low = matches!(before, Some(NodeKind::Binary(Op::Ge, same, low)) if same == value && is_finite(low));
                    return Some((value, has_low && is_finite(high)));
                }
                _ => return None,
            }
        }
    }

    /// In a part of a large tick, lowers `frame.fault` to the rank of each of `witnesses` that fails.
    pub fn note_fault(&self, code: &mut Writer, witnesses: &[NodeId], ranks: Vec<String>) {
        if witnesses.is_empty() {
            return;
        }
        open_if_any(code, &self.failure_tests(witnesses, &[]));
        let kind = self.witness_array(code, witnesses);
        code.list(
            &format!("frame.fault = rt::rank_of_{kind}(&witnesses, &["),
            ranks,
            "], frame.fault);",
        );
        code.line("}");
    }

    /// Binds `witnesses` as an array, and tells whether it holds `nan` or `true` for a failure.
    pub fn witness_array(&self, code: &mut Writer, witnesses: &[NodeId]) -> &'static str {
        let is_bool = |id: NodeId| self.nodes[id].ty == Scalar::Bool;
        let are_bools = witnesses.iter().all(|&id| is_bool(id));
        let item = |&id: &NodeId| match is_bool(id) && !are_bools {
            true => format!("rt::nan_if({})", self.value(id)),
            false => self.operand(id, false).text,
        };
        code.list("let witnesses = [", witnesses.iter().map(item), "];");
        if are_bools { "true" } else { "nan" }
    }
}

/// Opens an `if` on any of `tests`. With `|` the optimizer tests several at once, and branches once.
pub(super) fn open_if_any(code: &mut Writer, tests: &[String]) {
    if tests.iter().map(String::len).sum::<usize>() < 80 {
        return code.line(format!("if {} {{", tests.join(" | ")));
    }
    for (index, test) in tests.iter().enumerate() {
        code.line([if index == 0 { "if " } else { "| " }, test].concat());
    }
    code.line("{");
}
