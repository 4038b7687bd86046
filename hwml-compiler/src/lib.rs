//! The compiler behind `hwml`. It is internal: use the `hwml` or `hwml-build` crate, or the
//! `hwml` command. Nothing here is covered by their stability promise.

mod algebra;
mod arithmetic;
pub mod bounds;
pub mod codegen;
mod compile;
pub mod constants;
mod dependencies;
pub mod design;
pub mod diagnostic;
pub mod elaborate;
pub mod execution;
pub mod fmf_library;
mod fmfl;
pub mod ids;
pub mod linkages;
pub mod lower;
pub mod op;
mod options;
mod paths;
pub mod profile;
pub mod program;
pub mod reduction;
pub mod schedule;
mod slips;
pub mod source;
pub mod syntax;
pub mod testing;
mod timing;
pub mod types;
pub mod unit_check;
pub mod unit_system;

pub use compile::{Compilation, compile, compile_from, generate};
pub use options::{Asked, Expose, Given, Options, Testing, Ties, Trial};
