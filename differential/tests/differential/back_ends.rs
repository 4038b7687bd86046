//! Generated code against the interpreter, on the projects that build.rs made.

use std::sync::Arc;

use fastrand::Rng;
use hwml::fixed::types::{I16F16, I32F32};
use hwml_compiler::profile::{Profile, RealType};
use hwml_compiler::{Options, compile};
use hwml_rt::Real;
use hwml_sim::{Interpreter, Value};

use crate::running::{outside, read, set_inputs};
use crate::samples::{as_written, sample, spelling};

type Ticker =
    Box<dyn FnMut(&[Value], Option<Value>) -> Result<(Vec<Value>, Vec<&'static str>), hwml::Fault>>;

struct Case {
    folder: &'static str,
    real: &'static str,
    int: &'static str,
    /// Whether its ports are `uom` quantities.
    units: bool,
    start: fn() -> Ticker,
    /// Turns the interpreter's outputs into what `uom` holds for them.
    in_si: fn(&mut [Value]),
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

trait Scalar {
    fn from_value(value: &Value) -> Self;
    fn to_value(self) -> Value;
}

macro_rules! scalars {
    ($($ty:ty: $pattern:pat => $from:expr, |$own:ident| $to:expr;)*) => {$(
        impl Scalar for $ty {
            fn from_value(value: &Value) -> Self {
                let $pattern = *value else { panic!("{value:?} is of another type") };
                $from
            }

            fn to_value(self) -> Value {
                let $own = self;
                $to
            }
        }
    )*};
}

scalars! {
    bool: Value::Bool(value) => value, |own| Value::Bool(own);
    i64: Value::Int(value) => value, |own| Value::Int(own);
    i32: Value::Int(value) => value as i32, |own| Value::Int(own.into());
    f64: Value::Double(value) => value, |own| Value::Double(own);
    f32: value @ (Value::Double(_) | Value::Single(_)) => value.to_f64() as f32, |own| Value::Single(own);
    I16F16: Value::Double(value) => Self::from_bits(hwml_rt::I16F16::from_f64(value).to_bits()), |own| Value::Double(own.into());
    I32F32: Value::Double(value) => Self::from_bits(hwml_rt::I32F32::from_f64(value).to_bits()), |own| Value::Fixed(own.to_bits());
    hwml::Text: Value::Text(value) => value, |own| Value::Text(own);
}

/// The interpreter gives an `I32F32` as an `f64` where that holds it.
fn as_ports_hold(value: Value, profile: Profile) -> Value {
    match value {
        Value::Double(value) if profile.real == RealType::I32F32 => {
            Value::Fixed(hwml_rt::I32F32::from_f64(value).to_bits())
        }
        _ => value,
    }
}

/// The faster forms of generated code, each of which some project must have.
const SHORTCUTS: [&str; 4] = [
    "float::sin_cos(",
    "float::hypot_beside(",
    "rt::ring::window(",
    "rt::take_turns(&mut self.prev",
];

#[test]
fn generated_code_matches_the_interpreter() {
    let (mut good, mut faulted, mut warned, mut looped, mut split) = (0, 0, 0, 0, 0);
    let (mut split_with_regions, mut unseen) = (0, SHORTCUTS.to_vec());
    for case in CASES {
        let profile = Profile { real: case.real.parse().unwrap(), int: case.int.parse().unwrap() };
        let program = compile(case.folder.as_ref(), &Options { profile, ..Options::default() })
            .program
            .map(Arc::new)
            .unwrap();
        let code = std::fs::read_to_string(format!("{}/model.rs", case.folder)).unwrap();
        (looped, split) = (
            looped + u32::from(code.contains("mod loop_0")),
            split + u32::from(code.contains("mod part_1")),
        );
        split_with_regions += u32::from(code.contains("mod part_1") && program.has_regions());
        unseen.retain(|shortcut| !code.contains(shortcut));
        let types: Vec<_> = program
            .inputs
            .iter()
            .flat_map(|input| program.signals[input.signal].ty.parts())
            .collect();
        let rng = &mut Rng::with_seed(1);

        for run in 0..12 {
            let (mut interpreter, mut generated) =
                (Interpreter::new(Arc::clone(&program)), (case.start)());
            for tick in 0..40 {
                let values: Vec<Value> = types
                    .iter()
                    .map(|part| match &part.choices {
                        Some(of) => Value::Int(rng.i64(0..of.values.len() as i64)),
                        None => sample(rng, part.scalar, profile, run % 2 == 1 && tick % 4 == 3),
                    })
                    .enumerate()
                    // Only the first input is sure to decide something, which makes its port exact for decimals.
                    .map(|(slot, value)| {
                        if case.units {
                            as_written(value, if slot == 0 { 100.0 } else { 1.0 })
                        } else {
                            value
                        }
                    })
                    .collect();
                let step = (run % 3 == 2 && rng.bool())
                    .then(|| [0.0, 0.015625, 0.3, 0.3, 0.3, -1.0][rng.usize(..6)]);
                set_inputs(&mut interpreter, &values);
                let place = format!("{}, run {run}, tick {tick}", case.folder);
                match (interpreter.tick(step), generated(&values, step.map(Value::Double))) {
                    (Ok(()), Ok((outputs, warnings))) => {
                        let wanted = read(&interpreter, &program.outputs).into_iter();
                        let mut wanted =
                            Vec::from_iter(wanted.map(|value| as_ports_hold(value, profile)));
                        (case.in_si)(&mut wanted);
                        assert_eq!(spelling(&outputs), spelling(&wanted), "{place}");
                        assert_eq!(warnings, outside(&interpreter), "{place}");
                        (good, warned) = (good + 1, warned + warnings.len());
                    }
                    (Err(wanted), Err(fault)) => {
                        assert_eq!(
                            (fault.signal(), fault.kind(), fault.tick()),
                            (wanted.path(&program), wanted.kind, tick),
                            "{place}"
                        );
                        faulted += 1;
                    }
                    (wanted, found) => panic!(
                        "{place}: the interpreter gives {wanted:?}, and generated code {found:?}"
                    ),
                }
            }
        }
    }
    println!(
        "{} models ({split} split, {looped} with loops): {good} good ticks, {faulted} faults, {warned} warnings",
        CASES.len()
    );
    assert!(CASES.iter().any(|case| case.units) && split_with_regions > 0);
    assert_eq!(unseen, [""; 0]);
    assert!(good > faulted && faulted > 0 && warned > 0 && looped > 0 && split > looped);
}
