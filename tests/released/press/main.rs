//! A force-controlled press, run against its own simulated rig: it closes on a part, holds two
//! forces, and trips its guard when asked for too much.

use hwml::uom::si::{f64::Force, force::newton, length::millimeter, ratio::percent};

mod press {
    hwml::hwml_include!("main.hwml.json", sim = true, expose = ["ram.position"]);
}

fn main() -> Result<(), hwml::Fault> {
    let mut model = press::Model::new();
    println!("    time   set-point      force     travel    drive");
    for tick in 0..1700 {
        let setpoint = [400.0, 700.0, 1200.0][tick / 700];
        let inputs =
            press::Inputs { setpoint: Force::new::<newton>(setpoint), ..Default::default() };
        let outputs = model.tick(&inputs)?;
        if tick % 100 == 0 {
            let tripped = outputs.guard_tripped.then(|| "guard tripped".to_owned());
            let notes = tripped
                .into_iter()
                .chain(model.warnings().map(|path| format!("{path} out of range")));
            println!(
                "{:6.1} s {setpoint:9.0} N {:8.1} N {:7.2} mm {:6.1} %  {}",
                tick as f64 / press::TICK_RATE_HZ,
                outputs.load_cell_force.get::<newton>(),
                outputs.ram_position.get::<millimeter>(),
                outputs.ram_drive.get::<percent>(),
                notes.collect::<Vec<_>>().join(", ")
            );
        }
    }
    Ok(())
}
