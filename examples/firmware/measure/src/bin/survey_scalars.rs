//! Surveys the models with every operation, and with every way to keep time.
#![cfg_attr(target_os = "none", no_std, no_main)]

#[path = "../survey.rs"]
mod survey;

use measure::*;
use survey::report;

fn survey() {
    report::<everything_f64::Model>("everything_f64");
    report::<everything_f32::Model>("everything_f32");
    report::<everything_fixed::Model>("everything_fixed");
    report::<timed_f64::Model>("timed_f64");
    report::<timed_f32::Model>("timed_f32");
    report::<timed_fixed::Model>("timed_fixed");
}

#[cfg(not(target_os = "none"))]
fn main() {
    survey();
}
