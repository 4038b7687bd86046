//! The `hwml` command, used as a person would use it.

#[cfg(unix)]
mod board;
mod buffers;
mod commands;
mod counterexamples;
#[cfg(unix)]
mod device;
mod docs;
mod enums;
mod export;
mod files;
mod graph;
#[cfg(unix)]
mod live;
mod machines;
mod new;
mod pictures;
mod project;
#[cfg(unix)]
mod pty;
mod running;
mod schema;
#[cfg(target_os = "linux")]
mod serial_line;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod stalls;
#[cfg(unix)]
mod terminal;
mod testing;
mod warnings;
