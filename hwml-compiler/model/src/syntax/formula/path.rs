//! Names and paths in formulas.

use std::fmt;

use super::cursor::{Cursor, Parsed};
use crate::source::{MAX_DEPTH, Span};

/// A reference as it is written.
#[derive(Clone, Debug)]
pub struct Path<'t> {
    /// Whether `prev.` stands in front.
    pub is_prev: bool,
    /// How many `../` do.
    pub ups: usize,
    /// At least one.
    pub segments: Vec<Segment<'t>>,
}

/// One name in a [`Path`].
#[derive(Clone, Copy, Debug)]
pub struct Segment<'t> {
    /// The name.
    pub name: &'t str,
    /// Where it stands.
    pub span: Span,
    /// Whether a `/` and not a `.` leads to it.
    pub after_slash: bool,
}

/// What the parser must know of the names in scope, such as what tells a path from a division.
pub trait PathOracle {
    /// Of the names in `a/b/c`, how many are one path; at least the first is. `is_dotted` tells
    /// whether a `.name` follows them.
    fn path_length(&self, names: &Path<'_>, is_dotted: bool) -> usize;

    /// Whether `path` names an entry of `_functions`.
    fn has_function(&self, path: &Path<'_>) -> bool;

    /// The entries of `_functions` that a plain name can reach.
    fn functions(&self) -> Vec<&str>;
}

impl Path<'_> {
    /// The name, if that is all there is to the path.
    pub fn as_name(&self) -> Option<&str> {
        match self.segments.as_slice() {
            [only] if !self.is_prev && self.ups == 0 => Some(only.name),
            _ => None,
        }
    }
}

/// Leaves out `prev.`.
impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&"../".repeat(self.ups))?;
        for (index, segment) in self.segments.iter().enumerate() {
            if index > 0 {
                f.write_str(if segment.after_slash { "/" } else { "." })?;
            }
            f.write_str(segment.name)?;
        }
        Ok(())
    }
}

pub(super) fn parse<'t>(
    cursor: &mut Cursor<'t>,
    oracle: &dyn PathOracle,
) -> Parsed<(Path<'t>, Span)> {
    let is_prev = cursor.skip_space().starts_with("prev.");
    let start = cursor.take(if is_prev { "prev.".len() } else { 0 });
    let mut ups = 0;
    while cursor.rest().starts_with("../") {
        cursor.take("../".len());
        ups += 1;
    }
    let Some((name, span)) = cursor.eat_joined_name("") else {
        return Err(cursor.unexpected("a value", "a number, a name or a `(` goes here").into());
    };
    let mut path =
        Path { is_prev, ups, segments: vec![Segment { name, span, after_slash: false }] };

    let mut ahead = *cursor;
    while let Some((name, span)) =
        ahead.eat_joined_name("/").filter(|_| path.segments.len() <= MAX_DEPTH)
    {
        path.segments.push(Segment { name, span, after_slash: true });
    }
    if path.segments.len() > 1 {
        path.segments.truncate(oracle.path_length(&path, ahead.rest().starts_with('.')).max(1));
        for _ in 1..path.segments.len() {
            cursor.eat_joined_name("/");
        }
    }
    while let Some((name, span)) = cursor.eat_joined_name(".") {
        path.segments.push(Segment { name, span, after_slash: false });
    }
    let end = path.segments.last().map_or(span, |last| last.span);
    Ok((path, start.to(end)))
}
