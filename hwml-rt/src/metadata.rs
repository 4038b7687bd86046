//! What a model says about itself and its ports, as constants that need no allocation.

/// A number, bool or text in `_meta` or in a port's `hw`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// Any other number.
    Float(f64),
    /// A string.
    Text(&'static str),
}

impl Value {
    /// The bool, if it is one.
    pub const fn as_bool(self) -> Option<bool> {
        match self {
            Self::Bool(value) => Some(value),
            _ => None,
        }
    }

    /// The whole number, if it is one.
    pub const fn as_int(self) -> Option<i64> {
        match self {
            Self::Int(value) => Some(value),
            _ => None,
        }
    }

    /// The number, if it is one of either kind.
    pub const fn as_float(self) -> Option<f64> {
        match self {
            Self::Int(value) => Some(value as f64),
            Self::Float(value) => Some(value),
            _ => None,
        }
    }

    /// The text, if it is one.
    pub const fn as_str(self) -> Option<&'static str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }
}

/// The entries of `_meta` or of a port's `hw`. A nested entry's key is its path: `pins.a`, `range[0]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entries(&'static [(&'static str, Value)]);

impl Entries {
    #[doc(hidden)]
    pub const fn new(entries: &'static [(&'static str, Value)]) -> Self {
        Self(entries)
    }

    /// The value of `key`.
    pub fn get(self, key: &str) -> Option<Value> {
        self.iter().find(|&(name, _)| name == key).map(|(_, value)| value)
    }

    /// Every key and value, in document order.
    pub fn iter(self) -> impl ExactSizeIterator<Item = (&'static str, Value)> + Clone {
        self.0.iter().copied()
    }
}

/// Whether a [`Port`] is an input or an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// It is a field of `Inputs`.
    Input,
    /// It is a field of `Outputs`.
    Output,
}

/// A row of a model's `PORTS`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Port {
    /// Whether it is an input or an output.
    pub direction: Direction,
    /// The signal's path.
    pub path: &'static str,
    /// Its type in the model: `float`, `int`, `bool`, `string`, a name of `_types`, or `[float; 3]`.
    pub type_name: &'static str,
    /// Its `units`.
    pub unit: Option<&'static str>,
    /// Its `range`, in that unit. An open end is infinite.
    pub range: Option<(f64, f64)>,
    /// An input's source: `hardware`, `user`, `network` or `parent`.
    pub source: Option<&'static str>,
    /// An output's target: `hardware`, `indicator`, `log` or `network`.
    pub target: Option<&'static str>,
    /// Its `hw`.
    pub hw: Entries,
}

#[doc(hidden)]
impl Port {
    pub const fn input(path: &'static str, type_name: &'static str, source: &'static str) -> Self {
        Self { direction: Direction::Input, source: Some(source), ..Self::output(path, type_name) }
    }

    pub const fn output(path: &'static str, type_name: &'static str) -> Self {
        let (direction, hw) = (Direction::Output, Entries(&[]));
        Self { direction, path, type_name, unit: None, range: None, source: None, target: None, hw }
    }

    pub const fn with_target(self, target: &'static str) -> Self {
        Self { target: Some(target), ..self }
    }

    pub const fn with_unit(self, unit: &'static str) -> Self {
        Self { unit: Some(unit), ..self }
    }

    pub const fn with_range(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    pub const fn with_hw(self, entries: &'static [(&'static str, Value)]) -> Self {
        Self { hw: Entries(entries), ..self }
    }
}
