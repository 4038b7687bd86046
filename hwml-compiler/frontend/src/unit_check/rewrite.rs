//! Rewrites of an operand, as the words of a help and as an edit.

use std::f64::consts::{PI, TAU};

use hwml_model::diagnostic::{Change, Diagnostic};
use hwml_model::source::Span;

/// One way to mend a unit error.
pub struct Mend {
    /// A clause of the help.
    pub words: String,
    /// Empty if the mend needs a value that only the author knows.
    pub changes: Vec<Change>,
}

impl Mend {
    pub fn without_edit(words: String) -> Self {
        Self { words, changes: Vec::new() }
    }

    /// The same mend, for the case that `condition` holds.
    pub fn given(self, condition: &str) -> Self {
        Self { words: format!("if {condition}, {}", self.words), ..self }
    }

    /// Gives `diagnostic` the help and the edits of `mends`, the likeliest of which is first.
    pub fn attach(mends: Vec<Self>, diagnostic: Diagnostic) -> Diagnostic {
        let help = Vec::from_iter(mends.iter().map(|mend| &*mend.words)).join("; ");
        mends.into_iter().fold(diagnostic.help(help), |diagnostic, Self { mut words, changes }| {
            words[..1].make_ascii_uppercase();
            diagnostic.fix(words, changes)
        })
    }
}

/// An operand with text put around it, which takes the place of the operand or of more.
#[derive(Clone)]
pub struct Rewrite {
    /// The operand's place and text.
    pub kept: (Span, String),
    /// The place and text of all that is replaced.
    pub replaced: (Span, String),
    pub before: String,
    pub after: String,
    /// Whether it needs parentheses to be a factor.
    pub is_loose: bool,
    /// Whether a product in its place needs parentheses, as after `%`.
    pub is_held_tightly: bool,
}

impl Rewrite {
    fn around(&self, before: &str, after: &str) -> Self {
        Self {
            before: [before, &self.before].concat(),
            after: [&self.after, after].concat(),
            is_loose: false,
            ..self.clone()
        }
    }

    /// A call of `function` with the operand first, and then `more`.
    pub fn call(&self, function: &str, more: &str) -> Self {
        self.around(&format!("{function}("), &format!("{more})"))
    }

    /// The operand followed by `factors`, such as `* 1000`.
    pub fn product(&self, factors: &str) -> Self {
        let (open, close) = if self.is_loose { ("(", ")") } else { ("", "") };
        let product = self.around(open, &format!("{close} {factors}"));
        if self.is_held_tightly {
            Self { is_held_tightly: false, ..product.around("(", ")") }
        } else {
            product
        }
    }

    /// The operand times `factor` plus `offset`, with no more text than that needs.
    pub fn scaled(&self, factor: f64, offset: f64) -> Self {
        let product =
            if (factor - 1.0).abs() < 1e-12 { self.clone() } else { self.product(&times(factor)) };
        match offset {
            0.0 if product.is_loose || product.is_held_tightly => product.around("(", ")"),
            0.0 => product,
            _ if product.is_loose => product.around("(", ")").scaled(1.0, offset),
            _ => product.around(
                "(",
                &format!(" {} {})", if offset < 0.0 { '-' } else { '+' }, digits(offset.abs())),
            ),
        }
    }

    pub fn mend(&self) -> Mend {
        let Self { kept: (kept, text), replaced: (replaced, old), before, after, .. } = self;
        let changes = vec![
            Change::Replace(Span { end: kept.start, ..*replaced }, before.clone()),
            Change::Replace(Span { start: kept.end, ..*replaced }, after.clone()),
        ];
        Mend { words: format!("write `{before}{text}{after}` in place of `{old}`"), changes }
    }
}

/// `* factor`, as people write it.
pub fn times(factor: f64) -> String {
    let is = |value: f64| (factor / value - 1.0).abs() < 1e-12;
    let with_pi = [
        (TAU, "* 2 * PI"),
        (PI / 30.0, "* PI / 30"),
        (30.0 / PI, "* 30 / PI"),
        (1.0 / TAU, "/ (2 * PI)"),
        (PI / 180.0, "* PI / 180"),
        (180.0 / PI, "* 180 / PI"),
    ];
    match with_pi.into_iter().find(|&(value, _)| is(value)) {
        Some((_, spelt)) => spelt.to_owned(),
        None if factor < 1.0 && digits(1.0 / factor).len() <= digits(factor).len() => {
            format!("/ {}", digits(1.0 / factor))
        }
        None => format!("* {}", digits(factor)),
    }
}

/// Twelve digits, which hides the rounding of a derived scale.
fn digits(value: f64) -> String {
    let rounded: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    if (1e-6..1e15).contains(&rounded) { rounded.to_string() } else { format!("{rounded:e}") }
}
