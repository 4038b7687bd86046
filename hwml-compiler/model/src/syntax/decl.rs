//! What a file declares, before any name in it is resolved. Instances of a file share these.

use std::sync::Arc;

use super::{BufferDecl, MachineDecl, PatternDecl, ScheduleDecl};
use crate::diagnostic::{Change, Code, Level};
use crate::source::{Name, SourceStr, Span};

/// A value as a document spells it.
#[derive(Clone, Debug)]
pub struct Literal {
    /// The value.
    pub kind: LiteralKind,
    /// Where it stands.
    pub span: Span,
}

/// The kinds of [`Literal`].
#[derive(Clone, Debug)]
pub enum LiteralKind {
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// Any other number, never NaN.
    Float(f64),
    /// A string.
    Text(Arc<str>),
    /// A list.
    Array(Arc<[Literal]>),
    /// The fields of a struct.
    Object(Arc<[(Name, Literal)]>),
}

impl Literal {
    /// How many scalars it spells out.
    pub fn size(&self) -> u64 {
        match &self.kind {
            LiteralKind::Array(items) => items.iter().map(Self::size).sum(),
            LiteralKind::Object(fields) => fields.iter().map(|(_, value)| value.size()).sum(),
            _ => 1,
        }
    }

    /// Where the first string of more than `bytes` stands in it.
    pub fn text_longer_than(&self, bytes: usize) -> Option<Span> {
        match &self.kind {
            LiteralKind::Text(text) => (text.len() > bytes).then_some(self.span),
            LiteralKind::Array(items) => items.iter().find_map(|item| item.text_longer_than(bytes)),
            LiteralKind::Object(fields) => {
                fields.iter().find_map(|(_, value)| value.text_longer_than(bytes))
            }
            _ => None,
        }
    }
}

/// A literal, or a string that may be a formula.
#[derive(Clone, Debug)]
pub enum Operand {
    /// Anything but a string.
    Literal(Literal),
    /// A string.
    Formula(SourceStr),
}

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

/// A component.
#[derive(Clone, Debug, Default)]
pub struct ComponentDecl {
    /// `inputs`.
    pub inputs: Vec<Arc<SignalDecl>>,
    /// `outputs`.
    pub outputs: Vec<Arc<SignalDecl>>,
    /// `nodes`.
    pub nodes: Vec<Arc<SignalDecl>>,
    /// The port of `output` and `result`, which has the component's own path.
    pub result: Option<Arc<SignalDecl>>,
    /// Where a mend can add an input.
    pub new_input: Option<Opening>,
    /// Where a mend can add an output.
    pub new_output: Option<Opening>,
    /// `fmfl`, until that file's assignments have been added to the nodes.
    pub fmfl: Option<Name>,
    /// `_schedule`.
    pub schedule: Option<ScheduleDecl>,
    /// Whether members may be missing because of a reported error.
    pub damaged: bool,
}

/// A place for a new entry of a section.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    /// The key to put it before.
    pub before: Span,
    /// The section's name, if the section must be added too.
    pub missing_section: Option<&'static str>,
}

impl Opening {
    /// The change that adds `entry`, which is written as JSON.
    pub fn insert(self, entry: String) -> Change {
        let entry = match self.missing_section {
            Some(section) => format!("\"{section}\": {{ {entry} }}"),
            None => entry,
        };
        Change::AddEntry(self.before, entry)
    }
}

/// An entry of `_modules` that makes an instance.
#[derive(Debug)]
pub struct UseDecl {
    /// `use`.
    pub path: Name,
    /// `profile`.
    pub profile: Option<Name>,
    /// `count`.
    pub count: Option<SourceStr>,
    /// `config`.
    pub config: Vec<(Name, Operand)>,
    /// `bind`.
    pub binds: Vec<(Name, SourceStr)>,
    /// `_schedule`.
    pub schedule: Option<ScheduleDecl>,
    /// Whether `config` or `bind` entries may be missing because of a reported error.
    pub damaged: bool,
}

/// An entry of a module.
#[derive(Debug)]
pub enum Entry {
    /// A cell.
    Cell(Arc<SignalDecl>),
    /// A component.
    Component(Name, Box<ComponentDecl>),
    /// An inline module.
    Module(Name, Box<ModuleDecl>),
    /// An instance of a file.
    Use(Name, Box<UseDecl>),
    /// An entry of `_machines`.
    Machine(Arc<SignalDecl>, Arc<MachineDecl>),
    /// A `@buffer`.
    Buffer(Arc<SignalDecl>, Box<BufferDecl>),
    /// A `@pattern`.
    Pattern(Arc<SignalDecl>, Box<PatternDecl>),
}

