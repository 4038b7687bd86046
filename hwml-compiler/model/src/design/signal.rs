//! A signal, and where its value comes from.

use std::f64::consts::{E, PI};
use std::sync::Arc;

use super::{ScopeId, Type};
use crate::ids::id;
use crate::source::Span;
use crate::syntax::{Bounds, Expr, Literal, SignalDecl};

id! {
    /// A position in [`super::Design::signals`], which is in document order.
    pub struct SignalId;
}

/// A formula with its names resolved.
pub type Formula = Expr<Reference>;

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
    /// A hidden signal that no path can name. It is either a feed that is checked but unused in
    /// this mode (a simulation binding while simulation is off, or the wire that a binding
    /// replaces), the state that holds a linkage's value so that a request can change it, or a
    /// formula that only the compiler computes, such as an array's length.
    Standby,
    /// A part of what the user wrote that needs a signal of its own, and that no path can name: the
    /// first argument of a `delay`, or a formula of a `_schedule` or a stream.
    Helper,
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
    /// The signals that decide whether it is computed, such as the `_schedule` of its scope.
    pub conditions: Vec<SignalId>,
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
    /// An error has been reported for it, and no later stage may report another.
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

/// The names that every formula can read.
pub const BUILT_INS: [(&str, Reference); 5] = [
    ("dt", Reference::Dt),
    ("time", Reference::Time),
    ("tick", Reference::Tick),
    ("PI", Reference::Constant(PI)),
    ("E", Reference::Constant(E)),
];

impl Reference {
    /// The signal that is read, now or a tick late.
    pub fn signal(self) -> Option<SignalId> {
        match self {
            Self::Signal(id) | Self::Prev(id) => Some(id),
            Self::Dt | Self::Time | Self::Tick | Self::Constant(_) => None,
        }
    }
}

impl Formula {
    /// Each signal that it reads, now or a tick late, and where.
    pub fn signals(&self) -> impl Iterator<Item = (SignalId, Span)> {
        self.references().filter_map(|(reference, span)| Some((reference.signal()?, span)))
    }
}

impl Definition {
    /// A feed by `formula`, which is a connection if that only names its source.
    pub fn fed_by(formula: Formula) -> Self {
        let is_name = formula.only_reference().is_some();
        Self::Feed(if is_name { FeedKind::Connection } else { FeedKind::Computed }, formula)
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

    /// Whether it is an external input that a test gives a value. It is still no constant, since
    /// the test must compute just what the model does.
    pub fn is_given_input(&self) -> bool {
        self.is_external
            && matches!(
                self.definition,
                Definition::Literal(_) | Definition::Feed(FeedKind::Connection, _)
            )
    }

    /// Where its value is written, or else its key.
    pub fn value_span(&self) -> Span {
        match &self.definition {
            Definition::Literal(literal) => literal.span,
            _ => self.formula().map_or(self.span(), Formula::span),
        }
    }

    /// The formula that gives its value.
    pub fn formula(&self) -> Option<&Formula> {
        match &self.definition {
            Definition::Formula(formula) | Definition::Feed(_, formula) => Some(formula),
            Definition::Literal(_) | Definition::External | Definition::Broken => None,
        }
    }

    /// The ends of its `range` and its `clamp`.
    pub fn bounds(&self) -> impl Iterator<Item = &Formula> {
        let both = self.range.iter().chain(&self.clamp);
        both.flat_map(|bounds| bounds.ends.iter().flatten())
    }

    /// Its formula and its bounds.
    pub fn formulas_mut(&mut self) -> impl Iterator<Item = &mut Formula> {
        let own = match &mut self.definition {
            Definition::Formula(formula) | Definition::Feed(_, formula) => Some(formula),
            Definition::Literal(_) | Definition::External | Definition::Broken => None,
        };
        let both = self.range.iter_mut().chain(&mut self.clamp);
        own.into_iter().chain(both.flat_map(|bounds| bounds.ends.iter_mut().flatten()))
    }

    /// Its conditions, and the signals that its formula and its bounds read, in this tick or through `prev.`.
    pub fn reads(&self) -> impl Iterator<Item = SignalId> {
        self.references()
            .filter_map(|(reference, _)| reference.signal())
            .chain(self.conditions.iter().copied())
    }

    /// Where it first reads `read` in the same tick, or else its key.
    pub fn place_of_read(&self, read: SignalId) -> Span {
        let found = self.references().find(|&(reference, _)| reference == Reference::Signal(read));
        found.map_or(self.span(), |(_, span)| span)
    }

    /// Every reference of its formula and its bounds.
    pub fn references(&self) -> impl Iterator<Item = (Reference, Span)> {
        let formulas = self.formula().into_iter().chain(self.bounds());
        formulas.flat_map(Formula::references).map(|(&reference, span)| (reference, span))
    }
}
