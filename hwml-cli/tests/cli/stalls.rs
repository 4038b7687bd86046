//! A terminal, a pipe or a file that stalls must not stall the ticks that drive a board.

use std::io::{Read, Write};
use std::process::Stdio;
use std::time::Duration;

use rustix::process::Signal;
use rustix::termios::{Action, tcflow};

use crate::board::*;
use crate::project::{KILN, Project, Running};
use crate::pty::Pty;

/// A run of 60 kB rows whose standard output goes into a pipe that nobody reads yet.
fn connect_unread(project: &Project, flags: &str) -> (Pty, Running, impl FnOnce() -> String) {
    let mut board = Pty::serial_line();
    let (mut reader, writer) = std::io::pipe().unwrap();
    let flags = format!("--timeout 30s --format jsonl {flags}");
    let running = project.start_on(&arguments(&board, &flags), writer.into(), Stdio::piped());
    greet(&mut board);
    let read_all = move || {
        let mut text = String::new();
        reader.read_to_string(&mut text).unwrap();
        text
    };
    (board, running, read_all)
}

/// A terminal as it is after Ctrl-S.
fn paused_terminal() -> Pty {
    let terminal = Pty::terminal();
    tcflow(&terminal.far, Action::OOff).unwrap();
    terminal
}

#[test]
fn a_full_pipe_misses_rows_that_are_counted_and_the_recording_misses_none() {
    let project = wide_kiln(300, "log");
    let (mut board, running, read_all) = connect_unread(&project, "--record run.csv");
    play(&mut board, 59);
    let ended = running.interrupt().fails(0, "warning[slow-reader]");
    assert_eq!(board.read_until("\n"), SAFE_STATE);
    let missed = ended.err.lines().find_map(|line| count_before(" rows", line));
    assert_eq!(missed.unwrap() + read_all().matches('\n').count(), 60, "{}", ended.err);
    assert_eq!(project.read("run.csv").lines().count(), 1 + 60);
}

#[test]
fn a_paused_terminal_holds_up_neither_the_ticks_nor_ctrl_c() {
    for flags in ["--timeout 30s --record run.csv", "--timeout 30s --record run.csv --format csv"] {
        let (project, terminal) = (Project::new(KILN), paused_terminal());
        let mut board = Pty::serial_line();
        let running = project.start_on(&arguments(&board, flags), terminal.end(), terminal.end());
        greet(&mut board);
        // The value is out of range, so that standard error is written to as well.
        assert_eq!(exchange(&mut board, "{\"probe\": -1}\n"), "{\"power\":101.0}\n");
        play(&mut board, 10);
        running.interrupt().ok();
        assert_eq!(board.read_until("\n"), SAFE_STATE);
        assert_eq!(project.read("run.csv").lines().count(), 1 + 12);
    }
}

#[test]
fn messages_that_a_paused_terminal_misses_are_counted() {
    let (name, faults) = ("x".repeat(10_000), 200);
    let model = KILN.replace("50 }", "1000 }").replace(
        r#""isHot":"#,
        &format!(r#""{name}": {{ "formula": "sqrt(raw(probe))", "output": "log" }}, "isHot":"#),
    );
    let (project, mut terminal) = (Project::new(&model), paused_terminal());
    let mut board = Pty::serial_line();
    let flags = format!("--timeout 30s --keep-going --message-format json --ticks {}", 1 + faults);
    let running = project.start_on(&arguments(&board, &flags), Stdio::null(), terminal.end());
    greet(&mut board);
    for _ in 0..faults {
        assert_eq!(exchange(&mut board, "{\"probe\": -1}\n"), SAFE_STATE);
    }
    assert_eq!(board.read_until("\n"), SAFE_STATE);

    tcflow(&terminal.far, Action::OOn).unwrap();
    let mut seen = 0;
    let warning = loop {
        match terminal.read_until("\n") {
            line if line.contains(r#""code":"slow-reader""#) => break line,
            line => seen += usize::from(line.contains(r#""code":"fault""#)),
        }
    };
    assert_eq!(count_before(" messages", &warning).unwrap() + seen, faults);
    assert_eq!(running.wait().status, Some(3));
}

#[test]
fn a_file_that_falls_behind_stops_the_run_and_loses_no_row() {
    let project = wide_kiln(300, "log");
    let (mut board, running, read_all) = connect_unread(&project, "--output -");
    let answers = std::iter::repeat_with(|| exchange(&mut board, "{\"probe\": 1}\n"));
    let driven = 1 + answers.take(1000).take_while(|line| line != SAFE_STATE).count();
    assert!(driven < 1000);
    assert_eq!(read_all().lines().count(), driven);
    running.wait().fails(2, "16 MiB of rows are waiting");
}

#[test]
fn the_board_is_safe_before_a_second_ctrl_c_gives_up_on_a_file() {
    let project = wide_kiln(300, "log");
    let (mut board, mut running, _unread) = connect_unread(&project, "--output -");
    play(&mut board, 30);
    running.signal(Signal::INT);
    assert_eq!(board.read_until("\n"), SAFE_STATE);
    running.message_with("still waiting to write");
    while running.child.try_wait().unwrap().is_none() {
        running.signal(Signal::INT);
        std::thread::sleep(Duration::from_millis(100));
    }
    assert_eq!(running.wait().status, Some(130));
}

#[test]
fn with_nothing_to_drive_a_run_waits_for_its_reader() {
    let project = wide_kiln(300, "log");
    let arguments = "run . --set probe=1 --ticks 150 --format jsonl";
    let running = project.start(&format!("{arguments} --realtime"));
    std::thread::sleep(Duration::from_millis(500));
    assert_eq!(running.wait().ok(), project.hwml(arguments).ok());
}

#[test]
fn ticks_go_on_with_the_last_values_while_the_input_stalls() {
    let (project, mut board) = (Project::new(KILN), Pty::serial_line());
    let mut running = project.start(&arguments(&board, "--timeout 30s --input -"));
    let mut input = running.stdin.take().unwrap();
    input.write_all(b"goal\n100\n").unwrap();
    greet(&mut board);
    play(&mut board, 5);
    running.message_with("warning[slow-input]");

    input.write_all(b"500\n").unwrap();
    let mut answers =
        std::iter::repeat_with(|| exchange(&mut board, "{\"probe\": 0}\n")).take(1500);
    assert!(answers.any(|line| line == "{\"power\":500.0}\n"));
    running.interrupt().fails(0, "ticks went on without a row");
    assert_eq!(board.read_until("\n"), SAFE_STATE);
}

#[test]
fn without_a_board_a_late_row_changes_no_number() {
    let project = Project::new(KILN);
    let mut running = project.start("run . --realtime --input - --signals probe");
    let mut input = running.stdin.take().unwrap();
    input.write_all(b"probe\n1\n").unwrap();
    running.line_with("0,0.0,1.0");
    std::thread::sleep(Duration::from_millis(200));
    input.write_all(b"2\n").unwrap();
    drop(input);
    assert_eq!(running.wait().ok(), "tick,time,probe\n0,0.0,1.0\n1,0.02,2.0\n");
}
