//! Connects each input to what feeds it: a `bind`, a wire or a simulation binding.

use hwml_model::design::{
    Definition, FeedKind, Formula, Meaning, ROOT, Reference, Role, ScopeId, ScopeKind, SignalId,
};
use hwml_model::diagnostic::{Code, Diagnostic, nearest};
use hwml_model::sorting::Sorting;
use hwml_model::source::{SourceStr, Span};
use hwml_model::syntax::{Body, ExprId, ExprKind, Source, WireDecl, parse_formula};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lookup::{Miss, Viewpoint};
use super::place::delay;
use super::settings::Config;
use super::{Elaborator, Member};

#[derive(Default)]
struct Feeds {
    /// Each input's last feed, and where it is written.
    last: FxHashMap<SignalId, (Definition, Span)>,
    /// A feed with an error may have been meant for one of these inputs, names or scopes, so they
    /// are not also reported as unconnected.
    excused: FxHashSet<SignalId>,
    excused_names: FxHashSet<String>,
    excused_scopes: FxHashSet<ScopeId>,
}

impl Elaborator<'_, '_> {
    pub(super) fn connect(&mut self, config: &Config<'_>) {
        let mut feeds = Feeds::default();
        let inputs: Vec<SignalId> = self
            .design
            .signals
            .ids()
            .filter(|&id| self.design.signals[id].role == Role::Input)
            .collect();

        // The last feed wins: an input's own `bind`, then its module's, then the wires.
        for &input in &inputs {
            let (decl, scope) =
                (self.design.signals[input].decl.clone(), self.design.signals[input].scope);
            if let Body::Input(Some(bind)) = &decl.body {
                let outer = self.enclosing_module(scope, input, bind);
                self.bind(&mut feeds, Viewpoint::of(outer), input, bind);
            }
        }
        for (scope, instance) in self.instances.clone() {
            feeds.excused_scopes.extend(instance.damaged.then_some(scope));
            for (name, bind) in &instance.binds {
                match self.bound_input(scope, name) {
                    Ok(input) => self.bind(&mut feeds, self.outside(scope), input, bind),
                    Err(meant) => feeds.excused.extend(meant),
                }
            }
        }
        // An outer module's wires come after those of the modules inside it.
        let mut modules = self.modules.clone();
        modules.retain(|(_, module)| !module.wires.is_empty());
        modules.order_by_cached_key(|&(scope, _)| std::cmp::Reverse(self.outward(scope).count()));
        for (scope, module) in modules {
            for wire in &module.wires {
                self.wire(&mut feeds, scope, wire);
            }
        }

        let mut simulated = self.sim_bindings(&mut feeds, config.sim_bindings);
        for input in inputs {
            self.settle(input, simulated.remove(&input), &mut feeds);
        }
    }

    /// The module that an input's own `bind` is a formula of. A cell bound to its own name means
    /// the one outside.
    fn enclosing_module(&self, scope: ScopeId, input: SignalId, bind: &SourceStr) -> ScopeId {
        let own = &self.design.scopes[scope];
        let is_outside = own.kind == ScopeKind::Component
            || bind.text.trim() == self.design.signals[input].name();
        own.parent.filter(|_| is_outside).unwrap_or(scope)
    }

    /// The input that a key of an instance's `bind` names, which may be a path into the instance.
    fn bound_input(
        &mut self,
        instance: ScopeId,
        key: &hwml_model::source::Name,
    ) -> Result<SignalId, Option<SignalId>> {
        let (mut scope, mut name) = (instance, key.clone());
        while let Some((first, rest)) = name.text.split_once(['.', '/'])
            && let Some(&Member::Scope(child)) = self.names[scope].members.get(first)
        {
            let start = key.span.end.saturating_sub(name.text.len() as u32);
            let step = Span { start, end: start + first.len() as u32, ..key.span };
            self.mention(step, Meaning::Scope(child));
            (scope, name.text) = (child, rest.into());
        }
        self.member_of(scope, &name, Role::Input)
    }

