//! The `hwml` command as a library, for its tests, benchmarks and fuzz targets. Not a public API.
#![doc(hidden)]

mod chart;
pub mod commands;
pub mod console;
pub mod diagram;
mod live;
pub mod machine;
mod markup;
pub mod notice;
pub mod output;
pub mod ports;
mod run;
pub mod trace;
pub mod value;
