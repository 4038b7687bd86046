//! Only the motor drive's hand-written tick.
#![cfg_attr(target_os = "none", no_std, no_main)]

measure::only_ticks!(measure::drive_by_hand::Drive);
