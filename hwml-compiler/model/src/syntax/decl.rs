//! The modules and sections that a file declares, before any name is resolved. Its instances share them.

use std::sync::Arc;

use super::{BufferDecl, Literal, MachineDecl, Operand, PatternDecl, ScheduleDecl, SignalDecl};
use crate::diagnostic::{Change, Code, Level};
use crate::source::{Name, SourceStr, Span};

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
