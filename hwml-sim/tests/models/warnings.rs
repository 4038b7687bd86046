//! Each warning fires on its kind of slip, and is quiet on the correct models nearest to it.

use crate::project::Project;

const INPUTS: &str = "
_config: { tickRate: 1000 }
level: { input: user, range: [0, 100] }
gap: { input: user, range: [1, 100], value: 1 }
free: { input: user }
code: { input: user, type: int, range: [0, 16777215] }
status: { input: user, type: int, range: [0, 255] }
flag: { input: user, type: bool }
t: { input: user, units: degC }
air: { input: user, units: degC }
band: { input: user, units: deltaC }
alpha: { value: 0.004, units: 1/K }
";

/// `y` is a state with this formula. `more` is further lines of the model.
fn project(formula: &str, more: &str, profile: &str) -> Project {
    let model = format!("{INPUTS}{more}\ny: {{ formula: \"{formula}\", state: true }}");
    Project::new(&model).in_profile(profile)
}

fn check_with(more: &str, profile: &str, code: &str, slips: &[&str], sound: &[&str]) {
    let expected = slips
        .iter()
        .map(|slip| (slip, vec![code]))
        .chain(sound.iter().map(|sound| (sound, vec![])));
    let wrong: Vec<_> = expected
        .map(|(formula, codes)| (formula, project(formula, more, profile).codes(), codes))
        .filter(|(_, found, wanted)| found != wanted)
        .collect();
    assert!(wrong.is_empty(), "in {profile:?}: {wrong:?}");
}

fn check(profile: &str, code: &str, slips: &[&str], sound: &[&str]) {
    check_with("", profile, code, slips, sound);
}

#[test]
fn precedence() {
    let slips = [
        "0 < level > gap",
        "status == code == 3",
        "status | 4 == 4",
        "4 != 0 & status",
        "10 ^ 3",
        "2 ^ status",
        "status ^ 2 + 1",
    ];
    let sound = [
        "0 <= level < gap",
        "(0 < level) > gap",
        "(status & 4) != 0",
        "status & (4 != 0)",
        "status ^ 1",
        "status ^ 0x20",
        "status ^ 0b10",
        "status ^ (2)",
        "status ^ code",
        "level > 1 == flag",
        "level > 1 & gap > 1",
    ];
    check("", "precedence", &slips, &sound);
}

#[test]
fn never_equal() {
    let more = "word: { input: user, type: string }\nmode: { formula: \"flag ? 'run' : level > 1 ? prev.mode : 'stop'\", state: true }";
    let slips = ["mode == 'rnu'", "'halt' != mode", "prev.mode == 'Run'"];
    check_with(
        more,
        "",
        "never-equal",
        &slips,
        &["mode == 'run'", "prev.mode == ''", "word == 'rnu'", "mode == word"],
    );
}

#[test]
fn bad_argument() {
    let slips = [
        "clamp(free, 100, 0)",
        "clamp(free, 2 * 3, 5)",
        "lowpass(free, prev.y, 5)",
        "lowpass(free, prev.y, -0.1)",
        "lowpass(free, prev.y, 2000 * dt)",
    ];
    let sound = [
        "clamp(free, 0, 0)",
        "clamp(free, gap, 50)",
        "lowpass(free, prev.y, 1)",
        "lowpass(free, prev.y, 20 * dt)",
        "false ? clamp(free, 1, 0) : 0",
    ];
    check("", "bad-argument", &slips, &sound);
}

#[test]
fn first_tick() {
    let more = "far: { formula: gap + 200, range: [200, 300], state: true }\nnear: { formula: level + 0, range: [0, 100], state: true }";
    let sound = [
        "tick > 0 ? (far - prev.far) / dt : 0",
        "(far - (tick == 0 ? far : prev.far)) / dt",
        "(near - prev.near) / dt",
    ];
    check_with(more, "", "first-tick", &["(far - prev.far) / dt", "far > prev.far"], &sound);
}

#[test]
fn possible_infinity() {
    let slips = ["lowpass(60 / level, prev.y, 0.1)", "prev.y + log(level)", "prev.y + level ** -1"];
    let sound = [
        "lowpass(60 / gap, prev.y, 0.1)",
        "prev.y + (level > 0 ? 60 / level : 0)",
        "prev.y + min(60 / level, 5)",
        "prev.y + 60 / max(level, 0.001)",
        "prev.y + 60 / free",
    ];
    check("", "possible-infinity", &slips, &sound);
}

#[test]
fn saturating_integers() {
    let slips = ["code * 2500", "code * 2500 // 4096", "100000 * 100000", "round(level * 1e8)"];
    let sound = [
        "code * 100",
        "code // 4096 * 2500",
        "code * 2500.0",
        "code < 1000 ? code * 2500 : 0",
        "status << 24",
        "prev.y + status",
    ];
    check("i32", "saturates", &slips, &sound);
    check("", "saturates", &["code * code * code"], &["code * 2500"]);
}

#[test]
fn clocks_that_run_out() {
    check(
        "f32",
        "saturates",
        &["sin(5 * time)", "tick * 0.5"],
        &["time > 5", "min(time, 5)", "tick % 20 == 0"],
    );
    check("I16F16", "saturates", &["sin(5 * time)"], &["time > 5"]);
    check("i32", "saturates", &["tick % 20 == 0"], &["tick > 0", "sin(5 * time)"]);
    let warning = &project("tick % 20", "", "i32").compile().diagnostics[0];
    assert!(warning.message.starts_with("after 24.9 days"), "{}", warning.message);
}

#[test]
fn imprecise() {
    let slips = [
        "level * 0.00002",
        "level * (0.01 * 0.01)",
        "clamp(prev.y + 0.002 * (level / 100) * dt, -5, 5)",
    ];
    check("I16F16", "imprecise", &slips, &["level * 0.01", "clamp(prev.y + level * dt, -5, 5)"]);
    let meter = "min(prev.y + level * dt / 3600, 100000)";
    check("f32", "imprecise", &[meter], &["min(prev.y + level * dt, 1000)"]);
    check("", "imprecise", &[], &[meter]);
    let fast = Project::new("_config: { tickRate: 20000 }\ny: { formula: dt }");
    assert_eq!(fast.in_profile("I16F16").codes(), ["imprecise"]);
}

#[test]
fn temperature_scale() {
    let more = "trimmed: { formula: t - air, units: degC }\nlow: { formula: t - band, units: degC }\nlimit: { value: 200, units: degF }";
    let slips = ["free / t", "1 / t", "t ** 4", "t * t", "sqrt(t)", "to(trimmed, 'degF')"];
    let sound = [
        "alpha * t",
        "1 / raw(t)",
        "1 / to(t, 'K')",
        "1 / (t + 273.15)",
        "(t - air) ** 2",
        "(t - air) / band",
        "to(low, 'degF') > limit",
        "to(t - air, 'deltaF')",
    ];
    check_with(more, "", "temperature-scale", &slips, &sound);
}

#[test]
fn a_cell_with_a_range_is_a_monitor_and_not_unused() {
    let model = |range: &str| {
        let main = format!(
            "a: {{ input: user }}\nb: {{ formula: a * 2{range} }}\ny: {{ formula: a, output: log }}"
        );
        let files =
            [("main.hwml.yaml", main)].into_iter().collect::<hwml_compiler::source::InMemory>();
        hwml_compiler::compile_from(&files, ".".as_ref(), &Default::default()).diagnostics.len()
    };
    assert_eq!([model(""), model(", range: [0, 1]")], [1, 0]);
}
