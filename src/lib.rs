//! Models of machines, compiled to Rust.
#![no_std]
