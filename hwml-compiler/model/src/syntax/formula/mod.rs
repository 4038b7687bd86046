//! The formula parser.
//!
//! ```text
//! sequence    = conditional { "," conditional }
//! conditional = binary [ "?" conditional ":" conditional ]
//! binary      = unary { operator unary }            by BinaryOp::binding; `**` groups to the right
//! unary       = { "-" | "!" | "~" } postfix
//! postfix     = primary { "[" conditional "]" | "[" [ conditional ] ".." [ conditional ] "]" | "." name }
//! primary     = number [ unit | "[" unit "]" ] | string | "true" | "false" | path "(" list ")" | path
//!             | "(" sequence ")" | "[" list "]" | "match" conditional "{" arm { "," arm } "}"
//!             | "[" conditional "for" name "in" conditional ".." conditional "]"
//! arm         = label { "|" label } "=>" conditional
//! path        = [ "prev." ] { "../" } name { "/" name } { "." name }
//! ```
//!
//! `a < b <= c` is read as `a < b && b <= c`, with one node for `b`.
//!
//! Only brackets and the middle of a `?:` recurse, so chains may be of any length.

mod amount;
mod arms;
mod arrays;
mod cursor;
mod errors;
mod identifier;
mod linkage;
mod number;
mod path;
mod term;

pub use identifier::{continues_identifier, is_identifier, starts_identifier};
pub use path::{Path, PathOracle, Segment};
pub use term::{Term, has_term};

use super::{BinaryOp, Expr, ExprId, ExprKind, Function, UnaryOp};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{MAX_DEPTH, SourceStr, Span};
use cursor::{Cursor, Parsed};
use errors::{ambiguous_power, unknown_function, wrong_count};

/// Parses a formula, and adds its errors and warnings to `reports`.
///
/// After a syntax error the result is one [`ExprKind::Broken`]; after an error in a call, only
/// that call is.
pub fn parse_formula<'t>(
    source: &'t SourceStr,
    oracle: &dyn PathOracle,
    reports: &mut Vec<Diagnostic>,
) -> Expr<Path<'t>> {
    parse(source, oracle, reports, None).0
}

/// As [`parse_formula`], for a linkage. Also gives the nodes that are variables and constraints.
pub fn parse_linkage<'t>(
    source: &'t SourceStr,
    oracle: &dyn PathOracle,
    reports: &mut Vec<Diagnostic>,
) -> (Expr<Path<'t>>, Vec<(ExprId, Term)>) {
    parse(source, oracle, reports, Some(Vec::new()))
}

fn parse<'t>(
    source: &'t SourceStr,
    oracle: &dyn PathOracle,
    reports: &mut Vec<Diagnostic>,
    terms: Option<Vec<(ExprId, Term)>>,
) -> (Expr<Path<'t>>, Vec<(ExprId, Term)>) {
    let mut parser = Parser {
        terms,
        cursor: Cursor::new(source),
        oracle,
        expr: Expr::default(),
        reports,
        depth: 0,
    };
    match parser.constrained().and_then(|_| parser.cursor.expect_end()) {
        Ok(()) => (parser.expr, parser.terms.unwrap_or_default()),
        Err(error) => {
            reports.push(*error);
            (Expr::leaf(ExprKind::Broken, source.span), Vec::new())
        }
    }
}

struct Parser<'t, 'a> {
    cursor: Cursor<'t>,
    oracle: &'a dyn PathOracle,
    expr: Expr<Path<'t>>,
    reports: &'a mut Vec<Diagnostic>,
    depth: usize,
    /// Present in a linkage.
    terms: Option<Vec<(ExprId, Term)>>,
}

/// An operator whose right operand is still being read.
struct Waiting {
    left: ExprId,
    op: BinaryOp,
    mark: Span,
    /// Whether `left` starts with a `-`.
    is_negated: bool,
    /// In a chain such as `a < b <= c`, the comparisons before this one.
    earlier: Option<ExprId>,
}

