//! The model as one flat table of signals, with every name resolved.
//!
//! Components, flat cells and FMFL all become signals here, so later stages need not know which was
//! written. Solving linkages fills in their values. Every other stage only reads the [`Design`],
//! and returns a table of its own, indexed by [`SignalId`].

mod element;
mod linkages;
mod name_index;
mod scenario;
mod scope;
mod signal;
mod timing;
mod ty;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use element::{Element, Icon};
pub use linkages::{Linkage, Linkages};
pub use name_index::{Meaning, NameIndex, ScopeNames};
pub use scenario::{Scenario, Varied};
pub use scope::{ROOT, Scope, ScopeId, ScopeKind};
pub use signal::{BUILT_INS, Definition, FeedKind, Formula, Reference, Role, Signal, SignalId};
pub use timing::{Buffer, Machine, ScopeSchedule};
pub use ty::{ArrayType, EnumType, Field, Part, StructType, Type};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ids::IdVec;
use crate::source::{Name, Sources, Span};
use crate::syntax::TestDecl;

/// The names, without extensions, of the file that stands for its folder. The first wins.
pub const MAIN_STEMS: [&str; 2] = ["main", "index"];

/// A whole model.
#[derive(Debug)]
pub struct Design {
    /// Every module, instance, import and component.
    pub scopes: IdVec<ScopeId, Scope>,
    /// Every signal.
    pub signals: IdVec<SignalId, Signal>,
    /// The `_linkages` of each module instance that has any.
    pub linkages: Vec<Linkages>,
    /// The `_schedule` of each scope that has one.
    pub schedules: BTreeMap<ScopeId, ScopeSchedule>,
    /// Every state machine.
    pub machines: Vec<Machine>,
    /// Each signal whose `value` is a formula, with the hidden signal that computes it.
    pub value_formulas: Vec<(SignalId, SignalId)>,
    /// Each parameter that has `requires`, with the hidden signal that computes that.
    pub requirements: Vec<(SignalId, SignalId)>,
    /// Every buffer.
    pub buffers: Vec<Buffer>,
    /// For the `from` of each wire without a `transform`, the key before which a mend can add one.
    pub plain_wires: FxHashMap<Span, Span>,
    /// `_types` in document order, and then the states of each machine.
    pub types: Vec<NamedType>,
    /// What `_config` and the caller set.
    pub settings: Settings,
    /// The entry file's name without its extensions, which may stand in front of a path.
    pub stem: Arc<str>,
    /// `_tests`, if the caller asked for them.
    pub tests: Vec<Arc<TestDecl>>,
    /// The test that has been made part of the model.
    pub scenario: Option<Arc<Scenario>>,
    /// Empty unless the caller asked for it.
    pub name_index: NameIndex,
}

/// An entry of `_types`.
#[derive(Clone, Debug)]
pub struct NamedType {
    /// Its key.
    pub name: Name,
    /// A struct, an array or an enum.
    pub ty: Type,
    /// `desc`.
    pub desc: Option<Arc<str>>,
}

/// How the model runs.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Ticks a second: finite and above zero.
    pub tick_rate: f64,
    /// Where the tick rate is set; else the start of the entry file.
    pub tick_rate_span: Span,
    /// `dt` on the first tick in seconds, if it is not one period.
    pub first_dt: Option<f64>,
    /// `maxTickTime`, in seconds.
    pub max_tick_time: Option<f64>,
    /// `logLevel`: `debug`, `info`, `warn` or `error`.
    pub log_level: Option<Arc<str>>,
    /// Whether NaN is a value.
    pub allow_nan: bool,
    /// Whether an input, an output or a state may be infinite. A `hardware` output never may.
    pub allow_infinity: bool,
    /// Where the random numbers start, or else the place of a `seed` that is no whole number. That is
    /// an error only in a model with noise, since any other may use the name for a constant.
    pub seed: Result<u64, Span>,
    /// Whether simulation is on.
    pub sim: bool,
}

impl Design {
    /// A signal's path: its scopes joined by `/`, then `.name`.
    pub fn path(&self, id: SignalId) -> String {
        let signal = &self.signals[id];
        let scope = &*self.scopes[signal.scope].path;
        match signal.role {
            Role::Result => scope.to_owned(),
            _ if scope.is_empty() => signal.name().to_owned(),
            _ => [scope, signal.name()].join("."),
        }
    }

    /// The tests that are about this model. A `_tests` file beside a module is about the project's main file.
    pub fn own_tests(&self, sources: &Sources) -> impl Iterator<Item = &Arc<TestDecl>> {
        let is_main = MAIN_STEMS.contains(&&*self.stem);
        self.tests.iter().filter(move |test| {
            is_main || sources.file(test.span.file).path.as_deref() == sources.paths().next()
        })
    }

    /// Whether `id` is a constant whose value each run of a test gives.
    pub fn is_per_run(&self, id: SignalId) -> bool {
        self.scenario.as_ref().is_some_and(|test| test.carried(id).next().is_some())
    }

    /// Whether any `value` is a formula, or any parameter has `requires`.
    pub fn has_compile_time_formulas(&self) -> bool {
        !self.value_formulas.is_empty() || !self.requirements.is_empty()
    }

    /// A scope and those around it, innermost first.
    pub fn outward(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> + Clone {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    /// The schedules of a scope and of those around it, innermost first.
    pub fn schedules_around(
        &self,
        scope: ScopeId,
    ) -> impl Iterator<Item = (ScopeId, &ScopeSchedule)> {
        let scopes = self.outward(scope).take_while(|_| !self.schedules.is_empty());
        scopes.filter_map(|scope| Some((scope, self.schedules.get(&scope)?)))
    }

    /// The `rate` of the innermost schedule around `scope` that has one.
    pub fn rate_of(&self, scope: ScopeId) -> Option<SignalId> {
        self.schedules_around(scope).find_map(|(_, schedule)| schedule.rate)
    }

    /// Whether a fed signal and its source declare units that are spelt differently.
    pub fn may_convert(&self, signal: &Signal) -> bool {
        let source =
            signal.formula().and_then(Formula::only_reference).and_then(|source| source.signal());
        let (Some(source), Some(to)) = (source.map(|id| &self.signals[id]), &signal.decl.unit)
        else {
            return false;
        };
        let has_fields =
            source.declared_type.as_ref().is_some_and(|ty| ty.innermost().scalar().is_none());
        source.decl.unit.as_ref().map_or(has_fields, |from| from.text != to.text)
    }

    /// Reports a fault of the signal `id`, with the instance that it is in.
    pub fn report(&self, id: SignalId, diagnostic: Diagnostic, diagnostics: &mut Diagnostics) {
        diagnostics.push_in(&self.scopes[self.signals[id].scope].instance, diagnostic);
    }
}
