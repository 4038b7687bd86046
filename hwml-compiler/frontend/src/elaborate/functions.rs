//! `_functions`. A call becomes a copy of the body, with a copy of an argument wherever it is named.

use hwml_model::dependencies::Dependencies;
use hwml_model::design::{Definition, Formula, Reference, ScopeId};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::{Name, Span};
use hwml_model::syntax::{
    Body, ExprId, ExprKind, Function, FunctionDecl, SignalDecl, parse_formula,
};

use super::expand::{Expansion, Parsed};
use super::lookup::Viewpoint;
use super::place::{Given, Place};
use super::{Elaborator, FunctionId, OwnFunction};

impl<'p> Elaborator<'p, '_> {
    pub(super) fn add_functions(&mut self, scope: ScopeId, decls: &'p [FunctionDecl]) {
        for decl in decls {
            let id = self.functions.push(OwnFunction { scope, decl, is_cyclic: false });
            if let Some(first) = self.names[scope].functions.insert(decl.name.text.clone(), id) {
                let message = format!("two functions are called `{}`", decl.name.text);
                let error = Diagnostic::new(Code::Schema, decl.name.span, message);
                let error = error.also(self.functions[first].decl.name.span, "the other one");
                self.report(scope, error.help("rename one of them"));
            }
        }
    }

    /// Reports the names that a body gets wrong, even if nothing calls it, and the functions that call themselves.
    pub(super) fn check_functions(&mut self) {
        let mut calls = Vec::new();
        for id in self.functions.ids() {
            let OwnFunction { scope, decl, .. } = self.functions[id];
            let Some(body) = &decl.body else { continue };
            let mut place = Place::new(Viewpoint::of(scope), None);
            place.names.extend(decl.arguments.iter().map(|name| (&**name, Given::Anything)));
            let (_, reports) = Expansion::new(self, place.from, true).formula(place, body);
            reports.into_iter().for_each(|report| self.report(scope, report));
            let parsed = parse_formula(body, &self.oracle(scope), &mut Vec::new());
            for node in &parsed.nodes {
                if let ExprKind::Call(Function::Own, arguments) = &node.kind {
                    calls.extend(self.called(scope, &parsed, arguments).map(|called| (id, called)));
                }
            }
        }
        for found in Dependencies::new(self.functions.len(), calls).loops() {
            found.members.iter().for_each(|&id| self.functions[id].is_cyclic = true);
            let route = found.route.iter().chain(&found.route[..1]);
            let route = Vec::from_iter(route.map(|&id| &*self.functions[id].decl.name.text));
            let OwnFunction { scope, decl, .. } = self.functions[found.route[0]];
            let message = format!("`{}` calls itself: {}", decl.name.text, route.join(" → "));
            let help =
                "a function is expanded at each call, so it cannot recurse; use a comprehension";
            self.report(scope, Diagnostic::new(Code::Cycle, decl.name.span, message).help(help));
        }
    }

    /// The function of a call, whose first argument is its name.
    fn called(
        &self,
        scope: ScopeId,
        parsed: &Parsed<'_>,
        arguments: &[ExprId],
    ) -> Option<FunctionId> {
        self.function(scope, parsed.reference_under(arguments[0])?)
    }

    /// Moves each signal that holds a part of an argument to the signal that it came from. It then runs
    /// when that does, and a fault in it names that.
    pub(super) fn adopt_arguments(&mut self) {
        let mut orphans = std::mem::take(&mut self.hoisted);
        let mut owners =
            Vec::from_iter(self.design.signals.ids().filter(|id| !orphans.contains(id)));
        while let Some(owner) = owners.pop().filter(|_| !orphans.is_empty()) {
            let signal = &self.design.signals[owner];
            let (scope, name, state) = (signal.scope, signal.decl.name.clone(), signal.decl.state);
            for id in Vec::from_iter(signal.reads().filter(|id| orphans.remove(id))) {
                let decl = SignalDecl { state, ..SignalDecl::new(name.clone(), Body::Built) };
                (self.design.signals[id].scope, self.design.signals[id].decl) =
                    (scope, decl.into());
                owners.push(id);
            }
        }
    }
}

impl Expansion<'_, '_, '_> {
    /// Expands the call at `span`. The first of `arguments` is the function's name.
    pub fn own_call(
        &mut self,
        parsed: &Parsed<'_>,
        arguments: &[ExprId],
        span: Span,
        place: &Place<'_>,
        into: &mut Formula,
    ) -> Option<ExprId> {
        let function = self.elaborator.called(place.from.scope, parsed, arguments)?;
        let OwnFunction { scope, decl, is_cyclic } = self.elaborator.functions[function];
        let (body, name, arguments) = (decl.body.as_ref()?, arguments[0], &arguments[1..]);
        if arguments.len() != decl.arguments.len() {
            return self.fail(wrong_count(decl, arguments.len(), parsed.nodes[name].span));
        }
        if self.is_outline {
            let parts = arguments.iter().map(|&argument| self.copy(parsed, argument, place, into));
            let kind = ExprKind::Array(parts.collect());
            return Some(into.push(kind, span, span));
        }
        let mut given = |&argument: &ExprId| {
            let formula = self.part(parsed, argument, place);
            self.hoist_memory(formula)
        };
        let given = Vec::from_iter(arguments.iter().map(&mut given));
        if is_cyclic {
            return None;
        }
        let inner = Place {
            from: Viewpoint::of(scope),
            names: decl
                .arguments
                .iter()
                .map(|name| &**name)
                .zip(given.iter().map(Given::Argument))
                .collect(),
            called: Some(self.elaborator.sources.as_called(body.span.file, span)),
            depth: place.depth,
        };
        // The body is parsed for each call, so a long text costs more, however few terms it has.
        self.spend(1 + body.text.len() / 64);
        // Its own errors have been reported with the function.
        let body = parse_formula(body, &self.elaborator.oracle(scope), &mut Vec::new());
        Some(self.copy(&body, body.root(), &inner, into))
    }

    /// Gives each call with memory in an argument a signal of its own, which all copies of the argument
    /// share. Otherwise `square(noise())` would multiply two different numbers.
    fn hoist_memory(&mut self, mut argument: Formula) -> Formula {
        let (mut is_inside, mut has_any) = (argument.nodes.parallel(false), false);
        for id in argument.nodes.ids().rev() {
            let node = &argument.nodes[id];
            let remembers =
                matches!(node.kind, ExprKind::Call(function, _) if function.has_memory());
            if remembers || is_inside[id] {
                node.kind.operands().for_each(|operand| is_inside[operand] = true);
            }
            if remembers && !is_inside[id] {
                let decl = SignalDecl::new(
                    Name { text: "_argument".into(), span: node.span },
                    Body::Built,
                );
                let definition = Definition::Formula(argument.subtree(id));
                let helper = self.elaborator.add_helper(self.home.scope, decl, definition);
                self.elaborator.hoisted.insert(helper);
                (argument.nodes[id].kind, has_any) =
                    (ExprKind::Reference(Reference::Signal(helper)), true);
            }
        }
        if has_any { argument.subtree(argument.root()) } else { argument }
    }
}

fn wrong_count(decl: &FunctionDecl, given: usize, span: Span) -> Diagnostic {
    let (name, wanted) = (&decl.name.text, decl.arguments.len());
    let plural = if wanted == 1 { "" } else { "s" };
    let message = format!("`{name}` takes {wanted} argument{plural}, but is given {given}");
    Diagnostic::new(Code::TypeMismatch, span, message)
        .also(decl.name.span, "defined here")
        .help(format!("call it as `{name}({})`", decl.arguments.join(", ")))
}
