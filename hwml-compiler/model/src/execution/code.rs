//! A program's nodes as batches of instructions over registers.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::batch::{self, Batch, Repeat, Ring};
use super::numbers::Numbers;
use super::register::{DT, FIRST_INPUT, IS_MEASURED, Register, TICK, TIME, UNUSED};
use super::single::Single;
use crate::ids::IdVec;
use crate::op::{Op, Scalar};
use crate::program::{
    Clock, ListId, NodeId, NodeKind, Program, RegionId, RegionKind, State, WHOLE,
};

/// A run of one operation needs this many instructions to be worth its own loop.
const SHORTEST_BATCH: usize = 6;

pub struct Code {
    /// Each batch, with the register of its first result.
    batches: Vec<(usize, Batch)>,
    register_count: usize,
    /// Each node's register, or [`UNUSED`] if ticks do not compute it.
    registers: IdVec<NodeId, Register>,
    /// The registers before the first tick.
    pub first_words: Vec<u64>,
    /// A tick faults if one of these is NaN.
    not_nan: Vec<Register>,
    /// A tick faults if one of these is true.
    not_true: Vec<Register>,
    /// Each state's register, and the one with its next value.
    states: Vec<[Register; 2]>,
    /// For each state that a repeated region changes during a tick: where it is kept between
    /// ticks, and the register that the region works on.
    repeated_states: Vec<[Register; 2]>,
    /// The register of each phase, and its modulus.
    pub phases: Vec<(Register, u32)>,
    pub outside: Vec<Register>,
    pub text_registers: Vec<Register>,
    pub reads_time: bool,
}

