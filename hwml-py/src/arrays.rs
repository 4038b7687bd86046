//! Columns of values, from NumPy's arrays and to them.

use hwml_sim::trace::Cells;
use hwml_sim::{Field, Kind, Value};
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// A column that Python gives. Its arrays are contiguous.
#[derive(FromPyObject)]
pub enum Given<'py> {
    Floats(PyReadonlyArray1<'py, f64>),
    Ints(PyReadonlyArray1<'py, i64>),
    Bools(PyReadonlyArray1<'py, bool>),
    Words(Vec<String>),
}

impl Given<'_> {
    pub fn cells(&self) -> PyResult<Cells<'_>> {
        Ok(match self {
            Self::Floats(array) => Cells::Floats(array.as_slice()?),
            Self::Ints(array) => Cells::Ints(array.as_slice()?),
            Self::Bools(array) => Cells::Bools(array.as_slice()?),
            Self::Words(words) => Cells::Words(words),
        })
    }
}

/// A column that is being filled. An enum's values are their positions.
pub enum Collected {
    Floats(Vec<f64>),
    Ints(Vec<i64>),
    Bools(Vec<bool>),
    Words(Vec<String>),
}

/// A column as `hwml._arrays.finished` takes it: its name, its values, and an enum's names.
pub type Finished<'py> = (String, Bound<'py, PyAny>, Option<Vec<String>>);

impl Collected {
    pub fn new(kind: Kind) -> Self {
        match kind {
            Kind::F64 | Kind::F32 | Kind::I16F16 | Kind::I32F32 => Self::Floats(Vec::new()),
            Kind::I64 | Kind::I32 | Kind::Enum => Self::Ints(Vec::new()),
            Kind::Bool => Self::Bools(Vec::new()),
            Kind::Text => Self::Words(Vec::new()),
        }
    }

    /// Makes room for `count` values. A length that memory cannot hold is an error, and no abort.
    pub fn reserve(&mut self, count: u64) -> PyResult<()> {
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        let reserved = match self {
            Self::Floats(all) => all.try_reserve_exact(count),
            Self::Ints(all) => all.try_reserve_exact(count),
            Self::Bools(all) => all.try_reserve_exact(count),
            Self::Words(all) => all.try_reserve_exact(count),
        };
        reserved.map_err(|_| {
            pyo3::exceptions::PyMemoryError::new_err(format!("no memory for {count} rows"))
        })
    }

    #[inline]
    pub fn push(&mut self, value: &Value) {
        match (&mut *self, value) {
            (Self::Floats(all), _) => all.push(value.to_f64()),
            (Self::Ints(all), &Value::Int(number)) => all.push(number),
            (Self::Bools(all), &Value::Bool(flag)) => all.push(flag),
            (Self::Words(all), _) => all.push(value.to_string()),
            (Self::Ints(_) | Self::Bools(_), _) => self.push_as_float(value),
        }
    }

    /// A value that is compiled in may change a measure's type, as `2 ** n` does for a negative `n`.
    #[cold]
    fn push_as_float(&mut self, value: &Value) {
        *self = Self::Floats(match self {
            Self::Ints(all) => all.iter().map(|&number| number as f64).collect(),
            Self::Bools(all) => all.iter().map(|&flag| flag.into()).collect(),
            Self::Floats(_) | Self::Words(_) => return self.push(value),
        });
        self.push(value);
    }

    /// Fills the place of a value that a run does not have.
    pub fn push_nothing(&mut self) {
        match self {
            Self::Floats(all) => all.push(f64::NAN),
            Self::Ints(all) => all.push(0),
            Self::Bools(all) => all.push(false),
            Self::Words(all) => all.push(String::new()),
        }
    }

    pub fn finish<'py>(self, py: Python<'py>, field: &Field) -> PyResult<Finished<'py>> {
        let values = match self {
            Self::Floats(all) => all.into_pyarray(py).into_any(),
            Self::Ints(all) => all.into_pyarray(py).into_any(),
            Self::Bools(all) => all.into_pyarray(py).into_any(),
            Self::Words(all) => all.into_bound_py_any(py)?,
        };
        let names = field.choices.as_ref().map(|of| of.names().map(str::to_owned).collect());
        Ok((field.path.clone(), values, names))
    }
}

/// One value as a plain Python object.
pub fn scalar<'py>(py: Python<'py>, field: &Field, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match (field.name_of(value), value) {
        (Some(name), _) => name.into_bound_py_any(py),
        (_, Value::Int(number)) => number.into_bound_py_any(py),
        (_, Value::Bool(flag)) => flag.into_bound_py_any(py),
        (_, Value::Text(text)) => text.as_str().into_bound_py_any(py),
        (_, Value::Double(_) | Value::Single(_) | Value::Fixed(_)) => {
            value.to_f64().into_bound_py_any(py)
        }
    }
}
