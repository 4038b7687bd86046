//! The functions that get and set variables.

use std::ffi::c_char;

use hwml_rt::Text;

use crate::instance::{Instance, Status, call};
use crate::pointers::{self, NULL};
use crate::simulation::find;
use crate::value::Value;

/// The type that C has for a variant of [`Value`].
trait CValue: Copy {
    fn of(value: &Value) -> Option<Self>;

    /// # Safety
    /// A string is as [`pointers::string`] asks.
    unsafe fn to_value(self) -> Result<Value, String>;
}

macro_rules! c_values {
    ($($c:ty => $variant:ident),*) => {$(
        impl CValue for $c {
            fn of(value: &Value) -> Option<Self> {
                if let &Value::$variant(value) = value { Some(value) } else { None }
            }

            unsafe fn to_value(self) -> Result<Value, String> {
                Ok(Value::$variant(self))
            }
        }
    )*};
}

c_values!(f64 => Float64, f32 => Float32, i64 => Int64, i32 => Int32, bool => Boolean);

impl CValue for *const c_char {
    /// The pointer holds until the importer's next call, which is as long as the standard asks.
    fn of(value: &Value) -> Option<Self> {
        if let Value::String(bytes) = value { Some(bytes.as_ptr().cast()) } else { None }
    }

    unsafe fn to_value(self) -> Result<Value, String> {
        // SAFETY: the caller has promised it.
        let text = unsafe { pointers::string(self) }?.to_str().ok();
        text.and_then(Value::string)
            .ok_or_else(|| format!("a string must be UTF-8 of at most {} bytes", Text::CAPACITY))
    }
}

fn require_one_each(references: usize, values: usize) -> Result<(), String> {
    if references == values {
        return Ok(());
    }
    Err(format!("every variable is a scalar, but {references} references have {values} values"))
}

macro_rules! accessors {
    ($($get:ident, $set:ident: $c:ty => $name:literal;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $get(
            instance: Option<&mut Instance>,
            references: *const u32,
            count: usize,
            values: *mut $c,
            value_count: usize,
        ) -> Status {
            call(instance, stringify!($get), |instance| {
                require_one_each(count, value_count)?;
                // SAFETY: the standard says that there are `count` references.
                let references = unsafe { pointers::array(references, count) }?;
                for (index, &reference) in references.iter().enumerate() {
                    let value = <$c>::of(instance.simulation.get(reference, $name)?);
                    let value = value.filter(|_| !values.is_null()).ok_or(NULL)?;
                    // SAFETY: `values` is not null, and the standard says that it has room for
                    // `value_count` values, which is more than `index`.
                    unsafe { values.add(index).write(value) };
                }
                Ok(())
            })
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $set(
            instance: Option<&mut Instance>,
            references: *const u32,
            count: usize,
            values: *const $c,
            value_count: usize,
        ) -> Status {
            call(instance, stringify!($set), |instance| {
                require_one_each(count, value_count)?;
                // SAFETY: the standard says that there are `count` references.
                let references = unsafe { pointers::array(references, count) }?;
                // SAFETY: the standard says that there are `value_count` values.
                let values = unsafe { pointers::array(values, value_count) }?;
                for (&reference, value) in references.iter().zip(values) {
                    let name = find(reference, $name)?.name;
                    // SAFETY: the standard says that an `fmi3String` ends in a zero.
                    let value = unsafe { value.to_value() };
                    let value = value.map_err(|error| format!("`{name}`: {error}"))?;
                    instance.simulation.set(reference, value)?;
                }
                Ok(())
            })
        }
    )*};
}

accessors! {
    fmi3GetFloat64, fmi3SetFloat64: f64 => "Float64";
    fmi3GetFloat32, fmi3SetFloat32: f32 => "Float32";
    fmi3GetInt64, fmi3SetInt64: i64 => "Int64";
    fmi3GetInt32, fmi3SetInt32: i32 => "Int32";
    fmi3GetBoolean, fmi3SetBoolean: bool => "Boolean";
    fmi3GetString, fmi3SetString: *const c_char => "String";
}
