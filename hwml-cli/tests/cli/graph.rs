//! `hwml graph`.

use crate::project::Project;

const LIFT: &str = r#"{
  "_config": { "simBindings": { "sensor.count": "sim_shaft.count" } },
  "floor": { "input": "user", "value": 0, "units": "m" },
  "sensor": {
    "count": { "input": "hardware", "type": "int" },
    "height": { "formula": "count * 0.001", "units": "m" }
  },
  "motor": {
    "gain": 2,
    "speed": { "formula": "lowpass(gain * (floor - sensor.height), prev.speed, 0.5)", "state": true, "units": "m/s", "output": "hardware" }
  },
  "sim_shaft": { "count": { "formula": "prev.count + raw(motor.speed)", "state": true } }
}"#;

/// The text of each `<text>` of a well-formed picture.
pub fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    assert!(!document.descendants().any(|node| node.has_tag_name("script")));
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap_or_default().trim().to_owned()).collect()
}

#[test]
fn wires_have_units_and_delays_are_drawn_apart() {
    let project = Project::new(LIFT);
    let wires = |flags| {
        let text = project.hwml(&format!("graph . --format mermaid {flags}")).ok();
        text.lines()
            .skip(1)
            .filter(|line| !line.contains("classDef"))
            .map(str::trim)
            .collect::<Vec<_>>()
            .join("\n")
    };
    assert_eq!(
        wires("--sim"),
        r#"n0(["floor [m]<br>user"]):::input
n1["sensor"]:::logic
n2["sim_shaft"]:::simulation
n3["motor"]:::logic
n4(["speed [m/s]<br>hardware"]):::output
n2 -.->|"z⁻¹ count"| n1
n0 --> n3
n1 -->|"height [m]"| n3
n3 -.->|"z⁻¹ speed [m/s]"| n3
n3 --> n4
n3 -->|"speed [m/s]"| n2
n2 -.->|"z⁻¹ count"| n2"#
    );
    let hardware = wires("--no-sim");
    assert!(hardware.contains("count<br>hardware") && !hardware.contains("shaft"), "{hardware}");
    let dot = project.hwml("graph . --sim").ok();
    assert!(
        dot.contains("n1 -> n3 [label=\"height [m]\"];\n")
            && dot.contains("n2 -> n1 [label=\"z⁻¹ count\", style=dashed"),
        "{dot}"
    );
}

#[test]
fn the_picture_has_every_block_and_repeats_exactly() {
    let project = Project::new(LIFT);
    project.hwml("graph . --sim --output lift.svg").ok();
    let svg = project.read("lift.svg");
    for text in ["floor [m]", "sensor", "motor", "sim_shaft", "height [m]", "z⁻¹ count"] {
        assert!(texts(&svg).iter().any(|found| found == text), "{text}");
    }
    assert_eq!(project.hwml("graph . --sim --format svg").ok(), svg);
    assert!(texts(&Project::new("{}").hwml("graph . --format svg").ok()).is_empty());
}

#[test]
#[cfg(unix)]
fn a_models_text_stays_text() {
    let name = r#"<script>"&N%%{"#.to_owned();
    let project = Project::new(
        r#"{ "_imports": { "odd": "<script>\"&N%%{" }, "y": { "formula": "odd.x" } }"#,
    );
    let project = project.with(&format!("{name}.hwml.json"), r#"{ "x": { "formula": "tick" } }"#);
    assert!(texts(&project.hwml("graph . --format svg").ok()).contains(&name));
    assert!(project.hwml("graph .").ok().contains(r#"label="<script>\"&amp;N%%{\nimport""#));
    assert!(
        project
            .hwml("graph . --format mermaid")
            .ok()
            .contains(r##"["#60;script#62;#34;#38;N#37;#37;#123;<br>import"]"##)
    );
}

#[test]
fn a_huge_model_is_drawn_as_dot_only() {
    let cells: Vec<_> =
        (1..1000).map(|n| format!(r#""c{n}": {{ "formula": "c{} + time" }}"#, n - 1)).collect();
    let project = Project::new(&format!(r#"{{ "c0": 1, {} }}"#, cells.join(",")));
    project.hwml("graph . --format svg").fails(2, "--format dot");
    assert_eq!(project.hwml("graph .").ok().matches("->").count(), 998);
}

#[test]
fn an_element_shows_its_icon() {
    let model = r#"{
      "_config": { "libraries": ["lib"] },
      "_modules": { "sum": { "use": "std.Add", "bind": { "in0": "time", "in1": "half.y" } }, "half": { "use": "own.Half", "bind": { "x": "time" } } },
      "y": { "formula": "sum.out" }
    }"#;
    let element = r#"<ElementDescription id="Half" name="Half"><Ports><Port kind="in" name="x"/><Port kind="out" name="y"/></Ports>
      <Behavior><FMFL file="half.fmfl"/></Behavior><Graphics icon32="half.svg"/></ElementDescription>"#;
    let project = Project::new(model)
        .with("lib/libraryDescription.xml", r#"<LibraryDescription fmfVersion="0.1" name="own" version="1"><elements><Element id="Half" path="half.xml"/></elements></LibraryDescription>"#)
        .with("lib/half.xml", element)
        .with("lib/half.fmfl", "fmfl 0.1\nequations:\n    y = x / 2\n")
        .with("lib/half.svg", "<svg><script>run()</script></svg>");
    let svg = project.hwml("graph . --format svg").ok();
    assert_eq!(svg.matches("href=\"data:image/svg+xml;base64,").count(), 2);
    assert!(texts(&svg).contains(&"own.Half".to_owned()));
    assert!(project.hwml("graph .").ok().contains("half.svg\", imagepos"));
}
