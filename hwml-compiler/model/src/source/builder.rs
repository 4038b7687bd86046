//! Builds a document for the JSON and the YAML parser. The size limits and the rule against
//! duplicate keys are enforced here, once for both.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::document::{Content, Document, Node, Slot, Stored};
use super::{FileId, MAX_DEPTH, MAX_SIGNALS, Span};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, too_many_signals};

/// An object with one of these beside a scalar declares one thing, however many keys it has.
const DECLARING_KEYS: &[&str] =
    &["formula", "function", "input", "value", "type", "source", "target", "from", "use"];
/// While an object is still being read, its entries are counted as signals, though they may turn
/// out to be keys of one cell. This margin keeps that from passing the limit.
const SLACK: u64 = 10_000;

/// A finished node, measured as if its aliases were expanded.
#[derive(Clone, Copy)]
pub(super) struct Built {
    index: u32,
    /// About how many signals it stands for.
    signals: u32,
    height: u32,
}

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Signals are counted as they are read, so that a file far over the limit never fills memory.
pub(super) struct Builder<'a> {
    document: Document,
    diagnostics: &'a mut Diagnostics,
    /// The signals counted so far in all containers that are still being read.
    signals: u64,
}

impl<'a> Builder<'a> {
    pub fn new(file: FileId, text: Arc<String>, diagnostics: &'a mut Diagnostics) -> Self {
        let (slots, children, numbers, unescaped) = Default::default();
        Self {
            document: Document { file, text, slots, children, numbers, unescaped, root: 0 },
            diagnostics,
            signals: 0,
        }
    }

    pub fn finish(self, root: Built) -> Parsed<Document> {
        if u64::from(root.signals) > MAX_SIGNALS {
            return Err(too_many_signals(self.span(0..0)).into());
        }
        Ok(Document { root: root.index, ..self.document })
    }

    pub fn file(&self) -> FileId {
        self.document.file
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.document.file, range)
    }

    pub fn node(&self, built: Built) -> Node<'_> {
        Node { document: &self.document, index: built.index }
    }

    pub fn check_depth(&self, depth: usize, range: Range<usize>) -> Parsed<()> {
        if depth <= MAX_DEPTH {
            return Ok(());
        }
        let message = format!("the document nests more than {MAX_DEPTH} levels deep");
        Err(Diagnostic::new(Code::Limit, self.span(range), message).help("flatten it").into())
    }

    /// Counts a value that is added to the container that opens at `open`.
    pub fn count(&mut self, value: Built, open: &Range<usize>) -> Parsed<Built> {
        self.signals += u64::from(value.signals);
        if self.signals > MAX_SIGNALS + SLACK {
            return Err(too_many_signals(self.span(open.clone())).into());
        }
        Ok(value)
    }

    pub fn scalar(&mut self, value: Content<'_>, range: Range<usize>) -> Built {
        let document = &mut self.document;
        let mut number = |bits: u64| {
            document.numbers.push(bits);
            document.numbers.len() as u32 - 1
        };
        let content = match value {
            Content::Bool(value) => Stored::Bool(value),
            Content::Int(value) => Stored::Int(number(value as u64)),
            Content::Float(value) => Stored::Float(number(value.to_bits())),
            Content::Text(text) if document.text.get(range.clone()) == Some(text) => Stored::Plain,
            Content::Text(text) => {
                document.unescaped.push(text.into());
                Stored::Unescaped(document.unescaped.len() as u32 - 1)
            }
            Content::Null | Content::Array | Content::Object => Stored::Null,
        };
        Built { index: self.push(content, range), signals: 1, height: 0 }
    }

    fn push(&mut self, content: Stored, range: Range<usize>) -> u32 {
        self.document.slots.push(Slot {
            start: range.start as u32,
            end: range.end as u32,
            content,
        });
        self.document.slots.len() as u32 - 1
    }

    pub fn array(&mut self, items: &[Built], range: Range<usize>) -> Parsed<Built> {
        let signals = self.close(items.iter());
        let height = items.iter().map(|item| item.height + 1).max();
        self.container(items.iter().map(|item| item.index), Stored::Array, range, (signals, height))
    }

    /// An object of `entries`, and of what the objects `merged` have under other keys.
    pub fn object(
        &mut self,
        mut entries: Vec<[Built; 2]>,
        merged: &[Built],
        range: Range<usize>,
    ) -> Parsed<Built> {
        self.close(entries.iter().map(|[_, value]| value).chain(merged));
        let document = &self.document;
        let node = |built: Built| Node { document, index: built.index };
        let mut seen: FxHashMap<&str, u32> = FxHashMap::default();
        if entries.len() > 1 || !merged.is_empty() {
            seen.reserve(entries.len());
            entries.retain(|&[key, _]| {
                let first = *seen.entry(node(key).key()).or_insert(key.index);
                if first != key.index {
                    self.diagnostics.push(duplicate(node(key), Node { document, index: first }));
                }
                first == key.index
            });
        }
        let inherited = merged.iter().flat_map(|&object| node(object).entries());
        let inherited = inherited.filter(|(key, _)| seen.insert(key.key(), key.index).is_none());
        let inherited: Vec<u32> =
            inherited.flat_map(|(key, value)| [key.index, value.index]).collect();

        let declares = entries
            .iter()
            .any(|&[key, value]| value.height == 0 && DECLARING_KEYS.contains(&node(key).key()));
        let weight = |&[key, value]: &[Built; 2]| match node(key).key() {
            _ if declares && value.height == 0 => 0,
            "range" | "clamp" if value.height == 1 && value.signals <= 2 => 0,
            _ => value.signals,
        };
        let signals = entries
            .iter()
            .map(weight)
            .chain(merged.iter().map(|object| object.signals))
            .sum::<u32>();
        let signals = signals.max((entries.len() / 16) as u32);
        let heights = entries
            .iter()
            .map(|[_, value]| value.height + 1)
            .chain(merged.iter().map(|object| object.height));
        let children = inherited.into_iter().chain(entries.iter().flatten().map(|part| part.index));
        self.container(children, Stored::Object, range, (signals, heights.max()))
    }

    /// Takes a container's values out of the count, to which the container itself is then added.
    fn close<'b>(&mut self, values: impl Iterator<Item = &'b Built>) -> u32 {
        let signals: u32 = values.map(|value| value.signals).sum();
        self.signals -= u64::from(signals);
        signals
    }

    fn container(
        &mut self,
        children: impl Iterator<Item = u32>,
        content: fn(u32) -> Stored,
        range: Range<usize>,
        (signals, height): (u32, Option<u32>),
    ) -> Parsed<Built> {
        let height = height.unwrap_or(1);
        self.check_depth(height as usize, range.start..range.start + 1)?;
        let at = self.document.children.len();
        self.document.children.push(0);
        self.document.children.extend(children);
        self.document.children[at] = (self.document.children.len() - at - 1) as u32;
        Ok(Built { index: self.push(content(at as u32), range), signals: signals.max(1), height })
    }
}

fn duplicate(key: Node<'_>, first: Node<'_>) -> Diagnostic {
    Diagnostic::new(
        Code::DuplicateKey,
        key.span(),
        format!("the key `{}` is given twice", key.key()),
    )
    .label("given again here")
    .also(first.span(), "first given here")
    .help("remove or rename one of them")
}
