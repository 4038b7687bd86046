//! Adds a test to the model: its measures and checks become signals, and its values replace the
//! model's own.

use std::sync::Arc;

use hwml_model::design::{
    Definition, FeedKind, Formula, ROOT, Reference, Role, Scenario, Scope, ScopeId, SignalId, Type,
    Varied,
};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::op::Scalar;
use hwml_model::options::{Given, Trial};
use hwml_model::source::{Name, SourceStr, Span};
use hwml_model::syntax::{
    CheckDecl, ExprKind, Literal, LiteralKind, Operand, SignalDecl, SpreadDecl, TestDecl,
};
use hwml_rt::sweep::Drawn;

use super::changes::Target;
use super::given_values::Holds;
use super::lookup::Viewpoint;
use super::{Elaborator, Member, Names};

/// A signal that a test makes up.
fn made_up(name: &str, span: Span) -> SignalDecl {
    SignalDecl::built(Name { text: name.into(), span })
}

impl Elaborator<'_, '_> {
    /// Makes the test's scope and its measures, so that they are defined with the model's cells.
    pub(super) fn add_measures(&mut self, test: &TestDecl) -> Vec<SignalId> {
        // With no path of its own, a measure goes by its bare name. As a simulation, it is never unused.
        let scope = Scope { parent: Some(ROOT), is_sim: true, ..self.design.scopes[ROOT].clone() };
        self.design.scopes.push(scope);
        let scope = *self.test_scope.insert(self.names.push(Names::default()));
        let add = |decl: &Arc<SignalDecl>| {
            let (name, mut decl) = (decl.name.text.clone(), decl.clone());
            if self.names[ROOT].members.contains_key(&name) {
                Arc::make_mut(&mut decl).name.text = format!("measure.{name}").into();
            }
            let id = self.add_signal(scope, &decl, Role::Cell);
            self.names[scope].members.insert(name, Member::Signal(id));
            id
        };
        test.measures.iter().map(add).collect()
    }

    pub(super) fn define_test(
        &mut self,
        decl: &Arc<TestDecl>,
        measures: Vec<SignalId>,
        trial: &Trial,
    ) {
        let Some(scope) = self.test_scope else { return };
        for (&id, written) in measures.iter().zip(&decl.measures) {
            self.look_past_own_name(id, &written.name.text);
        }
        let (mut targets, mut stand_ins) = (Vec::new(), Vec::new());
        for (path, value) in &decl.set {
            let Some(target) = self.new_target(path, &targets) else { continue };
            let stand_in = self.stand_in(scope, &target);
            match (&stand_in, value) {
                (Some(stand_in), Operand::Formula(text)) => {
                    let formula = self.formula(Viewpoint::of(scope), text);
                    self.design.signals[stand_in.signal].definition =
                        Definition::Feed(FeedKind::Computed, formula);
                }
                _ => self.set(scope, stand_in.as_ref().unwrap_or(&target), value),
            }
            stand_ins.extend(stand_in.map(|own| (target.signal, target.part(), own.signal)));
            targets.push(target);
        }
        let mut varied = Vec::new();
        for (position, (path, spread)) in decl.vary.iter().enumerate() {
            let Some(target) = self.new_target(path, &targets) else { continue };
            let stand_in = self.stand_in(scope, &target);
            let own = stand_in.as_ref().unwrap_or(&target);
            if let Some(mut found) = self.varied(own, spread) {
                if let Some(&given) = trial.values.get(position) {
                    found.carrier = self.vary(scope, own, &found, spread, given);
                }
                varied.push(found);
            }
            stand_ins.extend(stand_in.map(|own| (target.signal, target.part(), own.signal)));
            targets.push(target);
        }
        let key = Type::Scalar(Scalar::Wide);
        self.design.scenario = Some(Arc::new(Scenario {
            decl: decl.clone(),
            measures,
            checks: decl.checks.iter().map(|check| self.add_check(scope, check)).collect(),
            varied,
            changed: targets.iter().map(|target| (target.signal, target.part())).collect(),
            stand_ins,
            noise_key: self.add_hidden_input(scope, made_up("noise.key", decl.name.span), key),
        }));
    }

    /// In `level: level`, the second is the model's signal.
    fn look_past_own_name(&mut self, measure: SignalId, name: &str) {
        let outer = match self.names[ROOT].members.get(name) {
            Some(&Member::Signal(outer)) => Some(outer),
            Some(&Member::Scope(component)) => self.names[component].result,
            None => None,
        };
        let (Some(outer), signal) = (outer, &mut self.design.signals[measure]) else { return };
        for node in signal.formulas_mut().flat_map(|formula| formula.nodes.iter_mut()) {
            if matches!(node.kind, ExprKind::Reference(Reference::Signal(id)) if id == measure) {
                node.kind = ExprKind::Reference(Reference::Signal(outer));
            }
        }
    }

