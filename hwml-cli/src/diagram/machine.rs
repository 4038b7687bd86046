//! The diagram of one state machine: its states, and its transitions in the order of their priority.

use std::collections::HashMap;

use hwml_compiler::diagnostic::nearest;
use hwml_compiler::program::Program;
use hwml_compiler::syntax::{MachineDecl, Transition};
use hwml_sim::notice::{Notice, listed_up_to, quoted};

use super::{Block, Diagram, LONGEST_LABEL, Shape, Wire};
use crate::markup::{tail, wrapped};

/// In characters. A guard is wrapped at this width, and never cut.
const LABEL_WIDTH: usize = 32;
const MOST_LISTED: usize = 40;

impl Diagram {
    /// The diagram of the machine at `path`.
    pub fn of_machine(program: &Program, path: &str) -> Result<Self, Notice> {
        let paths =
            || program.machines.iter().map(|machine| &*program.signals[machine.signal].path);
        if let Some(position) = paths().position(|known| known == path) {
            return Ok(Self::of_states(&program.machines[position].decl));
        }
        let known = listed_up_to(MOST_LISTED, paths());
        let help = match nearest(path, paths()) {
            _ if program.machines.is_empty() => "it has none; `_machines` declares them".to_owned(),
            Some(near) => format!("did you mean `{near}`? Its machines are {known}"),
            None => format!("its machines are {known}"),
        };
        Err(Notice::bad_input(format!("the model has no machine {}", quoted(path))).help(help))
    }

    fn of_states(machine: &MachineDecl) -> Self {
        let names = machine.states.iter().map(|(name, _)| &*name.text);
        let positions: HashMap<_, _> = names.clone().zip(0..).collect();
        let mut blocks: Vec<_> =
            names.map(|name| Block::named(Shape::State, tail(name, LONGEST_LABEL))).collect();
        let (start, any) = (blocks.len(), blocks.len() + 1);
        blocks.push(Block::named(Shape::Start, String::new()));
        if !machine.any.is_empty() {
            blocks.push(Block::named(Shape::Any, "any state".to_owned()));
        }

        let mut wires = vec![Wire { from: start, to: 0, is_delayed: false, lines: Vec::new() }];
        // Those of `any` are tried first, so each state's own are numbered on from there.
        let own =
            machine.states.iter().enumerate().map(|(at, (_, own))| (at, machine.any.len(), own));
        for (from, earlier, transitions) in own.chain([(any, 0, &machine.any)]) {
            for (priority, transition) in (earlier + 1..).zip(transitions) {
                let (to, lines) = (positions[&*transition.to.text], label(priority, transition));
                wires.push(Wire { from, to, is_delayed: false, lines });
            }
        }
        Self { blocks, wires }
    }
}

fn label(priority: usize, Transition { when, after, .. }: &Transition) -> Vec<String> {
    let when = when.as_ref().map(|when| format!("when {}", when.text));
    let after = after.as_ref().map(|after| format!("after {}", after.text));
    let mut clauses = when.into_iter().chain(after);
    let first = format!("{priority}: {}", clauses.next().as_deref().unwrap_or("always"));
    [first]
        .into_iter()
        .chain(clauses)
        .flat_map(|clause| wrapped(clause.split_whitespace(), LABEL_WIDTH))
        .collect()
}
