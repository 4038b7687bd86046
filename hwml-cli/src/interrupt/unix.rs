//! Signals on Unix.

use std::{io, process, thread};

use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;

use super::signal::{Signal, Stakes};

const STOPPING: [i32; 3] = [SIGINT, SIGTERM, SIGHUP];
const SUSPENDING: [i32; 3] = [SIGTSTP, SIGTTIN, SIGTTOU];

/// The other signals that kill a process. Those of a crash, such as SIGSEGV, are left out: the
/// faulting instruction would only run again.
fn killing() -> impl Iterator<Item = i32> {
    let everywhere = [
        SIGQUIT, SIGABRT, SIGALRM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGPROF, SIGXCPU, SIGXFSZ, SIGSYS,
        SIGTRAP,
    ];
    #[cfg(target_os = "linux")]
    let own = {
        use nix::libc::{SIGPWR, SIGRTMAX, SIGRTMIN};
        [SIGIO, SIGPWR].into_iter().chain(SIGRTMIN()..=SIGRTMAX())
    };
    #[cfg(not(target_os = "linux"))]
    let own = [];
    everywhere.into_iter().chain(own)
}

/// Passes each signal to `handle`, on a thread of its own.
pub fn listen(stakes: Stakes, mut handle: impl FnMut(Signal) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new(STOPPING)?;
    let killing = killing().filter(|_| stakes >= Stakes::Live);
    for number in killing.chain(SUSPENDING.into_iter().filter(|_| stakes == Stakes::Board)) {
        // An emulator or a debugger may keep a signal for itself, which must not cost the others.
        let _ = signals.add_signal(number);
    }
    thread::spawn(move || {
        for number in &mut signals {
            handle(match number {
                _ if STOPPING.contains(&number) => Signal::Stop,
                _ if SUSPENDING.contains(&number) => Signal::Suspend,
                _ => Signal::Kill(number),
            });
        }
    });
    Ok(())
}

/// Ends the process as the signal `number` would have.
pub fn die_of(number: i32) -> ! {
    // This returns for the signals that the library does not know.
    let _ = signal_hook::low_level::emulate_default_handler(number);
    process::exit(128 + number)
}
