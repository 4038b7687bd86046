//! A diagram in the languages of Graphviz and Mermaid.

use hwml_compiler::design::Icon;
use hwml_sim::notice::printable;

use super::{Block, DELAY_COLOR, Diagram, Shape, WIRE_COLOR};
use crate::markup::put;

impl Block {
    fn lines(&self) -> Vec<String> {
        [&self.name].into_iter().chain(&self.detail).cloned().collect()
    }
}

/// Quotes `lines` for DOT, escaping backslashes and entities, which Graphviz would interpret.
fn dot_label(lines: &[String]) -> String {
    let escape = |line: &String| {
        printable(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

/// Quotes `lines` for Mermaid, escaping what it would read as HTML, Markdown or a directive.
fn mermaid_label(lines: &[String]) -> String {
    let escape = |line: &String| -> String {
        let line: Vec<_> = printable(line).chars().collect();
        let is_in_word = |at: usize| {
            [at.wrapping_sub(1), at + 1]
                .iter()
                .all(|&at| line.get(at).is_some_and(|c| c.is_alphanumeric()))
        };
        let spell = |(at, &c): (usize, &char)| {
            let is_plain = c.is_alphanumeric()
                || !c.is_ascii()
                || " ./[]^-".contains(c)
                || (c == '_' && is_in_word(at));
            if is_plain {
                c.to_string()
            } else if c == '$' {
                // `$$` starts a formula even when escaped, so add a zero-width space.
                "#36;#8203;".to_owned()
            } else {
                format!("#{};", u32::from(c))
            }
        };
        line.iter().enumerate().map(spell).collect()
    };
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("<br>"))
}

impl Diagram {
    /// The diagram for Graphviz.
    pub fn dot(&self) -> String {
        let mut dot = format!(
            "digraph model {{\n  rankdir=LR;\n  node [shape=box, fontname=Helvetica, fontsize=11];\n  \
             edge [color=\"{WIRE_COLOR}\", fontname=Helvetica, fontsize=9];\n"
        );
        for (id, block) in self.blocks.iter().enumerate() {
            let [fill, outline] = block.shape.colors();
            let (style, outline_shape) = match block.shape {
                Shape::Logic | Shape::Simulation => ("filled", ""),
                Shape::Input | Shape::Output | Shape::State => ("filled,rounded", ""),
                Shape::Any => ("filled,rounded,dashed", ""),
                Shape::Start => ("filled", ", shape=point, width=0.15"),
            };
            // Graphviz loads pictures only from files. In an `image` attribute, an unreadable file
            // is not an error.
            let icon = match &block.icon {
                Some(Icon::File(path)) => {
                    let path =
                        printable(&path.to_string_lossy()).replace('\\', "/").replace('"', "\\\"");
                    format!(", image=\"{path}\", imagepos=tc, labelloc=b, height=1.2")
                }
                _ => String::new(),
            };
            let label = dot_label(&block.lines());
            put!(
                dot,
                "  n{id} [label={label}, style=\"{style}\", fillcolor=\"{fill}\", color=\"{outline}\"{outline_shape}{icon}];\n"
            );
        }
        for wire in &self.wires {
            let delay =
                format!(", style=dashed, color=\"{DELAY_COLOR}\", fontcolor=\"{DELAY_COLOR}\"");
            let delay = if wire.is_delayed { &delay } else { "" };
            put!(
                dot,
                "  n{} -> n{} [label={}{delay}];\n",
                wire.from,
                wire.to,
                dot_label(&wire.label())
            );
        }
        dot + "}\n"
    }

    /// The diagram for Mermaid.
    pub fn mermaid(&self) -> String {
        let class = |shape: Shape| format!("{shape:?}").to_lowercase();
        let mut text = "flowchart LR\n".to_owned();
        for (id, block) in self.blocks.iter().enumerate() {
            let (open, close) = match block.shape {
                Shape::Logic | Shape::Simulation => ("[", "]"),
                Shape::Input | Shape::Output | Shape::Any => ("([", "])"),
                Shape::State => ("(", ")"),
                Shape::Start => ("((", "))"),
            };
            // Mermaid refuses an empty label.
            let lines =
                if block.shape == Shape::Start { vec![" ".to_owned()] } else { block.lines() };
            put!(text, "  n{id}{open}{}{close}:::{}\n", mermaid_label(&lines), class(block.shape));
        }
        for wire in &self.wires {
            let (arrow, lines) = (if wire.is_delayed { "-.->" } else { "-->" }, wire.label());
            let label = if lines.is_empty() {
                String::new()
            } else {
                format!("|{}|", mermaid_label(&lines))
            };
            put!(text, "  n{} {arrow}{label} n{}\n", wire.from, wire.to);
        }
        let is_used = |shape: &Shape| self.blocks.iter().any(|block| block.shape == *shape);
        let of_machines = [Shape::State, Shape::Start, Shape::Any].into_iter().filter(is_used);
        for shape in [Shape::Logic, Shape::Simulation, Shape::Input, Shape::Output]
            .into_iter()
            .chain(of_machines)
        {
            let [fill, outline] = shape.colors();
            put!(text, "  classDef {} fill:{fill},stroke:{outline},color:#1f2328\n", class(shape));
        }
        text
    }
}
