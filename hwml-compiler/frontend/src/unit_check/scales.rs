//! The warning `temperature-scale`: formulas whose units agree, but whose number depends on where
//! a temperature scale has its zero.

use hwml_model::design::{Signal, SignalId};
use hwml_model::diagnostic::{Change, Code, Diagnostic, short};
use hwml_model::ids::IdVec;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Function};
use hwml_model::unit_system::Unit;

use super::advice::difference_unit;
use super::catalog::UnitId;
use super::formula::Walk;
use super::quantity::{Measure, Quantity};
use super::rewrite::Mend;
use super::temperature::{Kind, Meeting};

/// The number with which a message shows both readings.
const EXAMPLE: f64 = 100.0;

/// The factors of a product that matter here, its divisors aside.
#[derive(Clone, Copy, Default)]
struct Factors {
    /// A temperature in `degC` or `degF`.
    temperature: Option<ExprId>,
    has_difference: bool,
}

impl Walk<'_, '_> {
    fn zero(&self, unit: UnitId) -> f64 {
        self.checker.catalog.unit(unit).zero()
    }

    /// The mend of declaring `signal` as a difference, if it declares a temperature scale.
    pub fn declare_difference(&self, signal: &Signal) -> Option<Mend> {
        let declared = signal.decl.unit.as_ref()?;
        let scale = Unit::parse(&declared.text)
            .ok()
            .filter(|unit| unit.is_temperature() && (unit.scale() == 1.0 || unit.zero() != 0.0))?;
        let (name, unit) = (signal.name(), difference_unit(&scale));
        Some(Mend {
            words: format!("if `{name}` is a difference, declare it `{unit}`"),
            changes: vec![Change::Replace(declared.span, unit.to_owned())],
        })
    }

    /// As [`Self::declare_difference`], for the signal that the node `id` names.
    pub fn declare_read_difference(&self, id: ExprId) -> Option<Mend> {
        self.declare_difference(&self.checker.design.signals[self.named_signal(id)?])
    }

    /// Checks two values that are compared, chosen between or subtracted.
    pub fn check_scales(&mut self, sides: [(ExprId, &Measure); 2], meeting: Meeting) {
        let orders = match meeting {
            Meeting::Sum => &[][..],
            Meeting::Subtraction => &[[0, 1]],
            Meeting::Choice | Meeting::Limit => &[[0, 1], [1, 0]],
        };
        for [(id, found), (_, other)] in orders.iter().map(|order| order.map(|side| sides[side])) {
            if other.heat.is_on_own_scale() {
                self.check_conversion(id, found, other.unit);
                self.check_quotient(id, found, other.unit);
            }
        }
    }

    /// Checks a formula's value against its signal's declared scale.
    pub fn check_declared_scale(&mut self, found: &Measure, declared: &Measure) {
        let root = self.formula.root();
        self.check_scales([(root, found), (root, declared)], Meeting::Subtraction);
    }

    /// Warns if `probe - trim`, declared in `degC`, goes to another scale as a difference.
    pub fn check_conversion(&mut self, id: ExprId, found: &Measure, target: UnitId) {
        let (from, to) = (self.checker.catalog.unit(found.unit), self.checker.catalog.unit(target));
        let conversion = from.conversion_to(to).ok().filter(|conversion| conversion.offset != 0.0);
        let Some((signal, conversion)) = found.heat.doubtful_signal().zip(conversion) else {
            return;
        };
        let declared = &self.checker.design.signals[signal];
        let [as_difference, as_temperature] = [conversion.of_interval(), conversion]
            .map(|conversion| short(conversion.apply(EXAMPLE)));
        let message = format!(
            "`{}` is taken as a difference, so {EXAMPLE} `{from}` is {as_difference} `{to}` here; as a temperature it would be {as_temperature}",
            declared.name()
        );
        let warning = Diagnostic::new(Code::TemperatureScale, self.span(id), message);
        let warning = match declared.formula() {
            Some(formula) => warning.also(formula.span(), "one temperature less another"),
            None => warning,
        };
        let offset = self.subtrahend(signal).and_then(|offset| self.declare_difference(offset));
        let offset = offset.unwrap_or_else(|| {
            Mend::without_edit(format!(
                "if what is subtracted is a difference, declare that `{}`",
                difference_unit(from)
            ))
        });
        let mends = [offset].into_iter().chain(self.declare_difference(declared)).collect();
        self.push(warning, mends);
    }

    /// The signal that the formula of `id` subtracts, if it subtracts just one.
    fn subtrahend(&self, id: SignalId) -> Option<&Signal> {
        let signals = &self.checker.design.signals;
        let nodes = &signals[id].formula()?.nodes;
        let mut subtracted = nodes.iter().filter_map(|node| match node.kind {
            ExprKind::Binary(BinaryOp::Sub, _, right) => Some(&nodes[right].kind),
            _ => None,
        });
        match (subtracted.next(), subtracted.next()) {
            (Some(ExprKind::Reference(reference)), None) => Some(&signals[reference.signal()?]),
            _ => None,
        }
    }

