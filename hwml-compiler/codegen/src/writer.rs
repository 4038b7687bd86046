//! Builds indented Rust source, and escapes the model's text for it.

use std::fmt::Write;

/// Source text that indents itself by its brackets.
#[derive(Default)]
pub(super) struct Writer {
    text: String,
    depth: usize,
}

impl Writer {
    /// Adds one line.
    pub fn line(&mut self, line: impl AsRef<str>) {
        let line = line.as_ref();
        let is_comment = line.starts_with("//");
        if line.starts_with(['}', ']', ')']) {
            self.depth = self.depth.saturating_sub(1);
        }
        if !line.is_empty() {
            let continues = line.starts_with(['|', '.']);
            self.text.extend(std::iter::repeat_n("    ", self.depth + usize::from(continues)));
        }
        self.text.extend([line, "\n"]);
        self.depth += usize::from(!is_comment && line.ends_with(['{', '[', '(']));
    }

    /// Adds the lines of `text`, which may be empty.
    pub fn lines(&mut self, text: &str) {
        text.lines().for_each(|line| self.line(line));
    }

    /// Adds the lines of a template, in which each `$name` of `values` is replaced.
    ///
    /// A line that is nothing but an empty value is left out. Values are not searched in turn.
    pub fn template(&mut self, template: &str, values: &[(&str, &str)]) {
        for line in template.trim().lines().map(str::trim) {
            let filled = fill(line, values);
            if line.is_empty() {
                self.line("");
            }
            self.lines(&filled);
        }
    }

    /// Adds `items` between `open` and `close`: on one line if that is short, else a few to a line.
    pub fn list(&mut self, open: &str, items: impl IntoIterator<Item = String>, close: &str) {
        const WIDTH: usize = 84;
        let mut rows: Vec<String> = Vec::new();
        for item in items {
            match rows.last_mut().filter(|row| row.len() + item.len() < WIDTH) {
                Some(row) => row.extend([", ", &item]),
                None => rows.push(item),
            }
        }
        match rows.as_slice() {
            [] => self.line([open, close].concat()),
            [only] if open.len() + only.len() + close.len() <= WIDTH => {
                self.line([open, only, close].concat())
            }
            _ => self.block(open, rows, close),
        }
    }

    /// Adds `items` between `open` and `close`, one to a line.
    pub fn block(&mut self, open: &str, items: impl IntoIterator<Item = String>, close: &str) {
        self.line(open);
        items.into_iter().for_each(|item| self.line(item + ","));
        self.line(close);
    }

    /// Adds a `static` table of indices.
    pub fn index_table(&mut self, name: &str, indices: &[usize]) {
        let open = format!("static {name}: [u32; {}] = [", indices.len());
        self.list(&open, indices.iter().map(usize::to_string), "];");
    }

    /// Adds a doc comment. `text` is Markdown on one line; see [`prose`].
    pub fn doc(&mut self, text: &str) {
        self.line(["/// ", text].concat());
    }

    /// What is written so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn finish(self) -> String {
        self.text
    }
}

pub(super) fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut pieces = template.split('$');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let end = piece.find(|c: char| !c.is_ascii_lowercase() && c != '_').unwrap_or(piece.len());
        match values.iter().find(|(name, _)| *name == &piece[..end]) {
            Some((_, value)) => filled.extend([value, &piece[end..]]),
            None => filled.extend(["$", piece]),
        }
    }
    filled
}

/// A string literal.
pub(super) fn quoted(text: &str) -> String {
    format!("{text:?}")
}

/// A model's text as one line of Markdown that shows it and means nothing else: it can be no
/// doctest, link, list or HTML.
pub(super) fn prose(text: &str) -> String {
    let mut escaped = String::new();
    for word in text.split_whitespace() {
        let is_first = escaped.is_empty();
        escaped += if is_first { "" } else { " " };
        for c in word.chars() {
            match c {
                '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '~' | '|' | '#' => {
                    escaped.extend(['\\', c])
                }
                '-' | '+' | '=' | '.' | ')'
                    if is_first && !word.starts_with(char::is_alphabetic) =>
                {
                    escaped.extend(['\\', c])
                }
                _ if c.is_ascii_graphic() || c.escape_debug().len() == 1 => escaped.push(c),
                _ => _ = write!(escaped, "&#{};", c as u32),
            }
        }
    }
    escaped
}

/// A path as code in Markdown.
pub(super) fn code_span(text: &str) -> String {
    let is_plain = text.chars().all(|c| c != '`' && c.escape_debug().len() == 1);
    if is_plain { format!("`{text}`") } else { prose(text) }
}
