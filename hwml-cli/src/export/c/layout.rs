//! The structs that C and Rust share: each field's type in both, and where it lies.
//!
//! Each number is aligned to its own size. The header and the crate both assert the result, so a
//! compiler that lays a struct out differently gives an error and no wrong values.

use std::collections::HashMap;

use hwml_compiler::design::Type;
use hwml_compiler::op::Scalar;
use hwml_compiler::profile::{IntType, Profile, RealType};
use hwml_rt::Text;

use super::names::Names;
use crate::export::interface::{Interface, Port, member_name};

/// The bytes of a string, with its closing zero.
pub const STRING_SIZE: usize = Text::CAPACITY + 1;

#[derive(Clone, Copy)]
pub struct Extent {
    pub size: usize,
    pub align: usize,
}

/// A type as both languages spell it.
pub struct Form {
    /// What stands before a name in C.
    pub base: String,
    /// What stands after it, such as `[2][3]`.
    pub lengths: String,
    pub rust: String,
    pub extent: Extent,
}

impl Form {
    /// The C declaration of `name`.
    pub fn declare(&self, name: &str) -> String {
        format!("{} {name}{}", self.base, self.lengths)
    }
}

pub struct Member {
    pub c_name: String,
    pub rust_name: String,
    pub form: Form,
    pub offset: usize,
}

pub struct Struct {
    /// Its name in C, and that of its twin in Rust.
    pub name: String,
    /// With none, the struct holds one unused byte, because C has no empty structs.
    pub members: Vec<Member>,
    pub extent: Extent,
}

pub struct Layout<'n> {
    names: &'n Names,
    profile: Profile,
    /// The memory for the model.
    pub model: Extent,
    /// By their names in C.
    structs: HashMap<String, Struct>,
}

impl<'n> Layout<'n> {
    pub fn new(interface: &Interface<'_>, names: &'n Names, model: Extent) -> Self {
        let profile = interface.program.profile;
        let mut layout = Self { names, profile, model, structs: HashMap::new() };
        for named in &interface.types {
            if let Type::Struct(of) = &named.ty {
                layout.add(&of.name, of.fields.iter().map(|field| (member_name(field), &field.ty)));
            }
        }
        for (name, ports) in [("inputs", &interface.inputs), ("outputs", &interface.outputs)] {
            layout.add(
                name,
                ports.iter().map(|Port { field, signal, .. }| (field.clone(), &signal.ty)),
            );
        }
        layout
    }

    fn add<'t>(&mut self, name: &str, fields: impl Iterator<Item = (String, &'t Type)>) {
        let (mut members, mut end, mut align) = (Vec::new(), 0_usize, 1);
        for (rust_name, ty) in fields {
            let form = self.form(ty);
            let offset = end.next_multiple_of(form.extent.align);
            (end, align) = (offset + form.extent.size, align.max(form.extent.align));
            members.push(Member { c_name: self.names.field(&rust_name), rust_name, form, offset });
        }
        let extent = Extent { size: end.max(1).next_multiple_of(align), align };
        let name = self.names.item(name);
        self.structs.insert(name.clone(), Struct { name, members, extent });
    }

    /// `inputs`, `outputs`, or a struct that they or a buffer hold.
    pub fn of_struct(&self, name: &str) -> &Struct {
        &self.structs[&self.names.item(name)]
    }

    /// The structs of `interface`, each after those that it holds.
    pub fn structs(&self, interface: &Interface<'_>) -> Vec<&Struct> {
        let named = interface.types.iter().filter(|named| named.ty.as_enum().is_none());
        let all = named.map(|named| &*named.name.text).chain(["inputs", "outputs"]);
        all.map(|name| self.of_struct(name)).collect()
    }

    pub fn form(&self, ty: &Type) -> Form {
        let number = |c: &str, rust: &str, size| Form {
            base: c.to_owned(),
            lengths: String::new(),
            rust: rust.to_owned(),
            extent: Extent { size, align: size },
        };
        match ty {
            Type::Scalar(Scalar::Bool) | Type::Unknown | Type::Broken => number("bool", "u8", 1),
            Type::Scalar(Scalar::Int) if self.profile.int == IntType::I32 => {
                number("int32_t", "i32", 4)
            }
            Type::Scalar(Scalar::Int | Scalar::Wide) => number("int64_t", "i64", 8),
            Type::Scalar(Scalar::Real) => match self.profile.real {
                RealType::F64 => number("double", "f64", 8),
                RealType::F32 => number("float", "f32", 4),
                RealType::I16F16 => number(&self.names.item("fixed"), "Fixed<i32>", 4),
                RealType::I32F32 => number(&self.names.item("fixed"), "Fixed<i64>", 8),
            },
            Type::Scalar(Scalar::Text) => Form {
                lengths: format!("[{}]", self.names.constant("string_size")),
                extent: Extent { size: STRING_SIZE, align: 1 },
                ..number("char", "Chars", 1)
            },
            // The size of a C enum depends on the compiler's flags.
            Type::Enum(of) => number(&self.names.item(&of.name.text), "i32", 4),
            Type::Struct(of) => {
                let Struct { name, extent, .. } = self.of_struct(&of.name);
                Form { extent: *extent, ..number(name, name, 1) }
            }
            Type::Array(array) => {
                let Form { base, lengths, rust, extent } = self.form(&array.element);
                let length = array.length;
                Form {
                    base,
                    lengths: format!("[{length}]{lengths}"),
                    rust: format!("[{rust}; {length}]"),
                    extent: Extent { size: extent.size * length, ..extent },
                }
            }
        }
    }
}
