//! The Rust names of linkage values, and the constants for those that never change.

use hwml_model::diagnostic::Diagnostics;
use hwml_model::program::{Solved, SolvedValue};
use hwml_model::syntax::Body;
use hwml_rt::linkage::Number;

use super::Generator;
use super::enums::variant_name;
use super::names::{check_distinct, identifier, snake_case};
use super::scalars::float_literal;
use super::writer::{Writer, code_span};

/// What a model that takes requests gives its user.
const REQUEST_ITEMS: &[&str] = &["Linkage", "LinkageChanges", "Linkages"];

/// A value that a request can change.
pub(super) struct Field<'p> {
    pub value: &'p SolvedValue,
    pub path: &'p str,
    pub name: String,
    pub variant: String,
    pub section: usize,
    pub node: u32,
}

impl Generator<'_> {
    fn path_of(&self, value: &SolvedValue) -> &str {
        &self.program.signals[value.signal].path
    }

    /// The values that never change, each with its section and its name in Rust.
    fn linkage_constants(&self) -> impl Iterator<Item = (&Solved, &SolvedValue, String)> {
        self.program.linkages.iter().flat_map(move |section| {
            let fixed = section.values.iter().filter(|value| value.holder.is_none());
            fixed.map(move |value| {
                (section, value, identifier(&snake_case(self.path_of(value)).to_uppercase()))
            })
        })
    }

    pub(super) fn linkage_fields(&self) -> Vec<Field<'_>> {
        let mut fields = Vec::new();
        for (section, solved) in self.program.linkages.iter().enumerate() {
            for (value, node) in solved
                .values
                .iter()
                .filter_map(|value| Some((value, value.holder.and(value.node)?)))
            {
                let (path, snake) = (self.path_of(value), snake_case(self.path_of(value)));
                let (name, variant) = (identifier(&snake), variant_name(&snake));
                fields.push(Field { value, path, name, variant, section, node });
            }
        }
        fields
    }

    pub(super) fn takes_requests(&self) -> bool {
        let mut values = self.program.linkages.iter().flat_map(|section| &section.values);
        values.any(|value| value.holder.is_some())
    }

    /// The public items that this model's linkages add.
    pub(super) fn linkage_items(&self) -> impl Iterator<Item = &'static str> + use<> {
        let constants = (!self.program.linkages.is_empty()).then_some("linkages");
        let requests = if self.takes_requests() { REQUEST_ITEMS } else { &[] };
        constants.into_iter().chain(requests.iter().copied())
    }

    pub(super) fn check_linkage_names(&self, diagnostics: &mut Diagnostics) {
        let span = |value: &SolvedValue| self.program.signals[value.signal].decl.name.span;
        let constants: Vec<_> = self.linkage_constants().collect();
        let names =
            constants.iter().map(|(_, value, name)| (&**name, self.path_of(value), span(value)));
        check_distinct("`linkages`", names, "rename one", diagnostics);
        // Variants drop the underscores, so distinct variants have distinct fields.
        let fields = self.linkage_fields();
        let variants = fields.iter().map(|field| (&*field.variant, field.path, span(field.value)));
        check_distinct("`Linkage`", variants, "rename one", diagnostics);
    }

    pub(super) fn linkage_module(&self, code: &mut Writer) {
        if self.program.linkages.is_empty() {
            return;
        }
        code.doc("The values of the model's `_linkages` that no request can change.");
        code.line("pub mod linkages {");
        for (section, value, name) in self.linkage_constants() {
            self.linkage_docs(code, section, value);
            code.line(format!(
                "pub const {name}: {} = {};",
                type_of(value.value),
                literal(value.value)
            ));
        }
        code.line("}");
        code.line("");
    }

    pub(super) fn linkage_docs(&self, code: &mut Writer, section: &Solved, value: &SolvedValue) {
        let signal = &self.program.signals[value.signal];
        match &signal.decl.body {
            Body::Linkage(text) => {
                let words: Vec<&str> = text.text.split_whitespace().collect();
                code.doc(&format!(
                    "{}, solved from {}.",
                    code_span(&signal.path),
                    code_span(&words.join(" "))
                ));
            }
            _ => code.doc(&format!("{}.", code_span(&signal.path))),
        }
        for miss in section.misses.iter().filter(|miss| miss.signal == Some(value.signal)) {
            code.doc(&format!("The best configuration {}.", miss.describe()));
        }
    }
}

pub(super) fn type_of(value: Number) -> &'static str {
    match value {
        Number::Int(_) => "i64",
        Number::Real(_) => "f64",
    }
}

pub(super) fn literal(value: Number) -> String {
    match value {
        Number::Int(value) => value.to_string(),
        Number::Real(value) => float_literal(value, "f64"),
    }
}
