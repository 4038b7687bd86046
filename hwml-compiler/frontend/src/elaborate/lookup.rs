//! Finds the signal that a path in a formula names.

use hwml_model::design::{BUILT_INS, ROOT, Reference, Role, ScopeId, ScopeKind, SignalId, Type};
use hwml_model::syntax::{Body, LiteralKind, Path, Segment};

use super::{Elaborator, Member};

/// Where a path is written, and what for.
#[derive(Clone, Copy)]
pub(super) struct Viewpoint {
    pub scope: ScopeId,
    /// The signal whose formula it is.
    pub reader: Option<SignalId>,
    /// Whether an input is to be fed, so that it wins over an output of its name.
    pub is_feeding: bool,
    /// Whether the nodes of every component can be named, as they can in a test.
    pub sees_nodes: bool,
    /// What `index` stands for, in the `config` and the `bind` of an instance with a `count`.
    pub index: Option<usize>,
}

impl Viewpoint {
    pub fn of(scope: ScopeId) -> Self {
        Self { scope, reader: None, is_feeding: false, sees_nodes: false, index: None }
    }
}

/// A meaning, and how many segments name it. The rest name fields.
pub(super) type Found = (Reference, usize);

#[derive(Clone, Copy)]
pub(super) enum Miss {
    /// The name may have been lost to something already reported.
    Silent,
    /// Nothing in reach has the first name.
    Unknown,
    /// The scope has nothing called as the segment at this position.
    NoMember(ScopeId, usize),
    /// So many segments lead to the instances of a `count`.
    Instances(ScopeId, usize),
    /// The path ends at a scope.
    NotAValue(ScopeId),
    /// The path leads to a component's node from outside.
    HiddenNode(SignalId),
    /// A node reads beyond its component.
    Isolated,
    AboveRoot,
}

/// A possible meaning of a path's first segments.
#[derive(Clone, Copy)]
pub(super) enum Start {
    Member(Member, usize),
    BuiltIn(Reference),
}

impl Elaborator<'_, '_> {
    pub(super) fn lookup(&self, from: Viewpoint, path: &Path<'_>) -> Result<Found, Miss> {
        let outcome = self.nearest_meaning(from, path);
        self.mention_outcome(&path.segments, 0, outcome);
        outcome
    }

