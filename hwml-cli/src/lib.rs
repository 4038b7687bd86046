//! The `hwml` command. It is a library only so that the Python package can hold the command and the
//! fuzz targets can draw diagrams, and is not a public API.
#![doc(hidden)]

mod chart;
mod commands;
mod console;
mod diagram;
mod export;
mod interrupt;
mod json_message;
mod lints;
mod live;
mod markup;
mod model;
mod moment;
mod monitor;
mod output;
mod progress_bar;
mod rounding;
mod run;
mod spool;
mod suite;
mod testing;

pub use commands::{main, run_command};
pub use diagram::Diagram;
