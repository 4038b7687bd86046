//! Sums the impulse responses of a network, and accounts for all that the sums leave out.
//!
//! Three things are left out: the responses' tails, the rounding while they are computed here, and
//! the rounding of the model itself. Each enters through the states, so each is bounded by the
//! responses to a unit in each state. Those have the same faults, which a geometric series covers.

use hwml_rt::interval::Reals;

use super::network::Network;
use super::rows::{Error, Row};
use crate::numbers::{Format, Numbers};

/// A response has died away once its state is this share of its greatest.
const FADED: f64 = 1e-7;
/// A state below this is set to zero, because subnormal numbers are slow.
const NEGLIGIBLE: f64 = 1e-150;
/// Inputs and sums below this cannot overflow when they are multiplied.
const HUGE: f64 = 1e140;
/// Covers the rounding of the bounds on errors, which are sums of far fewer than 10^9 terms.
const MARGIN: f64 = 1.0 + 1e-6;
/// How many guesses are made at the magnitudes that the model's rounding depends on.
const GUESSES: usize = 12;

/// One response: to the initial state, to an impulse at an input, or to a unit in one state.
struct Response {
    /// The value at each position on the coming tick.
    values: Vec<f64>,
    /// The sum of each position's magnitudes so far.
    sums: Vec<f64>,
    /// For an input, the values that it may have on each tick.
    input: Option<Reals>,
    /// The greatest sum of the states' magnitudes so far, and the last.
    states: (f64, f64),
}

struct Summation<'a> {
    network: &'a Network,
    memories: Vec<(usize, usize, f64)>,
    /// The response to the initial state, and those to the inputs.
    driven: Vec<Response>,
    units: Vec<Response>,
    /// What each row reaches on some tick so far, by the responses as they were computed.
    spans: Vec<Reals>,
    ticks: u64,
}

/// The values of each row on every tick, if none saturates or reaches a limit.
pub(super) fn spans(network: &Network, numbers: &Numbers, budget: &mut u64) -> Option<Vec<Reals>> {
    let (count, states) = (network.rows.len() + network.inputs.len(), network.memories().count());
    let cost = (count
        * (2 + states + network.inputs.iter().filter(|input| input.lo < input.hi).count()))
        as u64;
    if cost * states as u64 > *budget || network.inputs.iter().any(|input| input.abs().hi >= HUGE) {
        return None;
    }
    let mut summation = Summation::new(network);
    summation.run(*budget / cost);
    *budget -= summation.ticks * cost;
    let gains = summation.gains()?;
    let slack = summation.slack(&gains);

    // The model's rounding depends on its magnitudes. So they are guessed, and a guess is
    // right if the result, with the rounding of that guess, stays below it.
    let ideal = Vec::from_iter(
        (summation.spans.iter().zip(&slack)).map(|(span, slack)| span.abs().hi + slack),
    );
    let mut sizes = ideal.clone();
    for _ in 0..GUESSES {
        let errors =
            summation.spread(&gains, |at| rounding(network.rows[at], sizes[at], numbers), None);
        if (0..sizes.len()).all(|at| ideal[at] + errors[at] <= sizes[at] && sizes[at].is_finite()) {
            let widened = |(at, span): (usize, &Reals)| {
                let margin = (slack[at] + errors[at]) * MARGIN;
                Reals::new((span.lo - margin).next_down(), (span.hi + margin).next_up())
            };
            return Some(summation.spans.iter().enumerate().map(widened).collect());
        }
        sizes =
            ideal.iter().zip(errors).map(|(size, error)| (size + 1.5 * error) * MARGIN).collect();
    }
    None
}

/// The most that the model rounds a row by, if its result is at most `size`.
fn rounding(row: Row<usize>, size: f64, numbers: &Numbers) -> f64 {
    let accuracy = numbers.rounding();
    // Rounding is to nearest, and a divisor has become a rounded factor here.
    let relative = accuracy.relative / 2.0 + f64::EPSILON;
    match row {
        Row::Sum(_, Error::OfSum) if matches!(numbers.format, Format::Fixed { .. }) => 0.0,
        Row::Sum(_, Error::OfSum | Error::OfProduct) => size * relative + accuracy.absolute,
        _ => 0.0,
    }
}

