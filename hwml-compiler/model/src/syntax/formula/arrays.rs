//! What stands in square brackets: lists, comprehensions, indices and slices.

use super::Parser;
use super::cursor::{Parsed, syntax};
use super::path::{Path, Segment};
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Function};

const COMPREHENSION: &str = "write it as `[a[i] * 2 for i in 0..n]`";

impl<'t> Parser<'t, '_> {
    /// What follows the `[` of an array.
    pub(super) fn array(&mut self, open: Span) -> Parsed<ExprId> {
        if let Some(close) = self.cursor.eat("]") {
            return Err(syntax(open.to(close), "an array cannot be empty", "give it an element"));
        }
        let mut items = vec![self.conditional()?];
        let kind = if self.terms.is_none() && self.eat_word("for") {
            items.extend(self.repetition()?);
            ExprKind::Call(Function::Comprehension, items)
        } else {
            while self.cursor.eat(",").is_some() {
                items.push(self.conditional()?);
            }
            ExprKind::Array(items)
        };
        let close = self.cursor.close("]", open)?;
        Ok(self.expr.push(kind, open.to(close), open))
    }

    /// The `i in 0..n` of a comprehension: its name and its two ends.
    fn repetition(&mut self) -> Parsed<[ExprId; 3]> {
        self.cursor.skip_space();
        let Some((name, span)) = self.cursor.eat_joined_name("") else {
            return Err(self.cursor.unexpected("a name", COMPREHENSION).into());
        };
        let segments = vec![Segment { name, span, after_slash: false }];
        let path = Path { is_prev: false, ups: 0, segments };
        let name = self.expr.push(ExprKind::Reference(path), span, span);
        if !self.eat_word("in") {
            return Err(self.cursor.unexpected("`in`", COMPREHENSION).into());
        }
        let from = self.conditional()?;
        if self.cursor.eat("..").is_none() {
            return Err(self.cursor.unexpected("`..`", COMPREHENSION).into());
        }
        Ok([name, from, self.conditional()?])
    }

    /// What follows the `[` after `whole`, short of the `]`.
    pub(super) fn index_or_slice(&mut self, whole: ExprId) -> Parsed<ExprKind<Path<'t>>> {
        let rest = self.cursor.skip_space();
        let from = if rest.starts_with("..") && !rest.starts_with("../") {
            let span = self.cursor.take(0);
            self.expr.push(ExprKind::Int(0), span, span)
        } else {
            self.conditional()?
        };
        if self.cursor.eat("..").is_none() {
            return Ok(ExprKind::Index(whole, from));
        }
        let mut arguments = vec![whole, from];
        if !self.cursor.skip_space().starts_with(']') {
            arguments.push(self.conditional()?);
        }
        Ok(ExprKind::Call(Function::Slice, arguments))
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.cursor.skip_space();
        let mut ahead = self.cursor;
        let is_next = ahead.eat_joined_name("").is_some_and(|(name, _)| name == word);
        if is_next {
            self.cursor = ahead;
        }
        is_next
    }
}
