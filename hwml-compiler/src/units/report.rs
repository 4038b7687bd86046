//! Words each unit error: the operands' units, where those come from, and the mend.

use super::agree::{Clash, turns};
use super::catalog::UnitId;
use super::convert::Refusal;
use super::formula::Walk;
use super::mend::{self, Operand};
use super::quantity::{Basis, Measure, Quantity};
use crate::design::{Definition, FeedKind, Reference, Signal};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Function};
use crate::unit::{Conversion, ConversionError, Exponent};

/// A longer operand is `…` in a help.
const LONGEST_QUOTE: usize = 100;
/// How many nodes of an operand are searched for the origins of its unit, and how many are shown.
const MOST_SEARCHED: usize = 32;
const MOST_ORIGINS: usize = 3;

impl Walk<'_, '_> {
    fn span(&self, id: ExprId) -> Span {
        self.formula.nodes[id].span
    }

    fn text(&self, id: ExprId) -> String {
        match self.checker.sources.text(self.span(id)) {
            text if text.len() > LONGEST_QUOTE => "…".to_owned(),
            text => text.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    /// `` `mm` ``, or what a value is when its unit has no name.
    fn unit(&self, measure: &Measure) -> String {
        match self.checker.catalog.unit(measure.unit) {
            unit if unit.names().next().is_none() => "a pure number".to_owned(),
            unit => format!("`{unit}`"),
        }
    }

    fn quote(&self, id: ExprId, parent: Option<ExprId>) -> Operand {
        let node = &self.formula.nodes[id];
        let is_bare = |first: ExprId| self.span(first).start == node.span.start;
        let parent = parent.map(|parent| &self.formula.nodes[parent].kind);
        Operand {
            text: self.text(id),
            is_loose: match node.kind {
                ExprKind::Binary(op, first, _) => {
                    op.binding() < BinaryOp::Mul.binding() && is_bare(first)
                }
                ExprKind::Conditional(first, ..) => is_bare(first),
                _ => false,
            },
            is_held_tightly: matches!(parent, Some(ExprKind::Binary(op, ..)) if op.binding() >= BinaryOp::Mul.binding()),
            is_fmfl: self
                .checker
                .sources
                .file(node.span.file)
                .name
                .ends_with(".fmfl"),
        }
    }

    fn mend(
        &mut self,
        id: ExprId,
        parent: Option<ExprId>,
        found: &Measure,
        wanted: &Measure,
    ) -> String {
        mend::help(
            &self.quote(id, parent),
            found,
            wanted,
            &mut self.checker.catalog,
        )
    }

    /// The place that gives a name its unit.
    fn origin(&self, id: ExprId) -> Option<(Span, String)> {
        let Quantity::Known(measure) = &self.values[id].quantity else {
            return None;
        };
        let declared = |span| {
            (
                span,
                format!("the unit of `{}` is declared here", self.text(id)),
            )
        };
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
        match super::unit_of(&signal.decl) {
            Some(declared) => Some((declared.span, format!("`{name}` is declared {unit}"))),
            None => Some((
                signal.formula()?.span(),
                format!("`{name}` takes {unit} from this"),
            )),
        }
    }

    /// Points at where the units in the operand `id` come from.
    fn with_origins(&self, mut diagnostic: Diagnostic, id: ExprId) -> Diagnostic {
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
    fn at_operator(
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
    fn at_formula(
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

    fn operator(&self, id: ExprId) -> &'static str {
        match self.formula.nodes[id].kind {
            ExprKind::Binary(op, ..) => op.symbol(),
            ExprKind::Call(function, _) => function.name(),
            ExprKind::Index(..) => "[]",
            _ => "?:",
        }
    }

    fn difference(&self, a: &Measure, b: &Measure) -> &'static str {
        let catalog = &self.checker.catalog;
        match catalog.same_dimension(a.unit, b.unit) {
            false => "they measure different things",
            true if catalog.unit(a.unit).is_temperature() => {
                "they are different temperature scales"
            }
            true => "they differ in scale",
        }
    }

    fn push(&mut self, diagnostic: Diagnostic, help: String) {
        self.findings.diagnostics.push(diagnostic.help(help));
    }

    pub fn report_clash(&mut self, id: ExprId, [left, right]: [ExprId; 2], clash: &Clash) {
        let [a, b] = &**clash;
        let (operator, reason) = (self.operator(id), self.difference(a, b));
        let message = format!(
            "`{operator}` needs one unit, but has {} and {}: {reason}",
            self.unit(a),
            self.unit(b)
        );
        let error = self.at_operator(id, message, &[(left, a), (right, b)]);
        // `speed + position` lacks `* dt` far more often than `/ dt`; and the clock has no declaration to match.
        let lacks_dt = matches!(
            mend::with_dt(a, b, &mut self.checker.catalog),
            Some((Exponent::ONE, _))
        );
        let is_table = matches!(
            self.formula.nodes[id].kind,
            ExprKind::Call(Function::Interp, _)
        );
        let mends_left = !is_table && (lacks_dt || a.basis == Basis::Clock);
        let help = match self.checker.sources.file(self.span(id).file).path {
            None => "this is an element of the built-in library: give its inputs one unit where you feed them, as with `to()`".to_owned(),
            Some(_) if mends_left => self.mend(left, Some(id), a, b),
            Some(_) => self.mend(right, Some(id), b, a),
        };
        self.push(error, help);
    }

    pub fn report_mixed_array(&mut self, id: ExprId, array: ExprId, clash: &Clash) {
        let (operator, [a, b]) = (
            self.operator(id),
            clash.each_ref().map(|measure| self.unit(measure)),
        );
        let message = format!(
            "`{operator}` may pick any element of this array, but they are in {a} and in {b}"
        );
        let error = self.with_origins(self.at_operator(id, message, &[]), array);
        self.push(
            error,
            "give the elements one unit, with `to()` or `raw()`".to_owned(),
        );
    }

    pub fn report_impure(&mut self, id: ExprId, argument: ExprId, found: &Measure) {
        let is_angle = !self.checker.catalog.unit(found.unit).angle().is_zero();
        let needed = match self.formula.nodes[id].kind {
            ExprKind::Call(Function::Sin | Function::Cos | Function::Tan, _) => {
                "`rad` or a pure number"
            }
            _ => "a pure number here",
        };
        let message = format!(
            "`{}` needs {needed}, but has {}",
            self.operator(id),
            self.unit(found)
        );
        let error = self.at_operator(id, message, &[(argument, found)]);
        let wanted = Measure::plain(
            if is_angle {
                UnitId::RADIAN
            } else {
                UnitId::ONE
            },
            Basis::Other,
        );
        let help = if self.checker.catalog.same_dimension(found.unit, wanted.unit) {
            self.mend(argument, Some(id), found, &wanted)
        } else {
            let (text, unit) = (self.text(argument), self.unit(found));
            format!(
                "divide it by a named constant in {unit}; or, to take the bare number, write `raw({text})` in place of `{text}`"
            )
        };
        self.push(error, help);
    }

    pub fn report_varying_power(
        &mut self,
        id: ExprId,
        base: ExprId,
        exponent: ExprId,
        found: &Measure,
    ) {
        let message = format!(
            "a power of {} has a unit only if its exponent is constant",
            self.unit(found)
        );
        let error = self
            .at_operator(id, message, &[(base, found)])
            .also(self.span(exponent), "not constant");
        self.push(
            error,
            format!(
                "to raise the bare number, write `raw({0})` in place of `{0}`",
                self.text(base)
            ),
        );
    }

    pub fn report_declared(&mut self, signal: &Signal, is_connection: bool, clash: &Clash) {
        let [wanted, found] = &**clash;
        let what = match signal.definition {
            _ if is_connection => "its source is",
            Definition::Feed(FeedKind::Config, _) => "its `config` gives",
            _ => "its formula gives",
        };
        let (declared, given, reason) = (
            self.unit(wanted),
            self.unit(found),
            self.difference(wanted, found),
        );
        let message = format!(
            "`{}` is declared {declared}, but {what} {given}: {reason}",
            signal.name()
        );
        let error = self.at_formula(message, signal, [wanted, found]);
        let catalog = &mut self.checker.catalog;
        let help = if !is_connection {
            self.mend(self.formula.root(), None, found, wanted)
        } else if catalog.conversion(found.unit, wanted.unit).is_ok() {
            let unit = catalog.unit(found.unit).to_string();
            let source = self.text(self.formula.root());
            format!(
                "a connection converts only between declared units: declare `{source}` with `\"units\": \"{unit}\"`"
            )
        } else {
            self.connection_help(signal, found, wanted)
        };
        self.push(error, help);
    }

    pub fn report_connection(
        &mut self,
        signal: &Signal,
        found: &Measure,
        wanted: &Measure,
        error: &ConversionError,
    ) {
        let error = self.at_formula(
            format!("`{}` cannot be fed from here: {error}", signal.name()),
            signal,
            [wanted, found],
        );
        let help = self.connection_help(signal, found, wanted);
        self.push(error, help);
    }

    fn connection_help(&mut self, signal: &Signal, found: &Measure, wanted: &Measure) -> String {
        let catalog = &mut self.checker.catalog;
        if let Some(help) = mend::celsius_slip([found, wanted], catalog) {
            return help;
        }
        let turn = turns(found, wanted, catalog).0;
        let (factors, constant) = if turn != 1.0 && catalog.same_dimension(found.unit, wanted.unit)
        {
            (
                mend::times(catalog.scale(found.unit) * turn / catalog.scale(wanted.unit)),
                String::new(),
            )
        } else {
            (
                "* gain".to_owned(),
                format!(
                    ", with a named constant: {}",
                    mend::gain(found, wanted, catalog)
                ),
            )
        };
        let source = self.text(self.formula.root());
        match signal.definition {
            Definition::Feed(FeedKind::From, _) => {
                format!("take it from a node that computes `{source} {factors}`{constant}")
            }
            _ => format!(
                "bind it to `{source} {factors}`, or give the wire `\"transform\": \"value {factors}\"`{constant}"
            ),
        }
    }

    pub fn report_bound(&mut self, signal: &Signal, clash: &Clash) {
        let [wanted, found] = &**clash;
        let (own, bound, reason) = (
            self.unit(wanted),
            self.unit(found),
            self.difference(wanted, found),
        );
        let message = format!(
            "`{}` is in {own}, but this bound of it is in {bound}: {reason}",
            signal.name()
        );
        let error = self.at_formula(message, signal, [wanted, found]);
        let help = self.mend(self.formula.root(), None, found, wanted);
        self.push(error, help);
    }

    pub fn report_refusal(
        &mut self,
        id: ExprId,
        argument: ExprId,
        found: &Measure,
        target: UnitId,
        refusal: Refusal,
    ) {
        let wanted = self.checker.measure(target);
        let (from, to) = (self.unit(found), self.unit(&wanted));
        let (call, text) = (self.text(id), self.text(argument));
        let (message, help) = match refusal {
            Refusal::Units(error) => {
                let catalog = &self.checker.catalog;
                let help = if error.only_angles_differ && turns(found, &wanted, catalog).0 == 1.0 {
                    format!(
                        "say how large the angle is: multiply by a named constant, {}",
                        mend::gain(found, &wanted, &mut self.checker.catalog)
                    )
                } else {
                    let operand = Operand {
                        is_held_tightly: true,
                        ..self.quote(argument, None)
                    };
                    let help = mend::help(&operand, found, &wanted, &mut self.checker.catalog);
                    help.replacen(
                        &format!("in place of `{text}`"),
                        &format!("in place of `{call}`"),
                        1,
                    )
                };
                (error.to_string(), help)
            }
            Refusal::Twice => (
                format!(
                    "the literals here already turn {from} into another unit, so `to` {to} would convert twice"
                ),
                format!("drop the literals; or write `({text})` in place of `{call}`"),
            ),
            Refusal::LevelOrInterval => (
                format!(
                    "`to` cannot tell whether this {from} is a temperature, which takes an offset in {to}, or a difference"
                ),
                format!(
                    "if it is a temperature, put it in a signal declared {from} and convert that; a difference fits `degC` and `K` as it is"
                ),
            ),
        };
        let error = self.at_operator(id, message, &[(argument, found)]);
        self.push(error, help);
    }

    pub fn report_open_conversion(&mut self, id: ExprId, argument: ExprId) {
        let error = self.at_operator(id, "`to` has no unit to convert from".to_owned(), &[]);
        let help = "declare `units` on every signal and constant in it, or put it in a signal that declares them";
        self.push(
            error.also(self.span(argument), "this has no unit"),
            help.to_owned(),
        );
    }

    pub fn note_kilograms(&mut self, id: ExprId, conversion: &Conversion) {
        if conversion.kg_as_force {
            let message =
                "`kg` is a mass; converted to or from a force it is read as `kgf`, 9.80665 N";
            let warning = Diagnostic::new(Code::KgAsForce, self.span(id), message);
            self.push(
                warning,
                "if a force is meant, write `kgf` for `kg`".to_owned(),
            );
        }
    }
}
