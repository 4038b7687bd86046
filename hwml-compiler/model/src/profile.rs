//! Type profiles: which machine numbers stand for `float` and `int`.

use std::str::FromStr;

use hwml_rt::Real;
pub use hwml_rt::{I16F16, I32F32};

use crate::diagnostic::listed;
use crate::op::Op;

/// The number behind `float`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RealType {
    /// `f64`.
    #[default]
    F64,
    /// `f32`.
    F32,
    /// Fixed point in 32 bits.
    I16F16,
    /// Fixed point in 64 bits.
    I32F32,
}

/// The number behind `int`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum IntType {
    /// `i64`.
    #[default]
    I64,
    /// `i32`.
    I32,
}

/// The numbers of a whole model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    /// For `float`.
    pub real: RealType,
    /// For `int`.
    pub int: IntType,
}

/// Evaluates an expression with the type aliases `$r` and `$i` set to a [`Profile`]'s numbers.
#[macro_export]
macro_rules! with_profile {
    ($profile:expr, $r:ident, $i:ident => $body:expr) => {
        match $profile.int {
            $crate::profile::IntType::I64 => {
                type $i = i64;
                $crate::with_real!($profile.real, $r => $body)
            }
            $crate::profile::IntType::I32 => {
                type $i = i32;
                $crate::with_real!($profile.real, $r => $body)
            }
        }
    };
}

/// Evaluates an expression with the type alias `$r` set to a [`RealType`]'s number.
#[macro_export]
macro_rules! with_real {
    ($real:expr, $r:ident => $body:expr) => {
        match $real {
            $crate::profile::RealType::F64 => {
                type $r = f64;
                $body
            }
            $crate::profile::RealType::F32 => {
                type $r = f32;
                $body
            }
            $crate::profile::RealType::I16F16 => {
                type $r = $crate::profile::I16F16;
                $body
            }
            $crate::profile::RealType::I32F32 => {
                type $r = $crate::profile::I32F32;
                $body
            }
        }
    };
}

impl Profile {
    /// [`Op::apply`] in this profile.
    pub fn apply(self, op: Op, first: u64, second: u64) -> u64 {
        // A call of its own keeps every profile's copy out of one unoptimised stack frame.
        #[inline(never)]
        fn apply<R: Real, I: hwml_rt::Int>(op: Op, first: u64, second: u64) -> u64 {
            op.apply::<R, I>(first, second)
        }
        with_profile!(self, R, I => apply::<R, I>(op, first, second))
    }
}

impl RealType {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::F64, Self::F32, Self::I16F16, Self::I32F32];

    /// The name that users write.
    pub fn name(self) -> &'static str {
        match self {
            Self::F64 => "f64",
            Self::F32 => "f32",
            Self::I16F16 => "I16F16",
            Self::I32F32 => "I32F32",
        }
    }

    /// The word of the value nearest to `value`.
    pub fn word(self, value: f64) -> u64 {
        with_real!(self, R => R::from_f64(value).to_word())
    }

    /// [`hwml_rt::interp`] on words.
    pub fn interp(self, x: u64, xs: &[u64], ys: &[u64]) -> u64 {
        with_real!(self, R => interp::<R>(x, xs, ys))
    }

    /// The `f64` nearest to the value of `word`.
    pub fn value(self, word: u64) -> f64 {
        with_real!(self, R => R::from_word(word).to_f64())
    }

    /// The value nearest to `value` that it holds.
    pub fn rounded(self, value: f64) -> f64 {
        self.value(self.word(value))
    }

    /// The step from 1 to the next number.
    pub fn resolution(self) -> f64 {
        self.value(self.word(1.0) + 1) - 1.0
    }

    /// Whether it has NaN and infinities.
    pub fn is_floating(self) -> bool {
        matches!(self, Self::F64 | Self::F32)
    }
}

impl IntType {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::I64, Self::I32];

    /// The name that users write.
    pub fn name(self) -> &'static str {
        match self {
            Self::I64 => "i64",
            Self::I32 => "i32",
        }
    }

    /// Whether `value`, as a result of `op`, is lost to this type's limits.
    pub fn loses(self, op: Op, value: i128) -> bool {
        let (least, most) = (i128::from(*self.range().start()), i128::from(*self.range().end()));
        match (op, self) {
            // A shift builds a bit pattern, which may fill the sign bit. Hashes shift bits out of 64 on purpose.
            (Op::Shl, Self::I32) => !(least..=u32::MAX.into()).contains(&value),
            (Op::Shl, Self::I64) => false,
            _ => !(least..=most).contains(&value),
        }
    }

    /// The word of the value nearest to `value`.
    pub fn word(self, value: i64) -> u64 {
        let (least, most) = self.range().into_inner();
        value.clamp(least, most) as u64
    }

    /// The values it holds.
    pub fn range(self) -> std::ops::RangeInclusive<i64> {
        match self {
            Self::I64 => i64::MIN..=i64::MAX,
            Self::I32 => i32::MIN.into()..=i32::MAX.into(),
        }
    }
}

/// [`hwml_rt::interp`] on words. The runtime gets only the two points around `x`, which are all of
/// the table that it would use.
#[inline]
pub fn interp<R: Real>(x: u64, xs: &[u64], ys: &[u64]) -> u64 {
    let x = R::from_word(x);
    let above = xs.partition_point(|&point| R::from_word(point) <= x);
    let around = [above.saturating_sub(1), above.min(xs.len() - 1)];
    let [xs, ys] = [xs, ys].map(|words| around.map(|index| R::from_word(words[index])));
    hwml_rt::interp(x, &xs, &ys).to_word()
}

fn choose<T: Copy>(name: &str, all: &[T], name_of: fn(T) -> &'static str) -> Result<T, String> {
    all.iter().copied().find(|&choice| name_of(choice) == name).ok_or_else(|| {
        format!(
            "unknown number type `{name}`; there are {}",
            listed(all.iter().copied().map(name_of))
        )
    })
}

impl FromStr for RealType {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        choose(name, Self::ALL, Self::name)
    }
}

impl FromStr for IntType {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        choose(name, Self::ALL, Self::name)
    }
}
