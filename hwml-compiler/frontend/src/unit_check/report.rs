//! The errors for operands and arguments in the wrong unit.

use hwml_model::design::Reference;
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Function};
use hwml_model::unit_system::{Conversion, Exponent};

use super::advice::difference_unit;
use super::agree::{Clash, turns};
use super::catalog::UnitId;
use super::convert::Refusal;
use super::formula::Walk;
use super::quantity::{Basis, Measure};
use super::rewrite::{Mend, Rewrite};
use super::temperature::Kind;

impl Walk<'_, '_> {
    pub fn push(&mut self, diagnostic: Diagnostic, mends: Vec<Mend>) {
        self.findings.diagnostics.push(Mend::attach(mends, diagnostic));
    }

    fn push_with_help(&mut self, diagnostic: Diagnostic, help: &str) {
        self.findings.diagnostics.push(diagnostic.help(help));
    }

    pub fn operand_mends(
        &mut self,
        id: ExprId,
        parent: Option<ExprId>,
        found: &Measure,
        wanted: &Measure,
    ) -> Vec<Mend> {
        self.mends(id, &self.quote(id, parent), found, wanted)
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
        if self.checker.sources.file(error.span.file).path.is_none() {
            return self.report_at_feed(error);
        }
        let mut sides = [(right, b), (left, a)];
        if self.is_left_at_fault(id, [(left, a), (right, b)]) {
            sides.reverse();
        }
        let [(operand, found), (_, wanted)] = sides;
        let mut mends = self.operand_mends(operand, Some(id), found, wanted);
        if a.heat.is_on_own_scale() && b.heat.is_on_own_scale() {
            self.add_difference_mend(id, [(left, a), (right, b)], &mut mends);
        }
        self.push(error, mends);
    }

    /// Whether the left operand is the one to change. Mostly it sets the unit, and the right one is.
    fn is_left_at_fault(
        &mut self,
        id: ExprId,
        [(left, a), (right, b)]: [(ExprId, &Measure); 2],
    ) -> bool {
        let nodes = &self.formula.nodes;
        let is_state = matches!(nodes[left].kind, ExprKind::Reference(Reference::Prev(_)));
        if is_state
            || matches!(nodes[id].kind, ExprKind::Call(Function::Interp, _))
            || self.bare_time_constant(right, b, a).is_some()
        {
            return false;
        }
        // `speed + position` lacks `* dt` far more often than `/ dt`. The clock has no declaration to match.
        matches!(self.with_dt(a, b), Some((Exponent::ONE, _)))
            || a.basis == Basis::Clock
            || self.bare_time_constant(left, a, b).is_some()
            || (a.heat.is_difference() && b.heat.is_temperature())
    }

    /// Of two temperatures on different scales in a sum, one is probably meant as a difference.
    fn add_difference_mend(
        &self,
        id: ExprId,
        [(left, a), (right, b)]: [(ExprId, &Measure); 2],
        mends: &mut Vec<Mend>,
    ) {
        let is_kelvins = |measure: &Measure| self.checker.catalog.unit(measure.unit).zero() == 0.0;
        let (operand, is_likely) = match self.formula.nodes[id].kind {
            ExprKind::Binary(BinaryOp::Add, ..) => (if is_kelvins(a) { left } else { right }, true),
            ExprKind::Binary(BinaryOp::Sub, ..) => (right, is_kelvins(b)),
            _ => return,
        };
        let declared = self.declare_read_difference(operand);
        let difference = declared.unwrap_or_else(|| {
            Mend::without_edit(format!(
                "if `{}` is a difference, declare what it reads `deltaC`",
                self.text(operand)
            ))
        });
        *mends = std::mem::take(mends)
            .into_iter()
            .map(|mend| mend.given("both are temperatures"))
            .collect();
        mends.insert(if is_likely { 0 } else { mends.len() }, difference);
    }

    /// Moves an error in the built-in library, which no one can open or edit, to what feeds it.
    fn report_at_feed(&mut self, mut error: Diagnostic) {
        if let Some((feed, label)) = error.others.pop() {
            (error.span, error.label) = (feed, Some(label));
        }
        self.push_with_help(
            error,
            "give the element's inputs one unit where you feed them, as with `to()`",
        );
    }

    pub fn report_mixed_array(&mut self, id: ExprId, array: ExprId, clash: &Clash) {
        let (operator, [a, b]) =
            (self.operator(id), clash.each_ref().map(|measure| self.unit(measure)));
        let message = format!(
            "`{operator}` may take any element of this array, but they are in {a} and in {b}"
        );
        let error = self.with_origins(self.at_operator(id, message, &[]), array);
        self.push_with_help(error, "give the elements one unit, with `to()` or `raw()`");
    }

