//! The hwml compiler.
