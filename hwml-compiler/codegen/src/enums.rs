//! The Rust enums of `_types` and of machines. A tick computes with them where it only chooses
//! among values and compares them, and with their positions elsewhere.

use hwml_model::design::EnumType;
use hwml_model::diagnostic::Diagnostics;
use hwml_model::op::Scalar;
use hwml_model::paths::pascal_case;

use super::Generator;
use super::names::{check_distinct, identifier};
use super::writer::{Writer, code_span, quoted};

const METHODS: &str = r#"
    impl $name {
        /// The value's name in the model.
        #[must_use]
        pub const fn as_str(self) -> &'static str {
            match self {
                $names
            }
        }

        const fn at(position: $int) -> Self {
            match position {
                $positions
            }
        }
    }

    impl ::core::fmt::Display for $name {
        fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
            f.pad(self.as_str())
        }
    }
"#;

/// The Rust name of an enum's `value`.
pub fn variant_name(value: &str) -> String {
    identifier(&pascal_case(value))
}

pub(super) fn type_name(of: &EnumType) -> String {
    identifier(&of.name.text)
}

/// The value at `position`, as in `Mode::WarmingUp`.
pub(super) fn variant(of: &EnumType, position: u64) -> Option<String> {
    Some(format!("{}::{}", type_name(of), variant_name(&of.values.get(position as usize)?.text)))
}

/// The value whose position is the expression `position`.
pub(super) fn at_position(of: &EnumType, position: &str) -> String {
    position
        .parse()
        .ok()
        .and_then(|position| variant(of, position))
        .unwrap_or_else(|| format!("{}::at({position})", type_name(of)))
}

pub(super) fn check_names(of: &EnumType, diagnostics: &mut Diagnostics) {
    let variants: Vec<String> = of.names().map(variant_name).collect();
    let named =
        variants.iter().zip(&of.values).map(|(rust, value)| (&**rust, &*value.text, value.span));
    check_distinct(&format!("`{}`", type_name(of)), named, "rename one", diagnostics);
}

impl Generator<'_> {
    /// Writes the enum, whose doc comment is written already.
    pub(super) fn write_enum(&self, code: &mut Writer, of: &EnumType) {
        let name = type_name(of);
        code.line("#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]");
        code.lines(&self.derive_attribute());
        code.line(format!("pub enum {name} {{"));
        let (mut names, mut positions) = (String::new(), String::new());
        for (position, value) in of.names().enumerate() {
            let variant = variant_name(value);
            code.doc(&format!("{}.", code_span(value)));
            code.lines(&self.rename_attribute(value));
            if position == 0 {
                code.line("#[default]");
            } else {
                positions += &format!("{position} => Self::{variant},\n");
            }
            code.line(format!("{variant},"));
            names += &format!("Self::{variant} => {},\n", quoted(value));
        }
        positions += &format!("_ => Self::{},", variant_name(&of.values[0].text));
        code.line("}");
        code.line("");
        code.template(
            METHODS,
            &[
                ("name", &name),
                ("int", &self.scalar_type(Scalar::Int)),
                ("names", names.trim_end()),
                ("positions", &positions),
            ],
        );
        code.line("");
    }
}
