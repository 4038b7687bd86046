//! Warns of `time` or `tick` in numbers that stop telling one tick from the next within a year.
//!
//! A use that has settled long before, such as `tick > 0` or `min(time, 5)`, is harmless.

use hwml_model::design::Reference;
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::ids::IdVec;
use hwml_model::op::Op;
use hwml_model::program::{Clock, NodeId, NodeKind};
use hwml_rt::interval::{Ints, Reals};

use super::Lints;
use crate::interval::Interval;
use crate::leaves::{Trust, YEAR, leaves};
use crate::numbers::Format;
use crate::store::Store;

/// The first whole number that `f32` cannot tell from the next.
const F32_COUNTS_TO: f64 = (1 << f32::MANTISSA_DIGITS) as f64;

pub(super) fn check(lints: &Lints<'_>, diagnostics: &mut Diagnostics) {
    let (program, rate) = (lints.program, lints.program.settings.tick_rate);
    let (real, int) = (program.profile.real.name(), program.profile.int.name());
    for (id, node) in lints.nodes() {
        let (reference, name, ty, seconds) = match (node.kind, lints.numbers.format) {
            (NodeKind::Clock(Clock::Tick), _) => {
                (Reference::Tick, "tick", int, lints.numbers.ints.hi as f64 / rate)
            }
            (_, Format::F64) => continue,
            (NodeKind::Clock(Clock::Time), Format::Fixed { limit, .. }) => {
                (Reference::Time, "time", real, limit)
            }
            // From this power of two on, `f32`'s numbers are more than a period apart.
            (NodeKind::Clock(Clock::Time), Format::F32) => {
                (Reference::Time, "time", real, (F32_COUNTS_TO / rate).log2().floor().exp2())
            }
            (NodeKind::Unary(Op::IntToReal, count), format)
                if program.nodes[count].kind == NodeKind::Clock(Clock::Tick) =>
            {
                let most =
                    if let Format::Fixed { limit, .. } = format { limit } else { F32_COUNTS_TO };
                (Reference::Tick, "tick", real, most / rate)
            }
            _ => continue,
        };
        let Some(reader) = (seconds < YEAR)
            .then(|| lasting_reader(lints, id, seconds))
            .flatten()
            .and_then(|reader| program.authors[reader])
        else {
            continue;
        };
        let message = format!(
            "after {}, `{name}` in `{ty}` no longer tells one tick from the next",
            duration(seconds)
        );
        let help = "count ticks in a state that you reset or wrap, or use wider numbers; if no run lasts that long, allow `saturates`";
        let span = lints.places(reader, reference).next().unwrap_or(lints.name_span(reader));
        program.report(
            reader,
            Diagnostic::new(Code::Saturates, span, message).help(help),
            diagnostics,
        );
    }
}

/// A node that reads `clock`, and through which it still affects a result after `seconds`.
fn lasting_reader(lints: &Lints<'_>, clock: NodeId, seconds: f64) -> Option<NodeId> {
    let (program, numbers) = (lints.program, lints.numbers.unlimited());
    let mut store = lints.store(numbers, leaves(program, &numbers, Trust::RangesAndRate));
    // For each node that the clock still affects, the first node on the way from the clock.
    let mut readers: IdVec<NodeId, Option<NodeId>> = program.nodes.parallel(None);
    readers[clock] = Some(clock);
    for (id, node) in lints.nodes() {
        store.values[id] = match node.kind {
            NodeKind::Clock(Clock::Time) => Interval::Real(Reals::new(seconds, YEAR)),
            NodeKind::Clock(Clock::Tick) => {
                Interval::Int(Ints::new((seconds * program.settings.tick_rate) as i64, i64::MAX))
            }
            _ => store.plainly(id).without_nan(),
        };
        let reals = store.values[id].reals();
        if id > clock && reals.lo < reals.hi {
            let reader =
                deciding_operands(&store, id).into_iter().find_map(|operand| readers[operand]);
            readers[id] = reader.map(|reader| if reader == clock { id } else { reader });
        }
    }
    lints.results().find_map(|id| readers[id])
}

/// The operands that can change a node's value, given their intervals.
fn deciding_operands(store: &Store<'_>, id: NodeId) -> Vec<NodeId> {
    let (node, reals) = (store.nodes[id], |id: NodeId| store.values[id].reals());
    let (a, b, takes_less) = match node.kind {
        NodeKind::Select(condition, then, otherwise) => match store.values[condition].decided() {
            Some(holds) => return vec![if holds { then } else { otherwise }],
            None => return vec![condition, then, otherwise],
        },
        NodeKind::Binary(Op::Min | Op::AtMost | Op::IntMin, a, b) => (a, b, true),
        NodeKind::Binary(Op::Max | Op::AtLeast | Op::IntMax, a, b) => (a, b, false),
        _ => return node.operands(store.lists).collect(),
    };
    match [(a, b), (b, a)].into_iter().find(|&(low, high)| reals(low).hi <= reals(high).lo) {
        Some((low, high)) => vec![if takes_less { low } else { high }],
        None => vec![a, b],
    }
}

fn duration(seconds: f64) -> String {
    let units = [("days", 86_400.0), ("hours", 3_600.0), ("minutes", 60.0)];
    let (unit, size) =
        units.into_iter().find(|&(_, size)| seconds >= 2.0 * size).unwrap_or(("seconds", 1.0));
    format!("{:.1} {unit}", seconds / size)
}
