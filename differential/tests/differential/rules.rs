//! The interpreter against the plain evaluator. Both back ends run one program, so this is what
//! tests the compiler's folding, its guards, and the checks that it leaves out.

use std::sync::Arc;

use fastrand::Rng;
use hwml_compiler::op::Scalar;
use hwml_compiler::profile::Profile;
use hwml_differential::generator::{self, INPUTS, LINTS, Type};
use hwml_sim::Value;

use crate::reference::Tick;
use crate::running::{self, read, set_inputs, start};
use crate::samples::{sample, seeds, spelling};

#[test]
fn the_interpreter_follows_the_rules() {
    let (mut good, mut faulted) = (0, 0);
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let (signals, allow_nan) = (generator::module(rng, 4, 0.35), seed % 4 == 0);
        let allow_infinity = seed % 3 != 0;
        let mut entries = generator::entries(&signals, |_| true);
        entries.push(format!(r#""_config": {{ "allowNaN": {allow_nan}, "allowInfinity": {allow_infinity}, {LINTS} }}"#));
        let model = generator::file(&entries);
        let mut interpreter = start(&model, Profile::default(), seed);
        let program = Arc::clone(interpreter.program());

        let zero = |ty: Type| {
            [Value::Bool(false), Value::Int(0), Value::Double(0.0), Value::Text(hwml::Text::EMPTY)]
                [ty as usize]
        };
        let mut prev: Vec<Value> = signals.iter().map(|signal| zero(signal.ty)).collect();
        for number in 0..30 {
            let scalar =
                |ty: Type| [Scalar::Bool, Scalar::Int, Scalar::Real, Scalar::Text][ty as usize];
            let inputs = INPUTS.map(|ty| sample(rng, scalar(ty), program.profile, number % 3 == 2));
            set_inputs(&mut interpreter, &inputs);
            let found = interpreter
                .tick(None)
                .map_err(|fault| (program.signals[fault.signal.unwrap()].path.clone(), fault.kind));

            let (mut tick, mut outside) = (
                Tick { allow_nan, allow_infinity, number, now: Vec::new(), prev: &prev },
                Vec::new(),
            );
            let wanted = signals.iter().enumerate().try_for_each(|(index, signal)| {
                let (value, is_outside) = tick
                    .signal(signal, inputs.get(index).copied())
                    .map_err(|kind| (format!("s{index}"), kind))?;
                tick.now.push(value);
                outside.extend(is_outside.then(|| format!("s{index}")));
                Ok(())
            });
            let place =
                format!("seed {seed}, tick {number}, inputs {inputs:?}, prev {prev:?}\n{model}");
            assert_eq!(found, wanted, "{place}");
            if wanted.is_err() {
                faulted += 1;
                continue;
            }
            let values = read(&interpreter, &program.outputs);
            assert_eq!(spelling(&values), spelling(&tick.now), "{place}");
            assert_eq!(running::outside(&interpreter), outside, "{place}");
            (prev, good) = (tick.now, good + 1);
        }
    }
    println!("{good} good ticks, {faulted} faults");
    assert!(good > faulted && faulted > good / 20);
}
