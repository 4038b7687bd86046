//! Rust identifiers for a model's names.

use std::fmt::Write;

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::source::Span;
use hwml_model::syntax::SignalDecl;
use rustc_hash::FxHashMap;

/// Those of editions 2021 and 2024.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];
/// These cannot be raw identifiers.
const PATH_KEYWORDS: &[&str] = &["_", "Self", "crate", "self", "super"];

/// A path in snake case: `loadCell.rawAdc` is `load_cell_raw_adc`, `imu.accel[0]` is `imu_accel_0`.
pub fn snake_case(path: &str) -> String {
    let mut snake = String::with_capacity(path.len() + 4);
    let (mut chars, mut before) = (path.chars().filter(|&c| c != ']').peekable(), '_');
    while let Some(c) = chars.next() {
        let ends_acronym =
            before.is_uppercase() && chars.peek().is_some_and(|next| next.is_lowercase());
        if c.is_uppercase() && (before.is_lowercase() || before.is_ascii_digit() || ends_acronym) {
            snake.push('_');
        }
        match c {
            '.' | '/' | '[' | ' ' | '-' => snake.push('_'),
            _ => snake.extend(c.to_lowercase()),
        }
        before = c;
    }
    snake
}

fn is_allowed(c: char, is_first: bool) -> bool {
    // rustc would merge a combining accent into its letter, and so two names into one.
    let is_accent = ('\u{300}'..='\u{36F}').contains(&c) || matches!(c, '\u{200C}' | '\u{200D}');
    c == '_'
        || (!is_accent
            && if is_first {
                unicode_ident::is_xid_start(c)
            } else {
                unicode_ident::is_xid_continue(c)
            })
}

/// `name` as an identifier. A character that Rust refuses becomes `u` and its code in hexadecimal.
pub fn identifier(name: &str) -> String {
    let mut escaped = String::with_capacity(name.len());
    for c in name.chars() {
        match c {
            '0'..='9' if escaped.is_empty() => escaped.extend(['_', c]),
            _ if is_allowed(c, escaped.is_empty()) => escaped.push(c),
            _ => _ = write!(escaped, "u{:04x}", c as u32),
        }
    }
    match escaped.as_str() {
        word if PATH_KEYWORDS.contains(&word) => escaped + "_",
        word if KEYWORDS.binary_search(&word).is_ok() => format!("r#{word}"),
        _ => escaped,
    }
}

/// Whether `text` is names with `::` between them.
pub fn is_path(text: &str) -> bool {
    let is_name = |name: &str| {
        !name.is_empty()
            && name.trim_start_matches("r#").chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    text.trim_start_matches("::").split("::").all(is_name)
}

/// The field for the signal or struct field at `path`.
pub fn field_name(path: &str, decl: &SignalDecl) -> String {
    match &decl.rust_name {
        Some(name) => identifier(name.text.trim_start_matches("r#")),
        None => identifier(&snake_case(path)),
    }
}

/// Reports a `rustName` that is no identifier.
pub(super) fn check_rust_name(decl: &SignalDecl, diagnostics: &mut Diagnostics) {
    let Some(name) = &decl.rust_name else { return };
    let bare = name.text.trim_start_matches("r#");
    if bare.is_empty() || identifier(bare).trim_start_matches("r#") != bare {
        let error = Diagnostic::new(
            Code::Schema,
            name.span,
            format!("`{}` cannot be a Rust field", name.text),
        );
        diagnostics.push(error.help("use letters, digits and `_`, with no digit first"));
    }
}

/// Reports each of `fields`, a Rust name with its path and place, that an earlier one has taken.
pub(super) fn check_distinct<'a>(
    owner: &str,
    fields: impl Iterator<Item = (&'a str, &'a str, Span)>,
    help: &str,
    diagnostics: &mut Diagnostics,
) {
    let mut taken: FxHashMap<&str, (&str, Span)> = FxHashMap::default();
    for (name, path, span) in fields {
        if let Some((other, first)) = taken.insert(name, (path, span)) {
            let message = format!("`{other}` and `{path}` would both be `{name}` in {owner}");
            let error = Diagnostic::new(Code::NameCollision, span, message).help(help);
            diagnostics.push(if first == span {
                error
            } else {
                error.also(first, "the other one")
            });
        }
    }
}

/// Hands out names for private fields and locals, each once and in plain ASCII.
pub(super) struct Namer {
    /// How often each name has been asked for.
    taken: FxHashMap<String, usize>,
}

impl Namer {
    pub fn new(reserved: &[&str]) -> Self {
        Self { taken: reserved.iter().map(|&name| (name.to_owned(), 1)).collect() }
    }

    pub fn name(&mut self, path: &str) -> String {
        let plain = snake_case(path).replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "x");
        let base = identifier(&plain);
        loop {
            let count = self.taken.entry(base.clone()).or_default();
            *count += 1;
            if *count == 1 {
                return base;
            }
            let numbered = format!("{}_{count}", base.trim_start_matches("r#"));
            if !self.taken.contains_key(&numbered) {
                self.taken.insert(numbered.clone(), 1);
                return numbered;
            }
        }
    }
}
