//! Lists a program's inputs and outputs as scalars, for traces, devices and reports.
//!
//! A struct or an array gives one entry for each of its scalars, such as `accel[0]`.

use std::ops::Range;
use std::sync::Arc;

use hwml_compiler::design::{ROOT, SignalId};
use hwml_compiler::program::{NodeId, Program};
use hwml_compiler::syntax::{Source, Target};

use crate::trace::Inputs;
use crate::value::{Field, Value};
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

/// One scalar of an external input.
#[derive(Clone, Debug)]
pub struct InputPart {
    /// The slot to pass to [`Interpreter::set`](crate::Interpreter::set).
    pub slot: usize,
    /// Where the model says that its value comes from.
    pub source: Option<Source>,
    /// Its default.
    pub default: Option<Value>,
    /// False if its value is ignored: a simulation feeds it, or it belongs to one that is off.
    pub is_needed: bool,
}

/// A signal's path in traces. A signal called `tick`, `time` or `dt` gets the entry file's stem in
/// front, as in `main.time`, because traces have their own columns of those names.
fn trace_path(program: &Program, id: SignalId) -> String {
    let path = &program.signals[id].path;
    match path.as_str() {
        "tick" | "time" | "dt" if program.signals[id].scope == ROOT => {
            format!("{}.{path}", program.stem)
        }
        "tick" | "time" | "dt" => format!("{}/{path}", program.stem),
        _ => path.clone(),
    }
}

fn fields(program: &Program, id: SignalId) -> impl Iterator<Item = Field> {
    let signal = &program.signals[id];
    let is_external = program.inputs.binary_search_by_key(&id, |input| input.signal).is_ok();
    let inferred = signal.inferred_unit.as_ref().filter(|_| !is_external);
    let unit = signal.decl.unit.as_ref().map(|unit| &unit.text).or(inferred);
    let path =
        if signal.ty.scalar().is_some() { trace_path(program, id) } else { signal.path.clone() };
    signal.ty.parts().into_iter().map(move |part| Field {
        path: format!("{path}{}", part.suffix),
        kind: kind_of(part.scalar, program.profile),
        unit: part.unit.as_ref().or(unit).map(|unit| unit.to_string()),
    })
}

fn columns(
    program: &Program,
    signal: SignalId,
    parts: Range<usize>,
) -> impl Iterator<Item = Column> {
    let all = fields(program, signal).zip(program.signals[signal].parts.iter());
    all.take(parts.end).skip(parts.start).map(move |(field, &node)| Column { field, signal, node })
}

/// The outputs that go to `target`, or with `None` all of them.
pub fn outputs(program: &Program, target: Option<Target>) -> Vec<Column> {
    let chosen = program
        .outputs
        .iter()
        .filter(|&&id| target.is_none() || program.signals[id].decl.target == target);
    chosen.flat_map(|&id| columns(program, id, 0..usize::MAX)).collect()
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

/// The external inputs: an index of their names, and their details in the same order.
pub fn inputs(program: &Program) -> (Arc<Inputs>, Vec<InputPart>) {
    let all = program.inputs.iter().flat_map(|input| fields(program, input.signal));
    let parts = program.inputs.iter().flat_map(|input| {
        input.slots.clone().zip(&input.defaults).map(|(slot, default)| InputPart {
            slot,
            source: program.signals[input.signal].decl.source,
            default: default.and_then(|id| constant(program, id)),
            is_needed: input.is_needed,
        })
    });
    (Arc::new(Inputs::new(all.collect(), &program.stem)), parts.collect())
}

/// A signal's `range`, as in `[0, null]`.
pub fn range_text(program: &Program, id: SignalId) -> Option<String> {
    let end = |end: Option<NodeId>| {
        end.and_then(|node| constant(program, node))
            .map_or("null".to_owned(), |value| value.to_string())
    };
    let [low, high] = program.signals[id].range?.map(end);
    Some(format!("[{low}, {high}]"))
}
