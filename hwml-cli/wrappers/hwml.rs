//! What the generated model expects of the `hwml` crate, made from the runtime alone.
#![allow(unused_imports, unused_macros)]

pub use hwml_rt as __private;
pub use hwml_rt::*;

/// The runtime's own fixed-point numbers serve at the ports too.
pub mod fixed {
    pub mod types {
        pub use hwml_rt::{I16F16, I32F32};
    }
}

macro_rules! __require_fixed {
    () => {};
}
pub(crate) use __require_fixed;
