//! Operators that mean what they do in C, where a reader would expect something else.
//!
//! Parentheses say that the C meaning is intended, and silence each of these warnings.

use hwml_model::design::{Formula, Reference};
use hwml_model::diagnostic::{Change, Code, Diagnostic};
use hwml_model::ids::IdVec;
use hwml_model::source::{Sources, Span};
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, UnaryOp};

struct Reading<'a> {
    formula: &'a Formula,
    sources: &'a Sources,
    /// Whether each node is true or false, rather than a number.
    is_truth: IdVec<ExprId, bool>,
}

/// The warnings for `formula`. `is_bool` tells which of its references are `bool`s.
pub(super) fn check(
    formula: &Formula,
    is_bool: impl Fn(ExprId) -> bool,
    sources: &Sources,
) -> Vec<Diagnostic> {
    let mut reading =
        Reading { formula, sources, is_truth: IdVec::with_capacity(formula.nodes.len()) };
    let mut warnings = Vec::new();
    for (id, node) in formula.nodes.entries() {
        let is_truth = match node.kind {
            ExprKind::Binary(op, a, b) if is_mask(op) => reading.is_truth[a] && reading.is_truth[b],
            ExprKind::Binary(op, ..) if op.is_comparison() || is_logic(op) => true,
            ExprKind::Unary(UnaryOp::Not, _) => true,
            _ => is_bool(id),
        };
        reading.is_truth.push(is_truth);
        warnings.extend(match node.kind {
            ExprKind::Binary(op, a, b) => reading.binary(id, op, a, b),
            ExprKind::Conditional(condition, ..) => reading.arithmetic_as_condition(id, condition),
            _ => None,
        });
    }
    warnings
}

fn is_mask(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor)
}

fn is_logic(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::And | BinaryOp::Or)
}

fn is_arithmetic(op: BinaryOp) -> bool {
    op.binding() >= BinaryOp::Add.binding()
}

