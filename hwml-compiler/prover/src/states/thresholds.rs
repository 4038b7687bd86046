//! Reads a comparison such as `elapsed(x) > 2.5` or `adc * 0.01 < 3` as one of the whole number
//! behind it. Each step on the way keeps order, rounding included, so bisection finds the exact
//! count at which the result turns.

use hwml_model::op::Op;
use hwml_model::program::{Clock, NodeId, NodeKind};
use hwml_model::with_real;
use hwml_rt::interval::Ints;
use hwml_rt::{Rate, Real};

use super::system::Extraction;
use crate::bisect::last_good;
use crate::numbers::Numbers;

/// The most operations between the whole number and the result.
const MOST_STEPS: usize = 8;

/// A whole number.
#[derive(Clone, Copy)]
pub(super) enum Base {
    Node(NodeId),
    /// The count of ticks, behind `time`.
    Tick,
}

/// A `bool` that is `holds_from_it` just when `base >= first`.
pub(super) struct Threshold {
    pub base: Base,
    pub first: i64,
    pub holds_from_it: bool,
}

/// An operation, with the word of each operand that is constant.
type Step = (Op, [Option<u64>; 2]);

impl Extraction<'_> {
    pub(super) fn threshold(&self, id: NodeId) -> Option<Threshold> {
        let (program, profile) = (self.program, self.program.profile);
        let (base, steps) = self.steps_to(id)?;
        let Ints { lo, hi } = match base {
            Base::Node(id) => self.values[id].ints(),
            Base::Tick => Ints::new(0, Numbers::of(profile).ints.hi),
        };
        let holds = |count: i64| {
            let start = match base {
                Base::Node(_) => count as u64,
                Base::Tick => with_real!(profile.real, R => {
                    let rate = Rate::new(program.settings.tick_rate);
                    R::time(&mut { R::CLOCK_START }, count as u64, rate, None).to_word()
                }),
            };
            let apply = |word: u64, &(op, [a, b]): &Step| {
                profile.apply(op, a.unwrap_or(word), b.unwrap_or(word))
            };
            steps.iter().rev().fold(start, apply) != 0
        };
        let holds_from_it = holds(hi);
        if lo >= hi || holds(lo) == holds_from_it {
            return None;
        }
        let first = last_good(lo, hi, |count| holds(count) != holds_from_it) + 1;
        Some(Threshold { base, first, holds_from_it })
    }

    /// The operations from a comparison down to its whole number.
    fn steps_to(&self, mut id: NodeId) -> Option<(Base, Vec<Step>)> {
        let (program, mut steps) = (self.program, Vec::new());
        // In fixed point, `time` is a running sum, and no function of the tick alone.
        let time_counts_ticks = self.faultless
            && program.profile.real.is_floating()
            && program.settings.first_dt.is_none();
        while steps.len() < MOST_STEPS {
            let (op, a, b) = match program.nodes[id].kind {
                NodeKind::Unary(op, a) => (op, a, a),
                NodeKind::Binary(op, a, b) => (op, a, b),
                NodeKind::Clock(Clock::Time) if time_counts_ticks && !steps.is_empty() => {
                    return Some((Base::Tick, steps));
                }
                _ => return None,
            };
            let (words, is_first) = ([a, b].map(|id| self.steady_word(id)), steps.is_empty());
            let (varying, constant) = match words {
                [None, None] if matches!(op, Op::Neg | Op::IntToReal) => (a, 1.0),
                [None, Some(_)] => (a, self.values[b].reals().lo),
                [Some(_), None] if !matches!(op, Op::Div | Op::Ratio) => {
                    (b, self.values[a].reals().lo)
                }
                _ => return None,
            };
            steps.push((op, words));
            match op {
                Op::Lt | Op::Le | Op::Gt | Op::Ge if is_first => {}
                _ if is_first || !constant.is_finite() => return None,
                Op::Add | Op::Sub | Op::Neg => {}
                Op::Mul | Op::Div if constant != 0.0 => {}
                Op::IntToReal => return Some((Base::Node(a), steps)),
                Op::Ratio if constant > 0.0 && self.values[a].ints().lo >= 0 => {
                    return Some((Base::Node(a), steps));
                }
                _ => return None,
            }
            id = varying;
        }
        None
    }
}
