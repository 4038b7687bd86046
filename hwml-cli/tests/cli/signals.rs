//! Every signal that a process can catch sends the board its safe state.

use std::os::unix::process::ExitStatusExt;

use rustix::process::Signal;

use crate::board::{SAFE_STATE, connect, play};
use crate::project::{KILN, Project};

const FLAGS: &str = "--timeout 30s --output out.csv";

#[test]
fn a_signal_that_stops_or_suspends_ends_the_run_with_its_files_complete() {
    let stopping = [Signal::INT, Signal::TERM, Signal::HUP].map(|signal| (signal, "stopped after"));
    let suspending =
        [Signal::TSTP, Signal::TTIN, Signal::TTOU].map(|signal| (signal, "cannot be suspended"));
    for (signal, words) in stopping.into_iter().chain(suspending) {
        let project = Project::new(KILN).with("out.csv", "old");
        let (mut board, running) = connect(&project, FLAGS);
        play(&mut board, 2);
        running.signal(signal);
        assert_eq!(board.read_until("\n"), SAFE_STATE, "{signal:?}");
        running.wait().fails(0, words);
        assert_eq!(project.read("out.csv").lines().count(), 1 + 3, "{signal:?}");
    }
}

#[test]
fn a_signal_that_kills_does_so_after_the_safe_state_and_replaces_no_file() {
    for signal in [Signal::QUIT, Signal::ABORT, Signal::USR1, Signal::ALARM, Signal::XCPU] {
        let project = Project::new(KILN).with("out.csv", "old");
        let (mut board, mut running) = connect(&project, FLAGS);
        #[cfg(target_os = "linux")]
        {
            use rustix::process::{Pid, Resource, Rlimit, prlimit};
            let none = Rlimit { current: Some(0), maximum: Some(0) };
            let pid = Pid::from_child(&running.child);
            prlimit(Some(pid), Resource::Core, none).unwrap();
        }
        running.signal(signal);
        assert_eq!(board.read_until("\n"), SAFE_STATE, "{signal:?}");
        assert_eq!(running.child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert_eq!(project.read("out.csv"), "old");
        assert_eq!(project.read("out.partial.csv").lines().count(), 1 + 1, "{signal:?}");
    }
}
