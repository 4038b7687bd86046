//! A battery manager on its own simulated pack: it connects the load, trips on a weak cell, and stays
//! tripped until it is cleared.
//!
//! `cargo run --example battery`

use hwml::uom::si::{electric_potential::volt, f64::ElectricPotential};

mod battery {
    hwml::hwml_include!("main.hwml.yaml", sim = true, strict = true);
}

use battery::{Inputs, Mode, Model};

/// For a second each: what happens, `wanted`, `clear`, how far a cell sags, and the mode at the end.
const STORY: [(&str, bool, bool, f64, Mode); 5] = [
    ("at rest", false, false, 0.0, Mode::Open),
    ("the load asks", true, false, 0.0, Mode::Closed),
    ("a cell sags", true, false, 1.5, Mode::Fault),
    ("it recovers", true, false, 0.0, Mode::Fault),
    ("cleared", false, true, 0.0, Mode::Open),
];

fn main() -> Result<(), hwml::Fault> {
    let mut model = Model::new();
    println!("                mode      pack  weakest  faults");
    for (event, wanted, clear, sag, mode) in STORY {
        let sim_pack_sag = ElectricPotential::new::<volt>(sag);
        let inputs = Inputs { wanted, clear, sim_pack_sag, ..Default::default() };
        for _ in 1..battery::TICK_RATE_HZ as u32 {
            model.tick(&inputs)?;
        }
        let outputs = model.tick(&inputs)?;
        let faults =
            String::from_iter(outputs.faults.map(|faulted| if faulted { 'X' } else { '.' }));
        let pack = outputs.pack.get::<volt>();
        println!("{event:15} {:7} {pack:4.1} V {:8}  {faults}", outputs.mode, outputs.weakest);
        assert_eq!(outputs.mode, mode);
    }
    Ok(())
}
