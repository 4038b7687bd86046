//! The standard blocks. `blocks_reference.py` makes `blocks.csv` with SciPy and python-control.

use crate::project::Project;

const PROFILES: [&str; 3] = ["f64", "f32", "I16F16"];

fn column(name: &str) -> Vec<f64> {
    let mut lines = include_str!("blocks.csv").lines().map(|line| line.split(','));
    let position = lines.next().unwrap().position(|own| own == name).unwrap();
    lines.map(|mut cells| cells.nth(position).unwrap().parse().unwrap()).collect()
}

/// A model at 128 Hz whose `y` is `output` of the block `b`, which `keys` set up and feed from `x`.
fn using(block: &str, keys: &str, x: &str, output: &str) -> Project {
    Project::new(&format!(
        "_config: {{ tickRate: 128 }}
x: {{ formula: \"{x}\" }}
_modules: {{ b: {{ use: blocks.{block}, {keys} }} }}
y: {{ formula: \"{output}\", output: log }}"
    ))
}

fn filter(block: &str, config: &str, x: &str) -> Project {
    using(block, &format!("config: {{ {config} }}, bind: {{ x: x }}"), x, "b.y")
}

#[test]
fn linear_blocks_give_the_reference_numbers() {
    let x = &format!("{:?}[tick]", column("x"));
    let pid = "config: { low: -99, high: 99, cutoff: 20 }, \
        bind: { setpoint: 3, measured: x, kp: 1.5, ki: 20, kd: 1 / 32, feedforward: 0.25 }";
    let system = "config: { A: [[-400, -30], [25, -2]], B: [[300], [1]], C: [[0.5, 1]], D: [[0.125]] }, bind: { u: '[x]' }";
    let kalman = "config: { F: [[1, 0.25], [0, 0.875]], H: [[1, 0]], Q: 'diag([0.125, 0.25])', R: [[0.5]], \
        P0: [[0.24716282493776331, 0.1430840248983448], [0.1430840248983448, 0.7211809620774016]] }, bind: { z: '[x]' }";
    for (name, model) in [
        ("pid", using("Pid", pid, x, "b.y")),
        ("integrator", filter("Integrator", "", x)),
        ("lowPass", filter("LowPass", "cutoff: 6", x)),
        ("butterworth", filter("Butterworth", "cutoff: 0.009 kHz", x)),
        ("highPass", filter("Butterworth", "cutoff: 40, highPass: true", x)),
        ("notch", filter("Notch", "frequency: 50, q: 3", x)),
        ("stateSpace", using("StateSpace", system, x, "b.y[0]")),
        ("kalman", using("Kalman", kalman, x, "b.x[1]")),
    ] {
        let expected = column(name);
        for (real, tolerance) in PROFILES.into_iter().zip([1e-10, 1e-5, 1e-3]) {
            let found = model.clone().in_profile(real).run(expected.len()).unwrap();
            let worst = found.iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            assert!(worst < tolerance, "{name} in {real} is off by {worst}");
        }
    }
}

#[test]
fn the_other_blocks_follow_their_rules() {
    let cases: [(&str, &str, &str, &[f64]); 5] = [
        ("RateLimit", "rise: 128, fall: 64", "[5, 9, 9, 0, 6.25]", &[5.0, 6.0, 7.0, 6.5, 6.25]),
        ("RateLimit", "rise: 128", "[5, 0, 9]", &[5.0, 4.0, 5.0]),
        ("Hysteresis", "low: 1, high: 2", "[2, 3, 1, 0, 2]", &[0.0, 1.0, 1.0, 0.0, 0.0]),
        (
            "Debounce",
            "duration: 15 ms",
            "[1, 1, 0, 1, 1, 1, 0, 1, 0, 0, 0]",
            &[0., 0., 0., 0., 0., 1., 1., 1., 1., 1., 0.],
        ),
        (
            "Integrator",
            "low: -1, high: 2",
            "[192, 192, -64, -999, 32]",
            &[1.5, 2.0, 1.5, -1.0, -0.75],
        ),
    ];
    for (block, config, x, expected) in cases {
        for real in PROFILES {
            let model = filter(block, config, &format!("{x}[tick]")).in_profile(real);
            assert_eq!(model.run(expected.len()).unwrap(), expected, "{block} in {real}");
        }
    }
}

#[test]
fn a_pid_neither_winds_up_nor_jumps() {
    let pid = |binds: &str, x: &str| {
        let keys = format!(
            "config: {{ low: -3, high: 3 }}, bind: {{ setpoint: x, measured: 0, kp: 1, {binds} }}"
        );
        using("Pid", &keys, x, "b.y")
    };
    for real in PROFILES {
        // The sum stops at 2, where the output reached its limit, however long that lasts.
        let released = pid("ki: 128", "tick < 50 ? 1 : -0.5").in_profile(real).run(51).unwrap();
        assert_eq!(released[49..], [3.0, 1.0]);
        // A kick of the proportional part does not drag the sum the other way.
        let kicked = pid("ki: 128", "tick == 0 ? 20 : 0").in_profile(real).run(2);
        assert_eq!(kicked, Ok(vec![3.0, 0.0]));
        let retuned =
            pid("ki: 'tick == 0 ? 128 : 999'", "tick == 0 ? 1 : 0").in_profile(real).run(2);
        assert_eq!(retuned, Ok(vec![2.0, 1.0]));
    }
}

#[test]
fn small_steps_are_not_lost() {
    // After the first, each step is a quarter of the resolution, or less.
    for (real, start, small) in [("f32", 16384.0, 1.0 / 16.0), ("I16F16", 1.0, 1.0 / 2048.0)] {
        let x = format!("tick == 0 ? {start} * 128 : {small}");
        let sum = filter("Integrator", "", &x).in_profile(real).run(4097).unwrap()[4096];
        assert_eq!(sum, start + 32.0 * small, "{real}");

        let x = format!("tick == 0 ? {start} : {start} + {small}");
        let smooth = filter("LowPass", "cutoff: 0.1", &x).in_profile(real).run(3000).unwrap();
        assert!(smooth.is_sorted() && smooth[2999] == start + small, "{real}: {}", smooth[2999]);
    }
}

#[test]
fn blocks_raise_no_warning_in_ordinary_use() {
    for (block, config) in [
        ("LowPass", "cutoff: 5"),
        ("Butterworth", "cutoff: 5"),
        ("Notch", "frequency: 5, q: 2"),
        ("RateLimit", "rise: 5"),
        ("Integrator", "low: -1000, high: 1000"),
    ] {
        for real in PROFILES {
            let model = filter(block, config, "100 * uniform()").in_profile(real);
            assert_eq!(model.codes(), [""; 0], "{block} in {real}");
        }
    }
}

#[test]
fn a_slow_filter_keeps_its_gain_in_narrow_numbers() {
    for (real, tolerance) in [("f32", 1e-3), ("I16F16", 128.0 / 0.8 / 65536.0)] {
        let last =
            filter("Butterworth", "cutoff: 0.2", "100.0").in_profile(real).run(4000).unwrap()[3999];
        assert!((last - 100.0).abs() < tolerance, "{real}: {last}");
    }
}

#[test]
fn a_block_keeps_its_unit_and_works_on_each_element() {
    for (block, config) in [
        ("LowPass", "cutoff: 5"),
        ("Butterworth", "cutoff: 5"),
        ("Notch", "frequency: 5, q: 1"),
        ("RateLimit", "rise: 5"),
    ] {
        let keys = format!("config: {{ {config} }}, bind: {{ x: x }}");
        let in_volts = using(block, &keys, "sin(raw(time)) * 1 V", "b.y + x * 1 A");
        assert_eq!(in_volts.codes(), ["unit-mismatch"], "{block}");
        let both = using(block, &keys, "[7.0, tick]", "b.y").elements(5).unwrap();
        let second = filter(block, config, "float(tick)").run(5).unwrap();
        assert_eq!(Vec::from_iter(both.iter().map(|row| row[1])), second, "{block}");
    }
}

#[test]
fn a_bad_parameter_is_one_error_in_the_users_file() {
    let kalman =
        |matrices: &str| format!("config: {{ {matrices}, R: [[1]] }}, bind: {{ z: '[x]' }}");
    let scalar = |config: &str| format!("config: {{ {config} }}, bind: {{ x: x }}");
    for (block, keys, place) in [
        ("LowPass", scalar("cutoff: 64"), "64"),
        ("LowPass", scalar("cutoff: 20") + ", _schedule: { rate: 32 }", "20"),
        ("LowPass", scalar(""), "blocks.LowPass"),
        ("Butterworth", scalar("cutoff: -1 Hz"), "-1 Hz"),
        ("Notch", scalar("frequency: 70, q: 1"), "70"),
        ("Notch", scalar("frequency: 40, q: 0.5"), "0.5"),
        ("RateLimit", scalar("rise: 0"), "0"),
        ("Hysteresis", scalar("low: 2, high: 1"), "1"),
        ("Integrator", scalar("low: 2, high: 1"), "1"),
        ("Debounce", scalar("duration: -1"), "-1"),
        ("Kalman", kalman("F: eye(2), H: [[1]], Q: eye(2)"), "[[1]]"),
        ("Kalman", kalman("F: eye(1), H: eye(1), Q: [[-1]]"), "[[-1]]"),
        ("Kalman", kalman("F: 1, H: eye(1), Q: eye(1)"), "blocks.Kalman"),
        (
            "StateSpace",
            "config: { A: [[1, 2]], B: [[1]], C: [[1]] }, bind: { u: '[x]' }".to_owned(),
            "[[1, 2]]",
        ),
    ] {
        let output = if block == "Kalman" { "b.x" } else { "b.y" };
        let found = using(block, &keys, "float(tick)", output).only_diagnostic();
        assert_eq!(found, ("bad-param", place.to_owned()), "{block} with {keys}");
    }
}

#[test]
fn a_models_own_names_do_not_reach_into_a_block() {
    let mut model = filter("RateLimit", "rise: 128", "5.0 * tick");
    model.files[0].1 += "\n_functions: { \"clamp(x, a, b)\": 77 }";
    assert_eq!(model.run(3), Ok(vec![0.0, 1.0, 2.0]));

    let library = r#"<LibraryDescription fmfVersion="0.1" name="blocks" version="1"><elements/></LibraryDescription>"#;
    let mut own = model.with("mine/libraryDescription.xml", library);
    own.files[0].1 = own.files[0].1.replace("tickRate: 128", "libraries: [mine]");
    assert_eq!(own.codes(), ["unknown-module"]);
}
