//! The compiler behind `hwml`. It is internal: use the `hwml` or `hwml-build` crate, or the
//! `hwml` command. Nothing here is covered by their stability promise.

pub mod design;
pub mod diagnostic;
pub mod elaborate;
pub mod op;
mod options;
pub mod profile;
pub mod program;
pub mod source;
pub mod syntax;
pub mod unit;
pub mod units;

pub use options::{Expose, Options};
