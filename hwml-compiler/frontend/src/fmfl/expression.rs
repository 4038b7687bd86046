//! Reads the right side of an FMFL assignment.
//!
//! ```text
//! sum     := product (("+" | "-") product)*
//! product := signed (("*" | "/") signed)*
//! signed  := ("-" | "+") signed | number | "True" | "False" | name | name "(" sum ("," sum)* ","? ")" | "(" sum ")"
//! ```

use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::{MAX_DEPTH, Name, Span};
use hwml_model::syntax::{BinaryOp, Expr, ExprId, ExprKind, Function, UnaryOp};

use super::lexer::{Kind, Number, Token, number};
use super::{Parsed, is_keyword, syntax_error};

const INTRINSICS: [Function; 3] = [Function::Abs, Function::Min, Function::Max];
const WHAT_THERE_IS: &str = "FMFL 0.1 has `+`, `-`, `*`, `/`, `abs`, `min` and `max`; write anything else as a formula of the model";

/// Reads all of `tokens`, which follow the `=` at `equals`.
pub fn parse(tokens: &[Token<'_>], equals: Span) -> Parsed<Expr<Name>> {
    let mut parser = Parser { rest: tokens, last: equals, expr: Expr::default(), depth: 0 };
    parser.sum()?;
    match parser.rest {
        [] => Ok(parser.expr),
        _ => Err(parser.unexpected("an operator or the end of the line")),
    }
}

struct Parser<'a, 't> {
    rest: &'a [Token<'t>],
    /// The token before `rest`.
    last: Span,
    expr: Expr<Name>,
    depth: usize,
}

impl<'t> Parser<'_, 't> {
    fn next_if(&mut self, wanted: impl Fn(&Token<'t>) -> bool) -> Option<Token<'t>> {
        let (&token, rest) = self.rest.split_first().filter(|(token, _)| wanted(token))?;
        (self.rest, self.last) = (rest, token.span);
        Some(token)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.next_if(|token| token.text == text).is_some()
    }

    fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        let Some(token) = self.rest.first() else {
            return syntax_error(
                self.last,
                format!("expected {wanted} after this, but the line ends"),
            )
            .into();
        };
        let error = syntax_error(token.span, format!("expected {wanted}, found `{}`", token.text));
        Box::new(match token.text {
            ";" | "=" => error.help("write one assignment on each line"),
            "+" | "-" | "*" | "/" | "(" | ")" | "," => error,
            _ if token.kind == Kind::Sign || is_keyword(token.text) => error.help(WHAT_THERE_IS),
            _ => error,
        })
    }

    fn chain(
        &mut self,
        operators: [BinaryOp; 2],
        operand: fn(&mut Self) -> Parsed<ExprId>,
    ) -> Parsed<ExprId> {
        let mut left = operand(self)?;
        while let Some(op) = operators.into_iter().find(|op| self.eat(op.symbol())) {
            let mark = self.last;
            let right = operand(self)?;
            let span = self.expr.nodes[left].span.to(self.last);
            left = self.expr.push(ExprKind::Binary(op, left, right), span, mark);
        }
        Ok(left)
    }

    fn sum(&mut self) -> Parsed<ExprId> {
        self.chain([BinaryOp::Add, BinaryOp::Sub], |parser| {
            parser.chain([BinaryOp::Mul, BinaryOp::Div], Self::signed)
        })
    }

    fn signed(&mut self) -> Parsed<ExprId> {
        if self.depth > MAX_DEPTH {
            let message = format!("this expression is nested more than {MAX_DEPTH} levels deep");
            return Err(Diagnostic::new(Code::Limit, self.last, message)
                .help("give a part of it a name")
                .into());
        }
        let starts_value = |token: &Token<'_>| match token.kind {
            Kind::Sign => ["-", "+", "("].contains(&token.text),
            _ => !is_keyword(token.text) || ["True", "False"].contains(&token.text),
        };
        let first = self.next_if(starts_value).ok_or_else(|| self.unexpected("a value"))?;
        self.depth += 1;
        let id = self.after(first)?;
        self.depth -= 1;
        self.expr.nodes[id].span = first.span.to(self.last);
        Ok(id)
    }

    fn after(&mut self, first: Token<'t>) -> Parsed<ExprId> {
        let kind = match first.text {
            "+" => return self.signed(),
            "(" => {
                let inner = self.sum()?;
                return self.eat(")").then_some(inner).ok_or_else(|| self.unexpected("`)`"));
            }
            "-" => match self.next_if(|token| token.kind == Kind::Number) {
                Some(digits) => literal(number(digits.text, digits.span)?, true),
                None => ExprKind::Unary(UnaryOp::Neg, self.signed()?),
            },
            "True" | "False" => ExprKind::Bool(first.text == "True"),
            _ if first.kind == Kind::Number => literal(number(first.text, first.span)?, false),
            _ if self.eat("(") => self.call(first)?,
            name => ExprKind::Reference(Name { text: name.into(), span: first.span }),
        };
        Ok(self.expr.push(kind, first.span, first.span))
    }

    fn call(&mut self, name: Token<'t>) -> Parsed<ExprKind<Name>> {
        let Some(function) = INTRINSICS.into_iter().find(|function| function.name() == name.text)
        else {
            let message = format!("FMFL has no function `{}`", name.text);
            return Err(Diagnostic::new(Code::UnknownFunction, name.span, message)
                .help(WHAT_THERE_IS)
                .into());
        };
        let mut arguments = Vec::new();
        while !self.eat(")") {
            arguments.push(self.sum()?);
            if !self.eat(",") && self.rest.first().is_none_or(|token| token.text != ")") {
                return Err(self.unexpected("`,` or `)`"));
            }
        }
        if !function.arity().contains(&arguments.len()) {
            let message = format!(
                "`{}` cannot take this number of arguments: {}",
                name.text,
                arguments.len()
            );
            return Err(Diagnostic::new(Code::TypeMismatch, name.span, message)
                .help(format!("write `{}`", function.signature()))
                .into());
        }
        Ok(ExprKind::Call(function, arguments))
    }
}

/// An integer too large for an `int` is the nearest float.
fn literal(number: Number, is_negative: bool) -> ExprKind<Name> {
    let sign: i8 = if is_negative { -1 } else { 1 };
    match number {
        Number::Real(value) => ExprKind::Float(f64::from(sign) * value),
        Number::Whole(value) => {
            let whole = i128::try_from(value)
                .ok()
                .and_then(|value| i64::try_from(i128::from(sign) * value).ok());
            whole.map_or(ExprKind::Float(f64::from(sign) * value as f64), ExprKind::Int)
        }
    }
}
