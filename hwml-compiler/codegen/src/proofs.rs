//! Puts derived intervals and proven assertions into the generated code's documentation.

use hwml_model::design::Role;
use hwml_model::diagnostic::listed;
use hwml_model::op::Scalar;

use super::Generator;
use super::ports::Port;
use super::writer::{Writer, code_span, quoted};

/// The most parts of an output, and the most assertions, that are spelt out.
const MOST_SHOWN: usize = 32;

impl Generator<'_> {
    /// Adds an output's derived intervals to its doc comment.
    pub(super) fn interval_docs(&self, code: &mut Writer, port: &Port<'_>) {
        let parts = port.signal.ty.parts().into_iter().zip(port.signal.parts.iter());
        for (part, node) in parts.filter(|(part, _)| part.scalar != Scalar::Bool).take(MOST_SHOWN) {
            let Some((fixed, measured)) = self.program.output_bounds.get(node) else {
                continue;
            };
            let subject =
                if part.suffix.is_empty() { "It".to_owned() } else { code_span(&part.suffix) };
            let measured = measured.as_ref().map_or(String::new(), |wider| {
                format!(", or in `{wider}` with [`Model::tick_dt`]")
            });
            code.line("///");
            code.doc(&format!(
                "{subject} stays in `{fixed}`{measured}, while inputs are inside their ranges."
            ));
        }
    }

    /// The lines of `Model`'s doc comment that list its assertions.
    pub(super) fn assertion_docs(&self) -> String {
        let signals = self.program.signals.entries();
        let mut assertions =
            signals.filter(|(_, signal)| signal.role == Role::Assertion).peekable();
        if assertions.peek().is_none() {
            return String::new();
        }
        let mut text = "///\n/// Proven for every tick that does not fault, while inputs are inside their ranges:\n".to_owned();
        for (id, signal) in assertions.by_ref().take(MOST_SHOWN) {
            let needs_rate = self.program.fixed_rate_assertions.binary_search(&id).is_ok();
            text += &format!(
                "/// - {}{}\n",
                code_span(&signal.path),
                if needs_rate { ", at the fixed rate only" } else { "" }
            );
        }
        match assertions.count() {
            0 => text,
            more => text + &format!("/// - and {more} more\n"),
        }
    }

    /// An attribute that warns at each use of `tick_dt`, if a proof does not cover measured steps.
    pub(super) fn measured_step_warning(&self) -> String {
        let assertions = &self.program.fixed_rate_assertions;
        if assertions.is_empty() {
            return String::new();
        }
        let paths = listed(assertions.iter().map(|&id| &self.program.signals[id].path));
        let note = format!(
            "the proof of {paths} holds only at the fixed rate: call `tick`, or limit the step in the model with `min(dt, …)`"
        );
        format!("#[deprecated(note = {})]", quoted(&note))
    }
}
