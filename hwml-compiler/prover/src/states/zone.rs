//! A set of values for the variables that a search does not follow one by one: bounds on each, and
//! on the sum and the difference of each two.

use hwml_rt::interval::Reals;

use crate::outward;
use crate::symbolic::{Case, Constraints, Form};

/// How often a bound may grow round a loop before it jumps ahead, and before it is given up.
const PATIENCE: (u8, u8) = (3, 7);

#[derive(Clone)]
pub(super) struct Zone {
    /// An upper bound for each of [`pairs`].
    tops: Vec<f64>,
    /// How often each has grown round a loop.
    growths: Vec<u8>,
}

/// Each `(a, b)` with `b <= a`, but none of a variable and its own negation. Twice a variable's
/// position stands for it, and the number after that for its negation. `(a, a)` means `a` alone.
fn pairs(variables: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..2 * variables).flat_map(|a| (0..a & !1).chain([a]).map(move |b| (a, b)))
}

fn top_of(spans: &[Reals], literal: usize) -> f64 {
    if literal.is_multiple_of(2) { spans[literal / 2].hi } else { -spans[literal / 2].lo }
}

impl Zone {
    /// The zone of these forms, which lie in `spans`.
    pub fn of(case: &mut Case<'_>, forms: &[Form], spans: &[Reals]) -> Self {
        let signed = |literal: usize| match literal % 2 {
            0 => forms[literal / 2],
            _ => forms[literal / 2].negated(),
        };
        let top = |(a, b): (usize, usize)| {
            if a == b {
                return top_of(spans, a);
            }
            let apart = outward::add(top_of(spans, a), top_of(spans, b));
            if forms[a / 2].terms().is_empty() || forms[b / 2].terms().is_empty() {
                case.charge(1);
                return apart;
            }
            case.charge(10);
            let sum = case.constraints.sum(&signed(a), &signed(b));
            apart.min(case.constraints.top(&sum))
        };
        let tops: Vec<f64> = pairs(forms.len()).map(top).collect();
        Self { growths: vec![0; tops.len()], tops }
    }

    /// Takes in `other`, and tells whether that made it grow.
    ///
    /// Round a loop, it is widened (Cousot and Cousot, "Abstract interpretation", 1977): a variable
    /// that keeps growing gets all of its region, and a pair the next of the `landmarks`.
    pub fn join(&mut self, other: &Self, regions: &[Reals], landmarks: Option<&[f64]>) -> bool {
        let mut has_grown = false;
        for (at, (a, b)) in pairs(regions.len()).enumerate() {
            let top = other.tops[at];
            if top <= self.tops[at] {
                continue;
            }
            has_grown = true;
            self.growths[at] = self.growths[at].saturating_add(landmarks.is_some().into());
            self.tops[at] = match landmarks.filter(|_| self.growths[at] > PATIENCE.0) {
                None => top,
                Some(_) if a == b => top_of(regions, a).max(top),
                Some(_) if self.growths[at] > PATIENCE.1 => f64::INFINITY,
                Some(marks) => {
                    marks.iter().copied().find(|&mark| mark >= top).unwrap_or(f64::INFINITY)
                }
            };
        }
        has_grown
    }

    /// Adds a variable for each of `are_whole` to empty `constraints`, and confines them to the
    /// zone. False if it is empty.
    pub fn impose(&self, constraints: &mut Constraints, are_whole: &[bool]) -> bool {
        for &is_whole in are_whole {
            constraints.add_variable(Reals::ALL, is_whole);
        }
        let bounds = || pairs(are_whole.len()).zip(&self.tops);
        // A pair's bound is stored only if it says more than those of its variables.
        bounds().all(|((a, b), &top)| a != b || constraints.octagon.limit(a, top))
            && bounds().all(|((a, b), &top)| a == b || constraints.octagon.relate(a, b, top))
    }
}
