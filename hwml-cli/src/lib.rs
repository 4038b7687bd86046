//! The `hwml` command as a library, for its tests, benchmarks and fuzz targets. Not a public API.
#![doc(hidden)]

pub mod names;
pub mod notice;
pub mod trace;
pub mod value;
