//! The block diagram of a model: scopes, the ports to the outside, and the wires between them.

use std::collections::{HashMap, HashSet};

use hwml_compiler::design::{ROOT, Role, ScopeId, ScopeKind, SignalId};
use hwml_compiler::ids::IdVec;
use hwml_compiler::program::{Program, Signal};

use super::{Block, Diagram, LONGEST_LABEL, Shape, Wire};
use crate::markup::{head, tail};
use crate::rounding::{counted, rounded};

const MOST_LABEL_LINES: usize = 6;

/// The part of the model that a block shows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Scope(ScopeId),
    /// The entry file's cells are blocks of their own, or a flat model would be one box.
    Cell(SignalId),
    Machine(SignalId),
    /// An external input or, with `true`, an output.
    Port(SignalId, bool),
    /// The application, where it pushes to a buffer or, with `true`, pops from it.
    Application(ScopeId, bool),
}

struct Builder<'a> {
    program: &'a Program,
    diagram: Diagram,
    is_external: IdVec<SignalId, bool>,
    /// How many states each machine has.
    machines: HashMap<SignalId, usize>,
    /// The hidden signals, by their scope and their name. A schedule's formulas are among them.
    helpers: HashMap<(ScopeId, &'a str), &'a Signal>,
    blocks: HashMap<Owner, usize>,
    wires: HashMap<(usize, usize, bool), usize>,
    labelled: HashSet<(usize, String)>,
}

