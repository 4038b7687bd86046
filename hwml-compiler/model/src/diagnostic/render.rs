//! Diagnostics as rustc would show them.

use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::source::{FileId, SourceFile, Sources, Span};

/// How to render.
#[derive(Clone, Copy, Debug)]
pub struct Style<'a> {
    /// With terminal colours.
    pub color: bool,
    /// The project root as the reader should see it, so that an editor can open the paths.
    pub root: &'a Path,
}

impl Diagnostic {
    /// The message, the source lines with their labels, and the help. No newline at the end.
    pub fn render(&self, sources: &Sources, style: Style<'_>) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.code.name()));

        let primary = (AnnotationKind::Primary, self.span, self.label.as_deref());
        let others = self
            .others
            .iter()
            .map(|(span, label)| (AnnotationKind::Context, *span, Some(label.as_str())));
        let marks: Vec<Mark<'_>> = std::iter::once(primary).chain(others).collect();
        let marks: Vec<Mark<'_>> = match is_on_long_line(sources, self.span) {
            true => {
                group = group.elements(self.excerpt(sources, style));
                Vec::new()
            }
            false => {
                marks.into_iter().filter(|&(_, span, _)| !is_on_long_line(sources, span)).collect()
            }
        };
        let mut files: Vec<FileId> = Vec::new();
        for &(_, span, _) in &marks {
            if !files.contains(&span.file) {
                files.push(span.file);
                group = group.element(snippet(sources.file(span.file), span.file, &marks, style));
            }
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(printable(help)));
        }
        let renderer = if style.color { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }

    /// The place, and only the text around it.
    fn excerpt(&self, sources: &Sources, style: Style<'_>) -> [Element<'_>; 2] {
        const AROUND: u32 = 60;
        let (file, place) = (sources.file(self.span.file), sources.place(self.span));
        let start =
            self.span.start.saturating_sub(AROUND).max(file.line_of(self.span.start).1 as u32);
        let window =
            first_line(&file.text, Span { start, end: self.span.start + 2 * AROUND, ..self.span });
        let marked = first_line(&file.text[..window.end], self.span);
        let mark =
            AnnotationKind::Primary.span(marked.start - window.start..marked.end - window.start);
        let snippet = Snippet::source(file.text[window].to_owned()).line_start(place.line);
        [
            Origin::path(shown_path(file, style)).line(place.line).char_column(place.column).into(),
            snippet.annotation(mark.label(self.label.as_deref().map(printable))).into(),
        ]
    }
}

/// A minified file is one line, which would take long to lay out for each of its diagnostics.
fn is_on_long_line(sources: &Sources, span: Span) -> bool {
    const LONG: u32 = 1_000;
    let file = sources.file(span.file);
    let (line, start) = file.line_of(span.start);
    let far = start as u32 + LONG;
    (far as usize) < file.text.len() && file.line_of(far).0 == line
}

fn shown_path(file: &SourceFile, style: Style<'_>) -> String {
    printable(&match file.path {
        Some(_) => style.root.join(&file.name).to_string_lossy().replace('\\', "/"),
        None => file.name.clone(),
    })
}

type Mark<'a> = (AnnotationKind, Span, Option<&'a str>);

fn snippet<'a>(
    file: &SourceFile,
    id: FileId,
    marks: &[Mark<'a>],
    style: Style<'_>,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let marks = marks.iter().filter(|(_, span, _)| span.file == id);
    let ranges = marks.clone().map(|&(_, span, _)| first_line(&file.text, span));
    let first = ranges.clone().map(|range| range.start).min().unwrap_or(0);
    let last = ranges.clone().map(|range| range.end).max().unwrap_or(0);
    let (line, start) = file.line_of(first as u32);
    let end = file.text[last..].find(['\n', '\r']).map_or(file.text.len(), |offset| last + offset);

    // Same-length replacements keep the offsets: a lone CR ends a line, and no line is empty.
    let mut shown = file.text[start..end].replace("\r\n", " \n").replace('\r', "\n");
    if shown.is_empty() {
        shown.push(' ');
    }

    let annotations = marks.zip(ranges).map(|(&(kind, _, label), range)| {
        kind.span(range.start - start..range.end - start).label(label.map(printable))
    });
    Snippet::source(shown)
        .line_start(line + 1)
        .path(shown_path(file, style))
        .annotations(annotations)
}

/// The part of `span` on its first line, on character boundaries.
fn first_line(text: &str, span: Span) -> Range<usize> {
    let boundary =
        |offset: u32| (0..=text.len().min(offset as usize)).rfind(|&at| text.is_char_boundary(at));
    let start = boundary(span.start).unwrap_or(0);
    let end = boundary(span.end).unwrap_or(0).max(start);
    start..text[start..end].find(['\n', '\r']).map_or(end, |offset| start + offset)
}

/// Keeps a model's text from driving the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}")
}
