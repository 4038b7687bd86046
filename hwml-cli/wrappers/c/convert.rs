//! Converts between the model's Rust types and their forms in C.
#![allow(dead_code)] // Few models use all of it.

use core::ffi::c_char;

use hwml_rt::{I16F16, I32F32, Text};

/// A type that has a form in C.
pub trait Convert: Copy {
    /// Every bit pattern is a value of this type, so whatever C passes is safe to read.
    type C;

    /// `None` for what the Rust type cannot hold.
    fn from_c(value: &Self::C) -> Option<Self>;
    fn to_c(self) -> Self::C;
}

/// The header's type for a fixed-point number.
#[repr(C)]
pub struct Fixed<Bits>(Bits);

macro_rules! convert {
    ($($rust:ty => $c:ty, $from:expr, $to:expr;)*) => {$(
        impl Convert for $rust {
            type C = $c;

            fn from_c(value: &$c) -> Option<Self> {
                Some($from(value))
            }

            fn to_c(self) -> $c {
                $to(self)
            }
        }
    )*};
}

convert! {
    f64 => f64, Clone::clone, From::from;
    f32 => f32, Clone::clone, From::from;
    i64 => i64, Clone::clone, From::from;
    i32 => i32, Clone::clone, From::from;
    bool => u8, |&byte| byte != 0, From::from;
    I16F16 => Fixed<i32>, |&Fixed(bits)| Self::from_bits(bits), |x: Self| Fixed(x.to_bits());
    I32F32 => Fixed<i64>, |&Fixed(bits)| Self::from_bits(bits), |x: Self| Fixed(x.to_bits());
}

/// A string with room for its closing zero.
pub type Chars = [u8; Text::CAPACITY + 1];

impl Convert for Text {
    type C = Chars;

    fn from_c(chars: &Chars) -> Option<Self> {
        // Without a zero this is all of `chars`, which is too long for a `Text`.
        let bytes = chars.split(|&byte| byte == 0).next()?;
        Self::new(str::from_utf8(bytes).ok()?).ok()
    }

    fn to_c(self) -> Chars {
        let mut chars = [0; Self::CAPACITY + 1];
        chars.iter_mut().zip(self.as_str().bytes()).for_each(|(slot, byte)| *slot = byte);
        chars
    }
}

/// Copies the start of a C string, which may be shorter than [`Chars`].
///
/// # Safety
/// `string` is null, or is readable up to a zero or for the length of [`Chars`].
pub unsafe fn chars_at(string: *const c_char) -> Option<Chars> {
    if string.is_null() {
        return None;
    }
    let mut chars = [0; Text::CAPACITY + 1];
    for (index, slot) in chars.iter_mut().enumerate() {
        // SAFETY: no earlier byte was zero, so the caller has promised this one.
        *slot = unsafe { string.cast::<u8>().add(index).read() };
        if *slot == 0 {
            break;
        }
    }
    Some(chars)
}

impl<T: Convert, const N: usize> Convert for [T; N] {
    type C = [T::C; N];

    fn from_c(values: &Self::C) -> Option<Self> {
        let mut array = [T::from_c(values.first()?)?; N];
        for (slot, value) in array.iter_mut().zip(values) {
            *slot = T::from_c(value)?;
        }
        Some(array)
    }

    fn to_c(self) -> Self::C {
        self.map(T::to_c)
    }
}
