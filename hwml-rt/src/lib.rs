//! The hwml runtime.
#![no_std]
