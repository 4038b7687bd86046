//! How types widen: `bool` to `int` to `float`, in arrays too.

use hwml_model::design::Type;
use hwml_model::op::Scalar;

/// The least type that holds both, if any does.
pub(super) fn join(a: &Type, b: &Type) -> Option<Type> {
    match (a, b) {
        (Type::Broken, _) | (_, Type::Broken) => Some(Type::Broken),
        (Type::Unknown, other) | (other, Type::Unknown) => Some(other.clone()),
        _ if a == b => Some(a.clone()),
        (&Type::Scalar(a), &Type::Scalar(b)) => {
            Some(a.max(b)).filter(|&wider| wider != Scalar::Text).map(Type::Scalar)
        }
        (Type::Array(a), Type::Array(b)) if a.length == b.length => {
            Some(Type::array(join(&a.element, &b.element)?, a.length))
        }
        _ => None,
    }
}

/// Whether a formula of type `from` may stand where `to` is declared.
pub(super) fn widens(from: &Type, to: &Type) -> bool {
    join(from, to).is_some_and(|joined| joined == *to || joined == Type::Broken)
}

/// Whether a connection, which also narrows numbers, may lead from one type to the other.
pub(super) fn connects(from: &Type, to: &Type) -> bool {
    join(from, to).is_some()
}

/// The same shape around another element.
pub(super) fn with_innermost(ty: &Type, element: Type) -> Type {
    match ty {
        Type::Array(array) if *ty.innermost() != element => {
            Type::array(with_innermost(&array.element, element), array.length)
        }
        Type::Array(_) => ty.clone(),
        _ => element,
    }
}

/// `float` in place of `int`, as an untyped input or parameter has it.
pub(super) fn floated(ty: &Type) -> Type {
    if *ty.innermost() == Type::INT { with_innermost(ty, Type::FLOAT) } else { ty.clone() }
}

/// How many array levels a type has.
pub(super) fn depth(ty: &Type) -> usize {
    match ty {
        Type::Array(array) => 1 + depth(&array.element),
        _ => 0,
    }
}

/// "an `int`", "a `float`".
pub(super) fn described(ty: &Type) -> String {
    let name = ty.to_string();
    match ty {
        Type::Array(array) if array.name.is_none() => format!("an array `{}`", ty.spelling()),
        _ if name.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) => format!("an `{name}`"),
        _ => format!("a `{name}`"),
    }
}
