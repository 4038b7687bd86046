//! `match subject { a | b => x, _ => y }`.

use std::sync::Arc;

use super::cursor::{Parsed, syntax};
use super::identifier::starts_identifier;
use super::{Parser, number};
use crate::source::Span;
use crate::syntax::{Arms, ExprId, ExprKind, Label};

const EXAMPLE: &str = "write each arm as `name => value`, with a comma between two arms";

impl Parser<'_, '_> {
    /// Takes `match` if it starts a `match`. Elsewhere it is a name like any other.
    pub(super) fn eat_match(&mut self) -> Option<Span> {
        let mut ahead = self.cursor;
        let (_, keyword) = ahead.eat_joined_name("").filter(|&(name, _)| name == "match")?;
        let rest = ahead.skip_space();
        let has_subject = rest.starts_with("../")
            || rest.starts_with(|c: char| starts_identifier(c) || c.is_ascii_digit() || c == '(');
        (has_subject && self.terms.is_none()).then(|| {
            self.cursor = ahead;
            keyword
        })
    }

    pub(super) fn arms(&mut self, keyword: Span) -> Parsed<ExprId> {
        let subject = self.conditional()?;
        let open = self.cursor.close("{", keyword)?;
        let (mut arms, mut cases, mut values) = (Arms::new(), Vec::new(), Vec::new());
        let close = loop {
            let mut labels = vec![self.label()?];
            while self.cursor.eat("|").is_some() {
                labels.push(self.label()?);
            }
            if self.cursor.eat("=>").is_none() {
                return Err(self.cursor.unexpected("`=>`", EXAMPLE).into());
            }
            // A condition comes before its branch, but is complete only once all labels are read.
            let span = labels[0].1.to(labels[labels.len() - 1].1);
            cases.push(self.expr.push(ExprKind::Broken, span, span));
            arms.push(labels);
            values.push(self.conditional()?);
            if self.cursor.eat(",").is_none() || self.cursor.skip_space().starts_with('}') {
                break self.cursor.close("}", open)?;
            }
        };
        let arms = Arc::new(arms);
        for (arm, &case) in cases.iter().enumerate() {
            self.expr.nodes[case].kind = ExprKind::Case(subject, arms.clone(), arm);
        }
        Ok(self.expr.push_choices(&cases, &values, keyword.to(close), keyword))
    }

    fn label(&mut self) -> Parsed<(Label, Span)> {
        let minus = self.cursor.eat("-");
        if self.cursor.at_number() {
            let (kind, digits) = number::parse::<()>(&mut self.cursor, minus.is_some())?;
            let span = minus.map_or(digits, |minus| minus.to(digits));
            return match kind {
                ExprKind::Int(value) => Ok((Label::Int(value), span)),
                ExprKind::Bits(bits) => Ok((Label::Int(bits as i64), span)),
                _ => Err(syntax(
                    span,
                    "a `match` cannot test a `float`",
                    "compare it with `<` or `>` in a `?:`",
                )),
            };
        }
        let quoted = self.cursor.eat_string()?;
        match quoted.or_else(|| self.cursor.eat_joined_name("")).filter(|_| minus.is_none()) {
            Some(("_", span)) => Ok((Label::Rest, span)),
            Some((name, span)) => Ok((Label::Name(name.into()), span)),
            None => Err(self.cursor.unexpected("a name, a whole number or `_`", EXAMPLE).into()),
        }
    }
}
