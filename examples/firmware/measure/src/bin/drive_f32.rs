//! Only the motor drive's tick, in `f32`.
#![cfg_attr(target_os = "none", no_std, no_main)]

measure::only_ticks!(measure::drive_model::Model);
