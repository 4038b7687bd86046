//! Works out how an operand can be made to fit a unit.
//!
//! A mend that compiles but gives the wrong number is worse than none. So where the formula can be
//! read in several ways, each mend says for which reading it is right.

use hwml_model::design::Reference;
use hwml_model::diagnostic::Change;
use hwml_model::sorting::Sorting;
use hwml_model::source::Name;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind};
use hwml_model::unit_system::{Exponent, Unit};

use super::agree::{fits, turns};
use super::catalog::UnitId;
use super::convert::conversion;
use super::formula::Walk;
use super::quantity::{Basis, Measure};
use super::readings::Readings;
use super::rewrite::{Mend, Rewrite, times};

/// Literals that are far more often a conversion than a gain.
const CONVERSION_FACTORS: &[f64] = &[25.4, 60.0, 100.0, 180.0, 360.0, 1e3, 3600.0, 1e6];

pub fn is_conversion_factor(value: f64) -> bool {
    CONVERSION_FACTORS.iter().any(|factor| {
        [value, 1.0 / value].iter().any(|value| (value.abs() / factor - 1.0).abs() < 1e-9)
    })
}

impl Walk<'_, '_> {
    /// The mends for the node `id`, which is in `found` where `wanted` is needed.
    pub fn mends(
        &mut self,
        id: ExprId,
        operand: &Rewrite,
        found: &Measure,
        wanted: &Measure,
    ) -> Vec<Mend> {
        if let Some(mend) = self.meant_celsius([found, wanted]) {
            return vec![mend];
        }
        let mut mends = Vec::from_iter(self.meant_pound_mass(id, found, wanted));
        if let Some(mend) = self
            .per_turn(operand, found, wanted)
            .or_else(|| self.bare_time_constant(id, found, wanted))
        {
            mends.push(mend);
        } else if let Some(converted) = self.converted(operand, found, wanted) {
            mends.extend(self.conversion_mends(id, operand, converted.mend(), [found, wanted]));
        } else if let Some(timed) = self.timed(operand, found, wanted) {
            mends.push(timed.mend());
        } else {
            let (gain, write) = (self.gain(found, wanted), operand.product("* gain").mend().words);
            mends.push(Mend::without_edit(match found.readings {
                Readings::Plain => format!("{write}, with a named constant: {gain}"),
                _ => format!("a literal has no unit: replace one that stands for a physical constant by a named one, {gain}; or add that, and {write}"),
            }));
        }
        if let [_, otherwise] = &mut mends[..]
            && !otherwise.words.starts_with("if ")
        {
            otherwise.words.insert_str(0, "otherwise ");
        }
        mends
    }

    fn unit_of(&self, measure: &Measure) -> &Unit {
        self.checker.catalog.unit(measure.unit)
    }

    /// The declaration of a constant that turns `found` into `wanted`.
    pub fn gain(&mut self, found: &Measure, wanted: &Measure) -> String {
        let catalog = &mut self.checker.catalog;
        let unit = catalog.product(wanted.unit, found.unit, Exponent::MINUS_ONE);
        let unit = unit.map_or("…".to_owned(), |unit| catalog.unit(unit).to_string());
        format!("`\"gain\": {{\"value\": …, \"units\": \"{unit}\"}}`")
    }

    /// The `units` of the signals that the formula reads, each with the node that reads it, and its own.
    fn declarations(&self) -> impl Iterator<Item = (Option<ExprId>, &Name)> {
        let read =
            self.formula.nodes.ids().filter_map(|id| Some((Some(id), self.named_signal(id)?)));
        read.chain([(None, self.signal)]).filter_map(|(id, signal)| {
            Some((id, self.checker.design.signals[signal].decl.unit.as_ref()?))
        })
    }

    /// The changes that put `new` for each of `old` in the declarations that `is_meant` accepts.
    pub fn redeclare(
        &self,
        old: &[&str],
        new: &str,
        is_meant: impl Fn(Option<ExprId>) -> bool,
    ) -> Vec<Change> {
        let mut names: Vec<&Name> =
            self.declarations().filter(|&(id, _)| is_meant(id)).map(|(_, name)| name).collect();
        names.order_by_key(|name| name.span);
        names.dedup();
        let change = |name: &Name| {
            Some(Change::Replace(
                name.span,
                Unit::parse(&name.text).ok()?.with_name(old, new)?.to_string(),
            ))
        };
        names.into_iter().filter_map(change).collect()
    }

    /// `C` or `F` beside a temperature.
    pub fn meant_celsius(&self, pair: [&Measure; 2]) -> Option<Mend> {
        let units = pair.map(|measure| self.unit_of(measure));
        let is_used = |name: &str| units.iter().any(|unit| unit.is_named(name));
        let (name, meaning) =
            [("C", "coulomb"), ("F", "farad")].into_iter().find(|(name, _)| is_used(name))?;
        units.iter().any(|unit| unit.is_temperature()).then(|| Mend {
            words: format!("for a temperature, declare `deg{name}`: `{name}` is the {meaning}"),
            changes: self.redeclare(&[name], &format!("deg{name}"), |_| true),
        })
    }

