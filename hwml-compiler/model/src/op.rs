//! The scalar operations that every formula is built from.
//!
//! One table gives each operation its types, its value and its spelling in Rust. Both the value and
//! the spelling call the same function of `hwml-rt`, so folding, the interpreter and generated code
//! agree.

use hwml_rt::{Int, Real, wide};

/// The type of a value that has no parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Scalar {
    /// Its word is 0 or 1.
    Bool,
    /// Its word is `Int::to_word`.
    Int,
    /// Its word is `Real::to_word`.
    Real,
    /// A constant's word is an index into the program's texts, which are all different.
    Text,
    /// An `i64` in every profile, for timers and noise. No signal has this type.
    Wide,
}

/// How an operation is written in Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// `a + b`.
    Infix(&'static str),
    /// `-a`.
    Prefix(&'static str),
    /// `float::sin(a)`; `$int` and `$real` stand for the profile's types.
    Call(&'static str),
}

/// A loop that applies one operation to many pairs of words.
pub trait Repeated {
    /// Runs the loop.
    fn run(self, apply: impl Fn(u64, u64) -> u64);
}

macro_rules! word {
    (Real from $word:expr) => {
        R::from_word($word)
    };
    (Int from $word:expr) => {
        I::from_word($word)
    };
    (Bool from $word:expr) => {
        $word != 0
    };
    (Text from $word:expr) => {
        $word
    };
    (Wide from $word:expr) => {
        $word as i64
    };
    (Wide of $value:expr) => {
        $value as u64
    };
    (Real of $value:expr) => {
        R::to_word($value)
    };
    (Int of $value:expr) => {
        I::to_word($value)
    };
    (Bool of $value:expr) => {
        u64::from($value)
    };
}

macro_rules! ops {
    ($($variant:ident: $operand:ident -> $result:ident, $spelling:ident $rust:literal,
        |$a:ident $(, $b:ident)?| $value:expr;)*) => {
        /// An operation on one or two scalars of one type. All are total.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $(#[doc = concat!("`", $rust, "` on `", stringify!($operand), "`.")] $variant,)*
        }

        impl Op {
            /// The type of its operands.
            pub fn operand(self) -> Scalar {
                match self {
                    $(Self::$variant => Scalar::$operand,)*
                }
            }

            /// The type of its result.
            pub fn result(self) -> Scalar {
                match self {
                    $(Self::$variant => Scalar::$result,)*
                }
            }

            /// How it is written in Rust.
            pub fn spelling(self) -> Spelling {
                match self {
                    $(Self::$variant => Spelling::$spelling($rust),)*
                }
            }

            /// Runs `repeated` with [`Op::apply`] of this operation alone, so that its loop has no `match`.
            #[inline(always)]
            pub fn repeat<R: Real, I: Int>(self, repeated: impl Repeated) {
                match self {
                    $(Self::$variant => {
                        repeated.run(|first, second| Self::$variant.apply::<R, I>(first, second))
                    })*
                }
            }

            /// Its value on words. An operation of one operand ignores `second`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn apply<R: Real, I: Int>(self, first: u64, second: u64) -> u64 {
                match self {
                    $(Self::$variant => {
                        let $a = word!($operand from first);
                        $(let $b = word!($operand from second);)?
                        word!($result of $value)
                    })*
                }
            }
        }
    };
}

