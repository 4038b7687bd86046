//! Only the hand-written tick.
#![cfg_attr(target_os = "none", no_std, no_main)]

measure::only_ticks!(measure::by_hand::Nozzle);