    /// `lb` on the side where a mass would fit.
    pub fn meant_pound_mass(&self, id: ExprId, found: &Measure, wanted: &Measure) -> Option<Mend> {
        const POUNDS: &[&str] = &["lb", "lbs"];
        let fits_as_mass = |own: &Measure, other: &Measure| {
            self.unit_of(own)
                .with_name(POUNDS, "lbm")
                .is_some_and(|unit| unit.dimension() == self.unit_of(other).dimension())
        };
        let is_found = [(found, wanted), (wanted, found)]
            .iter()
            .position(|(own, other)| fits_as_mass(own, other))?
            == 0;
        let is_in_operand = |node: Option<ExprId>| {
            node.is_some_and(|node| self.span(id).to(self.span(node)) == self.span(id))
        };
        let changes = self.redeclare(POUNDS, "lbm", |node| is_in_operand(node) == is_found);
        Some(Mend {
            words: "if a mass is meant, declare `lbm`: `lb` is a force".to_owned(),
            changes,
        })
    }

    /// A count or a length beside one per turn, as in `encoder % cpr`. Their numbers already agree.
    fn per_turn(&self, operand: &Rewrite, found: &Measure, wanted: &Measure) -> Option<Mend> {
        let is_per_turn_of = |per_turn: &Measure, whole: &Measure| {
            let one_turn =
                self.unit_of(per_turn).times_power(&Unit::named("rev"), Exponent::ONE)?;
            one_turn.conversion_to(self.unit_of(whole)).ok().filter(|_| {
                self.unit_of(per_turn).names().any(|name| name == ("rev", Exponent::MINUS_ONE))
            })
        };
        let factor = is_per_turn_of(found, wanted)
            .map(|to| to.factor)
            .or_else(|| Some(1.0 / is_per_turn_of(wanted, found)?.factor))?;
        let bare = Rewrite { is_held_tightly: false, ..operand.call("raw", "") };
        let bare = if factor == 1.0 {
            bare
        } else {
            Rewrite { is_held_tightly: operand.is_held_tightly, ..bare }.product(&times(factor))
        };
        (!self.is_fmfl()).then(|| bare.mend().given("the amount in one turn is meant"))
    }

    /// A factor `dt` that is one too many, as in `prev.t + (air - prev.t) * dt / 30`.
    pub fn bare_time_constant(
        &mut self,
        id: ExprId,
        found: &Measure,
        wanted: &Measure,
    ) -> Option<Mend> {
        let step = self.factors(id).into_iter().find(|&factor| {
            matches!(self.formula.nodes[factor].kind, ExprKind::Reference(Reference::Dt))
        })?;
        let catalog = &mut self.checker.catalog;
        let without = found.times(
            &Measure::plain(UnitId::SECOND, Basis::Clock),
            Exponent::MINUS_ONE,
            catalog,
        )?;
        if !fits(&without, wanted, catalog) || found.basis == Basis::Clock {
            return None;
        }
        let mend = self
            .quote(step, None)
            .call("raw", "")
            .mend()
            .given("a literal here is a time constant or a rate");
        Some(Mend { words: mend.words + ", or give that number a name and `units`", ..mend })
    }

    /// The factors of the product `id` that are not divisors.
    fn factors(&self, id: ExprId) -> Vec<ExprId> {
        let (mut pending, mut factors) = (vec![id], Vec::new());
        while let Some(id) = pending.pop() {
            match self.formula.nodes[id].kind {
                ExprKind::Binary(BinaryOp::Mul, a, b) => pending.extend([a, b]),
                ExprKind::Binary(BinaryOp::Div, a, _) | ExprKind::Unary(_, a) => pending.push(a),
                _ => factors.push(id),
            }
        }
        factors
    }

    /// The power of `dt` that gives `found` the dimension of `wanted`, and the product.
    pub fn with_dt(&mut self, found: &Measure, wanted: &Measure) -> Option<(Exponent, Measure)> {
        let catalog = &mut self.checker.catalog;
        [Exponent::ONE, Exponent::MINUS_ONE].into_iter().find_map(|power| {
            let product =
                found.times(&Measure::plain(UnitId::SECOND, Basis::Clock), power, catalog)?;
            catalog.same_dimension(product.unit, wanted.unit).then_some((power, product))
        })
    }

    /// The operand times or over `dt`, converted if that is needed too.
    fn timed(&mut self, operand: &Rewrite, found: &Measure, wanted: &Measure) -> Option<Rewrite> {
        let (power, product) = self.with_dt(found, wanted).filter(|_| !self.is_fmfl())?;
        let timed = operand.product(if power == Exponent::ONE { "* dt" } else { "/ dt" });
        if fits(&product, wanted, &self.checker.catalog) {
            Some(timed)
        } else {
            self.converted(&timed, &product, wanted)
        }
    }

