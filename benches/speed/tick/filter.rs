//! Sixteen biquads in a row: 32 states.

use hwml_sim::Value;

use crate::c;
use crate::contest::wave;
use crate::hand::{Computed, Law, rust_contest};
use crate::interpreters::{Script, enter_fee, enter_hwml};

const MODEL: &str = "models/filter.hwml.json";
hwml::hwml_include!("models/filter.hwml.json", units = false);

const SECTIONS: usize = 16;

/// `b0`, `a1` and `a2`.
const fn coefficients(section: usize) -> [f64; 3] {
    let pole = 0.25 + section as f64 / 32.0;
    [(1.0 - 2.0 * pole + pole * pole) / 4.0, -2.0 * pole, pole * pole]
}

#[derive(Default)]
struct Filter([[f64; 2]; SECTIONS]);

impl Law for Filter {
    type Inputs = Inputs;
    type Outputs = Outputs;

    #[inline(always)]
    fn compute(
        &self,
        inputs: &Inputs,
        _: u64,
        mut see: impl FnMut(&'static str, f64),
    ) -> Computed<Self, Outputs> {
        let (mut x, mut next) = (inputs.sample, Self::default());
        see("sample", x);
        // Spelt out, since the optimizer leaves a loop of sixteen as a loop.
        macro_rules! sections {
            ($($section:literal)*) => {$(
                let ([b0, a1, a2], [z1, z2]) = (const { coefficients($section) }, self.0[$section]);
                let y = b0 * x + z1;
                let (z1, z2) = (2.0 * b0 * x - a1 * y + z2, b0 * x - a2 * y);
                see(concat!("s", $section, ".y"), y);
                see(concat!("s", $section, ".z1"), z1);
                see(concat!("s", $section, ".z2"), z2);
                (next.0[$section], x) = ([z1, z2], y);
            )*};
        }
        sections!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        let has_nan = next.0.as_flattened().iter().fold(false, |any, z| any | z.is_nan());
        Computed {
            state: next,
            outputs: Outputs { filtered: x },
            has_nan,
            outside: (!(-10.0..=10.0).contains(&inputs.sample)).into(),
        }
    }
}

#[inline(never)]
fn generated(model: &mut Model, inputs: &Inputs) -> Result<Outputs, hwml::Fault> {
    model.tick(inputs)
}

pub fn run() -> f64 {
    let samples: Vec<Inputs> =
        (0..1024).map(|tick| Inputs { sample: 5.0 * wave(tick, 0) }).collect();
    let values: Vec<Vec<Value>> =
        samples.iter().map(|inputs| vec![Value::Double(inputs.sample)]).collect();

    let numbers = |out: Outputs| vec![out.filtered];
    let (mut model, mut state) = (Model::new(), [0.0; 32]);
    let mut contest =
        rust_contest::<Filter>(&samples, move |inputs| generated(&mut model, inputs), numbers);
    contest.enter(
        ("C, no checks", 0.0),
        &samples,
        move |inputs| c::call(c::filter_tick, &mut state, &inputs.sample),
        |out| vec![out],
    );
    enter_hwml(&mut contest, MODEL, &values);
    let section = |at: usize| {
        let ([b0, a1, a2], to) = (coefficients(at), at + 1);
        [
            (format!("x{to}"), format!("{b0} * x{at} + p{at}")),
            (format!("p{at}"), format!("{} * x{at} + {} * x{to} + q{at}", 2.0 * b0, -a1)),
            (format!("q{at}"), format!("{b0} * x{at} - {a2} * x{to}")),
        ]
    };
    enter_fee(
        &mut contest,
        Script {
            inputs: &["x0"],
            assignments: (0..SECTIONS).flat_map(section).collect(),
            outputs: &["x16"],
        },
        &values,
    );
    println!("  size_of::<Model>() = {}", size_of::<Model>());
    contest.run()
}
