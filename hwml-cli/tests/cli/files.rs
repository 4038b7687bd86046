//! What becomes of output files and pipes.

use std::io::Read;
use std::process::Stdio;

use crate::project::{KILN, Project, kiln};

const ONE_ROW: &str = "tick,time,probe\n0,0.0,1.0\n";

fn with_old_result(input: &str) -> Project {
    kiln(input).with("out.csv", "old").with("out.html", "old")
}

const RUN: &str = "run . --input in.csv --signals probe --output out.csv --report out.html";

#[test]
fn a_good_run_replaces_its_files() {
    let project = with_old_result("probe\n1\n");
    assert_eq!(project.hwml(RUN).ok(), "");
    assert_eq!(project.read("out.csv"), ONE_ROW);
    assert_eq!(project.names(), ["in.csv", "main.hwml.json", "out.csv", "out.html"]);
}

#[test]
fn a_failed_run_writes_beside_existing_files() {
    for (cell, status) in [("NaN", 3), ("broken", 2)] {
        let project =
            with_old_result(&format!("probe\n1\n{cell}\n")).with("out.partial.html", "older");
        project.hwml(RUN).fails(status, "`out.csv` is unchanged");
        assert_eq!(
            [project.read("out.csv"), project.read("out.html"), project.read("out.partial.html")],
            ["old", "old", "older"]
        );
        assert_eq!(project.read("out.partial.csv"), ONE_ROW);
        assert!(project.read("out.partial-2.html").contains("1 error"));
    }
}

#[test]
fn a_run_that_never_starts_leaves_no_trace() {
    let project = with_old_result("goal\n1\n");
    project.hwml(&format!("{RUN} --record new.csv")).fails(2, "has no value");
    project
        .hwml(&format!("{RUN} --set probe=1 --plot nowhere/plot.svg"))
        .fails(2, "cannot write `nowhere/plot.svg`");
    assert_eq!(project.names(), ["in.csv", "main.hwml.json", "out.csv", "out.html"]);
    assert_eq!(project.read("out.csv"), "old");
}

#[test]
fn the_model_and_the_input_are_never_overwritten() {
    let project = with_old_result("probe\n1\n");
    project.hwml("run . --input in.csv --output ./in.csv").fails(2, "would overwrite the input");
    project.hwml("run . --input in.csv --output a --record a").fails(2, "the file of `--output`");
    project.hwml("graph . --output main.hwml.json").fails(2, "a file of the model");
    assert_eq!([project.read("in.csv"), project.read("main.hwml.json")], ["probe\n1\n", KILN]);
}

#[test]
#[cfg(unix)]
fn a_link_stays_a_link() {
    let project = with_old_result("probe\n1\n");
    std::os::unix::fs::symlink("out.csv", project.path("link.csv")).unwrap();
    project.hwml("run . --input in.csv --signals probe --output link.csv").ok();
    assert!(project.path("link.csv").is_symlink());
    assert_eq!(project.read("out.csv"), ONE_ROW);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let project = with_old_result("probe\n1\n");
    project.hwml("run . --input in.csv --output /dev/full").fails(2, "cannot write `/dev/full`");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_unless_a_file_is_being_filled() {
    let project = Project::new(KILN);
    for flags in ["--ticks 100000000000", "--realtime", "--ticks 9000 --record all.csv"] {
        let mut command = project.command(&format!("run . --set probe=1 {flags}"));
        let mut child = command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(0), &b""[..]), "{flags}");
    }
    assert_eq!(project.read("all.csv").lines().count(), 9001);
}
