//! Turns a JSON or YAML description of a machine into Rust at compile time.
#![no_std]

pub use hwml_macros::hwml_include;
#[cfg(feature = "std")]
pub use hwml_rt::runner::{Clock, RunStats, Runner, Stopper, SystemClock};
pub use hwml_rt::{Direction, Entries, Fault, FaultKind, Port, StepError, Text, TextTooLong, Value};

/// What generated code calls. It changes without notice.
#[doc(hidden)]
pub use hwml_rt as __private;
