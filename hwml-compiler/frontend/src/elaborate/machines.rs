//! Turns each state machine into one signal, whose formula picks the transition to take.

use std::sync::Arc;

use hwml_model::design::{
    Definition, EnumType, Formula, Machine, NamedType, ROOT, Reference, Role, ScopeId, ScopeKind,
    SignalId, Type,
};
use hwml_model::diagnostic::{Code, Diagnostic, listed, nearest};
use hwml_model::paths::pascal_case;
use hwml_model::source::Name;
use hwml_model::syntax::{
    BinaryOp, ExprId, ExprKind, Function, Label, MachineDecl, SignalDecl, Transition,
};

use super::Elaborator;

impl Elaborator<'_, '_> {
    pub(super) fn add_machine(
        &mut self,
        scope: ScopeId,
        signal: &Arc<SignalDecl>,
        decl: &Arc<MachineDecl>,
    ) {
        let id = self.add_member(scope, signal, Role::Cell);
        if signal.damaged {
            return;
        }
        if !self.state_types.contains_key(&signal.name.span) {
            let name = Name {
                text: self.type_name(scope, &signal.name.text).into(),
                span: signal.name.span,
            };
            let states = EnumType::new(
                name.clone(),
                decl.states.iter().map(|(name, _)| name.clone()).collect(),
            );
            check_transitions(decl, &states)
                .into_iter()
                .for_each(|found| self.diagnostics.push(found));
            let ty = Type::Enum(Arc::new(states));
            self.design.types.push(NamedType { name, ty: ty.clone(), desc: signal.desc.clone() });
            self.state_types.insert(signal.name.span, ty);
        }
        self.design.signals[id].declared_type = self.state_types.get(&signal.name.span).cloned();
        self.design.machines.push(Machine { signal: id, decl: decl.clone() });
    }

    /// The name of a machine's enum: its path within its file, after the file's name unless that is the entry.
    fn type_name(&self, scope: ScopeId, machine: &str) -> String {
        let mut words = vec![machine];
        for around in self.outward(scope).take_while(|&around| around != ROOT) {
            let (own, instance) =
                (&self.design.scopes[around], self.instances.iter().rfind(|(id, _)| *id == around));
            let path = instance.map_or(&*own.path, |(_, instance)| {
                super::file_names::without_extension(&instance.path.text)
            });
            words.extend(path.rsplit('/').next());
            if own.kind != ScopeKind::Module {
                break;
            }
        }
        words.into_iter().rev().map(pascal_case).collect()
    }

    /// The formula is `match prev.mode { idle => start ? 'busy' : 'idle', … }`, after the conditionals of `any`.
    pub(super) fn define_machines(&mut self) {
        for Machine { signal: id, decl } in self.design.machines.clone() {
            let (scope, span) = (self.design.signals[id].scope, self.design.signals[id].span());
            let mut formula = Formula::default();
            let (any_guards, mut any_targets) =
                self.transitions(id, scope, &decl.any, &mut formula);
            let last = formula.push(ExprKind::Reference(Reference::Prev(id)), span, span);
            let arms: Arc<Vec<_>> = Arc::new(
                decl.states
                    .iter()
                    .map(|(name, _)| vec![(Label::Name(name.text.clone()), name.span)])
                    .collect(),
            );
            let (mut cases, mut values) = (Vec::new(), Vec::new());
            for (arm, (name, transitions)) in decl.states.iter().enumerate() {
                cases.push(formula.push(
                    ExprKind::Case(last, arms.clone(), arm),
                    name.span,
                    name.span,
                ));
                let (guards, mut targets) = self.transitions(id, scope, transitions, &mut formula);
                targets.push(formula.push(ExprKind::Text(name.text.clone()), name.span, name.span));
                values.push(formula.push_choices(&guards, &targets, name.span, name.span));
            }
            any_targets.push(formula.push_choices(&cases, &values, span, span));
            formula.push_choices(&any_guards, &any_targets, span, span);
            self.design.signals[id].definition = Definition::Formula(formula);
        }
    }

    /// Adds the guard and the target of each transition.
    fn transitions(
        &mut self,
        machine: SignalId,
        scope: ScopeId,
        transitions: &[Transition],
        into: &mut Formula,
    ) -> (Vec<ExprId>, Vec<ExprId>) {
        let transition = |Transition { when, after, to }: &Transition| {
            let when = when.as_ref().map(|text| self.append(scope, text, into));
            let after = after.as_ref().map(|text| {
                let duration = self.append(scope, text, into);
                into.push(ExprKind::Call(Function::After, vec![duration]), text.span, text.span)
            });
            let guard = match (when, after) {
                (Some(when), Some(after)) => {
                    let span = into.nodes[when].span;
                    into.push(ExprKind::Binary(BinaryOp::And, when, after), span, span)
                }
                (Some(only), None) | (None, Some(only)) => only,
                (None, None) => into.push(ExprKind::Bool(true), to.span, to.span),
            };
            let states =
                self.design.signals[machine].declared_type.as_ref().and_then(Type::as_enum);
            let target = match states.and_then(|states| states.position(&to.text)) {
                Some(_) => ExprKind::Text(to.text.clone()),
                None => ExprKind::Broken,
            };
            (guard, into.push(target, to.span, to.span))
        };
        transitions.iter().map(transition).unzip()
    }
}

/// Finds targets that do not exist, transitions that lead nowhere else, and states that nothing leads to.
fn check_transitions(machine: &MachineDecl, states: &EnumType) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let own = machine
        .states
        .iter()
        .flat_map(|(name, list)| list.iter().map(move |transition| (Some(name), transition)));
    for (from, Transition { to, .. }) in
        machine.any.iter().map(|transition| (None, transition)).chain(own)
    {
        if states.position(&to.text).is_none() {
            let error = Diagnostic::new(
                Code::UnknownReference,
                to.span,
                format!("this machine has no state `{}`", to.text),
            );
            found.push(error.did_you_mean(to.span, nearest(&to.text, states.names()), || {
                format!("its states are {}", listed(states.names()))
            }));
        } else if from.is_some_and(|from| from.text == to.text) {
            let error = Diagnostic::new(
                Code::Schema,
                to.span,
                format!("the state `{}` has a transition to itself", to.text),
            );
            found.push(error.help("a machine stays where it is by itself; to restart a state's time, go through another state"));
        }
    }
    if found.is_empty() {
        found.extend(unreachable_states(machine, states).map(|name| {
            Diagnostic::new(Code::Unreachable, name.span, format!("no chain of transitions leads to the state `{}`", name.text))
                .help("add a transition to it, or remove it; a transition without `when` or `after` hides those after it")
        }));
    }
    found
}

fn unreachable_states<'m>(
    machine: &'m MachineDecl,
    states: &EnumType,
) -> impl Iterator<Item = &'m Name> {
    let targets = |list: &[Transition]| {
        let always = list
            .iter()
            .position(|transition| transition.when.is_none() && transition.after.is_none());
        Vec::from_iter(
            list[..always.map_or(list.len(), |at| at + 1)]
                .iter()
                .filter_map(|transition| states.position(&transition.to.text)),
        )
    };
    let (mut is_reached, mut pending) = (vec![false; machine.states.len()], targets(&machine.any));
    pending.push(0);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_reached[state], true) {
            pending.extend(targets(&machine.states[state].1));
        }
    }
    machine
        .states
        .iter()
        .zip(is_reached)
        .filter(|(_, is_reached)| !is_reached)
        .map(|((name, _), _)| name)
}
