//! Surveys the nozzle and the motor drive, and checks them against their hand-written ticks.
#![cfg_attr(target_os = "none", no_std, no_main)]

#[path = "../survey.rs"]
mod survey;

use measure::*;
use survey::{TICKS, report};

fn compare_drives() {
    let (mut generated, mut by_hand) = (drive_model::Model::new(), drive_by_hand::Drive::default());
    for inputs in (0..drive_model::Model::FIRST_MEASURED + TICKS).map(drive_model::Model::inputs) {
        let ours = generated.run(&inputs).map_err(|fault| (fault.signal(), fault.tick()));
        assert_eq!(ours, by_hand.run(&inputs));
        assert_eq!(generated.warnings().count(), by_hand.outside.count_ones() as usize);
    }
}

fn compare_nozzles() {
    let (mut generated, mut by_hand) = (nozzle_f32::Model::new(), by_hand::Nozzle::default());
    for inputs in (0..TICKS).map(nozzle_f32::Model::inputs) {
        let ours = generated.run(&inputs).map_err(|fault| (fault.signal(), fault.tick()));
        assert_eq!(ours, by_hand.run(&inputs).map_err(|fault| (fault.signal, fault.tick)));
        assert_eq!(generated.warnings().count(), by_hand.outside.count_ones() as usize);
    }
}

fn survey() {
    compare_nozzles();
    compare_drives();
    report::<by_hand::Nozzle>("by_hand");
    report::<nozzle_f32::Model>("nozzle_f32");
    report::<nozzle_fixed::Model>("nozzle_fixed");
    report::<drive_by_hand::Drive>("drive_by_hand");
    report::<drive_model::Model>("drive_f32");
}

#[cfg(not(target_os = "none"))]
fn main() {
    survey();
}