impl Code {
    /// See [`super::Execution::new`].
    pub fn new<'a>(program: &Program, batches: impl Iterator<Item = &'a [NodeId]> + Clone) -> Self {
        let mut live = program.nodes.parallel(false);
        batches.clone().flatten().for_each(|&id| live[id] = true);
        let word = |id: NodeId| program.nodes[id].constant().unwrap_or(0);
        let mut words = vec![0; FIRST_INPUT + program.slot_count()];
        for input in &program.inputs {
            for (slot, default) in input.slots.clone().zip(&input.defaults) {
                words[FIRST_INPUT + slot] = default.map_or(0, word);
            }
        }
        let mut push = |word: u64, count: usize| {
            words.resize(words.len() + count, word);
            words.len() - count
        };
        let mut phases = Vec::new();
        let mut registers = program.nodes.parallel(UNUSED);
        for &id in batches.clone().flatten() {
            registers[id] = match program.nodes[id].kind {
                NodeKind::Clock(Clock::Dt) => DT,
                NodeKind::Clock(Clock::Time) => TIME,
                NodeKind::Clock(Clock::Tick) => TICK,
                NodeKind::Clock(Clock::IsMeasured) => IS_MEASURED,
                NodeKind::Clock(Clock::Phase(ticks)) => {
                    let register = push(0, 1);
                    phases.push((register as Register, ticks));
                    register
                }
                NodeKind::Input(slot) => FIRST_INPUT + slot,
                NodeKind::Constant(word) => push(word, 1),
                // A repeated region's state is kept in the register after the one that is read.
                NodeKind::Prev(state) => {
                    let State { initial, ring, home, .. } = program.states[state];
                    push(word(initial), ring.unwrap_or(if home == WHOLE { 1 } else { 2 }))
                }
                NodeKind::Unary(..)
                | NodeKind::Binary(..)
                | NodeKind::Select(..)
                | NodeKind::Pick(..)
                | NodeKind::Interp(..)
                | NodeKind::Load(..)
                | NodeKind::Store(..)
                | NodeKind::Reduce(..)
                | NodeKind::Loop(_) => continue,
            } as Register;
        }
        let mut code = Self {
            batches: Vec::new(),
            register_count: words.len(),
            reads_time: registers.contains(&(TIME as Register)),
            registers,

            first_words: words,
            not_nan: Vec::new(),
            not_true: Vec::new(),
            states: Vec::new(),
            repeated_states: Vec::new(),
            phases,
            outside: Vec::new(),
            text_registers: Vec::new(),
        };
        code.add_nodes(program, batches);
        code.add_effects(program, &live);
        // A power of two lets a mask stand in for bounds checks.
        code.first_words.resize(code.register_count.next_power_of_two(), 0);
        code
    }

    /// Allocates the register for the result of the instruction just added.
    fn result(&mut self) -> Register {
        self.register_count += 1;
        self.register_count as Register - 1
    }

    fn begin(&mut self, batch: Batch) {
        self.batches.push((self.register_count, batch));
    }

    /// Adds an operation, or a select if `condition` is not [`UNUSED`], and returns its register.
    /// It joins the last batch if it fits there.
    fn emit(&mut self, op: Op, operands @ [a, b]: [Register; 2], condition: Register) -> Register {
        let result = self.register_count as Register;
        let single = Single { op, pair: None, operands, third: condition, result };
        match self.batches.last_mut() {
            Some((_, Batch::Same(same, batch))) if *same == op && condition == UNUSED => {
                batch.push(operands)
            }
            Some((_, Batch::Selects(batch))) if condition != UNUSED => {
                batch.push([condition, a, b])
            }
            Some((_, Batch::Mixed(batch))) => {
                if !batch.last_mut().is_some_and(|last| last.take_along(single)) {
                    batch.push(single)
                }
            }
            _ => self.begin(Batch::Mixed(vec![single])),
        }
        self.result()
    }

    fn emit_select(&mut self, condition: Register, choices: [Register; 2]) -> Register {
        self.emit(Op::And, choices, condition)
    }

    fn add_nodes<'a>(&mut self, program: &Program, batches: impl Iterator<Item = &'a [NodeId]>) {
        let (mut lists, mut tables) = (FxHashMap::default(), FxHashMap::default());
        // The regions that are open, each with the position of its first batch.
        let mut open: Vec<(RegionId, usize)> = Vec::new();
        for nodes in batches {
            let is_operation = |&&id: &&NodeId| !program.nodes[id].kind.is_leaf();
            if let Some(&first) =
                nodes.first().filter(is_operation).filter(|_| program.has_regions())
            {
                self.move_to(program, program.node_regions[first], &mut open);
            }
            match nodes.get(SHORTEST_BATCH - 1).map(|&id| program.nodes[id].kind) {
                Some(NodeKind::Unary(op, _) | NodeKind::Binary(op, ..)) => {
                    self.begin(Batch::Same(op, Vec::new()))
                }
                Some(NodeKind::Select(..)) => self.begin(Batch::Selects(Vec::new())),
                _ => {}
            }
            for &id in nodes {
                let of = |id: NodeId| self.registers[id];
                let mut items = |list: ListId| -> Arc<[Register]> {
                    let all = || program.lists[list].iter().map(|&id| of(id)).collect();
                    Arc::clone(lists.entry(list).or_insert_with(all))
                };
                self.registers[id] = match program.nodes[id].kind {
                    NodeKind::Unary(op, a) => self.emit(op, [of(a); 2], UNUSED),
                    NodeKind::Binary(op, a, b) => self.emit(op, [of(a), of(b)], UNUSED),
                    NodeKind::Select(condition, a, b) => {
                        self.emit_select(of(condition), [of(a), of(b)])
                    }
                    NodeKind::Pick(index, list) => {
                        let batch = Batch::Pick(of(index), items(list));
                        self.begin(batch);
                        self.result()
                    }
                    NodeKind::Reduce(reduction, a, b) => {
                        let batch = Batch::Reduce(reduction, [a, b].map(items).into());
                        self.begin(batch);
                        self.result()
                    }
                    NodeKind::Interp(x, xs, ys) => {
                        let words = |list| program.table(list);
                        let table =
                            tables.entry([xs, ys]).or_insert_with(|| Arc::new([xs, ys].map(words)));
                        self.begin(Batch::Interp(of(x), Arc::clone(table)));
                        self.result()
                    }
                    NodeKind::Load(ring, position) => {
                        self.begin(Batch::Load(self.ring(program, ring), of(position)));
                        self.result()
                    }
                    NodeKind::Store(ring, position, value) => {
                        self.begin(Batch::Store(
                            self.ring(program, program.states[ring].read),
                            [of(position), of(value)],
                        ));
                        continue;
                    }
                    NodeKind::Constant(_)
                    | NodeKind::Input(_)
                    | NodeKind::Prev(_)
                    | NodeKind::Clock(_)
                    | NodeKind::Loop(_) => of(id),
                };
                if program.nodes[id].ty == Scalar::Text {
                    let ring = self.ring(program, id);
                    self.text_registers.extend(ring.first..ring.first + ring.slots as Register);
                }
            }
        }
        self.move_to(program, WHOLE, &mut open);
    }

    /// The registers of a node: those of a ring, or else just one.
    pub fn ring(&self, program: &Program, id: NodeId) -> Ring {
        let slots = match program.nodes[id].kind {
            NodeKind::Prev(state) => program.states[state].ring,
            _ => None,
        };
        Ring { first: self.registers[id], slots: slots.unwrap_or(1) }
    }

    /// Closes the `open` regions that do not hold `region`, and opens those that do.
    fn move_to(&mut self, program: &Program, region: RegionId, open: &mut Vec<(RegionId, usize)>) {
        let path = program.regions_to(region);
        let shared =
            open.iter().zip(&path).take_while(|((open, _), wanted)| open == *wanted).count();
        for (region, start) in open.split_off(shared).into_iter().rev() {
            let end = self.batches.len();
            match (program.regions[region].kind, &mut self.batches[start].1) {
                (RegionKind::Repeat { count, stop }, _) => {
                    let of = |state: &State| {
                        Some([self.register(state.read)?, self.register(state.next)?])
                    };
                    let states = program
                        .states
                        .iter()
                        .filter(|state| state.home == region)
                        .filter_map(of)
                        .collect();
                    let repeat = Repeat {
                        start,
                        count: count.into(),
                        stop: self.register(stop),
                        states,
                        counter: self.result(),
                    };
                    self.begin(Batch::Repeat(repeat.into()));
                }
                (_, Batch::Skip(_, target)) => *target = end,
                _ => {}
            }
            self.begin(Batch::Mixed(Vec::new()));
        }
        for &region in &path[shared..] {
            open.push((region, self.batches.len()));
            self.begin(match program.regions[region].kind {
                RegionKind::When(condition) => Batch::Skip(self.registers[condition], 0),
                RegionKind::Whole | RegionKind::Repeat { .. } => Batch::Mixed(Vec::new()),
            });
        }
    }

    fn add_effects(&mut self, program: &Program, live: &IdVec<NodeId, bool>) {
        let checks: Vec<_> =
            program.checks.iter().copied().filter(|check| live[check.witness]).collect();
        for witness in program.decisive_witnesses(&checks) {
            let list = if program.nodes[witness].ty == Scalar::Real {
                &mut self.not_nan
            } else {
                &mut self.not_true
            };
            list.push(self.registers[witness]);
        }
        self.outside =
            program.ranges.iter().filter_map(|range| self.register(range.outside)).collect();
        for state in program.states.iter().filter(|state| live[state.read] && state.ring.is_none())
        {
            if state.home != WHOLE {
                let working = self.registers[state.read];
                self.repeated_states.push([working + 1, working]);
                self.states.push([working + 1, working]);
                self.text_registers
                    .extend((program.nodes[state.read].ty == Scalar::Text).then_some(working + 1));
                continue;
            }
            let mut next = self.registers[state.next];
            // Inputs and other states are overwritten before this state is stored, so the tick
            // copies the value to a register of its own.
            if matches!(program.nodes[state.next].kind, NodeKind::Input(_) | NodeKind::Prev(_)) {
                next = self.emit_select(next, [next; 2]);
                if program.nodes[state.next].ty == Scalar::Text {
                    self.text_registers.push(next);
                }
            }
            self.states.push([self.registers[state.read], next]);
        }
    }

    pub fn register(&self, node: NodeId) -> Option<Register> {
        Some(self.registers[node]).filter(|&register| register != UNUSED)
    }

    /// The register that holds a state between ticks.
    pub fn kept(&self, state: &State) -> Register {
        self.registers[state.read] + Register::from(state.home != WHOLE)
    }

    /// Computes every node; true if the tick faults.
    #[inline]
    pub fn run(&self, numbers: impl Numbers, registers: &mut [u64]) -> bool {
        for &[kept, working] in &self.repeated_states {
            registers[working as usize] = registers[kept as usize];
        }
        batch::run(&self.batches, numbers, registers);
        let mask = registers.len().wrapping_sub(1);
        let read = |register: Register| registers[register as usize & mask];
        self.not_nan.iter().any(|&register| numbers.apply(Op::IsNan, read(register), 0) != 0)
            || self.not_true.iter().any(|&register| read(register) != 0)
    }

    #[inline]
    pub fn store_state(&self, registers: &mut [u64]) {
        for &[state, next] in &self.states {
            registers[state as usize] = registers[next as usize];
        }
    }
}
