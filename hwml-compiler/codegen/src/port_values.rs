//! The Rust types and values of ports, compound ones among them.

use hwml_model::design::{EnumType, Field, Type};
use hwml_model::op::Scalar;

use super::alike::are_all_same;
use super::names::identifier;
use super::ports::{Leaf, PortUnit, field_unit, initializer, member_name};
use super::{Generator, enums};

impl Generator<'_> {
    /// The Rust type of a port or a struct's field.
    pub(super) fn port_type(&self, ty: &Type, unit: Option<PortUnit<'_>>) -> String {
        match ty {
            &Type::Scalar(ty) => self.port_scalar(ty, unit),
            Type::Array(array) => {
                let element = self.port_type(&array.element, unit);
                match array
                    .name
                    .as_ref()
                    .filter(|_| unit.is_none() || element == self.port_type(&array.element, None))
                {
                    Some(alias) => identifier(alias),
                    None => format!("[{element}; {}]", array.length),
                }
            }
            Type::Struct(of) => identifier(&of.name),
            Type::Enum(of) => enums::type_name(of),
            Type::Unknown | Type::Broken => "()".to_owned(),
        }
    }

    /// The number that a tick computes with, given a port's `leaf` at `place`.
    pub(super) fn number_of(&self, leaf: &Leaf<'_>, place: String) -> String {
        match leaf.choices {
            Some(_) => format!("({place} as {})", self.scalar_type(Scalar::Int)),
            None => self.inward(leaf.ty, leaf.unit, place),
        }
    }

    /// As [`Self::port_value`], where a value of an enum is given by its position.
    pub(super) fn port_value_of_numbers(
        &self,
        ty: &Type,
        unit: Option<PortUnit<'_>>,
        number: &mut dyn FnMut(Scalar) -> String,
    ) -> String {
        self.port_value(ty, unit, &mut |ty, of| match of {
            Some(of) => enums::at_position(of, &number(ty)),
            None => number(ty),
        })
    }

    /// A value of a port's type. `scalar` gives each of a tick's numbers in it, in order, or a
    /// value of the enum that it is asked for.
    pub(super) fn port_value(
        &self,
        ty: &Type,
        unit: Option<PortUnit<'_>>,
        scalar: &mut dyn FnMut(Scalar, Option<&EnumType>) -> String,
    ) -> String {
        match ty {
            &Type::Scalar(ty) => self.outward(ty, unit, scalar(ty, None)),
            Type::Enum(of) => scalar(Scalar::Int, Some(of)),
            Type::Array(array) => {
                let items: Vec<String> = (0..array.length)
                    .map(|_| self.port_value(&array.element, unit, scalar))
                    .collect();
                match items.len() > 1 && are_all_same(&items) {
                    true => format!("[{}; {}]", items[0], items.len()),
                    false => format!("[{}]", items.join(", ")),
                }
            }
            Type::Struct(of) => {
                let member = |field: &Field| {
                    initializer(
                        &member_name(field),
                        &self.port_value(&field.ty, field_unit(field), scalar),
                    )
                };
                format!(
                    "{} {{ {} }}",
                    identifier(&of.name),
                    of.fields.iter().map(member).collect::<Vec<_>>().join(", ")
                )
            }
            Type::Unknown | Type::Broken => "()".to_owned(),
        }
    }
}
