//! What a run says about a log, and `--allow` and `--deny` for a run's own warnings.

use crate::project::kiln;

#[test]
fn an_input_without_a_column_lists_the_columns_and_its_map_works() {
    let project = kiln("timestamp,goal,volts,Probe A\n0,1,2,3\n40000,1,2,4\n");
    let ended = project.hwml("run . --input in.csv").fails(2, "--map 'Probe A=probe'");
    ended.fails(2, "columns are `timestamp`, `goal`, `volts`, `Probe A`");
    let mut command = project.command("run . --input in.csv --signals probe");
    let output =
        command.args(["--map", "Probe A=probe", "--time", "timestamp [us]"]).output().unwrap();
    assert_eq!(output.stdout, b"tick,time,probe\n0,0.0,3.0\n1,0.02,3.0\n2,0.04,4.0\n");
}

#[test]
fn a_warning_can_be_allowed_or_denied_but_strict_leaves_it() {
    for (code, input, status) in [
        ("unknown-column", "probe,prbe\n1,1\n", 2),
        ("ignored-time", "probe,t\n1,1\n", 2),
        ("assumed-step", "probe,dT\n1,1\n", 2),
        ("skipped-rows", "probe,time\n1,0\n2,0\n", 2),
        ("out-of-range", "probe\n-1\n", 3),
    ] {
        let run = |flags: String| kiln(input).hwml(&format!("run . --input in.csv {flags}"));
        run("--strict".to_owned()).fails(0, &format!("warning[{code}]"));
        let allowed = run(format!("--allow {code}"));
        assert_eq!((allowed.status, allowed.err.as_str()), (Some(0), ""));
        let denied = run(format!("--deny {code} --message-format json")).fails(status, code);
        assert_eq!(denied.messages().len(), 1);
        assert_eq!(denied.messages()[0]["severity"], "error");
    }
    kiln("").hwml("run . --deny skiped-rows").fails(2, "did you mean `skipped-rows`");
}

#[test]
fn a_denied_range_ends_the_run_unless_it_keeps_going() {
    let run = "run . --input in.csv --signals probe --deny out-of-range";
    let project = kiln("probe\n1\n-1\n2\n");
    assert_eq!(project.hwml(run).fails(3, "tick 1").out, "tick,time,probe\n0,0.0,1.0\n");
    let ended = project.hwml(&format!("{run} --keep-going")).fails(3, "error[out-of-range]");
    assert_eq!(ended.out.lines().count(), 4);
}
