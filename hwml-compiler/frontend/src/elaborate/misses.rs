//! Writes the error for a path that names nothing, with a suggestion.

use hwml_model::design::{BUILT_INS, Role, ScopeId, ScopeKind};
use hwml_model::diagnostic::{Change, Code, Diagnostic, listed, nearest};
use hwml_model::sorting::Sorting;
use hwml_model::source::Span;
use hwml_model::syntax::{Function, Path, Segment};

use super::lookup::Miss;
use super::{Elaborator, Member};

impl Elaborator<'_, '_> {
    pub(super) fn explain(
        &self,
        miss: Miss,
        scope: ScopeId,
        path: &Path<'_>,
        span: Span,
    ) -> Option<Diagnostic> {
        let unknown =
            |span: Span, message: String| Diagnostic::new(Code::UnknownReference, span, message);
        Some(match miss {
            Miss::Silent => return None,
            Miss::Unknown => {
                let at = path.segments[0].span.to(path.segments[path.segments.len() - 1].span);
                self.suggest(
                    unknown(at, format!("nothing is called `{path}` here")).label("not found"),
                    scope,
                    path,
                )
            }
            Miss::NoMember(inside, position) => {
                let missing = path.segments[position];
                let names = self.shown_names(inside);
                let near = nearest(missing.name, names.iter().copied());
                let message = format!(
                    "`{path}` does not exist: {} has no `{}`",
                    self.describe(inside),
                    missing.name
                );
                unknown(span, message)
                    .label("not found")
                    .did_you_mean(missing.span, near, || format!("it has {}", listed(&names)))
            }
            Miss::Instances(group, _) => {
                let (name, count) =
                    (&self.design.scopes[group].path, self.names[group].instances.len());
                unknown(span, format!("`{name}` is {count} instances, and this needs one of them"))
                    .help(format!(
                        "give its number, as in `{name}[0]`; or use `bind` beside `count`"
                    ))
            }
            Miss::NotAValue(inside) => {
                let names = self
                    .shown_names(inside)
                    .into_iter()
                    .take(4)
                    .map(|name| format!("{path}.{name}"));
                unknown(span, format!("`{path}` is {}, not a value", self.describe(inside)))
                    .help(format!("name a signal in it; there are {}", listed(names)))
            }
            Miss::HiddenNode(node) => {
                let node = &self.design.signals[node];
                unknown(span, format!("`{path}` is a node, which only its own component can see"))
                    .also(node.span(), "a node")
                    .help(format!(
                        "add `\"{}\": {{}}` to the `outputs` of {}",
                        node.name(),
                        self.describe(node.scope)
                    ))
                    .fix(
                        "Add the output",
                        self.names[node.scope]
                            .new_output
                            .map(|opening| opening.insert(format!("\"{}\": {{}}", node.name()))),
                    )
            }
            Miss::Isolated => {
                let name = path.segments.last().map_or("", |last| last.name);
                let is_taken = self.names[scope].members.contains_key(name);
                let name = if is_taken { format!("{name}In") } else { name.to_owned() };
                let message =
                    format!("{} cannot read `{path}`, which is outside it", self.describe(scope));
                let help = format!(
                    "add `\"{name}\": {{ \"bind\": \"{path}\" }}` to its `inputs`, and read `{name}`"
                );
                let written = path.segments[0].span.to(span.back());
                let changes =
                    self.names[scope].new_input.filter(|_| path.ups == 0).map(|opening| {
                        [
                            opening.insert(format!("\"{name}\": {{ \"bind\": \"{path}\" }}")),
                            Change::Replace(written, name.clone()),
                        ]
                    });
                Diagnostic::new(Code::Isolation, span, message)
                    .label("outside the component")
                    .help(help)
                    .fix("Add the input", changes.into_iter().flatten())
            }
            Miss::AboveRoot => unknown(span, format!("`{path}` starts above the top of the model"))
                .help("remove a `../`"),
        })
    }

    pub(super) fn describe(&self, scope: ScopeId) -> String {
        let scope = &self.design.scopes[scope];
        match scope.kind {
            _ if scope.parent.is_none() => format!("the module `{}`", self.design.stem),
            ScopeKind::Component => format!("the component `{}`", scope.path),
            ScopeKind::Settings => format!("`{}`", scope.path),
            _ => format!("the module `{}`", scope.path),
        }
    }

    /// The names that a scope shows to the outside.
    fn shown_names(&self, scope: ScopeId) -> Vec<&str> {
        let is_shown = |member: &Member| match *member {
            Member::Signal(id) => self.design.signals[id].role != Role::Node,
            Member::Scope(child) => self.design.scopes[child].kind != ScopeKind::Settings,
        };
        let names = &self.names[scope];
        let members =
            names.members.iter().filter(|(_, member)| is_shown(member)).map(|(name, _)| &**name);
        let mut shown: Vec<&str> =
            members.chain(names.outputs.keys().map(|name| &**name)).take(2_000).collect();
        shown.order();
        shown.dedup();
        shown
    }

    /// Adds the help for a path whose first name is unknown.
    fn suggest(&self, error: Diagnostic, scope: ScopeId, path: &Path<'_>) -> Diagnostic {
        let Segment { name: first, span, .. } = path.segments[0];
        let slashed = 1 + path.segments.iter().filter(|segment| segment.after_slash).count();
        if slashed > 1 {
            let file = path.segments[..slashed]
                .iter()
                .map(|segment| segment.name)
                .collect::<Vec<_>>()
                .join("/");
            let near = nearest(&file, self.imports.keys().map(String::as_str));
            return error.did_you_mean(span.to(path.segments[slashed - 1].span), near, || {
                format!("add `{file}` to `_imports`")
            });
        }
        let is_component = self.design.scopes[scope].kind == ScopeKind::Component;
        let in_reach = self.outward(scope).flat_map(|around| {
            let names = &self.names[around];
            let is_parameter = |member: &Member| matches!(*member, Member::Signal(id) if self.design.signals[id].role == Role::Parameter);
            let members = names.members.iter().filter(move |(_, member)| !is_component || around == scope || is_parameter(member));
            members.map(|(name, _)| name).chain(names.aliases.keys()).map(|name| &**name)
        });
        let globals = BUILT_INS
            .iter()
            .map(|(name, _)| *name)
            .chain(["true", "false", "_config", "_meta", "prev"]);
        if let Some(near) =
            nearest(first, globals.chain(in_reach).chain(self.imports.keys().map(String::as_str)))
        {
            let error =
                error.did_you_mean(span, Some(near).filter(|&near| near != first), String::new);
            return if near == "prev" { error.help("write `prev.name`") } else { error };
        }
        let elsewhere =
            self.names.iter().take(2_000).find_map(|names| match names.members.get(first) {
                Some(&Member::Signal(id))
                    if self.design.signals[id].role != Role::Node && !is_component =>
                {
                    Some(id)
                }
                _ => None,
            });
        let near = elsewhere.map(|id| self.design.path(id));
        error.did_you_mean(span, near.as_deref(), || match Function::named(first) {
            Some(function) => format!("call it: `{}`", function.signature()),
            None if is_component => {
                format!("add an input or a node called `{first}` to the component")
            }
            None => {
                format!("add a cell called `{first}`; text goes in quotes, as in `'{first}'`")
            }
        })
    }
}
