//! Writes the error for a path that names nothing, with a suggestion.

use super::lookup::{BUILT_INS, Miss};
use super::{Elaborator, Member};
use crate::design::{Role, ScopeId, ScopeKind};
use crate::diagnostic::{Code, Diagnostic, listed, nearest};
use crate::source::Span;
use crate::syntax::{Function, Path};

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
                unknown(at, format!("nothing is called `{path}` here"))
                    .label("not found")
                    .help(self.mend(scope, path))
            }
            Miss::NoMember(inside, position) => {
                let missing = path.segments[position];
                let names = self.shown_names(inside);
                let help = match nearest(missing.name, names.iter().copied()) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => format!("it has {}", listed(names)),
                };
                let message = format!(
                    "`{path}` does not exist: {} has no `{}`",
                    self.describe(inside),
                    missing.name
                );
                unknown(span, message).label("not found").help(help)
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
                Diagnostic::new(Code::Isolation, span, message)
                    .label("outside the component")
                    .help(help)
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
        shown.sort_unstable();
        shown.dedup();
        shown
    }

    /// What to do about a path whose first name is unknown.
    fn mend(&self, scope: ScopeId, path: &Path<'_>) -> String {
        let first = path.segments[0].name;
        let slashed = 1 + path.segments.iter().filter(|segment| segment.after_slash).count();
        if slashed > 1 {
            let file = path.segments[..slashed]
                .iter()
                .map(|segment| segment.name)
                .collect::<Vec<_>>()
                .join("/");
            return match nearest(&file, self.imports.keys().map(String::as_str)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("add `{file}` to `_imports`"),
            };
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
            return if near == "prev" {
                "write `prev.name`".to_owned()
            } else {
                format!("did you mean `{near}`?")
            };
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
        match (elsewhere, Function::named(first)) {
            (Some(id), _) => format!("did you mean `{}`?", self.design.path(id)),
            (None, Some(function)) => format!("call it: `{}`", function.signature()),
            (None, None) if is_component => {
                format!("add an input or a node called `{first}` to the component")
            }
            (None, None) => {
                format!("add a cell called `{first}`; text goes in quotes, as in `'{first}'`")
            }
        }
    }
}
