//! Reads the units that a model writes, and reports those that are wrong or unknown.

use hwml_model::design::Type;
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::source::{Name, Span};
use hwml_model::unit_system::likely_meanings;

use super::Checker;
use super::catalog::UnitId;

impl Checker<'_> {
    pub(super) fn check_spellings(&mut self, diagnostics: &mut Diagnostics) {
        let fields = self.design.types.iter().flat_map(|named| match &named.ty {
            Type::Struct(fields) => &fields.fields[..],
            _ => &[],
        });
        let decls = fields
            .map(|field| &field.decl)
            .chain(self.design.signals.iter().map(|signal| &signal.decl));
        let mut found = Vec::new();
        for name in decls.filter_map(|decl| decl.unit.as_ref()) {
            if self.catalog.known(&name.text).is_none() {
                self.read(name, &mut found);
            }
        }
        found.into_iter().for_each(|diagnostic| diagnostics.push(diagnostic));
    }

    /// Reads a unit, and says what is wrong or unknown in it.
    pub(super) fn read(
        &mut self,
        name: &Name,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<UnitId> {
        let read = self.catalog.read(&name.text);
        let id = read
            .map_err(|error| {
                let error = Diagnostic::new(Code::Schema, name.span, error.to_string());
                diagnostics.push(error.help("write units as in `mm/s^2`, `N*m` or `1/s`"));
            })
            .ok()?;
        for unknown in self.catalog.unit(id).unknown_names() {
            let message = format!(
                "unknown unit `{unknown}`: it is a dimension of its own, and converts to no other"
            );
            let (mut warning, mut guesses) =
                (Diagnostic::new(Code::UnknownUnit, name.span, message), Vec::new());
            for (known, measures) in likely_meanings(unknown) {
                guesses.push(format!("`{known}` if it is {measures}"));
                // A compound in place of a divisor would need brackets, so only a whole text or a name is replaced.
                let (written, is_simple) = (
                    self.sources.text(name.span),
                    !known.contains(['/', '*']) || unknown == &*name.text,
                );
                if let Some(at) = written
                    .find(unknown)
                    .filter(|_| is_simple && written.matches(unknown).count() == 1)
                {
                    let start = name.span.start + at as u32;
                    warning = warning.replacing(
                        Span { start, end: start + unknown.len() as u32, ..name.span },
                        &known,
                    );
                }
            }
            diagnostics.push(
                warning.help(match guesses.is_empty() {
                    true => {
                        "if that is meant, set `\"unknown-unit\": \"allow\"` in `_config.lints`"
                            .to_owned()
                    }
                    false => format!("write {}", guesses.join(", or ")),
                }),
            );
        }
        Some(id)
    }
}
