//! A force-controlled press, run against its own simulated rig.

use hwml::uom::si::{force::newton, ratio::percent};

mod press {
    hwml::hwml_include!("main.hwml.json", sim = true);
}

fn main() -> Result<(), hwml::Fault> {
    let mut model = press::Model::new();
    let inputs = press::Inputs::default();
    for tick in 0..1500 {
        let outputs = model.tick(&inputs)?;
        if tick % 100 == 0 {
            println!(
                "{tick:5} ms {:8.1} N {:7.1} %",
                outputs.load_cell_force.get::<newton>(),
                outputs.ram_drive.get::<percent>()
            );
        }
    }
    Ok(())
}
