//! A complementary filter for roll, pitch and yaw: a square root and six trigonometric calls.

use hwml_sim::Value;
use libm::{asin, atan2, cos, sin};

use crate::c;
use crate::contest::wave;
use crate::hand::{Computed, Law, limited, rust_contest};
use crate::interpreters::{Script, assignments, enter_fee, enter_hwml};

const MODEL: &str = "models/attitude.hwml.json";
hwml::hwml_include!("models/attitude.hwml.json", units = false);

#[derive(Default)]
struct Attitude([f64; 3]);

impl Law for Attitude {
    type Inputs = Inputs;
    type Outputs = Outputs;

    #[inline(always)]
    fn compute(
        &self,
        inputs: &Inputs,
        _: u64,
        mut see: impl FnMut(&'static str, f64),
    ) -> Computed<Self, Outputs> {
        let (Inputs { gyro, accel }, [roll, pitch, yaw], dt) = (inputs, self.0, 0.002);
        let gravity = (accel[0] * accel[0] + accel[1] * accel[1] + accel[2] * accel[2]).sqrt();
        let trust = if (gravity - 9.81).abs() < 1.5 { 0.02 } else { 0.0 };
        let (sine, cosine) = (sin(roll), cos(roll));
        let turn = (gyro[1] * sine + gyro[2] * cosine) / cos(pitch);
        let roll = roll + (gyro[0] + turn * sin(pitch)) * dt;
        let roll = roll + trust * (atan2(accel[1], accel[2]) - roll);
        let pitch = pitch + (gyro[1] * cosine - gyro[2] * sine) * dt;
        let pitch = limited(pitch + trust * (asin(-accel[0] / gravity) - pitch), -1.5, 1.5);
        let yaw = yaw + turn * dt;
        gyro.iter().for_each(|&rate| see("gyro", rate));
        accel.iter().for_each(|&force| see("accel", force));
        [("sine", sine), ("turn", turn), ("roll", roll), ("pitch", pitch), ("yaw", yaw)]
            .into_iter()
            .for_each(|(path, value)| see(path, value));
        Computed {
            state: Self([roll, pitch, yaw]),
            outputs: Outputs { roll, pitch, yaw },
            has_nan: roll.is_nan() || pitch.is_nan() || yaw.is_nan(),
            outside: (!(2.0..=40.0).contains(&gravity)).into(),
        }
    }
}

#[inline(never)]
fn generated(model: &mut Model, inputs: &Inputs) -> Result<Outputs, hwml::Fault> {
    model.tick(inputs)
}

pub fn run() -> f64 {
    let sample = |tick: usize| {
        [
            wave(tick, 0),
            wave(tick, 1),
            wave(tick, 2),
            2.0 + wave(tick, 3),
            3.0 + wave(tick, 4),
            9.0 + wave(tick, 5),
        ]
    };
    let in_c: Vec<[f64; 6]> = (0..1024).map(sample).collect();
    let samples: Vec<Inputs> = in_c
        .iter()
        .map(|&[p, q, r, x, y, z]| Inputs { gyro: [p, q, r], accel: [x, y, z] })
        .collect();
    let values: Vec<Vec<Value>> = in_c.iter().map(|row| row.map(Value::Double).to_vec()).collect();

    let numbers = |out: Outputs| vec![out.roll, out.pitch, out.yaw];
    let (mut model, mut state) = (Model::new(), [0.0; 3]);
    let mut contest =
        rust_contest::<Attitude>(&samples, move |inputs| generated(&mut model, inputs), numbers);
    // C calls the platform's functions, whose last bits differ from libm's.
    contest.enter(
        ("C, no checks", 1e-13),
        &in_c,
        move |inputs| c::call(c::attitude_tick, &mut state, inputs),
        Vec::from,
    );
    enter_hwml(&mut contest, MODEL, &values);
    let script = assignments(&[
        ("gravity", "sqrt(x * x + y * y + z * z)"),
        ("trust", "(abs(gravity - 9.81) < 1.5) * 0.02"),
        ("sine", "sin(roll)"),
        ("cosine", "cos(roll)"),
        ("turn", "(q * sine + r * cosine) / cos(pitch)"),
        ("roll", "roll + (p + turn * sin(pitch)) * 0.002"),
        ("roll", "roll + trust * (atan(y, z) - roll)"),
        ("pitch", "pitch + (q * cosine - r * sine) * 0.002"),
        ("pitch", "clamp(pitch + trust * (asin(-x / gravity) - pitch), -1.5, 1.5)"),
        ("yaw", "yaw + turn * 0.002"),
    ]);
    enter_fee(
        &mut contest,
        Script {
            inputs: &["p", "q", "r", "x", "y", "z"],
            assignments: script,
            outputs: &["roll", "pitch", "yaw"],
        },
        &values,
    );
    println!("  size_of::<Model>() = {}", size_of::<Model>());
    contest.run()
}
