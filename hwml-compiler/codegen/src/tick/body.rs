//! Writes the `let` statements of one function of a tick.

use std::collections::BTreeMap;
use std::sync::Arc;

use hwml_model::design::EnumType;
use hwml_model::ids::Id;
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Clock, ListId, Node, NodeId, NodeKind, Nodes};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Tick;
use super::deferred::Deferred;
use super::expression::Expression;
use super::labels::Naming;
use super::memory::phase_field;
use super::patterns::{Chain, Shortcuts};
use crate::enums;
use crate::names::Namer;
use crate::writer::Writer;

/// An expression longer than this gets a `let`, which keeps lines short and nesting shallow.
const LONGEST_INLINE: usize = 64;
/// The same for the value of an enum, so that a state's transitions stay in its arm of the `match`.
const LONGEST_CHOICE: usize = 240;
/// The names that the functions of a tick use themselves.
const RESERVED: &[&str] = &[
    "inputs",
    "outputs",
    "now",
    "prev",
    "next",
    "frame",
    "outside",
    "lane",
    "slot",
    "attention",
    "witnesses",
    "ran",
];

/// Writes nodes as statements. A node that is used once and has no name of its own goes inside
/// its user's expression, and so is computed only in the branch that needs it.
pub(super) struct Body<'a> {
    pub tick: &'a Tick<'a>,
    pub nodes: &'a Nodes,
    /// What holds the rings and the phases here.
    pub model: &'static str,
    /// The expression for a node that is not computed here.
    elsewhere: &'a dyn Fn(NodeId) -> String,
    /// The nodes that are held as Rust enums rather than as their positions.
    pub enums: FxHashMap<NodeId, &'a Arc<EnumType>>,
    pub values: FxHashMap<NodeId, Expression>,
    /// The nodes that get a `let` however short they are, each with the name to start from.
    pub names: FxHashMap<NodeId, String>,
    /// The named signal that each other node is a step toward.
    owners: FxHashMap<NodeId, &'a str>,
    /// The nodes that are written as a part of a `match`.
    pub absorbed: FxHashSet<NodeId>,
    pub matches: FxHashMap<NodeId, Chain>,
    pub deferred: Vec<Deferred>,
    /// Where each node goes as soon as it is computed, with a node that is held in the same form.
    pub stores: BTreeMap<NodeId, Vec<(String, NodeId)>>,
    pub shortcuts: Shortcuts,
    pub namer: Namer,
    /// The leaves of a loop's body that are arrays.
    pub arrays: FxHashSet<NodeId>,
    /// What the loops over arrays count with, once there is one.
    pub counter_names: Option<[String; 3]>,
    types: [String; 2],
}

impl<'a> Body<'a> {
    pub fn new(
        tick: &'a Tick<'a>,
        nodes: &'a Nodes,
        model: &'static str,
        elsewhere: &'a dyn Fn(NodeId) -> String,
    ) -> Self {
        let types = [Scalar::Int, Scalar::Real].map(|ty| tick.generator.scalar_type(ty));
        let (enums, values, names, owners, absorbed, matches) = Default::default();
        Self {
            tick,
            nodes,
            model,
            elsewhere,
            enums,
            values,
            names,
            owners,
            absorbed,
            matches,
            deferred: Vec::new(),
            stores: BTreeMap::new(),
            shortcuts: Shortcuts::default(),
            namer: Namer::new(RESERVED),
            arrays: FxHashSet::default(),
            counter_names: None,
            types,
        }
    }

    /// Decides which of `computed` get a `let`, and what they are called. Those in `kept` are read
    /// afterwards.
    pub fn plan(
        &mut self,
        computed: &[NodeId],
        kept: &[NodeId],
        naming: impl Fn(NodeId) -> Naming<'a>,
    ) {
        let (tick, lists) = (self.tick, &self.tick.program.lists);
        let mut uses: FxHashMap<NodeId, usize> = kept.iter().map(|&id| (id, 2)).collect();
        for &id in computed {
            let kind = self.nodes[id].kind;
            kind.direct_operands().for_each(|operand| *uses.entry(operand).or_default() += 1);
            match kind {
                NodeKind::Pick(_, list) | NodeKind::Loop(list) if !tick.is_table(list) => {
                    uses.extend(lists[list].iter().map(|&item| (item, 2)))
                }
                NodeKind::Load(array, _) => _ = uses.insert(array, 2),
                // Nobody can read `if if`.
                NodeKind::Select(condition, ..)
                    if matches!(self.nodes[condition].kind, NodeKind::Select(..)) =>
                {
                    _ = uses.insert(condition, 2)
                }
                _ => {}
            }
        }
        // An unnamed value borrows the name of its signal, or else of the next named value: `speed_part`.
        let mut owner = "value";
        for &id in computed.iter().rev() {
            let Naming { label, author, shared } = naming(id);
            owner = label.unwrap_or(owner);
            let owner = author.unwrap_or(owner);
            self.owners.insert(id, owner);
            let is_alias = matches!(self.nodes[id].kind, NodeKind::Unary(Op::Checked, _));
            if label.is_some() || (uses.get(&id) != Some(&1) && !is_alias) {
                self.names.insert(
                    id,
                    shared.or(label.map(str::to_owned)).unwrap_or_else(|| format!("{owner}_part")),
                );
            }
        }
        self.find_matches(computed, |id| uses.contains_key(&id));
        self.find_shortcuts(computed);
    }