    fn bind(&mut self, feeds: &mut Feeds, from: Viewpoint, input: SignalId, text: &SourceStr) {
        let definition = Definition::fed_by(self.formula(from, text));
        self.feed(feeds, from.scope, input, definition, text.span);
    }

    fn wire(&mut self, feeds: &mut Feeds, scope: ScopeId, wire: &WireDecl) {
        let from = Viewpoint::of(scope);
        let help =
            "name the signal here, and compute with it in `transform`, where it is called `value`";
        let source =
            wire.from.as_ref().map(|text| self.source(from, text, "a wire's `from`", help));
        let definition = match (source, &wire.transform) {
            (None, _) => Definition::Broken,
            (Some(source), None) => {
                self.design.plain_wires.extend(wire.first_key.map(|key| (source.span(), key)));
                Definition::Feed(FeedKind::Connection, source)
            }
            (Some(source), Some(text)) => {
                Definition::Feed(FeedKind::Computed, self.formula_with(from, text, Some(&source)))
            }
        };
        let Some(to) = &wire.to else {
            feeds.excused_scopes.insert(scope);
            return;
        };
        if let Some(input) = self.fed_input(feeds, scope, to) {
            self.feed(feeds, scope, input, definition, to.span);
        }
    }

    fn feed(
        &mut self,
        feeds: &mut Feeds,
        scope: ScopeId,
        input: SignalId,
        definition: Definition,
        span: Span,
    ) {
        if let Some((_, earlier)) = feeds.last.insert(input, (definition, span)) {
            let warning = Diagnostic::new(
                Code::FanIn,
                span,
                format!("`{}` is fed more than once", self.design.path(input)),
            )
            .label("this feed wins")
            .also(earlier, "this one is ignored")
            .help("remove one, or combine both values in a cell and feed that");
            self.report(scope, warning);
        }
    }

    /// The input that a wire's `to` or a binding's key names.
    fn fed_input(
        &mut self,
        feeds: &mut Feeds,
        scope: ScopeId,
        text: &SourceStr,
    ) -> Option<SignalId> {
        let parsed = parse_formula(text, &self.oracle(scope), &mut Vec::new());
        let not_an_input = |what: &str| {
            let message = format!("only an input can be fed, and `{}` is {what}", text.text);
            Diagnostic::new(Code::UnknownReference, text.span, message)
                .help("name a component's input, or a cell with `input`")
        };
        let mut searched = None;
        let error = match &*parsed.nodes {
            [hwml_model::syntax::ExprNode { kind: ExprKind::Reference(path), .. }]
                if !path.is_prev =>
            {
                match self.lookup(Viewpoint { is_feeding: true, ..Viewpoint::of(scope) }, path) {
                    Ok((Reference::Signal(id), used)) if used == path.segments.len() => {
                        let signal = &self.design.signals[id];
                        searched = Some(signal.scope);
                        match (signal.role, &signal.decl.body) {
                            (Role::Input, _) => return Some(id),
                            (_, Body::Broken) => None,
                            (Role::Output | Role::Result, _) => Some(not_an_input("an output")),
                            _ => Some(not_an_input("not one").also(signal.span(), "declared here")),
                        }
                    }
                    Ok(_) => Some(not_an_input("not a whole one")),
                    Err(miss) => {
                        if let Miss::NoMember(inside, _) | Miss::NotAValue(inside) = miss {
                            searched = Some(inside);
                        } else if let Miss::HiddenNode(node) = miss {
                            searched = Some(self.design.signals[node].scope);
                        }
                        self.explain(miss, scope, path, text.span)
                    }
                }
            }
            // `cell[3].volts`.
            [.., hwml_model::syntax::ExprNode { kind: ExprKind::Field(..), .. }]
                if self.has_counts =>
            {
                let formula =
                    self.formula(Viewpoint { is_feeding: true, ..Viewpoint::of(scope) }, text);
                match formula.nodes[formula.root()].kind {
                    ExprKind::Reference(Reference::Signal(id))
                        if self.design.signals[id].role == Role::Input =>
                    {
                        return Some(id);
                    }
                    _ => (!formula.is_broken()).then(|| not_an_input("not one")),
                }
            }
            _ => Some(not_an_input("not the path of one")),
        };
        self.excuse(feeds, searched, text);
        error.into_iter().for_each(|error| self.report(scope, error));
        None
    }

