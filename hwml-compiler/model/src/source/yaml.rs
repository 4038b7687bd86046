//! YAML 1.2 with the core schema, anchors and merge keys.

use std::ops::Range;

use rustc_hash::FxHashMap;
use saphyr_parser::{Event, Parser as EventParser, ScalarStyle, StrInput};

use super::builder::{Builder, Built, Parsed};
use super::document::Content;
use super::yaml_errors::{self, QUOTE_HELP};
use super::yaml_scalars::{self, SCALAR_TAGS};
use super::{Quotes, YamlString};
use crate::diagnostic::Diagnostic;

pub(super) fn parse(text: &str, builder: &mut Builder<'_>) -> Parsed<(Built, Vec<YamlString>)> {
    let mut parser = Parser {
        events: EventParser::new_from_str(text),
        text,
        builder,
        anchors: FxHashMap::default(),
        cursor: (0, 0),
        last_end: 0,
        strings: Vec::new(),
        flow_depth: 0,
    };
    let mut root = None;
    loop {
        match parser.next()? {
            (Event::StreamEnd, _) => break,
            (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
            (event, range) => {
                let document = parser.value(event, range.clone(), 1)?;
                let is_empty = parser.builder.node(document).content() == Content::Null;
                if !is_empty && root.replace(document).is_some() {
                    let help = "a model is one document; remove the `---` or split the file";
                    return Err(parser.error(range, "a second document starts here", help));
                }
            }
        }
    }
    Ok((root.unwrap_or_else(|| parser.builder.scalar(Content::Null, 0..0)), parser.strings))
}

struct Parser<'t, 'b, 'd> {
    events: EventParser<'t, StrInput<'t>>,
    text: &'t str,
    builder: &'b mut Builder<'d>,
    anchors: FxHashMap<usize, Built>,
    /// A character index and its byte offset; the library counts characters.
    cursor: (usize, usize),
    last_end: usize,
    strings: Vec<YamlString>,
    /// How many of the open containers stand in or inside brackets.
    flow_depth: usize,
}

impl<'t> Parser<'t, '_, '_> {
    fn byte_of(&mut self, character: usize) -> usize {
        let (known, byte) = self.cursor;
        let byte = if character >= known {
            let ahead = self.text[byte..].char_indices().nth(character - known);
            match ahead {
                Some((offset, _)) => byte + offset,
                None => return self.text.len(),
            }
        } else {
            let behind = self.text[..byte].char_indices().nth_back(known - character - 1);
            behind.map_or(0, |(offset, _)| offset)
        };
        self.cursor = (character, byte);
        byte
    }

    fn error(&self, range: Range<usize>, reason: &str, help: &str) -> Box<Diagnostic> {
        yaml_errors::broken(self.builder.span(range), reason, help)
    }

    fn next(&mut self) -> Parsed<(Event<'t>, Range<usize>)> {
        match self.events.next_event() {
            None => Ok((Event::StreamEnd, self.text.len()..self.text.len())),
            Some(Ok((event, span))) => {
                let start = self.byte_of(span.start.index());
                let range = start..self.byte_of(span.end.index()).max(start);
                if has_foreign_tag(&event) {
                    // An event's range starts past its tag.
                    return Err(yaml_errors::tagged(
                        self.builder.file(),
                        self.text,
                        self.last_end.min(start),
                    ));
                }
                match event {
                    Event::Scalar(..) | Event::Alias(_) => self.last_end = range.end,
                    Event::SequenceStart(..) | Event::MappingStart(..) => {
                        let is_flow =
                            self.flow_depth > 0 || self.text[start..].starts_with(['[', '{']);
                        self.flow_depth += usize::from(is_flow);
                    }
                    Event::SequenceEnd | Event::MappingEnd => {
                        self.flow_depth = self.flow_depth.saturating_sub(1)
                    }
                    _ => {}
                }
                Ok((event, range))
            }
            Some(Err(error)) => {
                let at = self.byte_of(error.marker().index());
                // The library refuses deep nesting before it gives out the first level.
                if error.info().contains("recursion limit") {
                    self.builder.check_depth(usize::MAX, at..at)?;
                }
                Err(yaml_errors::refused(self.builder.file(), self.text, at, error.info()))
            }
        }
    }

    fn value(&mut self, event: Event<'t>, range: Range<usize>, depth: usize) -> Parsed<Built> {
        let (built, anchor) = match event {
            Event::Alias(anchor) => {
                let help = "an alias cannot stand inside its own anchor";
                let found = self.anchors.get(&anchor).copied();
                return found.ok_or_else(|| self.error(range, "this alias holds itself", help));
            }
            Event::Scalar(text, style, anchor, tag) => {
                let (tag, span) =
                    (tag.as_ref().map(|tag| tag.suffix.as_str()), self.builder.span(range.clone()));
                let built =
                    match yaml_scalars::content(&text, style == ScalarStyle::Plain, tag, span)? {
                        Some(content) => self.builder.scalar(content, range),
                        None => self.string(&text, style, range),
                    };
                (built, anchor)
            }
            Event::SequenceStart(anchor, _) => (self.sequence(range, depth)?, anchor),
            Event::MappingStart(anchor, _) => (self.mapping(range, depth)?, anchor),
            _ => return Err(self.error(range, "expected a value", QUOTE_HELP)),
        };
        if anchor != 0 {
            self.anchors.insert(anchor, built);
        }
        Ok(built)
    }

