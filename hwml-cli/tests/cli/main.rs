//! The `hwml` command, used as a person would use it.

#[cfg(unix)]
mod board;
mod commands;
#[cfg(unix)]
mod device;
mod docs;
mod files;
mod graph;
#[cfg(unix)]
mod live;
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
mod warnings;
