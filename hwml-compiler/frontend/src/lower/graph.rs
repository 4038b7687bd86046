//! Builds a program's nodes. Equal nodes are stored once, and constants are folded. It tracks which
//! nodes can be NaN, so that the others need no check.

use std::sync::Arc;

use hwml_model::design::{ROOT, Settings, SignalId};
use hwml_model::ids::IdVec;
use hwml_model::op::{Op, Scalar};
use hwml_model::profile::Profile;
use hwml_model::program::{
    Clock, ListId, Lists, Node, NodeId, NodeKind, Nodes, Possible, Region, RegionId, RegionKind,
    WHOLE, outward,
};
use hwml_model::reduction::{LONG, Reduction};
use hwml_rt::Text;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Graph {
    pub profile: Profile,
    pub nodes: Nodes,
    pub lists: Lists,
    pub texts: Vec<Text>,
    pub arrays: Vec<Arc<[NodeId]>>,
    pub regions: IdVec<RegionId, Region>,
    pub node_regions: IdVec<NodeId, RegionId>,
    /// The region that new operations go into.
    pub region: RegionId,
    /// The evaluated signal whose formula is being added, if any.
    pub author: Option<SignalId>,
    /// The nodes that more than one such signal has added.
    pub shared: FxHashSet<NodeId>,
    /// The first such signal that added each node.
    pub authors: IdVec<NodeId, Option<SignalId>>,
    /// The nodes that are constant within a run of a test, and differ between runs.
    pub per_run: FxHashSet<NodeId>,
    /// The word of each node that is constant while `dt` is one period.
    steady_words: IdVec<NodeId, Option<u64>>,
    period: u64,
    possible: IdVec<NodeId, Possible>,
    known_nodes: FxHashMap<(Node, RegionId), NodeId>,
    known_lists: FxHashMap<Arc<[NodeId]>, ListId>,
    known_texts: FxHashMap<Text, usize>,
    allow_nan: bool,
    pub is_floating: bool,
}

impl Graph {
    pub fn new(profile: Profile, settings: &Settings) -> Self {
        let (nodes, lists, texts, possible, known_nodes, known_lists, known_texts) =
            Default::default();
        let is_floating = profile.real.is_floating();
        Self {
            profile,
            nodes,
            lists,
            texts,
            arrays: Vec::new(),
            regions: vec![Region { scope: ROOT, parent: None, kind: RegionKind::Whole }].into(),
            node_regions: IdVec::default(),
            region: WHOLE,
            author: None,
            shared: FxHashSet::default(),
            authors: IdVec::default(),
            per_run: FxHashSet::default(),
            steady_words: IdVec::default(),
            period: profile.real.word(1.0 / settings.tick_rate),
            possible,
            known_nodes,
            known_lists,
            known_texts,
            allow_nan: settings.allow_nan,
            is_floating,
        }
    }

    pub fn add(&mut self, kind: NodeKind, ty: Scalar) -> NodeId {
        let node = Node { kind, ty };
        if self.is_per_run(node) {
            let id = self.add_in(WHOLE, node);
            self.per_run.insert(id);
            return id;
        }
        if self.region == WHOLE || kind.is_leaf() {
            return self.add_in(WHOLE, node);
        }
        self.add_in(self.region_with(node).unwrap_or(self.region), node)
    }

    /// The current region, or one around it, if that computes the same value as `node` anyway.
    fn region_with(&self, node: Node) -> Option<RegionId> {
        for region in outward(&self.regions, self.region) {
            if self.known_nodes.contains_key(&(node, region)) {
                return Some(region);
            }
            if node.operands(&self.lists).any(|operand| self.varies_in(region, operand)) {
                break;
            }
        }
        None
    }

    /// Whether `region` is repeated and computes `id`, so that outside it only the last value shows.
    fn varies_in(&self, region: RegionId, id: NodeId) -> bool {
        matches!(self.regions[region].kind, RegionKind::Repeat { .. })
            && outward(&self.regions, self.node_regions[id]).any(|around| around == region)
    }

    /// A copy of `id` in the current region, and in no other.
    pub fn copy_here(&mut self, id: NodeId) -> NodeId {
        let always = self.bool(true);
        self.add_in(self.region, Node { kind: NodeKind::Select(always, id, id), ty: self.ty(id) })
    }

    fn add_in(&mut self, region: RegionId, node @ Node { kind, ty }: Node) -> NodeId {
        let id = *self.known_nodes.entry((node, region)).or_insert(self.nodes.next_id());
        if id == self.nodes.next_id() {
            let is_float = ty == Scalar::Real && self.is_floating;
            self.possible.push(if is_float { self.possible_of(kind) } else { Possible::FINITE });
            self.nodes.push(node);
            self.node_regions.push(region);
            self.authors.push(self.author);
            self.steady_words.push(self.steady_word(kind));
        } else if let Some(author) = self.author
            && *self.authors[id].get_or_insert(author) != author
            && !kind.is_leaf()
        {
            self.shared.insert(id);
        }
        id
    }

