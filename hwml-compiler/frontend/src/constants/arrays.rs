//! Computes the nodes that work on constant arrays, within a budget.

use hwml_model::design::Reference;
use hwml_model::ids::IdVec;
use hwml_model::source::{MAX_ARRAY_WORK, MAX_SIGNALS};
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Form, Function};

use super::evaluate::evaluate;
use super::evaluator::{Evaluator, Number};
use super::exponential::exponential;
use super::known::Known;
use crate::algebra::{self, Shape, Tensor, size};

/// How many operations on elements have been done. A node that would pass the limit is broken.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Budget(u64);

impl Budget {
    pub fn is_spent(self) -> bool {
        self.0 > MAX_ARRAY_WORK
    }

    fn allows(&mut self, work: u64) -> bool {
        self.0 = self.0.saturating_add(work);
        !self.is_spent()
    }
}

/// The value of a node that is no reference, given those of the nodes before it.
pub(super) fn evaluate_node(
    kind: &ExprKind<Reference>,
    known: &IdVec<ExprId, Known>,
    budget: &mut Budget,
) -> Option<Known> {
    match kind {
        ExprKind::Call(function, arguments) if function.form() == Form::Whole => {
            call(*function, &Vec::from_iter(arguments.iter().map(|&id| &known[id])), budget)
        }
        _ => match kind.elementwise_operands().find(|&id| matches!(known[id], Known::Array(_))) {
            Some(array) => each_element(kind, known, &known[array].shape(), budget),
            None => evaluate(kind, &|id| &known[id]),
        },
    }
}

fn each_element(
    kind: &ExprKind<Reference>,
    known: &IdVec<ExprId, Known>,
    shape: &[usize],
    budget: &mut Budget,
) -> Option<Known> {
    if !budget.allows(size(shape)) {
        return Some(Known::Broken);
    }
    let arrays = kind.elementwise_operands().filter(|&id| matches!(known[id], Known::Array(_)));
    let of_shape =
        |id: ExprId| Some((id, tensor(&known[id]).filter(|own| own.shape == shape)?.items));
    let mut arrays: Vec<(ExprId, Vec<Known>)> = arrays.map(of_shape).collect::<Option<_>>()?;
    // An array of exponents is never a count, so the power is a `float`.
    if let &ExprKind::Binary(BinaryOp::Pow, _, exponent) = kind {
        arrays.iter_mut().filter(|(id, _)| *id == exponent).for_each(|(_, items)| float(items));
    }
    let element = |index: usize| {
        let own = |id| arrays.iter().find(|(array, _)| *array == id);
        evaluate(kind, &|id| own(id).map_or(&known[id], |(_, items)| &items[index]))
    };
    let elements: Vec<Known> = (0..size(shape) as usize).map(element).collect::<Option<_>>()?;
    Some(Known::of_elements(shape, &mut elements.into_iter()))
}

/// The elements in their array's one type, unless its rows differ in length.
fn tensor(value: &Known) -> Option<Tensor<Known>> {
    let (shape, mut items) = (value.shape(), Vec::from_iter(value.elements().into_iter().cloned()));
    if items.iter().any(|item| matches!(item, Known::Real(_))) {
        float(&mut items);
    }
    (items.len() as u64 == size(&shape)).then_some(Tensor { shape, items })
}

fn float(items: &mut [Known]) {
    for item in items {
        if let Known::Int(whole) = *item {
            *item = Known::Real(whole as f64);
        }
    }
}

fn call(function: Function, arguments: &[&Known], budget: &mut Budget) -> Option<Known> {
    let count = |known: &&Known| usize::try_from(known.whole()?).ok();
    let shapes: Vec<Shape> = arguments.iter().map(|argument| argument.shape()).collect();
    let shape = match (function, arguments) {
        (Function::Slice, [Known::Array(items), from, to @ ..]) => {
            let range = count(from)?..to.first().map_or(Some(items.len()), count)?;
            let slice = items.get(range).filter(|slice| !slice.is_empty())?;
            let is_allowed = budget.allows(slice.len() as u64);
            return Some(if is_allowed { Known::Array(slice.into()) } else { Known::Broken });
        }
        (Function::Slice, _) => return None,
        (Function::Eye, _) => vec![count(&arguments[0])?; 2],
        (Function::Zeros, _) => arguments.iter().map(count).collect::<Option<_>>()?,
        _ => algebra::result_shape(function, &shapes).ok()?,
    };
    // The types stage reports these.
    if !(1..=MAX_SIGNALS).contains(&size(&shape)) {
        return None;
    }
    if !budget.allows(algebra::work(function, &shapes, &shape)) {
        return Some(Known::Broken);
    }
    let mut elements: Box<dyn Iterator<Item = Known>> = match function {
        Function::Zeros => Box::new(std::iter::repeat(Known::Real(0.0))),
        Function::Eye => Box::new((0..).map(|k| Known::Real(f64::from(k % (shape[0] + 1) == 0)))),
        Function::Expm => {
            let items =
                tensor(arguments[0])?.items.iter().map(Known::number).collect::<Option<_>>();
            Box::new(exponential(items?, shape[0])?.into_iter().map(Known::Real))
        }
        _ => {
            let numbers = |argument: &&Known| {
                let Tensor { shape, items } = tensor(argument)?;
                Some(Tensor { shape, items: items.iter().map(Number::of).collect::<Option<_>>()? })
            };
            let tensors: Vec<_> = arguments.iter().map(numbers).collect::<Option<_>>()?;
            let result =
                Evaluator::attempt(|evaluator| algebra::call(evaluator, function, &tensors));
            Box::new(result?.into_iter().map(Number::known))
        }
    };
    Some(Known::of_elements(&shape, &mut elements))
}
