//! Everyday formulas must pass, and everyday slips must not.

use crate::project::{Outcome, model};

/// Inputs, each named for what it is and for its unit.
#[rustfmt::skip]
const INPUTS: &[(&str, &str)] = &[
    ("x_mm", "mm"), ("y_mm", "mm"), ("x_m", "m"), ("r_m", "m"), ("x_in", "in"), ("v_mps", "m/s"), ("v_mmps", "mm/s"),
    ("v_kmh", "km/h"), ("a_mps2", "m/s²"), ("m_kg", "kg"), ("m_g", "g"), ("f_N", "N"), ("f_lbs", "lbs"), ("q_Nm", "Nm"),
    ("k_Npm", "N/m"), ("c_damp", "N/(m/s)"), ("j_kgm2", "kg*m^2"), ("a_rad", "rad"), ("a_deg", "deg"), ("w_rpm", "rpm"),
    ("w_radps", "rad/s"), ("w_degps", "deg/s"), ("f_Hz", "Hz"), ("fs_kHz", "kHz"), ("t_s", "s"), ("t_ms", "ms"),
    ("t_us", "us"), ("n", "count"), ("cpr", "count"), ("n_rate", "count/s"), ("per_mm", "count/mm"), ("duty", "%"),
    ("u_V", "V"), ("u_mV", "mV"), ("i_A", "A"), ("i_mA", "mA"), ("r_ohm", "ohm"), ("r_k", "kΩ"), ("c_uF", "µF"),
    ("l_mH", "mH"), ("p_W", "W"), ("cap_Ah", "Ah"), ("kt", "Nm/A"), ("kv", "rpm/V"), ("lead", "mm/rev"), ("p_bar", "bar"),
    ("p_Pa", "Pa"), ("p_psi", "psi"), ("rho", "kg/m³"), ("flow", "L/min"), ("t_C", "degC"), ("air_C", "°C"),
    ("t_F", "degF"), ("t_K", "K"), ("rth", "K/W"), ("cth", "J/K"), ("tc", "1/K"), ("noise", "V/Hz^(1/2)"),
];

