//! Warns of constant arguments with which a function cannot do its job.

use hwml_model::diagnostic::{Change, Code, Diagnostic, short};
use hwml_model::source::Span;
use hwml_model::syntax::{ExprId, ExprKind, Function};

use super::Lowering;
use super::calculator::Operand;
use super::formula::Partial;

impl Lowering<'_> {
    pub(super) fn check_arguments(
        &mut self,
        at: &Partial<'_>,
        function: Function,
        arguments: &[ExprId],
    ) {
        let operands: Vec<Operand> = arguments.iter().map(|&id| at.operand(id)).collect();
        let warning = match (function, &operands[..]) {
            (Function::Clamp | Function::Wrap, &[_, low, high]) => self.reversed_limits(low, high),
            (Function::Min | Function::Max, [_, _]) => {
                self.reversed_nesting(at, function, arguments)
            }
            (Function::Lowpass, &[_, last, alpha]) => self.bad_filter(last, alpha),
            (Function::Deadband, &[_, (width, span)]) => {
                self.graph.steady_value(width).filter(|&width| width < 0.0).map(|width| {
                    bad_argument(
                        span,
                        format!("a `deadband` of width {} removes nothing", short(width)),
                    )
                    .help("the width is measured from zero, and so is positive")
                    .fix("Take its magnitude", Change::wrap(span, "abs(", ")"))
                })
            }
            _ => None,
        };
        if let Some(warning) = warning
            && self.is_reachable()
        {
            self.report(warning);
        }
    }

    fn reversed_limits(
        &self,
        (low, low_span): Operand,
        (high, high_span): Operand,
    ) -> Option<Diagnostic> {
        let (low, high) = (self.graph.steady_value(low)?, self.graph.steady_value(high)?);
        (low > high).then(|| {
            let message =
                format!("the low limit, {}, is above the high limit, {}", short(low), short(high));
            bad_argument(low_span.to(high_span), message)
                .help("exchange the two limits")
                .fix("Exchange the limits", [Change::Swap(low_span, high_span)])
        })
    }

    /// A clamp that is spelt out, as in `min(max(x, 100), 0)`.
    fn reversed_nesting(
        &self,
        at: &Partial<'_>,
        outer: Function,
        arguments: &[ExprId],
    ) -> Option<Diagnostic> {
        let split = |arguments: &[ExprId]| match *arguments {
            [a, b] => [(a, b), (b, a)].into_iter().find(|&(varying, limit)| {
                [varying, limit].map(|id| self.graph.steady_value(at.operand(id).0).is_some())
                    == [false, true]
            }),
            _ => None,
        };
        let (inner, outer_limit) = split(arguments)?;
        let ExprKind::Call(function, arguments) = &at.formula.nodes[inner].kind else {
            return None;
        };
        match (outer, function) {
            (Function::Min, Function::Max) => {
                self.reversed_limits(at.operand(split(arguments)?.1), at.operand(outer_limit))
            }
            (Function::Max, Function::Min) => {
                self.reversed_limits(at.operand(outer_limit), at.operand(split(arguments)?.1))
            }
            _ => None,
        }
    }

    fn bad_filter(&self, (last, last_span): Operand, (alpha, span): Operand) -> Option<Diagnostic> {
        if self.graph.is_state(alpha) && self.graph.steady_value(last).is_some() {
            let warning = bad_argument(
                last_span.to(span),
                "`lowpass` takes the last value before `alpha`".to_owned(),
            );
            return Some(
                warning
                    .help("exchange the two arguments")
                    .fix("Exchange the arguments", [Change::Swap(last_span, span)]),
            );
        }
        let alpha = self.graph.steady_value(alpha).filter(|alpha| !(0.0..=1.0).contains(alpha))?;
        let message = format!("`alpha` is {}, but a filter needs one from 0 to 1", short(alpha));
        let help = "`alpha` is the share of the gap that one tick closes; for a time constant `tau` it is `dt / (tau + dt)`";
        Some(bad_argument(span, message).help(help))
    }
}

fn bad_argument(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Code::BadArgument, span, message)
}
