//! The compiler behind `hwml`. It is internal: use the `hwml` or `hwml-build` crate, or the
//! `hwml` command. Nothing here is covered by their stability promise.

mod compile;
pub mod testing;

pub use compile::{Compilation, compile, compile_from, generate, generate_from};
pub use hwml_codegen as codegen;

pub use hwml_model::options::{Asked, Expose, Given, Options, Testing, Ties, Trial};
pub use hwml_model::{
    design, diagnostic, execution, ids, op, profile, program, reduction, source, syntax,
    unit_system, with_profile, with_real,
};
pub use hwml_prover as bounds;
