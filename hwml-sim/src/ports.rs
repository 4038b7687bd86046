//! Lists a program's inputs and outputs as scalars, for traces, devices and reports.
//!
//! A struct or an array gives one entry for each of its scalars, such as `accel[0]`.

use std::ops::Range;
use std::sync::Arc;

use hwml_compiler::design::{ROOT, ScopeId, SignalId};
use hwml_compiler::program::{Input, NodeId, Program, Signal};
use hwml_compiler::syntax::{Source, Target};

use crate::trace::Inputs;
use crate::value::{Field, Kind, Value};
use crate::word::{constant, kind_of};

/// One scalar of a signal that ticks compute.
#[derive(Clone, Debug)]
pub struct Column {
    /// Its path, type and unit.
    pub field: Field,
    /// The signal that it is part of.
    pub signal: SignalId,
    /// The node that computes it.
    pub node: NodeId,
}

/// Where the values of an [`InputPart`] go.
#[derive(Clone, Debug)]
pub enum Sink {
    /// The slot to pass to [`Interpreter::set`](crate::Interpreter::set).
    Slot(usize),
    /// A buffer that the application pushes to.
    Buffer {
        /// The index to pass to [`Interpreter::push`](crate::Interpreter::push).
        index: usize,
        /// The positions of all the scalars of an item.
        positions: Range<usize>,
    },
}

/// One scalar of an external input, or of the item of a buffer that the application pushes to.
#[derive(Clone, Debug)]
pub struct InputPart {
    /// Where its values go.
    pub sink: Sink,
    /// Where the model says that its value comes from.
    pub source: Option<Source>,
    /// Its default.
    pub default: Option<Value>,
    /// False if its value is ignored: a simulation feeds it, or it belongs to one that is off.
    pub is_needed: bool,
}

impl InputPart {
    /// Whether it belongs to a buffer, so that each value is pushed and none is held.
    pub fn is_item(&self) -> bool {
        matches!(self.sink, Sink::Buffer { .. })
    }
}

/// A signal's path in traces. A signal called `tick`, `time` or `dt` gets the entry file's stem in
/// front, as in `main.time`, because traces have their own columns of those names.
fn trace_path(program: &Program, path: &str, scope: ScopeId) -> String {
    match path {
        "tick" | "time" | "dt" if scope == ROOT => format!("{}.{path}", program.stem),
        "tick" | "time" | "dt" => format!("{}/{path}", program.stem),
        _ => path.to_owned(),
    }
}

fn fields(program: &Program, id: SignalId) -> Vec<Field> {
    let signal = &program.signals[id];
    let is_external = program.inputs.binary_search_by_key(&id, |input| input.signal).is_ok();
    fields_at(program, signal, (&signal.path, signal.scope), is_external)
}

/// The scalars of `signal`, under a path that is declared in a scope.
fn fields_at(
    program: &Program,
    signal: &Signal,
    (path, scope): (&str, ScopeId),
    is_external: bool,
) -> Vec<Field> {
    let unit = signal.port_unit(is_external);
    let path = if signal.ty.scalar().is_some() {
        trace_path(program, path, scope)
    } else {
        path.to_owned()
    };
    let fields = signal.ty.parts().into_iter().map(|part| Field {
        path: format!("{path}{}", part.suffix),
        kind: if part.choices.is_some() {
            Kind::Enum
        } else {
            kind_of(part.scalar, program.profile)
        },
        unit: part.unit.as_ref().or(unit).map(|unit| unit.to_string()),
        choices: part.choices,
    });
    fields.collect()
}

fn columns(
    program: &Program,
    signal: SignalId,
    parts: Range<usize>,
) -> impl Iterator<Item = Column> {
    let all = fields(program, signal).into_iter().zip(program.signals[signal].parts.iter());
    all.take(parts.end).skip(parts.start).map(move |(field, &node)| Column { field, signal, node })
}