    /// Writes `computed`, which all run together.
    pub fn statements(&mut self, code: &mut Writer, computed: &[NodeId]) {
        computed.iter().for_each(|&id| self.statement(code, id));
    }

    /// Writes the node `id`, or keeps its expression for its one user.
    pub fn statement(&mut self, code: &mut Writer, id: NodeId) {
        if self.absorbed.contains(&id) {
            return;
        }
        match self.nodes[id].kind {
            NodeKind::Loop(list) => self.write_loop_node(code, id, list),
            NodeKind::Store(ring, ..) if self.tick.windowed.contains(&ring) => {}
            _ if self.shortcuts.has_twin(id) => self.write_sine_and_cosine(code, id),
            _ => self.write_scalar(code, id),
        }
        self.store(code, id);
    }

    fn store(&mut self, code: &mut Writer, id: NodeId) {
        for (place, like) in self.stores.remove(&id).unwrap_or_default() {
            let value = self.value_like(id, like, true).text;
            if value != place {
                code.line(format!("{place} = {value};"));
            }
        }
    }

    /// Stores the nodes that take no statement, such as constants.
    pub fn store_the_rest(&mut self, code: &mut Writer) {
        Vec::from_iter(self.stores.keys().copied()).into_iter().for_each(|id| self.store(code, id));
    }

    fn write_scalar(&mut self, code: &mut Writer, id: NodeId) {
        let mut value = self.expression(id);
        if let NodeKind::Store(..) = self.nodes[id].kind {
            return code.line(value.text + ";");
        }
        let longest = if self.enums.contains_key(&id) { LONGEST_CHOICE } else { LONGEST_INLINE };
        let is_shared_alias =
            matches!(self.nodes[id].kind, NodeKind::Unary(Op::Checked, _)) && !value.is_name();
        if self.names.contains_key(&id)
            || is_shared_alias
            || value.text.len() > longest
            || value.text.contains('\n')
        {
            let name = self.new_name(id);
            code.lines(&["let ", &name, " = ", &value.text, ";"].concat());
            value = Expression::atom(name);
        }
        self.values.insert(id, value);
    }

    /// A name for the node `id` that no other variable has.
    pub fn new_name(&mut self, id: NodeId) -> String {
        let name =
            self.names.get(&id).cloned().unwrap_or_else(|| format!("{}_part", self.owners[&id]));
        self.namer.name(&name)
    }

    /// A node's value, in a place that fixes its type. A value of an enum is given as its position.
    pub fn value(&self, id: NodeId) -> String {
        self.operand(id, true).text
    }

    /// A node as a value of the enum `of`, or else as a number.
    pub fn value_as(
        &self,
        id: NodeId,
        of: Option<&EnumType>,
        is_typed_by_place: bool,
    ) -> Expression {
        match of {
            None => self.operand(id, is_typed_by_place),
            Some(of) if self.enums.get(&id).is_some_and(|own| ***own == *of) => self.held(id, true),
            Some(of) => Expression::atom(enums::at_position(of, &self.value(id))),
        }
    }

    /// `id` in the form that the node `like` is held in.
    pub fn value_like(&self, id: NodeId, like: NodeId, is_typed_by_place: bool) -> Expression {
        self.value_as(id, self.enums.get(&like).map(|of| &***of), is_typed_by_place)
    }

    pub fn operand(&self, id: NodeId, is_typed_by_place: bool) -> Expression {
        let held = self.held(id, is_typed_by_place);
        if self.enums.contains_key(&id) { held.cast(&self.types[0]) } else { held }
    }

    /// A node in the form that it is held in.
    pub fn held(&self, id: NodeId, is_typed_by_place: bool) -> Expression {
        let Node { kind, ty } = self.nodes[id];
        Expression::atom(match (self.values.get(&id), kind) {
            (Some(known), _) => return known.clone(),
            (None, NodeKind::Constant(word)) => {
                self.tick.generator.literal(ty, word, is_typed_by_place)
            }
            (None, NodeKind::Clock(Clock::Dt)) => "now.dt".to_owned(),
            (None, NodeKind::Clock(Clock::Time)) => "now.time".to_owned(),
            (None, NodeKind::Clock(Clock::Tick)) => {
                format!("{}::from_tick(now.tick)", self.types[0])
            }
            (None, NodeKind::Clock(Clock::IsMeasured)) => "now.is_measured".to_owned(),
            (None, NodeKind::Clock(Clock::Phase(ticks))) => {
                format!("{}.{}", self.model, phase_field(ticks))
            }
            (None, NodeKind::Prev(state)) if self.tick.rings.contains_key(&state) => {
                format!("{}.{}", self.model, self.tick.rings[&state])
            }
            (None, _) => (self.elsewhere)(id),
        })
    }

