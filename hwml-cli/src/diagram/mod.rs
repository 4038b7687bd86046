//! The block diagram of a model: scopes, the ports to the outside, and the wires between them.

mod layout;
mod svg;
mod text;

use std::collections::{HashMap, HashSet};

use hwml_compiler::design::{ROOT, Role, ScopeId, ScopeKind, SignalId};
use hwml_compiler::fmf_library::Icon;
use hwml_compiler::program::{Program, Signal};

use crate::markup::{head, tail};
use hwml_compiler::ids::IdVec;

const LONGEST_LABEL: usize = 48;
const MOST_LABEL_LINES: usize = 6;

/// What a block stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    /// A module, an instance or a component; or a cell of the entry file.
    Logic,
    /// The same, in a simulation.
    Simulation,
    Input,
    Output,
}

impl Shape {
    /// Its fill and its outline.
    fn colors(self) -> [&'static str; 2] {
        match self {
            Self::Logic => ["#e8f1fb", "#1f6fc5"],
            Self::Simulation => ["#f5ecf8", "#a54bb8"],
            Self::Input => ["#e6f5ef", "#15936b"],
            Self::Output => ["#fdf0e5", "#e06c1b"],
        }
    }

    fn is_port(self) -> bool {
        matches!(self, Self::Input | Self::Output)
    }
}

const WIRE_COLOR: &str = "#57606a";
const DELAY_COLOR: &str = "#a54bb8";

#[derive(Debug)]
struct Block {
    shape: Shape,
    name: String,
    /// A second, fainter line.
    detail: Option<String>,
    icon: Option<Icon>,
}

/// The signals that one block reads from another. Those read a tick late have their own wire.
#[derive(Debug)]
struct Wire {
    from: usize,
    to: usize,
    is_delayed: bool,
    signals: Vec<String>,
}

impl Wire {
    /// The lines of its label.
    fn label(&self) -> Vec<String> {
        let mut lines: Vec<_> =
            self.signals.iter().filter(|line| !line.is_empty()).cloned().collect();
        if lines.len() > MOST_LABEL_LINES {
            let more = lines.drain(MOST_LABEL_LINES - 1..).count();
            lines.push(format!("and {more} more"));
        }
        if self.is_delayed {
            let first = lines.first().map_or("z⁻¹".to_owned(), |first| format!("z⁻¹ {first}"));
            lines.splice(..lines.len().min(1), [first]);
        }
        lines
    }
}

/// A model as blocks and wires.
#[derive(Debug, Default)]
pub struct Diagram {
    blocks: Vec<Block>,
    wires: Vec<Wire>,
}

/// The part of the model that a block shows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Scope(ScopeId),
    /// The entry file's cells are blocks of their own, or a flat model would be one box.
    Cell(SignalId),
    Port(SignalId, bool),
}

struct Builder<'a> {
    program: &'a Program,
    diagram: Diagram,
    is_external: IdVec<SignalId, bool>,
    blocks: HashMap<Owner, usize>,
    wires: HashMap<(usize, usize, bool), usize>,
    labelled: HashSet<(usize, String)>,
}

fn with_unit(name: &str, signal: &Signal) -> String {
    let name = tail(name, LONGEST_LABEL);
    match signal.decl.unit.as_ref().map(|unit| &unit.text).or(signal.inferred_unit.as_ref()) {
        Some(unit) => format!("{name} [{}]", head(unit, 20)).trim_start().to_owned(),
        None => name,
    }
}

impl Diagram {
    /// The diagram of `program`, with simulation on or off as it was compiled.
    pub fn new(program: &Program) -> Self {
        let mut is_external = program.signals.parallel(false);
        for input in program.inputs.iter().filter(|input| input.is_needed) {
            is_external[input.signal] = true;
        }
        let mut builder = Builder {
            program,
            diagram: Self::default(),
            is_external,
            blocks: HashMap::new(),
            wires: HashMap::new(),
            labelled: HashSet::new(),
        };
        for id in program.signals.ids() {
            builder.add_signal(id);
        }
        builder.diagram
    }
}

