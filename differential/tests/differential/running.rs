//! Compiles a model, and drives its interpreter.

use std::sync::Arc;

use hwml_compiler::design::SignalId;
use hwml_compiler::profile::Profile;
use hwml_compiler::source::InMemory;
use hwml_compiler::{Compilation, Options, compile_from};
use hwml_sim::{Interpreter, Value};

pub fn compile(file: &str, profile: Profile) -> Compilation {
    let files = InMemory::from_iter([("main.hwml.json", file)]);
    compile_from(&files, ".".as_ref(), &Options { profile, ..Options::default() })
}

/// An interpreter of `file`, which `seed` gave.
pub fn start(file: &str, profile: Profile, seed: u64) -> Interpreter {
    let Compilation { program, diagnostics, .. } = compile(file, profile);
    let program = program.unwrap_or_else(|| panic!("seed {seed}\n{file}{diagnostics:#?}"));
    Interpreter::new(Arc::new(program))
}

pub fn set_inputs(interpreter: &mut Interpreter, values: &[Value]) {
    values.iter().enumerate().for_each(|(slot, value)| interpreter.set(slot, value));
}

/// The scalars of `signals` in the last tick.
pub fn read(interpreter: &Interpreter, signals: &[SignalId]) -> Vec<Value> {
    let parts = signals.iter().flat_map(|&id| interpreter.program().signals[id].parts.iter());
    parts.map(|&part| interpreter.read(interpreter.probe(part).unwrap())).collect()
}

/// The paths of the signals that were out of range in the last tick.
pub fn outside(interpreter: &Interpreter) -> Vec<&str> {
    let program = interpreter.program();
    let ranges = program.ranges.iter().zip(interpreter.outside());
    let outside = ranges.filter(|&(_, is_outside)| is_outside);
    outside.map(|(range, _)| &*program.signals[range.signal].path).collect()
}
