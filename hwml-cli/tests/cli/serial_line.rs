//! A serial line that is slow, stuck or stale. Only on Linux has a pseudo-terminal a baud rate.

use std::time::{Duration, Instant};

use serde_json::Value;

use crate::board::*;
use crate::project::{KILN, Project};
use crate::pty::Pty;

/// Two lines at a time, so that the board can never pass for one that only answers.
const CHATTER: &str = "{\"probe\": 1}\n{\"probe\": 2}\n";

#[test]
fn a_slow_line_carries_only_the_newest_outputs_and_the_run_says_so() {
    let (project, mut board) = (wide_kiln(5, "hardware"), Pty::serial_line());
    let start = Instant::now();
    let running = project.start(&arguments(&board, "--baud 115200 --timeout 30s --ticks 500"));
    let _chatter = board.keep_sending(CHATTER);
    let lines: Vec<_> = std::iter::repeat_with(|| board.read_until("\n"))
        .skip_while(|line| line == SAFE_STATE)
        .take_while(|line| line != SAFE_STATE)
        .collect();
    // A pseudo-terminal takes bytes at any rate, and what a wire could not carry would be backlog.
    let room = start.elapsed().as_secs_f64() * 11_520.0;
    let bytes: usize = lines.iter().skip(1).map(String::len).sum();
    assert!(bytes as f64 <= room, "{bytes} bytes where {room} fit");

    let tick = |line: &String| serde_json::from_str::<Value>(line).unwrap()[wide_name(0)].as_u64();
    let ticks: Vec<_> = lines.iter().map(|line| tick(line).unwrap()).collect();
    assert!(ticks.is_sorted() && ticks.last() == Some(&499), "{ticks:?}");
    let ended = running.wait().fails(0, "warning[slow-line]");
    let unsent = count_before(" lines of outputs were not sent", &ended.err);
    assert_eq!(unsent.unwrap_or(0) + lines.len(), 500);
}

#[test]
fn a_board_that_answers_sooner_than_its_baud_rate_allows_is_not_held_back() {
    // At this rate a single line would take longer than the test waits.
    let project = Project::new(KILN);
    let (mut board, running) = connect(&project, "--baud 1 --timeout 30s --ticks 11");
    play(&mut board, 10);
    assert_eq!(board.read_until("\n"), SAFE_STATE);
    assert!(!running.wait().fails(0, "").err.contains("slow-line"));
}

#[test]
fn a_board_that_answers_at_the_pace_of_a_slow_wire_gets_the_warning_too() {
    let project = Project::new(KILN);
    let (mut board, running) = connect(&project, "--baud 9600 --timeout 30s --ticks 7");
    for _ in 0..6 {
        std::thread::sleep(Duration::from_millis(40));
        play(&mut board, 1);
    }
    running.wait().fails(0, "a tick's 29 bytes take 30.21 ms at 9600 baud");
}

#[test]
fn a_board_that_stops_reading_ends_the_run_and_finds_the_safe_state_last() {
    let (project, mut board) = (wide_kiln(300, "hardware"), Pty::serial_line());
    let running = project.start(&arguments(&board, "--timeout 2s --output /dev/null"));
    let _chatter = board.keep_sending(CHATTER);
    running.wait().fails(3, "the board has stopped reading");
    let unread = board.read_until(&format!("\n{SAFE_STATE}"));
    assert!(unread.len() < 60_000, "the old outputs are thrown away");
}

#[test]
fn ctrl_c_does_not_wait_out_the_timeout_of_a_write() {
    let (project, board) = (wide_kiln(300, "hardware"), Pty::serial_line());
    let mut running =
        project.start(&arguments(&board, "--timeout 1h --signals power --format jsonl"));
    let _chatter = board.keep_sending(CHATTER);
    running.line_with(r#""tick":999,"#);
    running.interrupt().fails(3, "the safe state may not have reached");
}

#[test]
fn a_line_from_before_the_port_was_opened_drives_no_tick() {
    let (project, mut board) = (Project::new(KILN), Pty::serial_line());
    board.send("{\"probe\": 999}\n{\"pro");
    let running = project.start(&arguments(&board, "--timeout 30s --ticks 1 --signals probe"));
    greet(&mut board);
    let ended = running.wait();
    assert_eq!((&*ended.out, &*ended.err), ("tick,time,probe\n0,0.0,20.0\n", ""));
}

#[test]
fn a_log_with_times_keeps_its_timing_when_ticks_are_skipped() {
    let rows: String = (0..200).map(|row| format!("{},{}\n", row * 20, 100 + row)).collect();
    let project = Project::new(KILN).with("goals.csv", format!("time_ms,goal\n{rows}"));
    let flags = "--timeout 30s --input goals.csv --ticks 3 --signals goal";
    let (mut board, running) = connect(&project, flags);
    std::thread::sleep(Duration::from_millis(200));
    exchange(&mut board, "{\"probe\": 0}\n");
    exchange(&mut board, "{\"probe\": 0}\n");
    let rows = running.wait().fails(0, "ticks were skipped").out;
    for row in rows.lines().skip(1) {
        let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert_eq!(cells[2], 100.0 + (cells[1] * 50.0).round().min(199.0), "{rows}");
    }
}
