//! The memory that a search works in. The caller provides it, so nothing is allocated.

use super::condition::{Condition, Gap};
use super::range::Range;
use crate::interval::Ints;

/// Memory for one problem. What it holds at the start does not matter.
#[derive(Debug)]
pub struct Workspace<'a> {
    /// One for each node.
    pub slots: &'a mut [Slot],
    /// One for each variable.
    pub variables: &'a mut [Variable],
    /// One for each goal and each request, and one more.
    pub bands: &'a mut [Band],
    /// The choices not yet tried: see [`stack_size`].
    pub stack: &'a mut [Ints],
}

/// A length of [`Workspace::stack`] that is enough for this many `variables`. `bits` is the sum of
/// the bits in the widths of their intervals, at most 64 each.
pub const fn stack_size(variables: usize, bits: usize) -> usize {
    variables * (variables + 4) + bits
}

/// What a search knows about a node.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub(super) range: Range,
    /// Every solution gives it a value.
    pub(super) needed: bool,
    /// Its own operation may fail. `find_parts` also sets this on the nodes that feed such a one.
    pub(super) risky: bool,
    /// It has a value whatever the variables are.
    pub(super) sure: bool,
    /// It depends on a variable that is not yet one number.
    pub(super) open: bool,
    /// Its interval has shrunk since its users last read it.
    pub(super) changed: bool,
    /// Its interval is narrower than its operands imply, so it may narrow them in turn.
    pub(super) tight: bool,
    /// How many constraints it feeds, roughly.
    pub(super) weight: u16,
    /// Its parent in the union-find of parts. A part's first node links to itself.
    pub(super) link: u32,
}

impl Slot {
    /// A fresh one.
    pub const NEW: Self = Self {
        range: Range::EMPTY,
        needed: false,
        risky: false,
        sure: false,
        open: false,
        changed: false,
        tight: false,
        weight: 0,
        link: 0,
    };
}

/// What a search knows about a variable.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub(super) domain: Ints,
    /// Its value in the best solution so far.
    pub(super) best: i64,
    /// The level of the search's recursion that chooses its value.
    pub(super) depth: u32,
}

impl Variable {
    /// A fresh one.
    pub const NEW: Self = Self { domain: Ints::ALL, best: 0, depth: 0 };
}

/// A condition that is not in the table: a request, or how near a goal must come.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub(super) node: u32,
    pub(super) target: Target,
    pub(super) condition: Condition,
}

/// The right side of a band.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    Node(u32),
    Number(super::Number),
}

impl Band {
    /// A fresh one.
    pub const NEW: Self = Self {
        node: 0,
        target: Target::Node(0),
        condition: Condition::Within { gap: Gap::ANY, tolerant: true },
    };

    /// The intervals of the two sides.
    pub(super) fn sides(&self, slots: &[Slot]) -> (Range, Range) {
        let target = match self.target {
            Target::Node(node) => slot(slots, node).range,
            Target::Number(value) => Range::of(Some(value)),
        };
        (slot(slots, self.node).range, target)
    }

    /// The nodes of the two sides; the left one twice if the right is a number.
    pub(super) fn nodes(&self) -> [u32; 2] {
        match self.target {
            Target::Node(target) => [self.node, target],
            Target::Number(_) => [self.node; 2],
        }
    }
}

/// The slot at `position`. A position outside the table gives an empty slot, not a panic.
#[inline(always)]
pub(super) fn slot(slots: &[Slot], position: u32) -> &Slot {
    if (position as usize) < slots.len() { &slots[position as usize] } else { &Slot::NEW }
}