impl Reading<'_> {
    fn span(&self, id: ExprId) -> Span {
        self.formula.nodes[id].span
    }

    /// The node's kind, unless it stands in parentheses.
    fn bare(&self, id: ExprId) -> Option<&ExprKind<Reference>> {
        (!self.formula.is_parenthesized(id)).then(|| &self.formula.nodes[id].kind)
    }

    /// The operands of a node without parentheses whose operator is `wanted`.
    fn bare_operands(&self, id: ExprId, wanted: impl Fn(BinaryOp) -> bool) -> Option<[ExprId; 2]> {
        match *self.bare(id)? {
            ExprKind::Binary(op, a, b) if wanted(op) => Some([a, b]),
            _ => None,
        }
    }

    /// The node's text, if it can be copied within its formula. Quotes would need escaping again.
    fn copy(&self, id: ExprId) -> Option<&str> {
        Some(self.sources.text(self.span(id))).filter(|text| !text.contains(['\'', '"', '\n']))
    }

    fn warning(&self, id: ExprId, message: String, help: &str) -> Diagnostic {
        Diagnostic::new(Code::Precedence, self.formula.nodes[id].mark, message).help(help)
    }

    fn binary(&self, id: ExprId, op: BinaryOp, a: ExprId, b: ExprId) -> Option<Diagnostic> {
        if op == BinaryOp::Or {
            return self.second_value(id, a, b);
        }
        if !op.is_comparison() && !is_mask(op) {
            return None;
        }
        self.comparison_as_number(id, op, a, b)
            .or_else(|| self.negated_left(id, op, a, b))
            .or_else(|| (op == BinaryOp::BitXor).then(|| self.caret(id, a, b))?)
    }

    /// `status & 4 != 0`, `a < b > c` and `a == b == c`.
    fn comparison_as_number(
        &self,
        id: ExprId,
        op: BinaryOp,
        a: ExprId,
        b: ExprId,
    ) -> Option<Diagnostic> {
        let (comparison, number) = if self.is_truth[a] { (a, b) } else { (b, a) };
        // Under these operators, an `&&` without parentheses can only be a chain of comparisons.
        let mut sides = self
            .bare_operands(comparison, |op| op.is_comparison() || is_logic(op))
            .filter(|_| !self.is_truth[number])?;
        let near = usize::from(comparison == a);
        while let Some(inner) =
            self.bare_operands(sides[near], |op| op.is_comparison() || is_logic(op))
        {
            sides = inner;
        }
        let (symbol, neighbour) = (op.symbol(), sides[near]);
        let warning = if is_mask(op) {
            let message =
                format!("the comparison is done first, so `{symbol}` gets its result, 0 or 1");
            let warning = self.warning(id, message, &format!("put parentheses around the `{symbol}` and its operands, as in `(status & 4) != 0`"));
            warning.fix(
                format!("Apply `{symbol}` first"),
                Change::wrap(self.span(number).to(self.span(neighbour)), "(", ")"),
            )
        } else {
            let message =
                format!("`{symbol}` compares a number with the result of a comparison, 0 or 1");
            let warning = self.warning(id, message, "write two comparisons and join them with `&&`; only `<` with `<=`, or `>` with `>=`, form a chain");
            let split = self
                .copy(neighbour)
                .map(|text| Change::Replace(self.span(neighbour).back(), format!(" && {text}")));
            let parentheses =
                (id != self.formula.root()).then(|| Change::wrap(self.span(id), "(", ")"));
            warning.fix(
                "Join two comparisons with `&&`",
                split
                    .map(|split| parentheses.into_iter().flatten().chain([split]))
                    .into_iter()
                    .flatten(),
            )
        };
        Some(warning.fix("Keep the present meaning", Change::wrap(self.span(comparison), "(", ")")))
    }

    /// `!mode == 3` and `!status & 4`.
    fn negated_left(&self, id: ExprId, op: BinaryOp, a: ExprId, b: ExprId) -> Option<Diagnostic> {
        let &ExprKind::Unary(UnaryOp::Not, inner) = self.bare(a)? else {
            return None;
        };
        (!self.is_truth[inner] && !self.is_truth[b]).then(|| {
            let message = format!(
                "`!` applies only to the left side, so `{}` gets 0 or 1 from it",
                op.symbol()
            );
            self.warning(id, message, "put parentheses around what `!` should negate")
                .fix("Negate the whole", Change::wrap(self.span(inner).to(self.span(b)), "(", ")"))
        })
    }

    /// `x ^ 2` and `10 ^ n`.
    fn caret(&self, id: ExprId, a: ExprId, b: ExprId) -> Option<Diagnostic> {
        // In `x ^ 2 + y` the 2 belongs to the sum, but a reader takes it for the exponent.
        let beside = |mut operand: ExprId, side: usize| {
            while let Some(operands) = self.bare_operands(operand, is_arithmetic) {
                operand = operands[side];
            }
            self.bare(operand)
        };
        let looks_like_power = match (beside(a, 1), beside(b, 0)) {
            (Some(ExprKind::Bits(_)), _) | (_, Some(ExprKind::Bits(_))) => false,
            (Some(ExprKind::Int(2 | 10)), _) => true,
            (_, Some(ExprKind::Int(exponent))) => !matches!(exponent, 0 | 1),
            _ => false,
        };
        looks_like_power.then(|| {
            let help =
                "a power is written `**`; if exclusive or is meant, write the mask in hexadecimal";
            self.warning(id, "`^` is exclusive or, so `10 ^ 3` is 9".to_owned(), help)
                .replacing(self.formula.nodes[id].mark, "**")
        })
    }

    /// `mode == 1 || 2`.
    fn second_value(&self, id: ExprId, a: ExprId, b: ExprId) -> Option<Diagnostic> {
        let [subject, _] = self.bare_operands(a, |op| op == BinaryOp::Eq)?;
        matches!(self.bare(b)?, ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Bits(_)).then(
            || {
                let repeat = self
                    .copy(subject)
                    .map(|text| Change::Replace(self.span(b).front(), format!("{text} == ")));
                let message =
                    "the number after `||` is a condition of its own, and is not compared"
                        .to_owned();
                self.warning(id, message, "repeat the comparison, as in `mode == 1 || mode == 2`")
                    .fix("Repeat the comparison", repeat)
            },
        )
    }

    /// `base + boost ? 10 : 0`.
    fn arithmetic_as_condition(&self, id: ExprId, condition: ExprId) -> Option<Diagnostic> {
        let [left, flag] =
            self.bare_operands(condition, |op| matches!(op, BinaryOp::Add | BinaryOp::Sub))?;
        let last = self.formula.nodes[id].kind.operands().last()?;
        (self.is_truth[flag] && !self.is_truth[left]).then(|| {
            let message = "the condition of this `?:` is the whole sum before it".to_owned();
            self.warning(
                id,
                message,
                "put parentheses around the `?:`, as in `base + (boost ? 10 : 0)`",
            )
            .fix(
                "Choose first, then add",
                Change::wrap(self.span(flag).to(self.span(last)), "(", ")"),
            )
        })
    }
}
