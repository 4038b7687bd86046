//! Checks a signal's declared unit against its formula, its feed and its bounds.

use super::agree::meet;
use super::formula::{Walk, structure_of};
use super::heat::{Heat, Meeting};
use super::quantity::{Measure, Quantity};
use super::{Checker, Findings, Inferred};
use crate::design::{Definition, FeedKind, Signal};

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
        if let (Some(_), Quantity::Known(measure)) = (signal.formula(), &mut value.quantity) {
            measure.heat = Heat::Unsure;
        }
        value
    }

    pub(super) fn check(&mut self, signal: &Signal, findings: &mut Findings) -> Inferred {
        let mut value = self.initial(signal);
        if let Some(formula) = signal.formula() {
            let declared = self.declared(&signal.decl);
            let mut walk = Walk::run(self, findings, formula);
            let found = walk.values[formula.root()].clone();
            match declared {
                Some(Quantity::Known(declared)) => {
                    value.quantity = Quantity::Known(walk.against_declaration(signal, declared));
                }
                _ if value.quantity == Quantity::Broken => {}
                _ => value.quantity = found.quantity.named(),
            }
            value.structure = value.structure.or(found.structure);
        }

        for bound in signal.bounds() {
            let mut walk = Walk::run(self, findings, bound);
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
    fn against_declaration(&mut self, signal: &Signal, mut declared: Measure) -> Measure {
        let root = self.formula.root();
        let found = self.operand(root);
        let is_connection = matches!(
            signal.definition,
            Definition::Feed(FeedKind::Connection | FeedKind::Simulated | FeedKind::From, _)
        );
        let is_interval = matches!(found, Quantity::Known(Measure { heat: Heat::Interval, .. }));
        let catalog = &self.checker.catalog;
        match &found {
            Quantity::Known(source) if is_connection && self.values[root].is_declared => {
                if source.unit != declared.unit {
                    match self.checker.catalog.conversion(source.unit, declared.unit) {
                        Ok(conversion) => {
                            let conversion =
                                if is_interval { conversion.of_interval() } else { conversion };
                            self.note_kilograms(root, &conversion);
                            self.findings.feed =
                                Some(conversion).filter(|conversion| !conversion.is_identity());
                        }
                        Err(error) => self.report_connection(signal, source, &declared, &error),
                    }
                }
            }
            _ => {
                let wanted = Quantity::Known(declared.clone());
                if let Err(clash) = meet([&wanted, &found], [None; 2], Meeting::Limit, catalog) {
                    self.report_declared(signal, is_connection, &clash);
                }
            }
        }
        if is_interval && declared.heat == Heat::LEVEL {
            declared.heat = Heat::Interval;
        }
        declared
    }
}
