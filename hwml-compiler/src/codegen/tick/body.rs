//! Writes the `let` statements of one function of a tick.

use rustc_hash::FxHashMap;

use super::expression::Expression;
use crate::codegen::Generator;
use crate::codegen::names::Namer;
use crate::codegen::writer::Writer;
use crate::ids::Id;
use crate::op::Scalar;
use crate::program::Nodes;
use crate::program::{ListId, Node, NodeId, NodeKind, decisive};

/// An expression longer than this gets a `let`, which keeps lines short and nesting shallow.
const LONGEST_INLINE: usize = 64;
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
];

/// Writes nodes as statements. A node that is used once and has no name of its own goes inside
/// its user's expression, and so is computed only in the branch that needs it.
pub(super) struct Body<'a> {
    generator: &'a Generator<'a>,
    nodes: &'a Nodes,
    /// The expression for a node that is not computed here.
    elsewhere: &'a dyn Fn(NodeId) -> String,
    values: FxHashMap<NodeId, Expression>,
    types: [String; 2],
}

impl<'a> Body<'a> {
    pub fn new(
        generator: &'a Generator<'a>,
        nodes: &'a Nodes,
        elsewhere: &'a dyn Fn(NodeId) -> String,
    ) -> Self {
        let types = [Scalar::Int, Scalar::Real].map(|ty| generator.scalar_type(ty));
        Self { generator, nodes, elsewhere, values: FxHashMap::default(), types }
    }

