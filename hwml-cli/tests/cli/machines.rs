//! Machines, schedules, streams and noise in diagrams, pictures and listings.

use crate::project::Project;

fn washer() -> Project {
    Project::yaml(include_str!("../browser/washer.hwml.yaml"))
}

#[test]
fn a_machine_is_drawn_with_its_start_and_its_transitions_in_order() {
    let project = washer();
    let dot = project.hwml("graph . --machine cycle").ok();
    for line in [
        "n4 [label=\"emergency_drain\"",
        "shape=point",
        "n5 -> n0 [label=\"\"]",
        "n6 -> n4 [label=\"1: when leak\"]",
        "n1 -> n4 [label=\"3: after 1 min\"]",
        "n3 -> n0 [label=\"2: when prev.tub.level < 0.1\\nafter 4 s\"]",
        "n4 -> n0 [label=\"2: always\"]",
    ] {
        assert!(dot.contains(line), "{line} in {dot}");
    }
    let mermaid = project.hwml("graph . --machine cycle --format mermaid").ok();
    assert!(mermaid.contains("n0 -->|\"2#58; when go\"| n1"), "{mermaid}");
    let svg = project.hwml("graph . --machine cycle --format svg").ok();
    assert!(svg.contains(">2: when prev.tub.level &gt; 0.9 &amp;&amp;</text>"), "{svg}");
}

#[test]
fn a_guard_stays_text() {
    let project = Project::new(
        r#"{
          "s": { "input": "user", "type": "string" },
          "m": { "_machines": { "lock": { "states": { "a": [{ "when": "s == '<b>\"]'", "to": "b" }], "b": [] } } } }
        }"#,
    );
    for format in ["dot", "mermaid", "svg"] {
        let text = project.hwml(&format!("graph . --machine m.lock --format {format}")).ok();
        assert!(text.contains("when s") && !text.contains("<b>\""), "{text}");
    }
}

#[test]
fn an_unknown_machine_is_an_error_that_lists_the_known_ones() {
    washer().hwml("graph . --machine tub").fails(2, "its machines are `cycle`");
    Project::new(r#"{ "x": 1 }"#).hwml("graph . --machine x").fails(2, "it has none");
}

#[test]
fn the_block_diagram_shows_machines_streams_and_schedules() {
    let dot = washer().hwml("graph .").ok();
    for label in [
        "cycle\\n5 states",
        "tub\\n40 Hz",
        "heater\\n2 Hz, conditional",
        "(when)",
        "(reset)",
        "tunes\\nbuffer",
        "beeper\\npattern",
        "push\\napplication",
    ] {
        assert!(dot.contains(&format!("label=\"{label}\"")), "{label} in {dot}");
    }
}

#[test]
fn no_listing_shows_what_the_compiler_made_up() {
    let project = washer();
    let compiled = hwml_compiler::compile(&project.path("main.hwml.yaml"), &Default::default());
    let program = compiled.program.unwrap();
    let is_helper = |role| role == hwml_compiler::design::Role::Helper;
    let mut hidden: Vec<_> =
        program.signals.iter().filter(|signal| is_helper(signal.role)).collect();
    hidden.retain(|helper| {
        program.signals.iter().all(|other| is_helper(other.role) || other.path != helper.path)
    });
    assert!(hidden.len() > 5);
    for command in [
        "graph .",
        "bounds .",
        "run . --ticks 1 --signals all",
        "run . --ticks 1 --signals all --report -",
    ] {
        let text = project.hwml(command).ok();
        assert!(hidden.iter().all(|helper| !text.contains(&helper.path)), "{command}: {text}");
    }
}

#[test]
fn pictures_name_the_states() {
    let project = washer();
    project.hwml("run . --duration 5s --plot plot.svg --report run.html").ok();
    for picture in ["plot.svg", "run.html"].map(|name| project.read(name)) {
        assert!(
            ["idle", "wash", "delicates"]
                .iter()
                .all(|name| picture.contains(&format!(">{name}</text>")))
        );
    }
    let table = project.read("run.html");
    let row = table.lines().find(|line| line.starts_with("<tr><td><code>cycle")).unwrap();
    assert!(row.contains("<td>Cycle<td>") && row.contains("\"number\">wash<"), "{row}");
}

#[test]
fn a_thinned_lane_keeps_a_brief_state_between_two_others() {
    let project = Project::new(
        r#"{ "_machines": { "m": { "output": "log", "states": {
          "a": [{ "when": "tick == 100001", "to": "b" }], "b": [{ "to": "c" }], "c": []
        } } } }"#,
    );
    let plot = project.hwml("run . --ticks 120000 --plot -").ok();
    assert!(plot.contains("data-state=\"1\" data-visits=\"[[1000.0, 1000.07]]\""), "{plot}");
}

#[test]
fn the_seed_flag_overrides_the_model() {
    let rows = |seed: u32, flag: &str| {
        let model = format!(
            r#"{{ "_config": {{ "seed": {seed} }}, "n": {{ "formula": "noise()", "output": "log" }} }}"#
        );
        Project::new(&model).hwml(&format!("run . --ticks 3{flag}")).ok()
    };
    assert_eq!(rows(1, " --seed 2"), rows(2, ""));
    assert_ne!(rows(1, ""), rows(2, ""));
}
