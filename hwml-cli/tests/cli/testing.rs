//! `hwml test`, the replay of its runs, and constants in `--set`.

use crate::project::{Ended, Project, example_files};

const FAN: &str = r#"
_meta: { name: 'Fan <&> "one"' }
_config: { simBindings: { speed: sim_rotor.speed } }
_assert: { gentle: gain < 50 }
goal: { input: user, units: rpm, value: 600 }
speed: { input: hardware, units: rpm }
gain: 4
duty: { formula: gain * raw(goal - speed), output: hardware }
sim_rotor:
  inertia: { value: 1, units: kg }
  speed: { formula: prev.speed + raw(duty / inertia * dt) + noise(), units: rpm, state: true }
_tests:
  spins:
    ticks: 100
    measure: { top: "max(prev.top, speed)" }
    eventually: { turns: speed > 100 rpm }
  "a heavy <rotor>, or a light one":
    duration: 300 ms
    runs: 2
    vary: { gain: { each: [2, 8] }, sim_rotor.inertia: [0.5, 1.5] }
    measure: { last: speed }
    finally: { fast: speed > 450 rpm }
"#;
const HEAVY: &str = "a heavy <rotor>, or a light one";

fn fan() -> Project {
    Project::yaml(FAN)
}

#[test]
fn the_summary_reads_as_that_of_cargo_and_the_status_says_whether_all_passed() {
    let out = fan().hwml("test . spins").ok();
    assert!(
        out.starts_with("running 1 test\ntest spins ... ok\n    1 run of 100 ticks\n    top: 5"),
        "{out}"
    );
    assert!(out.contains("\ntest result: ok. 1 passed; 0 failed; 1 filtered out;"), "{out}");
    let ended =
        fan().hwml("test .").fails(4, "`fast` is false on the last tick, 29, where speed = ");
    assert!(
        ended.out.contains("... FAILED\n    4 runs of 30 ticks, of which 2 failed"),
        "{}",
        ended.out
    );
    assert!(ended.err.contains("main.hwml.yaml:22:22"), "{}", ended.err);
}

