//! Takes a claim's cone of influence out of a program (Clarke, Grumberg and Peled, "Model Checking",
//! 1999, section 13.1). Counts of ticks and short delays become variables like any other. What
//! cannot be followed is left free inside its interval, which only adds runs.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Clock, ListId, NodeId, NodeKind, RegionId, StateId, WHOLE};
use hwml_rt::interval::Ints;
use rustc_hash::{FxHashMap, FxHashSet};

use super::system::{Extraction, FREE, System, Variable};
use super::thresholds::{Base, Threshold};
use crate::interval::Interval;
use crate::numbers::Numbers;

/// The most nodes that are followed, the nearest to the claim.
const MOST_NODES: usize = 4_000;
/// The most ticks of a ring that become a chain of variables.
const LONGEST_CHAIN: u64 = 64;
/// The most givens, and the most nodes that one may add.
const MOST_GIVENS: (usize, usize) = (12, 32);

struct Builder<'a> {
    from: Extraction<'a>,
    numbers: Numbers,
    /// The region of which one run is one step of the system.
    pace: RegionId,
    system: System,
    places: FxHashMap<NodeId, NodeId>,
    /// The program's nodes in the order in which they were met.
    met: Vec<NodeId>,
    copied: usize,
    /// For each ring, the variables with its values of 1, 2, … runs ago.
    chains: FxHashMap<StateId, Vec<NodeId>>,
    tick: Option<NodeId>,
}

impl Extraction<'_> {
    /// The system of `claim`, given that `lemmas` hold. Inside a faster scope it takes a step for
    /// each run of that scope, and all that is outside is free.
    pub fn system(self, claim: NodeId, lemmas: &[NodeId], budget: &mut u64) -> System {
        let program = self.program;
        let (region, is_repeated) = (program.node_regions[claim], program.is_repeated(claim));
        let (nodes, lists, values, variables, free, givens) = Default::default();
        let profile = program.profile;
        let mut builder = Builder {
            from: Self { faultless: self.faultless && !is_repeated, ..self },
            numbers: Numbers::of(profile),
            pace: if is_repeated { region } else { WHOLE },
            system: System { profile, nodes, lists, values, variables, free, claim, givens },
            places: FxHashMap::default(),
            met: Vec::new(),
            copied: 0,
            chains: FxHashMap::default(),
            tick: None,
        };
        builder.system.claim = builder.place(claim);
        builder.copy_all();
        let may_fail =
            |id: &NodeId| program.nodes[*id].ty == Scalar::Bool && self.values[*id].may_fail();
        let checks = program.checks.iter().map(|check| check.witness).filter(may_fail);
        let givens = lemmas.iter().map(|&id| (id, true)).chain(checks.map(|id| (id, false)));
        for (id, holds) in givens.filter(|_| !is_repeated).take(MOST_NODES) {
            *budget = budget.saturating_sub(4);
            if builder.system.givens.len() < MOST_GIVENS.0 && builder.follows_from_cone(id) {
                let place = builder.place(id);
                builder.copy_all();
                builder.system.givens.push((place, holds));
            }
        }
        *budget = budget.saturating_sub(8 * builder.system.nodes.len() as u64);
        builder.system
    }

    /// The word of a node that has the same one on every tick.
    pub(super) fn steady_word(&self, id: NodeId) -> Option<u64> {
        self.program.nodes[id].constant().or(match self.values[id] {
            Interval::Int(ints) if ints.is_point() => Some(ints.lo as u64),
            // An interval does not tell the sign of a zero.
            Interval::Real(reals) if reals.lo == reals.hi && reals.lo != 0.0 && !reals.nan => {
                Some(self.program.profile.real.word(reals.lo))
            }
            _ => None,
        })
    }
}