impl<'a> Summation<'a> {
    fn new(network: &'a Network) -> Self {
        let (rows, memories) = (network.rows.len(), Vec::from_iter(network.memories()));
        let response = |start: &[(usize, f64)], input: Option<Reals>| {
            let sums = vec![0.0; rows + network.inputs.len()];
            let mut values = sums.clone();
            start.iter().for_each(|&(at, value)| values[at] = value);
            Response { values, sums, input, states: (0.0, 0.0) }
        };
        let inputs = network.inputs.iter().zip(rows..);
        let constants = inputs.clone().filter(|(input, _)| input.lo == input.hi);
        let mut driven = vec![
            response(&Vec::from_iter(memories.iter().map(|&(at, _, initial)| (at, initial))), None),
            response(
                &Vec::from_iter(constants.map(|(input, at)| (at, input.lo))),
                Some(Reals::point(1.0)),
            ),
        ];
        let varying = inputs.filter(|(input, _)| input.lo < input.hi);
        driven.extend(varying.map(|(&input, at)| response(&[(at, 1.0)], Some(input))));
        let units = memories.iter().map(|&(at, ..)| response(&[(at, 1.0)], None)).collect();
        Self { network, memories, driven, units, spans: vec![Reals::EMPTY; rows], ticks: 0 }
    }

    /// Follows all responses until they have died away, for at most `most` ticks.
    fn run(&mut self, most: u64) {
        let rows = self.spans.len();
        // The least and the greatest sum of what the inputs so far add to each row.
        let (mut totals, mut nexts) = (vec![(0.0, 0.0); rows], vec![0.0; self.memories.len()]);
        let (totals, spans) = (totals.as_mut_slice(), self.spans.as_mut_slice());
        let mut is_alive = true;
        while std::mem::take(&mut is_alive) && self.ticks < most {
            for response in self.driven.iter_mut().rev().chain(&mut self.units) {
                if self.ticks == 0 || response.states.1 != 0.0 {
                    self.network.compute(&mut response.values);
                    response.add_up(totals);
                }
            }
            let (free, mut at) = (self.driven[0].values.as_slice(), 0);
            while at < rows {
                let (lo, hi) = (totals[at].0 + free[at], totals[at].1 + free[at]);
                let Reals { lo: least, hi: most, .. } = &mut spans[at];
                (*least, *most) =
                    (if *least <= lo { *least } else { lo }, if *most >= hi { *most } else { hi });
                at += 1;
            }
            for response in self.driven.iter_mut().chain(&mut self.units) {
                is_alive |= response.move_on(&self.memories, &mut nexts);
            }
            self.ticks += 1;
        }
        for (span, &mut (lo, hi)) in spans.iter_mut().zip(totals) {
            *span = span.hull(Reals::new(lo, hi));
        }
    }

    /// For each state and each row, a bound on the sum of the row's true response to a unit in that state.
    fn gains(&self) -> Option<Vec<Vec<f64>>> {
        let all = self.driven.iter().chain(&self.units);
        if self.ticks == 0 || !all.flat_map(|response| &response.sums).all(|&sum| sum < HUGE) {
            return None;
        }
        let (mut gains, mut missed) = (Vec::new(), Vec::new());
        for unit in &self.units {
            let errors = self.within_tick(|at| self.own_rounding(unit, at));
            missed.push(
                self.memories
                    .iter()
                    .map(|&(at, next, _)| errors[next] + unit.values[at].abs())
                    .sum::<f64>()
                    * MARGIN,
            );
            gains.push(Vec::from_iter(
                (0..self.spans.len()).map(|at| (unit.sums[at] + errors[at]) * MARGIN),
            ));
        }
        // Each true gain is at most its sum here plus `missed` times the greatest true gain.
        if !missed.iter().all(|&missed| missed <= 0.5) {
            return None;
        }
        for at in 0..self.spans.len() {
            let greatest = 2.0 * gains.iter().map(|gains| gains[at]).fold(0.0, f64::max);
            gains
                .iter_mut()
                .zip(&missed)
                .for_each(|(gains, missed)| gains[at] += greatest * missed);
        }
        Some(gains)
    }

