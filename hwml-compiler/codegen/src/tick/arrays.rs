//! Writes the loops over long arrays.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{ListId, NodeId};
use hwml_model::reduction::{Reduction, middle};
use rustc_hash::FxHashMap;

use super::Tick;
use super::body::{Body, table_name};
use super::expression::Expression;
use super::labels::Naming;
use crate::alike::are_all_same;
use crate::arrays::{Array, Lanes, Leaf, Position, Source, Step, Terms, View};
use crate::ports::Port;
use crate::writer::Writer;

/// The variables of one loop.
struct Counters {
    row: Option<String>,
    column: String,
    term: String,
    columns: usize,
}

impl Tick<'_> {
    /// The Rust type of the node `id`, which may be an array.
    pub(super) fn rust_type(&self, id: NodeId) -> String {
        self.repeated(id, self.generator.scalar_type(self.program.nodes[id].ty))
    }

    /// `element`, or an array of it if the node `id` is one.
    pub(super) fn repeated(&self, id: NodeId, element: String) -> String {
        match self.recipes.lengths.get(&id) {
            Some(length) => format!("[{element}; {length}]"),
            None => element,
        }
    }

    /// An array of constant nodes, as an expression.
    pub(super) fn constants(&self, items: &[NodeId]) -> String {
        if are_all_same(items) {
            return format!("[{}; {}]", self.constant(items[0]), items.len());
        }
        let mut code = Writer::default();
        code.list("[", items.iter().map(|&item| self.constant(item)), "]");
        Vec::from_iter(code.finish().lines().map(str::trim)).join("\n")
    }

    /// The one node of the output `port`, if that is a long array.
    pub(super) fn whole_output(&self, port: &Port<'_>) -> Option<NodeId> {
        self.program.signals[port.id]
            .parts
            .first()
            .copied()
            .filter(|id| self.recipes.lengths.contains_key(id))
    }

    /// A value for the output `port` until it is given its own.
    pub(super) fn blank_output(&self, port: &Port<'_>) -> String {
        self.generator
            .port_value_of_numbers(&port.signal.ty, port.unit(), &mut |ty| self.generator.zero(ty))
    }

    /// Writes the loop that gives the output `port` the elements of `array`.
    pub(super) fn fill_output(&self, code: &mut Writer, port: &Port<'_>, array: &str) {
        let ty = port.signal.ty.innermost().scalar().unwrap_or(Scalar::Real);
        let value = self.generator.outward(ty, port.unit(), "value".to_owned());
        copy_elements(code, &port.flattened("outputs", "_mut"), array, &value);
    }
}

/// `value` makes an element of `to` from one of `from`, which it calls `value`.
fn copy_elements(code: &mut Writer, to: &str, from: &str, value: &str) {
    code.line(format!("for (slot, &value) in {to}.iter_mut().zip({from}.iter()) {{"));
    code.line(format!("*slot = {value};"));
    code.line("}");
}

/// `first + 50 * i - j`. What is subtracted comes last, so that no step is negative.
fn sum(first: usize, terms: &[(isize, &str)]) -> String {
    let term = |&(step, name): &(isize, &str)| match step.unsigned_abs() {
        1 => name.to_owned(),
        step => format!("{step} * {name}"),
    };
    let mut added = Vec::from_iter(terms.iter().filter(|(step, _)| *step > 0).map(term));
    if first > 0 || added.is_empty() {
        added.insert(0, first.to_string());
    }
    let taken = terms.iter().filter(|(step, _)| *step < 0).map(term);
    Vec::from_iter([added.join(" + ")].into_iter().chain(taken)).join(" - ")
}

