//! The inputs that are worth trying in one state: a few for each case of the tick, so that every
//! comparison goes both ways (Godefroid, Klarlund and Sen, "DART: directed automated random
//! testing", 2005).

use hwml_model::op::Scalar;
use hwml_rt::interval::Reals;

use super::regions::{COARSE, Regions};
use super::system::System;
use crate::dice::Dice;
use crate::interval::Interval;
use crate::symbolic::{Case, Value};

/// The most cases of a tick. With more, only some inputs change at a time.
const MOST_CASES: usize = 600;

/// A word for each free node.
pub(super) type Row = Vec<u64>;

/// Which of the values that a case leaves to an input is taken.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    /// The one that it had, or else a round one.
    Plain,
    Highest,
    Lowest,
    Random,
}

pub(super) struct Chooser<'a> {
    system: &'a System,
    regions: &'a [Regions],
    pub case: Case<'a>,
    /// The free nodes that change together, as positions in a row. None while all change at will.
    groups: Option<Vec<Vec<usize>>>,
    /// Whether to try the ends of each case even where one tick does not tell them apart.
    pub takes_extremes: bool,
    dice: Dice,
}

impl<'a> Chooser<'a> {
    pub fn new(system: &'a System, regions: &'a [Regions]) -> Self {
        let case = Case::new(system.graph());
        Self { system, regions, case, groups: None, takes_extremes: false, dice: Dice(0) }
    }

    /// The row before the first tick.
    pub fn first_row(&self) -> Row {
        let System { values, free, profile, .. } = self.system;
        free.iter().map(|&(id, _)| values[id].nearest_word(0.0, profile.real)).collect()
    }

    /// Whether a tick has too many cases to try them all.
    pub fn is_crowded(&self) -> bool {
        self.groups.is_some()
    }

