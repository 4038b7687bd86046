//! The tree that JSON and YAML both parse to.
//!
//! Nodes live in one arena, and a YAML alias shares its anchor's node, so a document takes
//! memory in proportion to its text.

use std::sync::Arc;

use super::yaml_errors::unquoted_formula;
use super::{FileId, Name, SourceStr, Span};

/// A parsed file.
#[derive(Debug)]
pub struct Document {
    pub(super) file: FileId,
    pub(super) text: Arc<String>,
    pub(super) slots: Vec<Slot>,
    /// For each container its length, then its items, or its keys and values in turn.
    pub(super) children: Vec<u32>,
    /// The bits of numbers.
    pub(super) numbers: Vec<u64>,
    /// Strings that do not read as they are written.
    pub(super) unescaped: Vec<Box<str>>,
    pub(super) root: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub start: u32,
    pub end: u32,
    pub content: Stored,
}

/// A number in it is a position in one of the document's tables.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stored {
    Null,
    Bool(bool),
    Int(u32),
    Float(u32),
    /// The span's own text.
    Plain,
    Unescaped(u32),
    Array(u32),
    Object(u32),
}

/// A value in a [`Document`].
#[derive(Clone, Copy)]
pub struct Node<'d> {
    pub(super) document: &'d Document,
    pub(super) index: u32,
}

/// What a [`Node`] holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content<'d> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A whole number that fits 64 bits.
    Int(i64),
    /// Any other number.
    Float(f64),
    /// A string.
    Text(&'d str),
    /// See [`Node::items`].
    Array,
    /// See [`Node::entries`].
    Object,
}

impl Document {
    /// The top-level value.
    pub fn root(&self) -> Node<'_> {
        Node { document: self, index: self.root }
    }
}

impl<'d> Node<'d> {
    fn slot(self) -> Slot {
        self.document.slots[self.index as usize]
    }

    fn children(self, at: Option<u32>) -> &'d [u32] {
        let listed = at.and_then(|at| self.document.children[at as usize..].split_first());
        listed.map_or(&[], |(&count, rest)| &rest[..count as usize])
    }

    /// The same for every alias of one anchor.
    pub fn identity(self) -> u32 {
        self.index
    }

    /// Where it stands; a string's span leaves out its quotes.
    pub fn span(self) -> Span {
        let Slot { start, end, .. } = self.slot();
        Span { file: self.document.file, start, end }
    }

    fn written(self) -> &'d str {
        self.document.text.get(self.span().range()).unwrap_or_default()
    }

    /// What it holds.
    pub fn content(self) -> Content<'d> {
        match self.slot().content {
            Stored::Null => Content::Null,
            Stored::Bool(value) => Content::Bool(value),
            Stored::Int(at) => Content::Int(self.document.numbers[at as usize] as i64),
            Stored::Float(at) => Content::Float(f64::from_bits(self.document.numbers[at as usize])),
            Stored::Plain => Content::Text(self.written()),
            Stored::Unescaped(index) => Content::Text(&self.document.unescaped[index as usize]),
            Stored::Array(..) => Content::Array,
            Stored::Object(..) => Content::Object,
        }
    }

    /// The text, if this is a string.
    pub fn as_str(self) -> Option<&'d str> {
        match self.content() {
            Content::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A key's text.
    pub fn key(self) -> &'d str {
        self.as_str().unwrap_or_default()
    }

    /// A key or a string, to be used whole.
    pub fn name(self) -> Name {
        Name { text: self.key().into(), span: self.span() }
    }

    /// A key or a string, to be parsed further.
    pub fn source_str(self) -> SourceStr {
        let before = self.document.text.get(..self.span().start as usize);
        let escapes = before.is_some_and(|before| before.ends_with('"'));
        SourceStr::new(self.key(), self.written(), self.span(), escapes)
    }

    /// If YAML ended this unquoted string at a comma inside brackets, all that its author meant.
    pub fn cut_at_comma(self) -> Option<Span> {
        let (span, text) = (self.span(), &self.document.text);
        let (before, rest) = text.split_at_checked(span.start as usize)?;
        let is_open = self.key().matches('(').count() > self.key().matches(')').count();
        let is_cut = is_open
            && !before.ends_with(['"', '\''])
            && text.get(span.end as usize..)?.trim_start().starts_with(',');
        let length = is_cut.then(|| unquoted_formula(rest))??;
        Some(Span { end: span.start + length as u32, ..span })
    }

    /// Whether this is an object.
    pub fn is_object(self) -> bool {
        matches!(self.slot().content, Stored::Object(..))
    }

    /// An array's items; none for any other value.
    pub fn items(self) -> impl ExactSizeIterator<Item = Node<'d>> + Clone {
        let at = match self.slot().content {
            Stored::Array(at) => Some(at),
            _ => None,
        };
        self.children(at).iter().map(move |&index| Node { index, ..self })
    }

    /// An object's keys and values in document order; none for any other value.
    pub fn entries(self) -> impl ExactSizeIterator<Item = (Node<'d>, Node<'d>)> + Clone {
        let at = match self.slot().content {
            Stored::Object(at) => Some(at),
            _ => None,
        };
        let node = move |index: u32| Node { index, ..self };
        self.children(at).chunks_exact(2).map(move |pair| (node(pair[0]), node(pair[1])))
    }

    /// The value of `key` in an object.
    pub fn get(self, key: &str) -> Option<Node<'d>> {
        self.entries().find(|(name, _)| name.key() == key).map(|(_, value)| value)
    }

    /// What this is, for a message: "a string".
    pub fn describe(self) -> &'static str {
        match self.content() {
            Content::Null => "null",
            Content::Bool(_) => "a bool",
            Content::Int(_) | Content::Float(_) => "a number",
            Content::Text(_) => "a string",
            Content::Array => "a list",
            Content::Object => "an object",
        }
    }
}
