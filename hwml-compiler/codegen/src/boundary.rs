//! Converts between the types of ports and the numbers that a tick computes with.
//!
//! A tick computes on plain numbers in the declared units, so `uom` and `fixed` appear only here.

use std::collections::BTreeMap;

use hwml_model::op::Scalar;
use hwml_model::profile::RealType;
use hwml_model::sorting::Sorting;
use hwml_model::unit_system::{Unit, UomUnit};
use hwml_rt::short_decimal;

use super::Generator;
use super::decisions::Decisions;
use super::ports::PortUnit;
use super::writer::Writer;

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
        self.inward_for(ty, unit, place, Decisions::default())
    }

    /// As [`Self::inward`], exact enough for `decisions`.
    pub(super) fn inward_for(
        &self,
        ty: Scalar,
        unit: Option<PortUnit<'_>>,
        place: String,
        decisions: Decisions,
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
        let is_whole_enough = |&mark: &f64| real.word(mark).trailing_zeros() >= 3;
        if uom.offset == 0.0
            && !decisions.is_decisive
            && decisions.thresholds.iter().all(is_whole_enough)
        {
            return format!("rt::from_si({place}.value, {})", self.scale(uom));
        }
        let arrives_anyway = |&mark: &f64| match real {
            RealType::F32 => short_decimal(mark as f32, uom.offset as f32) == mark as f32,
            _ => short_decimal(mark, uom.offset) == mark,
        };
        let mut marks = decisions.thresholds;
        marks.retain(|mark| !arrives_anyway(mark));
        marks.order_by(f64::total_cmp);
        marks.dedup();
        let marks =
            Vec::from_iter(marks.iter().map(|&mark| self.literal(ty, real.word(mark), false)));
        format!(
            "rt::decimal_from_si({place}.value, {}, &[{}])",
            self.scale_and_offset(uom),
            marks.join(", ")
        )
    }

    /// A port's scalar, given the expression for a tick's number.
    pub(super) fn outward(&self, ty: Scalar, unit: Option<PortUnit<'_>>, value: String) -> String {
        match self.quantity(ty, unit) {
            Some(uom) if is_coherent(uom) => format!("hwml::__quantity({value})"),
            Some(uom) => {
                format!("hwml::__quantity(rt::to_si({value}, {}))", self.scale_and_offset(uom))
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

    fn scale_and_offset(&self, uom: UomUnit) -> String {
        // Adding -0 changes no number, not even the sign of a zero, and so costs nothing.
        format!("{}, {:?}", self.scale(uom), if uom.offset == 0.0 { -0.0 } else { uom.offset })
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
