//! Number literals.

use super::cursor::{Cursor, Parsed, syntax};
use super::identifier::continues_identifier;
use crate::source::Span;
use crate::syntax::ExprKind;

/// Reads the number that the cursor is at.
pub(super) fn parse<R>(cursor: &mut Cursor<'_>, negative: bool) -> Parsed<(ExprKind<R>, Span)> {
    let rest = cursor.rest();
    let radix = match rest.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => 10,
    };
    let written = &rest[..extent(rest, radix)];
    let span = cursor.take(written.len());
    let fail = |problem: &str, help: &str| syntax(span, format!("`{written}` {problem}"), help);
    let malformed = || {
        let name =
            written.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '.' | '_'));
        if super::amount::known_unit(name).is_none() {
            return fail("is not a number", "put a `*` between a number and a name");
        }
        let spaced = format!("{} {name}", &written[..written.len() - name.len()]);
        let help = format!("put a space between a number and its unit: `{spaced}`");
        fail("is not a number", &help).replacing(span, &spaced).into()
    };
    let too_large = || fail("does not fit in 64 bits", "write it as a float, such as `1e19`");

    let body = if radix == 10 { written } else { &written[2..] };
    let is_digit = |c: char| c.is_digit(radix);
    let separates =
        |(at, _)| body[..at].ends_with(is_digit) && body[at + 1..].starts_with(is_digit);
    if !body.match_indices('_').all(separates) {
        return Err(fail("is not a number", "a `_` stands only between two digits"));
    }
    let digits = body.replace('_', "");

    let kind = if digits.is_empty() || !digits.chars().all(is_digit) {
        let value: f64 = digits.parse().ok().filter(|_| radix == 10).ok_or_else(malformed)?;
        if value.is_infinite() {
            return Err(fail("is too large for a float", "the largest is about 1.8e308"));
        }
        ExprKind::Float(if negative { -value } else { value })
    } else if radix != 10 {
        let bits = u64::from_str_radix(&digits, radix).map_err(|_| too_large())?;
        if negative { ExprKind::Int((bits as i64).saturating_neg()) } else { ExprKind::Bits(bits) }
    } else if digits.len() > 1 && digits.starts_with('0') {
        let error =
            fail("has a leading zero", "drop the zero, or write `0o` in front of an octal number");
        let decimal = Some(digits.trim_start_matches('0')).filter(|rest| !rest.is_empty());
        return Err(error.replacing(span, decimal.unwrap_or("0")).into());
    } else {
        let sign = if negative { "-" } else { "" };
        ExprKind::Int([sign, &digits].concat().parse().map_err(|_| too_large())?)
    };
    Ok((kind, span))
}

/// Takes in letters too, so that `5mm` is one bad number and not a number and a name.
fn extent(text: &str, radix: u32) -> usize {
    let is_part = |(at, c): (usize, char)| {
        let is_exponent_sign =
            radix == 10 && matches!(c, '+' | '-') && text[..at].ends_with(['e', 'E']);
        continues_identifier(c) || (c == '.' && !text[at..].starts_with("..")) || is_exponent_sign
    };
    text.char_indices().find(|&next| !is_part(next)).map_or(text.len(), |(at, _)| at)
}
