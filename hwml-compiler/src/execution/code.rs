//! A program's nodes as batches of instructions over registers.

use std::cell::Cell;

use std::hint::select_unpredictable;
use std::sync::Arc;

use crate::op::{Op, Repeated, Scalar};
use crate::program::{NodeId, NodeKind, Program};
use rustc_hash::FxHashMap;

use super::numbers::Numbers;
use super::register::{DT, FIRST_INPUT, Register, TICK, TIME, UNUSED};
use super::single::Single;
use crate::ids::IdVec;
use crate::program::ListId;

/// A run of one operation needs this many instructions to be worth its own loop.
const SHORTEST_BATCH: usize = 6;

/// Instructions whose results go to consecutive registers.
enum Batch {
    /// Instructions of different kinds.
    Mixed(Vec<Single>),
    /// One operation on many pairs of operands.
    Same(Op, Vec<[Register; 2]>),
    /// A condition and its two choices, many times.
    Selects(Vec<[Register; 3]>),
    /// Array indexing: the index, and the array's items.
    Pick(Register, Arc<[Register]>),
    /// A table lookup: `x`, and the words of `xs` and `ys`.
    Interp(Register, Arc<[Vec<u64>; 2]>),
}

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
        let mut words = vec![0; FIRST_INPUT];
        for input in &program.inputs {
            words.resize(words.len().max(FIRST_INPUT + input.slots.end), 0);
            for (slot, default) in input.slots.clone().zip(&input.defaults) {
                words[FIRST_INPUT + slot] = default.map_or(0, word);
            }
        }
        let mut push = |word| {
            words.push(word);
            words.len() - 1
        };
        let mut registers = program.nodes.parallel(UNUSED);
        for &id in batches.clone().flatten() {
            registers[id] = match program.nodes[id].kind {
                NodeKind::Dt => DT,
                NodeKind::Time => TIME,
                NodeKind::Tick => TICK,
                NodeKind::Input(slot) => FIRST_INPUT + slot,
                NodeKind::Constant(word) => push(word),
                NodeKind::Prev(state) => push(word(program.states[state].initial)),
                NodeKind::Unary(..)
                | NodeKind::Binary(..)
                | NodeKind::Select(..)
                | NodeKind::Pick(..)
                | NodeKind::Interp(..) => continue,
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
        for nodes in batches {
            match nodes.get(SHORTEST_BATCH - 1).map(|&id| program.nodes[id].kind) {
                Some(NodeKind::Unary(op, _) | NodeKind::Binary(op, ..)) => {
                    self.begin(Batch::Same(op, Vec::new()))
                }
                Some(NodeKind::Select(..)) => self.begin(Batch::Selects(Vec::new())),
                _ => {}
            }
            for &id in nodes {
                let of = |id: NodeId| self.registers[id];
                self.registers[id] = match program.nodes[id].kind {
                    NodeKind::Unary(op, a) => self.emit(op, [of(a); 2], UNUSED),
                    NodeKind::Binary(op, a, b) => self.emit(op, [of(a), of(b)], UNUSED),
                    NodeKind::Select(condition, a, b) => {
                        self.emit_select(of(condition), [of(a), of(b)])
                    }
                    NodeKind::Pick(index, list) => {
                        let items = lists.entry(list).or_insert_with(|| {
                            program.lists[list].iter().map(|&id| of(id)).collect()
                        });
                        self.begin(Batch::Pick(of(index), Arc::clone(items)));
                        self.result()
                    }
                    NodeKind::Interp(x, xs, ys) => {
                        let words = |list: ListId| {
                            program.lists[list]
                                .iter()
                                .filter_map(|&id| program.nodes[id].constant())
                                .collect()
                        };
                        let table =
                            tables.entry([xs, ys]).or_insert_with(|| Arc::new([xs, ys].map(words)));
                        self.begin(Batch::Interp(of(x), Arc::clone(table)));
                        self.result()
                    }
                    NodeKind::Constant(_)
                    | NodeKind::Input(_)
                    | NodeKind::Prev(_)
                    | NodeKind::Dt
                    | NodeKind::Time
                    | NodeKind::Tick => of(id),
                };
                if program.nodes[id].ty == Scalar::Text {
                    self.text_registers.push(self.registers[id]);
                }
            }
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
        for state in program.states.iter().filter(|state| live[state.read]) {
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

    #[inline]
    pub fn store_state(&self, registers: &mut [u64]) {
        for &[state, next] in &self.states {
            registers[state as usize] = registers[next as usize];
        }
    }

    /// Computes every node; true if the tick faults.
    #[inline]
    pub fn run(&self, numbers: impl Numbers, registers: &mut [u64]) -> bool {
        let Some(mask) = registers.len().checked_sub(1) else {
            return false;
        };
        let registers = Cell::from_mut(registers).as_slice_of_cells();
        let read = |register: Register| registers[register as usize & mask].get();
        let choose = |condition, [a, b]: [Register; 2]| {
            read(select_unpredictable(read(condition) != 0, a, b))
        };
        for (first_result, batch) in &self.batches {
            let results = &registers[*first_result..];
            match batch {
                Batch::Mixed(singles) => {
                    for single in singles {
                        let result =
                            |offset: usize| &registers[(single.result as usize + offset) & mask];
                        if single.third == UNUSED {
                            let instructions = std::iter::once((result(0), &single.operands));
                            numbers.repeat(single.op, Operations { instructions, read });
                        } else if let Some(pair) = single.pair {
                            let operand = |position: usize| {
                                read(*single.operands.get(position).unwrap_or(&single.third))
                            };
                            pair.run(numbers, operand, [result(0), result(1)]);
                        } else {
                            result(0).set(choose(single.third, single.operands));
                        }
                    }
                }
                Batch::Same(op, operands) => numbers
                    .repeat(*op, Operations { instructions: results.iter().zip(operands), read }),
                Batch::Selects(selects) => {
                    for (result, &[condition, a, b]) in results.iter().zip(selects) {
                        result.set(choose(condition, [a, b]));
                    }
                }
                Batch::Pick(index, items) => {
                    results[0].set(read(hwml_rt::pick(items, read(*index) as i64, items[0])))
                }
                Batch::Interp(x, table) => {
                    results[0].set(numbers.interp(read(*x), &table[0], &table[1]))
                }
            }
        }
        self.not_nan.iter().any(|&register| numbers.apply(Op::IsNan, read(register), 0) != 0)
            || self.not_true.iter().any(|&register| read(register) != 0)
    }
}

/// A batch of one operation: each instruction's result and operands, and how to read a register.
struct Operations<T, F> {
    instructions: T,
    read: F,
}

impl<'a, T, F> Repeated for Operations<T, F>
where
    T: Iterator<Item = (&'a Cell<u64>, &'a [Register; 2])>,
    F: Fn(Register) -> u64,
{
    #[inline]
    fn run(self, apply: impl Fn(u64, u64) -> u64) {
        for (result, &[first, second]) in self.instructions {
            result.set(apply((self.read)(first), (self.read)(second)));
        }
    }
}
