//! Traces and `--set` push to buffers.

use crate::project::Project;

/// A buffer with these `keys`, which gives up an item on each tick.
fn drained(keys: &str) -> Project {
    Project::new(&format!(
        r#"{{
          "_config": {{ "tickRate": 10, "allowInfinity": false }},
          "_types": {{ "Tool": {{ "enum": ["drill", "tap"] }}, "Job": {{ "fields": {{ "depth": "float", "tool": "Tool" }} }} }},
          "q": {{ {keys}, "@buffer": {{ "items": 3, "take": true }} }},
          "head": {{ "formula": "q.item", "output": "log" }},
          "lost": {{ "formula": "q.dropped", "output": "log" }}
        }}"#
    ))
}

fn bytes() -> Project {
    drained(r#""bitsPerItem": 8"#)
}

/// The rows without their header, tick and time, joined by spaces.
fn values(rows: &str) -> String {
    let cells = rows.lines().skip(1).map(|row| row.splitn(3, ',').nth(2).unwrap());
    cells.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_filled_cell_pushes_once_and_no_column_is_needed() {
    let project = bytes().with("in", "tick,q\n0,5\n1,\n2,5\n");
    assert_eq!(values(&project.hwml("run . -i in --ticks 4").ok()), "5,0 0,0 5,0 0,0");
    assert_eq!(values(&project.hwml("run . --ticks 1").ok()), "0,0");
}

#[test]
fn rows_before_one_tick_all_push_and_a_full_buffer_counts_the_rest() {
    let project = bytes().with("in", "time,q\n0,\n0.01,1\n0.02,2\n0.03,3\n0.04,4\n");
    for pace in ["", " --realtime"] {
        let ended = project.hwml(&format!("run . -i in --ticks 5{pace}"));
        assert_eq!(ended.err, "");
        assert_eq!(values(&ended.ok()), "0,0 1,1 2,1 3,1 0,1");
    }
}

#[test]
fn a_recording_replays_several_pushes_of_any_type() {
    for (keys, trace, expected) in [
        (r#""units": "mm""#, r#"{"q [m]": [0.5, 2]}"#, "500.0,0 2000.0,0"),
        (r#""type": "bool""#, "q\n\"[true, 0]\"", "true,0 false,0"),
        (r#""type": "Tool""#, "q\n\"[tap, drill]\"", "tap,0 drill,0"),
        (r#""type": "string""#, r#"{"q": ["", "a,b"]}"#, ",0 \"a,b\",0"),
        (r#""type": "string""#, "{\"q\": \"[1]\"}\n{\"q\": \"\"}", "[1],0 ,0"),
        (r#""type": "string""#, "q\n[a\n'=b", "[a,0 '=b,0"),
        (
            r#""type": "Job""#,
            r#"{"q": {"depth": [1, 2], "tool": ["tap", "drill"]}}"#,
            "1.0,tap,0 2.0,drill,0",
        ),
    ] {
        let project = drained(keys).with("in", trace);
        for file in ["run.csv", "run.jsonl"] {
            let rows = project.hwml(&format!("run . -i in --ticks 2 --record {file}")).ok();
            assert_eq!(values(&rows), expected, "{trace}");
            assert_eq!(
                project.hwml(&format!("run . -i {file}")).ok(),
                rows,
                "{}",
                project.read(file)
            );
        }
    }
}

#[test]
fn a_mapped_key_may_hold_a_list() {
    let project = bytes().with("in", r#"{"rx": [7, 8]}"#);
    assert_eq!(values(&project.hwml("run . -i in --map rx=q --ticks 2").ok()), "7,0 8,0");
}

#[test]
fn an_item_that_does_not_fit_faults_one_tick_and_replays_so() {
    let project = bytes().with("in", "q\n\"[256, 9]\"\n-1\n255\n");
    let ended = project.hwml("run . -i in --ticks 4 --keep-going --record run.csv");
    let ended = ended.fails(3, "tick 0 (0 s): item too wide for its stream in `q`");
    assert!(ended.err.contains("from 0 to 255") && ended.err.contains("in:2"), "{}", ended.err);
    assert_eq!(ended.out, "tick,time,head,lost\n2,0.2,9,0\n3,0.3,255,0\n");
    assert_eq!(project.hwml("run . -i run.csv --keep-going").fails(3, "2 of 4").out, ended.out);
    for item in ["NaN", "inf"] {
        let floats = drained(r#""type": "float""#);
        floats
            .hwml(&format!("run . --set q={item} --ticks 1"))
            .fails(3, "was pushed to the buffer");
    }
}

#[test]
fn half_an_item_or_a_broken_list_is_a_located_error() {
    for (keys, trace, words) in [
        (r#""type": "Job""#, "q.depth,q.tool\n1,tap\n2,\n", "has `q.depth`, but no `q.tool`"),
        (
            r#""type": "Job""#,
            "\n\n{\"q.depth\": 1, \"q.tool\": [\"tap\", \"tap\"]}",
            "but no `q.depth`",
        ),
        (r#""type": "int""#, "q\n1\n\"[1,,2]\"\n", "is not a list of items"),
        (r#""type": "int""#, "q\n1\n[1\n", "is not a list of items"),
        (r#""type": "int""#, "\n\n{\"q\": [1, null]}", "is not a list of items"),
        (r#""type": "int""#, "q\n1\n\"[1, 2.5]\"\n", "not a whole number"),
    ] {
        drained(keys).with("in", trace).hwml("run . -i in").fails(2, words).fails(2, "in:3");
    }
    drained(r#""type": "Job""#).hwml("run . --ticks 1 --set q.depth=1").fails(2, "no `q.tool`");
}

#[test]
fn set_pushes_once_and_never_beside_a_column() {
    let project = bytes();
    let rows = project.hwml("run . --set q=[1,2] --set q=3 --ticks 4 --record run.csv").ok();
    assert_eq!(values(&rows), "1,0 2,0 3,0 0,0");
    project.hwml("run . --set q=3 -i run.csv").fails(2, "both push to `q`");
}

#[test]
fn nothing_pops_a_buffer_that_has_no_take() {
    let project = Project::new(r#"{ "q": { "@buffer": { "items": 2, "put": "tick + 1" } } }"#);
    let rows = project.hwml("run . --ticks 4 --signals q.item,q.count,q.dropped").ok();
    assert_eq!(values(&rows), "0,0,0 1,1,0 1,2,0 1,2,1");
    project.hwml("run . --ticks 1 --set q=1").fails(2, "does not name one of the inputs");
}