/// An entry of `_linkages`.
#[derive(Debug)]
pub enum LinkageDecl {
    /// A number, a list of numbers or a string.
    Value(Arc<SignalDecl>),
    /// An object.
    Group(Name, Vec<LinkageDecl>),
}

impl LinkageDecl {
    /// How many values and groups `entries` have in all.
    pub fn count(entries: &[Self]) -> u64 {
        let within = |entry: &Self| match entry {
            Self::Value(_) => 1,
            Self::Group(_, inner) => 1 + Self::count(inner),
        };
        entries.iter().map(within).sum()
    }
}

/// An entry of `_functions`.
#[derive(Debug)]
pub struct FunctionDecl {
    /// Its key, up to the parenthesis.
    pub name: Name,
    /// The names of its arguments, which differ.
    pub arguments: Vec<Arc<str>>,
    /// Its formula, unless the entry has been reported.
    pub body: Option<SourceStr>,
}

/// An entry of `_imports`.
#[derive(Debug)]
pub struct ImportDecl {
    /// The short name, if it has one.
    pub alias: Option<Name>,
    /// The file's path, without its extension.
    pub path: Name,
}

/// A connection of `_wiring`. An end is `None` where it was reported.
#[derive(Debug)]
pub struct WireDecl {
    /// `from`.
    pub from: Option<SourceStr>,
    /// `to`.
    pub to: Option<SourceStr>,
    /// The key before which a mend can add another.
    pub first_key: Option<Span>,
    /// `transform`.
    pub transform: Option<SourceStr>,
}

/// An entry of `_types`.
#[derive(Debug)]
pub struct TypeDecl {
    /// Its key.
    pub name: Name,
    /// What it is.
    pub shape: TypeShape,
    /// `desc`.
    pub desc: Option<Arc<str>>,
}

/// The kinds of [`TypeDecl`].
#[derive(Debug)]
pub enum TypeShape {
    /// `fields`.
    Struct(Vec<Arc<SignalDecl>>),
    /// `enum`: at least one name.
    Enum(Vec<Name>),
    /// `array` and `length`.
    Array {
        /// The elements' type.
        element: Name,
        /// At least 1.
        length: usize,
        /// `default`.
        default: Option<Literal>,
    },
    /// An error has been reported for it.
    Broken,
}

/// `_config` or `_meta`.
#[derive(Debug, Default)]
pub struct SettingsDecl {
    /// Every entry that is a value, which formulas can read.
    pub constants: Vec<Arc<SignalDecl>>,
    /// `simBindings`: each input and its source.
    pub sim_bindings: Option<Vec<(SourceStr, SourceStr)>>,
    /// `lints`.
    pub lints: Option<Vec<(Code, Level)>>,
    /// `libraries`.
    pub libraries: Option<Vec<Name>>,
    /// Whether entries may be missing because of a reported error.
    pub damaged: bool,
}

/// A file's top level, or an inline module.
#[derive(Debug, Default)]
pub struct ModuleDecl {
    /// Cells, components and child modules, in document order.
    pub entries: Vec<Entry>,
    /// `_params`.
    pub params: Vec<Arc<SignalDecl>>,
    /// `_functions`.
    pub functions: Vec<FunctionDecl>,
    /// `_imports`.
    pub imports: Vec<ImportDecl>,
    /// `_wiring`.
    pub wires: Vec<WireDecl>,
    /// `_assert`: each a formula.
    pub assertions: Vec<Arc<SignalDecl>>,
    /// `_linkages`, and where its key stands.
    pub linkages: Option<(Span, Vec<LinkageDecl>)>,
    /// `_schedule`.
    pub schedule: Option<ScheduleDecl>,
    /// `_types`.
    pub types: Vec<TypeDecl>,
    /// `_config`, and where its key stands.
    pub config: Option<(Span, SettingsDecl)>,
    /// `_meta`, and where its key stands.
    pub meta: Option<(Span, SettingsDecl)>,
    /// Whether members or wires may be missing because of a reported error.
    pub damaged: bool,
}
