//! What a file declares of one signal.

use std::sync::Arc;

use super::{Literal, Operand};
use crate::diagnostic::Change;
use crate::source::{Name, SourceStr, Span};

/// A `range` or a `clamp` whose ends are `T`s.
#[derive(Clone, Debug)]
pub struct Bounds<T> {
    /// The low and the high end; `None` is open.
    pub ends: [Option<T>; 2],
    /// The pair.
    pub span: Span,
}

/// Where an input's value comes from when nothing feeds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The hardware adapter.
    Hardware,
    /// The application.
    User,
    /// The network.
    Network,
    /// The enclosing module; in the entry file, the application.
    Parent,
}

/// Where an output goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The hardware adapter.
    Hardware,
    /// A lamp or a display.
    Indicator,
    /// The log.
    Log,
    /// The network.
    Network,
}

impl Source {
    /// Every source with its name.
    pub const ALL: &[(&str, Self)] = &[
        ("hardware", Self::Hardware),
        ("user", Self::User),
        ("network", Self::Network),
        ("parent", Self::Parent),
    ];

    /// The name in a model.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }
}

impl Target {
    /// Every target with its name.
    pub const ALL: &[(&str, Self)] = &[
        ("hardware", Self::Hardware),
        ("indicator", Self::Indicator),
        ("log", Self::Log),
        ("network", Self::Network),
    ];

    /// The name in a model.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }
}

/// What a declaration says that its signal's value is.
#[derive(Clone, Debug)]
pub enum Body {
    /// Its `value`.
    Constant,
    /// A string that stands bare in a module: text, though it may have been meant as a formula.
    BareText(SourceStr),
    /// A formula.
    Formula(SourceStr),
    /// An FMFL assignment. A reference counts through its component's inputs and then its nodes.
    Assignment(Arc<super::Expr<usize>>),
    /// A string in `_linkages`: an expression, or else text.
    Linkage(SourceStr),
    /// Whatever feeds it, with its own `bind`.
    Input(Option<SourceStr>),
    /// The node or input that an output port shows.
    From(SourceStr),
    /// A formula that `elaborate` builds, for a machine, a stream or a `delay`.
    Built,
    /// What its instance's `config` gives.
    Parameter {
        /// Whether `config` must give it.
        required: bool,
    },
    /// An error has been reported for it.
    Broken,
}

/// A cell, node, port, parameter, setting or struct field.
#[derive(Clone, Debug)]
pub struct SignalDecl {
    /// Its key.
    pub name: Name,
    /// What its value is.
    pub body: Body,
    /// `value` or `default`: the constant, the default, or the first `prev`.
    pub value: Option<Literal>,
    /// The same if it is a string, which may be a constant formula.
    pub value_text: Option<Box<SourceStr>>,
    /// `requires`: a condition that a parameter must meet.
    pub requires: Option<Box<SourceStr>>,
    /// `type`.
    pub type_name: Option<Name>,
    /// `units`.
    pub unit: Option<Name>,
    /// `range`.
    pub range: Option<Box<Bounds<Operand>>>,
    /// `clamp`.
    pub clamp: Option<Box<Bounds<Operand>>>,
    /// `state`.
    pub state: bool,
    /// `input` or `source`.
    pub source: Option<Source>,
    /// `output` or `target`.
    pub target: Option<Target>,
    /// `desc`.
    pub desc: Option<Arc<str>>,
    /// `hw`, flattened: a nested entry's key is its path, as in `range[0]`.
    pub hw: Vec<(String, Literal)>,
    /// `rustName`.
    pub rust_name: Option<Name>,
    /// `bitsPerItem` of a stream: a value that does not fit in so many unsigned bits faults.
    pub bits: Option<u32>,
    /// The key before which a mend can add another.
    pub first_key: Option<Span>,
    /// Whether a part of it was reported, so that nothing may be concluded from what it lacks.
    pub damaged: bool,
}

impl SignalDecl {
    /// The change that adds `entry`, which is written as JSON, to the declaration.
    pub fn add(&self, entry: &str) -> Option<Change> {
        Some(Change::AddEntry(self.first_key?, entry.to_owned()))
    }

    /// The greatest item that fits in its `bitsPerItem`, if it has that.
    pub fn largest_item(&self) -> Option<i64> {
        self.bits.map(|bits| i64::MAX >> (63 - bits))
    }

    /// A signal whose formula `elaborate` builds. That formula may read `prev.` without a warning.
    pub fn built(name: Name) -> Self {
        Self { state: true, ..Self::new(name, Body::Built) }
    }

    /// A declaration with nothing but a name and a body.
    pub fn new(name: Name, body: Body) -> Self {
        Self {
            name,
            body,
            value: None,
            value_text: None,
            requires: None,
            type_name: None,
            unit: None,
            range: None,
            clamp: None,
            state: false,
            source: None,
            target: None,
            desc: None,
            hw: Vec::new(),
            rust_name: None,
            bits: None,
            first_key: None,
            damaged: false,
        }
    }
}
