//! Reports the names that Rust would take for one, or for one of the generated code's own.

use hwml_model::design::Type;
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};

use super::names::{check_distinct, check_rust_name, identifier};
use super::ports::member_name;
use super::{Generator, enums};

/// The types and modules that generated code names, beside its public items.
const PRIVATE_TYPES: &[&str] = &[
    "ModelFrame",
    "ModelState",
    "bool",
    "f32",
    "f64",
    "hwml",
    "hwml_generated",
    "i32",
    "i64",
    "rt",
    "str",
    "u8",
    "u16",
    "u32",
    "u64",
    "usize",
];

impl Generator<'_> {
    pub(super) fn check_names(&self, diagnostics: &mut Diagnostics) {
        self.check_linkage_names(diagnostics);
        self.check_buffer_names(diagnostics);
        self.check_port_names(diagnostics);
        self.check_type_names(diagnostics);
    }

    fn check_port_names(&self, diagnostics: &mut Diagnostics) {
        for (owner, ports) in [("`Inputs`", &self.inputs), ("`Outputs`", &self.outputs)] {
            ports.iter().for_each(|port| check_rust_name(&port.signal.decl, diagnostics));
            let fields = ports
                .iter()
                .map(|port| (&*port.field, &*port.signal.path, port.signal.decl.name.span));
            let help = "rename one, or give it a `\"rustName\"` of its own";
            check_distinct(owner, fields, help, diagnostics);
        }
    }

    fn check_type_names(&self, diagnostics: &mut Diagnostics) {
        let (types, items) = (&self.program.types, Vec::from_iter(self.items()));
        let in_rust = Vec::from_iter(types.iter().map(|named| identifier(&named.name.text)));
        let names = in_rust
            .iter()
            .zip(types)
            .map(|(rust, named)| (&**rust, &*named.name.text, named.name.span));
        check_distinct("the generated code", names, "rename one", diagnostics);
        for (rust, named) in in_rust.iter().zip(types) {
            let is_part = rust.split_once('_').is_some_and(|(kind, number)| {
                matches!(kind, "part" | "loop") && number.parse::<usize>().is_ok()
            });
            if is_part || PRIVATE_TYPES.contains(&rust.as_str()) || items.contains(rust) {
                let message =
                    format!("the type `{rust}` would clash with the generated code's own `{rust}`");
                let error = Diagnostic::new(Code::NameCollision, named.name.span, message);
                diagnostics.push(error.help("rename the type"));
            }
            if let Type::Enum(of) = &named.ty {
                enums::check_names(of, diagnostics);
            }
            if let Type::Struct(of) = &named.ty {
                let members: Vec<String> = of.fields.iter().map(member_name).collect();
                let fields = members
                    .iter()
                    .zip(&of.fields)
                    .map(|(rust, field)| (&**rust, &*field.decl.name.text, field.decl.name.span));
                check_distinct(&format!("`{rust}`"), fields, "rename one", diagnostics);
            }
        }
    }
}