    /// The rows to try in `state`, which the row `last` has led to.
    pub fn rows(&mut self, state: &[u64], last: &Row, budget: &mut u64) -> Vec<Row> {
        let mut rows = Vec::new();
        if self.groups.is_none() && !self.add_rows(state, last, None, &mut rows, budget) {
            self.groups = Some(self.alike());
        }
        for group in self.groups.clone().unwrap_or_default() {
            self.add_rows(state, last, Some(&group), &mut rows, budget);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        rows.retain(|row| seen.insert(row.clone()));
        rows
    }

    /// Numbers with one interval, such as the cells of a battery, move all together or the first
    /// and the last alone. Any other free node moves alone.
    fn alike(&self) -> Vec<Vec<usize>> {
        let System { nodes, values, free, .. } = self.system;
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (at, &(id, _)) in free.iter().enumerate() {
            let is_alike = |group: &&mut Vec<usize>| {
                nodes[id].ty != Scalar::Bool && values[free[group[0]].0] == values[id]
            };
            match groups.iter_mut().find(is_alike) {
                Some(group) => group.push(at),
                None => groups.push(vec![at]),
            }
        }
        let several = groups.iter().filter(|group| group.len() > 1);
        let ends = Vec::from_iter(several.flat_map(|all| [vec![all[0]], vec![all[all.len() - 1]]]));
        [groups, ends].concat()
    }

    /// Adds the rows in which only `group` differs from `last`. False if there are too many cases.
    fn add_rows(
        &mut self,
        state: &[u64],
        last: &Row,
        group: Option<&[usize]>,
        rows: &mut Vec<Row>,
        budget: &mut u64,
    ) -> bool {
        self.case.rewind();
        for _ in 0..MOST_CASES {
            if let Some(is_settled) = self.walk(state, last, group) {
                let ways = [Way::Plain, Way::Highest, Way::Lowest, Way::Random];
                let known = self.case.constraints.clone();
                for way in ways.into_iter().take(
                    if is_settled && (group.is_some() || !self.takes_extremes) {
                        1
                    } else {
                        ways.len()
                    },
                ) {
                    rows.push(self.row(last, way));
                    self.case.constraints.clone_from(&known);
                }
            }
            if !self.case.pay(budget) || !self.case.advance() {
                return true;
            }
        }
        false
    }

    /// Runs the present case. Tells whether all of its inputs lead to one state, and keep the claim.
    fn walk(&mut self, state: &[u64], last: &Row, group: Option<&[usize]>) -> Option<bool> {
        let (system, case) = (self.system, &mut self.case);
        case.begin_afresh();
        system.bind(case, state, if group.is_some() { last } else { &[] });
        if let Some(group) = group {
            let first = system.free[group[0]].0;
            let shared = case.any_of(system.values[first], system.nodes[first].ty)?;
            group.iter().for_each(|&at| case.bind(system.free[at].0, shared));
        }
        let mut is_settled = system.claim_holds(case)?;
        for (variable, regions) in system.variables.iter().zip(self.regions) {
            let value = system.next_value(case, variable)?;
            if !matches!(value, Value::Word(_)) {
                regions.place(case, value, COARSE)?;
                let value = case.enumerated(value, variable.ty, COARSE)?;
                is_settled &= matches!(value, Value::Word(_));
            }
        }
        Some(is_settled && !case.is_loose)
    }

    /// Picks the inputs one after another, each from what those before have left to it.
    fn row(&mut self, last: &Row, way: Way) -> Row {
        let (system, case, real) = (self.system, &mut self.case, self.system.profile.real);
        let mut row = last.clone();
        for (word, &(id, _)) in row.iter_mut().zip(&system.free) {
            let ty = system.nodes[id].ty;
            let (value, allowed) = match case.found(id) {
                None => continue,
                Some(Value::Word(found)) => {
                    *word = found;
                    continue;
                }
                Some(value) => (value, case.interval(value, ty).meet(system.values[id])),
            };
            let (Reals { lo, hi, .. }, had) = (allowed.reals(), case.numbers.constant(ty, *word));
            let wanted = match if way == Way::Random { self.dice.below(4) } else { way as usize } {
                _ if allowed.reals().is_empty() => continue,
                0 if way == Way::Plain && !allowed.meet(had).is_none() => had.reals().lo,
                0 => roundest(allowed),
                1 => hi,
                2 => lo,
                _ => {
                    let Reals { lo, hi, .. } = allowed.near_zero(1e3);
                    lo + (hi - lo) * self.dice.below(101) as f64 / 100.0
                }
            };
            *word = allowed.nearest_word(wanted, real);
            if value != Value::Unknown && case.constraints.is_relational() {
                case.assume_below(value, Value::Word(*word), ty, false);
                case.assume_below(Value::Word(*word), value, ty, false);
                case.constraints.recall_facts();
            }
        }
        row
    }
}

/// The member with the fewest digits. A `float` keeps clear of the ends, which rounding has blurred.
fn roundest(allowed: Interval) -> f64 {
    let Reals { lo, hi, .. } = allowed.reals();
    if lo < 0.0 && hi <= 0.0 {
        return -roundest(match allowed {
            Interval::Int(ints) => Interval::Int(ints.neg()),
            Interval::Real(reals) => Interval::Real(reals.neg()),
        });
    }
    let Interval::Real(_) = allowed else { return lo.max(0.0) };
    let least = lo * (1.0 + 1e-5);
    // The first step is about as large as the number, so that 95 is followed by 100 and not by 1000.
    let first = if lo > 1.0 { libm::floor(libm::log10(lo)).min(300.0) as i32 } else { 0 };
    let above = |digits: i32| match libm::pow(10.0, digits.abs().into()) {
        step if digits >= 0 => ((least / step).floor() + 1.0) * step,
        per => ((least * per).floor() + 1.0) / per,
    };
    let inside = (first - 8..=first)
        .rev()
        .map(above)
        .find(|&value| value < hi * (1.0 - 1e-5) || value == hi);
    if lo <= 0.0 { 0.0 } else { inside.unwrap_or(hi) }
}
