//! A rover that brakes before a wall. Its behaviour comes from the FMF library in `drive/`.

use hwml::uom::si::f64::{Length, Time};
use hwml::uom::si::{length::millimeter, time::second, velocity::millimeter_per_second};

mod rover {
    hwml::hwml_include!("main.hwml.json");
}

fn main() -> Result<(), hwml::Fault> {
    let mut model = rover::Model::new();
    let step = Time::new::<second>(1.0 / rover::TICK_RATE_HZ);
    let mut gap = Length::new::<millimeter>(1500.0);
    for tick in 0..=400 {
        let inputs =
            rover::Inputs { left_gap: gap, right_gap: gap * 1.1, steer: 0.1, ..Default::default() };
        let outputs = model.tick(&inputs)?;
        if tick % 50 == 0 {
            println!(
                "gap {:4.0} mm, wheels {:3.0} and {:3.0} mm/s",
                gap.get::<millimeter>(),
                outputs.left_wheel.get::<millimeter_per_second>(),
                outputs.right_wheel.get::<millimeter_per_second>(),
            );
        }
        gap -= (outputs.left_wheel + outputs.right_wheel) / 2.0 * step;
    }
    Ok(())
}