/// Each is `formula` or `formula => declared unit`; `out` is the signal itself.
const SOUND: &str = "
    prev.out + v_mps * dt + 0.5 * a_mps2 * dt ** 2 => m
    prev.out + 1000 * dt * v_mps => mm
    x_mm + v_mps * (dt * 1000) => mm
    (x_mm - prev.out) * 0.1 + prev.out
    0.9 * prev.out + 0.1 * x_mm => mm
    (x_m * 1000 + x_in * 25.4) / 2 => mm
    x_m * 10 ** 3 => mm
    -x_m * (999 + 1) => mm
    (x_m > 0 ? x_m * 1e3 : 0) + x_mm
    sqrt(x_mm ** 2 + (x_m * 1000) ** 2) => mm
    pow(x_mm * y_mm * y_mm, 1 / 3) => mm
    x_mm ** two => mm²
    x_mm ** (two + 1) / 1000 => mL
    v_kmh / 3.6 => m/s
    v_mps ** 2 / (2 * a_mps2) => m
    sqrt(2 * a_mps2 * x_m) => m/s
    0.5 * 9.81 * time ** 2 => m
    5 * (time - 2) => mm
    -k_Npm * x_m - c_damp * v_mps => N
    -k_Npm * x_mm / 1000 + f_N * sign(v_mps) => N
    m_g / 1000 * a_mps2 * sin(a_rad) => N
    0.5 * rho * v_mps * abs(v_mps) * PI * r_m ** 2 * 1.17 => N
    sqrt(k_Npm / m_kg) => rad/s
    sqrt(k_Npm / m_kg) / (2 * PI) => Hz
    2 * PI * sqrt(x_m / a_mps2) => s
    q_Nm / j_kgm2 => rad/s²
    0.5 * j_kgm2 * w_radps ** 2 => J
    q_Nm * w_rpm / 9549 => kW
    w_radps * r_m => m/s
    v_mps / r_m * 30 / PI => rpm
    to(v_mps / r_m, 'rpm') + w_rpm
    w_rpm * 6 + w_degps
    w_rpm * lead / 60 => mm/s
    x_m + r_m * w_radps / f_Hz
    60 / t_s => rpm
    60e6 / t_us => rpm
    1 / t_ms => kHz
    360 * t_ms / (t_s * 1000) => deg
    (prev.out + 360 * f_Hz * dt) % 360 => deg
    sin(2 * PI * f_Hz * time + a_deg * PI / 180) * u_V => V
    (2 * PI * f_Hz) ** 2 * x_m => m/s²
    2 * PI * f_Hz * l_mH / 1000 => ohm
    1 / (2 * PI * r_k * c_uF) => kHz
    lowpass(x_mm, prev.out, 1 - exp(-2 * PI * f_Hz * dt)) => mm
    lowpass(x_mm, prev.out, dt / (0.05 + dt)) => mm
    atan2(y_mm, x_mm) * 57.3 => deg
    0.98 * (prev.out + w_degps * dt) + 0.02 * atan(x_mm / y_mm) * 180 / PI => deg
    to(acos(x_m / r_m), 'deg') - a_deg
    n * 360 / cpr => deg
    (n - prev.n) / dt * 60 / 4096 => rpm
    n_rate * 60 / 4096 => rpm
    float(n) * 3.3 / 4095 => V
    n / per_mm => mm
    round(x_mm * per_mm) => count
    (int(n) & 0xFFF) * u_V => mV
    lerp(x_mm, y_mm, duty / 100) => mm
    u_V * (1 - duty * 0.01) => V
    clamp(u_mV / u_V / 10, 0, 100) => %
    u_mV / r_ohm => mA
    i_mA * r_k + u_V
    l_mH * (i_A - prev.i_A) / dt => mV
    kt * i_A => Nm
    w_rpm / kv + i_A * r_ohm => V
    prev.out - 100 * i_A * dt / 3600 / cap_Ah => %
    prev.out + p_W * dt / 3.6e6 => kWh
    20 * log10(u_V / (u_mV / 1000))
    noise * sqrt(f_Hz) => V
    p_bar * 14.504 + p_psi
    p_bar * flow / 600 => kW
    sqrt(2 * p_Pa / rho) => m/s
    p_psi * PI * x_in ** 2 / 4 => lbs
    prev.out + dt * 1000 => ms
    prev.out + to(dt, 'ms') => ms
    t_ms + 1 / fs_kHz
    1 / _config.tickRate + dt
    t_C * 9 / 5 + 32 => degF
    (t_F - 32) / 1.8 => degC
    (t_F + 459.67) * 5 / 9 > t_K
    t_K - 273.15 < t_C
    (t_F - 32) * 5 / 9 + 273.15 => K
    (t_C + 40) * 1.8 - 40 => degF
    t_C * 1000 + 273150 => mK
    t_C + zero => K
    (t_C + air_C) / 2 => degC
    t_C + p_W * rth => degC
    prev.out + (p_W - (prev.out - air_C) / rth) * dt / cth => degC
    r_ohm * (1 + tc * (t_C - 25)) => ohm
    abs(t_C - air_C) > t_K - prev.t_K
    (t_C - air_C) * 1.8 => degF
    (x_mm > 0 ? 2.0 : 0.5) * x_mm => mm
    gain * x_mm + 3 => %
    (x_m / r_m) ** gain * f_N => N
    2 ** (n / 12) * f_Hz => Hz
    tick * x_mm + x_m
    [x_mm, v_mps][1] => m/s
    interp(x_mm, [0, 10], [0, 5]) * x_mm => N
    x_mm // y_mm => count
";

/// The same form. Each must give one error, and its help must mend it.
const SLIPS: &str = "
    x_mm + x_m
    f_N > f_lbs
    sin(a_deg)
    cos(a_deg + 90) * x_mm
    t_ms + dt
    time > t_ms
    x_mm + v_mmps
    v_mps + x_mm
    prev.out + a_mps2 => m/s
    x_mm - prev.x_mm => mm/s
    x_mm - prev.x_mm => m/s
    x_mm % x_in
    x_mm % v_mmps
    min(3, x_mm, x_m)
    x_mm > 0 ? v_mps : v_kmh
    x_m * 100 => mm
    x_m * 1000 * 2 + x_in
    x_m * (x_m > 0) => mm
    x_m * sin(1) * 1188.4 => in
    x_m * 1000 + x_in * 25.4 + r_m
    m_kg * 9.81 => N
    m_kg + f_N
    u_V * duty => V
    u_V / r_k => A
    q_Nm * w_rpm => W
    q_Nm * w_rpm / 60 => W
    v_mps / r_m * 60 => rpm
    w_radps => Hz
    f_Hz => rpm
    f_Hz * dt + a_rad
    atan(x_m / r_m) => deg
    asin(x_mm / r_m)
    exp(-time / t_ms)
    log(r_ohm)
    lowpass(x_mm, y_mm, duty)
    lowpass(x_mm, y_mm, dt)
    x_mm ** n
    2 ** x_mm
    sqrt(x_mm) => mm
    n => mm
    t_s * 5 => mm
    t_C => K
    t_C + 5 > t_K
    t_C - t_K
    t_F * 5 / 9 => degC
    t_C - air_C => degF
    to(x_m * 1000, 'mm')
    to(t_C + 273.15, 'K')
    to(w_rpm, 'Hz')
    to(2 * PI * f_Hz, 'rpm')
    to(v_mps, 'mm')
    interp(x_m, table_mm, [0, 1])
