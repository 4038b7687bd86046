//! Turns a program's nodes into instructions for lanes.
//!
//! A lane that has faulted goes on with meaningless numbers, which no operation minds.

mod regions;

use std::collections::HashMap;
use std::sync::Arc;

use hwml_compiler::ids::IdVec;
use hwml_compiler::op::{Op, Scalar};
use hwml_compiler::program::{Clock, ListId, NodeId, NodeKind, Program, State, WHOLE};
use hwml_compiler::reduction::Reduction;
use hwml_compiler::syntax::Demand;

use super::instruction::{Action, Code, Draft, Instruction, Needs, Register, Ring};
use regions::Open;

/// What the runs get from outside the program.
#[derive(Clone, Copy)]
pub struct Outside<'a> {
    /// The input slots for which each run has a value of its own.
    pub own_slots: &'a [usize],
    /// Whether a tick may have a measured step.
    pub has_steps: bool,
    /// Whether a signal outside its `range` counts as a fault.
    pub denies_range: bool,
}

struct Translator<'a> {
    program: &'a Program,
    outside: Outside<'a>,
    live: IdVec<NodeId, bool>,
    draft: Draft,
    registers: IdVec<NodeId, Register>,
    /// Whether each value is the same on every tick.
    is_steady: Vec<bool>,
    tables: HashMap<[ListId; 2], Arc<[Vec<u64>; 2]>>,
    always: Register,
    open: Vec<Open>,
}

pub fn translate(program: &Program, outside: Outside<'_>) -> Draft {
    let mut witnesses = program.decisive_witnesses(&program.checks);
    let ranges = program.ranges.iter().filter(|_| outside.denies_range);
    witnesses.extend(ranges.map(|range| range.outside));
    let results = program.scenario.iter().flat_map(|test| test.results());
    let roots = results.flat_map(|id| program.signals[id].parts.iter()).chain(&witnesses);

    let unset = Register::default();
    let mut translator = Translator {
        program,
        outside,
        live: program.needed_by(roots.copied().collect()),
        draft: Draft { code: Code::default(), values: Vec::new() },
        registers: program.nodes.parallel(unset),
        is_steady: Vec::new(),
        tables: HashMap::new(),
        always: unset,
        open: Vec::new(),
    };
    translator.always = translator.constant(1);
    translator.draft.code.faulted = translator.memory(1, 0);
    translator.add_nodes();
    witnesses.into_iter().for_each(|witness| translator.fault_if(witness));
    translator.add_results();
    translator.add_commits();
    translator.draft
}

