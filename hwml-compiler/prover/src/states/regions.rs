//! Divides the values of each variable into regions, at the constants that it is compared with. A
//! timer then has only the regions before and after each deadline, however long it is.
//!
//! Where the cuts lie decides how exact a search is, and never whether it is sound.

use hwml_model::ids::IdVec;
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind};
use hwml_model::sorting::Sorting;
use hwml_model::unit_system::gcd;
use hwml_rt::interval::Reals;
use rustc_hash::FxHashSet;

use super::system::{System, Variable};
use crate::numbers::Numbers;
use crate::outcomes::Outcomes;
use crate::outward;
use crate::symbolic::{Case, Value};

/// The most cuts that are followed through one node.
const MOST_CUTS: usize = 24;
/// The most values into which the next value of a variable is split.
const MOST_VALUES: f64 = 300.0;
/// The size up to which the coarse search follows a variable by its values.
pub(super) const COARSE: f64 = 9.0;
/// The same for each fine search.
pub(super) const FINE: [f64; 3] = [70.0, 5_000.0, f64::INFINITY];

/// Where a state has one variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Word(u64),
    Region(usize),
}

/// Parts the values that are at most `word`, or with `strict` below it, from the others.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Cut {
    word: u64,
    strict: bool,
}

/// The regions of one variable.
pub(super) struct Regions {
    ty: Scalar,
    /// In rising order.
    cuts: Vec<Cut>,
    /// The values of each region.
    pub spans: Vec<Reals>,
    /// What each value is a multiple of: for a timer at the fixed rate its step, and else 1.
    pub unit: f64,
    /// How many values it has, as far as its interval or its outermost cuts.
    pub size: f64,
}

impl Regions {
    /// Those of each variable.
    pub fn of(system: &System) -> Vec<Self> {
        let timers = system.variables.iter().filter(|variable| variable.ty == Scalar::Wide);
        let (cuts, unit) = (cuts(system), timer_unit(system, timers) as f64);
        let regions = |variable: &Variable| {
            let cuts = [variable.read, variable.next].map(|id| &cuts[id][..]).concat();
            Self::new(system, variable, cuts, if variable.ty == Scalar::Wide { unit } else { 1.0 })
        };
        system.variables.iter().map(regions).collect()
    }

    fn new(system: &System, variable: &Variable, mut cuts: Vec<Cut>, unit: f64) -> Self {
        let (numbers, ty) = (Numbers::of(system.profile), variable.ty);
        let all = system.values[variable.read].span(ty);
        let sides = |cut: &Cut| {
            let at = numbers.constant(ty, cut.word).span(ty);
            let below = Reals::new(f64::NEG_INFINITY, at.hi);
            match (ty, Reals::new(at.lo, f64::INFINITY)) {
                (Scalar::Real, above) if cut.strict => [numbers.without(below, at.hi), above],
                (Scalar::Real, above) => [below, numbers.without(above, at.lo)],
                _ => [below, Reals::new(at.lo + f64::from(at.lo == at.hi), f64::INFINITY)],
            }
        };
        cuts.retain(|cut| {
            let at = numbers.constant(ty, cut.word).span(ty);
            let parts = sides(cut).iter().all(|side| !side.meet(all).is_empty());
            at.lo == at.hi && at.lo.is_finite() && parts
        });
        cuts.order_by(|a, b| sides(a)[0].hi.total_cmp(&sides(b)[0].hi));
        cuts.dedup_by(|a, b| sides(a) == sides(b));
        let mut spans = vec![all; cuts.len() + 1];
        for (at, [below, above]) in cuts.iter().map(sides).enumerate() {
            (spans[at], spans[at + 1]) = (spans[at].meet(below), above.meet(all));
        }
        if ty == Scalar::Wide {
            // The timer of a slower scope has a coarser step than the others.
            let step = timer_unit(system, [variable].into_iter()) as f64;
            for span in spans.iter_mut() {
                let on_step = |end: f64, up: bool| match end % step {
                    rest if rest > 0.0 && end < outward::EXACT / 2.0 => {
                        end - rest + if up { step } else { 0.0 }
                    }
                    _ => end,
                };
                *span = Reals::new(on_step(span.lo, true), on_step(span.hi, false));
            }
        }
        let start = numbers.constant(ty, variable.initial).span(ty).lo;
        let (first, last) = (spans[0].hi, spans[cuts.len()].lo);
        let between_cuts = match ty {
            _ if cuts.is_empty() => f64::INFINITY,
            Scalar::Wide => last,
            _ => last.max(start) - first.min(start),
        };
        let size = (all.hi - all.lo).min(between_cuts) / unit + 1.0;
        Self { ty, cuts, spans, unit, size }
    }

    /// The region of a value. The case is split if there may be several.
    pub fn find(&self, case: &mut Case<'_>, value: Value) -> Option<usize> {
        let (mut lo, mut hi) = (0, self.cuts.len());
        while lo < hi {
            let Cut { word, strict } = self.cuts[lo.midpoint(hi)];
            case.charge(1);
            match case.is_below(value, Value::Word(word), self.ty, strict)? {
                true => hi = lo.midpoint(hi),
                false => lo = lo.midpoint(hi) + 1,
            }
        }
        Some(lo)
    }