#[test]
fn what_cannot_be_tested_is_refused_before_any_run() {
    fan().hwml("test . spin").fails(2, "did you mean `spins`?");
    fan().hwml("test . --runs 0").fails(2, "--runs");
    fan().hwml("test . --junit main.hwml.yaml").fails(2, "would overwrite");
    fan().hwml("run . --test spins --set gain=2").fails(2, "cannot be used with");
    Project::new(r#"{ "a": 1 }"#).hwml("test .").fails(2, "the model has no tests");
    let with_test = |test: &str| {
        fan().with("_tests.hwml.yaml", format!("more: {{ measure: {{ m: duty }}, {test} }}"))
    };
    assert_eq!(
        with_test("ticks: 1, set: { gian: 1 }").hwml("test .").fails(1, "did you mean `gain`?").out,
        ""
    );
    with_test("ticks: 1, sim: false").hwml("test .").fails(2, "gives `speed` no value");
    with_test("input: none.csv").hwml("test .").fails(2, "cannot read `none.csv`");
    fan()
        .with("_tests.hwml.json", r#"{ "spins": { "ticks": 1, "measure": { "m": "duty" } } }"#)
        .hwml("test .")
        .fails(1, "two tests");
}

#[test]
fn check_finds_the_mistakes_in_tests_that_are_about_its_model() {
    let project = fan()
        .with("_tests.hwml.yaml", "more: { ticks: 1, measure: { m: dutty } }")
        .with("part.hwml.yaml", "a: 1");
    project.hwml("check .").fails(1, "did you mean `duty`?");
    project.hwml("check part.hwml.yaml").ok();
    project.hwml("run . --sim --ticks 1").ok();
}

#[test]
fn a_value_that_needs_a_program_for_each_run_is_named() {
    let model = "knee: 1.0\ny: { formula: 'interp(0.5, [0, knee], [0, 1])', output: log }
_tests: { t: { ticks: 1, runs: 200, vary: { knee: [1, 2] }, finally: { onLine: y == 0.5 / knee } } }";
    Project::yaml(model).hwml("test .").fails(0, "compiled for each value of `knee`");
}

#[test]
fn the_command_in_the_error_replays_the_run_bit_for_bit() {
    let project = fan();
    let ended =
        project.hwml("test . --runs 20 --seed 9 --real f32 --format csv --message-format json");
    let help = ended.messages()[0]["help"].as_str().unwrap().to_owned();
    let command = shlex::split(help.split('`').nth(1).unwrap()).unwrap();
    assert_eq!(
        command[1..],
        ["run", ".", "--test", HEAVY, "--run", "0", "--runs", "20", "--seed", "9", "--real", "f32"]
    );
    for run in [0, 23] {
        let mut command = command.clone();
        command[6] = run.to_string();
        let replayed = Ended::of(project.program().args(&command[1..]).args(["--signals", "last"]));
        let rows = replayed.out;
        let row = ended.out.lines().nth(1 + 20 + run).unwrap();
        assert_eq!(rows.trim_end().rsplit(',').next(), row.rsplit(',').nth(1), "{rows}{row}");
        assert_eq!(replayed.err.contains("`fast` is false"), row.ends_with("false"));
    }
    let beyond = Ended::of(project.program().args(["run", ".", "--test", HEAVY, "--run", "4"]));
    assert!(beyond.err.contains("are 0 to 3"));
    let shown = project.hwml("run . --test spins --report run.html").ok();
    assert!(shown.starts_with("tick,time,duty,speed,top,eventually.turns\n"), "{shown}");
}

#[test]
fn all_tests_share_one_table_whatever_the_jobs() {
    let table =
        |jobs: u32| fan().hwml(&format!("test . --runs 150 --format csv --jobs {jobs}")).out;
    let rows = table(1);
    assert_eq!(rows, table(5));
    let lines = Vec::from_iter(rows.lines());
    assert_eq!(
        (lines[0], lines.len()),
        ("test,run,gain,sim_rotor.inertia,top,last,passed", 1 + 150 + 300)
    );
    assert!(lines[1].starts_with("spins,0,,,") && lines[1].ends_with(",,true"), "{}", lines[1]);
    assert!(lines[450].starts_with(&format!("\"{HEAVY}\",299,8,")), "{}", lines[450]);
}

#[test]
fn names_stay_text_in_junit_and_in_the_report() {
    let project = fan();
    project.hwml("test . --junit out.xml --report out.html").fails(4, "test-failed");
    let text = project.read("out.xml");
    let document = roxmltree::Document::parse(&text).unwrap();
    let named =
        |tag: &str| Vec::from_iter(document.descendants().filter(|node| node.has_tag_name(tag)));
    let suite =
        ["name", "tests", "failures"].map(|key| named("testsuite")[0].attribute(key).unwrap());
    assert_eq!(suite, ["Fan <&> \"one\"", "2", "1"]);
    let [failure] = named("failure")[..] else { panic!("{text}") };
    assert_eq!(failure.parent().unwrap().attribute("name"), Some(HEAVY));
    assert!(failure.text().unwrap().contains("--run 0"), "{text}");
    let page = project.read("out.html");
    assert!(page.contains("Run 0, the first that failed") && !page.contains("<rotor>"));
}

#[test]
fn a_denied_range_fails_the_runs_that_leave_it() {
    let model = "k: 0\ny: { formula: k * tick, range: [0, 6], output: log }
_tests: { t: { ticks: 3, runs: 4, vary: { k: { each: [3, 4] } }, measure: { m: y } } }";
    let project = Project::yaml(model);
    project.hwml("test .").ok();
    project
        .hwml("test . -j1 --deny out-of-range")
        .fails(4, "run 4 (k = 4): tick 2 has `y` outside its range; 4 runs");
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_finished_rows_and_is_no_pass() {
    let project = fan();
    let mut running =
        project.start("test . spins --runs 1000000000000 --format csv --junit out.xml");
    running.line_with("spins,300,");
    let ended = running.interrupt().fails(130, "test spins ... stopped");
    assert!(ended.out.lines().skip(1).all(|row| row.ends_with(",true")));
    assert!(project.read("out.xml").contains("errors=\"1\""));
}

#[test]
fn set_takes_constants_as_if_the_file_had_them() {
    let duty = |flags: &str| fan().hwml(&format!("run . --sim --ticks 1 {flags}"));
    assert!(duty("--set gain=0.5 --set goal=10").ok().ends_with("0,0.0,5.0\n"));
    assert_eq!(
        duty("--set sim_rotor.inertia=500g --signals sim_rotor.inertia").ok().lines().last(),
        Some("0,0.0,0.5")
    );
    duty("--set gain=60").fails(1, "unproven");
    duty("--set gian=2").fails(2, "did you mean `gain`?");
    duty("--set gain=fast").fails(2, "`gain` takes a value here");
    duty("--set gain=[1,").fails(2, "--set");
    duty("--set duty=2").fails(2, "is computed in each tick");
    duty("--set nothing=2").fails(2, "does not name one of the inputs");
}

#[test]
fn the_tests_of_the_examples_pass() {
    let mut models = Vec::new();
    for file in example_files() {
        if file.file_name().unwrap().to_string_lossy().starts_with("_tests.") {
            models.push(file.parent().unwrap().to_owned());
        } else if std::fs::read_to_string(&file).is_ok_and(|text| text.contains("\n_tests:")) {
            models.push(file);
        }
    }
    for main in example_files().iter().filter(|file| file.to_string_lossy().contains("main.hwml")) {
        let is_tested = models.iter().any(|model| main.starts_with(model));
        assert!(is_tested, "{} has no `_tests`", main.display());
    }
    for model in models {
        Ended::of(Project::empty().command("test --strict").arg(&model)).ok();
    }
}
