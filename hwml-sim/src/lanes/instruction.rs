//! The instructions that lanes run, and the memory that they work on.

use std::sync::Arc;

use hwml_compiler::op::Op;
use hwml_compiler::program::NodeId;
use hwml_compiler::reduction::Reduction;

/// How many lanes are loaded, computed and stored together.
pub const CHUNK: usize = 16;

/// A word of each of some lanes. No vector of it straddles two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Chunk(pub [u64; CHUNK]);

/// Where one value of every lane is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Register {
    /// Its first chunk. Until registers are allocated, this numbers the value instead.
    pub first: u32,
    /// 1, or 0 if all lanes have the same value, and so share one chunk.
    pub stride: u32,
}

impl Register {
    #[inline(always)]
    pub fn chunk(self, position: usize) -> usize {
        self.first as usize + position * self.stride as usize
    }

    #[inline(always)]
    pub fn is_shared(self) -> bool {
        self.stride == 0
    }
}

/// The registers of a ring's slots follow one another.
#[derive(Clone, Copy)]
pub struct Ring {
    pub first: Register,
    pub slots: usize,
}

/// What an instruction does. Its operands are listed in brackets.
#[derive(Clone)]
pub enum Action {
    /// `[a, b]`.
    Apply(Op),
    /// `[a, b, c]`: two operations, the first on `a` and `b`.
    Pair(Pair),
    /// `[condition, a, b]`.
    Select,
    /// `[from]`.
    Copy,
    /// `[index]`, and the items.
    Pick(Box<[Register]>),
    /// `[x]`, and the words of `xs` and `ys`.
    Interp(Arc<[Vec<u64>; 2]>),
    /// The items of its one or two lists, and the length of each.
    Reduce(Reduction, Box<[Register]>, usize),
    /// `[position]`.
    Load(Ring),
    /// `[position, value, condition]`. It has no result.
    Store(Ring),
    /// `[condition]`: goes on at this instruction unless it is true in some lane. It has no result.
    Skip(usize),
    /// Goes back to the instruction `start` until it has been reached `count` times. Its result is
    /// its counter.
    Repeat { start: usize, count: u64 },
    /// What is left of an instruction that has been fused into another.
    Nothing,
}

#[derive(Clone)]
pub struct Instruction {
    pub action: Action,
    pub result: Register,
    /// It repeats the first where it needs fewer.
    pub operands: [Register; 3],
}

impl Instruction {
    pub fn new(action: Action, result: Register, operands: &[Register]) -> Self {
        let operands = std::array::from_fn(|at| *operands.get(at).unwrap_or(&operands[0]));
        Self { action, result, operands }
    }

    /// Every register that it reads, a ring's aside.
    pub fn reads(&self) -> impl Iterator<Item = Register> {
        let list = match &self.action {
            Action::Pick(items) | Action::Reduce(_, items, _) => &items[..],
            _ => &[],
        };
        let count = match self.action {
            Action::Nothing | Action::Repeat { .. } | Action::Reduce(..) => 0,
            Action::Copy
            | Action::Pick(_)
            | Action::Interp(_)
            | Action::Load(_)
            | Action::Skip(_) => 1,
            Action::Apply(_) => 2,
            Action::Pair(_) | Action::Select | Action::Store(_) => 3,
        };
        self.operands[..count].iter().chain(list).copied()
    }

    pub fn has_result(&self) -> bool {
        !matches!(self.action, Action::Store(_) | Action::Skip(_) | Action::Nothing)
    }
}

/// Calls `$then!` with each pair that runs as one instruction: its name, its two operations, and
/// on which side the second takes the first's result. Each result is still rounded on its own.
macro_rules! with_pairs {
    ($then:ident) => {
        $then! {
            SumPlus = Add Add Left, SumMinus = Add Sub Left, MinusSum = Add Sub Right,
            SumTimes = Add Mul Left, SumOver = Add Div Left,
            DifferencePlus = Sub Add Left, DifferenceMinus = Sub Sub Left,
            MinusDifference = Sub Sub Right, DifferenceTimes = Sub Mul Left,
            DifferenceOver = Sub Div Left, Distance = Sub Abs Left,
            ProductPlus = Mul Add Left, ProductMinus = Mul Sub Left, MinusProduct = Mul Sub Right,
            ProductTimes = Mul Mul Left, ProductOver = Mul Div Left,
            QuotientPlus = Div Add Left, QuotientTimes = Div Mul Left,
            Clamp = AtLeast AtMost Left, OrNan = IsNan Or Left,
            OrAbove = Gt Or Left, OrBelow = Lt Or Left, AndNot = Not And Left,
            AndAbove = Gt And Left, AndBelow = Lt And Left,
            AndAtLeast = Ge And Left, AndAtMost = Le And Left,
        }
    };
}
pub(super) use with_pairs;

/// Which operand of a pair's second operation is the result of its first.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
}

macro_rules! define_pairs {
    ($($pair:ident = $first:ident $second:ident $side:ident,)*) => {
        /// Two operations that run as one instruction.
        #[derive(Clone, Copy)]
        pub enum Pair {
            $($pair,)*
        }

        impl Pair {
            pub fn of(first: Op, second: Op, side: Side) -> Option<Self> {
                match (first, second, side) {
                    $((Op::$first, Op::$second, Side::$side) => Some(Self::$pair),)*
                    _ => None,
                }
            }
        }
    };
}
with_pairs!(define_pairs);

/// All that a block of lanes runs.
#[derive(Default)]
pub struct Code {
    /// Runs once, before the first tick.
    pub setup: Vec<Instruction>,
    pub tick: Vec<Instruction>,
    /// Runs between two ticks, and stores the states.
    pub commit: Vec<Instruction>,
    /// Each register that does not start at zero, with its number of slots and its word.
    pub starts: Vec<(Register, usize, u64)>,
    /// Each input that a lane has for itself, by its position among those.
    pub own_inputs: Vec<(usize, Register)>,
    /// The clock, and the inputs that all lanes share.
    pub shared_leaves: Vec<(NodeId, Register)>,
    pub faulted: Register,
    pub verdicts: Vec<Register>,
    pub measures: Vec<Register>,
    /// How many chunks a register has.
    pub width: usize,
    /// How many chunks all registers have.
    pub size: usize,
}

/// [`Code`] whose registers are still numbers of values.
pub struct Draft {
    pub code: Code,
    /// What each value needs.
    pub values: Vec<Needs>,
}

#[derive(Clone, Copy)]
pub struct Needs {
    /// Whether it must outlast the instructions of a tick that read it.
    pub is_kept: bool,
    /// Whether every tick computes it once.
    pub is_unconditional: bool,
    /// 1, but for a ring.
    pub slots: usize,
}

impl Code {
    /// The registers that are read after a tick.
    pub fn results(&self) -> impl Iterator<Item = Register> {
        self.verdicts.iter().chain(&self.measures).copied().chain([self.faulted])
    }
}
