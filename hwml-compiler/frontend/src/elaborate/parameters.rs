//! Gives each parameter its value: the one in its instance's `config`, or else its default.

use hwml_model::design::{
    Definition, FeedKind, Meaning, ROOT, Role, ScopeId, Signal, SignalId, Type,
};
use hwml_model::diagnostic::{Code, Diagnostic, listed, nearest};
use hwml_model::sorting::Sorting;
use hwml_model::source::{Name, Span};
use hwml_model::syntax::{Body, ExprKind, Literal, LiteralKind, Operand, UseDecl};
use rustc_hash::FxHashMap;

use super::lookup::Viewpoint;
use super::{Elaborator, Member};

impl Elaborator<'_, '_> {
    pub(super) fn set_parameters(&mut self) {
        let mut given: FxHashMap<SignalId, Definition> = FxHashMap::default();
        let instances: FxHashMap<ScopeId, &UseDecl> = self.instances.iter().copied().collect();
        for (scope, instance) in self.instances.clone() {
            let outer = self.outside(scope);
            for (name, value) in &instance.config {
                match self.member_of(scope, name, Role::Parameter) {
                    Ok(parameter) => {
                        _ = given.insert(parameter, self.configured(outer, parameter, value))
                    }
                    // The parameter that was probably meant is not missing as well.
                    Err(meant) => given.extend(
                        meant
                            .filter(|meant| !given.contains_key(meant))
                            .map(|meant| (meant, Definition::Broken)),
                    ),
                }
            }
        }
        for id in self.design.signals.ids() {
            let signal = &self.design.signals[id];
            let Body::Parameter { required } = signal.decl.body else {
                continue;
            };
            let instance = instances.get(&signal.scope).copied();
            let default = match &signal.declared_type {
                _ if required => None,
                Some(ty) if signal.decl.value.is_none() => type_default(ty, signal.span()),
                _ => signal.decl.value.clone(),
            };
            match given.remove(&id).or(default.map(Definition::Literal)) {
                Some(definition) => self.design.signals[id].definition = definition,
                None if signal.decl.damaged
                    || instance.is_some_and(|instance| instance.damaged) => {}
                None => self.report_missing(id, instance),
            }
        }
    }

    /// The parameter or input that a key of `config` or `bind` names. Else reports that there is
    /// none, and gives the nearest.
    pub(super) fn member_of(
        &mut self,
        scope: ScopeId,
        name: &Name,
        role: Role,
    ) -> Result<SignalId, Option<SignalId>> {
        let names = &self.names[scope];
        let fitting = |name: &str| match names.members.get(name) {
            Some(&Member::Signal(id)) if self.design.signals[id].role == role => Some(id),
            _ => None,
        };
        // The key of a `bind` may be a path, of which `name` is the end.
        let own = Span { start: name.span.end.saturating_sub(name.text.len() as u32), ..name.span };
        if let Some(id) = fitting(&name.text) {
            self.mention(own, Meaning::Signal(id));
            return Ok(id);
        }
        let is_broken = matches!(names.members.get(&name.text), Some(&Member::Signal(id)) if matches!(self.design.signals[id].decl.body, Body::Broken));
        if names.is_damaged || is_broken {
            return Err(None);
        }
        let mut all: Vec<&str> = names
            .members
            .keys()
            .map(|name| &**name)
            .filter(|name| fitting(name).is_some())
            .collect();
        all.order();
        let (code, what) = if role == Role::Parameter {
            (Code::BadParam, "parameter")
        } else {
            (Code::UnknownReference, "input")
        };
        let near = nearest(&name.text, all.iter().copied());

        let meant = near.and_then(fitting);
        let error = Diagnostic::new(
            code,
            name.span,
            format!("{} has no {what} `{}`", self.describe(scope), name.text),
        );
        let error = error.did_you_mean(own, near, || format!("its {what}s are {}", listed(&all)));
        self.report(self.design.scopes[scope].parent.unwrap_or(ROOT), error);
        Err(meant)
    }

    /// A string is a formula for a number or a bool, and text for anything else.
    fn configured(&mut self, from: Viewpoint, parameter: SignalId, value: &Operand) -> Definition {
        let text = match value {
            Operand::Literal(literal) => return Definition::Literal(literal.clone()),
            Operand::Formula(text) => text,
        };
        let Signal { decl, declared_type, .. } = self.design.signals[parameter].clone();
        // Without `units` or a number type, "500 ms" is text.
        let mut resolves = || {
            let formula = self.outline(from, text).0;
            let has_amount =
                formula.nodes.iter().any(|node| matches!(node.kind, ExprKind::Amount(..)));
            !formula.is_broken() && (decl.unit.is_some() || !has_amount)
        };
        let is_formula = match (&declared_type, decl.value.as_ref().map(|default| &default.kind)) {
            (Some(Type::Broken), _) => return Definition::Broken,
            (Some(Type::Enum(of)), _) => of.position(&text.text).is_none() && resolves(),
            (Some(ty @ Type::Scalar(_)), _) => *ty != Type::TEXT,
            (Some(ty), _) if ty.is_numeric() => true,
            (None, Some(default)) => !matches!(default, LiteralKind::Text(_)),
            _ => resolves(),
        };
        match is_formula {
            true => Definition::Feed(FeedKind::Config, self.formula(from, text)),
            false => Definition::Literal(Literal {
                kind: LiteralKind::Text(text.text.clone()),
                span: text.span,
            }),
        }
    }

    fn report_missing(&mut self, id: SignalId, instance: Option<&UseDecl>) {
        let signal = &self.design.signals[id];
        let (name, scope) = (signal.name(), signal.scope);
        let message = format!("{} needs a value for its parameter `{name}`", self.describe(scope));
        let error = match instance {
            Some(instance) => Diagnostic::new(Code::BadParam, instance.path.span, message)
                .also(signal.span(), "declared here")
                .help(format!("add `\"config\": {{ \"{name}\": … }}` beside `use`")),
            None => Diagnostic::new(Code::BadParam, signal.span(), message)
                .help("only a `use` can set parameters; give it a `default`, without `required`"),
        };
        self.report(self.design.scopes[scope].parent.unwrap_or(ROOT), error);
    }
}

/// The literal that stands for a compound type's own defaults.
fn type_default(ty: &Type, span: Span) -> Option<Literal> {
    match ty {
        Type::Struct(_) => Some(Literal { kind: LiteralKind::Object([].into()), span }),
        Type::Array(array) => array.default.clone(),
        Type::Enum(of) => {
            Some(Literal { kind: LiteralKind::Text(of.values[0].text.clone()), span })
        }
        _ => None,
    }
}
