use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn unit(text: &str) -> Unit {
    Unit::parse(text).unwrap()
}

fn conversion(from: &str, to: &str) -> Conversion {
    unit(from).conversion_to(&unit(to)).unwrap()
}

#[test]
fn factors_are_the_definitions_rounded_once() {
    for (from, to, factor) in [
        ("ft", "in", 12.0),
        ("ft", "mm", 304.8),
        ("mi", "ft", 5280.0),
        ("lbs", "N", 4.448_221_615_260_5),
        ("lb-ft", "lb-in", 12.0),
        ("lb-ft", "Nm", 1.355_817_948_331_400_3),
        ("psi", "lbf/in²", 1.0),
        ("psi", "Pa", 6_894.757_293_168_362),
        ("rpm", "deg/s", 6.0),
        ("deg", "rad", PI / 180.0),
        ("rad", "deg", 180.0 / PI),
        ("m³", "L", 1000.0),
        ("km/h", "m/s", 1.0 / 3.6),
        ("kWh", "MJ", 3.6),
        ("mAh", "C", 3.6),
        ("mbar", "hPa", 1.0),
        ("%", "count", 0.01),
        ("µm", "nm", 1000.0),
        ("V/kΩ", "mA", 1.0),
        ("degF/min", "K/h", 100.0 / 3.0),
    ] {
        let found = conversion(from, to);
        assert_eq!((found.factor, found.offset), (factor, 0.0), "{from} to {to}");
    }
}

#[test]
fn spellings_of_one_unit_agree() {
    for spellings in [
        &["m/s²", "m/s^2", "m/s**2", "m·s^-2", "m s⁻²", "m/s/s", "m / (s * s)", "N/kg", "(m/s)/s"]
            [..],
        &["Nm", "N*m", "N·m", "N.m", "N-m", "N m", "J"],
        &["degC", "°C", "deg C", "℃", " (degC) "],
        &["um", "\u{b5}m", "\u{3bc}m"],
        &["Hz", "1/s", "s^-1", "s^(-1)"],
        &["V/Hz^0.5", "V/Hz^(1/2)", "V*s^.5"],
        &["kg/widget*widget", "kg"],
    ] {
        for other in spellings {
            assert!(conversion(spellings[0], other).is_identity(), "{other}");
        }
    }
}

#[test]
fn temperatures_take_an_offset_and_intervals_do_not() {
    assert_eq!(conversion("degC", "K").offset, 273.15);
    assert_eq!(conversion("degC", "degF").apply(100.0), 212.0);
    assert_eq!(conversion("degF", "degC").apply(32.0), 0.0);
    assert_eq!(conversion("K", "degF").offset, -459.67);
    assert_eq!(conversion("mK", "degC").apply(1000.0), 1.0 - 273.15);
    assert_eq!(conversion("degC", "degF").of_interval().apply(10.0), 18.0);
}

#[test]
fn kilograms_convert_to_a_force_only_alone() {
    let found = conversion("kg", "N");
    assert_eq!((found.factor, found.kg_as_force), (9.806_65, true));
    assert_eq!(conversion("lbs", "kg").factor, 0.453_592_37);
    assert!(!conversion("kg", "lbm").kg_as_force);
    assert!(unit("g").conversion_to(&unit("N")).is_err());
}

#[test]
fn angles_and_dimensions_must_agree() {
    for (from, to, only_angles) in [
        ("rpm", "Hz", true),
        ("count", "deg", true),
        ("mV", "mA", false),
        ("nm", "Nm", false),
        ("cup", "mug", false),
    ] {
        assert_eq!(
            unit(from).conversion_to(&unit(to)).unwrap_err().only_angles_differ,
            only_angles
        );
    }
}

#[test]
fn an_unknown_name_gets_only_guesses_that_keep_its_meaning() {
    for (text, name, guesses) in [
        ("RPM", "RPM", &["rpm"][..]),
        ("m/s2", "s2", &["s^2"]),
        ("kg*m-3", "m-3", &["m^-3"]),
        ("pounds", "pounds", &["lbf", "lbm"]),
        ("kn", "kn", &["knot"]),
        ("Nms", "Nms", &["Nm*s"]),
        ("t", "t", &[]),
        ("G", "G", &[]),
        ("N2", "N2", &[]),
        ("g/bolt", "bolt", &[]),
    ] {
        assert_eq!(unit(text).unknown_names().collect::<Vec<_>>(), [name]);
        assert_eq!(Vec::from_iter(likely_meanings(name).into_iter().map(|guess| guess.0)), guesses);
    }
}

#[test]
fn a_word_means_its_symbol_but_keeps_its_ports_plain() {
    for (words, symbols) in [
        ("Volt", "V"),
        ("Second", "s"),
        ("MILLISECONDS", "ms"),
        ("degrees", "deg"),
        ("kilometres per hour", "km/h"),
        ("inches/sec^2", "in/s^2"),
        ("degrees Celsius", "degC"),
        ("Fahrenheit", "degF"),
    ] {
        assert!(unit(words).conversion_to(&unit(symbols)).unwrap().is_identity(), "{words}");
        assert_eq!(unit(words).in_uom(false), None, "{words}");
    }
    assert!(unit("degrees C").conversion_to(&unit("degC")).unwrap().is_identity());
}

#[test]
fn a_torque_is_an_energy_per_radian() {
    let factor =
        |from: &str, to: &str| unit(from).conversion_to(&unit(to)).ok().map(|found| found.factor);
    assert_eq!(factor("Nm/A", "V*s/rad"), Some(1.0));
    assert_eq!(factor("W", "N*m*rad/s"), Some(1.0));
    assert!((factor("Nm/A", "V/krpm").unwrap() - 104.719_755_12).abs() < 1e-8);
    assert_eq!(factor("Nm/rad", "Nm"), None);
    assert_eq!(factor("V/Hz", "V/rpm"), None);
}

#[test]
fn broken_text_is_refused() {
    for text in [
        "",
        "m/",
        "/s",
        "(m",
        "m)",
        "m^",
        "m^x",
        "m^(1/0)",
        "km^9999",
        "m^2^2",
        &"(".repeat(100_000),
    ] {
        assert!(Unit::parse(text).is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_refused_or_prints_as_the_same_unit(text in "(mm|psi|deg|°C|x|1|2|²|⁻|[*/^() .-]){0,9}") {
        if let Ok(unit) = Unit::parse(&text) && unit.unknown_names().all(|name| name == "x") {
            let printed = unit.power(Exponent::ONE).unwrap().to_string();
            let back = unit.conversion_to(&Unit::parse(&printed).unwrap()).unwrap();
            prop_assert!((back.factor - 1.0).abs() < 1e-12 && back.offset == 0.0, "{printed}");
        }
    }
}
