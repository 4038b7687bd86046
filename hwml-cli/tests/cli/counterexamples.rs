//! `hwml check --counterexample`, and its replay.

use crate::project::Project;

const OVEN: &str = "
_config: { tickRate: 100 }
_types: { Dial: { enum: [off, bake, grill] } }
dial: { input: user, type: Dial }
note: { input: user, type: string }
core: { input: hardware, units: degC, range: [0, 400] }
spare: { input: hardware, range: [3, 4], output: log }
_machines:
  oven:
    states:
      cold: [{ when: \"dial.grill && note != 'safe' && note != ''\", to: warming }]
      warming: [{ after: 30 s, when: core > 180 degC, to: hot }]
      hot: []
heat: { formula: oven.hot, output: hardware }
_assert:
  CLAIM
";

fn oven(claim: &str) -> Project {
    Project::yaml(&OVEN.replace("CLAIM", claim))
}

#[test]
fn a_counterexample_replays_up_to_the_tick_that_breaks_the_assertion() {
    for real in ["f64", "f32", "I16F16"] {
        let project = oven("never: '!heat'");
        let checked = project.hwml(&format!("check . --counterexample hot.csv --real {real}"));
        let checked = checked.fails(1, "error[unproven]: the assertion `never` is false");
        assert!(checked.err.contains("oven enters 'warming'"), "{}", checked.err);

        let replayed = project.hwml(&format!("run . --input hot.csv --signals heat --real {real}"));
        assert!(replayed.err.contains("warning[unproven]"), "{}", replayed.err);
        assert_eq!(replayed.status, Some(0), "{}", replayed.err);
        let heat = Vec::from_iter(replayed.out.lines().skip(1).map(|row| row.ends_with("true")));
        assert!(heat.len() > 3000);
        assert_eq!(heat.iter().position(|&is_on| is_on), Some(heat.len() - 1));
    }
}

#[test]
fn only_a_replay_that_drives_nothing_may_run_a_false_model() {
    let project = oven("never: '!heat'");
    project
        .hwml("check . --counterexample hot.csv")
        .fails(1, "replays the run that breaks `never`");
    project.hwml("run . --input hot.csv --realtime").fails(1, "error[unproven]");
    let rows = project.read("hot.csv").split_once('\n').unwrap().1.to_owned();
    project.with("plain.csv", rows).hwml("run . --input plain.csv").fails(1, "error[unproven]");
}

#[test]
fn the_report_plots_the_inputs_and_the_machine() {
    let project = oven("never: '!heat'");
    let checked =
        project.hwml("check . --counterexample hot.csv --report hot.html").fails(1, "is false");
    assert_eq!((checked.err.matches("[unproven]").count(), &*checked.out), (1, ""));
    let page = project.read("hot.html");
    assert!(page.contains("warming") && page.contains("grill"));
}

#[test]
fn a_counterexample_without_inputs_still_has_its_length() {
    let project = Project::new(
        r#"{"n": {"formula": "prev.n + 1", "state": true}, "_assert": {"few": "n < 3"}}"#,
    );
    project.hwml("check . --counterexample n.csv").fails(1, "is false");
    assert!(project.hwml("run . --input n.csv").out.ends_with("2,0.02,3\n"));
}

#[test]
fn nothing_is_written_without_a_false_assertion_or_over_the_model() {
    let project = oven("waits: '!heat || held(!oven.cold, 30 s)'");
    project.hwml("check . --counterexample hot.csv").ok();
    assert_eq!(project.names(), ["main.hwml.yaml"]);

    let project = oven("circle: 'sin(raw(core)) ** 2 + cos(raw(core)) ** 2 > 0.999999'");
    project.hwml("check . --counterexample hot.csv").fails(1, "no assertion is known to be false");
    assert_eq!(project.names(), ["main.hwml.yaml"]);

    let project = oven("never: '!heat'");
    project.hwml("check . --counterexample main.hwml.yaml").fails(2, "would overwrite");
}
