//! The Rust that joins the FMU's wrapper to one model.

use hwml_compiler::codegen::variant_name;
use hwml_compiler::design::{EnumType, Type};
use hwml_sim::{Kind, Value};

use super::variables::{Gate, Variable, Variables};
use crate::export::interface::{Interface, member_name, rust_path};
use crate::markup::put;

pub fn write(interface: &Interface<'_>, variables: &Variables, token: &str) -> String {
    let Variables { first_input, first_output, .. } = variables;
    let rows = String::from_iter(variables.all.iter().map(row));
    let mut code = format!(
        "#![allow(unused, clippy::all)]

use std::slice::{{Iter, IterMut}};

use crate::model::Model;
use crate::value::{{Limit, Role, Scalars, Value, Variable, read, write}};

pub const TOKEN: &std::ffi::CStr = c{token:?};
pub const FIRST_INPUT: usize = {first_input};
pub const FIRST_OUTPUT: usize = {first_output};
pub static VARIABLES: &[Variable] = &[
{rows}];
"
    );
    for named in &interface.types {
        match &named.ty {
            Type::Enum(of) => enum_scalars(&mut code, &rust_path(named), of),
            Type::Struct(of) => {
                struct_scalars(&mut code, &rust_path(named), of.fields.iter().map(member_name));
            }
            Type::Scalar(_) | Type::Array(_) | Type::Unknown | Type::Broken => {}
        }
    }
    for (name, ports) in [("Inputs", &interface.inputs), ("Outputs", &interface.outputs)] {
        let fields = ports.iter().map(|port| port.field.clone());
        struct_scalars(&mut code, &format!("crate::model::{name}"), fields);
    }
    buffers(&mut code, interface, variables);
    code
}

fn row(Variable { field, role, start, .. }: &Variable) -> String {
    let number = start.to_f64();
    let start = match (start, field.kind) {
        (Value::Text(text), _) => format!("short_string({text:?})"),
        (Value::Bool(flag), _) => format!("Boolean({flag})"),
        (Value::Int(whole), Kind::I32) => format!("Int32({whole})"),
        (Value::Int(whole), Kind::I64 | Kind::Enum) => format!("Int64({whole})"),
        (_, Kind::F32) => format!("Float32(f32::from_bits({}))", (number as f32).to_bits()),
        _ => format!("Float64(f64::from_bits({}))", number.to_bits()),
    };
    let limit = match (&field.choices, field.kind) {
        (Some(of), _) => format!("Items({})", of.values.len()),
        (None, Kind::I16F16) => "Size(32_768.0)".to_owned(),
        (None, Kind::I32F32) => "Size(2_147_483_648.0)".to_owned(),
        (None, _) => "None".to_owned(),
    };
    let name = &field.path;
    format!(
        "Variable {{ name: {name:?}, role: Role::{role:?}, start: Value::{start}, limit: Limit::{limit} }},\n"
    )
}

fn scalars_impl(code: &mut String, path: &str, read: &str, write: &str) {
    put!(
        code,
        "impl Scalars for {path} {{
fn read(values: &mut Iter<'_, Value>) -> Option<Self> {{ {read} }}
fn write(&self, values: &mut IterMut<'_, Value>) {{ {write} }}
}}
"
    );
}

fn enum_scalars(code: &mut String, path: &str, of: &EnumType) {
    let variants =
        String::from_iter(of.names().map(|name| format!("Self::{}, ", variant_name(name))));
    let read = format!("[{variants}].get(usize::try_from(i64::read(values)?).ok()?).copied()");
    scalars_impl(code, path, &read, "(*self as i64).write(values);");
}

fn struct_scalars(code: &mut String, path: &str, fields: impl Iterator<Item = String>) {
    let (reads, writes): (String, String) = fields
        .map(|field| {
            (
                format!("{field}: Scalars::read(values)?,\n"),
                format!("self.{field}.write(values);\n"),
            )
        })
        .unzip();
    scalars_impl(code, path, &format!("Some(Self {{ {reads} }})"), &writes);
}

fn buffers(code: &mut String, interface: &Interface<'_>, variables: &Variables) {
    let (mut pushes, mut pops) = (String::new(), String::new());
    for (buffer, [push, pop]) in interface.buffers.iter().zip(&variables.gates) {
        let (method, path) = (&buffer.method, buffer.path);
        if let Some(Gate { switch, item }) = push {
            put!(
                pushes,
                "if read(values, {switch})? && model.{method}().push(read(values, {item})?).is_err() {{
refused({path:?});
}}
"
            );
        }
        if let Some(Gate { switch, item }) = pop {
            put!(
                pops,
                "let item = if read(values, {switch})? {{ model.{method}().pop() }} else {{ None }};
write(values, {switch} + 1, &item.is_some());
item.inspect(|item| write(values, {item}, item));
"
            );
        }
    }
    put!(
        code,
        "pub fn push(model: &mut Model, values: &[Value], refused: &mut dyn FnMut(&str)) -> Result<(), String> {{
{pushes}Ok(())
}}
pub fn pop(model: &mut Model, values: &mut [Value]) -> Result<(), String> {{
{pops}Ok(())
}}
"
    );
}
