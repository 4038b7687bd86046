//! Surveys the model with every kind of loop over an array.
#![cfg_attr(target_os = "none", no_std, no_main)]

#[path = "../survey.rs"]
mod survey;

use measure::*;
use survey::report;

fn survey() {
    report::<arrays_f64::Model>("arrays_f64");
    report::<arrays_f32::Model>("arrays_f32");
    report::<arrays_fixed::Model>("arrays_fixed");
}

#[cfg(not(target_os = "none"))]
fn main() {
    survey();
}