    /// Notes what a path has led to, but for its first `unwritten` segments.
    pub(super) fn mention_outcome(
        &self,
        segments: &[Segment<'_>],
        unwritten: usize,
        outcome: Result<Found, Miss>,
    ) {
        match outcome {
            Ok((Reference::Signal(id), used)) => {
                self.mention_signal(&segments[unwritten..used], id)
            }
            Err(Miss::Instances(scope, used) | Miss::NoMember(scope, used)) => {
                self.mention_scope(&segments[unwritten..used], scope)
            }
            _ => {}
        }
    }

    fn nearest_meaning(&self, from: Viewpoint, path: &Path<'_>) -> Result<Found, Miss> {
        let scope = self.outward(from.scope).nth(path.ups).ok_or(Miss::AboveRoot)?;
        let segments = &path.segments;
        let mut fallback = Err(Miss::Unknown);
        for start in self.starts(scope, path) {
            let outcome = match start {
                Start::BuiltIn(reference) => Ok((reference, 1)),
                Start::Member(member, used) => self.walk(member, used, segments, from),
            };
            let outcome = outcome.and_then(|found| {
                self.is_in_reach(from.scope, found.0).then_some(found).ok_or(Miss::Isolated)
            });
            // The nearest meaning hides the others, unless it cannot be what was meant.
            let is_final = match outcome {
                Ok((reference, used)) => {
                    used == segments.len() || self.may_have_fields(reference, from, &segments[used])
                }
                Err(Miss::NoMember(_, at)) => !segments[at].after_slash,
                Err(Miss::NotAValue(_) | Miss::Isolated) => false,
                Err(_) => true,
            };
            if is_final {
                return outcome;
            }
            if matches!(fallback, Err(Miss::Unknown))
                && !outcome.is_ok_and(|(_, used)| segments[used].after_slash)
            {
                fallback = outcome;
            }
        }
        match fallback {
            Err(Miss::Unknown) if self.outward(scope).any(|scope| self.names[scope].is_damaged) => {
                Err(Miss::Silent)
            }
            _ => fallback,
        }
    }

    /// The meanings of a path's start, nearest first.
    pub(super) fn starts(&self, scope: ScopeId, path: &Path<'_>) -> impl Iterator<Item = Start> {
        let first = path.segments[0].name;
        let within = move |scope: ScopeId| {
            let names = &self.names[scope];
            let alias = names.aliases.get(first).map(|&import| Member::Scope(import));
            names
                .members
                .get(first)
                .copied()
                .into_iter()
                .chain(alias)
                .map(|member| Start::Member(member, 1))
        };
        // A component counts as part of its module, whose parameters come before the built-ins.
        let is_component = self.design.scopes[scope].kind == ScopeKind::Component;
        let is_parameter = move |start: &Start| matches!(start, Start::Member(Member::Signal(id), _) if self.design.signals[*id].role == Role::Parameter);
        let parameters = self
            .outward(scope)
            .skip(1)
            .take(is_component.into())
            .flat_map(within)
            .filter(is_parameter);
        let built_ins = BUILT_INS.iter().filter(move |(name, _)| *name == first && path.ups == 0);
        let imports = std::iter::once(path).flat_map(|path| self.imported(&path.segments));
        let stem = std::iter::once(Start::Member(Member::Scope(ROOT), 1))
            .filter(move |_| first == &*self.design.stem);
        within(scope)
            .chain(parameters)
            .chain(imports)
            .chain(built_ins.map(|&(_, reference)| Start::BuiltIn(reference)))
            .chain(self.outward(scope).skip(1).flat_map(within))
            .chain(stem)
    }

    /// The imported files whose path the segments start with, longest first.
    fn imported(&self, segments: &[Segment<'_>]) -> Vec<Start> {
        let (mut found, mut prefix) = (Vec::new(), String::new());
        if self.imports.is_empty() {
            return found;
        }
        for (index, segment) in segments.iter().enumerate().take(hwml_model::source::MAX_DEPTH) {
            prefix.extend([if index > 0 { "/" } else { "" }, segment.name]);
            found.extend(
                self.imports
                    .get(&prefix)
                    .map(|&scope| Start::Member(Member::Scope(scope), index + 1)),
            );
        }
        found.reverse();
        found
    }

    pub(super) fn walk(
        &self,
        mut member: Member,
        mut used: usize,
        segments: &[Segment<'_>],
        from: Viewpoint,
    ) -> Result<Found, Miss> {
        loop {
            let scope = match member {
                Member::Signal(signal) => return Ok((Reference::Signal(signal), used)),
                Member::Scope(scope) => scope,
            };
            let names = &self.names[scope];
            if !names.instances.is_empty() {
                return Err(Miss::Instances(scope, used));
            }
            let whole = names.result.map(|result| (Reference::Signal(result), used));
            let Some(next) = segments.get(used) else {
                return whole.ok_or(if names.is_damaged {
                    Miss::Silent
                } else {
                    Miss::NotAValue(scope)
                });
            };
            let inner = names.members.get(next.name).copied();
            let output = names.outputs.get(next.name).map(|&output| Member::Signal(output));
            member = match if from.is_feeding { inner.or(output) } else { output.or(inner) } {
                Some(Member::Signal(node)) if self.design.signals[node].role == Role::Node => {
                    match output {
                        _ if from.sees_nodes || self.test_scope == Some(from.scope) => {
                            Member::Signal(node)
                        }
                        Some(output) => output,
                        None => return Err(Miss::HiddenNode(node)),
                    }
                }
                Some(member) => member,
                None => {
                    let fields = whole.filter(|&(result, _)| {
                        self.may_have_fields(result, Viewpoint::of(scope), next)
                    });
                    let found = fields.or_else(|| self.grouped_setting(scope, segments, used));
                    return found.ok_or(if names.is_damaged {
                        Miss::Silent
                    } else {
                        Miss::NoMember(scope, used)
                    });
                }
            };
            used += 1;
        }
    }

    /// `_config.limits.top`, whose name is `limits.top`.
    fn grouped_setting(
        &self,
        scope: ScopeId,
        segments: &[Segment<'_>],
        first: usize,
    ) -> Option<Found> {
        let names: Vec<&str> = segments[first..].iter().map(|segment| segment.name).collect();
        match self.names[scope].members.get(names.join(".").as_str())? {
            Member::Signal(setting) => Some((Reference::Signal(*setting), segments.len())),
            Member::Scope(_) => None,
        }
    }

    fn may_have_fields(&self, reference: Reference, from: Viewpoint, next: &Segment<'_>) -> bool {
        let Some(id) = reference.signal() else {
            return false;
        };
        let signal = &self.design.signals[id];
        !next.after_slash
            && match (&signal.declared_type, &signal.decl.body, &signal.decl.value) {
                (Some(ty), ..) => matches!(ty, Type::Struct(_) | Type::Enum(_) | Type::Broken),
                (None, Body::Constant | Body::BareText(_), Some(value)) => {
                    matches!(value.kind, LiteralKind::Object(_))
                }
                (None, ..) => from.reader != Some(id),
            }
    }

    /// A component's nodes see only their own component, parameters around it and settings.
    pub(super) fn is_in_reach(&self, scope: ScopeId, reference: Reference) -> bool {
        let signal = reference.signal().map(|id| &self.design.signals[id]);
        let Some(signal) =
            signal.filter(|_| self.design.scopes[scope].kind == ScopeKind::Component)
        else {
            return true;
        };
        match signal.role {
            Role::Input | Role::Node => signal.scope == scope,
            Role::Parameter => self.outward(scope).any(|around| around == signal.scope),
            role => role == Role::Setting,
        }
    }

    /// The viewpoint of the `config`, the `bind` and the `_schedule` of the scope `instance`.
    pub(super) fn outside(&self, instance: ScopeId) -> Viewpoint {
        let outer = self.design.scopes[instance].parent.unwrap_or(ROOT);
        Viewpoint { index: self.names[instance].index, ..Viewpoint::of(outer) }
    }
}
