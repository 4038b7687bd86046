//! What a person at a terminal sees.

use std::process::{Child, Command};

use rustix::process::{Pid, Signal, kill_process};

use crate::enums::GEARBOX;
use crate::project::{KILN, Project};
use crate::pty::Pty;

/// A command on a terminal; it ends with the test.
struct Shown(Pty, Child);

impl Shown {
    fn new(command: &mut Command) -> Self {
        let pty = Pty::terminal();
        let child = command.stdin(pty.end()).stdout(pty.end()).stderr(pty.end()).spawn().unwrap();
        Self(pty, child)
    }

    fn interrupt(&self) {
        kill_process(Pid::from_child(&self.1), Signal::INT).unwrap();
    }
}

impl Drop for Shown {
    fn drop(&mut self) {
        let _ = self.1.kill();
        let _ = self.1.wait();
    }
}

#[test]
fn a_live_run_shows_its_outputs_in_place_and_takes_typed_values() {
    let project = Project::new(KILN);
    let mut shown = Shown::new(&mut project.command("run . --set probe=20.25"));
    let frame = shown.0.read_until("Type PATH = VALUE to set goal.");
    assert!(frame.contains("\x1B[2;1H  power") && frame.contains("79.75"), "{frame:?}");
    shown.0.send("goal = 500\n");
    assert!(!shown.0.read_until("479.75").contains("tick,time"));
    shown.interrupt();
    assert!(
        shown.0.read_until("stopped after").contains("\x1B[r"),
        "the scrolling region is given back"
    );
    assert!(shown.1.wait().unwrap().success());
}

#[test]
fn a_long_run_shows_its_progress() {
    let project = Project::new(KILN);
    let mut shown = Shown::new(
        &mut project.command("run . --set probe=1 --ticks 100000000000 --plot plot.svg"),
    );
    assert!(shown.0.read_until("left").contains("0%  tick "));
    shown.interrupt();
    shown.0.read_until("stopped after");
}

#[test]
fn a_terminal_has_colour_unless_it_is_turned_off() {
    let project = Project::new(
        r#"{ "x": { "input": "user" }, "y": { "formula": "x", "output": "log" }, "z": { "formula": "x" } }"#,
    );
    let mut command = project.command("run . --ticks 1");
    let text = Shown::new(&mut command).0.read_until("has no value");
    assert!(text.starts_with('\x1B') && text.contains("merror[bad-input]"), "{text:?}");
    assert!(
        !Shown::new(command.env("NO_COLOR", "1")).0.read_until("in the model").contains('\x1B')
    );
}

#[test]
fn the_dashboard_shows_an_enum_by_name_and_the_keyboard_takes_one() {
    let project = Project::new(GEARBOX);
    let mut shown = Shown::new(&mut project.command("run . --signals lever"));
    assert!(shown.0.read_until("Type PATH = VALUE").contains("neutral"));
    shown.0.send("lever = revers\n");
    shown.0.read_until("did you mean `reverse`?");
    shown.0.send("lever = forward\n");
    // The padding tells the dashboard's cell from the echo of what was typed.
    shown.0.read_until("     forward");
}
