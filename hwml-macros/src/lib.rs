//! The `hwml_include!` macro.
