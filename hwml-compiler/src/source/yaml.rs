//! YAML 1.2 with the core schema, anchors and merge keys.

use std::ops::Range;

use rustc_hash::FxHashMap;
use saphyr_parser::{Event, Parser as EventParser, ScalarStyle, StrInput};

use super::builder::{Builder, Built, Parsed};
use super::document::Content;
use super::number::number;
use crate::diagnostic::{Code, Diagnostic};

const QUOTE_HELP: &str =
    "quote a formula that holds `: ` or ` #`, or starts with a symbol such as `!`, `[` or `*`";

pub(super) fn parse(text: &str, builder: &mut Builder<'_>) -> Parsed<Built> {
    let mut parser = Parser {
        events: EventParser::new_from_str(text),
        text,
        builder,
        anchors: FxHashMap::default(),
        cursor: (0, 0),
        last_end: 0,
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
    Ok(root.unwrap_or_else(|| parser.builder.scalar(Content::Null, 0..0)))
}

struct Parser<'t, 'b, 'd> {
    events: EventParser<'t, StrInput<'t>>,
    text: &'t str,
    builder: &'b mut Builder<'d>,
    anchors: FxHashMap<usize, Built>,
    /// A character index and its byte offset; the library counts characters.
    cursor: (usize, usize),
    last_end: usize,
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
        let message = format!("broken YAML: {reason}");
        Diagnostic::new(Code::Syntax, self.builder.span(range), message).help(help).into()
    }

    fn next(&mut self) -> Parsed<(Event<'t>, Range<usize>)> {
        match self.events.next_event() {
            None => Ok((Event::StreamEnd, self.text.len()..self.text.len())),
            Some(Ok((event, span))) => {
                let start = self.byte_of(span.start.index());
                let range = start..self.byte_of(span.end.index()).max(start);
                if let Event::Scalar(.., Some(_))
                | Event::SequenceStart(_, Some(_))
                | Event::MappingStart(_, Some(_)) = event
                {
                    return Err(self.tag_error(self.last_end.min(start)));
                }
                if let Event::Scalar(..) | Event::Alias(_) = event {
                    self.last_end = range.end;
                }
                Ok((event, range))
            }
            Some(Err(error)) => {
                let at = self.byte_of(error.marker().index());
                // The library refuses deep nesting before it gives out the first level.
                if error.info().contains("recursion limit") {
                    self.builder.check_depth(usize::MAX, at..at)?;
                }
                // What follows a tag is often broken only because it was meant as a formula.
                let line = self.text[..at].rfind(['\n', '\r']).unwrap_or(0);
                Err(match self.text[line..at].find(": !") {
                    Some(tag) => self.tag_error(line + tag),
                    None => self.error(at..at, error.info(), QUOTE_HELP),
                })
            }
        }
    }

    /// Events point past a tag, so its `!` is looked for, starting at `from`.
    fn tag_error(&self, from: usize) -> Box<Diagnostic> {
        let at = self.text[from..].find('!').map_or(from, |offset| from + offset);
        let length = self.text[at..].find(char::is_whitespace).unwrap_or(self.text.len() - at);
        let help = "put the formula in quotes, as in `formula: \"!fault\"`";
        self.error(at..at + length, "a value that starts with `!` is a tag", help)
    }

    fn value(&mut self, event: Event<'t>, range: Range<usize>, depth: usize) -> Parsed<Built> {
        let (built, anchor) = match event {
            Event::Alias(anchor) => {
                let help = "an alias cannot stand inside its own anchor";
                let found = self.anchors.get(&anchor).copied();
                return found.ok_or_else(|| self.error(range, "this alias holds itself", help));
            }
            Event::Scalar(text, style, anchor, _) => {
                let built = match self.plain_value(&text, style, range.clone())? {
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
            _ => range.start..range.start + written.trim_end().len(),
        };
        self.builder.scalar(Content::Text(text), inside)
    }

    /// What an unquoted scalar is under the core schema, unless it is text.
    fn plain_value(
        &self,
        text: &str,
        style: ScalarStyle,
        range: Range<usize>,
    ) -> Parsed<Option<Content<'static>>> {
        if style != ScalarStyle::Plain {
            return Ok(None);
        }
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let negative = text.starts_with('-');
        let in_radix = |prefix: &str, radix: u32| {
            let digits = unsigned.strip_prefix(prefix).filter(|digits| !digits.starts_with('+'))?;
            let bits = u64::from_str_radix(digits, radix).ok()? as i64;
            Some(Content::Int(if negative { bits.wrapping_neg() } else { bits }))
        };
        Ok(match text {
            "" | "~" | "null" | "Null" | "NULL" => Some(Content::Null),
            "true" | "True" | "TRUE" => Some(Content::Bool(true)),
            "false" | "False" | "FALSE" => Some(Content::Bool(false)),
            ".nan" | ".NaN" | ".NAN" => Some(Content::Float(f64::NAN)),
            _ if matches!(unsigned, ".inf" | ".Inf" | ".INF") => {
                Some(Content::Float(if negative { f64::NEG_INFINITY } else { f64::INFINITY }))
            }
            _ if unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.')
                && text.parse::<f64>().is_ok() =>
            {
                Some(number(text, self.builder.span(range))?)
            }
            _ => in_radix("0x", 16).or_else(|| in_radix("0o", 8)),
        })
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
