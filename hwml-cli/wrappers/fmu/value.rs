//! The FMU's variables, and how the model's Rust types are spread over them.
#![allow(dead_code)] // Few models use all of it.

use std::slice::{Iter, IterMut};

use hwml_rt::{I16F16, I32F32, Real, Text};

/// The value of a variable.
#[derive(Clone, Copy)]
pub enum Value {
    Float64(f64),
    Float32(f32),
    Int64(i64),
    Int32(i32),
    Boolean(bool),
    /// UTF-8, and then zeros.
    String([u8; Text::CAPACITY + 1]),
}

impl Value {
    /// `None` if `text` is too long.
    pub fn string(text: &str) -> Option<Self> {
        (text.len() <= Text::CAPACITY).then(|| Self::short_string(text))
    }

    /// For a text that is known to fit.
    pub const fn short_string(text: &str) -> Self {
        let mut bytes = [0; Text::CAPACITY + 1];
        if let Some((used, _)) = bytes.split_at_mut_checked(text.len()) {
            used.copy_from_slice(text.as_bytes());
        }
        Self::String(bytes)
    }

    /// The end of the name of the functions that get and set it.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Float64(_) => "Float64",
            Self::Float32(_) => "Float32",
            Self::Int64(_) => "Int64",
            Self::Int32(_) => "Int32",
            Self::Boolean(_) => "Boolean",
            Self::String(_) => "String",
        }
    }
}

/// One row of the table of variables. Its place there is its value reference.
pub struct Variable {
    pub name: &'static str,
    pub role: Role,
    pub start: Value,
    pub limit: Limit,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Time,
    Input,
    Output,
    /// An input that the model does not read, such as one that its simulation feeds. The FMU's
    /// description leaves it out.
    Hidden,
}

/// Which values of its FMI type a variable can hold.
pub enum Limit {
    None,
    /// An enumeration has so many items.
    Items(i64),
    /// A fixed-point number stays below this size.
    Size(f64),
}

impl Variable {
    /// Says why the variable cannot hold `value`, if it cannot.
    pub fn check(&self, value: Value) -> Result<(), String> {
        let name = self.name;
        match (&self.limit, value) {
            (&Limit::Items(count), Value::Int64(item)) if !(0..count).contains(&item) => {
                Err(format!("`{name}` has the items 0 to {}, and not {item}", count - 1))
            }
            (&Limit::Size(size), Value::Float64(number)) if !(-size..size).contains(&number) => {
                Err(format!("`{name}` is a fixed-point number, which cannot hold {number:?}"))
            }
            _ => Ok(()),
        }
    }
}

/// A type that takes one variable for each of its scalars.
pub trait Scalars: Sized {
    /// `None` if the values are not of this type.
    fn read(values: &mut Iter<'_, Value>) -> Option<Self>;
    fn write(&self, values: &mut IterMut<'_, Value>);
}

/// The `T` whose first scalar is the variable `first`.
pub fn read<T: Scalars>(values: &[Value], first: usize) -> Result<T, String> {
    let value = values.get(first..).and_then(|values| T::read(&mut values.iter()));
    value.ok_or_else(|| format!("the variables from {first} on do not fit the model"))
}

/// The opposite of [`read`].
pub fn write(values: &mut [Value], first: usize, value: &impl Scalars) {
    value.write(&mut values.get_mut(first..).unwrap_or_default().iter_mut());
}

macro_rules! scalars {
    ($($rust:ty => $variant:ident, $from:expr, $to:expr;)*) => {$(
        impl Scalars for $rust {
            fn read(values: &mut Iter<'_, Value>) -> Option<Self> {
                let &Value::$variant(value) = values.next()? else { return None };
                Some($from(value))
            }

            fn write(&self, values: &mut IterMut<'_, Value>) {
                if let Some(slot) = values.next() {
                    *slot = Value::$variant($to(*self));
                }
            }
        }
    )*};
}

scalars! {
    f64 => Float64, From::from, From::from;
    f32 => Float32, From::from, From::from;
    i64 => Int64, From::from, From::from;
    i32 => Int32, From::from, From::from;
    bool => Boolean, From::from, From::from;
    I16F16 => Float64, Real::from_f64, Real::to_f64;
    I32F32 => Float64, Real::from_f64, Real::to_f64;
}

impl Scalars for Text {
    fn read(values: &mut Iter<'_, Value>) -> Option<Self> {
        let Value::String(bytes) = values.next()? else { return None };
        Self::new(std::ffi::CStr::from_bytes_until_nul(bytes).ok()?.to_str().ok()?).ok()
    }

    fn write(&self, values: &mut IterMut<'_, Value>) {
        if let Some(slot) = values.next() {
            *slot = Value::short_string(self.as_str());
        }
    }
}

impl<T: Scalars + Copy, const N: usize> Scalars for [T; N] {
    fn read(values: &mut Iter<'_, Value>) -> Option<Self> {
        let mut array = [T::read(values)?; N];
        for slot in array.iter_mut().skip(1) {
            *slot = T::read(values)?;
        }
        Some(array)
    }

    fn write(&self, values: &mut IterMut<'_, Value>) {
        self.iter().for_each(|element| element.write(values));
    }
}
