//! What an analysis starts from: the values of constants, inputs and clocks.

use hwml_model::op::Scalar;
use hwml_model::program::{Clock, Node, NodeId, NodeKind, Program};
use hwml_rt::interval::{Ints, Reals};
use hwml_rt::linkage::Number;

use super::interval::{Interval, Intervals};
use super::numbers::Numbers;

/// The length of a run, in seconds, for the warnings about narrow numbers.
pub(super) const YEAR: f64 = 365.25 * 86_400.0;

/// What an analysis may take for granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trust {
    /// Inputs are inside their `range`, and ticks are one period long.
    RangesAndRate,
    /// Inputs are inside their `range`.
    Ranges,
    /// Nothing.
    Nothing,
}

/// The values of the constants, inputs and clocks; every other node may so far be anything.
pub(super) fn leaves(program: &Program, numbers: &Numbers, trust: Trust) -> Intervals {
    let ranges = input_ranges(program, numbers, trust);
    let word = |word: u64| numbers.constant(Scalar::Real, word);
    let at_fixed_rate = trust == Trust::RangesAndRate;
    let leaf = |node: &Node| match node.kind {
        NodeKind::Constant(word) => numbers.constant(node.ty, word),
        NodeKind::Input(slot) => {
            let any = numbers.any(node.ty);
            ranges.get(slot).copied().flatten().map_or(any, |[lo, hi]| {
                let (lo, hi) = (lo.unwrap_or(any), hi.unwrap_or(any));
                match any {
                    Interval::Int(_) => Interval::Int(Ints::new(lo.ints().lo, hi.ints().hi)),
                    Interval::Real(_) => Interval::Real(Reals::new(lo.reals().lo, hi.reals().hi)),
                }
            })
        }
        NodeKind::Prev(state) => match program.states[state].settable {
            Some((Number::Int(lo), Number::Int(hi))) => {
                Interval::Int(numbers.saturate(Ints::new(lo, hi)))
            }
            Some((lo, hi)) => Interval::Real(numbers.round(Reals::new(lo.to_f64(), hi.to_f64()))),
            None => numbers.any(node.ty),
        },
        NodeKind::Clock(Clock::Dt) if at_fixed_rate => {
            word(program.period).hull(word(program.first_period))
        }
        NodeKind::Clock(Clock::Dt) => Interval::Real(Reals::new(0.0, numbers.finite().hi)),
        NodeKind::Clock(Clock::Time) => {
            let last = if numbers.is_unlimited {
                YEAR
            } else if at_fixed_rate {
                1.001 * u64::MAX as f64 / program.settings.tick_rate
            } else {
                f64::INFINITY
            };
            Interval::Real(numbers.round(Reals::new(0.0, last)))
        }
        NodeKind::Clock(Clock::Tick) if numbers.is_unlimited => {
            Interval::Int(Ints::new(0, (YEAR * program.settings.tick_rate) as i64))
        }
        NodeKind::Clock(Clock::Tick) => Interval::Int(Ints::new(0, numbers.ints.hi)),
        NodeKind::Clock(Clock::IsMeasured)
            if at_fixed_rate && program.settings.first_dt.is_none() =>
        {
            Interval::truth(false)
        }
        NodeKind::Clock(Clock::IsMeasured) => numbers.any(Scalar::Bool),
        NodeKind::Clock(Clock::Phase(ticks)) => Interval::Int(Ints::new(0, i64::from(ticks) - 1)),
        NodeKind::Load(..)
        | NodeKind::Store(..)
        | NodeKind::Unary(..)
        | NodeKind::Binary(..)
        | NodeKind::Select(..)
        | NodeKind::Pick(..)
        | NodeKind::Interp(..)
        | NodeKind::Reduce(..)
        | NodeKind::Loop(_) => numbers.any(node.ty),
    };
    program.nodes.iter().map(leaf).collect()
}

/// The ends of each input slot's `range`. Those of an enum need no trust.
fn input_ranges(
    program: &Program,
    numbers: &Numbers,
    trust: Trust,
) -> Vec<Option<[Option<Interval>; 2]>> {
    let constant =
        |id: NodeId| Some(numbers.constant(program.nodes[id].ty, program.nodes[id].constant()?));

    let mut ranges = vec![None; program.slot_count()];
    for input in &program.inputs {
        let signal = &program.signals[input.signal];
        let range = signal.range.filter(|_| trust != Trust::Nothing);
        ranges[input.slots.clone()].fill(range.map(|ends| ends.map(|end| end.and_then(constant))));
        for (slot, of) in input.slots.clone().zip(signal.ty.choices()) {
            if let Some(of) = of {
                ranges[slot] = Some(
                    [0, of.values.len() - 1]
                        .map(|end| Some(numbers.constant(Scalar::Int, end as u64))),
                );
            }
        }
    }
    ranges
}
