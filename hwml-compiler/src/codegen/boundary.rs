//! Scalars at the ports: the type that the application sees, and the way in and out.

use super::Generator;
use crate::op::Scalar;

impl Generator<'_> {
    /// The type of a port's scalar that is declared in `unit`.
    pub(super) fn port_scalar(&self, ty: Scalar, _unit: Option<&str>) -> String {
        match ty {
            Scalar::Text => "hwml::Text".to_owned(),
            _ => self.scalar_type(ty),
        }
    }

    /// The number that a tick computes with, given a port's scalar at `place`.
    pub(super) fn inward(&self, _ty: Scalar, _unit: Option<&str>, place: String) -> String {
        place
    }

    /// A port's scalar, given the expression for a tick's number.
    pub(super) fn outward(&self, _ty: Scalar, _unit: Option<&str>, value: String) -> String {
        value
    }
}
