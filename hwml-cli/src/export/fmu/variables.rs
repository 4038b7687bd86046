//! The FMU's variables: one for each scalar, named as its column in a trace is.

use std::collections::HashSet;

use hwml_compiler::design::{SignalId, Type};
use hwml_compiler::program::Program;
use hwml_rt::Text;
use hwml_sim::{Field, Kind, Value, ports};

use crate::export::interface::{Buffer, Interface};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Time,
    Input,
    Output,
    /// An input that the model does not read. It has a reference, but is not described.
    Hidden,
}

pub struct Variable {
    /// Its path is the variable's name.
    pub field: Field,
    pub role: Role,
    pub description: String,
    pub range: [Option<Value>; 2],
    pub start: Value,
    /// Whether it is a difference of temperatures, to which a unit's offset does not apply.
    pub is_interval: bool,
}

/// The references of the variables that work one end of a buffer.
pub struct Gate {
    /// The input that asks for a push or a pop. After a pop's comes the output that says it happened.
    pub switch: usize,
    /// The first scalar of the item.
    pub item: usize,
}

pub struct Variables {
    /// By value reference.
    pub all: Vec<Variable>,
    pub first_input: usize,
    pub first_output: usize,
    /// For each buffer, where it is pushed to and where it is popped from.
    pub gates: Vec<[Option<Gate>; 2]>,
}

impl Variables {
    pub fn new(interface: &Interface<'_>) -> Self {
        let program = interface.program;
        let mut time = Variable::plain("time".to_owned(), Kind::F64, Role::Time, "");
        time.field.unit = Some("s".to_owned());
        let mut all = vec![time];

        let first_input = all.len();
        for input in &program.inputs {
            let role = if input.is_needed { Role::Input } else { Role::Hidden };
            let scalars = scalars(program, input.signal, role).into_iter();
            all.extend(scalars.zip(ports::defaults(program, input)).map(Variable::starting));
        }
        let first_output = all.len();
        all.extend(
            interface.outputs.iter().flat_map(|port| scalars(program, port.id, Role::Output)),
        );
        let gates =
            interface.buffers.iter().map(|buffer| add_gates(program, buffer, &mut all)).collect();

        // An output may have the path of an input.
        let mut names = HashSet::new();
        for variable in all.iter_mut().filter(|variable| variable.role != Role::Hidden) {
            while !names.insert(variable.field.path.clone()) {
                variable.field.path += if variable.role == Role::Output { ".out" } else { ".in" };
            }
        }
        Self { all, first_input, first_output, gates }
    }
}

impl Variable {
    fn plain(path: String, kind: Kind, role: Role, description: &str) -> Self {
        let start = match kind {
            Kind::F64 | Kind::F32 | Kind::I16F16 | Kind::I32F32 => Value::Double(0.0),
            Kind::I64 | Kind::I32 | Kind::Enum => Value::Int(0),
            Kind::Bool => Value::Bool(false),
            Kind::Text => Value::Text(Text::EMPTY),
        };
        let (field, description) =
            (Field { path, kind, unit: None, choices: None }, description.to_owned());
        Self { field, role, description, range: [None; 2], start, is_interval: false }
    }

    /// The standard wants a start value within the range. So an input with no default starts at the
    /// value nearest to zero, and an end of the range that excludes a default is left out.
    fn starting((mut variable, default): (Self, Option<Value>)) -> Self {
        variable.start = default.unwrap_or(variable.start);
        for (end, sign) in variable.range.iter_mut().zip([1.0, -1.0]) {
            let is_beyond = |end: &Value| sign * variable.start.to_f64() < sign * end.to_f64();
            match end.filter(is_beyond) {
                Some(_) if default.is_some() => *end = None,
                Some(end) => variable.start = end,
                None => {}
            }
        }
        variable
    }
}

fn scalars(program: &Program, id: SignalId, role: Role) -> Vec<Variable> {
    let signal = &program.signals[id];
    let mut descriptions = Vec::new();
    describe(&signal.ty, signal.decl.desc.as_deref().unwrap_or_default(), &mut descriptions);
    let [low, high] = ports::range(program, id).unwrap_or_default();
    let variable = |(column, description): (ports::Column, &str)| {
        let kind = column.field.kind;
        Variable {
            field: column.field,
            range: [end_for(kind, low, f64::ceil), end_for(kind, high, f64::floor)],
            is_interval: signal.is_interval,
            ..Variable::plain(String::new(), kind, role, description)
        }
    };
    ports::of_signal(program, id).zip(descriptions).map(variable).collect()
}

/// An end of a range as a value of `kind`. `inward` rounds it for an `int`.
fn end_for(kind: Kind, end: Option<Value>, inward: fn(f64) -> f64) -> Option<Value> {
    let end = end.filter(|end| kind.is_number() && end.to_f64().is_finite())?;
    let whole = if let Value::Int(whole) = end { whole } else { inward(end.to_f64()) as i64 };
    match kind {
        Kind::I64 => Some(Value::Int(whole)),
        Kind::I32 => i32::try_from(whole).is_ok().then_some(Value::Int(whole)),
        _ => Some(end),
    }
}

/// Adds the description of each scalar: that of the innermost field that has one.
fn describe<'p>(ty: &'p Type, outer: &'p str, descriptions: &mut Vec<&'p str>) {
    match ty {
        Type::Array(array) => {
            (0..array.length).for_each(|_| describe(&array.element, outer, descriptions));
        }
        Type::Struct(of) => of.fields.iter().for_each(|field| {
            describe(&field.ty, field.decl.desc.as_deref().unwrap_or(outer), descriptions);
        }),
        Type::Scalar(_) | Type::Enum(_) | Type::Unknown | Type::Broken => descriptions.push(outer),
    }
}

fn add_gates(program: &Program, buffer: &Buffer<'_>, all: &mut Vec<Variable>) -> [Option<Gate>; 2] {
    let (path, design) = (buffer.path, &buffer.shared.design);
    let mut add = |flags: &[(&str, Role, &str)], item_name: &str, role: Role| {
        let switch = all.len();
        all.extend(flags.iter().map(|&(name, role, description)| {
            Variable::plain(format!("{path}.{name}"), Kind::Bool, role, description)
        }));
        let item = all.len();
        for (mut scalar, part) in
            scalars(program, design.item, role).into_iter().zip(buffer.item.ty.parts())
        {
            scalar.field.path = format!("{path}.{item_name}{}", part.suffix);
            all.push(Variable::starting((scalar, None)));
        }
        Gate { switch, item }
    };
    let push = [("push", Role::Input, "While this is true, each step begins by pushing one item.")];
    let pop = [
        ("pop", Role::Input, "While this is true, each step ends by popping one item."),
        ("hasPopped", Role::Output, "Whether the last step popped an item."),
    ];
    [
        design.is_pushed.then(|| add(&push, "pushed", Role::Input)),
        design.is_popped.then(|| add(&pop, "popped", Role::Output)),
    ]
}
