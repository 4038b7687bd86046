//! The elaborated model: one flat table of signals, with every name resolved.
//!
//! Components, flat cells and FMFL all end here. The checking stages read a [`Design`] and never
//! change it; each gives a table of its own, indexed by [`SignalId`].

mod linkages;
mod ty;

use std::sync::Arc;

pub use linkages::{Linkage, Linkages};
pub use ty::{ArrayType, Field, Part, StructType, Type};

use crate::diagnostic::{Diagnostic, Diagnostics, Instance};
use crate::fmf::Element;
use crate::source::{Name, Span};
use crate::syntax::{Bounds, Expr, Literal, SignalDecl};

/// A position in [`Design::signals`], which is in document order.
pub type SignalId = usize;
/// A position in [`Design::scopes`].
pub type ScopeId = usize;
/// A formula with its names resolved.
pub type Formula = Expr<Reference>;

/// The entry file's scope.
pub const ROOT: ScopeId = 0;

/// A whole model.
#[derive(Debug)]
pub struct Design {
    /// Every module, instance, import and component.
    pub scopes: Vec<Scope>,
    /// Every signal.
    pub signals: Vec<Signal>,
    /// The `_linkages` of each module instance that has any.
    pub linkages: Vec<Linkages>,
    /// `_types`, in document order.
    pub types: Vec<NamedType>,
    /// What `_config` and the caller set.
    pub settings: Settings,
    /// The entry file's name without its extensions, which may stand in front of a path.
    pub stem: Arc<str>,
}

/// An entry of `_types`.
#[derive(Clone, Debug)]
pub struct NamedType {
    /// Its key.
    pub name: Name,
    /// A struct or an array.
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
    /// Whether simulation is on.
    pub sim: bool,
}

/// A namespace.
#[derive(Clone, Debug)]
pub struct Scope {
    /// Its scopes joined by `/`; empty for the root.
    pub path: Arc<str>,
    /// What encloses it; the root encloses an import.
    pub parent: Option<ScopeId>,
    /// What made it.
    pub kind: ScopeKind,
    /// Whether it is a `sim_` scope or lies in one.
    pub is_sim: bool,
    /// The innermost `use` around it.
    pub instance: Instance,
    /// The library element that it is an instance of.
    pub element: Option<Arc<Element>>,
}

/// What made a [`Scope`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// The entry file, or an inline module.
    Module,
    /// A `use` of a file.
    Instance,
    /// An imported file.
    Import,
    /// A component.
    Component,
    /// `_config` or `_meta`.
    Settings,
}

/// What a signal is to its scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A constant or formula cell.
    Cell,
    /// A component's node.
    Node,
    /// An input port or an input cell.
    Input,
    /// An output port.
    Output,
    /// The output port that has its component's path.
    Result,
    /// An entry of `_params`.
    Parameter,
    /// An entry of `_config` or `_meta`.
    Setting,
    /// An entry of `_linkages`.
    Linkage,
    /// An entry of `_assert`. It is proven, never evaluated, and cannot be named.
    Assertion,
    /// A feed that is checked but not used: a simulation binding while simulation is off, or the
    /// wire that one replaces. It has its input's declaration, and cannot be named. The state
    /// behind a linkage that takes requests is one too.
    Standby,
}

/// One value that each tick has.
#[derive(Clone, Debug)]
pub struct Signal {
    /// What the file says of it.
    pub decl: Arc<SignalDecl>,
    /// Where it lives.
    pub scope: ScopeId,
    /// What it is there.
    pub role: Role,
    /// Its `type`, resolved.
    pub declared_type: Option<Type>,
    /// Where its value comes from.
    pub definition: Definition,
    /// Whether the application gives it, with simulation on or off.
    pub is_external: bool,
    /// `range`: constant formulas.
    pub range: Option<Box<Bounds<Formula>>>,
    /// `clamp`: constant formulas.
    pub clamp: Option<Box<Bounds<Formula>>>,
}

/// Where a signal's value comes from.
#[derive(Clone, Debug)]
pub enum Definition {
    /// A constant, a default that nothing replaces, or a literal of `config`.
    Literal(Literal),
    /// From `Inputs`.
    External,
    /// A cell's or a node's formula.
    Formula(Formula),
    /// Another signal, or a formula of the enclosing module.
    Feed(FeedKind, Formula),
    /// Something that has been reported. It must cause no second error.
    Broken,
}

/// How a signal is fed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FeedKind {
    /// A wire or `bind` that only names its source. It converts units and types.
    Connection,
    /// A simulation binding: a connection that reads its source a tick late.
    Simulated,
    /// A wire's `transform`, with its source in place of `value`, or a `bind` that is more than a
    /// reference. It converts types, and its units are checked as a formula's.
    Computed,
    /// An output's `from`. It converts units, and its type is checked as a formula's.
    From,
    /// A constant formula of `config`.
    Config,
}

/// What a name in a formula means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reference {
    /// A signal in this tick.
    Signal(SignalId),
    /// A signal in the tick before.
    Prev(SignalId),
    /// `dt`.
    Dt,
    /// `time`.
    Time,
    /// `tick`.
    Tick,
    /// `PI` or `E`.
    Constant(f64),
}

impl Reference {
    /// The signal that is read, now or a tick late.
    pub fn signal(self) -> Option<SignalId> {
        match self {
            Self::Signal(id) | Self::Prev(id) => Some(id),
            _ => None,
        }
    }
}

impl Signal {
    /// Its key.
    pub fn name(&self) -> &str {
        &self.decl.name.text
    }

    /// Where its key stands.
    pub fn span(&self) -> Span {
        self.decl.name.span
    }

    /// The formula that gives its value.
    pub fn formula(&self) -> Option<&Formula> {
        match &self.definition {
            Definition::Formula(formula) | Definition::Feed(_, formula) => Some(formula),
            _ => None,
        }
    }

    /// The ends of its `range` and its `clamp`.
    pub fn bounds(&self) -> impl Iterator<Item = &Formula> {
        let both = self.range.iter().chain(&self.clamp);
        both.flat_map(|bounds| bounds.ends.iter().flatten())
    }

    /// Every reference of its formula and its bounds.
    pub fn references(&self) -> impl Iterator<Item = (Reference, Span)> {
        let formulas = self.formula().into_iter().chain(self.bounds());
        formulas.flat_map(Formula::references).map(|(&reference, span)| (reference, span))
    }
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
