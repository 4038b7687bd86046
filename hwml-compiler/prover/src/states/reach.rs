//! Proves a claim by visiting every state that can be reached.
//!
//! A state gives some variables by their values, as in explicit-state model checking, and the others
//! by a region and a [`Zone`], as the checkers of timed automata do (Bengtsson and Yi, "Timed
//! automata: semantics, algorithms and tools", 2004). States that differ only in their zones are
//! joined. So the search may visit states that no run reaches, but it misses none.

use std::collections::BTreeSet;

use hwml_model::op::Scalar;
use hwml_model::program::NodeId;
use hwml_model::sorting::Sorting;
use hwml_rt::interval::Reals;
use rustc_hash::FxHashMap;

use super::focus;
use super::regions::{COARSE, FINE, Place, Regions};
use super::system::System;
use super::zone::Zone;
use crate::budget::share;
use crate::outward;
use crate::symbolic::{Case, Constraints, Form, Value};

/// The most variables of a zone.
const LARGEST_ZONE: usize = 40;

/// How many variables a search follows value by value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grain {
    /// Only modes and flags, which makes few states.
    Coarse,
    /// Ever longer counters, and at last everything.
    Fine,
}

#[derive(PartialEq, Eq)]
enum Outcome {
    Proven,
    /// The claim is false in a state that was visited.
    Doubted,
    Spent,
}

/// Whether the claim holds in every state. It pays from `budget`, and is `Err(true)` if that was too little.
pub(crate) fn prove(whole: &System, grain: Grain, budget: &mut u64) -> Result<(), bool> {
    let (tiers, most) = (focus::tiers(whole, budget), *budget / 5);
    let mut attempt = |freed: &[NodeId], most: Option<u64>| match *budget {
        0 => Outcome::Spent,
        left => share(budget, most.unwrap_or(left / 2 + 1), |share| {
            prove_part(&whole.with_free(freed), grain, share)
        }),
    };
    // A tier ends at its first part that is too large, so that it cannot starve the next tier.
    let mut large = Vec::new();
    for tier in &tiers {
        for (at, freed) in tier.iter().enumerate() {
            match attempt(freed, Some(most)) {
                Outcome::Proven => return Ok(()),
                Outcome::Doubted => {}
                Outcome::Spent => {
                    large.extend(&tier[at..]);
                    break;
                }
            }
        }
    }
    let mut is_spent = false;
    for (at, freed) in large.iter().enumerate() {
        match attempt(freed, (at + 1 == large.len()).then_some(u64::MAX)) {
            Outcome::Proven => return Ok(()),
            outcome => is_spent |= outcome == Outcome::Spent,
        }
    }
    Err(is_spent)
}

fn prove_part(system: &System, grain: Grain, budget: &mut u64) -> Outcome {
    let regions = &Regions::of(system);
    *budget = budget.saturating_sub(8 * system.nodes.len() as u64);
    if grain == Grain::Coarse {
        return Search::new(system, regions, COARSE).run(budget);
    }
    let mut last = COARSE;
    for size in FINE.into_iter().filter(|_| !system.variables.is_empty()) {
        let is_finer = |regions: &Regions| last < regions.size && regions.size <= size;
        if size.is_infinite() || regions.iter().any(is_finer) {
            match Search::new(system, regions, size).run(budget) {
                Outcome::Doubted => last = size,
                outcome => return outcome,
            }
        }
    }
    Outcome::Doubted
}

struct Search<'a> {
    system: &'a System,
    regions: &'a [Regions],
    size: f64,
    /// The counts at which the bound of a pair may well stop growing, in rising order.
    landmarks: Vec<f64>,
    case: Case<'a>,
    states: Vec<(Vec<Place>, Zone)>,
    positions: FxHashMap<Vec<Place>, usize>,
    /// The states whose successors are out of date. The oldest goes first, so that a loop settles
    /// before those after it begin.
    waiting: BTreeSet<usize>,
}

