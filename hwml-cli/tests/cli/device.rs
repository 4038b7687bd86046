//! `--device`, against a mock board on a pseudo-terminal.

use crate::project::{KILN, Project, Running};
use crate::pty::Pty;

const SAFE_STATE: &str = "{\"safe-state\":true}\n";
/// macOS cannot set the speed of a pseudo-terminal, and 0 tells `serialport` not to try.
const BAUD: u32 = if cfg!(target_os = "macos") { 0 } else { 57_600 };

/// A run whose board has been prompted and has had its first exchange.
fn connect(project: &Project, flags: &str) -> (Pty, Running) {
    let mut board = Pty::serial_line();
    let running = project.start(&format!("run . --device {} --baud {BAUD} {flags}", board.path));
    assert_eq!(board.read_until("\n"), SAFE_STATE);
    board.send("{\"probe\": 20}\r\n");
    let first = std::iter::repeat_with(|| board.read_until("\n")).find(|line| line != SAFE_STATE);
    assert_eq!(first.unwrap(), "{\"power\":80.0}\n");
    (board, running)
}

fn exchange(board: &mut Pty, sent: impl AsRef<[u8]>) -> String {
    board.send(sent);
    board.read_until("\n")
}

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