    fn string(&mut self, text: &str, style: ScalarStyle, range: Range<usize>) -> Built {
        let written = &self.text[range.clone()];
        let inside = match style {
            ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted => {
                let close = closing_quote(written).unwrap_or(written.len());
                (range.start + 1).min(range.end)..range.start + close
            }
            // A block's text starts on the line after its header, such as `>-`.
            ScalarStyle::Literal | ScalarStyle::Folded if written.starts_with(['|', '>']) => {
                let body = written.split_once('\n').map_or("", |(_, body)| body).trim_start();
                let start = range.end - body.len();
                start..start + body.trim_end().len()
            }
            _ => range.start..range.start + written.trim_end().len(),
        };
        let quotes = match style {
            ScalarStyle::Plain => Quotes::None,
            ScalarStyle::SingleQuoted => Quotes::Single,
            ScalarStyle::DoubleQuoted => Quotes::Double,
            ScalarStyle::Literal | ScalarStyle::Folded => Quotes::Block,
        };
        let range = inside.start as u32..inside.end as u32;
        self.strings.push(YamlString { range, quotes, is_in_flow: self.flow_depth > 0 });
        self.builder.scalar(Content::Text(text), inside)
    }

    fn sequence(&mut self, open: Range<usize>, depth: usize) -> Parsed<Built> {
        self.builder.check_depth(depth, open.clone())?;
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, close) => {
                    return self.builder.array(&items, self.extent(&open, &close));
                }
                (event, range) => {
                    let item = self.value(event, range, depth + 1)?;
                    items.push(self.builder.count(item, &open)?);
                }
            }
        }
    }

    fn mapping(&mut self, open: Range<usize>, depth: usize) -> Parsed<Built> {
        self.builder.check_depth(depth, open.clone())?;
        let (mut entries, mut merged) = (Vec::new(), Vec::new());
        loop {
            let key = match self.next()? {
                (Event::MappingEnd, close) => {
                    return self.builder.object(entries, &merged, self.extent(&open, &close));
                }
                (Event::Scalar(text, ScalarStyle::Plain, ..), range) if text == "<<" => {
                    self.merge(range, depth, &mut merged)?;
                    continue;
                }
                (Event::Scalar(text, style, ..), range) => self.string(&text, style, range),
                (_, range) => return Err(self.error(range, "a key must be a name", QUOTE_HELP)),
            };
            let (event, range) = self.next()?;
            let value = self.value(event, range, depth + 1)?;
            entries.push([key, self.builder.count(value, &open)?]);
        }
    }

    /// Reads the value of a `<<`: one mapping, or a list of them.
    fn merge(&mut self, key: Range<usize>, depth: usize, merged: &mut Vec<Built>) -> Parsed<()> {
        let (mut event, mut range) = self.next()?;
        let is_list = matches!(event, Event::SequenceStart(..));
        loop {
            if is_list {
                (event, range) = self.next()?;
                if event == Event::SequenceEnd {
                    return Ok(());
                }
            }
            let object = self.value(event.clone(), range.clone(), depth + 1)?;
            if !self.builder.node(object).is_object() {
                return Err(self.error(
                    key,
                    "`<<` merges only mappings",
                    "write `<<: *name` or `<<: [*a, *b]`",
                ));
            }
            merged.push(self.builder.count(object, &key)?);
            if !is_list {
                return Ok(());
            }
        }
    }

    /// A block has no closing token, and ends with its last value.
    fn extent(&self, open: &Range<usize>, close: &Range<usize>) -> Range<usize> {
        let is_bracketed = self.text[close.start..].starts_with([']', '}']);
        open.start..if is_bracketed { close.start + 1 } else { self.last_end.max(open.start) }
    }
}

/// The library's span of a quoted scalar may run on over a comment.
fn closing_quote(written: &str) -> Option<usize> {
    let mut bytes = written.bytes().enumerate().peekable();
    let (_, quote) = bytes.next()?;
    while let Some((at, byte)) = bytes.next() {
        let doubled = quote == b'\'' && bytes.peek().is_some_and(|&(_, next)| next == quote);
        if (quote == b'"' && byte == b'\\') || (byte == quote && doubled) {
            bytes.next();
        } else if byte == quote {
            return Some(at);
        }
    }
    None
}

/// Whether the event has a tag other than YAML's own for its kind. That is nearly always a formula
/// that starts with `!`.
fn has_foreign_tag(event: &Event<'_>) -> bool {
    let (tag, allowed) = match event {
        Event::Scalar(.., Some(tag)) => (tag, SCALAR_TAGS),
        Event::SequenceStart(_, Some(tag)) => (tag, &["seq"][..]),
        Event::MappingStart(_, Some(tag)) => (tag, &["map"][..]),
        _ => return false,
    };
    !tag.is_yaml_core_schema() || !allowed.contains(&tag.suffix.as_str())
}