    fn add_check(&mut self, scope: ScopeId, check: &CheckDecl) -> SignalId {
        let name = format!("{}.{}", check.demand.name(), check.name.text);
        let id = self.add_signal(scope, &Arc::new(made_up(&name, check.name.span)), Role::Cell);
        let formula = self.formula(Viewpoint::of(scope), &check.formula);
        let signal = &mut self.design.signals[id];
        signal.declared_type = Some(Type::BOOL);
        signal.definition = Definition::Feed(FeedKind::Computed, formula);
        id
    }

    fn add_hidden_input(&mut self, scope: ScopeId, decl: SignalDecl, ty: Type) -> SignalId {
        let id = self.add_helper(scope, decl, Definition::External);
        let signal = &mut self.design.signals[id];
        (signal.declared_type, signal.is_external) = (Some(ty), true);
        id
    }

    /// What `path` names, unless one of `earlier` is the same or overlaps it.
    fn new_target(&mut self, path: &SourceStr, earlier: &[Target]) -> Option<Target> {
        let target = self.target(path)?;
        let overlaps = |other: &&Target| {
            other.signal == target.signal
                && other.steps.iter().zip(&target.steps).all(|(a, b)| a == b)
        };
        let Some(other) = earlier.iter().find(overlaps) else { return Some(target) };
        let message = format!("this test gives `{}` a value twice", self.path_of(&target));
        let error = Diagnostic::new(Code::Schema, path.span, message);
        self.report(ROOT, error.also(other.span, "here too").help("remove one of the two"));
        None
    }

    fn set(&mut self, scope: ScopeId, target: &Target, value: &Operand) {
        let input = &self.design.signals[target.signal];
        let is_name = |text: &str| match input.declared_type.as_ref().and_then(Type::as_enum) {
            Some(of) => of.position(text).is_some(),
            None => self.holds(target) == Holds::Word && !text.contains(['\'', '"']),
        };
        match value {
            Operand::Formula(text)
                if input.is_external && target.steps.is_empty() && !is_name(&text.text) =>
            {
                self.feed_by_formula(scope, target, text)
            }
            _ => {
                self.value_for(target, value).into_iter().for_each(|value| self.give(target, value))
            }
        }
    }

    /// The formula is a signal of the test, so it runs in every tick, however the input's scope does.
    fn feed_by_formula(&mut self, scope: ScopeId, target: &Target, text: &SourceStr) {
        self.pin_type(target.signal);
        let input = &self.design.signals[target.signal];
        let (unit, ty) = (input.decl.unit.clone(), input.declared_type.clone());
        let decl = SignalDecl { unit, ..made_up(&self.path_of(target), target.span) };
        let formula = self.formula(Viewpoint::of(scope), text);
        let source = self.add_helper(scope, decl, Definition::Feed(FeedKind::Computed, formula));
        self.design.signals[source].declared_type = ty;
        let read = Formula::leaf(ExprKind::Reference(Reference::Signal(source)), text.span);
        self.design.signals[target.signal].definition =
            Definition::Feed(FeedKind::Connection, read);
    }

    /// Gives `target` one run's value. If that is data, returns the input that carries it.
    fn vary(
        &mut self,
        scope: ScopeId,
        target: &Target,
        varied: &Varied,
        decl: &SpreadDecl,
        Given { value, is_data }: Given,
    ) -> Option<SignalId> {
        let span = match decl {
            SpreadDecl::Uniform(pair) | SpreadDecl::Normal(pair) => {
                pair[0].span().to(pair[1].span())
            }
            SpreadDecl::Each(_) => target.span,
        };
        let value = match value {
            Drawn::Real(number) => Literal { kind: LiteralKind::Float(number), span },
            Drawn::Whole(number) => Literal { kind: LiteralKind::Int(number), span },
            Drawn::Choice(position) => varied.choices.get(position)?.clone(),
        };
        let ty = match value.kind {
            LiteralKind::Bool(_) => Some(Type::BOOL),
            LiteralKind::Int(_) => Some(Type::INT),
            LiteralKind::Float(_) => Some(Type::FLOAT),
            LiteralKind::Text(_) | LiteralKind::Array(_) | LiteralKind::Object(_) => None,
        };
        self.give(target, value);
        let decl = made_up(&self.path_of(target), target.span);
        Some(self.add_hidden_input(scope, decl, ty.filter(|_| is_data)?))
    }
}
