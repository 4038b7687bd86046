//! Formulas on arrays against their twins, which spell out each element.

use fastrand::Rng;
use hwml_differential::generator::arrays::Model;
use hwml_sim::{Interpreter, Value};

use crate::running::{read, set_inputs, start};
use crate::samples::{profile_of, sample, seeds, spelling};

/// A line for each output and one for the range tests, unless the tick faults.
fn tick(interpreter: &mut Interpreter, inputs: &[Value]) -> Option<Vec<String>> {
    set_inputs(interpreter, inputs);
    interpreter.tick(None).ok()?;
    let program = interpreter.program();
    let outputs = program.outputs.iter().map(|&id| {
        format!("{}: {}", program.signals[id].path, spelling(&read(interpreter, &[id])).join(" "))
    });
    Some(outputs.chain([format!("{:?}", Vec::from_iter(interpreter.outside()))]).collect())
}

#[test]
fn arrays_compute_what_their_elements_would() {
    let (mut good, mut faulted) = (0, 0);
    for seed in seeds(1) {
        let rng = &mut Rng::with_seed(seed);
        let (model, profile) = (Model::random(rng, 6), profile_of(seed));
        let mut interpreters =
            [false, true].map(|is_twin| start(&model.file(is_twin), profile, seed));
        let program = interpreters[0].program();
        let types =
            program.inputs.iter().flat_map(|input| program.signals[input.signal].ty.scalars());
        let types = Vec::from_iter(types);
        for number in 0..16 {
            let odd_one = rng.usize(..2 * types.len());
            let inputs = Vec::from_iter(
                types
                    .iter()
                    .enumerate()
                    .map(|(slot, &ty)| sample(rng, ty, profile, slot == odd_one || number == 14)),
            );
            let [own, twin] = interpreters.each_mut().map(|interpreter| tick(interpreter, &inputs));
            let differing =
                own.iter().flatten().zip(twin.iter().flatten()).find(|(own, twin)| own != twin);
            let file = || model.file(false);
            assert!(own == twin, "seed {seed}, tick {number}: {differing:#?}\n{}", file());
            *(if own.is_some() { &mut good } else { &mut faulted }) += 1;
        }
    }
    assert!(good > 4 * faulted && faulted > 0, "{good} good ticks, {faulted} faults");
}
