//! Checks a signal's declared unit against its formula, its feed and its bounds.

use hwml_model::design::{Definition, FeedKind, Signal, SignalId};

use super::agree::meet;
use super::convert::is_no_difference;
use super::formula::{Walk, structure_of};
use super::quantity::{Measure, Quantity};
use super::temperature::{Doubt, Heat, Kind, Meeting};
use super::{Checker, Findings, Inferred};

impl Checker<'_> {
    /// What the declaration alone says. A formula reads this of a signal that is not checked yet.
    pub(super) fn initial(&mut self, signal: &Signal) -> Inferred {
        let declared = self.declared(&signal.decl);
        let is_broken = signal.decl.damaged || matches!(signal.definition, Definition::Broken);
        let mut value = Inferred {
            is_declared: declared.is_some(),
            structure: signal.declared_type.as_ref().and_then(structure_of),
            ..Inferred::of(declared.unwrap_or(if is_broken {
                Quantity::Broken
            } else {
                Quantity::Open
            }))
        };
        if let (Some(_), Quantity::Known(measure)) = (signal.formula(), &mut value.quantity)
            && measure.heat.is_temperature()
        {
            measure.heat = Heat::UNKNOWN;
        }
        value
    }

    pub(super) fn check(&mut self, id: SignalId, findings: &mut Findings) -> Inferred {
        let signal = &self.design.signals[id];
        let mut value = self.initial(signal);
        if let Some(formula) = signal.formula() {
            let declared = self.declared(&signal.decl);
            let mut walk = Walk::run(self, findings, id, formula);
            if let Some(Quantity::Known(declared)) = &declared {
                walk.convert_amount(formula.root(), declared, Meeting::Limit);
            }
            let found = walk.values[formula.root()].clone();
            match declared {
                Some(Quantity::Known(declared)) => {
                    value.quantity = Quantity::Known(walk.against_declaration(signal, declared));
                }
                _ if value.quantity == Quantity::Broken => {}
                _ => value.quantity = found.quantity.named(&walk.checker.catalog),
            }
            value.structure = value.structure.or(found.structure);
        }

        for bound in signal.bounds() {
            let mut walk = Walk::run(self, findings, id, bound);
            if let Quantity::Known(own) = &value.quantity {
                walk.convert_amount(bound.root(), own, Meeting::Limit);
            }
            let pair = [&value.quantity, &walk.operand(bound.root())];
            if let Err(clash) = meet(pair, [None; 2], Meeting::Limit, &walk.checker.catalog) {
                walk.report_bound(signal, &clash);
            }
        }
        value
    }
}

impl Walk<'_, '_> {
    /// Converts or checks the formula's value, and gives the signal's own measure.
    fn against_declaration(&mut self, signal: &Signal, declared: Measure) -> Measure {
        let root = self.formula.root();
        let is_connection = matches!(
            signal.definition,
            Definition::Feed(FeedKind::Connection | FeedKind::Simulated | FeedKind::From, _)
        );
        let found = self.operand(root);
        let (wanted, catalog) = (Quantity::Known(declared.clone()), &self.checker.catalog);
        match (&found, meet([&wanted, &found], [None; 2], Meeting::Limit, catalog)) {
            (Quantity::Known(found), _) if is_no_difference(found, declared.unit, catalog) => {
                self.report_no_difference(root, found, &declared)
            }
            (Quantity::Known(found), _) if is_connection && self.values[root].is_declared => {
                self.connect(signal, found, &declared)
            }
            (_, Err(clash)) => self.report_declared(signal, is_connection, &clash),
            (Quantity::Known(found), Ok(_)) => self.check_declared_scale(found, &declared),
            _ => {}
        }
        match found {
            Quantity::Known(found) if declared.heat.is_temperature() => {
                Measure { heat: self.declared_heat(&found, &declared), ..declared }
            }
            _ => declared,
        }
    }

    fn connect(&mut self, signal: &Signal, source: &Measure, declared: &Measure) {
        if source.unit == declared.unit {
            return;
        }
        match self.checker.catalog.conversion(source.unit, declared.unit) {
            Ok(conversion) => {
                let conversion =
                    if source.heat.is_difference() { conversion.of_interval() } else { conversion };
                self.note_kilograms(self.formula.root(), &conversion);
                self.check_conversion(self.formula.root(), source, declared.unit);
                self.findings.feed =
                    Some(conversion).filter(|conversion| !conversion.is_identity());
            }
            Err(error) => self.report_connection(signal, source, declared, &error),
        }
    }

    /// A difference stays one when it is declared on a temperature scale.
    fn declared_heat(&self, found: &Measure, declared: &Measure) -> Heat {
        let zero = |measure: &Measure| self.checker.catalog.unit(measure.unit).zero();
        let keeps_scale = zero(declared) != 0.0 && zero(declared) == zero(found);
        match found.heat.kind {
            Kind::Difference(Doubt::Possible) if keeps_scale => {
                Heat::difference(Doubt::Declared(self.signal))
            }
            Kind::Difference(doubt) => {
                Heat::difference(if keeps_scale { doubt } else { Doubt::None })
            }
            Kind::Temperature(_) | Kind::Quotient | Kind::Unknown => declared.heat,
        }
    }
}
