//! Whether a YAML scalar is a number, a bool, null or text.

use super::Span;
use super::builder::Parsed;
use super::document::Content;
use super::number::number;
use super::yaml_errors::broken;

/// The tags of the core schema that a scalar may have, as in `!!str 5`.
pub(super) const SCALAR_TAGS: &[&str] = &["str", "int", "float", "bool", "null"];

/// The scalar's value, or `None` if it is text. `tag` is one of [`SCALAR_TAGS`].
pub(super) fn content(
    text: &str,
    is_plain: bool,
    tag: Option<&str>,
    span: Span,
) -> Parsed<Option<Content<'static>>> {
    let tag = match tag {
        None if is_plain => return untagged(text, span),
        None | Some("str") => return Ok(None),
        Some(tag) => tag,
    };
    match (tag, untagged(text, span)?) {
        ("float", Some(Content::Int(whole))) => Ok(Some(Content::Float(whole as f64))),
        ("float", found @ Some(Content::Float(_)))
        | ("int", found @ Some(Content::Int(_)))
        | ("bool", found @ Some(Content::Bool(_)))
        | ("null", found @ Some(Content::Null)) => Ok(found),
        _ => Err(broken(
            span,
            &format!("this is no `!!{tag}`"),
            "correct the value, or remove the tag",
        )),
    }
}

/// What an unquoted scalar is under YAML's core schema, unless it is text.
fn untagged(text: &str, span: Span) -> Parsed<Option<Content<'static>>> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let negative = text.starts_with('-');
    let in_radix = |prefix: &str, radix: u32| {
        let digits = unsigned.strip_prefix(prefix).filter(|digits| !digits.starts_with('+'))?;
        let bits = u64::from_str_radix(digits, radix).ok()? as i64;
        Some(Content::Int(if negative { bits.wrapping_neg() } else { bits }))
    };
    Ok(match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Content::Null),
        "true" | "True" | "TRUE" => Some(Content::Bool(true)),
        "false" | "False" | "FALSE" => Some(Content::Bool(false)),
        ".nan" | ".NaN" | ".NAN" => Some(Content::Float(f64::NAN)),
        _ if matches!(unsigned, ".inf" | ".Inf" | ".INF") => {
            Some(Content::Float(if negative { f64::NEG_INFINITY } else { f64::INFINITY }))
        }
        _ if unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.')
            && text.parse::<f64>().is_ok() =>
        {
            Some(number(text, span)?)
        }
        _ => in_radix("0x", 16).or_else(|| in_radix("0o", 8)),
    })
}