    pub fn expression(&self, id: NodeId) -> Expression {
        let types = [("int", self.types[0].as_str()), ("real", self.types[1].as_str())];
        let is_typed_by = |sibling: NodeId| self.nodes[sibling].constant().is_none();
        match self.nodes[id].kind {
            NodeKind::Unary(Op::Checked, a) => self.operand(a, false),
            NodeKind::Unary(op, a) => {
                Expression::operation(op, self.operand(a, false), None, &types)
            }
            NodeKind::Binary(op @ (Op::IntEq | Op::IntNe), a, b) if self.are_of_one_enum(a, b) => {
                Expression::operation(
                    op,
                    self.held(a, true),
                    Some(self.value_like(b, a, true)),
                    &types,
                )
            }
            // In 32 bits, the tick's number would first have to be saturated.
            NodeKind::Binary(Op::IntEq, a, b)
                if self.nodes[a].kind == NodeKind::Clock(Clock::Tick)
                    && self.nodes[b].constant() == Some(0) =>
            {
                let [tick, zero] = ["now.tick", "0"].map(|text| Expression::atom(text.to_owned()));
                Expression::operation(Op::IntEq, tick, Some(zero), &types)
            }
            NodeKind::Binary(Op::Hypot, a, b) if self.shortcuts.limits.contains_key(&id) => {
                let [a, b] = [a, b].map(|side| self.operand(side, false).text);
                let limit = self.value(self.shortcuts.limits[&id]);
                Expression::atom(format!("float::hypot_beside({a}, {b}, {limit})"))
            }
            NodeKind::Binary(op, a, b) => Expression::operation(
                op,
                self.operand(a, is_typed_by(b)),
                Some(self.operand(b, is_typed_by(a))),
                &types,
            ),
            NodeKind::Select(_, a, b) if a == b => self.value_like(a, id, false),
            NodeKind::Select(condition, a, b) => self.as_match(id).unwrap_or_else(|| {
                Expression::conditional(
                    self.operand(condition, true),
                    self.value_like(a, id, is_typed_by(b)),
                    self.value_like(b, id, true),
                )
            }),
            NodeKind::Pick(index, list) => {
                let first = match self.tick.is_table(list) {
                    true => format!("{}[0]", table_name(list)),
                    false => self.operand(self.tick.program.lists[list][0], false).text,
                };
                Expression::atom(format!(
                    "rt::pick(&{}, {}, {first})",
                    self.list(list),
                    self.operand(index, false).text
                ))
            }
            NodeKind::Interp(x, xs, ys) => Expression::atom(format!(
                "rt::interp({}, &{}, &{})",
                self.value(x),
                table_name(xs),
                table_name(ys)
            )),
            NodeKind::Load(array, index) if self.is_array(array) => {
                let array = self.value(array);
                Expression::atom(match self.nodes[index].constant() {
                    Some(index) => format!("{array}[{index}]"),
                    None => format!(
                        "rt::pick(&{array}, {}, {array}[0])",
                        self.operand(index, false).text
                    ),
                })
            }
            NodeKind::Load(ring, at) => Expression::atom(format!(
                "rt::ring::load(&{}, {})",
                self.value(ring),
                self.operand(at, false).text
            )),
            NodeKind::Store(ring, at, value) => {
                let (ring, at) = (&self.tick.rings[&ring], self.operand(at, false).text);
                Expression::atom(format!(
                    "rt::ring::store(&mut {}.{ring}, {at}, {})",
                    self.model,
                    self.value(value)
                ))
            }
            NodeKind::Constant(_)
            | NodeKind::Input(_)
            | NodeKind::Prev(_)
            | NodeKind::Clock(_)
            | NodeKind::Reduce(..)
            | NodeKind::Loop(_) => self.held(id, false),
        }
    }

    /// Whether its nodes are the program's own, rather than those of a loop's body.
    pub fn is_whole_tick(&self) -> bool {
        std::ptr::eq(self.nodes, &self.tick.program.nodes)
    }

    fn is_array(&self, id: NodeId) -> bool {
        if self.is_whole_tick() {
            self.tick.recipes.lengths.contains_key(&id)
        } else {
            self.arrays.contains(&id)
        }
    }

    /// Whether `a` is held as an enum, and `b` is a value of the same one.
    pub fn are_of_one_enum(&self, a: NodeId, b: NodeId) -> bool {
        self.enums.get(&a).is_some_and(|&of| match self.nodes[b].constant() {
            Some(position) => position < of.values.len() as u64,
            None => self.enums.get(&b) == Some(&of),
        })
    }

    fn list(&self, list: ListId) -> String {
        if self.tick.is_table(list) {
            return table_name(list);
        }
        let items: Vec<String> =
            self.tick.program.lists[list].iter().map(|&item| self.value(item)).collect();
        format!("[{}]", items.join(", "))
    }
}

pub(super) fn table_name(list: ListId) -> String {
    format!("TABLE_{}", list.index())
}
