//! The instructions of a mixed batch. Common pairs of operations, such as a multiplication and then
//! an addition, are fused into one instruction.
//!
//! A pair saves a jump, and passes its first result on without a trip through memory. Each result
//! is still rounded and stored on its own, so no number changes.

use std::cell::Cell;

use super::numbers::Numbers;
use super::register::{Register, UNUSED};
use crate::op::Op;

/// One instruction. If `third` is [`UNUSED`], it applies `op`. Otherwise it runs `pair` if there is
/// one, and else selects one of `operands` by the condition in `third`.
///
/// An enum would be clearer, but would cost every instruction a second indirect jump.
#[derive(Clone, Copy)]
pub struct Single {
    pub op: Op,
    pub pair: Option<Pair>,
    pub operands: [Register; 2],
    /// The pair's third operand, or the condition.
    pub third: Register,
    /// Where the result goes. A pair's second result goes to the next register.
    pub result: Register,
}

impl Single {
    /// Fuses `next` into this instruction if the two form a [`Pair`]; true if they did.
    pub fn take_along(&mut self, next: Self) -> bool {
        let (side, third) = match next.operands {
            _ if self.third != UNUSED || next.third != UNUSED => return false,
            [left, right] if left == self.result => (Side::Left, right),
            [left, right] if right == self.result => (Side::Right, left),
            [left, right] if left == self.operands[0] => (Side::Beside, right),
            _ => return false,
        };
        self.pair = Pair::of(self.op, next.op, side);
        if self.pair.is_some() {
            self.third = third;
        }
        self.pair.is_some()
    }
}

macro_rules! pairs {
    ($($pair:ident = $first:ident $second:ident $side:ident,)*) => {
        /// Two operations.
        #[derive(Clone, Copy)]
        pub enum Pair {
            $($pair,)*
        }

        impl Pair {
            fn of(first: Op, second: Op, side: Side) -> Option<Self> {
                match (first, second, side) {
                    $((Op::$first, Op::$second, Side::$side) => Some(Self::$pair),)*
                    _ => None,
                }
            }

            /// `read` gives the first operation's two operands, and the second's other one.
            #[inline]
            pub fn run(self, numbers: impl Numbers, read: impl Fn(usize) -> u64, results: [&Cell<u64>; 2]) {
                match self {
                    $(Self::$pair => {
                        let between = numbers.apply(Op::$first, read(0), read(1));
                        results[0].set(between);
                        let [left, right] = match Side::$side {
                            Side::Left => [between, read(2)],
                            Side::Right => [read(2), between],
                            Side::Beside => [read(0), read(2)],
                        };
                        results[1].set(numbers.apply(Op::$second, left, right));
                    })*
                }
            }
        }
    };
}

/// How the second operation of a pair depends on the first.
#[derive(Clone, Copy)]
enum Side {
    /// It takes the result as its left operand.
    Left,
    /// It takes the result as its right operand.
    Right,
    /// It has the same left operand.
    Beside,
}

pairs! {
    ProductPlus = Mul Add Left,
    PlusProduct = Mul Add Right,
    ProductMinus = Mul Sub Left,
    MinusProduct = Mul Sub Right,
    ProductTimes = Mul Mul Left,
    DifferenceTimes = Sub Mul Left,
    TimesDifference = Sub Mul Right,
    DifferenceOver = Sub Div Left,
    Clamp = AtLeast AtMost Left,
    Bounds = Ge Le Beside,
    IntBounds = IntGe IntLe Beside,
    NotBoth = And Not Left,
    OrAbove = Gt Or Right,
    OrBelow = Lt Or Right,
    AndNot = Not And Right,
}
