//! `hwml run` on traces: what it prints, for how long, and how it fails.

use serde_json::json;

use crate::project::{KILN, Project, kiln};

fn last_column(csv: &str) -> Vec<&str> {
    csv.lines().skip(1).filter_map(|row| row.rsplit(',').next()).collect()
}

#[test]
fn rows_come_as_csv_or_json_lines() {
    let project = kiln("probe\n90\ninf\n");
    assert_eq!(
        project.hwml("run . --input in.csv --ticks 1").ok(),
        "tick,time,power,energy,isHot\n0,0.0,10.0,0.2,false\n"
    );
    project.hwml("run . --input in.csv").fails(3, "infinity in `power`");
    let model = r#"{ "_config": { "tickRate": 50 }, "probe": { "input": "hardware" } }"#;
    let project = Project::new(model).with("in.csv", "probe\n90\ninf\n");
    let json =
        "{\"tick\":0,\"time\":0.0,\"probe\":90.0}\n{\"tick\":1,\"time\":0.02,\"probe\":\"inf\"}\n";
    assert_eq!(project.hwml("run . --input in.csv --signals probe --format jsonl").ok(), json);
    project.hwml("run . --input in.csv --signals probe --output out.jsonl").ok();
    assert_eq!(project.read("out.jsonl"), json);
}

#[test]
fn the_length_is_the_input_or_what_the_flags_say() {
    let project = kiln("probe,goal\n1,\n2,7\nbroken\n");
    let goals = |flags| project.hwml(&format!("run . --input in.csv --signals goal {flags}"));
    assert_eq!(last_column(&goals("--ticks 2 --set goal=5").ok()), ["5.0", "7.0"]);
    assert_eq!(last_column(&goals("--duration 40ms").ok()), ["100.0", "7.0"]);
    assert_eq!(goals("--ticks 0").ok(), "tick,time,goal\n");
    assert_eq!(last_column(&goals("--ticks 3").fails(2, "in.csv:4:1").out), ["100.0", "7.0"]);
    let held =
        kiln("probe\n1\n2\n").hwml("run . --input in.csv --signals probe --duration 0.061").ok();
    assert_eq!(last_column(&held), ["1.0", "2.0", "2.0", "2.0"]);
}

#[test]
fn measured_steps_set_the_time() {
    let project = kiln("dt,probe\n0.5,99\n0.25,99\n");
    let rows = project.hwml("run . --input in.csv --signals energy --duration 0.75s").ok();
    assert_eq!(rows, "tick,time,energy\n0,0.0,0.5\n1,0.25,0.75\n2,0.5,1.0\n");
    kiln("dt,probe\n0,1\n").hwml("run . --input in.csv --duration 1s").fails(2, "never reaches");
    let ended = kiln("dt,probe\n1,99\n-1,99\n1,99\n")
        .hwml("run . --input in.csv --signals energy --keep-going");
    assert_eq!(
        ended.fails(3, "negative or non-finite step").out,
        "tick,time,energy\n0,0.0,1.0\n2,1.02,2.0\n"
    );
}

#[test]
fn a_fault_ends_the_run_after_complete_rows_or_is_skipped() {
    let project = kiln("probe\n99\nNaN\nNaN\n99\n");
    let ended = project
        .hwml("run . --input in.csv --signals energy --message-format json")
        .fails(3, "`probe`");
    assert_eq!(ended.out, "tick,time,energy\n0,0.0,0.02\n");
    assert_eq!(
        json!(["code", "file", "line"].map(|key| ended.messages()[0][key].clone())),
        json!(["fault", "in.csv", 3])
    );
    let ended = project
        .hwml("run . --input in.csv --signals energy --keep-going")
        .fails(3, "2 of 4 ticks faulted");
    assert_eq!(ended.out, "tick,time,energy\n0,0.0,0.02\n3,0.06,0.04\n");
}

#[test]
fn a_range_warns_once_for_each_crossing() {
    let ended =
        kiln("probe\n1\n-1\n-2\n1\n1300\n").hwml("run . --input in.csv --message-format json");
    let messages: Vec<_> =
        ended.messages().iter().map(|message| message["message"].clone()).collect();
    let warning = |start| format!("{start} degC, outside its range [0.0, 1200.0]");
    assert_eq!(
        messages,
        [
            warning("tick 1 (0.02 s): `probe` is -1.0"),
            warning("tick 4 (0.08 s): `probe` is 1300.0")
        ]
    );
    ended.ok();
}

#[test]
fn wrong_names_and_missing_inputs_are_bad_input() {
    let project = Project::new(KILN);
    for way in ["`probe`", "--input FILE", "--device PORT", "--sim", "--set probe=VALUE"] {
        assert_eq!(project.hwml("run .").fails(2, way).out, "");
    }
    project.hwml("run . --set gaol=1").fails(2, "did you mean `goal`");
    project.hwml("run . --set probe=hot").fails(2, "`hot` is not a number");
    project.hwml("run . --signals powr").fails(2, "did you mean `power`");
    project.hwml("run . --input none.csv").fails(2, "cannot read `none.csv`");
    project.hwml("run . --duration 3kg").fails(2, "expected a time");
}