impl Body<'_> {
    /// Writes the `Loop` node `id`, whose operands are `list`.
    pub fn write_loop_node(&mut self, code: &mut Writer, id: NodeId, list: ListId) {
        let (tick, ty) = (self.tick, self.nodes[id].ty);
        let (source, operands) = (&tick.recipes.of_loops[&list].source, &tick.program.lists[list]);
        if let Source::Table(table) = source {
            self.values.insert(id, Expression::atom(table_name(*table)));
            return;
        }
        let is_looped = matches!(source, Source::Filled { loops, .. } if !loops.is_empty());
        // Loops fill a state's next value where it belongs.
        let place = self.stores.get(&id).filter(|_| is_looped).map(|stores| stores[0].0.clone());
        let name = place.clone().unwrap_or_else(|| self.new_name(id));
        let declare = |code: &mut Writer| {
            let zeros = tick.repeated(id, tick.generator.zero(ty));
            code.line(match place {
                Some(_) => format!("{name} = {zeros};"),
                None => format!("let mut {name}: {} = {zeros};", tick.rust_type(id)),
            })
        };
        match source {
            Source::Table(_) => {}
            Source::Input(signal) => {
                let (from, value) = &tick.long_inputs[signal];
                declare(code);
                copy_elements(code, &name, from, value);
            }
            Source::Window { ring, length } => {
                let ring = format!("{}.{}", self.model, tick.rings[ring]);
                let (position, value) =
                    (self.operand(operands[0], false).text, self.value(operands[1]));
                let element = tick.generator.scalar_type(ty);
                code.line(format!("rt::ring::store_twice(&mut {ring}, {position}, {value});"));
                code.line(format!(
                    "let {name}: &[{element}; {length}] = rt::ring::window(&{ring}, {position});"
                ));
                self.values.insert(id, Expression::atom(format!("(*{name})")));
                return;
            }
            Source::Reduced(terms) => {
                let counters = self.counters(1, 1);
                let value = self.reduction(code, terms, operands, &counters);
                code.line(format!("let {name} = {value};"));
            }
            Source::Filled { length, singles, .. } if singles.len() == *length => {
                let values = singles.iter().map(|&(_, operand)| self.value(operands[operand]));
                code.list(&format!("let {name}: {} = [", tick.rust_type(id)), values, "];");
            }
            Source::Filled { loops, singles, .. } => {
                declare(code);
                loops.iter().for_each(|lanes| self.write_lanes(code, &name, lanes, operands));
                for &(index, operand) in singles {
                    code.line(format!("{name}[{index}] = {};", self.value(operands[operand])));
                }
            }
        }
        self.values.insert(id, Expression::atom(name));
    }

    fn counters(&mut self, rows: usize, columns: usize) -> Counters {
        let [i, j, term] = self
            .counter_names
            .get_or_insert_with(|| ["i", "j", "k"].map(|name| self.namer.name(name)))
            .clone();
        if rows > 1 {
            Counters { row: Some(i), column: j, term, columns }
        } else {
            Counters { row: None, column: i, term, columns }
        }
    }

    fn write_lanes(&mut self, code: &mut Writer, name: &str, lanes: &Lanes, operands: &[NodeId]) {
        let (counters, int) = (
            self.counters(lanes.rows, lanes.columns),
            self.tick.generator.scalar_type(Scalar::Int),
        );
        let mut texts = FxHashMap::default();
        for (id, leaf) in &lanes.leaves {
            let text = match leaf {
                Leaf::Shared(operand) => self.operand(operands[*operand], false).text,
                Leaf::Whole(operand) => self.value(operands[*operand]),
                Leaf::Element(array, position) => {
                    let (array, index) =
                        (self.array(*array, operands), self.index(code, position, &counters, 0));
                    // The optimizer sees that a grid stays inside its array; a table needs a form that cannot panic.
                    match position {
                        Position::Grid(..) => format!("{array}[{index}]"),
                        Position::Listed(_) => format!("rt::arrays::at(&{array}, {index})"),
                    }
                }
                Leaf::Counter(position) => match self.index(code, position, &counters, 0) {
                    index if index.contains(' ') => format!("(({index}) as {int})"),
                    index => format!("({index} as {int})"),
                },
                Leaf::Reduced(terms) => self.reduction(code, terms, operands, &counters),
            };
            texts.insert(*id, text);
        }
        let target = self.index(code, &lanes.target, &counters, 0);
        if let Some(row) = &counters.row {
            code.line(format!("for {row} in 0..{} {{", lanes.rows));
        }
        code.line(format!("for {} in 0..{} {{", counters.column, lanes.columns));
        let elsewhere = |id: NodeId| texts[&id].clone();
        let mut body = Body::new(self.tick, &lanes.nodes, self.model, &elsewhere);
        let is_whole = |(id, leaf): &(NodeId, Leaf)| matches!(leaf, Leaf::Whole(_)).then_some(*id);
        body.arrays = lanes.leaves.iter().filter_map(is_whole).collect();
        let is_reduced = |id: NodeId| {
            lanes.leaves.iter().any(|(own, leaf)| *own == id && matches!(leaf, Leaf::Reduced(_)))
        };
        let computed = Vec::from_iter(
            lanes.nodes.ids().filter(|&id| !lanes.nodes[id].kind.is_leaf() || is_reduced(id)),
        );
        // Its variables must not hide those that it reads.
        std::mem::swap(&mut body.namer, &mut self.namer);
        body.plan(&computed, &[], |_| Naming { author: Some("element"), ..Naming::default() });
        let element = lanes.nodes.ids().next_back().unwrap_or_default();
        let steps = computed.strip_suffix(&[element]).unwrap_or(&computed);
        body.statements(code, steps);
        let value = body.expression(element).text;
        let store = match lanes.target {
            Position::Grid(..) => format!("{name}[{target}] = {value};"),
            Position::Listed(_) => format!("rt::arrays::set(&mut {name}, {target}, {value});"),
        };
        code.lines(&store);
        std::mem::swap(&mut body.namer, &mut self.namer);
        code.lines(if counters.row.is_some() { "}\n}" } else { "}" });
    }

    fn array(&self, array: Array, operands: &[NodeId]) -> String {
        match array {
            Array::Operand(operand) => self.value(operands[operand]),
            Array::Table(list) => table_name(list),
        }
    }

    /// The index at `position`, moved on by `step` for each term of a reduction.
    fn index(
        &mut self,
        code: &mut Writer,
        position: &Position,
        counters: &Counters,
        step: isize,
    ) -> String {
        let grid = |first: usize, [down, across]: [isize; 2], step: isize| {
            let row = counters.row.as_deref().map_or((0, ""), |row| (down, row));
            sum(first, &[row, (across, &counters.column), (step, &counters.term)])
        };
        match position {
            &Position::Grid(first, steps) => grid(first, steps, step),
            Position::Listed(indices) => {
                let start =
                    self.look_up(code, indices, &grid(0, [counters.columns as isize, 1], 0));
                match step {
                    0 => start,
                    1.. => format!("{start} + {}", sum(0, &[(step, &counters.term)])),
                    _ => format!("{start} - {}", sum(0, &[(-step, &counters.term)])),
                }
            }
        }
    }

    /// Writes a table of `indices`, and gives the expression for the one at `index`.
    fn look_up(&mut self, code: &mut Writer, indices: &[usize], index: &str) -> String {
        let table = self.namer.name("indices").to_uppercase();
        code.index_table(&table, indices);
        format!("(rt::arrays::at(&{table}, {index}) as usize)")
    }

    fn reduction(
        &mut self,
        code: &mut Writer,
        terms: &Terms,
        operands: &[NodeId],
        counters: &Counters,
    ) -> String {
        let mut element = |View { array, start, step }: &View| {
            let index = match step {
                Step::Even(step) => self.index(code, start, counters, *step),
                Step::Listed(indices) => {
                    let position = self.index(code, start, counters, 1);
                    self.look_up(code, indices, &position)
                }
            };
            Expression::atom(format!("rt::arrays::at(&{}, {index})", self.array(*array, operands)))
        };
        let mut elements = Vec::from_iter(terms.views.iter().map(&mut element)).into_iter();
        let (first, second) = (elements.next().unwrap_or_default(), elements.next());
        let (count, k) = (terms.count, &counters.term);
        let (term, join) = match terms.reduction {
            None => (Expression::operation(Op::IsNan, first, None, &[]), Op::Or),
            Some(Reduction::Fold(join)) => (first, join),
            Some(Reduction::Dot(join, times)) => {
                (Expression::operation(times, first, second, &[]), join)
            }
            Some(Reduction::Middle(_, is_upper)) => {
                let items = format!("::core::array::from_fn(|{k}| {})", first.text);
                return format!(
                    "rt::arrays::ranked::<_, {count}>({items}, {})",
                    middle(count, is_upper)
                );
            }
        };
        let [a, b] = ["a", "b"].map(|name| Expression::atom(name.to_owned()));
        format!(
            "rt::arrays::fold({count}, |{k}| {}, |a, b| {})",
            term.text,
            Expression::operation(join, a, Some(b), &[]).text
        )
    }
}
