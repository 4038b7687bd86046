//! What all stages of hwml's compiler share: a model's files and syntax, its `Design` and its `Program`,
//! and diagnostics. It is internal: use the `hwml` or `hwml-build` crate, or the
//! `hwml` command.

pub mod dependencies;
pub mod design;
pub mod diagnostic;
pub mod execution;
pub mod ids;
pub mod op;
pub mod options;
pub mod paths;
pub mod profile;
pub mod program;
pub mod reduction;
pub mod sorting;
pub mod source;
pub mod syntax;
pub mod unit_system;
