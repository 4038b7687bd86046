//! Console events on Windows.
//!
//! Windows ends the process as soon as the handler for a closed console returns. Tokio's handler
//! never returns from that event, which leaves the run a few seconds to end in.

use std::future::poll_fn;
use std::task::Poll;
use std::{io, process, thread};

use tokio::signal::windows;

use super::signal::{Signal, Stakes};

/// Passes each event to `handle`, on a thread of its own.
pub fn listen(_: Stakes, mut handle: impl FnMut(Signal) + Send + 'static) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let entered = runtime.enter();
    let mut ctrl_c = windows::ctrl_c()?;
    let mut ctrl_break = windows::ctrl_break()?;
    let mut close = windows::ctrl_close()?;
    let mut logoff = windows::ctrl_logoff()?;
    let mut shutdown = windows::ctrl_shutdown()?;
    drop(entered);
    thread::spawn(move || {
        loop {
            runtime.block_on(poll_fn(|context| {
                let has_come = ctrl_c.poll_recv(context).is_ready()
                    || ctrl_break.poll_recv(context).is_ready()
                    || close.poll_recv(context).is_ready()
                    || logoff.poll_recv(context).is_ready()
                    || shutdown.poll_recv(context).is_ready();
                if has_come { Poll::Ready(()) } else { Poll::Pending }
            }));
            handle(Signal::Stop);
        }
    });
    Ok(())
}

/// Ends the process with the status that a Unix shell gives the signal `number`.
pub fn die_of(number: i32) -> ! {
    process::exit(128 + number)
}
