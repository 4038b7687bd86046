//! `--device`, against a mock board on a pseudo-terminal.

use std::net::UdpSocket;

use crate::board::*;
use crate::project::{KILN, Project};

#[test]
fn a_line_goes_each_way_a_tick_and_the_recording_replays() {
    let project = Project::new(KILN);
    let (mut board, running) = connect(&project, "--timeout 30s --ticks 4 --record run.csv");
    assert_eq!(exchange(&mut board, "{\"probe\": 30.5}\n"), "{\"power\":69.5}\n");
    // A slow answer makes the next tick skip ahead, with a longer step.
    std::thread::sleep(std::time::Duration::from_millis(200));
    assert_eq!(exchange(&mut board, "{\"probe\": 1}\n{\"probe\": 40}\n"), "{\"power\":60.0}\n");
    assert_eq!(exchange(&mut board, "{\"probe\": 50, \"goal\": 9999}\n"), "{\"power\":50.0}\n");
    assert_eq!(board.read_until("\n"), SAFE_STATE);

    let rows = running.wait().fails(0, "ticks were skipped").out;
    let last_time: f64 = rows.lines().last().unwrap().split(',').nth(1).unwrap().parse().unwrap();
    assert!(last_time >= 0.18, "{rows}");
    assert_eq!(project.hwml("run . --input run.csv").ok(), rows);
}

#[test]
fn garbage_is_dropped_and_never_read_as_a_value() {
    let project = Project::new(KILN);
    let (mut board, running) = connect(&project, "--timeout 30s --ticks 2");
    let garbage = b"booting\n\xFF\x00\x1B[2J\n{\"probe\": 7\n{\"probe\": \"hot\"}\n{}\n\n";
    assert_eq!(
        exchange(&mut board, [&garbage[..], b"{\"probe\": 25}\n"].concat()),
        "{\"power\":75.0}\n"
    );
    let ended = running.wait().fails(0, "it lacks `probe`");
    assert_eq!(ended.err.matches("dropped a message").count(), 5, "{}", ended.err);
}

#[test]
fn silence_or_only_garbage_times_out_into_the_safe_state() {
    for (sent, words) in [
        ("", "must answer each line"),
        ("???\n", "the last line was dropped"),
        ("{\"pro", "no line end"),
    ] {
        let project = Project::new(KILN);
        let (mut board, running) = connect(&project, "--timeout 1s");
        assert_eq!(exchange(&mut board, sent), SAFE_STATE);
        assert_eq!(running.wait().fails(3, "timed out").fails(3, words).out.lines().count(), 2);
    }
}

#[test]
fn unplugging_ends_the_run_with_its_rows_complete() {
    let project = Project::new(KILN);
    let (board, running) = connect(&project, "--timeout 30s");
    drop(board);
    assert!(running.wait().fails(3, "lost the device").out.ends_with("0,0.0,80.0,1.6,false\n"));
}

#[test]
fn a_fault_and_ctrl_c_send_the_safe_state() {
    let project = Project::new(KILN);
    let (mut board, running) = connect(&project, "--timeout 30s --keep-going");
    assert_eq!(exchange(&mut board, "{\"probe\": nan}\n"), SAFE_STATE);
    assert_eq!(exchange(&mut board, "{\"probe\": 10}\n"), "{\"power\":90.0}\n");
    running.interrupt().fails(3, "1 of 3 ticks faulted");
    assert_eq!(board.read_until("\n"), SAFE_STATE);
}

#[test]
fn a_missing_port_and_a_simulation_are_refused() {
    let project = Project::new(KILN);
    project.hwml("run . --device no-such-port").fails(3, "cannot open the device `no-such-port`");
    project.hwml("run . --device no-such-port --sim").fails(2, "--no-sim");
}

#[test]
fn a_datagram_that_is_too_large_to_send_does_not_stop_the_board() {
    let project = wide_kiln(400, "network");
    let peer = UdpSocket::bind("127.0.0.1:0").unwrap();
    let flags = format!("--udp-out {} --ticks 5 --signals power", peer.local_addr().unwrap());
    let (mut board, running) = connect(&project, &format!("--timeout 30s {flags}"));
    play(&mut board, 4);
    let ended = running.wait().fails(0, "5 datagrams could not be sent");
    assert_eq!(ended.err.matches("UDP carries at most 65507").count(), 1, "{}", ended.err);
    project.hwml(&format!("run . --set probe=1 {flags}")).fails(3, "UDP carries at most");
}

#[test]
fn a_datagram_that_is_not_finite_does_not_stop_the_board() {
    let project = Project::new(KILN);
    let (mut board, running) = connect(&project, "--timeout 30s --udp-in 0");
    let address = &running.udp_address();
    let peer = UdpSocket::bind("127.0.0.1:0").unwrap();
    for value in ["\"NaN\"", "NaN", "\"-inf\"", "1e999", "2"] {
        peer.send_to(format!("{{\"remote\": {value}}}").as_bytes(), address).unwrap();
    }
    let answers = std::iter::repeat_with(|| exchange(&mut board, "{\"probe\": 0}\n"));
    let changed = answers.take(1500).find(|line| line != "{\"power\":100.0}\n");
    assert_eq!(changed.unwrap(), "{\"power\":200.0}\n");
    let ended = running.interrupt().fails(0, "`remote` is not set to NaN");
    assert_eq!(ended.err.matches("dropped a message").count(), 4, "{}", ended.err);
}

#[test]
fn a_board_speaks_in_names_and_each_of_its_lines_pushes() {
    let project = Project::new(
        r#"{
          "_types": { "Door": { "enum": ["shut", "ajar"] } },
          "door": { "input": "hardware", "type": "Door" },
          "keys": { "bitsPerItem": 8, "@buffer": { "items": 8 } },
          "echo": { "formula": "door", "output": "hardware" },
          "typed": { "formula": "keys.count", "output": "hardware" }
        }"#,
    );
    let mut board = crate::pty::Pty::serial_line();
    let running = project.start(&arguments(&board, "--timeout 30s --ticks 2 --record run.csv"));
    let first = answer_prompt(&mut board, "{\"door\": \"ajar\"}\n");
    assert_eq!(first, "{\"echo\":\"ajar\",\"typed\":0}\n");
    let lines = "{\"door\": 7, \"keys\": 9}\n{\"door\": \"ajar\", \"keys\": 1}\n{\"door\": \"shut\", \"keys\": [2, 3]}\n";
    assert_eq!(exchange(&mut board, lines), "{\"echo\":\"shut\",\"typed\":3}\n");
    assert_eq!(board.read_until("\n"), SAFE_STATE);
    let rows = running.wait().fails(0, "`7` is not a value of `Door`").out;
    assert_eq!(project.hwml("run . --input run.csv").ok(), rows);
}
