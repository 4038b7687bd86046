//! The compiler's diagnostics and their mends, in the protocol's form.

use std::collections::HashMap;

use hwml_compiler::Compilation;
use hwml_compiler::diagnostic::{self, Code, Fix, Severity};
use hwml_compiler::source::{Sources, Span};
use ls_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    DiagnosticTag, Location, NumberOrString, TextEdit, Uri, WorkspaceEdit,
};

use crate::positions::{Encoding, Locator};

/// More diagnostics of one compilation than this would only slow the editor down.
const MOST: usize = 500;

#[derive(Clone, PartialEq)]
pub struct Finding {
    pub uri: Uri,
    pub diagnostic: Diagnostic,
    /// Each mend's title and edits, the likeliest first.
    fixes: Vec<(String, WorkspaceEdit)>,
}

impl Finding {
    /// What has no place in the user's files is shown at the start of `entry`.
    pub fn all(compilation: &Compilation, entry: &Uri, encoding: Encoding) -> Vec<Self> {
        let locator = &mut Locator::new(&compilation.sources, encoding);
        let mut all = Vec::from_iter(&compilation.diagnostics);
        all.sort_by_key(|said| said.severity != Severity::Error);
        let convert = |said| Self::new(said, &compilation.sources, entry, locator);
        all.into_iter().take(MOST).map(convert).collect()
    }

    fn new(
        said: &diagnostic::Diagnostic,
        sources: &Sources,
        entry: &Uri,
        locator: &mut Locator<'_>,
    ) -> Self {
        let start = || Location::new(entry.clone(), Default::default());
        let Location { uri, range } = locator.locate_span(said.span).unwrap_or_else(start);
        let help = said.help.as_ref().map(|help| format!("help: {help}"));
        let lines = [Some(said.message.clone()), said.label.clone(), help];
        let other = |(span, message): &(Span, String)| {
            Some(DiagnosticRelatedInformation {
                location: locator.locate_span(*span)?,
                message: message.clone(),
            })
        };
        let diagnostic = Diagnostic {
            range,
            severity: Some(match said.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            code: Some(NumberOrString::String(said.code.name().to_owned())),
            source: Some("hwml".to_owned()),
            message: Vec::from_iter(lines.into_iter().flatten()).join("\n"),
            related_information: Some(said.others.iter().filter_map(other).collect()),
            tags: (said.code == Code::Unused).then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        };
        let fix = |fix: &Fix| {
            let edits = fix.edits(sources).into_iter();
            let edits = edits.map(|edit| Some((locator.locate_span(edit.span)?, edit.text)));
            Some((fix.title.clone(), workspace_edit(edits.collect::<Option<_>>()?)))
        };
        Self { uri, diagnostic, fixes: said.fixes.iter().filter_map(fix).collect() }
    }

    pub fn quick_fixes(&self) -> impl Iterator<Item = CodeAction> {
        self.fixes.iter().map(|(title, edit)| CodeAction {
            title: title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![self.diagnostic.clone()]),
            edit: Some(edit.clone()),
            // With several mends, only the user knows what was meant.
            is_preferred: Some(self.fixes.len() == 1),
            ..CodeAction::default()
        })
    }
}

pub fn workspace_edit(replacements: Vec<(Location, String)>) -> WorkspaceEdit {
    let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
    for (Location { uri, range }, text) in replacements {
        changes.entry(uri).or_default().push(TextEdit::new(range, text));
    }
    WorkspaceEdit::new(changes)
}
