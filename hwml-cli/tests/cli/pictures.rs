//! `--plot` and `--report`, as files. `.ci/browser` tests the page in a browser.

use base64::Engine;

use crate::graph::texts;
use crate::project::{Project, kiln};

/// The numbers that the page's script works with: the times, then each series.
fn samples(page: &str) -> Vec<f64> {
    let (_, rest) = page.split_once(r#"<script id="samples" type="text/plain">"#).unwrap();
    let bytes =
        base64::engine::general_purpose::STANDARD.decode(rest.split_once('<').unwrap().0).unwrap();
    bytes.chunks(8).map(|chunk| f64::from_le_bytes(chunk.try_into().unwrap())).collect()
}

#[test]
fn a_plot_groups_by_unit_and_marks_what_went_wrong() {
    let project = kiln("probe\n20\n1300\nNaN\n50\n");
    project
        .hwml("run . --input in.csv --signals probe,power,goal,isHot --keep-going --plot out.svg")
        .fails(3, "1 of 4");
    let mut words = texts(&project.read("out.svg"));
    words.retain(|text| text.parse::<f64>().is_err());
    assert_eq!(
        words,
        ["degC", "probe", "goal", "power", "isHot", "out of range", "faulted ticks", "time (s)"]
    );
    project.hwml("run . --input in.csv --plot out.png").fails(2, "SVG only");
}

#[test]
fn extreme_values_and_empty_runs_still_give_a_picture() {
    let project = Project::new(r#"{ "x": { "input": "user" }, "y": { "formula": "x" } }"#);
    for rows in [
        "",
        "1,0",
        "0,5\n0,5",
        "1,inf",
        "1,1.7e308\n1e300,-1.7e308",
        "1,5e-324\n1e-320,0",
        "1,1e15\n1,1000000000000000.2",
        "1,1\n1.7e308,2\n1.7e308,3",
    ] {
        std::fs::write(project.path("in.csv"), format!("dt,x\n{rows}\n")).unwrap();
        project.hwml("run . --input in.csv --plot out.svg --report out.html").ok();
        assert!(texts(&project.read("out.svg")).len() > 5, "{rows}");
    }
}

#[test]
fn a_report_holds_every_tick_of_a_short_run_and_needs_no_network() {
    let project = kiln("probe\n20\n-5\n50\n");
    project.hwml("run . --input in.csv --signals probe --report out.html").ok();
    let page = project.read("out.html");
    assert_eq!(samples(&page), [0.0, 0.02, 0.04, 20.0, -5.0, 50.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    assert!(
        page.contains("1 range warning")
            && page.contains("Block diagram")
            && page.contains("from hardware")
    );
    assert!(!page.replace("http://www.w3.org/2000/svg", "").contains("://"));
}

#[test]
fn a_long_run_of_many_signals_stays_small_and_keeps_its_spike() {
    let noise =
        (0..70).map(|n| format!(r#""n{n}": {{ "formula": "tick * {} % 1009" }}"#, 7919 + n));
    let cells: Vec<_> = [r#""spike": { "formula": "tick == 12347 ? -777 : 0" }"#.to_owned()]
        .into_iter()
        .chain(noise)
        .collect();
    let project = Project::new(&format!("{{ {} }}", cells.join(",")));
    // The size is greatest just before the buckets merge.
    project.hwml("run . --ticks 13120 --output out.csv --report out.html").ok();
    let page = project.read("out.html");
    assert!(page.len() < 5_000_000, "{}", page.len());
    assert!(samples(&page).contains(&-777.0) && page.contains("Only the first 64"));
}

#[test]
fn a_models_text_stays_text_in_the_page() {
    let attack = "</script><img src=x onerror=a()>";
    let model = format!(
        r#"{{ "_meta": {{ "name": "{attack}" }}, "y": {{ "formula": "'<img src=x>'", "desc": "{attack}\u0000" }}, "z": {{ "formula": "tick" }} }}"#
    );
    let project = Project::new(&model);
    project.hwml("run . --ticks 2 --report out.html --plot out.svg").ok();
    let page = project.read("out.html");
    assert!(!page.contains("<img") && !page.contains('\0'));
    assert_eq!(page.matches("&lt;img src=x").count(), 4);
    assert!(texts(&project.read("out.svg")).contains(&"z".to_owned()));
}

#[test]
fn among_all_signals_constants_are_left_to_the_table() {
    let model = "limit: { value: 7, units: N }
twice: { formula: 2 * limit }
fixed: { formula: 1 + 2, output: log }
ramp: { formula: 'min(tick, raw(twice))', output: log }";
    let project = Project::yaml(model);
    let plotted = |signals: &str| {
        project
            .hwml(&format!("run . --ticks 9 --signals {signals} --plot a.svg --report a.html"))
            .ok();
        let words = texts(&project.read("a.svg"));
        ["limit", "twice", "fixed", "ramp"].map(|name| words.contains(&name.to_owned()))
    };
    assert_eq!(plotted("limit,ramp"), [true, false, false, true]);
    assert_eq!(plotted("all"), [false, false, true, true]);
    let page = project.read("a.html");
    assert_eq!(page.matches("<div class=\"panel lines\">").count(), 1);
    let row = page.lines().find(|line| line.starts_with("<tr><td><code>twice<")).unwrap();
    assert!(row.contains(">14<"), "{row}");
}
