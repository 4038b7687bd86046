//! The `hwml` command as a library, for its tests, benchmarks and fuzz targets. Not a public API.
#![doc(hidden)]

pub mod commands;
pub mod console;
mod live;
pub mod machine;
pub mod notice;
pub mod output;
pub mod ports;
mod run;
pub mod trace;
pub mod value;
