//! Runs the controller against its simulated motor.

use hwml::uom::si::{angular_velocity::revolution_per_minute, electric_potential::volt};

mod belt {
    hwml::hwml_include!("main.hwml.yaml", sim = true, expose = ["speed"]);
}

fn main() -> Result<(), hwml::Fault> {
    let mut model = belt::Model::new();
    let inputs = belt::Inputs::default();
    for tick in 0..=200 {
        let outputs = model.tick(&inputs)?;
        if tick % 50 == 0 {
            let speed = outputs.speed.get::<revolution_per_minute>();
            let volts = outputs.volts.get::<volt>();
            println!("tick {tick:3}: {}, {speed:3.0} rpm, {volts:.1} V", outputs.mode);
        }
    }
    Ok(())
}

// `cargo test` runs the model's `_tests` on the generated code.
#[cfg(test)]
hwml::hwml_test!("main.hwml.yaml");
