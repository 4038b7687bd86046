//! The interpreter and the prover against the plain rules of time, on random schedules.

use std::sync::Arc;

use fastrand::Rng;
use hwml_compiler::profile::Profile;
use hwml_differential::generator::timing::{INPUTS, Model};
use hwml_sim::Value;

use crate::running::{compile, outside, read, set_inputs, start};
use crate::samples::seeds;
use crate::schedules::Reference;

const TICKS: usize = 60;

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
        let mut interpreter = start(&file, Profile::default(), seed);
        let program = Arc::clone(interpreter.program());
        let id_of = |signal: usize| {
            program
                .signals
                .ids()
                .find(|&id| program.signals[id].path.replace('/', ".") == model.path(signal))
                .unwrap()
        };
        let ids = Vec::from_iter((0..model.signals.len()).map(id_of));

        let (mut reference, mut inputs) = (Reference::new(&model), [0.0; INPUTS]);
        let mut place = format!("seed {seed}\n{file}");
        for _ in 0..TICKS {
            change(rng, &mut inputs);
            set_inputs(&mut interpreter, &inputs.map(Value::Double));
            let step = is_measured.then(|| [0.01, 0.01, 0.004, 0.03, 0.0][rng.usize(..5)]);
            place += &format!("inputs {inputs:?}, step {step:?}\n");
            let is_good = reference.tick(&inputs, step).is_ok();
            assert_eq!(interpreter.tick(step).is_ok(), is_good, "{place}");
            if !is_good {
                faulted += 1;
                continue;
            }
            let (found, outside) = (read(&interpreter, &ids), outside(&interpreter));
            for (signal, &id) in ids.iter().enumerate() {
                assert_eq!(
                    (found[signal].to_f64(), outside.contains(&&*program.signals[id].path)),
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
        let unproven = compile(&file, Profile::default())
            .diagnostics
            .iter()
            .filter(|found| found.code.name() == "unproven")
            .count();
        assert_eq!(unproven, claims.len(), "seed {seed}\n{file}");
    }
}
