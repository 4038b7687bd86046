//! The loop that runs instructions over a block of lanes.
//!
//! It is compiled once for each set of vector instructions, and the processor's widest is chosen
//! when it runs. Wider vectors change no result, since no operation is reordered or fused.

use hwml_compiler::op::{Op, Repeated};
use hwml_compiler::profile::interp;
use hwml_compiler::reduction::Reduction;
use hwml_rt::{Int, Real, arrays};

use super::instruction::{
    Action, CHUNK, Chunk, Instruction, Pair, Register, Ring, Side, with_pairs,
};

/// Runs instructions on memory, given how many chunks of a register are in use and how many it has.
pub type Function = fn(&[Instruction], &mut [Chunk], usize, usize);

// Rust has had AVX-512 since 1.89.
#[rustversion::attr(
    since(1.89),
    multiversion::multiversion(targets(
        "x86_64+avx512f+avx512dq+avx512vl+avx512bw",
        "x86_64+avx2+bmi2"
    ))
)]
#[rustversion::attr(before(1.89), multiversion::multiversion(targets("x86_64+avx2+bmi2")))]
pub fn execute<R: Real, I: Int>(
    code: &[Instruction],
    memory: &mut [Chunk],
    chunks: usize,
    width: usize,
) {
    let mut rest = code.iter();
    while let Some(instruction @ &Instruction { result, operands, .. }) = rest.next() {
        let chunks = if result.is_shared() && instruction.has_result() { 1 } else { chunks };
        let lanes = Operation { memory: &mut *memory, chunks, result, operands };
        match instruction.action {
            Action::Apply(op) => op.repeat::<R, I>(lanes),
            Action::Pair(pair) => lanes.pair::<R, I>(pair),
            // Every `bool` is 0 or 1.
            Action::Select => lanes.map(|condition, a, b| b ^ ((a ^ b) & condition.wrapping_neg())),
            Action::Copy => lanes.run(|from, _| from),
            Action::Reduce(reduction, ref items, count) => {
                lanes.reduce::<R, I>(reduction, items, count)
            }
            Action::Pick(_) | Action::Interp(_) | Action::Load(_) | Action::Store(_) => {
                lanes.gather::<R>(&instruction.action, width)
            }
            Action::Skip(end) => {
                let used = if operands[0].is_shared() { 1 } else { chunks };
                if memory[operands[0].chunk(0)..][..used].iter().all(|chunk| chunk.0 == [0; CHUNK])
                {
                    rest = code[end..].iter();
                }
            }
            Action::Repeat { start, count } => {
                let runs = &mut memory[result.chunk(0)].0[0];
                *runs = if *runs + 1 < count { *runs + 1 } else { 0 };
                if *runs != 0 {
                    rest = code[start..].iter();
                }
            }
            Action::Nothing => {}
        }
    }
}

/// One instruction's view of a block.
struct Operation<'a> {
    memory: &'a mut [Chunk],
    chunks: usize,
    result: Register,
    operands: [Register; 3],
}

impl Repeated for Operation<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(self, apply: impl Fn(u64, u64) -> u64) {
        let Self { memory, chunks, result, operands: [a, b, _] } = self;
        for at in 0..chunks {
            // Copies tell the optimizer that the result overlaps no operand.
            let (Chunk(mut a), Chunk(b)) = (memory[a.chunk(at)], memory[b.chunk(at)]);
            for lane in 0..CHUNK {
                a[lane] = apply(a[lane], b[lane]);
            }
            memory[result.first as usize + at] = Chunk(a);
        }
    }
}

