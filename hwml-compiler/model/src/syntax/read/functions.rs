//! `_functions`.

use std::sync::Arc;

use super::values::is_name;
use super::{Reader, unwrapped};
use crate::source::document::Node;
use crate::source::{Name, Span};
use crate::syntax::FunctionDecl;

const EXAMPLE: &str = "\"limit(x, top)\": \"clamp(x, -top, top)\"";

/// Whether an entry called `_functions` is the section. A cell or a module may have that name too.
pub(super) fn is_section(node: Node<'_>) -> bool {
    node.entries().any(|(key, _)| key.key().contains('('))
}

impl Reader<'_> {
    pub(super) fn functions(&mut self, node: Node<'_>) -> Vec<FunctionDecl> {
        let entries = self.entries(node, "`_functions`", EXAMPLE);
        entries.into_iter().map(|(key, value)| self.function(key, value)).collect()
    }

    fn function(&mut self, key: Node<'_>, value: Node<'_>) -> FunctionDecl {
        let (head, list) = key.key().split_once('(').unwrap_or((key.key(), ""));
        let end = key.span().end.min(key.span().start + head.trim_end().len() as u32);
        let name = Name { text: head.trim().into(), span: Span { end, ..key.span() } };
        let list = list.trim_end().strip_suffix(')');
        let arguments: Vec<Arc<str>> = match list.map(str::trim) {
            None | Some("") => Vec::new(),
            Some(list) => list.split(',').map(|argument| argument.trim().into()).collect(),
        };

        let mut seen = rustc_hash::FxHashSet::default();
        let body = if list.is_none()
            || !is_name(&name.text)
            || !arguments.iter().all(|name| is_name(name))
        {
            let message =
                format!("`{}` is not a name with its arguments in parentheses", key.key());
            self.schema(key, message, format!("write it as `{EXAMPLE}`"));
            None
        } else if let Some(twice) = arguments.iter().find(|&argument| !seen.insert(argument)) {
            self.schema(key, format!("two arguments are called `{twice}`"), "rename one of them");
            None
        } else if self.cut_formula(value).is_some() {
            None
        } else {
            self.formula(unwrapped(value), "a function's body", "clamp(x, -top, top)")
        };
        FunctionDecl { name, arguments, body }
    }
}
