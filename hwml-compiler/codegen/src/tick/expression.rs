//! Rust expressions, with just the parentheses that they need.

use hwml_model::op::{Op, Spelling};

use crate::writer::fill;

const CONDITIONAL: u8 = 0;
const BLOCK: u8 = 1;
const COMPARISON: u8 = 3;
const PREFIX: u8 = 9;
const ATOM: u8 = 10;

/// An expression, and how tightly it binds.
#[derive(Clone, Debug, Default)]
pub(super) struct Expression {
    pub text: String,
    binding: u8,
}

fn binding(symbol: &str) -> u8 {
    match symbol {
        "||" => 1,
        "&&" => 2,
        "|" => 4,
        "^" => 5,
        "&" => 6,
        "+" | "-" => 7,
        "*" | "/" => 8,
        _ => COMPARISON,
    }
}

impl Expression {
    /// A name, a literal, a field or a call.
    pub fn atom(text: String) -> Self {
        let binding = match text.as_bytes() {
            // At the start of a branch, a bare block would end the statement.
            _ if text.starts_with("const {") => BLOCK,
            [b'-', ..] => PREFIX,
            _ => ATOM,
        };
        Self { text, binding }
    }

    /// A `match`, over several lines.
    pub fn block(text: String) -> Self {
        Self { text, binding: CONDITIONAL }
    }

    /// Whether it only names a variable or a field.
    pub fn is_name(&self) -> bool {
        self.text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'#'))
    }

    /// A value of an enum as a number of the type `ty`.
    pub fn cast(self, ty: &str) -> Self {
        Self::atom(format!("({} as {ty})", self.within(ATOM)))
    }

    /// The text, in parentheses unless it binds at least as tightly as `least`.
    fn within(self, least: u8) -> String {
        if self.binding >= least { self.text } else { format!("({})", self.text) }
    }

    /// As an operand of the infix operator `symbol`.
    pub fn beside(self, symbol: &str) -> String {
        self.within(binding(symbol) + 1)
    }

    /// `op` on its operands. `types` fills in the `$int` and `$real` of a call.
    pub fn operation(op: Op, a: Self, b: Option<Self>, types: &[(&str, &str)]) -> Self {
        match (op.spelling(), b) {
            (Spelling::Infix(symbol), Some(b)) => {
                let binding = binding(symbol);
                let left = a.within(if binding == COMPARISON { binding + 1 } else { binding });
                Self { text: [&left, symbol, &b.within(binding + 1)].join(" "), binding }
            }
            (Spelling::Infix(symbol) | Spelling::Prefix(symbol), _) => {
                Self { text: [symbol, &a.within(ATOM)].concat(), binding: PREFIX }
            }
            (Spelling::Call(function), b) => {
                let function =
                    if function.contains('$') { &fill(function, types) } else { function };
                Self::atom(match b {
                    Some(b) => format!("{function}({}, {})", a.text, b.text),
                    None => format!("{function}({})", a.text),
                })
            }
        }
    }

    pub fn conditional(condition: Self, then: Self, otherwise: Self) -> Self {
        let rest = if otherwise.binding == CONDITIONAL {
            otherwise.text
        } else {
            format!("{{ {} }}", otherwise.text)
        };
        Self {
            text: format!(
                "if {} {{ {} }} else {rest}",
                condition.within(CONDITIONAL + 1),
                then.text
            ),
            binding: CONDITIONAL,
        }
    }
}

/// `a`, or `(a, b)`.
pub(super) fn tuple(items: impl IntoIterator<Item = String>) -> String {
    match &Vec::from_iter(items)[..] {
        [only] => only.clone(),
        all => format!("({})", all.join(", ")),
    }
}
