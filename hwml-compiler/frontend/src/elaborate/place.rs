//! Where a part of a formula stands, and the names that it is given there: a function's arguments,
//! a comprehension's counter, an instance's `index` and a wire's `value`.

use hwml_model::design::{Formula, Reference};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::{FileId, Span};
use hwml_model::syntax::{ExprId, ExprKind, Path};

use super::lookup::Viewpoint;

/// What a name that is no signal stands for.
#[derive(Clone, Copy)]
pub(super) enum Given<'a> {
    Number(i64),
    Argument(&'a Formula),
    WireValue(&'a Formula),
    /// An argument of a function that is only being checked.
    Anything,
}

#[derive(Clone)]
pub(super) struct Place<'a> {
    pub from: Viewpoint,
    /// The last of a name wins.
    pub names: Vec<(&'a str, Given<'a>)>,
    /// In a function's body, its file as this call sees it.
    pub called: Option<FileId>,
    /// How many calls and comprehensions it lies in.
    pub depth: usize,
}

impl<'a> Place<'a> {
    /// The top of a formula. `value` is the source, if that is a wire's `transform`.
    pub fn new(from: Viewpoint, value: Option<&'a Formula>) -> Self {
        let value = value.map(|source| ("value", Given::WireValue(source)));
        let index = from.index.map(|index| ("index", Given::Number(index as i64)));
        Self { from, names: value.into_iter().chain(index).collect(), called: None, depth: 0 }
    }

    /// What the start of `path` has been given.
    pub fn given(&self, path: &Path<'_>) -> Option<Given<'a>> {
        let found = self.names.iter().rfind(|(name, _)| *name == path.segments[0].name);
        found.filter(|_| path.ups == 0).map(|&(_, given)| given)
    }

    /// `span` of the text, as an expanded formula keeps it.
    pub fn span(&self, span: Span) -> Span {
        Span { file: self.called.unwrap_or(span.file), ..span }
    }
}

impl Given<'_> {
    /// Adds a copy, in place of the name at `span`.
    pub fn push(
        self,
        is_prev: bool,
        span: Span,
        into: &mut Formula,
        reports: &mut Vec<Diagnostic>,
    ) -> ExprId {
        let source = match self {
            Self::Anything => return into.push(ExprKind::Int(1), span, span),
            Self::Number(number) if !is_prev => {
                return into.push(ExprKind::Int(number), span, span);
            }
            Self::Number(_) => None,
            Self::Argument(source) => Some(source).filter(|source| {
                !is_prev
                    || source.is_broken()
                    || matches!(source.only_reference(), Some(Reference::Signal(_)))
            }),
            Self::WireValue(source) => Some(source).filter(|source| {
                !is_prev || matches!(source.only_reference(), None | Some(Reference::Signal(_)))
            }),
        };
        let Some(source) = source else {
            let (message, help) = match self {
                Self::WireValue(_) => (
                    "this wire's `value` has no `prev.`",
                    "read the source through a cell, and wire that",
                ),
                _ => (
                    "this is no signal, so it has no `prev.`",
                    "use `delay(x, 1)`, which remembers any value",
                ),
            };
            reports.push(Diagnostic::new(Code::UnknownReference, span, message).help(help));
            return into.push(ExprKind::Broken, span, span);
        };
        let first = into.nodes.next_id();
        let root = copy(source, into);
        into.nodes[root].span = span;
        if let Self::WireValue(_) = self {
            into.nodes
                .tail_mut(first)
                .iter_mut()
                .for_each(|node| (node.span, node.mark) = (span, span));
        }
        if is_prev {
            delay(into, first);
        }
        root
    }
}

/// Adds `formula` to the end of `into`, and gives the copy's root.
pub(super) fn copy(formula: &Formula, into: &mut Formula) -> ExprId {
    formula.copy_into(into, |&reference, span, into| {
        into.push(ExprKind::Reference(reference), span, span)
    })
}

/// Makes each read of a signal, from the node `first` on, a read of the tick before.
pub(super) fn delay(formula: &mut Formula, first: ExprId) {
    for node in formula.nodes.tail_mut(first) {
        if let ExprKind::Reference(Reference::Signal(id)) = node.kind {
            node.kind = ExprKind::Reference(Reference::Prev(id));
        }
    }
}
