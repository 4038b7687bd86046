//! Writes one loop for many scopes that compute the same formulas.
//!
//! The loop itself only notes whether any scope failed a check or left a range. If one did, a
//! second copy of the loop finds out which.

use hwml_model::ids::Id;
use hwml_model::program::StateId;
use hwml_model::program::{NodeId, NodeKind};
use rustc_hash::FxHashMap;

use super::Tick;
use super::body::Body;
use super::checks::open_if_any;
use super::frame::array_of;
use super::labels::Naming;
use super::rolling::Duty;
use super::steps::{Loop, Plan};
use crate::writer::{Writer, code_span};

impl Tick<'_> {
    pub(super) fn write_loop(&self, code: &mut Writer, name: &str, lanes: &Loop, plan: &Plan) {
        let roll = &lanes.roll;
        let of_kind = |wanted: fn(&Duty) -> bool| {
            roll.duties.iter().filter(move |(_, duties)| wanted(&duties[0]))
        };
        let checks: Vec<_> = of_kind(|duty| matches!(duty, Duty::Check(_))).collect();
        let ranges: Vec<_> = of_kind(|duty| matches!(duty, Duty::Range(_))).collect();
        let witnesses: Vec<NodeId> = checks.iter().map(|(node, _)| *node).collect();

        code.line("");
        code.doc(&format!(
            "{} and the {} other scopes that compute as it does.",
            code_span(&self.program.scopes[roll.scope].path),
            roll.lanes - 1
        ));
        Self::open_part(code, name);
        let leaves = self.leaves(code, lanes, plan);
        let elsewhere = |id: NodeId| leaves[&id].clone();
        let computed: Vec<NodeId> = roll
            .nodes
            .ids()
            .filter(|&id| roll.nodes[id].kind.direct_operands().next().is_some())
            .collect();
        let kept: Vec<NodeId> = roll.duties.iter().map(|(node, _)| *node).collect();
        let kept: Vec<NodeId> =
            kept.into_iter().chain(lanes.saved.iter().map(|&(node, _)| node)).collect();
        let lane_path = &*self.program.scopes[roll.scope].path;
        let label = |id: NodeId| {
            self.label(roll.columns[id][0]).map(|path| {
                path.strip_prefix(lane_path).map_or(path, |own| own.trim_start_matches(['.', '/']))
            })
        };
        let open_loop = |code: &mut Writer| {
            code.line(format!("for lane in 0..{} {{", roll.lanes));
            let mut body = Body::new(self, &roll.nodes, "frame", &elsewhere);
            body.plan(&computed, &kept, |id| Naming {
                label: label(id).filter(|label| !label.is_empty()),
                ..Naming::default()
            });
            body.statements(code, &computed);
            body
        };

        let stores = of_kind(|duty| matches!(duty, Duty::Store(_))).enumerate().map(
            |(index, (node, duties))| {
                (
                    *node,
                    position(
                        code,
                        &format!("STORES_{index}"),
                        duties.iter().map(|duty| plan.state_slots[&StateId::new(duty.index())]),
                    ),
                )
            },
        );
        let stores: Vec<(NodeId, Position)> = stores.collect();
        code.line("let mut attention = false;");
        let body = open_loop(code);
        for (node, at) in &stores {
            code.line(
                at.write(&format!("next.{}", array_of(roll.nodes[*node].ty)), &body.value(*node)),
            );
        }
        for &(node, first) in &lanes.saved {
            code.line(
                Position::Line(first, 1)
                    .write(&format!("frame.{}", array_of(roll.nodes[node].ty)), &body.value(node)),
            );
        }
        let outside = Vec::from_iter(ranges.iter().map(|(node, _)| *node));
        let tests = body.failure_tests(&witnesses, &outside).into_iter();
        let tests = tests.chain(outside.iter().map(|&node| body.value(node)));
        tests.for_each(|test| code.line(format!("attention |= {test};")));
        code.line("}");

        if !checks.is_empty() || !ranges.is_empty() {
            code.line("if attention {");
            let ranks: Vec<Position> = checks
                .iter()
                .enumerate()
                .map(|(index, (_, duties))| {
                    position(
                        code,
                        &format!("RANKS_{index}"),
                        duties.iter().map(|duty| duty.index()),
                    )
                })
                .collect();
            let bits: Vec<Position> = ranges
                .iter()
                .enumerate()
                .map(|(index, (_, duties))| {
                    position(code, &format!("BITS_{index}"), duties.iter().map(|duty| duty.index()))
                })
                .collect();
            let body = open_loop(code);
            for ((node, _), bit) in ranges.iter().zip(bits) {
                code.line(format!(
                    "rt::note_outside(frame.outside, {}, {});",
                    bit.as_u32(),
                    body.value(*node)
                ));
            }
            if !checks.is_empty() {
                open_if_any(code, &body.failure_tests(&witnesses, &[]));
                let kind = body.witness_array(code, &witnesses);
                code.list(
                    &format!("frame.fault = rt::rank_of_{kind}(&witnesses, &["),
                    ranks.iter().map(Position::as_u32),
                    "], frame.fault);",
                );
                code.line("}");
            }
            code.template("}\n}", &[]);
        }
        code.template("}\n}", &[]);
    }

    /// The expression for each node that the body reads and does not compute. Writes their tables.
    fn leaves(&self, code: &mut Writer, lanes: &Loop, plan: &Plan) -> FxHashMap<NodeId, String> {
        let (roll, nodes) = (&lanes.roll, &self.program.nodes);
        let mut leaves = FxHashMap::default();
        for (id, column) in roll
            .columns
            .entries()
            .filter(|&(id, _)| matches!(roll.nodes[id].kind, NodeKind::Input(_)))
        {
            let (ty, table) = (roll.nodes[id].ty, format!("LANES_{}", id.index()));
            let zero = self.generator.zero(ty);
            let state_slot = |&node: &NodeId| match nodes[node].kind {
                NodeKind::Prev(state) => plan.state_slots[&state],
                _ => 0,
            };
            let leaf = match nodes[column[0]].kind {
                _ if column.iter().all(|&node| node == column[0]) => {
                    let name = format!("SHARED_{}", id.index());
                    code.line(format!("let {name} = {};", self.stored(column[0], plan)));
                    name
                }
                NodeKind::Constant(_) => {
                    self.write_table(code, &table, column);
                    format!("{table}[lane]")
                }
                NodeKind::Prev(_) => position(code, &table, column.iter().map(state_slot))
                    .read(&format!("prev.{}", array_of(ty)), &zero),
                _ => Position::Line(lanes.staged[&id], 1)
                    .read(&format!("frame.{}", array_of(ty)), &zero),
            };
            leaves.insert(id, leaf);
        }
        leaves
    }
}

