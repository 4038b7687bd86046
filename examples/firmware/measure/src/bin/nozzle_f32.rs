//! Only the nozzle's tick, in `f32`.
#![cfg_attr(target_os = "none", no_std, no_main)]

measure::only_ticks!(measure::nozzle_f32::Model);
