//! Warnings about how signals depend on each other.

use hwml_model::dependencies::Dependencies;
use hwml_model::design::{
    Definition, Design, FeedKind, Reference, Role, ScopeKind, Signal, SignalId,
};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::sorting::Sorting;
use rustc_hash::FxHashMap;

use super::Reach;

pub(super) fn report(design: &Design, reach: &Reach, diagnostics: &mut Diagnostics) {
    for (id, signal) in design.signals.entries() {
        let is_formula = matches!(signal.definition, Definition::Formula(_));
        // An FMFL assignment that a later one replaces has its line in its name.
        let may_be_unused = signal.name().starts_with('_') || signal.name().contains('@');
        let is_part = signal.role == Role::Helper
            || design.scopes[signal.scope].is_block
            || (design.scopes[signal.scope].kind == ScopeKind::Stream
                && signal.role != Role::Result);
        if is_formula && !reach.is_used[id] && !may_be_unused && !is_part {
            design.report(id, unused(signal), diagnostics);
        }
        implicit_state(design, id, diagnostics);
    }
    component_loops(design, diagnostics);
}

fn unused(signal: &Signal) -> Diagnostic {
    let name = signal.name();
    let mend =
        if signal.role == Role::Node { "add it to `outputs`" } else { "give it an `output`" };
    Diagnostic::new(Code::Unused, signal.span(), format!("`{name}` reaches no output"))
        .help(format!("{mend}, remove it, or call it `_{name}`"))
}

fn implicit_state(design: &Design, id: SignalId, diagnostics: &mut Diagnostics) {
    let reader = &design.signals[id];
    if reader.decl.state || matches!(reader.definition, Definition::Feed(FeedKind::Simulated, _)) {
        return;
    }
    for (reference, span) in reader.references() {
        let Reference::Prev(read) = reference else {
            continue;
        };
        let signal = &design.signals[read];
        let shown = match &signal.definition {
            Definition::Feed(FeedKind::From, from) => {
                from.only_reference().and_then(|node| node.signal())
            }
            _ => None,
        };
        if !signal.decl.state
            && signal.role != Role::Helper
            && !shown.is_some_and(|node| design.signals[node].decl.state)
        {
            let message =
                format!("this keeps `{}` between ticks, but nothing says so", signal.name());
            let owner = if reader.role == Role::Assertion || read == id {
                String::new()
            } else {
                format!(" or to `{}`", reader.name())
            };
            let help = format!("add `\"state\": true` to `{}`{owner}", signal.name());
            let keeper = if matches!(signal.role, Role::Parameter | Role::Setting) {
                reader
            } else {
                signal
            };
            let change =
                keeper.decl.add("\"state\": true").or_else(|| reader.decl.add("\"state\": true"));
            design.report(
                id,
                Diagnostic::new(Code::ImplicitState, span, message)
                    .help(help)
                    .fix("Mark it as state", change),
                diagnostics,
            );
        }
    }
}

/// Rings of components that feed each other directly and in the same tick.
fn component_loops(design: &Design, diagnostics: &mut Diagnostics) {
    let is_component = |signal: &Signal| design.scopes[signal.scope].kind == ScopeKind::Component;
    let mut feeds = FxHashMap::default();
    for (id, input) in design
        .signals
        .entries()
        .filter(|(_, signal)| signal.role == Role::Input && is_component(signal))
    {
        for (reference, span) in
            input.formula().into_iter().flat_map(|formula| formula.references())
        {
            if let Reference::Signal(source) = *reference
                && is_component(&design.signals[source])
            {
                feeds.entry((design.signals[source].scope, input.scope)).or_insert((id, span));
            }
        }
    }
    if feeds.is_empty() {
        return;
    }
    let mut edges: Vec<_> = feeds.keys().copied().collect();
    edges.order();
    for ring in Dependencies::new(design.scopes.len(), edges).loops() {
        let (first, last) = (ring.route[0], ring.route[ring.route.len() - 1]);
        let Some(&(input, span)) = feeds.get(&(last, first)) else {
            continue;
        };
        let names: Vec<&str> =
            ring.route.iter().chain([&first]).map(|&scope| &*design.scopes[scope].path).collect();
        let message = format!("these components are wired in a ring: {}", names.join(" → "));
        let help = "it runs, since no signal needs itself; split a component to open the ring, or allow `component-loop`";
        let warning = Diagnostic::new(Code::ComponentLoop, span, message)
            .label("this closes the ring")
            .help(help);
        design.report(input, warning, diagnostics);
    }
}
