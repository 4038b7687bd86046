//! Only a tick with long arrays, matrices and blocks, in `I16F16`.
#![cfg_attr(target_os = "none", no_std, no_main)]

measure::only_ticks!(measure::arrays_fixed::Model);
