//! A program's live nodes as instructions over registers.

use hwml_compiler::op::{Op, Scalar};
use hwml_compiler::program::{NodeId, NodeKind, Program};
use hwml_rt::{Int, Real};

pub type Register = u32;

// The registers start with these, then come constants and states, then one for each instruction.
pub const DT: usize = 0;
pub const TIME: usize = 1;
pub const TICK: usize = 2;
pub const FIRST_INPUT: usize = 3;

const UNUSED: Register = Register::MAX;

#[derive(Clone, Copy)]
enum Action {
    Op(Op),
    /// `second` or `third`, by `first`.
    Select,
    /// The item `first` of the list `third`.
    Pick,
    /// `first` in the table `third`.
    Interp,
}

#[derive(Clone, Copy)]
struct Instruction {
    action: Action,
    first: Register,
    second: Register,
    third: u32,
}

pub struct Code {
    instructions: Vec<Instruction>,
    first_result: usize,
    /// By node.
    registers: Vec<Register>,
    lists: Vec<Vec<Register>>,
    /// The words of each `interp`'s `xs` and `ys`.
    tables: Vec<[Vec<u64>; 2]>,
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
    /// The code of `program`, and its registers before the first tick.
    pub fn new(program: &Program) -> (Self, Vec<u64>) {
        let live = program.live_nodes();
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
        let mut registers = vec![UNUSED; program.nodes.len()];
        for (id, node) in program.nodes.iter().enumerate().filter(|&(id, _)| live[id]) {
            registers[id] = match node.kind {
                NodeKind::Dt => DT,
                NodeKind::Time => TIME,
                NodeKind::Tick => TICK,
                NodeKind::Input(slot) => FIRST_INPUT + slot,
                NodeKind::Constant(word) => push(word),
                NodeKind::Prev(state) => push(word(program.states[state].initial)),
                _ => continue,
            } as Register;
        }
        let mut code = Self {
            instructions: Vec::new(),
            first_result: words.len(),
            reads_time: registers.contains(&(TIME as Register)),
            registers,
            lists: Vec::new(),
            tables: Vec::new(),
            not_nan: Vec::new(),
            not_true: Vec::new(),
            states: Vec::new(),
            outside: Vec::new(),
            text_registers: Vec::new(),
        };
        code.add_nodes(program, &live);
        code.add_effects(program, &live);
        // A power of two lets a mask stand in for bounds checks.
        words.resize(
            (code.first_result + code.instructions.len()).next_power_of_two(),
            0,
        );
        (code, words)
    }

    fn emit(&mut self, action: Action, [first, second, third]: [u32; 3]) -> Register {
        self.instructions.push(Instruction {
            action,
            first,
            second,
            third,
        });
        (self.first_result + self.instructions.len() - 1) as Register
    }

    fn add_nodes(&mut self, program: &Program, live: &[bool]) {
        let mut lists = std::collections::HashMap::new();
        let mut tables = std::collections::HashMap::new();
        for (id, node) in program.nodes.iter().enumerate().filter(|&(id, _)| live[id]) {
            let of = |id: NodeId| self.registers[id];
            self.registers[id] = match node.kind {
                NodeKind::Unary(op, a) => self.emit(Action::Op(op), [of(a), of(a), 0]),
                NodeKind::Binary(op, a, b) => self.emit(Action::Op(op), [of(a), of(b), 0]),
                NodeKind::Select(a, b, c) => self.emit(Action::Select, [of(a), of(b), of(c)]),
                NodeKind::Pick(index, list) => {
                    let list = *lists.entry(list).or_insert_with(|| {
                        self.lists
                            .push(program.lists[list].iter().map(|&id| of(id)).collect());
                        self.lists.len() as u32 - 1
                    });
                    self.emit(Action::Pick, [of(index), 0, list])
                }
                NodeKind::Interp(x, xs, ys) => {
                    let words = |list: usize| {
                        program.lists[list]
                            .iter()
                            .filter_map(|&id| program.nodes[id].constant())
                            .collect()
                    };
                    let table = *tables.entry([xs, ys]).or_insert_with(|| {
                        self.tables.push([xs, ys].map(words));
                        self.tables.len() as u32 - 1
                    });
                    self.emit(Action::Interp, [of(x), 0, table])
                }
                _ => of(id),
            };
            if node.ty == Scalar::Text {
                self.text_registers.push(self.registers[id]);
            }
        }
    }

    fn add_effects(&mut self, program: &Program, live: &[bool]) {
        for witness in program.decisive_witnesses(&program.checks, 0) {
            let list = if program.nodes[witness].ty == Scalar::Real {
                &mut self.not_nan
            } else {
                &mut self.not_true
            };
            list.push(self.registers[witness]);
        }
        self.outside = program
            .ranges
            .iter()
            .map(|range| self.registers[range.outside])
            .collect();
        for state in program.states.iter().filter(|state| live[state.read]) {
            let mut next = self.registers[state.next];
            // These change before the state is stored, so the tick keeps a copy.
            if matches!(
                program.nodes[state.next].kind,
                NodeKind::Input(_) | NodeKind::Prev(_)
            ) {
                next = self.emit(Action::Select, [next; 3]);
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
    pub fn run<R: Real, I: Int>(&self, registers: &mut [u64]) -> bool {
        let Some(mask) = registers.len().checked_sub(1) else {
            return false;
        };
        for (result, instruction) in (self.first_result..).zip(&self.instructions) {
            let first = registers[instruction.first as usize & mask];
            let second = registers[instruction.second as usize & mask];
            registers[result & mask] = match instruction.action {
                Action::Op(op) => op.apply::<R, I>(first, second),
                Action::Select => std::hint::select_unpredictable(
                    first != 0,
                    second,
                    registers[instruction.third as usize & mask],
                ),
                Action::Pick => {
                    let list = &self.lists[instruction.third as usize];
                    registers[hwml_rt::pick(list, I::from_word(first), list[0]) as usize]
                }
                Action::Interp => interp::<R>(first, &self.tables[instruction.third as usize]),
            };
        }
        let read = |register: &Register| registers[*register as usize & mask];
        self.not_nan
            .iter()
            .any(|register| R::from_word(read(register)).is_nan())
            || self.not_true.iter().any(|register| read(register) != 0)
    }
}

/// Hands the runtime the two points around `x`, which are all of the table that it would use.
fn interp<R: Real>(x: u64, [xs, ys]: &[Vec<u64>; 2]) -> u64 {
    let x = R::from_word(x);
    let above = xs.partition_point(|&point| R::from_word(point) <= x);
    let around = [above.saturating_sub(1), above.min(xs.len() - 1)];
    let [xs, ys] = [xs, ys].map(|words| around.map(|index| R::from_word(words[index])));
    hwml_rt::interp(x, &xs, &ys).to_word()
}
