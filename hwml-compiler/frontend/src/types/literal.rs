//! The types of values as documents spell them.

use hwml_model::design::{Design, StructType, Type};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics, listed, near_miss};
use hwml_model::op::Scalar;
use hwml_model::source::{Name, Span};
use hwml_model::syntax::{Literal, LiteralKind, is_note_key};
use hwml_rt::Text;

use super::errors::{mismatch, no_such_value};
use super::lattice::{described, join};

/// The type of a literal that has no declared one.
pub(super) fn type_of(literal: &Literal, errors: &mut Vec<Diagnostic>) -> Type {
    match &literal.kind {
        LiteralKind::Bool(_) => Type::BOOL,
        LiteralKind::Int(_) => Type::INT,
        LiteralKind::Float(_) => Type::FLOAT,
        LiteralKind::Text(_) => Type::TEXT,
        LiteralKind::Array(items) => {
            let items: Vec<(Type, Span)> =
                items.iter().map(|item| (type_of(item, errors), item.span)).collect();
            array_of(items.iter().map(|(ty, span)| (ty, *span)), errors)
        }
        LiteralKind::Object(_) => {
            let help = "define the struct in `_types`, and name it in `type` beside this value";
            errors.push(mismatch(literal.span, "this object has no type", help));
            Type::Broken
        }
    }
}

/// The type of an array of `items`.
pub(super) fn array_of<'a>(
    items: impl ExactSizeIterator<Item = (&'a Type, Span)>,
    errors: &mut Vec<Diagnostic>,
) -> Type {
    let (mut element, length) = (Type::Unknown, items.len());
    for (ty, span) in items {
        element = join(&element, ty).unwrap_or_else(|| {
            let message = format!(
                "this element is {}, but those before are each {}",
                described(ty),
                described(&element)
            );
            errors.push(mismatch(
                span,
                message,
                "give all elements one type, or use a struct of `_types`",
            ));
            Type::Broken
        });
    }
    if element == Type::Broken { element } else { Type::array(element, length) }
}

/// Checks a literal against a declared type.
pub(super) fn check(literal: &Literal, ty: &Type, errors: &mut Vec<Diagnostic>) {
    let found = match (&literal.kind, ty) {
        (_, Type::Broken | Type::Unknown)
        | (LiteralKind::Bool(_), Type::Scalar(Scalar::Bool))
        | (LiteralKind::Int(_), Type::Scalar(Scalar::Int | Scalar::Real))
        | (LiteralKind::Float(_), Type::Scalar(Scalar::Real))
        | (LiteralKind::Text(_), Type::Scalar(Scalar::Text)) => return,
        (LiteralKind::Float(value), Type::Scalar(Scalar::Int))
            if value.fract() == 0.0 && value.abs() < i64::MAX as f64 =>
        {
            return;
        }
        (LiteralKind::Array(items), Type::Array(array)) if items.len() == array.length => {
            return items.iter().for_each(|item| check(item, &array.element, errors));
        }
        (LiteralKind::Text(name), Type::Enum(of)) => {
            return errors.extend(
                of.position(name).is_none().then(|| no_such_value(of, name, literal.span)),
            );
        }
        (LiteralKind::Object(fields), Type::Struct(of)) => return check_fields(fields, of, errors),
        (LiteralKind::Array(items), _) => format!("a list of {}", items.len()),
        (LiteralKind::Object(_), _) => "an object".to_owned(),
        _ => described(&type_of(literal, errors)),
    };
    let help = match (&literal.kind, ty) {
        (LiteralKind::Text(_), Type::Scalar(_)) => "write the value without quotes".to_owned(),
        (_, Type::Array(array)) => format!("write a list of {} elements", array.length),
        (_, Type::Scalar(Scalar::Bool)) => "write `true` or `false`".to_owned(),
        _ => "change the value or the `type`".to_owned(),
    };
    errors.push(mismatch(literal.span, format!("expected {}, found {found}", described(ty)), help));
}

fn check_fields(fields: &[(Name, Literal)], of: &StructType, errors: &mut Vec<Diagnostic>) {
    for (name, value) in fields {
        match of.field(&name.text) {
            Some(field) => check(value, &field.ty, errors),
            None if is_note_key(&name.text) => {}
            None => {
                let names: Vec<&str> =
                    of.fields.iter().map(|field| &*field.decl.name.text).collect();
                let error = Diagnostic::new(
                    Code::Schema,
                    name.span,
                    format!("`{}` has no field `{}`", of.name, name.text),
                );
                errors.push(error.did_you_mean(name.span, near_miss(&name.text, &names), || {
                    format!("its fields are {}", listed(&names))
                }));
            }
        }
    }
}

pub(super) fn too_long(span: Span) -> Diagnostic {
    let message = format!(
        "this string is longer than the {} bytes that a formula or a port holds",
        Text::CAPACITY
    );
    mismatch(span, message, "shorten it")
}

/// Checks the defaults in `_types`.
pub(super) fn check_defaults(design: &Design, diagnostics: &mut Diagnostics) {
    let mut errors = Vec::new();
    for named in &design.types {
        let defaults = match &named.ty {
            Type::Struct(of) => {
                of.fields.iter().map(|field| (&field.decl.value, &field.ty)).collect()
            }
            Type::Array(array) => vec![(&array.default, &named.ty)],
            _ => Vec::new(),
        };
        for (default, ty) in
            defaults.into_iter().filter_map(|(default, ty)| Some((default.as_ref()?, ty)))
        {
            check(default, ty, &mut errors);
            errors.extend(default.long_text().map(too_long));
        }
    }
    errors.into_iter().for_each(|error| diagnostics.push(error));
}
