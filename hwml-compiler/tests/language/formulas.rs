//! Literals, operators and functions, as constant folding computes them.

use crate::project::{Outcome, model};

/// The formula starts at column 20.
fn formula(text: &str) -> Outcome {
    model(&format!(r#"{{"y": {{"formula": "{text}"}}, "k": 3, "x": {{"input": "user"}}}}"#))
}

/// A value with its type: `2` is an `int`, `2.0` a `float`.
fn shown(text: &str) -> String {
    let outcome = formula(text);
    let value = outcome.value("y");
    let program = outcome.0.program.unwrap();
    let y = program.signals.iter().find(|signal| signal.path == "y").unwrap();
    match y.ty.to_string().as_str() {
        "int" => (program.nodes[y.parts[0]].constant().unwrap() as i64).to_string(),
        "bool" => (value != 0.0).to_string(),
        _ => format!("{value:?}"),
    }
}

#[test]
fn values_and_their_types() {
    for (text, wanted) in [
        ("1_000 + 0x1F + 0o10 + 0b11", "1042"),
        ("0xFFFF_FFFF_FFFF_FFFF", "-1"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("0xE+1", "15"),
        (".25 + 2. + 1_0.5e-1 + 1E2", "103.3"),
        ("7 / 2", "3.5"),
        ("-7 // 2", "-4"),
        ("7.5 // -2", "-4"),
        ("-7 % 3", "-1"),
        ("-7 %% 3", "2"),
        ("-0.5 %% 360", "359.5"),
        ("2 ** 3 ** 2", "512"),
        ("2 ** k", "8"),
        ("2 ** (k - 4)", "0.5"),
        ("2 ** 64", "9223372036854775807"),
        ("(-1) ** 4000000001", "-1"),
        ("pow(2, 3)", "8.0"),
        ("9223372036854775807 + 1", "9223372036854775807"),
        ("abs(-9223372036854775808)", "9223372036854775807"),
        ("-9223372036854775808 // -1", "9223372036854775807"),
        ("-9223372036854775808 % -1", "0"),
        ("-8 >> 70", "-1"),
        ("1 << -1", "0"),
        ("1 + 2 << 1 | 1 ^ 3 & 2", "7"),
        ("1 < 2 == 2 < 3", "true"),
        ("true + true", "2"),
        ("-true", "-1"),
        ("!0.5 || !k", "false"),
        ("k > 2 ? 1 : k > 1 ? 2.5 : 3", "1.0"),
        ("true ? false ? 1 : 2 : 3", "2"),
        ("1, (2, 3) + 1", "4"),
        ("'a' != 'b' && '' == ''", "true"),
        ("round(-2.5) + round(0.49999999999999994)", "-3"),
        ("round(9007199254740993)", "9007199254740993"),
        ("floor(-0.1) + ceil(0.1) + int(-1.9)", "-1"),
        ("int(1e300)", "9223372036854775807"),
        ("sign(-3)", "-1"),
        ("sign(0.0)", "0.0"),
        ("min(3, 1, 2)", "1"),
        ("max(3, 1.5, true)", "3.0"),
        ("clamp(5, 9, 2)", "2"),
        ("deadband(-2, 2)", "0"),
        ("lerp(10, 20, 1.5)", "25.0"),
        ("lowpass(20, 10, 0.25)", "12.5"),
        ("interp(3, [1, 2, 4], [0, 10, 20])", "15.0"),
        ("interp(3, [1], [7])", "7.0"),
        ("[[1, 2], [3, 4.5]][1][k - 3]", "3.0"),
        ("false ? 1 // 0 : 2", "2"),
    ] {
        assert_eq!(shown(text), wanted, "{text}");
    }
}

#[test]
fn errors_point_at_their_token() {
    for (text, code, offset) in [
        ("", "formula-syntax", 0),
        ("x +", "formula-syntax", 3),
        ("+x", "formula-syntax", 0),
        ("x k", "formula-syntax", 2),
        ("(x", "formula-syntax", 2),
        ("x)", "formula-syntax", 1),
        ("x ? 1", "formula-syntax", 5),
        ("x ? 1, 2 : 3", "formula-syntax", 5),
        ("min(1, )", "formula-syntax", 7),
        ("1 + 007", "formula-syntax", 4),
        ("1__0", "formula-syntax", 0),
        ("0x", "formula-syntax", 0),
        ("0b12", "formula-syntax", 0),
        ("1e", "formula-syntax", 0),
        ("1e999", "formula-syntax", 0),
        ("1.2.3", "formula-syntax", 0),
        ("9223372036854775808", "formula-syntax", 0),
        ("x == 'open", "formula-syntax", 5),
        ("[]", "formula-syntax", 0),
        ("1 + ln(x)", "unknown-function", 4),
        ("1 + sqrt()", "type-mismatch", 4),
        ("k & x", "type-mismatch", 4),
        ("[1, 2][x]", "type-mismatch", 7),
        ("k[0]", "type-mismatch", 0),
        ("[1, 'a']", "type-mismatch", 4),
        ("'a' < 'b'", "type-mismatch", 0),
        ("'a' == 1", "type-mismatch", 4),
        ("'a' ? 1 : 2", "type-mismatch", 0),
        ("[1] == [1, 2]", "type-mismatch", 4),
        ("'thirty-three bytes are one too many'", "type-mismatch", 0),
        ("interp(x, [x, 2], [1, 2])", "type-mismatch", 10),
        ("interp(x, [1, 2], [1])", "type-mismatch", 10),
        ("interp(x, [1, 1], [1, 2])", "type-mismatch", 10),
        ("k.part", "unknown-reference", 2),
        ("prev.dt", "unknown-reference", 0),
        ("../k", "unknown-reference", 0),
        ("'é' == 'é' && gone", "unknown-reference", 14),
        (r#"'\u00e9\ud83d\ude00' == \"\" && gone"#, "unknown-reference", 32),
        ("1 + -k ** 2", "ambiguous-power", 4),
    ] {
        assert_eq!(
            formula(text).places(),
            [format!("{code} main.hwml.json:1:{}", 20 + offset)],
            "{text}"
        );
    }
}

#[test]
fn a_sign_in_parentheses_or_in_the_exponent_is_not_ambiguous() {
    for text in ["(-2) ** 2", "-(2 ** 2)", "2 ** -2", "k - 2 ** 2"] {
        assert_eq!(formula(text).codes(), [""; 0], "{text}");
    }
}
