//! The interpreter and the prover against the plain rules of time, on random schedules.

use std::sync::Arc;

use fastrand::Rng;
use hwml_compiler::source::InMemory;
use hwml_compiler::{Compilation, Options, compile_from};
use hwml_differential::generator::timing::{INPUTS, Model};
use hwml_sim::{Interpreter, Value};

use crate::samples::seeds;
use crate::schedules::Reference;

const TICKS: usize = 60;

fn compile(file: &str) -> Compilation {
    compile_from(
        &InMemory::from_iter([("main.hwml.json", file)]),
        ".".as_ref(),
        &Options::default(),
    )
}

/// Inputs that stay for a while, so that timers get somewhere.
fn change(rng: &mut Rng, inputs: &mut [f64; INPUTS]) {
    for input in inputs {
        *input = if rng.u8(..3) == 0 { f64::from(rng.i8(-12..=12)) / 4.0 } else { *input };
    }
}

#[test]
fn the_interpreter_follows_the_rules_of_time() {
    let (mut good, mut faulted) = (0, 0);
    for seed in seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let (model, is_measured) = (Model::random(rng, 12, 0.5), seed % 3 == 0);
        let file = model.file("");
        let compilation = compile(&file);
        let program = Arc::new(
            compilation
                .program
                .unwrap_or_else(|| panic!("seed {seed}\n{file}{:#?}", compilation.diagnostics)),
        );
        let id_of = |signal: usize| {
            program
                .signals
                .ids()
                .find(|&id| program.signals[id].path.replace('/', ".") == model.path(signal))
                .unwrap()
        };
        let ids = Vec::from_iter((0..model.signals.len()).map(id_of));

        let (mut interpreter, mut reference, mut inputs) =
            (Interpreter::new(Arc::clone(&program)), Reference::new(&model), [0.0; INPUTS]);
        let mut place = format!("seed {seed}\n{file}");
        for _ in 0..TICKS {
            change(rng, &mut inputs);
            inputs
                .iter()
                .enumerate()
                .for_each(|(slot, &value)| interpreter.set(slot, &Value::Double(value)));
            let step = is_measured.then(|| [0.01, 0.01, 0.004, 0.03, 0.0][rng.usize(..5)]);
            place += &format!("inputs {inputs:?}, step {step:?}\n");
            let is_good = reference.tick(&inputs, step).is_ok();
            assert_eq!(interpreter.tick(step).is_ok(), is_good, "{place}");
            if !is_good {
                faulted += 1;
                continue;
            }
            let outside = Vec::from_iter(
                program
                    .ranges
                    .iter()
                    .zip(interpreter.outside())
                    .filter_map(|(range, is_outside)| is_outside.then_some(range.signal)),
            );
            for (signal, &id) in ids.iter().enumerate() {
                let found = interpreter
                    .read(interpreter.probe(program.signals[id].parts[0]).unwrap())
                    .to_f64();
                assert_eq!(
                    (found, outside.contains(&id)),
                    (reference.values[signal], reference.is_outside[signal]),
                    "s{signal}, {place}"
                );
            }
            good += 1;
        }
    }
    println!("{good} good ticks, {faulted} faults");
    assert!(good > faulted && faulted > good / 100);
}

/// Each claim here is just false: a run has broken it, though on as few ticks as can be.
#[test]
fn no_claim_that_a_run_breaks_is_proven() {
    for seed in seeds(1).step_by(4) {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::random(rng, 9, 0.3);
        let (mut reference, mut inputs, mut rows) =
            (Reference::new(&model), [0.0; INPUTS], Vec::new());
        for _ in 0..TICKS {
            change(rng, &mut inputs);
            if reference.tick(&inputs, None).is_ok() {
                rows.push(reference.values.clone());
            }
        }
        let mut claims = Vec::new();
        for signal in (INPUTS..model.signals.len()).filter(|_| rows.len() > 1) {
            let (path, values) = (model.path(signal), rows.iter().map(|row| row[signal]));
            claims.push(format!("{path} < {:?}", values.clone().fold(f64::MIN, f64::max)));
            let changes = values.clone().skip(1).zip(values).map(|(now, before)| now - before);
            claims.push(format!("{path} - prev.{path} > {:?}", changes.fold(f64::MAX, f64::min)));
        }
        let entries = Vec::from_iter(
            claims.iter().enumerate().map(|(at, claim)| format!(r#""c{at}": "{claim}""#)),
        );
        let file = model.file(&format!(r#""_assert": {{ {} }},"#, entries.join(",\n")));
        let unproven = compile(&file)
            .diagnostics
            .iter()
            .filter(|found| found.code.name() == "unproven")
            .count();
        assert_eq!(unproven, claims.len(), "seed {seed}\n{file}");
    }
}
