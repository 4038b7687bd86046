//! The stages of hwml's compiler that turn a model's declarations into a checked `Program`.
//! It is internal: use the `hwml` or `hwml-build` crate, or the
//! `hwml` command.

mod algebra;
mod arithmetic;
pub mod constants;
pub mod elaborate;
mod fmf_library;
mod fmfl;
pub mod linkages;
pub mod lower;
pub mod schedule;
pub mod slips;
pub mod timing;
pub mod types;
pub mod unit_check;
