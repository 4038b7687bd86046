//! Runs a system with known inputs, and leaps over the ticks on which counters only count. This is
//! the next-event time advance of discrete-event simulation (Law, "Simulation Modeling and
//! Analysis", 2015, section 1.3).
//!
//! A leap is tested only at its end, so it may be wrong. That costs a counterexample at worst, since
//! each is confirmed by running every tick.

use hwml_model::op::Scalar;
use hwml_model::unit_system::gcd;
use rustc_hash::FxHashSet;

use super::regions::{COARSE, Place, Regions};
use super::system::{System, Variable};
use crate::bisect::last_good;
use crate::symbolic::{Case, Value};

/// The most ticks of one leap.
const LONGEST_LEAP: i64 = 1 << 23;
/// The longest round of the slower scopes that is taken as one stride.
const LONGEST_ROUND: u64 = 200;
/// How many ticks may be run one by one without news, and how many while a `float` still moves.
const PATIENCE: (u64, u64) = (3 * LONGEST_ROUND, 6_000);
/// A `float` has settled if a tick moves it by less than this share of its interval.
const SETTLED: f64 = 1e-6;
/// The most states that one [`Runner::hold`] gives.
const MOST_EVENTS: usize = 24;

/// A word for each variable.
pub(super) type State = Vec<u64>;

/// What a tick leads to.
pub(super) enum Step {
    To(State),
    Breaks,
    Faults,
}

pub(super) struct Runner<'a> {
    system: &'a System,
    regions: &'a [Regions],
    pub case: Case<'a>,
    /// The ticks after which every slower scope is where it was.
    stride: u64,
    /// The part of the budget that is not spent on waiting for a `float`.
    reserve: u64,
}

impl<'a> Runner<'a> {
    pub fn new(system: &'a System, regions: &'a [Regions], reserve: u64) -> Self {
        let join = |round: u64, period: u32| {
            let both = round / gcd(round.into(), period.into()) as u64 * u64::from(period);
            if both <= LONGEST_ROUND { both } else { round }
        };
        let stride = system.variables.iter().filter_map(|variable| variable.period).fold(1, join);
        Self { system, regions, case: Case::new(system.graph()), stride, reserve }
    }

    pub fn step(&mut self, state: &[u64], row: &[u64]) -> Step {
        let (system, case) = (self.system, &mut self.case);
        case.begin_afresh();
        case.charge(6);
        system.bind(case, state, row);
        match system.claim_holds(case) {
            Some(true) => {}
            Some(false) => return Step::Breaks,
            None => return Step::Faults,
        }
        let mut next = Vec::with_capacity(state.len());
        for variable in &system.variables {
            let Some(Value::Word(word)) = system.next_value(case, variable) else {
                return Step::Faults;
            };
            next.push(word);
        }
        Step::To(next)
    }

    /// The modes and the regions of a state, whatever the phases of slower scopes are.
    pub fn outline(&mut self, state: &[u64]) -> Vec<Option<Place>> {
        let mut outline = Vec::with_capacity(state.len());
        for (at, variable) in self.system.variables.iter().enumerate() {
            if variable.period.is_none() {
                let word = Value::Word(state[at]);
                outline.push(self.regions[at].place(&mut self.case, word, COARSE));
            }
        }
        self.case.charge(4 + 2 * state.len());
        outline
    }

    /// Keeps the inputs at `row`. Gives the states just before and just after each new outline, and
    /// last the tick that breaks the claim, each with the ticks up to it.
    pub fn hold(&mut self, start: &[u64], row: &[u64], budget: &mut u64) -> Vec<(Step, u64)> {
        let (mut events, mut seen) = (Vec::new(), FxHashSet::from_iter([self.outline(start)]));
        let (mut state, mut mark, mut ticks, mut quiet) = (start.to_vec(), start.to_vec(), 0, 0);
        while events.len() < MOST_EVENTS && self.case.pay(budget) {
            let next = match self.step(&state, row) {
                Step::To(next) if next != state => next,
                Step::Breaks => {
                    events.push((Step::Breaks, ticks + 1));
                    break;
                }
                _ => break,
            };
            let mut moved = self.system.variables.iter().zip(state.iter().zip(&next));
            let drifts = moved.any(|(variable, (&a, &b))| self.drifts(variable, a, b));
            (ticks, quiet) = (ticks + 1, quiet + 1);
            if seen.insert(self.outline(&next)) {
                events.extend([(Step::To(state), ticks - 1), (Step::To(next.clone()), ticks)]);
                quiet = 0;
            } else if quiet
                > if drifts && *budget > self.reserve {
                    PATIENCE.1
                } else {
                    PATIENCE.0.min(40 * self.stride)
                }
            {
                events.push((Step::To(next), ticks));
                break;
            }
            state = next;
            if ticks % self.stride == 0 {
                if quiet >= self.stride && !drifts {
                    let Some(strides) = self.leap(&mark, &mut state, row) else { break };
                    ticks += strides * self.stride;
                }
                mark.clone_from(&state);
            }
        }
        events
    }

    /// Whether a `float` changes by enough to matter. A filter that has all but settled does not.
    fn drifts(&self, variable: &Variable, before: u64, after: u64) -> bool {
        if variable.ty != Scalar::Real || before == after {
            return false;
        }
        let (real, values) = (self.system.profile.real, self.system.values[variable.read].reals());
        let width = Some(values.hi - values.lo).filter(|width| width.is_finite());
        (real.value(after) - real.value(before)).abs() > SETTLED * width.unwrap_or(0.0)
    }

    /// Moves `state` on by as many strides as change it the way the last did, from `before`. Returns
    /// how many, or None if nothing will ever happen.
    fn leap(&mut self, before: &[u64], state: &mut State, row: &[u64]) -> Option<u64> {
        let variables = &self.system.variables;
        let counts = |at: &usize| variables[*at].ty != Scalar::Real;
        let change =
            |at: usize| if counts(&at) { state[at].wrapping_sub(before[at]) as i64 } else { 0 };
        let changes: Vec<i64> = (0..state.len()).map(change).collect();
        let mut most = LONGEST_LEAP / self.stride as i64;
        let longest = most;
        for (at, variable) in self.system.variables.iter().enumerate().filter(|v| changes[v.0] != 0)
        {
            if !matches!(variable.ty, Scalar::Int | Scalar::Wide) {
                return Some(0);
            }
            let regions = &self.regions[at];
            let span = regions.spans[regions.find(&mut self.case, Value::Word(state[at]))?];
            let room = if changes[at] > 0 { span.hi } else { span.lo } - state[at] as i64 as f64;
            most = most.min(((room / changes[at] as f64) as i64).saturating_sub(1));
        }
        let after = |strides: i64| -> State {
            let moved = |(&word, &by): (&u64, &i64)| {
                (word as i64).saturating_add(by.saturating_mul(strides)) as u64
            };
            state.iter().zip(&changes).map(moved).collect()
        };
        let stride = self.stride;
        let mut goes_on = |strides: i64| {
            let tick = |state: State, _| match self.step(&state, row) {
                Step::To(next) => Some(next),
                _ => None,
            };
            let (reached, expected) =
                ((0..stride).try_fold(after(strides), tick), after(strides + 1));
            reached.is_some_and(|reached| {
                (0..reached.len()).filter(counts).all(|at| reached[at] == expected[at])
            })
        };
        if most < 2 || !goes_on(0) {
            return Some(0);
        }
        let good = if goes_on(most) { most } else { last_good(0, most, goes_on) };
        *state = after(good);
        (good < longest).then_some(good as u64)
    }
}
