//! JSON, with comments and trailing commas.

use std::ops::Range;

use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};

use super::builder::{Builder, Built, Parsed};
use super::document::Content;
use super::number::number;
use crate::diagnostic::{Code, Diagnostic};

const PLAIN_JSON: ScannerOptions = ScannerOptions {
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

pub(super) fn parse(text: &str, builder: &mut Builder<'_>) -> Parsed<Built> {
    let mut parser =
        Parser { scanner: Scanner::new(text, &PLAIN_JSON), builder, token: None, last_end: 0 };
    parser.advance()?;
    let root = parser.value(1)?;
    match parser.token {
        None => Ok(root),
        Some(_) => Err(parser.expected("the end of the file", "look for a `}` too many above")),
    }
}

struct Parser<'t, 'b, 'd> {
    scanner: Scanner<'t>,
    builder: &'b mut Builder<'d>,
    token: Option<Token<'t>>,
    last_end: usize,
}

impl Parser<'_, '_, '_> {
    fn range(&self) -> Range<usize> {
        match self.token {
            Some(_) => self.scanner.token_start()..self.scanner.token_end(),
            None => self.last_end..self.last_end,
        }
    }

    fn advance(&mut self) -> Parsed<()> {
        self.last_end = self.scanner.token_end();
        loop {
            self.token = self.scanner.scan().map_err(|error| {
                let span = self.builder.span(error.range().start..error.range().end);
                let reason = error.kind().to_string().to_lowercase();
                Diagnostic::new(Code::Syntax, span, format!("broken JSON: {reason}"))
                    .help("keys and strings go in straight double quotes, and numbers are decimal")
            })?;
            if !matches!(self.token, Some(Token::CommentLine(_) | Token::CommentBlock(_))) {
                return Ok(());
            }
        }
    }

    fn expected(&self, what: &str, help: &str) -> Box<Diagnostic> {
        let found = match &self.token {
            None => "the end of the file".to_owned(),
            Some(Token::String(_)) => "a string".to_owned(),
            Some(token) => format!("`{}`", token.as_str()),
        };
        let message = format!("broken JSON: expected {what}, found {found}");
        Diagnostic::new(Code::Syntax, self.builder.span(self.range()), message).help(help).into()
    }

    fn value(&mut self, depth: usize) -> Parsed<Built> {
        let range = self.range();
        let content = match &self.token {
            Some(Token::OpenBrace) => return self.object(depth),
            Some(Token::OpenBracket) => return self.array(depth),
            Some(Token::String(_)) => return self.string(),
            Some(Token::Null) => Content::Null,
            Some(Token::Boolean(value)) => Content::Bool(*value),
            Some(Token::Number(digits)) => number(digits, self.builder.span(range.clone()))?,
            _ => {
                return Err(
                    self.expected("a value", "a formula or any other text goes in double quotes")
                );
            }
        };
        self.advance()?;
        Ok(self.builder.scalar(content, range))
    }

    fn string(&mut self) -> Parsed<Built> {
        let Range { start, end } = self.range();
        let Some(Token::String(text)) = &self.token else {
            return Err(self.expected("a key or `}`", "a key goes in double quotes"));
        };
        let built = self.builder.scalar(Content::Text(text), start + 1..end - 1);
        let spans_lines = self.scanner.file_text()[start..end].contains('\n');
        // A string may span lines. But if no `,`, `}` or `]` follows such a string, its closing
        // quote is missing.
        let moved = self.advance();
        let follows =
            matches!(self.token, Some(Token::Comma | Token::CloseBrace | Token::CloseBracket));
        if spans_lines && (moved.is_err() || !follows) {
            let span = self.builder.span(start..start + 1);
            let error =
                Diagnostic::new(Code::Syntax, span, "broken JSON: this string is not closed");
            return Err(error.help("add a `\"` where it ends").into());
        }
        moved.map(|()| built)
    }

    /// Parses items up to `close`, and gives the range of the whole list.
    fn list(
        &mut self,
        depth: usize,
        close: &Token<'_>,
        mut item: impl FnMut(&mut Self) -> Parsed<Built>,
    ) -> Parsed<Range<usize>> {
        let open = self.range();
        self.builder.check_depth(depth, open.clone())?;
        self.advance()?;
        while self.token.as_ref() != Some(close) {
            let value = item(self)?;
            self.builder.count(value, &open)?;
            if self.token == Some(Token::Comma) {
                self.advance()?;
            } else if self.token.as_ref() != Some(close) {
                let close = close.as_str();
                let help = format!("add a `,` after the value before, or the missing `{close}`");
                return Err(self.expected(&format!("`,` or `{close}`"), &help));
            }
        }
        self.advance()?;
        Ok(open.start..self.last_end)
    }

    fn array(&mut self, depth: usize) -> Parsed<Built> {
        let mut items = Vec::new();
        let range = self.list(depth, &Token::CloseBracket, |parser| {
            parser.value(depth + 1).inspect(|&item| items.push(item))
        })?;
        self.builder.array(&items, range)
    }

    fn object(&mut self, depth: usize) -> Parsed<Built> {
        let mut entries = Vec::new();
        let range = self.list(depth, &Token::CloseBrace, |parser| {
            let key = parser.string()?;
            if parser.token != Some(Token::Colon) {
                return Err(parser.expected("`:`", "add a `:` between the key and its value"));
            }
            parser.advance()?;
            parser.value(depth + 1).inspect(|&value| entries.push([key, value]))
        })?;
        self.builder.object(entries, &[], range)
    }
}
