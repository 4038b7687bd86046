//! The table of built-in functions.

use crate::op::Op;

/// How a function or an operator is typed and computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One operation, whose operand and result types are its own.
    Single(Op),
    /// `int` for `int`s, else `float`: the operation for each, folded over the arguments.
    Numeric(Op, Op),
    /// Has rules of its own in `types` and `arithmetic`.
    Special,
    /// Remembers something from one run of its scope to the next.
    Memory,
    /// As `Memory`, but only machines and streams call it. No formula can name it.
    Internal,
    /// Works on whole arrays. Its rules are in `algebra`.
    Whole,
    /// `elaborate` replaces it, so no later stage sees it.
    Expanded,
}

macro_rules! functions {
    ($($variant:ident $name:literal ($parameters:literal) $least:literal..=$most:tt $form:expr,)*) => {
        /// A built-in function.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Function {
            $(#[doc = concat!("`", $name, "(", $parameters, ")`.")] $variant,)*
        }

        impl Function {
            /// Every function.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in a formula.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// How a call looks.
            pub fn signature(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!($name, "(", $parameters, ")"),)*
                }
            }

            /// How many arguments it takes.
            pub fn arity(self) -> std::ops::RangeInclusive<usize> {
                match self {
                    $(Self::$variant => $least..=$most,)*
                }
            }

            /// How it is typed and computed.
            pub fn form(self) -> Form {
                use Form::{Expanded, Internal, Memory, Numeric, Single, Special, Whole};
                match self {
                    $(Self::$variant => $form,)*
                }
            }
        }
    };
}

const MANY: usize = usize::MAX;