impl Translator<'_> {
    fn value(&mut self, is_shared: bool, is_steady: bool, needs: Needs) -> Register {
        self.draft.values.push(needs);
        self.is_steady.push(is_steady);
        Register { first: self.is_steady.len() as u32 - 1, stride: u32::from(!is_shared) }
    }

    fn kept(&mut self, is_shared: bool, is_steady: bool) -> Register {
        self.value(is_shared, is_steady, Needs { is_kept: true, is_unconditional: false, slots: 1 })
    }

    fn constant(&mut self, word: u64) -> Register {
        let register = self.kept(true, true);
        self.draft.code.starts.push((register, 1, word));
        register
    }

    /// Registers that each lane keeps from tick to tick, and that start at `word`.
    fn memory(&mut self, slots: usize, word: u64) -> Register {
        let register =
            self.value(false, false, Needs { is_kept: true, is_unconditional: false, slots });
        self.draft.code.starts.push((register, slots, word));
        register
    }

    fn push(&mut self, action: Action, result: Register, operands: &[Register]) {
        self.draft.code.tick.push(Instruction::new(action, result, operands));
    }

    /// Adds an instruction with a new result. One that gives the same on every tick runs only once.
    fn compute(&mut self, action: Action, operands: &[Register]) -> Register {
        let reads_ring = matches!(action, Action::Load(_));
        let mut instruction = Instruction::new(action, Register::default(), operands);
        let is_shared = !reads_ring && instruction.reads().all(Register::is_shared);
        let is_steady =
            !reads_ring && instruction.reads().all(|read| self.is_steady[read.first as usize]);
        let needs = Needs { is_kept: is_steady, is_unconditional: self.open.is_empty(), slots: 1 };
        let result = self.value(is_shared, is_steady, needs);
        instruction.result = result;
        let Code { setup, tick, .. } = &mut self.draft.code;
        if is_steady { setup } else { tick }.push(instruction);
        result
    }

    fn add_nodes(&mut self) {
        let program = self.program;
        let live = Vec::from_iter(self.live.ids_where(|&is_live| is_live));
        for &id in &live {
            self.add_leaf(id);
        }
        for id in live {
            if program.nodes[id].operands(&program.lists).next().is_some() {
                self.move_to(program.node_regions[id]);
                self.add_operation(id);
            }
        }
        self.move_to(WHOLE);
    }

    fn add_leaf(&mut self, id: NodeId) {
        let program = self.program;
        let is_regular = !self.outside.has_steps && program.settings.first_dt.is_none();
        let kind = program.nodes[id].kind;
        self.registers[id] = match kind {
            NodeKind::Constant(word) => self.constant(word),
            NodeKind::Clock(Clock::Dt) if is_regular => self.constant(program.period),
            NodeKind::Clock(Clock::IsMeasured) if is_regular => self.constant(0),
            NodeKind::Input(_) | NodeKind::Clock(_) => {
                let own =
                    self.outside.own_slots.iter().position(|&slot| kind == NodeKind::Input(slot));
                let register = self.kept(own.is_none(), own.is_some());
                match own {
                    Some(position) => self.draft.code.own_inputs.push((position, register)),
                    None => self.draft.code.shared_leaves.push((id, register)),
                }
                register
            }
            NodeKind::Prev(state) => {
                let State { initial, ring, .. } = program.states[state];
                self.memory(ring.unwrap_or(1), program.nodes[initial].constant().unwrap_or(0))
            }
            _ => return,
        };
    }

    fn ring(&self, read: NodeId) -> Ring {
        let slots = self.draft.values[self.registers[read].first as usize].slots;
        Ring { first: self.registers[read], slots }
    }

    fn add_operation(&mut self, id: NodeId) {
        let (program, node) = (self.program, self.program.nodes[id]);
        let of = |id: NodeId| self.registers[id];
        let (action, operands) = match node.kind {
            NodeKind::Unary(op, a) => (Action::Apply(op), vec![of(a), self.always]),
            NodeKind::Binary(op, a, b) => (Action::Apply(op), vec![of(a), of(b)]),
            NodeKind::Select(condition, a, b) => {
                (Action::Select, vec![of(condition), of(a), of(b)])
            }
            NodeKind::Pick(index, list) => (
                Action::Pick(program.lists[list].iter().copied().map(of).collect()),
                vec![of(index)],
            ),
            NodeKind::Reduce(reduction, list, other) => {
                let other =
                    program.lists[other].iter().filter(|_| matches!(reduction, Reduction::Dot(..)));
                let items = program.lists[list].iter().chain(other).copied().map(of).collect();
                (Action::Reduce(reduction, items, program.lists[list].len()), vec![self.always])
            }
            NodeKind::Interp(x, xs, ys) => {
                let x = of(x);
                let table = self
                    .tables
                    .entry([xs, ys])
                    .or_insert_with(|| [xs, ys].map(|list| program.table(list)).into());
                (Action::Interp(Arc::clone(table)), vec![x])
            }
            NodeKind::Load(ring, position) => (Action::Load(self.ring(ring)), vec![of(position)]),
            NodeKind::Store(state, position, value) => {
                let ring = self.ring(program.states[state].read);
                return self.push(
                    Action::Store(ring),
                    ring.first,
                    &[of(position), of(value), self.active()],
                );
            }
            NodeKind::Constant(_) | NodeKind::Input(_) | NodeKind::Prev(_) | NodeKind::Clock(_) => {
                return;
            }
            NodeKind::Loop(_) => unreachable!("only the code generator makes these"),
        };
        self.registers[id] = self.compute(action, &operands);
    }

    fn fault_if(&mut self, witness: NodeId) {
        let (mut fails, faulted) = (self.registers[witness], self.draft.code.faulted);
        if self.program.nodes[witness].ty == Scalar::Real {
            fails = self.compute(Action::Apply(Op::IsNan), &[fails, self.always]);
        }
        self.push(Action::Apply(Op::Or), faulted, &[fails, faulted]);
    }

    fn add_results(&mut self) {
        let program = self.program;
        let Some(test) = &program.scenario else { return };
        for (&signal, check) in test.checks.iter().zip(&test.decl.checks) {
            let holds = self.registers[program.signals[signal].parts[0]];
            let verdict = match check.demand {
                Demand::Finally => holds,
                demand => {
                    let so_far = self.memory(1, (demand == Demand::Always).into());
                    let op = if demand == Demand::Always { Op::And } else { Op::Or };
                    self.push(Action::Apply(op), so_far, &[holds, so_far]);
                    so_far
                }
            };
            self.draft.code.verdicts.push(verdict);
        }
        let parts = test.measures.iter().flat_map(|&id| program.signals[id].parts.iter());
        self.draft.code.measures = parts.map(|&part| self.registers[part]).collect();
    }

    fn add_commits(&mut self) {
        let program = self.program;
        let is_stored = |state: &&State| state.home == WHOLE && state.ring.is_none();
        for state in program.states.iter().filter(is_stored) {
            let [kept, mut next] = [state.read, state.next].map(|id| self.registers[id]);
            if !self.live[state.read] || next == kept {
                continue;
            }
            // Another state may be stored before this one is.
            if matches!(program.nodes[state.next].kind, NodeKind::Prev(_)) {
                next = self.compute(Action::Copy, &[next]);
            }
            self.draft.code.commit.push(Instruction::new(Action::Copy, kept, &[next]));
        }
    }
}