";

fn check(case: &str, constant: &str) -> Outcome {
    let (formula, unit) = case.split_once(" => ").unwrap_or((case, ""));
    let input = |(name, unit): &(&str, &str)| {
        format!(r#""{name}": {{"input": "hardware", "units": "{unit}"}},"#)
    };
    let inputs: String = INPUTS.iter().map(input).collect();
    model(&format!(
        r#"{{ {inputs} {constant} "two": 2, "gain": 0.8, "zero": 273.15, "table_mm": {{"value": [0, 9], "units": "mm"}},
            "out": {{"formula": "{formula}", "units": "{unit}", "state": true}} }}"#
    ))
}

fn cases(list: &str) -> impl Iterator<Item = &str> {
    list.lines().map(str::trim).filter(|case| !case.is_empty())
}

#[test]
fn everyday_formulas_pass() {
    let refused: Vec<_> = cases(SOUND).filter(|case| !check(case, "").codes().is_empty()).collect();
    assert_eq!(refused, [""; 0]);
}

#[test]
fn each_slip_is_one_error_that_its_help_mends() {
    for case in cases(SLIPS) {
        let outcome = check(case, "");
        assert_eq!(outcome.codes(), ["unit-mismatch"], "{case}");
        let help = outcome.help();
        let quoted: Vec<&str> =
            help[help.find("write `").expect(case)..].split('`').skip(1).step_by(2).collect();
        let (new, old) = (quoted[0].replace("gain", "mend"), quoted[1]);
        let constant = help.split('`').find(|text| text.starts_with("\"gain\""));
        let constant = constant
            .map_or(String::new(), |text| text.replace("gain", "mend").replace('…', "2") + ",");
        let formula_end = case.find(" => ").unwrap_or(case.len());
        let at = case[..formula_end].rfind(old).expect(help);
        let mended = [&case[..at], &new, &case[at + old.len()..]].concat();
        let mut left = check(&mended, &constant).codes();
        left.retain(|&code| code != "kg-as-force");
        assert_eq!(left, [""; 0], "{case}: {help}");
    }
}

#[test]
fn to_refuses_what_it_would_have_to_guess() {
    for case in [
        "to(gain, 'mm')",
        "to(3, 'mm')",
        "to(n, 'deg')",
        "to(n / cpr, 'deg')",
        "to(1 / t_s, 'rpm')",
        "to(p_W * rth, 'degC')",
        "[x_mm, x_m][tick]",
    ] {
        assert_eq!(check(case, "").codes(), ["unit-mismatch"], "{case}");
    }
}

#[test]
fn an_error_labels_each_operand_and_its_origin() {
    let outcome = model(
        r#"{"gap": {"input": "hardware", "units": "mm"}, "stroke": {"input": "hardware", "units": "m"},
            "both": {"formula": "2 * stroke"}, "sum": {"formula": "gap + both"}}"#,
    );
    let error = &outcome.0.diagnostics[0];
    let labels: Vec<_> = error
        .others
        .iter()
        .map(|(span, label)| (outcome.0.sources.text(*span), &label[..]))
        .collect();
    let expected = [
        ("gap", "`mm`"),
        ("mm", "`gap` is declared `mm`"),
        ("both", "`m`"),
        ("2 * stroke", "`both` takes `m` from this"),
    ];
    assert_eq!(labels, expected);
}

#[test]
fn units_travel_against_the_document_order_and_round_loops() {
    let delays: String = (0..300)
        .map(|i| format!(r#""d{i}": {{"formula": "prev.d{}", "state": true}},"#, i + 1))
        .collect();
    let outcome = model(&format!(
        r#"{{ {delays} "d300": {{"formula": "prev.d0 + gap", "state": true}}, "gap": {{"input": "user", "units": "mm"}},
            "far": {{"value": 1, "units": "m"}}, "over": {{"formula": "d0 > far"}} }}"#
    ));
    assert_eq!(outcome.codes(), ["unit-mismatch"]);
    let growing = r#"{"gap": {"input": "user", "units": "mm"}, "x": {"formula": "prev.x * gap + gap", "state": true},
                      "y": {"formula": "x + dt"}}"#;
    assert_eq!(model(growing).codes(), ["unit-mismatch"]);
}

#[test]
fn a_long_chain_of_literals_stays_quick_and_keeps_its_dimension() {
    let chain: String = (2..5000).map(|i| format!(" * 1.{i}")).collect();
    assert_eq!(check(&format!("x_m{chain} => mm"), "").codes(), [""; 0]);
    assert_eq!(check(&format!("x_m{chain} => s"), "").codes(), ["unit-mismatch"]);
}
