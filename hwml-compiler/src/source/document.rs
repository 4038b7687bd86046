//! The tree that JSON and YAML both parse to.
//!
//! Nodes live in one arena, and a YAML alias shares its anchor's node, so a document takes
//! memory in proportion to its text.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{FileId, MAX_DEPTH, MAX_SIGNALS, Name, SourceStr, Sources, Span, json, yaml};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};

/// The most values in a document once its aliases are expanded; no 64 MiB file spells out more.
const MAX_VALUES: u32 = 32 * MAX_SIGNALS as u32;

/// A parsed file.
#[derive(Debug)]
pub struct Document {
    file: FileId,
    text: Arc<str>,
    slots: Vec<Slot>,
    /// An array's items, or an object's keys and values in turn.
    children: Vec<u32>,
    /// Strings that do not read as they are written.
    unescaped: Vec<Box<str>>,
    root: u32,
    values: u32,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    start: u32,
    end: u32,
    content: Content,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Content {
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    /// The span's own text.
    Plain,
    Unescaped(u32),
    Array(u32, u32),
    Object(u32, u32),
}

/// A value in a [`Document`].
#[derive(Clone, Copy)]
pub struct Node<'d> {
    document: &'d Document,
    index: u32,
}

/// What a [`Node`] holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'d> {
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
    /// Parses `file` as YAML if its name says so, and as JSON otherwise.
    pub fn parse(sources: &Sources, file: FileId, diagnostics: &mut Diagnostics) -> Option<Self> {
        let source = sources.file(file);
        let mut builder = Builder::new(file, source.text.clone(), diagnostics);
        let name = source.name.to_ascii_lowercase();
        let parsed = if name.ends_with(".yaml") || name.ends_with(".yml") {
            yaml::parse(&source.text, &mut builder)
        } else {
            json::parse(&source.text, &mut builder)
        };
        let document = builder.document;
        match parsed {
            Ok(root) => Some(Self {
                root: root.index,
                values: root.values,
                ..document
            }),
            Err(error) => {
                diagnostics.push(*error);
                None
            }
        }
    }

    /// How many keys and values it has once its aliases are expanded.
    pub fn size(&self) -> u64 {
        self.values.into()
    }

    /// The top-level value.
    pub fn root(&self) -> Node<'_> {
        Node {
            document: self,
            index: self.root,
        }
    }
}

impl<'d> Node<'d> {
    fn slot(self) -> Slot {
        self.document.slots[self.index as usize]
    }

    fn children(self, (first, count): (u32, u32)) -> &'d [u32] {
        &self.document.children[first as usize..][..count as usize]
    }

    /// The same for every alias of one anchor.
    pub fn identity(self) -> u32 {
        self.index
    }

    /// Where it stands; a string's span leaves out its quotes.
    pub fn span(self) -> Span {
        let Slot { start, end, .. } = self.slot();
        Span {
            file: self.document.file,
            start,
            end,
        }
    }

    fn written(self) -> &'d str {
        self.document
            .text
            .get(self.span().range())
            .unwrap_or_default()
    }

    /// What it holds.
    pub fn value(self) -> Value<'d> {
        match self.slot().content {
            Content::Null => Value::Null,
            Content::Bool(value) => Value::Bool(value),
            Content::Int(value) => Value::Int(value),
            Content::Float(value) => Value::Float(value),
            Content::Plain => Value::Text(self.written()),
            Content::Unescaped(index) => Value::Text(&self.document.unescaped[index as usize]),
            Content::Array(..) => Value::Array,
            Content::Object(..) => Value::Object,
        }
    }

    /// The text, if this is a string.
    pub fn as_str(self) -> Option<&'d str> {
        match self.value() {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A key's text.
    pub fn key(self) -> &'d str {
        self.as_str().unwrap_or_default()
    }

    /// A key or a string, to be used whole.
    pub fn name(self) -> Name {
        Name {
            text: self.key().into(),
            span: self.span(),
        }
    }

    /// A key or a string, to be parsed further.
    pub fn source_str(self) -> SourceStr {
        let before = self.document.text.get(..self.span().start as usize);
        let escapes = before.is_some_and(|before| before.ends_with('"'));
        SourceStr::new(self.key(), self.written(), self.span(), escapes)
    }

    /// Whether this is an object.
    pub fn is_object(self) -> bool {
        matches!(self.slot().content, Content::Object(..))
    }

    /// An array's items; none for any other value.
    pub fn items(self) -> impl ExactSizeIterator<Item = Node<'d>> + Clone {
        let range = match self.slot().content {
            Content::Array(first, count) => (first, count),
            _ => (0, 0),
        };
        self.children(range)
            .iter()
            .map(move |&index| Node { index, ..self })
    }

    /// An object's keys and values in document order; none for any other value.
    pub fn entries(self) -> impl ExactSizeIterator<Item = (Node<'d>, Node<'d>)> + Clone {
        let range = match self.slot().content {
            Content::Object(first, count) => (first, count),
            _ => (0, 0),
        };
        let node = move |index: u32| Node { index, ..self };
        self.children(range)
            .chunks_exact(2)
            .map(move |pair| (node(pair[0]), node(pair[1])))
    }

    /// The value of `key` in an object.
    pub fn get(self, key: &str) -> Option<Node<'d>> {
        self.entries()
            .find(|(name, _)| name.key() == key)
            .map(|(_, value)| value)
    }

    /// What this is, for a message: "a string".
    pub fn describe(self) -> &'static str {
        match self.value() {
            Value::Null => "null",
            Value::Bool(_) => "a bool",
            Value::Int(_) | Value::Float(_) => "a number",
            Value::Text(_) => "a string",
            Value::Array => "a list",
            Value::Object => "an object",
        }
    }
}

