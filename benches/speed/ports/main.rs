//! What `uom` ports cost: one small PID controller with them, and with `units = false`.
//!
//! The two take turns and each keeps its best round, so that other load on the machine spoils
//! neither the times nor their ratio.

use std::hint::black_box;
use std::time::Instant;

use hwml::uom::si::{f64::Force, force::pound_force};

mod typed {
    hwml::hwml_include!("pid.hwml.json");
}

mod plain {
    hwml::hwml_include!("pid.hwml.json", units = false);
}

const TICKS: usize = 1000;
const ROUNDS: usize = 50_000;

/// Nanoseconds a tick.
#[inline(never)]
fn round<I, O>(inputs: &[I], mut tick: impl FnMut(&I) -> O) -> f64 {
    let start = Instant::now();
    for input in inputs {
        black_box(&tick(black_box(input)));
    }
    start.elapsed().as_secs_f64() * 1e9 / inputs.len() as f64
}

fn main() {
    let forces = (0..TICKS).map(|tick| 150.0 + 40.0 * (tick as f64 / 50.0).sin());
    let pounds = Force::new::<pound_force>;
    let numbers: Vec<_> =
        forces.clone().map(|force| plain::Inputs { setpoint: 150.0, force }).collect();
    let quantities: Vec<_> = forces
        .map(|force| typed::Inputs { setpoint: pounds(150.0), force: pounds(force) })
        .collect();

    let (mut plain, mut typed) = (plain::Model::new(), typed::Model::new());
    let (mut without, mut with) = (f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        without = without.min(round(&numbers, |inputs| black_box(&mut plain).tick(inputs)));
        with = with.min(round(&quantities, |inputs| black_box(&mut typed).tick(inputs)));
    }
    println!("units = false  {without:.2} ns a tick");
    println!("uom ports      {with:.2} ns a tick, {:.2} times as long", with / without);
}
