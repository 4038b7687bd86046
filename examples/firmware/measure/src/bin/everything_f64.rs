//! Only a tick with every kind of operation, in `f64`.
#![cfg_attr(target_os = "none", no_std, no_main)]

measure::only_ticks!(measure::everything_f64::Model);
