//! Converts between the types of ports and the numbers that a tick computes with.
//!
//! A tick computes on plain numbers in the declared units, so `uom` and `fixed` appear only here.

use std::collections::BTreeMap;

use super::Generator;
use super::ports::PortUnit;
use super::writer::Writer;
use crate::op::Scalar;
use crate::program::NodeId;
use crate::unit_system::{Unit, UomUnit};

impl Generator<'_> {
    fn quantity(&self, ty: Scalar, unit: Option<PortUnit<'_>>) -> Option<UomUnit> {
        let unit = unit.filter(|_| ty == Scalar::Real && self.is_floating && self.config.units)?;
        let in_uom = || Unit::parse(unit.text).ok()?.in_uom(unit.is_interval);
        *self
            .quantities
            .borrow_mut()
            .entry((unit.text.to_owned(), unit.is_interval))
            .or_insert_with(in_uom)
    }

    fn is_fixed(&self, ty: Scalar) -> bool {
        ty == Scalar::Real && !self.is_floating
    }

    /// The type of a port's scalar that is declared in `unit`.
    pub(super) fn port_scalar(&self, ty: Scalar, unit: Option<PortUnit<'_>>) -> String {
        let real = self.program.profile.real.name();
        match self.quantity(ty, unit) {
            Some(UomUnit { quantity: Some(name), .. }) => format!("hwml::uom::si::{real}::{name}"),
            Some(unnamed) => spelt_out(unnamed, "", real),
            None if self.is_fixed(ty) => format!("hwml::fixed::types::{real}"),
            None if ty == Scalar::Text => "hwml::Text".to_owned(),
            None => self.scalar_type(ty),
        }
    }

    /// The number that a tick computes with, given a port's scalar at `place`.
    pub(super) fn inward(&self, ty: Scalar, unit: Option<PortUnit<'_>>, place: String) -> String {
        self.inward_keeping(ty, unit, place, [])
    }

    /// As [`Self::inward`], where the constants `marks` must arrive exactly, as whole numbers do.
    pub(super) fn inward_keeping(
        &self,
        ty: Scalar,
        unit: Option<PortUnit<'_>>,
        place: String,
        marks: impl IntoIterator<Item = NodeId>,
    ) -> String {
        let Some(uom) = self.quantity(ty, unit) else {
            return if self.is_fixed(ty) {
                format!("{}::from_bits({place}.to_bits())", self.scalar_type(ty))
            } else {
                place
            };
        };
        if is_coherent(uom) {
            return format!("{place}.value");
        }
        let real = self.program.profile.real;
        let survives = |&mark: &NodeId| {
            let number = self.program.number(mark).unwrap_or_default();
            if uom.offset == 0.0 {
                real.word(number).trailing_zeros() >= 3
            } else {
                number.fract() == 0.0
            }
        };
        let marks: Vec<String> = marks
            .into_iter()
            .filter(|mark| !survives(mark))
            .map(|mark| self.constant(mark))
            .collect();
        let scale = self.scale(uom);
        match marks.is_empty() && uom.offset == 0.0 {
            true => format!("rt::from_si({place}.value, {scale})"),
            false => format!(
                "rt::from_si_among({place}.value, {scale}, {:?}, &[{}])",
                uom.offset,
                marks.join(", ")
            ),
        }
    }

    /// A port's scalar, given the expression for a tick's number.
    pub(super) fn outward(&self, ty: Scalar, unit: Option<PortUnit<'_>>, value: String) -> String {
        match self.quantity(ty, unit) {
            Some(uom) if is_coherent(uom) => format!("hwml::__quantity({value})"),
            // Adding -0 changes no number, not even the sign of a zero, and so costs nothing.
            Some(uom) => {
                let offset = if uom.offset == 0.0 { -0.0 } else { uom.offset };
                format!("hwml::__quantity(rt::to_si({value}, {}, {offset:?}))", self.scale(uom))
            }
            None if self.is_fixed(ty) => {
                format!(
                    "{}::from_bits({}::to_bits({value}))",
                    self.port_scalar(ty, None),
                    self.scalar_type(ty)
                )
            }
            None => value,
        }
    }

    fn scale(&self, uom: UomUnit) -> String {
        let real = self.program.profile.real;
        match uom.quantity.zip(uom.own_factor) {
            Some((name, unit)) => {
                let (module, real) = (module_of(name), real.name());
                format!(
                    "<hwml::uom::si::{module}::{unit} as hwml::uom::Conversion<{real}>>::coefficient()"
                )
            }
            None => self.literal(Scalar::Real, real.word(uom.scale), false),
        }
    }

    /// Says which cargo feature is missing, if one is. It stands first, so that its error does.
    pub(super) fn require_features(&self, code: &mut Writer) {
        if !self.is_floating {
            code.line("hwml::__require_fixed!();");
        } else if self.config.units {
            code.line("hwml::__require_uom!();");
        }
    }

    /// Pins each named quantity that the ports use to the dimension that the model was checked with.
    pub(super) fn pin_quantities(&self, code: &mut Writer) {
        let real = self.program.profile.real.name();
        let used = self.quantities.borrow();
        let named: BTreeMap<_, _> =
            used.values().flatten().filter_map(|uom| Some((uom.quantity?, *uom))).collect();
        for (name, uom) in named {
            let kind = format!(
                ", <hwml::uom::si::{}::Dimension as hwml::uom::si::Dimension>::Kind",
                module_of(name)
            );
            let types = [format!("hwml::uom::si::{real}::{name}"), spelt_out(uom, &kind, real)];
            code.block("rt::static_assertions::assert_type_eq_all!(", types, ");");
        }
    }
}

/// Whether the unit is SI's own, in which `uom` holds its values.
fn is_coherent(uom: UomUnit) -> bool {
    uom.scale == 1.0 && uom.offset == 0.0 && uom.own_factor.is_none()
}

/// The quantity by its dimension. `kind` follows the exponents.
fn spelt_out(uom: UomUnit, kind: &str, real: &str) -> String {
    let typenum = |exponent: i32| match exponent {
        ..0 => format!("hwml::uom::typenum::N{}", -exponent),
        0 => "hwml::uom::typenum::Z0".to_owned(),
        1.. => format!("hwml::uom::typenum::P{exponent}"),
    };
    let exponents = uom.exponents.map(typenum).join(", ");
    format!(
        "hwml::uom::si::Quantity<hwml::uom::si::ISQ<{exponents}{kind}>, hwml::uom::si::SI<{real}>, {real}>"
    )
}

/// `AngularVelocity` lives in `angular_velocity`.
fn module_of(quantity: &str) -> String {
    let spaced =
        |c: char| c.is_ascii_uppercase().then_some('_').into_iter().chain([c.to_ascii_lowercase()]);
    quantity.chars().flat_map(spaced).skip(1).collect()
}
