//! What an exported model shows to the outside, under the names that the generated Rust has.

use std::collections::{HashMap, HashSet};

use hwml_compiler::codegen::{field_name, identifier, output_signals};
use hwml_compiler::design::{Field, NamedType, SignalId, Type};
use hwml_compiler::program::{Input, Program, SharedBuffer, Signal};

pub struct Interface<'p> {
    pub program: &'p Program,
    pub inputs: Vec<Port<'p>>,
    pub outputs: Vec<Port<'p>>,
    pub buffers: Vec<Buffer<'p>>,
    /// The structs and enums that those use, each after the ones that it holds.
    pub types: Vec<&'p NamedType>,
}

/// A field of `Inputs` or `Outputs`.
pub struct Port<'p> {
    pub id: SignalId,
    pub signal: &'p Signal,
    pub field: String,
    pub input: Option<&'p Input>,
}

/// A buffer that the application pushes to or pops from.
pub struct Buffer<'p> {
    pub path: &'p str,
    /// The method of `Model` that gives it.
    pub method: String,
    pub item: &'p Signal,
    pub shared: &'p SharedBuffer,
}

impl<'p> Interface<'p> {
    pub fn new(program: &'p Program) -> Self {
        let port = |id, input| {
            let signal = &program.signals[id];
            Port { id, signal, field: field_name(&signal.path, &signal.decl), input }
        };
        let inputs = Vec::from_iter(program.inputs.iter().map(|it| port(it.signal, Some(it))));
        let outputs = Vec::from_iter(output_signals(program).map(|id| port(id, None)));
        let buffers = Vec::from_iter(program.buffers.iter().map(|shared| {
            let path = &*program.scopes[shared.design.scope].path;
            let method = field_name(path, &shared.design.decl);
            Buffer { path, method, item: &program.signals[shared.design.item], shared }
        }));

        let (mut used, mut seen) = (Vec::new(), HashSet::new());
        let ports = inputs.iter().chain(&outputs).map(|port| port.signal);
        for signal in ports.chain(buffers.iter().map(|buffer| buffer.item)) {
            collect_types(&signal.ty, &mut seen, &mut used);
        }
        let declared: HashMap<_, _> = program.types.iter().map(|it| (&*it.name.text, it)).collect();
        let types = used.iter().filter_map(|name| declared.get(name).copied()).collect();
        Self { program, inputs, outputs, buffers, types }
    }
}

fn collect_types<'p>(ty: &'p Type, seen: &mut HashSet<&'p str>, used: &mut Vec<&'p str>) {
    match ty.innermost() {
        Type::Enum(of) if seen.insert(&of.name.text) => used.push(&of.name.text),
        Type::Struct(of) if seen.insert(&of.name) => {
            of.fields.iter().for_each(|field| collect_types(&field.ty, seen, used));
            used.push(&of.name);
        }
        _ => {}
    }
}

/// The type's path in the exported crate.
pub fn rust_path(named: &NamedType) -> String {
    format!("crate::model::{}", identifier(&named.name.text))
}

/// The Rust name of a struct's field.
pub fn member_name(field: &Field) -> String {
    field_name(&field.decl.name.text, &field.decl)
}
