//! Completes names, states, functions and units inside a formula.

mod scope;
mod typed;

use hwml_compiler::design::{BUILT_INS, Design, Meaning, Role, ScopeId, ScopeKind, Type};
use hwml_compiler::syntax::Function;
use hwml_compiler::unit_system::named_units;
use ls_types::{CompletionItem, CompletionItemKind};

use crate::analysis::Analysis;
use crate::hover::headline;
use crate::occurrences::enum_of;
use crate::workspace::Cursor;
use typed::Wanted;

const KEYWORDS: [&str; 3] = ["prev", "true", "false"];
/// The prefixes that are offered. A model may use any other too.
const PREFIXES: [&str; 6] = ["n", "u", "m", "c", "k", "M"];

pub fn complete(cursor: &Cursor<'_>) -> Vec<CompletionItem> {
    let is_fmfl = cursor.path.extension().is_some_and(|extension| extension == "fmfl");
    let Some(wanted) = Wanted::after(&cursor.text[..cursor.offset], is_fmfl) else {
        return Vec::new();
    };
    if wanted == Wanted::Unit {
        return units();
    }
    let names = scope::with_scope(cursor, |analysis, design, scope| {
        let reach = Reach { analysis, design, scope };
        match &wanted {
            Wanted::Member(path) => reach.members(path),
            Wanted::State(path) => reach.states(path),
            Wanted::Name | Wanted::Unit => reach.names(),
        }
    });
    let mut items = names.unwrap_or_default();
    if wanted == Wanted::Name {
        let own = items.len();
        let functions = Function::callable();
        items.extend(functions.map(|function| {
            item(function.name(), CompletionItemKind::FUNCTION, function.signature())
        }));
        let words = BUILT_INS.iter().map(|&(name, _)| name).chain(KEYWORDS);
        items.extend(words.map(|name| item(name, CompletionItemKind::KEYWORD, "")));
        // The model's own names come first.
        for (at, item) in items.iter_mut().enumerate() {
            item.sort_text = Some(format!("{}{}", u8::from(at >= own), item.label));
        }
    }
    items
}

fn item(label: &str, kind: CompletionItemKind, detail: &str) -> CompletionItem {
    let detail = Some(detail.to_owned()).filter(|detail| !detail.is_empty());
    CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        detail,
        ..CompletionItem::default()
    }
}

fn units() -> Vec<CompletionItem> {
    let mut names = Vec::new();
    for (spellings, takes_prefixes) in named_units() {
        names.extend(spellings.iter().map(|&name| name.to_owned()));
        let prefixes = PREFIXES.iter().filter(|_| takes_prefixes);
        names.extend(prefixes.map(|prefix| [prefix, spellings[0]].concat()));
    }
    names.sort();
    names.dedup();
    names.iter().map(|name| item(name, CompletionItemKind::UNIT, "")).collect()
}

/// What a formula in `scope` can name.
struct Reach<'a> {
    analysis: &'a Analysis,
    design: &'a Design,
    scope: ScopeId,
}