    pub fn report_impure(&mut self, id: ExprId, argument: ExprId, found: &Measure) {
        let is_angle = !self.checker.catalog.unit(found.unit).angle().is_zero();
        let needed = match self.formula.nodes[id].kind {
            ExprKind::Call(Function::Sin | Function::Cos | Function::Tan, _) => {
                "`rad` or a pure number"
            }
            _ => "a pure number here",
        };
        let message =
            format!("`{}` needs {needed}, but has {}", self.operator(id), self.unit(found));
        let error = self.at_operator(id, message, &[(argument, found)]);
        let wanted =
            Measure::plain(if is_angle { UnitId::RADIAN } else { UnitId::ONE }, Basis::Other);
        let mends = if self.checker.catalog.same_dimension(found.unit, wanted.unit) {
            self.operand_mends(argument, Some(id), found, &wanted)
        } else {
            let divide = Mend::without_edit(format!(
                "divide it by a named constant in {}",
                self.unit(found)
            ));
            vec![
                divide,
                self.quote(argument, None).call("raw", "").mend().given("the bare number is meant"),
            ]
        };
        self.push(error, mends);
    }

    pub fn report_varying_power(
        &mut self,
        id: ExprId,
        base: ExprId,
        exponent: ExprId,
        found: &Measure,
    ) {
        let message =
            format!("a power of {} has a unit only if its exponent is constant", self.unit(found));
        let error = self
            .at_operator(id, message, &[(base, found)])
            .also(self.span(exponent), "not constant");
        self.push(
            error,
            vec![self.quote(base, None).call("raw", "").mend().given("the bare number is meant")],
        );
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
        // What takes the place of the call must bind as tightly as the call did.
        let instead = Rewrite {
            replaced: (self.span(id), self.text(id)),
            is_held_tightly: true,
            ..self.quote(argument, None)
        };
        let (message, mends) = match refusal {
            Refusal::NoDifference => return self.report_no_difference(argument, found, &wanted),
            Refusal::Units(error)
                if error.only_angles_differ
                    && turns(found, &wanted, &self.checker.catalog).0 == 1.0 =>
            {
                let words = format!(
                    "say how large the angle is: multiply by a named constant, {}",
                    self.gain(found, &wanted)
                );
                (error.to_string(), vec![Mend::without_edit(words)])
            }
            Refusal::Units(error) => {
                (error.to_string(), self.mends(argument, &instead, found, &wanted))
            }
            Refusal::Twice(factor) => {
                let message = format!(
                    "the literals here already turn {from} into another unit, so `to` {to} would convert twice"
                );
                let drop = Mend::without_edit("let `to` do it all: drop the literals".to_owned());
                let finish = match factor {
                    Some(factor) => instead.scaled(factor, 0.0).mend(),
                    None => instead.scaled(1.0, 0.0).mend().given(&format!("they give {to}")),
                };
                (message, vec![drop, Mend { words: format!("or {}", finish.words), ..finish }])
            }
            Refusal::UnknownKind => {
                let message = format!(
                    "`to` cannot tell whether this {from} is a temperature, which takes an offset in {to}, or a difference"
                );
                let (scale, catalog) = (self.checker.catalog.unit(target), &self.checker.catalog);
                let conversion = catalog.unit(found.unit).conversion_to(scale).ok();
                let temperature = conversion.map(|to| {
                    instead.scaled(to.factor, to.offset).mend().given("it is a temperature")
                });
                let difference = instead
                    .call("to", &format!(", '{}'", difference_unit(scale)))
                    .mend()
                    .given("it is a difference");
                let mut mends: Vec<Mend> = temperature.into_iter().chain([difference]).collect();
                if found.heat.kind != Kind::Quotient {
                    mends.reverse();
                }
                (message, mends)
            }
        };
        let error = self.at_operator(id, message, &[(argument, found)]);
        self.push(error, mends);
    }

    pub fn report_no_difference(&mut self, id: ExprId, found: &Measure, wanted: &Measure) {
        let message = format!(
            "{} is the unit of a difference, but this is a temperature in {}",
            self.unit(wanted),
            self.unit(found)
        );
        let error =
            self.with_origins(Diagnostic::new(Code::UnitMismatch, self.span(id), message), id);
        let declared = self.declare_read_difference(id);
        self.push(
            error,
            [Mend::without_edit("subtract another temperature from it".to_owned())]
                .into_iter()
                .chain(declared)
                .collect(),
        );
    }

    pub fn report_open_conversion(&mut self, id: ExprId, argument: ExprId) {
        let error = self.at_operator(id, "`to` has no unit to convert from".to_owned(), &[]);
        let help = "declare `units` on every signal and constant in it, or put it in a signal that declares them";
        self.push_with_help(error.also(self.span(argument), "this has no unit"), help);
    }

    pub fn note_kilograms(&mut self, id: ExprId, conversion: &Conversion) {
        if conversion.kg_as_force {
            let message =
                "`kg` is a mass; converted to or from a force it is read as `kgf`, 9.80665 N";
            let warning = Diagnostic::new(Code::KgAsForce, self.span(id), message);
            let force = Mend {
                words: "if a force is meant, write `kgf` for `kg`".to_owned(),
                changes: self.redeclare(&["kg"], "kgf", |_| true),
            };
            let changes = self.redeclare(&["lb", "lbs"], "lbm", |_| true);
            let mass = (!changes.is_empty()).then(|| Mend {
                words: "if a mass is meant, write `lbm` for `lb`".to_owned(),
                changes,
            });
            self.push(warning, mass.into_iter().chain([force]).collect());
        }
    }
}
