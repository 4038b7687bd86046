//! Checks operands that must be in the same unit, as those of `+`, `<` and `min` must.

use std::f64::consts::TAU;

use super::catalog::Catalog;
use super::quantity::{Basis, Measure, Quantity};
use super::readings::Readings;
use super::temperature::Meeting;

/// Two measures that do not agree, in the order given.
pub type Clash = Box<[Measure; 2]>;

/// What `a` and `b` give together. `constants` are their values, where known.
pub fn meet(
    [a, b]: [&Quantity; 2],
    constants: [Option<f64>; 2],
    meeting: Meeting,
    catalog: &Catalog,
) -> Result<Quantity, Clash> {
    use Quantity::{Broken, Items, Known, Literal, Open};
    let parts = |pair: [&Quantity; 2]| meet(pair, [None; 2], meeting, catalog);
    let beside_open = |measure: &Measure, is_left: bool| {
        let heat = measure.heat.with_open(
            meeting,
            is_left,
            constants[usize::from(is_left)],
            catalog.scale(measure.unit),
        );
        Known(Measure { heat, ..measure.clone() })
    };
    Ok(match (a, b) {
        (Broken, _) | (_, Broken) => Broken,
        (Items(a), Items(b)) => {
            Items(a.iter().zip(b.iter()).map(|(a, b)| parts([a, b])).collect::<Result<_, _>>()?)
        }
        (Items(a), _) => Items(a.iter().map(|a| parts([a, b])).collect::<Result<_, _>>()?),
        (_, Items(b)) => Items(b.iter().map(|b| parts([a, b])).collect::<Result<_, _>>()?),
        (Known(a), Known(b)) => {
            Known(join(a, b, meeting, catalog).ok_or_else(|| Box::new([a.clone(), b.clone()]))?)
        }
        (Known(a), _) => beside_open(a, true),
        (_, Known(b)) => beside_open(b, false),
        (Literal(a), Literal(b)) => Literal(a.shared_with(b, 1.0).unwrap_or(Readings::Plain)),
        _ => Open,
    })
}

/// Whether `found` may stand where `wanted` is needed.
pub fn fits(found: &Measure, wanted: &Measure, catalog: &Catalog) -> bool {
    join(wanted, found, Meeting::Choice, catalog).is_some()
}

fn join(a: &Measure, b: &Measure, meeting: Meeting, catalog: &Catalog) -> Option<Measure> {
    let zeros_differ = || catalog.unit(a.unit).zero() != catalog.unit(b.unit).zero();
    let both_tied = a.heat.is_on_own_scale() && b.heat.is_on_own_scale();
    if !catalog.same_dimension(a.unit, b.unit) || (both_tied && zeros_differ()) {
        return None;
    }
    let in_unit_of = |own: &Measure, other: &Measure| {
        let ratio = catalog.scale(other.unit) / catalog.scale(own.unit);
        let shared = |turn: f64| own.readings.shared_with(&other.readings, ratio * turn);
        let (turn, other_turn) = turns(other, own, catalog);
        Some((own.unit, shared(turn).or_else(|| shared(other_turn?))?))
    };
    // The result is in the unit that says most: one with a zero, else one that needs no literals.
    let rank = |measure: &Measure, readings: &Readings| {
        (measure.heat.is_on_own_scale(), measure.heat.is_temperature(), readings.first() == 1.0)
    };
    let mut result = in_unit_of(a, b)?;
    if a.unit != b.unit
        && let Some(other) = in_unit_of(b, a).filter(|other| rank(b, &other.1) > rank(a, &result.1))
    {
        result = other;
    }
    let (unit, readings) = result;
    Some(Measure {
        unit,
        readings,
        basis: a.basis.with(b.basis),
        heat: a.heat.with(b.heat, meeting, catalog.scale(unit)),
        has_literal: false,
    })
}

/// The factor for `from` where it meets `to`: a power of 2π if `Hz` meets an angle, since 1 Hz is
/// then one turn a second, and otherwise 1. The second result is another factor that the formula
/// may mean.
pub fn turns(from: &Measure, to: &Measure, catalog: &Catalog) -> (f64, Option<f64>) {
    let (source, target) = (catalog.unit(from.unit), catalog.unit(to.unit));
    if source.angle() == target.angle() {
        return (1.0, None);
    }
    let angles = target.angle().value() - source.angle().value();
    let turn = libm::pow(TAU, angles);
    if angles == source.cycles().value() - target.cycles().value() {
        // In `radius * speed / sampleRate` the `Hz` only divides time.
        let has_both =
            [source, target].iter().any(|unit| !unit.angle().is_zero() && !unit.cycles().is_zero());
        return (turn, has_both.then_some(1.0));
    }
    let without_angle = if source.angle().is_zero() { from } else { to };
    let counts_cycles =
        without_angle.basis == Basis::Timing && without_angle.readings != Readings::Plain;
    (1.0, counts_cycles.then_some(turn))
}
