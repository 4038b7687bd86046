//! `Inputs`, `Outputs` and the types of `_types`.

use hwml_model::design::{Field, NamedType, Type};
use hwml_model::program::NodeId;

use super::derives::Member;
use super::names::identifier;
use super::ports::{Port, PortUnit, field_unit, initializer, member_name};
use super::writer::{Writer, code_span, prose};
use super::{Generator, wide};

impl Generator<'_> {
    pub(super) fn port_structs(&self, code: &mut Writer) {
        code.doc("What the application gives a tick. [`Default`](core::default::Default) has the model's defaults, else zero.");
        self.port_struct(code, "Inputs", self.inputs.iter());
        let defaults = self.inputs.iter().zip(&self.program.inputs).map(|(port, input)| {
            initializer(
                &port.field,
                &self.default_value(
                    &port.signal.ty,
                    port.unit(),
                    &mut input.defaults.iter().copied(),
                ),
            )
        });
        default_impl(code, "Inputs", defaults);
        code.doc("What a tick gives back.");
        self.port_struct(code, "Outputs", self.outputs.iter());
    }

    /// A public struct with a documented field for each port. Its own doc comment is written already.
    pub(super) fn port_struct<'a>(
        &self,
        code: &mut Writer,
        name: &str,
        ports: impl Iterator<Item = &'a Port<'a>>,
    ) {
        let ports: Vec<&Port<'_>> = ports.collect();
        let is_wide = ports.len() > wide::MOST_FIELDS;
        if !is_wide {
            code.line("#[derive(Clone, Debug, PartialEq)]");
        }
        code.lines(&self.derive_attribute_beside_twin());
        code.line(format!("pub struct {name} {{"));
        for port in &ports {
            self.port_docs(code, port);
            if name.ends_with("Outputs") && port.signal.ty.innermost().as_enum().is_none() {
                self.interval_docs(code, port);
            }
            code.line(format!(
                "pub {}: {},",
                port.field,
                self.port_type(&port.signal.ty, port.unit())
            ));
        }
        code.line("}");
        code.line("");
        let members = ports.iter().map(|port| Member {
            name: port.field.clone(),
            ty: &port.signal.ty,
            unit: port.unit(),
        });
        self.write_twin(code, name, members);
        if is_wide {
            wide::write_impls(
                code,
                name,
                &ports.iter().map(|port| port.field.as_str()).collect::<Vec<_>>(),
            );
        }
    }

    fn port_docs(&self, code: &mut Writer, port: &Port<'_>) {
        let mut facts = with_unit(&port.signal.path, port.unit());
        match port
            .signal
            .range
            .map(|ends| ends.map(|end| end.and_then(|end| self.program.number(end))))
        {
            Some([Some(low), Some(high)]) => facts += &format!(", range {low} to {high}"),
            Some([Some(low), None]) => facts += &format!(", range {low} and above"),
            Some([None, Some(high)]) => facts += &format!(", range {high} and below"),
            _ => {}
        }
        described(code, port.signal.decl.desc.as_deref(), &(facts + "."));
    }

    fn default_value(
        &self,
        ty: &Type,
        unit: Option<PortUnit<'_>>,
        defaults: &mut impl Iterator<Item = Option<NodeId>>,
    ) -> String {
        self.port_value_of_numbers(ty, unit, &mut |ty| {
            defaults
                .next()
                .flatten()
                .map_or_else(|| self.zero(ty), |id| self.constant(self.program.nodes[id]))
        })
    }

    pub(super) fn named_types(&self, code: &mut Writer) {
        for (NamedType { name, ty, desc }, defaults) in
            self.program.types.iter().zip(&self.program.type_defaults)
        {
            let mut machines =
                self.program.machines.iter().map(|machine| &self.program.signals[machine.signal]);
            let facts = match machines.find(|machine| machine.decl.name.span == name.span) {
                Some(machine) => format!("The states of the machine {}.", code_span(&machine.path)),
                None => format!("The model's type {}.", code_span(&name.text)),
            };
            described(code, desc.as_deref(), &facts);
            let name = identifier(&name.text);
            match ty {
                Type::Array(array) => {
                    code.line(format!(
                        "pub type {name} = [{}; {}];",
                        self.port_type(&array.element, None),
                        array.length
                    ));
                    code.line("");
                }
                Type::Enum(of) => self.write_enum(code, of),
                Type::Struct(of) => self.write_struct(code, &name, &of.fields, defaults),
                _ => {}
            }
        }
    }

    /// Writes a struct of `_types`, whose doc comment is written already.
    fn write_struct(
        &self,
        code: &mut Writer,
        name: &str,
        fields: &[Field],
        defaults: &[Option<NodeId>],
    ) {
        code.line("#[derive(Clone, Copy, Debug, PartialEq)]");
        code.lines(&self.derive_attribute_beside_twin());
        code.line(format!("pub struct {name} {{"));
        for field in fields {
            let facts = with_unit(&field.decl.name.text, field_unit(field));
            described(code, field.decl.desc.as_deref(), &(facts + "."));
            let ty = self.port_type(&field.ty, field_unit(field));
            code.line(format!("pub {}: {ty},", member_name(field)));
        }
        code.line("}");
        code.line("");
        let members = fields.iter().map(|field| Member {
            name: member_name(field),
            ty: &field.ty,
            unit: field_unit(field),
        });
        self.write_twin(code, name, members);
        let mut defaults = defaults.iter().copied();
        let first_values = fields.iter().map(|field| {
            let value = self.default_value(&field.ty, field_unit(field), &mut defaults);
            initializer(&member_name(field), &value)
        });
        default_impl(code, name, first_values);
    }
}

/// A name in Markdown, and then its unit if it has one.
fn with_unit(name: &str, unit: Option<PortUnit<'_>>) -> String {
    code_span(name) + &unit.map_or(String::new(), |unit| format!(", in {}", prose(unit.text)))
}

/// The model's own description, if it has one, and then `facts`.
fn described(code: &mut Writer, desc: Option<&str>, facts: &str) {
    if let Some(desc) = desc.map(prose).filter(|desc| !desc.is_empty()) {
        code.doc(&desc);
        code.line("///");
    }
    code.doc(facts);
}

fn default_impl(code: &mut Writer, name: &str, fields: impl Iterator<Item = String>) {
    code.line(format!("impl ::core::default::Default for {name} {{"));
    code.line("fn default() -> Self {");
    code.block("Self {", fields, "}");
    code.lines("}\n}");
    code.line("");
}
