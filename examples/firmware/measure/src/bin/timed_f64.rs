//! Only a tick with timers, machines, rates and streams, in `f64`.
#![cfg_attr(target_os = "none", no_std, no_main)]

measure::only_ticks!(measure::timed_f64::Model);
