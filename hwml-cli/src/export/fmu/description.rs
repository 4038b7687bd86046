//! The FMU's `modelDescription.xml`.

use std::collections::BTreeSet;

use hwml_compiler::unit_system::Unit;
use hwml_sim::{Kind, Value};

use super::variables::{Role, Variable, Variables};
use crate::export::interface::Interface;
use crate::markup::{Escaped, put};
use crate::model::meta_text;

/// ` name="value"`, or nothing for an empty value.
fn attribute(name: &str, value: &str) -> String {
    if value.is_empty() { String::new() } else { format!(" {name}=\"{}\"", escaped(value)) }
}

/// A parser would turn a bare line break or tab in an attribute into a space.
fn escaped(text: &str) -> String {
    let pieces = Vec::from_iter(text.split('\r').map(|piece| Escaped(piece).to_string()));
    pieces.join("&#13;").replace('\n', "&#10;").replace('\t', "&#9;")
}

/// An element around `content`, or nothing, because the schema has no empty lists.
fn list(name: &str, content: &str) -> String {
    if content.is_empty() { String::new() } else { format!("  <{name}>\n{content}  </{name}>\n") }
}

pub fn write(
    interface: &Interface<'_>,
    variables: &Variables,
    identifier: &str,
    token: &str,
) -> String {
    let program = interface.program;
    let name = meta_text(program, "name").filter(|name| !name.is_empty()).unwrap_or(identifier);
    let facts = ["description", "author", "version", "copyright", "license"]
        .map(|key| attribute(key, meta_text(program, key).unwrap_or_default()));
    let (name, facts) = (attribute("modelName", name), facts.concat());
    let (version, period) = (env!("CARGO_PKG_VERSION"), 1.0 / program.settings.tick_rate);

    let shown = || variables.all.iter().enumerate().filter(|(_, it)| it.role != Role::Hidden);
    let units = BTreeSet::from_iter(shown().filter_map(|(_, variable)| float_unit(variable)));
    let units = list("UnitDefinitions", &String::from_iter(units.into_iter().map(unit_definition)));
    let types = list("TypeDefinitions", &enumerations(interface));
    let rows = String::from_iter(shown().map(|(reference, it)| variable_element(reference, it)));
    let outputs =
        || shown().filter(|(_, it)| it.role == Role::Output).map(|(reference, _)| reference);
    // An input reaches an output only through a step, except in initialization.
    let unknowns = String::from_iter(
        outputs()
            .map(|output| format!("    <Output valueReference=\"{output}\" dependencies=\"\"/>\n"))
            .chain(
                outputs()
                    .map(|output| format!("    <InitialUnknown valueReference=\"{output}\"/>\n")),
            ),
    );
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0"{name}{facts}
  instantiationToken="{token}" generationTool="hwml {version}" variableNamingConvention="flat">
  <CoSimulation modelIdentifier="{identifier}" canGetAndSetFMUState="true"
    canHandleVariableCommunicationStepSize="true" fixedInternalStepSize="{period:?}"/>
{units}{types}  <LogCategories>
    <Category name="logStatusWarning" description="A signal left its range, or a buffer refused an item"/>
    <Category name="logStatusError" description="A tick faulted, or a call was wrong"/>
  </LogCategories>
  <DefaultExperiment startTime="0" stepSize="{period:?}"/>
  <ModelVariables>
{rows}  </ModelVariables>
  <ModelStructure>
{unknowns}  </ModelStructure>
</fmiModelDescription>
"#
    )
}

fn element_name(kind: Kind) -> &'static str {
    match kind {
        Kind::F64 | Kind::I16F16 | Kind::I32F32 => "Float64",
        Kind::F32 => "Float32",
        Kind::I64 => "Int64",
        Kind::I32 => "Int32",
        Kind::Bool => "Boolean",
        Kind::Text => "String",
        Kind::Enum => "Enumeration",
    }
}

/// In FMI only a float has a unit.
fn float_unit(Variable { field, .. }: &Variable) -> Option<&str> {
    field.unit.as_deref().filter(|unit| !unit.is_empty() && field.kind.name() == "float")
}

/// A unit that hwml does not know has only its name.
fn unit_definition(text: &str) -> String {
    let base = Unit::parse(text).ok().and_then(|unit| {
        let exponents =
            unit.dimension().whole_si_exponents()?.into_iter().chain([unit.angle().as_whole()?]);
        let powers = ["m", "kg", "s", "A", "K", "mol", "cd", "rad"].into_iter().zip(exponents);
        let powers = powers.filter(|&(_, exponent)| exponent != 0);
        let powers =
            String::from_iter(powers.map(|(name, exponent)| format!(" {name}=\"{exponent}\"")));
        Some(format!(
            "<BaseUnit{powers} factor=\"{:?}\" offset=\"{:?}\"/>",
            unit.scale(),
            unit.zero()
        ))
    });
    format!("    <Unit{}>{}</Unit>\n", attribute("name", text), base.unwrap_or_default())
}

/// A type must not have the name of a variable, and no variable's name has a space.
fn type_name(name: &str) -> String {
    format!("enum {name}")
}

fn enumerations(interface: &Interface<'_>) -> String {
    let mut text = String::new();
    for named in &interface.types {
        let Some(of) = named.ty.as_enum() else { continue };
        let description = attribute("description", named.desc.as_deref().unwrap_or_default());
        put!(
            text,
            "    <EnumerationType{}{description}>\n",
            attribute("name", &type_name(&of.name.text))
        );
        for (position, name) in of.names().enumerate() {
            put!(text, "      <Item{} value=\"{position}\"/>\n", attribute("name", name));
        }
        text += "    </EnumerationType>\n";
    }
    text
}

/// A value as XML Schema spells it.
fn literal(value: &Value) -> String {
    match value.to_f64() {
        f64::INFINITY => "INF".to_owned(),
        f64::NEG_INFINITY => "-INF".to_owned(),
        _ => value.to_string(),
    }
}

fn variable_element(reference: usize, variable: &Variable) -> String {
    let Variable { field, role, description, range, start, is_interval } = variable;
    let (element, unit) = (element_name(field.kind), float_unit(variable));
    let description = match field.unit.as_ref().filter(|_| unit.is_none()) {
        Some(unit) => format!("{description} [{unit}]"),
        None => description.clone(),
    };
    let causality = match role {
        Role::Time => r#"causality="independent" variability="continuous""#,
        Role::Input | Role::Hidden => r#"causality="input" variability="discrete""#,
        Role::Output => r#"causality="output" variability="discrete" initial="calculated""#,
    };
    let [min, max] = range.map(|end| end.as_ref().map(literal).unwrap_or_default());
    let declared_type = field.choices.as_ref().map(|of| type_name(&of.name.text));
    let attributes = [
        ("declaredType", &*declared_type.unwrap_or_default()),
        ("unit", unit.unwrap_or_default()),
        ("relativeQuantity", if *is_interval && unit.is_some() { "true" } else { "" }),
        ("min", &min),
        ("max", &max),
        ("description", description.trim()),
    ]
    .map(|(name, value)| attribute(name, value))
    .concat();
    let end = match start {
        _ if *role != Role::Input => "/>".to_owned(),
        Value::Text(text) => format!("><Start value=\"{}\"/></String>", escaped(text.as_str())),
        _ => format!(" start=\"{}\"/>", literal(start)),
    };
    let name = attribute("name", &field.path);
    format!("    <{element}{name} valueReference=\"{reference}\" {causality}{attributes}{end}\n")
}
