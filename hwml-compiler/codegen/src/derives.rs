//! The `derive` option: more derives on the ports, the model's types and `Model`.
//!
//! serde and defmt get more than an attribute. A struct of ports goes through a plain twin, whose
//! numbers are in the declared units as in a trace, where `uom` would give them in SI units.

use hwml_model::design::Type;
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::op::Scalar;

use super::Generator;
use super::decisions::Decisions;
use super::names::is_path;
use super::ports::{PortUnit, initializer};
use super::writer::{Writer, quoted};

/// serde's derive of `Deserialize` has two `let`s for each field, and rustc crashes on a few thousand.
const MOST_DESERIALIZED_FIELDS: usize = 1_000;

/// The path of a derive macro.
#[derive(Clone, Debug)]
pub struct Derive {
    /// As it is spelt inside the generated module.
    path: String,
    known: Option<Known>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Known {
    Serialize,
    Deserialize,
    Format,
}

impl Derive {
    /// Reads a path such as `serde::Serialize`.
    ///
    /// # Errors
    /// If it is no path, or only a name. The generated module cannot see what its caller has imported.
    pub fn parse(path: &str) -> Result<Self, String> {
        let names = Vec::from_iter(path.trim_start_matches("::").split("::"));
        let known = match names[..] {
            _ if !is_path(path) => return Err(format!("`{path}` is not the path of a derive")),
            [name] => {
                let home = match name {
                    "Serialize" | "Deserialize" => "serde",
                    "Format" => "defmt",
                    _ => "its_crate",
                };
                return Err(format!("name the derive with its crate, as in `{home}::{name}`"));
            }
            [.., "serde" | "serde_derive", "Serialize"] => Some(Known::Serialize),
            [.., "serde" | "serde_derive", "Deserialize"] => Some(Known::Deserialize),
            [.., "defmt", "Format"] => Some(Known::Format),
            _ => None,
        };
        let outward = if matches!(names[0], "self" | "super") { "super::" } else { "" };
        Ok(Self { path: [outward, path.trim_start_matches("self::")].concat(), known })
    }
}

/// A field of a struct of ports, or of one of `_types`.
pub(super) struct Member<'a> {
    pub name: String,
    pub ty: &'a Type,
    pub unit: Option<PortUnit<'a>>,
}

const TWIN: &str = r"
    const _: () = {
        $derives
        struct $name {
            $fields
        }

        impl ::core::convert::From<&self::$name> for $name {
            fn from(ports: &self::$name) -> Self {
                Self {
                    $inward
                }
            }
        }

        impl ::core::convert::From<$name> for self::$name {
            fn from(plain: $name) -> Self {
                Self {
                    $outward
                }
            }
        }

        $impls
    };
";