    /// Spares the input that a bad feed was probably meant for from being called unconnected too.
    fn excuse(&self, feeds: &mut Feeds, searched: Option<ScopeId>, text: &SourceStr) {
        let name = text.text.rsplit(['.', '/']).next().unwrap_or_default();
        let Some(scope) = searched else {
            feeds.excused_names.insert(name.to_owned());
            return;
        };
        let members = &self.names[scope].members;
        match nearest(name, members.keys().map(|name| &**name)).and_then(|near| members.get(near)) {
            Some(&Member::Signal(meant)) if self.design.signals[meant].role == Role::Input => {
                _ = feeds.excused.insert(meant)
            }
            _ => _ = feeds.excused_scopes.insert(scope),
        }
    }

    fn sim_bindings(
        &mut self,
        feeds: &mut Feeds,
        bindings: &[(SourceStr, SourceStr)],
    ) -> FxHashMap<SignalId, Definition> {
        let mut bound = Feeds::default();
        for (key, text) in bindings {
            let help = "compute the value in a cell of the `sim_` scope, and name that";
            let mut source: Formula =
                self.source(Viewpoint::of(ROOT), text, "a simulation binding", help);
            delay(&mut source, ExprId::default());
            if let Some(input) = self.fed_input(feeds, ROOT, key) {
                self.feed(
                    &mut bound,
                    ROOT,
                    input,
                    Definition::Feed(FeedKind::Simulated, source),
                    key.span,
                );
            }
        }
        bound.last.into_iter().map(|(input, (definition, _))| (input, definition)).collect()
    }

    fn settle(&mut self, input: SignalId, simulated: Option<Definition>, feeds: &mut Feeds) {
        let fed = feeds.last.remove(&input).map(|(definition, _)| definition);
        let signal = &self.design.signals[input];
        let (decl, scope) = (signal.decl.clone(), signal.scope);
        let is_in_entry_file = self.outward(scope).all(|around| {
            !matches!(self.design.scopes[around].kind, ScopeKind::Instance | ScopeKind::Import)
        });
        let is_external = fed.is_none()
            && decl.source.is_some_and(|source| source != Source::Parent || is_in_entry_file);
        let own = match fed {
            None if is_external => Some(Definition::External),
            None => decl.value.clone().map(Definition::Literal),
            fed => fed,
        };
        let (active, standby) = match simulated {
            Some(simulated) if self.design.settings.sim => (Some(simulated), own),
            simulated => (own, simulated),
        };
        if let Some(feed @ Definition::Feed(..)) = standby {
            let twin = self.add_signal(scope, &decl, Role::Standby);
            self.design.signals[twin].definition = feed;
        }
        let is_excused = || {
            decl.damaged
                || feeds.excused.contains(&input)
                || feeds.excused_names.contains(&*decl.name.text)
                || self.outward(scope).any(|around| {
                    feeds.excused_scopes.contains(&around)
                        || (around != scope && self.names[around].is_damaged)
                })
        };
        if active.is_none() && !is_excused() {
            self.report_unconnected(input);
        }
        let signal = &mut self.design.signals[input];
        (signal.definition, signal.is_external) =
            (active.unwrap_or(Definition::Broken), is_external);
    }

    fn report_unconnected(&mut self, input: SignalId) {
        let signal = &self.design.signals[input];
        let name = signal.name();
        let help = match self.design.scopes[signal.scope].kind {
            ScopeKind::Instance => format!(
                "add `\"bind\": {{ \"{name}\": … }}` beside the instance's `use`, or give the input a default"
            ),
            ScopeKind::Component => {
                "wire it or `bind` it, or give it a `default` or a `source` such as `hardware`"
                    .to_owned()
            }
            _ => "wire it or `bind` it, or give it a default `value`".to_owned(),
        };
        let message = format!("nothing feeds the input `{}`", self.design.path(input));
        self.report(
            signal.scope,
            Diagnostic::new(Code::UnconnectedInput, signal.span(), message).help(help),
        );
    }
}
