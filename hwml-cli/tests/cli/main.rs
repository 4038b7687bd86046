//! The `hwml` command, used as a person would use it.

mod reading;