impl Builder<'_> {
    fn is_drawn(&self, id: SignalId) -> bool {
        let signal = &self.program.signals[id];
        let is_off = self.program.scopes[signal.scope].is_sim
            && !self.program.settings.sim
            && !signal.is_evaluated;
        !is_off && !matches!(signal.role, Role::Assertion | Role::Standby)
    }

    /// Whether the signal is a constant. Those are left out, since they would clutter the picture.
    fn is_constant(&self, id: SignalId) -> bool {
        let signal = &self.program.signals[id];
        matches!(signal.role, Role::Parameter | Role::Setting)
            || (matches!(signal.role, Role::Cell | Role::Node)
                && signal.decl.target.is_none()
                && signal.parts.iter().all(|&node| self.program.nodes[node].constant().is_some()))
    }

    fn add_signal(&mut self, id: SignalId) {
        if !self.is_drawn(id) || self.is_constant(id) {
            return;
        }
        let signal = &self.program.signals[id];
        let is_root = signal.scope == ROOT;
        let port = (self.is_external[id] && !is_root).then(|| self.block(Owner::Port(id, false)));
        let block = self.block_of(id);
        if let Some(port) = port {
            self.wire(port, block, false, String::new());
        }
        for &(read, is_delayed) in &signal.reads {
            if self.is_drawn(read) && (signal.role == Role::Input || !self.is_constant(read)) {
                let (source, from) = (&self.program.signals[read], self.block_of(read));
                let name = if source.scope == ROOT || source.role == Role::Result {
                    ""
                } else {
                    &*source.decl.name.text
                };
                // A port's block already shows its unit.
                let label = if self.diagram.blocks[from].shape.is_port() {
                    String::new()
                } else {
                    with_unit(name, source)
                };
                if from != block || is_delayed {
                    self.wire(from, block, is_delayed, label);
                }
            }
        }
        if signal.decl.target.is_some() && !is_root {
            let port = self.block(Owner::Port(id, true));
            self.wire(block, port, false, String::new());
        }
    }

    fn block_of(&mut self, id: SignalId) -> usize {
        let signal = &self.program.signals[id];
        self.block(match signal.scope {
            ROOT if self.is_external[id] => Owner::Port(id, false),
            ROOT if signal.decl.target.is_some() => Owner::Port(id, true),
            ROOT => Owner::Cell(id),
            scope => Owner::Scope(scope),
        })
    }

    fn block(&mut self, owner: Owner) -> usize {
        let (program, blocks) = (self.program, &mut self.diagram.blocks);
        *self.blocks.entry(owner).or_insert_with(|| {
            blocks.push(match owner {
                Owner::Scope(id) => {
                    let scope = &program.scopes[id];
                    let shape = if scope.is_sim { Shape::Simulation } else { Shape::Logic };
                    let element = scope.element.as_deref();
                    let import = (scope.kind == ScopeKind::Import).then(|| "import".to_owned());
                    let detail =
                        element.map(|element| tail(&element.name, LONGEST_LABEL)).or(import);
                    Block {
                        shape,
                        name: tail(&scope.path, LONGEST_LABEL),
                        detail,
                        icon: element.and_then(|element| element.icon.clone()),
                    }
                }
                Owner::Cell(id) => Block {
                    shape: Shape::Logic,
                    name: tail(&program.signals[id].path, LONGEST_LABEL),
                    detail: None,
                    icon: None,
                },
                Owner::Port(id, is_output) => {
                    let signal = &program.signals[id];
                    let (shape, end) = match is_output {
                        true => (Shape::Output, signal.decl.target.map(|target| target.name())),
                        false => (Shape::Input, signal.decl.source.map(|source| source.name())),
                    };
                    let name = if signal.role == Role::Result {
                        &signal.path
                    } else {
                        &*signal.decl.name.text
                    };
                    Block {
                        shape,
                        name: with_unit(name, signal),
                        detail: end.map(str::to_owned),
                        icon: None,
                    }
                }
            });
            blocks.len() - 1
        })
    }

    fn wire(&mut self, from: usize, to: usize, is_delayed: bool, label: String) {
        let wires = &mut self.diagram.wires;
        let wire = *self.wires.entry((from, to, is_delayed)).or_insert_with(|| {
            wires.push(Wire { from, to, is_delayed, signals: Vec::new() });
            wires.len() - 1
        });
        if self.labelled.insert((wire, label.clone())) {
            wires[wire].signals.push(label);
        }
    }
}
