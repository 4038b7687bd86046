//! Reads chosen signals out of a running model.

use crate::interpreter::{Interpreter, Probe};
use crate::ports::Column;
use crate::value::{Field, Value};

/// Reads the same columns after each tick.
#[derive(Debug)]
pub struct Gauges {
    columns: Vec<Column>,
    probes: Vec<Probe>,
    values: Vec<Value>,
}

impl Gauges {
    /// Prepares to read `columns` from `interpreter`.
    ///
    /// # Panics
    /// If a column is not an output or an exposed signal of the interpreter's program.
    pub fn new(columns: Vec<Column>, interpreter: &Interpreter) -> Self {
        let probe = |column: &Column| {
            interpreter.probe(column.node).expect("outputs and exposed signals are live")
        };
        let probes: Vec<_> = columns.iter().map(probe).collect();
        Self { columns, values: vec![Value::Bool(false); probes.len()], probes }
    }

    /// The columns.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The columns' paths, types and units.
    pub fn fields(&self) -> impl Iterator<Item = &Field> + Clone {
        self.columns.iter().map(|column| &column.field)
    }

    /// The columns' paths.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.field.path.as_str())
    }

    /// The columns' values in the last tick.
    #[inline]
    pub fn read(&mut self, interpreter: &Interpreter) -> &[Value] {
        for (value, &probe) in self.values.iter_mut().zip(&self.probes) {
            *value = interpreter.read(probe);
        }
        &self.values
    }
}
