//! Drives a filter or a loop with the input that takes it furthest: on each tick, the end of the
//! input's range that has the sign of the impulse response, read backward in time (Oppenheim and
//! Willsky, "Signals and Systems", 1997, section 2.3.7).
//!
//! The response is measured by running the model, so scaling, delays and limits need no rules.

use hwml_model::execution::Execution;
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind, Stretch};

use crate::bisect::last_good;
use crate::budget::afford;
use crate::outcomes::Outcomes;
use crate::target::{Target, Witness};

/// The lengths of response that are tried.
const LENGTHS: [usize; 4] = [64, 512, 4_096, 32_768];
/// The most compared values that are driven.
const MOST_PROBES: usize = 6;
/// The height of an impulse, as a share of its input's range. A small one stays clear of limits.
const IMPULSE: f64 = 1.0 / 16.0;

struct Rig<'a> {
    target: &'a Target<'a>,
    execution: Execution,
    /// The nodes whose response is measured.
    probes: Vec<NodeId>,
    /// The steps of one tick.
    work: u64,
}

pub(super) fn resonate(target: &Target<'_>, budget: &mut u64) -> Option<Witness> {
    let (program, nodes) = (target.program, &target.nodes);
    let keeps_float = |&id: &NodeId| {
        program.nodes[id].ty == Scalar::Real && matches!(program.nodes[id].kind, NodeKind::Prev(_))
    };
    if !nodes.iter().any(keeps_float) {
        return None;
    }
    let execution = target.execution(budget)?;
    // The interpreter takes about a quarter of a step for an operation.
    let work = 4 + program.work(nodes.iter().copied()) as u64 / 4;
    let mut rig = Rig { target, execution, probes: probes(target), work };
    let is_switch = |&id: &NodeId| program.nodes[id].ty == Scalar::Bool;
    let switches: &[f64] = if target.inputs.iter().any(is_switch) { &[0.0, 1.0] } else { &[0.0] };
    for length in LENGTHS {
        for &switch in switches {
            let responses = rig.responses(switch, length, budget)?;
            for (probe, sign) in (0..rig.probes.len()).flat_map(|at| [(at, 1.0), (at, -1.0)]) {
                let row = |age: usize| {
                    let word = |(at, &input): (usize, &NodeId)| {
                        let wanted = match sign * responses[at][age][probe] {
                            _ if is_switch(&input) && switch == 1.0 => 1.0,
                            0.0 => return rig.resting(input, switch),
                            gain => f64::INFINITY.copysign(gain),
                        };
                        target.nearest(input, wanted)
                    };
                    Stretch {
                        words: target.inputs.iter().enumerate().map(word).collect(),
                        ticks: 1,
                    }
                };
                let run: Vec<Stretch> = (0..length).rev().map(row).collect();
                if let found @ Some(_) =
                    rig.shortest(&run, budget).and_then(|end| target.confirm(end))
                {
                    return found;
                }
            }
        }
    }
    None
}

/// The `float`s that the last comparisons read, from inside any `abs`.
fn probes(target: &Target<'_>) -> Vec<NodeId> {
    let nodes = &target.program.nodes;
    let mut probes = Vec::new();
    for &id in target.nodes.iter().rev() {
        let NodeKind::Binary(op, a, b) = nodes[id].kind else { continue };
        if op.operand() != Scalar::Real || Outcomes::of_comparison(op).is_none() {
            continue;
        }
        for side in [a, b] {
            let probe = match nodes[side].kind {
                NodeKind::Unary(Op::Abs, inner) => inner,
                _ => side,
            };
            if nodes[probe].constant().is_none()
                && !probes.contains(&probe)
                && probes.len() < MOST_PROBES
            {
                probes.push(probe);
            }
        }
    }
    probes
}

impl Rig<'_> {
    /// The word of an input between impulses: the middle of its range, or `switch` for a `bool`.
    fn resting(&self, input: NodeId, switch: f64) -> u64 {
        let values = self.target.values[input].reals();
        let middle = values.lo.midpoint(values.hi);
        let wanted = match self.target.program.nodes[input].ty {
            Scalar::Bool => switch,
            _ if middle.is_finite() => middle,
            _ => 0.0,
        };
        self.target.nearest(input, wanted)
    }

    /// For each input and each tick after its impulse, how far that has moved each probe.
    fn responses(
        &mut self,
        switch: f64,
        length: usize,
        budget: &mut u64,
    ) -> Option<Vec<Vec<Vec<f64>>>> {
        let target = self.target;
        let rest: Vec<u64> =
            target.inputs.iter().map(|&input| self.resting(input, switch)).collect();
        let still = self.record(&rest, &rest, length, budget)?;
        let mut responses = Vec::new();
        for (at, &input) in target.inputs.iter().enumerate() {
            let (values, mut first) = (target.values[input].reals(), rest.clone());
            let height = match target.program.nodes[input].ty {
                Scalar::Real => IMPULSE * (values.hi - values.lo),
                _ => (IMPULSE * (values.hi - values.lo)).ceil(),
            };
            let raised = values.lo.midpoint(values.hi) + height;
            first[at] = target.nearest(input, if raised.is_finite() { raised } else { 1.0 });
            let mut response = self.record(&first, &rest, length, budget)?;
            for (moved, still) in response.iter_mut().flatten().zip(still.iter().flatten()) {
                *moved -= still;
            }
            responses.push(response);
        }
        Some(responses)
    }

    /// The probes on each tick of a run whose inputs are `first` and then `rest`.
    fn record(
        &mut self,
        first: &[u64],
        rest: &[u64],
        length: usize,
        budget: &mut u64,
    ) -> Option<Vec<Vec<f64>>> {
        afford(budget, self.work * length as u64)?;
        let program = self.target.program;
        self.execution.restart(program);
        let tick = |tick: usize| {
            self.target.tick(&mut self.execution, if tick == 0 { first } else { rest });
            let value = |&probe: &NodeId| {
                program.profile.real.value(self.execution.word(probe).unwrap_or(0))
            };
            self.probes.iter().map(value).collect()
        };
        Some((0..length).map(tick).collect())
    }

    /// The shortest end of `run` that breaks the claim by itself, if all of it does.
    fn shortest<'r>(&mut self, run: &'r [Stretch], budget: &mut u64) -> Option<&'r [Stretch]> {
        let mut breaks = |start: i64| {
            let end = &run[start as usize..];
            afford(budget, self.work * end.len() as u64).is_some()
                && self
                    .target
                    .first_broken(&mut self.execution, end.iter().map(|row| &row.words))
                    .is_some()
        };
        breaks(0).then(|| &run[last_good(0, run.len() as i64, breaks) as usize..])
    }
}