ops! {
    Add: Real -> Real, Infix "+", |a, b| a + b;
    Sub: Real -> Real, Infix "-", |a, b| a - b;
    Mul: Real -> Real, Infix "*", |a, b| a * b;
    Div: Real -> Real, Infix "/", |a, b| a / b;
    Neg: Real -> Real, Prefix "-", |a| -a;
    // Stands after a NaN check in a scope that does not always run. It tells the bounds that its
    // value is a number wherever it is used.
    Checked: Real -> Real, Prefix "", |a| a;
    Rem: Real -> Real, Call "float::rem", |a, b| a.rem(b);
    Modulo: Real -> Real, Call "float::modulo", |a, b| a.modulo(b);
    Abs: Real -> Real, Call "float::abs", |a| a.abs();
    Sign: Real -> Real, Call "float::sign", |a| a.sign();
    Min: Real -> Real, Call "float::min", |a, b| a.min(b);
    Max: Real -> Real, Call "float::max", |a, b| a.max(b);
    AtMost: Real -> Real, Call "float::at_most", |a, b| a.at_most(b);
    AtLeast: Real -> Real, Call "float::at_least", |a, b| a.at_least(b);
    Sqrt: Real -> Real, Call "float::sqrt", |a| a.sqrt();
    Pow: Real -> Real, Call "float::pow", |a, b| a.pow(b);
    Exp: Real -> Real, Call "float::exp", |a| a.exp();
    Log: Real -> Real, Call "float::log", |a| a.log();
    Log2: Real -> Real, Call "float::log2", |a| a.log2();
    Log10: Real -> Real, Call "float::log10", |a| a.log10();
    Hypot: Real -> Real, Call "float::hypot", |a, b| a.hypot(b);
    Sin: Real -> Real, Call "float::sin", |a| a.sin();
    Cos: Real -> Real, Call "float::cos", |a| a.cos();
    Tan: Real -> Real, Call "float::tan", |a| a.tan();
    Asin: Real -> Real, Call "float::asin", |a| a.asin();
    Acos: Real -> Real, Call "float::acos", |a| a.acos();
    Atan: Real -> Real, Call "float::atan", |a| a.atan();
    Atan2: Real -> Real, Call "float::atan2", |a, b| a.atan2(b);
    Sinh: Real -> Real, Call "float::sinh", |a| a.sinh();
    Cosh: Real -> Real, Call "float::cosh", |a| a.cosh();
    Tanh: Real -> Real, Call "float::tanh", |a| a.tanh();

    Trunc: Real -> Int, Call "float::trunc::<$int>", |a| a.trunc();
    Floor: Real -> Int, Call "float::floor::<$int>", |a| a.floor();
    Ceil: Real -> Int, Call "float::ceil::<$int>", |a| a.ceil();
    Round: Real -> Int, Call "float::round::<$int>", |a| a.round();
    FloorDiv: Real -> Int, Call "float::floor_div::<$int>", |a, b| a.floor_div(b);

    IsNan: Real -> Bool, Call "float::is_nan", |a| a.is_nan();
    IsInfinite: Real -> Bool, Call "float::is_infinite", |a| a.is_infinite();
    Lt: Real -> Bool, Infix "<", |a, b| a < b;
    Le: Real -> Bool, Infix "<=", |a, b| a <= b;
    Gt: Real -> Bool, Infix ">", |a, b| a > b;
    Ge: Real -> Bool, Infix ">=", |a, b| a >= b;
    Eq: Real -> Bool, Infix "==", |a, b| a == b;
    Ne: Real -> Bool, Infix "!=", |a, b| a != b;

    IntAdd: Int -> Int, Call "int::add", |a, b| a.add(b);
    IntSub: Int -> Int, Call "int::sub", |a, b| a.sub(b);
    IntMul: Int -> Int, Call "int::mul", |a, b| a.mul(b);
    // Only where the bounds show that the result fits.
    WrappingAdd: Int -> Int, Call "$int::wrapping_add", |a, b| a.add(b);
    WrappingSub: Int -> Int, Call "$int::wrapping_sub", |a, b| a.sub(b);
    WrappingMul: Int -> Int, Call "$int::wrapping_mul", |a, b| a.mul(b);
    ModularSub: Int -> Int, Call "int::modular_sub", |a, b| a.modular_sub(b);
    SignExtend: Int -> Int, Call "int::sign_extend", |a, b| a.sign_extend(b);
    IntNeg: Int -> Int, Call "int::neg", |a| a.neg();
    IntFloorDiv: Int -> Int, Call "int::floor_div", |a, b| a.floor_div(b);
    IntRoundDiv: Int -> Int, Call "int::round_div", |a, b| a.round_div(b);
    IntRem: Int -> Int, Call "int::rem", |a, b| a.rem(b);
    IntModulo: Int -> Int, Call "int::modulo", |a, b| a.modulo(b);
    IntPow: Int -> Int, Call "int::pow", |a, b| a.pow(b);
    IntAbs: Int -> Int, Call "int::abs", |a| a.abs();
    IntSign: Int -> Int, Call "int::sign", |a| a.sign();
    IntMin: Int -> Int, Call "::core::cmp::min", |a, b| a.min(b);
    IntMax: Int -> Int, Call "::core::cmp::max", |a, b| a.max(b);
    BitAnd: Int -> Int, Infix "&", |a, b| a & b;
    BitOr: Int -> Int, Infix "|", |a, b| a | b;
    BitXor: Int -> Int, Infix "^", |a, b| a ^ b;
    BitNot: Int -> Int, Prefix "!", |a| !a;
    Shl: Int -> Int, Call "int::shl", |a, b| a.shl(b);
    Shr: Int -> Int, Call "int::shr", |a, b| a.shr(b);
    IntToReal: Int -> Real, Call "$real::from_int", |a| R::from_int(a);

    IntLt: Int -> Bool, Infix "<", |a, b| a < b;
    IntLe: Int -> Bool, Infix "<=", |a, b| a <= b;
    IntGt: Int -> Bool, Infix ">", |a, b| a > b;
    IntGe: Int -> Bool, Infix ">=", |a, b| a >= b;
    IntEq: Int -> Bool, Infix "==", |a, b| a == b;
    IntNe: Int -> Bool, Infix "!=", |a, b| a != b;

    Not: Bool -> Bool, Prefix "!", |a| !a;
    And: Bool -> Bool, Infix "&&", |a, b| a & b;
    Or: Bool -> Bool, Infix "||", |a, b| a | b;
    BoolEq: Bool -> Bool, Infix "==", |a, b| a == b;
    BoolToInt: Bool -> Int, Call "$int::from_bool", |a| I::from_bool(a);

    TextEq: Text -> Bool, Infix "==", |a, b| a == b;

    ToNanos: Real -> Wide, Call "float::to_nanos", |a| a.to_nanos();
    WideAdd: Wide -> Wide, Call "i64::saturating_add", |a, b| a.saturating_add(b);
    WideGe: Wide -> Bool, Infix ">=", |a, b| a >= b;
    Rescale: Wide -> Wide, Call "rt::wide::rescale", |a, b| wide::rescale(a, b);
    Ratio: Wide -> Real, Call "$real::from_ratio", |a, b| R::from_ratio(a, b);
    Whole: Wide -> Int, Call "rt::wide::whole::<$int>", |a, b| wide::whole::<I>(a, b);
    NextSeed: Wide -> Wide, Call "rt::wide::next_seed", |a| wide::next_seed(a);
    WideXor: Wide -> Wide, Infix "^", |a, b| a ^ b;
    RandomBits: Wide -> Wide, Call "rt::wide::random_bits", |a, b| wide::random_bits(a, b);
}