    pub fn ty(&self, id: NodeId) -> Scalar {
        self.nodes[id].ty
    }

    pub fn is_state(&self, id: NodeId) -> bool {
        matches!(self.nodes[id].kind, NodeKind::Prev(_))
    }

    pub fn word(&self, id: NodeId) -> Option<u64> {
        self.nodes[id].constant()
    }

    /// The value of a constant number.
    pub fn value(&self, id: NodeId) -> Option<f64> {
        self.nodes[id].number(self.profile)
    }

    /// The value of a number that is constant at the fixed rate, as `2 * dt` is.
    pub fn steady_value(&self, id: NodeId) -> Option<f64> {
        Node { kind: NodeKind::Constant(self.steady_words[id]?), ty: self.ty(id) }
            .number(self.profile)
    }

    /// Notes that a scope's `dt` is `period` at the fixed rate.
    pub fn set_steady(&mut self, dt: NodeId, period: NodeId) {
        self.steady_words[dt] = self.word(period);
    }

    fn steady_word(&self, kind: NodeKind) -> Option<u64> {
        let of = |id: NodeId| self.steady_words[id];
        match kind {
            NodeKind::Constant(word) => Some(word),
            NodeKind::Clock(Clock::Dt) => Some(self.period),
            NodeKind::Unary(op, a) => Some(self.profile.apply(op, of(a)?, 0)),
            NodeKind::Binary(op, a, b) => Some(self.profile.apply(op, of(a)?, of(b)?)),
            NodeKind::Select(condition, a, b) => of(if of(condition)? == 0 { b } else { a }),
            _ => None,
        }
    }

    pub fn bool(&mut self, value: bool) -> NodeId {
        self.add(NodeKind::Constant(value.into()), Scalar::Bool)
    }

    pub fn int(&mut self, value: i64) -> NodeId {
        self.add(NodeKind::Constant(self.profile.int.word(value)), Scalar::Int)
    }

    pub fn wide(&mut self, value: i64) -> NodeId {
        self.add(NodeKind::Constant(value as u64), Scalar::Wide)
    }

    pub fn real(&mut self, value: f64) -> NodeId {
        self.add(NodeKind::Constant(self.profile.real.word(value)), Scalar::Real)
    }

    pub fn text(&mut self, text: Text) -> NodeId {
        let index = *self.known_texts.entry(text).or_insert(self.texts.len());
        if index == self.texts.len() {
            self.texts.push(text);
        }
        self.add(NodeKind::Constant(index as u64), Scalar::Text)
    }

    /// `false`, 0 or the empty string.
    pub fn zero(&mut self, ty: Scalar) -> NodeId {
        match ty {
            Scalar::Text => self.text(Text::EMPTY),
            _ => self.add(NodeKind::Constant(0), ty),
        }
    }

    /// The zero of the type of `id`.
    pub fn zero_like(&mut self, id: NodeId) -> NodeId {
        self.zero(self.ty(id))
    }

    pub fn unary(&mut self, op: Op, a: NodeId) -> NodeId {
        match (op, self.nodes[a].kind) {
            (_, NodeKind::Constant(word)) => {
                self.add(NodeKind::Constant(self.profile.apply(op, word, 0)), op.result())
            }
            (Op::Not, NodeKind::Unary(Op::Not, inner)) => inner,
            _ => self.add(NodeKind::Unary(op, a), op.result()),
        }
    }

    pub fn binary(&mut self, op: Op, a: NodeId, b: NodeId) -> NodeId {
        let is = |id: NodeId, wanted: f64| self.value(id) == Some(wanted);
        let kind = match (op, self.word(a), self.word(b)) {
            (_, Some(a), Some(b)) => NodeKind::Constant(self.profile.apply(op, a, b)),
            (Op::And, Some(0), _)
            | (Op::And, _, Some(1))
            | (Op::Or, Some(1), _)
            | (Op::Or, _, Some(0)) => return a,
            (Op::And | Op::Or, Some(_), _) | (Op::And | Op::Or, _, Some(_)) => return b,
            (Op::Mul | Op::Div | Op::IntMul, ..) if is(b, 1.0) => return a,
            (Op::Mul | Op::IntMul, ..) if is(a, 1.0) => return b,
            (Op::IntAdd | Op::IntSub | Op::WideAdd, _, Some(0)) => return a,
            (Op::IntAdd, Some(0), _) => return b,
            // `libm` squares in just this way.
            (Op::Pow, ..) if is(b, 2.0) => NodeKind::Binary(Op::Mul, a, a),
            (Op::Min | Op::Max, ..) => self.limit(op, a, b),
            _ => NodeKind::Binary(op, a, b),
        };
        self.add(kind, op.result())
    }

