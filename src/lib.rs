//! Turns a JSON or YAML description of a machine into Rust at compile time.
//!
//! [`hwml_include!`] reads a model and expands to `Model`, `Inputs` and `Outputs`. A fault in the
//! model is a compiler error that points into it.
//!
//! ```
//! use hwml::uom::si::{f64::Force, force::newton, ratio::percent};
//!
//! mod press {
//!     hwml::hwml_include!("examples/press/main.hwml.json");
//! }
//!
//! fn main() -> Result<(), hwml::Fault> {
//!     let mut model = press::Model::new();
//!     let mut inputs = press::Inputs { load_cell_counts: 410, ..Default::default() };
//!     inputs.setpoint = Force::new::<newton>(250.0);
//!     assert_eq!(model.tick(&inputs)?.ram_drive.get::<percent>(), 30.0);
//!
//!     // A tick that meets a NaN gives no outputs, and leaves the state as it was.
//!     inputs.setpoint = Force::new::<newton>(f64::NAN);
//!     assert_eq!(model.tick(&inputs).unwrap_err().signal(), "setpoint");
//!     Ok(())
//! }
//! ```
//!
//! The manual is under `docs/` in the repository, and `cargo doc` on your own crate shows all that
//! your model generates.
#![no_std]

mod features;

/// The fixed-point numbers at the ports of a model with `real = "I16F16"` or `"I32F32"`.
#[cfg(feature = "fixed")]
pub use fixed;
/// The quantities at the ports of a model.
#[cfg(feature = "uom")]
pub use uom;

pub use hwml_macros::{hwml_include, hwml_test};
pub use hwml_rt::linkage::{Constraint, RequestError, Ticket};
#[cfg(feature = "std")]
pub use hwml_rt::runner::{Clock, RunStats, Runner, Stopper, SystemClock};
pub use hwml_rt::{
    Direction, Entries, Fault, FaultKind, Port, StepError, Text, TextTooLong, Value,
};

#[cfg(feature = "uom")]
#[doc(hidden)]
pub use features::quantity as __quantity;
/// What generated code calls. It changes without notice.
#[doc(hidden)]
pub use hwml_rt as __private;

/// Runs the Rust in the pages of the manual.
#[cfg(doctest)]
#[allow(rustdoc::invalid_codeblock_attributes)] // `file=…` is for the test of the other blocks.
mod manual {
    #[doc = include_str!("../docs/embedded.md")]
    struct Embedded;
    #[doc = include_str!("../docs/linkages.md")]
    struct Linkages;
    #[doc = include_str!("../docs/rust.md")]
    struct Rust;
    #[doc = include_str!("../docs/testing.md")]
    struct Testing;
    #[doc = include_str!("../docs/units.md")]
    struct Units;
}
