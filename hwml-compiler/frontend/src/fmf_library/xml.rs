//! XML elements and attributes that know where they were written.

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::source::{FileId, Name, Span};
use roxmltree::{Document, Error, Node, ParsingOptions};

/// An element of a parsed file.
#[derive(Clone, Copy)]
pub struct Tag<'a> {
    node: Node<'a, 'a>,
    file: FileId,
}

/// Parses `text`, and hands its root element to `read` if that is called `root`.
pub fn read<T>(
    text: &str,
    file: FileId,
    root: &str,
    diagnostics: &mut Diagnostics,
    read: impl FnOnce(Tag<'_>, &mut Diagnostics) -> Option<T>,
) -> Option<T> {
    // Editors leave blank lines above the declaration, where XML allows none.
    let skipped = text.len() - text.trim_start().len();
    let blanked = (skipped > 0).then(|| without_declaration(text, skipped)).flatten();
    let text = blanked.as_deref().unwrap_or(text);
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let parsed = Document::parse_with_options(text, options);
    let document =
        parsed.map_err(|error| diagnostics.push(syntax_error(&error, text, file))).ok()?;
    let tag = Tag { node: document.root_element(), file };
    if !tag.is(root) {
        let message = format!("expected `<{root}>`, found `<{}>`", tag.node.tag_name().name());
        diagnostics.push(Diagnostic::new(Code::Schema, tag.span(), message));
        return None;
    }
    read(tag, diagnostics)
}

/// The text with spaces over the `<?xml …?>` at `start`, so that every offset stays.
fn without_declaration(text: &str, start: usize) -> Option<String> {
    let end = start + text[start..].strip_prefix("<?xml")?.find("?>")? + "<?xml?>".len();
    let blank = |byte: &u8| if *byte == b'\n' { '\n' } else { ' ' };
    Some(text.as_bytes()[..end].iter().map(blank).chain(text[end..].chars()).collect())
}

fn syntax_error(error: &Error, text: &str, file: FileId) -> Diagnostic {
    let position = error.pos();
    let at = match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => text.trim_end().len(),
        _ => {
            let line: usize =
                text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
            line + text[line..]
                .chars()
                .take(position.col as usize - 1)
                .map(char::len_utf8)
                .sum::<usize>()
        }
    };
    let message = format!("this is not XML: {error}").replace(&format!(" at {position}"), "");
    Diagnostic::new(Code::Syntax, Span::new(file, at..at), message)
}

impl<'a> Tag<'a> {
    fn is(self, name: &str) -> bool {
        self.node.is_element() && self.node.tag_name().name().eq_ignore_ascii_case(name)
    }

    /// The start of the tag, with its name.
    pub fn span(self) -> Span {
        let range = self.node.range();
        let text = self.node.document().input_text().get(range.clone()).unwrap_or_default();
        let length = text.find(|c: char| c.is_whitespace() || c == '>').unwrap_or(0);
        Span::new(self.file, range.start..range.start + length)
    }

    pub fn children(self, name: &'a str) -> impl Iterator<Item = Tag<'a>> {
        self.node.children().map(move |node| Tag { node, ..self }).filter(move |tag| tag.is(name))
    }

    /// Each `<item>` of each `<list>` in this element.
    pub fn listed(self, list: &'a str, item: &'a str) -> impl Iterator<Item = Tag<'a>> {
        self.children(list).flat_map(move |list| list.children(item))
    }

    pub fn attribute(self, name: &str) -> Option<Name> {
        let attribute =
            self.node.attributes().find(|attribute| attribute.name().eq_ignore_ascii_case(name))?;
        Some(Name {
            text: attribute.value().trim().into(),
            span: Span::new(self.file, attribute.range_value()),
        })
    }

    pub fn required(self, name: &str, diagnostics: &mut Diagnostics) -> Option<Name> {
        let value = self.attribute(name).filter(|value| !value.text.is_empty());
        if value.is_none() {
            let message = format!("this `<{}>` has no `{name}`", self.node.tag_name().name());
            diagnostics.push(
                Diagnostic::new(Code::Schema, self.span(), message)
                    .help(format!("add `{name}=\"…\"`")),
            );
        }
        value
    }
}