    /// Warns if kelvins from a quotient are taken as `degC` with no offset.
    fn check_quotient(&mut self, id: ExprId, found: &Measure, target: UnitId) {
        if found.heat.kind != Kind::Quotient || self.zero(target) == 0.0 {
            return;
        }
        let scale = self.checker.catalog.unit(target);
        let message = format!(
            "this quotient is in {}, but is taken as `{scale}` with no offset",
            self.unit(found)
        );
        let shifted = self
            .quote(id, None)
            .scaled(1.0, -scale.zero() / scale.scale())
            .mend()
            .given("it is a temperature");
        let own = (id == self.formula.root())
            .then(|| self.declare_difference(&self.checker.design.signals[self.signal]));
        let warning = Diagnostic::new(Code::TemperatureScale, self.span(id), message);
        self.push(warning, [shifted].into_iter().chain(own.flatten()).collect());
    }

    /// Warns of a temperature in `degC` or `degF` that is a divisor or is raised to a power.
    pub fn check_scale_factors(&mut self) {
        let is_relative = |id: ExprId| matches!(&self.values[id].quantity, Quantity::Known(measure) if self.zero(measure.unit) != 0.0);
        if !self.formula.nodes.ids().any(is_relative) {
            return;
        }
        let mut all: IdVec<ExprId, Factors> = IdVec::default();
        for (id, node) in self.formula.nodes.entries() {
            let (factors, misused) = match node.kind {
                ExprKind::Binary(BinaryOp::Mul, a, b) => {
                    let (temperature, has_difference) = (
                        all[a].temperature.or(all[b].temperature),
                        all[a].has_difference || all[b].has_difference,
                    );
                    let squared =
                        all[a].temperature.zip(all[b].temperature).map(|(a, b)| vec![a, b]);
                    (
                        Factors {
                            temperature: temperature.filter(|_| squared.is_none()),
                            has_difference,
                        },
                        squared.unwrap_or_default(),
                    )
                }
                // A difference is divided by a band, which is often declared in `degC`.
                ExprKind::Binary(BinaryOp::Div, a, b) => {
                    let divisor = all[b]
                        .temperature
                        .filter(|&divisor| !all[a].has_difference || self.is_subtracted(divisor));
                    let numerator = divisor.and(all[a].temperature);
                    (all[a], numerator.into_iter().chain(divisor).collect())
                }
                ExprKind::Binary(BinaryOp::Pow, base, exponent) => (
                    Factors::default(),
                    Vec::from_iter(
                        all[base].temperature.filter(|_| self.number(exponent) != Some(1.0)),
                    ),
                ),
                ExprKind::Call(Function::Pow | Function::Sqrt, ref arguments) => {
                    (Factors::default(), Vec::from_iter(all[arguments[0]].temperature))
                }
                ExprKind::Unary(_, a) => (all[a], Vec::new()),
                _ => (self.as_factor(id), Vec::new()),
            };
            if !misused.is_empty() {
                self.warn_of_factors(&misused);
            }
            all.push(if misused.is_empty() { factors } else { Factors::default() });
        }
    }

    fn as_factor(&self, id: ExprId) -> Factors {
        let Quantity::Known(Measure { unit, heat, .. }) = self.values[id].quantity else {
            return Factors::default();
        };
        let is_relative =
            self.zero(unit) != 0.0 && heat.is_plain_temperature(self.checker.catalog.scale(unit));
        Factors { temperature: is_relative.then_some(id), has_difference: heat.is_difference() }
    }

    /// Whether the signal that `id` reads is a side of a subtraction in this formula, and so no band.
    fn is_subtracted(&self, id: ExprId) -> bool {
        let is_same = |side: ExprId| {
            self.named_signal(id).is_some() && self.named_signal(side) == self.named_signal(id)
        };
        self.formula.nodes.iter().any(|node| matches!(node.kind, ExprKind::Binary(BinaryOp::Sub, a, b) if is_same(a) || is_same(b)))
    }

    /// `factors` are the temperatures of one operation; the last is the one that the warning points at.
    fn warn_of_factors(&mut self, factors: &[ExprId]) {
        let (id, is_fmfl) = (factors[factors.len() - 1], self.is_fmfl());
        let Quantity::Known(measure) = self.operand(id) else { return };
        let scale = self.checker.catalog.unit(measure.unit);
        let all = |mend: &dyn Fn(ExprId) -> Mend| Mend {
            changes: factors.iter().flat_map(|&id| mend(id).changes).collect(),
            ..mend(id)
        };
        let absolute = all(&|id| match is_fmfl || scale.scale() != 1.0 {
            true => self.quote(id, None).scaled(1.0, scale.zero() / scale.scale()).mend(),
            false => self.quote(id, None).call("to", ", 'K'").mend(),
        });
        let bare = (!is_fmfl).then(|| {
            all(&|id| self.quote(id, None).call("raw", "").mend())
                .given(&format!("the number in `{scale}` is meant"))
        });
        let difference = self.declare_read_difference(id);
        let message = format!(
            "a temperature in `{scale}` does not start at absolute zero, so dividing by it or raising it to a power is seldom right"
        );
        let warning =
            self.with_origins(Diagnostic::new(Code::TemperatureScale, self.span(id), message), id);
        self.push(warning, [absolute].into_iter().chain(bare).chain(difference).collect());
    }
}