    /// How far each row of a model without rounding may be outside `spans`.
    fn slack(&self, gains: &[Vec<f64>]) -> Vec<f64> {
        let mut slack = vec![0.0; self.spans.len()];
        let of_totals = f64::EPSILON * (2 + self.ticks * self.driven.len() as u64) as f64;
        for response in &self.driven {
            let size = response.input.map_or(1.0, |input| input.abs().hi);
            let errors = self.spread(gains, |at| self.own_rounding(response, at), Some(response));
            for (at, slack) in slack.iter_mut().enumerate() {
                *slack += (errors[at] + of_totals * response.sums[at]) * size * MARGIN;
            }
        }
        slack
    }

    /// The sum, over all ticks, of what was rounded away at a row of `response`.
    fn own_rounding(&self, response: &Response, at: usize) -> f64 {
        let lost = NEGLIGIBLE * self.ticks as f64;
        match self.network.rows[at] {
            Row::Sum(terms, _) => {
                let sizes = terms.map(|(operand, factor)| factor.abs() * response.sums[operand]);
                2.0 * f64::EPSILON * (sizes[0] + sizes[1]) + lost
            }
            Row::Memory { .. } => lost,
        }
    }

    /// How far each position is off within one tick, if each row adds `error` of its own.
    fn within_tick(&self, error: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut errors = vec![0.0; self.spans.len() + self.network.inputs.len()];
        for (at, row) in self.network.rows.iter().enumerate() {
            errors[at] = error(at);
            if let Row::Sum([(a, of_a), (b, of_b)], _) = *row {
                errors[at] += of_a.abs() * errors[a] + of_b.abs() * errors[b];
            }
        }
        errors
    }

    /// As [`Self::within_tick`], with what the states carry on to later ticks. That includes what
    /// they still hold of the response `tail`.
    fn spread(
        &self,
        gains: &[Vec<f64>],
        error: impl Fn(usize) -> f64,
        tail: Option<&Response>,
    ) -> Vec<f64> {
        let direct = self.within_tick(error);
        let mut errors = direct[..self.spans.len()].to_vec();
        for (&(at, next, _), gains) in self.memories.iter().zip(gains) {
            let entering = direct[next] + tail.map_or(0.0, |tail| tail.values[at].abs());
            errors.iter_mut().zip(gains).for_each(|(error, gain)| *error += gain * entering);
        }
        errors.into_iter().map(|error| error * MARGIN).collect()
    }
}

impl Response {
    /// Adds this tick to the sums, and for an input to `totals`.
    fn add_up(&mut self, totals: &mut [(f64, f64)]) {
        let (values, sums, mut at) = (self.values.as_slice(), self.sums.as_mut_slice(), 0);
        while at < values.len() {
            let value = values[at];
            sums[at] += if value < 0.0 { -value } else { value };
            if let Some(Reals { lo, hi, .. }) = self.input
                && at < totals.len()
            {
                totals[at].0 += value * if value < 0.0 { hi } else { lo };
                totals[at].1 += value * if value < 0.0 { lo } else { hi };
            }
            at += 1;
        }
    }

    /// Stores the states, and clears the rest. Tells whether the response is still alive.
    fn move_on(&mut self, memories: &[(usize, usize, f64)], nexts: &mut [f64]) -> bool {
        let (values, mut size, mut at) = (self.values.as_mut_slice(), 0.0, 0);
        while at < memories.len() {
            let next = values[memories[at].1];
            nexts[at] = if -NEGLIGIBLE < next && next < NEGLIGIBLE { 0.0 } else { next };
            size += nexts[at].abs();
            at += 1;
        }
        values.fill(0.0);
        while at > 0 {
            at -= 1;
            values[memories[at].0] = nexts[at];
        }
        self.states = (self.states.0.max(size), size);
        // What is left of a unit must be small in itself, for the geometric series.
        size > FADED * self.states.0 || (self.input.is_none() && size > 1e-3)
    }
}