impl<'a> Search<'a> {
    fn new(system: &'a System, regions: &'a [Regions], size: f64) -> Self {
        let ends = |regions: &'a Regions| {
            let ends = regions.spans.iter().flat_map(|span| [span.lo, span.hi]);
            ends.map(|end| end / regions.unit).flat_map(|end| [end.floor(), -end.floor()])
        };
        let mut landmarks: Vec<f64> = regions.iter().flat_map(ends).chain([0.0]).collect();
        landmarks.order_by(f64::total_cmp);
        let (case, (states, positions, waiting)) = (Case::new(system.graph()), Default::default());
        Self { system, regions, size, landmarks, case, states, positions, waiting }
    }

    fn run(mut self, budget: &mut u64) -> Outcome {
        let system = self.system;
        let mut next: Vec<Value> =
            system.variables.iter().map(|v| Value::Word(v.initial)).collect();
        loop {
            self.case.begin_afresh();
            self.visit(&next, None);
            if !self.case.advance() {
                break;
            }
        }
        while let Some(from) = self.waiting.pop_first() {
            let (places, zone) = self.states[from].clone();
            let loose =
                system.variables.iter().zip(&places).filter(|v| matches!(v.1, Place::Region(_)));
            let are_whole: Vec<bool> =
                loose.map(|(variable, _)| variable.ty != Scalar::Real).collect();
            let mut constraints = Constraints::new(self.case.numbers);
            if are_whole.len() > LARGEST_ZONE {
                return Outcome::Spent;
            }
            let mut has_more = zone.impose(&mut constraints, &are_whole);
            self.case.charge(4 * are_whole.len().pow(2) + constraints.octagon.work as usize / 4);
            while has_more {
                self.case.begin(&constraints);
                self.bind(&places);
                match system.claim_holds(&mut self.case) {
                    Some(false) if !self.case.constraints.is_contradictory() => {
                        self.case.pay(budget);
                        return Outcome::Doubted;
                    }
                    Some(true) => {
                        next.clear();
                        let values = system.variables.iter();
                        next.extend(values.map_while(|v| system.next_value(&mut self.case, v)));
                        if next.len() == places.len() {
                            self.visit(&next, Some(from));
                        }
                    }
                    _ => {}
                }
                if !self.case.pay(budget) {
                    return Outcome::Spent;
                }
                has_more = self.case.advance();
            }
        }
        Outcome::Proven
    }

    /// Gives each variable its word, or its variable of the zone.
    fn bind(&mut self, places: &[Place]) {
        let mut loose = 0;
        for (at, variable) in self.system.variables.iter().enumerate() {
            let value = match places[at] {
                Place::Word(word) => Value::Word(word),
                Place::Region(region) => {
                    let regions = &self.regions[at];
                    let term =
                        self.case.term(Form::term(loose, regions.unit), regions.spans[region]);
                    loose += 1;
                    self.case.settled(term, variable.ty)
                }
            };
            self.case.bind(variable.read, value);
        }
    }

    /// Notes the state with these values, which the present case leads to from the state `from`.
    fn visit(&mut self, values: &[Value], from: Option<usize>) -> Option<()> {
        let (case, variables) = (&mut self.case, &self.system.variables);
        let mut places = Vec::with_capacity(values.len());
        for (regions, &value) in self.regions.iter().zip(values) {
            places.push(regions.place(case, value, self.size)?);
        }
        case.charge(12 + 2 * values.len());
        let (mut forms, mut spans, mut limits) = (Vec::new(), Vec::new(), Vec::new());
        for (at, &place) in places.iter().enumerate() {
            let Place::Region(region) = place else { continue };
            let (ty, unit, limit) =
                (variables[at].ty, self.regions[at].unit, self.regions[at].spans[region]);
            let in_units = |span: Reals| {
                let span = Reals::new(-outward::div(-span.lo, unit), outward::div(span.hi, unit));
                if ty == Scalar::Real { span } else { Reals::new(span.lo.ceil(), span.hi.floor()) }
            };
            let (form, span) = (case.form(values[at], ty), case.span(values[at], ty).meet(limit));
            spans.push(Some(span).filter(|span| !span.is_empty()).map(in_units)?);
            forms.push(case.constraints.quotient(&form, unit));
            limits.push(in_units(limit));
            case.charge(12);
        }
        let zone = Zone::of(case, &forms, &spans);
        match self.positions.get(&places) {
            Some(&to) => {
                let landmarks = from.is_some_and(|from| to <= from).then_some(&self.landmarks[..]);
                if self.states[to].1.join(&zone, &limits, landmarks) {
                    self.waiting.insert(to);
                }
            }
            None => {
                self.positions.insert(places.clone(), self.states.len());
                self.waiting.insert(self.states.len());
                self.states.push((places, zone));
            }
        }
        Some(())
    }
}
