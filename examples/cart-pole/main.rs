//! A simulated cart catches its pole, which starts tilted, and then carries it half a metre.
//!
//! `cargo run --example cart-pole`

use hwml::uom::si::{f64::Length, force::newton, length::meter};

mod cart {
    hwml::hwml_include!("main.hwml.yaml", sim = true, strict = true, expose = ["sim_cart.place"]);
}

use cart::{Inputs, Model, TICK_RATE_HZ};

const TICKS_A_GOAL: u32 = 400;

fn main() -> Result<(), hwml::Fault> {
    let (mut model, mut ticks) = (Model::new(), 0);
    println!(" time    goal  position      tilt     force");
    for goal in [0.0, 0.5] {
        let inputs = Inputs { goal: Length::new::<meter>(goal), ..Default::default() };
        for left in (0..TICKS_A_GOAL).rev() {
            let outputs = model.tick(&inputs)?;
            let [position, tilt] = outputs.sim_cart_place;
            if ticks % 50 == 0 {
                let (time, force) =
                    (f64::from(ticks) / TICK_RATE_HZ, outputs.force.get::<newton>());
                println!(
                    "{time:3.1} s {goal:5.2} m {position:7.3} m {:5.1} deg {force:7.2} N",
                    tilt.to_degrees()
                );
            }
            ticks += 1;
            assert!(!outputs.fallen);
            assert!(left > 0 || (position - goal).abs() < 0.03, "the cart ends at {position:.3} m");
        }
    }
    Ok(())
}
