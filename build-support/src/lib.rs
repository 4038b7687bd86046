//! Compiles a model from `build.rs`.