impl Reach<'_> {
    fn role(&self, meaning: Meaning) -> Option<Role> {
        match meaning {
            Meaning::Signal(id) => Some(self.design.signals[id].role),
            Meaning::Scope(_) | Meaning::Function(_) => None,
        }
    }

    /// The nearest come first. A component's nodes see only their own component, and parameters.
    fn in_reach(&self) -> impl Iterator<Item = (&str, Meaning)> {
        let is_isolated = self.design.scopes[self.scope].kind == ScopeKind::Component;
        self.design.outward(self.scope).flat_map(move |scope| {
            let is_seen = move |meaning: Meaning| match self.role(meaning) {
                Some(Role::Parameter) => true,
                Some(Role::Output | Role::Result) => false,
                _ => !is_isolated || scope == self.scope,
            };
            let members = self.design.name_index.scopes[scope].members.iter();
            members
                .map(|(name, meaning)| (&**name, *meaning))
                .filter(move |&(_, meaning)| is_seen(meaning))
        })
    }

    /// What `scope` shows to the outside.
    fn inside(&self, scope: ScopeId) -> impl Iterator<Item = (&str, Meaning)> {
        let members = self.design.name_index.scopes[scope].members.iter();
        let members = members.map(|(name, meaning)| (&**name, *meaning));
        members.filter(|&(_, meaning)| self.role(meaning) != Some(Role::Node))
    }

    fn follow(&self, path: &[&str]) -> Option<Meaning> {
        let (first, rest) = path.split_first()?;
        let mut meaning = self.in_reach().find(|(name, _)| name == first)?.1;
        for step in rest {
            meaning = self.inside(self.scope_of(meaning)?).find(|(name, _)| name == step)?.1;
        }
        Some(meaning)
    }

    /// The instances of a `count` are all alike, so the first stands for them.
    fn scope_of(&self, meaning: Meaning) -> Option<ScopeId> {
        let Meaning::Scope(scope) = meaning else { return None };
        let first = format!("{}[0]", self.design.scopes[scope].path);
        Some(self.design.scopes.ids_where(|other| *other.path == first).next().unwrap_or(scope))
    }

    fn items<'n>(&self, names: impl Iterator<Item = (&'n str, Meaning)>) -> Vec<CompletionItem> {
        let (mut seen, program) =
            (std::collections::HashSet::new(), self.analysis.compilation.program.as_ref());
        let names = names.filter(|&(name, _)| !name.ends_with(']') && seen.insert(name));
        let items = names.map(|(name, meaning)| match meaning {
            Meaning::Signal(id) => {
                item(name, CompletionItemKind::VARIABLE, &headline(self.design, program, id))
            }
            Meaning::Scope(_) | Meaning::Function(_) => item(name, CompletionItemKind::MODULE, ""),
        });
        items.collect()
    }

    fn functions(&self, scope: ScopeId) -> impl Iterator<Item = CompletionItem> {
        self.design.name_index.scopes[scope].functions.iter().map(|(name, arguments)| {
            item(
                &name.text,
                CompletionItemKind::FUNCTION,
                &format!("{}({})", name.text, arguments.join(", ")),
            )
        })
    }

    fn names(&self) -> Vec<CompletionItem> {
        let mut items = self.items(self.in_reach());
        items.extend(self.design.outward(self.scope).flat_map(|scope| self.functions(scope)));
        items
    }

    /// What can follow `path` and a dot.
    fn members(&self, path: &[&str]) -> Vec<CompletionItem> {
        let Some(meaning) = self.follow(path) else {
            return if path.is_empty() { self.items(self.in_reach()) } else { Vec::new() };
        };
        if let Some(scope) = self.scope_of(meaning) {
            let mut items = self.items(self.inside(scope));
            items.extend(self.functions(scope));
            return items;
        }
        let Meaning::Signal(id) = meaning else { return Vec::new() };
        match self.design.signals[id].declared_type.as_ref().map(Type::innermost) {
            Some(Type::Struct(of)) => {
                let fields = of.fields.iter();
                fields
                    .map(|field| {
                        item(
                            &field.decl.name.text,
                            CompletionItemKind::FIELD,
                            &field.ty.to_string(),
                        )
                    })
                    .collect()
            }
            Some(Type::Enum(_)) => self.states(path),
            _ => Vec::new(),
        }
    }

    /// The values of the signal at `path`, or of every enum if that is none.
    fn states(&self, path: &[&str]) -> Vec<CompletionItem> {
        let own = match self.follow(path) {
            Some(Meaning::Signal(id)) => enum_of(self.design, id),
            _ => None,
        };
        let all = self.design.types.iter().filter_map(|named| named.ty.as_enum());
        let wanted = all.filter(|of| own.is_none_or(|own| own.name == of.name));
        wanted
            .flat_map(|of| {
                of.names().map(|name| item(name, CompletionItemKind::ENUM_MEMBER, &of.name.text))
            })
            .collect()
    }
}