/// Each scalar of a signal that ticks compute.
pub fn of_signal(program: &Program, signal: SignalId) -> impl Iterator<Item = Column> {
    columns(program, signal, 0..usize::MAX)
}

/// The external inputs, without the hidden ones of a test.
pub(crate) fn external(program: &Program) -> impl Iterator<Item = &Input> {
    let is_hidden = |signal| program.scenario.as_ref().is_some_and(|test| test.owns_input(signal));
    program.inputs.iter().filter(move |input| !is_hidden(input.signal))
}

/// The outputs that go to `target`, or with `None` all of them.
pub fn outputs(program: &Program, target: Option<Target>) -> Vec<Column> {
    let chosen = program
        .outputs
        .iter()
        .filter(|&&id| target.is_none() || program.signals[id].decl.target == target);
    chosen.flat_map(|&id| of_signal(program, id)).collect()
}

/// The outputs, and if the program is of a test, what its checks read, its measures and its checks.
pub fn of_replay(program: &Program) -> Vec<Column> {
    let mut columns = outputs(program, None);
    let mut seen: std::collections::HashSet<_> = program.outputs.iter().copied().collect();
    let is_constant = |column: &Column| program.nodes[column.node].constant().is_some();
    let is_result =
        |id| program.scenario.iter().any(|test| test.results().any(|result| result == id));
    for id in program.tested().filter(|&id| seen.insert(id)) {
        columns
            .extend(of_signal(program, id).filter(|column| is_result(id) || !is_constant(column)));
    }
    columns
}

/// The signals that the compiler's `expose` option asked for, without repeats.
pub fn exposed(program: &Program) -> Vec<Column> {
    let mut seen = std::collections::HashSet::new();
    let all = program
        .exposed
        .iter()
        .flat_map(|exposed| columns(program, exposed.signal, exposed.parts.clone()));
    all.filter(|column| seen.insert(column.field.path.clone())).collect()
}

/// The external inputs, and after them the buffers that the application pushes to: an index of
/// their names, and their details in the same order.
pub fn inputs(program: &Program) -> (Arc<Inputs>, Vec<InputPart>) {
    let all = external(program).flat_map(|input| fields(program, input.signal));
    let parts = external(program).flat_map(|input| {
        input.slots.clone().zip(defaults(program, input)).map(|(slot, default)| InputPart {
            sink: Sink::Slot(slot),
            source: program.signals[input.signal].decl.source,
            default,
            is_needed: input.is_needed,
        })
    });
    let (mut parts, mut items): (Vec<_>, _) = (parts.collect(), Vec::new());
    let buffers = program.buffers.iter().map(|buffer| &buffer.design).enumerate();
    for (index, buffer) in buffers.filter(|(_, buffer)| buffer.is_pushed) {
        let scope = &program.scopes[buffer.scope];
        let place = (&*scope.path, scope.parent.unwrap_or(ROOT));
        let item = fields_at(program, &program.signals[buffer.item], place, true);
        let positions = parts.len()..parts.len() + item.len();
        let sink = Sink::Buffer { index, positions: positions.clone() };
        parts.resize(
            positions.end,
            InputPart { sink, source: None, default: None, is_needed: true },
        );
        items.push(item);
    }
    (Arc::new(Inputs::with_buffers(all.collect(), items, &program.stem)), parts)
}

/// The default of each scalar of an input.
pub fn defaults(program: &Program, input: &Input) -> impl Iterator<Item = Option<Value>> {
    input.defaults.iter().map(|default| constant(program, (*default)?))
}

/// The ends of a signal's `range`, each `None` if it is open.
pub fn range(program: &Program, id: SignalId) -> Option<[Option<Value>; 2]> {
    Some(program.signals[id].range?.map(|end| constant(program, end?)))
}

/// A signal's `range`, as in `[0, null]`.
pub fn range_text(program: &Program, id: SignalId) -> Option<String> {
    let [low, high] =
        range(program, id)?.map(|end| end.map_or("null".to_owned(), |end| end.to_string()));
    Some(format!("[{low}, {high}]"))
}
