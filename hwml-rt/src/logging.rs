//! What `derive = [defmt::Format]` needs of the runtime.

pub use defmt::{Format, Formatter};

use crate::{I16F16, I32F32, Real, Text};

/// Logs a struct of ports as its plain twin.
#[macro_export]
macro_rules! format_as {
    ($ports:ty, $twin:ty) => {
        impl $crate::logging::Format for $ports {
            fn format(&self, f: $crate::logging::Formatter<'_>) {
                let twin: $twin = ::core::convert::From::from(self);
                $crate::logging::write(&twin, f);
            }
        }
    };
}

/// Logs `value`. A derived [`Format::format`] must not be called directly: it panics.
pub fn write(value: &impl Format, f: Formatter<'_>) {
    defmt::write!(f, "{}", value);
}

impl Format for Text {
    fn format(&self, f: Formatter<'_>) {
        defmt::write!(f, "{=str}", self.as_str());
    }
}

impl Format for I16F16 {
    fn format(&self, f: Formatter<'_>) {
        defmt::write!(f, "{=f64}", self.to_f64());
    }
}

impl Format for I32F32 {
    fn format(&self, f: Formatter<'_>) {
        defmt::write!(f, "{=f64}", self.to_f64());
    }
}