    /// The place of a value. A variable of at most `size` values gets a word.
    pub fn place(&self, case: &mut Case<'_>, value: Value, size: f64) -> Option<Place> {
        let (ty, is_all_exact) = (self.ty, size == f64::INFINITY);
        match value {
            Value::Word(word) if ty == Scalar::Bool || (is_all_exact && ty != Scalar::Wide) => {
                return Some(Place::Word(word));
            }
            _ => {}
        }
        let region = self.find(case, value)?;
        let width = (self.spans[region].hi - self.spans[region].lo) / self.unit;
        let is_exact = match ty {
            Scalar::Real => size > FINE[0] && width.is_finite(),
            Scalar::Wide => self.size <= size && width.is_finite(),
            _ => self.size <= size && width <= size,
        };
        let most = if is_exact && ty != Scalar::Wide { MOST_VALUES } else { 1.0 };
        Some(match case.enumerated(value, ty, most)? {
            Value::Word(word) if is_exact => Place::Word(word),
            _ => Place::Region(region),
        })
    }
}

/// The cuts that each node gets from the comparisons that read it.
fn cuts(system: &System) -> IdVec<NodeId, Vec<Cut>> {
    let (nodes, mut pending) = (&system.nodes, Vec::new());
    for node in nodes {
        let NodeKind::Binary(op, a, b) = node.kind else { continue };
        let holding = match op {
            Op::Min | Op::AtMost | Op::IntMin | Op::WideGe => Outcomes::LESS,
            Op::Max | Op::AtLeast | Op::IntMax => Outcomes::GREATER,
            _ => Outcomes::of_comparison(op).unwrap_or(Outcomes::ALL),
        };
        let is_limit = node.ty != Scalar::Bool;
        let (id, word, holding) = match (nodes[a].constant(), nodes[b].constant()) {
            (None, Some(word)) => (a, word, holding),
            (Some(word), None) => (b, word, if is_limit { holding } else { holding.mirrored() }),
            _ => continue,
        };
        for (side, strict) in [(Outcomes::LESS, true), (Outcomes::GREATER, false)] {
            if holding.has(side) != holding.has(Outcomes::EQUAL) {
                pending.push((
                    id,
                    match nodes[id].ty {
                        Scalar::Real => Cut { word, strict },
                        _ => Cut {
                            word: (word as i64).saturating_sub(strict.into()) as u64,
                            strict: false,
                        },
                    },
                ));
            }
        }
    }
    let mut cuts: IdVec<NodeId, Vec<Cut>> = nodes.parallel(Vec::new());
    while let Some((id, cut)) = pending.pop() {
        if cuts[id].len() >= MOST_CUTS || cuts[id].contains(&cut) {
            continue;
        }
        cuts[id].push(cut);
        // A counter's own step leaves the cut at its deadline. Any other offset moves it.
        let moved =
            |offset: NodeId, sign: i64| match nodes[offset].constant().map(|word| word as i64) {
                None | Some(-1..=1) => cut,
                Some(by) => Cut {
                    word: (cut.word as i64).saturating_add(by.saturating_mul(sign)) as u64,
                    ..cut
                },
            };
        match nodes[id].kind {
            NodeKind::Binary(Op::IntAdd, a, b) => {
                pending.extend([(a, moved(b, -1)), (b, moved(a, -1))])
            }
            NodeKind::Binary(Op::IntSub, a, b) => pending.push((a, moved(b, 1))),
            NodeKind::Unary(Op::Checked, a) | NodeKind::Binary(Op::Add | Op::Sub, a, _) => {
                pending.push((a, cut))
            }
            NodeKind::Select(_, a, b)
            | NodeKind::Binary(
                Op::WideAdd
                | Op::IntMin
                | Op::IntMax
                | Op::Min
                | Op::Max
                | Op::AtMost
                | Op::AtLeast,
                a,
                b,
            ) => pending.extend([(a, cut), (b, cut)]),
            _ => {}
        }
    }
    cuts
}

/// The greatest common divisor of all that these timers start at and add up.
fn timer_unit<'a>(system: &System, timers: impl Iterator<Item = &'a Variable> + Clone) -> u64 {
    let mut words: Vec<u64> = timers.clone().map(|timer| timer.initial).collect();
    let mut seen: FxHashSet<NodeId> = timers.clone().map(|timer| timer.read).collect();
    let mut pending: Vec<NodeId> = timers.map(|timer| timer.next).collect();
    while let Some(id) = pending.pop() {
        match system.nodes[id].kind {
            _ if !seen.insert(id) => {}
            NodeKind::Constant(word) => words.push(word),
            NodeKind::Select(_, a, b) | NodeKind::Binary(Op::WideAdd, a, b) => {
                pending.extend([a, b])
            }
            _ => return 1,
        }
    }
    // A saturated timer stands for any greater count, and some of those are multiples.
    let unit =
        words.into_iter().filter(|&word| word != i64::MAX as u64).map(u128::from).fold(0, gcd)
            as u64;
    if (unit as f64) < outward::EXACT / 2.0 { unit.max(1) } else { 1 }
}
