//! A heated nozzle's controller: the model, and its adapter for any board with `embedded-hal` drivers.
#![no_std]
#![forbid(unsafe_code)]

pub mod board;
pub mod rig;

/// The generated model.
pub mod nozzle {
    hwml::hwml_include!("main.hwml.json", real = "f32", int = "i32", units = false);
}
