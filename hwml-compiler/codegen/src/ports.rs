//! The fields of `Inputs` and `Outputs`.

use hwml_model::design::{EnumType, Field, SignalId, Type};
use hwml_model::op::Scalar;
use hwml_model::program::{Program, Signal};
use hwml_model::reduction::LONG;
use rustc_hash::FxHashSet;

use super::names::field_name;

/// The declared unit of a port or a struct's field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PortUnit<'p> {
    pub text: &'p str,
    /// Whether the value is a difference of temperatures.
    pub is_interval: bool,
}

impl PortUnit<'_> {
    pub const SECONDS: Self = Self { text: "s", is_interval: false };
}

/// A field of `Inputs` or `Outputs`.
pub(super) struct Port<'p> {
    pub id: SignalId,
    pub signal: &'p Signal,
    pub field: String,
}

/// One scalar of a port.
pub(super) struct Leaf<'p> {
    /// From the struct to it: `gains.kp`, `accel[0]`.
    pub access: String,
    pub ty: Scalar,
    pub unit: Option<PortUnit<'p>>,
    /// Its enum, if it is a value of one.
    pub choices: Option<&'p EnumType>,
}

impl<'p> Port<'p> {
    fn new(program: &'p Program, id: SignalId) -> Self {
        let signal = &program.signals[id];
        Self { id, signal, field: field_name(&signal.path, &signal.decl) }
    }

    /// The signal `id` as a variable called `name`.
    pub fn named(program: &'p Program, id: SignalId, name: &str) -> Self {
        Self { field: name.to_owned(), ..Self::new(program, id) }
    }

    pub fn inputs(program: &'p Program) -> Vec<Self> {
        program.inputs.iter().map(|input| Self::new(program, input.signal)).collect()
    }

    pub fn outputs(program: &'p Program) -> Vec<Self> {
        output_signals(program).map(|id| Self::new(program, id)).collect()
    }

    pub fn unit(&self) -> Option<PortUnit<'p>> {
        let text = &self.signal.decl.unit.as_ref()?.text;
        Some(PortUnit { text, is_interval: self.signal.is_interval })
    }

    /// Its array, or array of arrays, in the struct `owner` as one slice. `suffix` is `_mut` or nothing.
    pub fn flattened(&self, owner: &str, suffix: &str) -> String {
        let calls = format!(".as_flattened{suffix}()").repeat(self.signal.ty.shape().len() - 1);
        format!("{owner}.{}{calls}", self.field)
    }

    /// Its scalars, in the order of the signal's parts.
    pub fn leaves(&self) -> Vec<Leaf<'p>> {
        let mut leaves = Vec::new();
        collect_leaves(self.field.clone(), &self.signal.ty, self.unit(), &mut leaves);
        leaves
    }
}

/// The signals in `Outputs`: the model's outputs, then what `expose` adds. Naming a part adds its
/// whole signal.
pub fn output_signals(program: &Program) -> impl Iterator<Item = SignalId> {
    let mut seen = FxHashSet::default();
    program.shown().filter(move |&id| seen.insert(id))
}

/// Whether a port of this type is read or written by a loop.
pub(super) fn is_long_port(ty: &Type) -> bool {
    ty.size() >= LONG && ty.is_numeric()
}

/// A struct is one Rust type wherever it is used, so only its fields' own units count.
pub(super) fn field_unit(field: &Field) -> Option<PortUnit<'_>> {
    let text = &field.decl.unit.as_ref()?.text;
    Some(PortUnit { text, is_interval: false })
}

pub(super) fn member_name(field: &Field) -> String {
    field_name(&field.decl.name.text, &field.decl)
}

fn collect_leaves<'p>(
    access: String,
    ty: &'p Type,
    unit: Option<PortUnit<'p>>,
    leaves: &mut Vec<Leaf<'p>>,
) {
    match ty {
        &Type::Scalar(ty) => leaves.push(Leaf { access, ty, unit, choices: None }),
        Type::Enum(of) => {
            leaves.push(Leaf { access, ty: Scalar::Int, unit: None, choices: Some(of) })
        }
        Type::Array(array) => {
            (0..array.length).for_each(|index| {
                collect_leaves(format!("{access}[{index}]"), &array.element, unit, leaves)
            });
        }
        Type::Struct(of) => {
            for field in &of.fields {
                collect_leaves(
                    format!("{access}.{}", member_name(field)),
                    &field.ty,
                    field_unit(field),
                    leaves,
                );
            }
        }
        Type::Unknown | Type::Broken => {}
    }
}

/// A field of a struct expression.
pub(super) fn initializer(field: &str, value: &str) -> String {
    if field == value { field.to_owned() } else { format!("{field}: {value}") }
}