    /// Computes `computed` in order. Those in `kept` are read afterwards. `label` gives the signal
    /// that a node is the value of, and `shared_name` a name that wins over it.
    pub fn compute<'l>(
        &mut self,
        code: &mut Writer,
        computed: &[NodeId],
        kept: &[NodeId],
        label: impl Fn(NodeId) -> Option<&'l str>,
        shared_name: impl Fn(NodeId) -> Option<String>,
    ) {
        let lists = &self.generator.program.lists;
        let mut uses: FxHashMap<NodeId, usize> = kept.iter().map(|&id| (id, 2)).collect();
        for &id in computed {
            self.nodes[id]
                .kind
                .direct_operands()
                .for_each(|operand| *uses.entry(operand).or_default() += 1);
            match self.nodes[id].kind {
                NodeKind::Pick(_, list) if !self.generator.is_table(list) => {
                    uses.extend(lists[list].iter().map(|&item| (item, 2)));
                }
                // Nobody can read `if if`.
                NodeKind::Select(condition, ..)
                    if matches!(self.nodes[condition].kind, NodeKind::Select(..)) =>
                {
                    uses.insert(condition, 2);
                }
                _ => {}
            }
        }
        // An unnamed value is a step toward the next named one, and borrows its name: `speed_part`.
        let mut owners = vec!["value"; computed.len() + 1];
        for (at, &id) in computed.iter().enumerate().rev() {
            owners[at] = label(id).unwrap_or(owners[at + 1]);
        }

        let mut namer = Namer::new(RESERVED);
        for (&id, owner) in computed.iter().zip(owners) {
            let (mut value, is_named) = (self.expression(id), label(id).is_some());
            if is_named || uses.get(&id) != Some(&1) || value.text.len() > LONGEST_INLINE {
                let own_name = || if is_named { owner.to_owned() } else { format!("{owner}_part") };
                let name = namer.name(&shared_name(id).unwrap_or_else(own_name));
                code.line(["let ", &name, " = ", &value.text, ";"].concat());
                value = Expression::atom(name);
            }
            self.values.insert(id, value);
        }
    }

    /// A node's value, in a place that fixes its type.
    pub fn value(&self, id: NodeId) -> String {
        self.operand(id, true).text
    }

    fn operand(&self, id: NodeId, is_typed_by_place: bool) -> Expression {
        let Node { kind, ty } = self.nodes[id];
        Expression::atom(match (self.values.get(&id), kind) {
            (Some(known), _) => return known.clone(),
            (None, NodeKind::Constant(word)) => self.generator.literal(ty, word, is_typed_by_place),
            (None, NodeKind::Dt) => "now.dt".to_owned(),
            (None, NodeKind::Time) => "now.time".to_owned(),
            (None, NodeKind::Tick) => format!("{}::from_tick(now.tick)", self.types[0]),
            (None, _) => (self.elsewhere)(id),
        })
    }

    fn expression(&self, id: NodeId) -> Expression {
        let types = [("int", self.types[0].as_str()), ("real", self.types[1].as_str())];
        let beside = |id: NodeId, sibling: NodeId| {
            self.operand(id, self.nodes[sibling].constant().is_none())
        };
        match self.nodes[id].kind {
            NodeKind::Unary(op, a) => {
                Expression::operation(op, self.operand(a, false), None, &types)
            }
            NodeKind::Binary(op, a, b) => {
                Expression::operation(op, beside(a, b), Some(beside(b, a)), &types)
            }
            NodeKind::Select(condition, a, b) => Expression::conditional(
                self.operand(condition, true),
                beside(a, b),
                self.operand(b, true),
            ),
            NodeKind::Pick(index, list) => {
                let first = match self.generator.is_table(list) {
                    true => format!("{}[0]", table_name(list)),
                    false => self.operand(self.generator.program.lists[list][0], false).text,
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
            NodeKind::Constant(_)
            | NodeKind::Input(_)
            | NodeKind::Prev(_)
            | NodeKind::Dt
            | NodeKind::Time
            | NodeKind::Tick => self.operand(id, false),
        }
    }

    fn list(&self, list: ListId) -> String {
        if self.generator.is_table(list) {
            return table_name(list);
        }
        let items: Vec<String> =
            self.generator.program.lists[list].iter().map(|&item| self.value(item)).collect();
        format!("[{}]", items.join(", "))
    }

    /// The fewest tests that tell whether any of `witnesses` fails. A NaN that flows into one of
    /// `watched` needs no test, since the caller tests those.
    pub fn failure_tests(&self, witnesses: &[NodeId], watched: &[NodeId]) -> Vec<String> {
        let test = |id: NodeId| match self.nodes[id].ty {
            Scalar::Bool => self.operand(id, true).beside("|"),
            _ => format!("float::is_nan({})", self.operand(id, false).text),
        };
        let needed = decisive(self.nodes, &[witnesses, watched].concat(), |id| {
            self.values.contains_key(&id)
        });
        needed.into_iter().filter(|id| !watched.contains(id)).map(test).collect()
    }

    /// Binds `witnesses` as an array, and tells whether it holds `nan` or `true` for a failure.
    pub fn witness_array(&self, code: &mut Writer, witnesses: &[NodeId]) -> &'static str {
        let is_bool = |id: NodeId| self.nodes[id].ty == Scalar::Bool;
        let are_bools = witnesses.iter().all(|&id| is_bool(id));
        let item = |&id: &NodeId| match is_bool(id) && !are_bools {
            true => format!("rt::nan_if({})", self.value(id)),
            false => self.operand(id, false).text,
        };
        code.list("let witnesses = [", witnesses.iter().map(item), "];");
        if are_bools { "true" } else { "nan" }
    }
}

/// Opens an `if` on any of `tests`. With `|` the optimizer tests several at once, and branches once.
pub(super) fn open_if_any(code: &mut Writer, tests: &[String]) {
    if tests.iter().map(String::len).sum::<usize>() < 80 {
        return code.line(format!("if {} {{", tests.join(" | ")));
    }
    for (index, test) in tests.iter().enumerate() {
        code.line([if index == 0 { "if " } else { "| " }, test].concat());
    }
    code.line("{");
}

pub(super) fn table_name(list: ListId) -> String {
    format!("TABLE_{}", list.index())
}
