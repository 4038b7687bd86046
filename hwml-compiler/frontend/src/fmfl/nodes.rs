//! Turns each assignment into a node of its own, so that no later stage sees textual order.
//!
//! A name's last assignment is the node of that name. An earlier one is `name@line`.

use std::sync::Arc;

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics, listed, nearest};
use hwml_model::source::{Name, Sources};
use hwml_model::syntax::{Body, ComponentDecl, Expr, ExprKind, SignalDecl};
use rustc_hash::FxHashMap;

use super::blocks::{Assignment, Behaviour};

/// Adds the nodes of `behaviour` to a component that has its ports and parameters.
pub fn add_nodes(
    component: &mut ComponentDecl,
    behaviour: &Behaviour,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    component.damaged |= behaviour.damaged;
    let given: Vec<&Arc<SignalDecl>> = component.inputs.iter().chain(&component.nodes).collect();
    let assignments = || behaviour.init.iter().chain(&behaviour.equations);
    let mut names = Names {
        latest: given.iter().enumerate().map(|(member, decl)| (&*decl.name.text, member)).collect(),
        last: assignments()
            .enumerate()
            .map(|(index, assignment)| (&*assignment.target.text, index))
            .collect(),
        ports: component
            .outputs
            .iter()
            .chain(&component.result)
            .rev()
            .filter_map(|port| Some((source_of(port)?, &**port)))
            .collect(),
        given,
        is_damaged: component.damaged,
        diagnostics,
    };
    let mut nodes = Vec::new();
    for (index, assignment) in assignments().enumerate() {
        let formula = names.resolve(assignment, index < behaviour.init.len());
        let Name { text, span } = &assignment.target;
        let is_writable = names.check_writable(&assignment.target);
        let is_final = is_writable && names.last[&**text] == index;
        let line = sources.file(span.file).line_of(span.start).0 + 1;
        let name = Name {
            text: if is_final { text.clone() } else { format!("{text}@{line}").into() },
            span: *span,
        };
        let mut node = SignalDecl::new(name, Body::Assignment(Arc::new(formula)));
        if let Some(port) = names.ports.get(&**text).filter(|_| is_final) {
            // With the port's declaration, a wrong type or unit is reported at the assignment.
            (node.type_name, node.unit) = (port.type_name.clone(), port.unit.clone());
        }
        if is_writable {
            names.latest.insert(text, names.given.len() + nodes.len());
        }
        nodes.push(Arc::new(node));
    }
    for port in component.outputs.iter().chain(&component.result) {
        nodes.extend(names.stand_in_for_unassigned(port));
    }
    component.nodes.extend(nodes);
}

/// The name that an output shows, unless it shows a part of something.
fn source_of(port: &SignalDecl) -> Option<&str> {
    match &port.body {
        Body::From(source) => Some(source.text.trim()).filter(|name| !name.contains(['.', '['])),
        _ => None,
    }
}

struct Names<'a> {
    /// The inputs and the declared nodes, which are the component's first members.
    given: Vec<&'a Arc<SignalDecl>>,
    /// The member that each name stands for so far.
    latest: FxHashMap<&'a str, usize>,
    /// The position of each name's last assignment.
    last: FxHashMap<&'a str, usize>,
    /// The first output that shows each name.
    ports: FxHashMap<&'a str, &'a SignalDecl>,
    is_damaged: bool,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Names<'a> {
    fn given(&self, name: &str) -> Option<&'a SignalDecl> {
        self.given.get(*self.latest.get(name)?).map(|decl| &***decl)
    }

    fn resolve(&mut self, assignment: &Assignment, is_init: bool) -> Expr<usize> {
        let mut formula = Expr::default();
        assignment.value.copy_into(&mut formula, |name, span, into| {
            into.push(self.read(name, is_init), span, span)
        });
        formula
    }

    fn read(&mut self, name: &Name, is_init: bool) -> ExprKind<usize> {
        let text = &*name.text;
        if let Some(decl) = self
            .given(text)
            .filter(|decl| is_init && matches!(decl.body, Body::Input(_) | Body::Formula(_)))
        {
            let message = format!(
                "`init:` cannot read the {} `{text}`, which has no value before the first tick",
                kind_of(decl)
            );
            let error = Diagnostic::new(Code::Schema, name.span, message);
            self.diagnostics.push(error.help("move this statement to `equations:`"));
            return ExprKind::Broken;
        }
        if let Some(&member) = self.latest.get(text) {
            return ExprKind::Reference(member);
        }
        if self.last.contains_key(text) {
            return ExprKind::Int(0);
        }
        // An output that is never assigned is reported once, where it is declared.
        if !self.is_damaged && !self.ports.contains_key(text) {
            let message = format!("`{text}` is no input or parameter, and is assigned nowhere");
            let given = self.given.iter().map(|decl| &*decl.name.text);
            let error = Diagnostic::new(Code::UnknownReference, name.span, message).did_you_mean(
                name.span,
                self.nearest(text),
                || {
                    format!(
                        "FMFL sees only its own names and {}; add an input for it",
                        listed(given)
                    )
                },
            );
            self.diagnostics.push(error);
        }
        ExprKind::Broken
    }

    fn nearest(&self, name: &str) -> Option<&'a str> {
        nearest(
            name,
            self.given.iter().map(|&decl| &*decl.name.text).chain(self.last.keys().copied()),
        )
    }

    fn check_writable(&mut self, target: &Name) -> bool {
        let Some(decl) = self.given(&target.text) else {
            return true;
        };
        let message = format!("the {} `{}` is read-only", kind_of(decl), target.text);
        let error = Diagnostic::new(Code::Schema, target.span, message)
            .also(decl.name.span, "declared here");
        self.diagnostics.push(error.help("assign to a new name, and use that from here on"));
        false
    }

    /// Reports an output that nothing assigns, and gives a broken node to keep that the only error.
    fn stand_in_for_unassigned(&mut self, port: &'a SignalDecl) -> Option<Arc<SignalDecl>> {
        let name =
            source_of(port).filter(|name| !self.is_damaged && !self.latest.contains_key(name))?;
        let help = match self.nearest(name) {
            Some(near) => {
                format!("add `{name} = …` to `equations:`; or was `{near}` meant to be `{name}`?")
            }
            None => format!("add `{name} = …` to `equations:`"),
        };
        let message = format!("the FMFL file never assigns the output `{name}`");
        self.diagnostics
            .push(Diagnostic::new(Code::UnknownReference, port.name.span, message).help(help));
        self.latest.insert(name, usize::MAX);
        Some(Arc::new(SignalDecl::new(
            Name { text: name.into(), span: port.name.span },
            Body::Broken,
        )))
    }
}

fn kind_of(decl: &SignalDecl) -> &'static str {
    match decl.body {
        Body::Input(_) => "input",
        Body::Formula(_) => "node",
        _ => "parameter",
    }
}
