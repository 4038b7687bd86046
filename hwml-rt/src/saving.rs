//! What `derive = [serde::Serialize, serde::Deserialize]` needs of the runtime.

use core::fmt;

pub use serde;
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
pub use serde_with::{As, Same};

use crate::{I16F16, I32F32, Text};

/// Serializes a struct of ports as its plain twin.
#[macro_export]
macro_rules! serialize_as {
    ($ports:ty, $twin:ty) => {
        impl $crate::saving::serde::Serialize for $ports {
            fn serialize<__S: $crate::saving::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                let twin: $twin = ::core::convert::From::from(self);
                $crate::saving::serde::Serialize::serialize(&twin, serializer)
            }
        }
    };
}

/// Deserializes a struct of ports from its plain twin.
#[macro_export]
macro_rules! deserialize_as {
    ($ports:ty, $twin:ty) => {
        impl<'de> $crate::saving::serde::Deserialize<'de> for $ports {
            fn deserialize<__D: $crate::saving::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                <$twin as $crate::saving::serde::Deserialize>::deserialize(deserializer)
                    .map(::core::convert::From::from)
            }
        }
    };
}

/// Saves the number `MODEL`, and loads no other. Another model's state may have the same shape, and
/// would then load without an error and mean something else.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Stamp<const MODEL: u32>;

impl<const MODEL: u32> Serialize for Stamp<MODEL> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(MODEL)
    }
}

impl<'de, const MODEL: u32> Deserialize<'de> for Stamp<MODEL> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let other = "the state was saved by another model, or with other options or another hwml";
        (u32::deserialize(deserializer)? == MODEL)
            .then_some(Self)
            .ok_or_else(|| de::Error::custom(other))
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Copies;

        impl Visitor<'_> for Copies {
            type Value = Text;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a string")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Text, E> {
                Text::new(text).map_err(E::custom)
            }
        }

        deserializer.deserialize_str(Copies)
    }
}

/// A fixed-point number. The field's name keeps a reader from taking its bits for its value.
#[derive(Serialize, Deserialize)]
struct Fixed<Bits> {
    bits: Bits,
}

macro_rules! as_bits {
    ($($number:ty),*) => {$(
        impl Serialize for $number {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Fixed { bits: self.to_bits() }.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $number {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Fixed::deserialize(deserializer).map(|Fixed { bits }| Self::from_bits(bits))
            }
        }
    )*};
}

as_bits!(I16F16, I32F32);