impl Op {
    /// Whether a zero as the second operand is a fault in every profile.
    pub fn faults_on_zero_divisor(self) -> bool {
        matches!(self, Self::FloorDiv | Self::IntFloorDiv | Self::IntRem | Self::IntModulo)
    }

    /// The result without the limits of `int`, if this is an operation on `int`s that can pass them.
    pub fn unlimited(self, a: i64, b: i64) -> Option<i128> {
        let (a, count) = (i128::from(a), b.clamp(0, 127) as u32);
        Some(match self {
            Self::IntAdd => a + i128::from(b),
            Self::IntSub => a - i128::from(b),
            Self::IntMul => a * i128::from(b),
            Self::IntNeg => -a,
            Self::IntAbs => a.abs(),
            Self::IntPow => a.saturating_pow(count),
            Self::Shl => a.saturating_mul(2_i128.saturating_pow(count)),
            _ => return None,
        })
    }

    /// Whether a NaN in the first, and in the second, operand always makes the result NaN.
    pub fn passes_nan(self) -> [bool; 2] {
        match self {
            Self::Pow | Self::Hypot => [false, false],
            Self::AtMost | Self::AtLeast => [true, false],
            _ => [self.operand() == Scalar::Real && self.result() == Scalar::Real; 2],
        }
    }
}
