//! Reads an FMFL file's version line, its blocks and their assignments.

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::source::{FileId, Name, Span};
use hwml_model::syntax::{Expr, ExprKind};

use super::lexer::{Kind, Line, Token, lines};
use super::{Parsed, expression, is_keyword, syntax_error};

#[derive(Debug)]
pub struct Assignment {
    pub target: Name,
    pub value: Expr<Name>,
}

/// A file's assignments in textual order.
#[derive(Debug, Default)]
pub struct Behaviour {
    pub init: Vec<Assignment>,
    pub equations: Vec<Assignment>,
    /// Whether assignments may be missing because of a reported error.
    pub damaged: bool,
}

impl Behaviour {
    /// How many nodes it adds to a component.
    pub fn size(&self) -> u64 {
        (self.init.len() + self.equations.len()) as u64
    }
}

/// The block that is being read.
struct Block<'t> {
    header: Token<'t>,
    /// That of its first statement; `None` while it has none.
    indent: Option<&'t str>,
}

struct Reader<'a, 't> {
    behaviour: Behaviour,
    block: Option<Block<'t>>,
    diagnostics: &'a mut Diagnostics,
}

pub fn parse(text: &str, file: FileId, diagnostics: &mut Diagnostics) -> Behaviour {
    let mut reader = Reader { behaviour: Behaviour::default(), block: None, diagnostics };
    for (index, line) in lines(text, file).iter().enumerate() {
        let read = match line.tokens[..] {
            [word, ref rest @ ..] if index == 0 && word.text == "fmfl" => version(word, rest),
            _ => reader.line(line),
        };
        if let Err(error) = read {
            reader.fail(*error);
            // Without a block, or in a file of another version, every further line would be wrong too.
            if reader.block.is_none() {
                return reader.behaviour;
            }
        }
    }
    if reader.block.is_none() {
        reader.fail(syntax_error(
            Span::new(file, 0..0),
            "this file has no `equations:` or `init:` block",
        ));
    }
    reader.close_block();
    reader.behaviour
}

fn version(word: Token<'_>, rest: &[Token<'_>]) -> Parsed<()> {
    match rest {
        [version] if version.text == "0.1" => Ok(()),
        [version] if version.kind == Kind::Number => {
            let message = format!("this is FMFL {}, and only 0.1 is supported", version.text);
            Err(Diagnostic::new(Code::Unsupported, version.span, message).into())
        }
        _ => Err(syntax_error(word.span, "the version line reads `fmfl 0.1`").into()),
    }
}

impl<'t> Reader<'_, 't> {
    fn fail(&mut self, error: Diagnostic) {
        self.behaviour.damaged = true;
        self.diagnostics.push(error);
    }

    fn close_block(&mut self) {
        if let Some(Block { header, indent: None }) = self.block.take() {
            let error =
                syntax_error(header.span, format!("the `{}:` block has no statement", header.text));
            self.fail(error.help("indent its statements; an empty block holds an indented `pass`"));
        }
    }

    fn line(&mut self, line: &Line<'t>) -> Parsed<()> {
        let first = line.tokens[0];
        let is_header = line.tokens.get(1).is_some_and(|second| second.text == ":");
        let is_block_name = ["init", "equations", "run"].contains(&first.text);
        if is_block_name && (is_header || line.tokens.len() == 1)
            || is_header && line.indent.is_empty()
        {
            return self.header(line, is_block_name);
        }
        let Some(block) = &mut self.block else {
            let error = syntax_error(first.span, "a statement must stand in a block");
            return Err(error.help("put `equations:` above it, and indent it").into());
        };
        if line.indent.is_empty() {
            // The statement is there, so the block is not empty as well.
            block.indent.get_or_insert("");
            let help = format!("indent it, to put it in the `{}:` block", block.header.text);
            return Err(syntax_error(first.span, "this statement is not indented")
                .help(help)
                .into());
        }
        match block.indent.filter(|indent| !indent.is_empty()) {
            Some(indent) if indent != line.indent => {
                let error = syntax_error(
                    first.span,
                    "this line is not indented as the first of its block is",
                );
                return Err(error
                    .help("use the same spaces or tabs on every line of a block")
                    .into());
            }
            _ => block.indent = Some(line.indent),
        }
        self.statement(&line.tokens)
    }

    fn header(&mut self, line: &Line<'t>, is_block_name: bool) -> Parsed<()> {
        let header = line.tokens[0];
        self.close_block();
        if !is_block_name {
            let error = syntax_error(header.span, format!("FMFL has no `{}:` block", header.text));
            return Err(error.help("there are `init:` and `equations:`").into());
        }
        let inline = line.tokens.get(2..).unwrap_or_default();
        self.block = Some(Block { header, indent: (!inline.is_empty()).then_some("") });
        if header.text == "run" {
            let warning = Diagnostic::new(Code::Deprecated, header.span, "`run:` is deprecated");
            self.diagnostics
                .push(warning.help("write `equations:`").replacing(header.span, "equations"));
        }
        match line.tokens.len() {
            1 => {
                Err(syntax_error(header.span, format!("expected `:` after `{}`", header.text))
                    .into())
            }
            _ if !line.indent.is_empty() => {
                Err(syntax_error(header.span, "a block's name is not indented").into())
            }
            2 => Ok(()),
            _ => self.statement(inline),
        }
    }

    fn statement(&mut self, tokens: &[Token<'t>]) -> Parsed<()> {
        let is_target = |token: &Token<'_>| token.kind == Kind::Name && !is_keyword(token.text);
        let (target, equals, value) = match tokens {
            [only] if only.text == "pass" => return Ok(()),
            [target, equals, value @ ..] if is_target(target) && equals.text == "=" => {
                (target, equals, value)
            }
            [target, sign, ..]
                if is_target(target) && ["+=", "-=", "*=", "/="].contains(&sign.text) =>
            {
                let help = format!("write `{0} = {0} {1} …`", target.text, &sign.text[..1]);
                return Err(syntax_error(sign.span, format!("FMFL has no `{}`", sign.text))
                    .help(help)
                    .into());
            }
            _ => {
                return Err(syntax_error(
                    tokens[0].span,
                    "expected an assignment, as in `out = in0 + in1`",
                )
                .into());
            }
        };
        // The name is assigned even if its value is broken, so the file is not damaged.
        let value = expression::parse(value, equals.span).unwrap_or_else(|error| {
            self.diagnostics.push(*error);
            Expr::leaf(ExprKind::Broken, target.span)
        });
        let is_init = self.block.as_ref().is_some_and(|block| block.header.text == "init");
        let list = if is_init { &mut self.behaviour.init } else { &mut self.behaviour.equations };
        list.push(Assignment {
            target: Name { text: target.text.into(), span: target.span },
            value,
        });
        Ok(())
    }
}
