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

            /// The function called `name`.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant).filter(|found| found.form() != Form::Internal),)*
                    _ => None,
                }
            }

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
                use Form::{Internal, Memory, Numeric, Single, Special};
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

    After "after" ("duration") 1..=1 Internal,
    For "for" ("length") 1..=1 Internal,
    BufferItem "item" ("put, when, take, items") 4..=4 Internal,
    BufferCount "count" ("put, when, take, items") 4..=4 Internal,
    BufferDropped "dropped" ("put, when, take, items") 4..=4 Internal,
}

impl Function {
    /// Whether a call remembers something, so that it runs whichever branch is taken.
    pub fn has_memory(self) -> bool {
        matches!(self.form(), Form::Memory | Form::Internal)
    }
}
