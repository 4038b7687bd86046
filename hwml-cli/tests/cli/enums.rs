//! Enums go in and out by their names.

use serde_json::{Value, json};

use crate::project::Project;

pub const GEARBOX: &str = r#"{
  "_types": {
    "Gear": { "enum": ["neutral", "forward", "reverse"] },
    "Pair": { "array": "Gear", "length": 2 },
    "Axle": { "fields": { "load": "float", "gear": "Gear" } }
  },
  "lever": { "input": "user", "type": "Gear", "value": "neutral" },
  "tracks": { "input": "user", "type": "Pair", "value": ["neutral", "neutral"] },
  "axle": { "input": "user", "type": "Axle", "value": { "load": 0, "gear": "neutral" } },
  "sign": { "formula": "match lever { forward => 1, reverse => -1, _ => 0 }", "output": "log" },
  "left": { "formula": "tracks[0]", "output": "log" },
  "rear": { "formula": "axle", "output": "log" }
}"#;

const HEADER: &str = "tick,time,sign,left,rear.load,rear.gear\n";

#[test]
fn every_form_of_trace_takes_names() {
    let rows = format!("{HEADER}0,0.0,-1,forward,2.5,reverse\n1,0.01,1,forward,2.5,reverse\n");
    for trace in [
        "lever,tracks[0],axle.load,axle.gear\nreverse,forward,2.5,reverse\n\"forward\",,,\n",
        "Shift log\nlever;tracks;axle.load;axle.gear\nreverse;forward neutral;2,5;reverse\n forward ;;;\n",
        "{\"lever\":\"reverse\",\"tracks\":[\"forward\",\"neutral\"],\"axle\":{\"load\":2.5,\"gear\":\"reverse\"}}\n{\"lever\":\"forward\"}\n",
    ] {
        assert_eq!(
            Project::new(GEARBOX).with("in", trace).hwml("run . -i in").ok(),
            rows,
            "{trace}"
        );
    }
    let alone = Project::new(GEARBOX).with("in", "lever\nreverse\nforward\n");
    assert_eq!(
        alone.hwml("run . -i in --signals sign").ok(),
        "tick,time,sign\n0,0.0,-1\n1,0.01,1\n"
    );
}

#[test]
fn set_takes_names_and_a_recording_keeps_them() {
    let project = Project::new(GEARBOX);
    let set = r#"--set lever='reverse' --set tracks=["forward","reverse"] --set axle.gear=forward"#;
    for file in ["run.csv", "run.jsonl"] {
        let rows = project.hwml(&format!("run . {set} --ticks 1 --record {file}")).ok();
        assert_eq!(rows, format!("{HEADER}0,0.0,-1,forward,0.0,forward\n"));
        assert_eq!(project.read(file).matches("reverse").count(), 2);
        assert_eq!(project.hwml(&format!("run . -i {file}")).ok(), rows);
    }
    let row = project.hwml("run . --ticks 1 --signals lever --format jsonl").ok();
    assert_eq!(row, "{\"tick\":0,\"time\":0.0,\"lever\":\"neutral\"}\n");
}

#[test]
fn a_wrong_name_or_a_position_is_a_located_error() {
    for (trace, column, help) in [
        ("axle.load,lever\n1,forward\n,revrese\n", 2, "did you mean `reverse`?"),
        ("axle.load,lever\n1,forward\n2,1\n", 3, "write one of `neutral`, `forward`, `reverse`"),
        (
            "{\"lever\":\"forward\"}\n\n{\"lever\":7}\n",
            10,
            "write one of `neutral`, `forward`, `reverse`",
        ),
    ] {
        let project = Project::new(GEARBOX).with("in", trace);
        let ended = project.hwml("run . -i in --message-format json");
        let error = &ended.fails(2, "is not a value of `Gear`").messages()[0];
        let told = json!([error["code"], error["line"], error["column"], error["help"]]);
        assert_eq!(told, json!(["bad-input", 3, column, help]));
    }
    Project::new(GEARBOX).hwml("run . --ticks 1 --set lever=-1").fails(2, "not a value of `Gear`");
}

#[test]
fn a_name_may_be_longer_than_a_string_or_look_like_another_value() {
    let long = "waiting_for_the_second_operator_to_confirm";
    let project = Project::new(&GEARBOX.replace("reverse", long).replace("neutral", "NaN"));
    let rows = project
        .hwml(&format!("run . --set lever={long} --ticks 1 --signals lever,left --record r.jsonl"))
        .ok();
    assert_eq!(rows, format!("tick,time,lever,left\n0,0.0,{long},NaN\n"));
    assert_eq!(project.hwml("run . -i r.jsonl --signals lever,left").ok(), rows);
}

#[test]
fn bounds_list_the_names_that_a_signal_can_have() {
    let moving = r#""moving": { "type": "Gear", "formula": "sign < 0 ? 'reverse' : 'forward'", "output": "log" }, "left""#;
    let project = Project::new(&GEARBOX.replace("\"left\"", moving));
    assert!(project.hwml("bounds .").ok().contains("  neutral | forward | reverse\n"));
    let bounds: Value = serde_json::from_str(&project.hwml("bounds . --format json").ok()).unwrap();
    assert_eq!(bounds["enums"]["moving"], json!(["forward", "reverse"]));
    assert_eq!(bounds["enums"]["rear.gear"], json!(["neutral", "forward", "reverse"]));
    assert_eq!(bounds["bounds"].get("moving"), None);
}
