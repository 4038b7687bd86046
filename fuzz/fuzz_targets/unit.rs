//! Any text as two units, with `|` between them.
#![no_main]

use hwml_compiler::unit_system::{Exponent, Unit};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (from, to) = text.split_once('|').unwrap_or((text, text));
    let (Ok(from), Ok(to)) = (Unit::parse(from), Unit::parse(to)) else {
        return;
    };
    assert!(from.conversion_to(&from).unwrap().is_identity());
    assert_eq!(from.conversion_to(&to).is_ok(), to.conversion_to(&from).is_ok());
    if let Ok(conversion) = from.conversion_to(&to) {
        assert!(conversion.factor.is_normal(), "{conversion:?}");
    }
    if let Some(product) = from.times_power(&to, Exponent::ONE)
        && let Ok(read_back) = Unit::parse(&product.to_string())
    {
        assert_eq!(read_back.dimension(), product.dimension());
    }
});
