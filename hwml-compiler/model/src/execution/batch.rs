//! The instructions of a tick, and the loop that runs them.

use std::cell::Cell;
use std::hint::select_unpredictable;
use std::sync::Arc;

use super::numbers::Numbers;
use super::register::{Register, UNUSED};
use super::single::Single;
use crate::op::{Op, Repeated};
use crate::reduction::Reduction;

/// Instructions whose results go to consecutive registers.
pub enum Batch {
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
    /// A reduction, and the items of its two lists.
    Reduce(Reduction, Box<[Arc<[Register]>; 2]>),
    /// Reads a ring at a position.
    Load(Ring, Register),
    /// Writes a value to a ring at a position.
    Store(Ring, [Register; 2]),
    /// Goes on at the batch with this position, unless the condition is true.
    Skip(Register, usize),
    /// Ends a run of a repeated region, and goes back for the next.
    Repeat(Box<Repeat>),
}

/// The registers that hold a ring.
#[derive(Clone, Copy)]
pub struct Ring {
    pub first: Register,
    pub slots: usize,
}

impl Ring {
    /// The register at `position`. A region that does not run may leave any position.
    pub fn at(self, position: u64) -> Register {
        self.first
            + hwml_rt::ring::slot(position as i64, self.slots).min(self.slots - 1) as Register
    }
}

/// What follows each run of a repeated region.
pub struct Repeat {
    /// The position of the region's first batch.
    pub start: usize,
    pub count: u64,
    /// Holds how many runs have ended in this pass through the region.
    pub counter: Register,
    pub stop: Option<Register>,
    /// Each of the region's states, and its next value.
    pub states: Vec<[Register; 2]>,
}

/// Runs `batches`, each of which has the register of its first result.
#[inline]
pub fn run(batches: &[(usize, Batch)], numbers: impl Numbers, registers: &mut [u64]) {
    let Some(mask) = registers.len().checked_sub(1) else {
        return;
    };
    let registers = Cell::from_mut(registers).as_slice_of_cells();
    let read = |register: Register| registers[register as usize & mask].get();
    let choose =
        |condition, [a, b]: [Register; 2]| read(select_unpredictable(read(condition) != 0, a, b));
    let mut rest = batches.iter();
    while let Some((first_result, batch)) = rest.next() {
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
            Batch::Same(op, operands) => {
                numbers.repeat(*op, Operations { instructions: results.iter().zip(operands), read })
            }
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
            Batch::Reduce(reduction, lists) => {
                results[0].set(reduce(*reduction, lists, numbers, read))
            }
            Batch::Load(ring, position) => results[0].set(read(ring.at(read(*position)))),
            Batch::Store(ring, [position, value]) => {
                registers[ring.at(read(*position)) as usize].set(read(*value))
            }
            Batch::Skip(condition, end) if read(*condition) == 0 => rest = batches[*end..].iter(),
            Batch::Skip(..) => {}
            Batch::Repeat(repeat) => {
                repeat
                    .states
                    .iter()
                    .for_each(|&[state, next]| registers[state as usize].set(read(next)));
                let runs = read(repeat.counter) + 1;
                let goes_on = runs < repeat.count && repeat.stop.is_none_or(|stop| read(stop) == 0);
                registers[repeat.counter as usize].set(if goes_on { runs } else { 0 });
                if goes_on {
                    rest = batches[repeat.start..].iter();
                }
            }
        }
    }
}

/// The sums of `float`s get loops of their own, with no choice of operation inside.
#[inline(never)]
fn reduce(
    reduction: Reduction,
    lists: &[Arc<[Register]>; 2],
    numbers: impl Numbers,
    read: impl Fn(Register) -> u64,
) -> u64 {
    const SUM: Reduction = Reduction::Fold(Op::Add);
    const DOT: Reduction = Reduction::Dot(Op::Add, Op::Mul);
    let (count, item) = (lists[0].len(), |list: usize, k: usize| read(lists[list][k]));
    let apply = |op, a, b| numbers.apply(op, a, b);
    match reduction {
        SUM => SUM.apply(count, item, apply),
        DOT => DOT.apply(count, item, apply),
        _ => reduction.apply(count, item, |op, a, b| apply_apart(numbers, op, a, b)),
    }
}

/// Keeps the code of all operations out of each step of a reduction.
#[inline(never)]
fn apply_apart(numbers: impl Numbers, op: Op, a: u64, b: u64) -> u64 {
    numbers.apply(op, a, b)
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