impl Operation<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn map(self, apply: impl Fn(u64, u64, u64) -> u64) {
        let Self { memory, chunks, result, operands: [a, b, c] } = self;
        for at in 0..chunks {
            let (Chunk(mut a), Chunk(b), Chunk(c)) =
                (memory[a.chunk(at)], memory[b.chunk(at)], memory[c.chunk(at)]);
            for lane in 0..CHUNK {
                a[lane] = apply(a[lane], b[lane], c[lane]);
            }
            memory[result.first as usize + at] = Chunk(a);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pair<R: Real, I: Int>(self, pair: Pair) {
        macro_rules! run_pair {
            ($($pair:ident = $first:ident $second:ident $side:ident,)*) => {
                match pair {
                    $(Pair::$pair => self.map(|a, b, c| {
                        let between = Op::$first.apply::<R, I>(a, b);
                        match Side::$side {
                            Side::Left => Op::$second.apply::<R, I>(between, c),
                            Side::Right => Op::$second.apply::<R, I>(c, between),
                        }
                    }),)*
                }
            };
        }
        with_pairs!(run_pair)
    }

    /// A sum or a dot product of `float`s is folded a chunk at a time, in the order of the interpreter.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce<R: Real, I: Int>(self, reduction: Reduction, items: &[Register], count: usize) {
        #[inline(always)]
        fn each<R: Real, I: Int>(op: Op, Chunk(mut a): Chunk, Chunk(b): Chunk) -> Chunk {
            for lane in 0..CHUNK {
                a[lane] = op.apply::<R, I>(a[lane], b[lane]);
            }
            Chunk(a)
        }
        for at in 0..self.chunks {
            let item = |position: usize| self.memory[items[position].chunk(at)];
            let add = |a, b| each::<R, I>(Op::Add, a, b);
            self.memory[self.result.chunk(at)] = match reduction {
                Reduction::Fold(Op::Add) => arrays::fold(count, item, add),
                Reduction::Dot(Op::Add, Op::Mul) => {
                    arrays::fold(count, |k| each::<R, I>(Op::Mul, item(k), item(count + k)), add)
                }
                _ => reduce_each_lane::<R, I>(reduction, count, |position, lane| {
                    self.memory[items[position].chunk(at)].0[lane]
                }),
            };
        }
    }

    /// The operations in which each lane reads or writes a place of its own.
    #[inline(never)]
    fn gather<R: Real>(self, action: &Action, width: usize) {
        let Self { memory, chunks, result, operands: [first, second, third] } = self;
        for at in 0..chunks {
            // A lane for which a region does not run may have any position.
            let slot = |ring: &Ring, position: u64| {
                let slot = hwml_rt::ring::slot(position as i64, ring.slots).min(ring.slots - 1);
                ring.first.chunk(slot * width + at)
            };
            let Chunk(mut words) = memory[first.chunk(at)];
            for (lane, word) in words.iter_mut().enumerate() {
                match action {
                    Action::Pick(items) => {
                        *word =
                            memory[hwml_rt::pick(items, *word as i64, items[0]).chunk(at)].0[lane]
                    }
                    Action::Interp(table) => *word = interp::<R>(*word, &table[0], &table[1]),
                    Action::Load(ring) => *word = memory[slot(ring, *word)].0[lane],
                    Action::Store(ring) if memory[third.chunk(at)].0[lane] != 0 => {
                        memory[slot(ring, *word)].0[lane] = memory[second.chunk(at)].0[lane]
                    }
                    _ => {}
                }
            }
            if !matches!(action, Action::Store(_)) {
                memory[result.chunk(at)] = Chunk(words);
            }
        }
    }
}

/// `item` gives the word of a lane at a position of the two lists, one after the other.
#[inline(never)]
fn reduce_each_lane<R: Real, I: Int>(
    reduction: Reduction,
    count: usize,
    item: impl Fn(usize, usize) -> u64,
) -> Chunk {
    #[inline(never)]
    fn apply<R: Real, I: Int>(op: Op, a: u64, b: u64) -> u64 {
        op.apply::<R, I>(a, b)
    }
    Chunk(std::array::from_fn(|lane| {
        reduction.apply(count, |list, k| item(list * count + k, lane), apply::<R, I>)
    }))
}
