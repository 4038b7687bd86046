//! Formulas on arrays against their twins, which spell out each element.

use std::sync::Arc;

use fastrand::Rng;
use hwml_compiler::profile::{IntType, Profile, RealType};
use hwml_compiler::program::{Program, Signal};
use hwml_compiler::source::InMemory;
use hwml_compiler::{Options, compile_from};
use hwml_differential::generator::arrays::Model;
use hwml_sim::{Interpreter, Value};

use crate::samples::{sample, seeds, spelling};

fn compile(file: &str, profile: Profile) -> Arc<Program> {
    let files = InMemory::from_iter([("main.hwml.json", file)]);
    let compilation =
        compile_from(&files, ".".as_ref(), &Options { profile, ..Options::default() });
    Arc::new(compilation.program.unwrap_or_else(|| panic!("{file}{:#?}", compilation.diagnostics)))
}

/// A line for each output and one for the range tests, unless the tick faults.
fn tick(interpreter: &mut Interpreter, program: &Program, inputs: &[Value]) -> Option<Vec<String>> {
    inputs.iter().enumerate().for_each(|(slot, value)| interpreter.set(slot, value));
    interpreter.tick(None).ok()?;
    let output = |signal: &Signal| {
        let read = |&part| interpreter.read(interpreter.probe(part).unwrap());
        format!(
            "{}: {}",
            signal.path,
            spelling(&Vec::from_iter(signal.parts.iter().map(read))).join(" ")
        )
    };
    let outputs = program.outputs.iter().map(|&id| output(&program.signals[id]));
    Some(outputs.chain([format!("{:?}", Vec::from_iter(interpreter.outside()))]).collect())
}

#[test]
fn arrays_compute_what_their_elements_would() {
    let (mut good, mut faulted) = (0, 0);
    for seed in seeds(1) {
        let rng = &mut Rng::with_seed(seed);
        let profile = Profile {
            real: RealType::ALL[seed as usize % 4],
            int: IntType::ALL[seed as usize / 4 % 2],
        };
        let model = Model::random(rng, 6);
        let programs = [false, true].map(|is_twin| compile(&model.file(is_twin), profile));
        let mut interpreters = programs.clone().map(Interpreter::new);
        let types = Vec::from_iter(
            programs[0]
                .inputs
                .iter()
                .flat_map(|input| programs[0].signals[input.signal].ty.scalars()),
        );
        for number in 0..16 {
            let odd_one = rng.usize(..2 * types.len());
            let inputs = Vec::from_iter(
                types
                    .iter()
                    .enumerate()
                    .map(|(slot, &ty)| sample(rng, ty, profile, slot == odd_one || number == 14)),
            );
            let [own, twin] =
                [0, 1].map(|which| tick(&mut interpreters[which], &programs[which], &inputs));
            let differing =
                own.iter().flatten().zip(twin.iter().flatten()).find(|(own, twin)| own != twin);
            let file = || model.file(false);
            assert!(own == twin, "seed {seed}, tick {number}: {differing:#?}\n{}", file());
            *(if own.is_some() { &mut good } else { &mut faulted }) += 1;
        }
    }
    assert!(good > 4 * faulted && faulted > 0, "{good} good ticks, {faulted} faults");
}
