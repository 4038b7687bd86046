//! The parts of a unit error: operands as written, their units, and where those come from.

use hwml_model::design::{Reference, Signal};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::Span;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Function};

use super::formula::Walk;
use super::quantity::{Measure, Quantity};
use super::rewrite::Rewrite;

/// A longer operand is `…` in a help.
const LONGEST_QUOTE: usize = 100;
/// How many nodes of an operand are searched for the origins of its unit, and how many are shown.
const MOST_SEARCHED: usize = 32;
const MOST_ORIGINS: usize = 3;

impl Walk<'_, '_> {
    pub fn span(&self, id: ExprId) -> Span {
        self.formula.nodes[id].span
    }

    pub fn text(&self, id: ExprId) -> String {
        match self.checker.sources.text(self.span(id)) {
            text if text.len() > LONGEST_QUOTE => "…".to_owned(),
            text => text.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    /// `` `mm` ``, or what a value is when its unit has no name.
    pub fn unit(&self, measure: &Measure) -> String {
        match self.checker.catalog.unit(measure.unit) {
            unit if unit.names().next().is_none() => "a pure number".to_owned(),
            unit => format!("`{unit}`"),
        }
    }

    /// The node `id`, ready to be rewritten. `parent` is the node that it is an operand of.
    pub fn quote(&self, id: ExprId, parent: Option<ExprId>) -> Rewrite {
        let binds_loosely = match self.formula.nodes[id].kind {
            ExprKind::Binary(op, ..) => op.binding() < BinaryOp::Mul.binding(),
            ExprKind::Conditional(..) => true,
            _ => false,
        };
        let parent = parent.map(|parent| &self.formula.nodes[parent].kind);
        let own = (self.span(id), self.text(id));
        Rewrite {
            kept: own.clone(),
            replaced: own,
            before: String::new(),
            after: String::new(),
            is_loose: binds_loosely && !self.formula.is_parenthesized(id),
            is_held_tightly: matches!(parent, Some(ExprKind::Binary(op, ..)) if op.binding() >= BinaryOp::Mul.binding()),
        }
    }

    /// FMFL has no `to()`, `raw()` or `dt`.
    pub fn is_fmfl(&self) -> bool {
        self.checker.sources.file(self.formula.span().file).is_fmfl()
    }

    /// The place that gives a name its unit.
    fn origin(&self, id: ExprId) -> Option<(Span, String)> {
        let Quantity::Known(measure) = &self.values[id].quantity else {
            return None;
        };
        let declared = |span| (span, format!("the unit of `{}` is declared here", self.text(id)));
        match &self.formula.nodes[id].kind {
            ExprKind::Reference(Reference::Signal(signal) | Reference::Prev(signal)) => {
                self.origin_of(&self.checker.design.signals[*signal], measure)
            }
            ExprKind::Field(whole, name) => {
                let field = self.values[*whole].structure.as_ref()?.field(name)?;
                field.decl.unit.as_ref().map(|unit| declared(unit.span))
            }
            _ => None,
        }
    }

    fn origin_of(&self, signal: &Signal, measure: &Measure) -> Option<(Span, String)> {
        let (name, unit) = (signal.name(), self.unit(measure));
        match &signal.decl.unit {
            Some(declared) => Some((declared.span, format!("`{name}` is declared {unit}"))),
            None => Some((signal.formula()?.span(), format!("`{name}` takes {unit} from this"))),
        }
    }

    /// Points at where the units in the operand `id` come from.
    pub fn with_origins(&self, mut diagnostic: Diagnostic, id: ExprId) -> Diagnostic {
        let (mut pending, most) = (vec![id], diagnostic.others.len() + MOST_ORIGINS);
        for _ in 0..MOST_SEARCHED {
            let Some(id) = pending.pop().filter(|_| diagnostic.others.len() < most) else {
                break;
            };
            match (self.origin(id), &self.formula.nodes[id].kind) {
                (Some(origin), _) if diagnostic.others.contains(&origin) => {}
                (Some(origin), _) => diagnostic.others.push(origin),
                (None, ExprKind::Call(Function::To, _)) => {}
                (None, kind) => pending.extend(
                    kind.operands()
                        .filter(|&id| matches!(self.values[id].quantity, Quantity::Known(_))),
                ),
            }
        }
        diagnostic
    }

    /// An error at the operator `id`, about these operands of it.
    pub fn at_operator(
        &self,
        id: ExprId,
        message: String,
        operands: &[(ExprId, &Measure)],
    ) -> Diagnostic {
        let error = Diagnostic::new(Code::UnitMismatch, self.formula.nodes[id].mark, message);
        operands.iter().fold(error, |error, &(operand, measure)| {
            self.with_origins(error.also(self.span(operand), self.unit(measure)), operand)
        })
    }

    /// An error about the whole formula, which does not fit `signal`.
    pub fn at_formula(
        &self,
        message: String,
        signal: &Signal,
        [wanted, found]: [&Measure; 2],
    ) -> Diagnostic {
        let mut error = Diagnostic::new(Code::UnitMismatch, self.formula.span(), message)
            .label(self.unit(found));
        error.others.extend(self.origin_of(signal, wanted));
        self.with_origins(error, self.formula.root())
    }

    pub fn operator(&self, id: ExprId) -> &'static str {
        match self.formula.nodes[id].kind {
            ExprKind::Binary(op, ..) => op.symbol(),
            ExprKind::Call(function, _) => function.name(),
            ExprKind::Index(..) => "[]",
            ExprKind::Conditional(condition, ..)
                if matches!(self.formula.nodes[condition].kind, ExprKind::Case(..)) =>
            {
                "match"
            }
            _ => "?:",
        }
    }

    pub fn difference(&self, a: &Measure, b: &Measure) -> &'static str {
        let catalog = &self.checker.catalog;
        match catalog.same_dimension(a.unit, b.unit) {
            false => "they measure different things",
            true if catalog.unit(a.unit).is_temperature() => {
                "they are different temperature scales"
            }
            true => "they differ in scale",
        }
    }
}
