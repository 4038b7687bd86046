//! Finds the scope that the cursor is in, also while its file does not parse.

use std::path::Path;

use hwml_compiler::design::{Design, ROOT, ScopeId, ScopeKind};
use hwml_compiler::diagnostic::Diagnostics;
use hwml_compiler::source::document::Node;
use hwml_compiler::source::{Sources, Span, parse_document};

use crate::analysis::Analysis;
use crate::workspace::Cursor;

/// Does `work` on the first of these that has a scope there: the project as it is, the project without
/// the cursor's line, and the project as it last parsed.
pub fn with_scope<T>(
    cursor: &Cursor<'_>,
    work: impl Fn(&Analysis, &Design, ScopeId) -> T,
) -> Option<T> {
    let attempt = |analysis: &Analysis, offset: usize| {
        let design = analysis.design()?;
        let line_start = cursor.text[..cursor.offset].rfind('\n').map_or(0, |end| end + 1);
        let place = Place {
            design,
            sources: analysis.sources(),
            path: &cursor.path,
            offset,
            column: cursor.offset - line_start,
        };
        Some(work(analysis, design, place.scope()?))
    };
    let as_it_last_parsed = || {
        let last = cursor.project.last_parsed.as_ref()?;
        let text = &last.sources().at_path(&cursor.path)?.text;
        let same =
            text.bytes().zip(cursor.text.bytes()).take_while(|(old, new)| old == new).count();
        attempt(last, cursor.offset.min(same))
    };
    attempt(cursor.analysis(), cursor.offset)
        .or_else(|| attempt(&without_line(cursor), cursor.offset))
        .or_else(as_it_last_parsed)
}

/// The line is blanked, so that nothing else moves.
fn without_line(cursor: &Cursor<'_>) -> Analysis {
    let (before, after) = cursor.text.split_at(cursor.offset);
    let start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let end = before.len() + after.find(['\n', '\r']).unwrap_or(after.len());
    let (mut text, mut documents) = (cursor.text.to_string(), cursor.analysis().documents.clone());
    text.replace_range(start..end, &" ".repeat(end - start));
    documents.0.insert(cursor.path.clone(), text.into());
    Analysis::new(&cursor.analysis().entry, &documents)
}

struct Place<'a> {
    design: &'a Design,
    sources: &'a Sources,
    path: &'a Path,
    offset: usize,
    column: usize,
}

impl Place<'_> {
    fn is_here(&self, span: Span) -> bool {
        self.sources.file(span.file).path.as_deref() == Some(self.path)
    }

    /// The outermost scope that the file declares something in.
    fn scope_of_file(&self) -> Option<ScopeId> {
        let design = self.design;
        let own = design.signals.iter().filter(|signal| self.is_here(signal.span()));
        let of_signals = own
            .map(|signal| signal.scope)
            .filter(|&scope| design.scopes[scope].kind != ScopeKind::Settings);
        let keys = design.name_index.scopes.entries();
        let keys =
            keys.filter(|(_, names)| names.key.as_ref().is_some_and(|key| self.is_here(key.span)));
        of_signals.chain(keys.filter_map(|(scope, _)| design.scopes[scope].parent)).min()
    }

    fn scope(&self) -> Option<ScopeId> {
        let file = self.sources.at_path(self.path)?;
        if file.is_fmfl() {
            return self.scope_of_file();
        }
        let mut sources = Sources::default();
        let id = sources.add(&file.name, &file.text);
        let document = parse_document(&mut sources, id, &mut Diagnostics::default())?;
        let (mut scope, mut node) = (self.scope_of_file().unwrap_or(ROOT), document.root());
        while let Some((key, value)) = self.entry_in(node, &sources) {
            let own = &self.design.scopes[scope];
            // The `bind` of a component's input is a formula of the module around it.
            if key.key() == "inputs" && own.kind == ScopeKind::Component {
                return own.parent;
            }
            (scope, node) = (self.child(scope, key).unwrap_or(scope), value);
        }
        Some(scope)
    }

    /// The entry of `node` that the cursor is in. A YAML block has no closing mark, so there it is enough
    /// to stand further right than the key.
    fn entry_in<'d>(&self, node: Node<'d>, sources: &Sources) -> Option<(Node<'d>, Node<'d>)> {
        let (key, value) =
            node.entries().filter(|(key, _)| key.span().start as usize <= self.offset).last()?;
        let is_block = !sources.text(value.span()).starts_with('{');
        let is_inside = self.offset <= value.span().end as usize
            || (is_block && self.column > sources.place(key.span()).column);
        is_inside.then_some((key, value))
    }

    /// The scope in `parent` that has this `key`. What stands under the key of an instance belongs to `parent`.
    fn child(&self, parent: ScopeId, key: Node<'_>) -> Option<ScopeId> {
        let mut children = self
            .design
            .scopes
            .ids_where(|scope| scope.parent == Some(parent) && scope.kind != ScopeKind::Instance);
        children.find(|&child| {
            let own = self.design.name_index.scopes[child].key.as_ref();
            own.is_some_and(|own| own.span.start == key.span().start && self.is_here(own.span))
        })
    }
}