impl<'t> Parser<'t, '_> {
    fn span(&self, id: ExprId) -> Span {
        self.expr.nodes[id].span
    }

    fn join(&mut self, op: BinaryOp, mark: Span, left: ExprId, right: ExprId) -> ExprId {
        let kind = match op {
            BinaryOp::Product => ExprKind::Call(Function::Product, vec![left, right]),
            _ => ExprKind::Binary(op, left, right),
        };
        self.expr.push(kind, self.span(left).to(self.span(right)), mark)
    }

    fn nested<T>(&mut self, open: Span, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            let message = format!("the formula nests more than {MAX_DEPTH} levels deep");
            return Err(Diagnostic::new(Code::Limit, open, message)
                .help("split it into several cells")
                .into());
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn sequence(&mut self) -> Parsed<ExprId> {
        let mut left = self.conditional()?;
        while let Some(comma) = self.cursor.eat(",") {
            let right = self.conditional()?;
            left = self.join(BinaryOp::Comma, comma, left, right);
        }
        Ok(left)
    }

    fn conditional(&mut self) -> Parsed<ExprId> {
        let mut arms = Vec::new();
        let mut last = self.binary()?;
        while let Some(question) = self.cursor.eat("?") {
            let then = self.nested(question, Self::conditional)?;
            self.cursor.close(":", question)?;
            arms.push((last, then, question));
            last = self.binary()?;
        }
        for (condition, then, question) in arms.into_iter().rev() {
            let span = self.span(condition).to(self.span(last));
            last = self.expr.push(ExprKind::Conditional(condition, then, last), span, question);
        }
        Ok(last)
    }

    fn binary(&mut self) -> Parsed<ExprId> {
        let mut waiting: Vec<Waiting> = Vec::new();
        loop {
            let (mut right, is_negated) = self.unary()?;
            // In a linkage, a string such as "uart@apb" is a note.
            let is_note = self.terms.is_some() && self.cursor.skip_space().starts_with('@');
            let next = if is_note { None } else { self.cursor.eat_operator() };
            let yields_to = |op: BinaryOp| match next {
                Some((BinaryOp::Pow, _)) => true,
                Some((next, _)) => next.binding() > op.binding(),
                None => false,
            };
            let mut chain = None;
            while let Some(pending) = waiting.pop_if(|pending| !yields_to(pending.op)) {
                if next.is_some_and(|(next, _)| pending.op.chains_with(next)) {
                    chain = Some(right);
                }
                right = self.apply(pending, right);
            }
            let Some((op, mark)) = next else {
                return Ok(right);
            };
            waiting.push(match chain {
                Some(middle) => {
                    Waiting { left: middle, op, mark, is_negated: false, earlier: Some(right) }
                }
                None => Waiting { left: right, op, mark, is_negated, earlier: None },
            });
        }
    }

    /// Completes an operation, now that its right operand is known.
    fn apply(
        &mut self,
        Waiting { left, op, mark, is_negated, earlier }: Waiting,
        right: ExprId,
    ) -> ExprId {
        if op == BinaryOp::Pow && is_negated {
            self.reports.push(ambiguous_power(self.span(left), mark, self.span(right)));
        }
        let result = self.join(op, mark, left, right);
        earlier.map_or(result, |earlier| self.join(BinaryOp::And, mark, earlier, result))
    }

    /// Also tells whether the operand starts with a `-`.
    fn unary(&mut self) -> Parsed<(ExprId, bool)> {
        let mut prefixes = Vec::new();
        while let Some(prefix) = self.cursor.eat_prefix() {
            prefixes.push(prefix);
        }
        let is_negated = matches!(prefixes.first(), Some((UnaryOp::Neg, _)));
        let mut operand = if self.cursor.at_number() {
            let minus = prefixes.pop_if(|(op, _)| *op == UnaryOp::Neg).map(|(_, span)| span);
            let (kind, digits) = number::parse(&mut self.cursor, minus.is_some())?;
            let span = minus.map_or(digits, |minus| minus.to(digits));
            self.number_or_amount(kind, span)?
        } else {
            self.postfix()?
        };
        for (op, mark) in prefixes.into_iter().rev() {
            operand =
                self.expr.push(ExprKind::Unary(op, operand), mark.to(self.span(operand)), mark);
        }
        Ok((operand, is_negated))
    }

    fn postfix(&mut self) -> Parsed<ExprId> {
        let mut whole = self.primary()?;
        loop {
            let (kind, mark) = if let Some(open) = self.cursor.eat("[") {
                let kind = self.nested(open, |parser| parser.index_or_slice(whole))?;
                (kind, open.to(self.cursor.close("]", open)?))
            } else if let Some((name, span)) = self.cursor.eat_joined_name(".") {
                (ExprKind::Field(whole, name.into()), span)
            } else {
                return Ok(whole);
            };
            whole = self.expr.push(kind, self.span(whole).to(mark), mark);
        }
    }

    fn primary(&mut self) -> Parsed<ExprId> {
        if let Some(variable) = self.variable() {
            return Ok(variable);
        }
        if let Some(open) = self.cursor.eat("(") {
            let inner = self.nested(open, Self::constrained)?;
            self.expr.nodes[inner].span = open.to(self.cursor.close(")", open)?);
            return Ok(inner);
        }
        if let Some(open) = self.cursor.eat("[") {
            return self.nested(open, |parser| parser.array(open));
        }
        if let Some((text, span)) = self.cursor.eat_string()? {
            return Ok(self.expr.push(ExprKind::Text(text.into()), span, span));
        }
        if let Some(keyword) = self.eat_match() {
            return self.nested(keyword, |parser| parser.arms(keyword));
        }
        let (path, span) = path::parse(&mut self.cursor, self.oracle)?;
        if let Some(open) = self.cursor.eat("(") {
            return self.call(path, span, open);
        }
        let kind = match path.as_name() {
            Some("true") => ExprKind::Bool(true),
            Some("false") => ExprKind::Bool(false),
            _ => ExprKind::Reference(path),
        };
        Ok(self.expr.push(kind, span, span))
    }

    fn list(&mut self, close: &str, open: Span) -> Parsed<(Vec<ExprId>, Span)> {
        if let Some(close) = self.cursor.eat(close) {
            return Ok((Vec::new(), close));
        }
        let mut items = vec![self.conditional()?];
        while self.cursor.eat(",").is_some() {
            items.push(self.conditional()?);
        }
        Ok((items, self.cursor.close(close, open)?))
    }

    fn call(&mut self, path: Path<'t>, mark: Span, open: Span) -> Parsed<ExprId> {
        let is_own = self.terms.is_none() && self.oracle.has_function(&path);
        let name = is_own.then(|| self.expr.push(ExprKind::Reference(path.clone()), mark, mark));
        let (mut arguments, close) = self.nested(open, |parser| parser.list(")", open))?;
        let built_in = path.as_name().and_then(Function::named);
        let kind = match (name, built_in.and_then(|function| function.taking(arguments.len()))) {
            (Some(name), _) => {
                arguments.insert(0, name);
                ExprKind::Call(Function::Own, arguments)
            }
            (None, Some(function)) => ExprKind::Call(function, arguments),
            (None, None) => {
                self.reports.push(match built_in {
                    Some(function) => wrong_count(function, arguments.len(), mark),
                    None => unknown_function(&path, mark, &self.oracle.functions()),
                });
                ExprKind::Broken
            }
        };
        Ok(self.expr.push(kind, mark.to(close), mark))
    }
}
