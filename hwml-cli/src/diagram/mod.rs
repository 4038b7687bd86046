//! Diagrams as blocks and wires: of a whole model, or of one state machine.

mod layout;
mod machine;
mod model;
mod svg;
mod text;

use hwml_compiler::design::Icon;

const LONGEST_LABEL: usize = 48;

/// What a block stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    /// A module, an instance or a component; or a cell of the entry file.
    Logic,
    /// The same, in a simulation.
    Simulation,
    Input,
    Output,
    /// A state machine, or one of its states.
    State,
    /// The dot that points at a machine's first state.
    Start,
    /// Where the transitions of `any` begin.
    Any,
}

impl Shape {
    /// Its fill and its outline.
    fn colors(self) -> [&'static str; 2] {
        match self {
            Self::Logic => ["#e8f1fb", "#1f6fc5"],
            Self::Simulation => ["#f5ecf8", "#a54bb8"],
            Self::Input => ["#e6f5ef", "#15936b"],
            Self::Output => ["#fdf0e5", "#e06c1b"],
            Self::State => ["#fff8dc", "#9a7400"],
            Self::Start => [WIRE_COLOR; 2],
            Self::Any => ["#f4f6f8", WIRE_COLOR],
        }
    }

    /// Whether it is drawn as a port: lower, with round ends and a lighter name.
    fn is_port(self) -> bool {
        matches!(self, Self::Input | Self::Output | Self::Any)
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

impl Block {
    fn named(shape: Shape, name: String) -> Self {
        Self { shape, name, detail: None, icon: None }
    }
}

/// A transition, or the signals that one block reads from another. Those read a tick late have
/// their own wire.
#[derive(Debug)]
struct Wire {
    from: usize,
    to: usize,
    is_delayed: bool,
    lines: Vec<String>,
}

impl Wire {
    /// The lines of its label.
    fn label(&self) -> Vec<String> {
        let mut lines = self.lines.clone();
        if self.is_delayed {
            let first = lines.first().map_or("z⁻¹".to_owned(), |first| format!("z⁻¹ {first}"));
            lines.splice(..lines.len().min(1), [first]);
        }
        lines
    }
}

/// A model or a machine as blocks and wires.
#[derive(Debug, Default)]
pub struct Diagram {
    blocks: Vec<Block>,
    wires: Vec<Wire>,
}