/// A number that each lane has, such as its slot in an array.
enum Position {
    /// The first lane's, and the step to the next.
    Line(usize, usize),
    /// The name of a table of them.
    Listed(String),
}

/// Writes the table `name`, if the numbers need one.
fn position(code: &mut Writer, name: &str, numbers: impl Iterator<Item = usize>) -> Position {
    let numbers: Vec<usize> = numbers.collect();
    let step = numbers[1].saturating_sub(numbers[0]);
    if numbers.windows(2).all(|pair| pair[1] == pair[0] + step) {
        return Position::Line(numbers[0], step);
    }
    code.list(
        &format!("static {name}: [u32; {}] = [", numbers.len()),
        numbers.iter().map(usize::to_string),
        "];",
    );
    Position::Listed(name.to_owned())
}

impl Position {
    fn as_usize(&self) -> String {
        match self {
            Self::Line(0, 1) => "lane".to_owned(),
            Self::Line(first, 1) => format!("{first} + lane"),
            Self::Line(first, step) => format!("{first} + {step} * lane"),
            Self::Listed(table) => format!("{table}[lane] as usize"),
        }
    }

    fn as_u32(&self) -> String {
        match self {
            Self::Listed(table) => format!("{table}[lane]"),
            Self::Line(..) => format!("({}) as u32", self.as_usize()),
        }
    }

    // The optimizer sees that a line stays inside its array; a table needs a form that cannot panic.
    fn read(&self, array: &str, zero: &str) -> String {
        match self {
            Self::Line(..) => format!("{array}[{}]", self.as_usize()),
            Self::Listed(_) => {
                format!("{array}.get({}).copied().unwrap_or({zero})", self.as_usize())
            }
        }
    }

    fn write(&self, array: &str, value: &str) -> String {
        match self {
            Self::Line(..) => format!("{array}[{}] = {value};", self.as_usize()),
            Self::Listed(_) => format!(
                "if let ::core::option::Option::Some(slot) = {array}.get_mut({}) {{ *slot = {value}; }}",
                self.as_usize()
            ),
        }
    }
}