    /// `min` or `max`, in the cheaper form where one side cannot be NaN.
    fn limit(&self, op: Op, a: NodeId, b: NodeId) -> NodeKind {
        let one_sided = if op == Op::Min { Op::AtMost } else { Op::AtLeast };
        // A tie gives the first operand, which shows only in the sign of a zero.
        let may_swap = self.value(a).is_some_and(|value| value != 0.0 && !value.is_nan());
        match (may_swap, self.may_be_nan(b)) {
            (true, _) => NodeKind::Binary(one_sided, b, a),
            (false, false) => NodeKind::Binary(one_sided, a, b),
            (false, true) => NodeKind::Binary(op, a, b),
        }
    }

    pub fn select(&mut self, condition: NodeId, a: NodeId, b: NodeId) -> NodeId {
        match self.word(condition) {
            Some(0) => b,
            Some(_) => a,
            None if a == b => a,
            None => self.add(NodeKind::Select(condition, a, b), self.ty(a)),
        }
    }

    fn list(&mut self, items: impl AsRef<[NodeId]> + Into<Arc<[NodeId]>>) -> ListId {
        self.known_lists.get(items.as_ref()).copied().unwrap_or_else(|| {
            let items = items.into();
            *self.known_lists.entry(items.clone()).or_insert(self.lists.push(items))
        })
    }

    /// One of `items`, of which there is at least one.
    pub fn pick(&mut self, index: NodeId, items: Arc<[NodeId]>) -> NodeId {
        let (first, list) = (items[0], self.list(items));
        self.add(NodeKind::Pick(index, list), self.ty(first))
    }

    /// `interp` in tables of constants.
    pub fn interp(&mut self, x: NodeId, xs: Arc<[NodeId]>, ys: Arc<[NodeId]>) -> NodeId {
        let kind = match self.word(x) {
            None => NodeKind::Interp(x, self.list(xs), self.list(ys)),
            Some(x) => {
                let [xs, ys] = [xs, ys]
                    .map(|table| Vec::from_iter(table.iter().filter_map(|&id| self.word(id))));
                NodeKind::Constant(self.profile.real.interp(x, &xs, &ys))
            }
        };
        self.add(kind, Scalar::Real)
    }

    /// A reduction of long lists of one type. Only a dot product reads the second.
    pub fn reduce(&mut self, reduction: Reduction, lists: [&[NodeId]; 2]) -> NodeId {
        let (count, ty) = (lists[0].len(), self.ty(lists[0][0]));
        if lists.iter().all(|list| list.iter().all(|&item| self.word(item).is_some())) {
            let item = |list: usize, k: usize| self.word(lists[list][k]).unwrap_or_default();
            let word = reduction.apply(count, item, |op, a, b| self.profile.apply(op, a, b));
            return self.add(NodeKind::Constant(word), ty);
        }
        let [a, b] = lists.map(|list| self.list(list));
        self.add(NodeKind::Reduce(reduction, a, b), ty)
    }

    /// `&&` or `||` over all of `items`.
    pub fn join(&mut self, op: Op, items: &[NodeId]) -> NodeId {
        if items.len() >= LONG {
            return self.reduce(Reduction::Fold(op), [items; 2]);
        }
        let none = self.bool(op == Op::And);
        items.iter().fold(none, |so_far, &item| self.binary(op, so_far, item))
    }

    /// Whether a comparison of two constants is true.
    pub fn holds(&mut self, comparison: Op, a: NodeId, b: NodeId) -> bool {
        let outcome = self.binary(comparison, a, b);
        self.word(outcome) == Some(1)
    }

    /// Whether the check of `witness` fails: a `float` that is NaN, or a `bool` that is true.
    pub fn fails(&mut self, witness: NodeId) -> NodeId {
        if self.ty(witness) == Scalar::Real { self.unary(Op::IsNan, witness) } else { witness }
    }

    pub fn may_be_nan(&self, id: NodeId) -> bool {
        self.possible[id].nan
    }

    pub fn may_be_infinite(&self, id: NodeId) -> bool {
        self.possible[id].infinite
    }

    /// Notes that every tick that goes on has found this node not to be NaN.
    pub fn rule_out_nan(&mut self, id: NodeId) {
        self.possible[id].nan = false;
    }

    fn possible_of(&self, kind: NodeKind) -> Possible {
        let items = |list: ListId| {
            self.lists[list]
                .iter()
                .map(|&id| self.possible[id])
                .fold(Possible::FINITE, Possible::or)
        };
        match kind {
            NodeKind::Prev(_) => Possible { nan: self.allow_nan, infinite: true },
            NodeKind::Reduce(Reduction::Fold(Op::Add) | Reduction::Dot(..), ..) => {
                Possible::ANYTHING
            }
            NodeKind::Pick(_, list) | NodeKind::Reduce(_, list, _) => items(list),
            _ => Possible::of(kind, &self.nodes, self.profile, |id| self.possible[id]),
        }
    }
}
