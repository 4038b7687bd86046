//! Types, units and folding all see the same value of a constant.

use hwml_compiler::design::Type;

use crate::project::model;

/// Each is 3.
const SPELLINGS: &[&str] = &[
    "max(1, 2, 3)",
    "clamp(7, 0, 3)",
    "7 % 4",
    "7 // 2",
    "1 << 1 | 1",
    "(1 < 2 ? 3 : 4)",
    "('a' == 'a' ? 3 : 4)",
    "[1, 3][1]",
    "lerp(1, 2, 2)",
    "lowpass(3, 0, 1)",
    "deadband(3, 1)",
    "round(interp(0.5, [0, 1], [2, 4]))",
    "limited",
];

fn power(exponent: &str, unit: &str) -> String {
    format!(
        r#"{{ "limited": {{ "value": 9, "clamp": [0, 3] }}, "x": {{ "value": 2, "units": "m" }},
              "y": {{ "formula": "x ** ({exponent})", "units": "{unit}" }} }}"#
    )
}

#[test]
fn an_exponent_decides_the_type_the_unit_and_the_value_however_it_is_spelt() {
    for exponent in SPELLINGS {
        let cubed = model(&power(exponent, "m^3"));
        assert_eq!(cubed.value("y"), 8.0, "{exponent}");
        let program = cubed.0.program.unwrap();
        assert_eq!(program.signals.last().unwrap().ty, Type::INT, "{exponent}");
        assert_eq!(model(&power(exponent, "s")).codes(), ["unit-mismatch"], "{exponent}");
    }
}
