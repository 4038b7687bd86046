//! The language's types.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::op::Scalar;
use crate::source::Name;
use crate::syntax::{Literal, SignalDecl};

/// The type of a signal or of a node in a formula.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// `bool`, `int`, `float` or `string`.
    Scalar(Scalar),
    /// An array.
    Array(Arc<ArrayType>),
    /// A struct of `_types`.
    Struct(Arc<StructType>),
    /// An enum of `_types`, or the states of a machine. A tick holds a value's position, as an `int`.
    Enum(Arc<EnumType>),
    /// Not inferred yet. Joined with any other type, it gives that type.
    Unknown,
    /// The type of something for which an error has been reported. It fits everywhere, so that no
    /// second error follows.
    Broken,
}

/// An array. Two are the same type when their elements and lengths are.
#[derive(Debug)]
pub struct ArrayType {
    /// The type of each element.
    pub element: Type,
    /// At least 1.
    pub length: usize,
    /// Its name in `_types`, if it was named so.
    pub name: Option<Arc<str>>,
    /// The `default` of `_types`.
    pub default: Option<Literal>,
}

/// A struct. Two are the same type when their names are.
#[derive(Debug)]
pub struct StructType {
    /// Its name in `_types`.
    pub name: Arc<str>,
    /// In document order.
    pub fields: Vec<Field>,
    /// How many scalars it holds.
    pub size: usize,
}

/// An enum. Two are the same type when they come from one declaration.
#[derive(Debug)]
pub struct EnumType {
    /// Its name in `_types`. For a machine, its path within its file, in Pascal case.
    pub name: Name,
    /// At least one. The first is the default.
    pub values: Vec<Name>,
    positions: FxHashMap<Arc<str>, usize>,
}

/// A field of a struct.
#[derive(Debug)]
pub struct Field {
    /// Its name, default, unit and description.
    pub decl: Arc<SignalDecl>,
    /// Its type.
    pub ty: Type,
    /// How many of the struct's scalars come before it.
    pub offset: usize,
}

/// One scalar of a value.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// What follows the signal's path: nothing, `[0]`, `.kp`, `.axes[2].gain`.
    pub suffix: String,
    /// Its type.
    pub scalar: Scalar,
    /// The `units` of the innermost struct field around it that has any. They win over the signal's.
    pub unit: Option<Arc<str>>,
    /// Its enum, if it is a value of one.
    pub choices: Option<Arc<EnumType>>,
}

impl PartialEq for EnumType {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl EnumType {
    /// An enum of `values`, which differ.
    pub fn new(name: Name, values: Vec<Name>) -> Self {
        let positions = values.iter().map(|value| value.text.clone()).zip(0..).collect();
        Self { name, values, positions }
    }

    /// The position of the value called `name`.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// The name of each value.
    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.values.iter().map(|value| &*value.text)
    }
}

impl PartialEq for ArrayType {
    fn eq(&self, other: &Self) -> bool {
        self.length == other.length && self.element == other.element
    }
}

impl PartialEq for StructType {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl StructType {
    /// The field called `name`.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| &*field.decl.name.text == name)
    }
}

impl Type {
    /// `bool`.
    pub const BOOL: Self = Self::Scalar(Scalar::Bool);
    /// `int`.
    pub const INT: Self = Self::Scalar(Scalar::Int);
    /// `float`.
    pub const FLOAT: Self = Self::Scalar(Scalar::Real);
    /// `string`.
    pub const TEXT: Self = Self::Scalar(Scalar::Text);

    /// An array type that `_types` does not name.
    pub fn array(element: Self, length: usize) -> Self {
        Self::Array(Arc::new(ArrayType { element, length, name: None, default: None }))
    }

    /// The enum, if the type is one.
    pub fn as_enum(&self) -> Option<&Arc<EnumType>> {
        match self {
            Self::Enum(of) => Some(of),
            _ => None,
        }
    }

    /// The scalar that a tick holds, if the type has no parts.
    pub fn scalar(&self) -> Option<Scalar> {
        match self {
            Self::Scalar(scalar) => Some(*scalar),
            Self::Enum(_) => Some(Scalar::Int),
            _ => None,
        }
    }

