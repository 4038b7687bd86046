//! Tells the parser what it must know of the names in scope: which are functions, and where a path ends.

use hwml_model::design::{Meaning, ScopeId};
use hwml_model::syntax::{Path, PathOracle, Segment};

use super::lookup::Start;
use super::{Elaborator, FunctionId, Member};

impl Elaborator<'_, '_> {
    pub(super) fn oracle(&self, scope: ScopeId) -> impl PathOracle {
        Oracle { elaborator: self, scope }
    }

    /// The entry of `_functions` that `path` names in `scope`.
    pub(super) fn function(&self, scope: ScopeId, path: &Path<'_>) -> Option<FunctionId> {
        let (found, (last, leading)) =
            (self.nearest_function(scope, path)?, path.segments.split_last()?);
        self.mention(last.span, Meaning::Function(self.functions[found].decl.name.span));
        self.mention_scope(leading, self.functions[found].scope);
        Some(found)
    }

    fn nearest_function(&self, scope: ScopeId, path: &Path<'_>) -> Option<FunctionId> {
        let scope = self
            .outward(scope)
            .nth(path.ups)
            .filter(|_| !self.functions.is_empty() && !path.is_prev)?;
        let (last, leading) = path.segments.split_last()?;
        let own = |scope: ScopeId| self.names[scope].functions.get(last.name).copied();
        if leading.is_empty() {
            // A model's own `sum` must not change what a block computes.
            return self
                .outward(scope)
                .take_while(|&scope| !self.design.scopes[scope].is_block)
                .find_map(own);
        }
        self.starts(scope, path).find_map(|start| {
            let Start::Member(Member::Scope(first), used) = start else { return None };
            let step = |scope: ScopeId, next: &Segment<'_>| match self.names[scope]
                .members
                .get(next.name)?
            {
                &Member::Scope(child) => Some(child),
                Member::Signal(_) => None,
            };
            own(leading.get(used..)?.iter().try_fold(first, step)?)
        })
    }

    /// How many of `segments`, from `used` on, go on naming scopes.
    fn scope_depth(&self, mut scope: ScopeId, mut used: usize, segments: &[Segment<'_>]) -> usize {
        while let Some(next) = segments.get(used) {
            match self.names[scope].members.get(next.name) {
                Some(&Member::Scope(child)) => (scope, used) = (child, used + 1),
                None if self.names[scope].is_damaged => return segments.len(),
                _ => break,
            }
        }
        used
    }
}

struct Oracle<'a, 'p, 'd> {
    elaborator: &'a Elaborator<'p, 'd>,
    scope: ScopeId,
}

impl PathOracle for Oracle<'_, '_, '_> {
    fn has_function(&self, path: &Path<'_>) -> bool {
        self.elaborator.function(self.scope, path).is_some()
    }

    fn functions(&self) -> Vec<&str> {
        let in_reach = self
            .elaborator
            .outward(self.scope)
            .flat_map(|scope| &self.elaborator.names[scope].functions);
        in_reach.map(|(name, _)| &**name).collect()
    }

    fn path_length(&self, names: &Path<'_>, is_dotted: bool) -> usize {
        let elaborator = self.elaborator;
        let Some(scope) = elaborator.outward(self.scope).nth(names.ups) else {
            return 1;
        };
        let (mut longest, mut is_dividend) = (1, false);
        for start in elaborator.starts(scope, names) {
            match start {
                Start::Member(Member::Scope(child), used) => {
                    longest = longest.max(elaborator.scope_depth(child, used, &names.segments));
                    is_dividend |= elaborator.names[child].result.is_some();
                }
                _ => is_dividend = true,
            }
        }
        // If `a` has no value, `a/b.c` cannot be a division. Reading it as a path gives one error
        // rather than several.
        if longest == 1 && is_dotted && !is_dividend { names.segments.len() } else { longest }
    }
}