/// A finished node, with its size and height once aliases are expanded.
#[derive(Clone, Copy)]
pub(super) struct Built {
    index: u32,
    values: u32,
    height: u32,
}

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

/// What both parsers build through: it holds the limits and the duplicate-key rule.
pub(super) struct Builder<'a> {
    document: Document,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Builder<'a> {
    fn new(file: FileId, text: Arc<str>, diagnostics: &'a mut Diagnostics) -> Self {
        let (slots, children, unescaped) = Default::default();
        Self {
            document: Document {
                file,
                text,
                slots,
                children,
                unescaped,
                root: 0,
                values: 0,
            },
            diagnostics,
        }
    }

    pub(super) fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.document.file, range)
    }

    pub(super) fn node(&self, built: Built) -> Node<'_> {
        Node {
            document: &self.document,
            index: built.index,
        }
    }

    pub(super) fn check_depth(&self, depth: usize, range: Range<usize>) -> Parsed<()> {
        if depth <= MAX_DEPTH {
            return Ok(());
        }
        let message = format!("the document nests more than {MAX_DEPTH} levels deep");
        Err(Diagnostic::new(Code::Limit, self.span(range), message)
            .help("flatten it")
            .into())
    }

    pub(super) fn scalar(&mut self, content: Content, range: Range<usize>) -> Built {
        let (start, end) = (range.start as u32, range.end as u32);
        self.document.slots.push(Slot {
            start,
            end,
            content,
        });
        Built {
            index: self.document.slots.len() as u32 - 1,
            values: 1,
            height: 0,
        }
    }

    pub(super) fn string(&mut self, text: &str, range: Range<usize>) -> Built {
        if self.document.text.get(range.clone()) == Some(text) {
            return self.scalar(Content::Plain, range);
        }
        self.document.unescaped.push(text.into());
        self.scalar(
            Content::Unescaped(self.document.unescaped.len() as u32 - 1),
            range,
        )
    }

    /// Refuses a container early, before a file far over the limit has filled memory.
    pub(super) fn check_length(&self, length: usize, range: Range<usize>) -> Parsed<()> {
        if length as u64 <= MAX_SIGNALS {
            Ok(())
        } else {
            Err(too_many_signals(self.span(range)).into())
        }
    }

    pub(super) fn array(&mut self, items: &[Built], range: Range<usize>) -> Parsed<Built> {
        self.container(items.iter().copied(), Content::Array, range)
    }

    /// An object of `entries`, and of what the objects `merged` have under other keys.
    pub(super) fn object(
        &mut self,
        mut entries: Vec<[Built; 2]>,
        merged: &[Built],
        range: Range<usize>,
    ) -> Parsed<Built> {
        let document = &self.document;
        let node = |built: Built| Node {
            document,
            index: built.index,
        };
        let mut seen: FxHashMap<&str, Span> = FxHashMap::default();
        if entries.len() > 1 || !merged.is_empty() {
            entries.retain(|&[key, _]| {
                let key = node(key);
                let first = *seen.entry(key.key()).or_insert(key.span());
                if first != key.span() {
                    self.diagnostics.push(duplicate(key, first));
                }
                first == key.span()
            });
        }
        let mut inherited = Vec::new();
        for &object in merged {
            let share = object.values / (2 * node(object).entries().len().max(1)) as u32;
            let part = |node: Node<'_>| Built {
                index: node.index,
                values: share.max(1),
                height: object.height - 1,
            };
            for (key, value) in node(object).entries() {
                if seen.insert(key.key(), key.span()).is_none() {
                    inherited.push([part(key), part(value)]);
                }
            }
        }
        self.container(
            inherited.into_iter().chain(entries).flatten(),
            Content::Object,
            range,
        )
    }

    fn container(
        &mut self,
        children: impl Iterator<Item = Built>,
        content: fn(u32, u32) -> Content,
        range: Range<usize>,
    ) -> Parsed<Built> {
        let first = self.document.children.len();
        let (mut values, mut height) = (1_u32, 1);
        for child in children {
            self.document.children.push(child.index);
            values = values.saturating_add(child.values);
            height = height.max(child.height + 1);
        }
        self.check_depth(height as usize, range.start..range.start + 1)?;
        let stored = self.document.children.len();
        if values > MAX_VALUES || stored > MAX_VALUES as usize {
            return Err(too_many_signals(self.span(range.start..range.start + 1)).into());
        }
        let built = self.scalar(content(first as u32, (stored - first) as u32), range);
        Ok(Built {
            values,
            height,
            ..built
        })
    }
}

fn duplicate(key: Node<'_>, first: Span) -> Diagnostic {
    Diagnostic::new(
        Code::DuplicateKey,
        key.span(),
        format!("the key `{}` is given twice", key.key()),
    )
    .label("given again here")
    .also(first, "first given here")
    .help("remove or rename one of them")
}

/// The error for a model beyond [`MAX_SIGNALS`].
pub fn too_many_signals(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Limit,
        span,
        "the model has more than 1,000,000 signals",
    )
    .label("the limit is passed in here")
    .help("each module instance, YAML alias and array element counts; use fewer of them")
}
