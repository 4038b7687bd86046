//! The motor drive of the examples: a machine, two rates, three PI controllers and a rotation.

#[path = "../../../examples/firmware/measure/src/drive_by_hand.rs"]
mod drive_by_hand;

mod drive_model {
    pub type Float = f64;

    hwml::hwml_include!("../../examples/drive", units = false, sim = false);
}

use drive_by_hand::Drive;
use drive_model::{Inputs, Model, Outputs};

use crate::contest::Contest;

#[inline(never)]
fn generated(model: &mut Model, inputs: &Inputs) -> Result<Outputs, hwml::Fault> {
    model.tick(inputs)
}

#[inline(never)]
fn checked(drive: &mut Drive, inputs: &Inputs) -> Result<Outputs, (&'static str, u64)> {
    drive.tick(inputs)
}

pub fn run() -> f64 {
    let samples = Vec::from_iter((0..1600).map(drive_by_hand::inputs));
    let (mut model, mut by_hand) = (Model::new(), Drive::default());
    // The first 400 ms only align the rotor, at an angle of zero.
    for inputs in samples.iter().cycle().take(9600) {
        assert_eq!(model.tick(inputs).ok(), by_hand.tick(inputs).ok());
    }
    let numbers = |out: Outputs| vec![out.tachometer_speed, out.bridge_alpha, out.bridge_beta];
    let mut contest = Contest::of(samples.len());
    let tick = |inputs: &Inputs| generated(&mut model, inputs);
    contest.enter(("generated", 0.0), &samples, tick, move |out| numbers(out.unwrap()));
    let tick = |inputs: &Inputs| checked(&mut by_hand, inputs);
    contest.enter(("Rust, same checks", 0.0), &samples, tick, move |out| numbers(out.unwrap()));
    contest.run()
}
