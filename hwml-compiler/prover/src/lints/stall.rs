//! Warns of a sum or a filter that stops moving, because even its largest step is rounded away.

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics, short};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind, Program, State};

use super::Lints;
use crate::numbers::Format;

/// How many operations may lie between a state's last value and its next.
const DEPTH: u32 = 6;

/// An addition of `step` to `total`, which carries the state's last value.
struct Addition {
    state: State,
    total: NodeId,
    step: NodeId,
}

pub(super) fn check(lints: &Lints<'_>, diagnostics: &mut Diagnostics) {
    let (program, numbers) = (lints.program, lints.numbers);
    let mut additions = Vec::new();
    for state in lints.states().filter(|state| {
        numbers.format != Format::F64
            && state.purpose.is_none()
            && program.nodes[state.read].ty == Scalar::Real
    }) {
        carries(program, state, state.next, DEPTH, &mut additions);
    }
    if additions.is_empty() {
        return;
    }
    let exact = lints
        .intervals(numbers.unlimited(), additions.iter().flat_map(|sum| [sum.total, sum.step]));
    let rounded = lints.intervals(numbers, additions.iter().map(|sum| sum.step));
    for Addition { state, total, step } in additions {
        let largest = exact[step].reals().abs().hi;
        let declared = program.signals[state.signal].range.and_then(|[low, high]| {
            Some(program.number(low?)?.abs().max(program.number(high?)?.abs()))
        });
        let size = exact[total].reals().abs().hi.min(declared.unwrap_or(f64::INFINITY));
        let vanishes = rounded[step].reals().abs().hi == 0.0;
        if !(largest > 0.0
            && largest.is_finite()
            && (vanishes || largest < numbers.spacing(size) / 2.0))
        {
            continue;
        }
        let from = match numbers.format {
            Format::F32 if !vanishes => format!(
                " at {}",
                short((largest * 2f64.powi(f32::MANTISSA_DIGITS as i32)).log2().ceil().exp2())
            ),
            _ => String::new(),
        };
        let message = format!(
            "`{}` stalls{from}: even its largest step, {}, is rounded away in `{}`",
            lints.path(state.signal),
            short(largest),
            program.profile.real.name()
        );
        let help =
            "sum in an `int` or in a smaller unit, add the steps less often, or use a wider `real`";
        program.report(
            state.signal,
            Diagnostic::new(Code::Imprecise, lints.name_span(state.signal), message).help(help),
            diagnostics,
        );
    }
}

/// Whether the node `id` is the state's last value, limited, wrapped or added to. Collects the additions.
fn carries(
    program: &Program,
    state: &State,
    id: NodeId,
    depth: u32,
    additions: &mut Vec<Addition>,
) -> bool {
    if id <= state.read || depth == 0 {
        return id == state.read;
    }
    let mut inner = |operand: NodeId| carries(program, state, operand, depth - 1, additions);
    let is_decay =
        |factor: NodeId| program.number(factor).is_some_and(|factor| (0.5..=1.0).contains(&factor));
    let (total, step) = match program.nodes[id].kind {
        NodeKind::Select(_, a, b)
        | NodeKind::Binary(Op::Min | Op::Max | Op::AtMost | Op::AtLeast, a, b) => {
            return inner(a) | inner(b);
        }
        NodeKind::Binary(Op::Rem | Op::Modulo, a, _) => return inner(a),
        NodeKind::Binary(Op::Mul, a, b) => {
            return (is_decay(a) && inner(b)) || (is_decay(b) && inner(a));
        }
        NodeKind::Binary(Op::Add | Op::Sub, a, b) if inner(a) => (a, b),
        NodeKind::Binary(Op::Add, a, b) if inner(b) => (b, a),
        _ => return false,
    };
    additions.push(Addition { state: *state, total, step });
    true
}