functions! {
    Abs "abs" ("x") 1..=1 Numeric(Op::IntAbs, Op::Abs),
    Sign "sign" ("x") 1..=1 Numeric(Op::IntSign, Op::Sign),
    Min "min" ("a, b, …") 2..=MANY Numeric(Op::IntMin, Op::Min),
    Max "max" ("a, b, …") 2..=MANY Numeric(Op::IntMax, Op::Max),
    Clamp "clamp" ("x, low, high") 3..=3 Special,
    Floor "floor" ("x") 1..=1 Single(Op::Floor),
    Ceil "ceil" ("x") 1..=1 Single(Op::Ceil),
    Round "round" ("x") 1..=1 Single(Op::Round),
    Trunc "trunc" ("x") 1..=1 Single(Op::Trunc),
    Int "int" ("x") 1..=1 Single(Op::Trunc),
    Float "float" ("x") 1..=1 Special,
    Sqrt "sqrt" ("x") 1..=1 Single(Op::Sqrt),
    Pow "pow" ("x, exponent") 2..=2 Single(Op::Pow),
    Exp "exp" ("x") 1..=1 Single(Op::Exp),
    Log "log" ("x") 1..=1 Single(Op::Log),
    Log2 "log2" ("x") 1..=1 Single(Op::Log2),
    Log10 "log10" ("x") 1..=1 Single(Op::Log10),
    Hypot "hypot" ("x, y") 2..=2 Single(Op::Hypot),
    Sin "sin" ("x") 1..=1 Single(Op::Sin),
    Cos "cos" ("x") 1..=1 Single(Op::Cos),
    Tan "tan" ("x") 1..=1 Single(Op::Tan),
    Asin "asin" ("x") 1..=1 Single(Op::Asin),
    Acos "acos" ("x") 1..=1 Single(Op::Acos),
    Atan "atan" ("x") 1..=1 Single(Op::Atan),
    Atan2 "atan2" ("y, x") 2..=2 Single(Op::Atan2),
    Sinh "sinh" ("x") 1..=1 Single(Op::Sinh),
    Cosh "cosh" ("x") 1..=1 Single(Op::Cosh),
    Tanh "tanh" ("x") 1..=1 Single(Op::Tanh),
    Lowpass "lowpass" ("x, last, alpha") 3..=3 Special,
    Lerp "lerp" ("a, b, t") 3..=3 Special,
    Deadband "deadband" ("x, width") 2..=2 Special,
    Interp "interp" ("x, xs, ys") 3..=3 Special,
    To "to" ("x, 'unit'") 2..=2 Special,
    Raw "raw" ("x") 1..=1 Special,
    Interp2 "interp2" ("x, y, xs, ys, table") 5..=5 Special,
    Wrap "wrap" ("x, low, high") 3..=3 Special,
    Wrapdiff "wrapdiff" ("now, before, bits") 3..=3 Special,

    Rising "rising" ("condition") 1..=1 Memory,
    Falling "falling" ("condition") 1..=1 Memory,
    Changed "changed" ("x") 1..=1 Memory,
    Elapsed "elapsed" ("x") 1..=1 Memory,
    Held "held" ("condition, duration") 2..=2 Memory,
    Recently "recently" ("condition, duration") 2..=2 Memory,
    Derivative "derivative" ("x") 1..=1 Memory,
    Delay "delay" ("x, length, start") 2..=3 Memory,
    Window "window" ("x, length, start") 2..=3 Memory,
    Noise "noise" ("") 0..=0 Memory,
    Uniform "uniform" ("") 0..=0 Memory,

    Sum "sum" ("array") 1..=1 Whole,
    Mean "mean" ("array") 1..=1 Whole,
    Least "min" ("array") 1..=1 Whole,
    Greatest "max" ("array") 1..=1 Whole,
    Median "median" ("array") 1..=1 Whole,
    Any "any" ("array") 1..=1 Whole,
    All "all" ("array") 1..=1 Whole,
    Norm "norm" ("array") 1..=1 Whole,
    Argmin "argmin" ("array") 1..=1 Whole,
    Argmax "argmax" ("array") 1..=1 Whole,
    Len "len" ("array") 1..=1 Expanded,
    Dot "dot" ("a, b") 2..=2 Whole,
    Cross "cross" ("a, b") 2..=2 Whole,
    Transpose "transpose" ("matrix") 1..=1 Whole,
    Inv "inv" ("matrix") 1..=1 Whole,
    Solve "solve" ("matrix, b") 2..=2 Whole,
    Eye "eye" ("n") 1..=1 Whole,
    Zeros "zeros" ("rows, columns") 1..=2 Whole,
    Diag "diag" ("vector") 1..=1 Whole,
    Expm "expm" ("matrix") 1..=1 Whole,
    Product "@" ("a, b") 2..=2 Whole,
    Slice ".." ("array, from, to") 2..=3 Whole,
    Comprehension "[for]" ("element, name, from, to") 4..=4 Expanded,
    Own "()" ("name, arguments") 1..=MANY Expanded,
    After "after" ("duration") 1..=1 Internal,
    For "for" ("length") 1..=1 Internal,
    BufferItem "item" ("put, when, take, items") 4..=4 Internal,
    BufferCount "count" ("put, when, take, items") 4..=4 Internal,
    BufferDropped "dropped" ("put, when, take, items") 4..=4 Internal,
}

impl Function {
    /// The functions that a formula can call by name.
    pub fn callable() -> impl Iterator<Item = Self> + Clone {
        Self::ALL.iter().copied().filter(|function| function.is_callable())
    }

    fn is_callable(self) -> bool {
        self.form() != Form::Internal && self.name().starts_with(char::is_alphabetic)
    }

    /// The first function called `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| function.name() == name && function.is_callable())
    }

    /// The function of this name for so many arguments, if there is one.
    pub fn taking(self, count: usize) -> Option<Self> {
        match (self, count) {
            (Self::Min, 1) => Some(Self::Least),
            (Self::Max, 1) => Some(Self::Greatest),
            _ => self.arity().contains(&count).then_some(self),
        }
    }

    /// How many of its first arguments may be arrays, on each of whose elements it then works.
    pub fn elementwise_arguments(self) -> usize {
        match (self, self.form()) {
            (Self::Raw, _) => 0,
            (Self::To | Self::Interp | Self::Rising | Self::Falling | Self::Derivative, _) => 1,
            (Self::Interp2 | Self::Wrapdiff | Self::Held | Self::Recently, _) => 2,
            (_, Form::Single(_) | Form::Numeric(..) | Form::Special) => MANY,
            (_, Form::Memory | Form::Internal | Form::Whole | Form::Expanded) => 0,
        }
    }

    /// Whether a call remembers something, so that it runs whichever branch is taken.
    pub fn has_memory(self) -> bool {
        matches!(self.form(), Form::Memory | Form::Internal)
    }
}