impl Generator<'_> {
    fn derives(&self, wanted: Known) -> bool {
        self.config.derives.iter().any(|derive| derive.known == Some(wanted))
    }

    pub(super) fn uses_serde(&self) -> bool {
        self.derives(Known::Serialize) || self.derives(Known::Deserialize)
    }

    /// Reports each struct that is too wide for `serde::Deserialize`.
    pub(super) fn check_derives(&self, diagnostics: &mut Diagnostics) {
        if !self.derives(Known::Deserialize) {
            return;
        }
        let ports = [&self.inputs, &self.outputs]
            .map(|ports| Some(&ports.get(MOST_DESERIALIZED_FIELDS)?.signal.decl));
        let fields = self.program.types.iter().map(|named| match &named.ty {
            Type::Struct(of) => Some(&of.fields.get(MOST_DESERIALIZED_FIELDS)?.decl),
            _ => None,
        });
        for first_too_many in ports.into_iter().chain(fields).flatten() {
            let message = format!(
                "`serde::Deserialize` takes a struct of at most {MOST_DESERIALIZED_FIELDS} fields"
            );
            let error = Diagnostic::new(Code::Limit, first_too_many.name.span, message);
            diagnostics.push(error.help("gather some of the values into an array or a struct"));
        }
    }

    /// Says which cargo feature a derive lacks, if one does.
    pub(super) fn require_derive_features(&self, code: &mut Writer) {
        if self.uses_serde() {
            code.line("hwml::__require_serde!();");
        }
        if self.derives(Known::Format) {
            code.line("hwml::__require_defmt!();");
        }
    }

    fn attribute(&self, is_chosen: impl Fn(&Derive) -> bool) -> String {
        let chosen = self.config.derives.iter().filter(|derive| is_chosen(derive));
        let paths = Vec::from_iter(chosen.map(|derive| &*derive.path)).join(", ");
        if paths.is_empty() { paths } else { format!("#[derive({paths})]") }
    }

    /// The attribute with all of the user's derives, or nothing.
    pub(super) fn derive_attribute(&self) -> String {
        self.attribute(|_| true)
    }

    /// The same for a struct that has a [twin](Self::write_twin).
    pub(super) fn derive_attribute_beside_twin(&self) -> String {
        self.attribute(|derive| derive.known.is_none())
    }

    /// The attribute that gives an enum's value its name in the model, or nothing.
    pub(super) fn rename_attribute(&self, value: &str) -> String {
        if self.uses_serde() {
            format!("#[serde(rename = {})]", quoted(value))
        } else {
            String::new()
        }
    }

    /// The lines of `fields`, with an attribute before each array: serde alone stops at 32 elements.
    pub(super) fn with_long_arrays(&self, fields: &str) -> String {
        if !self.uses_serde() {
            return fields.to_owned();
        }
        let attribute = |field: &str| {
            let (_, ty) = field.split_once(": ").filter(|(_, ty)| ty.starts_with('['))?;
            let opening = &ty[..ty.len() - ty.trim_start_matches('[').len()];
            let lengths = ty[ty.find(';')?..].trim_end_matches(',');
            Some(format!(
                "#[serde(with = \"rt::saving::As::<{opening}rt::saving::Same{lengths}>\")]\n"
            ))
        };
        let lines = fields.lines().map(|field| attribute(field).unwrap_or_default() + field);
        Vec::from_iter(lines).join("\n")
    }

    /// Implements serde's and defmt's traits for the struct `name`, if they were asked for.
    pub(super) fn write_twin<'a>(
        &self,
        code: &mut Writer,
        name: &str,
        members: impl Iterator<Item = Member<'a>>,
    ) {
        let derives = self.attribute(|derive| derive.known.is_some());
        if derives.is_empty() {
            return;
        }
        let (mut fields, mut inward, mut outward) = (String::new(), String::new(), String::new());
        for Member { name: field, ty, unit } in members {
            let scalar =
                if let &Type::Scalar(scalar) = ty.innermost() { Some(scalar) } else { None };
            let converted = |place: String, convert: &dyn Fn(Scalar, String) -> String| {
                let value = scalar.map_or(place.clone(), |it| each(ty, place, &|x| convert(it, x)));
                initializer(&field, &value) + ",\n"
            };
            // A number that was written as a short decimal is that decimal again.
            let exact = || Decisions { is_decisive: true, ..Decisions::default() };
            inward += &converted(format!("ports.{field}"), &|it, x| {
                self.inward_for(it, unit, x, exact())
            });
            outward += &converted(format!("plain.{field}"), &|it, x| self.outward(it, unit, x));
            let element = scalar
                .map_or_else(|| self.port_type(ty.innermost(), None), |it| self.scalar_type(it));
            let plain = ty
                .shape()
                .iter()
                .rev()
                .fold(element, |inner, length| format!("[{inner}; {length}]"));
            fields += &format!("{field}: {plain},\n");
        }
        let macros = [
            (Known::Serialize, "serialize_as"),
            (Known::Deserialize, "deserialize_as"),
            (Known::Format, "format_as"),
        ];
        let wanted = macros.into_iter().filter(|&(known, _)| self.derives(known));
        let impls = wanted.map(|(_, name_of)| format!("rt::{name_of}!(self::{name}, {name});\n"));
        code.template(
            TWIN,
            &[
                ("name", name),
                ("derives", &derives),
                ("fields", &self.with_long_arrays(&fields)),
                ("inward", &inward),
                ("outward", &outward),
                ("impls", &String::from_iter(impls)),
            ],
        );
        code.line("");
    }

    /// `Model`'s field that tells its saved states from those of other models, and its first value.
    pub(super) fn stamp_field(&self) -> [&'static str; 2] {
        match self.uses_serde() {
            true => ["stamp: rt::saving::Stamp<STAMP>,", "stamp: rt::saving::Stamp,"],
            false => ["", ""],
        }
    }

    /// Writes the stamp: the 32-bit FNV-1a hash of the enums' values and of `Model`'s code, which
    /// begins at `start`. Comments and attributes do not count.
    pub(super) fn write_stamp(&self, code: &mut Writer, start: usize) {
        if !self.uses_serde() {
            return;
        }
        let enums = self.program.types.iter().filter_map(|named| named.ty.as_enum());
        let lines = code.text()[start..].lines().map(str::trim);
        let lines = lines.filter(|line| !line.starts_with(['/', '#']));
        let bytes = enums.flat_map(|of| of.names()).chain(lines).flat_map(str::bytes);
        let stir = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        let hash = bytes.fold(0x811C_9DC5, stir);
        code.line(format!("const STAMP: u32 = {hash};"));
        code.line("");
    }
}

/// Applies `convert` to each scalar of the value at `place`.
fn each(ty: &Type, place: String, convert: &dyn Fn(String) -> String) -> String {
    let Type::Array(array) = ty else { return convert(place) };
    match each(&array.element, "x".to_owned(), convert) {
        same if same == "x" => place,
        element => format!("{place}.map(|x| {element})"),
    }
}