    /// The operand in the unit of `wanted`, by `to()` where that works and else by literals.
    fn converted(&self, operand: &Rewrite, found: &Measure, wanted: &Measure) -> Option<Rewrite> {
        let catalog = &self.checker.catalog;
        if conversion(found, wanted.unit, catalog).is_ok()
            && !self.is_fmfl()
            && wanted.readings.first() == 1.0
        {
            let unit = match self.unit_of(wanted) {
                scale if found.heat.is_difference() && scale.zero() != 0.0 => {
                    difference_unit(scale).to_owned()
                }
                unit => unit.to_string(),
            };
            return Some(operand.call("to", &format!(", '{unit}'")));
        }
        let (from, to, turn) =
            (self.unit_of(found), self.unit_of(wanted), turns(found, wanted, catalog).0);
        // How large an angle a count or a ratio stands for is the author's to say.
        let lacks_angle = from.angle() != to.angle()
            && turn == 1.0
            && (catalog.is_written(found.unit) || found.basis == Basis::Count);
        if !catalog.same_dimension(found.unit, wanted.unit) || lacks_angle {
            return None;
        }
        let size = |measure: &Measure| catalog.scale(measure.unit) * measure.readings.first();
        let factor = size(found) * turn / size(wanted);
        let factor = if found.readings.converts_by(1.0 / factor) { 1.0 } else { factor };
        let both_temperatures = found.heat.is_on_own_scale() && wanted.heat.is_on_own_scale();
        let offset = from
            .conversion_to(to)
            .ok()
            .filter(|_| both_temperatures)
            .map_or(0.0, |conversion| conversion.offset);
        Some(operand.scaled(factor, offset))
    }

    /// The conversion `plain`, and the mends for the case that literals were already meant to convert.
    fn conversion_mends(
        &self,
        id: ExprId,
        operand: &Rewrite,
        mut plain: Mend,
        [found, wanted]: [&Measure; 2],
    ) -> Vec<Mend> {
        let catalog = &self.checker.catalog;
        if !catalog.same_dimension(found.unit, wanted.unit) {
            plain.words += "; `kg` is a mass in a formula, and that reads it as `kgf`";
            return vec![plain];
        }
        let turn = turns(found, wanted, catalog).0;
        if turn != 1.0 {
            plain.words += "; beside an angle, 1 Hz is one turn a second";
        }
        let needed = catalog.scale(found.unit) * turn / catalog.scale(wanted.unit);
        if let Some(reading) = wanted
            .readings
            .of_all_literals()
            .filter(|&reading| found.readings == Readings::Plain && is_conversion_factor(reading))
        {
            let beside = operand
                .scaled(needed / reading, 0.0)
                .mend()
                .given("the literal on the other side is a conversion");
            return vec![beside, plain.given("it is a gain")];
        }
        let Some(reading) =
            found.readings.of_all_literals().filter(|_| !found.readings.converts_by(1.0 / needed))
        else {
            return vec![plain];
        };
        let (literals, target) = (1.0 / reading, self.unit_of(wanted));
        let mut mends = vec![plain.given("the literals are plain factors")];
        if let Some((rest, literal)) = self.without_literal(id) {
            let rest = Rewrite {
                replaced: operand.replaced.clone(),
                is_held_tightly: operand.is_held_tightly,
                ..self.quote(rest, None)
            };
            let corrected = rest
                .product(&times(needed))
                .mend()
                .given(&format!("`{}` is meant to convert to `{target}`", self.text(literal)));
            mends.insert(
                usize::from(!self.number(literal).is_some_and(is_conversion_factor)),
                corrected,
            );
        }
        // A motor's 8.27 / kv is 0.866 times the conversion: the literal holds that and a constant.
        let holds_conversion = (0.5..2.0).contains(&(literals / needed))
            && !is_conversion_factor(literals)
            && !(0.5..2.0).contains(&needed);
        if !self.is_fmfl() && (holds_conversion || mends.len() == 1) {
            let bare = operand
                .call("raw", "")
                .mend()
                .given(&format!("the literals already give `{target}`"));
            mends.insert(if holds_conversion { 0 } else { mends.len() }, bare);
        }
        mends
    }

    /// The other operand and the literal, if the node `id` is a product or a quotient with a literal.
    fn without_literal(&self, id: ExprId) -> Option<(ExprId, ExprId)> {
        let is_literal = |id: ExprId| {
            matches!(self.formula.nodes[id].kind, ExprKind::Int(_) | ExprKind::Float(_))
        };
        match self.formula.nodes[id].kind {
            ExprKind::Binary(BinaryOp::Mul | BinaryOp::Div, rest, literal)
                if is_literal(literal) =>
            {
                Some((rest, literal))
            }
            ExprKind::Binary(BinaryOp::Mul, literal, rest) if is_literal(literal) => {
                Some((rest, literal))
            }
            _ => None,
        }
    }
}

/// The unit of a difference of temperatures on `scale`.
pub fn difference_unit(scale: &Unit) -> &'static str {
    if scale.scale() == 1.0 { "deltaC" } else { "deltaF" }
}
