//! A three-joint arm, made of one joint module and one PID module, moves through three poses.

use hwml::uom::si::{angle::degree, f64::Angle};

mod arm {
    hwml::hwml_include!("main.hwml.json", sim = true);
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = arm::Model::new();
    for pose in [[30.0, -45.0, 10.0], [-20.0, 60.0, 90.0], [0.0, 0.0, 0.0]] {
        let inputs = arm::Inputs { pose: pose.map(Angle::new::<degree>), ..Default::default() };
        let mut ticks =
            (1..=5_000).map(|count| model.tick(&inputs).map(|outputs| (count, outputs)));
        let arrival = ticks.find(|tick| !tick.as_ref().is_ok_and(|(_, outputs)| !outputs.arrived));
        let (count, outputs) = arrival.ok_or("the arm did not settle")??;
        let angles = [outputs.shoulder_angle, outputs.elbow_angle, outputs.wrist_angle]
            .map(|angle| angle.get::<degree>());
        println!(
            "{pose:5.1?} reached as {angles:5.1?} in {:.2} s",
            f64::from(count) / arm::TICK_RATE_HZ
        );
    }
    Ok(())
}
