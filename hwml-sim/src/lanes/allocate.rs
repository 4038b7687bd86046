//! Gives each value a register. Registers are used again as soon as they are free, so that a block
//! of lanes stays in the processor's nearest cache.

use super::instruction::{Action, Chunk, Code, Draft, Instruction, Needs, Register};

/// A block is made as wide as fits in this many bytes, which most first-level caches hold.
const CACHE: usize = 30 << 10;
/// The widths to choose from, in chunks. Fewer lanes cost more to decode than they save in cache.
const WIDTHS: std::ops::RangeInclusive<usize> = 4..=16;
/// The most bytes that a block may take, which only long rings come near.
const MOST_MEMORY: usize = 32 << 20;

/// The last instruction that needs each value. A repeated region needs what it reads from outside
/// until it ends.
fn last_uses(tick: &[Instruction], count: usize) -> Vec<usize> {
    let (mut made, mut last) = (vec![0; count], vec![0; count]);
    for (at, instruction) in tick.iter().enumerate() {
        if instruction.has_result() {
            let result = instruction.result.first as usize;
            (made[result], last[result]) = (at, at);
        }
        instruction.reads().for_each(|read| last[read.first as usize] = at);
        if let Action::Repeat { start, .. } = instruction.action {
            let reads =
                tick[start..at].iter().flat_map(Instruction::reads).map(|read| read.first as usize);
            reads.filter(|&read| made[read] < start).for_each(|read| last[read] = at);
        }
    }
    last
}

/// Has a tick write a state's next value straight into the state, wherever nothing reads the old
/// value later. Returns the value whose register each value takes.
fn store_in_place(code: &mut Code, values: &[Needs], last: &[usize]) -> Vec<usize> {
    let mut homes = Vec::from_iter(0..values.len());
    let mut made = vec![0; values.len()];
    for (at, instruction) in code.tick.iter().enumerate().filter(|(_, it)| it.has_result()) {
        made[instruction.result.first as usize] = at;
    }
    let mut is_result = vec![false; values.len()];
    code.results().for_each(|result| is_result[result.first as usize] = true);
    code.commit.retain(|&Instruction { result, operands: [from, ..], .. }| {
        let (state, next) = (result.first as usize, from.first as usize);
        let Needs { is_kept, is_unconditional, .. } = values[next];
        let is_free = !is_kept && is_unconditional && !from.is_shared() && homes[next] == next;
        let fits = is_free && last[state] <= made[next] && !is_result[state];
        if fits {
            homes[next] = state;
        }
        !fits
    });
    homes
}

/// Hands out the numbers of registers of one kind.
#[derive(Default)]
struct Pool {
    count: usize,
    free: Vec<usize>,
}

impl Pool {
    fn fresh(&mut self, slots: usize) -> usize {
        self.count += slots;
        self.count - slots
    }
}

/// `None` if the registers would take too much memory.
pub fn allocate(Draft { mut code, mut values }: Draft) -> Option<Code> {
    let last = last_uses(&code.tick, values.len());
    let homes = store_in_place(&mut code, &values, &last);
    let read_later = code.commit.iter().flat_map(Instruction::reads).chain(code.results());
    read_later.for_each(|read| values[read.first as usize].is_kept = true);

    // One pool for the values that lanes share, and one for the others.
    let mut pools = [Pool::default(), Pool::default()];
    let mut numbers: Vec<Option<usize>> = vec![None; values.len()];
    let is_brief = |value: usize| !values[value].is_kept && homes[value] == value;
    let mut ending = vec![Vec::new(); code.tick.len()];
    for (at, instruction) in code.tick.iter().enumerate() {
        // An instruction reads a chunk before it writes it, so its result may replace an operand.
        for Register { first, stride } in std::mem::take(&mut ending[at]) {
            pools[stride as usize].free.extend(numbers[first as usize]);
        }
        let (result, value) = (instruction.result, instruction.result.first as usize);
        if instruction.has_result() && is_brief(value) {
            let pool = &mut pools[result.stride as usize];
            numbers[value] = Some(pool.free.pop().unwrap_or_else(|| pool.fresh(1)));
            ending.get_mut(last[value].max(at + 1)).into_iter().for_each(|list| list.push(result));
        }
    }
    visit(&mut code, |register| {
        let value = homes[register.first as usize];
        let pool = &mut pools[register.stride as usize];
        register.first =
            *numbers[value].get_or_insert_with(|| pool.fresh(values[value].slots)) as u32;
    });

    let [shared, own] = pools.map(|pool| pool.count);
    let fitting = |bytes: usize| (bytes / size_of::<Chunk>()).saturating_sub(shared) / own;
    let width = fitting(CACHE).clamp(*WIDTHS.start(), *WIDTHS.end()).min(fitting(MOST_MEMORY));
    (code.width, code.size) = (width, shared + own * width);
    visit(&mut code, |register| {
        if !register.is_shared() {
            register.first = (shared + register.first as usize * width) as u32;
        }
    });
    (width > 0).then_some(code)
}

/// Visits each place that names a register, once.
fn visit(code: &mut Code, mut update: impl FnMut(&mut Register)) {
    let Code {
        setup,
        tick,
        commit,
        starts,
        own_inputs,
        shared_leaves,
        faulted,
        verdicts,
        measures,
        ..
    } = code;
    for Instruction { action, result, operands } in setup.iter_mut().chain(tick).chain(commit) {
        let named = match action {
            Action::Pick(items) | Action::Reduce(_, items, _) => &mut items[..],
            Action::Load(ring) | Action::Store(ring) => std::slice::from_mut(&mut ring.first),
            _ => &mut [],
        };
        operands.iter_mut().chain(named).chain([result]).for_each(&mut update);
    }
    starts.iter_mut().for_each(|(register, ..)| update(register));
    own_inputs.iter_mut().for_each(|(_, register)| update(register));
    shared_leaves.iter_mut().for_each(|(_, register)| update(register));
    verdicts.iter_mut().chain(measures).chain([faulted]).for_each(update);
}
