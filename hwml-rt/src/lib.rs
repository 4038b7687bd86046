//! The runtime behind generated code. Use it through the `hwml` crate.
//!
//! Every operator and function of the formula language is defined here, once. Generated code,
//! constant folding and the interpreter all call these definitions, so they agree bit for bit.
#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

mod adapter;
pub mod arrays;
mod clock;
mod fault;
mod fixed;
mod float;
pub mod harness;
mod int;
pub mod interval;
pub mod linkage;
#[cfg(feature = "defmt")]
pub mod logging;
mod metadata;
mod real;
pub mod ring;
#[cfg(feature = "std")]
pub mod runner;
#[cfg(feature = "serde")]
pub mod saving;
mod si;
#[cfg(feature = "std")]
pub mod source;
pub mod sweep;
mod table;
mod text;
mod turns;
pub mod wide;

pub use adapter::{Driven, Drives, StepError, Visit};
pub use clock::{Now, Rate};
pub use fault::{
    Fault, FaultKind, Refusal, SAVES_FLASH, Site, first_nan, first_true, nan_if, note_outside,
    out_of_range, rank_of_nan, rank_of_true,
};
pub use fixed::{I16F16, I32F32};
pub use int::Int;
pub use metadata::{Direction, Entries, Port, Value};
pub use real::Real;
pub use si::{decimal_from_si, from_si, short_decimal, to_si};
pub use static_assertions;
pub use table::{interp, pick};
pub use text::{Text, TextTooLong};
pub use turns::take_turns;
