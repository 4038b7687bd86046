//! Turns a JSON or YAML description of a machine into Rust at compile time.
#![no_std]

mod ports;

/// The fixed-point numbers at the ports of a model with `real = "I16F16"` or `"I32F32"`.
#[cfg(feature = "fixed")]
pub use fixed;
/// The quantities at the ports of a model.
#[cfg(feature = "uom")]
pub use uom;

pub use hwml_macros::hwml_include;
pub use hwml_rt::linkage::{Constraint, RequestError, Ticket};
#[cfg(feature = "std")]
pub use hwml_rt::runner::{Clock, RunStats, Runner, Stopper, SystemClock};
pub use hwml_rt::{
    Direction, Entries, Fault, FaultKind, Port, StepError, Text, TextTooLong, Value,
};

/// What generated code calls. It changes without notice.
#[doc(hidden)]
pub use hwml_rt as __private;
#[cfg(feature = "uom")]
#[doc(hidden)]
pub use ports::quantity as __quantity;