fn with_unit(name: &str, signal: &Signal) -> String {
    let name = tail(name, LONGEST_LABEL);
    match signal.unit() {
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
        let machines =
            program.machines.iter().map(|machine| (machine.signal, machine.decl.states.len()));
        let helpers = program.signals.iter().filter(|signal| signal.role == Role::Helper);
        let mut builder = Builder {
            machines: machines.collect(),
            helpers: helpers
                .map(|signal| ((signal.scope, &*signal.decl.name.text), signal))
                .collect(),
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
        builder.add_applications();
        builder.add_conditions();
        for Wire { lines, .. } in &mut builder.diagram.wires {
            if lines.len() > MOST_LABEL_LINES {
                let more = lines.drain(MOST_LABEL_LINES - 1..).count();
                lines.push(format!("and {more} more"));
            }
        }
        builder.diagram
    }
}

impl<'a> Builder<'a> {
    fn is_drawn(&self, id: SignalId) -> bool {
        let signal = &self.program.signals[id];
        !self.program.is_off(signal)
            && !matches!(signal.role, Role::Assertion | Role::Standby | Role::Helper)
    }

    /// Whether the signal is a constant. Those are left out, since they would clutter the picture.
    fn is_constant(&self, id: SignalId) -> bool {
        let signal = &self.program.signals[id];
        matches!(signal.role, Role::Parameter | Role::Setting)
            || (matches!(signal.role, Role::Cell | Role::Node)
                && signal.decl.target.is_none()
                && !self.machines.contains_key(&id)
                && signal.parts.iter().all(|&node| self.program.nodes[node].constant().is_some()))
    }

    fn add_signal(&mut self, id: SignalId) {
        if !self.is_drawn(id) || self.is_constant(id) {
            return;
        }
        let signal = &self.program.signals[id];
        let is_machine = self.machines.contains_key(&id);
        let is_root = signal.scope == ROOT && !is_machine;
        // Machines and streams always remember, so a loop on them would say nothing.
        let shows_memory =
            !is_machine && self.program.scopes[signal.scope].kind != ScopeKind::Stream;
        let port = (self.is_external[id] && !is_root).then(|| self.block(Owner::Port(id, false)));
        let block = self.block_of(id);
        if let Some(port) = port {
            self.wire(port, block, false, String::new());
        }
        for &(read, is_delayed) in &signal.reads {
            if self.is_drawn(read) && (signal.role == Role::Input || !self.is_constant(read)) {
                let (source, from) = (&self.program.signals[read], self.block_of(read));
                let name = if source.scope == ROOT
                    || source.role == Role::Result
                    || self.machines.contains_key(&read)
                {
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
                if from != block || (is_delayed && shows_memory) {
                    self.wire(from, block, is_delayed, label);
                }
            }
        }
        if signal.decl.target.is_some() && !is_root {
            let port = self.block(Owner::Port(id, true));
            self.wire(block, port, false, String::new());
        }
    }

    /// Shows who fills or empties the buffers that the model does not.
    fn add_applications(&mut self) {
        for buffer in self.program.buffers.iter().map(|buffer| &buffer.design) {
            let Some(&block) = self.blocks.get(&Owner::Scope(buffer.scope)) else { continue };
            if buffer.is_pushed {
                let from = self.block(Owner::Application(buffer.scope, false));
                self.wire(from, block, false, String::new());
            }
            if buffer.is_popped {
                let to = self.block(Owner::Application(buffer.scope, true));
                self.wire(block, to, false, String::new());
            }
        }
    }

    /// The formula under `key` in the `_schedule` of `id`.
    fn condition(&self, id: ScopeId, key: &str) -> Option<&'a Signal> {
        let scope = &self.program.scopes[id];
        let name = format!("{}._schedule.{key}", scope.path.rsplit('/').next()?);
        self.helpers.get(&(scope.parent?, name.as_str())).copied()
    }

    /// Wires what each `when` and `reset` reads to the scope that it controls.
    fn add_conditions(&mut self) {
        for scope in self.program.scopes.ids() {
            for key in ["when", "reset"] {
                let reads = self.condition(scope, key).filter(|condition| condition.is_evaluated);
                for &(read, is_delayed) in reads.iter().flat_map(|condition| &condition.reads) {
                    if self.is_drawn(read) && !self.is_constant(read) {
                        let (from, to) = (self.block_of(read), self.block(Owner::Scope(scope)));
                        self.wire(from, to, is_delayed, format!("({key})"));
                    }
                }
            }
        }
    }

    /// The rate of `scope`, unless that is the model's.
    fn own_rate(&self, scope: ScopeId) -> Option<String> {
        let rates = &self.program.rates;
        (rates[scope] != rates[ROOT]).then(|| format!("{} Hz", rounded(rates[scope])))
    }

    /// What kind of scope `id` is, and when it runs.
    fn scope_detail(&self, id: ScopeId) -> Option<String> {
        let (program, scope) = (self.program, &self.program.scopes[id]);
        let kind = match scope.kind {
            ScopeKind::Import => Some("import".to_owned()),
            ScopeKind::Stream => {
                let is_buffer = self.helpers.contains_key(&(id, "items"));
                Some(if is_buffer { "buffer" } else { "pattern" }.to_owned())
            }
            ScopeKind::Module
            | ScopeKind::Instance
            | ScopeKind::Component
            | ScopeKind::Settings => None,
        };
        let element = scope.element.as_ref().map(|element| tail(&element.name, LONGEST_LABEL));
        let mut outward = std::iter::successors(Some(id), |&inner| program.scopes[inner].parent);
        let is_conditional = outward.any(|outer| self.condition(outer, "when").is_some());
        let facts =
            [element.or(kind), self.own_rate(id), is_conditional.then(|| "conditional".to_owned())];
        facts.into_iter().flatten().reduce(|all, fact| format!("{all}, {fact}"))
    }

    fn block_of(&mut self, id: SignalId) -> usize {
        let signal = &self.program.signals[id];
        self.block(match signal.scope {
            _ if self.machines.contains_key(&id) => Owner::Machine(id),
            ROOT if self.is_external[id] => Owner::Port(id, false),
            ROOT if signal.decl.target.is_some() => Owner::Port(id, true),
            ROOT => Owner::Cell(id),
            scope => Owner::Scope(scope),
        })
    }

    fn block(&mut self, owner: Owner) -> usize {
        if let Some(&known) = self.blocks.get(&owner) {
            return known;
        }
        let (block, position) = (self.new_block(owner), self.diagram.blocks.len());
        self.diagram.blocks.push(block);
        self.blocks.insert(owner, position);
        position
    }

    fn new_block(&self, owner: Owner) -> Block {
        let Program { scopes, signals, .. } = self.program;
        let named = |shape, name: &str| Block::named(shape, tail(name, LONGEST_LABEL));
        match owner {
            Owner::Scope(id) => {
                let scope = &scopes[id];
                let shape = if scope.is_sim { Shape::Simulation } else { Shape::Logic };
                let icon = scope.element.as_ref().and_then(|element| element.icon.clone());
                Block { detail: self.scope_detail(id), icon, ..named(shape, &scope.path) }
            }
            Owner::Cell(id) => named(Shape::Logic, &signals[id].path),
            Owner::Machine(id) => {
                let size = counted(self.machines[&id] as u64, "state");
                let rate = self
                    .own_rate(signals[id].scope)
                    .map_or(String::new(), |rate| format!(", {rate}"));
                Block { detail: Some(size + &rate), ..named(Shape::State, &signals[id].path) }
            }
            Owner::Port(id, is_output) => {
                let signal = &signals[id];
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
                    detail: end.map(str::to_owned),
                    ..Block::named(shape, with_unit(name, signal))
                }
            }
            Owner::Application(_, pops) => {
                let (shape, name) =
                    if pops { (Shape::Output, "pop") } else { (Shape::Input, "push") };
                Block { detail: Some("application".to_owned()), ..named(shape, name) }
            }
        }
    }

    fn wire(&mut self, from: usize, to: usize, is_delayed: bool, label: String) {
        let wires = &mut self.diagram.wires;
        let wire = *self.wires.entry((from, to, is_delayed)).or_insert_with(|| {
            wires.push(Wire { from, to, is_delayed, lines: Vec::new() });
            wires.len() - 1
        });
        if !label.is_empty() && self.labelled.insert((wire, label.clone())) {
            wires[wire].lines.push(label);
        }
    }
}
