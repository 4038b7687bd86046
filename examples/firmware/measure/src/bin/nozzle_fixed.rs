//! Only the nozzle's tick, in `I16F16`.
#![cfg_attr(target_os = "none", no_std, no_main)]

measure::only_ticks!(measure::nozzle_fixed::Model);
