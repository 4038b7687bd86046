//! Numbers with a unit: `200 ms`, `9.81 [m/s^2]`.

use super::Parser;
use super::cursor::{Parsed, syntax};
use super::identifier::continues_identifier;
use crate::diagnostic::Change;
use crate::source::{Name, Span};
use crate::syntax::{ExprId, ExprKind};
use crate::unit_system::Unit;

/// The name of a unit at the start of `text`, if it is a known one. An unknown name is more likely
/// a signal that lacks its `*`.
pub(super) fn known_unit(text: &str) -> Option<&str> {
    let is_part = |c: char| continues_identifier(c) || matches!(c, '°' | '℃' | '℉' | '²' | '³');
    let word = &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())];
    let unit =
        Unit::parse(word).ok().filter(|_| !word.starts_with(|c: char| c.is_ascii_digit()))?;
    (!word.is_empty() && unit.unknown_names().next().is_none()).then_some(word)
}

impl<'t> Parser<'t, '_> {
    /// Adds the number `kind`, together with the unit that follows it.
    pub(super) fn number_or_amount(
        &mut self,
        kind: ExprKind<super::Path<'t>>,
        span: Span,
    ) -> Parsed<ExprId> {
        // Linkages have no units, and there a string such as "48 MHz" is a note.
        let value = match kind {
            ExprKind::Int(value) if self.terms.is_none() => value as f64,
            ExprKind::Float(value) if self.terms.is_none() => value,
            _ => return Ok(self.expr.push(kind, span, span)),
        };
        Ok(match self.unit()? {
            Some((unit, end)) => {
                self.expr.push(ExprKind::Amount(value, unit.into()), span.to(end), span.to(end))
            }
            None => self.expr.push(kind, span, span),
        })
    }

    /// The unit that comes next, and where it ends.
    fn unit(&mut self) -> Parsed<Option<(Name, Span)>> {
        if let Some(open) = self.cursor.eat("[") {
            let rest = self.cursor.skip_space();
            let text = rest[..rest.find(']').unwrap_or(rest.len())].trim_end();
            let name = Name { text: text.into(), span: self.cursor.take(text.len()) };
            return Ok(Some((name, self.cursor.close("]", open)?)));
        }
        let rest = self.cursor.rest();
        let Some(word) = known_unit(rest) else { return Ok(None) };
        let mut length = word.len();
        while let Some(more) = continuation(&rest[length..]) {
            length += more;
        }
        let span = self.cursor.take(length);
        if length > word.len() {
            let help = format!(
                "write `[{}]`; or put spaces around the operator, if it is one",
                &rest[..length]
            );
            let error = syntax(span, "a compound unit needs brackets", help);
            return Err(error.fix("Put it in brackets", Change::wrap(span, "[", "]")).into());
        }
        Ok(Some((Name { text: word.into(), span }, span)))
    }
}

/// The length of a `/s` or a `^2` at the start of `text`.
fn continuation(text: &str) -> Option<usize> {
    match text.strip_prefix('^') {
        Some(power) => {
            Some(1 + power.find(|c: char| !c.is_ascii_digit() && c != '-').unwrap_or(power.len()))
        }
        None => Some(1 + known_unit(text.strip_prefix(['/', '*'])?)?.len()),
    }
}
