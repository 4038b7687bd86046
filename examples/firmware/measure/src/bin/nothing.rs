//! A program without a tick, whose size the others' is measured against.
#![cfg_attr(target_os = "none", no_std, no_main)]

measure::only_ticks!(measure::Nothing);
