//! The `hwml` command, used as a person would use it.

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
#[cfg(unix)]
mod terminal;
mod warnings;