impl Builder<'_> {
    /// The system's node for one of the program. It is filled in by [`Self::copy_all`].
    fn place(&mut self, id: NodeId) -> NodeId {
        *self.places.entry(id).or_insert_with(|| {
            self.met.push(id);
            self.system.add(FREE, self.from.program.nodes[id].ty, self.from.values[id])
        })
    }

    fn copy_all(&mut self) {
        while let Some(&id) = self.met.get(self.copied) {
            self.copied += 1;
            let place = self.places[&id];
            match self.copy(id, place) {
                Some(kind) => self.system.nodes[place].kind = kind,
                None => {
                    let is_input = matches!(self.from.program.nodes[id].kind, NodeKind::Input(_));
                    self.system.free.push((place, is_input.then_some(id)));
                }
            }
        }
    }

    /// How the system computes a node. None leaves it free.
    fn copy(&mut self, id: NodeId, place: NodeId) -> Option<NodeKind> {
        let program = self.from.program;
        if let Some(word) = self.from.steady_word(id) {
            return Some(NodeKind::Constant(word));
        } else if self.system.nodes.len() > MOST_NODES {
            return None;
        } else if let Some(threshold) = self.from.threshold(id) {
            return Some(self.passes(threshold));
        }
        Some(match program.nodes[id].kind {
            NodeKind::Prev(state) if self.can_follow(state) => {
                let state = program.states[state];
                let (initial, next) =
                    (program.nodes[state.initial].constant()?, self.place(state.next));
                self.keep(place, next, initial, None);
                FREE
            }
            NodeKind::Clock(Clock::Tick) if self.from.faultless => {
                let tick = self.tick();
                self.same_as(tick)
            }
            NodeKind::Clock(Clock::Phase(ticks @ ..0x7FFF_FFFF)) if self.from.faultless => {
                let [zero, last] =
                    [0, ticks - 1].map(|word| self.constant(word.into(), Scalar::Int));
                let (goes_on, later) = (
                    self.node(NodeKind::Binary(Op::IntLt, place, last), Scalar::Bool),
                    self.one_more(place),
                );
                let next = self.node(NodeKind::Select(goes_on, later, zero), Scalar::Int);
                self.keep(place, next, 0, Some(ticks));
                FREE
            }
            NodeKind::Load(ring, position) => {
                let past = self.delayed(ring, position)?;
                self.same_as(past)
            }
            NodeKind::Select(condition, then, otherwise)
                if self.from.steady_word(condition).is_some() =>
            {
                let holds = self.from.steady_word(condition) == Some(1);
                let taken = self.place(if holds { then } else { otherwise });
                self.same_as(taken)
            }
            kind @ (NodeKind::Constant(_)
            | NodeKind::Unary(..)
            | NodeKind::Binary(..)
            | NodeKind::Select(..)) => kind.map_operands(|operand| self.place(operand)),
            NodeKind::Pick(index, items) => NodeKind::Pick(self.place(index), self.list(items)),
            NodeKind::Interp(x, xs, ys) => {
                NodeKind::Interp(self.place(x), self.list(xs), self.list(ys))
            }
            NodeKind::Reduce(reduction, a, b) => {
                NodeKind::Reduce(reduction, self.list(a), self.list(b))
            }
            NodeKind::Input(_)
            | NodeKind::Prev(_)
            | NodeKind::Clock(_)
            | NodeKind::Store(..)
            | NodeKind::Loop(_) => return None,
        })
    }

    /// Whether only the steps of this system change a state, and it is neither NaN nor a seed of noise.
    fn can_follow(&self, state: StateId) -> bool {
        let state = self.from.program.states[state];
        let values = self.from.values[state.read].reals();
        let is_seed = self.from.program.nodes[state.read].ty == Scalar::Wide && values.lo < 0.0;
        state.home == self.pace
            && state.settable.is_none()
            && state.ring.is_none()
            && !values.nan
            && !is_seed
    }

    /// Whether a few more nodes compute `root` from those that the system has.
    fn follows_from_cone(&self, root: NodeId) -> bool {
        let program = self.from.program;
        let (mut seen, mut pending) = (FxHashSet::default(), vec![root]);
        while let Some(id) = pending.pop() {
            if self.places.contains_key(&id)
                || self.from.steady_word(id).is_some()
                || !seen.insert(id)
            {
                continue;
            } else if program.nodes[id].kind.is_leaf() || seen.len() > MOST_GIVENS.1 {
                return false;
            }
            pending.extend(program.nodes[id].operands(&program.lists));
        }
        self.from.steady_word(root).is_none()
    }

    /// The variable that holds what a `delay` or a `window` loads from its ring.
    fn delayed(&mut self, ring: NodeId, position: NodeId) -> Option<NodeId> {
        let (nodes, states) = (&self.from.program.nodes, &self.from.program.states);
        let (newest, offset) = match nodes[position].kind {
            NodeKind::Binary(Op::IntAdd, newest, offset) => (newest, nodes[offset].constant()?),
            _ => (position, 0),
        };
        let (NodeKind::Prev(slots), NodeKind::Prev(cursor)) =
            (nodes[ring].kind, nodes[newest].kind)
        else {
            return None;
        };
        let NodeKind::Store(_, moved, stored) = nodes[states[slots].next].kind else { return None };
        if states[cursor].purpose != Some("newest")
            || !self.can_follow(cursor)
            || offset >= LONGEST_CHAIN
            || self.from.values[ring].reals().nan
        {
            return None;
        }
        // The chain moves on just when the ring's position does.
        let (mut conditions, mut next) = (Vec::new(), states[cursor].next);
        while next != moved {
            let NodeKind::Select(runs, inner, held) = nodes[next].kind else { return None };
            conditions.push((held == newest).then_some(runs)?);
            next = inner;
        }
        let (ty, initial) = (nodes[ring].ty, nodes[states[slots].initial].constant()?);
        let mut chain = self.chains.remove(&slots).unwrap_or_default();
        while chain.len() <= offset as usize {
            let newer = chain.last().copied().unwrap_or_else(|| self.place(stored));
            let link = self.system.add(FREE, ty, self.from.values[ring]);
            let next = conditions.iter().rev().fold(newer, |inner, &runs| {
                let runs = self.place(runs);
                self.node(NodeKind::Select(runs, inner, link), ty)
            });
            self.keep(link, next, initial, None);
            chain.push(link);
        }
        Some(self.chains.entry(slots).or_insert(chain)[offset as usize])
    }

    fn passes(&mut self, Threshold { base, first, holds_from_it }: Threshold) -> NodeKind {
        let base = match base {
            Base::Node(id) => self.place(id),
            Base::Tick => self.tick(),
        };
        let ty = self.system.nodes[base].ty;
        let op = if ty == Scalar::Wide { Op::WideGe } else { Op::IntGe };
        let reached = NodeKind::Binary(op, base, self.constant(first as u64, ty));
        if holds_from_it {
            reached
        } else {
            NodeKind::Unary(Op::Not, self.node(reached, Scalar::Bool))
        }
    }

    fn tick(&mut self) -> NodeId {
        if let Some(tick) = self.tick {
            return tick;
        }
        let counts = Interval::Int(Ints::new(0, self.numbers.ints.hi));
        let tick = self.system.add(FREE, Scalar::Int, counts);
        let next = self.one_more(tick);
        self.keep(tick, next, 0, None);
        *self.tick.insert(tick)
    }

    fn keep(&mut self, read: NodeId, next: NodeId, initial: u64, period: Option<u32>) {
        let ty = self.system.nodes[read].ty;
        self.system.variables.push(Variable { read, next, ty, initial, period });
    }

    fn one_more(&mut self, count: NodeId) -> NodeId {
        let one = self.constant(1, Scalar::Int);
        self.node(NodeKind::Binary(Op::IntAdd, count, one), Scalar::Int)
    }

    fn same_as(&mut self, id: NodeId) -> NodeKind {
        NodeKind::Select(self.constant(1, Scalar::Bool), id, id)
    }

    fn list(&mut self, list: ListId) -> ListId {
        let program = self.from.program;
        let items = program.lists[list].iter().map(|&item| self.place(item)).collect();
        self.system.lists.push(items)
    }

    fn constant(&mut self, word: u64, ty: Scalar) -> NodeId {
        self.system.add(NodeKind::Constant(word), ty, self.numbers.constant(ty, word))
    }

    fn node(&mut self, kind: NodeKind, ty: Scalar) -> NodeId {
        self.system.add(kind, ty, self.numbers.any(ty))
    }
}
