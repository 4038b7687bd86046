//! Completion, in files that parse and in files that do not.

use serde_json::json;

use crate::editor::Editor;

const MAIN: &str = "main.hwml.yaml";

/// The labels at the `^` of `typed`, which has been put in place of `old`.
fn offered(file: &str, old: &str, typed: &str) -> Vec<String> {
    let mut editor = Editor::with_project();
    editor.open(file).diagnostics(file);
    editor.replace(file, old, &typed.replace('^', ""));
    let items = editor.ask_at("completion", file, typed, json!({})).unwrap();
    items
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item["label"].as_str().unwrap().to_owned())
        .collect()
}

fn assert_offers(labels: &[String], wanted: &[&str], unwanted: &[&str]) {
    let has = |name: &&str| labels.iter().any(|label| label == name);
    assert!(wanted.iter().all(has) && !unwanted.iter().any(has), "{labels:?}");
}

#[test]
fn names_and_functions_are_those_in_reach() {
    let at_the_top = offered(MAIN, "mode.running &&", "2 * ^ &&");
    assert_offers(
        &at_the_top,
        &["lever", "door", "feed", "half", "clamp", "dt"],
        &["closed", "feed[0]", "[for]"],
    );
    assert_offers(
        &offered(MAIN, "&& prev.closed", "&& c^"),
        &["closed", "safe", "lever"],
        &["now"],
    );
    assert_offers(&offered(MAIN, "half(lever)", "half(^)"), &["lever"], &["goal"]);
    assert_offers(&offered(MAIN, "sum(feed.now)", "sum(^)"), &["lever"], &["u"]);
    assert_offers(&offered("gain.fmfl", "twice + 1", "twice + ^"), &["u", "twice"], &["lever"]);
}

#[test]
fn a_dot_offers_what_is_inside() {
    assert_eq!(offered(MAIN, "when: door.safe", "when: door.^"), ["closed", "safe"]);
    assert_eq!(offered(MAIN, "feed[1].now", "feed[1].^"), ["goal", "now", "top"]);
    assert_eq!(offered(MAIN, "gain.y :", "gain.^ :"), ["u", "y"]);
}

#[test]
fn states_are_those_of_the_signal() {
    assert_eq!(offered(MAIN, "mode.running", "mode.^"), ["idle", "running"]);
    assert_eq!(offered(MAIN, "== 'running'", "== '^'"), ["idle", "running"]);
    assert_offers(&offered(MAIN, "to: running", "to: r^"), &["running"], &["lever"]);
}

#[test]
fn units_follow_a_number() {
    assert_offers(
        &offered(MAIN, "time > 1", "time > 1 m^"),
        &["ms", "min", "kN", "degC"],
        &["lever", "max"],
    );
}

#[test]
fn a_file_that_does_not_parse_still_completes() {
    let (ramp, line) = ("parts/ramp.json", r#"  "goal": {"#);
    let unclosed = offered(ramp, line, "  \"next\": { \"formula\": \"no^\n  \"goal\": {");
    assert_offers(&unclosed, &["now", "top", "goal"], &[]);
    let in_a_scope = offered(MAIN, "_machines:", "  ajar: { formula: \"!cl^\n_machines:");
    assert_offers(&in_a_scope, &["closed", "lever"], &[]);
    // Without the cursor's line this is still broken.
    let twice = offered(MAIN, "code: {", "more: { formula: \"door.^\nworse: [\ncode: {");
    assert_eq!(twice, ["closed", "safe"]);
}