#[test]
fn a_root_signal_with_a_clocks_name_goes_by_its_long_path() {
    let model = r#"{ "time": { "input": "user" }, "tick": { "formula": "time * 2" } }"#;
    let project = Project::new(model).with("in.csv", "time,main.time\n0,4\n0.01,5\n");
    assert_eq!(
        project.hwml("run . --input in.csv").ok(),
        "tick,time,main.tick\n0,0.0,8.0\n1,0.01,10.0\n"
    );
}

#[test]
fn prev_is_last_ticks_value_even_where_nothing_is_computed() {
    let model = r#"{
      "x": { "input": "user", "state": true },
      "one": { "formula": "prev.x", "state": true },
      "two": { "formula": "prev.one", "state": true },
      "left": { "formula": "prev.right", "state": true, "value": 1 },
      "right": { "formula": "prev.left", "state": true, "value": 2 }
    }"#;
    let rows = Project::new(model).with("in.csv", "x\n5\n6\n7\n").hwml("run . --input in.csv").ok();
    assert_eq!(
        rows,
        "tick,time,one,two,left,right\n0,0.0,0.0,0.0,2,1\n1,0.01,5.0,0.0,1,2\n2,0.02,6.0,5.0,2,1\n"
    );
}

#[test]
fn strings_stay_right_however_many_there_have_been() {
    let model = r#"{
      "lot": { "input": "user", "type": "string", "state": true },
      "before": { "formula": "prev.lot", "state": true },
      "first": { "formula": "tick == 0 ? lot : prev.first", "state": true },
      "known": { "formula": "lot == first || lot == 'end'" }
    }"#;
    let lots: Vec<_> =
        (0..5000).map(|lot| format!("L{lot}")).chain(["L0".into(), "end".into()]).collect();
    let project = Project::new(model).with("in.csv", format!("lot\n{}\n", lots.join("\n")));
    let rows = project.hwml("run . --input in.csv").ok();
    assert_eq!(rows.lines().count(), 5003);
    for (tick, row) in rows.lines().skip(1).enumerate().skip(1) {
        assert!(row.ends_with(&format!(",{},L0,{}", lots[tick - 1], tick >= 5000)), "{row}");
    }
}

#[test]
fn text_is_no_formula_to_a_spreadsheet() {
    let model = r#"{ "note": { "formula": "tick == 0 ? '=HYPERLINK(\"x\",1)' : '@a'" }, "n": { "formula": "-1" } }"#;
    let rows = Project::new(model).hwml("run . --ticks 2").ok();
    assert_eq!(rows, "tick,time,note,n\n0,0.0,\"'=HYPERLINK(\"\"x\"\",1)\",-1\n1,0.01,'@a,-1\n");
}

#[test]
fn each_profile_prints_its_own_numbers() {
    let project = Project::new(r#"{ "x": { "input": "user" }, "y": { "formula": "x + x" } }"#);
    let sum =
        |flags| last_column(&project.hwml(&format!("run . --ticks 1 {flags}")).ok())[0].to_owned();
    assert_eq!(sum("--set x=0.1 --real f32"), "0.2");
    assert_eq!(sum("--set x=0.1 --real I16F16"), "0.20001220703125");
    assert_eq!(sum("--set x=2e9 --real I32F32"), "2147483647.9999999998");
    project.hwml("run . --ticks 1 --set x=40000 --real I16F16").fails(2, "does not fit in I16F16");
}

#[test]
fn a_pipe_gets_each_row_before_it_sends_the_next() {
    let project = Project::new(KILN);
    let mut running = project.start("run . --input - --signals power");
    for (sent, answer) in [("probe\r\n1\r\n", "0,0.0,99.0"), ("2\r\n", "1,0.02,98.0")] {
        running.send(sent);
        running.line_with(answer);
    }
    running.stdin = None;
    running.wait().ok();
}

/// The most memory that the process has had so far, in kilobytes.
#[cfg(target_os = "linux")]
fn peak_memory(process: u32) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let line = status.lines().find(|line| line.starts_with("VmHWM")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_the_rows() {
    let project = Project::new(
        r#"{ "lot": { "input": "user", "type": "string" }, "same": { "formula": "lot" } }"#,
    );
    let mut running = project.start("run . --input -");
    let mut peaks = Vec::new();
    running.send("lot\n");
    for batch in 0..100 {
        let rows: String = (0..2000).map(|row| format!("L{batch}-{row}\n")).collect();
        running.send(&rows);
        running.line_with(&format!("L{batch}-1999"));
        peaks.push(peak_memory(running.child.id()));
    }
    assert!(peaks[99] < peaks[4] + 1000, "{peaks:?}");
}
