//! Writes one loop for many scopes that compute the same formulas.
//!
//! The loop itself only notes whether any scope failed a check or left a range. If one did, a
//! second copy of the loop finds out which.

use hwml_model::ids::Id;
use hwml_model::program::{NodeId, NodeKind, StateId};
use rustc_hash::FxHashMap;

use super::Tick;
use super::body::Body;
use super::frame::array_of;
use super::labels::Naming;
use super::rolling::Duty;
use super::steps::{Loop, Plan};
use crate::alike::are_all_same;
use crate::writer::{Writer, code_span};

impl Tick<'_> {
    pub(super) fn write_loop(&self, code: &mut Writer, name: &str, lanes: &Loop, plan: &Plan) {
        let roll = &lanes.roll;
        let of_kind = |wanted: fn(&Duty) -> bool| {
            Vec::from_iter(roll.duties.iter().filter(|(_, duties)| wanted(&duties[0])))
        };
        let checks = of_kind(|duty| matches!(duty, Duty::Check(_)));
        let ranges = of_kind(|duty| matches!(duty, Duty::Range(_)));
        let stores = of_kind(|duty| matches!(duty, Duty::Store(_)));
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
        let computed = Vec::from_iter(roll.computed().map(|(id, _)| id));
        let saved = lanes.saved.iter().map(|&(node, _)| node);
        let kept = Vec::from_iter(roll.duties.iter().map(|(node, _)| *node).chain(saved));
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

        let slot = |duty: Duty| plan.state_slots[&StateId::new(duty.index())];
        let slots = positions(code, "STORES", &stores, &slot);
        code.line("let mut attention = false;");
        let body = open_loop(code);
        for ((node, _), at) in stores.iter().zip(slots) {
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
            let ranks = positions(code, "RANKS", &checks, &Duty::index);
            let bits = positions(code, "BITS", &ranges, &Duty::index);
            let body = open_loop(code);
            for ((node, _), bit) in ranges.iter().zip(bits) {
                code.line(format!(
                    "rt::note_outside(frame.outside, {}, {});",
                    bit.as_u32(),
                    body.value(*node)
                ));
            }
            body.note_fault(code, &witnesses, ranks.iter().map(Position::as_u32).collect());
            code.lines("}\n}");
        }
        code.lines("}\n}");
    }

    /// The expression for each node that the body reads and does not compute. Writes their tables.
    fn leaves(&self, code: &mut Writer, lanes: &Loop, plan: &Plan) -> FxHashMap<NodeId, String> {
        let (roll, nodes) = (&lanes.roll, &self.program.nodes);
        let mut leaves = FxHashMap::default();
        for (id, column) in roll.leaves() {
            let (ty, table) = (roll.nodes[id].ty, format!("LANES_{}", id.index()));
            let zero = self.generator.zero(ty);
            let state_slot = |&node: &NodeId| match nodes[node].kind {
                NodeKind::Prev(state) => plan.state_slots[&state],
                _ => 0,
            };
            let leaf = match nodes[column[0]].kind {
                _ if are_all_same(column) => {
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
    code.index_table(name, &numbers);
    Position::Listed(name.to_owned())
}

/// For each of `duties`, the `number` of its duty in each lane. Their tables are named after `stem`.
fn positions(
    code: &mut Writer,
    stem: &str,
    duties: &[&(NodeId, Vec<Duty>)],
    number: &dyn Fn(Duty) -> usize,
) -> Vec<Position> {
    let of_lanes = |(index, (_, lanes)): (usize, &&(NodeId, Vec<Duty>))| {
        position(code, &format!("{stem}_{index}"), lanes.iter().copied().map(number))
    };
    duties.iter().enumerate().map(of_lanes).collect()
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
