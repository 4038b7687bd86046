//! The hwml compiler.

pub mod unit;
