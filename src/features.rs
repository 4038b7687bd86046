//! What generated code needs of `uom` and of the other features. None of it is public interface.

/// The quantity that is `value` in SI units.
#[cfg(feature = "uom")]
#[inline]
pub fn quantity<D, V>(value: V) -> uom::si::Quantity<D, uom::si::SI<V>, V>
where
    D: uom::si::Dimension + ?Sized,
    V: uom::num::Num + uom::Conversion<V>,
    uom::si::SI<V>: uom::si::Units<V>,
{
    uom::si::Quantity {
        dimension: core::marker::PhantomData,
        units: core::marker::PhantomData,
        value,
    }
}

#[cfg(feature = "uom")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_uom {
    () => {};
}

#[cfg(not(feature = "uom"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_uom {
    () => {
        ::core::compile_error!("this model's ports are `uom` quantities: turn on hwml's feature `uom`, or pass `units = false` for plain numbers");
    };
}

#[cfg(feature = "fixed")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_fixed {
    () => {};
}

#[cfg(not(feature = "fixed"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_fixed {
    () => {
        ::core::compile_error!("a fixed-point `real` needs hwml's feature `fixed`: add `features = [\"fixed\"]` to the dependency");
    };
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_serde {
    () => {};
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_serde {
    () => {
        ::core::compile_error!("to derive serde's traits, turn on hwml's feature `serde`: add `features = [\"serde\"]` to the dependency");
    };
}

#[cfg(feature = "defmt")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_defmt {
    () => {};
}

#[cfg(not(feature = "defmt"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_defmt {
    () => {
        ::core::compile_error!("to derive `defmt::Format`, turn on hwml's feature `defmt`: add `features = [\"defmt\"]` to the dependency");
    };
}
