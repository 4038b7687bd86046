//! The errors for a formula, a connection or a bound that does not fit its signal's unit.

use hwml_model::design::{Definition, FeedKind, Signal};
use hwml_model::diagnostic::Change;
use hwml_model::unit_system::ConversionError;

use super::agree::{Clash, turns};
use super::formula::Walk;
use super::quantity::Measure;
use super::readings::Readings;
use super::rewrite::{Mend, times};

impl Walk<'_, '_> {
    pub fn report_declared(&mut self, signal: &Signal, is_connection: bool, clash: &Clash) {
        let [wanted, found] = &**clash;
        let what = match signal.definition {
            _ if is_connection => "its source is",
            Definition::Feed(FeedKind::Config, _) => "its `config` gives",
            _ => "its formula gives",
        };
        let (declared, given, reason) =
            (self.unit(wanted), self.unit(found), self.difference(wanted, found));
        let message =
            format!("`{}` is declared {declared}, but {what} {given}: {reason}", signal.name());
        let error = self.at_formula(message, signal, [wanted, found]);
        let mends = if !is_connection {
            self.operand_mends(self.formula.root(), None, found, wanted)
        } else if self.checker.catalog.conversion(found.unit, wanted.unit).is_ok() {
            vec![self.declare_source(found)]
        } else {
            self.connection_mends(signal, found, wanted)
        };
        self.push(error, mends);
    }

    /// The mend for a connection from a signal whose unit is only inferred.
    fn declare_source(&self, found: &Measure) -> Mend {
        let (root, entry) = (
            self.formula.root(),
            format!("\"units\": \"{}\"", self.checker.catalog.unit(found.unit)),
        );
        let words = format!(
            "declare `{}` with `{entry}`: a connection converts only between declared units",
            self.text(root)
        );
        // With literal factors, the source may be in another unit than the inferred one.
        let source = self
            .named_signal(root)
            .filter(|_| found.readings == Readings::Plain && !found.heat.is_converted());
        Mend {
            words,
            changes: Vec::from_iter(
                source.and_then(|source| self.checker.design.signals[source].decl.add(&entry)),
            ),
        }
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
        let mends = self.connection_mends(signal, found, wanted);
        self.push(error, mends);
    }

    fn connection_mends(
        &mut self,
        signal: &Signal,
        found: &Measure,
        wanted: &Measure,
    ) -> Vec<Mend> {
        let root = self.formula.root();
        if let Some(mend) = self
            .meant_celsius([found, wanted])
            .or_else(|| self.meant_pound_mass(root, found, wanted))
        {
            return vec![mend];
        }
        let catalog = &self.checker.catalog;
        let turn = turns(found, wanted, catalog).0;
        let is_known = turn != 1.0 && catalog.same_dimension(found.unit, wanted.unit);
        let (factors, constant) = match is_known {
            true => (
                times(catalog.scale(found.unit) * turn / catalog.scale(wanted.unit)),
                String::new(),
            ),
            false => (
                "* gain".to_owned(),
                format!(", with a named constant: {}", self.gain(found, wanted)),
            ),
        };
        let (source, transform) = (self.text(root), format!("\"transform\": \"value {factors}\""));
        let (words, change) =
            match (&signal.definition, self.checker.design.plain_wires.get(&self.span(root))) {
                (_, Some(&key)) => {
                    (format!("give the wire `{transform}`"), Some(Change::AddEntry(key, transform)))
                }
                (Definition::Feed(FeedKind::Connection, _), _) => (
                    format!("bind it to `{source} {factors}`"),
                    Some(Change::Replace(self.span(root).back(), format!(" {factors}"))),
                ),
                _ => (format!("take it from a signal that computes `{source} {factors}`"), None),
            };
        vec![Mend {
            words: words + &constant,
            changes: Vec::from_iter(change.filter(|_| is_known)),
        }]
    }

    pub fn report_bound(&mut self, signal: &Signal, clash: &Clash) {
        let [wanted, found] = &**clash;
        let (own, bound, reason) =
            (self.unit(wanted), self.unit(found), self.difference(wanted, found));
        let message = format!(
            "`{}` is in {own}, but this bound of it is in {bound}: {reason}",
            signal.name()
        );
        let error = self.at_formula(message, signal, [wanted, found]);
        let mends = self.operand_mends(self.formula.root(), None, found, wanted);
        self.push(error, mends);
    }
}
