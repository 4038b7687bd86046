//! The constants that decide how much is elaborated: lengths of arrays, and counts of instances.

use std::fmt::Write;

use hwml_model::design::{Formula, Reference, ScopeId, Type};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::{Name, SourceStr};
use hwml_model::syntax::{Expr, ExprKind, SignalDecl};

use super::Elaborator;
use super::extent::written_count;
use super::in_place::InPlace;
use super::lookup::Viewpoint;
use super::questions::{Asked, Key, Question};
use crate::constants::{Constants, Known};

impl Elaborator<'_, '_> {
    /// What is known of `formula`, which stands in `scope`. It is broken until it has been answered.
    pub(super) fn value_of(&mut self, scope: ScopeId, formula: Formula) -> Known {
        if formula.references().all(|(reference, _)| reference.signal().is_none()) {
            let known = Constants::default().of_formula(&formula);
            if known != Known::Opaque {
                return known;
            }
        }
        let key = self.key(scope, &formula);
        let known = self.answers.get(&key).map_or(Known::Broken, |(known, _)| known.clone());
        self.ask(key, scope, formula, Asked::Value);
        known
    }

    /// As [`Self::value_of`], for the type.
    pub(super) fn type_of(&mut self, scope: ScopeId, formula: Formula) -> Type {
        if let [node] = &*formula.nodes
            && let ExprKind::Reference(Reference::Signal(id) | Reference::Prev(id)) = node.kind
            && let Some(declared @ Type::Array(_)) = &self.design.signals[id].declared_type
        {
            return declared.clone();
        }
        let key = self.key(scope, &formula);
        self.answers.get(&key).map(|(_, ty)| ty.clone()).unwrap_or_else(|| {
            self.ask(key, scope, formula, Asked::Type);
            Type::Broken
        })
    }

    fn key(&self, scope: ScopeId, formula: &Formula) -> Key {
        let (mut named, mut text) = (Expr::default(), String::new());
        formula.copy_into(&mut named, |&reference, span, into| {
            let name = match reference.signal() {
                Some(id) => {
                    let signal = &self.design.signals[id];
                    let is_prev = matches!(reference, Reference::Prev(_));
                    format!(
                        "{} {:?} {:?} {is_prev}",
                        self.design.path(id),
                        signal.role,
                        signal.span()
                    )
                }
                None => format!("{reference:?}"),
            };
            into.push(ExprKind::Reference(name), span, span)
        });
        named.nodes.iter().for_each(|node| _ = write!(text, "{:?}", node.kind));
        (self.design.scopes[scope].path.clone(), text)
    }

    /// An answered question keeps its signal, so that what it reads does not look unused.
    fn ask(&mut self, key: Key, scope: ScopeId, formula: Formula, asked: Asked) {
        // What is broken has been reported or waits for another answer. A count may wait for its own.
        if (formula.is_broken() && asked != Asked::Count) || !self.asked.insert(key.clone()) {
            return;
        }
        let span = formula.span();
        let decl = SignalDecl::built(Name { text: "_size".into(), span });
        let signal = self.add_hidden(scope, decl, formula);
        if !self.answers.contains_key(&key) {
            self.questions.push(Question { key, signal, asked, span });
        }
    }

    /// `known` as `what`, a whole number above zero that is written as `text`.
    fn count(
        &mut self,
        scope: ScopeId,
        known: &Known,
        what: &str,
        text: &SourceStr,
    ) -> Option<usize> {
        known.count(what, 1).unwrap_or_else(|(message, help)| {
            self.report(scope, Diagnostic::new(Code::Schema, text.span, message).help(help));
            None
        })
    }

    /// The type that `name` stands for in `scope`. It is broken until its lengths are known.
    pub(super) fn named_type(&mut self, scope: ScopeId, name: &Name) -> Type {
        let Some(written) = InPlace::parse(name) else {
            return self.type_table.get(name, self.diagnostics);
        };
        let element = self.type_table.get(&written.element, self.diagnostics);
        let mut length = |text: &SourceStr| match written_count(text) {
            Some(length) => Some(length as usize),
            None if !self.has_all_names => None,
            None => {
                let formula = self.formula(Viewpoint::of(scope), text);
                let known = self.value_of(scope, formula);
                self.count(scope, &known, "the length of an array", text)
            }
        };
        let lengths = Vec::from_iter(written.lengths.iter().map(&mut length));
        let Some(shape) = lengths.into_iter().collect::<Option<Vec<_>>>() else {
            return Type::Broken;
        };
        written.array(element, &shape).unwrap_or_else(|error| {
            self.report(scope, *error);
            Type::Broken
        })
    }

    /// How many instances the `count` of a `use` in `scope` makes, if that is known yet.
    pub(super) fn instance_count(&mut self, scope: ScopeId, text: &SourceStr) -> Option<usize> {
        if let Some(count) = written_count(text) {
            return Some(count as usize);
        }
        self.counts.push((scope, text.clone()));
        let (known, _) = self.answers.get(&self.count_key(scope, text))?;
        self.count(scope, known, "`count`", text)
    }

    fn count_key(&self, scope: ScopeId, text: &SourceStr) -> Key {
        (self.design.scopes[scope].path.clone(), format!("{:?}", text.span))
    }

    /// Resolves the lengths and the counts that had to wait until every name exists.
    pub(super) fn resolve_sizes(&mut self) {
        for id in self.design.signals.ids() {
            let signal = &self.design.signals[id];
            if signal.declared_type == Some(Type::Broken)
                && let Some(name) = signal.decl.type_name.clone()
            {
                self.design.signals[id].declared_type = Some(self.named_type(signal.scope, &name));
            }
        }
        for (scope, text) in std::mem::take(&mut self.counts) {
            let formula = self.formula(Viewpoint::of(scope), &text);
            self.ask(self.count_key(scope, &text), scope, formula, Asked::Count);
        }
    }
}