    /// What is left when all array levels are taken off.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::Array(array) => array.element.innermost(),
            Self::Scalar(_) | Self::Enum(_) | Self::Struct(_) | Self::Unknown | Self::Broken => {
                self
            }
        }
    }

    /// Whether it is a number or a `bool`, or an array of those.
    pub fn is_numeric(&self) -> bool {
        matches!(self.innermost(), Self::Scalar(Scalar::Bool | Scalar::Int | Scalar::Real))
    }

    /// The length at each array level, outermost first.
    pub fn shape(&self) -> Vec<usize> {
        let (mut shape, mut level) = (Vec::new(), self);
        while let Self::Array(array) = level {
            shape.push(array.length);
            level = &array.element;
        }
        shape
    }

    /// Arrays of `shape` around this type.
    pub fn in_shape(self, shape: &[usize]) -> Self {
        shape.iter().rev().fold(self, |element, &length| Self::array(element, length))
    }

    /// The type as a model writes it in place, such as `float[4][2]`.
    pub fn spelling(&self) -> String {
        let lengths = self.shape().into_iter().map(|length| format!("[{length}]"));
        self.innermost().to_string() + &String::from_iter(lengths)
    }

    /// How many scalars a value holds.
    pub fn size(&self) -> usize {
        match self {
            Self::Array(array) => array.length.saturating_mul(array.element.size()),
            Self::Struct(fields) => fields.size,
            Self::Scalar(_) | Self::Enum(_) | Self::Unknown | Self::Broken => 1,
        }
    }

    /// The type of each of [`Type::parts`].
    pub fn scalars(&self) -> Vec<Scalar> {
        match self {
            Self::Scalar(scalar) => vec![*scalar],
            Self::Enum(_) => vec![Scalar::Int],
            Self::Array(array) => array.element.scalars().repeat(array.length),
            Self::Struct(of) => of.fields.iter().flat_map(|field| field.ty.scalars()).collect(),
            Self::Unknown | Self::Broken => Vec::new(),
        }
    }

    /// For each of [`Type::parts`], its enum if it is a value of one.
    pub fn choices(&self) -> Vec<Option<&Arc<EnumType>>> {
        match self {
            Self::Scalar(_) => vec![None],
            Self::Enum(of) => vec![Some(of)],
            Self::Array(array) => array.element.choices().repeat(array.length),
            Self::Struct(of) => of.fields.iter().flat_map(|field| field.ty.choices()).collect(),
            Self::Unknown | Self::Broken => Vec::new(),
        }
    }

    /// Which of [`Type::parts`] a suffix such as `.axes[2]` names, and their type.
    pub fn locate(&self, mut suffix: &str) -> Option<(std::ops::Range<usize>, &Self)> {
        let (mut ty, mut offset) = (self, 0);
        while !suffix.is_empty() {
            match ty {
                Self::Array(array) => {
                    let (index, rest) = suffix.strip_prefix('[')?.split_once(']')?;
                    let index = index.parse().ok().filter(|&index: &usize| index < array.length)?;
                    (ty, offset, suffix) =
                        (&array.element, offset + index * array.element.size(), rest);
                }
                Self::Struct(of) => {
                    let name = suffix.strip_prefix('.')?;
                    let (name, rest) = name.split_at(name.find(['.', '[']).unwrap_or(name.len()));
                    let field = of.field(name)?;
                    (ty, offset, suffix) = (&field.ty, offset + field.offset, rest);
                }
                Self::Scalar(_) | Self::Enum(_) | Self::Unknown | Self::Broken => return None,
            }
        }
        Some((offset..offset + ty.size(), ty))
    }

    /// The scalars of a value, in the order in which a program holds them.
    pub fn parts(&self) -> Vec<Part> {
        let mut parts = Vec::with_capacity(self.size());
        self.collect_parts(String::new(), None, &mut parts);
        parts
    }

    fn collect_parts(&self, suffix: String, unit: Option<&Arc<str>>, parts: &mut Vec<Part>) {
        match self {
            Self::Scalar(scalar) => {
                parts.push(Part { suffix, scalar: *scalar, unit: unit.cloned(), choices: None })
            }
            Self::Enum(of) => parts.push(Part {
                suffix,
                scalar: Scalar::Int,
                unit: None,
                choices: Some(of.clone()),
            }),
            Self::Array(array) => {
                for index in 0..array.length {
                    array.element.collect_parts(format!("{suffix}[{index}]"), unit, parts);
                }
            }
            Self::Struct(fields) => {
                for Field { decl, ty, .. } in &fields.fields {
                    let unit = decl.unit.as_ref().map(|unit| &unit.text).or(unit);
                    ty.collect_parts(format!("{suffix}.{}", decl.name.text), unit, parts);
                }
            }
            Self::Unknown | Self::Broken => {}
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(Scalar::Bool) => f.write_str("bool"),
            Self::Scalar(Scalar::Int | Scalar::Wide) => f.write_str("int"),
            Self::Scalar(Scalar::Real) => f.write_str("float"),
            Self::Scalar(Scalar::Text) => f.write_str("string"),
            Self::Array(array) => match &array.name {
                Some(name) => f.write_str(name),
                None => write!(f, "[{}; {}]", array.element, array.length),
            },
            Self::Struct(fields) => f.write_str(&fields.name),
            Self::Enum(of) => f.write_str(&of.name.text),
            Self::Unknown | Self::Broken => f.write_str("_"),
        }
    }
}
