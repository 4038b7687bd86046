//! A board that a test plays on a pseudo-terminal.

use serde_json::{Value, json};

use crate::project::{KILN, Project, Running};
use crate::pty::Pty;

pub const SAFE_STATE: &str = "{\"safe-state\":true}\n";
/// macOS cannot set the speed of a pseudo-terminal, and 0 tells `serialport` not to try.
const BAUD: u32 = if cfg!(target_os = "macos") { 0 } else { 4_000_000 };

/// The kiln at 1 kHz, with `count` more outputs to `target`. Each adds over 200 bytes to a line of
/// JSON, and holds the number of its tick.
pub fn wide_kiln(count: usize, target: &str) -> Project {
    let mut model: Value = serde_json::from_str(KILN).unwrap();
    model["_config"]["tickRate"] = json!(1000);
    for number in 0..count {
        model[wide_name(number)] = json!({ "formula": "tick", "output": target });
    }
    Project::new(&model.to_string())
}

pub fn wide_name(number: usize) -> String {
    format!("n{number:0200}")
}

/// The command's arguments for a run against `board`.
pub fn arguments(board: &Pty, flags: &str) -> String {
    let baud = if flags.contains("--baud") { String::new() } else { format!(" --baud {BAUD}") };
    format!("run . --device {}{baud} {flags}", board.path)
}

/// A run whose board has been prompted and has had its first exchange.
pub fn connect(project: &Project, flags: &str) -> (Pty, Running) {
    let mut board = Pty::serial_line();
    let running = project.start(&arguments(&board, flags));
    greet(&mut board);
    (board, running)
}

/// Waits for a prompt, answers it with `inputs`, and returns the outputs of tick 0.
pub fn answer_prompt(board: &mut Pty, inputs: &str) -> String {
    assert_eq!(board.read_until("\n"), SAFE_STATE);
    board.send(inputs);
    std::iter::repeat_with(|| board.read_until("\n")).find(|line| line != SAFE_STATE).unwrap()
}

/// Plays tick 0 of the kiln.
pub fn greet(board: &mut Pty) {
    assert_eq!(answer_prompt(board, "{\"probe\": 20}\r\n"), "{\"power\":80.0}\n");
}

pub fn exchange(board: &mut Pty, sent: impl AsRef<[u8]>) -> String {
    board.send(sent);
    board.read_until("\n")
}

/// Plays `count` ticks, and checks that each gets its outputs.
pub fn play(board: &mut Pty, count: u32) {
    for probe in 0..count {
        let outputs = exchange(board, format!("{{\"probe\": {}}}\n", probe % 100));
        assert_eq!(outputs, format!("{{\"power\":{}.0}}\n", 100 - probe % 100));
    }
}

/// The number that stands before `words` in a command's messages.
pub fn count_before(words: &str, messages: &str) -> Option<usize> {
    messages.split_once(words)?.0.split_whitespace().last()?.parse().ok()
}
