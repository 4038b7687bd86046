//! A motor drive, run against its own simulated motor: it aligns the rotor, reaches a speed,
//! reverses, and coasts to rest.
//!
//! `cargo run --example drive`

use hwml::uom::si::angular_velocity::revolution_per_minute;
use hwml::uom::si::{electric_current::ampere, f64::AngularVelocity};

mod drive {
    hwml::hwml_include!(
        "main.hwml.yaml",
        sim = true,
        strict = true,
        expose = ["sim_motor.speed", "current"]
    );
}

use drive::{Inputs, Mode, Model, TICK_RATE_HZ};

const TICKS_A_LINE: u32 = 4000;
const TOLERANCE_RPM: f64 = 10.0;

/// What the operator asks for, and for how many lines: a speed in rpm, or to switch off.
const PLAN: [(Option<f64>, u32); 3] = [(Some(1500.0), 6), (Some(-800.0), 3), (None, 2)];

fn main() -> Result<(), hwml::Fault> {
    let mut model = Model::new();
    let mut ticks = 0;
    println!(" time  mode         wanted      shaft  current");
    for (request, lines) in PLAN {
        let wanted = request.unwrap_or(0.0);
        let inputs = Inputs {
            run: request.is_some(),
            wanted: AngularVelocity::new::<revolution_per_minute>(wanted),
            ..Default::default()
        };
        for line in 1..=lines {
            let mut worst_error: f64 = 0.0;
            for _ in 0..TICKS_A_LINE {
                let outputs = model.tick(&inputs)?;
                let shaft = outputs.sim_motor_speed.get::<revolution_per_minute>();
                worst_error = worst_error.max((shaft - wanted).abs());
                ticks += 1;
                if ticks % TICKS_A_LINE == 0 {
                    println!(
                        "{:3.1} s  {:8} {wanted:6.0} rpm {:6} rpm {:6.2} A",
                        f64::from(ticks) / TICK_RATE_HZ,
                        outputs.mode,
                        shaft.round() as i32,
                        outputs.current.get::<ampere>(),
                    );
                }
                assert_ne!(outputs.mode, Mode::Tripped);
            }
            if line == lines {
                assert!(worst_error < TOLERANCE_RPM, "the speed is off by {worst_error:.1} rpm");
            }
        }
    }
    Ok(())
}
